// Stands in for the API server: it does to each object what the server does before admission sees it, and then
// admits it.
import { z } from "zod";
import { admit, isRule, makesOversoldPods, queuedJobPatch } from "../../../core/admission/admit.ts";
import { quotaSchema } from "../../../core/admission/batch-priority.ts";
import { applyPatch } from "../../../core/admission/json-patch.ts";
import { defaultedPod, limitRangeSchema } from "../../../core/admission/container-resources.ts";
import { autoscalerConflict, isTarget, profileTarget, type Target } from "../../../core/admission/targets.ts";
import { controllerOf, type GroupKind, templatePath } from "../../../core/pod/workload.ts";
import { valueAt } from "../../../core/base/json-value.ts";
import type { AdmissionContext } from "../../../core/admission/verdict.ts";
import { describeIssues } from "../../../core/base/errors.ts";
import { API_GROUP, API_VERSION } from "../../../core/base/names.ts";
import { type Policy, policySchema } from "../../../core/crd/policy.ts";
import { MAX_RULES, ruleSchema, TOO_MANY_RULES } from "../../../core/crd/rule.ts";
import {
  FORECAST_PROBLEMS,
  MAX_FORECAST_NAME_LENGTH,
  workloadSpecSchema,
  workloadStatusSchema,
} from "../../../core/crd/workload-profile.ts";
import { type Dialects, DIALECTS } from "../../../core/dialects/dialect.ts";
import { metadataSchema, type Pod, podSchema } from "../../../core/pod/pod.ts";
import { bandClassName, BATCH_PRIORITY_CLASSES } from "../../../core/pod/priority.ts";
import type { KubernetesObject, Manifest } from "../../manifests/read.ts";
import { admitOtherKind } from "./admit-other-kind.ts";

const VERSIONS = new Map(
  Object.entries({
    v1: "Pod PodTemplate ReplicationController LimitRange Namespace",
    "apps/v1": "Deployment StatefulSet DaemonSet ReplicaSet",
    "batch/v1": "Job CronJob",
    [API_VERSION]: "ColocationPolicy ColocationRule WorkloadProfile",
  }).flatMap(([version, kinds]) => kinds.split(" ").map((kind) => [kind, version] as const)),
);
/** The group of another project has a dot, and may have a Job or a StatefulSet of its own. */
const OTHERS_GROUP = /^(?!gleaner\.dev\/).*\..*\//;

/** Under another version, a kind would pass through as one that admission has no interest in. */
function versionFault({ apiVersion, kind }: KubernetesObject): string | undefined {
  const served = VERSIONS.get(kind) ?? apiVersion;
  return served === apiVersion || OTHERS_GROUP.test(apiVersion) ? undefined : `apiVersion: write ${served}`;
}

const ZERO_VALUES = new Map([
  ["labels", ""],
  ["annotations", ""],
  ["requests", "0"],
  ["limits", "0"],
  ["overhead", "0"],
]);

/** A chart leaves a key with no value where a setting is unset, and Go reads that as empty text or zero. */
function withZeroValues(value: unknown, zero?: string): unknown {
  if (Array.isArray(value)) return value.map((item) => withZeroValues(item));
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, child]) => [
      key,
      child === null ? (zero ?? null) : withZeroValues(child, ZERO_VALUES.get(key)),
    ]),
  );
}

const NAMESPACE_NAME_LABEL = "kubernetes.io/metadata.name";

const namespaceSchema = z.object({ metadata: metadataSchema.pick({ labels: true }) });
const profileSchema = z
  .object({
    metadata: z.object({ name: z.string() }),
    spec: workloadSpecSchema,
    // A status that is written by hand, to try a recommendation, has no such fields.
    status: workloadStatusSchema
      .extend({ observedGeneration: z.number().default(0), observedAt: z.string().default("") })
      .optional(),
  })
  .refine(({ metadata, spec }) => !spec.forecast || metadata.name.length <= MAX_FORECAST_NAME_LENGTH, {
    error: FORECAST_PROBLEMS.name,
    when: ({ issues }) => issues.length === 0,
  })
  .transform(({ metadata, ...rest }) => ({ ...metadata, ...rest }));

const priorityValueSchema = z.object({ value: z.int().default(0) }).transform(({ value }) => value);

/** The PriorityClasses that the chart makes for this many bands, with its default values. */
function chartPriorityClasses(bands: number): [string, number][] {
  return (["offline", "oversold"] as const).flatMap((podClass) =>
    Array.from({ length: bands + 1 }, (_, band): [string, number] => [
      bandClassName(podClass, band),
      BATCH_PRIORITY_CLASSES[podClass].value + band,
    ]),
  );
}

interface ManifestIdentity {
  source: string;
  kind: string;
  name: string;
  namespace: string;
}

/** `pod` is the admitted pod, or the admitted template of one of Kubernetes' workloads, with the API server's defaults. */
export type AdmittedManifest = ManifestIdentity & { warnings: string[] } & (
    { refusal: string } | { object: unknown; pod?: Pod; isUnchecked: boolean }
  );

function groupKindOf({ object: { apiVersion, kind } }: Manifest): GroupKind {
  return { group: apiVersion.slice(0, Math.max(apiVersion.indexOf("/"), 0)), kind };
}

function identityOf({ source, object }: Manifest, defaultNamespace: string): ManifestIdentity {
  const text = (key: string): string | undefined => {
    const value = valueAt(object, ["metadata", key]);
    return typeof value === "string" && value !== "" ? value : undefined;
  };
  const name = text("name") ?? text("generateName") ?? "(unnamed)";
  return { source, kind: object.kind, name, namespace: text("namespace") ?? defaultNamespace };
}

/** Admits each object as the cluster would if the input's other objects were already in it. */
export function admitManifests(
  manifests: readonly Manifest[],
  defaultNamespace = "default",
  dialects: Dialects = DIALECTS,
  { priorityBands, kueue }: Pick<AdmissionContext, "priorityBands" | "kueue"> = {},
): { policies: Policy[]; results: AdmittedManifest[] } {
  const inputs = manifests.map((manifest) => ({
    written: manifest.object,
    object: withZeroValues(manifest.object),
    identity: identityOf(manifest, defaultNamespace),
    kind: groupKindOf(manifest),
  }));
  const faults = new Map<unknown, string>();

  /** By namespace and name. A later object replaces an earlier one, as it does under kubectl apply. */
  function collect<T>(
    group: string,
    kind: string,
    schema: z.ZodType<T>,
    isNamespaced = false,
  ): Map<string, Map<string, T>> {
    const found = new Map<string, Map<string, T>>();
    for (const input of inputs.filter((each) => each.kind.group === group && each.kind.kind === kind)) {
      const parsed = schema.safeParse(input.object);
      const namespace = isNamespaced ? input.identity.namespace : "";
      const byName = found.get(namespace) ?? new Map<string, T>();
      if (parsed.success) found.set(namespace, byName.set(input.identity.name, parsed.data));
      else faults.set(input.object, describeIssues(parsed.error));
    }
    return found;
  }
  const within = <T>(found: Map<string, Map<string, T>>, namespace = ""): T[] => [
    ...(found.get(namespace)?.values() ?? []),
  ];

  const policies = within(collect(API_GROUP, "ColocationPolicy", policySchema));
  const allRules = within(collect(API_GROUP, "ColocationRule", ruleSchema));
  const rules = allRules.slice(0, MAX_RULES);
  const surplus = new Set(allRules.slice(MAX_RULES).map(({ metadata }) => metadata.name));
  const namespaces = collect("", "Namespace", namespaceSchema).get("");
  const ranges = collect("", "LimitRange", limitRangeSchema, true);
  const profiles = collect(API_GROUP, "WorkloadProfile", profileSchema, true);
  const quotas = priorityBands && collect("", "ResourceQuota", quotaSchema, true);
  const priorityClasses =
    priorityBands &&
    new Map([
      ...chartPriorityClasses(priorityBands.length),
      ...(collect("scheduling.k8s.io", "PriorityClass", priorityValueSchema).get("") ?? []),
    ]);

  function contextOf({ object, identity: { namespace } }: (typeof inputs)[number]): AdmissionContext {
    const controller = controllerOf(object);
    return {
      namespace,
      dialects,
      policies,
      rules,
      namespaceLabels: { ...namespaces?.get(namespace)?.metadata.labels, [NAMESPACE_NAME_LABEL]: namespace },
      owners: controller ? [controller] : [],
      priorityBands,
      priorityClasses,
      quotas: quotas && within(quotas, namespace),
      kueue,
      limitRanges: within(ranges, namespace),
      workloadProfiles: within(profiles, namespace),
    };
  }

  const keyOf = (namespace: string, { kind, name }: Target): string =>
    JSON.stringify([namespace, kind, name]);
  const byKey = new Map(inputs.map((input) => [keyOf(input.identity.namespace, input.identity), input]));

  function targetWarnings({ object, identity: { namespace }, kind }: (typeof inputs)[number]): string[] {
    const profiled = profileTarget(kind, object);
    if (profiled && !byKey.has(keyOf(namespace, profiled)))
      return [
        `the target ${profiled.kind}/${profiled.name} is not in the input, in the namespace ${namespace}`,
      ];
    const conflict = autoscalerConflict(kind, object);
    const found = conflict && byKey.get(keyOf(namespace, conflict.target));
    if (!conflict || !found || !isTarget(conflict.target, found.kind, found.identity.name)) return [];
    return makesOversoldPods(found.kind, found.object, contextOf(found)) ? [conflict.warning] : [];
  }

  const results = inputs.map((input): AdmittedManifest => {
    const { written, object, identity, kind } = input;
    const refusal =
      versionFault(written) ??
      (isRule(kind) && surplus.has(identity.name) ? TOO_MANY_RULES : faults.get(object));
    if (refusal !== undefined) return { ...identity, warnings: [], refusal };

    const context = contextOf(input);
    const path = templatePath(kind);
    const { isUnchecked, ...verdict } =
      path || kind.group === API_GROUP
        ? { ...admit(kind, object, context), isUnchecked: false }
        : admitOtherKind(kind, object, context);
    if ("refusal" in verdict) return { ...identity, ...verdict };
    const patched = applyPatch(written, verdict.patch);
    const admitted =
      kueue && kind.kind === "Job" ? applyPatch(patched, queuedJobPatch(kind, patched, context)) : patched;
    const pod =
      path && defaultedPod(podSchema.parse(withZeroValues(valueAt(admitted, path))), context.limitRanges);
    const warnings = [...verdict.warnings, ...targetWarnings(input)];
    return { ...identity, warnings, object: admitted, pod, isUnchecked };
  });
  return { policies, results };
}
