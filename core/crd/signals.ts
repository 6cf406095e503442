// The signals that a watermark can name: those that are built in, and the Prometheus series that a policy defines.
// This says what each one means and what relieves it. How it is read is the agent's business.

import { z } from "zod";
import { dnsLabel } from "../base/names.ts";
import { labelSelectorSchema } from "../base/label-selector.ts";
import type { GuardPod } from "./pod-selection.ts";

/** What the guard can turn down on a pod without ending it. */
export type ThrottleResource = "cpu" | "disk" | "memory";

/** One number about the node, or about a part of it. */
export interface Reading {
  /** Which part, for a signal that has several: a NUMA node, a pool, a disk, a pod's series. */
  scope?: string;
  value: number;
  /** The pod whose own trouble the value shows, where there is one. */
  podUid?: string;
  /** For a scope that is read by itself, and so may be older than the observation. */
  atMs?: number;
  /** What a threshold written as a percentage is a percentage of. */
  capacity?: number;
  /**
   * Each pod's part, by the uid that the runtime knows, in the value's unit: by how much the value would improve
   * without that pod. A pod that is not listed has no part. Absent: parts cannot be told.
   */
  parts?: ReadonlyMap<string, number>;
}

export function partOf(pod: GuardPod, reading: Reading | undefined): number {
  return reading?.parts?.get(pod.uid) ?? 0;
}

export type Observation =
  | { is: "read"; atMs: number; readings: Reading[] }
  /** A rate that has no second sample yet. Nothing is done about it. */
  | { is: "pending" }
  /** It should be there, but could not be read this time. */
  | { is: "missing"; problem: string }
  /** This kernel or machine does not have it. */
  | { is: "unavailable"; reason: string };

/** A pod whose limit is about to be cut or raised. `use`, `limit` and `floor` are in the throttled resource's unit. */
export interface LimitChange {
  pod: GuardPod;
  reading: Reading;
  /** In the signal's unit: the gap that is still open, or the headroom that this pod may take. */
  wanted: number;
  use: number;
  limit: number | "unlimited";
  floor: number;
}

export interface NewLimit {
  limit: number;
  /** In the signal's unit: how much of `wanted` the new limit settles. */
  released: number;
}

export interface Signal {
  /** What a watermark calls it, such as `cpu.usage`. */
  name: string;
  /** Decides how a threshold is parsed and how a value is shown. */
  unit: "millicores" | "bytes" | "bytes/s" | "pages/s" | "percent" | "threads" | "seconds" | "number";
  description: string;
  /** Which way is trouble. */
  worse: "higher" | "lower";
  /** Names the condition that `stopScheduling` sets, and tells which signals describe the same shortage. */
  resource: "cpu" | "memory" | "disk" | "network" | "other";
  /** 0 to 10. Where relief is not measurable, the throttleable signal that is highest here decides. */
  actionPriority: number;
  /** Absent: throttling does not relieve it. `measurable`: turning a pod down relieves it by as much. */
  throttle?: {
    resource: ThrottleResource;
    measurable: boolean;
    /** For a measurable signal that does not fall in proportion to a pod's use. */
    cut?: (change: LimitChange) => NewLimit;
    restore?: (change: LimitChange & { limit: number }) => NewLimit;
  };
  /** Absent: evicting does not relieve it. `measurable`: evicting a pod relieves it by that pod's part. */
  evict?: {
    measurable: boolean;
    /** What evicting a pod releases, where that is not its part. */
    release?: (pod: GuardPod, reading: Reading) => number;
  };
  /** Orders the victims of one class, ahead of QoS class and priority. Negative when `a` goes first. */
  order?: (a: GuardPod, b: GuardPod, reading: Reading) => number;
  /** It moves so slowly that one reading a second is enough. */
  isSlow?: boolean;
  /** A reading older than this counts as missing. Absent: 15 s. */
  maxAgeMs?: number;
}

/** Either the relief that a pod brings can be worked out beforehand, or the guard acts and then looks again. */
const MEASURABLE = { measurable: true };
const BY_TRIAL = { measurable: false };

/** A pass over every thread comes less often on a node that has very many. */
const FROM_THREADS = { maxAgeMs: 90_000 };

const CPU = { resource: "cpu", worse: "higher" } as const;
const CPU_USE = {
  ...CPU,
  actionPriority: 9,
  throttle: { resource: "cpu", ...MEASURABLE },
  evict: MEASURABLE,
} as const;
const MEMORY_LEVEL = {
  resource: "memory",
  unit: "bytes",
  actionPriority: 6,
  // Only page cache can be taken from a running pod, and the kernel decides how much of it goes.
  throttle: { resource: "memory", ...BY_TRIAL },
  evict: MEASURABLE,
} as const;
const DISK_SPACE = {
  resource: "disk",
  worse: "lower",
  actionPriority: 4,
  isSlow: true,
  evict: MEASURABLE,
  order: (a: GuardPod, b: GuardPod, reading: Reading) => partOf(b, reading) - partOf(a, reading),
} as const;
const OVERSOLD = { unit: "number", worse: "higher", actionPriority: 1, evict: MEASURABLE } as const;

const CATALOGUE = {
  "cpu.usage": { ...CPU_USE, unit: "millicores", description: "CPU in use, on the CPUs that pods share" },
  "cpu.utilization": { ...CPU_USE, unit: "percent", description: "The same, as a share of those CPUs" },
  "cpu.online-wait": {
    ...CPU,
    ...FROM_THREADS,
    unit: "percent",
    description: "The share of time that the worst-off online pod waits for a CPU",
    actionPriority: 8,
    throttle: { resource: "cpu", ...BY_TRIAL },
    evict: BY_TRIAL,
  },
  // A throttled thread still counts as runnable and as stalled, so throttling would raise the next three.
  "cpu.pressure": {
    ...CPU,
    unit: "percent",
    description: "The share of time that some task waits for a CPU",
    actionPriority: 3,
    evict: BY_TRIAL,
  },
  "cpu.load": {
    ...CPU,
    ...FROM_THREADS,
    unit: "threads",
    description: "The node's runnable threads, averaged over a minute",
    actionPriority: 3,
    evict: MEASURABLE,
  },
  "pool.load": {
    ...CPU,
    ...FROM_THREADS,
    unit: "threads",
    description: "The runnable threads of a CPU pool's pods",
    actionPriority: 3,
    evict: MEASURABLE,
    order: (a, b, reading) => partOf(b, reading) - partOf(a, reading),
  },
  "pool.memory": { ...MEMORY_LEVEL, worse: "higher", description: "The working set of a CPU pool's pods" },
  "cpu.batch-starved": {
    ...CPU,
    ...FROM_THREADS,
    unit: "seconds",
    description: "The longest that a batch pod has been starved of CPU",
    actionPriority: 2,
    evict: BY_TRIAL,
    // By whole minutes, so that priority decides between pods that began to starve together.
    order: (a, b, reading) => Math.floor(partOf(b, reading) / 60) - Math.floor(partOf(a, reading) / 60),
  },
  "memory.working-set": { ...MEMORY_LEVEL, worse: "higher", description: "The node's working set" },
  "memory.available": {
    ...MEMORY_LEVEL,
    worse: "lower",
    description: "What the node's working set and the kernel leave",
  },
  "memory.numa-available": {
    ...MEMORY_LEVEL,
    worse: "lower",
    description: "A NUMA node's free memory and inactive page cache",
  },
  "memory.pods-available": {
    ...MEMORY_LEVEL,
    worse: "lower",
    description: "The kubelet's limit on all pods less their working set",
  },
  "memory.kswapd-rate": {
    resource: "memory",
    unit: "pages/s",
    worse: "higher",
    description: "Pages that the kernel reclaims in the background",
    actionPriority: 5,
    throttle: { resource: "memory", ...BY_TRIAL },
    evict: BY_TRIAL,
  },
  // Taking page cache from a pod makes it stall more.
  "memory.pressure": {
    resource: "memory",
    unit: "percent",
    worse: "higher",
    description: "The share of time that some task waits for memory",
    actionPriority: 5,
    evict: BY_TRIAL,
  },
  // A pod that waits for its own disk limit counts as stalled, so a throttle would keep itself in force.
  "io.pressure": {
    resource: "disk",
    unit: "percent",
    worse: "higher",
    description: "The share of time that some task waits for a disk",
    actionPriority: 3,
    evict: BY_TRIAL,
  },
  "disk.throughput": {
    resource: "disk",
    unit: "bytes/s",
    worse: "higher",
    description: "What is read from and written to a disk",
    actionPriority: 4,
    throttle: { resource: "disk", ...MEASURABLE },
    evict: MEASURABLE,
  },
  "disk.online-wait": {
    ...FROM_THREADS,
    resource: "disk",
    unit: "percent",
    worse: "higher",
    description: "The share of time that the worst-off online pod waits for a disk",
    actionPriority: 5,
    throttle: { resource: "disk", ...BY_TRIAL },
  },
  "disk.available": {
    ...DISK_SPACE,
    unit: "bytes",
    description: "The free space of the kubelet's and the runtime's disks",
  },
  "disk.inodes-available": {
    ...DISK_SPACE,
    unit: "percent",
    description: "The share of their inodes that is free",
  },
  "network.throughput": {
    resource: "network",
    unit: "bytes/s",
    worse: "higher",
    description: "What the node's network cards receive, and what they send",
    actionPriority: 2,
    evict: MEASURABLE,
  },
  "oversold.cpu-ratio": {
    ...OVERSOLD,
    resource: "cpu",
    description: "Oversold pods' CPU requests as a multiple of the offer",
  },
  "oversold.memory-ratio": {
    ...OVERSOLD,
    resource: "memory",
    description: "Oversold pods' memory requests as a multiple of the offer",
  },
} satisfies Record<string, Omit<Signal, "name">>;

export type SignalName = keyof typeof CATALOGUE;

/** Every signal that a watermark can name without defining it. Each has a dot in its name. */
export const SIGNALS: readonly Signal[] = Object.entries(CATALOGUE).map(([name, signal]) => ({
  name,
  ...signal,
}));

export function signalNamed(name: SignalName): Signal {
  return { name, ...CATALOGUE[name] };
}

export const seriesSettingsSchema = z
  .strictObject({
    // Without a dot, it cannot be the name of a built-in signal.
    name: dnsLabel.describe("What watermarks write as their signal."),
    pods: z
      .strictObject({
        namespace: dnsLabel.describe("The pods' namespace."),
        selector: labelSelectorSchema.default({}).describe("The pods' labels. Unset: all in the namespace."),
      })
      .optional()
      .describe("The pods that serve the series. Each node asks its own. Unset: the node's own address."),
    port: z
      .int()
      .min(1)
      .max(65535)
      .describe("The endpoint's port. It must serve Prometheus's text format over plain HTTP."),
    path: z
      .string()
      .max(512)
      .regex(/^\/[!-~]*$/, "start with a slash, and percent-encode spaces and what is not ASCII")
      .default("/metrics")
      .describe("The endpoint's path."),
    metric: z
      .string()
      .max(256)
      .regex(/^[a-zA-Z_:][a-zA-Z0-9_:]*$/, "write a metric's name alone; its labels go under match")
      .describe("The metric's name. For a histogram, without _bucket."),
    match: labelSelectorSchema.default({}).describe("The labels that a series must have. Unset: any."),
    type: z
      .enum(["gauge", "counter", "histogram"])
      .default("gauge")
      .describe(
        "gauge: the worst value of the matching series. counter: their increase per second. " +
          "histogram: a quantile of what they observed within the window.",
      ),
    quantile: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe(
        "Which quantile of a histogram, such as 0.99. A histogram needs it, and no other type takes it: for a " +
          "summary, use gauge and match its label quantile.",
      ),
    worse: z
      .enum(["higher", "lower"])
      .default("higher")
      .describe("Which way is trouble: higher for a threshold given as above, lower for below."),
    intervalSeconds: z.number().min(0.2).max(300).default(1).describe("The time between scrapes."),
    windowSeconds: z
      .number()
      .min(0.2)
      .max(300)
      .default(5)
      .describe("How far back a counter's or a histogram's increase reaches; at least one interval."),
  })
  .refine(({ type, quantile }) => (type === "histogram") === (quantile !== undefined), {
    path: ["quantile"],
    error:
      "a histogram needs a quantile, and no other type takes one; for a summary, match its label quantile",
  });
export type SeriesSettings = z.infer<typeof seriesSettingsSchema>;

export const SCRAPE_TIMEOUT_MS = 2000;

/** One failed scrape is not yet trouble. */
export function staleAfterMs({ intervalSeconds }: SeriesSettings): number {
  return 2 * intervalSeconds * 1000 + SCRAPE_TIMEOUT_MS;
}

export function seriesSignal(settings: SeriesSettings): Signal {
  const { name, metric, type, quantile, worse } = settings;
  const descriptions = {
    gauge: metric,
    counter: `The rate of ${metric}`,
    histogram: `Quantile ${String(quantile)} of ${metric}`,
  };
  return {
    name,
    unit: "number",
    description: descriptions[type],
    worse,
    resource: "other",
    actionPriority: 7,
    throttle: { resource: "cpu", measurable: false },
    evict: { measurable: false },
    maxAgeMs: staleAfterMs(settings),
  };
}
