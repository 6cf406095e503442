// Throttling. An alarm that fires cuts the limits of batch pods until its gap is closed. Once it is calm, it raises them
// into the headroom, and lifts each limit that holds nothing back any more. Some cuts must also pass a trial (trial.ts).

import { toMilli, toUnits } from "../base/quantity.ts";
import { type GuardPod, selects } from "../crd/pod-selection.ts";
import { partOf, type Reading, type Signal } from "../crd/signals.ts";
import { identityOf, type Watermark } from "../crd/watermark.ts";
import { type Alarm, type AlarmLevel, causeOf, isFiring, isUnreadable } from "./alarm.ts";
import { type Action, type Cause, describeAmount, type GuardReport } from "./report.ts";
import { type LimitedResource, limitedResourceOf, type Round, USAGE_SIGNALS } from "./round.ts";
import { judgeTrials, mayTry, type Trials, withTrial } from "./trial.ts";
import { describeChoice, hasPart, inVictimOrder } from "./victims.ts";

/** A signal whose relief is not measurable, such as a latency, needs time to show what a step did. */
const STEP_INTERVAL_MS = 1000;
/** The share of its use that a step down leaves a pod. */
const STEP_DOWN_SHARE = 0.5;
/** A step up is this share of what a pod had, or has. */
const STEP_UP_SHARE = 0.1;
/** By then a limit shows in the readings of pods. */
const TAKES_EFFECT_MS = 2000;
/** A headroom below this share of the threshold is not worth a write. */
const LEAST_HEADROOM = 0.01;
/** A headroom below this share of the threshold is handed out in one step. */
const LAST_STEP = 0.05;
/** A limit binds nothing once the pod has used less than this share of it, for longer than pods' parts take to come. */
const SLACK_SHARE = 0.7;
const SLACK_MS = 5000;

const LIMIT_NAMES: Record<LimitedResource, string> = { cpu: "CPU limit", disk: "disk limit" };

/** One alarm's limit on one pod. A pod that has none is unlimited. */
interface PodLimit {
  limit: number;
  /** What the pod used before the first cut. */
  before: number;
  /** How much of the limited resource makes one of the signal's unit. */
  rate: number;
  cause: Cause;
  /** Since when the pod has left a good part of this limit unused. */
  slack?: { sinceMs: number; limit: number };
}

/** One alarm's limits. The agent saves `owner`, `lever` and `holds` under those names. */
export interface Throttle {
  /** Its watermark's identity. */
  owner: string;
  lever: LimitedResource;
  /** By uid, in the order of the pods' latest cuts. */
  holds: ReadonlyMap<string, PodLimit>;
  cutAtMs: number;
  /** Absent until the first raise after a cut. */
  raisedAtMs?: number;
}

/** By the alarm's key. */
export type Throttles = ReadonlyMap<string, Throttle>;

/** A limit that is in force, as the report has it. */
export type Limit = GuardReport["throttled"][number] & { lever: LimitedResource };

/** Restores for the alarms that are calm, drops the limits that have lost their reason, and cuts for those that fire. */
export function throttle(
  before: { throttles: Throttles; trials: Trials },
  alarms: readonly Alarm[],
  round: Round,
): { throttles: Throttles; trials: Trials; actions: Action[] } {
  const { trials, undone } = judgeTrials(before.trials, before.throttles, alarms, round.nowMs);
  const after = { throttles: new Map<string, Throttle>(), trials };
  const restores = restoreAll(before.throttles, after.throttles, undone, alarms, round);
  const cuts = cutAll(after, alarms, round);
  return { ...after, actions: [...restores, ...cuts] };
}

/** By uid. Of several limits on one pod, the lowest is in force. */
export function limitsInForce(throttles: Iterable<Throttle>, resource: LimitedResource): Map<string, Limit> {
  const limits = new Map<string, Limit>();
  for (const { lever, holds } of throttles) {
    if (lever !== resource) continue;
    for (const [podUid, { limit, cause }] of holds) {
      const other = limits.get(podUid);
      if (!other || limit < other.limit) limits.set(podUid, { podUid, lever, limit, cause });
    }
  }
  return limits;
}

function floorOf(round: Round, resource: LimitedResource, uid: string): number {
  const { floor } = round.settings;
  return resource === "cpu" ? Math.max(toMilli(floor.cpu), round.probeFloorOf(uid)) : toUnits(floor.disk);
}

function isMeasurable({ watermark, level }: Alarm): boolean {
  return watermark.signal.throttle?.measurable === true && level?.reading.parts !== undefined;
}

/**
 * Tells what a pod uses of a resource, or undefined when nobody's use is known. A disk limit is for each disk, so the
 * busiest counts.
 */
function usageMeter(
  round: Round,
  resource: LimitedResource,
  signal: Signal,
  reading: Reading | undefined,
): (uid: string) => number | undefined {
  const usage = round.observations.get(USAGE_SIGNALS[resource].signal);
  const showsUsage =
    signal.throttle?.measurable && signal.unit === USAGE_SIGNALS[resource].unit && reading?.parts;
  const readings = showsUsage ? [reading] : usage?.is === "read" ? usage.readings : [];
  const parts = readings.flatMap((each) => each.parts ?? []);
  return (uid) => (parts.length > 0 ? Math.max(...parts.map((each) => each.get(uid) ?? 0)) : undefined);
}

// Cutting

interface Cut extends PodLimit {
  uid: string;
  freed: number | undefined;
}

interface CutContext {
  round: Round;
  alarm: Alarm;
  resource: LimitedResource;
  inForce: ReadonlyMap<string, Limit>;
}

/** Adds the cuts of the alarms that fire to `throttles`. Returns an action for each pod that an alarm newly limits. */
function cutAll(
  state: { throttles: Map<string, Throttle>; trials: Trials },
  alarms: readonly Alarm[],
  round: Round,
): Action[] {
  const { throttles } = state;
  const actions: Action[] = [];
  // Of the alarms whose relief is not measurable, only the first that has something left to cut acts.
  let isOneStepping = false;
  for (const alarm of alarms) {
    const { key, watermark, level } = alarm;
    const resource = limitedResourceOf(watermark);
    if (!resource || !(isFiring(alarm) || isUnreadable(alarm, round.nowMs))) continue;
    const context = { round, alarm, resource, inForce: limitsInForce(throttles.values(), resource) };
    const last = throttles.get(key);
    const sinceCutMs = last ? (level?.atMs ?? round.nowMs) - last.cutAtMs : Infinity;
    const isAfterCut = !level || (level.isNew && sinceCutMs > 0);
    let cuts: Cut[] = [];
    if (watermark.onlyIfBatchAtFault) {
      if (isAfterCut && mayTry(state.trials, alarm, round.nowMs)) cuts = cutToFloor(context);
    } else if (level && isMeasurable(alarm)) {
      if (isAfterCut) cuts = cutToCloseGap(context, level, throttles.values());
    } else if ((watermark.dryRun || !isOneStepping) && cuttablePods(context).length > 0) {
      isOneStepping ||= !watermark.dryRun;
      if (isAfterCut && sinceCutMs >= STEP_INTERVAL_MS) cuts = cutOneStep(context);
    }

    for (const { uid: podUid, limit, cause, freed } of cuts) {
      if (last?.holds.has(podUid)) continue;
      const detail = `${LIMIT_NAMES[resource]} ${describeAmount(limit, USAGE_SIGNALS[resource].unit)}`;
      actions.push({ kind: "throttle", podUid, dryRun: watermark.dryRun, cause, freed, detail });
    }
    if (cuts.length === 0 || watermark.dryRun) continue;
    // A pod that is cut later joins the trial that is under way.
    if (watermark.onlyIfBatchAtFault && level && (!last || last.raisedAtMs !== undefined))
      state.trials = withTrial(state.trials, key, level, round.nowMs);
    const holds = withCuts(last?.holds, cuts);
    throttles.set(key, { owner: identityOf(watermark), lever: resource, holds, cutAtMs: round.nowMs });
  }
  return actions;
}

/** The selected pods that are not at the floor yet. */
export function cuttablePods({ round, alarm, resource, inForce }: CutContext): GuardPod[] {
  return [...round.pods.values()].filter(
    (pod) =>
      selects(alarm.watermark.pods, pod) &&
      round.canLimit(pod.uid, resource) &&
      (inForce.get(pod.uid)?.limit ?? Infinity) > floorOf(round, resource, pod.uid),
  );
}

/** Cuts one pod after the other, each as far as need be, until the gap is closed. */
function cutToCloseGap(
  context: CutContext,
  { reading, gap, excess }: AlarmLevel,
  throttles: Iterable<Throttle>,
): Cut[] {
  const { round, alarm, resource, inForce } = context;
  const { signal } = alarm.watermark;
  const usageOf = usageMeter(round, resource, signal, reading);

  // What a pod used above a recent limit is about to stop. Above an old one, it is beyond the limit's reach.
  const recent = [...throttles].filter(({ cutAtMs }) => round.nowMs - cutAtMs < TAKES_EFFECT_MS);
  let coming = 0;
  for (const { podUid, limit } of limitsInForce(recent, resource).values()) {
    const use = usageOf(podUid) ?? 0;
    if (use > limit) coming += (reading.parts?.get(podUid) ?? 0) * (1 - limit / use);
  }
  if (excess <= coming) return [];

  const involved = cuttablePods(context).filter((pod) => hasPart(pod, reading));
  const order = inVictimOrder(involved, signal, reading);
  const cuts: Cut[] = [];
  let wanted = gap - coming;
  for (const pod of order) {
    if (wanted <= 0) break;
    const measured = usageOf(pod.uid) ?? 0;
    const floor = floorOf(round, resource, pod.uid);
    if (measured <= floor) continue;
    const held = inForce.get(pod.uid)?.limit;
    const use = Math.min(measured, held ?? measured);
    const rate = measured / partOf(pod, reading);
    const custom = signal.throttle?.cut?.({ pod, reading, wanted, use, limit: held ?? "unlimited", floor });
    const limit = Math.max(floor, Math.floor(custom?.limit ?? use - wanted * rate));
    if (!Number.isFinite(limit) || (held !== undefined && limit >= held)) continue;
    const freed = custom?.released ?? Math.max(0, use - limit) / rate;
    const cause = causeOf(alarm, describeChoice(pod, order, signal, reading));
    cuts.push({ uid: pod.uid, limit, before: use, rate, freed, cause });
    wanted = !custom && limit > floor ? 0 : wanted - freed;
  }
  return cuts;
}

function cutOneStep(context: CutContext): Cut[] {
  const { level } = context.alarm;
  const reason = level ? "each pod's effect on the signal is not measurable" : "the reading is missing";
  return cutAllBusy(context, STEP_DOWN_SHARE, `${reason}, so all selected pods that are busy are throttled`);
}

/** The deepest cut shows soonest whether batch pods are at fault. It waits until their use has been read. */
function cutToFloor(context: CutContext): Cut[] {
  if (context.round.observations.get(USAGE_SIGNALS[context.resource].signal)?.is !== "read") return [];
  return cutAllBusy(context, 0, "all busy batch pods are throttled, to see whether that helps");
}

/** Leaves each selected pod a share of its use. One that is known to use no more than its floor has nothing to give. */
function cutAllBusy(context: CutContext, share: number, why: string): Cut[] {
  const { round, alarm, resource, inForce } = context;
  const usageOf = usageMeter(round, resource, alarm.watermark.signal, alarm.level?.reading);
  const cause = causeOf(alarm, why);
  return cuttablePods(context).flatMap(({ uid, oversold }) => {
    const floor = floorOf(round, resource, uid);
    if ((usageOf(uid) ?? Infinity) <= floor) return [];
    const held = inForce.get(uid)?.limit;
    const use = usageOf(uid) ?? held ?? (resource === "cpu" ? oversold.cpu : 0);
    const before = Math.min(use, held ?? use);
    const limit = Math.max(floor, Math.floor(before * share));
    return { uid, limit, before, rate: 1, freed: undefined, cause };
  });
}

function withCuts(before: Throttle["holds"] | undefined, cuts: readonly Cut[]): Map<string, PodLimit> {
  const limits = new Map(before);
  for (const { uid, limit, rate, cause, before: use } of cuts) {
    const had = Math.max(use, limits.get(uid)?.before ?? 0);
    limits.delete(uid);
    limits.set(uid, { limit, rate, cause, before: had });
  }
  return limits;
}

// Restoring

/** Puts what remains of the last round's throttles into `after`. Returns an action for each limit that is lifted. */
function restoreAll(
  before: Throttles,
  after: Map<string, Throttle>,
  undone: ReadonlyMap<string, string>,
  alarms: readonly Alarm[],
  round: Round,
): Action[] {
  const actions: Action[] = [];
  for (const [key, last] of before) {
    const watermark = round.watermarks.find((each) => identityOf(each) === last.owner);
    const alarm = alarms.find((each) => each.key === key);
    const allowed = { ...last, holds: stillAllowed(last, undone.has(key) ? undefined : watermark, round) };
    const next = watermark ? raiseIfCalm(allowed, watermark, alarm, round) : allowed;
    if (next.holds.size > 0) after.set(key, next);
    for (const [podUid, held] of last.holds) {
      if (next.holds.has(podUid) || !round.pods.has(podUid) || !round.canLimit(podUid, last.lever)) continue;
      const why = allowed.holds.has(podUid)
        ? "it no longer uses what the limit allows"
        : (undone.get(key) ?? "the policy no longer asks for the limit");
      const cause = alarm ? causeOf(alarm, why) : { ...held.cause, value: undefined, why };
      actions.push({
        kind: "restore",
        podUid,
        dryRun: false,
        cause,
        detail: `${LIMIT_NAMES[last.lever]} lifted`,
      });
    }
  }
  return actions;
}

/** The limits that the policy still asks for, none of them below its floor. */
function stillAllowed(held: Throttle, watermark: Watermark | undefined, round: Round): Map<string, PodLimit> {
  const allowed = new Map<string, PodLimit>();
  for (const [uid, podLimit] of held.holds) {
    const pod = round.pods.get(uid);
    if (!watermark || !pod || !selects(watermark.pods, pod) || !round.canLimit(uid, held.lever)) continue;
    const floor = floorOf(round, held.lever, uid);
    allowed.set(uid, podLimit.limit < floor ? { ...podLimit, limit: floor } : podLimit);
  }
  return allowed;
}

/** An alarm whose scope or signal has gone counts as calm. */
function raiseIfCalm(held: Throttle, watermark: Watermark, alarm: Alarm | undefined, round: Round): Throttle {
  const { signal, restoreCount, coolDownMs } = watermark;
  const { nowMs } = round;
  const { level, calm } = alarm ?? {};
  const isCalm = !alarm || (level?.isNew && calm?.count === restoreCount);
  if (!isCalm || nowMs - held.cutAtMs < coolDownMs) return held;

  const knowsHeadroom = alarm && level && calm && isMeasurable(alarm);
  const hasJustRaised = held.raisedAtMs !== undefined && nowMs - held.raisedAtMs < STEP_INTERVAL_MS;
  if (!knowsHeadroom && hasJustRaised) return held;
  const usageOf = usageMeter(round, held.lever, signal, level?.reading);
  const binding = { ...held, holds: withoutSlackLimits(held.holds, usageOf, nowMs) };
  const holds = knowsHeadroom
    ? raiseIntoHeadroom(round, binding, signal, level, calm.headroom)
    : raiseOneStep(round, binding);
  return { ...held, holds, raisedAtMs: nowMs };
}

/** Leaves out the limits that no longer hold anything back. */
function withoutSlackLimits(
  limits: Throttle["holds"],
  usageOf: (uid: string) => number | undefined,
  nowMs: number,
): Map<string, PodLimit> {
  const kept = new Map<string, PodLimit>();
  for (const [uid, held] of limits) {
    const use = usageOf(uid) ?? held.before;
    const slack = held.slack ?? { sinceMs: nowMs, limit: held.limit };
    if (use >= slack.limit * SLACK_SHARE) kept.set(uid, { ...held, slack: undefined });
    else if (nowMs - slack.sinceMs < SLACK_MS) kept.set(uid, { ...held, slack });
  }
  return kept;
}

/**
 * Hands out half of the headroom. First each pod gets back what it had, the last to be cut first; what is left is
 * shared evenly, so that a pod which would take anything keeps no other at the floor.
 */
function raiseIntoHeadroom(
  round: Round,
  { lever: resource, holds }: Throttle,
  signal: Signal,
  { reading, threshold }: AlarmLevel,
  headroom: number,
): Map<string, PodLimit> {
  const limits = new Map(holds);
  if (headroom < Math.abs(threshold) * LEAST_HEADROOM) return limits;
  const usageOf = usageMeter(round, resource, signal, reading);
  let budget = headroom > Math.abs(threshold) * LAST_STEP ? headroom / 2 : headroom;

  function raise(uid: string, held: PodLimit, wanted: number): void {
    const pod = round.pods.get(uid);
    if (!pod || wanted <= 0) return;
    const floor = floorOf(round, resource, uid);
    const change = { pod, reading, wanted, use: usageOf(uid) ?? 0, limit: held.limit, floor };
    const { limit, released } = signal.throttle?.restore?.(change) ?? {
      limit: held.limit + wanted * held.rate,
      released: wanted,
    };
    if (!Number.isFinite(limit) || limit < held.limit) return;
    limits.set(uid, { ...held, limit: Math.floor(limit) });
    budget -= released;
  }

  for (const [uid, held] of [...limits].reverse()) {
    raise(uid, held, Math.min(budget, (held.before - held.limit) / held.rate));
  }
  const share = budget / limits.size;
  for (const [uid, held] of limits) raise(uid, held, share);
  return limits;
}

function raiseOneStep(round: Round, { lever: resource, holds }: Throttle): Map<string, PodLimit> {
  const raised = (uid: string, { limit, before }: PodLimit): number =>
    limit + Math.ceil(Math.max(floorOf(round, resource, uid) / 2, Math.max(limit, before) * STEP_UP_SHARE));
  return new Map(Array.from(holds, ([uid, held]) => [uid, { ...held, limit: raised(uid, held) }]));
}
