// A policy's `protection`: the settings of the guard, of evictions and of the backstop.

import { z } from "zod";
import { isQuantity, quantitySchema, toMilli, toUnits } from "../base/quantity.ts";
import { podSelectionSchema } from "./pod-selection.ts";
import { seriesSettingsSchema, seriesSignal, type Signal, SIGNALS } from "./signals.ts";
import {
  DEFAULT_WATERMARKS,
  overDefault,
  parseThreshold,
  thresholdHint,
  toWatermark,
  valueOfThreshold,
  type Watermark,
  watermarkSettingsSchema,
} from "./watermark.ts";

const memorySettingsSchema = z.strictObject({
  protectOnline: z
    .boolean()
    .default(true)
    .describe(
      "Whether online pods' memory, up to their requests, is reclaimed last, where the node allows it.",
    ),
  defend: z
    .boolean()
    .default(true)
    .describe(
      "Whether batch pods get memory ceilings, and are killed on the node when memory cannot wait for an eviction.",
    ),
  headroom: z
    .union([z.string(), z.number()])
    .superRefine((written, context) => {
      if (!parseThreshold(written, "bytes")) context.addIssue(thresholdHint("bytes"));
    })
    .default("128Mi+2%")
    .describe(
      "The memory that batch pods must leave free: bytes, a percentage of the node's, or both. Keep it below the " +
        "thresholds that evict, and above the kubelet's.",
    ),
});

export const evictionSettingsSchema = z.strictObject({
  maxGracePeriodSeconds: z
    .int()
    .min(1)
    .max(3600)
    .default(30)
    .describe("The longest that an evicted pod gets to stop."),
  perMinute: z.int().min(1).max(600).default(20).describe("The most evictions on one node in a minute."),
  // The default is what the kubelet frees when it removes images. Old images alone keep many disks past the thresholds.
  leastDiskPercent: z
    .number()
    .min(0)
    .max(100)
    .default(5)
    .describe("Batch pods are at fault for a full disk only when together they hold this much of it."),
});

const backstopSettingsSchema = z
  .strictObject({
    closeAfterSeconds: z
      .int()
      .min(10)
      .default(600)
      .describe("After this long, the node takes no more batch pods."),
    evictAfterSeconds: z
      .int()
      .min(10)
      .default(1200)
      .describe("After this long, its oversold pods are evicted. No less than closeAfterSeconds."),
  })
  .superRefine(({ closeAfterSeconds, evictAfterSeconds }, context) => {
    if (evictAfterSeconds >= closeAfterSeconds) return;
    context.addIssue(
      `evictAfterSeconds (${evictAfterSeconds}) is below closeAfterSeconds (${closeAfterSeconds}); ` +
        "a node must be closed before its pods are evicted, or they would come straight back",
    );
  });
export type BackstopSettings = z.infer<typeof backstopSettingsSchema>;

const floorSchema = z.strictObject({
  // The kernel's least quota is 1 ms in each period of 100 ms.
  cpu: quantitySchema
    .refine((cpu) => !isQuantity(cpu) || toMilli(cpu) >= 10, { error: "the least is 10m" })
    .default("50m")
    .describe("The CPU that a throttled pod keeps: a quantity of at least 10m."),
  disk: quantitySchema
    .refine((disk) => !isQuantity(disk) || toUnits(disk) >= 2 ** 16, { error: "the least is 64Ki" })
    .default("1Mi")
    .describe("The bytes a second that a throttled pod keeps on each disk: a quantity of at least 64Ki."),
});

const extensionSettingsSchema = z.strictObject({
  pods: podSelectionSchema.default({}).describe("The pods that plugins may evict. Unset: batch pods."),
  coolDownSeconds: z
    .number()
    .min(0)
    .max(86_400)
    .default(5)
    .describe("From one eviction to that of the next pod that plugins name only as a candidate."),
  dryRun: z.boolean().default(false).describe("A dry run of the plugins alone."),
});

const fieldsSchema = z.strictObject({
  dryRun: z
    .boolean()
    .default(false)
    .describe("Watermarks, plugins and the backstop only leave Events and metrics."),
  intervalMs: z
    .int()
    .min(50)
    .max(5000)
    .default(100)
    .describe(
      "The time between readings. A signal that could touch no pod on the node is read once a second.",
    ),
  defaults: z.boolean().default(true).describe("False: of the default watermarks, only those named apply."),
  watermarks: z
    .array(watermarkSettingsSchema)
    .max(64)
    .default([])
    .describe("Each ties a signal to an action. They are merged with the defaults by name."),
  series: z
    .array(seriesSettingsSchema)
    .max(16)
    .default([])
    .describe("Series on Prometheus endpoints, for watermarks to name as their signal."),
  floor: floorSchema.prefault({}).describe("How far a pod can be throttled."),
  cpuBurstPercent: z
    .int()
    .min(0)
    .max(100)
    .default(0)
    .describe("How much of one period's CPU quota an online pod may save up and use later."),
  memory: memorySettingsSchema.prefault({}).describe("How online pods' memory is protected."),
  eviction: evictionSettingsSchema.prefault({}).describe("How pods are evicted."),
  plugins: extensionSettingsSchema.prefault({}).describe("What eviction plugins may do."),
  backstop: backstopSettingsSchema
    .prefault({})
    .describe("What happens while a node's agent is silent or unready."),
});
export type ProtectionSettings = z.infer<typeof fieldsSchema>;

export const protectionSettingsSchema = fieldsSchema.superRefine((settings, context) => {
  const refuse = (path: (string | number)[], message: string): void =>
    context.addIssue({ code: "custom", path, message });
  for (const list of ["watermarks", "series"] as const) {
    const names = settings[list].map(({ name }) => name);
    const index = names.findIndex((name, at) => names.indexOf(name) < at);
    if (index >= 0) refuse([list, index, "name"], "an earlier one has the same name");
  }
  const signals = signalsOf(settings);
  for (const [index, own] of settings.watermarks.entries()) {
    const result = toWatermark(overDefault(own), signals);
    if (!("field" in result)) continue;
    const defaults = DEFAULT_WATERMARKS.map(({ name }) => name).join(", ");
    if (result.field === "signal" && own.signal === undefined) {
      refuse(["watermarks", index], `give it a signal, or the name of a default watermark: ${defaults}`);
    } else {
      refuse(["watermarks", index, result.field], result.message);
    }
  }
});

function signalsOf({ series }: ProtectionSettings): Signal[] {
  return [...SIGNALS, ...series.map(seriesSignal)];
}

/** The watermarks in force, the highest action priority first. */
export function watermarksOf(settings: ProtectionSettings, signals = signalsOf(settings)): Watermark[] {
  const isReplaced = (name: string): boolean => settings.watermarks.some((own) => own.name === name);
  const defaults = DEFAULT_WATERMARKS.filter(({ name }) => settings.defaults && !isReplaced(name));
  return [...defaults, ...settings.watermarks.map(overDefault)]
    .filter(({ enabled = true }) => enabled)
    .map((each) => toWatermark(settings.dryRun ? { ...each, dryRun: true } : each, signals))
    .filter((each) => "threshold" in each)
    .sort((a, b) => b.signal.actionPriority - a.signal.actionPriority);
}

/** The bytes that batch pods must leave free on a node with this much memory. */
export function memoryHeadroomOf({ memory }: ProtectionSettings, capacity: number): number {
  const headroom = parseThreshold(memory.headroom, "bytes");
  return (headroom && valueOfThreshold(headroom, capacity)) ?? 0;
}
