import { z } from "zod";
import { POD_CLASSES } from "../pod/intent.ts";
import { amountsSchema, count, namespaceFilter, objectName, pageSize, partial, time } from "./common.ts";

export const statisticsQuerySchema = z.strictObject({ namespace: namespaceFilter });

const pointSchema = z.object({
  time,
  seconds: count.describe("The figures are the means of so many seconds, up to that time."),
  allocatable: amountsSchema,
  requested: amountsSchema.optional().describe("Native requests. Only for those who may list all pods."),
  used: amountsSchema.describe("By all that is not oversold. Exclusive CPUs count as used."),
  unmeasured: z
    .boolean()
    .optional()
    .describe("Set where `used` is not known, as too many nodes were silent."),
  forSale: amountsSchema.describe("The whole amount on offer, the sold part included."),
  sold: amountsSchema.describe("The requests of the oversold pods."),
});
export type ClusterPoint = z.infer<typeof pointSchema>;

const topNodes = z.array(z.object({ name: z.string(), forSale: count, sold: count }));

export const statisticsSchema = z.object({
  workloads: z
    .record(z.enum(POD_CLASSES), z.object({ workloads: count, pods: count }))
    .optional()
    .describe("By class, the unfinished pods that the caller may list. One with no class counts as online."),
  nodes: z
    .object({ off: count, colocation: count, oversold: count })
    .optional()
    .describe("By mode. Only for those who may list nodes."),
  capacity: z
    .object({
      forSale: amountsSchema,
      sold: amountsSchema,
      top: z
        .object({ cpu: topNodes, memory: topNodes })
        .describe("The five nodes that have sold most, then offer most."),
      series: z.array(pointSchema).describe("Totals of the nodes that have a mode, oldest first."),
      gained: z
        .object({ since: time, coreHours: z.number(), gibibyteHours: z.number() })
        .optional()
        .describe(
          "What was sold, summed over time. With `namespace`, to that one in the last 90 days. Unset until the first sample.",
        ),
    })
    .optional()
    .describe("Only for those who may list nodes and NodeProfiles."),
});
export type Statistics = z.infer<typeof statisticsSchema>;

export const actionsQuerySchema = z.strictObject({
  namespace: namespaceFilter,
  node: objectName.optional().describe("Only what happened on this node."),
  limit: pageSize,
});

const actionSchema = z.object({
  time,
  kind: z.string().describe("Such as throttle, restore, evict or stopScheduling."),
  dryRun: z.boolean(),
  node: z.string(),
  namespace: z.string().optional().describe("Unset, with the pod, for an action on the node itself."),
  pod: z.string().optional(),
  message: z.string().describe("What was done, and why."),
});
export type ActionView = z.infer<typeof actionSchema>;

export const actionsSchema = z.object({ items: z.array(actionSchema).describe("Newest first."), partial });
