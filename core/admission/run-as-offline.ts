// Moves a new oversold pod to native capacity, when its deadline has passed or Kueue has chosen the native flavor.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { CLASS_LABEL } from "../base/names.ts";
import { RULE_ANNOTATION } from "../crd/rule.ts";
import type { Dialects } from "../dialects/dialect.ts";
import { translateKeys } from "../dialects/translate-keys.ts";
import { containersOf, requestOf } from "../pod/pod-totals.ts";
import { orAbsent, type Pod, podSchema, stringMap } from "../pod/pod.ts";
import { OVERSOLD_RESOURCES } from "../pod/stamp.ts";
import { earlierStamp } from "./convert-pod.ts";
import { add, type PatchOperation, remove } from "./json-patch.ts";

/** Whether it has oversold resources already, as its author or an earlier pass wrote them. */
export function isConverted(rawPod: unknown): boolean {
  const pod = podSchema.safeParse(rawPod).data;
  return (
    earlierStamp(rawPod).length > 0 ||
    (pod ? containersOf(pod) : []).some((container) =>
      OVERSOLD_RESOURCES.some(({ extended }) => requestOf(container, extended) > 0),
    )
  );
}

const selectorSchema = z.object({
  matchLabels: orAbsent(stringMap),
  matchExpressions: orAbsent(z.array(z.object({ key: z.string() }))),
});

/** Such a controller would disown an offline pod, and make others without end. */
export function selectsByClass(controller: unknown): boolean {
  const { matchLabels = {}, matchExpressions = [] } =
    selectorSchema.safeParse(valueAt(controller, ["spec", "selector"])).data ?? {};
  return CLASS_LABEL in matchLabels || matchExpressions.some(({ key }) => key === CLASS_LABEL);
}

/** Why the pod's own keys do not let it be offline, if they do not. */
export function whyNotOffline({ metadata }: Pod, dialects: Dialects): string | undefined {
  const labels = { ...metadata.labels, [CLASS_LABEL]: "offline" };
  return translateKeys({ ...metadata, labels }, dialects).problems.length > 0
    ? `another system's key makes the pod oversold; use the label ${CLASS_LABEL} instead`
    : undefined;
}

/** The record of a rule goes, since the rule gives another class. */
export function runAsOffline({ metadata }: Pod): PatchOperation[] {
  const hasRecord = metadata.annotations?.[RULE_ANNOTATION] !== undefined;
  return [
    add(["metadata", "labels", CLASS_LABEL], "offline"),
    ...(hasRecord ? [remove(["metadata", "annotations", RULE_ANNOTATION])] : []),
  ];
}
