import type { Amounts, Resource } from "../base/amounts.ts";
import { decode, encode, UNKNOWN } from "./amount-code.ts";
import {
  clearRing,
  DAY_STEPS,
  HISTORY_STEPS,
  HOUR_STEPS,
  hourOf,
  placeOf,
  type PodPeak,
  slotOf,
  type Step,
} from "./step.ts";
import { believedPeak } from "./workload-peaks.ts";

/** Twice what the largest nodes run. The usage of any further pods counts as usage outside pods. */
export const MAX_PODS = 1024;
/** A pod that is missing from a few steps may only have gone unmeasured. */
const STEPS_UNTIL_DROPPED = HOUR_STEPS;
const NOTHING: Amounts = { cpu: 0, memory: 0 };

/** The highest of a step's totals. Without any, the pods are taken to have peaked together. */
export function jointPeak({ totals, pods, outside }: Step, resource: Resource): number {
  if (totals.length === 0) return pods.reduce((total, { peak }) => total + peak[resource], outside[resource]);
  return totals.reduce((peak, total) => (total[resource] > peak ? total[resource] : peak), 0);
}

/** A week of one node's steps, in a size that does not depend on how many pods have come and gone. */
export class NodeHistory {
  lastTime: number;
  lastSlot: number;
  readonly outside: PodHistory;
  readonly totals: Record<Resource, NodeTotals>;
  private readonly pods = new Map<string, PodHistory>();
  /** Of the last steps recorded, oldest first. No pod is missing from the steps that an outage left out. */
  private readonly recentSlots: number[] = [];

  constructor(firstTime: number) {
    const slot = slotOf(firstTime);
    this.lastTime = firstTime;
    this.lastSlot = slot;
    this.outside = new PodHistory(slot, undefined);
    this.totals = { cpu: new NodeTotals("cpu", slot), memory: new NodeTotals("memory", slot) };
  }

  /** The step must be newer than the last. Steps that fall into one slot are merged. */
  record(step: Step): void {
    const slot = slotOf(step.time);
    const cpuRise = { step: 0, hour: 0 };
    const memoryRise = { step: 0, hour: 0 };
    const unexplained = { cpu: jointPeak(step, "cpu"), memory: jointPeak(step, "memory") };
    const total = { ...unexplained };
    for (const pod of step.pods) {
      const history = this.pods.get(pod.id) ?? this.admit(pod.id, slot, pod.workload);
      if (!history) continue;
      history.advance(slot);
      history.raise("cpu", pod, cpuRise);
      history.raise("memory", pod, memoryRise);
      unexplained.cpu -= pod.peak.cpu;
      unexplained.memory -= pod.peak.memory;
    }
    this.outside.advance(slot);
    for (const peak of [step.outside, unexplained]) {
      this.outside.raise("cpu", { peak, request: NOTHING }, cpuRise);
      this.outside.raise("memory", { peak, request: NOTHING }, memoryRise);
    }
    this.totals.cpu.record(slot, total.cpu, cpuRise);
    this.totals.memory.record(slot, total.memory, memoryRise);
    this.lastSlot = slot;
    this.lastTime = step.time;
    if (this.recentSlots.at(-1) !== slot) this.recentSlots.push(slot);
    if (this.recentSlots.length > STEPS_UNTIL_DROPPED + 1) this.recentSlots.shift();
    if (this.pods.size > step.pods.length || this.pods.size === MAX_PODS) {
      this.dropUnseenSince(this.pods.size > MAX_PODS / 2 ? slot : (this.recentSlots[0] ?? slot));
    }
  }

  holds(podId: string): boolean {
    return this.pods.has(podId);
  }

  hourPeakOf(podId: string): Amounts | undefined {
    const peakOf = (resource: Resource): number =>
      Math.max(...(this.pods.get(podId)?.peaksSince(resource, this.lastSlot - HOUR_STEPS + 1) ?? []));
    const peak = { cpu: peakOf("cpu"), memory: peakOf("memory") };
    return peak.cpu >= 0 && peak.memory >= 0 ? peak : undefined;
  }

  /** Those of the pods that have been in a step. */
  podsAmong(podIds: ReadonlySet<string>): PodHistory[] {
    const found = [];
    for (const [id, pod] of this.pods) if (podIds.has(id)) found.push(pod);
    return found;
  }

  /**
   * Writes what these pods and everything outside pods used in each step, newest first. In the steps before a pod
   * came, it counts at its `assumedPeak`.
   */
  writeSeries(
    series: Float64Array,
    resource: Resource,
    pods: readonly PodHistory[],
    workloadPeak: (workload: string) => Amounts | undefined,
  ): void {
    const absent =
      pods.length < this.pods.size ? [...this.pods.values()].filter((pod) => !pods.includes(pod)) : [];
    this.totals[resource].write(series, absent);

    const since = Math.max(this.outside.firstSlot, this.lastSlot - HISTORY_STEPS + 1);
    const newPods = pods.filter((pod) => pod.firstSlot > since).sort((a, b) => b.firstSlot - a.firstSlot);
    let assumed = 0;
    for (const [index, pod] of newPods.entries()) {
      const young = this.lastSlot - pod.firstSlot < DAY_STEPS;
      const profile = young && pod.workload !== undefined ? workloadPeak(pod.workload) : undefined;
      assumed += assumedPeak(pod, resource, profile);
      const end = this.lastSlot - (newPods[index + 1]?.firstSlot ?? since);
      for (let age = this.lastSlot - pod.firstSlot + 1; age <= end; age++) {
        const amount = series[age] ?? 0;
        if (amount >= 0) series[age] = amount + assumed;
      }
    }
  }

  private admit(id: string, slot: number, workload: string | undefined): PodHistory | undefined {
    if (this.pods.size >= MAX_PODS) return undefined;
    const pod = new PodHistory(slot, workload);
    this.pods.set(id, pod);
    return pod;
  }

  private dropUnseenSince(slot: number): void {
    for (const [id, pod] of this.pods) {
      if (pod.lastSlot >= slot) continue;
      this.totals.cpu.drop(pod);
      this.totals.memory.drop(pod);
      this.pods.delete(id);
    }
  }
}

function assumedPeak(pod: PodHistory, resource: Resource, profile: Amounts | undefined): number {
  return Math.max(pod.usualPeak(resource), believedPeak(profile?.[resource] ?? 0, pod.request(resource)));
}

/** In a series, a step of which nothing is known. It is less than any amount, so a peak passes over it. */
export const GAP = -1;

const totalOf = (code = UNKNOWN): number => (code === UNKNOWN ? GAP : decode(code));

/** A node's joint peaks of one resource, with what it takes to leave out the pods that have gone. */
class NodeTotals {
  /** Codes, as the pods' peaks are. */
  private readonly totals = new Uint16Array(HISTORY_STEPS);
  // Sums of single pods' peaks. They are whole numbers, so taking a pod out again leaves no remainder.
  private readonly keptByStep = new Float64Array(DAY_STEPS);
  private readonly keptByHour = new Float64Array(HOURS);
  private readonly allByHour = new Float64Array(HOURS);

  constructor(
    private readonly resource: Resource,
    private slot: number,
  ) {}

  /** `rise` is how far the step raised the sum of the pods' own peaks. */
  record(slot: number, total: number, rise: { step: number; hour: number }): void {
    clearRing(this.totals, 0, HISTORY_STEPS, this.slot, slot);
    clearRing(this.keptByStep, 0, DAY_STEPS, this.slot, slot);
    clearRing(this.keptByHour, 0, HOURS, hourOf(this.slot), hourOf(slot));
    clearRing(this.allByHour, 0, HOURS, hourOf(this.slot), hourOf(slot));
    this.slot = slot;
    const place = placeOf(slot, HISTORY_STEPS);
    this.totals[place] = Math.max(this.totals[place] ?? UNKNOWN, encode(total));
    addToRing(this.keptByStep, slot, rise.step);
    addToRing(this.keptByHour, hourOf(slot), rise.hour);
    addToRing(this.allByHour, hourOf(slot), rise.hour);
  }

  drop(pod: PodHistory): void {
    this.subtract(pod, this.keptByStep, this.keptByHour);
  }

  /** Of all the pods that were there at the time. */
  totalAt(slot: number): number {
    if (slot > this.slot || slot <= this.slot - HISTORY_STEPS) return GAP;
    return totalOf(this.totals[placeOf(slot, HISTORY_STEPS)]);
  }

  /**
   * Writes the joint peaks, newest first, without the dropped and the `absent` pods. For the last day that is an
   * upper bound: the rest cannot have used more than all did, nor more than the sum of their own peaks. Older steps
   * are scaled by the rest's share of that hour.
   */
  write(series: Float64Array, absent: readonly PodHistory[]): void {
    const byStep = absent.length > 0 ? this.keptByStep.slice() : this.keptByStep;
    const byHour = absent.length > 0 ? this.keptByHour.slice() : this.keptByHour;
    for (const pod of absent) this.subtract(pod, byStep, byHour);

    const { totals, slot } = this;
    let place = placeOf(slot, totals.length);
    let age = 0;
    for (let dayPlace = placeOf(slot, byStep.length); age < byStep.length; age++) {
      series[age] = Math.min(totalOf(totals[place]), Math.max(0, byStep[dayPlace] ?? 0));
      place = (place || totals.length) - 1;
      dayPlace = (dayPlace || byStep.length) - 1;
    }
    for (let hour = hourOf(slot - age); age < totals.length; hour--) {
      const hourPlace = placeOf(hour, HOURS);
      const share = Math.max(0, byHour[hourPlace] ?? 0) / Math.max(1, this.allByHour[hourPlace] ?? 0);
      for (const end = Math.min(totals.length, slot - hour * HOUR_STEPS + 1); age < end; age++) {
        const total = totalOf(totals[place]);
        series[age] = total < 0 ? total : total * share;
        place = (place || totals.length) - 1;
      }
    }
  }

  private subtract(pod: PodHistory, byStep: Float64Array, byHour: Float64Array): void {
    for (let slot = Math.max(pod.firstSlot, this.slot - DAY_STEPS + 1); slot <= pod.lastSlot; slot++) {
      addToRing(byStep, slot, -pod.stepPeak(this.resource, slot));
    }
    const firstHour = Math.max(hourOf(pod.firstSlot), hourOf(this.slot) - HOURS + 1);
    for (let hour = firstHour; hour <= hourOf(pod.lastSlot); hour++) {
      addToRing(byHour, hour, -pod.hourPeak(this.resource, hour));
    }
  }
}

function addToRing(ring: Float64Array, position: number, amount: number): void {
  const place = placeOf(position, ring.length);
  ring[place] = (ring[place] ?? 0) + amount;
}

/** Seven days, and the hour that has begun. */
const HOURS = 7 * 24 + 1;

// One array holds it all, since each costs some 200 bytes and a master has 150,000 pods. For each resource:
const STEPS_AT = 0;
const HOURS_AT = STEPS_AT + DAY_STEPS;
const REQUEST_AT = HOURS_AT + HOURS;
const DAY_PEAK_AT = REQUEST_AT + 1;
const WEEK_PEAK_AT = DAY_PEAK_AT + 1;
const LENGTH = WEEK_PEAK_AT + 1;

const startOf = (resource: Resource): number => (resource === "cpu" ? 0 : LENGTH);

/** One pod's peaks: of each step for a day, and of each hour for a week. */
export class PodHistory {
  readonly firstSlot: number;
  lastSlot: number;
  readonly workload: string | undefined;
  private readonly codes = new Uint16Array(2 * LENGTH);
  /** The hour for which the peaks of the day and the week were last worked out. */
  private summedUpHour = -1;

  constructor(slot: number, workload: string | undefined) {
    this.firstSlot = this.lastSlot = slot;
    this.workload = workload;
  }

  /** Makes `slot` the newest, which `raise` then writes to. */
  advance(slot: number): void {
    for (let start = 0; start < this.codes.length; start += LENGTH) {
      clearRing(this.codes, start + STEPS_AT, DAY_STEPS, this.lastSlot, slot);
      clearRing(this.codes, start + HOURS_AT, HOURS, hourOf(this.lastSlot), hourOf(slot));
    }
    this.lastSlot = slot;
  }

  /** Adds to `rise` how far this raised the peaks of the newest step and hour. */
  raise(
    resource: Resource,
    { peak, request }: Pick<PodPeak, "peak" | "request">,
    rise: { step: number; hour: number },
  ): void {
    const start = startOf(resource);
    const code = encode(resource === "cpu" ? peak.cpu : peak.memory);
    this.codes[start + REQUEST_AT] = encode(resource === "cpu" ? request.cpu : request.memory);
    rise.step += this.raiseAt(start + STEPS_AT + placeOf(this.lastSlot, DAY_STEPS), code);
    rise.hour += this.raiseAt(start + HOURS_AT + placeOf(hourOf(this.lastSlot), HOURS), code);
    this.raiseAt(start + DAY_PEAK_AT, code);
    this.raiseAt(start + WEEK_PEAK_AT, code);
  }

  request(resource: Resource): number {
    return decode(this.codeAt(startOf(resource) + REQUEST_AT));
  }

  /** 0 for a step that the pod was not in, or that is over a day older than its last. */
  stepPeak(resource: Resource, slot: number): number {
    if (slot > this.lastSlot || slot <= this.lastSlot - DAY_STEPS) return 0;
    return decode(this.codeAt(startOf(resource) + STEPS_AT + placeOf(slot, DAY_STEPS)));
  }

  hourPeak(resource: Resource, hour: number): number {
    const lastHour = hourOf(this.lastSlot);
    if (hour > lastHour || hour <= lastHour - HOURS) return 0;
    return decode(this.codeAt(startOf(resource) + HOURS_AT + placeOf(hour, HOURS)));
  }

  dayPeak(resource: Resource): number {
    this.sumUp();
    return decode(this.codeAt(startOf(resource) + DAY_PEAK_AT));
  }

  weekPeak(resource: Resource): number {
    this.sumUp();
    return decode(this.codeAt(startOf(resource) + WEEK_PEAK_AT));
  }

  /** The mean of the peaks of its last 24 hours. */
  usualPeak(resource: Resource): number {
    const start = startOf(resource) + HOURS_AT;
    let total = 0;
    let hours = 0;
    for (let age = 0, place = placeOf(hourOf(this.lastSlot), HOURS); age < 24; age++) {
      const code = this.codeAt(start + place);
      total += decode(code);
      if (code !== UNKNOWN) hours++;
      place = (place || HOURS) - 1;
    }
    return total / Math.max(1, hours);
  }

  /** Its peaks in the steps from `fromSlot` on, leaving out those that it was not in. */
  peaksSince(resource: Resource, fromSlot: number): number[] {
    const peaks = [];
    for (let slot = Math.max(fromSlot, this.lastSlot - DAY_STEPS + 1); slot <= this.lastSlot; slot++) {
      const code = this.codeAt(startOf(resource) + STEPS_AT + placeOf(slot, DAY_STEPS));
      if (code !== UNKNOWN) peaks.push(decode(code));
    }
    return peaks;
  }

  private codeAt(index: number): number {
    return this.codes[index] ?? UNKNOWN;
  }

  private raiseAt(index: number, code: number): number {
    const before = this.codeAt(index);
    if (code <= before) return 0;
    this.codes[index] = code;
    return decode(code) - decode(before);
  }

  /** Lets old hours drop out of the peaks. Done on demand, so that a backfill does not pay for it. */
  private sumUp(): void {
    const hour = hourOf(this.lastSlot);
    if (hour === this.summedUpHour) return;
    this.summedUpHour = hour;
    for (let start = 0; start < this.codes.length; start += LENGTH) {
      let peak = UNKNOWN;
      for (let age = 0, place = placeOf(hour, HOURS); age < HOURS; age++) {
        peak = Math.max(peak, this.codeAt(start + HOURS_AT + place));
        if (age === 24) this.codes[start + DAY_PEAK_AT] = peak;
        place = (place || HOURS) - 1;
      }
      this.codes[start + WEEK_PEAK_AT] = peak;
    }
  }
}
