// Whether an evicted pod would be replaced, and on which other node its replacement would fit. Only the scheduler can
// be sure, so a pod with a constraint that is not judged here stays where it is.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import type { Labels } from "../base/label-selector.ts";
import { BATCH_SLOTS_RESOURCE, LOAD_LABEL } from "../base/names.ts";
import { sum } from "../base/sum.ts";
import { type BoundPod, EXTENDED, EXTENDED_RESOURCES, scheduledPodSchema } from "../pod/bound-pod.ts";
import { isBatchClass } from "../pod/intent.ts";
import { amountIn, containersOf, podRequest } from "../pod/pod-totals.ts";
import { allowedAmong, type CandidateNode, whyShut } from "../service-api/node-fit.ts";

/** A pod as the API server has it, whole in `raw`. */
export const wholePodSchema = z.unknown().transform((raw) => {
  const { data } = scheduledPodSchema.safeParse(raw);
  return data && { ...data, raw };
});
export type WholePod = NonNullable<z.infer<typeof wholePodSchema>>;

/** By resource, how much of it a pod on another node holds. The master does not keep their ephemeral storage. */
const HELD = new Map<string, (pod: BoundPod) => number>([
  ["cpu", ({ native }) => native.cpu],
  ["memory", ({ native }) => native.memory],
  ...EXTENDED.map((each) => [EXTENDED_RESOURCES[each], ({ extended }: BoundPod) => extended[each]] as const),
  [BATCH_SLOTS_RESOURCE, () => 1],
  ["ephemeral-storage", () => 0],
]);

/** What the node autoscalers take for a wish to stay. */
const STAY_ANNOTATIONS = {
  "cluster-autoscaler.kubernetes.io/safe-to-evict": "false",
  "karpenter.sh/do-not-disrupt": "true",
};
const PORTABLE_VOLUMES = ["name", "configMap", "secret", "projected", "downwardAPI", "emptyDir", "image"];
const REQUIRED = "requiredDuringSchedulingIgnoredDuringExecution";
const PREFERRED = "preferredDuringSchedulingIgnoredDuringExecution";

const listAt = (value: unknown, ...path: string[]): unknown[] =>
  z.array(z.unknown()).catch([]).parse(valueAt(value, path));

function unjudgedNeedOf(pod: WholePod): string | undefined {
  const spec = valueAt(pod.raw, ["spec"]);
  const ports = ["containers", "initContainers"]
    .flatMap((list) => listAt(spec, list))
    .flatMap((container) => listAt(container, "ports"));
  const isPortable = (volume: unknown): boolean =>
    Object.keys(volume ?? {}).every((key) => PORTABLE_VOLUMES.includes(key));
  const needs = {
    "its volumes": !listAt(spec, "volumes").every(isPortable),
    "its host ports": ports.some((port) => valueAt(port, ["hostPort"]) !== undefined),
    "its resource claims": listAt(spec, "resourceClaims").length > 0,
    "its affinity to other pods": ["podAffinity", "podAntiAffinity"].some(
      (kind) => listAt(spec, "affinity", kind, REQUIRED).length > 0,
    ),
    "its topology spread": listAt(spec, "topologySpreadConstraints").some(
      (each) => valueAt(each, ["whenUnsatisfiable"]) !== "ScheduleAnyway",
    ),
    "its devices or huge pages": containersOf(pod).some(({ resources }) =>
      Object.keys({ ...resources?.limits, ...resources?.requests }).some((name) => !HELD.has(name)),
    ),
    "its scheduler": !/^(default-scheduler|gleaner-\w+)$/.test(
      z
        .string()
        .catch("default-scheduler")
        .parse(valueAt(spec, ["schedulerName"])),
    ),
  };
  return Object.entries(needs).find(([, isNeeded]) => isNeeded)?.[0];
}

/** Why the pod stays, whatever room there is. */
export function whyImmovable(pod: WholePod): string | undefined {
  const wish = Object.entries(STAY_ANNOTATIONS).find(
    ([key, value]) => pod.metadata.annotations?.[key] === value,
  );
  if (wish) return `it has the annotation ${wish[0]}`;
  const need = unjudgedNeedOf(pod);
  return need && `Gleaner cannot tell whether another node suits ${need}`;
}

/** Whether its author's preferences could outweigh the load label, and so bring its replacement back. */
export function hasOwnPreferences({ raw }: WholePod): boolean {
  const termsOf = (kind: string): unknown[] => listAt(raw, "spec", "affinity", kind, PREFERRED);
  const isOwn = (term: unknown): boolean =>
    valueAt(term, ["weight"]) !== 1 &&
    valueAt(term, ["preference", "matchExpressions", "0", "key"]) !== LOAD_LABEL;
  return termsOf("podAffinity").length > 0 || termsOf("nodeAffinity").some(isOwn);
}

const count = z.number().optional();
const failureRuleSchema = z.object({
  action: z.string(),
  onPodConditions: z.array(z.object({ type: z.string() })).nullish(),
});
const controllerSchema = z.object({
  metadata: z.object({ uid: z.string(), deletionTimestamp: z.string().nullish() }),
  spec: z.object({
    replicas: count,
    backoffLimit: count,
    backoffLimitPerIndex: count,
    podFailurePolicy: z.object({ rules: z.array(failureRuleSchema) }).optional(),
    template: z.object({ spec: z.object({ nodeName: z.string().optional() }) }),
  }),
  status: z
    .object({
      readyReplicas: count,
      updateRevision: z.string().optional(),
      failed: count,
      terminating: count,
      uncountedTerminatedPods: z.object({ failed: z.array(z.string()).optional() }).optional(),
    })
    .prefault({}),
});

/** An evicted pod ends with any exit code, so the first rule that could match decides. */
function survivesEviction({ spec, status }: z.infer<typeof controllerSchema>): boolean {
  for (const { action, onPodConditions } of spec.podFailurePolicy?.rules ?? []) {
    const isForDisruption = onPodConditions?.some(({ type }) => type === "DisruptionTarget") ?? false;
    if (action.startsWith("Fail") && (isForDisruption || !onPodConditions?.length)) return false;
    if (isForDisruption && action === "Ignore") return true;
    if (isForDisruption) break;
  }
  const { failed = 0, terminating = 0, uncountedTerminatedPods: uncounted } = status;
  return (
    failed + terminating + (uncounted?.failed?.length ?? 0) <
    (spec.backoffLimitPerIndex ?? spec.backoffLimit ?? 0)
  );
}

/** Why an eviction would end the pod's work, and not move it. `object` is what its `controller` names, if that exists. */
export function whyNotReplaced(
  { class: podClass }: BoundPod,
  controller: { kind: string; uid: string } | undefined,
  object: unknown,
  labels: Labels = {},
): string | undefined {
  const live = controllerSchema.safeParse(object).data;
  if (!live || !controller || live.metadata.uid !== controller.uid || live.metadata.deletionTimestamp)
    return "no Job, Deployment or StatefulSet would replace it";
  if (live.spec.template.spec.nodeName) return "its template names its node";
  const { updateRevision } = live.status;
  if (updateRevision !== undefined && updateRevision !== labels["controller-revision-hash"])
    return "its StatefulSet would replace it with another version";
  if (isBatchClass(podClass))
    return controller.kind !== "Job" || survivesEviction(live) ? undefined : "an eviction could fail its Job";
  const { replicas = 0 } = live.spec;
  if (replicas < 2) return "it has no second replica";
  return (live.status.readyReplicas ?? 0) < replicas ? "not all of its replicas are ready" : undefined;
}

/** The first of these nodes that allows the pod, and has room for it beside the pods that are there or on their way. */
export function destinationAmong(
  nodes: readonly CandidateNode[],
  podsOn: (node: string) => readonly BoundPod[],
  pod: WholePod,
  { class: podClass }: BoundPod,
): string | undefined {
  const spec = valueAt(pod.raw, ["spec"]);
  const requests = [...HELD].map(([resource, held]) => ({
    resource,
    held,
    amount: podRequest(pod, resource),
  }));
  return allowedAmong(nodes, spec).find((node) => {
    const { metadata, status } = node;
    if (metadata.name === pod.spec.nodeName) return false;
    if (whyShut(node, spec, isBatchClass(podClass) ? "offline" : "online") !== undefined) return false;
    const others = podsOn(metadata.name);
    const has = (resource: string): number => amountIn(status.allocatable, resource) ?? 0;
    return (
      others.length < has("pods") &&
      requests.every(
        ({ resource, held, amount }) => amount === 0 || sum(others, held) + amount <= has(resource),
      )
    );
  })?.metadata.name;
}
