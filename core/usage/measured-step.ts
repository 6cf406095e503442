// A step holds the peaks of five minutes. The agent adds each reading to the open step, and closes it when its time comes.

import { z } from "zod";
import type { Amounts } from "../base/amounts.ts";
import { amount, name } from "../base/report-fields.ts";
import { type PodPeak, type Step, STEP_SECONDS } from "../forecast/step.ts";

// These keep one step well inside one message.
export const MAX_PODS_PER_STEP = 1024;
/** A namespace, a kind and a name, each at its longest. */
export const MAX_WORKLOAD_LENGTH = 63 + 1 + 63 + 1 + 253;
export const PARTS_PER_STEP = 5;

export interface MeasuredPod extends PodPeak {
  /**
   * Only for a pod that owns CPUs. `peak.cpu` leaves out what ran on those, since the offer counts them in full.
   * This is the peak of all its use, so a workload's profile takes `wholeCpu ?? peak.cpu`.
   */
  wholeCpu?: number;
  /** All its use, spread over the whole step even if it ran for a part. An older agent's steps lack it. */
  meanCpu?: number;
}

/** A step as an agent measures it. */
export interface MeasuredStep extends Step {
  pods: MeasuredPod[];
}

/** A stretch of one node's steps, oldest first. */
export interface MeasuredSteps {
  nodeUid: string;
  steps: MeasuredStep[];
  /** Whether later steps are to be had. */
  more: boolean;
}

const amounts = z.object({ cpu: amount, memory: amount });

const measuredPodSchema = z.object({
  id: name.min(1),
  workload: z.string().max(MAX_WORKLOAD_LENGTH).optional(),
  request: amounts,
  peak: amounts,
  wholeCpu: amount.optional(),
  meanCpu: amount.optional(),
});

const stepTimeSchema = z.int().positive().multipleOf(STEP_SECONDS);

export const measuredStepSchema = z.object({
  time: stepTimeSchema,
  pods: z.array(measuredPodSchema).max(MAX_PODS_PER_STEP),
  outside: amounts,
  totals: z.array(amounts).min(1).max(PARTS_PER_STEP),
});

/** Clocks may differ by one step. */
export function isFuture(time: number, nowSeconds: number): boolean {
  return time > nowSeconds + STEP_SECONDS;
}

/** The same object when no step is from the future. What follows such a step is not worth asking for. */
export function withoutFuture(history: MeasuredSteps, nowSeconds: number): MeasuredSteps {
  const first = history.steps.findIndex(({ time }) => isFuture(time, nowSeconds));
  return first < 0 ? history : { ...history, steps: history.steps.slice(0, first), more: false };
}

/** The peak of a few seconds says little of five minutes. A step with less is a gap. */
const LEAST_MEASURED_SECONDS = STEP_SECONDS / 2;
/** A longer wait between two readings is a stall, in which a peak can hide. */
const LONGEST_SPAN_SECONDS = 10;

/** `cpu` is absent until a reading has had one that counts. */
const peakSchema = z.object({ cpu: amount.optional(), memory: amount.optional() });
type Peak = z.infer<typeof peakSchema>;

const openPodSchema = measuredPodSchema.extend({
  peak: peakSchema,
  millicoreSeconds: z.number().min(0).optional(),
});

export const openStepSchema = z.object({
  time: stepTimeSchema,
  measuredSeconds: z.number().min(0),
  pods: z.array(openPodSchema).max(MAX_PODS_PER_STEP),
  outside: peakSchema,
  totals: z.array(peakSchema).length(PARTS_PER_STEP),
});
/** The step in progress. */
export type OpenStep = z.infer<typeof openStepSchema>;

/** Protected usage at one moment, and whose it is. */
export interface UsageReading {
  total: Amounts;
  outside: Amounts;
  /** `peak` is the usage now. */
  pods: MeasuredPod[];
}

export interface ReadingTime {
  /** Unix seconds. */
  time: number;
  /** Since the last reading, by a clock that does not jump. */
  spanSeconds: number;
  /** False while the CPU figures are not to be trusted. Memory always counts. */
  cpuCounts: boolean;
}

function raised(peak: Peak | undefined, { cpu, memory }: Amounts, cpuCounts: boolean): Peak {
  return {
    cpu: cpuCounts ? Math.max(peak?.cpu ?? 0, cpu) : peak?.cpu,
    memory: Math.max(peak?.memory ?? 0, memory),
  };
}

function withPods(
  before: OpenStep["pods"],
  now: readonly MeasuredPod[],
  cpuCounts: boolean,
  seconds: number,
): OpenStep["pods"] {
  const pods = new Map(before.map((pod) => [pod.id, pod]));
  for (const pod of now) {
    const known = pods.get(pod.id);
    // A pod past the limit still counts in the totals.
    if (!known && pods.size >= MAX_PODS_PER_STEP) continue;
    const ownsCpus = (pod.wholeCpu ?? known?.wholeCpu) !== undefined;
    const wholeCpu =
      cpuCounts && ownsCpus
        ? Math.max(known?.wholeCpu ?? known?.peak.cpu ?? 0, pod.wholeCpu ?? pod.peak.cpu)
        : known?.wholeCpu;
    const { id, workload, request } = pod;
    const peak = raised(known?.peak, pod.peak, cpuCounts);
    const millicoreSeconds = (known?.millicoreSeconds ?? 0) + (pod.wholeCpu ?? pod.peak.cpu) * seconds;
    pods.set(id, { id, workload, request, peak, wholeCpu, millicoreSeconds });
  }
  return [...pods.values()];
}

function close({ time, measuredSeconds, pods, outside, totals }: OpenStep): MeasuredStep | undefined {
  if (measuredSeconds < LEAST_MEASURED_SECONDS) return undefined;
  // A part that was not measured was not idle, so it takes the peak of the others.
  const total = (part: Peak, resource: keyof Amounts): number =>
    part[resource] ?? Math.max(...totals.map((other) => other[resource] ?? 0));
  return {
    time,
    pods: pods.flatMap(({ peak: { cpu, memory = 0 }, millicoreSeconds, ...pod }) => {
      const meanCpu = millicoreSeconds && Math.round(millicoreSeconds / measuredSeconds);
      return cpu === undefined ? [] : [{ ...pod, peak: { cpu, memory }, meanCpu }];
    }),
    outside: { cpu: outside.cpu ?? 0, memory: outside.memory ?? 0 },
    totals: totals.map((part) => ({ cpu: total(part, "cpu"), memory: total(part, "memory") })),
  };
}

/**
 * Adds a reading to the step in progress, after closing that step if its time has come.
 *
 * A clock that is set back a little makes the step longer. One that is set back further shows that the step's time
 * was wrong, and it is dropped.
 */
export function addReading(
  before: OpenStep | undefined,
  reading: UsageReading,
  { time, spanSeconds, cpuCounts }: ReadingTime,
): { open: OpenStep; closed?: MeasuredStep } {
  const end = (Math.floor(time / STEP_SECONDS) + 1) * STEP_SECONDS;
  const goesOn = before?.time === end || before?.time === end + STEP_SECONDS;
  const step: OpenStep = goesOn
    ? before
    : { time: end, measuredSeconds: 0, pods: [], outside: {}, totals: Array<Peak>(PARTS_PER_STEP).fill({}) };
  const part = Math.max(0, Math.floor(((time - step.time + STEP_SECONDS) * PARTS_PER_STEP) / STEP_SECONDS));
  const seconds = cpuCounts ? Math.min(spanSeconds, LONGEST_SPAN_SECONDS) : 0;
  return {
    open: {
      time: step.time,
      measuredSeconds: step.measuredSeconds + seconds,
      pods: withPods(step.pods, reading.pods, cpuCounts, seconds),
      outside: raised(step.outside, reading.outside, cpuCounts),
      totals: step.totals.map((peak, index) =>
        index === part ? raised(peak, reading.total, cpuCounts) : peak,
      ),
    },
    closed: before && before.time < end ? close(before) : undefined,
  };
}
