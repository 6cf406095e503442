import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import type { Labels } from "../base/label-selector.ts";
import { type Metadata, metadataSchema, orAbsent, type Pod } from "./pod.ts";

/** A CronJob names each Job for the minute, counted from 1970, in which it was due. */
const CRON_JOB_RUN = /^(.+)-(\d{8})$/;
/** Kubernetes has named them so since April 2021. A date such as 20261225 is a smaller number. */
const FIRST_RUN_MINUTE = 26_900_000;
const CLOCK_SLACK_MINUTES = 60;

export function workloadKey(namespace: string, kind: string, name: string): string {
  // V8 keeps the result of a template as a tree of its parts, three times the size. A master holds one for each pod.
  return [namespace, kind, name].join("/");
}

/**
 * The workload that a pod belongs to, such as `shop/Deployment/web`. Read from the names that Kubernetes gives
 * to ReplicaSets and Jobs, so that nobody has to watch those. Whoever can read them should ask their owner references.
 */
export function workloadOf({
  namespace = "",
  labels = {},
  ownerReferences,
  creationTimestamp = "",
}: Pod["metadata"] & { creationTimestamp?: string }): string | undefined {
  const owner = ownerReferences?.find(({ controller }) => controller);
  // A static pod's mirror is owned by its Node.
  if (!owner || owner.kind === "Node") return undefined;
  const suffix = `-${labels["pod-template-hash"] ?? ""}`;
  if (owner.kind === "ReplicaSet" && owner.name.endsWith(suffix)) {
    return workloadKey(namespace, "Deployment", owner.name.slice(0, -suffix.length));
  }
  const [, cronJob, minute] = (owner.kind === "Job" ? CRON_JOB_RUN.exec(owner.name) : undefined) ?? [];
  const isBeforeDue = Date.parse(creationTimestamp) / 60_000 < Number(minute) - CLOCK_SLACK_MINUTES;
  return cronJob && Number(minute) >= FIRST_RUN_MINUTE && !isBeforeDue
    ? workloadKey(namespace, "CronJob", cronJob)
    : workloadKey(namespace, owner.kind, owner.name);
}

/** Where each kind that makes pods keeps their template, by API group and kind. */
const TEMPLATE_PATHS = new Map<string, readonly string[]>([
  ["/Pod", []],
  ["/PodTemplate", ["template"]],
  ["/ReplicationController", ["spec", "template"]],
  ["apps/DaemonSet", ["spec", "template"]],
  ["apps/Deployment", ["spec", "template"]],
  ["apps/ReplicaSet", ["spec", "template"]],
  ["apps/StatefulSet", ["spec", "template"]],
  ["batch/Job", ["spec", "template"]],
  ["batch/CronJob", ["spec", "jobTemplate", "spec", "template"]],
]);

export interface GroupKind {
  /** Empty for the core group. */
  group: string;
  kind: string;
}

/** Empty for a pod, which is its own template. Undefined for a kind that has none. */
export function templatePath({ group, kind }: GroupKind): readonly string[] | undefined {
  return TEMPLATE_PATHS.get(`${group}/${kind}`);
}

/** A pod's controller, or that one's. Of an owner that could not be read, only kind and name are known. */
export interface Owner {
  kind: string;
  name: string;
  labels?: Labels;
  /** Absent too for an object that is only now being created. */
  creationTimestamp?: string;
}

export type OwnerReference = NonNullable<Metadata["ownerReferences"]>[number];

const ownedSchema = z.object({ metadata: metadataSchema.pick({ ownerReferences: true }) });
const ownerMetadataSchema = metadataSchema
  .pick({ name: true, labels: true })
  .extend({ creationTimestamp: orAbsent(z.string()) });

/** The owner that controls the object, or else its first. */
export function controllerOf(object: unknown): OwnerReference | undefined {
  const references = ownedSchema.safeParse(object).data?.metadata.ownerReferences;
  return references?.find(({ controller }) => controller) ?? references?.[0];
}

export function asOwner(kind: string, object: unknown): Owner {
  const { name = "", ...rest } = ownerMetadataSchema.safeParse(valueAt(object, ["metadata"])).data ?? {};
  return { kind, name, ...rest };
}

/** The owners that a workload's pods will have, up to the workload itself. */
export function ownersOfTemplate({ kind }: GroupKind, workload: unknown): Owner[] {
  const self = asOwner(kind, workload);
  if (kind === "Deployment") return [{ kind: "ReplicaSet", name: "" }, self];
  if (kind !== "CronJob") return [self];
  const { labels } = asOwner("Job", valueAt(workload, ["spec", "jobTemplate"]));
  return [{ kind: "Job", name: "", labels }, self];
}

/** A template has no owner references, so its owners come from the context. */
export function isDaemon({ ownerReferences }: Metadata, owners: readonly Owner[]): boolean {
  const controller = ownerReferences?.find(({ controller }) => controller) ?? owners[0];
  return controller?.kind === "DaemonSet";
}
