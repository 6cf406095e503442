import { gainedBy } from "../../core/service-api/account-view.ts";
import { ACTION_EVENTS } from "../../core/service-api/diagnosis.ts";
import { clusterSeries, gainedIn } from "../../core/service-api/history.ts";
import type { NodeSummary } from "../../core/service-api/nodes.ts";
import { actionOf, countByMode, salesOf } from "../../core/service-api/statistics-view.ts";
import type { Statistics } from "../../core/service-api/statistics.ts";
import { apiPath } from "../../kube/client.ts";
import {
  allowedNamespaces,
  type Endpoints,
  forbidden,
  LIST_NODES,
  LIST_PODS,
  LIST_PROFILES,
  scopesOf,
  type ServiceCall,
} from "./endpoint.ts";
import { scan } from "./lists.ts";
import { visibleNodes } from "./node-endpoints.ts";

async function capacityOf(
  { caller, cluster }: ServiceCall,
  nodes: readonly NodeSummary[],
  namespace: string | undefined,
): Promise<Statistics["capacity"]> {
  if (!(await caller.may(LIST_PROFILES))) return undefined;
  const [history, seesRequests] = await Promise.all([cluster.history(), caller.may(LIST_PODS)]);
  const series = clusterSeries(history).map((point) =>
    seesRequests ? point : { ...point, requested: undefined },
  );
  // The other statistics do not depend on whether the account can be read.
  const gained =
    namespace === undefined
      ? gainedIn(history)
      : gainedBy(await cluster.account("namespace").catch(() => []), namespace);
  return { ...salesOf(nodes), series, gained };
}

export const statisticsEndpoints: Endpoints<"getStatistics" | "listActions"> = {
  async getStatistics({ query }, call) {
    const [reach, seesNodes] = await Promise.all([
      allowedNamespaces(call, LIST_PODS, query.namespace),
      call.caller.may(LIST_NODES),
    ]);
    if (reach.length === 0 && !seesNodes) throw forbidden(call, LIST_PODS);
    const nodes = seesNodes ? await visibleNodes(call) : undefined;
    return {
      workloads: reach.length === 0 ? undefined : await call.summaries.classCounts(reach),
      nodes: nodes && countByMode(nodes),
      capacity: nodes && (await capacityOf(call, nodes, query.namespace)),
    };
  },

  async listActions({ query: { namespace, node, limit } }, call) {
    const scopes = await scopesOf(call, { verb: "list", group: "", resource: "events" }, namespace);
    const sources = scopes.map((scope) => ({
      client: call.client,
      path: scope === undefined ? "/api/v1/events" : apiPath`/api/v1/namespaces/${scope}/events`,
      query: { fieldSelector: ACTION_EVENTS },
    }));
    const { items, partial } = await scan(sources, actionOf);
    const actions = items.filter((action) => action.node === (node ?? action.node));
    return {
      items: actions.sort((a, b) => Date.parse(b.time) - Date.parse(a.time)).slice(0, limit),
      partial,
    };
  },
};
