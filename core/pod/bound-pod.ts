import { z } from "zod";
import type { Amounts } from "../base/amounts.ts";
import { MEMORY_RESOURCE, MILLICPU_RESOURCE, PINNABLE_CPUS_RESOURCE } from "../base/names.ts";
import { sum } from "../base/sum.ts";
import { classOf, type PodClass } from "./intent.ts";
import { isQueued } from "./kueue.ts";
import { numaRequestsOf } from "./numa-resources.ts";
import { podRequest } from "./pod-totals.ts";
import { metadataSchema, MIRROR_ANNOTATION, orAbsent, podSchema } from "./pod.ts";
import { namedPriority } from "./priority.ts";
import { workloadOf } from "./workload.ts";

export const EXTENDED = ["cpu", "memory", "pinnableCpus"] as const;
export type Extended = (typeof EXTENDED)[number];

export const EXTENDED_RESOURCES: Record<Extended, string> = {
  cpu: MILLICPU_RESOURCE,
  memory: MEMORY_RESOURCE,
  pinnableCpus: PINNABLE_CPUS_RESOURCE,
};

/** A value for each of our extended resources. */
export function perExtended<T>(valueOf: (resource: Extended) => T): Record<Extended, T> {
  return { cpu: valueOf("cpu"), memory: valueOf("memory"), pinnableCpus: valueOf("pinnableCpus") };
}

/** That of system-cluster-critical. Only system-node-critical is higher. */
const CRITICAL_PRIORITY = 2_000_000_000;
const DEFAULT_GRACE_PERIOD_SECONDS = 30;

/** A pod with the fields that `toBoundPod` reads. */
export const scheduledPodSchema = podSchema.extend({
  metadata: metadataSchema.extend({
    creationTimestamp: orAbsent(z.string()),
    deletionTimestamp: orAbsent(z.string()),
  }),
  spec: podSchema.shape.spec.extend({
    priority: orAbsent(z.number()),
    priorityClassName: orAbsent(z.string()),
    terminationGracePeriodSeconds: orAbsent(z.number()),
  }),
});

/** All that the master needs of a pod. It holds one for each pod of the cluster. */
export interface BoundPod {
  uid: string;
  namespace: string;
  name: string;
  /** Such as `shop/Deployment/web`. Absent for a bare pod. */
  workload?: string;
  /** Unix seconds, by the API server's clock. */
  createdAt?: number;
  class: PodClass;
  /** Whether its class is oversold. */
  oversold: boolean;
  /** Whether it is oversold, and Kueue has admitted it. */
  isQueued?: boolean;
  /** For a batch pod, the one that it named. */
  priority: number;
  /** It has a system-critical priority or the class system, or is a static pod. */
  critical: boolean;
  terminating: boolean;
  /** What its spec asks for. */
  gracePeriodSeconds: number;
  /** Its requests for cpu and memory. */
  native: Amounts;
  /** Its requests for our resources. */
  extended: Record<Extended, number>;
  /** Its requests for room on NUMA nodes, by resource. */
  numa?: Record<string, number>;
}

export function toBoundPod(pod: z.infer<typeof scheduledPodSchema>): BoundPod {
  const {
    uid = "",
    namespace = "",
    name = "",
    annotations,
    creationTimestamp,
    deletionTimestamp,
  } = pod.metadata;
  const { priority = 0, terminationGracePeriodSeconds = DEFAULT_GRACE_PERIOD_SECONDS } = pod.spec;
  const podClass = classOf(pod.metadata);
  return {
    uid,
    namespace,
    name,
    workload: workloadOf(pod.metadata),
    createdAt: creationTimestamp === undefined ? undefined : Date.parse(creationTimestamp) / 1000,
    class: podClass,
    oversold: podClass === "oversold",
    isQueued: (podClass === "oversold" && isQueued(pod.metadata.labels)) || undefined,
    priority: namedPriority(priority, annotations, pod.spec.priorityClassName),
    critical:
      priority >= CRITICAL_PRIORITY ||
      podClass === "system" ||
      annotations?.[MIRROR_ANNOTATION] !== undefined,
    terminating: deletionTimestamp !== undefined,
    gracePeriodSeconds: terminationGracePeriodSeconds,
    native: { cpu: podRequest(pod, "cpu"), memory: podRequest(pod, "memory") },
    extended: perExtended((resource) => podRequest(pod, EXTENDED_RESOURCES[resource])),
    numa: numaRequestsOf(pod),
  };
}

export function totalRequests(pods: readonly BoundPod[]): Record<Extended, number> {
  const totalOf = (resource: Extended): number => sum(pods, (pod) => pod.extended[resource]);
  return perExtended((resource) => Math.min(totalOf(resource), Number.MAX_SAFE_INTEGER));
}
