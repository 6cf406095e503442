// The agent of one node. It follows the cluster (cluster-view.ts), samples the node (sampler.ts), keeps its history
// (usage/), guards its services (guard/), serves extensions (extensions/) and reports to the master (master/).

import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { Gauge, Registry } from "prom-client";
import { messageOf } from "../core/base/errors.ts";
import type { NodeMode } from "../core/dialects/node-mode.ts";
import type { GuardReport } from "../core/guard/report.ts";
import { observingPolicy, ONLY_OBSERVING } from "../core/guard/observing.ts";
import { classOf } from "../core/pod/intent.ts";
import type { Measurement } from "../core/report/report.ts";
import { pause } from "../daemon/back-off.ts";
import { discoverCgroups } from "../host/cgroup/layout.ts";
import type { PodFolders } from "../host/disk-space.ts";
import { UndoLog } from "../host/undo-log.ts";
import type { PluginLink, PluginView } from "../nri-plugin/link.ts";
import { type AgentView, followCluster, type ViewOptions } from "./cluster-view.ts";
import { type Guard, startGuard } from "./guard/guard.ts";
import { type Sources, SOURCES } from "./guard/signals/readers.ts";
import { seriesSource } from "./guard/signals/series.ts";
import { Journal } from "./usage/journal/journal.ts";
import type { MasterStreamOptions } from "./master/master-stream.ts";
import { startNodeAccount } from "./usage/node-account.ts";
import { startProfiler } from "./usage/profiler.ts";
import { Sampler } from "./sampler.ts";
import { Reporter } from "./master/reporter.ts";
import { SignalRecorder } from "./usage/signal-recorder.ts";

/** Gathers the changes of one pod's start into one report. */
const NEWS_DELAY_MS = 100;
const PROBE_TIMEOUT_MS = 2000;
const MAX_REASON_LENGTH = 500;
const RECORDED: Sources = {
  builtIn: SOURCES,
  ofSeries: (settings) => seriesSource(settings, { isLenient: true }),
};

export interface AgentOptions extends ViewOptions, MasterStreamOptions {
  cgroupMount: string;
  /** For killing a batch pod whose memory cannot wait for an eviction. */
  criSocket: string;
  /** Where the host's /proc and /sys are. */
  proc: string;
  sysfs: string;
  podFolders?: PodFolders;
  /** Where eviction and reporter extensions put their sockets. */
  pluginDir: string;
  /** Unlike `stateDir`, it outlives a reboot. */
  journalDir: string;
  /** Starts the plugin in this process, once there is a first view. */
  startPlugin?: (view: PluginView) => PluginLink & { done: Promise<unknown>; metrics?: Registry };
  /** Or: where a plugin in another process serves /readyz. */
  pluginUrl?: URL;
  /** Whether to change nothing on the node, but for undoing what an earlier agent changed. */
  observe?: boolean;
  sampleIntervalMs?: number;
}

export interface Agent {
  /** Never depends on the master: a node protects its pods without one. */
  unready(): string | undefined;
  readonly metrics: Registry;
  done: Promise<unknown>;
}

/** The kernel's monotonic clock, which all processes share. */
const sinceBootMs = (): number => Number(process.hrtime.bigint()) / 1e6;

/** An observing agent leaves the runtime alone, unless it must undo something, or an oversold pod needs its limits. */
function hasWorkForPlugin(stateDir: string, { pods }: AgentView): boolean {
  const hasOversoldPod = [...pods.values()].some(({ metadata }) => classOf(metadata) === "oversold");
  return hasOversoldPod || new UndoLog(stateDir).containers.exists();
}

export async function startAgent(options: AgentOptions): Promise<Agent> {
  const { stateDir, proc, pluginUrl, observe, sampleIntervalMs = 1000, log, signal } = options;
  const layout = discoverCgroups(options.cgroupMount);
  const journal = new Journal({ folder: options.journalDir, log });
  let view: AgentView | undefined;
  let plugin: ReturnType<NonNullable<AgentOptions["startPlugin"]>> | undefined;
  const sampler = new Sampler(layout, {
    sinceBootMs,
    reportedCgroupOf: (uid) => plugin?.cgroupOf(uid),
  });
  const profiler = await startProfiler({ sampler, proc, stateDir, journal, log });
  const account = await startNodeAccount({ sampler, stateDir, log });
  const metrics = new Registry();
  let guard: Guard | undefined;
  let guardReport: GuardReport | undefined;
  let measured: Measurement | Error | undefined;
  let remoteProblem: string | undefined = "the agent runs alone, without --plugin-url";
  let isConnected = (): boolean => false;
  let keepSignals = false;
  let recorder: SignalRecorder | undefined;
  addAgentMetrics(metrics, () => ({
    mode: view?.mode,
    isConnected: isConnected(),
    measurement: measured instanceof Error || view?.mode === "off" ? undefined : measured,
  }));

  const forPlugin = (current: AgentView): PluginView => (observe ? { ...current, mode: "off" } : current);
  const firstView = new Promise<AgentView>((resolve) => {
    followCluster(options, (next) => {
      if (next.mode !== view?.mode) log.info({ mode: next.mode }, "the node's mode");
      view = observe ? { ...next, policy: observingPolicy(next.policy) } : next;
      account.onView(next);
      plugin?.setClusterView(forPlugin(view));
      resolve(view);
    });
  });

  function pluginProblem(): string | undefined {
    if (observe) return ONLY_OBSERVING;
    const status = plugin?.status();
    if (!status) return remoteProblem;
    return status.ready ? undefined : status.reason;
  }

  function report(reporter: Reporter): void {
    // A plugin that stops with us is no news: the master waits a little for our successor.
    if (signal.aborted || !view || measured === undefined) return;
    guardReport = guard?.report();
    reporter.update({
      view,
      measured,
      plugin: plugin?.status(),
      pluginProblem: pluginProblem(),
      guard: guardReport,
      account: account.batch,
    });
  }

  async function measure(current: AgentView): Promise<void> {
    try {
      const result = await profiler.step(current, plugin?.status());
      measured = result?.measurement ?? measured;
      if (result?.demand) plugin?.setDemand(result.demand);
    } catch (error) {
      const problem = messageOf(error);
      const isKnown = measured instanceof Error && measured.message === problem;
      if (!isKnown) log.error({ problem }, "cannot measure the node");
      measured = new Error(problem);
    }
  }

  /** The recorder exists only while the master serves custom metrics. */
  function recordSignals(): void {
    if (guard && keepSignals && view?.mode !== "off" && !signal.aborted) {
      recorder ??= new SignalRecorder(guard.node, RECORDED, log.child({ part: "custom metrics" }));
      recorder.tick(performance.now());
    } else {
      recorder?.close();
      recorder = undefined;
    }
  }

  async function sampleUntilStopped(first: AgentView, reporter: Reporter): Promise<void> {
    while (!signal.aborted) {
      if (pluginUrl) remoteProblem = await probePlugin(pluginUrl);
      await measure(view ?? first);
      report(reporter);
      if (measured !== undefined) account.count(guardReport?.throttled ?? []);
      recordSignals();
      await pause(sampleIntervalMs, signal);
    }
    recorder?.close();
    await Promise.all([profiler.save(), account.save(), journal.flush(), reporter.close()]);
  }

  async function run(): Promise<void> {
    if (!signal.aborted) await Promise.race([firstView, once(signal, "abort")]);
    if (!view || signal.aborted) return;
    const reporter = new Reporter({
      ...options,
      journal,
      onInstruction(instruction) {
        guard?.onInstruction(instruction);
        if (instruction.accountReceipt) account.onReceipt(instruction.accountReceipt);
      },
      onAccepted: (accepted) => (keepSignals = accepted.keepSignals),
      answer: (query) => recorder?.answer(query, performance.now()) ?? [],
    });
    isConnected = () => reporter.isConnected;
    let pluginNews: NodeJS.Timeout | undefined;
    if (!observe || hasWorkForPlugin(stateDir, view)) plugin = options.startPlugin?.(forPlugin(view));
    plugin?.onChange(() => {
      if (plugin) account.onPlan(plugin.status());
      pluginNews ??= setTimeout(() => {
        pluginNews = undefined;
        report(reporter);
      }, NEWS_DELAY_MS);
    });
    const first = view;
    let guardNews: NodeJS.Immediate | undefined;
    guard = startGuard({
      ...options,
      layout,
      sampler,
      onCpuWait: account.onCpuWait,
      limits: plugin?.limits,
      view: () => view ?? first,
      plugin: () => plugin?.status(),
      sources: { builtIn: SOURCES, ofSeries: seriesSource },
      registry: metrics,
      onNews() {
        guardNews ??= setImmediate(() => {
          guardNews = undefined;
          report(reporter);
        });
      },
    });
    await Promise.all([sampleUntilStopped(first, reporter), guard.done, plugin?.done]);
  }

  return {
    unready() {
      if (!view) return `waiting for the API server to show the Node ${options.nodeName}`;
      return plugin && !observe && view.mode !== "off" ? pluginProblem() : undefined;
    },
    get metrics() {
      return plugin?.metrics ? Registry.merge([metrics, plugin.metrics]) : metrics;
    },
    done: run(),
  };
}

/** Asks a plugin in another process why it is not ready. Undefined when it is. */
async function probePlugin(url: URL): Promise<string | undefined> {
  const readyz = new URL("/readyz", url);
  try {
    const response = await new Promise<IncomingMessage>((resolve, reject) => {
      get(readyz, { agent: false, signal: AbortSignal.timeout(PROBE_TIMEOUT_MS) }, resolve).on(
        "error",
        reject,
      );
    });
    const body: AsyncIterable<string> = response.setEncoding("utf8");
    let reason = "";
    for await (const chunk of body) {
      reason += chunk;
      if (reason.length > MAX_REASON_LENGTH) break;
    }
    if (response.statusCode === 200) return undefined;
    return reason.slice(0, MAX_REASON_LENGTH).trim() || `${readyz.href} answered ${response.statusCode ?? 0}`;
  } catch (error) {
    return `${readyz.href} does not answer: ${messageOf(error)}`;
  }
}

const MODES = ["off", "colocation", "oversold"] as const satisfies NodeMode[];

interface AgentFacts {
  mode: NodeMode | undefined;
  isConnected: boolean;
  measurement: Measurement | undefined;
}

/** The gauges cost nothing until they are scraped. */
function addAgentMetrics(registry: Registry, facts: () => AgentFacts): void {
  const registers = [registry];
  new Gauge({
    name: "gleaner_agent_mode",
    help: "1 for the node's mode, and 0 for the others.",
    labelNames: ["mode"],
    registers,
    collect() {
      for (const mode of MODES) this.set({ mode }, Number(facts().mode === mode));
    },
  });
  function gauge(name: string, help: string, valueOf: (now: AgentFacts) => number): void {
    const metric: Gauge = new Gauge({
      name: `gleaner_agent_${name}`,
      help,
      registers,
      collect: () => metric.set(valueOf(facts())),
    });
  }
  gauge("master_connected", "1 while the leading master accepts this node's reports.", ({ isConnected }) =>
    Number(isConnected),
  );
  gauge(
    "protected_cpu_cores",
    "CPU in use, less oversold pods, new pods and exclusive CPUs. NaN while the node is not measured.",
    ({ measurement }) => (measurement?.usage.cpu ?? NaN) / 1000,
  );
  gauge(
    "protected_memory_bytes",
    "The working set, less oversold pods and new pods. NaN while the node is not measured.",
    ({ measurement }) => measurement?.usage.memory ?? NaN,
  );
}
