// The objects that point at a workload: autoscalers and WorkloadProfiles, and what to warn of in them.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { API_GROUP } from "../base/names.ts";
import { orAbsent } from "../pod/pod.ts";
import type { GroupKind } from "../pod/workload.ts";

export const HORIZONTAL_AUTOSCALER = { group: "autoscaling", kind: "HorizontalPodAutoscaler" };
export const VERTICAL_AUTOSCALER = { group: "autoscaling.k8s.io", kind: "VerticalPodAutoscaler" };

const targetSchema = z.object({ apiVersion: orAbsent(z.string()), kind: z.string(), name: z.string() });
export type Target = z.infer<typeof targetSchema>;

const usageMetricSchema = orAbsent(z.object({ name: z.string(), target: z.object({ type: z.string() }) }));
const horizontalSchema = z.object({
  scaleTargetRef: targetSchema,
  metrics: orAbsent(z.array(z.object({ resource: usageMetricSchema, containerResource: usageMetricSchema }))),
});
const verticalSchema = z.object({
  targetRef: targetSchema,
  updatePolicy: orAbsent(z.object({ updateMode: orAbsent(z.string()) })),
});

/** What to say of an autoscaler if its target's pods are oversold. */
export interface AutoscalerConflict {
  target: Target;
  warning: string;
}

const isKind = (a: GroupKind, b: GroupKind): boolean => a.group === b.group && a.kind === b.kind;

function horizontalConflict(spec: unknown): AutoscalerConflict | undefined {
  const { data } = horizontalSchema.safeParse(spec);
  if (!data) return undefined;
  // With no metrics, as always in autoscaling/v1, it scales on CPU utilisation.
  const resource = data.metrics?.length
    ? data.metrics
        .map((metric) => metric.resource ?? metric.containerResource)
        .find((metric) => metric?.target.type === "Utilization")?.name
    : "cpu";
  if (resource === undefined) return undefined;
  const warning = `cannot scale oversold pods on ${resource} utilisation, as their native request is 0; use a target of the type AverageValue`;
  return { target: data.scaleTargetRef, warning };
}

function verticalConflict(spec: unknown): AutoscalerConflict | undefined {
  const { data } = verticalSchema.safeParse(spec);
  if (!data || ["Off", "Initial"].includes(data.updatePolicy?.updateMode ?? "")) return undefined;
  const warning =
    "cannot resize oversold pods and may evict them again and again, as their native requests stay 0; use updateMode: Initial";
  return { target: data.targetRef, warning };
}

/** Undefined for an autoscaler that suits oversold pods, and for any other object. */
export function autoscalerConflict(kind: GroupKind, object: unknown): AutoscalerConflict | undefined {
  const spec = valueAt(object, ["spec"]);
  let conflict: AutoscalerConflict | undefined;
  if (isKind(kind, HORIZONTAL_AUTOSCALER)) conflict = horizontalConflict(spec);
  if (isKind(kind, VERTICAL_AUTOSCALER)) conflict = verticalConflict(spec);
  if (!conflict) return undefined;
  const { target, warning } = conflict;
  const name = JSON.stringify(valueAt(object, ["metadata", "name"]) ?? "");
  return { target, warning: `${kind.kind} ${name} of ${target.kind}/${target.name} ${warning}` };
}

/** Another project may have a kind of the same name. */
export function isTarget(
  { apiVersion, ...target }: Target,
  { group, kind }: GroupKind,
  name: unknown,
): boolean {
  const isOfGroup =
    apiVersion === undefined || apiVersion.slice(0, Math.max(apiVersion.indexOf("/"), 0)) === group;
  return isOfGroup && target.kind === kind && target.name === name;
}

/** Undefined for any object but a WorkloadProfile. */
export function profileTarget(kind: GroupKind, object: unknown): Target | undefined {
  if (!isKind(kind, { group: API_GROUP, kind: "WorkloadProfile" })) return undefined;
  return targetSchema.omit({ apiVersion: true }).safeParse(valueAt(object, ["spec", "targetRef"])).data;
}
