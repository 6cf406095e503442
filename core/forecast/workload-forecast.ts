// Foresees a workload's total CPU from the same time on earlier days. The leader judges whether the days have a
// pattern, and stores them in the WorkloadProfile. Any replica or command then works out the forecast from that alone.

import { sum } from "../base/sum.ts";
import { DAY_SECONDS } from "../base/timestamp.ts";
import { counted, describeDuration } from "../base/wording.ts";
import type { ForecastStatus, WorkloadSpec } from "../crd/workload-profile.ts";
import { workloadKey } from "../pod/workload.ts";
import { DAY_STEPS, HOUR_STEPS, STEP_SECONDS } from "./step.ts";
import { firstSlotOf, type TotalHistory } from "./workload-totals.ts";

const FEWEST_DAYS = 2;
/** A day follows the pattern if that explains this share of its variation. */
const EXPLAINED_SHARE = 0.5;
const REWRITE_SECONDS = 3600;
/** A history that has grown by more than this share has gained a node's past, and not only the last steps. */
const REAL_GROWTH = 0.05;

/** Of an even number it is the lower one, so that what happened on only one of two days asks for nothing. */
const middleOf = (count: number): number => (count - 1) >> 1;

/** For each whole day, what the other days had at each time: their median. Both lists end with the last step. */
function patternOfOtherDays(totals: readonly number[], days: number): Float64Array {
  const pattern = new Float64Array(totals.length);
  const sorted = new Float64Array(days);
  const middle = middleOf(days - 1);
  for (let step = 0; step < DAY_STEPS; step++) {
    for (let day = 0; day < days; day++) sorted[day] = totals[day * DAY_STEPS + step] ?? 0;
    sorted.sort();
    const low = sorted[middle] ?? 0;
    const high = sorted[middle + 1] ?? 0;
    for (let at = step; at < totals.length; at += DAY_STEPS)
      pattern[at] = (totals[at] ?? 0) <= low ? high : low;
  }
  return pattern;
}

/** How many days the other days foretell much better than a flat line does. One odd day spoils only itself. */
function daysThatFollow(millicores: readonly number[], days: number): number {
  const totals = millicores.slice(-days * DAY_STEPS);
  const pattern = patternOfOtherDays(totals, days);
  let following = 0;
  for (let start = 0; start < totals.length; start += DAY_STEPS) {
    let level = 0;
    for (let at = start; at < start + DAY_STEPS; at++) level += pattern[at] ?? 0;
    level /= DAY_STEPS;
    const error = { pattern: 0, flat: 0 };
    for (let at = start; at < start + DAY_STEPS; at++) {
      error.pattern += ((totals[at] ?? 0) - (pattern[at] ?? 0)) ** 2;
      error.flat += ((totals[at] ?? 0) - level) ** 2;
    }
    if (error.pattern < (1 - EXPLAINED_SHARE) * error.flat) following++;
  }
  return following;
}

/** Whether there is anything to forecast from, and why. */
export function judgeHistory(history: TotalHistory): ForecastStatus {
  const steps = history.millicores.length;
  const days = Math.floor(steps / DAY_STEPS);
  if (days < FEWEST_DAYS) {
    const known =
      steps > 0
        ? `there are ${describeDuration(steps * STEP_SECONDS)}`
        : "no pod has been measured, which takes one that is not oversold on a node with the label gleaner.dev/mode";
    return {
      ...history,
      ready: false,
      reason: `too little history: ${FEWEST_DAYS} days are needed, and ${known}`,
    };
  }
  const following = daysThatFollow(history.millicores, days);
  const ready = following > days / 2;
  const finding = `${following} of the last ${counted(days, "day")} rose and fell like the others`;
  return { ...history, ready, reason: `${ready ? "a" : "no"} daily pattern: ${finding}` };
}

export function isForecastWorthWriting(
  before: ForecastStatus | undefined,
  after: ForecastStatus | undefined,
): boolean {
  if (!before || !after) return before !== after;
  // What follows the colon holds counts, which can wait.
  const [was, is] = [before, after].map(({ reason }) => reason.split(":")[0]);
  return (
    was !== is ||
    before.request !== after.request ||
    Math.abs(after.until - before.until) >= REWRITE_SECONDS ||
    sum(after.millicores, Number) > (1 + REAL_GROWTH) * sum(before.millicores, Number)
  );
}

/** The median, over the earlier days, of what `measure` makes of the steps at these times of day. */
function usualOf(
  millicores: readonly number[],
  { from, to }: { from: number; to: number },
  measure: (steps: number[]) => number,
): number {
  const found: number[] = [];
  for (let back = DAY_STEPS; back <= from; back += DAY_STEPS) {
    if (to - back < millicores.length) found.push(measure(millicores.slice(from - back, to - back + 1)));
  }
  return found.sort((a, b) => a - b)[middleOf(found.length)] ?? 0;
}

/** The highest total from this time of day until the lead time later, on a usual day. */
export function usualPeak(history: TotalHistory, time: number, leadSeconds: number): number {
  // A step is named for its end.
  const indexAt = (second: number): number => Math.floor(second / STEP_SECONDS) + 1 - firstSlotOf(history);
  const steps = { from: indexAt(time), to: indexAt(time + leadSeconds) };
  return usualOf(history.millicores, steps, (totals) => Math.max(...totals));
}

/** How far the history's last hour stayed below the usual, as on a holiday. An autoscaler sees an excess by itself. */
function shortfallOf({ millicores }: TotalHistory): number {
  const latest = millicores.slice(-HOUR_STEPS);
  // A step in which no pod was measured says nothing of the load.
  const measured = latest.flatMap((total, step) => (total > 0 ? step : []));
  if (measured.length === 0) return 0;
  const meanOf = (totals: number[]): number => sum(measured, (step) => totals[step] ?? 0) / measured.length;
  const lastHour = { from: millicores.length - HOUR_STEPS, to: millicores.length - 1 };
  return Math.max(0, Math.round(usualOf(millicores, lastHour, meanOf) - meanOf(latest)));
}

export interface ForecastProfile {
  namespace: string;
  name: string;
  /** Absent if it is faulty. */
  spec?: Pick<WorkloadSpec, "targetRef" | "forecast">;
  status?: { forecast?: ForecastStatus };
}

export interface WorkloadForecast {
  ready: boolean;
  reason: string;
  /** 0 unless it is ready. */
  millicores: number;
  /** What that is the difference of. */
  terms?: { usual: number; shortfall: number };
  /** The forecast as a multiple of one pod's CPU request. 0 if a pod requests none. */
  requests: number;
  /** Absent while the master has stored none for this workload. */
  history?: TotalHistory;
}

/** What an autoscaler is told. It is 0 and never missing, since with a missing metric an autoscaler does not scale down. */
export function forecastOfProfile(
  { namespace, spec, status }: ForecastProfile,
  now: number,
): WorkloadForecast {
  const nothing = { ready: false, millicores: 0, requests: 0 };
  if (!spec) return { ...nothing, reason: "the spec is faulty" };
  if (!spec.forecast) return { ...nothing, reason: "it is off: set spec.forecast.leadSeconds" };
  const history = status?.forecast;
  if (history?.workload !== workloadKey(namespace, spec.targetRef.kind, spec.targetRef.name))
    return { ...nothing, reason: "the master has not looked at this workload yet" };
  if (now - history.until > DAY_SECONDS)
    return { ...nothing, history, reason: "the history is over a day old: see whether a master leads" };
  const { ready, reason, request } = history;
  if (!ready) return { ...nothing, history, reason };
  const terms = {
    usual: usualPeak(history, now, spec.forecast.leadSeconds),
    shortfall: shortfallOf(history),
  };
  const millicores = Math.max(0, terms.usual - terms.shortfall);
  return { ready, reason, history, terms, millicores, requests: request ? millicores / request : 0 };
}
