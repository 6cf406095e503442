// Keeps each observed node's sums. Its NodeProfile stores them, so a new leader goes on from the last write.

import type { Observed } from "../../core/crd/observation.ts";
import { TokenBucket } from "../../core/eviction/token-bucket.ts";
import { rounded, startObservation, withActions, withOffer } from "../../core/offer/observing.ts";
import type { AgentState, Offer } from "../../core/offer/offer.ts";
import type { ClusterCache } from "../cluster-cache.ts";

/** Each renewal is a write of a profile. They come often at first, so that there is soon something to read. */
const RENEWAL = { leastSeconds: 15, mostSeconds: 300, perSecond: 10 };

interface ObservedNode {
  sums: Observed;
  /** What the profile is to show. */
  shown: Observed;
  summedAtMs: number;
  shownAtMs: number;
}

export class Observations {
  readonly #nodes = new Map<string, ObservedNode>();
  readonly #renewals = new TokenBucket({ burst: RENEWAL.perSecond, perSecond: RENEWAL.perSecond });

  constructor(
    private readonly options: {
      cache: Pick<ClusterCache, "profiles">;
      nowMs: () => number;
      nowSeconds: () => number;
    },
  ) {}

  /** Undefined until the stored profiles have been read, when no profile is written either. */
  update(name: string, agent: AgentState, { held, cpu, memory }: Offer): Observed | undefined {
    const { cache, nowSeconds } = this.options;
    if (!cache.profiles.synced) return undefined;
    const nowMs = this.options.nowMs();
    let node = this.#nodes.get(name);
    if (!node) {
      const shown = cache.profiles.get(name)?.status?.observed ?? startObservation(nowSeconds());
      node = { sums: shown, shown, summedAtMs: nowMs, shownAtMs: nowMs };
      this.#nodes.set(name, node);
    }
    if (agent.is === "reporting") {
      const { measurement, guard } = agent.report;
      const seconds = measurement && !held ? (nowMs - node.summedAtMs) / 1000 : 0;
      const sums = withOffer(node.sums, { cpu: cpu.offer, memory: memory.offer }, seconds);
      node.sums = withActions(sums, guard?.actions ?? [], nowSeconds() * 1000);
    }
    node.summedAtMs = nowMs;

    const { leastSeconds, mostSeconds, perSecond } = RENEWAL;
    const byAge = Math.min(Math.max(leastSeconds, node.sums.seconds / 10), mostSeconds);
    // In a large cluster each node waits until all the others could have had their turn.
    const isDue = nowMs - node.shownAtMs >= 1000 * Math.max(byAge, this.#nodes.size / perSecond);
    if (isDue && this.#renewals.take(nowMs)) {
      node.shown = rounded(node.sums);
      node.shownAtMs = nowMs;
    }
    return node.shown;
  }

  forget(name: string): void {
    this.#nodes.delete(name);
  }
}
