// Sums up an observed node's offers and its guard's dry runs, in constant space.

import type { Amounts, Resource } from "../base/amounts.ts";
import { timestampOf } from "../base/timestamp.ts";
import type { Observed } from "../crd/observation.ts";
import type { GuardAction } from "../guard/report.ts";

/** An agent repeats a dry run's action this often while its cause lasts. */
const PERIOD_MS = 5 * 60_000;
const MOST_ACTIONS = 32;
/** A node is looked at more often than this. A longer gap is time about which nothing is known. */
const LONGEST_STEP_SECONDS = 30;

export function startObservation(nowSeconds: number): Observed {
  const none = { mean: 0, least: 0, most: 0 };
  return { since: timestampOf(nowSeconds), seconds: 0, cpu: none, memory: none, guard: [] };
}

/** The result has fractions, until it is `rounded`. */
export function withOffer(before: Observed, offer: Amounts, seconds: number): Observed {
  if (seconds <= 0 || seconds > LONGEST_STEP_SECONDS) return before;
  const total = before.seconds + seconds;
  const rangeOf = (resource: Resource): Observed["cpu"] => {
    const { mean, least, most } = before[resource];
    const amount = offer[resource];
    return {
      mean: mean + ((amount - mean) * seconds) / total,
      least: before.seconds === 0 ? amount : Math.min(least, amount),
      most: Math.max(most, amount),
    };
  };
  return { ...before, seconds: total, cpu: rangeOf("cpu"), memory: rangeOf("memory") };
}

/** An action that is told again, as to a new leader, counts once. */
export function withActions(before: Observed, actions: readonly GuardAction[], nowMs: number): Observed {
  let { guard } = before;
  const periodOf = (ms: number): number => Math.floor(ms / PERIOD_MS);
  for (const { kind: action, dryRun, cause, atMs } of actions) {
    const { watermark } = cause;
    const known = guard.find((each) => each.action === action && each.watermark === watermark);
    const isNew = known ? periodOf(atMs) > periodOf(Date.parse(known.last)) : guard.length < MOST_ACTIONS;
    // A time in the future would hide all that came before it.
    if (!dryRun || !isNew || atMs > nowMs + PERIOD_MS) continue;
    const entry = { action, watermark, periods: (known?.periods ?? 0) + 1, last: timestampOf(atMs / 1000) };
    guard = known ? guard.map((each) => (each === known ? entry : each)) : [...guard, entry];
  }
  return guard === before.guard ? before : { ...before, guard };
}

export function rounded({ seconds, cpu, memory, ...rest }: Observed): Observed {
  const whole = (range: Observed["cpu"]): Observed["cpu"] => ({ ...range, mean: Math.round(range.mean) });
  return { ...rest, seconds: Math.round(seconds), cpu: whole(cpu), memory: whole(memory) };
}
