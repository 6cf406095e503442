// core/forecast/ foresees the peak of each node's protected pods in the coming hour. This file records each step in the
// node's history, asks the policy's forecaster, and scores the forecast an hour later. workload-profile.ts recommends
// requests from the same steps.

import { z } from "zod";
import { type Amounts, type Resource, RESOURCES } from "../base/amounts.ts";
import { describeIssues } from "../base/errors.ts";
import type { ForecastSettings } from "../crd/forecast-settings.ts";
import { Adaptive, adaptiveSchema } from "./adaptive.ts";
import {
  type Feedback,
  type ForecastContext,
  type Forecaster,
  peakForecaster,
  percentileForecaster,
  type Predictor,
  recentForecaster,
} from "./forecasters.ts";
import { jointPeak, NodeHistory } from "./node-history.ts";
import { Spectral } from "./spectral.ts";
import {
  HISTORY_STEPS,
  HORIZON_STEPS,
  HOUR_STEPS,
  isSound,
  slotOf,
  type Step,
  STEP_SECONDS,
} from "./step.ts";
import type { ClusterForecast, Forecast, ForecastNode, Present, RiskMet } from "./types.ts";
import { WorkloadPeaks } from "./workload-peaks.ts";

const missRateSchema = z
  .object({ forecasts: z.number().min(0).max(1e12), misses: z.number().min(0) })
  .refine(({ forecasts, misses }) => misses <= forecasts, { error: "more misses than forecasts" });

/** Counts of forecasts and of those that the real peak exceeded. Each counts half after a week. */
type MissRate = z.infer<typeof missRateSchema>;

/** `nodes` is how many nodes count into this rate, each once a step. No clock is used, so no node can set it. */
function countForecast(rate: MissRate, missed: boolean, nodes: number): void {
  const kept = 1 - Math.LN2 / (HISTORY_STEPS * nodes);
  rate.forecasts = rate.forecasts * kept + 1;
  rate.misses = rate.misses * kept + (missed ? 1 : 0);
}

function riskMetOf({ forecasts, misses }: MissRate): RiskMet | undefined {
  return forecasts > 0 ? { forecasts: Math.round(forecasts), share: misses / forecasts } : undefined;
}

/** To be raised whenever the model's inputs or outputs change their meaning. */
const LEARNT_VERSION = 2;

const learntSchema = z.object({
  version: z.literal(LEARNT_VERSION),
  adaptive: z.object({ cpu: adaptiveSchema, memory: adaptiveSchema }),
  missRates: z.object({ cpu: missRateSchema, memory: missRateSchema }),
});
type LearntForecast = z.infer<typeof learntSchema>;

function readLearnt(learnt: unknown): LearntForecast {
  const version = z.object({ version: z.int() }).safeParse(learnt).data?.version;
  if (version !== undefined && version !== LEARNT_VERSION) {
    throw new Error(
      `what the forecast has learnt is in version ${version}, and only ${LEARNT_VERSION} can be read`,
    );
  }
  const parsed = learntSchema.safeParse(learnt);
  if (!parsed.success)
    throw new Error(`what the forecast has learnt is faulty: ${describeIssues(parsed.error)}`);
  return parsed.data;
}

/** `learnt` is what an earlier one's `learnt()` returned. Throws if that is faulty or of another version. */
export function startForecast(learnt?: unknown): ClusterForecast {
  const saved = learnt === undefined ? undefined : readLearnt(learnt);
  const nodes = new Map<string, NodeForecast>();
  /** The other forecasters ignore the risk, so their misses say nothing of whether the cluster meets it. */
  const adaptiveNodes = new Set<string>();
  const workloads = new WorkloadPeaks();
  const workloadPeak = (workload: string): Amounts | undefined => workloads.peakOf(workload);
  const adaptive = {
    cpu: new Adaptive("cpu", workloadPeak, saved?.adaptive.cpu),
    memory: new Adaptive("memory", workloadPeak, saved?.adaptive.memory),
  };
  const adaptiveForecaster: Forecaster = (context, resource) => adaptive[resource].predictor(context);
  const missRates = saved?.missRates ?? {
    cpu: { forecasts: 0, misses: 0 },
    memory: { forecasts: 0, misses: 0 },
  };
  let stepsSinceExpiry = 0;

  function nodeNamed(name: string): NodeForecast {
    let node = nodes.get(name);
    if (!node) nodes.set(name, (node = new NodeForecast(adaptiveForecaster)));
    return node;
  }

  function leaveAdaptive(name: string): void {
    adaptiveNodes.delete(name);
    for (const resource of RESOURCES) adaptive[resource].forget(name);
  }

  /** About once an hour, and by the median of the nodes' clocks, which one node cannot move. */
  function expireWorkloads(): void {
    if (++stepsSinceExpiry < HOUR_STEPS * nodes.size) return;
    stepsSinceExpiry = 0;
    const times = [...nodes.values()].flatMap(({ history }) => history?.lastTime ?? []).sort((a, b) => a - b);
    workloads.expire(times[(times.length - 1) >> 1] ?? 0);
  }

  return {
    record(node, step, learn, isBackfill = false) {
      const state = nodeNamed(node.name);
      if (!isSound(step) || (state.history && step.time <= state.history.lastTime)) return;
      state.record(node, step);
      workloads.record(step, node.allocatable);
      if (node.settings.forecaster === "adaptive") adaptiveNodes.add(node.name);
      if (!learn) {
        state.dropOpenForecasts();
        return;
      }
      expireWorkloads();
      for (const { feedbacks, peak, realPeak } of state.endForecasts(step)) {
        for (const resource of RESOURCES) {
          const missed = realPeak[resource] > peak[resource];
          countForecast(state.missRates[resource], missed, 1);
          const feedback = feedbacks[resource];
          if (!feedback) continue;
          countForecast(missRates[resource], missed, Math.max(1, adaptiveNodes.size));
          feedback(realPeak[resource], missed, isBackfill);
        }
      }
      if (node.settings.forecaster !== "adaptive") leaveAdaptive(node.name);
      state.openForecast(node, step);
    },
    forecast: (node, present) => nodeNamed(node.name).forecast(node, present),
    holdsPod: (node, podId) => nodes.get(node)?.history?.holds(podId) ?? false,
    podPeak: (node, podId) => nodes.get(node)?.history?.hourPeakOf(podId),
    forget(node) {
      nodes.delete(node);
      leaveAdaptive(node);
    },
    riskMet(resource, node) {
      const rates = node === undefined ? missRates : nodes.get(node)?.missRates;
      return rates && riskMetOf(rates[resource]);
    },
    workloadPeak,
    learnt: (): LearntForecast => ({
      version: LEARNT_VERSION,
      adaptive: { cpu: adaptive.cpu.learnt(), memory: adaptive.memory.learnt() },
      missRates: { cpu: { ...missRates.cpu }, memory: { ...missRates.memory } },
    }),
  };
}

/** An hour with more gaps is not scored: its peak may have been in one of them. */
const FEWEST_STEPS_SEEN = HORIZON_STEPS - 2;

/** A forecast that waits for its hour to end, and what has been seen of that hour. */
interface OpenForecast {
  slot: number;
  podIds: ReadonlySet<string>;
  feedbacks: Record<Resource, Feedback | undefined>;
  peak: Amounts;
  realPeak: Amounts;
  lastSeenSlot: number;
  stepsSeen: number;
}

interface Prepared {
  allocatable: Amounts;
  missedSteps: number;
  predictors: Record<Resource, Predictor>;
}

/** One node's history, its forecaster's work on it, and the forecasts that wait to be scored. */
class NodeForecast {
  history: NodeHistory | undefined;
  readonly missRates: Record<Resource, MissRate> = {
    cpu: { forecasts: 0, misses: 0 },
    memory: { forecasts: 0, misses: 0 },
  };
  private open: OpenForecast[] = [];
  private settings: ForecastSettings | undefined;
  private spectral: Record<Resource, Spectral> | undefined;
  private podIds: ReadonlySet<string> = new Set();
  private prepared: Prepared | undefined;

  constructor(private readonly adaptive: Forecaster) {}

  record(node: ForecastNode, step: Step): void {
    this.adopt(node.settings);
    this.history ??= new NodeHistory(step.time);
    this.history.record(step);
    this.spectral?.cpu.record(step);
    this.spectral?.memory.record(step);
    this.prepared = undefined;
  }

  /** Returns the forecasts that this step ends. */
  endForecasts(step: Step): OpenForecast[] {
    const slot = slotOf(step.time);
    let last: { podIds: ReadonlySet<string>; peak: Amounts } | undefined;
    for (const forecast of this.open) {
      if (slot <= forecast.slot || slot > forecast.slot + HORIZON_STEPS) continue;
      const { podIds, realPeak } = forecast;
      if (last?.podIds !== podIds) last = { podIds, peak: peakAmong(step, podIds) };
      realPeak.cpu = Math.max(realPeak.cpu, last.peak.cpu);
      realPeak.memory = Math.max(realPeak.memory, last.peak.memory);
      if (slot > forecast.lastSeenSlot) forecast.stepsSeen++;
      forecast.lastSeenSlot = slot;
    }
    const ended = this.open.filter((forecast) => slot >= forecast.slot + HORIZON_STEPS);
    this.open = this.open.slice(ended.length);
    return ended.filter(({ stepsSeen }) => stepsSeen >= FEWEST_STEPS_SEEN);
  }

  dropOpenForecasts(): void {
    this.open.length = 0;
  }

  /** Makes the forecast that will be scored in an hour, as of the end of the step just recorded. */
  openForecast(node: ForecastNode, step: Step): void {
    if (!this.history) return;
    const present = presentAtEndOf(step, this.history, node.settings.windowSeconds);
    const predictors = this.predictorsFor(node, present);
    const peak = {
      cpu: predictors.cpu.forecast(present).peak,
      memory: predictors.memory.forecast(present).peak,
    };
    const feedbacks = { cpu: predictors.cpu.feedback, memory: predictors.memory.feedback };
    const slot = this.history.lastSlot;
    // Only the first forecast of a slot counts.
    if (this.open.at(-1)?.slot === slot) return;
    const realPeak = { cpu: 0, memory: 0 };
    this.open.push({
      slot,
      podIds: this.podIds,
      feedbacks,
      peak,
      realPeak,
      lastSeenSlot: slot,
      stepsSeen: 0,
    });
  }

  forecast(node: ForecastNode, present: Present): Record<Resource, Forecast> {
    this.adopt(node.settings);
    const { cpu, memory } = this.predictorsFor(node, present);
    return { cpu: cpu.forecast(present), memory: memory.forecast(present) };
  }

  private adopt(settings: ForecastSettings): void {
    const before = this.settings;
    this.settings = settings;
    if (before === settings || same(before, settings)) return;
    this.prepared = undefined;
    if (settings.forecaster !== "spectral") this.spectral = undefined;
    else if (!this.spectral || !same(before?.spectral, settings.spectral)) {
      this.spectral = {
        cpu: new Spectral("cpu", settings.spectral),
        memory: new Spectral("memory", settings.spectral),
      };
    }
  }

  private predictorsFor(node: ForecastNode, { time, podIds }: Present): Record<Resource, Predictor> {
    const { history, prepared } = this;
    // A step is sent once it has ended, so it gets a step's time to arrive.
    const missedSteps = history ? Math.max(0, Math.floor((time - history.lastTime) / STEP_SECONDS) - 1) : 0;
    const samePods = podIds.length === this.podIds.size && podIds.every((id) => this.podIds.has(id));
    if (
      samePods &&
      prepared?.missedSteps === missedSteps &&
      prepared.allocatable.cpu === node.allocatable.cpu &&
      prepared.allocatable.memory === node.allocatable.memory
    ) {
      return prepared.predictors;
    }
    if (!samePods) this.podIds = new Set(podIds);
    const context = { node, history, pods: history?.podsAmong(this.podIds) ?? [], missedSteps };
    const predictors = { cpu: this.predictor(context, "cpu"), memory: this.predictor(context, "memory") };
    this.prepared = { allocatable: { ...node.allocatable }, missedSteps, predictors };
    return predictors;
  }

  private predictor(context: ForecastContext, resource: Resource): Predictor {
    if (this.spectral) return this.spectral[resource].predictor(context);
    switch (context.node.settings.forecaster) {
      case "recent":
        return recentForecaster(context, resource);
      case "percentile":
        return percentileForecaster(context, resource);
      case "peak":
        return peakForecaster(context, resource);
      default:
        return this.adaptive(context, resource);
    }
  }
}

const same = (a: unknown, b: unknown): boolean => JSON.stringify(a) === JSON.stringify(b);

function presentAtEndOf(step: Step, history: NodeHistory, windowSeconds: number): Present {
  const parts = Math.ceil((step.totals.length * windowSeconds) / STEP_SECONDS);
  const withinWindow = { ...step, totals: step.totals.slice(-parts) };
  const recentPeak = { cpu: jointPeak(withinWindow, "cpu"), memory: jointPeak(withinWindow, "memory") };
  for (let age = 1; (age + 1) * STEP_SECONDS <= windowSeconds; age++) {
    recentPeak.cpu = Math.max(recentPeak.cpu, history.totals.cpu.totalAt(history.lastSlot - age));
    recentPeak.memory = Math.max(recentPeak.memory, history.totals.memory.totalAt(history.lastSlot - age));
  }
  return {
    time: step.time,
    podIds: step.pods.map(({ id }) => id),
    usage: step.totals.at(-1) ?? recentPeak,
    recentPeak,
  };
}

/** A forecast does not answer for pods that came after it. Without them, this is the most that the rest can have used. */
function peakAmong(step: Step, podIds: ReadonlySet<string>): Amounts {
  const joint = { cpu: jointPeak(step, "cpu"), memory: jointPeak(step, "memory") };
  const pods = step.pods.filter(({ id }) => podIds.has(id));
  if (pods.length === step.pods.length) return joint;
  const apart = { ...step, pods, totals: [] };
  return {
    cpu: Math.min(joint.cpu, jointPeak(apart, "cpu")),
    memory: Math.min(joint.memory, jointPeak(apart, "memory")),
  };
}
