// The list of rules and the page of one rule, which show a rule's scope and buttons alike.
import { Anchor, Code, DataList, Flex, Group, SimpleGrid, Stack, Table, Text } from "@mantine/core";
import { ListFilter, Plus, SearchX } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { RuleSpec } from "../../core/crd/rule.ts";
import type { RuleView } from "../../core/service-api/rules.ts";
import { call, hasStatus } from "../client.ts";
import { moment } from "../format.ts";
import { presentIn, useChange, useLive, useRefusal } from "../queries.ts";
import { goTo, href, listHref, turnToPage, useListFilters } from "../route.ts";
import { Age, CLASSES, Tag } from "../ui/badges.tsx";
import { Dialog, GuardedButton } from "../ui/controls.tsx";
import { Empty, Loaded, Refused, Warning } from "../ui/loaded.tsx";
import { useNotice } from "../ui/notices.tsx";
import { Page, Panel } from "../ui/page.tsx";
import { DataTable, Note, pageIn, Pager, SearchBox, sliceOf } from "../ui/table.tsx";
import { describeTest, draftOf } from "./rule-draft.ts";
import { RulePreview } from "./rule-preview.tsx";

function modeOf({ workload }: RuleSpec): string {
  return workload ? "Exact match" : "Label selector";
}

function Line({ label, terms }: { label: string; terms: readonly string[] }): ReactElement | undefined {
  if (terms.length === 0) return undefined;
  return (
    <Flex direction={{ base: "column", md: "row" }} align="baseline">
      <Text span size="xs" c="dimmed" w={86} flex="none">
        {label}
      </Text>
      <Group gap={4} miw={0}>
        {terms.map((term, index) => (
          <Code key={index} className="breakable">
            {term}
          </Code>
        ))}
      </Group>
    </Flex>
  );
}

/** What a rule matches. */
function RuleScope({ spec }: { spec: RuleSpec }): ReactElement {
  const { labels, namespaces, namespaceLabels, kinds } = draftOf(spec);
  const { workload } = spec;
  if (workload) return <Line label={workload.kind} terms={[`${workload.namespace}/${workload.name}`]} />;
  const where = [...namespaces, ...namespaceLabels.map(describeTest)];
  if (labels.length + where.length + kinds.length === 0) return <>Every new workload</>;
  return (
    <Stack gap={4}>
      <Line label="Labels" terms={labels.map(describeTest)} />
      <Line label="Namespaces" terms={where} />
      <Line label="Kinds" terms={kinds} />
    </Stack>
  );
}

interface RuleButtonsProps {
  rule: RuleView;
  size?: "xs";
  onDeleted?: () => void;
}

function DeleteDialog({
  rule: { name },
  onDeleted,
  onClose,
}: RuleButtonsProps & { onClose: () => void }): ReactElement {
  const notice = useNotice();
  const deletion = useChange({
    // A request whose answer was lost may have deleted it.
    mutationFn: () =>
      call("deleteRule", { params: { name } }).catch((error: unknown) => {
        if (!hasStatus(error, 404)) throw error;
      }),
    onSuccess(deleted) {
      notice(deleted ? `Deleted rule ${name}.` : `Rule ${name} is gone already.`);
      onClose();
      onDeleted?.();
    },
  });
  const confirm = { label: "Delete rule", isHarmful: true, run: deletion.send };
  return (
    <Dialog title={`Delete rule ${name}?`} confirm={confirm} isBusy={deletion.isPending} onClose={onClose}>
      <Text size="sm">
        Nothing restarts, and running pods keep their class. New pods, also those that replace them, no longer
        get it from this rule.
      </Text>
      <Refused error={deletion.error} />
    </Dialog>
  );
}

function RuleButtons({ rule, size, onDeleted }: RuleButtonsProps): ReactElement {
  const [isDeleting, setDeleting] = useState(false);
  const unreadable = rule.spec ? undefined : "This rule cannot be read. Fix it with kubectl, or delete it.";
  return (
    <>
      <GuardedButton
        size={size}
        variant="default"
        aria-label={`Edit ${rule.name}`}
        refusal={useRefusal("updateRules", "edit rules") ?? unreadable}
        onClick={() => goTo(["rules", rule.name, "edit"])}
      >
        Edit
      </GuardedButton>
      <GuardedButton
        size={size}
        variant="default"
        aria-label={`Delete ${rule.name}`}
        refusal={useRefusal("deleteRules", "delete rules")}
        onClick={() => setDeleting(true)}
      >
        Delete
      </GuardedButton>
      {isDeleting && <DeleteDialog rule={rule} onDeleted={onDeleted} onClose={() => setDeleting(false)} />}
    </>
  );
}

const COLUMNS = { Rule: "22%", Class: 120, Matches: undefined, Priority: 90, Age: 90, Actions: 170 };

function RuleRow({ rule }: { rule: RuleView }): ReactElement {
  const { name, spec, problem, createdAt } = rule;
  return (
    <Table.Tr>
      <Table.Td>
        <Anchor href={href(["rules", name])} fw={550}>
          {name}
        </Anchor>
        <Note>{spec && modeOf(spec)}</Note>
      </Table.Td>
      <Table.Td>{spec ? <Tag {...CLASSES[spec.class]} /> : <Tag label="Invalid" color="red" />}</Table.Td>
      <Table.Td>{spec ? <RuleScope spec={spec} /> : <Note>{problem}</Note>}</Table.Td>
      <Table.Td>{spec?.priority}</Table.Td>
      <Table.Td c="dimmed">
        <Age time={createdAt} />
      </Table.Td>
      <Table.Td>
        <Group gap="xs" justify="flex-end" wrap="nowrap">
          <RuleButtons rule={rule} size="xs" />
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}

export function RulesPage(): ReactElement {
  const filters = useListFilters("rules");
  const { search } = filters;
  const page = pageIn(filters);
  const rules = useLive("listRules", { query: { search, ...sliceOf(page) } }, { keepLast: true });
  return (
    <Page
      title="Rules"
      description="A rule gives new workloads a class, with no change to their manifests."
      actions={
        <GuardedButton
          leftSection={<Plus size={16} />}
          refusal={useRefusal("createRules", "create rules")}
          onClick={() => goTo(["rules", "_new"])}
        >
          New rule
        </GuardedButton>
      }
    >
      <div className="panel">
        <Group p="md" justify="space-between">
          <SearchBox label="Search rules" />
          <Text size="xs" c="dimmed">
            Where rules overlap, an exact match wins, then the highest priority, then the class that protects
            most.
          </Text>
        </Group>
        <Loaded query={rules}>
          {({ items, total }) =>
            total > 0 ? (
              <>
                <DataTable label="Rules" columns={COLUMNS}>
                  {items.map((rule) => (
                    <RuleRow key={rule.name} rule={rule} />
                  ))}
                </DataTable>
                <Pager
                  page={page}
                  total={total}
                  noun="rule"
                  isStale={rules.isPlaceholderData}
                  onChange={turnToPage}
                />
              </>
            ) : search === undefined ? (
              <Empty
                icon={ListFilter}
                color="brand"
                title="No rules yet"
                description="One rule can send every new Job of a namespace to oversold capacity. You see what it would match before you create it."
              />
            ) : (
              <Empty icon={SearchX} title="No rule matches" />
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}

export function RulePage({ name }: { name: string }): ReactElement {
  const rule = useLive("getRule", { params: { name } });
  const present = presentIn(rule);
  return (
    <Page
      title={name}
      back={{ label: "Rules", href: listHref("rules") }}
      badges={present?.spec && <Tag {...CLASSES[present.spec.class]} />}
      actions={present && <RuleButtons rule={present} onDeleted={() => goTo(["rules"])} />}
    >
      <Loaded query={rule}>
        {({ spec, problem, createdAt }) =>
          spec ? (
            <SimpleGrid cols={{ base: 1, md: 2 }} style={{ alignItems: "start" }}>
              <Panel title="Definition">
                <DataList withDivider gap="sm" labelWidth={110}>
                  {Object.entries({
                    Class: `${CLASSES[spec.class].label}. ${CLASSES[spec.class].meaning}`,
                    Mode: modeOf(spec),
                    Matches: <RuleScope spec={spec} />,
                    Priority: spec.priority,
                    ...(spec.maxWait !== undefined && { "Longest wait": `${spec.maxWait}, then offline` }),
                    Reaches: `Workloads created since ${moment(createdAt)}`,
                  }).map(([label, value]) => (
                    <DataList.Item key={label}>
                      <DataList.ItemLabel>{label}</DataList.ItemLabel>
                      <DataList.ItemValue>{value}</DataList.ItemValue>
                    </DataList.Item>
                  ))}
                </DataList>
              </Panel>
              <RulePreview name={name} spec={spec} />
            </SimpleGrid>
          ) : (
            <Warning color="red" title="This rule cannot be read, and matches nothing">
              {problem}
            </Warning>
          )
        }
      </Loaded>
    </Page>
  );
}
