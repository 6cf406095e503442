import { Anchor, Group, SegmentedControl, Table, Text, TextInput } from "@mantine/core";
import { ReceiptText } from "lucide-react";
import type { ReactElement } from "react";
import type { AccountFigures, AccountReport, AccountRow } from "../../core/service-api/account.ts";
import { duration, figure, moment, percent } from "../format.ts";
import { useCaller, useLive } from "../queries.ts";
import { href, oneOf, setFilters, turnToPage, useListFilters, useRoute } from "../route.ts";
import { Empty, Loaded } from "../ui/loaded.tsx";
import { Page } from "../ui/page.tsx";
import { DataTable, Note, pageIn, Pager, SearchBox, sliceOf } from "../ui/table.tsx";

const GROUPINGS = { namespace: "Namespace", workload: "Workload", node: "Node" } as const;
const RANGES = { "24h": "24 hours", "7d": "7 days", "30d": "30 days", "90d": "90 days" } as const;
const PRICES = { cpuPrice: "Price of a core-hour", memoryPrice: "Price of a GiB-hour" } as const;
const PRICE = /^(\d{1,9}(\.\d{1,12})?|\.\d{1,12})$/;
const REFRESH_MS = 30_000;

const keysOf = <Key extends string>(record: Record<Key, string>): Key[] => Object.keys(record) as Key[];

/** A point at the end is a price that is still being typed. */
function priceIn(text: string | undefined): string | undefined {
  const price = text?.trim().replace(/\.$/, "");
  return price !== undefined && PRICE.test(price) ? price : undefined;
}

const hours = (value: number): string => (value > 0 && value < 0.001 ? "< 0.001" : figure(value));
const span = (seconds: number): string =>
  seconds < 3600 ? duration(seconds) : `${figure(seconds / 3600)} h`;

function Hours({ sold, used }: { sold: number; used: number | undefined }): ReactElement {
  return (
    <Table.Td>
      {hours(sold)}
      {sold > 0 && <Note>{used === undefined ? "use not measured" : `${hours(used)} used`}</Note>}
    </Table.Td>
  );
}

function FigureCells({ figures }: { figures: AccountFigures }): ReactElement {
  const { waitingSeconds, evictions, wastedCoreHours, serviceWaitSeconds, value } = figures;
  const wasted =
    wastedCoreHours === undefined ? "waste not measured" : `${hours(wastedCoreHours)} core-hours wasted`;
  return (
    <>
      <Hours sold={figures.soldCoreHours} used={figures.usedCoreHours} />
      <Hours sold={figures.soldGibibyteHours} used={figures.usedGibibyteHours} />
      {waitingSeconds !== undefined && <Table.Td>{span(waitingSeconds)}</Table.Td>}
      <Table.Td>{span(figures.throttledSeconds)}</Table.Td>
      <Table.Td>
        {figure(evictions)}
        {evictions > 0 && <Note>{wasted}</Note>}
      </Table.Td>
      <Table.Td>
        {serviceWaitSeconds === undefined ? (
          <Note>not measured</Note>
        ) : (
          <>
            {span(serviceWaitSeconds)}
            <Note>{percent(serviceWaitSeconds / figures.serviceMeasuredSeconds)} of the time</Note>
          </>
        )}
      </Table.Td>
      <Table.Td>{figure(figures.serviceKills)}</Table.Td>
      {value !== undefined && (
        <Table.Td>
          {value.toLocaleString(undefined, { minimumFractionDigits: 2, maximumFractionDigits: 2 })}
        </Table.Td>
      )}
    </>
  );
}

function Name({ row, by }: { row: AccountRow; by: AccountReport["by"] }): ReactElement {
  const { filters } = useRoute();
  const { namespace } = row;
  if (by === "namespace" && namespace !== undefined) {
    const workloads = { ...filters, by: "workload", namespace, search: undefined, page: undefined };
    return (
      <Anchor href={href(["report"], workloads)} fw={550}>
        {namespace}
      </Anchor>
    );
  }
  return (
    <>
      <Text span inherit fw={550}>
        {row.workload ?? row.node ?? "All others"}
      </Text>
      {namespace !== undefined && <Note>{namespace}</Note>}
    </>
  );
}

function ReportTable({ report }: { report: AccountReport }): ReactElement {
  const { by, items, sum, total } = report;
  const columns = {
    [GROUPINGS[by]]: undefined,
    "Core-hours sold": 130,
    "GiB-hours sold": 130,
    ...(sum.waitingSeconds !== undefined && { Waited: 90 }),
    Throttled: 90,
    Evicted: 130,
    "Services waited": 130,
    "Services killed": 120,
    ...(sum.value !== undefined && { Value: 110 }),
  };
  return (
    <DataTable label="Report" columns={columns} minWidth={1100}>
      {items.map((row) => (
        <Table.Tr key={[row.namespace, row.workload, row.node].join()}>
          <Table.Td>
            <Name row={row} by={by} />
          </Table.Td>
          <FigureCells figures={row} />
        </Table.Tr>
      ))}
      {total > 1 && (
        <Table.Tr fw={650}>
          <Table.Td>Total</Table.Td>
          <FigureCells figures={sum} />
        </Table.Tr>
      )}
    </DataTable>
  );
}

function Coverage({ report: { from, to, sum, folded } }: { report: AccountReport }): ReactElement {
  return (
    <Text c="dimmed" size="xs" px="md" pb="sm">
      {from !== undefined &&
        to !== undefined &&
        `From ${moment(from)} to ${moment(to)}. Times are summed over pods.`}
      {sum.unmeasuredSeconds > 0 &&
        ` Oversold pods were not measured for ${span(Math.ceil(sum.unmeasuredSeconds))}, so they may have used more.`}
      {folded &&
        " Some periods had more rows than are kept, so a part of these figures may be under “All others”."}
    </Text>
  );
}

export function ReportPage(): ReactElement {
  const filters = useListFilters("report");
  const caller = useCaller().data;
  const groupings = keysOf(GROUPINGS).filter(
    (each) => each !== "node" || (caller?.allNamespaces === true && caller.may.listNodes),
  );
  const by = oneOf(groupings, filters.by) ?? "namespace";
  const since = oneOf(keysOf(RANGES), filters.since) ?? "30d";
  const namespace = by === "workload" ? filters.namespace : undefined;
  const page = pageIn(filters);
  const prices = { cpuPrice: priceIn(filters.cpuPrice), memoryPrice: priceIn(filters.memoryPrice) };
  const query = { by, since, namespace, search: filters.search, ...prices, ...sliceOf(page) };
  const report = useLive("getReport", { query }, { keepLast: true, everyMs: REFRESH_MS });
  const allNamespaces = href(["report"], { since: filters.since, ...prices });
  return (
    <Page
      title={namespace === undefined ? "Report" : `Report for ${namespace}`}
      description="What batch work has gained from spare capacity, and what that has cost it and the services."
      back={namespace === undefined ? undefined : { label: "All namespaces", href: allNamespaces }}
      actions={
        <SegmentedControl
          aria-label="Time"
          value={since}
          data={keysOf(RANGES).map((value) => ({ value, label: RANGES[value] }))}
          onChange={(value) => setFilters({ since: value })}
        />
      }
    >
      <div className="panel">
        <Group p="md" gap="sm" align="flex-start">
          <SearchBox label="Search names" />
          <SegmentedControl
            aria-label="Rows"
            mr="auto"
            value={by}
            data={groupings.map((value) => ({ value, label: GROUPINGS[value] }))}
            onChange={(value) => setFilters({ by: value, namespace: undefined })}
          />
          {keysOf(PRICES).map((name) => (
            <TextInput
              key={name}
              w={180}
              inputMode="decimal"
              aria-label={PRICES[name]}
              placeholder="Price"
              rightSection={<Note>{PRICES[name].replace("Price of ", "")}</Note>}
              rightSectionWidth={84}
              rightSectionPointerEvents="none"
              value={filters[name] ?? ""}
              error={
                filters[name] !== undefined && prices[name] === undefined && "Give a number such as 0.035"
              }
              onChange={(event) => setFilters({ [name]: event.currentTarget.value })}
            />
          ))}
        </Group>
        <Loaded query={report} lines={8}>
          {(data) =>
            data.total === 0 ? (
              <Empty
                icon={ReceiptText}
                title={
                  filters.search === undefined ? "Nothing is on record for this time" : "No name matches"
                }
                description="A new figure can take some minutes to show."
              />
            ) : (
              <>
                <Coverage report={data} />
                <ReportTable report={data} />
                <Pager
                  page={page}
                  total={data.total}
                  noun="row"
                  isStale={report.isPlaceholderData}
                  onChange={turnToPage}
                />
              </>
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}
