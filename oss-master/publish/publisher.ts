import { z } from "zod";
import { BATCH_SLOTS_RESOURCE } from "../../core/base/names.ts";
import type { ForecastSettings } from "../../core/crd/forecast-settings.ts";
import { holdsWholeCores, type Offer } from "../../core/offer/offer.ts";
import {
  BATCH_SLOTS,
  decidePublishing,
  type Publishing,
  type PublishingInput,
  saleOf,
  stepOf,
} from "../../core/offer/publishing.ts";
import {
  type BoundPod,
  type Extended,
  EXTENDED_RESOURCES,
  perExtended,
  totalRequests,
} from "../../core/pod/bound-pod.ts";
import { isNumaResource } from "../../core/pod/numa-resources.ts";
import { amountIn } from "../../core/pod/pod-totals.ts";
import { ApiError, apiPath, ignoreNotFound } from "../../kube/client.ts";
import type { Node } from "../../kube/resources.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { WorkQueue } from "../work-queue.ts";

/** A write that the cache does not show after this long is held up. */
const USUAL_WRITE_MS = 2000;
const KEYS = [...Object.values(EXTENDED_RESOURCES), BATCH_SLOTS_RESOURCE];

interface PublishOptions {
  nominated: readonly BoundPod[];
  forecast: ForecastSettings;
  /** Whether the node takes no new batch pods. */
  isClosed: boolean;
  /** By extended resource, what to list for NUMA bindings. */
  numa?: Readonly<Record<string, number>>;
}

export interface Publication {
  /** What the Node lists. */
  published: Record<Extended, number>;
  /** Why no CPU and memory are listed. */
  reason?: string;
  /** Whether `published` is about to change. */
  isWriting: boolean;
  /** Whether time alone will change the decision. */
  isPausing: boolean;
}

/** Keeps our extended resources on each Node in line with its offer. It queues its writes. */
export class Publisher {
  readonly #previous = new Map<string, Record<Extended, Publishing>>();
  /** A node may get its mode back while bindings are still in flight. */
  readonly #withdrawnAtMs = new Map<string, number>();
  readonly #writer: NodeResourceWriter;

  constructor(
    context: MasterContext,
    cache: Pick<ClusterCache, "stale">,
    private readonly clocks: { nowMs: () => number; watchedSinceMs: () => number },
  ) {
    this.#writer = new NodeResourceWriter(context, cache, clocks.nowMs);
  }

  publish(node: Node, offer: Offer, { nominated, forecast, isClosed, numa }: PublishOptions): Publication {
    const { name } = node.metadata;
    const published = perExtended((resource) => this.#writer.listed(node, EXTENDED_RESOURCES[resource]));
    const onTheirWay = totalRequests(nominated);
    const unlessHeld = offer.selling ? "open" : "closed";
    const sale = offer.held ? "held" : unlessHeld;
    const watchedSinceMs = this.clocks.watchedSinceMs();
    const decided = perExtended((resource) => {
      const input: PublishingInput = {
        wanted: offer.wanted[resource],
        bound: offer[resource].bound,
        nominated: onTheirWay[resource],
        listed: published[resource],
        step: 1,
        nowMs: this.clocks.nowMs(),
        watchedSinceMs: Math.max(watchedSinceMs, this.#withdrawnAtMs.get(name) ?? watchedSinceMs),
      };
      if (resource !== "pinnableCpus") {
        const { allocatable } = offer[resource];
        input.pace = { allocatable, windowMs: forecast.windowSeconds * 1000, sale };
        if (!holdsWholeCores(resource, forecast.forecaster)) input.step = stepOf(resource, allocatable);
      }
      return decidePublishing(input, this.#previous.get(name)?.[resource]);
    });
    this.#previous.set(name, decided);
    const { cpu, memory, reason } = saleOf(decided.cpu, decided.memory);
    const isWriting = this.#writer.set(node, {
      [EXTENDED_RESOURCES.cpu]: cpu,
      [EXTENDED_RESOURCES.memory]: memory,
      [EXTENDED_RESOURCES.pinnableCpus]: decided.pinnableCpus.amount,
      [BATCH_SLOTS_RESOURCE]: isClosed ? 0 : BATCH_SLOTS,
      ...numa,
    });
    const isPausing = Object.values(decided).some(({ withheld }) => withheld === "pausing");
    return { published, reason, isWriting, isPausing };
  }

  /** Removes our keys from a Node, if it still exists. */
  withdraw(name: string, node: Node | undefined): void {
    if (this.#previous.delete(name)) this.#withdrawnAtMs.set(name, this.clocks.nowMs());
    if (node) this.#writer.set(node, {});
    else {
      this.#withdrawnAtMs.delete(name);
      this.#writer.forget(name);
    }
  }
}

/** By key: its capacity and its allocatable, each undefined when absent. */
type ListedResources = Record<string, (number | undefined)[]>;

interface PendingWrite {
  /** Null removes the key. */
  changes: Record<string, string | null>;
  /** That of the Node on which the changes were decided. */
  resourceVersion: string;
  sinceMs: number;
}

/** Writes our extended resources to each Node, in the background, so that a slow write holds up nothing else. */
class NodeResourceWriter {
  readonly #pending = new Map<string, PendingWrite>();
  readonly #sent = new WeakSet<PendingWrite>();
  readonly #listings = new WeakMap<Node, ListedResources>();
  readonly #queue: WorkQueue;

  constructor(
    private readonly context: MasterContext,
    private readonly cache: Pick<ClusterCache, "stale">,
    private readonly nowMs: () => number,
  ) {
    this.#queue = new WorkQueue("publish a node's resources", (name) => this.#write(name), context);
  }

  /** The most that the scheduler may have gone by. 0 when the key is absent. */
  listed(node: Node, key: string): number {
    const [capacity = 0, allocatable = 0] = this.#listingOf(node)[key] ?? [];
    return Math.max(capacity, allocatable);
  }

  /** A key whose amount is 0 or absent is removed. Gives whether the Node is expected to change in a moment. */
  set(node: Node, amounts: Readonly<Record<string, number>>): boolean {
    const { name, resourceVersion } = node.metadata;
    const changes = this.#changesTo(node, amounts);
    if (!changes) {
      this.forget(name);
      return false;
    }
    const before = this.#pending.get(name);
    const sinceMs = before?.sinceMs ?? this.nowMs();
    if (
      before?.resourceVersion !== resourceVersion ||
      JSON.stringify(before.changes) !== JSON.stringify(changes)
    )
      this.#pending.set(name, { changes, resourceVersion, sinceMs });
    this.#queue.add(name);
    return this.nowMs() - sinceMs < USUAL_WRITE_MS;
  }

  forget(name: string): void {
    this.#pending.delete(name);
  }

  #listingOf(node: Node): ListedResources {
    const { capacity, allocatable } = node.status;
    const listing =
      this.#listings.get(node) ??
      Object.fromEntries(
        [...KEYS, ...Object.keys({ ...capacity, ...allocatable }).filter(isNumaResource)].map((key) => [
          key,
          [amountIn(capacity, key), amountIn(allocatable, key)],
        ]),
      );
    this.#listings.set(node, listing);
    return listing;
  }

  /** Compares values with the live Node: the API server rewrites 6000 as 6k, and a kubelet may write 0. */
  #changesTo(node: Node, amounts: Readonly<Record<string, number>>): PendingWrite["changes"] | undefined {
    const listing = this.#listingOf(node);
    const changes = Object.keys({ ...listing, ...amounts }).flatMap((key) => {
      const amount = amounts[key] === 0 ? undefined : amounts[key];
      return (listing[key] ?? [undefined]).every((live) => live === amount)
        ? []
        : [[key, amount?.toString() ?? null] as const];
    });
    // Removals go first and alone, because they need no precondition that could fail.
    const removals = changes.filter(([, amount]) => amount === null);
    return changes.length === 0 ? undefined : Object.fromEntries(removals.length > 0 ? removals : changes);
  }

  async #write(name: string): Promise<void> {
    const pending = this.#pending.get(name);
    if (!pending || this.#sent.has(pending) || this.cache.stale() !== undefined) return;
    const { changes, resourceVersion } = pending;
    // The cache may lack a write of ours or of the last leader, and an amount must never replace a higher one.
    const metadata = Object.values(changes).includes(null) ? undefined : { resourceVersion };
    try {
      await this.context.client.request({
        method: "PATCH",
        path: apiPath`/api/v1/nodes/${name}/status`,
        // The kubelet copies capacity to allocatable, but only on its next pass.
        body: { metadata, status: { capacity: changes, allocatable: changes } },
        schema: z.unknown(),
        signal: this.context.signal,
      });
      this.context.log.debug({ node: name, changes }, "published");
    } catch (error) {
      // After a conflict the newer Node reaches the cache, and is decided on afresh.
      if (!(error instanceof ApiError && error.status === 409)) ignoreNotFound(error);
    }
    this.#sent.add(pending);
  }
}
