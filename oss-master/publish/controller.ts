// The leader's loop. This file decides when a node is looked at, and node-reconciler.ts makes its offer. The writers
// beside them bring the Node's resources, its NodeProfile and the WorkloadProfiles in line with that.

import { isDeepStrictEqual } from "node:util";
import type { Registry } from "prom-client";
import { z } from "zod";
import type { PolicyStatus } from "../../core/crd/node-profile.ts";
import { policyFor } from "../../core/crd/policy.ts";
import { modeOf } from "../../core/dialects/node-mode.ts";
import { ONLY_OBSERVING } from "../../core/guard/observing.ts";
import type { NodeFigures } from "../../core/service-api/history.ts";
import { type Node, POLICIES, statusPatch } from "../../kube/resources.ts";
import { AgentSignals } from "../agents/agent-signals.ts";
import { Agents } from "../agents/agents.ts";
import { Histories } from "../agents/histories.ts";
import type { StoredLearning } from "../agents/learnt-store.ts";
import type { ReportServerOptions } from "../agents/report-server.ts";
import {
  type CacheListener,
  type ClusterCache,
  isCurrent,
  type MasterContext,
  NodeSettingsCache,
} from "../cluster-cache.ts";
import { addClusterMetrics, addLeaderMetrics } from "../metrics.ts";
import { WorkQueue } from "../work-queue.ts";
import { NodeReconciler } from "./node-reconciler.ts";
import { WorkloadProfileWriter } from "./workload-profile-writer.ts";

/** A managed node is looked at this often at least. A calm agent reports sooner, so its node needs no such help. */
const REVISIT_MS = 8000;

export interface LeaderController
  extends Required<CacheListener>, Pick<ReportServerOptions, "onReport" | "onHistory" | "onClose"> {
  /** Undefined during the first backfill, when some nodes' steps have been learnt from and others' have not. */
  learnt: () => StoredLearning | undefined;
  /** Undefined while the node's agent is silent. */
  figuresOf: (node: string) => NodeFigures | undefined;
  signals: AgentSignals;
}

export interface ControllerTiming {
  /** Must not jump. */
  nowMs: () => number;
  /** Unix time. */
  nowSeconds: () => number;
  /** How often it checks for what only time changes: an expiry, or a write that was put off. */
  sweepIntervalMs: number;
}

const REAL_TIME: ControllerTiming = {
  nowMs: () => performance.now(),
  nowSeconds: () => Date.now() / 1000,
  sweepIntervalMs: 1000,
};

/** A machine that is rebuilt under its old name gets a new Node, or its kubelet takes over the old one. */
function isSameMachine(before: Node, now: Node | undefined): boolean {
  return (
    before.metadata.uid === now?.metadata.uid &&
    before.status.nodeInfo?.machineID === now.status.nodeInfo?.machineID
  );
}

/** Decides when each node is looked at, for one term as leader. The caller passes on the cache's changes. */
export function startController(
  context: MasterContext,
  { cache, learnt, metrics }: { cache: ClusterCache; learnt: StoredLearning; metrics: Registry },
  { nowMs, nowSeconds, sweepIntervalMs } = REAL_TIME,
): LeaderController {
  const { forecast } = learnt;
  /** Of each managed node: when to look at it, unless something happens before. */
  const dueAtMs = new Map<string, number>();
  const queue = new WorkQueue("reconcile a node", reconcile, context);
  const agents = new Agents(nowMs);
  const settings = new NodeSettingsCache(cache);
  const workloads = new WorkloadProfileWriter(context, cache.workloadProfiles, nowSeconds);
  const histories = new Histories(context, {
    forecast,
    learntThrough: learnt.through,
    samples: workloads.samples,
    totals: workloads.totals,
    forecastNode(name) {
      const node = cache.nodes.get(name);
      return node && settings.of(node);
    },
    managedNodes: () => dueAtMs.size,
    isBehind: () => queue.hasBacklog,
    onBackfilled: (name) => queue.add(name),
    nowSeconds,
  });
  let watchedSinceMs = nowMs();
  const nodes = new NodeReconciler(context, {
    cache,
    agents,
    histories,
    forecast,
    metrics,
    nowMs,
    nowSeconds,
    watchedSinceMs: () => watchedSinceMs,
  });
  const writePolicyStatuses = policyStatusWriter(context, cache);
  const pending = { allNodes: true, policyStatuses: true };
  let isSettled = false;

  /** It waits for no write, so that a slow one cannot keep the next report from being acted on. */
  function reconcile(name: string): void {
    if (cache.stale() !== undefined) {
      pending.allNodes = true;
      return;
    }
    const node = cache.nodes.get(name);
    const own = node && settings.of(node);
    if (!own || own.mode === "off") {
      if (node) histories.suspend(name);
      else agents.forget(name);
      const wasManaged = dueAtMs.delete(name);
      if (node && wasManaged && !agents.wasJustReporting(name)) nodes.warnNotUndone(node);
      pending.allNodes ||= !isCurrent(cache.profiles);
      nodes.release(name, node);
      return;
    }
    dueAtMs.set(name, Math.min(nowMs() + REVISIT_MS, agents.changesAtMs(name)));
    if (nodes.manage(node, own, own.mode)) dueAtMs.set(name, nowMs());
  }

  function sweep(): void {
    const isStale = cache.stale() !== undefined;
    // The writers drop their work meanwhile, and nothing else comes back to a node that is no longer managed.
    pending.allNodes ||= isStale || !isCurrent(cache.profiles);
    if (isStale) {
      agents.restartWaiting();
      watchedSinceMs = nowMs();
      return;
    }
    if (pending.allNodes && isCurrent(cache.profiles)) {
      pending.allNodes = false;
      for (const { metadata } of [...cache.nodes.items(), ...cache.profiles.items()])
        queue.add(metadata.name);
    }
    if (pending.policyStatuses) writePolicyStatuses();
    pending.policyStatuses = false;
    const now = nowMs();
    for (const [name, atMs] of dueAtMs) if (atMs <= now) queue.add(name);
    workloads.sweep(hasSettled(), histories.isRereading);
    histories.keepTotalsOf(workloads.forecasted);
  }

  /** Whether the first backfill is over. Agents that stay silent do not hold that up for ever. */
  function hasSettled(): boolean {
    if (isSettled || histories.isBackfilling || cache.stale() !== undefined) return isSettled;
    isSettled =
      !agents.isAwaiting ||
      cache.nodes
        .items()
        .every(
          (node) => settings.of(node).mode === "off" || histories.secondsOf(node.metadata.name) !== undefined,
        );
    return isSettled;
  }

  addLeaderMetrics(metrics, forecast, () => {
    const counts = { silent: 0, backfilling: 0, whole: 0 };
    for (const name of dueAtMs.keys()) {
      if (agents.stateOf(name, cache.nodes.get(name)?.metadata.uid).is !== "reporting") counts.silent++;
      else counts[histories.secondsOf(name) === undefined ? "backfilling" : "whole"]++;
    }
    return counts;
  });
  addClusterMetrics(metrics, cache, (name) => nodes.figures.get(name));
  const sweeps = setInterval(sweep, sweepIntervalMs).unref();
  context.signal.addEventListener("abort", () => clearInterval(sweeps));
  sweep();

  return {
    onReport(report, stream) {
      const isAsWanted = cache.isObserving && report.pluginProblem === ONLY_OBSERVING;
      agents.record(isAsWanted ? { ...report, pluginProblem: "" } : report, stream);
      queue.add(report.node);
    },
    onHistory: (node, history, stream) => histories.receive(node, history, stream),
    onClose(node, stream) {
      agents.closed(node, stream);
      histories.closed(node, stream);
      queue.add(node);
    },
    onNode(name, change) {
      const { current, previous } = change ?? {};
      if (previous && !isSameMachine(previous, current)) {
        agents.forget(name);
        histories.forget(name);
      }
      if (!isDeepStrictEqual(previous?.metadata.labels, current?.metadata.labels))
        pending.policyStatuses = true;
      queue.add(name);
    },
    onProfile: (name) => queue.add(name),
    onPolicy() {
      settings.policiesChanged();
      pending.policyStatuses = true;
      pending.allNodes = true;
    },
    onWorkloadProfile: (key) => workloads.changed(key),
    figuresOf: (name) => nodes.figures.get(name),
    signals: new AgentSignals((name) => agents.streamOf(name)),
    learnt: () => (hasSettled() ? { forecast, through: histories.learntThrough } : undefined),
  };
}

/** Gives a function that brings the status of every ColocationPolicy up to date. It looks at all nodes. */
function policyStatusWriter(context: MasterContext, cache: ClusterCache): () => void {
  const { nodes, policies } = cache;
  let nodeCounts = new Map<string | undefined, number>();

  async function write(name: string): Promise<void> {
    const stored = policies.get(name);
    if (!stored) return;
    const { generation, problem } = stored;
    const status: PolicyStatus = {
      observedGeneration: generation,
      valid: problem === undefined,
      ...(problem !== undefined && { problem }),
      nodes: nodeCounts.get(name) ?? 0,
    };
    if (isDeepStrictEqual(status, stored.status)) return;
    const { client, log, signal } = context;
    await client.request({ ...statusPatch(POLICIES, name, status), schema: z.unknown(), signal });
    if (problem !== undefined)
      log.warn(
        { policy: name, problem },
        "a policy is invalid; its last valid version stays in force, if there was one",
      );
  }
  const queue = new WorkQueue("write a policy's status", write, context);

  return () => {
    const inForce = cache.policiesInForce();
    nodeCounts = new Map();
    for (const { metadata } of nodes.items()) {
      if (modeOf(metadata.labels, cache.dialects) === "off") continue;
      const name = policyFor(inForce, metadata.labels)?.metadata.name;
      nodeCounts.set(name, (nodeCounts.get(name) ?? 0) + 1);
    }
    for (const { name } of policies.items()) queue.add(name);
  };
}
