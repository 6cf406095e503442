// Finds out why a pod does not run, for the service API and for `gleaner explain` alike.

import { z } from "zod";
import { RequestError } from "../../core/service-api/common.ts";
import { ACTION_EVENTS, type Diagnosis, type Failure } from "../../core/service-api/diagnosis.ts";
import { batchWorkAt, failureOf, podRecordSchema } from "../../core/service-api/failure.ts";
import {
  type PendingContext,
  quotaRefusalIn,
  readPendingPod,
  roomsOf,
  whyPending,
} from "../../core/service-api/pending.ts";
import { actionOf } from "../../core/service-api/statistics-view.ts";
import { timestampOf } from "../../core/base/timestamp.ts";
import type { Dialects } from "../../core/dialects/dialect.ts";
import { Slices } from "../../daemon/time-slices.ts";
import { apiPath, ignoreNotFound, ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { PODS } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import type { ClusterSource } from "./cluster-source.ts";
import { type Endpoints, LIST_PODS, scopesOf } from "./endpoint.ts";
import { collectionPath, scan, workloadPath } from "./lists.ts";

export const UNBOUND = "spec.nodeName=,status.phase=Pending";

export type NodeSource = Pick<ClusterSource, "nodes" | "profiles" | "history">;

async function readContext(source: NodeSource, dialects: Dialects): Promise<PendingContext> {
  const [nodes, profiles, { bestOffers }] = await Promise.all([
    source.nodes(),
    source.profiles(),
    source.history(),
  ]);
  const statuses = new Map(profiles.map(({ metadata, status }) => [metadata.name, status]));
  return {
    rooms: roomsOf(nodes, (name) => statuses.get(name), dialects),
    bestOffers,
    nowSeconds: Date.now() / 1000,
  };
}

/** Undefined for a caller who may not see the node's other pods. */
async function readBatchWork(
  client: KubeClient,
  { uid, node, time }: { uid: string | undefined; node: string; time: string },
  dialects: Dialects,
): Promise<Failure["batch"]> {
  const query = { fieldSelector: `spec.nodeName=${node}` };
  const pods = await listAll(client, PODS, podRecordSchema, query).catch(ignoreUnreadable);
  if (!pods) return undefined;
  const events = { client, path: "/api/v1/events", query: { fieldSelector: ACTION_EVENTS } };
  const { items: actions = [], partial = true } =
    (await scan([events], actionOf).catch(ignoreUnreadable)) ?? {};
  const work = batchWorkAt(
    time,
    pods.filter(({ metadata }) => metadata.uid !== uid),
    actions.filter((action) => action.node === node),
    dialects,
  );
  return { ...work, partial };
}

/** For a pod that does not exist. */
export async function findQuotaRefusal(
  client: KubeClient,
  { namespace, name }: { namespace: string; name: string },
): Promise<Diagnosis["pending"]> {
  const path = apiPath`/api/v1/namespaces/${namespace}/events`;
  const source = { client, path, query: { fieldSelector: "reason=FailedCreate" } };
  return (await scan([source], (event) => quotaRefusalIn(event, name)).catch(ignoreUnreadable))?.items.at(-1);
}

/** `pending` is left out where the nodes cannot be read. */
export async function diagnose(
  client: KubeClient,
  object: unknown,
  source: NodeSource,
  dialects: Dialects,
): Promise<Diagnosis> {
  const waiting = readPendingPod(object, dialects);
  const context = waiting && (await readContext(source, dialects).catch(ignoreUnreadable));
  if (context) return { pending: whyPending(waiting, context) };
  const pod = podRecordSchema.safeParse(object).data;
  const failure = pod && failureOf(pod);
  const node = pod?.spec.nodeName;
  if (!failure || node === undefined) return {};
  const batch = await readBatchWork(client, { uid: pod.metadata.uid, node, time: failure.time }, dialects);
  return { failure: { ...failure, batch } };
}

// Whoever may read a pod learns its cause with no right to the nodes, as from its Event.
export const diagnosisEndpoints: Endpoints<"diagnosePod" | "listPendingPods"> = {
  async diagnosePod({ params }, { client, cluster }) {
    const path = workloadPath({ kind: "Pod", ...params });
    const pod = await client.request({ path, schema: z.unknown() }).catch(ignoreNotFound);
    if (pod !== undefined) return diagnose(client, pod, cluster, (await cluster.installation()).dialects);
    const pending = await findQuotaRefusal(client, params);
    if (pending) return { pending };
    throw new RequestError(404, `there is no pod ${params.name} in the namespace ${params.namespace}`);
  },

  async listPendingPods({ query: { namespace, limit } }, call) {
    const { client, cluster } = call;
    const [scopes, { dialects }] = await Promise.all([
      scopesOf(call, LIST_PODS, namespace),
      cluster.installation(),
    ]);
    const query = { fieldSelector: UNBOUND };
    const sources = scopes.map((scope) => ({ client, path: collectionPath("Pod", scope), query }));
    const { items: pods, partial } = await scan(sources, (object) => readPendingPod(object, dialects));
    if (pods.length === 0) return { items: [], total: 0, partial };
    const context = await readContext(cluster, dialects);
    const slices = new Slices();
    const items = [];
    for (const pod of pods.sort((a, b) => a.createdAt - b.createdAt).slice(0, limit)) {
      const since = timestampOf(pod.createdAt);
      items.push({ namespace: pod.namespace, name: pod.name, since, pending: whyPending(pod, context) });
      // Each takes a pass over all nodes, and the leader has reports to answer.
      if (slices.isOver) await slices.rest();
    }
    return { items, total: pods.length, partial };
  },
};
