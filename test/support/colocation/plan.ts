// What the colocation benchmark compares: its scenarios, with their targets, and its arms.

export const BATCH_KINDS = ["cpu", "cache", "memory", "disk"] as const;
export type BatchKind = (typeof BATCH_KINDS)[number];

export interface Scenario {
  title: string;
  kinds: readonly BatchKind[];
  /** Each batch pod's CPU limit, as a share of the machine. */
  limitShare?: number;
  /** For Gleaner's arm. `work` is over the stock arm's, and `ofLimits` is the CPU used over the CPU allowed. */
  targets: { p99?: number; p999?: number; work?: number; ofLimits?: number; utilisation?: number };
}

export const SCENARIOS = {
  unlimited: {
    title: "CPU and cache, no limits",
    kinds: ["cpu", "cache"],
    targets: { p99: 1.05, p999: 1, work: 0.95, utilisation: 95 },
  },
  limited: {
    title: "CPU and cache, with CPU limits",
    kinds: ["cpu", "cache"],
    limitShare: 0.225,
    targets: { p99: 1.1, ofLimits: 0.95 },
  },
  all: { title: "CPU, cache, memory and disk", kinds: BATCH_KINDS, targets: { p99: 1.5, work: 0.85 } },
} satisfies Record<string, Scenario>;

/** A paused pod keeps its memory, and its writes still reach the disk, so it would change the next arm. */
export function canPause({ kinds }: Scenario): boolean {
  return kinds.every((kind) => kind === "cpu" || kind === "cache");
}

export interface Arm {
  name: string;
  /** Absent: no batch work. */
  batch?: "stock" | "oversold";
  /** Batch work is held by a cpuset to at most this share of the CPUs, but gets one. */
  cpuShare?: number;
  /** The BestEffort tier has `cpu.idle`. */
  idleTier?: boolean;
}

export const ALONE: Arm = { name: "Alone" };
export const STOCK: Arm = { name: "Stock", batch: "stock" };
export const GLEANER: Arm = { name: "Gleaner", batch: "oversold" };
export const ARMS: readonly Arm[] = [
  ALONE,
  STOCK,
  GLEANER,
  { name: "Koordinator's policy", batch: "stock", cpuShare: 0.65 },
  { name: "Idle tier", batch: "stock", idleTier: true },
];
