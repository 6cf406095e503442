// Turns the sampler's samples into what the node reports and remembers: its protected usage, the recent peaks of that,
// the pools' demand, and the five-minute steps that go into the journal.

import { join } from "node:path";
import type { Logger } from "pino";
import { z } from "zod";
import { messageOf } from "../../core/base/errors.ts";
import { sum } from "../../core/base/sum.ts";
import { averageLoad, type LoadAverage } from "../../core/guard/signal-values.ts";
import {
  emptyHistory,
  historySchema,
  peakOf,
  remember,
  warmAtMs,
  warmUpMs,
} from "../../core/offer/recent-peak.ts";
import { type PodLoad, poolDemand } from "../../core/placement/pool-demand.ts";
import type { PoolDemand } from "../../core/placement/types.ts";
import { effectiveClass } from "../../core/pod/intent.ts";
import { MAX_AMOUNT } from "../../core/base/report-fields.ts";
import type { Measurement } from "../../core/report/report.ts";
import { addReading, openStepSchema, type UsageReading } from "../../core/usage/measured-step.ts";
import {
  observe,
  type PodFacts,
  type PodRole,
  protectedThreads,
  readingOf,
  type Sample,
  type UsageMoment,
  usageNow,
} from "../../core/usage/protected-usage.ts";
import { RepeatedProblems } from "../../daemon/repeated-problems.ts";
import { RunnableThreads } from "../../host/processes.ts";
import { checkpoint } from "../../host/state-file.ts";
import type { PluginStatus } from "../../nri-plugin/link.ts";
import type { AgentView } from "../cluster-view.ts";
import type { PodToSample, Sampler } from "../sampler.ts";
import type { Journal } from "./journal/journal.ts";

const SAVE_INTERVAL_MS = 10_000;
/** Each demand costs a plan. While no pool follows it, it only has to be recent for a policy that may come. */
const UNUSED_DEMAND_INTERVAL_MS = 15_000;

const NOTHING = { cpu: 0, memory: 0 };

/** The step in progress, which is kept from one agent to the next. */
const savedStepSchema = z.object({ nodeUid: z.string(), open: openStepSchema.optional() });

export interface Profiler {
  /** Takes a sample. Undefined the first time, when there are no rates yet. Uids are the runtime's. */
  step(
    view: AgentView,
    plugin: PluginStatus | undefined,
  ): Promise<{ measurement: Measurement; demand?: PoolDemand } | undefined>;
  save(): Promise<void>;
}

interface ProfilerOptions {
  sampler: Sampler;
  /** Where the host's /proc is. */
  proc: string;
  stateDir: string;
  journal: Pick<Journal, "belongTo" | "append">;
  /** The time of day. */
  epochMs?: () => number;
  log: Logger;
}

/** The history lives on the node, so that neither a new master nor a new agent forgets a recent peak. */
export async function startProfiler(options: ProfilerOptions): Promise<Profiler> {
  const { sampler, proc, stateDir, journal, epochMs = Date.now, log } = options;
  const { sinceBootMs } = sampler;
  const savedStep = checkpoint(join(stateDir, "step.json"), savedStepSchema, log);
  const savedPeaks = checkpoint(join(stateDir, "peaks.json"), historySchema, log);
  let step = (await savedStep.load()) ?? { nodeUid: "" };
  const restored = await savedPeaks.load();
  // The clock starts again when the machine does.
  let history = restored && restored.startedAtMs <= sinceBootMs() ? restored : emptyHistory(sinceBootMs());
  let savedAtMs = sinceBootMs();
  let unusedDemandDueAtMs = 0;
  let recent: UsageMoment[] = [];
  let load: ProtectedLoad | undefined;

  async function save(): Promise<void> {
    savedAtMs = sinceBootMs();
    await Promise.all([savedPeaks.save(history), savedStep.save(step)]);
  }

  return {
    save,
    async step(view, plugin) {
      // What was measured for a Node with another uid is dropped.
      if (view.nodeUid !== step.nodeUid) step = { nodeUid: view.nodeUid };
      journal.belongTo(view.nodeUid);
      const roles = podRoles(view, plugin, epochMs());
      const sample = await sampler.sample(podsToSample(view, plugin, roles));
      if (!sample) return undefined;

      recent = observe(recent, sample, roles);
      const { usage, newPods, steady } = usageNow(recent);
      history = remember(history, steady ? usage : { memory: usage.memory }, sample.atMs, view.policy);
      // Nothing is written to the disk of a node that is off.
      const reading = view.mode === "off" ? undefined : readingOf(recent, profiledFacts(view, roles));
      if (reading) {
        const { open, closed } = addReading(step.open, reading, {
          time: epochMs() / 1000,
          spanSeconds: sample.spanMs / 1000,
          cpuCounts: steady && sample.atMs >= warmAtMs(history, view.policy),
        });
        step = { ...step, open };
        if (closed) {
          journal.append(closed);
          // Otherwise the next agent could close it again, with fewer readings.
          void savedStep.save(step);
        }
      }
      const needsLoad = view.mode !== "off" && view.policy.forecast.forecaster === "recent";
      load = needsLoad ? (load ?? new ProtectedLoad(new RunnableThreads(proc), log)) : undefined;

      if (sample.atMs - savedAtMs >= SAVE_INTERVAL_MS) void save();
      const profiledPods = [...sample.pods.keys()].filter((uid) => roles.get(uid)?.is === "profiled");
      const measurement = {
        usage,
        peak: peakOf(history),
        profiledPods,
        newPods,
        load: load?.update(sample, roles),
        offline: reading && offlineUsage(view, reading),
      };
      const { strength, pools } = view.policy.placement;
      const isFollowed = strength !== "shared" || pools.length > 0;
      if (!isFollowed && sample.atMs < unusedDemandDueAtMs) return { measurement };
      const demand = demandOf(sample, plugin);
      if (demand) unusedDemandDueAtMs = sample.atMs + UNUSED_DEMAND_INTERVAL_MS;
      return { measurement, demand };
    },
  };
}

/** How each pod's usage counts, by the uid that the runtime knows. `epochMs` is the time of day. */
function podRoles(view: AgentView, plugin: PluginStatus | undefined, epochMs: number): Map<string, PodRole> {
  const roles = new Map<string, PodRole>();
  // The runtime knows of pods that the API server does not show yet, or any more.
  for (const { uid, intent, stamp } of plugin?.ready ? plugin.pods.values() : []) {
    if (view.pods.has(uid) || effectiveClass(intent.class, stamp) !== "oversold") continue;
    roles.set(uid, { is: "oversold", expected: NOTHING });
  }
  for (const [uid, pod] of view.pods) {
    if (pod.class === "oversold") {
      roles.set(uid, { is: "oversold", expected: pod.status?.phase === "Running" ? pod.oversold : NOTHING });
      continue;
    }
    if (pod.finished) continue;
    const isYoung = pod.status?.phase === "Pending" || epochMs - pod.lastStartMs < warmUpMs(view.policy);
    // Without the plugin's word on which CPUs a pod owns, its request is the best guess.
    roles.set(uid, { is: isYoung || (pod.ownsCpus && !plugin?.ready) ? "new" : "profiled" });
  }
  return roles;
}

function podsToSample(
  view: AgentView,
  plugin: PluginStatus | undefined,
  roles: ReadonlyMap<string, PodRole>,
): Map<string, PodToSample> {
  const pins = plugin?.ready ? plugin.placement.pins : [];
  const wanted = new Map<string, PodToSample>();
  roles.forEach((role, uid) => {
    const pod = view.pods.get(uid);
    wanted.set(uid, {
      running: pod?.status?.phase === "Running",
      finished: pod?.finished,
      subtracted: role.is !== "profiled",
      pins: pins.filter(({ podUid }) => podUid === uid),
    });
  });
  return wanted;
}

/** What a step says of each profiled pod besides its usage, by the uid that the runtime knows. */
function profiledFacts(view: AgentView, roles: ReadonlyMap<string, PodRole>): Map<string, PodFacts> {
  const profiled = new Map<string, PodFacts>();
  for (const [uid, { uid: id, workload, native }] of view.pods) {
    if (roles.get(uid)?.is !== "profiled") continue;
    const request = { cpu: Math.min(native.cpu, MAX_AMOUNT), memory: Math.min(native.memory, MAX_AMOUNT) };
    profiled.set(uid, { id, workload, request });
  }
  return profiled;
}

/** Undefined on a node where no offline pod is profiled. */
function offlineUsage(view: AgentView, { pods }: UsageReading): Measurement["offline"] {
  const offline = pods.filter(({ id }) => view.pods.get(id)?.class === "offline");
  if (offline.length === 0) return undefined;
  return { cpu: sum(offline, ({ peak }) => peak.cpu), memory: sum(offline, ({ peak }) => peak.memory) };
}

function demandOf(sample: Sample, plugin: PluginStatus | undefined): PoolDemand | undefined {
  if (!plugin?.ready) return undefined;
  const loads = [...plugin.pods.values()].flatMap(({ uid, intent, containers }): PodLoad[] => {
    const pod = sample.pods.get(uid);
    const limit = sum(containers, ({ cpuLimitMilli = Infinity }) => cpuLimitMilli);
    return pod ? [{ intent, sample: pod, cpuLimitMilli: limit }] : [];
  });
  return poolDemand(loads, plugin.placement.pools);
}

/** The kernel's own pace for its load average. */
const PASS_INTERVAL_MS = 5000;
/** On a node with very many threads the passes come further apart, so that they take this share of a CPU. */
const MOST_CPU_SHARE = 0.02;

/** The load of what protected usage covers. /proc/loadavg would count oversold pods, and the whole machine. */
export class ProtectedLoad {
  #average: LoadAverage | undefined;
  #dueAtMs = 0;
  readonly #problems = new RepeatedProblems();

  constructor(
    private readonly threads: Pick<RunnableThreads, "pass">,
    private readonly log: Logger,
  ) {}

  /** The averages so far. Starts a pass over /proc when one is due, and does not wait for it. */
  update(sample: Sample, roles: ReadonlyMap<string, PodRole>): LoadAverage | undefined {
    if (sample.atMs >= this.#dueAtMs) void this.#pass(sample, roles);
    return this.#average;
  }

  async #pass(sample: Sample, roles: ReadonlyMap<string, PodRole>): Promise<void> {
    let waitMs = PASS_INTERVAL_MS;
    this.#dueAtMs = Infinity;
    try {
      const load = await this.threads.pass(roles, sample.atMs);
      if (load)
        this.#average = averageLoad(this.#average, protectedThreads(load, sample, roles), load.spanMs);
      waitMs = Math.max(waitMs, (load?.workMs ?? 0) / MOST_CPU_SHARE);
      this.#problems.clear();
    } catch (error) {
      const problem = messageOf(error);
      if (this.#problems.record(problem)) this.log.warn({ problem }, "cannot measure the load");
      this.#average = undefined;
    }
    this.#dueAtMs = sample.atMs + waitMs;
  }
}
