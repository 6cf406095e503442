// What every endpoint is given, and how it checks the caller's rights.

import { API_GROUP } from "../../core/base/names.ts";
import { RequestError } from "../../core/service-api/common.ts";
import type { InputOf, ReplyOf, RouteName } from "../../core/service-api/routes.ts";
import type { KubeClient } from "../../kube/client.ts";
import type { Caller, Right } from "./callers.ts";
import type { ClusterSource, ClusterSummaries } from "./cluster-source.ts";

/** One request to the service API. */
export interface ServiceCall {
  caller: Omit<Caller, "client">;
  /** The caller's own. */
  client: KubeClient;
  /** The same, but its reads outlast the request, for a change that has begun. */
  lastingClient: KubeClient;
  cluster: ClusterSource;
  summaries: ClusterSummaries;
  /** Aborted when the caller has gone, or the time is up. */
  signal: AbortSignal;
}

export type Endpoints<Names extends RouteName = RouteName> = {
  [Name in Names]: (input: InputOf<Name>, call: ServiceCall) => Promise<ReplyOf<Name>>;
};

export const LIST_PODS: Right = { verb: "list", group: "", resource: "pods" };
export const LIST_NODES: Right = { verb: "list", group: "", resource: "nodes" };
export const LIST_PROFILES: Right = { verb: "list", group: API_GROUP, resource: "nodeprofiles" };
export const LIST_RULES: Right = { verb: "list", group: API_GROUP, resource: "colocationrules" };

export function forbidden(
  { caller }: ServiceCall,
  { verb, resource, subresource, namespace }: Right,
): RequestError {
  const place = namespace === undefined ? "" : ` in the namespace ${namespace}`;
  return new RequestError(
    403,
    `the user ${caller.username} may not ${verb} ${resource}${subresource ? `/${subresource}` : ""}${place}`,
  );
}

export async function requireRight(call: ServiceCall, right: Right): Promise<void> {
  if (!(await call.caller.may(right))) throw forbidden(call, right);
}

/** Kubernetes cannot say where someone has a right, so each namespace is asked about. */
function namespacesWith({ caller, cluster }: ServiceCall, right: Right): Promise<string[]> {
  const home = /^system:serviceaccount:([^:]+):/.exec(caller.username)?.slice(1) ?? [];
  const candidates = async (): Promise<string[]> => [
    ...new Set([...home, ...(await cluster.namespaceLabels()).keys()]),
  ];
  return caller.whereMay(right, candidates).then((namespaces) => namespaces.sort());
}

/** Where to look for what the caller may list. A namespace that is asked for by name has to be allowed. */
export async function allowedNamespaces(
  call: ServiceCall,
  right: Right,
  namespace?: string,
): Promise<string[] | "all"> {
  if (namespace === undefined) return (await call.caller.may(right)) ? "all" : namespacesWith(call, right);
  await requireRight(call, { ...right, namespace });
  return [namespace];
}

/** One list for each, where undefined stands for the whole cluster. Refuses a caller who may list nowhere. */
export async function scopesOf(
  call: ServiceCall,
  right: Right,
  namespace?: string,
): Promise<(string | undefined)[]> {
  const reach = await allowedNamespaces(call, right, namespace);
  if (reach.length === 0) throw forbidden(call, right);
  return reach === "all" ? [undefined] : reach;
}
