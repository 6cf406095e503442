// The quota of Kueue's flavor for spare capacity.

import { z } from "zod";
import { type Amounts, RESOURCES } from "../base/amounts.ts";
import { BATCH_SLOTS_RESOURCE } from "../base/names.ts";
import { formatBytes, formatMilli, quantitySchema } from "../base/quantity.ts";
import { sum } from "../base/sum.ts";
import { type BoundPod, EXTENDED_RESOURCES } from "../pod/bound-pod.ts";
import { amountIn } from "../pod/pod-totals.ts";
import type { ResourceList } from "../pod/pod.ts";

/** On a ClusterQueue or a Cohort: the name of the flavor whose quota the master keeps. */
export const QUOTA_LABEL = "gleaner.dev/quota-flavor";

/**
 * What one node adds to the quota: what it still has for sale, and what Kueue's own pods hold there. Kueue counts
 * those against the quota, also while the node lists nothing, and knows nothing of other oversold pods.
 */
export function quotaOfNode(allocatable: ResourceList, bound: readonly BoundPod[]): Amounts {
  const isOpen = Boolean(amountIn(allocatable, BATCH_SLOTS_RESOURCE));
  const quota = { cpu: 0, memory: 0 };
  for (const resource of RESOURCES) {
    const listed = isOpen ? (amountIn(allocatable, EXTENDED_RESOURCES[resource]) ?? 0) : 0;
    const sold = sum(bound, (pod) => pod.extended[resource]);
    quota[resource] =
      Math.max(listed - sold, 0) + sum(bound, (pod) => (pod.isQueued ? pod.extended[resource] : 0));
  }
  return quota;
}

const flavorSchema = z.object({
  name: z.string(),
  resources: z.array(z.object({ name: z.string(), nominalQuota: quantitySchema })),
});

/** A ClusterQueue or a Cohort. */
export const quotaHolderSchema = z.object({
  metadata: z.object({ name: z.string(), labels: z.object({ [QUOTA_LABEL]: z.string() }) }),
  spec: z
    .object({ resourceGroups: z.array(z.object({ flavors: z.array(flavorSchema) })).default([]) })
    .prefault({}),
});
export type QuotaHolder = z.infer<typeof quotaHolderSchema>;

export interface QuotaOperation {
  op: "test" | "replace";
  path: string;
  value: string;
}

/** A Job is charged in cpu and memory, and a converted pod in the oversold resources too. */
function quantitiesOf({ cpu, memory }: Amounts): ResourceList {
  return {
    cpu: formatMilli(cpu),
    memory: formatBytes(memory),
    [EXTENDED_RESOURCES.cpu]: String(cpu),
    [EXTENDED_RESOURCES.memory]: formatBytes(memory),
  };
}

/**
 * The JSON patch that gives the labelled flavor this quota. Its tests fail if the lists have been reordered meanwhile.
 * Undefined if the holder has no such flavor.
 */
export function quotaPatch({ metadata, spec }: QuotaHolder, quota: Amounts): QuotaOperation[] | undefined {
  const flavor = metadata.labels[QUOTA_LABEL];
  const wanted = quantitiesOf(quota);
  const places = spec.resourceGroups.flatMap(({ flavors }, group) =>
    flavors.flatMap(({ name, resources }, index) =>
      name === flavor ? { resources, path: `/spec/resourceGroups/${group}/flavors/${index}` } : [],
    ),
  );
  if (places.length === 0) return undefined;
  return places.flatMap(({ resources, path }) =>
    resources.flatMap(({ name, nominalQuota }, index): QuotaOperation[] => {
      if (!Object.hasOwn(wanted, name) || amountIn({ [name]: nominalQuota }, name) === amountIn(wanted, name))
        return [];
      return [
        { op: "test", path: `${path}/name`, value: flavor },
        { op: "test", path: `${path}/resources/${index}/name`, value: name },
        { op: "replace", path: `${path}/resources/${index}/nominalQuota`, value: String(wanted[name]) },
      ];
    }),
  );
}

/** One holder's part. A node lists nothing for some seconds at each fall, so the highest of the last totals counts. */
export function quotaShare(recentTotals: readonly Amounts[], holders: number): Amounts {
  const shareOf = (resource: keyof Amounts): number =>
    Math.floor(Math.max(0, ...recentTotals.map((total) => total[resource])) / holders);
  return { cpu: shareOf("cpu"), memory: shareOf("memory") };
}
