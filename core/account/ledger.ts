// The open period, and how far each meter has been counted. They are stored as one, so a batch is either in the figures
// and known to be, or neither. Whatever is entered again is passed over, and a save can therefore always be repeated.

import { sum } from "../base/sum.ts";
import type { Batch } from "./batch.ts";
import {
  addFigure,
  addRow,
  type Grouping,
  GROUPINGS,
  limitRows,
  MAX_ROWS,
  namespaceOf,
  type Period,
  type Rows,
} from "./figures.ts";
import type { PendingWait } from "./waits.ts";

const PERIOD_SECONDS = 3600;
/** A machine gets a new meter when it starts. The one that has been silent for longest is forgotten first. */
const MAX_METERS = 10_000;

/** The functions here change it in place, since it can hold thousands of rows. */
export interface Ledger {
  /** Unix seconds. */
  start: number;
  end: number;
  rows: Record<Grouping, Rows>;
  /** By meter: the end of its last batch. */
  meters: Map<string, number>;
}

export function newLedger(start: number, meters = new Map<string, number>()): Ledger {
  return { start, end: start, rows: { namespace: new Map(), workload: new Map(), node: new Map() }, meters };
}

/** The save that passes a full hour is a period's last. No clock is asked, so all leaders agree on it. */
export function isClosed({ start, end }: Ledger): boolean {
  return Math.floor(end / PERIOD_SECONDS) > Math.floor(start / PERIOD_SECONDS);
}

export function periodOf({ start, end, rows }: Ledger, by: Grouping): Period {
  return { start, end, rows: rows[by] };
}

/** A batch that overlaps what is counted is left out whole. An agent makes one after it has failed to save its state. */
export function enterBatch(
  { rows, meters }: Ledger,
  node: string,
  { meter, from, to, ...batch }: Batch,
): void {
  const counted = meters.get(meter) ?? 0;
  meters.delete(meter);
  meters.set(meter, Math.max(counted, to));
  if (from < counted) return;
  for (const { workload, figures } of batch.rows) {
    addRow(rows.workload, workload, figures);
    addRow(rows.namespace, namespaceOf(workload), figures);
    addRow(rows.node, node, figures);
  }
}

/** Moves the ledger's end up to now, with the part of each wait that lies in between, and bounds its size. */
export function advance(ledger: Ledger, waits: readonly PendingWait[], now: number): void {
  const { rows, meters, end: before } = ledger;
  ledger.end = Math.max(before, Math.floor(now));
  for (const { key, from, to } of waits) {
    const seconds = Math.min(to, ledger.end) - Math.max(from, before);
    addFigure(rows.workload, key, "waiting", seconds);
    addFigure(rows.namespace, namespaceOf(key), "waiting", seconds);
  }
  for (const by of GROUPINGS) rows[by] = limitRows(rows[by], MAX_ROWS[by]);
  for (const meter of meters.keys()) {
    if (meters.size <= MAX_METERS) break;
    meters.delete(meter);
  }
}

/** For a ledger that is too large to store, which takes thousands of long names. Those with the most text give way. */
export function shrinkLedger({ rows }: Ledger, share: number): void {
  const textOf = (by: Grouping): number => sum(rows[by].keys(), ({ length }) => length);
  const by = GROUPINGS.reduce((most, next) => (textOf(next) > textOf(most) ? next : most));
  rows[by] = limitRows(rows[by], Math.floor(rows[by].size * share));
}
