import { z } from "zod";
import { withOwnKeys } from "../../core/dialects/translate-keys.ts";
import {
  disruptionCondition,
  hasPodNames,
  KILL_DETAIL,
  type KilledPod,
  killedPodSchema,
  killRefusalOf,
  restartsInPlace,
} from "../../core/eviction/eviction-rights.ts";
import type { EvictionOutcome, Kill } from "../../core/guard/report.ts";
import { type BoundPod, scheduledPodSchema, toBoundPod } from "../../core/pod/bound-pod.ts";
import { apiPath, ignoreNotFound } from "../../kube/client.ts";
import type { Node } from "../../kube/resources.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { WorkQueue } from "../work-queue.ts";
import { type ActionEvents, NodeRateLimit } from "./action-events.ts";
import { callEviction } from "./eviction-queue.ts";

/** A burst has room for every pod of a full node. A kill beyond the rate waits for the agent's next report. */
const NODE_RATE = { burst: 256, perSecond: 1 };
const CLUSTER_RATE = { burst: 2000, perSecond: 50 };
/** After these a kill is forgotten, and the agent's next report of it counts against the rates again. */
const MAX_ATTEMPTS = 4;
/** For so long a repeated kill is answered without asking the API server. */
const MEMORY_MS = 5 * 60_000;

interface KillEntry {
  node: Node;
  kill: Kill;
  dryRun: boolean;
  receivedAtMs: number;
  attempts: number;
  /** Settles once the Event is dealt with. */
  eventDone?: Promise<void>;
  outcome?: EvictionOutcome;
}

interface KillRecorderOptions {
  cache: Pick<ClusterCache, "podsOn" | "dialects">;
  actions: ActionEvents;
  nowMs: () => number;
  instruct: (node: string, outcomes: EvictionOutcome[]) => void;
}

/** Gives each pod that was killed on its node the condition and the Event of an evicted one, and answers the agent. */
export class KillRecorder {
  /** By node and pod uid, the oldest first. */
  readonly #entries = new Map<string, KillEntry>();
  readonly #rate = new NodeRateLimit(NODE_RATE, CLUSTER_RATE);
  readonly #queue: WorkQueue;

  constructor(
    private readonly context: MasterContext,
    private readonly options: KillRecorderOptions,
  ) {
    this.#queue = new WorkQueue("record a killed pod", (key) => this.#attempt(key), context);
  }

  /** To be called once for each report. */
  receive(node: Node, kills: readonly Kill[], dryRun: boolean): void {
    const { name } = node.metadata;
    const nowMs = this.options.nowMs();
    for (const [key, { receivedAtMs }] of this.#entries) {
      if (nowMs - receivedAtMs < MEMORY_MS) break;
      this.#entries.delete(key);
    }
    const answers: EvictionOutcome[] = [];
    for (const kill of kills) {
      const key = `${name} ${kill.podUid}`;
      const known = this.#entries.get(key);
      if (known && !known.outcome) continue;
      // A pod that a budget kept from being evicted can restart, and be killed again.
      if (known?.outcome && known.kill.atMs === kill.atMs) answers.push(known.outcome);
      else if (this.#rate.take(name, nowMs)) {
        this.#entries.delete(key);
        this.#entries.set(key, { node, kill, dryRun, receivedAtMs: nowMs, attempts: 0 });
        this.#queue.add(key);
      }
    }
    if (answers.length > 0) this.options.instruct(name, answers);
  }

  forget(node: string): void {
    this.#rate.forget(node);
  }

  async #attempt(key: string): Promise<void> {
    const entry = this.#entries.get(key);
    if (!entry || entry.outcome) return;
    if (entry.attempts++ >= MAX_ATTEMPTS) return void this.#entries.delete(key);
    const outcome = { podUid: entry.kill.podUid, ...(await this.#record(entry)) };
    // Until the Event exists, the agent must keep the kill for the next leader. Other kills need not wait for that.
    void Promise.resolve(entry.eventDone).then(() => {
      entry.outcome = outcome;
      this.options.instruct(entry.node.metadata.name, [outcome]);
    });
  }

  async #record(entry: KillEntry): Promise<Omit<EvictionOutcome, "podUid">> {
    const { node, kill } = entry;
    const found = await this.#find(node.metadata.name, kill);
    if (!("uid" in found)) return found;
    const reason = killRefusalOf(found);
    if (reason !== undefined) {
      const action = { key: "killed", pod: found, cause: kill.cause, detail: reason, reported: true };
      this.options.actions.record(node, { ...action, kind: "evictionRefused" });
      return { result: "refused", reason };
    }
    const patched = await this.#setCondition(found, kill).catch((error: unknown) => {
      // The kill gets its Event even if the condition can never be set.
      this.#sendEvent(entry, found);
      throw error;
    });
    if (patched?.status?.phase === "Succeeded") return { result: "evicted", reason: "it has succeeded" };
    this.#sendEvent(entry, found);
    if (patched && restartsInPlace(patched) && !entry.dryRun) await callEviction(this.context, found, 1);
    return { result: "evicted", reason: "" };
  }

  /** The pod as the API server has it, or the answer if there is nothing to record. */
  async #find(node: string, kill: Kill): Promise<BoundPod | Omit<EvictionOutcome, "podUid">> {
    const { podUid, namespace, name } = kill;
    const { cache } = this.options;
    const cached = cache.podsOn(node).bound.find(({ uid }) => uid === podUid);
    if (cached) return cached;
    if (!hasPodNames(kill)) return { result: "refused", reason: "no pod can have that name" };
    // The cache holds no finished pods. A list needs no right that the master lacks, as a get would.
    const { items } = await this.context.client.request({
      path: apiPath`/api/v1/namespaces/${namespace}/pods`,
      query: { fieldSelector: `metadata.name=${name},spec.nodeName=${node}` },
      schema: z.object({ items: z.array(scheduledPodSchema) }),
      signal: this.context.signal,
    });
    const pod = items.find(({ metadata }) => metadata.uid === podUid);
    if (!pod) return { result: "evicted", reason: "it is gone" };
    if (pod.status?.phase === "Succeeded") return { result: "evicted", reason: "it has succeeded" };
    return toBoundPod(withOwnKeys(pod, cache.dialects));
  }

  /** Undefined when the pod is gone. */
  #setCondition({ namespace, name, uid }: BoundPod, { cause }: Kill): Promise<KilledPod | undefined> {
    return this.context.client
      .request({
        method: "PATCH",
        path: apiPath`/api/v1/namespaces/${namespace}/pods/${name}/status`,
        contentType: "application/strategic-merge-patch+json",
        // A uid cannot change, so this fails on a pod that has taken over the name.
        body: { metadata: { uid }, status: { conditions: [disruptionCondition(cause, Date.now() / 1000)] } },
        schema: killedPodSchema,
        signal: this.context.signal,
      })
      .catch(ignoreNotFound);
  }

  #sendEvent(entry: KillEntry, pod: BoundPod): void {
    const { cause, frees: freed, atMs } = entry.kill;
    entry.eventDone ??= new Promise((onDone) => {
      const action = { key: "killed", pod, cause, freed, atMs, detail: KILL_DETAIL, onDone };
      this.options.actions.record(entry.node, { ...action, kind: "evict", isUncounted: pod.terminating });
    });
  }
}
