// Whether any node would take a workload's pods once they have another class. Free room and volumes are not judged.

import { z } from "zod";
import { applyPatch } from "../admission/json-patch.ts";
import { type NodeRequirement, requiredTermsOf } from "../admission/node-affinity.ts";
import { undoSteering } from "../admission/steer.ts";
import { valueAt } from "../base/json-value.ts";
import { selectorMatches } from "../base/label-selector.ts";
import { BATCH_SLOTS_RESOURCE } from "../base/names.ts";
import type { Dialects } from "../dialects/dialect.ts";
import { modeOf } from "../dialects/node-mode.ts";
import type { Taint } from "../eviction/node-marks.ts";
import { amountIn } from "../pod/pod-totals.ts";
import { stringMap } from "../pod/pod.ts";
import { isReady, type NodeObject } from "./node-view.ts";
import { podSpecOf, type WorkloadObject } from "./workload-object.ts";
import type { TargetClass } from "./workloads.ts";

export interface CandidateNode extends NodeObject {
  spec: { unschedulable?: boolean; taints: readonly Taint[] };
}

export const ONLY_THERE = "offline pods run only on colocation nodes";

const text = z.string().default("");
const tolerationsSchema = z
  .array(z.object({ key: text, operator: text, value: text, effect: text }))
  .catch([]);

function holds({ key, operator, values = [] }: NodeRequirement, labels: Record<string, string>): boolean {
  if (operator === "Gt") return Number(labels[key]) > Number(values[0]);
  if (operator === "Lt") return Number(labels[key]) < Number(values[0]);
  return selectorMatches({ matchExpressions: [{ key, operator, values }] }, labels);
}

/** Those that the pod's node selector and affinity allow. */
export function allowedAmong(nodes: readonly CandidateNode[], spec: unknown): CandidateNode[] {
  const matchLabels = stringMap.safeParse(valueAt(spec, ["nodeSelector"])).data;
  const terms = requiredTermsOf({ spec });
  return nodes.filter(
    ({ metadata: { name, labels } }) =>
      selectorMatches({ matchLabels }, labels) &&
      (terms?.some(
        ({ matchExpressions, matchFields }) =>
          matchExpressions.every((each) => holds(each, labels)) &&
          matchFields.every((each) => holds(each, { "metadata.name": name })),
      ) ??
        true),
  );
}

export function whyShut(node: CandidateNode, spec: unknown, to: TargetClass): string | undefined {
  if (node.spec.unschedulable) return "is cordoned";
  if (!isReady(node)) return "is not Ready";
  if (to === "offline" && !amountIn(node.status.allocatable, BATCH_SLOTS_RESOURCE))
    return "is closed to batch pods";
  const tolerations = tolerationsSchema.parse(valueAt(spec, ["tolerations"]));
  const isTolerated = (taint: Taint): boolean =>
    tolerations.some(
      ({ key, operator, value, effect }) =>
        ["", taint.key].includes(key) &&
        ["", taint.effect].includes(effect) &&
        (operator === "Exists" || value === (taint.value ?? "")),
    );
  const barring = node.spec.taints.find(
    (taint) => taint.effect !== "PreferNoSchedule" && !isTolerated(taint),
  );
  return barring && "has a taint that they do not tolerate";
}

export function whyUnschedulable(
  { kind, raw }: WorkloadObject,
  to: TargetClass,
  all: readonly CandidateNode[],
  dialects: Dialects,
): string | undefined {
  // Only what the workload's maker wrote counts.
  const spec = podSpecOf({ kind, raw: kind === "Pod" ? applyPatch(raw, undoSteering(raw)) : raw });
  const isOffline = to === "offline";
  const nodes = isOffline ? all.filter(({ metadata }) => modeOf(metadata.labels, dialects) !== "off") : all;
  if (isOffline && nodes.length === 0) return `${ONLY_THERE}, and there is none yet`;
  const allowed = allowedAmong(nodes, spec);
  if (allowed.length === 0) {
    return isOffline
      ? `${ONLY_THERE}, and its node selector or affinity allows none of them`
      : "its node selector or affinity allows no node";
  }
  const reasons = allowed.map((node) => whyShut(node, spec, to));
  if (reasons.includes(undefined)) return undefined;
  // The caller may not be one who may know the nodes' names.
  return `its new pods would stay Pending, as each node that they could go to ${[...new Set(reasons)].join(" or ")}`;
}
