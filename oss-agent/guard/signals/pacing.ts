// Keeps slow reads out of the guard's rounds: some run in the background, and those of pods are spread over rounds.

import { isBatchClass } from "../../../core/pod/intent.ts";
import { showsHostProcesses } from "../../../host/processes.ts";
import type { Freshness, Timed } from "../../sampler.ts";
import { type GuardedNode, podClasses, Unavailable } from "./source.ts";

/** The time between two moments, where undefined stands for one that never was. */
export const elapsedMs = (sinceMs: number | undefined, nowMs: number): number =>
  sinceMs === undefined ? Infinity : Math.abs(nowMs - sinceMs);

/** Takes a slow measurement again and again, so that a tick can have the last one without waiting. */
export class Background<T> {
  #isRunning = false;
  #startedMs: number | undefined;
  #outcome: { atMs: number; value: T | undefined } | { error: unknown } | undefined;

  constructor(
    private readonly what: string,
    /** A measurement that takes longer makes the last one stale. */
    private readonly patienceMs: number,
    private readonly measure: (nowMs: number) => Promise<T | undefined>,
  ) {}

  /** Starts the next one if it is due. Throws when the last one failed, or is stale. */
  latest(nowMs: number, everyMs: number): Timed<T> | undefined {
    const ageMs = elapsedMs(this.#startedMs, nowMs);
    if (this.#isRunning && ageMs > this.patienceMs) {
      throw new Error(`${this.what} has taken more than ${this.patienceMs / 1000} s`);
    }
    if (!this.#isRunning && ageMs >= everyMs) void this.#run(nowMs);
    const outcome = this.#outcome;
    if (outcome && "error" in outcome) throw outcome.error;
    return outcome?.value === undefined ? undefined : { atMs: outcome.atMs, value: outcome.value };
  }

  async #run(nowMs: number): Promise<void> {
    this.#isRunning = true;
    this.#startedMs = nowMs;
    try {
      this.#outcome = { atMs: nowMs, value: await this.measure(nowMs) };
    } catch (error) {
      this.#outcome = { error };
    }
    this.#isRunning = false;
  }
}

/** The most of a core that one kind of pass may take. Where threads are many, passes come less often. */
const BUDGET = { calm: 0.003, urgent: 0.01 };
export const LONGEST_PERIOD_MS = 30_000;
const PATIENCE_MS = 60_000;

/** Repeats a pass over the host's processes in the background, as often as `periodMs` and the budget allow. */
export function repeatPass<T extends { workMs: number }>(
  { proc }: GuardedNode,
  periodMs: { calm: number; urgent: number },
  pass: (nowMs: number) => Promise<T | undefined>,
): (nowMs: number, urgent: boolean) => Timed<T> | undefined {
  let workMs = 0;
  const background = new Background(`a pass over ${proc}`, PATIENCE_MS, async (nowMs) => {
    if (!showsHostProcesses(proc)) throw new Unavailable(`${proc} does not show the host's processes`);
    const before = process.cpuUsage();
    const result = await pass(nowMs);
    const { user, system } = process.cpuUsage(before);
    // A pass times itself by the clock on the wall, and would come least often just when the node is short of CPU.
    workMs = Math.min(result?.workMs ?? 0, (user + system) / 1000);
    return result;
  });
  return (nowMs, urgent) => {
    const pace = urgent ? "urgent" : "calm";
    return background.latest(
      nowMs,
      Math.max(periodMs[pace], Math.min(LONGEST_PERIOD_MS, workMs / BUDGET[pace])),
    );
  };
}

/** How often a calm sweep looks for pods that are new, gone or due. */
const LOOK_EVERY_MS = 500;
/** A value that hovers at its threshold turns urgent again and again, and gets one burst of reads in this time. */
const BURST_EVERY_MS = 1000;
const BURST_FACTOR = 4;
/** A little less than a tick, so that a tick that comes early still counts. */
const AT_ONCE_MS = 80;

export interface SweepPace {
  /** The time between two reads of one pod. */
  calmMs: { batch: number; other: number };
  urgentMs: { batch: number; other: number };
  readsPerTick: number;
  /** Whether a pod whose CPU is throttled is read as often as an urgent batch pod. */
  followsThrottles?: boolean;
}

/** Reads one pod. Undefined when its cgroup has gone, or a rate needs another sample. */
type PodReader<T> = (freshness: Freshness) => Timed<T | undefined> | undefined;

interface SweptPod<T> {
  uid: string;
  cgroup: string;
  isBatch: boolean;
  read: PodReader<T>;
  readAtMs: number;
  value?: T;
  /** Reads in a row that gave nothing. After the first, the next follows at once. */
  blanks: number;
}

/** Keeps a figure for each pod, at a bounded cost for each tick. */
export class PodSweep<T> {
  readonly #pods = new Map<string, SweptPod<T>>();
  #values: ReadonlyMap<string, T> = new Map();
  #lookedAtMs: number | undefined;
  #urgentAtMs: number | undefined;
  #isBehind = false;

  constructor(
    private readonly node: GuardedNode,
    private readonly pace: SweepPace,
    /** Called for each new cgroup. */
    private readonly newReader: (cgroup: string, uid: string) => PodReader<T>,
  ) {}

  /** By uid. The map never changes afterwards. */
  at(nowMs: number, urgent: boolean): ReadonlyMap<string, T> {
    if (nowMs === (urgent ? this.#urgentAtMs : this.#lookedAtMs)) return this.#values;
    const isBurst = urgent && elapsedMs(this.#urgentAtMs, nowMs) > BURST_EVERY_MS;
    if (urgent) this.#urgentAtMs = nowMs;
    else if (!this.#needsLook(nowMs)) return this.#values;
    this.#lookedAtMs = nowMs;

    const { calmMs, urgentMs, readsPerTick } = this.pace;
    const periodOf = ({ uid, isBatch, blanks }: SweptPod<T>): number => {
      if (blanks === 1 || (isBurst && isBatch)) return AT_ONCE_MS;
      if (this.#isThrottled(uid)) return urgentMs.batch;
      return (urgent ? urgentMs : calmMs)[isBatch ? "batch" : "other"];
    };
    const hasLost = this.#updatePods(nowMs);
    // Lateness in periods puts batch pods first, and yet gives every pod its turn.
    const due: { pod: SweptPod<T>; lateness: number }[] = [];
    this.#pods.forEach((pod) => {
      const lateness = elapsedMs(pod.readAtMs, nowMs) / periodOf(pod);
      if (lateness >= 1) due.push({ pod, lateness });
    });
    due.sort((a, b) => b.lateness - a.lateness);
    const budget = readsPerTick * (isBurst ? BURST_FACTOR : 1);
    this.#isBehind = due.length > budget;
    for (const { pod } of due.slice(0, budget)) {
      const isCalm = !urgent && pod.value !== undefined && !this.#isThrottled(pod.uid);
      const figure = pod.read({ nowMs, sampledAfterMs: isCalm ? pod.readAtMs : undefined });
      // A figure from the last sample counts from when it was read, so none gets older than its period.
      pod.readAtMs = figure?.atMs ?? nowMs;
      pod.value = figure?.value;
      pod.blanks = pod.value === undefined ? pod.blanks + 1 : 0;
      this.#isBehind ||= pod.blanks === 1;
    }

    if (hasLost || due.length > 0) {
      const values = new Map<string, T>();
      this.#pods.forEach(({ value }, uid) => {
        if (value !== undefined) values.set(uid, value);
      });
      this.#values = values;
    }
    return this.#values;
  }

  #needsLook(nowMs: number): boolean {
    if (this.#isBehind || elapsedMs(this.#lookedAtMs, nowMs) >= LOOK_EVERY_MS) return true;
    if (this.pace.followsThrottles)
      for (const uid of this.#pods.keys()) if (this.#isThrottled(uid)) return true;
    return false;
  }

  #isThrottled(uid: string): boolean {
    return this.pace.followsThrottles === true && this.node.cpuThrottleOf(uid) !== undefined;
  }

  /** True when a pod has gone. */
  #updatePods(nowMs: number): boolean {
    const cgroups = this.node.podCgroups();
    const classOf = podClasses(this.node);
    cgroups.forEach((cgroup, uid) => {
      const isBatch = isBatchClass(classOf(uid));
      const known = this.#pods.get(uid);
      if (known?.cgroup === cgroup) {
        known.isBatch = isBatch;
      } else {
        const read = this.newReader(cgroup, uid);
        this.#pods.set(uid, { uid, cgroup, isBatch, read, readAtMs: nowMs - 60_000, blanks: 0 });
      }
    });
    if (this.#pods.size === cgroups.size) return false;
    for (const uid of this.#pods.keys()) if (!cgroups.has(uid)) this.#pods.delete(uid);
    return true;
  }
}
