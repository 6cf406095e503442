import type { Logger } from "pino";
import type { Registry } from "prom-client";
import { messageOf } from "../../core/errors.ts";
import type { GuardReport } from "../../core/guard/report.ts";
import type { Amounts, Instruction } from "../../core/report.ts";
import { startLevers } from "../levers/levers.ts";
import type { Levers } from "../levers/types.ts";
import { startPluginHosts } from "../plugins/hosts.ts";
import type { GuardedNode } from "../signals/source.ts";
import { CgroupTracker } from "./cgroup-tracker.ts";
import { guardMetrics } from "./metrics.ts";
import { SLOW_INTERVAL_MS, type Sources } from "./readers.ts";
import { Shift } from "./shift.ts";

export interface GuardOptions extends Pick<GuardedNode, "layout" | "proc" | "sysfs" | "view" | "plugin"> {
  sources: Sources;
  stateDir: string;
  /** Where eviction and reporter plugins put their sockets. */
  pluginDir: string;
  registry: Registry;
  /** The master should have a report at once. */
  onNews: () => void;
  log: Logger;
  signal: AbortSignal;
}

export interface Guard {
  node: GuardedNode;
  /** Undefined while the node's mode is off. */
  report(): GuardReport | undefined;
  onInstruction(instruction: Instruction): void;
  /** Settles after the signal, once every limit has been lifted. */
  done: Promise<void>;
}

const nowMs = (): number => performance.now();

/** Guards the node for as long as its mode is on. No round waits for anything. */
export function startGuard(options: GuardOptions): Guard {
  const { layout, proc, sysfs, view, plugin, sources, stateDir, onNews, log, signal } = options;
  const cgroups = new CgroupTracker(layout.roots.cpuacct);
  const metrics = guardMetrics(options.registry, () => shift?.verdict);
  let shift: Shift | undefined;
  let offer: Amounts | undefined;
  let wake = (): void => undefined;
  let lastProblem: string | undefined;
  const node: GuardedNode = {
    layout,
    proc,
    sysfs,
    view,
    plugin,
    podCgroups: () => cgroups.found,
    offer: () => offer,
    cpuThrottleOf: (uid) => shift?.limiter.limitOf(uid, "cpu"),
  };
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

  function tryRound(current: Shift): number {
    try {
      return current.round();
    } catch (error) {
      if (messageOf(error) !== lastProblem) log.error({ err: error }, "a round of the guard failed");
      lastProblem = messageOf(error);
      current.standDown(lastProblem);
      return SLOW_INTERVAL_MS;
    }
  }

  async function guardWhileOn(levers: Levers): Promise<void> {
    const stop = new AbortController();
    const hosts = startPluginHosts({
      dir: options.pluginDir,
      pods: () => view().pods,
      stateDir,
      log,
      signal: stop.signal,
    });
    shift = new Shift({ node, sources, levers, hosts, metrics, nowMs, onNews, log });
    while (!isStopped() && !isOff()) {
      const startMs = nowMs();
      const intervalMs = tryRound(shift);
      void cgroups.refresh(view().pods, startMs);
      // After a slow round, the next reading still needs a span in which the new limits show.
      await sleep(Math.max(intervalMs / 2, startMs + intervalMs - nowMs()));
    }
    shift.end();
    [shift, offer] = [undefined, undefined];
    stop.abort();
    await Promise.all([levers.close(), hosts.done]);
  }

  async function run(): Promise<void> {
    do {
      // Also while the mode is off, because it lifts what a crashed agent has left.
      const levers = await startLevers({ node, stateDir, log });
      await cgroups.refresh(view().pods, nowMs());
      await (isOff() ? levers.close() : guardWhileOn(levers));
      while (!isStopped() && isOff()) await sleep(SLOW_INTERVAL_MS);
    } while (!isStopped());
  }

  return {
    node,
    report: () => shift?.report(),
    onInstruction(instruction) {
      offer = instruction.offer ?? offer;
      for (const outcome of instruction.evictionOutcomes ?? []) shift?.hear(outcome);
    },
    done: run(),
  };
}
