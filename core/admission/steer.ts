// Sends a pod to the right nodes, by affinity, batch slot, priority and scheduler, and takes all of those off a copy
// again.

import { z } from "zod";
import { describeIssues } from "../base/errors.ts";
import { valueAt } from "../base/json-value.ts";
import { BATCH_SLOTS_RESOURCE, CLASS_LABEL, CLOSED_LABEL } from "../base/names.ts";
import { steeringOf } from "../crd/policy.ts";
import { DIALECTS } from "../dialects/dialect.ts";
import { modeOf, nodeTermsOf, unmanagedNodeTerms } from "../dialects/node-mode.ts";
import { isBatchClass, type PodIntent, readIntent } from "../pod/intent.ts";
import { podRequest } from "../pod/pod-totals.ts";
import { orAbsent, type Pod, podSchema } from "../pod/pod.ts";
import { isBatchPriorityClass, NAMED_CLASS_ANNOTATION, NAMED_PRIORITY_ANNOTATION } from "../pod/priority.ts";
import { isDaemon } from "../pod/workload.ts";
import { lowerPriority, priorityProblems } from "./batch-priority.ts";
import { undoBandwidthCaps } from "./cap-bandwidth.ts";
import { defaultedContainers, lists, removeResource, setResources } from "./container-resources.ts";
import { add, type PatchOperation, remove } from "./json-patch.ts";
import {
  affinitySchema,
  dropRequirements,
  preferNodes,
  requiredTermsOf,
  requireNodes,
} from "./node-affinity.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

export const DEFAULT_SCHEDULER = "default-scheduler";

const steeredPodSchema = podSchema.pick({ metadata: true }).extend({
  spec: z.object({
    nodeName: orAbsent(z.string()),
    schedulerName: orAbsent(z.string()),
    affinity: affinitySchema,
  }),
});
type SteeredPod = z.infer<typeof steeredPodSchema>;

function affinityPatch(
  rawPod: unknown,
  pod: SteeredPod,
  intent: PodIntent,
  context: AdmissionContext,
): PatchOperation[] {
  // Such a pod cannot wait or go elsewhere. The kubelet would fail it, and its controller make another at once.
  if (pod.spec.nodeName || intent.class === "system") return [];
  const { affinity } = pod.spec;
  const { dialects, policies } = context;
  // A DaemonSet makes a pod for each node that it selects. One that stayed Pending for ever would stall its rollouts.
  if (isDaemon(pod.metadata, context.owners)) return [];

  if (isBatchClass(intent.class)) {
    const mode = intent.class === "oversold" ? "oversold" : "colocation";
    return requireNodes(rawPod, affinity, nodeTermsOf(mode, dialects));
  }

  const { onlinePods, keepUnclassedOff } = steeringOf(policies);
  // A dedicated pod needs no more than this: it requests pinnable CPUs, which only a node with a mode has.
  if (pod.metadata.labels?.[CLASS_LABEL] !== undefined) {
    const steerTo = onlinePods === "require" ? requireNodes : preferNodes;
    return steerTo(rawPod, affinity, nodeTermsOf("colocation", dialects));
  }
  const asksNothing = intent.pinning === "none" && intent.pool === undefined;
  return keepUnclassedOff && asksNothing ? requireNodes(rawPod, affinity, unmanagedNodeTerms(dialects)) : [];
}

function schedulerPatch({ spec }: SteeredPod, { schedulerName }: AdmissionContext): PatchOperation[] {
  const isOpen = !spec.nodeName && (spec.schedulerName || DEFAULT_SCHEDULER) === DEFAULT_SCHEDULER;
  return isOpen && schedulerName && schedulerName !== DEFAULT_SCHEDULER
    ? [add(["spec", "schedulerName"], schedulerName)]
    : [];
}

/** Sends a pod to the nodes of its class, and gives a batch pod its priority and scheduler. */
export function steer(rawPod: unknown, context: AdmissionContext): StepResult {
  const { data: pod, error } = steeredPodSchema.safeParse(rawPod);
  if (error) return { patch: [], problems: [describeIssues(error)], warnings: [] };
  const { intent } = readIntent(pod.metadata);
  const affinity = affinityPatch(rawPod, pod, intent, context);
  if (!isBatchClass(intent.class)) {
    return { patch: affinity, problems: priorityProblems(rawPod, context), warnings: [] };
  }
  const priority = lowerPriority(rawPod, intent.class, context);
  const scheduler = intent.class === "oversold" ? schedulerPatch(pod, context) : [];
  return { ...priority, patch: [...affinity, ...priority.patch, ...scheduler] };
}

/** What earlier releases required in place of the slot. Running pods still have it, and so do copies of them. */
const NOT_CLOSED = { key: CLOSED_LABEL, operator: "DoesNotExist" } as const;

/** Whether admission, of this release or an earlier one, has kept the pod off closed nodes. */
export function waitsForOpenNode(rawPod: unknown, pod: Pod): boolean {
  const requirements = requiredTermsOf(rawPod)?.flatMap(({ matchExpressions }) => matchExpressions) ?? [];
  return (
    podRequest(pod, BATCH_SLOTS_RESOURCE) > 0 ||
    requirements.some(({ key, operator }) => key === NOT_CLOSED.key && operator === NOT_CLOSED.operator)
  );
}

/** The node that a DaemonSet has made this pod for. The context's `daemonNodeLabels` are that node's. */
export function daemonNodeOf(rawPod: unknown, owners: AdmissionContext["owners"]): string | undefined {
  const fields = requiredTermsOf(rawPod)?.[0]?.matchFields;
  const node = fields?.find(({ key, operator }) => key === "metadata.name" && operator === "In")?.values?.[0];
  const pod = node === undefined ? undefined : podSchema.safeParse(rawPod).data;
  return pod && isDaemon(pod.metadata, owners) ? node : undefined;
}

function removeBatchSlots(pod: Pod): PatchOperation[] {
  return defaultedContainers(pod, []).flatMap((container) => removeResource(container, BATCH_SLOTS_RESOURCE));
}

/** Never on an init container, where an older kubelet enforces even a resource that its node does not list. */
function requestOneSlot(pod: Pod): PatchOperation[] {
  const containers = defaultedContainers(pod, []);
  const apps = containers.filter(({ role }) => role === "app");
  const holder = apps.find((container) => lists(container, BATCH_SLOTS_RESOURCE)) ?? apps[0];
  return containers.flatMap((container) =>
    container === holder
      ? setResources(container, { [BATCH_SLOTS_RESOURCE]: "1" })
      : removeResource(container, BATCH_SLOTS_RESOURCE),
  );
}

/**
 * Keeps a batch pod off closed nodes, which list no slots. The scheduler binds nothing there, while the kubelet
 * ignores a resource that its node does not list. An affinity would have a restarted kubelet fail the running pods.
 */
export function requestBatchSlot(rawPod: unknown, context: AdmissionContext): StepResult {
  const pod = podSchema.safeParse(rawPod).data;
  if (!pod) return { patch: [], problems: [], warnings: [] };
  // A node with no mode never lists a slot, and a pod that stayed Pending there would stall its DaemonSet's rollouts.
  const canGetSlot =
    !isDaemon(pod.metadata, context.owners) ||
    modeOf(context.daemonNodeLabels ?? {}, context.dialects) !== "off";
  const isBatch = isBatchClass(readIntent(pod.metadata).intent.class);
  const slot = isBatch && !pod.spec.nodeName && canGetSlot ? requestOneSlot(pod) : removeBatchSlots(pod);
  const affinity = isBatch
    ? dropRequirements(affinitySchema.safeParse(valueAt(rawPod, ["spec", "affinity"])).data, [NOT_CLOSED])
    : [];
  return { patch: [...slot, ...affinity], problems: [], warnings: [] };
}

const OUR_REQUIREMENTS = [
  [NOT_CLOSED],
  ...nodeTermsOf("colocation", DIALECTS),
  ...nodeTermsOf("oversold", DIALECTS),
  ...unmanagedNodeTerms(DIALECTS),
].flat();
/** The profiles of the chart's scheduler. */
const OUR_SCHEDULER = /^gleaner-(spread|binpack|custom)$/;

const admittedPodSchema = podSchema.extend({
  spec: podSchema.shape.spec.extend({
    priorityClassName: orAbsent(z.string()),
    schedulerName: orAbsent(z.string()),
    affinity: affinitySchema,
  }),
});

/** Takes our affinity, slot, caps, priority and scheduler off a copy of an admitted pod, so that it can have another class. */
export function undoSteering(rawPod: unknown): PatchOperation[] {
  const pod = admittedPodSchema.safeParse(rawPod).data;
  if (!pod) return [];
  const { affinity, priorityClassName, schedulerName = "" } = pod.spec;
  const isLowered = isBatchPriorityClass(priorityClassName);
  const named = isLowered ? pod.metadata.annotations?.[NAMED_CLASS_ANNOTATION] : undefined;
  const ours = [
    ...[NAMED_CLASS_ANNOTATION, NAMED_PRIORITY_ANNOTATION].map((key) => ["metadata", "annotations", key]),
    ...(isLowered ? ["priorityClassName", "priority", "preemptionPolicy"] : []).map((field) => [
      "spec",
      field,
    ]),
    ...(OUR_SCHEDULER.test(schedulerName) ? [["spec", "schedulerName"]] : []),
  ];
  return [
    ...dropRequirements(affinity, OUR_REQUIREMENTS),
    ...removeBatchSlots(pod),
    ...undoBandwidthCaps(rawPod),
    ...ours.filter((path) => valueAt(rawPod, path) !== undefined).map((path) => remove(path)),
    ...(named ? [add(["spec", "priorityClassName"], named)] : []),
  ];
}
