// Finds out where and how Gleaner is installed in a cluster, and whether its master leads.
import { z } from "zod";
import { API_VERSION } from "../core/base/names.ts";
import { describeDuration } from "../core/base/wording.ts";
import { type Dialects, DIALECTS } from "../core/dialects/dialect.ts";
import { apiPath, ignoreNotFound, type KubeClient } from "../kube/client.ts";
import { type Lease, leasePath, leaseSchema, MASTER_LEASE } from "../kube/resources.ts";
import { flagValue } from "./doctor/pure/command-line.ts";

export const USUAL_NAMESPACE = "gleaner-system";
export const DAEMON_SETS = "/apis/apps/v1/daemonsets";
const NODE_DAEMON_SET = "gleaner-node";

const daemonSetSchema = z
  .object({
    metadata: z.object({ namespace: z.string() }),
    spec: z.object({
      template: z.object({
        spec: z.object({
          containers: z.array(z.object({ args: z.array(z.string()).default([]) })),
          volumes: z
            .array(z.object({ name: z.string(), hostPath: z.object({ path: z.string() }).optional() }))
            .default([]),
        }),
      }),
    }),
  })
  .transform(({ metadata, spec: { template } }) => ({
    namespace: metadata.namespace,
    args: template.spec.containers[0]?.args ?? [],
    hostPaths: new Map(template.spec.volumes.map(({ name, hostPath }) => [name, hostPath?.path])),
  }));
export type NodeDaemonSet = z.infer<typeof daemonSetSchema>;

/** It shows where and how Gleaner is installed. A user who may not search all namespaces gets the usual one. */
export async function findNodeDaemonSet(
  client: KubeClient,
  namespace?: string,
): Promise<NodeDaemonSet | undefined> {
  if (namespace !== undefined) {
    const path = apiPath`/apis/apps/v1/namespaces/${namespace}/daemonsets/${NODE_DAEMON_SET}`;
    return client.request({ path, schema: daemonSetSchema }).catch(ignoreNotFound);
  }
  const query = { fieldSelector: `metadata.name=${NODE_DAEMON_SET}` };
  return client
    .request({ path: DAEMON_SETS, query, schema: z.object({ items: z.array(daemonSetSchema) }) })
    .then(
      ({ items }) => ownOf(items),
      () => findNodeDaemonSet(client, USUAL_NAMESPACE),
    );
}

/** Any tenant can make a DaemonSet of that name, and must not be taken for Gleaner. */
function ownOf(found: readonly NodeDaemonSet[]): NodeDaemonSet | undefined {
  const usual = found.find(({ namespace }) => namespace === USUAL_NAMESPACE);
  if (usual !== undefined || found.length <= 1) return usual ?? found[0];
  const namespaces = found.map(({ namespace }) => namespace).join(", ");
  throw new Error(`several namespaces have a DaemonSet ${NODE_DAEMON_SET}: ${namespaces}`);
}

export function dialectsOf(daemonSet: NodeDaemonSet | undefined): Dialects {
  const list = flagValue(daemonSet?.args ?? [], "dialects") ?? "all";
  return list === "all" ? DIALECTS : DIALECTS.filter((dialect) => list.split(",").includes(dialect));
}

/** The plurals of Gleaner's custom resources that the cluster has. Every user may ask. */
export async function servedResources(client: KubeClient): Promise<string[]> {
  const schema = z.object({ resources: z.array(z.object({ name: z.string() })) });
  const group = await client.request({ path: `/apis/${API_VERSION}`, schema }).catch(ignoreNotFound);
  return group?.resources.map(({ name }) => name) ?? [];
}

/** Beyond the Lease's own duration, since this machine's clock may be off. */
const CLOCK_SLACK_SECONDS = 30;
const LEASE_TIMEOUT_MS = 3000;

/** Gleaner's namespace is not known here. A user who may not list all Leases may still read the usual one. */
async function findLease(client: KubeClient): Promise<Lease | undefined> {
  const listed = client.request({
    path: "/apis/coordination.k8s.io/v1/leases",
    query: { fieldSelector: `metadata.name=${MASTER_LEASE}` },
    schema: z.object({ items: z.array(leaseSchema) }),
    timeoutMs: LEASE_TIMEOUT_MS,
  });
  const usual = {
    path: leasePath(USUAL_NAMESPACE, MASTER_LEASE),
    schema: leaseSchema,
    timeoutMs: LEASE_TIMEOUT_MS,
  };
  return listed.then(
    ({ items }) => items[0],
    () => client.request(usual).catch(() => undefined),
  );
}

/** Undefined while a master leads. */
export function whyLeaderless({ spec }: Lease, nowMs: number): string | undefined {
  const { holderIdentity = "", renewTime = "", leaseDurationSeconds = 0 } = spec;
  const silentSeconds = Math.round((nowMs - Date.parse(renewTime)) / 1000);
  if (holderIdentity !== "" && silentSeconds <= leaseDurationSeconds + CLOCK_SLACK_SECONDS) return undefined;
  const since = silentSeconds > 0 ? `, last renewed ${describeDuration(silentSeconds)} ago` : "";
  return `no master holds the Lease ${MASTER_LEASE}${since}`;
}

/** A warning if no master leads. Undefined if one does, or if the Lease cannot be read. */
export async function masterWarning(client: KubeClient, nowMs = Date.now()): Promise<string | undefined> {
  const lease = await findLease(client);
  const why = lease && whyLeaderless(lease, nowMs);
  return why && `${why}: the amounts stay as they are, and these figures may be old`;
}
