// The requests and replies of pausing and resuming, and which pods a pause evicts.

import { z } from "zod";
import { MAX_PAUSE_REASON_LENGTH, pauseSchema } from "../crd/pause.ts";
import type { BoundPod } from "../pod/bound-pod.ts";
import { isBatchClass } from "../pod/intent.ts";
import { objectName } from "./common.ts";

export const pausesSchema = z.object({ items: z.array(pauseSchema) });

export const resumeRequestSchema = z.strictObject({
  nodes: z.array(objectName).min(1).optional().describe("With no selector either: all nodes."),
  selector: z.string().optional().describe("The nodes' labels, as kubectl takes them."),
});

export const pauseRequestSchema = resumeRequestSchema.extend({
  reason: z.string().max(MAX_PAUSE_REASON_LENGTH).optional(),
  evict: z.boolean().optional().describe("Also evict the offline and oversold pods that are there."),
});
export type PauseRequest = z.infer<typeof pauseRequestSchema>;

const evictionSchema = z.object({
  namespace: z.string(),
  name: z.string(),
  evicted: z.boolean(),
  reason: z.string().optional().describe("Why not, such as a PodDisruptionBudget."),
});
export type PauseEviction = z.infer<typeof evictionSchema>;

export const pauseResultSchema = z.object({
  pause: pauseSchema.describe("An earlier one, if that is for the same nodes."),
  nodes: z.array(z.string()).describe("The nodes with a mode that it holds now."),
  stillOpen: z
    .array(z.string())
    .describe("Those that the master has not closed yet. No pod is evicted there."),
  evictions: z.array(evictionSchema),
});
export type PauseResult = z.infer<typeof pauseResultSchema>;

export const resumeResultSchema = z.object({
  nodes: z.array(z.string()).describe("The nodes with a mode that are no longer paused."),
  remaining: z.array(pauseSchema).describe("The pauses that go on, for other nodes."),
});
export type ResumeResult = z.infer<typeof resumeResultSchema>;

export function leavesOnPause(pod: BoundPod): boolean {
  return isBatchClass(pod.class) && !pod.critical && !pod.terminating;
}

const disruptionRuleSchema = z.object({
  action: z.literal("Ignore"),
  onPodConditions: z.array(z.object({ type: z.string(), status: z.string() })),
});

/** Reads a Job. Only its first rule is sure to apply, since an earlier one may match the pod's exit code. */
export const ignoresEvictionsSchema = z
  .object({ spec: z.object({ podFailurePolicy: z.object({ rules: z.array(z.unknown()) }).optional() }) })
  .transform(({ spec }) =>
    (disruptionRuleSchema.safeParse(spec.podFailurePolicy?.rules[0]).data?.onPodConditions ?? []).some(
      ({ type, status }) => type === "DisruptionTarget" && status === "True",
    ),
  );
