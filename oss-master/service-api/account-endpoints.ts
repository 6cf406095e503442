import { accountReport } from "../../core/service-api/account-view.ts";
import {
  allowedNamespaces,
  type Endpoints,
  forbidden,
  LIST_NODES,
  LIST_PODS,
  requireRight,
} from "./endpoint.ts";

export const accountEndpoints: Endpoints<"getReport"> = {
  async getReport({ query }, call) {
    // A node's figures are those of every namespace on it.
    if (query.by === "node") for (const right of [LIST_PODS, LIST_NODES]) await requireRight(call, right);
    const reach = await allowedNamespaces(call, LIST_PODS, query.namespace);
    if (reach.length === 0) throw forbidden(call, LIST_PODS);
    return accountReport(await call.cluster.account(query.by), query, reach, Date.now() / 1000);
  },
};
