// The master's part in protecting a node. It carries out the evictions that agents ask for (evictor.ts), records
// their kills (kill-recorder.ts), closes nodes under pressure (node-writer.ts) and stands in for an agent that is
// down (backstop.ts). This file does those steps for each node.

import type { Registry } from "prom-client";
import type { NodeMode } from "../../core/dialects/node-mode.ts";
import type { PolicySpec } from "../../core/crd/policy.ts";
import {
  type Backstop,
  BACKSTOP_CONDITION,
  BACKSTOP_WATERMARK,
  backstopCondition,
} from "../../core/eviction/backstop.ts";
import { watermarkNamed } from "../../core/eviction/eviction-rights.ts";
import {
  hasMarks,
  holdOf,
  type MarkChanges,
  type Marks,
  marksOn,
  NO_MARKS,
  pressuresByType,
  wantedMarks,
} from "../../core/eviction/node-marks.ts";
import {
  type ExtensionReportsStatus,
  guardStatus,
  marksStatus,
  readExtensionReports,
} from "../../core/eviction/protection-status.ts";
import { MEMORY_DEFENCE } from "../../core/guard/memory-defence.ts";
import type { EvictionOutcome, GuardReport, Harm, Pressure } from "../../core/guard/report.ts";
import type { ProtectionStatus } from "../../core/crd/protection-status.ts";
import type { AgentState } from "../../core/offer/offer.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import type { Report } from "../../core/report/report.ts";
import type { Node } from "../../kube/resources.ts";
import { StarvedMoves } from "../balance/starved-moves.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { ActionEvents, type ProtectionAction } from "./action-events.ts";
import { AgentHealthCounts, type BackstopServices, BackstopTimer } from "./backstop.ts";
import { EvictionQueue } from "./eviction-queue.ts";
import { Evictor, type EvictorServices } from "./evictor.ts";
import { KillRecorder } from "./kill-recorder.ts";
import { NodeWriter } from "./node-writer.ts";

/** An extension may report a figure that keeps changing. */
const PLUGIN_REPORTS_INTERVAL_MS = 30_000;
const NO_PRESSURES: ReadonlyMap<string, Pressure> = new Map();
const TICK_MS = 100;

interface ProtectionInput {
  node: Node;
  mode: NodeMode;
  policy: PolicySpec;
  agent: AgentState;
  /** The unfinished pods that the API server shows on the node. */
  pods: readonly BoundPod[];
}

export interface ProtectionResult {
  /** Why the node should offer nothing. */
  hold?: string;
  status: ProtectionStatus;
}

type ProtectionServices = BackstopServices & EvictorServices & { writer: NodeWriter; kills: KillRecorder };

/** What the master does about one managed node. */
class ProtectedNode {
  readonly uid: string;
  policy: PolicySpec;
  readonly #backstop: BackstopTimer;
  readonly #evictor: Evictor;
  #wasEvicting = false;
  #lastKillReport?: Report;
  #recordedHarms: readonly Harm[] = [];
  #recordedActions: GuardReport["actions"] = [];
  #pluginReports?: { json: string; atMs: number; status: ExtensionReportsStatus };

  constructor(
    private readonly services: ProtectionServices,
    { node, policy }: ProtectionInput,
  ) {
    this.uid = node.metadata.uid;
    this.policy = policy;
    this.#backstop = new BackstopTimer(services, node);
    this.#evictor = new Evictor(services);
  }

  update(input: ProtectionInput): ProtectionResult {
    const { node, policy, agent, pods } = input;
    const { dryRun } = policy.protection;
    this.policy = policy;
    const guard = agent.is === "reporting" ? agent.report.guard : undefined;
    const backstop = this.#backstop.update(node, agent, policy);
    if (agent.is === "reporting") this.#recordKills(input, agent.report);
    if (guard) this.#recordActions(input, guard);
    if (guard) this.#recordHarms(input, guard);
    this.#evict(input, backstop);

    const starved = this.services.starved.pressureOn(node.metadata.name);
    const all = guard && (starved ? [...guard.pressures, starved] : guard.pressures);
    const pressures = dryRun || all?.length === 0 ? NO_PRESSURES : all && pressuresByType(all);
    const marks = this.#mark(input, pressures, dryRun ? undefined : backstop);

    const status = guard ? Object.assign(guardStatus(guard, pods), this.#readPluginReports(guard)) : {};
    if (backstop)
      status.backstop = { stage: backstop.stage, reason: backstop.problem, ...(dryRun && { dryRun }) };
    if (marks === NO_MARKS) return { status };
    return { hold: holdOf(marks), status: { ...marksStatus(marks, pressures), ...status } };
  }

  #recordKills({ node, policy }: ProtectionInput, report: Report): void {
    if (report === this.#lastKillReport || !report.guard?.kills.length) return;
    this.#lastKillReport = report;
    this.services.kills.receive(node, report.guard.kills, policy.protection.dryRun);
  }

  #recordActions({ node, pods }: ProtectionInput, { actions }: GuardReport): void {
    if (actions === this.#recordedActions || actions.length === 0) return;
    const recorded = new Set(this.#recordedActions.map(({ id }) => id));
    this.#recordedActions = actions;
    for (const { id, podUid, ...action } of actions) {
      // The master records real ones when it does them, so that an agent cannot claim an eviction.
      const isOurs = !action.dryRun && (action.kind === "evict" || action.kind === "stopScheduling");
      if (recorded.has(id) || isOurs) continue;
      recorded.add(id);
      const pod = podUid === "" ? undefined : (pods.find(({ uid }) => uid === podUid) ?? "unknown");
      this.services.actions.record(node, { ...action, key: `reported ${id}`, pod, reported: true });
    }
  }

  #recordHarms({ node, pods }: ProtectionInput, { harms = [] }: GuardReport): void {
    const recorded = this.#recordedHarms;
    if (harms === recorded) return;
    this.#recordedHarms = harms;
    for (const harm of harms) {
      if (recorded.some(({ podUid, atMs }) => podUid === harm.podUid && atMs === harm.atMs)) continue;
      const pod = pods.find(({ uid }) => uid === harm.podUid);
      if (pod) this.services.actions.recordHarm(node, pod, harm);
    }
  }

  #evict({ node, policy, agent, pods }: ProtectionInput, state: Backstop | undefined): void {
    const report = agent.is === "reporting" ? agent.report : undefined;
    const isDue =
      state?.stage === "evicting" && agent.is !== "awaited" && this.services.health.outage() === "few";
    const isEvicting = isDue || (report?.guard?.evictions.length ?? 0) > 0;
    if (isEvicting || this.#wasEvicting || !this.#evictor.isIdle) {
      this.#evictor.update({ node, policy, pods, report, backstop: isDue ? state : undefined });
    }
    this.#wasEvicting = isEvicting;
  }

  #mark(
    { node, agent }: ProtectionInput,
    pressures: ReadonlyMap<string, Pressure> | undefined,
    backstop: Backstop | undefined,
  ): Marks {
    const { writer } = this.services;
    const condition = backstop && backstopCondition(backstop);
    if (!condition && !pressures?.size && !hasMarks(node) && writer.isAtRest(node)) return NO_MARKS;
    const live = marksOn(writer.latest(node));
    // What an earlier master wrote stands until the agent has had its chance.
    const wanted = agent.is === "awaited" ? live : wantedMarks(live, pressures, condition);
    writer.set(node, wanted, (changes) => this.#recordPressures(node, changes, pressures));
    return wanted;
  }

  #recordPressures(
    node: Node,
    { setConditions, removeConditions }: MarkChanges,
    pressures: ReadonlyMap<string, Pressure> | undefined,
  ): void {
    const { actions } = this.services;
    for (const { type } of setConditions) {
      const { cause, taintEffect } = pressures?.get(type) ?? {};
      const detail = `condition ${type}${taintEffect ? `, taint ${taintEffect}` : ""}`;
      if (cause)
        actions.record(node, { kind: "stopScheduling", key: `${type} ${Date.now()}`, cause, detail });
    }
    for (const type of removeConditions.filter((type) => type !== BACKSTOP_CONDITION)) {
      actions.record(node, {
        kind: "resumeScheduling",
        key: `${type} ${Date.now()}`,
        detail: `${type} is over`,
      });
    }
  }

  #readPluginReports({ pluginReports: json }: GuardReport): ExtensionReportsStatus {
    const last = this.#pluginReports;
    if (json === (last?.json ?? "")) return last?.status ?? {};
    const atMs = this.services.nowMs();
    if (last && atMs - last.atMs < PLUGIN_REPORTS_INTERVAL_MS) return last.status;
    this.#pluginReports = { json, atMs, status: readExtensionReports(json) };
    return this.#pluginReports.status;
  }
}

export interface ProtectionOptions {
  cache: ClusterCache;
  /** A monotonic clock. */
  nowMs: () => number;
  metrics: Registry;
  /** Sends the answers to a node's agent. */
  instruct: (node: string, outcomes: EvictionOutcome[]) => void;
}

export interface Protection {
  /** To be called for each managed node on every change, and every 10 s or sooner. It queues its writes. */
  update(input: ProtectionInput): ProtectionResult;
  /** Takes off a Node all that any master has put there. `node` is undefined when it is deleted. */
  remove(name: string, node: Node | undefined): void;
  /** Leaves the Event and the count of an action that another part of the master has taken. */
  record: (node: Node, action: ProtectionAction) => void;
}

/** Evicts, stops scheduling and runs the backstop, for one term as leader. */
export function startProtection(
  context: MasterContext,
  { cache, nowMs, metrics, instruct }: ProtectionOptions,
): Protection {
  const nodes = new Map<string, ProtectedNode>();
  const isStale = (): boolean => cache.stale() !== undefined;
  const knowsWatermark = (node: string, name: string): boolean => {
    const settings = nodes.get(node)?.policy.protection;
    return (
      name === BACKSTOP_WATERMARK ||
      name === MEMORY_DEFENCE ||
      (settings !== undefined && watermarkNamed(name, settings) !== undefined)
    );
  };
  let staleAtMs: number | undefined;
  const actions = new ActionEvents(context, { nowMs, metrics, knowsWatermark });
  const services: ProtectionServices = {
    nowMs,
    instruct,
    staleAtMs: () => staleAtMs,
    health: new AgentHealthCounts(nowMs, metrics),
    actions,
    starved: new StarvedMoves(context, cache, nowMs),
    kills: new KillRecorder(context, { cache, actions, nowMs, instruct }),
    queue: new EvictionQueue(context, { nowMs, isPaused: isStale }),
    writer: new NodeWriter(context, cache, nowMs),
  };

  const ticks = setInterval(() => {
    if (isStale()) staleAtMs = nowMs();
    else services.queue.startDue();
  }, TICK_MS).unref();
  context.signal.addEventListener("abort", () => {
    clearInterval(ticks);
    services.health.clear();
  });

  function forget(name: string): void {
    if (!nodes.delete(name)) return;
    services.health.set(name, undefined);
    services.actions.forget(name);
    services.kills.forget(name);
    services.queue.forget(name);
  }

  return {
    record: (node, action) => actions.record(node, action),
    update(input) {
      const { name, uid } = input.node.metadata;
      let node = nodes.get(name);
      if (node?.uid !== uid) {
        forget(name);
        node = new ProtectedNode(services, input);
        nodes.set(name, node);
      }
      return node.update(input);
    },
    remove(name, node) {
      forget(name);
      if (node && hasMarks(services.writer.latest(node))) services.writer.set(node, NO_MARKS);
      else services.writer.forget(name);
    },
  };
}
