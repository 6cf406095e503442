// Services also wait for each other, and for work outside pods, which no throttle helps. So where a watermark acts only
// if batch pods are at fault, each cut is a trial: it is undone unless the signal gets better, and then not tried again
// for a while.

import { type Alarm, type AlarmLevel, isUnreadable } from "./alarm.ts";
import type { LimitedResource } from "./round.ts";

/** Earlier readings still show the time before the cut. A disk first has to work off what is queued. */
const SETTLE_MS: Record<LimitedResource, number> = { cpu: 1500, disk: 5000 };
/** A cut helps if it closes this share of the gap. A gain below this share of the threshold is taken for noise. */
const LEAST_GAIN = 0.25;
/** A cut is undone after this many readings in a row in which it does not help. */
const MOST_MISSES = 2;
/** The signal may have got better by chance, so limits that stand still for this long have to prove themselves anew. */
const PROOF_LASTS_MS = 60_000;
const FIRST_PAUSE_MS = 60_000;
const LONGEST_PAUSE_MS = 15 * 60_000;

interface Trial {
  cutAtMs: number;
  /** The alarm's gap before the cut. */
  gap: number;
  misses: number;
  /** The cuts in a row that were undone because they did not help. */
  failures: number;
  /** Present once this cut has failed. */
  retryAtMs?: number;
}

/** Each alarm's last trial, by its key. */
export type Trials = ReadonlyMap<string, Trial>;

/** What a trial needs to know of an alarm's limits. */
interface Limits {
  lever: LimitedResource;
  cutAtMs: number;
  raisedAtMs?: number;
}

/** Trouble that has grown by as much as the threshold may have a new cause, and does not wait for the pause to end. */
export function mayTry(trials: Trials, { key, level }: Alarm, nowMs: number): boolean {
  if (!level) return false;
  const last = trials.get(key);
  if (last?.retryAtMs === undefined || nowMs >= last.retryAtMs) return true;
  return level.gap - last.gap > Math.abs(level.threshold);
}

export function withTrial(trials: Trials, key: string, { gap }: AlarmLevel, nowMs: number): Trials {
  const failures = trials.get(key)?.failures ?? 0;
  return new Map(trials).set(key, { cutAtMs: nowMs, gap, misses: 0, failures });
}

/** `undone` says why each alarm, by its key, has to lift its limits. */
export function judgeTrials(
  before: Trials,
  throttles: ReadonlyMap<string, Limits>,
  alarms: readonly Alarm[],
  nowMs: number,
): { trials: Trials; undone: Map<string, string> } {
  const trials = new Map<string, Trial>();
  const undone = new Map<string, string>();
  for (const alarm of alarms) {
    if (!alarm.watermark.onlyIfBatchAtFault) continue;
    const limits = throttles.get(alarm.key);
    const last = before.get(alarm.key);
    const trial = last && limits ? afterReading(last, limits, alarm.level, nowMs) : last;
    if (trial && nowMs - trial.cutAtMs < 2 * LONGEST_PAUSE_MS) trials.set(alarm.key, trial);
    const why = limits && whyUndone(trial, limits, alarm, nowMs);
    if (why !== undefined) undone.set(alarm.key, why);
  }
  return { trials, undone };
}

function afterReading(trial: Trial, limits: Limits, level: AlarmLevel | undefined, nowMs: number): Trial {
  // Limits are raised only once the signal is calm.
  if (limits.raisedAtMs !== undefined) return { ...trial, failures: 0 };
  if (!level?.isNew || level.atMs - trial.cutAtMs < SETTLE_MS[limits.lever]) return trial;
  const leastGain = LEAST_GAIN * Math.max(trial.gap, Math.abs(level.threshold));
  if (level.gap <= 0 || trial.gap - level.gap >= leastGain) return { ...trial, misses: 0 };
  const misses = trial.misses + 1;
  // Where readings are rare, the limits would otherwise run out unjudged, and be tried again at once.
  const isLate = nowMs - trial.cutAtMs >= PROOF_LASTS_MS / 4;
  if (misses < MOST_MISSES && !isLate) return { ...trial, misses };
  const pauseMs = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** trial.failures);
  const gap = Math.max(trial.gap, level.gap);
  return { ...trial, gap, misses, failures: trial.failures + 1, retryAtMs: nowMs + pauseMs };
}

function whyUndone(
  trial: Trial | undefined,
  limits: Limits,
  alarm: Alarm,
  nowMs: number,
): string | undefined {
  if (trial?.retryAtMs !== undefined) return "the limit did not help";
  if (isUnreadable(alarm, nowMs)) return "the reading is missing, so nothing shows that the limit helps";
  // A pod that joins a trial does not prolong it.
  const stillMs = nowMs - (limits.raisedAtMs ?? trial?.cutAtMs ?? limits.cutAtMs);
  const lastsMs = Math.max(PROOF_LASTS_MS, 2 * alarm.watermark.coolDownMs);
  return stillMs >= lastsMs ? "it is time to see whether the limit is still needed" : undefined;
}
