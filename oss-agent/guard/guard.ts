// Protects the node's services from its batch pods, for as long as the node's mode is on. This file starts and stops
// the two loops that do it: guard-loop.ts follows the policy's watermarks, and memory/ keeps the kernel from killing.
// Both read through signals/ or host/, and write through actuators/.

import type { Logger } from "pino";
import type { Registry } from "prom-client";
import { messageOf } from "../../core/base/errors.ts";
import type { Action, GuardReport } from "../../core/guard/report.ts";
import type { Amounts } from "../../core/base/amounts.ts";
import type { Instruction } from "../../core/report/report.ts";
import { RepeatedProblems } from "../../daemon/repeated-problems.ts";
import { CgroupLimits } from "../../host/cgroup/limits.ts";
import type { PodFolders } from "../../host/disk-space.ts";
import { CriClient } from "../../nri-plugin/cri-client.ts";
import { type Actuators, NO_ACTUATORS, startActuators } from "./actuators/actuators.ts";
import { MemoryCeilings } from "./actuators/memory-ceilings.ts";
import { PodKiller } from "./actuators/pod-killer.ts";
import { startExtensions } from "../extensions/extensions.ts";
import type { Sampler } from "../sampler.ts";
import { GuardLoop } from "./guard-loop.ts";
import { savedThrottles } from "./limiter.ts";
import { MemoryLoop } from "./memory/memory-loop.ts";
import { guardMetrics } from "./metrics.ts";
import { SLOW_INTERVAL_MS, type Sources } from "./signals/readers.ts";
import type { GuardedNode, SampledNode } from "./signals/source.ts";

export interface GuardOptions extends Pick<GuardedNode, "layout" | "proc" | "sysfs" | "view" | "plugin"> {
  /** Whether it is to write nothing. The view's policy must then be a dry run. */
  observe?: boolean;
  sampler: Sampler;
  onCpuWait?: SampledNode["onCpuWait"];
  /** The plugin's, when that runs in this process. */
  limits?: CgroupLimits;
  sources: Sources;
  stateDir: string;
  criSocket: string;
  podFolders?: PodFolders;
  /** Where eviction and reporter extensions put their sockets. */
  pluginDir: string;
  registry: Registry;
  /** The master should have a report at once. */
  onNews: () => void;
  log: Logger;
  signal: AbortSignal;
}

export interface Guard {
  node: SampledNode;
  /** Undefined while the node's mode is off. */
  report(): GuardReport | undefined;
  onInstruction(instruction: Instruction): void;
  /** Settles after the signal. Throttles and memory ceilings stay, for the next agent to take over. */
  done: Promise<void>;
}

const TRACKING_MS = 100;

const nowMs = (): number => performance.now();

export function startGuard(options: GuardOptions): Guard {
  const { layout, proc, sysfs, view, plugin, sampler, sources, stateDir, onNews, log, signal } = options;
  const { cgroups } = sampler;
  const metrics = guardMetrics(options.registry, () => loop?.decision);
  let loop: GuardLoop | undefined;
  let memory: MemoryLoop | undefined;
  let offer: Amounts | undefined;
  let wake = (): void => undefined;
  const problems = new RepeatedProblems();
  const cri = new CriClient(options.criSocket, signal);
  const node: SampledNode = {
    layout,
    proc,
    sysfs,
    // The agent's own root is a container's, and so lies on the runtime's disk.
    disks: options.podFolders && {
      ...options.podFolders,
      runtimeDir: "/",
      listWritableLayers: () => cri.listWritableLayers(),
    },
    view,
    plugin,
    sampler,
    onCpuWait: options.onCpuWait,
    podCgroups: () => cgroups.found,
    offer: () => offer,
    cpuThrottleOf: (uid) => loop?.limiter.limitOf(uid, "cpu"),
  };
  const limits = options.limits ?? new CgroupLimits({ layout, sysfs, stateDir });
  const ceilings = new MemoryCeilings(node, limits.undoLog.memoryCeilings);
  const killer = new PodKiller(limits, cri);
  const saved = savedThrottles(stateDir, log);
  const isOff = (): boolean => view().mode === "off";
  const isStopped = (): boolean => signal.aborted;

  // One listener serves all sleeps: there are ten in a second.
  signal.addEventListener("abort", () => wake(), { once: true });
  const sleep = (ms: number): Promise<void> =>
    new Promise((resolve) => {
      const timer = setTimeout(resolve, ms);
      wake = () => {
        clearTimeout(timer);
        resolve();
      };
    });

  function tryRound(current: GuardLoop): number {
    try {
      return current.round();
    } catch (error) {
      if (problems.record(messageOf(error))) log.error({ err: error }, "a round of the guard failed");
      current.dropLimitsAndRequests(messageOf(error));
      return SLOW_INTERVAL_MS;
    }
  }

  async function guardWhileOn(actuators: Actuators): Promise<void> {
    const stop = new AbortController();
    const extensions = startExtensions({
      dir: options.pluginDir,
      pods: () => view().pods,
      stateDir,
      log,
      signal: stop.signal,
    });
    let saving = Promise.resolve();
    loop = new GuardLoop({
      ...{ node, sources, actuators, extensions, metrics, nowMs, onNews, log },
      isObserving: options.observe,
      inherited: await saved.load(nowMs()),
      onThrottles: (throttles) => void (saving = saved.save(throttles)),
      isDying: (uid) => memory?.isDying(uid) === true,
    });
    // The master tells of a real kill when it has put it on record.
    const onKill = (action: Action): void =>
      action.dryRun ? loop?.recordAction(action) : metrics.countAction(action);
    const unthrottle = (uid: string): void => loop?.limiter.lift(uid, "cpu");
    memory = new MemoryLoop({ node, ceilings, killer, unthrottle, nowMs, onKill, onNews, log });
    // A new pod needs its ceiling before its first container runs, however slow the rounds are.
    const tracking = setInterval(() => void cgroups.refresh(view().pods, nowMs()), TRACKING_MS);
    while (!isStopped() && !isOff()) {
      const startMs = nowMs();
      const intervalMs = tryRound(loop);
      // After a slow round, the next reading still needs a span in which the new limits show.
      await sleep(Math.max(intervalMs / 2, startMs + intervalMs - nowMs()));
    }
    clearInterval(tracking);
    loop.stop();
    memory.stop();
    loop = undefined;
    memory = undefined;
    offer = undefined;
    stop.abort();
    await Promise.all([
      isOff() ? liftAll(actuators) : actuators.close({ keepLimits: true }),
      extensions.done,
      saving,
    ]);
  }

  async function liftAll(actuators: Actuators): Promise<void> {
    await Promise.all([actuators.close(), ceilings.lift(), saved.save(new Map())]);
  }

  async function run(): Promise<void> {
    do {
      // They start even while the mode is off, because that lifts what an earlier agent has left.
      const actuators = startActuators({ node, limits, log });
      await cgroups.refresh(view().pods, nowMs());
      await (isOff() || options.observe ? liftAll(actuators) : guardWhileOn(actuators));
      if (options.observe && !isOff()) await guardWhileOn(NO_ACTUATORS);
      while (!isStopped() && isOff()) await sleep(SLOW_INTERVAL_MS);
    } while (!isStopped());
  }

  return {
    node,
    report: () => loop && memory?.addTo(loop.report()),
    onInstruction(instruction) {
      offer = instruction.offer ?? offer;
      for (const outcome of instruction.evictionOutcomes ?? []) {
        loop?.queueOutcome(outcome);
        memory?.onOutcome(outcome);
      }
    },
    done: run(),
  };
}
