// Evicts a pod with the caller's rights, so that its Job counts no failure. A Job counts only the pods that have its
// finalizer. That must go before the eviction, and come back if the pod stays, or its success would be lost.

import { z } from "zod";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import { JOB_FINALIZER, waitingPodSchema } from "../../core/pod/max-wait.ts";
import { ignoresEvictionsSchema } from "../../core/service-api/pauses.ts";
import { ApiError, apiPath, ignoreNotFound, ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { retryOnConflict } from "./retry-on-conflict.ts";

const pathOf = ({ namespace, name }: BoundPod): string =>
  apiPath`/api/v1/namespaces/${namespace}/pods/${name}`;

function callEviction(client: KubeClient, pod: BoundPod, dryRun?: ["All"]): Promise<unknown> {
  const { namespace, name, uid } = pod;
  const deleteOptions = { preconditions: { uid }, dryRun };
  const body = { apiVersion: "policy/v1", kind: "Eviction", metadata: { namespace, name }, deleteOptions };
  return client.request({ method: "POST", path: `${pathOf(pod)}/eviction`, body, schema: z.unknown() });
}

/** Undefined when it has gone, or is leaving. */
async function readPod(
  client: KubeClient,
  pod: BoundPod,
): Promise<z.infer<typeof waitingPodSchema> | undefined> {
  const live = await client.request({ path: pathOf(pod), schema: waitingPodSchema }).catch(ignoreNotFound);
  return live?.metadata.uid === pod.uid && live.metadata.deletionTimestamp === undefined ? live : undefined;
}

/** Gives whether it changed the pod. What has finished keeps its finalizer, so that its result counts. */
function setCounted(client: KubeClient, pod: BoundPod, isCounted: boolean): Promise<boolean> {
  return retryOnConflict(async () => {
    const live = await readPod(client, pod);
    const { resourceVersion, finalizers: before = [] } = live?.metadata ?? {};
    if (!live || before.includes(JOB_FINALIZER) === isCounted) return false;
    if (!isCounted && ["Succeeded", "Failed"].includes(live.status.phase ?? "")) return false;
    const finalizers = isCounted
      ? [...before, JOB_FINALIZER]
      : before.filter((each) => each !== JOB_FINALIZER);
    const body = { metadata: { resourceVersion, finalizers } };
    await client.request({ method: "PATCH", path: pathOf(pod), body, schema: z.unknown() });
    return true;
  });
}

/** A Job that ignores evictions is left to it, and so still counts a pod that succeeds in its grace period. */
async function wouldCountFailure(client: KubeClient, pod: BoundPod): Promise<boolean> {
  const { finalizers, ownerReferences } = (await readPod(client, pod))?.metadata ?? {};
  const job = ownerReferences?.find(({ controller }) => controller);
  if (!job || !finalizers?.includes(JOB_FINALIZER)) return false;
  const path = apiPath`/apis/batch/v1/namespaces/${pod.namespace}/jobs/${job.name}`;
  return !(await client.request({ path, schema: ignoresEvictionsSchema }).catch(ignoreUnreadable));
}

const reasonOf = (error: unknown): string => (error instanceof ApiError ? error.reason : String(error));

/** Gives why not, if the pod stays. Never rejects. */
export async function evictUncounted(client: KubeClient, pod: BoundPod): Promise<string | undefined> {
  let mayBeUncounted = false;
  try {
    if (await wouldCountFailure(client, pod)) {
      await callEviction(client, pod, ["All"]);
      // A patch that gets no answer may have been made.
      mayBeUncounted = true;
      mayBeUncounted = await setCounted(client, pod, false);
    }
    await callEviction(client, pod);
    return undefined;
  } catch (error) {
    if (error instanceof ApiError && error.status === 404) return undefined;
    try {
      if (mayBeUncounted) await setCounted(client, pod, true);
      return reasonOf(error);
    } catch (second) {
      return `${reasonOf(error)}; its Job may now run it a second time, unless you delete it: ${reasonOf(second)}`;
    }
  }
}
