// The NRI plugin gives each container its CPUs, weight and limits. The hooks keep an inventory of what the runtime
// runs, the planner asks core/placement for a plan, and the reconciler has the enforcer write it to the cgroups and
// tell the runtime. The repairer looks on a timer for whatever no event told of. Batch pods' threads and
// process limits are in no plan, and batch-pods.ts keeps them.

import type { Logger } from "pino";
import type { Registry } from "prom-client";
import { adoptAll, type EarlierRun } from "./adopt.ts";
import { BatchPods } from "./batch-pods.ts";
import { Cgroup } from "../host/cgroup/files.ts";
import { discoverCgroups } from "../host/cgroup/layout.ts";
import { CgroupLimits } from "../host/cgroup/limits.ts";
import { openThreadScheduler } from "../host/thread-scheduler.ts";
import { RuntimeConnection } from "./connection.ts";
import { CriClient } from "./cri-client.ts";
import { createHooks } from "./hooks.ts";
import { Inventory } from "./inventory.ts";
import type { PluginView, PluginLink, PluginSettings, PluginStatus } from "./link.ts";
import { UsableCpus, whyKubeletOwnsCpus } from "./machine.ts";
import { pluginMetrics } from "./metrics.ts";
import { Planner } from "./planner.ts";
import { ActiveMarker, Reconciler } from "./reconciler.ts";
import { Repairer } from "./repairer.ts";

export interface PluginStart extends PluginSettings {
  view: PluginView;
  log: Logger;
  signal: AbortSignal;
}

/**
 * Throws when the machine cannot be read. `done` resolves after the signal, and rejects when only a restart can
 * help. Stopping undoes nothing.
 */
export function startPlugin(start: PluginStart): PluginLink & { done: Promise<void>; metrics: Registry } {
  const { log } = start;
  const layout = discoverCgroups(start.cgroupMount);
  const limits = new CgroupLimits({ layout, sysfs: start.sysfs, stateDir: start.stateDir });
  const inventory = new Inventory((path) => new Cgroup(layout, path, log), start.dialects);
  const machine = new UsableCpus(start.sysfs, layout, log);
  const planner = new Planner(inventory, machine, start.view, log);
  planner.kubeletOwnsCpus = whyKubeletOwnsCpus(start.cpuManagerState);

  const stopping = new AbortController();
  const { signal } = stopping;
  if (start.signal.aborted) stopping.abort();
  start.signal.addEventListener("abort", () => stopping.abort(), { signal });

  const listeners: (() => void)[] = [];
  let notice: NodeJS.Immediate | undefined;
  // Later, so that no listener delays a hook's reply.
  function notify(): void {
    notice ??= setImmediate(() => {
      notice = undefined;
      for (const listener of listeners) listener();
    });
  }

  const marker = new ActiveMarker(limits.undoLog.containers, log);
  const cri = new CriClient(start.criSocket, signal);
  const connection = new RuntimeConnection(start.nriSocket, log);
  const isSynchronized = (): boolean => connection.state.ready;
  const parts = { inventory, planner, machine, marker, cri, connection, log, signal };
  const reconciler = new Reconciler({ ...parts, limits, isSynchronized, onPlan: notify });
  const batchPods = new BatchPods({
    inventory,
    layout,
    sysfs: start.sysfs,
    note: limits.undoLog.batchPods,
    view: () => planner.view,
    isSynchronized,
    openScheduler: () => openThreadScheduler(start.proc ?? "/proc"),
    log,
  });
  const repairer = new Repairer({ ...parts, reconciler, batchPods, settings: start });
  const earlierRun = (): EarlierRun => ({
    wasActive: planner.view.mode !== "off" || marker.isSet(),
    kubeletOwnsCpus: planner.kubeletOwnsCpus !== undefined,
    declared: planner.view.pods,
  });

  const metrics = pluginMetrics(status);
  const connected = connection.run(
    {
      hooks: metrics.observed(
        createHooks({
          inventory,
          planner,
          reconciler,
          batchPods,
          earlierRun,
          onResize: () => repairer.hasten(),
        }),
      ),
      synchronize(pods, containers) {
        adoptAll(inventory, pods, containers, earlierRun());
        planner.refreshMachine();
        reconciler.replan();
      },
      stateChanged: notify,
    },
    signal,
  );

  const batchPasses = batchPods.run(start.repairIntervalMs, signal);

  function status(): PluginStatus {
    const { state } = connection;
    const plan = planner.currentPlan();
    const { fault } = planner;
    if (!state.ready) return state;
    if (!plan || fault !== undefined) return { ready: false, reason: fault ?? "there is no plan yet" };
    const { topology, pods, placement, cpusetsOff } = plan;
    return { ...state, topology, pods, placement, cpusetsOff, batch: batchPods.status() };
  }

  return {
    status,
    limits,
    cgroupOf: (podUid) => (isSynchronized() ? inventory.pods.get(podUid)?.cgroup?.path : undefined),
    isUndone: () => marker.isCleared,
    metrics: metrics.registry,
    onChange: (listener) => void listeners.push(listener),
    setClusterView(view) {
      planner.setView(view);
      if (isSynchronized()) reconciler.replan();
    },
    setDemand(demand) {
      planner.demand = demand;
      if (isSynchronized()) reconciler.replan();
    },
    done: repairer.run().finally(() => {
      stopping.abort();
      return Promise.all([connected, batchPasses]);
    }),
  };
}
