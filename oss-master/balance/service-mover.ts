// Moves services off nodes that stay hot, one after another. Nothing is stored: a new leader starts every node's clock
// again, so a change of leader can only put a move off.

import { heatOf, isHot } from "../../core/balance/load.ts";
import { hotSince, type Service, serviceMoves } from "../../core/balance/service-moves.ts";
import type { Amounts } from "../../core/base/amounts.ts";
import { type LabelSelector, selectorMatches } from "../../core/base/label-selector.ts";
import { describeDuration } from "../../core/base/wording.ts";
import type { LoadThresholds, MoveServicesSettings } from "../../core/crd/balance.ts";
import { balanceOf } from "../../core/crd/policy.ts";
import { TokenBucket } from "../../core/eviction/token-bucket.ts";
import type { ClusterForecast } from "../../core/forecast/types.ts";
import type { Node } from "../../kube/resources.ts";
import type { ClusterCache, MasterContext, NodeSettings } from "../cluster-cache.ts";
import type { ProtectionAction } from "../eviction/action-events.ts";
import { callEviction } from "../eviction/eviction-queue.ts";
import { WorkQueue } from "../work-queue.ts";
import { podsHolding, readPodsOn, readWhyNotReplaced } from "./read-pods.ts";

/** A node from which nothing could be moved is tried again after this long, or after `afterSeconds`. */
const RETRY_MS = 60_000;
/** For the whole cluster. Each search costs a few reads and a pass over all pods. */
const SEARCH_RATE = { burst: 5, perSecond: 0.5 };
/** So many pods' controllers and budgets are asked in one search. */
const MOST_TRIED = 5;

interface HotNode {
  node: Node;
  settings: NodeSettings;
  /** The shares of the node that its services use. */
  used: Amounts;
  sinceMs: number;
  triedAtMs?: number;
  notMoved?: string;
}

interface MoveRules {
  settings: MoveServicesSettings;
  thresholds: LoadThresholds;
  /** That of the policy which asks for moves. A trial in one pool must evict nothing elsewhere. */
  nodeSelector: LabelSelector;
}

export interface ServiceMoverOptions {
  cache: ClusterCache;
  forecast: ClusterForecast;
  record: (node: Node, action: ProtectionAction) => void;
  nowMs: () => number;
  nowSeconds: () => number;
}

export class ServiceMover {
  readonly #hot = new Map<string, HotNode>();
  /** The moves of the last `afterSeconds`. */
  #moves: { atMs: number; workload: string | undefined; to: string }[] = [];
  readonly #searches = new TokenBucket(SEARCH_RATE);
  readonly #queue: WorkQueue;

  constructor(
    private readonly context: MasterContext,
    private readonly options: ServiceMoverOptions,
    /** Whether the Node's load label is what the master would write now. */
    private readonly isRated: (node: Node) => boolean,
  ) {
    this.#queue = new WorkQueue("move a service", () => this.#moveNext(), context);
  }

  /** `used` is undefined while it is not known. Gives why nothing is moved off a node that has stayed hot. */
  observe(node: Node, settings: NodeSettings, used: Amounts | undefined): string | undefined {
    const { name, uid } = node.metadata;
    const rules = this.#rules();
    const known = this.#hot.get(name);
    const before = known?.node.metadata.uid === uid ? known : undefined;
    const isSelected = rules && selectorMatches(rules.nodeSelector, node.metadata.labels);
    const heat = isSelected && used ? heatOf(used, rules.thresholds) : undefined;
    const sinceMs = hotSince(before?.sinceMs, heat, this.options.nowMs());
    if (sinceMs === undefined || !rules || !used) {
      this.forget(name);
      return undefined;
    }
    const hot: HotNode = Object.assign(before ?? {}, { node, settings, used, sinceMs });
    this.#hot.set(name, hot);
    // With one key, one move is made at a time.
    if (this.#isDue(hot, rules)) this.#queue.add("");
    return before?.notMoved;
  }

  forget(name: string): void {
    this.#hot.delete(name);
  }

  #rules(): MoveRules | undefined {
    const policies = this.options.cache.policiesInForce();
    const balance = balanceOf(policies);
    const { moveServices: settings, avoidHotNodes: thresholds } = balance;
    const nodeSelector = settings && policies.find(({ spec }) => spec.balance === balance)?.spec.nodeSelector;
    return nodeSelector && thresholds && { settings, thresholds, nodeSelector };
  }

  #hasStayedHot(hot: HotNode, { settings, thresholds, nodeSelector }: MoveRules): boolean {
    const { name, labels } = hot.node.metadata;
    return (
      this.#hot.get(name) === hot &&
      selectorMatches(nodeSelector, labels) &&
      this.options.cache.stale() === undefined &&
      this.options.nowMs() - hot.sinceMs >= settings.afterSeconds * 1000 &&
      heatOf(hot.used, thresholds) >= 1 &&
      // The label is what keeps the replacement away.
      isHot(labels)
    );
  }

  #isDue(hot: HotNode, rules: MoveRules): boolean {
    const retryMs = Math.min(RETRY_MS, rules.settings.afterSeconds * 1000);
    const mayTry = hot.triedAtMs === undefined || this.options.nowMs() - hot.triedAtMs >= retryMs;
    return mayTry && this.#hasStayedHot(hot, rules);
  }

  async #moveNext(): Promise<void> {
    const rules = this.#rules();
    if (!rules) return;
    const nowMs = this.options.nowMs();
    const waitsSinceMs = ({ sinceMs, triedAtMs = sinceMs }: HotNode): number => Math.max(sinceMs, triedAtMs);
    const [hot] = [...this.#hot.values()]
      .filter((each) => this.#isDue(each, rules))
      .sort((a, b) => waitsSinceMs(a) - waitsSinceMs(b));
    if (!hot) return;
    this.#moves = this.#moves.filter(({ atMs }) => nowMs - atMs < rules.settings.afterSeconds * 1000);
    if (this.#moves.length >= rules.settings.maxPods) {
      hot.triedAtMs = nowMs;
      hot.notMoved = "the cluster has had as many moves lately as maxPods allows";
    } else if (this.#searches.take(nowMs)) {
      hot.triedAtMs = nowMs;
      hot.notMoved = await this.#moveFrom(hot, rules);
    }
  }

  /** Gives why no pod was moved. */
  async #moveFrom(hot: HotNode, rules: MoveRules): Promise<string | undefined> {
    const { cache, forecast, nowSeconds } = this.options;
    const { name } = hot.node.metadata;
    const wholes = await readPodsOn(this.context, cache, name);
    const services = cache.podsOn(name).bound.flatMap((pod) => {
      const whole = wholes.get(pod.uid);
      return whole ? { pod, whole, need: forecast.podPeak(name, pod.uid) ?? pod.native } : [];
    });
    const moves = serviceMoves({
      ...rules,
      allocatable: hot.settings.allocatable,
      used: hot.used,
      services,
      isSteady: this.#steadyAmong(services),
      nodes: cache.nodes
        .items()
        .filter((node) => this.isRated(node) && !this.#moves.some(({ to }) => to === node.metadata.name)),
      podsOn: podsHolding(cache),
      nowSeconds: nowSeconds(),
    });
    let obstacle: string | undefined;
    const tried = new Set<string | undefined>();
    while (tried.size < MOST_TRIED) {
      const { done, value } = moves.next();
      if (done) return obstacle ?? value;
      const { pod, whole } = value;
      if (tried.has(pod.workload)) continue;
      tried.add(pod.workload);
      const reason = await readWhyNotReplaced(this.context, pod, whole);
      // The reads took time, in which the policy or the load may have changed.
      if (this.#rules()?.settings !== rules.settings || !this.#hasStayedHot(hot, rules)) return undefined;
      const refusal = reason ?? (await this.#evict(hot, value, rules.settings));
      if (refusal === undefined) return undefined;
      obstacle ??= `${pod.namespace}/${pod.name} stays, as ${refusal}`;
    }
    return obstacle;
  }

  /** A Deployment in a rollout has pods of two ReplicaSets, so the controller's own count is not enough. */
  #steadyAmong(services: readonly Service[]): (workload: string) => boolean {
    const ready = new Map(services.map(({ pod }) => [pod.workload, 0]));
    for (const { pod, isReady } of this.options.cache.pods.items()) {
      const count = ready.get(pod.workload);
      if (count === undefined) continue;
      // One pod that is not ready rules its workload out, whatever the others are.
      if (isReady && !pod.terminating) ready.set(pod.workload, count + 1);
      else ready.delete(pod.workload);
    }
    return (workload) =>
      (ready.get(workload) ?? 0) >= 2 && !this.#moves.some((move) => move.workload === workload);
  }

  /** Gives a refusal after which the pod is sure to stay. Any other failure may have evicted it, and counts as a move. */
  async #evict(
    hot: HotNode,
    { pod, to }: Service & { to: string },
    { dryRun: asked, afterSeconds }: MoveServicesSettings,
  ): Promise<string | undefined> {
    const { record, nowMs } = this.options;
    const dryRun = asked || hot.settings.policy.protection.dryRun;
    // Unlike a batch pod, it gets all the time to stop that it asks for.
    const result = dryRun
      ? undefined
      : await callEviction(this.context, pod, Math.max(1, pod.gracePeriodSeconds));
    if (result?.is === "blocked") {
      record(hot.node, { kind: "evictionBlocked", key: "move", pod, detail: result.reason });
      if (result.reason.includes("disruption budget")) return "its disruption budget allows no eviction";
    } else if (result?.is !== "gone") {
      const detail = `to move it: its node has been hot for ${describeDuration(afterSeconds)} or more, and ${to} has room`;
      const key = dryRun ? "move, dry run" : "move";
      record(hot.node, { kind: "evict", key, pod, dryRun, detail, isUncounted: true });
    }
    this.#moves.push({ atMs: nowMs(), workload: pod.workload, to });
    hot.sinceMs = nowMs();
    return undefined;
  }
}
