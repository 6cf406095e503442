import type { Logger } from "pino";
import { messageOf } from "../../core/base/errors.ts";
import {
  type Reading,
  type SeriesSettings,
  seriesSignal,
  type Signal,
  signalNamed,
} from "../../core/crd/signals.ts";
import type { POD_SIGNALS } from "../../core/metrics-api/catalogue.ts";
import { RecentSignals } from "../../core/metrics-api/recent-signals.ts";
import { type SignalQuery, type SignalValue, SLOT_SECONDS } from "../../core/report/signal-query.ts";
import { sum } from "../../core/base/sum.ts";
import { RepeatedProblems } from "../../daemon/repeated-problems.ts";
import type { NodePod } from "../node-pod.ts";
import { podCpu } from "../guard/signals/cpu-usage.ts";
import type { PodSweep } from "../guard/signals/pacing.ts";
import { Readers, type Sources } from "../guard/signals/readers.ts";
import { ReaderScope, type SampledNode } from "../guard/signals/source.ts";

const DEFAULT_MAX_AGE_MS = 15_000;
/** So that a tick that comes a little early still starts the scrape. */
const EARLY_SECONDS = 0.1;

/** What it means that a reading has no part for a pod. CPU is read apart: a pod that owns CPUs has no part in it. */
const UNLISTED = new Map<string, 0 | undefined>(
  Object.entries({
    "cpu.load": 0,
    "disk.throughput": 0,
    "memory.working-set": undefined,
    "network.throughput": undefined,
  } satisfies Record<Exclude<(typeof POD_SIGNALS)[number], "cpu.usage">, 0 | undefined>),
);

/** Reads every signal of the node and its pods, and keeps the recent values for the custom metrics API. */
export class SignalRecorder {
  readonly #recent = new RecentSignals();
  readonly #node: SampledNode;
  readonly #readers: Readers;
  readonly #scope: ReaderScope;
  readonly #podCpu: PodSweep<number>;
  #series: readonly SeriesSettings[] | undefined;
  readonly #problems = new RepeatedProblems();

  constructor(
    node: SampledNode,
    private readonly sources: Sources,
    private readonly log: Logger,
  ) {
    // Another object shares the sampler but no meter with the guard, whose rates would shift if we read in between.
    this.#node = { ...node, cpuThrottleOf: () => undefined, onCpuWait: undefined };
    this.#readers = new Readers(sources, this.#node, log);
    this.#scope = new ReaderScope(this.#node);
    this.#podCpu = this.#scope.use(podCpu);
  }

  /** To be called about once a second. It never waits, and never throws. */
  tick(nowMs: number): void {
    try {
      this.#record(nowMs);
    } catch (error) {
      const problem = messageOf(error);
      if (this.#problems.record(problem)) this.log.error({ problem }, "cannot record the signals");
    }
  }

  answer(query: SignalQuery, nowMs: number): SignalValue[] {
    return this.#recent.answer(query, nowMs);
  }

  close(): void {
    this.#readers.keepOpen(new Map());
    this.#scope.close();
  }

  #record(nowMs: number): void {
    const { pods, policy } = this.#node.view();
    const { series } = policy.protection;
    if (series !== this.#series) this.#follow(series);
    this.#readers.read(nowMs, new Set());

    // The master knows a static pod by its mirror's uid, which is `pod.uid`, and the parts are by the runtime's.
    const running = [...pods].filter(([uid]) => this.#node.podCgroups().has(uid));
    this.#recent.prune(new Set(Array.from(pods.values(), (pod) => pod.uid)), nowMs);
    const addPods = (signal: Signal, valueOf: (uid: string, pod: NodePod) => number | undefined): void => {
      for (const [uid, pod] of running)
        this.#recent.add(signal, { podUid: pod.uid }, valueOf(uid, pod) ?? NaN, nowMs);
    };
    const addScopes = (signal: Signal, readings: Reading[]): void => {
      for (const { scope = "", value } of readings) this.#recent.add(signal, { scope }, value, nowMs);
    };

    for (const { signal } of this.sources.builtIn) {
      const readings = this.#readingsOf(signal, nowMs);
      addScopes(signal, readings);
      if (!UNLISTED.has(signal.name)) continue;
      const parts = readings.flatMap((reading) => reading.parts ?? []);
      if (parts.length === 0) continue;
      addPods(signal, (uid) => sum(parts, (part) => part.get(uid) ?? UNLISTED.get(signal.name) ?? NaN));
    }
    for (const settings of series) {
      const signal = seriesSignal(slowed(settings));
      const readings = this.#readingsOf(signal, nowMs);
      const byPod = new Map(readings.map(({ scope, value }) => [scope, value]));
      if (settings.pods) addPods(signal, (_, { namespace, name }) => byPod.get(`${namespace}/${name}`));
      else addScopes(signal, readings);
    }
    const milli = this.#podCpu.at(nowMs, false);
    addPods(signalNamed("cpu.usage"), (uid) => milli.get(uid));
  }

  #follow(series: readonly SeriesSettings[]): void {
    const definitions = new Set(series.map((each) => JSON.stringify(each)));
    for (const old of this.#series ?? [])
      if (!definitions.has(JSON.stringify(old))) this.#recent.forget(old.name);
    const names = [...this.sources.builtIn.map(({ signal }) => signal), ...series].map(({ name }) => name);
    this.#readers.keepOpen(new Map(names.map((name) => [name, true])), series.map(slowed));
    this.#series = series;
  }

  #readingsOf({ name, maxAgeMs = DEFAULT_MAX_AGE_MS }: Signal, nowMs: number): Reading[] {
    const seen = this.#readers.observations.get(name);
    return seen?.is === "read" && nowMs - seen.atMs <= maxAgeMs ? seen.readings : [];
  }
}

function slowed(settings: SeriesSettings): SeriesSettings {
  return { ...settings, intervalSeconds: Math.max(settings.intervalSeconds, SLOT_SECONDS) - EARLY_SECONDS };
}
