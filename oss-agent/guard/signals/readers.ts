// The signals that watermarks and custom metrics are based on. Each has a source in this folder, which turns what
// host/ and the sampler read into readings of the node and each pod's part in them. A source is open only while needed.

import type { Logger } from "pino";
import { messageOf } from "../../../core/base/errors.ts";
import type { Observation, SeriesSettings } from "../../../core/crd/signals.ts";
import { oversoldCpuRatio, oversoldMemoryRatio, poolLoad, poolMemory } from "./allocation.ts";
import { cpuLoad, cpuUsage, cpuUtilization } from "./cpu-usage.ts";
import { cpuBatchStarved, cpuOnlineWait } from "./cpu-wait.ts";
import { diskAvailable, diskInodesAvailable } from "./disk-space.ts";
import { diskOnlineWait } from "./disk-wait.ts";
import { memoryAvailable, memoryNumaAvailable, memoryPodsAvailable, memoryWorkingSet } from "./memory.ts";
import { elapsedMs } from "./pacing.ts";
import { cpuPressure, ioPressure, kswapdRate, memoryPressure } from "./pressure.ts";
import type { SampledNode, SignalReader, SignalSource } from "./source.ts";
import { diskThroughput, networkThroughput } from "./throughput.ts";

/** One for each signal of the catalogue. Sources that are opened with the same node object share their reads. */
export const SOURCES: readonly SignalSource[] = [
  cpuUsage,
  cpuUtilization,
  cpuOnlineWait,
  cpuPressure,
  cpuLoad,
  poolLoad,
  poolMemory,
  cpuBatchStarved,
  memoryWorkingSet,
  memoryAvailable,
  memoryNumaAvailable,
  memoryPodsAvailable,
  kswapdRate,
  memoryPressure,
  ioPressure,
  diskThroughput,
  diskOnlineWait,
  diskAvailable,
  diskInodesAvailable,
  networkThroughput,
  oversoldCpuRatio,
  oversoldMemoryRatio,
];

/** For a signal to which no pod on this node has to give way. */
export const SLOW_INTERVAL_MS = 1000;
/** Timers are a little early at times. */
const EARLY_MS = 20;

export interface Sources {
  builtIn: readonly SignalSource[];
  ofSeries: (settings: SeriesSettings) => SignalSource;
}

interface ReaderSlot {
  /** A series is opened anew when this changes. */
  definition: string;
  source: SignalSource | undefined;
  reader?: SignalReader;
  isArmed: boolean;
  readAtMs?: number;
}

/** The readers of the signals that the watermarks need. Whatever one of them throws is a missing reading. */
export class Readers {
  /** The latest of each signal, by name. */
  readonly observations = new Map<string, Observation>();
  readonly #slots = new Map<string, ReaderSlot>();

  constructor(
    private readonly sources: Sources,
    private readonly node: SampledNode,
    private readonly log: Logger,
  ) {}

  /** `signals` says of each whether it is read in every round. All other readers are closed. */
  keepOpen(signals: ReadonlyMap<string, boolean>, series: readonly SeriesSettings[] = []): void {
    const settingsOf = (name: string): SeriesSettings | undefined =>
      series.find((each) => each.name === name);
    const definitionOf = (name: string): string => JSON.stringify(settingsOf(name) ?? name);
    for (const [name, { definition }] of this.#slots) {
      if (!signals.has(name) || definition !== definitionOf(name)) this.#close(name);
    }
    for (const [name, isArmed] of signals) {
      const own = settingsOf(name);
      const slot: Omit<ReaderSlot, "isArmed"> = this.#slots.get(name) ?? {
        definition: definitionOf(name),
        source: own
          ? this.sources.ofSeries(own)
          : this.sources.builtIn.find(({ signal }) => signal.name === name),
      };
      this.#slots.set(name, { ...slot, isArmed });
    }
  }

  read(nowMs: number, urgent: ReadonlySet<string>): void {
    for (const [name, slot] of this.#slots) {
      if (!slot.isArmed && elapsedMs(slot.readAtMs, nowMs) < SLOW_INTERVAL_MS - EARLY_MS) continue;
      slot.readAtMs = nowMs;
      const before = this.observations.get(name);
      const now = this.#observe(slot, nowMs, urgent.has(name));
      this.observations.set(name, now);
      if (now.is === before?.is) continue;
      if (now.is === "missing") this.log.warn({ signal: name, problem: now.problem }, "cannot read a signal");
      if (now.is === "unavailable")
        this.log.info({ signal: name, reason: now.reason }, "a signal is unavailable");
    }
  }

  /** Asks again, within the same round, for fresh parts. */
  readUrgently(nowMs: number, names: readonly string[]): void {
    for (const name of names) {
      const slot = this.#slots.get(name);
      if (slot?.readAtMs === nowMs) this.observations.set(name, this.#observe(slot, nowMs, true));
    }
  }

  #observe(slot: ReaderSlot, nowMs: number, urgent: boolean): Observation {
    if (!slot.source) return { is: "unavailable", reason: "this agent has no reader for it" };
    try {
      return (slot.reader ??= slot.source.open(this.node)).read(nowMs, urgent);
    } catch (error) {
      return { is: "missing", problem: messageOf(error) };
    }
  }

  #close(name: string): void {
    try {
      this.#slots.get(name)?.reader?.close?.();
    } catch (error) {
      this.log.warn({ signal: name, problem: messageOf(error) }, "cannot close a signal's reader");
    }
    this.#slots.delete(name);
    this.observations.delete(name);
  }
}
