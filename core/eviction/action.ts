// The record of an action, as an Event's annotation holds it, and its words for an operator.

import { z } from "zod";
import { MEMORY_DEFENCE } from "../guard/memory-defence.ts";
import { type Cause, describeAmount } from "../guard/report.ts";
import { POD_CLASSES } from "../pod/intent.ts";

/** What an Event's annotation holds. Users' scripts read it: add optional fields only. */
export const actionRecordSchema = z.object({
  kind: z.enum([
    "throttle",
    "restore",
    "reclaim",
    "evict",
    "evictionBlocked",
    "evictionRefused",
    "stopScheduling",
    "resumeScheduling",
    "backstopClose",
    "backstopHoldBack",
    "backstopEvict",
    "backstopLift",
  ]),
  dryRun: z.boolean(),
  atMs: z.number().min(0).max(8e15),
  node: z.string(),
  /** The pod's, kept here because the Event outlives an evicted pod. */
  class: z.enum(POD_CLASSES).optional(),
  cause: z
    .object({
      watermark: z.string(),
      signal: z.string(),
      scope: z.string(),
      unit: z.string(),
      value: z.number().optional(),
      limit: z.number(),
      why: z.string(),
    })
    .optional(),
  /** In the cause's unit. */
  freed: z.number().optional(),
  detail: z.string(),
});
export type ActionRecord = z.infer<typeof actionRecordSchema>;
export type ActionKind = ActionRecord["kind"];

const WORDS: Record<ActionKind, { reason: string; done: string; would?: string }> = {
  throttle: { reason: "Throttled", done: "Throttled", would: "throttle" },
  restore: { reason: "Restored", done: "Restored", would: "restore" },
  reclaim: { reason: "Reclaimed", done: "Reclaimed", would: "reclaim" },
  evict: { reason: "Evicted", done: "Evicted", would: "evict" },
  evictionBlocked: { reason: "EvictionBlocked", done: "Could not evict for now" },
  evictionRefused: { reason: "EvictionRefused", done: "Refused to evict" },
  stopScheduling: { reason: "SchedulingStopped", done: "Stopped scheduling", would: "stop scheduling" },
  resumeScheduling: { reason: "SchedulingResumed", done: "Resumed scheduling" },
  backstopClose: { reason: "BackstopClosed", done: "Closed to batch pods", would: "close to batch pods" },
  backstopHoldBack: {
    reason: "BackstopHoldingBack",
    done: "Holding back evictions",
    would: "hold back evictions",
  },
  backstopEvict: { reason: "BackstopEvicting", done: "Evicting oversold pods", would: "evict oversold pods" },
  backstopLift: { reason: "BackstopLifted", done: "Lifted the backstop", would: "lift the backstop" },
};
const GOOD_NEWS: readonly ActionKind[] = ["restore", "resumeScheduling", "backstopLift"];

/** How the signals that are about the whole node are put in words. The others go by their names. */
const PHRASES = new Map<string, (amount: string) => string>([
  ["cpu.usage", (amount) => `the node uses ${amount}`],
  ["cpu.utilization", (amount) => `the node uses ${amount} of its CPU`],
  ["cpu.online-wait", (amount) => `an online pod waits for a CPU ${amount} of the time`],
  ["disk.online-wait", (amount) => `an online pod waits for a disk ${amount} of the time`],
  ["cpu.batch-starved", (amount) => `a batch pod has been starved of CPU for ${amount}`],
  ["memory.working-set", (amount) => `the node uses ${amount} of memory`],
  ["memory.available", (amount) => `the node has ${amount} of memory available`],
  ["memory.pods-available", (amount) => `the pods have ${amount} of memory available`],
  ["agent.unavailable", (amount) => `the node has been unguarded for ${amount}`],
]);

function describeThreshold(value: number, { limit, unit }: Cause): string {
  const side = value > limit ? "over" : value < limit ? "under" : "at";
  return `${side} the threshold of ${describeAmount(limit, unit)}`;
}

/** The reading against its threshold, by the signal's name. */
export function describeReading(cause: Cause): string {
  const { watermark, signal, scope, unit, value, limit } = cause;
  const where = scope && ` (${scope})`;
  // An extension need not give any figure.
  if (value === undefined)
    return unit === "" ? `a ${signal} asked for it${where}` : `${signal}${where} has no reading`;
  const reading = `${signal}${where} ${unit === "" ? "reports" : "is"} ${describeAmount(value, unit)}`;
  // The memory defence acts ahead of a shortage, so its headroom is no threshold that was passed.
  if (watermark === MEMORY_DEFENCE)
    return `${reading}, of which ${describeAmount(limit, unit)} must stay free`;
  return `${reading}, ${describeThreshold(value, cause)}`;
}

/** Why something was done, and which watermark did it. */
export function describeCause(cause: Cause): string {
  const { watermark, signal, scope, unit, value, why } = cause;
  if (watermark === MEMORY_DEFENCE) return `${why} (${watermark}: ${describeReading(cause)})`;
  const phrase = scope === "" ? PHRASES.get(signal) : undefined;
  if (!phrase || value === undefined) return `${describeReading(cause)} (watermark ${watermark})`;
  const reading = `${phrase(describeAmount(value, unit))}, ${describeThreshold(value, cause)}`;
  return `${reading} (watermark ${watermark} on ${signal})`;
}

/** What was done, without the cause. */
export function headlineOf({ kind, dryRun, detail }: ActionRecord): string {
  const { done, would = done } = WORDS[kind];
  const verb = dryRun ? `Dry run: would ${would}` : done;
  if (detail === "") return kind === "reclaim" ? `${verb} memory` : verb;
  // A throttle's detail reads "CPU limit 50m", and the unit alone tells which limit it is.
  if (kind === "throttle") return `${verb} to ${detail.replace(/^\w+ limit /, "")}`;
  return kind === "reclaim" ? `${verb} ${detail}` : `${verb} (${detail})`;
}

interface EventText {
  type: "Normal" | "Warning";
  reason: string;
  message: string;
}

/** An agent or an extension wrote parts of a message, and kubectl prints it. */
const printable = (message: string): string => message.replace(/\p{Cc}/gu, " ");

/** For the pod whose own reading has tripped a watermark. */
export function harmTextOf(cause: Cause): EventText {
  const message = `This pod tripped the watermark ${cause.watermark}: ${describeReading(cause)}`;
  return { type: "Warning", reason: "WatermarkTripped", message: printable(message) };
}

export function eventTextOf(action: ActionRecord): EventText {
  const { kind, dryRun, cause, freed } = action;
  const sentences = [headlineOf(action) + (cause ? `: ${describeCause(cause)}` : "")];
  if (cause?.why && cause.watermark !== MEMORY_DEFENCE) {
    sentences.push(`${action.class ? "Why this pod" : "Why"}: ${cause.why}`);
  }
  if (cause && freed !== undefined) {
    sentences.push(`${kind === "restore" ? "Gives back" : "Frees"} ${describeAmount(freed, cause.unit)}`);
  }
  return {
    type: dryRun || GOOD_NEWS.includes(kind) ? "Normal" : "Warning",
    reason: (dryRun ? "DryRun" : "") + WORDS[kind].reason,
    message: printable(sentences.join(". ")),
  };
}
