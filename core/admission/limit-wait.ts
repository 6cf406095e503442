// Admission's part in a pod's deadline: it marks the pods whose deadline can be kept, and makes their replacements offline.

import { valueAt } from "../base/json-value.ts";
import { CLASS_LABEL } from "../base/names.ts";
import { readIntent } from "../pod/intent.ts";
import { isQueued } from "../pod/kueue.ts";
import {
  DEADLINE_LABEL,
  holdsFailureCount,
  MAX_WAIT_ANNOTATION,
  maxWaitProblem,
  replacingController,
} from "../pod/max-wait.ts";
import { type Metadata, type Pod, podSchema } from "../pod/pod.ts";
import { asOwner, type GroupKind } from "../pod/workload.ts";
import { add, remove } from "./json-patch.ts";
import { isConverted, runAsOffline, selectsByClass, whyNotOffline } from "./run-as-offline.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

const LABEL_PATH = ["metadata", "labels", DEADLINE_LABEL];
const NO_EFFECT = `${MAX_WAIT_ANNOTATION} has no effect`;
const QUEUED = "Kueue chooses this workload's capacity; give its ClusterQueue a native flavor instead";

/** The kinds whose pods have a controller that replaces them. */
const REPLACING_WORKLOADS = [
  ...["batch/Job", "batch/CronJob", "jobset.x-k8s.io/JobSet"],
  ...["apps/Deployment", "apps/ReplicaSet", "apps/StatefulSet"],
];

function kindObstacle(kind: string | undefined): string {
  const subject =
    kind === undefined ? "a pod that has no controller" : `the pods of this ${kind.slice(0, 63)}`;
  return `Gleaner cannot have ${subject} made again; use a Job, CronJob, Deployment or StatefulSet of Kubernetes' own`;
}

/** Why this Job, ReplicaSet or the like could not run an offline pod in place of an oversold one. */
export function controllerObstacle(controller: unknown): string | undefined {
  if (isQueued(asOwner("", controller).labels)) return QUEUED;
  if (selectsByClass(controller))
    return `the workload's selector tests the label ${CLASS_LABEL}, which would change; select by another`;
  return isConverted(valueAt(controller, ["spec", "template"]))
    ? "the pod template has oversold resources; write cpu and memory instead"
    : undefined;
}

/** The same for a workload of any kind. `controller` is the part of it whose `spec.template` is the pods'. */
export function workloadObstacle({ group, kind }: GroupKind, controller: unknown): string | undefined {
  return REPLACING_WORKLOADS.includes(`${group}/${kind}`)
    ? controllerObstacle(controller)
    : kindObstacle(kind);
}

function obstacleOf(pod: Pod, { waiting, dialects }: AdmissionContext): string | undefined {
  const { metadata } = pod;
  if (readIntent(metadata).intent.class !== "oversold") return "only oversold pods wait for spare capacity";
  if (!waiting && !replacingController(metadata))
    return kindObstacle(metadata.ownerReferences?.find(({ controller }) => controller)?.kind);
  return waiting?.obstacle ?? (isQueued(metadata.labels) ? QUEUED : whyNotOffline(pod, dialects));
}

function durationProblems({ annotations }: Metadata): string[] {
  const text = annotations?.[MAX_WAIT_ANNOTATION];
  const problem = text === undefined ? undefined : maxWaitProblem(text);
  return problem === undefined ? [] : [`annotation ${MAX_WAIT_ANNOTATION}: ${problem}`];
}

export function limitWait(rawPod: unknown, context: AdmissionContext): StepResult {
  const result: StepResult = { patch: [], problems: [], warnings: [] };
  const label = valueAt(rawPod, LABEL_PATH);
  const unlabel = label === undefined ? [] : [remove(LABEL_PATH)];
  const hasMaxWait = valueAt(rawPod, ["metadata", "annotations", MAX_WAIT_ANNOTATION]) !== undefined;
  const pod = hasMaxWait ? podSchema.safeParse(rawPod).data : undefined;
  if (!pod) return { ...result, patch: unlabel };

  const problems = durationProblems(pod.metadata);
  const isReplacement = label === "passed" && pod.metadata.labels?.[CLASS_LABEL] === "offline";
  if (problems.length > 0 || isReplacement) return { ...result, problems };
  const obstacle = obstacleOf(pod, context);
  if (obstacle !== undefined) return { ...result, patch: unlabel, warnings: [`${NO_EFFECT}: ${obstacle}`] };
  const mayNotWait = context.waiting?.isOverdue === true || holdsFailureCount(pod.metadata);
  // A pod that an earlier pass has converted must stay as it is.
  if (mayNotWait && !isConverted(rawPod))
    return { ...result, patch: [...runAsOffline(pod), add(LABEL_PATH, "passed")] };
  return { ...result, patch: label === "pending" ? [] : [add(LABEL_PATH, "pending")] };
}

/** A waiting pod's deadline may be moved or removed. One that is added would not reach the pod's replacement. */
export function judgeMaxWaitEdit(old: Metadata, updated: Metadata): Omit<StepResult, "patch"> {
  const text = updated.annotations?.[MAX_WAIT_ANNOTATION];
  if (text === undefined || text === old.annotations?.[MAX_WAIT_ANNOTATION])
    return { problems: [], warnings: [] };
  const isInForce = old.labels?.[DEADLINE_LABEL] === "pending";
  return {
    problems: durationProblems(updated),
    warnings: isInForce ? [] : [`${NO_EFFECT} on a pod that exists; put it in the pod template`],
  };
}
