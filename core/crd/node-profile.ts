import { z } from "zod";
import { balanceStatusSchema } from "./balance.ts";
import { batchStatusSchema } from "./batch-status.ts";
import { observationSchema } from "./observation.ts";
import { nodePauseSchema } from "./pause.ts";
import { protectionStatusSchema } from "./protection-status.ts";

// The CRDs are generated from these schemas, and users' scripts read them: add optional fields only.

const count = z.int().min(0);
const cpuList = z.string();

const riskMetSchema = z.object({
  forecasts: count.describe("How many forecasts have lately seen their hour end."),
  share: z.number().describe("The share of them that the real peak exceeded."),
});

/** The offer of one resource, term by term. */
const termsSchema = z.object({
  allocatable: count.describe("What the node has for pods."),
  reserve: count.describe("The policy's headroom, which is never sold."),
  base: count.optional().describe("What the forecaster starts from."),
  parts: z
    .array(
      z.object({
        name: z.string().describe("What this figure is."),
        amount: z.int().describe("The figure."),
      }),
    )
    .optional()
    .describe("What the base is made from."),
  margin: z.int().optional().describe("What the forecaster adds to its base. A learned one can be negative."),
  owned: count.describe("Exclusive CPUs, busy or idle. Always 0 for memory."),
  newPods: count.describe("Pods with no history, at their workload's peak or else at their requests."),
  forecast: count.describe("base + margin + owned + newPods. 0 while the agent or the history is awaited."),
  usage: count.describe(
    "What all that is not oversold uses now, + owned + newPods. 0 while the agent is silent.",
  ),
  offer: count.describe(
    "allocatable - reserve - max(forecast, usage). 0 when the node is not selling, unless it is only paused or observed.",
  ),
  bound: count.describe("What the unfinished pods on the node request of the extended resource."),
  published: count.describe(
    "The extended resource on the Node. It follows the offer, and is 0 while it is not listed.",
  ),
  risk: z
    .object({
      asked: z.number().describe("The policy's risk. Only the adaptive forecaster aims at it."),
      node: riskMetSchema.optional().describe("The risk really met on this node."),
      cluster: riskMetSchema.optional().describe("The risk really met in the whole cluster."),
    })
    .optional()
    .describe("The share of hours in which the real peak exceeds the forecast."),
});
export type OfferTerms = z.infer<typeof termsSchema>;

export const nodeProfileStatusSchema = z.object({
  mode: z.enum(["colocation", "oversold"]).describe("The node's label gleaner.dev/mode."),
  policy: z.string().optional().describe("The ColocationPolicy that applies. Unset: the defaults."),
  selling: z.boolean().describe("Whether the node offers its spare capacity to oversold pods."),
  reason: z
    .string()
    .optional()
    .describe("Why the node is not selling, has nothing to spare, or lists nothing."),
  pause: nodePauseSchema
    .optional()
    .describe("Set while a ColocationPause keeps new batch pods off the node."),
  observed: observationSchema.optional().describe("Set under the chart's `observe`, when nothing is sold."),
  held: z
    .boolean()
    .optional()
    .describe(
      "Set until the master has read the node's history. The amounts may fall meanwhile, but not rise.",
    ),
  forecaster: z.string().optional().describe("The policy's forecaster."),
  historySeconds: count.optional().describe("How much of the node's history the master holds."),
  observedAt: z
    .string()
    .optional()
    .describe("When these figures were taken. Drift alone does not renew them."),
  cpu: termsSchema.describe("How the amount of gleaner.dev/millicpu comes about, in millicores."),
  memory: termsSchema.describe("How the amount of gleaner.dev/memory comes about, in bytes."),
  pinnableCpus: z
    .object({
      free: count.describe("How many more CPUs the plugin could pin exclusively now."),
      bound: count.describe("What the unfinished pods on the node request."),
      published: count.describe("The extended resource on the Node."),
    })
    .describe("How the amount of gleaner.dev/pinnable-cpus comes about."),
  runtime: z.string().optional().describe("The container runtime that the plugin is connected to."),
  cpusetsOff: z.string().optional().describe("Why Gleaner assigns no CPUs on this node, if it assigns none."),
  batch: batchStatusSchema.optional().describe("What is in force for offline and oversold pods."),
  topology: z
    .object({
      cpus: cpuList.describe("The online CPUs, as a list such as 0-3,8."),
      cores: z.array(cpuList).describe("The CPUs of each core."),
      caches: z.array(cpuList).describe("The CPUs of each last-level cache."),
      sockets: z.array(cpuList).describe("The CPUs of each socket."),
      numaNodes: z
        .array(
          z.object({
            id: count.describe("The kernel's number for it."),
            cpus: cpuList.describe("Its CPUs."),
          }),
        )
        .describe("The NUMA nodes."),
    })
    .optional()
    .describe("The machine's CPUs."),
  pools: z
    .array(
      z.object({
        name: z.string().describe("The pool's name."),
        kind: z.string().describe("reserved, online, batch or named."),
        cpus: cpuList.describe("The CPUs that its pods run on now."),
      }),
    )
    .optional()
    .describe("Where the containers that are not pinned run."),
  pins: z
    .array(
      z.object({
        namespace: z.string().describe("The pod's namespace."),
        pod: z.string().describe("The pod's name."),
        container: z.string().describe("The container's name."),
        cpus: cpuList.describe("The CPUs that it runs on."),
        owned: cpuList.describe("The CPUs that nobody else may use. Empty for a share pin."),
        mems: cpuList.optional().describe("The NUMA nodes that its memory is bound to."),
      }),
    )
    .optional()
    .describe("The pinned containers."),
  protection: protectionStatusSchema.optional().describe("What the guard and the backstop are doing."),
  balance: balanceStatusSchema
    .optional()
    .describe("The node's load and room, where a policy's balance uses them."),
});
export type NodeProfileStatus = z.infer<typeof nodeProfileStatusSchema>;

export const policyStatusSchema = z.object({
  observedGeneration: count.describe("The generation of the policy that this status is about."),
  valid: z
    .boolean()
    .describe("Whether the policy can be used. If not, its last valid version stays in force, or else none."),
  problem: z.string().optional().describe("What is wrong with an invalid policy."),
  nodes: count.describe("On how many nodes with the label gleaner.dev/mode this policy applies."),
});
export type PolicyStatus = z.infer<typeof policyStatusSchema>;
