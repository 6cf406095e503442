import { z } from "zod";
import type { Grouping, Period } from "../../core/account/figures.ts";
import type { Policy } from "../../core/crd/policy.ts";
import type { Rule } from "../../core/crd/rule.ts";
import { DIALECTS } from "../../core/dialects/dialect.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import { workloadKey } from "../../core/pod/workload.ts";
import { RequestError } from "../../core/service-api/common.ts";
import { type ClusterHistory, EMPTY_HISTORY, latestUse } from "../../core/service-api/history.ts";
import { type AgentPresence, byName, nodeSummary, summaryOf } from "../../core/service-api/node-view.ts";
import type { NodeSummary } from "../../core/service-api/nodes.ts";
import { type ClassCounts, countByClass } from "../../core/service-api/statistics-view.ts";
import type { Installation } from "../../core/service-api/workload-view.ts";
import { cachedLoad, LoadCache } from "../../daemon/load-cache.ts";
import { ApiError, apiPath, ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { type Node, type NodeProfile, RULES, storedRuleSchema, validRules } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { DamagedAccountError, loadPeriods } from "../account/account-store.ts";
import type { ClusterCache, PlacedPod } from "../cluster-cache.ts";
import { loadHistory } from "./history-recorder.ts";
import { listNamespaceLabels } from "./lists.ts";

const KEPT_MS = { rules: 2000, history: 5000, account: 15_000, namespaces: 10_000, installation: 30_000 };

/** What is too costly to list for each request. It knows no caller: an endpoint checks the right before it reads. */
export interface ClusterSource {
  nodes(): Promise<Node[]>;
  profiles(): Promise<NodeProfile[]>;
  /** The unfinished ones, of these namespaces or of all. */
  pods(namespaces: readonly string[] | "all"): Promise<BoundPod[]>;
  agents(): Promise<(node: string) => AgentPresence>;
  policies(): Promise<Policy[]>;
  rules(): Promise<Rule[]>;
  namespaceLabels(): Promise<ReadonlyMap<string, Record<string, string>>>;
  history(): Promise<ClusterHistory>;
  account(by: Grouping): Promise<Period[]>;
  installation(): Promise<Installation>;
  /** After a write: what is kept may be out of date. */
  refresh(): void;
}

const settingsSchema = z.object({
  data: z.object({
    dialects: z
      .string()
      .transform((list) => DIALECTS.filter((name) => list === "all" || list.split(",").includes(name))),
    excludedNamespaces: z.string().transform((list) => list.split(",")),
  }),
});

export function settingsPath(namespace: string): string {
  return apiPath`/api/v1/namespaces/${namespace}/configmaps/gleaner-console`;
}

async function readInstallation(client: KubeClient, namespace: string): Promise<Installation> {
  const path = settingsPath(namespace);
  const settings = await client.request({ path, schema: settingsSchema }).catch(ignoreUnreadable);
  return settings?.data ?? { dialects: DIALECTS, excludedNamespaces: [namespace, "kube-system"] };
}

function explainAccountFailure(error: unknown): never {
  if (error instanceof DamagedAccountError) throw new RequestError(503, error.message);
  if (!(error instanceof ApiError && error.status === 403)) throw error;
  // This is `gleaner console`, which reads with its user's rights.
  throw new RequestError(
    403,
    "the stored account holds every namespace; for your own, use gleaner report or the console in the cluster",
  );
}

/** The parts that nobody watches. They are read only while the API is in use. */
export function readOnDemand(
  client: KubeClient,
  namespace: string,
): Pick<ClusterSource, "rules" | "namespaceLabels" | "history" | "account" | "installation" | "refresh"> {
  const rules = cachedLoad(KEPT_MS.rules, async () =>
    validRules((await listAll(client, RULES, storedRuleSchema).catch(ignoreUnreadable)) ?? []),
  );
  const accounts = new LoadCache<Period[]>({ keepMs: KEPT_MS.account, maxEntries: 3 });
  return {
    rules,
    account: (by) => accounts.get(by, () => loadPeriods(client, namespace, by).catch(explainAccountFailure)),
    namespaceLabels: cachedLoad(
      KEPT_MS.namespaces,
      async () => (await listNamespaceLabels(client).catch(ignoreUnreadable)) ?? new Map<string, never>(),
    ),
    history: cachedLoad(
      KEPT_MS.history,
      async () => (await loadHistory(client, namespace).catch(ignoreUnreadable))?.history ?? EMPTY_HISTORY,
    ),
    installation: cachedLoad(KEPT_MS.installation, () => readInstallation(client, namespace)),
    refresh: () => rules.clear(),
  };
}

export function agentsAmong(pods: readonly PlacedPod[], namespace: string): (node: string) => AgentPresence {
  const daemonSet = workloadKey(namespace, "DaemonSet", "gleaner-node");
  const byNode = new Map<string | undefined, AgentPresence>();
  for (const { node, isReady, pod } of pods) {
    if (pod.workload === daemonSet && byNode.get(node) !== "ready")
      byNode.set(node, isReady ? "ready" : "unready");
  }
  return (node) => byNode.get(node) ?? "absent";
}

/** A master's, leader or not. */
export function cachedSource(cache: ClusterCache, client: KubeClient, namespace: string): ClusterSource {
  function current<T>(read: () => T): Promise<T> {
    const stale = cache.stale() ?? (cache.profiles.synced ? undefined : "NodeProfiles");
    return stale === undefined
      ? Promise.resolve(read())
      : Promise.reject(new RequestError(503, `the master is waiting for the API server to list ${stale}`));
  }
  return {
    ...readOnDemand(client, namespace),
    nodes: () => current(() => cache.nodes.items()),
    profiles: () => current(() => cache.profiles.items()),
    pods: (namespaces) =>
      current(() => {
        const all = cache.pods.items().map(({ pod }) => pod);
        const wanted = new Set(namespaces);
        return namespaces === "all" ? all : all.filter((pod) => wanted.has(pod.namespace));
      }),
    agents: () => current(() => agentsAmong(cache.pods.items(), namespace)),
    policies: () => current(() => cache.policiesInForce()),
  };
}

const KEPT_PER_MS_SPENT = 20;
/** What is this cheap is not kept, so that a small cluster shows a change at once. */
const CHEAP_MS = 15;
const LONGEST_KEPT_MS = 3000;

/** What takes a pass over the whole cluster. Like its source, it knows no caller. */
export interface ClusterSummaries {
  /** By name. */
  nodes(options: { withProfiles: boolean }): Promise<readonly NodeSummary[]>;
  classCounts(namespaces: readonly string[] | "all"): Promise<ClassCounts>;
}

/** Keeps a result in proportion to its cost, so that no number of requests can keep a leader from its work. */
function cachedByCost<Input, Result>(
  read: () => Promise<Input>,
  summarize: (input: Input) => Result,
  nowMs: () => number,
): () => Promise<Result> {
  let kept: { untilMs: number; result: Result } | undefined;
  const fresh = (): Result | undefined => (kept && nowMs() < kept.untilMs ? kept.result : undefined);
  function renew(input: Input): Result {
    const startedMs = nowMs();
    const result = summarize(input);
    const spentMs = nowMs() - startedMs;
    kept =
      spentMs < CHEAP_MS
        ? undefined
        : { result, untilMs: nowMs() + Math.min(LONGEST_KEPT_MS, KEPT_PER_MS_SPENT * spentMs) };
    return result;
  }
  return async () => fresh() ?? read().then((input) => fresh() ?? renew(input));
}

export function summariesOf(
  cluster: ClusterSource,
  nowMs = (): number => performance.now(),
): ClusterSummaries {
  const nodeSummaries = (withProfiles: boolean): (() => Promise<NodeSummary[]>) =>
    cachedByCost(
      () =>
        Promise.all([
          cluster.nodes(),
          cluster.installation(),
          cluster.agents(),
          withProfiles ? cluster.profiles() : [],
          withProfiles ? cluster.history() : undefined,
        ]),
      ([nodes, { dialects }, agentOn, profiles, history]) => {
        const statuses = new Map(profiles.map(({ metadata, status }) => [metadata.name, status]));
        const uses = history && latestUse(history);
        return byName(
          nodes.map((node) => {
            const { name } = node.metadata;
            return (withProfiles ? nodeSummary : summaryOf)({
              node,
              dialects,
              agent: agentOn(name),
              profile: statuses.get(name),
              used: uses?.get(name),
            });
          }),
        );
      },
      nowMs,
    );
  const nodesWithProfiles = nodeSummaries(true);
  const nodesAlone = nodeSummaries(false);
  const allCounts = cachedByCost(() => cluster.pods("all"), countByClass, nowMs);
  return {
    nodes: ({ withProfiles }) => (withProfiles ? nodesWithProfiles() : nodesAlone()),
    classCounts: (namespaces) =>
      namespaces === "all" ? allCounts() : cluster.pods(namespaces).then(countByClass),
  };
}
