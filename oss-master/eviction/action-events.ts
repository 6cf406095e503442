import { Counter, type Registry } from "prom-client";
import { ACTION_ANNOTATION } from "../../core/base/names.ts";
import { type ActionRecord, eventTextOf, harmTextOf } from "../../core/eviction/action.ts";
import { TokenBucket } from "../../core/eviction/token-bucket.ts";
import type { Harm } from "../../core/guard/report.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import type { Node } from "../../kube/resources.ts";
import type { MasterContext } from "../cluster-cache.ts";
import { EventSender } from "../event-sender.ts";

/** A burst has room for every pod of a full node. */
const NODE_RATE = { burst: 250, perSecond: 0.5 };
const CLUSTER_RATE = { burst: 5000, perSecond: 50 };

const ACTIONS_METRIC = "gleaner_protection_actions_total";
const EVICTIONS_METRIC = "gleaner_protection_evictions_total";
const DROPPED_METRIC = "gleaner_protection_events_dropped_total";

export interface ProtectionAction extends Omit<
  ActionRecord,
  "node" | "class" | "atMs" | "dryRun" | "detail"
> {
  /** Tells it from the subject's other actions. */
  key: string;
  /** Absent: it is about the node. `unknown`: about a pod that is not on the node, which gets no Event. */
  pod?: BoundPod | "unknown";
  atMs?: number;
  dryRun?: boolean;
  detail?: string;
  /**
   * Whether it rests on the agent's word alone, and so must be rate-limited. What the master does has limits of its
   * own, and no flood of throttles may cost an eviction its Event.
   */
  reported?: boolean;
  /**
   * Keeps it out of the count of evictions, which an alert reads as lost batch work. A move of a service is none, nor
   * is the kill of a pod that was being evicted or deleted already.
   */
  isUncounted?: boolean;
  /** Called once its Event is created or dropped. */
  onDone?: () => void;
}

/** Leaves an Event and a count for each action. */
export class ActionEvents {
  readonly #events: EventSender;
  readonly #rate = new NodeRateLimit(NODE_RATE, CLUSTER_RATE);
  readonly #actions: Counter<"action" | "watermark" | "dry_run">;
  /** Unlike a series with labels, it exists from 0, so that an alert sees the first eviction too. */
  readonly #evictions: Counter;
  readonly #dropped: Counter;

  constructor(
    private readonly context: MasterContext,
    private readonly options: {
      nowMs: () => number;
      metrics: Registry;
      /** Whether the node's policy has it. An agent may say any name, so no other becomes a label. */
      knowsWatermark: (node: string, watermark: string) => boolean;
    },
  ) {
    this.#events = new EventSender(context);
    // The registry outlives a term as leader.
    for (const name of [ACTIONS_METRIC, EVICTIONS_METRIC, DROPPED_METRIC])
      options.metrics.removeSingleMetric(name);
    this.#actions = new Counter({
      name: ACTIONS_METRIC,
      help: "Throttles, evictions and other protective actions.",
      labelNames: ["action", "watermark", "dry_run"],
      registers: [options.metrics],
    });
    this.#evictions = new Counter({
      name: EVICTIONS_METRIC,
      help: "Pods that were evicted, without dry runs and moves of services.",
      registers: [options.metrics],
    });
    this.#dropped = new Counter({
      name: DROPPED_METRIC,
      help: "Actions that got no Event: the pod was gone, a rate limit was reached, or the API server refused.",
      registers: [options.metrics],
    });
  }

  record({ metadata }: Node, action: ProtectionAction): void {
    const { key, pod, reported = false, kind, cause, freed, dryRun = false, detail = "" } = action;
    const node = metadata.name;
    const known = cause && this.options.knowsWatermark(node, cause.watermark) ? cause.watermark : "other";
    const labels = { action: kind, watermark: cause ? known : "", dry_run: String(dryRun) };
    const countsAsEviction = kind === "evict" && !dryRun && !action.isUncounted;
    const onDone = (result: string): void => {
      if (result !== "duplicate") this.#actions.inc(labels);
      if (result !== "duplicate" && countsAsEviction) this.#evictions.inc();
      if (result === "dropped") this.#dropped.inc();
      action.onDone?.();
    };
    if (pod === "unknown" || (reported && !this.#rate.take(node, this.options.nowMs()))) {
      onDone("dropped");
      return;
    }

    const atMs = Math.min(action.atMs ?? Infinity, Date.now());
    const record: ActionRecord = { kind, dryRun, atMs, node, class: pod?.class, cause, freed, detail };
    const text = eventTextOf(record);
    const { name, uid } = pod ?? metadata;
    const subject = { name, uid, namespace: pod?.namespace };
    this.context.log[reported ? "debug" : "info"]({ node, subject, action: text.message }, text.reason);
    const annotations = { [ACTION_ANNOTATION]: JSON.stringify(record) };
    this.#events.send(node, { ...text, subject, key: `${kind} ${key}`, annotations, atMs, onDone });
  }

  /** It is no action, so it has neither the annotation nor a count. */
  recordHarm({ metadata }: Node, { name, uid, namespace }: BoundPod, { cause, atMs }: Harm): void {
    if (!this.#rate.take(metadata.name, this.options.nowMs())) return;
    this.#events.send(metadata.name, {
      ...harmTextOf(cause),
      subject: { name, uid, namespace },
      key: `harm ${cause.signal} ${atMs}`,
      atMs: Math.min(atMs, Date.now()),
    });
  }

  forget(node: string): void {
    this.#rate.forget(node);
  }
}

type BucketRate = ConstructorParameters<typeof TokenBucket>[0];

/** Limits each node, and all of them together. What a node's own limit refuses costs the others nothing. */
export class NodeRateLimit {
  readonly #nodes = new Map<string, TokenBucket>();
  readonly #cluster: TokenBucket;

  constructor(
    private readonly nodeRate: BucketRate,
    clusterRate: BucketRate,
  ) {
    this.#cluster = new TokenBucket(clusterRate);
  }

  take(node: string, nowMs: number): boolean {
    const bucket = this.#nodes.get(node) ?? new TokenBucket(this.nodeRate);
    this.#nodes.set(node, bucket);
    return bucket.take(nowMs) && this.#cluster.take(nowMs);
  }

  forget(node: string): void {
    this.#nodes.delete(node);
  }
}
