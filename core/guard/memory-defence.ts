// An eviction is too slow for a service that surges in memory. So each batch pod has a ceiling that the kernel holds, and
// batch pods are killed on the node when memory cannot wait. `defendMemory` is one look at the node.
//
// All amounts are bytes. "Held" memory is what the kernel cannot reclaim: usage less page cache.

import { STAMP_ANNOTATION } from "../base/names.ts";
import { describeBytes } from "../base/quantity.ts";
import { sum } from "../base/sum.ts";
import { GUARDED_CLASSES, type GuardPod } from "../crd/pod-selection.ts";
import { stampedMemoryLimit } from "../placement/batch-limits.ts";
import { amountIn, containersOf, limitOf, peakTotal, podRequest } from "../pod/pod-totals.ts";
import type { Pod } from "../pod/pod.ts";
import { parseStamp } from "../pod/stamp.ts";
import { type Ceiling, ceilingsFor } from "./memory-ceilings.ts";
import type { Cause, EvictionRequest } from "./report.ts";
import { fewestToClose } from "./victims.ts";

/** Stands for the defence wherever a watermark is named. */
export const MEMORY_DEFENCE = "memory-defence";

const MIB = 2 ** 20;
/** From a decision to kill until memory comes free. What the services took in this time, they may take again. */
const LEAD_MS = 400;
/** A surge may take this share of the headroom: that is what it is for. */
const SURGE_SHARE = 0.5;
/** From this growth in the lead time on, tmpfs would come free too late to count. */
const SURGE = 32 * MIB;
/** After a kill: how long the pod's memory and its tmpfs count as coming free, and how long it may not grow. */
const KILLED_MS = { memory: 2000, tmpfs: 10_000, stopped: 30_000 };
const TMPFS_GRACE_SECONDS = 5;
/** How long an eviction for tmpfs gets. */
const TMPFS_PATIENCE_MS = 10_000;
/** The next look comes before anybody who allocates at this pace has used up what is left. */
const FASTEST_PER_MS = 4 * MIB;
const LOOK_MS = { least: 20, most: 250 };
/** A pod that would free less is left alone. */
const LEAST_FREED = 8 * MIB;
/** The kubelet takes some seconds to remove a dead pod's tmpfs, in which a service can take this much. */
const TMPFS_LEAD = 4096 * MIB;

export interface PodMemory {
  pod: GuardPod;
  request: number;
  /** Its own, or Infinity. */
  limit: number;
  /** Whether the kubelet starts its containers again, and so keeps its volumes, after a kill. */
  restarts: boolean;
  held: number;
  /** The part of `held` that can outlive the pod's processes. */
  tmpfs: number;
  /** The limit that its cgroup has now, or Infinity. */
  ceiling: number;
  /** Whether the kernel has just killed a process of it for reaching our ceiling. */
  wasKilledAtCeiling: boolean;
  /** It has finished or been deleted, and the kubelet has yet to clean up after it. */
  hasEnded?: boolean;
}

export interface MemoryReading {
  /** On a clock that never jumps. */
  nowMs: number;
  capacity: number;
  /** What can be allocated before the kernel has to kill. It was read before and after the pods. */
  spare: { least: number; most: number };
  /** The part of that which is page cache in use by all but the batch pods. */
  protectedCache: number;
  /** The memory requests of all but the batch pods. */
  protectedRequests: number;
  /** The batch pods. */
  pods: readonly PodMemory[];
}

/** What a pod requested, and the limit that its own cgroup has without a ceiling. */
export function memoryAmountsOf(pod: Pod): Pick<PodMemory, "request" | "limit"> {
  const overhead = amountIn(pod.spec.overhead, "memory") ?? 0;
  const stamp = parseStamp(pod.metadata.annotations?.[STAMP_ANNOTATION]);
  if (stamp?.length) {
    return {
      request: peakTotal(stamp, ({ memoryRequestBytes }) => memoryRequestBytes) + overhead,
      limit: stampedMemoryLimit(stamp, overhead) ?? Infinity,
    };
  }
  const ofContainers = peakTotal(containersOf(pod), (container) => limitOf(container, "memory") ?? Infinity);
  const limit = (amountIn(pod.spec.resources?.limits, "memory") || ofContainers) + overhead;
  return { request: podRequest(pod, "memory"), limit };
}

export interface DefenceState {
  /** The most that all but the batch pods can have held, back to the lead time. */
  protectedUse: readonly { atMs: number; bytes: number }[];
  /** These three are by uid. Growth fades with time. */
  growth: ReadonlyMap<string, { held: number; bytes: number }>;
  killedAtMs: ReadonlyMap<string, number>;
  askedAtMs: ReadonlyMap<string, number>;
}

export const NO_DEFENCE_STATE: DefenceState = {
  protectedUse: [],
  growth: new Map(),
  killedAtMs: new Map(),
  askedAtMs: new Map(),
};

export interface Defence {
  state: DefenceState;
  /** By uid, those that have to be written. */
  ceilings: Map<string, Ceiling>;
  /** To be killed now. */
  kills: EvictionRequest[];
  /** To be asked of the master. */
  evictions: EvictionRequest[];
  /** The uids of the killed pods whose processes still hold memory. */
  dying: string[];
  /** Whether their memory is needed so soon that the services should give up CPU time for it. */
  cannotWait: boolean;
  /** The least that is left to the node, or to a pod under a ceiling. */
  margin: number;
  nextLookMs: number;
}

/** What the steps of one look share. A step that kills adds to the last two, so that later steps count on it. */
interface Look extends MemoryReading {
  headroom: number;
  /** How much all but the batch pods have surely grown in the lead time. */
  surge: number;
  growth: DefenceState["growth"];
  killedAtMs: Map<string, number>;
  kills: EvictionRequest[];
}

/** One look at the node's memory: how far each batch pod may grow, and which must go at once. */
export function defendMemory(before: DefenceState, reading: MemoryReading, headroom: number): Defence {
  const { protectedUse, growth, surge } = followGrowth(before, reading);
  const killedAtMs = recentKills(before, reading);
  const look: Look = { ...reading, headroom, surge, growth, killedAtMs, kills: [] };

  killAtCeilings(look);
  const { evictions, askedAtMs } = clearTmpfs(look, before.askedAtMs);
  killForServices(look);
  killBorrowers(look);

  const dying = look.pods.filter(
    (pod) => sinceKillMs(look, pod) < KILLED_MS.memory && freedAtOnce(pod) > SURGE,
  );
  const { ceilings, margin } = setCeilings(look, dying, askedAtMs);
  const safeForMs = dying.length > 0 ? 0 : margin / FASTEST_PER_MS;
  return {
    state: { protectedUse, growth, killedAtMs, askedAtMs },
    ceilings,
    kills: look.kills,
    evictions,
    dying: dying.map(({ pod }) => pod.uid),
    cannotWait: isSurging(look) || look.spare.most < headroom,
    margin,
    nextLookMs: Math.min(LOOK_MS.most, Math.max(LOOK_MS.least, safeForMs)),
  };
}

// The steps, in their order

/** Follows the growth of each batch pod, and of all else together. */
function followGrowth(
  before: DefenceState,
  { nowMs, capacity, spare, pods }: MemoryReading,
): Pick<DefenceState, "protectedUse" | "growth"> & { surge: number } {
  const ofOthers = capacity - sum(pods, ({ held }) => held);
  const last = before.protectedUse.at(-1);
  // What a pod held when it left the list counts as the others' from now on, and is no growth of theirs.
  const listed = new Set(pods.map(({ pod }) => pod.uid));
  const departed = sum([...before.growth], ([uid, { held }]) => (listed.has(uid) ? 0 : held));
  const earlier = before.protectedUse
    .filter((use) => use === last || nowMs - use.atMs <= LEAD_MS)
    .map(({ atMs, bytes }) => ({ atMs, bytes: bytes + departed }));
  const rises = earlier.map(
    ({ atMs, bytes }) => (ofOthers - spare.most - bytes) * Math.min(1, LEAD_MS / (nowMs - atMs)),
  );
  const fading = 0.5 ** ((nowMs - (last?.atMs ?? nowMs)) / LEAD_MS);
  const growth = pods.map(({ pod: { uid }, held }) => {
    const was = before.growth.get(uid) ?? { held, bytes: 0 };
    return [uid, { held, bytes: was.bytes * fading + Math.max(0, held - was.held) }] as const;
  });
  return {
    protectedUse: [...earlier, { atMs: nowMs, bytes: ofOthers - spare.least }],
    growth: new Map(growth),
    surge: Math.max(0, ...rises),
  };
}

/** The kills that still count. A pod that has ended by itself counts as killed from when that is first seen. */
function recentKills(before: DefenceState, { nowMs, pods }: MemoryReading): Map<string, number> {
  const killedAtMs = new Map([...before.killedAtMs].filter(([, atMs]) => nowMs - atMs < KILLED_MS.stopped));
  for (const { pod, hasEnded } of pods) {
    if (hasEnded && !killedAtMs.has(pod.uid)) killedAtMs.set(pod.uid, nowMs);
  }
  return killedAtMs;
}

/** Kills the rest of each pod that has lost a process at its ceiling. */
function killAtCeilings(look: Look): void {
  for (const pod of living(look).filter(({ wasKilledAtCeiling }) => wasKilledAtCeiling)) {
    const ceiling = describeBytes(pod.ceiling);
    kill(
      look,
      pod,
      `the pod reached its memory ceiling of ${ceiling}, and the kernel killed one of its processes`,
    );
  }
}

/** Evicts the pods whose tmpfs stands in the way of the services' requests, and kills those for which that is too slow. */
function clearTmpfs(
  look: Look,
  askedBefore: DefenceState["askedAtMs"],
): { evictions: EvictionRequest[]; askedAtMs: Map<string, number> } {
  const { nowMs, capacity, protectedRequests, pods, spare, headroom, surge } = look;
  const withoutBatch = spare.most + sum(pods, ({ held }) => held);
  const needs = { unusedRequests: protectedRequests - (capacity - withoutBatch), headroom };
  const inTheWay = tmpfsVictims(living(look), withoutBatch, needs);
  if (isSurging(look)) {
    // A dead pod's tmpfs is no reason to end a pod at rest, but no pod may grow into its room before it is gone.
    const growing = living(look).filter((pod) => growthOf(look, pod) >= SURGE && !inTheWay.includes(pod));
    const ofOthers = sum(pods, (pod) => (growing.includes(pod) ? 0 : pod.tmpfs));
    inTheWay.push(...tmpfsVictims(growing, withoutBatch - ofOthers, needs));
  }

  const withoutTmpfs = spare.most + sum(pods, freedAtOnce) - headroom;
  const cannotWait = isSurging(look) && (surge * TMPFS_PATIENCE_MS) / LEAD_MS > withoutTmpfs;
  const askedAtMs = new Map<string, number>();
  const evictions: EvictionRequest[] = [];
  for (const pod of inTheWay) {
    const why =
      `the pod keeps ${describeBytes(pod.tmpfs)} in memory-backed volumes, ` +
      "which could not be freed in time if the services grew into their requests";
    const atMs = askedBefore.get(pod.pod.uid) ?? nowMs;
    // A kill frees nothing of a pod that restarts.
    if (!pod.restarts && (cannotWait || nowMs - atMs >= TMPFS_PATIENCE_MS)) kill(look, pod, why);
    else evictions.push({ ...requestFor(look, pod, why), gracePeriodSeconds: TMPFS_GRACE_SECONDS });
    askedAtMs.set(pod.pod.uid, atMs);
  }
  return { evictions, askedAtMs };
}

/** Kills the fewest pods that give the services the headroom, and room for their surge. */
function killForServices(look: Look): void {
  const { pods, headroom, surge } = look;
  const spare = look.spare.most;
  const needed = Math.max(headroom, headroom * (1 - SURGE_SHARE) + surge);
  const gap = (): number =>
    spare + comingFree(look) < needed ? headroom + surge - spare - comingFree(look) : 0;
  const why = isSurging(look)
    ? `the services are taking ${describeBytes((surge * 1000) / LEAD_MS)} a second, too fast for an eviction`
    : "memory is short, and no eviction has freed enough in time";

  // A pod that has outlived its kill is killed again: the runtime may have been down.
  const candidates = pods.filter((pod) => sinceKillMs(look, pod) >= KILLED_MS.memory);
  const freedNow = (pod: PodMemory): number =>
    look.killedAtMs.has(pod.pod.uid) ? freedAtOnce(pod) : freedInTime(look, pod);
  for (const pod of victimsFor(gap(), candidates, freedNow)) kill(look, pod, why);

  // If that was not enough, tmpfs that comes free too late is still better than none.
  if (isUrgent(look) && spare < headroom) {
    const late = sum(pods, (pod) => (sinceKillMs(look, pod) < KILLED_MS.tmpfs ? pod.tmpfs : 0));
    for (const pod of victimsFor(gap() - late, living(look), ({ tmpfs }) => tmpfs)) kill(look, pod, why);
  }
}

/**
 * Kills pods that are above their requests, so that those which are growing within theirs can do so twice more.
 * It kills none when that would not be enough.
 */
function killBorrowers(look: Look): void {
  const pods = living(look);
  const wanted = sum(pods, (pod) => Math.max(0, Math.min(pod.request - pod.held, 2 * growthOf(look, pod))));
  const borrowed = (pod: PodMemory): number => Math.min(freedAtOnce(pod), pod.held - pod.request);
  const borrowers = pods.filter((pod) => borrowed(pod) >= LEAST_FREED);
  const gap = wanted - Math.max(0, look.spare.most + comingFree(look) - look.headroom);
  const wouldHelp = wanted >= LEAST_FREED && gap <= sum(borrowers, borrowed);
  for (const pod of wouldHelp ? victimsFor(gap, borrowers, freedAtOnce) : []) {
    kill(look, pod, "the pod is over its memory request, and other batch pods are growing into theirs");
  }
}

/** Shares out the room that is left. A pod that is killed or being evicted may not grow. */
function setCeilings(
  look: Look,
  dying: readonly PodMemory[],
  askedAtMs: DefenceState["askedAtMs"],
): Pick<Defence, "ceilings" | "margin"> {
  const { pods, spare, protectedCache, headroom, surge, killedAtMs } = look;
  // The other pods are not squeezed for a surge that the dying ones are about to pay for.
  const room = spare.least - protectedCache - headroom - Math.max(0, surge - sum(dying, freedAtOnce));
  const inputs = pods.map((pod) => ({
    ...pod,
    growth: growthOf(look, pod),
    isStopped: killedAtMs.has(pod.pod.uid) || askedAtMs.has(pod.pod.uid),
  }));
  const changes = ceilingsFor(inputs, { room, headroom, isShort: spare.most < headroom });
  const ceilings = new Map<string, Ceiling>();
  let margin = spare.most - headroom;
  for (const [index, { pod, held, limit, ceiling }] of pods.entries()) {
    const change = changes[index];
    if (change) ceilings.set(pod.uid, change);
    const max = change?.max ?? ceiling;
    if (max < limit - MIB && !killedAtMs.has(pod.uid)) margin = Math.min(margin, max - held);
  }
  return { ceilings, margin };
}

// What the steps ask of a look

function isSurging({ surge }: Look): boolean {
  return surge >= SURGE;
}

/** Whether tmpfs would come free too late to count. */
function isUrgent(look: Look): boolean {
  return isSurging(look) || look.spare.most < look.headroom * (1 - SURGE_SHARE);
}

function living({ pods, killedAtMs }: Look): PodMemory[] {
  return pods.filter(({ pod }) => !killedAtMs.has(pod.uid));
}

function growthOf({ growth }: Look, { pod }: PodMemory): number {
  return growth.get(pod.uid)?.bytes ?? 0;
}

/** Infinity for a pod that has not been killed. */
function sinceKillMs({ nowMs, killedAtMs }: Look, { pod }: PodMemory): number {
  const atMs = killedAtMs.get(pod.uid);
  return atMs === undefined ? Infinity : nowMs - atMs;
}

function freedAtOnce({ held, tmpfs }: PodMemory): number {
  return held - tmpfs;
}

function freedInTime(look: Look, pod: PodMemory): number {
  return isUrgent(look) ? freedAtOnce(pod) : pod.held;
}

/** What the kills so far are about to free. */
function comingFree(look: Look): number {
  return sum(look.pods, (pod) => {
    if (sinceKillMs(look, pod) < KILLED_MS.memory) return freedInTime(look, pod);
    return !isUrgent(look) && sinceKillMs(look, pod) < KILLED_MS.tmpfs ? pod.tmpfs : 0;
  });
}

function kill(look: Look, victim: PodMemory, why: string): void {
  look.kills.push(requestFor(look, victim, why));
  look.killedAtMs.set(victim.pod.uid, look.nowMs);
}

function requestFor(
  { spare, headroom }: Look,
  { pod, held, request }: PodMemory,
  why: string,
): EvictionRequest {
  const cause: Cause = {
    watermark: MEMORY_DEFENCE,
    signal: "spare memory",
    scope: "",
    unit: "bytes",
    value: spare.most,
    limit: headroom,
    why: `${why}; the pod holds ${describeBytes(held)} and requested ${describeBytes(request)}`,
  };
  return { podUid: pod.uid, cause, frees: held };
}

// The choice of victims

/** Those that are ending anyway go first, then oversold pods, and of those the ones that hold more than they requested. */
function inKillOrder(pods: readonly PodMemory[]): PodMemory[] {
  const isOver = ({ held, request }: PodMemory): number => Number(held > request);
  return pods.toSorted(
    (a, b) =>
      Number(b.pod.terminating) - Number(a.pod.terminating) ||
      GUARDED_CLASSES.indexOf(a.pod.class) - GUARDED_CLASSES.indexOf(b.pod.class) ||
      isOver(b) - isOver(a) ||
      a.pod.priority - b.pod.priority ||
      b.held - a.held ||
      (a.pod.uid < b.pod.uid ? -1 : 1),
  );
}

/** The fewest pods that free `gap`, or all that free anything. */
function victimsFor(
  gap: number,
  pods: readonly PodMemory[],
  freedBy: (pod: PodMemory) => number,
): PodMemory[] {
  if (gap <= 0) return [];
  return fewestToClose(gap, inKillOrder(pods.filter((pod) => freedBy(pod) >= LEAST_FREED)), freedBy);
}

/**
 * A kill frees no tmpfs, so the services' next growth must fit without it. That is all of their unused requests for
 * a pod that restarts, since only the API server can remove it. Gives the pods whose tmpfs stands in the way.
 * `withoutBatch` is what the services could take if no batch pod were there.
 */
function tmpfsVictims(
  pods: readonly PodMemory[],
  withoutBatch: number,
  { unusedRequests, headroom }: { unusedRequests: number; headroom: number },
): PodMemory[] {
  function inTheWay(among: readonly PodMemory[], lead: number): PodMemory[] {
    const allowed = Math.max(headroom, withoutBatch - headroom - Math.min(unusedRequests, lead));
    return victimsFor(sum(among, ({ tmpfs }) => tmpfs) - allowed, among, ({ tmpfs }) => tmpfs);
  }
  // With no request to keep room for, tmpfs is bounded like any other memory.
  if (unusedRequests <= 0) return [];
  const lasting = inTheWay(
    pods.filter(({ restarts }) => restarts),
    Infinity,
  );
  const others = pods.filter((pod) => !lasting.includes(pod));
  return [...lasting, ...inTheWay(others, TMPFS_LEAD)];
}
