import { Anchor, Box, Button, Group, SegmentedControl, SimpleGrid, Stack, Text } from "@mantine/core";
import { Lock, Server, Signpost } from "lucide-react";
import { type ReactElement, type ReactNode, useState } from "react";
import type { ClusterPoint, Statistics } from "../../core/service-api/statistics.ts";
import {
  amount,
  counted,
  figure,
  moment,
  partOf,
  percent,
  RESOURCE_NAMES,
  RESOURCES,
  type ShownResource,
} from "../format.ts";
import { useLive } from "../queries.ts";
import { href, oneOf, setFilters, useRoute } from "../route.ts";
import { RecentActions } from "../ui/actions.tsx";
import { DAY_MS, HOUR_MS } from "../ui/axes.ts";
import { CLASSES, MODES } from "../ui/badges.tsx";
import { Empty, Loaded } from "../ui/loaded.tsx";
import { Meter, Swatch } from "../ui/meter.tsx";
import { Page, Panel } from "../ui/page.tsx";
import { type ChartSeries, TimeChart } from "../ui/time-chart.tsx";
import { HowToStart, stepsDone } from "./how-to-start.tsx";
import { PendingPods } from "./pending-pods.tsx";

interface FigureProps {
  label: string;
  value: string;
  note: string;
  children?: ReactNode;
}

function Figure({ label, value, note, children }: FigureProps): ReactElement {
  return (
    <Box className="panel" p="md" role="group" aria-label={label}>
      <Text c="dimmed" size="sm" fw={550}>
        {label}
      </Text>
      <Text fz={28} fw={650} lh={1.35} lts={-0.5}>
        {value}
      </Text>
      <Text c="dimmed" size="xs" mb={children === undefined ? 0 : 8}>
        {note}
      </Text>
      {children}
    </Box>
  );
}

function Figures({ capacity }: { capacity: NonNullable<Statistics["capacity"]> }): ReactElement {
  const { gained, sold, forSale } = capacity;
  const since = gained ? `Since ${moment(gained.since)}` : "Nothing has been sold yet";
  return (
    <SimpleGrid cols={{ base: 1, xs: 2, md: 4 }}>
      <Figure label="Core-hours gained" value={figure(gained?.coreHours ?? 0)} note={since} />
      <Figure label="GiB-hours gained" value={figure(gained?.gibibyteHours ?? 0)} note={since} />
      {RESOURCES.map((resource) => (
        <Figure
          key={resource}
          label={`${RESOURCE_NAMES[resource]} sold now`}
          value={amount(resource, sold[resource])}
          note={
            forSale[resource] > 0
              ? `${percent(sold[resource] / forSale[resource])} of the ${amount(resource, forSale[resource])} for sale`
              : "None is for sale"
          }
        >
          <Meter parts={[{ value: sold[resource], paint: "var(--amber)" }]} whole={forSale[resource]} />
        </Figure>
      ))}
    </SimpleGrid>
  );
}

interface BreakdownShare {
  label: string;
  paint: string;
  value: number;
  note?: string;
  link?: string;
}

function Breakdown({
  title,
  noun,
  shares,
}: {
  title: string;
  noun: string;
  shares: BreakdownShare[];
}): ReactElement {
  const total = shares.reduce((sum, { value }) => sum + value, 0);
  return (
    <Panel title={title} hint={counted(total, noun)}>
      <Meter parts={shares} whole={total} height={12} />
      <Stack gap={10} mt="md" role="list">
        {shares.map(({ label, paint, value, note, link }) => (
          <Group key={label} gap={8} wrap="nowrap" role="listitem">
            <Swatch paint={paint} />
            {link === undefined ? (
              label
            ) : (
              <Anchor href={link} c="inherit">
                {label}
              </Anchor>
            )}
            <Text span size="xs" c="dimmed" ml="auto">
              {note}
            </Text>
            <Text span size="sm" fw={600} miw={44} ta="right">
              {figure(value)}
            </Text>
          </Group>
        ))}
      </Stack>
    </Panel>
  );
}

function NodesByMode({ nodes }: { nodes: NonNullable<Statistics["nodes"]> }): ReactElement {
  const shares = (["oversold", "colocation", "off"] as const).map((mode) => ({
    ...MODES[mode],
    value: nodes[mode],
    link: href(["nodes"], { mode }),
  }));
  return <Breakdown title="Nodes by mode" noun="node" shares={shares} />;
}

function WorkloadsByClass({ workloads }: { workloads: NonNullable<Statistics["workloads"]> }): ReactElement {
  const shares = (["online", "offline", "oversold", "dedicated", "system"] as const).map((name) => ({
    ...CLASSES[name],
    value: workloads[name].workloads,
    note: counted(workloads[name].pods, "pod"),
  }));
  return <Breakdown title="Workloads by class" noun="workload" shares={shares} />;
}

interface TopNodesProps {
  resource: ShownResource;
  nodes: readonly { name: string; forSale: number; sold: number }[];
}

function TopNodes({ resource, nodes }: TopNodesProps): ReactElement {
  const largest = Math.max(...nodes.flatMap(({ forSale, sold }) => [forSale, sold]));
  return (
    <Panel
      title={`Top nodes by oversold ${resource === "cpu" ? "CPU" : "memory"}`}
      hint="Sold, of what is for sale"
    >
      {nodes.length === 0 && <Empty icon={Server} title="No node oversells" />}
      <Stack gap={9} role="list">
        {nodes.map(({ name, forSale, sold }) => (
          <div key={name} role="listitem">
            <Group justify="space-between" wrap="nowrap" gap="xs" mb={3} fz="xs">
              <Anchor href={href(["nodes", name])} title={name} fw={550} truncate>
                {name}
              </Anchor>
              <Text span inherit c="dimmed" flex="none">
                {partOf(resource, sold, forSale)}
              </Text>
            </Group>
            <Meter
              whole={largest}
              parts={[
                { value: sold, paint: "var(--amber)" },
                { value: forSale - sold, paint: "var(--green)" },
              ]}
            />
          </div>
        ))}
      </Stack>
    </Panel>
  );
}

const SERIES: ChartSeries<ClusterPoint>[] = [
  { label: "Allocatable", paint: "var(--gray)", style: "dashed", of: (point) => point.allocatable },
  { label: "Requested", paint: "var(--violet)", style: "line", of: (point) => point.requested },
  {
    label: "Used",
    paint: "var(--blue)",
    style: "line",
    of: (point) => (point.unmeasured ? undefined : point.used),
  },
  { label: "For sale", paint: "var(--green)", style: "line", of: (point) => point.forSale },
  { label: "Sold", paint: "var(--amber)", style: "area", of: (point) => point.sold },
];

const RANGES = ["hour", "day", "all"] as const;
type TimeRange = (typeof RANGES)[number];
const SPANS: Record<TimeRange, { label: string; ms: number }> = {
  hour: { label: "Hour", ms: HOUR_MS },
  day: { label: "Day", ms: DAY_MS },
  all: { label: "All", ms: Infinity },
};

function Capacity({ statistics, range }: { statistics: Statistics; range: TimeRange }): ReactElement {
  const { capacity } = statistics;
  if (!capacity) {
    return (
      <div className="panel">
        <Empty
          icon={Lock}
          title="Capacity is hidden"
          description="It needs the right to list nodes and NodeProfiles."
        />
      </div>
    );
  }
  const sinceMs = Date.parse(capacity.series.at(-1)?.time ?? "") - SPANS[range].ms;
  const points = capacity.series.filter(({ time }) => Date.parse(time) >= sinceMs);
  return (
    <>
      <Figures capacity={capacity} />
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        {RESOURCES.map((resource) => (
          <Panel key={resource} title={RESOURCE_NAMES[resource]} hint="Of all colocation nodes">
            <TimeChart resource={resource} points={points} series={SERIES} />
          </Panel>
        ))}
      </SimpleGrid>
    </>
  );
}

export function OverviewPage(): ReactElement {
  const statistics = useLive("getStatistics", { query: {} });
  const range = oneOf(RANGES, useRoute().filters.range) ?? "day";
  const [isGuideWanted, setGuideWanted] = useState<boolean>();
  const done = statistics.data ? stepsDone(statistics.data) : [];
  const showsGuide = isGuideWanted ?? (statistics.data?.nodes !== undefined && done.includes(false));
  return (
    <Page
      title="Overview"
      description="What services reserve and leave idle, and how much of it batch pods are putting to use."
      actions={
        <>
          <Button
            variant="default"
            leftSection={<Signpost size={16} />}
            aria-expanded={showsGuide}
            onClick={() => setGuideWanted(!showsGuide)}
          >
            How to start
          </Button>
          {statistics.data?.capacity && (
            <SegmentedControl
              aria-label="Time range"
              bg="var(--well)"
              value={range}
              data={RANGES.map((value) => ({ value, label: SPANS[value].label }))}
              onChange={(value) => setFilters({ range: value })}
            />
          )}
        </>
      }
    >
      {showsGuide && <HowToStart done={done} />}
      <Loaded query={statistics} lines={8}>
        {(data) => (
          <>
            <Capacity statistics={data} range={range} />
            <SimpleGrid cols={{ base: 1, xs: 2, lg: 4 }}>
              {data.nodes && <NodesByMode nodes={data.nodes} />}
              {data.workloads && <WorkloadsByClass workloads={data.workloads} />}
              {RESOURCES.map(
                (resource) =>
                  data.capacity && (
                    <TopNodes key={resource} resource={resource} nodes={data.capacity.top[resource]} />
                  ),
              )}
            </SimpleGrid>
          </>
        )}
      </Loaded>
      <PendingPods />
      <RecentActions />
    </Page>
  );
}
