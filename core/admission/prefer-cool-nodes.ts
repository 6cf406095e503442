// Has a new service prefer the nodes whose load label is low. A preference fails no pod when the label changes.

import { valueAt } from "../base/json-value.ts";
import { LOAD_LABEL } from "../base/names.ts";
import { balanceOf } from "../crd/policy.ts";
import type { NodeLabelRequirement } from "../dialects/node-mode.ts";
import { readIntent } from "../pod/intent.ts";
import { podSchema } from "../pod/pod.ts";
import { isDaemon } from "../pod/workload.ts";
import { affinitySchema, preferNodes } from "./node-affinity.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

/**
 * The scheduler scales the highest sum to 200 points. So a hot node loses 145 or more, and any other step is worth 18:
 * as much as a fifth of a node in requests, after which a burst of pods spills over without waiting for a new label.
 * Where only hot nodes fit a pod, the first term decides. A node with no label counts as medium.
 */
export const LOAD_PREFERENCES: readonly { weight: number; requirement: NodeLabelRequirement }[] = [
  { weight: 1, requirement: { key: LOAD_LABEL, operator: "NotIn", values: ["overloaded"] } },
  { weight: 8, requirement: { key: LOAD_LABEL, operator: "NotIn", values: ["hot", "overloaded"] } },
  { weight: 1, requirement: { key: LOAD_LABEL, operator: "NotIn", values: ["high", "hot", "overloaded"] } },
  { weight: 1, requirement: { key: LOAD_LABEL, operator: "In", values: ["low"] } },
];

export function preferCoolNodes(rawPod: unknown, { policies, owners }: AdmissionContext): StepResult {
  const result: StepResult = { patch: [], problems: [], warnings: [] };
  const pod = balanceOf(policies).avoidHotNodes && podSchema.safeParse(rawPod).data;
  if (!pod || pod.spec.nodeName || isDaemon(pod.metadata, owners)) return result;
  if (!["online", "dedicated"].includes(readIntent(pod.metadata).intent.class)) return result;
  const affinity = affinitySchema.safeParse(valueAt(rawPod, ["spec", "affinity"])).data;
  const terms = LOAD_PREFERENCES.map(({ requirement }) => [requirement]);
  const weights = LOAD_PREFERENCES.map(({ weight }) => weight);
  return { ...result, patch: preferNodes(rawPod, affinity, terms, weights) };
}
