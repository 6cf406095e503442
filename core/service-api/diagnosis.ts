// What the service API and `gleaner explain` say of a pod that does not run.

import { z } from "zod";
import {
  amountsSchema,
  count,
  namespaceFilter,
  namespaceName,
  objectName,
  pageSize,
  partial,
  time,
} from "./common.ts";
import { actionsSchema } from "./statistics.ts";

export const PENDING_REASON = "WaitingForCapacity";
/** Selects the Events that may tell of an action. Those of a long queue would crowd them out of a scan. */
export const ACTION_EVENTS = `source=gleaner,reason!=${PENDING_REASON}`;
/** On an Event: why its pod is Pending, as JSON. */
export const PENDING_ANNOTATION = "gleaner.dev/pending";

export const pendingSchema = z.object({
  cause: z
    .enum(["nothingForSale", "closed", "paused", "quota", "selector", "taint", "gate", "scheduler"])
    .describe(
      "scheduler: a node has room for it as far as Gleaner goes, or the scheduler has not tried yet.",
    ),
  message: z.string(),
  nearest: z
    .object({ node: z.string(), shortfall: amountsSchema })
    .optional()
    .describe("For an oversold pod: of the nodes that it may use, the one whose offer lacks the least."),
  lastWeek: z
    .object({
      offered: z.boolean().describe("Whether any node of the cluster listed as much as the pod requests."),
      since: time.describe("The start of the record, which is a week ago at most."),
      node: z.string().optional(),
      time: time.optional(),
    })
    .optional(),
  deadline: time.optional().describe("When an offline pod replaces it, by its max-wait."),
});
export type Pending = z.infer<typeof pendingSchema>;

export const failureSchema = z.object({
  cause: z.enum(["kubeletRefused", "kubeletEvicted", "kernelKilled"]),
  message: z.string(),
  time,
  batch: z
    .object({
      pods: z.array(z.string()).describe("The largest by memory, as namespace/name."),
      count,
      requested: amountsSchema,
      actions: actionsSchema.shape.items.describe(
        "Those on the node within two minutes of it, oldest first.",
      ),
      partial: z
        .boolean()
        .optional()
        .describe("Set if there may be more actions: not all Events could be read."),
    })
    .optional()
    .describe(
      "The other batch pods that ran on its node then, and still exist. It needs the right to list all pods.",
    ),
});
export type Failure = z.infer<typeof failureSchema>;

export const podParamsSchema = z.object({ namespace: namespaceName, name: objectName });

export const diagnosisSchema = z.object({
  pending: pendingSchema.optional(),
  failure: failureSchema.optional(),
});
export type Diagnosis = z.infer<typeof diagnosisSchema>;

export const pendingPodsQuerySchema = z.strictObject({
  namespace: namespaceFilter,
  limit: pageSize.pipe(z.int().max(50)),
});

export const pendingPodsSchema = z.object({
  items: z
    .array(z.object({ namespace: z.string(), name: z.string(), since: time, pending: pendingSchema }))
    .describe("The longest waiting first."),
  total: count,
  partial,
});
