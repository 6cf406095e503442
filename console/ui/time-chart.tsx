import { Center, Flex, Group, Paper, Text } from "@mantine/core";
import { ChartLine } from "lucide-react";
import type { ReactElement } from "react";
import { Area, CartesianGrid, ComposedChart, ReferenceLine, Tooltip, XAxis, YAxis } from "recharts";
import { amount, moment, RESOURCE_NAMES, type ShownResource, unitFor } from "../format.ts";
import { DAY_MS, timeTicks, valueTicks, withGaps } from "./axes.ts";
import { Age } from "./badges.tsx";
import { Empty } from "./loaded.tsx";
import { Swatch } from "./meter.tsx";

const HEIGHT = 220;
/** Samples come every minute. */
const STALE_MS = 10 * 60_000;
const TICK = { fontSize: 11, fill: "var(--mantine-color-dimmed)" };

type ChartAmounts = Partial<Record<ShownResource, number>>;

export interface ChartSeries<Point> {
  label: string;
  paint: string;
  style: "area" | "line" | "dashed";
  of: (point: Point) => ChartAmounts | undefined;
}

interface TimeChartProps<Point> {
  resource: ShownResource;
  points: readonly Point[];
  series: readonly ChartSeries<Point>[];
  /** For points that reach into the future. It is marked, and the legend gives its figures. */
  present?: Point;
}

interface ReadingsProps<Point> extends Omit<TimeChartProps<Point>, "points" | "present"> {
  point: Point;
  /** Puts each figure under its label. */
  isStacked?: boolean;
}

function Readings<Point>({ resource, series, point, isStacked }: ReadingsProps<Point>): ReactElement[] {
  // One unit for all, so that they can be compared.
  const unit = unitFor(resource, Math.max(...series.map(({ of }) => of(point)?.[resource] ?? 0)));
  return series.map(({ label, paint, of }) => {
    const value = of(point)?.[resource];
    return (
      <Flex
        key={label}
        direction={isStacked ? "column" : "row"}
        justify="space-between"
        columnGap="md"
        fz="xs"
      >
        <Group gap={6} wrap="nowrap" c="dimmed">
          <Swatch paint={paint} />
          {label}
        </Group>
        <Text span inherit fw={600} pl={16}>
          {value === undefined ? "–" : amount(resource, value, unit)}
        </Text>
      </Flex>
    );
  });
}

/** The legend gives the latest figures, and the arrow keys walk through the earlier ones. */
export function TimeChart<Point extends { time: string }>({
  resource,
  points,
  series,
  present,
}: TimeChartProps<Point>): ReactElement {
  const first = points[0];
  const last = points.at(-1);
  if (!first || !last || first === last) {
    return (
      <Center mih={HEIGHT}>
        <Empty icon={ChartLine} title="No history yet" description="It starts soon after a node is added." />
      </Center>
    );
  }
  const shown = series.filter(({ of }) => points.some((point) => of(point)));
  const highest = Math.max(...shown.flatMap(({ of }) => points.map((point) => of(point)?.[resource] ?? 0)));
  const unit = unitFor(resource, highest);
  const rows: { timeMs: number; point?: Point }[] = withGaps(
    points.map((point) => ({ timeMs: Date.parse(point.time), point })),
  );
  const fromMs = Date.parse(first.time);
  const toMs = Date.parse(last.time);
  const tickStyle: Intl.DateTimeFormatOptions =
    toMs - fromMs > 3.5 * DAY_MS
      ? { month: "short", day: "numeric" }
      : { timeStyle: "short", hourCycle: "h23" };
  return (
    <>
      <ComposedChart
        responsive
        width="100%"
        height={HEIGHT}
        data={rows}
        margin={{ top: 8, right: 16, bottom: 0, left: 0 }}
        aria-label={`${RESOURCE_NAMES[resource]} over time, in ${unit.name}`}
      >
        <CartesianGrid vertical={false} stroke="var(--line)" />
        <XAxis
          dataKey="timeMs"
          type="number"
          domain={[fromMs, toMs]}
          ticks={timeTicks(fromMs, toMs, -60_000 * new Date(toMs).getTimezoneOffset())}
          tickFormatter={(timeMs: number) => new Date(timeMs).toLocaleString(undefined, tickStyle)}
          tick={TICK}
          tickLine={false}
          stroke="var(--line)"
        />
        <YAxis
          domain={[0, highest / unit.size || 1]}
          ticks={valueTicks(highest / unit.size)}
          width="auto"
          tickFormatter={(value: number) =>
            value === 0 ? "0" : amount(resource, value * unit.size, unit).replace(" ", "\u00a0")
          }
          tick={TICK}
          tickLine={false}
          axisLine={false}
        />
        <Tooltip
          isAnimationActive={false}
          cursor={{ stroke: "var(--gray)" }}
          content={({ label }) => {
            const point = rows.find(({ timeMs }) => timeMs === label)?.point;
            return (
              point && (
                <Paper withBorder shadow="md" p="xs" miw={190} role="status">
                  <Text size="xs" fw={600} mb={4}>
                    {moment(point.time)}
                  </Text>
                  <Readings resource={resource} series={shown} point={point} />
                </Paper>
              )
            );
          }}
        />
        {present && (
          <ReferenceLine
            x={Date.parse(present.time)}
            stroke="var(--gray)"
            label={{ ...TICK, value: "Now", position: "insideTopLeft" }}
          />
        )}
        {shown.map(({ label, paint, style, of }) => (
          <Area
            key={label}
            name={label}
            dataKey={({ point }: { point?: Point }) => {
              const value = point && of(point)?.[resource];
              return value === undefined ? null : value / unit.size;
            }}
            type="monotone"
            stroke={paint}
            strokeWidth={style === "dashed" ? 1.25 : 1.75}
            strokeDasharray={style === "dashed" ? "4 4" : undefined}
            fill={paint}
            fillOpacity={style === "area" ? 0.14 : 0}
            activeDot={{ r: 3, strokeWidth: 0 }}
            isAnimationActive={false}
          />
        ))}
      </ComposedChart>
      <Group gap="4px 20px" mt={8}>
        <Readings resource={resource} series={shown} point={present ?? last} isStacked />
      </Group>
      <Text
        size="xs"
        c={Date.now() - toMs > STALE_MS ? "var(--mantine-color-yellow-light-color)" : "dimmed"}
        mt="xs"
      >
        As of <Age time={(present ?? last).time} suffix=" ago" />
      </Text>
    </>
  );
}
