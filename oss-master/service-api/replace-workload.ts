// Takes the steps that core/service-api/replacement.ts decides on, with the caller's token.

import { setTimeout } from "node:timers/promises";
import { z } from "zod";
import { copyOf } from "../../core/service-api/recreate-workload.ts";
import {
  isKept,
  keepPatch,
  letGoPatch,
  nextStep,
  recordOf,
  recordPatch,
  type ReplacementRecord,
  REPLACES_LABEL,
  type ReplacementStep,
  startPatch,
} from "../../core/service-api/replacement.ts";
import type { WorkloadObject } from "../../core/service-api/workload-object.ts";
import type { TargetClass, WorkloadKind } from "../../core/service-api/workloads.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { ApiError, ignoreNotFound, type KubeClient } from "../../kube/client.ts";
import { workloadPath } from "./lists.ts";
import { asWorkload } from "./workload-endpoints.ts";
import { isRefusal, listLabelled, workloadWriter } from "./workload-writes.ts";

/** With nobody asking, a master looks this often, for an hour, and after that leaves it to the next request. */
const UNATTENDED = { everyMs: 5000, looks: 720, most: 200 };
/** While a caller keeps asking, its requests take the steps, and so can tell it the outcome. */
const LEFT_TO_CALLER_MS = 30_000;
/** More than an undisturbed replacement takes. */
const MOST_STEPS = 24;
const UID = /^[\w-]+$/;

export interface Progress {
  /** `gone`: the copy is, and this master did not see why. */
  is: "started" | "waiting" | "undecided" | "discarded" | "gone";
  /** As last seen. */
  copy: WorkloadObject;
}

async function read(
  client: KubeClient,
  like: WorkloadObject,
  name: string,
  uid: string,
): Promise<WorkloadObject | undefined> {
  const { kind, metadata } = like;
  const path = workloadPath({ kind, namespace: metadata.namespace, name });
  const object = await client.request({ path, schema: z.unknown() }).catch(ignoreNotFound);
  const found = object === undefined ? undefined : asWorkload(kind, object);
  return found?.metadata.uid === uid ? found : undefined;
}

export function podsOfJob(client: KubeClient, namespace: string, uid: string): Promise<WorkloadObject[]> {
  return listLabelled(client, "Pod", namespace, `batch.kubernetes.io/controller-uid=${uid}`);
}

async function readOriginal(
  client: KubeClient,
  copy: WorkloadObject,
  { of }: ReplacementRecord,
): Promise<{ original: WorkloadObject | undefined; pods: WorkloadObject[] }> {
  const uid = copy.metadata.labels?.[REPLACES_LABEL] ?? "";
  // The Job is read first: once it says that it is suspended, the list holds every pod that it made.
  const original = await read(client, copy, of, uid);
  if (copy.kind === "Job") return { original, pods: await podsOfJob(client, copy.metadata.namespace, uid) };
  return { original, pods: original ? [original] : [] };
}

export async function findCopy(
  client: KubeClient,
  { kind, namespace }: { kind: WorkloadKind; namespace: string },
  originalUid: string,
): Promise<WorkloadObject | undefined> {
  if ((kind !== "Pod" && kind !== "Job") || !UID.test(originalUid)) return undefined;
  return (await listLabelled(client, kind, namespace, `${REPLACES_LABEL}=${originalUid}`))[0];
}

/** For a step that someone else has taken meanwhile. The next reading shows what is left to do. */
function ignoreOvertaken(error: unknown): undefined {
  if (!(error instanceof ApiError && error.status === 409)) ignoreNotFound(error);
}

/** Gives nothing if there is more to do at once. */
async function take(
  client: KubeClient,
  step: ReplacementStep,
  copy: WorkloadObject,
  record: ReplacementRecord,
): Promise<Progress | undefined> {
  const writer = workloadWriter(client);
  switch (step.to) {
    case "keep":
      await mapConcurrently(step.pods, (pod) => writer.patch(pod, keepPatch(pod, Date.now())));
      return undefined;
    case "stop": {
      const { original, pods } = step;
      await take(client, { to: "keep", pods }, copy, record);
      const suspend = { metadata: { uid: original.metadata.uid }, spec: { suspend: true } };
      await (original.kind === "Job" ? writer.patch(original, suspend) : writer.remove(original));
      return undefined;
    }
    case "record":
      await writer.patch(copy, recordPatch(copy, step.record));
      return undefined;
    case "remove":
      await writer.remove(step.original);
      return undefined;
    case "letGo":
      await mapConcurrently(step.pods, (pod) => writer.patch(pod, letGoPatch(pod)));
      return undefined;
    case "wait":
      return { is: "waiting", copy };
    case "ask":
      return { is: "undecided", copy };
    case "start":
      return { is: "started", copy: await writer.patch(copy, startPatch(copy, record)) };
    case "discard":
      await writer.remove(copy);
      return { is: "discarded", copy };
  }
}

/** Leaves no finalizer behind for a copy that is no more. */
async function letGoOfOriginal(client: KubeClient, copy: WorkloadObject): Promise<void> {
  const record = recordOf(copy);
  if (!record) return;
  const { pods } = await readOriginal(client, copy, record);
  await take(client, { to: "letGo", pods: pods.filter(isKept) }, copy, record);
}

/** Takes every step that can be taken now. Any number of masters may do so at once. */
export async function advance(client: KubeClient, known: WorkloadObject): Promise<Progress> {
  let seen = known;
  for (let steps = 0; steps < MOST_STEPS; steps++) {
    const copy = await read(client, known, known.metadata.name, known.metadata.uid);
    if (!copy || copy.metadata.deletionTimestamp !== undefined) {
      await letGoOfOriginal(client, seen);
      return { is: recordOf(copy ?? seen)?.verdict === "discard" ? "discarded" : "gone", copy: seen };
    }
    seen = copy;
    const record = recordOf(copy);
    if (!record) return { is: "started", copy };
    const step = nextStep({ record, ...(await readOriginal(client, copy, record)) });
    const progress = await take(client, step, copy, record).catch(async (error: unknown) => {
      if (step.to !== "stop" || !isRefusal(error) || error.status === 409) {
        ignoreOvertaken(error);
        return undefined;
      }
      // The original runs on, so the change is taken back.
      await letGoOfOriginal(client, copy);
      await workloadWriter(client).remove(copy);
      throw error;
    });
    if (progress) return progress;
  }
  return { is: "waiting", copy: seen };
}

/** The copy comes first, so that no failure leaves neither. */
export async function createCopy(
  client: KubeClient,
  original: WorkloadObject,
  to: TargetClass,
): Promise<WorkloadObject> {
  const { kind, metadata } = original;
  try {
    return await workloadWriter(client).create(kind, metadata.namespace, copyOf(original, to));
  } catch (error) {
    // The same request may have come twice.
    const isThere = error instanceof ApiError && error.status === 409;
    const copy = isThere && (await findCopy(client, { kind, ...metadata }, metadata.uid));
    if (copy) return copy;
    throw error;
  }
}

/** By the uid of a copy: when a caller last asked about it. */
const attended = new Map<string, number>();

/** Sees the replacement through if its caller goes away. It keeps no process alive. */
export async function finishUnattended(client: KubeClient, copy: WorkloadObject): Promise<void> {
  const { uid } = copy.metadata;
  const isAttended = attended.has(uid);
  if (!isAttended && attended.size >= UNATTENDED.most) return;
  attended.set(uid, performance.now());
  if (isAttended) return;
  for (let looks = 0; looks < UNATTENDED.looks; looks++) {
    await setTimeout(UNATTENDED.everyMs, undefined, { ref: false });
    if (performance.now() - (attended.get(uid) ?? 0) < LEFT_TO_CALLER_MS) continue;
    const goesOn = await advance(client, copy).then(
      ({ is }) => is === "waiting",
      (error: unknown) => !(error instanceof ApiError && [401, 403].includes(error.status)),
    );
    if (!goesOn) break;
  }
  attended.delete(uid);
}
