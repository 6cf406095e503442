// The arithmetic of the built-in signals. The agent reads the kernel's counters, and these turn them into readings.

import { sum } from "../base/sum.ts";
import type { PolicySpec } from "../crd/policy.ts";
import type { Reading } from "../crd/signals.ts";
import { isOnline, toPodRequest } from "../placement/pod-request.ts";
import type { Placement, PodToPlace, Pool } from "../placement/types.ts";

/** The kernel charges CPU time in steps of up to 10 ms, so a shorter span would show mostly noise. */
const SHORTEST_SPAN_MS = 50;

/** Turns a counter into its increase per second, over the shortest recent span that covers the window. */
export class Rate {
  #samples: { atMs: number; count: number }[] = [];

  constructor(private readonly windowMs = SHORTEST_SPAN_MS) {}

  /** Undefined until the window is full. A counter that fell is a new counter. */
  next(count: number, atMs: number): number | undefined {
    const last = this.#samples.at(-1);
    if (last && (count < last.count || atMs < last.atMs)) this.#samples = [];
    if (this.#samples.at(-1)?.atMs !== atMs) this.#samples.push({ atMs, count });
    const start = this.#samples.findLastIndex((sample) => atMs - sample.atMs >= this.windowMs);
    const from = this.#samples[start];
    if (!from) return undefined;
    this.#samples.splice(0, start);
    return ((count - from.count) * 1000) / (atMs - from.atMs);
  }
}

/** The same for a changing set of counters. One that is left out of a call is forgotten. */
export class Rates {
  #rates = new Map<string, Rate>();

  constructor(private readonly windowMs?: number) {}

  next(counts: Iterable<readonly [string, number]>, atMs: number): Map<string, number> {
    const kept = new Map<string, Rate>();
    const perSecond = new Map<string, number>();
    for (const [key, count] of counts) {
      const rate = this.#rates.get(key) ?? new Rate(this.windowMs);
      kept.set(key, rate);
      const value = rate.next(count, atMs);
      if (value !== undefined) perSecond.set(key, value);
    }
    this.#rates = kept;
    return perSecond;
  }
}

/** Works the parts out on first use. Most readings are short of every threshold, and nobody asks for theirs. */
export function withParts(reading: Omit<Reading, "parts">, workOut: () => Reading["parts"]): Reading {
  let known: Pick<Reading, "parts"> | undefined;
  return {
    ...reading,
    get parts() {
      return (known ??= { parts: workOut() }).parts;
    },
  };
}

/** Leaves out the pods that have no part. */
export function partsOf<T>(
  pods: Iterable<readonly [string, T]>,
  partOf: (item: T, uid: string) => number | undefined,
): Map<string, number> {
  const parts = new Map<string, number>();
  for (const [uid, item] of pods) {
    const part = partOf(item, uid) ?? 0;
    if (part > 0) parts.set(uid, part);
  }
  return parts;
}

/** For a value that nobody can be shown to cause: shares it by what pods use, which at least ranks them. */
export function apportion(value: number, use: ReadonlyMap<string, number>): Map<string, number> {
  const total = sum(use.values(), (amount) => amount);
  return partsOf(use, (amount) => (value * amount) / total);
}

/** Runnable threads, averaged over 1 and 5 minutes. */
export interface LoadAverage {
  one: number;
  five: number;
}

/**
 * The kernel's decaying average, for samples that come at any interval. `threads` is the mean over the last
 * `spanMs`. The first sample is taken whole: starting from 0 would show a busy node as idle for minutes.
 */
export function averageLoad(last: LoadAverage | undefined, threads: number, spanMs: number): LoadAverage {
  const over = (minutes: number, before = threads): number =>
    threads + (before - threads) * Math.exp(-Math.max(0, spanMs) / (minutes * 60_000));
  return { one: over(1, last?.one), five: over(5, last?.five) };
}

/** Reads the longest wait among the pods that a signal follows. */
export type WorstWait = (nowMs: number, urgent: boolean) => Wait | undefined;

/** The share of time, 0 to 1, for which a pod waited. */
export interface Wait {
  atMs: number;
  value: number;
  /** Absent when nobody waited. */
  podUid?: string;
}

export function worstWait(waits: ReadonlyMap<string, Wait>, nowMs: number): Wait {
  let worst: Wait = { atMs: nowMs, value: 0 };
  waits.forEach((wait, podUid) => {
    if (wait.value > worst.value) worst = { ...wait, podUid };
  });
  return worst;
}

// The next two functions give the share of time, 0 to 1, that a pod waited because other work had the CPUs.
// `throttled` is the time that its own limits held it back, in CPU-seconds per second.

/** Above this, a pod's threads wait mostly for its own quota, and the rest cannot be told apart. */
const SELF_THROTTLED = 0.05;

const asShare = (value: number): number => Math.max(0, Math.min(1, value));

/**
 * `stalled` is the `full` line of the pod's CPU pressure: it had a thread waiting on a CPU and none running
 * there. Threads that wait for each other are not in it, but time spent throttled is.
 */
export function waitFromPressure(stalled: number, throttled: number): number {
  return throttled > SELF_THROTTLED ? 0 : asShare(stalled - throttled);
}

/** Threads beyond the number of the pod's CPUs would wait on an empty node too. */
export function waitFromThreads(
  { runnable, waiting, cpus }: { runnable: number; waiting: number; cpus: number },
  throttled: number,
): number {
  if (throttled > SELF_THROTTLED) return 0;
  const couldRun = Math.min(runnable, cpus);
  const ran = runnable - waiting;
  return asShare((couldRun - ran - throttled) / Math.max(1, couldRun));
}

/** A pod is starved when it gets less than this share of what it both requests and could use. */
const STARVED_SHARE = 0.25;
/** With fewer runnable threads than this, on average, it is mostly idle. */
const BUSY_THREADS = 0.5;
/** Using this much of a limit shows that it wants more. */
const AT_LIMIT = 0.8;
/** The guard lifts a limit now and then to try. So short a respite stops the clock, but does not reset it. */
const RESPITE_MS = 30_000;

export interface BatchUse {
  requestMilli: number;
  usedMilli: number;
  /** The guard's limit on it. */
  limitMilli?: number;
  runnableThreads?: number;
}

/** Whether it uses so little that its threads are worth looking at. */
export function mayBeStarved({ requestMilli, usedMilli }: BatchUse): boolean {
  return usedMilli < requestMilli * STARVED_SHARE;
}

export function isStarved(use: BatchUse): boolean {
  const { requestMilli, usedMilli, limitMilli = Infinity, runnableThreads = 0 } = use;
  if (!mayBeStarved(use)) return false;
  if (usedMilli >= limitMilli * AT_LIMIT) return limitMilli < requestMilli * STARVED_SHARE;
  return runnableThreads >= BUSY_THREADS && usedMilli < runnableThreads * 1000 * STARVED_SHARE;
}

export interface Starvation {
  starvedMs: number;
  /** How long ago it ended; 0 while it lasts. */
  respiteMs: number;
}

/** Moves each pod's clock on by `spanMs`, through which the pods in `starved` were starved. */
export function clockStarvation(
  clocks: ReadonlyMap<string, Starvation>,
  starved: Iterable<string>,
  spanMs: number,
): Map<string, Starvation> {
  const next = new Map<string, Starvation>();
  for (const [uid, { starvedMs, respiteMs }] of clocks) {
    if (respiteMs + spanMs < RESPITE_MS) next.set(uid, { starvedMs, respiteMs: respiteMs + spanMs });
  }
  for (const uid of starved) {
    next.set(uid, { starvedMs: (clocks.get(uid)?.starvedMs ?? 0) + spanMs, respiteMs: 0 });
  }
  return next;
}

/**
 * Of what batch pods hold of a disk's bytes or inodes, the holdings that are at fault: those of average size or more.
 * While together they hold less than `least`, the disk is full for another reason.
 */
export function holdingsAtFault(held: ReadonlyMap<string, number>, least: number): Map<string, number> {
  const total = sum(held.values(), (amount) => amount);
  if (total < least) return new Map();
  return partsOf(held, (amount) => (amount * held.size >= total ? amount : 0));
}

export interface PoolMembers {
  scope: string;
  cpus: number;
  uids: string[];
}

/** Who is in each pool. A pod that owns CPUs is in none: its threads and memory cannot be split by container. */
export function poolMembers(
  { pools, pins }: Pick<Placement, "pools" | "pins">,
  pods: Iterable<PodToPlace>,
  policy: PolicySpec,
): PoolMembers[] {
  const owners = new Set(pins.filter(({ owned }) => !owned.isEmpty).map(({ podUid }) => podUid));
  const ofKind = (wanted: Pool["kind"]): Pool | undefined => pools.find(({ kind }) => kind === wanted);
  function poolOf(pod: PodToPlace): Pool | undefined {
    if (owners.has(pod.uid)) return undefined;
    const request = toPodRequest(pod, policy);
    if (request.class === "system") return ofKind("reserved");
    if (!isOnline(request)) return ofKind("batch");
    return pools.find(({ kind, name }) => kind === "named" && name === request.pool) ?? ofKind("online");
  }
  const members = Array.from(pods, (pod) => ({ uid: pod.uid, pool: poolOf(pod) }));
  return pools
    .filter(({ cpus }) => !cpus.isEmpty)
    .map((pool) => ({
      // A policy may call its own pool "batch".
      scope: pool.kind === "named" ? `pool/${pool.name}` : pool.kind,
      cpus: pool.cpus.size,
      uids: members.filter((member) => member.pool === pool).map(({ uid }) => uid),
    }));
}
