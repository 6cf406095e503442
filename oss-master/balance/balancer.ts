// oss-master/balance/ is the leader's part in what a policy's `balance` asks for. This file does it for each node:
// label it with its load, tell the mover of services how hot it is, and decide what it lists for NUMA bindings.

import { levelOn, rate, type Rating, type ServiceLoad, serviceLoadOf } from "../../core/balance/load.ts";
import { decideNumaListing, type NumaListing, turnsAmong } from "../../core/balance/numa-listing.ts";
import type { BalanceStatus, LoadThresholds } from "../../core/crd/balance.ts";
import { balanceOf } from "../../core/crd/policy.ts";
import type { Offer, OfferInput } from "../../core/offer/offer.ts";
import { isNumaResource } from "../../core/pod/numa-resources.ts";
import { amountIn } from "../../core/pod/pod-totals.ts";
import type { Measurement } from "../../core/report/report.ts";
import type { Node } from "../../kube/resources.ts";
import type { MasterContext, NodeSettings } from "../cluster-cache.ts";
import { LoadLabels } from "./load-labels.ts";
import { ServiceMover, type ServiceMoverOptions } from "./service-mover.ts";

/** A forecast for another set of pods undoes the forecaster's work for the offer, so one is kept for this long. */
const FORECAST_LIFE_MS = 30_000;
/** Finding the priorities of the pods that ask for NUMA nodes takes a pass over all pods. */
const TURNS_LIFE_MS = 2000;

interface BalancedNode {
  uid: string;
  rating?: Rating;
  /** Whether `rating` rests on a forecast of this leader's. */
  isRated: boolean;
  withoutOffline?: { forecast: OfferInput["forecast"]; pods: string; atMs: number };
  numa?: NumaListing;
}

export interface Balance {
  /** Undefined where no policy asks for anything that a node would show. */
  status?: BalanceStatus;
  /** By extended resource, what to list for NUMA bindings. */
  amounts?: Record<string, number>;
  /** Whether time alone will change those. */
  isPausing?: boolean;
}

function numaListedOn({ status: { capacity, allocatable } }: Node): Record<string, number> {
  const names = Object.keys({ ...capacity, ...allocatable }).filter(isNumaResource);
  return Object.fromEntries(
    names.map((name) => [name, Math.max(amountIn(capacity, name) ?? 0, amountIn(allocatable, name) ?? 0)]),
  );
}

export class Balancer {
  readonly #nodes = new Map<string, BalancedNode>();
  readonly #labels: LoadLabels;
  readonly #mover: ServiceMover;
  #turns?: { names: string[]; atMs: number };

  constructor(
    context: MasterContext,
    private readonly options: ServiceMoverOptions & { watchedSinceMs: () => number },
  ) {
    this.#labels = new LoadLabels(context, options.cache, options.nowMs);
    this.#mover = new ServiceMover(context, options, ({ metadata: { name, labels } }) => {
      const known = this.#nodes.get(name);
      return !known || (known.isRated && known.rating?.level === levelOn(labels));
    });
  }

  /** For each managed node, whenever its offer is made. It queues its writes. */
  update(node: Node, settings: NodeSettings, input: OfferInput, offer: Offer): Balance {
    const { cache, nowMs, watchedSinceMs } = this.options;
    const { name, uid } = node.metadata;
    const { avoidHotNodes, waitForNuma } = balanceOf(cache.policiesInForce());
    const before = this.#nodes.get(name);
    const known: BalancedNode = before?.uid === uid ? before : { uid, isRated: false };
    this.#nodes.set(name, known);

    const load =
      avoidHotNodes && serviceLoadOf(input, offer, (measured) => this.#forecast(known, settings, measured));
    const loadStatus = this.#label(known, node, input, load, avoidHotNodes);
    const notMoved = this.#mover.observe(node, settings, load?.used);
    if (!waitForNuma) {
      known.numa = undefined;
      return { status: loadStatus && { ...loadStatus, notMoved } };
    }
    if (!this.#turns || nowMs() - this.#turns.atMs >= TURNS_LIFE_MS)
      this.#turns = { names: turnsAmong(cache.pods.items()), atMs: nowMs() };
    const now = { nowMs: nowMs(), watchedSinceMs: watchedSinceMs(), turns: this.#turns.names };
    const listed = numaListedOn(node);
    known.numa = decideNumaListing({ agent: input.agent, ...cache.podsOn(name), listed, ...now }, known.numa);
    const decisions = [...known.numa.decisions];
    return {
      status: { ...loadStatus, notMoved, ...known.numa.status },
      amounts: Object.fromEntries(decisions.map(([resource, { amount }]) => [resource, amount])),
      isPausing: decisions.some(([, { withheld }]) => withheld === "pausing"),
    };
  }

  /** For a node that is off, or gone. */
  release(name: string, node: Node | undefined): void {
    this.#nodes.delete(name);
    this.#mover.forget(name);
    this.#labels.remove(name, node);
  }

  #label(
    known: BalancedNode,
    node: Node,
    { agent, policy }: OfferInput,
    load: ServiceLoad | undefined,
    thresholds: LoadThresholds | undefined,
  ): BalanceStatus | undefined {
    const nowMs = this.options.nowMs();
    const level = levelOn(node.metadata.labels);
    // What the last leader wrote stands until this one knows better.
    const before = known.rating ?? (level && { level, confirmedAtMs: nowMs });
    const holdMs = policy.forecast.windowSeconds * 1000;
    if (load && thresholds) known.rating = rate(before, load, thresholds, { nowMs, holdMs });
    else known.rating = thresholds && agent.is === "awaited" ? before : undefined;
    known.isRated = load?.hasForecast ?? false;
    this.#labels.set(node, known.rating?.level);
    const percent = (share: number): number => Math.min(Math.round(100 * share), 1e6);
    const shown = load && {
      cpuPercent: percent(load.foreseen.cpu),
      memoryPercent: percent(load.foreseen.memory),
    };
    return thresholds && { level, thresholds, load: shown };
  }

  #forecast(known: BalancedNode, settings: NodeSettings, measured: Measurement): OfferInput["forecast"] {
    const { forecast, nowMs, nowSeconds } = this.options;
    const { profiledPods: podIds, usage, peak: recentPeak } = measured;
    const pods = podIds.join();
    if (known.withoutOffline?.pods !== pods || nowMs() - known.withoutOffline.atMs >= FORECAST_LIFE_MS) {
      const present = { time: nowSeconds(), podIds, usage, recentPeak };
      known.withoutOffline = { forecast: forecast.forecast(settings, present), pods, atMs: nowMs() };
    }
    return known.withoutOffline.forecast;
  }
}
