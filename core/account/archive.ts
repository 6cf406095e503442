// The closed periods of one grouping, oldest first. Neighbours are joined as room runs out, the old ones sooner.

import { sum } from "../base/sum.ts";
import { DAY_SECONDS } from "../base/timestamp.ts";
import { addRow, type Grouping, limitRows, MAX_ROWS, type Period, type Rows } from "./figures.ts";

export const KEPT_SECONDS = 90 * DAY_SECONDS;
const MAX_PERIODS = 240;
/** With fewer, no report would be near the time that was asked for, so rows give way instead. */
const MIN_PERIODS = 6;
/** Of all periods together. It bounds the work of reading them, however well they compress. */
const MAX_ROWS_IN_ALL = 40_000;

const rowCount = (periods: readonly Period[]): number => sum(periods, ({ rows }) => rows.size);

export function sumRows(periods: readonly Period[]): Rows {
  const rows: Rows = new Map();
  for (const period of periods) period.rows.forEach((figures, key) => addRow(rows, key, figures));
  return rows;
}

/** Joins the two neighbours that are shortest for their age. */
function joinTwo(periods: readonly Period[], by: Grouping): Period[] {
  const now = periods.at(-1)?.end ?? 0;
  const pairs = periods.slice(1).map(({ end }, index) => {
    const start = periods[index]?.start ?? end;
    return { index, start, end, cost: (end - start) / Math.sqrt(now - start) };
  });
  const { index, start, end } = pairs.reduce((least, next) => (next.cost < least.cost ? next : least));
  const rows = limitRows(sumRows(periods.slice(index, index + 2)), MAX_ROWS[by]);
  return periods.toSpliced(index, 2, { start, end, rows });
}

function thinned(all: readonly Period[], by: Grouping, mostRows: number): Period[] {
  let periods = [...all];
  while (periods.length > MAX_PERIODS || (periods.length > MIN_PERIODS && rowCount(periods) > mostRows)) {
    periods = joinTwo(periods, by);
  }
  const share = mostRows / rowCount(periods);
  if (!(share < 1)) return periods;
  return periods.map(({ rows, ...span }) => ({
    ...span,
    rows: limitRows(rows, Math.floor(rows.size * share)),
  }));
}

/** The ledger keeps a period until every archive has it, so for a while it is in both. */
export function isFiled(periods: readonly Period[], { start }: Period): boolean {
  return (periods.at(-1)?.end ?? 0) > start;
}

/** With a period that is not filed yet, and without those that have grown too old. */
export function withPeriod(periods: readonly Period[], closed: Period, by: Grouping): Period[] {
  // By its start, so that a clock which jumps ahead for a while deletes nothing.
  const kept = periods.filter(({ end }) => end > closed.start - KEPT_SECONDS);
  return thinned([...kept, closed], by, MAX_ROWS_IN_ALL);
}

/** The same sums in about this share of the rows. */
export function shrinkArchive(periods: readonly Period[], by: Grouping, share: number): Period[] {
  return thinned(periods, by, Math.floor(rowCount(periods) * share));
}

/** The periods from the one whose start is nearest to `since`, since none can be split. */
export function periodsSince(periods: readonly Period[], since: number): Period[] {
  const later = periods.filter(({ end }) => end > since);
  const [first, second] = later;
  return first && second && second.start - since < since - first.start ? later.slice(1) : later;
}
