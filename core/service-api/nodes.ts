import { z } from "zod";
import { POD_CLASSES } from "../pod/intent.ts";
import { nodeProfileStatusSchema } from "../crd/node-profile.ts";
import { amountsSchema, count, namespaceName, objectName, pageQuery, searchText, time } from "./common.ts";
import { nodeStateSchema } from "./node-state.ts";
import { controllerSchema } from "./workloads.ts";

const mode = z.enum(["off", "colocation", "oversold"]);

export const nodeParamsSchema = z.object({ name: objectName });

export const nodesQuerySchema = z.strictObject({
  search: searchText,
  mode: mode.optional(),
  sort: z
    .enum(["name", "mode", "cpuSold", "memorySold", "cpuForSale", "memoryForSale"])
    .default("name")
    .describe("Amounts are sorted largest first, and modes from oversold to off."),
  ...pageQuery,
});

export const nodeSummarySchema = z.object({
  name: z.string(),
  mode,
  ready: z.boolean(),
  obstacle: z.string().optional().describe("Why the node cannot take part."),
  allocatable: amountsSchema,
  forSale: amountsSchema.describe("The whole amount on offer, the sold part included."),
  sold: amountsSchema.optional().describe("This and the rest need the right to read NodeProfiles."),
  used: amountsSchema.optional().describe("By all that is not oversold, in the latest sample."),
  state: nodeStateSchema.optional(),
  selling: z.boolean().optional(),
  reason: z.string().optional().describe("Why the node is not selling, or has nothing to spare."),
});
export type NodeSummary = z.infer<typeof nodeSummarySchema>;

const cpuOwnerSchema = z.object({
  kind: z.string().describe("exclusive or share for a pin; reserved, online, batch or named for a pool."),
  name: z.string().describe("A pool's name, or namespace/pod/container. Empty for a pod that is hidden."),
  cpus: z.array(count).describe("The CPUs that it runs on. Pools and share pins may overlap."),
  idle: z.array(count).describe("The further CPUs that an exclusive pin keeps everyone off."),
});
export type CpuOwner = z.infer<typeof cpuOwnerSchema>;

const nodePointSchema = z.object({
  time,
  used: amountsSchema.describe("The mean use of all that is not oversold, since the point before."),
  forecast: amountsSchema.optional().describe("The peak that was then foreseen for the coming hour."),
});
export type NodePoint = z.infer<typeof nodePointSchema>;

export const nodeDetailSchema = z.object({
  node: nodeSummarySchema,
  labels: z.record(z.string(), z.string()),
  profile: nodeProfileStatusSchema
    .optional()
    .describe("Its NodeProfile's status, without the pods that the caller may not list."),
  series: z.array(nodePointSchema).describe("Oldest first."),
  cpuMap: z
    .object({
      numaNodes: z.array(
        z.object({ id: count, cores: z.array(z.array(count)).describe("Each core's CPUs.") }),
      ),
      owners: z.array(cpuOwnerSchema).describe("Pins, then pools."),
    })
    .optional(),
});
export type NodeDetail = z.infer<typeof nodeDetailSchema>;

export const modeChangeSchema = z.strictObject({
  mode,
  from: mode
    .optional()
    .describe("The mode that was seen. If the node has a third one, the change is refused with 409."),
});

export const misplacedQuerySchema = z.strictObject({
  mode: mode.optional().describe("Judge the pods as if the node had this mode. Unset: the mode that it has."),
});

const misplacedPodSchema = z.object({
  namespace: z.string(),
  name: z.string(),
  uid: z.string(),
  class: z.enum(POD_CLASSES).optional(),
  controller: controllerSchema.optional(),
  reason: z.string().describe("Why it does not belong on the node."),
  refusal: z.string().optional().describe("Why it will not be evicted, as when nothing would make it again."),
});
export type MisplacedPod = z.infer<typeof misplacedPodSchema>;

export const misplacedPodsSchema = z.object({ items: z.array(misplacedPodSchema) });

const podName = { namespace: namespaceName, name: objectName };

export const evictionsSchema = z.strictObject({
  pods: z
    .array(z.strictObject({ ...podName, uid: z.string().max(64) }))
    .min(1)
    .max(250),
});

export const evictionResultsSchema = z.object({
  items: z.array(
    z.object({
      ...podName,
      evicted: z.boolean(),
      reason: z.string().optional().describe("Why not, such as a PodDisruptionBudget."),
    }),
  ),
});
