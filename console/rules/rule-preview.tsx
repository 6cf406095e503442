import { Anchor, Table } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { ScanSearch, SearchX } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { RuleSpec } from "../../core/crd/rule.ts";
import type { RuleMatch } from "../../core/service-api/rules.ts";
import { hasStatus } from "../client.ts";
import { sentence } from "../format.ts";
import { useSnapshot } from "../queries.ts";
import { CLASSES, Tag } from "../ui/badges.tsx";
import { Empty, Loaded } from "../ui/loaded.tsx";
import { Panel } from "../ui/page.tsx";
import { DataTable, Note, Pager, sliceOf } from "../ui/table.tsx";
import { workloadHref } from "../workloads/kinds.ts";
import { inFormWords } from "./rule-draft.ts";

const PAGE_SIZE = 10;
/** Each preview lists the cluster's workloads, so it waits for the typing to stop. */
const PAUSE_MS = 500;

function MatchRow({ match, isLinked }: { match: RuleMatch; isLinked: boolean }): ReactElement {
  const { kind, namespace, name, overruled } = match;
  const link = isLinked ? workloadHref(kind, namespace, name) : undefined;
  return (
    <Table.Tr data-dimmed={overruled === undefined ? undefined : true}>
      <Table.Td>
        {link === undefined ? name : <Anchor href={link}>{name}</Anchor>}
        <Note>{overruled === undefined ? namespace : `${namespace} · ${sentence(overruled)}`}</Note>
      </Table.Td>
      <Table.Td>{kind}</Table.Td>
      <Table.Td>
        <Tag {...CLASSES[match.class]} />
      </Table.Td>
    </Table.Tr>
  );
}

interface RulePreviewProps {
  name: string | undefined;
  spec: RuleSpec;
  /** Following a link would lose the form. */
  isDraft?: boolean;
  /** What the form still lacks. */
  missing?: string;
}

function Matches({ name, spec, isDraft }: RulePreviewProps): ReactElement {
  const [page, setPage] = useState(1);
  const request = { query: sliceOf(page, PAGE_SIZE), body: { name, spec } };
  const preview = useSnapshot("previewRule", request, { keepLast: true });
  if (preview.error && hasStatus(preview.error, 400)) {
    return (
      <Empty
        icon={ScanSearch}
        title="This is not a valid rule yet"
        description={sentence(inFormWords(preview.error.message))}
      />
    );
  }
  return (
    <Loaded query={preview}>
      {({ items, total, partial }) =>
        total === 0 ? (
          <Empty
            icon={SearchX}
            title={partial ? "No match among the workloads searched" : "No present workload matches"}
            description="The rule still applies to those that come later."
          />
        ) : (
          <>
            <DataTable
              label="Matches"
              columns={{ Workload: undefined, Kind: 130, "Class now": 120 }}
              minWidth={440}
            >
              {items.map((match) => (
                <MatchRow
                  key={`${match.kind}/${match.namespace}/${match.name}`}
                  match={match}
                  isLinked={!isDraft}
                />
              ))}
            </DataTable>
            <Pager
              page={page}
              total={total}
              noun="workload"
              size={PAGE_SIZE}
              isPartial={partial}
              onChange={setPage}
            />
          </>
        )
      }
    </Loaded>
  );
}

export function RulePreview(props: RulePreviewProps): ReactElement {
  const [settled] = useDebouncedValue(JSON.stringify(props), PAUSE_MS);
  const shown = JSON.parse(settled) as RulePreviewProps;
  return (
    <Panel
      flush
      title="What would match"
      hint="Present workloads, if they were created anew. A rule never changes one that is older than itself."
    >
      {shown.missing === undefined ? (
        <Matches key={JSON.stringify(shown.spec)} {...shown} />
      ) : (
        <Empty icon={ScanSearch} title="The preview appears here" description={shown.missing} />
      )}
    </Panel>
  );
}
