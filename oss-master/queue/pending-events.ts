// Tells each batch pod that waits why it does, in one Event for each cause.

import { z } from "zod";
import { CLASS_LABEL } from "../../core/base/names.ts";
import { type Pending, PENDING_ANNOTATION, PENDING_REASON } from "../../core/service-api/diagnosis.ts";
import {
  judgeNodes,
  type PendingContext,
  type PendingPod,
  readPendingPod,
  roomsOf,
  type Verdict,
  whyPending,
} from "../../core/service-api/pending.ts";
import { cachedLoad } from "../../daemon/load-cache.ts";
import { ignoreNotFound } from "../../kube/client.ts";
import { PODS } from "../../kube/resources.ts";
import { type Collection, watchCollection } from "../../kube/watch.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { EventSender } from "../event-sender.ts";
import { repeat } from "../repeat.ts";
import { UNBOUND } from "../service-api/diagnose.ts";
import { loadHistory } from "../service-api/history-recorder.ts";

const SWEEP_INTERVAL_MS = 5000;
/** Five writes a second. Each distinct need costs a pass over all nodes. */
const PER_SWEEP = { events: 25, needs: 10 };
/** Most waits are shorter, such as the one for an offer that is being lowered. */
const LEAST_WAIT_SECONDS = 10;
/** A cluster drops an Event after an hour by default. It is then written again, under the same name. */
const EVENT_LIFE_SECONDS = 3660;
const HISTORY_KEPT_MS = 60_000;

interface Told {
  /** The sweep that last looked at the pod. */
  sweep: number;
  /** When each was last sent, in Unix seconds. */
  causes: Map<Pending["cause"], number>;
}

export class PendingEvents {
  readonly #pods: Collection<PendingPod | undefined>;
  readonly #events: EventSender;
  readonly #bestOffers: () => Promise<PendingContext["bestOffers"]>;
  /** By uid. A new leader starts with none, and the API server then refuses its Events as duplicates. */
  #told = new Map<string, Told>();
  #sweeps = 0;
  #unsent = 0;

  constructor(
    context: MasterContext,
    private readonly cache: ClusterCache,
    namespace: string,
  ) {
    const { client, signal } = context;
    this.#events = new EventSender(context);
    this.#pods = watchCollection({
      ...context,
      path: PODS,
      query: { labelSelector: CLASS_LABEL, fieldSelector: UNBOUND },
      schema: z.unknown().transform((object) => readPendingPod(object, cache.dialects)),
    });
    this.#bestOffers = cachedLoad(
      HISTORY_KEPT_MS,
      async () => (await loadHistory(client, namespace, signal).catch(ignoreNotFound))?.history.bestOffers,
    );
  }

  async sweep(nowSeconds: number): Promise<void> {
    const { cache } = this;
    const waiting = this.#inTurn(nowSeconds);
    if (waiting.length === 0 || cache.stale() !== undefined || !cache.profiles.synced) return;
    const rooms = roomsOf(cache.nodes.items(), (name) => cache.profiles.get(name)?.status, cache.dialects);
    const verdicts = new Map<string, Verdict>();
    const due: { pod: PendingPod; verdict: Verdict; told: Told }[] = [];
    this.#sweeps++;
    for (const { pod, told } of waiting) {
      if (due.length + this.#unsent >= PER_SWEEP.events) break;
      const key = JSON.stringify(pod.needs);
      if (!verdicts.has(key) && verdicts.size >= PER_SWEEP.needs) continue;
      const verdict = verdicts.get(key) ?? judgeNodes(pod.needs, rooms);
      verdicts.set(key, verdict);
      told.sweep = this.#sweeps;
      const toldAt = told.causes.get(verdict.cause);
      const isTold = toldAt !== undefined && nowSeconds - toldAt < EVENT_LIFE_SECONDS;
      // The scheduler's own Event tells of its reasons.
      if (verdict.cause !== "scheduler" && !isTold) due.push({ pod, verdict, told });
    }
    if (due.length === 0) return;
    const context = { rooms, bestOffers: await this.#bestOffers(), nowSeconds };
    for (const { pod, verdict, told } of due) {
      told.causes.set(verdict.cause, nowSeconds);
      this.#send(
        pod,
        whyPending(pod, context, () => verdict),
      );
    }
  }

  /** Those that the scheduler has turned down, the longest unlooked at first. It forgets the pods that have gone. */
  #inTurn(nowSeconds: number): { pod: PendingPod; told: Told }[] {
    const all = this.#pods
      .items()
      .flatMap((pod) =>
        pod ? { pod, told: this.#told.get(pod.uid) ?? { sweep: 0, causes: new Map<never, never>() } } : [],
      );
    this.#told = new Map(all.map(({ pod, told }) => [pod.uid, told]));
    return all
      .filter(
        ({ pod }) =>
          pod.schedulerSays !== undefined &&
          !pod.nominatedNode &&
          nowSeconds - pod.createdAt >= LEAST_WAIT_SECONDS,
      )
      .sort((a, b) => a.told.sweep - b.told.sweep);
  }

  #send({ namespace, name, uid }: PendingPod, pending: Pending): void {
    this.#unsent++;
    this.#events.send("", {
      subject: { namespace, name, uid },
      key: `pending ${pending.cause}`,
      type: "Normal",
      reason: PENDING_REASON,
      message: pending.message,
      annotations: { [PENDING_ANNOTATION]: JSON.stringify(pending) },
      onDone: () => this.#unsent--,
    });
  }
}

/** Until the signal. */
export function tellPendingPods(
  context: MasterContext,
  cache: ClusterCache,
  namespace: string,
): Promise<void> {
  const events = new PendingEvents(context, cache, namespace);
  return repeat("tell pods why they wait", SWEEP_INTERVAL_MS, () => events.sweep(Date.now() / 1000), context);
}
