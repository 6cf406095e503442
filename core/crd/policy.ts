// core/crd/ has the schema of every custom resource's settings and status. The CRDs and the reference pages are
// generated from them. This file is the ColocationPolicy, and says which policy applies to a node.

import { z } from "zod";
import { labelSelectorSchema, selectorMatches } from "../base/label-selector.ts";
import { dnsLabel } from "../base/names.ts";
import { isQuantity, toMilli, toUnits } from "../base/quantity.ts";
import { type BalanceSettings, balanceSettingsSchema } from "./balance.ts";
import { batchSettingsSchema } from "./batch-settings.ts";
import { protectionSettingsSchema } from "./protection.ts";
import { forecastSettingsSchema } from "./forecast-settings.ts";

const PERCENTAGE = /^(100|\d{1,2}(\.\d+)?)%$/;

const reserveAmount = z
  .union([z.string(), z.number()])
  .refine((amount) => isQuantity(amount) || PERCENTAGE.test(String(amount)), {
    error: "write a quantity, such as 500m or 2Gi, or a percentage of allocatable, such as 10%",
  });

const poolSchema = z
  .strictObject({
    name: dnsLabel.describe("What pods write in the annotation gleaner.dev/pool."),
    minCpus: z.int().min(1).default(1).describe("The pool's least size, rounded up to whole cores."),
    maxCpus: z
      .int()
      .min(1)
      .optional()
      .describe("The most that the pool grows to. No less than minCpus. Unset: no bound."),
  })
  .refine(({ minCpus, maxCpus = minCpus }) => minCpus <= maxCpus, { error: "minCpus is above maxCpus" });

const placementSchema = z.strictObject({
  strength: z
    .enum(["shared", "fenced", "strict"])
    .default("shared")
    .describe(
      "shared: every pod may use all CPUs that are not exclusive. fenced: batch pods are kept off the cores " +
        "that online pods need. strict: online and batch pods have disjoint CPUs.",
    ),
  idleOversold: z
    .boolean()
    .default(false)
    .describe(
      "Gives oversold containers the kernel's idle priority in place of a weight, so that a service waits less " +
        "for a CPU. The containers of one pod then share alike, whatever they request. Needs Linux 5.15.",
    ),
  reservedCpus: z
    .int()
    .min(1)
    .default(1)
    .describe("How many CPUs are never given away, rounded up to whole cores. System pods run on them."),
  systemNamespaces: z
    .array(dnsLabel)
    .default(["kube-system"])
    .describe("The namespaces whose pods may have the class system."),
  pools: z
    .array(poolSchema)
    .max(32)
    .refine((pools) => new Set(pools.map(({ name }) => name)).size === pools.length, {
      error: "two pools have the same name",
    })
    .default([])
    .describe("Named CPU pools for online pods."),
  livePinLimits: z
    .record(z.string(), z.int().min(0))
    .default({})
    .describe(
      "By namespace, how many CPUs on one node its pods may own beyond what they requested as " +
        'gleaner.dev/pinnable-cpus. The key "*" stands for each namespace not listed. Unset: no limit.',
    ),
});

const steeringSchema = z.strictObject({
  onlinePods: z
    .enum(["prefer", "require"])
    .default("prefer")
    .describe(
      "Whether pods that are marked online or dedicated prefer the nodes that have a mode, or require them.",
    ),
  keepUnclassedOff: z
    .boolean()
    .default(false)
    .describe("Keeps new pods that have no class, pin or pool off the nodes that have a mode."),
});
export type Steering = z.infer<typeof steeringSchema>;
const DEFAULT_STEERING = steeringSchema.parse({});

export const policySpecSchema = z.strictObject({
  nodeSelector: labelSelectorSchema.default({}).describe("The nodes that this policy is for. Unset: all."),
  priority: z
    .int()
    .default(0)
    .describe("Of the policies that select a node, the highest applies whole; then the first by name."),
  reserve: z
    .strictObject({
      cpu: reserveAmount
        .optional()
        .describe("A quantity or a percentage. Unset: 100m plus 5% of allocatable."),
      memory: reserveAmount
        .optional()
        .describe("A quantity or a percentage. Unset: 256Mi plus 5% of allocatable."),
    })
    .default({})
    .describe("Headroom above the services' needs that is never sold."),
  forecast: forecastSettingsSchema.prefault({}).describe("How the services' needs are foreseen."),
  protection: protectionSettingsSchema.prefault({}).describe("When and how capacity is taken back."),
  placement: placementSchema.prefault({}).describe("Which CPUs pods run on."),
  batch: batchSettingsSchema.prefault({}).describe("What holds for every offline and oversold pod."),
  steering: steeringSchema
    .optional()
    .describe(
      "Which nodes new pods go to. It holds for the whole cluster, whatever nodeSelector says: of the " +
        "policies that set it, the highest applies.",
    ),
  balance: balanceSettingsSchema
    .optional()
    .describe(
      "Placing and moving pods by load and by NUMA nodes. Like steering, it holds for the whole cluster.",
    ),
});
export type PolicySpec = z.infer<typeof policySpecSchema>;

export const policySchema = z.object({
  metadata: z.object({ name: z.string() }),
  spec: policySpecSchema.prefault({}),
});
export type Policy = z.infer<typeof policySchema>;

export const DEFAULT_POLICY: PolicySpec = policySpecSchema.parse({});

function highest(policies: Policy[]): Policy | undefined {
  return policies.sort(
    (a, b) => b.spec.priority - a.spec.priority || (a.metadata.name < b.metadata.name ? -1 : 1),
  )[0];
}

/** A new pod has no node yet, so no policy's node selector has a say. */
export function steeringOf(policies: readonly Policy[]): Steering {
  return highest(policies.filter(({ spec }) => spec.steering))?.spec.steering ?? DEFAULT_STEERING;
}

const NO_BALANCE = balanceSettingsSchema.parse({});

export function balanceOf(policies: readonly Policy[]): BalanceSettings {
  return highest(policies.filter(({ spec }) => spec.balance))?.spec.balance ?? NO_BALANCE;
}

/** Like steering, it is set before the pod has a node. */
export function bandwidthOf(policies: readonly Policy[]): PolicySpec["batch"]["bandwidth"] {
  return highest(policies.filter(({ spec }) => spec.batch.bandwidth))?.spec.batch.bandwidth;
}

/** The policy that applies to a node. Undefined when none selects it, and DEFAULT_POLICY applies. */
export function policyFor(
  policies: readonly Policy[],
  nodeLabels: Readonly<Record<string, string>>,
): Policy | undefined {
  return highest(policies.filter(({ spec }) => selectorMatches(spec.nodeSelector, nodeLabels)));
}

const RESERVES = {
  cpu: { base: 100, parse: toMilli },
  memory: { base: 256 * 2 ** 20, parse: toUnits },
};
const DEFAULT_RESERVE_PERCENT = 5;

/** The reserve on a node with this much allocatable: millicores for CPU, bytes for memory. */
export function reserveOf(policy: PolicySpec, resource: "cpu" | "memory", allocatable: number): number {
  const { base, parse } = RESERVES[resource];
  const percentOf = (percent: number): number => Math.ceil((allocatable * percent) / 100);
  const amount = policy.reserve[resource];
  if (amount === undefined) return base + percentOf(DEFAULT_RESERVE_PERCENT);
  return PERCENTAGE.test(String(amount)) ? percentOf(parseFloat(String(amount))) : parse(amount);
}
