import type { PolicySpec } from "../../core/crd/policy.ts";
import { type Backstop, backstopCause } from "../../core/eviction/backstop.ts";
import { gracePeriodOf, isBackstopVictim, refusalOf } from "../../core/eviction/eviction-rights.ts";
import type { EvictionOutcome, EvictionRequest } from "../../core/guard/report.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import type { Report } from "../../core/report/report.ts";
import type { Node } from "../../kube/resources.ts";
import type { StarvedMoves } from "../balance/starved-moves.ts";
import type { ActionEvents } from "./action-events.ts";
import type { EvictionQueue, QueuedEviction } from "./eviction-queue.ts";

/** An agent reports every 5 s or sooner. Its request is dropped when it has not repeated it for this long. */
const REQUEST_LIFE_MS = 10_000;
/** Longer than the time between two updates of a node. */
const BACKSTOP_EVICTION_LIFE_MS = 15_000;
/** For so long `blocked` is the answer, and the API server is not asked again. */
const RETRY_BLOCKED_MS = 10_000;
/** A repeated request still gets `evicted` when the pod has left the cache. */
const MEMORY_MS = 5 * 60_000;

export interface EvictorServices {
  queue: EvictionQueue;
  actions: ActionEvents;
  starved: StarvedMoves;
  nowMs: () => number;
  instruct: (node: string, outcomes: EvictionOutcome[]) => void;
}

export interface EvictorInput {
  node: Node;
  policy: PolicySpec;
  pods: readonly BoundPod[];
  report: Report | undefined;
  /** Set while the backstop evicts. */
  backstop: Backstop | undefined;
}

/** One node's evictions: checks its agent's requests, adds the backstop's, and answers. */
export class Evictor {
  /** By pod uid. */
  readonly #outcomes = new Map<string, { outcome: EvictionOutcome; atMs: number }>();
  /** The pods that have their Event from a dry run of the backstop. */
  readonly #dryRunPods = new WeakSet<BoundPod>();
  /** The uids refused in the last report, which need no second Event. */
  #refused = new Set<string>();
  #lastReport?: Report;
  #requestsValidUntilMs = 0;

  constructor(private readonly services: EvictorServices) {}

  get isIdle(): boolean {
    return this.#outcomes.size === 0;
  }

  update(input: EvictorInput): void {
    const { node, policy, report } = input;
    const nowMs = this.services.nowMs();
    for (const [uid, { atMs }] of this.#outcomes) if (nowMs - atMs > MEMORY_MS) this.#outcomes.delete(uid);
    const isNews = report !== undefined && report !== this.#lastReport;
    if (isNews) {
      this.#lastReport = report;
      this.#requestsValidUntilMs = nowMs + REQUEST_LIFE_MS;
    }

    const evictions = new Map<string, QueuedEviction>();
    const answers = this.#judgeRequests(input, evictions);
    this.#addBackstop(input, evictions);
    this.services.queue.set(
      node.metadata.name,
      [...evictions.values()],
      policy.protection.eviction.perMinute,
    );
    if (isNews && answers.length > 0) this.services.instruct(node.metadata.name, answers);
  }

  /** Adds the allowed requests to `evictions`, and gives the answers that need no call. */
  #judgeRequests(input: EvictorInput, evictions: Map<string, QueuedEviction>): EvictionOutcome[] {
    const { node, policy, pods, report } = input;
    const answers: EvictionOutcome[] = [];
    const refused = new Set<string>();
    for (const request of report?.guard?.evictions ?? []) {
      const { podUid, cause } = request;
      // The agent would take an answer to its request for one to its kill.
      if (report?.guard?.kills.some((kill) => kill.podUid === podUid)) continue;
      if (evictions.has(podUid) || answers.some((answer) => answer.podUid === podUid)) continue;
      const pod = pods.find(({ uid }) => uid === podUid);
      const standing = this.#standingOutcome(podUid);
      const refusal = pod
        ? refusalOf(pod, cause.watermark, policy.protection)
        : "the node has no such running pod";
      const isAllowed = pod && !pod.terminating && !standing && refusal === undefined;
      const move = isAllowed ? this.services.starved.judge(node, pod, cause) : undefined;
      if (move?.is === "undecided") continue;
      const reason = move?.is === "stays" ? move.reason : refusal;
      if (standing) answers.push(standing);
      else if (!pod || reason !== undefined) {
        answers.push({ podUid, result: "refused", reason: reason ?? "" });
        refused.add(podUid);
        if (this.#refused.has(podUid)) continue;
        const action = { key: cause.watermark, pod: pod ?? "unknown", cause, detail: reason } as const;
        this.services.actions.record(node, { ...action, kind: "evictionRefused", reported: true });
      } else if (pod.terminating) answers.push({ podUid, result: "evicted", reason: "it is terminating" });
      else {
        const validUntilMs = this.#requestsValidUntilMs;
        evictions.set(
          podUid,
          this.#evictionOf(input, pod, request, {
            validUntilMs,
            answer: true,
            to: move?.is === "moves" ? move.to : undefined,
          }),
        );
      }
    }
    this.#refused = refused;
    return answers;
  }

  #addBackstop(input: EvictorInput, evictions: Map<string, QueuedEviction>): void {
    const { node, policy, pods, backstop } = input;
    if (!backstop) return;
    const cause = backstopCause(backstop, policy.protection.backstop.evictAfterSeconds);
    const validUntilMs = this.services.nowMs() + BACKSTOP_EVICTION_LIFE_MS;
    // A pod that was blocked goes last, or a few of them could keep the rest waiting.
    const triedAtMs = ({ uid }: BoundPod): number => this.#outcomes.get(uid)?.atMs ?? Number.MIN_SAFE_INTEGER;
    const victims = pods
      .filter(isBackstopVictim)
      .sort((a, b) => triedAtMs(a) - triedAtMs(b) || a.priority - b.priority);
    for (const pod of victims) {
      if (evictions.has(pod.uid) || this.#standingOutcome(pod.uid)) continue;
      if (policy.protection.dryRun) this.#recordDryRun(node, pod, cause);
      else
        evictions.set(
          pod.uid,
          this.#evictionOf(input, pod, { podUid: pod.uid, cause }, { validUntilMs, answer: false }),
        );
    }
  }

  #recordDryRun(node: Node, pod: BoundPod, cause: EvictionRequest["cause"]): void {
    if (this.#dryRunPods.has(pod)) return;
    this.#dryRunPods.add(pod);
    this.services.actions.record(node, { kind: "evict", key: "backstop dry run", pod, cause, dryRun: true });
  }

  #standingOutcome(uid: string): EvictionOutcome | undefined {
    const known = this.#outcomes.get(uid);
    const isOver =
      known?.outcome.result === "blocked" && this.services.nowMs() - known.atMs >= RETRY_BLOCKED_MS;
    return isOver ? undefined : known?.outcome;
  }

  #evictionOf(
    { node, policy }: EvictorInput,
    pod: BoundPod,
    { podUid, cause, frees, gracePeriodSeconds: asked }: EvictionRequest,
    { validUntilMs, answer, to }: { validUntilMs: number; answer: boolean; to?: string },
  ): QueuedEviction {
    const { actions, instruct, nowMs } = this.services;
    const gracePeriodSeconds = gracePeriodOf(pod, asked, policy.protection);
    const onResult: QueuedEviction["onResult"] = (result) => {
      const wasBlocked = this.#outcomes.has(podUid);
      const outcome: EvictionOutcome =
        result.is === "blocked"
          ? { podUid, result: "blocked", reason: result.reason }
          : { podUid, result: "evicted", reason: result.is === "gone" ? "it is gone" : "" };
      this.#outcomes.set(podUid, { outcome, atMs: nowMs() });
      if (result.is === "evicted") {
        const detail = `grace period ${gracePeriodSeconds} s${to === undefined ? "" : `, and ${to} has room for it`}`;
        actions.record(node, { kind: "evict", key: "", pod, cause, freed: frees, detail });
      } else if (result.is === "blocked" && !wasBlocked) {
        actions.record(node, {
          kind: "evictionBlocked",
          key: String(Date.now()),
          pod,
          cause,
          detail: result.reason,
        });
      }
      if (answer) instruct(node.metadata.name, [outcome]);
    };
    return { pod, gracePeriodSeconds, validUntilMs, onResult };
  }
}
