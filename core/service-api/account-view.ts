import { periodsSince } from "../account/archive.ts";
import {
  addRow,
  type Figure,
  figureOf,
  type Figures,
  type Grouping,
  namespaceOf,
  OTHER,
  type Period,
  restOf,
  type Rows,
} from "../account/figures.ts";
import { parseDuration } from "../base/duration.ts";
import { timestampOf } from "../base/timestamp.ts";
import type { AccountFigures, AccountReport, AccountRow, ReportQuery } from "./account.ts";
import { nameMatches, paged } from "./common.ts";
import type { Statistics } from "./statistics.ts";

const rounded = (value: number): number => Math.round(value * 1e6) / 1e6;

function figuresView(figures: Figures, { by, cpuPrice, memoryPrice }: ReportQuery): AccountFigures {
  const of = (figure: Figure): number => rounded(figureOf(figures, figure));
  const hours = (figure: Figure): number => rounded(of(figure) / 3600);
  const measuredHours = (figure: Figure, hasGap: boolean): number | undefined =>
    hasGap && of(figure) === 0 ? undefined : hours(figure);
  const value = (of("soldCpu") * Number(cpuPrice ?? 0) + of("soldMemory") * Number(memoryPrice ?? 0)) / 3600;
  return {
    soldCoreHours: hours("soldCpu"),
    usedCoreHours: measuredHours("usedCpu", of("unmeasured") > 0),
    soldGibibyteHours: hours("soldMemory"),
    usedGibibyteHours: measuredHours("usedMemory", of("unmeasured") > 0),
    unmeasuredSeconds: of("unmeasured"),
    waitingSeconds: by === "node" ? undefined : of("waiting"),
    throttledSeconds: of("throttled"),
    evictions: Math.min(Math.round(of("evictions")), Number.MAX_SAFE_INTEGER),
    wastedCoreHours: measuredHours("wastedCpu", of("evictions") > 0),
    serviceWaitSeconds: of("serviceMeasured") > 0 ? of("serviceWait") : undefined,
    serviceMeasuredSeconds: of("serviceMeasured"),
    serviceKills: Math.min(Math.round(of("serviceKills")), Number.MAX_SAFE_INTEGER),
    value: (cpuPrice ?? memoryPrice) === undefined ? undefined : rounded(value),
  };
}

function namesOf(key: string, by: Grouping): Pick<AccountRow, Grouping | "other"> {
  if (key === OTHER) return { other: true };
  if (by !== "workload") return { [by]: key };
  const namespace = namespaceOf(key);
  return key === restOf(key)
    ? { namespace, other: true }
    : { namespace, workload: key.slice(namespace.length + 1) };
}

/** `periods` are those of the query's grouping. `reach` is the namespaces that may be shown, and by node must be all. */
export function accountReport(
  periods: readonly Period[],
  query: ReportQuery,
  reach: readonly string[] | "all",
  now: number,
): AccountReport {
  const { by, since, search, offset, limit = Infinity } = query;
  const covered = periodsSince(periods, now - (parseDuration(since) ?? 0));
  const allowed = reach === "all" ? undefined : new Set(reach);
  const isShown = (key: string): boolean =>
    (allowed?.has(namespaceOf(key)) ?? true) &&
    (search === undefined || nameMatches(key.toLowerCase(), search));
  const rows: Rows = new Map();
  let folded = false;
  for (const period of covered) {
    period.rows.forEach((figures, key) => {
      if (isShown(key)) addRow(rows, key, figures);
      folded ||= key === OTHER || (key === restOf(key) && isShown(key));
    });
  }

  const sum: Rows = new Map();
  const ranked = Array.from(rows, ([key, figures]) => {
    addRow(sum, OTHER, figures);
    return { key, figures, rank: key === restOf(key) ? -1 : figureOf(figures, "soldCpu") };
  }).sort((a, b) => b.rank - a.rank || (a.key < b.key ? -1 : 1));
  const { items, total } = paged(ranked, { offset, limit });
  const first = covered[0];
  const last = covered.at(-1);
  return {
    by,
    from: first && timestampOf(first.start),
    to: last && timestampOf(last.end),
    items: items.map(({ key, figures }) => ({ ...namesOf(key, by), ...figuresView(figures, query) })),
    total,
    sum: figuresView(sum.get(OTHER) ?? [], query),
    folded,
  };
}

/** What one namespace has been sold, in all the periods by namespace. Undefined while there are none. */
export function gainedBy(
  periods: readonly Period[],
  namespace: string,
): NonNullable<Statistics["capacity"]>["gained"] {
  const own: Rows = new Map();
  for (const { rows } of periods) addRow(own, namespace, rows.get(namespace) ?? []);
  const hours = (figure: Figure): number => figureOf(own.get(namespace) ?? [], figure) / 3600;
  const [first] = periods;
  return (
    first && {
      since: timestampOf(first.start),
      coreHours: hours("soldCpu"),
      gibibyteHours: hours("soldMemory"),
    }
  );
}
