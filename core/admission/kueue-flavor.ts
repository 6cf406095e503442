// Lets Kueue give oversold work the flavor for spare capacity, and follows it when it gives the native one.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { FLAVOR_KEY, QUEUE_LABEL } from "../pod/kueue.ts";
import { orAbsent, podSchema } from "../pod/pod.ts";
import { classLabelOf } from "./assign-class.ts";
import { add, type PatchOperation, type Path } from "./json-patch.ts";
import { isConverted, runAsOffline, whyNotOffline } from "./run-as-offline.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

const tolerationsSchema = z.array(z.object({ key: orAbsent(z.string()), value: orAbsent(z.string()) }));

function tolerationsOf(rawPod: unknown): z.infer<typeof tolerationsSchema> | undefined {
  return tolerationsSchema.safeParse(valueAt(rawPod, ["spec", "tolerations"])).data;
}

export function toleratesFlavor(rawPod: unknown, flavor: "spare" | "native"): boolean {
  return (tolerationsOf(rawPod) ?? []).some(({ key, value }) => key === FLAVOR_KEY && value === flavor);
}

export function namesQueue(object: unknown): boolean {
  return valueAt(object, ["metadata", "labels", QUEUE_LABEL]) !== undefined;
}

/** For the pod, or the pod template, at `path` in the object. */
export function tolerateSpareFlavor(object: unknown, path: Path): PatchOperation[] {
  const rawPod = valueAt(object, path.map(String));
  if (toleratesFlavor(rawPod, "spare")) return [];
  const toleration = { key: FLAVOR_KEY, operator: "Equal", value: "spare", effect: "NoSchedule" };
  const list = [...path, "spec", "tolerations"];
  return [tolerationsOf(rawPod) ? add([...list, "-"], toleration) : add(list, [toleration])];
}

/** Kueue admits a Job before its pods are made, and a plain pod only afterwards. */
export function followFlavor(rawPod: unknown, { kueue, dialects }: AdmissionContext): StepResult {
  const result: StepResult = { patch: [], problems: [], warnings: [] };
  if (classLabelOf(rawPod) !== "oversold") return result;
  const pod = toleratesFlavor(rawPod, "native") ? podSchema.safeParse(rawPod).data : undefined;
  if (!pod) return { ...result, patch: kueue && namesQueue(rawPod) ? tolerateSpareFlavor(rawPod, []) : [] };
  const obstacle = isConverted(rawPod) ? "it has oversold resources" : whyNotOffline(pod, dialects);
  return obstacle === undefined
    ? { ...result, patch: runAsOffline(pod) }
    : { ...result, warnings: [`this pod has Kueue's native flavor, but stays oversold: ${obstacle}`] };
}
