// oss-master/queue/ is the leader's part in a batch queue: deadlines for waiting (this file), and Kueue's quota.
// An overdue pod is replaced in four steps: mark its controller for the webhook, end the pod, delete it, and unmark the
// controller once it has made another. A leader may stop after any of them. The worst result is a pod that waits again.

import { z } from "zod";
import { messageOf } from "../../core/base/errors.ts";
import {
  DEADLINE_LABEL,
  deadlineOf,
  endingPatch,
  isOverdue,
  OVERDUE_CONFIG_MAP,
  OVERDUE_REASON,
  overdueKey,
  replacingController,
  type WaitingPod,
  waitingPodSchema,
} from "../../core/pod/max-wait.ts";
import { ApiError, apiPath, ignoreNotFound } from "../../kube/client.ts";
import { recreateIfMissing } from "../../kube/recreate.ts";
import { configMapSchema, PODS } from "../../kube/resources.ts";
import { type Collection, watchCollection } from "../../kube/watch.ts";
import type { MasterContext } from "../cluster-cache.ts";
import { EventSender } from "../event-sender.ts";
import { masterRecreator } from "../own-objects.ts";
import { repeat } from "../repeat.ts";

const SWEEP_INTERVAL_MS = 1000;
/** Each costs three writes. */
const MAX_PODS_PER_SWEEP = 10;
/** How long a controller has to make the next pod. A pod is ended only under a mark with half of this left. */
const MARK_SECONDS = 120;

interface Mark {
  /** Unix seconds. */
  until: number;
  /** The pods that were ended and have no replacement yet. Infinity for the mark of an earlier leader. */
  owed: number;
}

function keyOf({ metadata }: WaitingPod): string | undefined {
  const controller = replacingController(metadata);
  return controller && overdueKey(metadata.namespace, controller);
}

function pathOf({ metadata }: WaitingPod): string {
  return apiPath`/api/v1/namespaces/${metadata.namespace}/pods/${metadata.name}`;
}

/** Whether the pod is no longer the one that was seen. */
function hasChanged(error: unknown): boolean {
  return error instanceof ApiError && (error.status === 404 || error.status === 409);
}

class OverduePods {
  readonly #pods: Collection<WaitingPod>;
  readonly #events: EventSender;
  readonly #marksPath: string;
  /** As the ConfigMap holds them. Undefined until that has been read. */
  #marks: Map<string, Mark> | undefined;
  /** Pods take turns, so that those whose writes the cluster refuses hold up no others. */
  readonly #triedAt = new WeakMap<WaitingPod, number>();

  constructor(
    private readonly context: MasterContext,
    private readonly namespace: string,
  ) {
    this.#marksPath = apiPath`/api/v1/namespaces/${namespace}/configmaps/${OVERDUE_CONFIG_MAP}`;
    this.#events = new EventSender(context);
    this.#pods = watchCollection({
      ...context,
      path: PODS,
      query: { labelSelector: DEADLINE_LABEL, fieldSelector: "spec.nodeName=" },
      schema: waitingPodSchema,
      onChange: ({ current, previous }) => {
        if (!current || current.metadata.uid === previous?.metadata.uid) return;
        const mark = this.#marks?.get(keyOf(current) ?? "");
        if (mark && deadlineOf(current.metadata)?.state === "passed") mark.owed--;
      },
    });
  }

  async sweep(): Promise<void> {
    const marks = (this.#marks ??= await this.#readMarks());
    const now = Date.now() / 1000;
    const pods = this.#pods.items();
    const overdue = this.#takeTurn(
      pods.filter((pod) => isOverdue(pod, now)),
      now,
    ).flatMap((pod) => {
      const key = keyOf(pod);
      return key === undefined ? [] : { pod, key };
    });
    await this.#updateMarks(marks, new Set(overdue.map(({ key }) => key)), now);

    const ended = pods.filter(
      ({ metadata, status }) => status.reason === OVERDUE_REASON && metadata.deletionTimestamp === undefined,
    );
    const results = await Promise.allSettled([
      ...overdue.map(({ pod, key }) => this.#replace(pod, marks.get(key))),
      ...this.#takeTurn(ended, now).map((pod) => this.#delete(pod)),
    ]);
    const failure = results.find((result) => result.status === "rejected");
    if (failure) throw new Error(messageOf(failure.reason));
  }

  #takeTurn(pods: readonly WaitingPod[], now: number): WaitingPod[] {
    const triedAt = (pod: WaitingPod): number => this.#triedAt.get(pod) ?? 0;
    const next = pods.toSorted((a, b) => triedAt(a) - triedAt(b)).slice(0, MAX_PODS_PER_SWEEP);
    for (const pod of next) this.#triedAt.set(pod, now);
    return next;
  }

  async #readMarks(): Promise<Map<string, Mark>> {
    const { client, signal } = this.context;
    const stored = await client
      .request({ path: this.#marksPath, schema: configMapSchema, signal })
      .catch(ignoreNotFound);
    return new Map(
      Object.entries(stored?.data ?? {}).map(([key, until]) => [
        key,
        { until: Number(until) || 0, owed: Infinity },
      ]),
    );
  }

  async #updateMarks(marks: Map<string, Mark>, needed: ReadonlySet<string>, now: number): Promise<void> {
    const until = Math.round(now + MARK_SECONDS);
    const renewed = [...needed].filter((key) => (marks.get(key)?.until ?? 0) < now + MARK_SECONDS / 2);
    const dropped = [...marks]
      .filter(([key, mark]) => !needed.has(key) && (mark.owed <= 0 || mark.until <= now))
      .map(([key]) => key);
    if (renewed.length + dropped.length === 0) return;

    const { client, signal } = this.context;
    const data = Object.fromEntries([
      ...renewed.map((key) => [key, String(until)] as const),
      ...dropped.map((key) => [key, null] as const),
    ] as [string, string | null][]);
    const write = (): Promise<unknown> =>
      client.request({ method: "PATCH", path: this.#marksPath, body: { data }, schema: z.unknown(), signal });
    if ((await write().catch(ignoreNotFound)) === undefined) {
      await recreateIfMissing(masterRecreator(this.context, this.namespace), "ConfigMap", OVERDUE_CONFIG_MAP);
      await write();
    }
    for (const key of renewed) marks.set(key, { until, owed: marks.get(key)?.owed ?? 0 });
    for (const key of dropped) marks.delete(key);
  }

  async #replace(pod: WaitingPod, mark: Mark | undefined): Promise<void> {
    if (!mark) return;
    const { client, log, signal } = this.context;
    const { namespace, name, uid } = pod.metadata;
    const body = endingPatch(pod);
    // Counted first, because the replacement can be seen before the reply, or with no reply at all.
    mark.owed = Math.max(mark.owed, 0) + 1;
    try {
      await client.request({
        method: "PATCH",
        path: `${pathOf(pod)}/status`,
        body,
        schema: z.unknown(),
        signal,
      });
    } catch (error) {
      // After any other error, the write may have been made.
      if (error instanceof ApiError && error.status >= 400 && error.status < 500) mark.owed--;
      if (hasChanged(error)) return;
      throw error;
    }
    log.info({ namespace, pod: name }, "ended a pod that waited too long for spare capacity");
    const { reason, message } = body.status;
    this.#events.send("", {
      subject: { namespace, name, uid },
      key: reason,
      type: "Normal",
      reason,
      message,
    });
    await this.#delete(pod);
  }

  /** An eviction would add the condition DisruptionTarget, on which a Job's podFailurePolicy may act. */
  async #delete(pod: WaitingPod): Promise<void> {
    const { client, signal } = this.context;
    const body = { preconditions: { uid: pod.metadata.uid } };
    try {
      await client.request({ method: "DELETE", path: pathOf(pod), body, schema: z.unknown(), signal });
    } catch (error) {
      if (!hasChanged(error)) throw error;
    }
  }
}

/** Until the signal. */
export function replaceOverduePods(context: MasterContext, namespace: string): Promise<void> {
  const pods = new OverduePods(context, namespace);
  return repeat("replace overdue pods", SWEEP_INTERVAL_MS, () => pods.sweep(), context);
}
