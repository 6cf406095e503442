import { z } from "zod";
import { POD_CLASSES } from "../pod/intent.ts";
import {
  amountsSchema,
  count,
  namespaceFilter,
  namespaceName,
  objectName,
  pageSize,
  searchText,
  time,
} from "./common.ts";

export const WORKLOAD_KINDS = ["Pod", "Deployment", "StatefulSet", "Job", "CronJob"] as const;
export type WorkloadKind = (typeof WORKLOAD_KINDS)[number];

const kind = z.enum(WORKLOAD_KINDS);
const anyClass = z.enum([...POD_CLASSES, "none"]).describe("none: not in colocation.");
const targetClass = z.enum(["online", "offline", "none"]).describe("none takes it out of colocation.");
export type TargetClass = z.infer<typeof targetClass>;

export const kindParamsSchema = z.object({ kind });
export const workloadParamsSchema = z.object({ kind, namespace: namespaceName, name: objectName });

export const workloadsQuerySchema = z.strictObject({
  namespace: namespaceFilter,
  search: searchText,
  class: anyClass.optional(),
  limit: pageSize,
  cursor: z.string().max(4096).optional().describe("The `next` of the page before."),
});

export const controllerSchema = z
  .object({ kind: z.string(), name: z.string() })
  .describe("In the same namespace. Stands for a ReplicaSet's Deployment, or a Job's CronJob.");

export const workloadSchema = z.object({
  kind,
  namespace: z.string(),
  name: z.string(),
  createdAt: time,
  class: anyClass.describe(
    "A pod's own, or the one that a controller's new pods get. none: not in colocation.",
  ),
  rule: z.string().optional().describe("The ColocationRule that gives it that class."),
  skippedRule: z.string().optional().describe("Why admission passes over a rule that matches it."),
  pods: z
    .partialRecord(z.enum(POD_CLASSES), count)
    .optional()
    .describe(
      "A controller's unfinished pods by class, if the caller may list them. One with no class counts as online.",
    ),
  heldFor: z
    .object({
      name: z.string(),
      doubt: z.string().optional().describe("Why a person has to start or discard it."),
    })
    .optional()
    .describe("The original, while this copy of it is held back."),
  status: z.string().describe("Such as Running, 2/3 ready, Complete or a schedule."),
  node: z.string().optional().describe("A pod's."),
  requests: amountsSchema.describe("Of one pod, native and oversold together."),
  band: count.optional().describe("A batch pod's priority band, from 1. A higher one is scheduled first."),
  deadline: z
    .object({
      maxWait: z.string().describe("Such as 10m."),
      dueAt: time
        .optional()
        .describe("When this pod, which waits, is replaced by an offline one. RFC 3339, in UTC."),
      passed: z.boolean().optional().describe("This pod is such a replacement."),
    })
    .optional()
    .describe("How long it, or its new pods, wait for spare capacity. Unset where that has no effect."),
  queue: z.string().optional().describe("The LocalQueue of Kueue's that it names."),
  controller: controllerSchema.optional(),
  readOnly: z.string().optional().describe("Why its class cannot be changed here."),
});
export type Workload = z.infer<typeof workloadSchema>;

export const workloadPageSchema = z.object({
  items: z.array(workloadSchema).describe("By namespace and name. A search may fill a page only in part."),
  next: z.string().optional().describe("The cursor of the next page. Unset on the last."),
});

export const classPreviewRequestSchema = z.strictObject({ class: targetClass });

export const classChangeSchema = z.strictObject({
  class: targetClass,
  version: z
    .string()
    .max(128)
    .optional()
    .describe("The preview's. If the workload has been edited since, the change is refused with 409."),
});

export const classPreviewSchema = z.object({
  from: anyClass,
  to: targetClass,
  version: z.string(),
  refusal: z.string().optional().describe("Why the change cannot be made."),
  effect: z
    .enum(["none", "label", "rollout", "futurePods", "remake"])
    .describe(
      "label: a running pod is relabelled. rollout: its pods are replaced. futurePods: only later pods get the " +
        "class. remake: a copy is made under a new name, and starts once the original has stopped.",
    ),
  restarts: count.describe("How many pods will restart."),
  summary: z.string().describe("What will happen, for a person to read."),
  hasNote: z.boolean().optional().describe("The summary ends in a warning."),
});
export type ClassPreview = z.infer<typeof classPreviewSchema>;

export const replacementRequestSchema = z.strictObject({
  verdict: z.enum(["start", "discard"]).optional().describe("For a copy whose outcome was undecided."),
});

export const classChangedSchema = z.object({
  workload: workloadSchema.describe("After a remake, the copy."),
  outcome: z
    .enum(["changed", "started", "waiting", "undecided", "discarded"])
    .describe(
      "changed: a label or template has the class. The others tell of a copy. waiting: the original still runs, " +
        "so ask again. undecided: a person has to start or discard it. discarded: it is gone, and never ran.",
    ),
  summary: z.string(),
});
export type ClassChanged = z.infer<typeof classChangedSchema>;
