// The account says what batch work has gained, and what that has cost. Each agent counts its node's pods (meter.ts) and
// hands the figures over in batches (batch.ts). The master adds them to the open period (ledger.ts), with the time that
// pods waited for a node (waits.ts), and files each closed period in an archive (archive.ts). stored.ts is the format
// in the cluster. This file has the rows that all of them are made of.

import type { BoundPod } from "../pod/bound-pod.ts";
import { workloadKey } from "../pod/workload.ts";

/** Each is a sum over pods. Agents send them in this order, and they are stored in it: add only at the end. */
export const FIGURES = [
  /** Core-seconds and GiB-seconds that oversold pods requested while they held a node, and what they used. */
  "soldCpu",
  "soldMemory",
  "usedCpu",
  "usedMemory",
  /** Seconds of oversold pods whose use is not known. */
  "unmeasured",
  /** Seconds in which batch pods had no node, and in which the guard throttled them. */
  "waiting",
  "throttled",
  "evictions",
  /** Core-seconds that the evicted pods had used. */
  "wastedCpu",
  /** Seconds in which services waited for a CPU, and in which that was measured. */
  "serviceWait",
  "serviceMeasured",
  "serviceKills",
] as const;
export type Figure = (typeof FIGURES)[number];
/** In the order of FIGURES. An array takes half the memory of an object. */
export type Figures = number[];

/** By namespace, node, or workload such as `shop/Job/train`. `shop/` is the rest of a namespace's workloads. */
export type Rows = Map<string, Figures>;
/** The row of all that has no other. */
export const OTHER = "";

export const GROUPINGS = ["namespace", "workload", "node"] as const;
export type Grouping = (typeof GROUPINGS)[number];

/** The most rows that one period keeps. */
export const MAX_ROWS: Record<Grouping, number> = { namespace: 2000, workload: 2000, node: 6000 };

/** What happened between two Unix seconds. */
export interface Period {
  start: number;
  end: number;
  rows: Rows;
}

export const WORKLOAD_KEY = /^[-a-z0-9]{1,63}\/[!-~]{0,320}$/;

/** A bare pod is a workload of its own, and so is one whose owner no object could be. */
export function accountKey({
  namespace,
  name,
  workload,
}: Pick<BoundPod, "namespace" | "name" | "workload">): string {
  return [workload ?? "", workloadKey(namespace, "Pod", name)].find((key) => WORKLOAD_KEY.test(key)) ?? OTHER;
}

export function namespaceOf(key: string): string {
  const slash = key.indexOf("/");
  return slash < 0 ? key : key.slice(0, slash);
}

/** The row that takes a row's figures when there is no room for it. */
export function restOf(key: string): string {
  return key.slice(0, key.indexOf("/") + 1);
}

export function figureOf(figures: Figures, figure: Figure): number {
  return figures[FIGURES.indexOf(figure)] ?? 0;
}

function rowOf(rows: Rows, key: string): Figures {
  let row = rows.get(key);
  if (!row) rows.set(key, (row = FIGURES.map(() => 0)));
  return row;
}

export function addFigure(rows: Rows, key: string, figure: Figure, amount: number): void {
  if (!(amount > 0)) return;
  const row = rowOf(rows, key);
  row[FIGURES.indexOf(figure)] = figureOf(row, figure) + amount;
}

export function addRow(rows: Rows, key: string, figures: readonly number[]): void {
  const row = rowOf(rows, key);
  for (let index = 0; index < row.length; index++) row[index] = (row[index] ?? 0) + (figures[index] ?? 0);
}

/** How much a row is worth keeping. An eviction or a kill counts as much as a core-hour. */
function weightOf(figures: Figures): number {
  const of = (figure: Figure): number => figureOf(figures, figure);
  const seconds = of("waiting") + of("throttled") + of("serviceWait");
  return of("soldCpu") + of("soldMemory") / 4 + seconds + 3600 * (of("evictions") + of("serviceKills"));
}

function heaviestFirst(rows: Iterable<[string, Figures]>): { key: string; figures: Figures }[] {
  return Array.from(rows, ([key, figures]) => ({ key, figures, weight: weightOf(figures) })).sort(
    (a, b) => b.weight - a.weight,
  );
}

/** The same sums in at most `most` rows and OTHER. Up to half of them go to the rests of namespaces. */
export function limitRows(rows: Rows, most: number): Rows {
  if (rows.size <= most + Number(rows.has(OTHER))) return rows;
  const restKeys = new Set(Array.from(rows.keys(), restOf));
  restKeys.delete(OTHER);
  const restRoom = Math.min(restKeys.size, Math.floor(most / 2));
  const kept: Rows = new Map();
  const rests: Rows = new Map();
  for (const { key, figures } of heaviestFirst(rows)) {
    if (kept.size < most - restRoom && key !== restOf(key)) kept.set(key, figures);
    else addRow(rests, restOf(key), figures);
  }
  for (const { key, figures } of heaviestFirst(rests)) {
    addRow(kept, kept.size < most + Number(kept.has(OTHER)) ? key : OTHER, figures);
  }
  return kept;
}
