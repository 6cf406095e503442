// Holds a batch pod to the policy's bandwidth, through the annotations that network plugins read.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { isQuantity, toUnits } from "../base/quantity.ts";
import { bandwidthOf } from "../crd/policy.ts";
import { isBatchClass, readIntent } from "../pod/intent.ts";
import { type Metadata, podSchema } from "../pod/pod.ts";
import { add, addEntries, type PatchOperation, remove } from "./json-patch.ts";
import { ownRecord } from "./own-record.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

const DIRECTIONS = ["ingress", "egress"] as const;
type Direction = (typeof DIRECTIONS)[number];

const keyOf = (direction: Direction): string => `kubernetes.io/${direction}-bandwidth`;

const capSchema = z.object({
  direction: z.enum(DIRECTIONS),
  cap: z.string(),
  authored: z.string().optional(),
});
type BandwidthCap = z.infer<typeof capSchema>;
/** It lets a batch pod that is made again as a service lose its caps. */
const capsRecord = ownRecord("gleaner.dev/capped-bandwidth", z.array(capSchema));

/** The caps that the pod's annotations do not keep to. */
function exceededCaps(metadata: Metadata, { policies }: AdmissionContext): BandwidthCap[] {
  if (!isBatchClass(readIntent(metadata).intent.class)) return [];
  const bandwidth = bandwidthOf(policies);
  return DIRECTIONS.flatMap((direction) => {
    const cap = bandwidth?.[direction];
    const authored = metadata.annotations?.[keyOf(direction)];
    if (cap === undefined) return [];
    const isWithin = authored !== undefined && isQuantity(authored) && toUnits(authored) <= toUnits(cap);
    return isWithin ? [] : { direction, cap: String(cap).trim(), authored };
  });
}

export function capBandwidth(rawPod: unknown, context: AdmissionContext): StepResult {
  const result: StepResult = { patch: [], problems: [], warnings: [] };
  const metadata = bandwidthOf(context.policies) && podSchema.safeParse(rawPod).data?.metadata;
  const caps = metadata ? exceededCaps(metadata, context) : [];
  if (caps.length === 0) return result;
  if (valueAt(rawPod, ["spec", "hostNetwork"]) === true)
    return { ...result, warnings: ["the policy's batch.bandwidth cannot cap a pod that has hostNetwork"] };

  const entries = Object.fromEntries(caps.map(({ direction, cap }) => [keyOf(direction), cap]));
  const earlier = capsRecord.read(rawPod);
  const recorded = DIRECTIONS.flatMap((direction) => {
    const [now, before] = [caps, earlier].map((list) => list.find((each) => each.direction === direction));
    // A copy of a pod has the cap of an earlier policy, which its author did not write.
    return now && before && before.cap === now.authored ? { ...before, cap: now.cap } : (now ?? before ?? []);
  });
  return {
    ...result,
    patch: [
      ...addEntries(["metadata", "annotations"], metadata?.annotations, entries),
      ...capsRecord.patch(rawPod, recorded),
    ],
    warnings: caps.flatMap(({ direction, cap, authored }) =>
      authored === undefined
        ? []
        : `annotation ${keyOf(direction)} is ${JSON.stringify(authored.slice(0, 64))}, and becomes ${cap}, the most for a batch pod`,
    ),
  };
}

/** Some network plugins follow an edit at once, and the others if the pod has yet to start. */
export function bandwidthEditProblems(old: Metadata, updated: Metadata, context: AdmissionContext): string[] {
  return exceededCaps(updated, context)
    .filter(({ direction, authored }) => authored !== old.annotations?.[keyOf(direction)])
    .map(({ direction, cap }) => `annotation ${keyOf(direction)} of a batch pod must stay at ${cap} or less`);
}

/** Gives a copy of an admitted pod the annotations that its author wrote. */
export function undoBandwidthCaps(rawPod: unknown): PatchOperation[] {
  const caps = capsRecord.read(rawPod);
  const restored = DIRECTIONS.flatMap((direction) => {
    const path = ["metadata", "annotations", keyOf(direction)];
    const ours = caps.find((each) => each.direction === direction && each.cap === valueAt(rawPod, path));
    if (!ours) return [];
    return ours.authored === undefined ? remove(path) : add(path, ours.authored);
  });
  return [...restored, ...capsRecord.patch(rawPod, [])];
}
