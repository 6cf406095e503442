// What the kernel's schedulers are told about each thread of a batch pod.

import type { BatchSettings } from "../crd/batch-settings.ts";

export interface CpuScheduling {
  /** SCHED_IDLE in place of the ordinary policy. */
  idle: boolean;
  /** 0 is the kernel's own. */
  sliceMs: number;
}

/** What is absent is left as the thread has it. */
export interface ThreadSettings {
  cpu?: CpuScheduling;
  /** With `unset` the kernel derives it from the CPU policy. */
  disk?: BatchSettings["diskPriority"] | "unset";
}

/** What a thread has without Gleaner. */
export const ORDINARY_THREAD = {
  cpu: { idle: false, sliceMs: 0 },
  disk: "unset",
} as const satisfies ThreadSettings;

/** The most that the kernel takes. */
export const LONGEST_SLICE_MS = 100;

/**
 * A waking thread takes the CPU at once from one with a longer slice. A CPU that runs only SCHED_IDLE threads counts
 * as free when the kernel places a waking one. Neither was enough alone in measurements.
 */
export function batchThreadSettings(
  { yieldCpu, diskPriority }: BatchSettings,
  kernel: { hasSlices: boolean },
): ThreadSettings {
  const cpu = yieldCpu ? { idle: true, sliceMs: kernel.hasSlices ? LONGEST_SLICE_MS : 0 } : undefined;
  // A SCHED_IDLE thread gets the idle disk class too, unless it has a priority of its own.
  return { cpu, disk: diskPriority === "normal" && !cpu?.idle ? undefined : diskPriority };
}
