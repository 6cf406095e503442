// An oversold pod's deadline for finding spare capacity. A pod's resources cannot change, so the master ends a pod
// that is overdue, its controller makes another, and admission makes that one offline.

import { z } from "zod";
import { parseDuration } from "../base/duration.ts";
import { DAY_SECONDS } from "../base/timestamp.ts";
import { type Metadata, metadataSchema, orAbsent } from "./pod.ts";

export const MAX_WAIT_ANNOTATION = "gleaner.dev/max-wait";
/** Admission writes `pending` where the deadline can be kept, and `passed` on the offline pod that results. */
export const DEADLINE_LABEL = "gleaner.dev/deadline";
/** In the status and the Event of a pod that the master has ended. */
export const OVERDUE_REASON = "MaxWaitExceeded";
/** In Gleaner's namespace. For each controller whose next pods are to be offline: until which Unix second. */
export const OVERDUE_CONFIG_MAP = "gleaner-overdue";

const MOST_DAYS = 30;
const MAX_LENGTH = 64;

/** In seconds. Undefined for what is no duration, or out of range. */
function parseMaxWait(text: string): number | undefined {
  const seconds = text.length <= MAX_LENGTH ? parseDuration(text) : undefined;
  return seconds !== undefined && seconds >= 1 && seconds <= MOST_DAYS * DAY_SECONDS ? seconds : undefined;
}

export function maxWaitProblem(text: string): string | undefined {
  if (parseMaxWait(text) !== undefined) return undefined;
  const shown = JSON.stringify(text.slice(0, MAX_LENGTH));
  return `${shown} is not a duration from 1s to ${MOST_DAYS}d; write it like 90s, 10m or 1h30m`;
}

/** These make a new pod for one that has failed, and can be kept from counting the failure. */
const REPLACING_KINDS = ["batch/v1/Job", "apps/v1/ReplicaSet", "apps/v1/StatefulSet"];
/** Whoever makes a pod writes its references, and a uid becomes a key of the ConfigMap. */
const UID = /^[-\da-f]{36}$/;

export interface ReplacingController {
  kind: string;
  name: string;
  uid: string;
}

/** The pod's controller, if it is one that would replace the pod. */
export function replacingController({ ownerReferences }: Metadata): ReplacingController | undefined {
  const {
    apiVersion = "",
    kind = "",
    name = "",
    uid = "",
  } = ownerReferences?.find((each) => each.controller) ?? {};
  return REPLACING_KINDS.includes(`${apiVersion}/${kind}`) && UID.test(uid) ? { kind, name, uid } : undefined;
}

/** Its key in the ConfigMap. With the namespace in it, no tenant can speak for another's controller. */
export function overdueKey(namespace: string, { uid }: ReplacingController): string {
  return `${namespace}.${uid}`;
}

/** `pending`: until the pod is bound, it is replaced at `dueAt`, in Unix seconds. `passed`: it is such a replacement. */
export type Deadline =
  { state: "pending"; maxWait: string; dueAt: number } | { state: "passed"; maxWait: string };

/** Undefined for a pod that has no deadline in force. */
export function deadlineOf(metadata: Metadata & { creationTimestamp?: string }): Deadline | undefined {
  const state = metadata.labels?.[DEADLINE_LABEL];
  const maxWait = metadata.annotations?.[MAX_WAIT_ANNOTATION] ?? "";
  if (state === "passed") return { state, maxWait };
  const dueAt = Date.parse(metadata.creationTimestamp ?? "") / 1000 + (parseMaxWait(maxWait) ?? NaN);
  return state === "pending" && !Number.isNaN(dueAt) ? { state, maxWait, dueAt } : undefined;
}

export const waitingPodSchema = z.object({
  metadata: metadataSchema.extend({
    name: z.string(),
    namespace: z.string(),
    uid: z.string(),
    resourceVersion: z.string(),
    creationTimestamp: orAbsent(z.string()),
    deletionTimestamp: orAbsent(z.string()),
    finalizers: orAbsent(z.array(z.string())),
  }),
  spec: z.object({ nodeName: orAbsent(z.string()) }),
  status: z
    .object({
      phase: orAbsent(z.string()),
      reason: orAbsent(z.string()),
      nominatedNodeName: orAbsent(z.string()),
      conditions: orAbsent(z.array(z.object({ type: z.string(), reason: orAbsent(z.string()) }))),
    })
    .prefault({}),
});
export type WaitingPod = z.infer<typeof waitingPodSchema>;

/** A pod that is gated, or for which the scheduler is making room, is not short of capacity. */
export function isOverdue({ metadata, spec, status }: WaitingPod, nowSeconds: number): boolean {
  const deadline = deadlineOf(metadata);
  return (
    deadline?.state === "pending" &&
    deadline.dueAt <= nowSeconds &&
    status.phase === "Pending" &&
    !spec.nodeName &&
    !status.nominatedNodeName &&
    metadata.deletionTimestamp === undefined &&
    (status.conditions ?? []).some(
      ({ type, reason }) => type === "PodScheduled" && reason === "Unschedulable",
    )
  );
}

/**
 * Whether it is the retry of a failed index under `backoffLimitPerIndex`. The Job keeps that index's count of failures
 * nowhere but on this pod, so the pod's replacement would start again from 0.
 */
export function holdsFailureCount({ annotations }: Metadata): boolean {
  return Number(annotations?.["batch.kubernetes.io/job-index-failure-count"]) > 0;
}

/** A Job counts only the pods that have this. */
export const JOB_FINALIZER = "batch.kubernetes.io/job-tracking";

/**
 * The merge patch of `pods/status` that ends an overdue pod. It must be one write. Without its finalizer the Job does
 * not count the pod, and no kubelet starts a pod that has failed, even if a binding is still on its way. If the binding
 * came first, the resourceVersion has changed and nothing is written.
 */
export function endingPatch({ metadata }: WaitingPod): {
  metadata: object;
  status: { phase: string; reason: string; message: string };
} {
  const { resourceVersion, finalizers, annotations } = metadata;
  const maxWait = annotations?.[MAX_WAIT_ANNOTATION] ?? "";
  return {
    metadata: { resourceVersion, finalizers: finalizers?.filter((each) => each !== JOB_FINALIZER) },
    status: {
      phase: "Failed",
      reason: OVERDUE_REASON,
      message: `No spare capacity was found in ${maxWait}, so this pod makes way for one of the class offline`,
    },
  };
}
