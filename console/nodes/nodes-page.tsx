import { Anchor, Button, Group, SegmentedControl, Select, Table, Text } from "@mantine/core";
import { ArrowDownWideNarrow, SearchX, Server } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { NodeSummary } from "../../core/service-api/nodes.ts";
import { amount, partOf, RESOURCES, sentence, type ShownResource } from "../format.ts";
import { useLive } from "../queries.ts";
import { goTo, href, oneOf, setFilters, turnToPage, useListFilters } from "../route.ts";
import { MODES, Tag } from "../ui/badges.tsx";
import { Empty, Loaded } from "../ui/loaded.tsx";
import { Meter, Swatch } from "../ui/meter.tsx";
import { Page } from "../ui/page.tsx";
import { DataTable, Note, pageIn, Pager, SearchBox, sliceOf } from "../ui/table.tsx";
import { MembershipButton, type ModeControlProps, OversellSwitch } from "./mode-controls.tsx";
import { type ModeChange, ModeDialog } from "./mode-dialog.tsx";
import { observationInBrief } from "./observation.tsx";
import { PauseAllButton, Pauses } from "./pause-controls.tsx";
import { StateTags } from "./state-tags.tsx";

const MODE_FILTERS = ["oversold", "colocation", "off"] as const;
const SORTS = [
  { value: "mode", label: "By mode" },
  { value: "name", label: "By name" },
  { value: "cpuSold", label: "Most CPU sold" },
  { value: "memorySold", label: "Most memory sold" },
  { value: "cpuForSale", label: "Most CPU for sale" },
  { value: "memoryForSale", label: "Most memory for sale" },
] as const;
const COLUMNS = { Node: undefined, Mode: 112, CPU: "21%", Memory: "21%", Overselling: 100, Actions: 116 };
const PAINTS = { Used: "var(--blue)", Sold: "var(--amber)", "Still for sale": "var(--green)" };

function Capacity({ node, resource }: { node: NodeSummary; resource: ShownResource }): ReactElement {
  const allocatable = node.allocatable[resource];
  const forSale = node.forSale[resource];
  const used = node.used?.[resource];
  const sold = node.sold?.[resource];
  if (node.mode === "off") return <Note>{amount(resource, allocatable)}</Note>;
  const onSale =
    sold === undefined ? `${amount(resource, forSale)} for sale` : `${partOf(resource, sold, forSale)} sold`;
  return (
    <>
      <Group justify="space-between" gap="0 8px" mb={4} fz="xs">
        <span>{forSale > 0 ? onSale : "None for sale"}</span>
        <Text span inherit c="dimmed" visibleFrom="lg">
          {amount(resource, allocatable)}
        </Text>
      </Group>
      <Meter
        whole={allocatable}
        parts={[
          { value: used ?? 0, paint: PAINTS.Used },
          { value: sold ?? 0, paint: PAINTS.Sold },
          { value: forSale - (sold ?? 0), paint: PAINTS["Still for sale"] },
        ]}
      />
    </>
  );
}

function NodeRow({ node, onChange }: ModeControlProps): ReactElement {
  const { reason, observed } = node.state ?? {};
  const note = node.obstacle ?? reason ?? (observed && observationInBrief(observed));
  return (
    <Table.Tr data-dimmed={node.obstacle === undefined ? undefined : true}>
      <Table.Td>
        <Group gap="2px 10px">
          <Anchor href={href(["nodes", node.name])} fw={550}>
            {node.name}
          </Anchor>
          <StateTags node={node} />
        </Group>
        {note !== undefined && <Note>{sentence(note)}</Note>}
      </Table.Td>
      <Table.Td>
        <Tag {...MODES[node.mode]} />
      </Table.Td>
      {RESOURCES.map((resource) => (
        <Table.Td key={resource}>
          <Capacity node={node} resource={resource} />
        </Table.Td>
      ))}
      <Table.Td>
        <OversellSwitch node={node} onChange={onChange} />
      </Table.Td>
      <Table.Td ta="right">
        <MembershipButton node={node} onChange={onChange} isCompact />
      </Table.Td>
    </Table.Tr>
  );
}

export function NodesPage(): ReactElement {
  const filters = useListFilters("nodes");
  const { search } = filters;
  const mode = oneOf(MODE_FILTERS, filters.mode);
  const sort = SORTS.find(({ value }) => value === filters.sort)?.value ?? "mode";
  const page = pageIn(filters);
  const nodes = useLive("listNodes", { query: { search, mode, sort, ...sliceOf(page) } }, { keepLast: true });
  const [change, setChange] = useState<ModeChange>();
  return (
    <Page
      title="Nodes"
      description="Gleaner acts only on the nodes that you add, and sells capacity only where overselling is on."
      actions={
        <>
          {Object.entries(PAINTS).map(([label, paint]) => (
            <Group key={label} gap={6} c="dimmed" fz="xs" aria-hidden>
              <Swatch paint={paint} />
              {label}
            </Group>
          ))}
          <PauseAllButton />
        </>
      }
    >
      <Pauses />
      <div className="panel">
        <Group p="md" gap="sm">
          <SearchBox label="Search nodes" />
          <SegmentedControl
            aria-label="Mode"
            value={mode ?? "all"}
            data={[
              { value: "all", label: "All" },
              ...MODE_FILTERS.map((value) => ({ value, label: MODES[value].label })),
            ]}
            onChange={(value) => setFilters({ mode: oneOf(MODE_FILTERS, value) })}
          />
          <Select
            aria-label="Order"
            ml="auto"
            w={220}
            leftSection={<ArrowDownWideNarrow size={16} />}
            allowDeselect={false}
            data={SORTS}
            value={sort}
            onChange={(value) => setFilters({ sort: value ?? undefined })}
          />
        </Group>
        <Loaded query={nodes} lines={8}>
          {({ items, total }) =>
            total > 0 ? (
              <>
                <DataTable label="Nodes" columns={COLUMNS}>
                  {items.map((node) => (
                    <NodeRow key={node.name} node={node} onChange={setChange} />
                  ))}
                </DataTable>
                <Pager
                  page={page}
                  total={total}
                  noun="node"
                  isStale={nodes.isPlaceholderData}
                  onChange={turnToPage}
                />
              </>
            ) : (search ?? mode) ? (
              <Empty icon={SearchX} title="No node matches">
                <Button variant="default" onClick={() => goTo(["nodes"])}>
                  Show all nodes
                </Button>
              </Empty>
            ) : (
              <Empty icon={Server} title="The cluster has no nodes" />
            )
          }
        </Loaded>
      </div>
      {change && <ModeDialog {...change} onClose={() => setChange(undefined)} />}
    </Page>
  );
}
