// Turns the eviction of a starved batch pod into a move: look for room elsewhere, close the pod's node so that the
// replacement cannot come back, and only then let it go. The agent repeats its request until it has an answer.

import { destinationAmong, whyImmovable } from "../../core/balance/destination.ts";
import { isHot } from "../../core/balance/load.ts";
import { messageOf } from "../../core/base/errors.ts";
import { BATCH_SLOTS_RESOURCE } from "../../core/base/names.ts";
import { balanceOf } from "../../core/crd/policy.ts";
import { TokenBucket } from "../../core/eviction/token-bucket.ts";
import type { Cause, Pressure } from "../../core/guard/report.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import type { Node } from "../../kube/resources.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { podsHolding, readPodsOn, readWhyNotReplaced } from "./read-pods.ts";

const STARVED_SIGNAL = "cpu.batch-starved";
const CONDITION = "BatchStarved";
/** A Job waits before it replaces a pod, for longer with each failure, and for six minutes at most. */
const CLOSED_MS = 7 * 60_000;
/** How long a verdict stands. The agent asks again after twice as long. */
const VERDICT_MS = 15_000;
/** For so long no other pod counts on the same destination, or leaves the same workload. */
const PROMISE_MS = 60_000;
/** For the whole cluster. Each search costs two reads and a pass over the nodes. */
const SEARCH_RATE = { burst: 20, perSecond: 2 };

export type MoveVerdict = { is: "undecided" } | { is: "stays"; reason: string } | { is: "moves"; to: string };
const UNDECIDED = { is: "undecided" } as const;

export class StarvedMoves {
  /** By pod uid. */
  readonly #verdicts = new Map<string, { verdict: MoveVerdict; untilMs: number }>();
  /** By node. */
  readonly #closed = new Map<string, { pressure: Pressure; untilMs: number }>();
  /** By node, and by workload. */
  readonly #promised = new Map<string, { uid: string; untilMs: number }>();
  readonly #searches = new TokenBucket(SEARCH_RATE);

  constructor(
    private readonly context: MasterContext,
    private readonly cache: ClusterCache,
    private readonly nowMs: () => number,
  ) {}

  /** Undefined for an eviction that is not for starvation, and where no policy asks for moves. */
  judge(node: Node, pod: BoundPod, cause: Cause): MoveVerdict | undefined {
    if (cause.signal !== STARVED_SIGNAL || !this.#isOn()) return undefined;
    for (const map of [this.#verdicts, this.#closed, this.#promised]) {
      for (const [key, { untilMs }] of map) if (untilMs <= this.nowMs()) map.delete(key);
    }
    const verdict = this.#verdicts.get(pod.uid)?.verdict;
    if (!verdict && this.#searches.take(this.nowMs())) void this.#decide(node.metadata.name, pod, cause);
    const isOpen = BATCH_SLOTS_RESOURCE in node.status.allocatable;
    return !verdict || (verdict.is === "moves" && isOpen) ? UNDECIDED : verdict;
  }

  /** What keeps the node closed, beside the pressures that its guard reports. */
  pressureOn(node: string): Pressure | undefined {
    const closed = this.#closed.get(node);
    return closed && this.nowMs() < closed.untilMs && this.#isOn() ? closed.pressure : undefined;
  }

  #isOn(): boolean {
    return balanceOf(this.cache.policiesInForce()).moveStarvedPods;
  }

  async #decide(node: string, pod: BoundPod, cause: Cause): Promise<void> {
    this.#verdicts.set(pod.uid, { verdict: UNDECIDED, untilMs: Infinity });
    const verdict = await this.#search(node, pod).catch((error: unknown) => {
      this.context.log.warn({ node, problem: messageOf(error) }, "cannot look for room for a starved pod");
      return UNDECIDED;
    });
    this.#verdicts.set(pod.uid, { verdict, untilMs: this.nowMs() + VERDICT_MS });
    if (verdict.is !== "moves") return;
    const pressure: Pressure = { condition: CONDITION, taintEffect: "", cause };
    this.#closed.set(node, { pressure, untilMs: this.nowMs() + CLOSED_MS });
  }

  async #search(node: string, pod: BoundPod): Promise<MoveVerdict> {
    const { context, cache } = this;
    const whole = (await readPodsOn(context, cache, node)).get(pod.uid);
    if (!whole) return UNDECIDED;
    const reason = whyImmovable(whole) ?? (await readWhyNotReplaced(context, pod, whole));
    if (reason !== undefined) return { is: "stays", reason };
    const isFree = (key: string): boolean => (this.#promised.get(key)?.uid ?? pod.uid) === pod.uid;
    // A Job's count of failures does not show a move that is under way.
    const { workload = pod.uid } = pod;
    if (!isFree(workload)) return UNDECIDED;
    const nodes = cache.nodes.items().filter(({ metadata: { name, labels } }) => {
      const isBusy = isHot(labels) || cache.profiles.get(name)?.status?.protection?.throttled !== undefined;
      return !isBusy && !this.#closed.has(name) && isFree(name);
    });
    const to = destinationAmong(nodes, podsHolding(cache), whole, pod);
    if (to === undefined) return { is: "stays", reason: "no other node has room for it" };
    for (const key of [to, workload])
      this.#promised.set(key, { uid: pod.uid, untilMs: this.nowMs() + PROMISE_MS });
    return { is: "moves", to };
  }
}
