// The guard takes capacity back from batch pods when a signal passes a watermark. This folder decides, and the agent
// reads and acts. One round, `guard`, advances the alarms (alarm.ts), and then throttles (throttle.ts), stops scheduling,
// reclaims (reclaim.ts) and evicts (evict.ts). The memory defence (memory-defence.ts) runs on a faster loop of its own.

import { type GuardPod, isBatch, selects } from "../crd/pod-selection.ts";
import { partOf, type Signal } from "../crd/signals.ts";
import { BOUND_SCOPE, identityOf, type Watermark } from "../crd/watermark.ts";
import { advanceAlarms, type Alarm, causeOf } from "./alarm.ts";
import { evict, type EvictionProgress, NO_PENDING_EVICTIONS, type PendingEvictions } from "./evict.ts";
import { type CurrentHarm, harmsOf } from "./harm.ts";
import { type Reclaim, reclaimWhenDue } from "./reclaim.ts";
import {
  type Action,
  type Cause,
  type EvictionRequest,
  MAX_PRESSURES,
  type Pressure,
  taintStrength,
} from "./report.ts";
import { limitedResourceOf, type Round, USAGE_SIGNALS } from "./round.ts";
import { cuttablePods, type Limit, limitsInForce, throttle, type Throttles } from "./throttle.ts";
import { mayTry, type Trials } from "./trial.ts";

/** What one round leaves to the next. Losing it is safe, so long as the limits go with it. */
export interface GuardState {
  /** By the watermark's identity. */
  alarms: ReadonlyMap<string, readonly Alarm[]>;
  throttles: Throttles;
  trials: Trials;
  stops: SchedulingStops;
  pending: PendingEvictions;
  /** These two are by the alarm's key. */
  progress: ReadonlyMap<string, EvictionProgress>;
  reclaimedAtMs: ReadonlyMap<string, number>;
}

export const NO_STATE: GuardState = {
  alarms: new Map(),
  throttles: new Map(),
  trials: new Map(),
  stops: new Map(),
  pending: NO_PENDING_EVICTIONS,
  progress: new Map(),
  reclaimedAtMs: new Map(),
};

export interface GuardDecision {
  state: GuardState;
  /** These three are all that is wanted now. */
  limits: Limit[];
  evictions: EvictionRequest[];
  pressures: Pressure[];
  /** These three are this round's alone. */
  harms: CurrentHarm[];
  reclaims: Reclaim[];
  actions: Action[];
  /** The signals whose parts should be fresh. */
  urgent: ReadonlySet<string>;
  /** The names of the watermarks that act only if batch pods are at fault, and now throttle or are about to. */
  onTrial: string[];
}

/** One round of the guard: the fewest actions that close each gap. */
export function guard(before: GuardState, round: Round): GuardDecision {
  const byWatermark = new Map<string, Alarm[]>();
  for (const watermark of round.watermarks) {
    const identity = identityOf(watermark);
    const observation = round.observations.get(watermark.signal.name);
    byWatermark.set(
      identity,
      advanceAlarms(before.alarms.get(identity) ?? [], watermark, observation, round),
    );
  }
  const alarms = [...byWatermark.values()].flat();

  const { throttles, trials, actions: throttling } = throttle(before, alarms, round);
  const { stops, pressures, actions: stopping } = stopScheduling(before.stops, alarms, round);
  const { reclaimedAtMs, reclaims } = reclaimWhenDue(before.reclaimedAtMs, alarms, round);
  const { pending, progress, reclaims: beforeEvicting, spared } = evict(before, alarms, round);
  const evicting = spared.map(({ podUid, cause, frees }): Action => {
    return { kind: "evict", podUid, dryRun: true, cause, freed: frees, detail: "" };
  });
  const onTrial = alarms.filter((alarm) => isOnTrial(alarm, throttles, trials, round));
  return {
    state: { alarms: byWatermark, throttles, trials, stops, pending, progress, reclaimedAtMs },
    limits: (["cpu", "disk"] as const).flatMap((resource) => [
      ...limitsInForce(throttles.values(), resource).values(),
    ]),
    evictions: Array.from(pending.asked.values(), ({ request }) => request),
    pressures,
    harms: harmsOf(alarms, round),
    reclaims: [...beforeEvicting, ...reclaims],
    actions: [...throttling, ...stopping, ...evicting],
    urgent: urgentSignals(alarms, before.throttles, onTrial, round),
    onTrial: onTrial.map(({ watermark }) => watermark.name),
  };
}

const CONDITIONS: Record<Signal["resource"], string> = {
  cpu: "CPUPressure",
  memory: "MemoryPressure",
  disk: "DiskPressure",
  network: "NetworkPressure",
  other: "ServicePressure",
};

/** By a watermark's identity: the cause that tripped it, and when it was last seen tripped. */
type SchedulingStops = ReadonlyMap<string, { cause: Cause; atMs: number }>;

function closesNode({ watermark, tripped, level }: Alarm, { pods }: Round): boolean {
  if (!tripped || !level) return false;
  const isAtFault = (pod: GuardPod): boolean => isBatch(pod) && partOf(pod, level.reading) > 0;
  return !watermark.onlyIfBatchAtFault || [...pods.values()].some(isAtFault);
}

/** Why the node should take no batch pods: one pressure for each condition, with the strongest taint asked for. */
function stopScheduling(
  before: SchedulingStops,
  alarms: readonly Alarm[],
  round: Round,
): { stops: SchedulingStops; pressures: Pressure[]; actions: Action[] } {
  const { nowMs, settings, extensions } = round;
  const stops = new Map<string, { cause: Cause; atMs: number }>();
  const pressures = new Map<string, Pressure>();
  const actions: Action[] = [];
  function add(pressure: Pressure, dryRun: boolean): void {
    const { condition, cause } = pressure;
    const other = pressures.get(condition);
    if (dryRun)
      actions.push({ kind: "stopScheduling", podUid: "", dryRun, cause, detail: `condition ${condition}` });
    else if (!other || taintStrength(pressure) > taintStrength(other)) pressures.set(condition, pressure);
  }

  for (const watermark of round.watermarks) {
    if (watermark.action !== "stopScheduling") continue;
    const identity = identityOf(watermark);
    const alarm = alarms.find((each) => each.watermark === watermark && closesNode(each, round));
    const last = before.get(identity);
    // The cause stays the reading that tripped it, so that a lasting pressure is not news in every round.
    const stop = alarm ? { cause: last?.cause ?? causeOf(alarm, ""), atMs: nowMs } : last;
    if (!stop || nowMs - stop.atMs > watermark.coolDownMs) continue;
    stops.set(identity, stop);
    const condition = CONDITIONS[watermark.signal.resource];
    add({ condition, taintEffect: watermark.taintEffect ?? "", cause: stop.cause }, watermark.dryRun);
  }
  for (const pressure of extensions.pressures) add(pressure, settings.dryRun || settings.plugins.dryRun);
  return { stops, pressures: [...pressures.values()].slice(0, MAX_PRESSURES), actions };
}

// The guard must cost next to nothing while it has nothing to do, so the rest of this file says what is worth reading.

/** The signals that the watermarks need, by name, and whether each is worth reading in every round. */
export function signalsToRead(
  watermarks: readonly Watermark[],
  pods: readonly GuardPod[],
  hasBoundNumaNodes: boolean,
  onTrial: readonly string[] = [],
): Map<string, boolean> {
  const signals = new Map<string, boolean>();
  for (const watermark of watermarks) {
    const { action, signal, scope } = watermark;
    if (scope === BOUND_SCOPE && !hasBoundNumaNodes) continue;
    const isAtRest = watermark.onlyIfBatchAtFault && !onTrial.includes(watermark.name);
    const isArmed =
      !isAtRest &&
      !signal.isSlow &&
      action !== "stopScheduling" &&
      pods.some((pod) => selects(watermark.pods, pod));
    const resource = isAtRest ? undefined : limitedResourceOf(watermark);
    for (const name of resource ? [signal.name, USAGE_SIGNALS[resource].signal] : [signal.name]) {
      signals.set(name, isArmed || (signals.get(name) ?? false));
    }
  }
  return signals;
}

function isOnTrial(alarm: Alarm, throttles: Throttles, trials: Trials, round: Round): boolean {
  const { key, watermark, breach } = alarm;
  if (!watermark.onlyIfBatchAtFault || watermark.action !== "throttle") return false;
  if (throttles.has(key)) return true;
  if (!breach || !mayTry(trials, alarm, round.nowMs)) return false;
  return [...round.pods.values()].some((pod) => selects(watermark.pods, pod));
}

/** The signals whose parts may decide on a pod, in this round or the next. */
function urgentSignals(
  alarms: readonly Alarm[],
  throttles: Throttles,
  onTrial: readonly Alarm[],
  round: Round,
): Set<string> {
  const urgent = new Set<string>();
  for (const alarm of alarms) {
    const { watermark, breach } = alarm;
    if (!breach || (watermark.action === "stopScheduling" && !watermark.onlyIfBatchAtFault)) continue;
    const resource = limitedResourceOf(watermark);
    if (resource && watermark.onlyIfBatchAtFault) {
      if (!onTrial.includes(alarm)) continue;
      // A trial is judged by fresh readings, also once there is nothing left to cut.
      urgent.add(watermark.signal.name);
    }
    const hasVictims = resource
      ? cuttablePods({ round, alarm, resource, inForce: limitsInForce(throttles.values(), resource) })
          .length > 0
      : [...round.pods.values()].some((pod) => selects(watermark.pods, pod));
    if (!hasVictims) continue;
    urgent.add(watermark.signal.name);
    if (resource) urgent.add(USAGE_SIGNALS[resource].signal);
  }
  return urgent;
}
