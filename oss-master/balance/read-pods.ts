// The master's cache holds too little of a pod to tell where else it could run, so a pod is read before it is moved.

import { z } from "zod";
import { type WholePod, wholePodSchema, whyNotReplaced } from "../../core/balance/destination.ts";
import { withOwnKeys } from "../../core/dialects/translate-keys.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import { replacingController } from "../../core/pod/max-wait.ts";
import { PODS } from "../../kube/resources.ts";
import { readWorkload } from "../../kube/workloads.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";

const listSchema = z.object({ items: z.array(wholePodSchema).nullable() });

/** By uid. */
export async function readPodsOn(
  { client, signal }: MasterContext,
  { dialects }: ClusterCache,
  node: string,
): Promise<Map<string | undefined, WholePod>> {
  // With this version the API server answers from its own cache, which has an index by node.
  const query = { fieldSelector: `spec.nodeName=${node}`, resourceVersion: "0" };
  const { items } = await client.request({ path: PODS, query, schema: listSchema, signal });
  const pods = (items ?? []).flatMap((pod) =>
    pod ? { ...pod, metadata: withOwnKeys(pod, dialects).metadata } : [],
  );
  return new Map(pods.map((pod) => [pod.metadata.uid, pod]));
}

/** Why the pod's controller, as it is now, would not make good an eviction. */
export async function readWhyNotReplaced(
  { client }: MasterContext,
  pod: BoundPod,
  { metadata }: WholePod,
): Promise<string | undefined> {
  const controller = replacingController(metadata);
  const found = controller && (await readWorkload(client, pod.namespace, controller));
  return whyNotReplaced(pod, controller, found?.object, metadata.labels);
}

/** Gives the pods that hold a node's resources, or are about to. */
export function podsHolding(cache: ClusterCache): (node: string) => BoundPod[] {
  return (node) => Object.values(cache.podsOn(node)).flat();
}
