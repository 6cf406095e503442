// A watermark ties a signal to an action at a threshold. This file has its schema, the notation of thresholds, the
// checks that turn settings into a watermark, and the defaults.

import { z } from "zod";
import { dnsLabel } from "../base/names.ts";
import { isQuantity, type Quantity, toMilli, toUnits } from "../base/quantity.ts";
import { isBatch, type PodSelection, podSelectionSchema } from "./pod-selection.ts";
import type { Signal } from "./signals.ts";

const writtenThreshold = z.union([z.string(), z.number()], {
  error: "expected a quantity, a number or a percentage",
});
const readings = z.int().min(1).max(10_000);
const seconds = z.number().min(0).max(86_400);

/** No field has a default here, because one that is left out comes from the default watermark of the same name. */
export const watermarkSettingsSchema = z.strictObject({
  name: dnsLabel.describe(
    "Shown in Events and metrics. With the name of a default watermark, it changes that one.",
  ),
  enabled: z.boolean().optional().describe("False switches the watermark off. Unset: true."),
  signal: z
    .string()
    .max(253)
    .optional()
    .describe("What is watched, such as cpu.usage, or the name of a series. A new watermark needs it."),
  scope: z
    .string()
    .max(253)
    .optional()
    .describe(
      "The one NUMA node, pool or device that is watched, or numa:bound for the NUMA nodes that online pods " +
        "are bound to, if the machine has several. Unset: each by itself.",
    ),
  above: writtenThreshold
    .optional()
    .describe(
      "The threshold, where higher is worse, in the signal's unit. CPU, bytes and threads also take a percentage of " +
        "the capacity, or a sum such as 200Mi+3%. A new watermark needs above or below.",
    ),
  below: writtenThreshold
    .optional()
    .describe("The threshold, where lower is worse. It is written like above."),
  restoreAt: writtenThreshold
    .optional()
    .describe(
      "What the guard brings the value back to. Between it and the threshold nothing starts and nothing is given back. " +
        "Unset: 5% to the safe side of the threshold.",
    ),
  action: z
    .enum(["throttle", "evict", "stopScheduling"])
    .optional()
    .describe(
      "What is done past the threshold. To throttle for memory is to reclaim page cache. A new watermark needs it.",
    ),
  triggerCount: readings
    .optional()
    .describe("How many readings in a row must be past the threshold. Unset: 2."),
  forSeconds: seconds
    .optional()
    .describe("How long the readings must have been past the threshold. Unset: 0."),
  restoreCount: readings
    .optional()
    .describe("How many readings in a row must be at restoreAt or better. Unset: 3."),
  coolDownSeconds: seconds
    .optional()
    .describe(
      "throttle: from a cut to the first restore; unset: 1, and 10 between reclaims. evict: between evictions; " +
        "unset: 0, or 30 where the relief is not measurable. stopScheduling: from recovery to lifting; unset: 60.",
    ),
  onlyIfBatchAtFault: z
    .boolean()
    .optional()
    .describe(
      "For a throttle that goes by trial: a cut that does not help is undone, and a missing reading cuts nobody. " +
        "For stopScheduling: only while a batch pod has a part in the signal. Unset: false.",
    ),
  dryRun: z.boolean().optional().describe("It only leaves Events and metrics. Unset: false."),
  taintEffect: z
    .enum(["PreferNoSchedule", "NoSchedule"])
    .optional()
    .describe("For stopScheduling: also taints the node, for pods of every class. Unset: no taint."),
  gracePeriodSeconds: z
    .int()
    .min(0)
    .max(3600)
    .optional()
    .describe(
      "For evict: how long a pod gets to stop, up to eviction.maxGracePeriodSeconds. Unset: the pod's own.",
    ),
  pods: podSelectionSchema
    .optional()
    .describe("The pods that may be throttled or evicted. Unset: batch pods."),
});
export type WatermarkSettings = z.infer<typeof watermarkSettingsSchema>;

/** An amount in the signal's unit, plus a percentage of the reading's capacity. */
export interface Threshold {
  amount: number;
  percent: number;
}

const MAX_LENGTH = 64;
const NUMBER = /^-?(\d+\.?\d*|\.\d+)(e[+-]?\d{1,2})?$/i;
const WITH_PERCENTAGE = /^(?:(\S+?) *\+ *)?(\d{1,4}(?:\.\d+)?)%$/;

const plain = (text: string): number | undefined => (NUMBER.test(text) ? Number(text) : undefined);
const count = (text: string): number | undefined => (text.startsWith("-") ? undefined : plain(text));
const cores = (text: string): number | undefined =>
  isQuantity(text) && /[\dm]$/.test(text) ? toMilli(text) : undefined;
// 500m is a valid quantity of bytes, and never what was meant.
const bytes = (text: string): number | undefined =>
  isQuantity(text) && !/[num]$/.test(text) ? toUnits(text) : undefined;

interface Notation {
  parse(text: string): number | undefined;
  hasCapacity?: true;
  example: string;
}

const NOTATIONS: Record<Signal["unit"], Notation> = {
  millicores: { parse: cores, hasCapacity: true, example: "CPUs or a percentage, such as 1500m, 6 or 90%" },
  bytes: { parse: bytes, hasCapacity: true, example: "bytes or a percentage, such as 2Gi, 5% or 200Mi+3%" },
  threads: {
    parse: count,
    hasCapacity: true,
    example: "threads or a percentage of the CPUs, such as 8 or 180%",
  },
  "bytes/s": { parse: bytes, example: "bytes a second, such as 200Mi" },
  "pages/s": { parse: count, example: "pages a second, such as 2000" },
  percent: { parse: (text) => count(text.replace(/%$/, "")), example: "a percentage, such as 20%" },
  seconds: { parse: count, example: "a number of seconds, such as 0.25" },
  number: { parse: plain, example: "a number, such as 1.5" },
};

/** Undefined when it is not written as the unit demands. */
export function parseThreshold(written: Quantity, unit: Signal["unit"]): Threshold | undefined {
  const notation = NOTATIONS[unit];
  const text = String(written).trim();
  if (text.length > MAX_LENGTH) return undefined;
  const share = notation.hasCapacity && WITH_PERCENTAGE.exec(text);
  const amount = notation.parse(share ? (share[1] ?? "0") : text);
  return amount === undefined ? undefined : { amount, percent: Number(share?.[2] ?? 0) };
}

/** What to tell somebody whose threshold cannot be parsed. */
export function thresholdHint(unit: Signal["unit"]): string {
  return `write ${NOTATIONS[unit].example}`;
}

/** Undefined when the threshold is a percentage of a capacity that is not known. */
export function valueOfThreshold(
  { amount, percent }: Threshold,
  capacity: number | undefined,
): number | undefined {
  if (percent === 0) return amount;
  return capacity === undefined ? undefined : amount + (capacity * percent) / 100;
}

/** A watermark with its signal found, its thresholds parsed and its defaults filled in. */
export interface Watermark {
  name: string;
  signal: Signal;
  scope: string | undefined;
  /** `reclaim` is what a policy calls throttling, where the resource is memory. */
  action: "throttle" | "reclaim" | "evict" | "stopScheduling";
  threshold: Threshold;
  restoreAt: Threshold | undefined;
  triggerCount: number;
  triggerMs: number;
  restoreCount: number;
  coolDownMs: number;
  onlyIfBatchAtFault: boolean;
  dryRun: boolean;
  taintEffect: WatermarkSettings["taintEffect"];
  gracePeriodSeconds: number | undefined;
  pods: PodSelection;
}

export interface WatermarkProblem {
  field: keyof WatermarkSettings;
  message: string;
}

/** Stands for each NUMA node that an online pod's memory is bound to. On the others, a shortage only spills over. */
export const BOUND_SCOPE = "numa:bound";

const COOL_DOWN_SECONDS = { throttle: 1, reclaim: 10, evict: 30, stopScheduling: 60 };

/** What two watermarks must share for one to take over the other's counts and throttles. */
export function identityOf({ name, signal, action, dryRun }: Watermark): string {
  return `${name} ${signal.name} ${action} ${String(dryRun)}`;
}

/** The watermark, or the first thing that is wrong with it. */
export function toWatermark(
  settings: WatermarkSettings,
  signals: readonly Signal[],
): Watermark | WatermarkProblem {
  const signal = signals.find(({ name }) => name === settings.signal);
  if (!signal)
    return { field: "signal", message: `use one of ${signals.map(({ name }) => name).join(", ")}` };
  if (!settings.action) return { field: "action", message: "use throttle, evict or stopScheduling" };
  const thresholds = thresholdsOf(settings, signal);
  if ("field" in thresholds) return thresholds;
  const problem = actionProblem(settings, signal);
  if (problem) return problem;

  const action =
    settings.action === "throttle" && signal.throttle?.resource === "memory" ? "reclaim" : settings.action;
  const coolDownSeconds = action === "evict" && signal.evict?.measurable ? 0 : COOL_DOWN_SECONDS[action];
  return {
    name: settings.name,
    signal,
    scope: settings.scope,
    action,
    ...thresholds,
    triggerCount: settings.triggerCount ?? 2,
    triggerMs: (settings.forSeconds ?? 0) * 1000,
    restoreCount: settings.restoreCount ?? 3,
    coolDownMs: (settings.coolDownSeconds ?? coolDownSeconds) * 1000,
    onlyIfBatchAtFault: settings.onlyIfBatchAtFault ?? false,
    dryRun: settings.dryRun ?? false,
    taintEffect: settings.taintEffect,
    gracePeriodSeconds: settings.gracePeriodSeconds,
    pods: settings.pods ?? {},
  };
}

function thresholdsOf(
  settings: WatermarkSettings,
  signal: Signal,
): Pick<Watermark, "threshold" | "restoreAt"> | WatermarkProblem {
  const field = signal.worse === "higher" ? "above" : "below";
  const other = field === "above" ? "below" : "above";
  const written = settings[field];
  if (written === undefined || settings[other] !== undefined) {
    const message = `${signal.name} is worse when ${signal.worse}, so give its threshold as ${field}`;
    return { field: settings[other] === undefined ? field : other, message };
  }
  const threshold = parseThreshold(written, signal.unit);
  if (!threshold) return { field, message: thresholdHint(signal.unit) };
  if (settings.restoreAt === undefined) return { threshold, restoreAt: undefined };

  const restoreAt = parseThreshold(settings.restoreAt, signal.unit);
  if (!restoreAt) return { field: "restoreAt", message: thresholdHint(signal.unit) };
  // An amount against a percentage can be judged only on a node.
  const sign = signal.worse === "higher" ? 1 : -1;
  const excesses = [
    sign * (restoreAt.amount - threshold.amount),
    sign * (restoreAt.percent - threshold.percent),
  ];
  if (Math.min(...excesses) >= 0 && Math.max(...excesses) > 0) {
    return { field: "restoreAt", message: `it may not be ${field} the threshold` };
  }
  return { threshold, restoreAt };
}

function actionProblem(settings: WatermarkSettings, signal: Signal): WatermarkProblem | undefined {
  const { action, pods, taintEffect, gracePeriodSeconds } = settings;
  if ((action === "throttle" || action === "evict") && !signal[action]) {
    return { field: "action", message: `${action} does not relieve ${signal.name}` };
  }
  if (action === "throttle" && pods?.classes?.some((name) => !isBatch({ class: name }))) {
    return { field: "pods", message: "only oversold and offline pods can be throttled" };
  }
  const isByTrial =
    action === "throttle" && signal.throttle?.resource !== "memory" && !signal.throttle?.measurable;
  if (settings.onlyIfBatchAtFault && action !== "stopScheduling" && !isByTrial) {
    return {
      field: "onlyIfBatchAtFault",
      message: "it is only for stopScheduling, and for a throttle of CPU or disk that goes by trial",
    };
  }
  if (action === "stopScheduling" && pods)
    return { field: "pods", message: "it is only for throttle and evict" };
  if (action !== "stopScheduling" && taintEffect) {
    return { field: "taintEffect", message: "it is only for stopScheduling" };
  }
  if (action !== "evict" && gracePeriodSeconds !== undefined) {
    return { field: "gracePeriodSeconds", message: "it is only for evict" };
  }
  return undefined;
}

/**
 * The thresholds lie within the default reserve of 256Mi and 5%, so that a node whose offer is all in use is left alone,
 * and well above the 100Mi at which the kubelet evicts.
 */
function forMemory(name: string, signal: string, scope?: string): WatermarkSettings[] {
  const shared = { signal, scope };
  return [
    { ...shared, name: `${name}-reclaim`, action: "throttle", below: "256Mi+5%" },
    { ...shared, name: `${name}-stop`, action: "stopScheduling", below: "256Mi+4%", restoreAt: "256Mi+5%" },
    {
      ...shared,
      name: `${name}-evict`,
      action: "evict",
      below: "200Mi+3%",
      restoreAt: "256Mi+4%",
      gracePeriodSeconds: 5,
    },
  ];
}

/** Images fill a healthy node to 85% before the kubelet removes any, so a low level alone must not close it. */
function forDisk(
  name: string,
  signal: string,
  { stop, evict, restoreAt }: Record<"stop" | "evict" | "restoreAt", string>,
): WatermarkSettings[] {
  return [
    { name: `${name}-stop`, signal, action: "stopScheduling", below: stop, onlyIfBatchAtFault: true },
    // A pod's files go a little after the pod does.
    {
      name: `${name}-evict`,
      signal,
      action: "evict",
      below: evict,
      restoreAt,
      coolDownSeconds: 15,
      gracePeriodSeconds: 5,
    },
  ];
}

/** What protects a node that has no policy. */
export const DEFAULT_WATERMARKS: readonly WatermarkSettings[] = [
  // A quota on batch pods lengthens the services' tail, so a full node is no reason for one. Where a policy does ask
  // for it, a second reading would double the time to react.
  {
    name: "cpu-throttle",
    enabled: false,
    signal: "cpu.usage",
    action: "throttle",
    above: "95%",
    restoreAt: "90%",
    triggerCount: 1,
  },
  {
    name: "cpu-wait-throttle",
    signal: "cpu.online-wait",
    action: "throttle",
    above: "20%",
    restoreAt: "10%",
    forSeconds: 2,
    coolDownSeconds: 10,
    onlyIfBatchAtFault: true,
  },
  {
    name: "cpu-stop",
    signal: "cpu.online-wait",
    action: "stopScheduling",
    above: "30%",
    restoreAt: "20%",
    forSeconds: 60,
  },
  { name: "starved-evict", signal: "cpu.batch-starved", action: "evict", above: 300 },
  ...forMemory("memory", "memory.available"),
  ...forMemory("pods-memory", "memory.pods-available"),
  ...forMemory("numa-memory", "memory.numa-available", BOUND_SCOPE),
  {
    name: "disk-wait-throttle",
    signal: "disk.online-wait",
    action: "throttle",
    above: "30%",
    restoreAt: "15%",
    forSeconds: 5,
    coolDownSeconds: 10,
    onlyIfBatchAtFault: true,
  },
  // By default the kubelet reports pressure below 15% of the space, or 5% of the inodes.
  ...forDisk("disk-space", "disk.available", { stop: "1Gi+20%", evict: "1Gi+17%", restoreAt: "1Gi+18%" }),
  ...forDisk("disk-inodes", "disk.inodes-available", { stop: "12%", evict: "8%", restoreAt: "9%" }),
  // A dip in the offer is no sign of trouble by itself.
  {
    name: "oversold-cpu-evict",
    enabled: false,
    signal: "oversold.cpu-ratio",
    action: "evict",
    above: 5,
    forSeconds: 60,
  },
  {
    name: "oversold-memory-evict",
    enabled: false,
    signal: "oversold.memory-ratio",
    action: "evict",
    above: 5,
    forSeconds: 60,
  },
];

/** A policy's watermark over the default of the same name, if that watches the same signal for the same action. */
export function overDefault(own: WatermarkSettings): WatermarkSettings {
  const base = DEFAULT_WATERMARKS.find(({ name }) => name === own.name);
  if (!base) return own;
  const { signal = base.signal, action = base.action } = own;
  if (signal !== base.signal || action !== base.action) return { ...own, signal, action };
  // The default's restoreAt makes sense only with the default's threshold.
  const restoreAt = (own.above ?? own.below) === undefined ? base.restoreAt : undefined;
  return { ...base, enabled: true, restoreAt, ...own };
}
