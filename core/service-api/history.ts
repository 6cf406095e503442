import { z } from "zod";
import type { Amounts } from "../base/amounts.ts";
import { sum } from "../base/sum.ts";
import { DAY_SECONDS, timestampOf } from "../base/timestamp.ts";
import { bestOffersSchema, type PastOffer, withOffers } from "./best-offers.ts";
import type { NodePoint } from "./nodes.ts";
import { totalOf } from "./statistics-view.ts";
import type { ClusterPoint, Statistics } from "./statistics.ts";

const MIB = 2 ** 20;
const CLUSTER = { keptSeconds: 30 * DAY_SECONDS, most: 360 };
/** `inAll` keeps the compressed history within half of what a ConfigMap holds. */
const NODES = { keptSeconds: DAY_SECONDS, most: 240, inAll: 60_000 };

/** Figures are means over so many `seconds`, up to the Unix second `at`. */
const spanSchema = z.object({ at: z.number().min(0).max(8e12), seconds: z.number().positive() });
type Span = z.infer<typeof spanSchema>;

const amounts = z.object({ cpu: z.int().min(0), memory: z.int().min(0) });
const totalsSchema = z.object({
  allocatable: amounts,
  requested: amounts,
  used: amounts,
  forSale: amounts,
  sold: amounts,
});
export type Totals = z.infer<typeof totalsSchema>;

/** Millicores and MiB used, then the same forecast. It ends early where they are not known. */
type PackedFigures = number[];

/** Stored in the cluster. Another shape needs another key in the ConfigMap. */
export const historySchema = z.object({
  gained: z
    .object({ since: spanSchema.shape.at, coreHours: z.number(), gibibyteHours: z.number() })
    .optional(),
  /** A gap in `used` is a flag beside it, since an earlier release would not open a history that lacks the figure. */
  cluster: z.array(spanSchema.extend({ totals: totalsSchema, unmeasured: z.literal(true).optional() })),
  bestOffers: bestOffersSchema.optional(),
  nodeSpans: z.array(spanSchema),
  /** Each node's name, and its figures for each of the spans. */
  nodes: z.array(z.tuple([z.string(), z.array(z.array(z.number().min(0)))])),
});
export type ClusterHistory = z.infer<typeof historySchema>;

export const EMPTY_HISTORY: ClusterHistory = { cluster: [], nodeSpans: [], nodes: [] };

/** A node's live figures. Its profile has them only as of the last change that was worth a write. */
export interface NodeFigures {
  /** By all that is not oversold: new pods at their real usage, and exclusive CPUs in full. */
  used: Amounts;
  /** Absent until the node's history has been read. */
  forecast?: Amounts;
}

export interface ClusterReading extends Span {
  totals: Totals;
  /** `used` is not known. */
  unmeasured?: true;
  /** What each node that has a mode lists. */
  offers?: readonly Omit<PastOffer, "at">[];
  /** Every node that exists. Its figures are undefined while it has no mode, or its agent is silent. */
  nodes: ReadonlyMap<string, NodeFigures | undefined>;
}

/** In a large cluster some node is always silent, so the total may leave out this share of allocatable CPU. */
const MOST_UNMEASURED = 0.05;

/** Of the nodes that have a mode. */
export function clusterTotals(
  nodes: readonly (Omit<Totals, "used"> & Partial<Totals>)[],
): Pick<ClusterReading, "totals" | "unmeasured"> {
  const totals = perTotal((total) => totalOf(nodes, (node) => node[total]));
  const silentCpu = sum(nodes, ({ used, allocatable }) => (used ? 0 : allocatable.cpu));
  return { totals, ...(silentCpu > MOST_UNMEASURED * totals.allocatable.cpu && { unmeasured: true }) };
}

export function perTotal(amountsOf: (total: keyof Totals) => Amounts): Totals {
  return {
    allocatable: amountsOf("allocatable"),
    requested: amountsOf("requested"),
    used: amountsOf("used"),
    forSale: amountsOf("forSale"),
    sold: amountsOf("sold"),
  };
}

function meanOf<T extends Span>(spans: readonly T[], valueOf: (span: T) => number): number {
  return sum(spans, (span) => valueOf(span) * span.seconds) / sum(spans, ({ seconds }) => seconds);
}

function joined(spans: readonly Span[]): Span {
  return { at: Math.max(...spans.map(({ at }) => at)), seconds: sum(spans, ({ seconds }) => seconds) };
}

function joinedTotals(samples: ClusterHistory["cluster"]): ClusterHistory["cluster"][number] {
  const measured = samples.filter(({ unmeasured }) => !unmeasured);
  const whole = joined(samples);
  const totals = perTotal((total) => {
    const known = total === "used" && measured.length > 0 ? measured : samples;
    return {
      cpu: Math.round(meanOf(known, ({ totals }) => totals[total].cpu)),
      memory: Math.round(meanOf(known, ({ totals }) => totals[total].memory)),
    };
  });
  const isGap = sum(measured, ({ seconds }) => seconds) < whole.seconds / 2;
  return { ...whole, totals, ...(isGap && { unmeasured: true }) };
}

/** Three digits are as many as a chart shows, and they compress well. */
function joinedFigures(samples: readonly (Span & { figures: PackedFigures })[]): PackedFigures {
  return Array.from({ length: Math.max(...samples.map(({ figures }) => figures.length)) }, (_, index) => {
    const known = samples.filter(({ figures }) => index < figures.length);
    return Math.round(Number(meanOf(known, ({ figures }) => figures[index] ?? 0).toPrecision(3)));
  });
}

function figuresOf(node: NodeFigures | undefined): PackedFigures {
  return [node?.used, node?.forecast].flatMap((each) => (each ? [each.cpu, each.memory / MIB] : []));
}

/** Groups the spans that are to be kept, so that no more than `most` remain. The older, the longer a group. */
function thinned<T extends Span>(spans: readonly T[], keptSeconds: number, most: number): T[][] {
  const now = spans.at(-1)?.at ?? 0;
  const groups = spans.filter(({ at }) => at > now - keptSeconds).map((span) => [span]);
  while (groups.length > Math.max(2, most)) {
    // The newest stays as it is: it stands for the present.
    const costs = groups.slice(0, -2).map((group, index) => {
      const { at, seconds } = joined(group);
      const start = at - seconds;
      return (joined(groups[index + 1] ?? group).at - start) / Math.sqrt(now - start);
    });
    const cheapest = costs.indexOf(Math.min(...costs));
    groups.splice(cheapest, 2, groups.slice(cheapest, cheapest + 2).flat());
  }
  return groups;
}

function withNodeSample(
  history: ClusterHistory,
  readings: readonly ClusterReading[],
): Pick<ClusterHistory, "nodeSpans" | "nodes"> {
  const before = new Map(history.nodes);
  const rows = [...(readings.at(-1)?.nodes.keys() ?? [])].flatMap((name) => {
    const latest = joinedFigures(
      readings.map(({ at, seconds, nodes }) => ({ at, seconds, figures: figuresOf(nodes.get(name)) })),
    );
    const row = [...history.nodeSpans.map((_, index) => before.get(name)?.[index] ?? []), latest];
    return row.some(({ length }) => length > 0) ? [{ name, row }] : [];
  });
  const spans = [...history.nodeSpans, joined(readings)].map((span, index) => ({ ...span, index }));
  const groups = thinned(
    spans,
    NODES.keptSeconds,
    Math.min(NODES.most, Math.floor(NODES.inAll / rows.length)),
  );
  const figuresIn = (row: PackedFigures[], group: typeof spans): PackedFigures =>
    group.length === 1
      ? (row[group[0]?.index ?? 0] ?? [])
      : joinedFigures(group.map((span) => ({ ...span, figures: row[span.index] ?? [] })));
  return {
    nodeSpans: groups.map(joined),
    nodes: rows.map(({ name, row }) => [name, groups.map((group) => figuresIn(row, group))]),
  };
}

function endOf(history: ClusterHistory): number | undefined {
  return history.cluster.at(-1)?.at;
}

/** Adds the readings as one sample. Time that the history covers already is not counted again. */
export function withSample(history: ClusterHistory, all: readonly ClusterReading[]): ClusterHistory {
  const end = endOf(history);
  const readings = all
    .filter(({ at, seconds }) => seconds > 0 && (end === undefined || at > end))
    .map((reading) =>
      end === undefined ? reading : { ...reading, seconds: Math.min(reading.seconds, reading.at - end) },
    );
  if (readings.length === 0) return history;
  const sample = joinedTotals(readings);
  const { since = sample.at - sample.seconds, coreHours = 0, gibibyteHours = 0 } = history.gained ?? {};
  const hours = sample.seconds / 3600;
  return {
    gained: {
      since,
      coreHours: coreHours + (sample.totals.sold.cpu / 1000) * hours,
      gibibyteHours: gibibyteHours + (sample.totals.sold.memory / 2 ** 30) * hours,
    },
    cluster: thinned([...history.cluster, sample], CLUSTER.keptSeconds, CLUSTER.most).map(joinedTotals),
    bestOffers: withOffers(
      history.bestOffers,
      readings.flatMap(({ at, offers = [] }) => offers.map((offer) => ({ ...offer, at: Math.round(at) }))),
      sample.at,
    ),
    ...withNodeSample(history, readings),
  };
}

export function clusterSeries({ cluster }: ClusterHistory): ClusterPoint[] {
  return cluster.map(({ at, seconds, totals, unmeasured }) => ({
    time: timestampOf(at),
    seconds: Math.round(seconds),
    ...totals,
    unmeasured,
  }));
}

export function gainedIn({ gained }: ClusterHistory): NonNullable<Statistics["capacity"]>["gained"] {
  return gained && { ...gained, since: timestampOf(gained.since) };
}

function amountsOf([cpu, mib]: PackedFigures = []): Amounts | undefined {
  return cpu === undefined || mib === undefined ? undefined : { cpu, memory: mib * MIB };
}

export function nodeSeries({ nodeSpans, nodes }: ClusterHistory, node: string): NodePoint[] {
  const [, row = []] = nodes.find(([name]) => name === node) ?? [];
  return nodeSpans.flatMap(({ at }, index) => {
    const used = amountsOf(row[index]);
    return used ? [{ time: timestampOf(at), used, forecast: amountsOf(row[index]?.slice(2)) }] : [];
  });
}

/** By node. */
export function latestUse({ nodes }: ClusterHistory): Map<string, Amounts | undefined> {
  return new Map(nodes.map(([name, row]) => [name, amountsOf(row.at(-1))]));
}
