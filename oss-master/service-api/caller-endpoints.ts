import type { CallerInfo } from "../../core/service-api/routes.ts";
import { WORKLOAD_RESOURCES } from "../../core/service-api/workload-object.ts";
import { WORKLOAD_KINDS } from "../../core/service-api/workloads.ts";
import type { Right } from "./callers.ts";
import {
  allowedNamespaces,
  type Endpoints,
  LIST_NODES,
  LIST_PODS,
  LIST_RULES,
  type ServiceCall,
} from "./endpoint.ts";

async function answersTo<Key extends string>(
  { caller }: ServiceCall,
  rights: Record<Key, Right>,
): Promise<Record<Key, boolean>> {
  const answers = Object.entries<Right>(rights).map(
    async ([key, right]) => [key, await caller.may(right)] as const,
  );
  return Object.fromEntries(await Promise.all(answers)) as Record<Key, boolean>;
}

export const callerEndpoints: Endpoints<"getCaller"> = {
  async getCaller({ query: { namespace } }, call) {
    const { username, groups } = call.caller;
    const patches = Object.fromEntries(
      WORKLOAD_KINDS.map((kind) => [kind, { verb: "patch", ...WORKLOAD_RESOURCES[kind], namespace }]),
    ) as Record<keyof CallerInfo["may"]["changeWorkloads"], Right>;
    const [reach, changeWorkloads, may] = await Promise.all([
      allowedNamespaces(call, LIST_PODS),
      answersTo(call, patches),
      answersTo(call, {
        listNodes: LIST_NODES,
        changeNodes: { ...LIST_NODES, verb: "patch" },
        evictPods: { ...LIST_PODS, verb: "create", subresource: "eviction", namespace },
        pauseNodes: { ...LIST_RULES, verb: "create", resource: "colocationpauses" },
        listRules: LIST_RULES,
        createRules: { ...LIST_RULES, verb: "create" },
        updateRules: { ...LIST_RULES, verb: "update" },
        deleteRules: { ...LIST_RULES, verb: "delete" },
      }),
    ]);
    const inUse = async (): Promise<string[]> => {
      const mayListAll = await call.caller.may({ ...LIST_PODS, resource: "namespaces" });
      if (mayListAll) return [...(await call.cluster.namespaceLabels()).keys()];
      return [...new Set((await call.cluster.pods("all")).map((pod) => pod.namespace))];
    };
    const namespaces = reach === "all" ? (await inUse()).sort() : reach;
    return { username, groups, allNamespaces: reach === "all", namespaces, may: { ...may, changeWorkloads } };
  },
};
