import { once } from "node:events";
import { join } from "node:path";
import { pause } from "../daemon/back-off.ts";
import { discoverCgroups } from "../host/cgroup/layout.ts";
import { CgroupLimits } from "../host/cgroup/limits.ts";
import { removeStateFile } from "../host/state-file.ts";
import type { PluginLink, PluginView } from "../nri-plugin/link.ts";
import { type AgentView, followCluster, type ViewOptions } from "./cluster-view.ts";
import { CgroupTracker } from "./sampler.ts";
import { SAVED_THROTTLES } from "./guard/limiter.ts";
import { SAVED_ACCOUNT } from "./usage/node-account.ts";
import { startActuators } from "./guard/actuators/actuators.ts";
import { MemoryCeilings } from "./guard/actuators/memory-ceilings.ts";

/** What the agent keeps in --state-dir beside the undo log. Whatever else is there is somebody else's. */
const CHECKPOINTS = [
  SAVED_ACCOUNT,
  SAVED_THROTTLES,
  "peaks.json",
  "plugin-reports.json",
  "step.json",
  "view.json",
];

export interface UndoOptions extends ViewOptions {
  cgroupMount: string;
  proc: string;
  sysfs: string;
  startPlugin: (view: PluginView, signal: AbortSignal) => PluginLink & { done: Promise<unknown> };
  roundMs?: number;
  /** How long a plugin that has never been active gets to reach the runtime. NRI may never have been on here. */
  connectMs?: number;
}

/**
 * Puts back all that Gleaner has changed on this node, whatever its label says, and then erases the undo log.
 * From then on it is ready and idle, so that nothing is changed again.
 */
export function startUndo(options: UndoOptions): { unready(): string | undefined; done: Promise<void> } {
  const { stateDir, proc, sysfs, roundMs = 250, connectMs = 5000, log } = options;
  const layout = discoverCgroups(options.cgroupMount);
  const limits = new CgroupLimits({ layout, sysfs, stateDir });
  const { undoLog } = limits;
  const cgroups = new CgroupTracker(layout.roots.cpuacct);
  const working = new AbortController();
  const { signal } = working;
  if (options.signal.aborted) working.abort();
  options.signal.addEventListener("abort", () => working.abort(), { signal });
  let left: string | undefined = `waiting for the API server to show the Node ${options.nodeName}`;
  let view: AgentView | undefined;
  let plugin: ReturnType<UndoOptions["startPlugin"]> | undefined;
  let pluginStartMs = 0;

  const checkpoints = followCluster({ ...options, signal }, (next) => {
    view = { ...next, mode: "off" };
    plugin?.setClusterView(view);
  });

  /** This and `restoreContainers` give what is left to do. */
  async function releaseActuators(current: AgentView): Promise<string | undefined> {
    await cgroups.refresh(current.pods, performance.now());
    const node = {
      layout,
      proc,
      sysfs,
      view: () => current,
      plugin: () => undefined,
      podCgroups: () => cgroups.found,
      offer: () => undefined,
      cpuThrottleOf: () => undefined,
    };
    await startActuators({ node, limits, log }).close();
    if (!(await new MemoryCeilings(node, undoLog.memoryCeilings).lift()))
      return "the kernel has refused to lift a memory ceiling";
    return undoLog.throttles().length > 0 ? "the kernel has refused to lift a throttle" : undefined;
  }

  function restoreContainers(current: AgentView): string | undefined {
    if (!plugin) {
      plugin = options.startPlugin(current, signal);
      pluginStartMs = performance.now();
      // `run` passes the error on.
      plugin.done.catch(() => working.abort());
    }
    if (plugin.isUndone()) return undefined;
    const status = plugin.status();
    if (status.ready) return "some containers do not have their own CPUs, quotas or weights back yet";
    const wasNeverActive = !undoLog.containers.exists() && performance.now() - pluginStartMs >= connectMs;
    return wasNeverActive ? undefined : status.reason;
  }

  async function run(): Promise<void> {
    let isUndone = false;
    while (!signal.aborted) {
      if (view) {
        const ofActuators = await releaseActuators(view);
        const problem = restoreContainers(view) ?? ofActuators;
        isUndone = problem === undefined;
        if (problem === undefined) break;
        if (problem !== left) log.info({ left: problem }, "undoing");
        left = problem;
      }
      await pause(roundMs, signal);
    }
    working.abort();
    await Promise.all([plugin?.done, checkpoints.written()]);
    if (!isUndone) return;
    undoLog.erase();
    for (const name of CHECKPOINTS) removeStateFile(join(stateDir, name));
    left = undefined;
    log.info("all is undone");
    if (!options.signal.aborted) await once(options.signal, "abort");
  }

  return { unready: () => left, done: run().finally(() => working.abort()) };
}
