import { Anchor, Button, Group, Select, Table, Tabs, Text, Tooltip } from "@mantine/core";
import { Boxes, ChartLine, Lock, SearchX } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { TargetClass, Workload, WorkloadKind } from "../../core/service-api/workloads.ts";
import { amount, counted, RESOURCES, sentence } from "../format.ts";
import { useCaller, useLive } from "../queries.ts";
import { goTo, href, oneOf, setFilters, turnToPage, useRoute } from "../route.ts";
import { Age, CLASSES, type ShownClass, Tag } from "../ui/badges.tsx";
import { GuardedButton } from "../ui/controls.tsx";
import { Empty, Loaded } from "../ui/loaded.tsx";
import { Page } from "../ui/page.tsx";
import { DataTable, Note, PAGE_SIZE, SearchBox } from "../ui/table.tsx";
import { type ClassChange, ClassDialog } from "./class-dialog.tsx";
import { FORECASTS } from "./forecast-pages.tsx";
import { KINDS, workloadHref } from "./kinds.ts";
import { HeldCopyDialog } from "./outcome-dialog.tsx";
import { differingClasses } from "./pod-classes.ts";
import { QueueNotes } from "./queue-notes.tsx";

const COLUMNS = {
  Name: undefined,
  Class: "17%",
  Status: "13%",
  "Requests per pod": "15%",
  Age: 90,
  Actions: "25%",
};

interface WorkloadRowProps {
  workload: Workload;
  /** Why the caller may change none of this kind. */
  refusal: string | undefined;
  onChange: (change: ClassChange) => void;
  onFinish: (copy: Workload) => void;
}

function movesOf(current: Workload["class"]): { label: string; to: TargetClass }[] {
  if (current === "none") return [{ label: "Add to colocation", to: "online" }];
  const to = current === "offline" ? "online" : "offline";
  return [
    { label: `Make ${to}`, to },
    { label: "Take out", to: "none" },
  ];
}

function Controls({ workload, refusal, onChange, onFinish }: WorkloadRowProps): ReactElement {
  const { namespace, name, controller, readOnly, heldFor } = workload;
  if (heldFor) {
    const label = heldFor.doubt === undefined ? "Finish the change" : "Start or discard";
    return (
      <GuardedButton
        size="xs"
        variant="light"
        aria-label={`${label}: ${namespace}/${name}`}
        refusal={refusal}
        onClick={() => onFinish(workload)}
      >
        {label}
      </GuardedButton>
    );
  }
  if (controller) {
    const link = workloadHref(controller.kind, namespace, controller.name);
    const owner = `${controller.kind} ${controller.name}`;
    return <Note>Managed by {link === undefined ? owner : <Anchor href={link}>{owner}</Anchor>}</Note>;
  }
  if (readOnly !== undefined) {
    return (
      <Note>
        <Lock size={11} role="img" aria-label="Read-only" /> {sentence(readOnly)}
      </Note>
    );
  }
  return (
    <Group gap="xs" justify="flex-end">
      {movesOf(workload.class).map(({ label, to }) => (
        <GuardedButton
          key={label}
          size="xs"
          variant={workload.class === "none" ? "light" : "default"}
          aria-label={`${label}: ${namespace}/${name}`}
          refusal={refusal}
          onClick={() => onChange({ workload, to })}
        >
          {label}
        </GuardedButton>
      ))}
    </Group>
  );
}

/** The class that its pods have, and beside it the one that new pods get, where that is another. */
function Classes({ workload }: { workload: Workload }): ReactElement {
  const { class: next, rule, skippedRule } = workload;
  const present = differingClasses(workload);
  const byRule = rule !== undefined && (
    <>
      by rule <Anchor href={href(["rules", rule])}>{rule}</Anchor>
    </>
  );
  return (
    <>
      {present.length === 0 && <Tag {...CLASSES[next]} />}
      {present.map(([name, count]) => (
        <Group key={name} gap={6} mb={2}>
          <Tag {...CLASSES[name]} />
          <Note>{counted(count, "pod")}</Note>
        </Group>
      ))}
      <Note>
        {present.length > 0 && `New pods: ${next === "none" ? "no class" : next} `}
        {byRule}
      </Note>
      {skippedRule !== undefined && (
        <Tooltip label={skippedRule} events={{ hover: true, focus: true, touch: true }}>
          <Text size="xs" c="dimmed" td="underline dotted" w="fit-content" tabIndex={0}>
            A rule is skipped
          </Text>
        </Tooltip>
      )}
    </>
  );
}

function WorkloadRow(props: WorkloadRowProps): ReactElement {
  const { namespace, name, createdAt, heldFor, status, node, requests, controller } = props.workload;
  const requested = RESOURCES.filter((resource) => requests[resource] > 0);
  return (
    <Table.Tr data-dimmed={controller && true}>
      <Table.Td>
        <div style={{ fontWeight: 550 }}>{name}</div>
        <Note>{namespace}</Note>
      </Table.Td>
      <Table.Td>
        <Classes workload={props.workload} />
        <QueueNotes workload={props.workload} />
      </Table.Td>
      <Table.Td>
        {status}
        {heldFor && <Note>to replace {heldFor.name}</Note>}
        {node !== undefined && (
          <Note>
            on <Anchor href={href(["nodes", node])}>{node}</Anchor>
          </Note>
        )}
      </Table.Td>
      <Table.Td>
        {requested.map((resource) => amount(resource, requests[resource])).join(", ") || "None"}
      </Table.Td>
      <Table.Td c="dimmed">
        <Age time={createdAt} />
      </Table.Td>
      <Table.Td ta="right">
        <Controls {...props} />
      </Table.Td>
    </Table.Tr>
  );
}

const CLASS_FILTERS = Object.keys(CLASSES) as ShownClass[];

interface ListProps extends Pick<WorkloadRowProps, "onChange" | "onFinish"> {
  kind: WorkloadKind;
  query: { namespace?: string; search?: string; class?: ShownClass };
}

function WorkloadList({ kind, query, ...handlers }: ListProps): ReactElement {
  // Kubernetes lists only forwards and gives no total, so the address holds the way back.
  const cursors = useRoute().filters.page?.split(".") ?? [];
  const setCursors = (to: readonly string[]): void => turnToPage(to.join("."));
  const workloads = useLive(
    "listWorkloads",
    { params: { kind }, query: { ...query, limit: PAGE_SIZE, cursor: cursors.at(-1) } },
    { keepLast: true },
  );
  const { allNamespaces, namespaces = [] } = useCaller().data ?? {};
  const scope = query.namespace ?? (!allNamespaces && namespaces.length === 1 ? namespaces[0] : undefined);
  const mayChange = useCaller(scope).data?.may.changeWorkloads[kind];
  const where =
    scope === undefined ? "cluster-wide. If it may in a namespace, choose that one" : `in ${scope}`;
  const refusal = mayChange ? undefined : `Your account may not change ${kind}s ${where}.`;
  const next = workloads.data?.next;
  const nothing =
    next !== undefined || cursors.length > 0 ? (
      <Empty
        icon={SearchX}
        title="Nothing on this page"
        description={next && "Press Next to search further."}
      />
    ) : Object.values(query).some(Boolean) ? (
      <Empty icon={SearchX} title={`No ${kind} matches`}>
        <Button variant="default" onClick={() => goTo(["workloads"], { kind })}>
          Clear the filters
        </Button>
      </Empty>
    ) : (
      <Empty
        icon={Boxes}
        title={`There are no ${kind}s`}
        description="Those that you may read will appear here."
      />
    );
  return (
    <>
      <Loaded query={workloads} lines={6}>
        {({ items }) =>
          items.length === 0 ? (
            nothing
          ) : (
            <DataTable label={`${kind}s`} columns={COLUMNS}>
              {items.map((workload) => (
                <WorkloadRow
                  key={`${workload.namespace}/${workload.name}`}
                  workload={workload}
                  refusal={refusal}
                  {...handlers}
                />
              ))}
            </DataTable>
          )
        }
      </Loaded>
      {(next !== undefined || cursors.length > 0) && (
        <Group className="ruled" px="md" py="sm" gap="xs">
          <Text c="dimmed" size="xs" mr="auto" aria-live="polite">
            Page {cursors.length + 1}
          </Text>
          <Button
            size="xs"
            variant="default"
            disabled={cursors.length === 0}
            onClick={() => setCursors(cursors.slice(0, -1))}
          >
            Previous
          </Button>
          <Button
            size="xs"
            variant="default"
            disabled={!next}
            onClick={() => next && !workloads.isPlaceholderData && setCursors([...cursors, next])}
          >
            Next
          </Button>
        </Group>
      )}
    </>
  );
}

/** Also takes a name that is not listed: an account may have rights in a namespace that it cannot discover. */
function NamespaceFilter({
  value,
  known,
}: {
  value: string | undefined;
  known: readonly string[];
}): ReactElement {
  const [typed, setTyped] = useState("");
  const names = [...known, value ?? "", typed].filter((name) => /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/.test(name));
  return (
    <Select
      aria-label="Namespace"
      placeholder="All namespaces"
      w={220}
      searchable
      clearable
      clearButtonProps={{ "aria-label": "All namespaces" }}
      limit={100}
      data={[...new Set(names)]}
      value={value ?? null}
      onSearchChange={setTyped}
      onChange={(namespace) => setFilters({ namespace: namespace ?? undefined })}
    />
  );
}

export function WorkloadsPage(): ReactElement {
  const { filters } = useRoute();
  const kind = oneOf(KINDS, filters.kind) ?? "Deployment";
  const query = {
    namespace: filters.namespace,
    search: filters.search,
    class: oneOf(CLASS_FILTERS, filters.class),
  };
  const namespaces = useCaller().data?.namespaces ?? [];
  const [change, setChange] = useState<ClassChange>();
  const [held, setHeld] = useState<Workload>();
  return (
    <Page
      title="Workloads"
      description="A workload's class decides who is protected, and who yields."
      actions={
        <Button component="a" href={href(FORECASTS)} variant="default" leftSection={<ChartLine size={16} />}>
          Forecasts
        </Button>
      }
    >
      <Tabs className="panel" value={kind} onChange={(value) => setFilters({ kind: value ?? undefined })}>
        <Tabs.List px="xs" pt={6} aria-label="Kind">
          {KINDS.map((value) => (
            <Tabs.Tab key={value} value={value} fw={550} py="sm">
              {value}s
            </Tabs.Tab>
          ))}
        </Tabs.List>
        <Tabs.Panel value={kind}>
          <Group p="md" gap="sm">
            <SearchBox label="Search workloads" />
            <NamespaceFilter value={query.namespace} known={namespaces} />
            <Select
              aria-label="Class"
              placeholder="All classes"
              w={160}
              clearable
              clearButtonProps={{ "aria-label": "All classes" }}
              data={CLASS_FILTERS.map((value) => ({ value, label: CLASSES[value].label }))}
              value={query.class ?? null}
              onChange={(value) => setFilters({ class: value ?? undefined })}
            />
          </Group>
          <WorkloadList
            key={JSON.stringify([kind, query])}
            kind={kind}
            query={query}
            onChange={setChange}
            onFinish={setHeld}
          />
        </Tabs.Panel>
      </Tabs>
      {change && <ClassDialog {...change} onClose={() => setChange(undefined)} />}
      {held && <HeldCopyDialog copy={held} onClose={() => setHeld(undefined)} />}
    </Page>
  );
}
