// A bare pod or a Job cannot change its class in place, so it is replaced by a copy. This file makes the copy, and
// says when it would not stand in for the original.

import { z } from "zod";
import { applyPatch } from "../admission/json-patch.ts";
import { valueAt } from "../base/json-value.ts";
import { undoSteering } from "../admission/steer.ts";
import { type Labels, type LabelSelector, selectorMatches } from "../base/label-selector.ts";
import { CLASS_LABEL } from "../base/names.ts";
import { RULE_ANNOTATION } from "../crd/rule.ts";
import { QUEUE_LABEL } from "../pod/kueue.ts";
import { type Metadata, metadataSchema } from "../pod/pod.ts";
import { REPLACEMENT, type ReplacementRecord, REPLACES_LABEL } from "./replacement.ts";
import { podSpecOf, WORKLOAD_RESOURCES, type WorkloadObject } from "./workload-object.ts";
import type { TargetClass } from "./workloads.ts";

/** Their data ends with the pod, or stays behind on its node. */
const LOCAL_VOLUMES = ["emptyDir", "ephemeral", "hostPath"];
/** The API server sets these on a Job and its template. */
const JOB_LABELS = ["controller-uid", "job-name"].flatMap((key) => [key, `batch.kubernetes.io/${key}`]);
const JOB_CONTROLLER = "kubernetes.io/job-controller";
const STALE_ANNOTATIONS = [RULE_ANNOTATION, "kubectl.kubernetes.io/last-applied-configuration"];

const fields = z.record(z.string(), z.unknown());
const objectSchema = z.object({ metadata: metadataSchema.prefault({}), spec: fields });
const listAt = (object: unknown, ...path: string[]): Record<string, unknown>[] =>
  z.array(fields).catch([]).parse(valueAt(object, path));

/** The scheduler's binding leaves no entry among the managed fields. */
function namesItsNode({ kind, raw, template }: WorkloadObject): boolean {
  if (kind !== "Pod") return template.spec.nodeName !== undefined;
  return listAt(raw, "metadata", "managedFields").some(
    (entry) => valueAt(entry, ["fieldsV1", "f:spec", "f:nodeName"]) !== undefined,
  );
}

/** Why a copy of this bare pod or Job would not stand in for it. */
export function whyNotRecreated(workload: WorkloadObject): string | undefined {
  const { kind, raw, spec, status } = workload;
  const because = (cause: string): string => `it would have to be made again, but ${cause}`;
  if (namesItsNode(workload))
    return because("it sets spec.nodeName, so a copy could fail instead of waiting for room");
  if (spec.manualSelector) return because("it has a manual selector, which a copy would share");
  if (status.succeeded > 0)
    return because("some of its pods have succeeded, and a copy would repeat their work");
  const manager = valueAt(raw, ["spec", "managedBy"]) ?? JOB_CONTROLLER;
  if (manager !== JOB_CONTROLLER || workload.metadata.labels?.[QUEUE_LABEL] !== undefined)
    return because("a queue or another controller decides when it runs, so a copy could not be held back");
  if (valueAt(raw, ["spec", "completionMode"]) === "Indexed" && valueAt(podSpecOf(workload), ["subdomain"]))
    return because("its pods' host names hold the Job's name, and a copy's would differ");
  if (kind !== "Pod") return undefined;
  const local = listAt(raw, "spec", "volumes").find((volume) => LOCAL_VOLUMES.some((type) => type in volume));
  return local && because(`a copy would not have the data in its volume ${String(local.name)}`);
}

function without<T>(
  map: Readonly<Record<string, T>> | undefined,
  keys: readonly string[],
): Record<string, T> {
  return Object.fromEntries(Object.entries(map ?? {}).filter(([key]) => !keys.includes(key)));
}

function labelsAndAnnotationsOf({ labels, annotations }: Metadata, to: TargetClass): Metadata {
  return {
    labels: {
      ...without(labels, [CLASS_LABEL, REPLACES_LABEL, ...JOB_LABELS]),
      ...(to !== "none" && { [CLASS_LABEL]: to }),
    },
    annotations: without(annotations, STALE_ANNOTATIONS),
  };
}

/** The name follows from the uid, so that a request that is sent twice cannot make two copies. */
export function copyNameOf({ metadata }: WorkloadObject): { name: string; generateName: string } {
  const { name, uid, generateName = name } = metadata;
  // Kept on the copy, so that the name does not grow when that is copied in turn.
  const prefix = `${generateName.slice(0, 54).replace(/[-.]+$/, "")}-`;
  return { name: prefix + uid.slice(0, 6), generateName: prefix };
}

/** A bare pod or Job as its maker would have written it for this class, but held back. */
export function copyOf(workload: WorkloadObject, to: TargetClass): object {
  const { kind, raw } = workload;
  const { namespace, name, uid } = workload.metadata;
  const record: ReplacementRecord = { of: name, suspended: workload.spec.suspend === true || undefined };
  const held = ({ labels, annotations }: Metadata): Metadata => ({
    namespace,
    ...copyNameOf(workload),
    labels: { ...labels, [REPLACES_LABEL]: uid },
    annotations: { ...annotations, [REPLACEMENT]: JSON.stringify(record) },
  });
  if (kind === "Pod") {
    const { metadata, spec } = objectSchema.parse(applyPatch(raw, undoSteering(raw)));
    return {
      apiVersion: "v1",
      kind,
      metadata: held(labelsAndAnnotationsOf(metadata, to)),
      spec: {
        ...without(spec, ["nodeName", "ephemeralContainers", "priority", "preemptionPolicy"]),
        schedulingGates: [...workload.spec.schedulingGates, { name: REPLACEMENT }],
      },
    };
  }
  const { metadata, spec } = objectSchema.parse(raw);
  const template = objectSchema.parse(spec.template);
  return {
    apiVersion: "batch/v1",
    kind,
    // A Job that was given no labels shows those of its template, the class among them.
    metadata: held(labelsAndAnnotationsOf(metadata, "none")),
    spec: {
      ...without(spec, ["selector"]),
      suspend: true,
      template: { metadata: labelsAndAnnotationsOf(template.metadata, to), spec: template.spec },
    },
  };
}

/** A pod as this controller will make it once it has the class, for a dry run. */
export function trialPodOf(workload: WorkloadObject, to: TargetClass): object {
  const { kind, raw, template } = workload;
  const { namespace, name, uid } = workload.metadata;
  const spec = fields.parse(podSpecOf(workload));
  const claims = listAt(raw, "spec", "volumeClaimTemplates").map((claim) =>
    valueAt(claim, ["metadata", "name"]),
  );
  const volumes = [
    ...claims.map((claim) => ({ name: claim, persistentVolumeClaim: { claimName: claim } })),
    ...listAt(spec, "volumes").filter((volume) => !claims.includes(volume.name)),
  ];
  // Rules go by a pod's owner.
  const owner = { apiVersion: `${WORKLOAD_RESOURCES[kind].group}/v1`, kind, name, uid, controller: true };
  return {
    apiVersion: "v1",
    kind: "Pod",
    metadata: {
      namespace,
      name: `${copyNameOf(workload).generateName}trial`,
      ...labelsAndAnnotationsOf(template.metadata, to),
      ownerReferences: [owner],
    },
    spec: { ...spec, volumes },
  };
}

/** An object that picks pods by their labels. */
export interface Selecting {
  name: string;
  selector: LabelSelector;
}

/** Why pods that such an object selects now would be left out after the change. */
export function whySelectionIsLost(
  { kind, template, spec, status }: WorkloadObject,
  to: TargetClass,
  selectingKind: string,
  all: readonly Selecting[],
): string | undefined {
  const before: Labels = template.metadata.labels ?? {};
  const keepsName = kind !== "Job" || (spec.suspend === true && status.startTime === undefined);
  const after = {
    ...without(before, keepsName ? [CLASS_LABEL] : [CLASS_LABEL, ...JOB_LABELS]),
    ...(to !== "none" && { [CLASS_LABEL]: to }),
  };
  const lost = all.find(
    ({ selector }) => selectorMatches(selector, before) && !selectorMatches(selector, after),
  );
  return lost && `the ${selectingKind} ${lost.name} selects its pods by a label that would change`;
}

export const DEPENDENCY_RESOURCES = {
  ConfigMap: "configmaps",
  Secret: "secrets",
  PersistentVolumeClaim: "persistentvolumeclaims",
} as const;

/** An object in the workload's namespace that its pods name. */
export interface Dependency {
  kind: keyof typeof DEPENDENCY_RESOURCES;
  name: string;
  /** A pod starts without it. */
  optional: boolean;
}

export interface DependencyMetadata {
  deletionTimestamp?: string;
  ownerReferences?: readonly { uid: string }[];
}

/** Nearly every pod mounts it, and Kubernetes keeps it in place. */
const CLUSTER_CA = "kube-root-ca.crt";

/** The fields that hold a reference, at any depth of a pod's spec. */
const REFERENCES = new Map<string, Dependency["kind"]>([
  ["configMap", "ConfigMap"],
  ["configMapRef", "ConfigMap"],
  ["configMapKeyRef", "ConfigMap"],
  ["secret", "Secret"],
  ["secretRef", "Secret"],
  ["secretKeyRef", "Secret"],
  ["nodePublishSecretRef", "Secret"],
  ["imagePullSecrets", "Secret"],
  ["persistentVolumeClaim", "PersistentVolumeClaim"],
]);

function referencesIn(value: unknown, field = ""): Dependency[] {
  if (Array.isArray(value)) return value.flatMap((each) => referencesIn(each, field));
  if (typeof value !== "object" || value === null) return [];
  const kind = REFERENCES.get(field);
  if (!kind) return Object.entries(value).flatMap(([key, inner]) => referencesIn(inner, key));
  const name = ["name", "secretName", "claimName"].map((key) => valueAt(value, [key])).find(Boolean);
  const optional = field === "imagePullSecrets" || valueAt(value, ["optional"]) === true;
  return typeof name === "string" ? [{ kind, name, optional }] : [];
}

/** Each object once. */
export function dependenciesOf(workload: WorkloadObject): Dependency[] {
  const dependencies = new Map<string, Dependency>();
  for (const dependency of referencesIn(podSpecOf(workload))) {
    const key = `${dependency.kind} ${dependency.name}`;
    if (dependency.name !== CLUSTER_CA && dependencies.get(key)?.optional !== false)
      dependencies.set(key, dependency);
  }
  return [...dependencies.values()];
}

/** Why a copy would be without the object. A dry run does not look, and a pod that runs already does not mind. */
export function whyDependencyIsLost(
  { kind, metadata }: WorkloadObject,
  dependency: Dependency,
  found: DependencyMetadata | undefined,
): string | undefined {
  const what = `it would have to be made again, but its ${dependency.kind} ${dependency.name}`;
  if (!found) return dependency.optional ? undefined : `${what} does not exist`;
  if (found.deletionTimestamp !== undefined) return `${what} is being deleted`;
  const isOwned = found.ownerReferences?.some(({ uid }) => uid === metadata.uid);
  return isOwned ? `${what} is owned by this ${kind}, and would be deleted with it` : undefined;
}
