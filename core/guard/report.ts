// What the guard tells the master, and hears back. The meaning of each field is in proto/guard.proto.

import { z } from "zod";
import { describeBytes } from "../base/quantity.ts";
import { listOf, name, text } from "../base/report-fields.ts";
import { orAbsent } from "../pod/pod.ts";

/** The most of each that a report may carry. */
export const MAX_EVICTIONS = 256;
export const MAX_PRESSURES = 32;
export const MAX_UNAVAILABLE = 128;
export const MAX_HARMS = 32;
const MAX_ACTIONS = 256;

/** The weakest comes first. */
export const TAINT_EFFECTS = ["", "PreferNoSchedule", "NoSchedule"] as const;

export const causeSchema = z.object({
  watermark: name,
  signal: name,
  scope: name,
  unit: name,
  value: orAbsent(z.number()),
  limit: z.number(),
  why: text,
});
export type Cause = z.infer<typeof causeSchema>;

const evictionSchema = z.object({
  podUid: name,
  cause: causeSchema,
  frees: orAbsent(z.number()),
  gracePeriodSeconds: orAbsent(z.int().min(0)),
});
export type EvictionRequest = z.infer<typeof evictionSchema>;

const unixMs = z.number().min(0).max(8e15);

const killSchema = z.object({
  podUid: name,
  namespace: name,
  name,
  cause: causeSchema,
  frees: orAbsent(z.number()),
  atMs: unixMs,
});
export type Kill = z.infer<typeof killSchema>;

const harmSchema = z.object({ podUid: name, cause: causeSchema, atMs: unixMs });
export type Harm = z.infer<typeof harmSchema>;

const actionSchema = z.object({
  id: name,
  atMs: unixMs,
  kind: z.enum(["throttle", "restore", "reclaim", "evict", "stopScheduling"]),
  podUid: name,
  dryRun: z.boolean(),
  cause: causeSchema,
  freed: orAbsent(z.number()),
  detail: text,
});
export type GuardAction = z.infer<typeof actionSchema>;
/** An action before it has an id and a time of day. */
export type Action = Omit<GuardAction, "id" | "atMs">;

const pressureSchema = z.object({
  condition: z.string().regex(/^[A-Za-z0-9]([-\w.]{0,48}[A-Za-z0-9])?$/),
  taintEffect: z.enum(TAINT_EFFECTS),
  cause: causeSchema,
});
export type Pressure = z.infer<typeof pressureSchema>;

export function taintStrength({ taintEffect }: Pressure): number {
  return TAINT_EFFECTS.indexOf(taintEffect);
}

export const guardReportSchema = z.object({
  evictions: listOf(evictionSchema).max(MAX_EVICTIONS),
  actions: listOf(actionSchema).max(MAX_ACTIONS),
  pressures: listOf(pressureSchema).max(MAX_PRESSURES),
  throttled: listOf(z.object({ podUid: name, lever: name, limit: z.number(), cause: causeSchema })),
  unavailable: listOf(z.object({ name, reason: text })).max(MAX_UNAVAILABLE),
  plugins: listOf(z.object({ name, type: name, problem: text })).max(64),
  pluginReports: z.string().max(2 ** 18),
  kills: listOf(killSchema).max(256).default([]),
  harms: listOf(harmSchema).max(MAX_HARMS).optional(),
});
export type GuardReport = z.infer<typeof guardReportSchema>;

export const evictionOutcomeSchema = z.object({
  podUid: name,
  result: z.enum(["evicted", "blocked", "refused"]),
  reason: text,
});
export type EvictionOutcome = z.infer<typeof evictionOutcomeSchema>;

/** Rounded for a person to read. The unit may be any text, since extensions choose their own. */
export function describeAmount(amount: number, unit: string): string {
  if (amount < 0) return `-${describeAmount(-amount, unit)}`;
  const rounded = amount >= 1000 ? Math.round(amount) : Number(amount.toPrecision(3));
  if (unit === "millicores") return `${Math.round(amount)}m`;
  if (unit === "bytes") return describeBytes(amount);
  if (unit === "bytes/s") return `${describeBytes(amount)}/s`;
  if (unit === "percent") return `${rounded}%`;
  if (unit === "seconds") return `${rounded} s`;
  return unit === "number" || unit === "" ? String(rounded) : `${rounded} ${unit}`;
}

const KEEP_MS = 5 * 60_000;
const REPEAT_MS = 60_000;

/** The actions of the last few minutes. What keeps happening to one pod is recorded once a minute, or less. */
export class ActionLog {
  #actions: GuardAction[] = [];
  #count = 0;
  /** By what was done to whom. `isOpen`: a throttle whose end has not been recorded. */
  readonly #recorded = new Map<string, { atMs: number; isOpen: boolean }>();

  /** Throttles in force that began too soon after the last one to be recorded. */
  readonly #deferred = new Map<string, Action>();

  /** `runId` keeps the ids apart from those of earlier processes. */
  constructor(private readonly runId: string) {}

  /** False when it is a repeat. `atMs` is the time of day. */
  record(action: Action, atMs: number): boolean {
    const { kind, podUid, dryRun, cause } = action;
    const key = `${kind === "restore" ? "throttle" : kind} ${cause.watermark} ${podUid} ${String(dryRun)}`;
    const last = this.#recorded.get(key);
    this.#deferred.delete(key);
    if (kind === "restore") {
      if (last?.isOpen === false) return false;
      this.#recorded.set(key, { atMs: last?.atMs ?? atMs, isOpen: false });
    } else {
      if (last && Math.abs(atMs - last.atMs) < (dryRun ? KEEP_MS : REPEAT_MS)) {
        if (kind === "throttle" && !last.isOpen) this.#deferred.set(key, action);
        return false;
      }
      this.#recorded.set(key, { atMs, isOpen: true });
    }
    this.#actions = [
      ...this.#actions.slice(1 - MAX_ACTIONS),
      { ...action, id: `${this.runId}-${++this.#count}`, atMs },
    ];
    return true;
  }

  /** Forgets the actions that are too old, and returns the rest, oldest first. */
  recent(nowMs: number, isThrottled: (podUid: string) => boolean): GuardAction[] {
    // Otherwise the last record of a pod that is throttled for hours would say that its limit was lifted.
    for (const [key, action] of [...this.#deferred]) {
      if (isThrottled(action.podUid)) this.record(action, nowMs);
      else this.#deferred.delete(key);
    }
    for (const [key, { atMs }] of this.#recorded) if (nowMs - atMs >= KEEP_MS) this.#recorded.delete(key);
    this.#actions = this.#actions.filter(({ atMs }) => nowMs - atMs < KEEP_MS);
    return this.#actions;
  }
}
