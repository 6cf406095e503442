import { randomUUID } from "node:crypto";
import { z } from "zod";
import { messageOf } from "../../core/base/errors.ts";
import { CLASS_LABEL, CLOSED_LABEL, LOAD_LABEL } from "../../core/base/names.ts";
import { markChanges, NO_MARKS } from "../../core/eviction/node-marks.ts";
import { scheduledPodSchema } from "../../core/pod/bound-pod.ts";
import { isFinished, type Pod } from "../../core/pod/pod.ts";
import { ApiError, apiPath, ignoreNotFound, ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { releaseMarksSchema } from "../../kube/recreate.ts";
import {
  leasePath,
  type Node,
  NODE_PROFILES,
  nodeProfileSchema,
  NODES,
  nodeSchema,
  PODS,
} from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { eventRequest, NOT_UNDONE } from "../../oss-master/event-sender.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { listedResources, mustLeave, requestsOurResources } from "./pure/leftovers.ts";
import {
  checkNamespace,
  daemonSetPath,
  type NodeProblem,
  podsOf,
  readinessOf,
  retry,
  type UninstallSession,
  waitUntilNoneLeft,
  write,
} from "./session.ts";
import { undoCgroups } from "./undo-cgroups.ts";

/** No pod is converted or steered after this, and none is refused because the webhook has gone. */
async function stopAdmission(session: UninstallSession): Promise<void> {
  // With the other gone first, it would refuse oversold pods for not having been converted.
  for (const kind of ["validating", "mutating"]) {
    const path = `/apis/admissionregistration.k8s.io/v1/${kind}webhookconfigurations/gleaner`;
    await retry(session, () => write(session, { method: "DELETE", path }));
  }
  session.say("Deleted the webhook configurations.");
}

/** The nodes on which a deleted pod can be expected to end. */
async function readyNodes({ client }: UninstallSession): Promise<Set<string | undefined>> {
  const nodes = await listAll(client, NODES, nodeSchema);
  return new Set(nodes.filter((node) => readinessOf(node) === "True").map(({ metadata }) => metadata.name));
}

/** A master would put back all that is taken off the Nodes. */
async function stopMaster(session: UninstallSession): Promise<void> {
  const path = apiPath`/apis/apps/v1/namespaces/${session.namespace}/deployments/gleaner-master/scale`;
  await retry(session, () => write(session, { method: "PATCH", path, body: { spec: { replicas: 0 } } }));
  let left = 0;
  await waitUntilNoneLeft(session, async () => {
    const [pods, ready] = await Promise.all([podsOf(session, "master"), readyNodes(session)]);
    const isAlive = ({ spec, status }: (typeof pods)[number]): boolean =>
      !["Succeeded", "Failed"].includes(status.phase ?? "") && (!spec.nodeName || ready.has(spec.nodeName));
    return (left = pods.filter(isAlive).length);
  });
  if (left > 0) throw new Error("the pods of gleaner-master do not end; see that nothing scales it up again");
  session.say("Stopped the master.");
}

/** The second scheduler makes its Lease again without the release's marks, and Helm would leave that one behind. */
async function markSchedulerLease({ client, namespace }: UninstallSession): Promise<void> {
  const path = leasePath(namespace, "gleaner-scheduler");
  const schema = z.object({ metadata: releaseMarksSchema });
  const lease = await client.request({ path, schema });
  if (Object.keys(lease.metadata.annotations).length > 0) return;
  const body = await client.request({ path: daemonSetPath(namespace), schema });
  await client.request({ method: "PATCH", path, body, schema });
}

const MAX_GRACE_SECONDS = 30;

type ListedPod = z.infer<typeof scheduledPodSchema>;

const nameOf = ({ metadata: { namespace = "", name = "" } }: Pod): string => `${namespace}/${name}`;

/** Deletes the pods that cannot outlive Gleaner. An eviction would not do: a disruption budget may refuse it for ever. */
class OversoldPods {
  /** The names, by uid. */
  readonly deleted = new Map<string | undefined, string>();

  constructor(private readonly session: UninstallSession) {}

  /** Waits for those that it finds, while the guard still protects the services from them. */
  async remove(): Promise<void> {
    const { session } = this;
    const ready = await retry(session, () => readyNodes(session));
    // A controller whose template names our resources makes such pods for as long as it exists.
    let first: Set<string | undefined> | undefined;
    await waitUntilNoneLeft(session, async () => {
      const pods = await this.#find();
      first ??= new Set(pods.map(({ metadata }) => metadata.uid));
      const awaited = pods.filter(({ metadata }) => first?.has(metadata.uid));
      await this.#delete(awaited);
      return awaited.filter(({ spec }) => ready.has(spec.nodeName)).length;
    });
  }

  /** For those that were admitted or bound while the Nodes still listed our resources. */
  removeLatecomers(): Promise<void> {
    return retry(this.session, async () => this.#delete(await this.#find()));
  }

  /** The pods that stay, and wait for a resource that no node has any more. */
  async stranded(): Promise<string[]> {
    const { session } = this;
    const query = { fieldSelector: "spec.nodeName=" };
    const pods = await retry(session, () => listAll(session.client, PODS, scheduledPodSchema, query));
    return pods
      .filter((pod) => !isFinished(pod) && !pod.metadata.deletionTimestamp && requestsOurResources(pod))
      .map(nameOf);
  }

  async #find(): Promise<ListedPod[]> {
    const query = { labelSelector: `${CLASS_LABEL}=oversold` };
    return (await listAll(this.session.client, PODS, scheduledPodSchema, query)).filter(mustLeave);
  }

  async #delete(pods: readonly ListedPod[]): Promise<void> {
    const due = pods.filter(({ metadata }) => !this.deleted.has(metadata.uid));
    await mapConcurrently(due, async (pod) => {
      const { namespace = "", name = "", uid } = pod.metadata;
      const gracePeriodSeconds = Math.min(
        pod.spec.terminationGracePeriodSeconds ?? Infinity,
        MAX_GRACE_SECONDS,
      );
      // A pod that has taken over the name may be an online one. The conflict then makes us look again.
      const body = { gracePeriodSeconds, preconditions: { uid } };
      await write(this.session, {
        method: "DELETE",
        path: apiPath`/api/v1/namespaces/${namespace}/pods/${name}`,
        body,
      });
      this.deleted.set(uid, nameOf(pod));
    });
  }
}

async function clearNode(session: UninstallSession, node: Node): Promise<void> {
  const path = apiPath`/api/v1/nodes/${node.metadata.name}`;
  const { closed, taints, removeConditions = [] } = markChanges(node, NO_MARKS) ?? {};
  if (closed !== undefined || taints || LOAD_LABEL in node.metadata.labels) {
    // The list of taints is replaced whole, so it must be the very one that the Node has now.
    const labels = { [CLOSED_LABEL]: null, [LOAD_LABEL]: null };
    const metadata = { resourceVersion: node.metadata.resourceVersion, labels };
    await write(session, { method: "PATCH", path, body: { metadata, spec: { taints } } });
  }
  const listed = listedResources(node.status);
  if (listed.length + removeConditions.length === 0) return;
  const removed = Object.fromEntries(listed.map((name) => [name, null]));
  const conditions = removeConditions.map((type) => ({ type, $patch: "delete" }));
  await write(session, {
    method: "PATCH",
    path: `${path}/status`,
    contentType: "application/strategic-merge-patch+json",
    body: {
      status: { capacity: removed, allocatable: removed, ...(conditions.length > 0 && { conditions }) },
    },
  });
}

/** Takes all that a master writes off every Node, and gives the Nodes for which the API server refused that. */
async function clearNodes(session: UninstallSession): Promise<NodeProblem[]> {
  const { client } = session;
  const nodes = await retry(session, () => listAll(client, NODES, nodeSchema));
  const refusals = await mapConcurrently(nodes, async (node): Promise<NodeProblem[]> => {
    const path = apiPath`/api/v1/nodes/${node.metadata.name}`;
    let attempts = 0;
    try {
      await retry(session, async () => {
        const live =
          attempts++ === 0 ? node : await client.request({ path, schema: nodeSchema }).catch(ignoreNotFound);
        if (live) await clearNode(session, live);
      });
      return [];
    } catch (error) {
      if (!(error instanceof ApiError) || session.signal.aborted) throw error;
      const problem = `it keeps Gleaner's resources or taints, which you must remove yourself: ${error.reason}`;
      return [{ node, problem }];
    }
  });

  // The CRDs may have been deleted first.
  const profiles = await retry(session, () =>
    listAll(client, NODE_PROFILES, nodeProfileSchema).catch(ignoreNotFound),
  );
  await mapConcurrently(profiles ?? [], ({ metadata }) => {
    const path = `${NODE_PROFILES}/${encodeURIComponent(metadata.name)}`;
    return retry(session, () => write(session, { method: "DELETE", path }));
  });
  session.say(
    "Took the extended resources, conditions and taints off the Nodes, and deleted the NodeProfiles.",
  );
  return refusals.flat();
}

/** Longer than a pod gets to end, and than Kubernetes takes to notice that a node is dead. */
const PATIENCE_MS = 60_000;

interface UninstallOptions
  extends
    Pick<UninstallSession, "client" | "namespace" | "dialects" | "say">,
    Partial<Pick<UninstallSession, "patienceMs" | "pollMs">> {
  timeoutMs: number;
}

interface UninstallResult {
  /** As namespace/name, like `strandedPods`. */
  deletedPods: string[];
  /** They stay Pending until they are made again without our resources. */
  strandedPods: string[];
  nodesNotUndone: { node: string; problem: string }[];
}

async function leaveEvents(session: UninstallSession, problems: readonly NodeProblem[]): Promise<void> {
  let refusal: string | undefined;
  await mapConcurrently(problems, ({ node: { metadata }, problem }) => {
    const { name, uid } = metadata;
    const message = `Gleaner was uninstalled without undoing its work on ${name}: ${problem}`;
    const event = {
      subject: { name, uid },
      key: randomUUID(),
      type: "Warning" as const,
      reason: NOT_UNDONE,
      message,
    };
    return write(session, eventRequest(name, event)).catch(
      (error: unknown) => void (refusal = messageOf(error)),
    );
  });
  if (refusal !== undefined)
    session.say(`Could not leave an Event on each node that is not undone: ${refusal}`);
}

async function runSteps(session: UninstallSession): Promise<UninstallResult> {
  await retry(session, () => checkNamespace(session));
  await stopAdmission(session);
  await stopMaster(session);
  const pods = new OversoldPods(session);
  await pods.remove();
  session.say(`Deleted ${pods.deleted.size} oversold ${pods.deleted.size === 1 ? "pod" : "pods"}.`);
  const refusals = await clearNodes(session);
  await pods.removeLatecomers();
  const problems = [...refusals, ...(await undoCgroups(session))];
  const strandedPods = await pods.stranded();
  await leaveEvents(session, problems);
  await retry(session, () => markSchedulerLease(session).catch(ignoreUnreadable));
  return {
    deletedPods: [...pods.deleted.values()],
    strandedPods,
    nodesNotUndone: problems.map(({ node, problem }) => ({ node: node.metadata.name, problem })),
  };
}

/** Undoes all that Gleaner's programs have made, which Helm knows nothing of. A second run goes on where one stopped. */
export async function uninstall({
  client,
  timeoutMs,
  ...options
}: UninstallOptions): Promise<UninstallResult> {
  const signal = AbortSignal.timeout(timeoutMs);
  const bounded: KubeClient = { ...client, request: (request) => client.request({ ...request, signal }) };
  try {
    return await runSteps({ patienceMs: PATIENCE_MS, pollMs: 500, ...options, client: bounded, signal });
  } catch (error) {
    if (!signal.aborted) throw error;
    throw new Error(`not finished after ${timeoutMs / 1000} s; uninstall again to go on from here`, {
      cause: error,
    });
  }
}
