import { z } from "zod";
import { templatePath, workloadOf } from "../pod/workload.ts";
import { valueAt } from "../base/json-value.ts";
import { labelSelectorSchema } from "../base/label-selector.ts";
import { metadataSchema, orAbsent, type Pod, podSchema } from "../pod/pod.ts";
import type { Workload, WorkloadKind } from "./workloads.ts";

export const WORKLOAD_RESOURCES: Record<WorkloadKind, { group: string; resource: string }> = {
  Pod: { group: "", resource: "pods" },
  Deployment: { group: "apps", resource: "deployments" },
  StatefulSet: { group: "apps", resource: "statefulsets" },
  Job: { group: "batch", resource: "jobs" },
  CronJob: { group: "batch", resource: "cronjobs" },
};

const strategySchema = z.object({
  type: orAbsent(z.string()),
  rollingUpdate: orAbsent(z.object({ partition: orAbsent(z.int()) })),
});

/** What is read of any of the five kinds, beside its pod template. */
const objectSchema = z.object({
  metadata: metadataSchema.extend({
    name: z.string(),
    namespace: z.string(),
    uid: z.string(),
    resourceVersion: orAbsent(z.string()),
    finalizers: z.array(z.string()).catch([]),
    generation: z.int().default(0),
    creationTimestamp: z.string().default(""),
    deletionTimestamp: orAbsent(z.string()),
  }),
  spec: z.object({
    replicas: orAbsent(z.int()),
    selector: orAbsent(labelSelectorSchema).catch(undefined),
    paused: orAbsent(z.boolean()),
    strategy: orAbsent(strategySchema),
    updateStrategy: orAbsent(strategySchema),
    suspend: orAbsent(z.boolean()),
    completions: orAbsent(z.int()),
    schedulingGates: z.array(z.object({ name: z.string() })).catch([]),
    manualSelector: orAbsent(z.boolean()),
    schedule: orAbsent(z.string()),
  }),
  status: z
    .object({
      phase: orAbsent(z.string()),
      replicas: z.int().default(0),
      readyReplicas: z.int().default(0),
      startTime: orAbsent(z.string()),
      // A CronJob has a list here.
      active: z.int().catch(0).default(0),
      ready: z.int().default(0),
      observedGeneration: z.int().default(0),
      succeeded: z.int().default(0),
      conditions: orAbsent(z.array(z.object({ type: z.string(), status: z.string() }))),
    })
    .prefault({}),
});

export interface WorkloadObject extends z.infer<typeof objectSchema> {
  kind: WorkloadKind;
  /** As the API server sent it. */
  raw: unknown;
  /** A pod is its own. */
  template: Pod;
  /** For a pod: the controller of its ReplicaSet or Job, or else that itself. Unset until that has been read. */
  topController?: Workload["controller"];
}

export function templatePathOf(kind: WorkloadKind): readonly string[] {
  return templatePath({ group: WORKLOAD_RESOURCES[kind].group, kind }) ?? [];
}

/** Whole, unlike the spec in `template`. */
export function podSpecOf({ kind, raw }: Pick<WorkloadObject, "kind" | "raw">): unknown {
  return valueAt(raw, [...templatePathOf(kind), "spec"]);
}

export function readWorkload(kind: WorkloadKind, raw: unknown): WorkloadObject | undefined {
  const object = objectSchema.safeParse(raw).data;
  const template = podSchema.safeParse(valueAt(raw, templatePathOf(kind))).data;
  return object && template && { ...object, kind, raw, template };
}

/** For a pod of a Deployment or a CronJob it is that, and not the ReplicaSet or Job between them. */
export function controllerOf({ kind, metadata, topController }: WorkloadObject): Workload["controller"] {
  if (topController) return topController;
  const [, topKind, topName] = (kind === "Pod" ? workloadOf(metadata)?.split("/") : undefined) ?? [];
  if (topKind && topName) return { kind: topKind, name: topName };
  const owners = metadata.ownerReferences ?? [];
  const owner = owners.find(({ controller }) => controller) ?? owners[0];
  return owner && { kind: owner.kind, name: owner.name };
}

/** Succeeded, Complete or Failed. Undefined for what has not ended. */
export function outcomeOf({ kind, status }: WorkloadObject): string | undefined {
  if (kind === "Pod") return ["Succeeded", "Failed"].find((phase) => phase === status.phase);
  const holds = (type: string): boolean =>
    kind === "Job" && (status.conditions ?? []).some((each) => each.type === type && each.status === "True");
  if (holds("Complete") || holds("SuccessCriteriaMet")) return "Complete";
  return holds("Failed") || holds("FailureTarget") ? "Failed" : undefined;
}

function activityOf({ status: { active, ready } }: WorkloadObject): string {
  if (active === 0) return "No pod";
  return ready > 0 ? "Running" : `0/${active} ready`;
}

export function statusOf(workload: WorkloadObject): string {
  const { kind, metadata, spec, status } = workload;
  if (metadata.deletionTimestamp !== undefined) return "Terminating";
  if (kind === "Pod") return status.phase ?? "Pending";
  if (kind === "CronJob") return spec.suspend ? "Suspended" : (spec.schedule ?? "");
  if (kind === "Job") return outcomeOf(workload) ?? (spec.suspend ? "Suspended" : activityOf(workload));
  return `${status.readyReplicas}/${spec.replicas ?? 1} ready`;
}
