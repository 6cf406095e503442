// The keys by which Gleaner and Kueue know each other's pods.

import type { Labels } from "../base/label-selector.ts";

/** On a Job or a plain pod: the LocalQueue in which it waits. */
export const QUEUE_LABEL = "kueue.x-k8s.io/queue-name";
/** Kueue puts it on every pod that it has admitted. */
const POD_SET_LABEL = "kueue.x-k8s.io/podset";

/**
 * The key of a taint and a toleration that exist only on ResourceFlavors. The flavor for spare capacity has the taint
 * `spare`, which keeps out all but oversold work. The native flavor gives its pods the toleration `native`.
 */
export const FLAVOR_KEY = "gleaner.dev/flavor";

/** Whether Kueue has admitted this pod or workload, or is to. */
export function isQueued(labels: Labels = {}): boolean {
  return labels[QUEUE_LABEL] !== undefined || labels[POD_SET_LABEL] !== undefined;
}
