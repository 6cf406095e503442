import { z } from "zod";
import type { NodeProfileStatus } from "../../core/crd/node-profile.ts";
import { steeringOf } from "../../core/crd/policy.ts";
import { modeOf, type NodeMode } from "../../core/dialects/node-mode.ts";
import { nameMatches, paged, RequestError } from "../../core/service-api/common.ts";
import { latestUse, nodeSeries } from "../../core/service-api/history.ts";
import { misplacementOf } from "../../core/service-api/misplaced.ts";
import {
  cpuMapOf,
  modeLabels,
  namespacesIn,
  nodeSummary,
  type NodeSummaryInput,
  sortedNodes,
  summaryOf,
  visibleProfile,
} from "../../core/service-api/node-view.ts";
import type { MisplacedPod, NodeSummary } from "../../core/service-api/nodes.ts";
import type { InputOf } from "../../core/service-api/routes.ts";
import { readWorkload } from "../../core/service-api/workload-object.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { ApiError, apiPath, ignoreUnreadable } from "../../kube/client.ts";
import { type Node, NODE_PROFILES, nodeProfileSchema, NODES, nodeSchema } from "../../kube/resources.ts";
import {
  type Endpoints,
  LIST_NODES,
  LIST_PODS,
  LIST_PROFILES,
  requireRight,
  scopesOf,
  type ServiceCall,
} from "./endpoint.ts";
import { collectionPath, scan, workloadPath } from "./lists.ts";
import { retryOnConflict } from "./retry-on-conflict.ts";

/** Of one node, the caller's own client reads the very latest. */
function readNode({ client }: ServiceCall, name: string): Promise<Node> {
  return client.request({ path: NODES + apiPath`/${name}`, schema: nodeSchema });
}

async function summaryInputOf({ cluster }: ServiceCall, node: Node): Promise<NodeSummaryInput> {
  const [{ dialects }, agentOn] = await Promise.all([cluster.installation(), cluster.agents()]);
  return { node, dialects, agent: agentOn(node.metadata.name) };
}

export async function visibleNodes(call: ServiceCall): Promise<readonly NodeSummary[]> {
  await requireRight(call, LIST_NODES);
  return call.summaries.nodes({ withProfiles: await call.caller.may(LIST_PROFILES) });
}

async function readableIn({ caller }: ServiceCall, profile: NodeProfileStatus): Promise<string[] | "all"> {
  if (await caller.may(LIST_PODS)) return "all";
  const namespaces = namespacesIn(profile);
  const allowed = await mapConcurrently(namespaces, (namespace) => caller.may({ ...LIST_PODS, namespace }));
  return namespaces.filter((_, index) => allowed[index]);
}

async function setMode(
  call: ServiceCall,
  name: string,
  { mode, from }: InputOf<"setNodeMode">["body"],
): Promise<NodeSummary> {
  const node = await readNode(call, name);
  const input = await summaryInputOf(call, node);
  const { mode: before, obstacle } = summaryOf(input);
  if (from !== undefined && before !== from && before !== mode)
    throw new RequestError(409, `the node ${name} has changed: its mode is now ${before}, not ${from}`);
  if (before === "off" && mode !== "off" && obstacle !== undefined)
    throw new RequestError(422, `the node ${name} cannot take part: ${obstacle}`);
  const { uid, resourceVersion } = node.metadata;
  const patched = await call.client.request({
    method: "PATCH",
    path: NODES + apiPath`/${name}`,
    body: { metadata: { uid, resourceVersion, labels: modeLabels(node, mode, input.dialects) } },
    schema: nodeSchema,
  });
  call.cluster.refresh();
  return summaryOf({ ...input, node: patched });
}

export const nodeEndpoints: Endpoints<"listNodes" | "getNode" | "setNodeMode"> = {
  async listNodes({ query }, call) {
    const nodes = (await visibleNodes(call)).filter(
      ({ name, mode }) => nameMatches(name, query.search) && mode === (query.mode ?? mode),
    );
    return paged(sortedNodes(nodes, query.sort), query);
  },

  async getNode({ params: { name } }, call) {
    const node = await readNode(call, name);
    const [input, stored] = await Promise.all([
      summaryInputOf(call, node),
      call.client
        .request({ path: NODE_PROFILES + apiPath`/${name}`, schema: nodeProfileSchema })
        .catch(ignoreUnreadable),
    ]);
    const { labels } = node.metadata;
    const profile = stored?.status;
    if (!profile) {
      const isMissing = await call.caller.may({ ...LIST_PROFILES, verb: "get", name });
      return { node: isMissing ? nodeSummary(input) : summaryOf(input), labels, series: [] };
    }
    const [readable, history] = await Promise.all([readableIn(call, profile), call.cluster.history()]);
    return {
      node: nodeSummary({ ...input, profile, used: latestUse(history).get(name) }),
      labels,
      profile: visibleProfile(profile, readable),
      series: nodeSeries(history, name),
      cpuMap: cpuMapOf(profile, readable),
    };
  },

  async setNodeMode({ params: { name }, body }, call) {
    await requireRight(call, { ...LIST_NODES, verb: "patch", name });
    // The kubelet and the master write to the Node too.
    return retryOnConflict(() => setMode(call, name, body));
  },
};

async function misplacedOn(call: ServiceCall, name: string, asked?: NodeMode): Promise<MisplacedPod[]> {
  const { client, cluster } = call;
  const node = await readNode(call, name);
  const [scopes, installation, policies] = await Promise.all([
    scopesOf(call, LIST_PODS),
    cluster.installation(),
    cluster.policies(),
  ]);
  const mode = asked ?? modeOf(node.metadata.labels, installation.dialects);
  const settings = { ...installation, steering: steeringOf(policies) };
  const query = { fieldSelector: `spec.nodeName=${name}` };
  const sources = scopes.map((scope) => ({ client, path: collectionPath("Pod", scope), query }));
  const { items } = await scan(sources, (object) => {
    const pod = readWorkload("Pod", object);
    return pod && misplacementOf(pod, mode, settings);
  });
  return items;
}

/** Gives why not, if the pod stays. The Eviction API honours disruption budgets. */
async function evict(
  { client, signal }: ServiceCall,
  pod: MisplacedPod | undefined,
): Promise<string | undefined> {
  if (!pod) return "it is not among the pods that do not belong on the node";
  if (pod.refusal !== undefined) return pod.refusal;
  if (signal.aborted) return "the request was cancelled";
  const { namespace, name, uid } = pod;
  try {
    await client.request({
      method: "POST",
      path: `${workloadPath({ kind: "Pod", namespace, name })}/eviction`,
      body: {
        apiVersion: "policy/v1",
        kind: "Eviction",
        metadata: { namespace, name },
        deleteOptions: { preconditions: { uid } },
      },
      schema: z.unknown(),
    });
    return undefined;
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    // To fail the whole request would hide which of the others are gone.
    return error.status === 0
      ? "the API server gave no answer, so it may have been evicted all the same"
      : error.reason;
  }
}

export const evictionEndpoints: Endpoints<"listMisplacedPods" | "evictPods"> = {
  listMisplacedPods: async ({ params, query }, call) => ({
    items: await misplacedOn(call, params.name, query.mode),
  }),

  async evictPods({ params, body: { pods } }, call) {
    await mapConcurrently(pods, ({ namespace, name }) =>
      requireRight(call, { ...LIST_PODS, verb: "create", subresource: "eviction", namespace, name }),
    );
    const misplaced = await misplacedOn(call, params.name);
    const items = await mapConcurrently(pods, async ({ namespace, name, uid }) => {
      const pod = misplaced.find(
        (each) => each.uid === uid && each.namespace === namespace && each.name === name,
      );
      const reason = await evict(call, pod);
      return { namespace, name, evicted: reason === undefined, reason };
    });
    call.cluster.refresh();
    return { items };
  },
};
