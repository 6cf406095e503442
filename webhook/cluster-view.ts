import type { Logger } from "pino";
import { z } from "zod";
import { quotaSchema } from "../core/admission/batch-priority.ts";
import { limitRangeSchema } from "../core/admission/container-resources.ts";
import type { AdmissionContext } from "../core/admission/verdict.ts";
import { messageOf } from "../core/base/errors.ts";
import { MAX_RULES } from "../core/crd/rule.ts";
import { OVERDUE_CONFIG_MAP } from "../core/pod/max-wait.ts";
import { ApiError, apiPath, ignoreNotFound, type KubeClient } from "../kube/client.ts";
import {
  configMapSchema,
  POLICIES,
  RULES,
  storedPolicySchema,
  storedRuleSchema,
  storedWorkloadProfileSchema,
  validPolicies,
  validRules,
  WORKLOAD_PROFILES,
} from "../kube/resources.ts";
import { type Collection, watchCollection } from "../kube/watch.ts";
import { ownerReader } from "./owner-chain.ts";
import type { AdmissionLookups } from "./review.ts";
import { workloadReader } from "./workload-reader.ts";

/** Inside the API server's own wait for our answer, which the chart sets to 5 s. */
const READ_TIMEOUT_MS = 4000;
const NAMESPACES = "/api/v1/namespaces";
const PRIORITY_CLASSES = "/apis/scheduling.k8s.io/v1/priorityclasses";

const limitRangeListSchema = z.object({ items: z.array(limitRangeSchema).nullable() });
const quotaListSchema = z.object({ items: z.array(quotaSchema).nullable() });
const anyListSchema = z.object({ items: z.array(z.unknown()).nullable() });
const labelsSchema = z
  .object({ metadata: z.object({ labels: z.record(z.string(), z.string()).default({}) }) })
  .transform(({ metadata }) => metadata.labels);
const priorityClassSchema = z
  .object({ metadata: z.object({ name: z.string() }), value: z.number().default(0) })
  .transform(({ metadata, value }) => [metadata.name, value] as const);
/** The checkpoint's days and the forecast are most of a profile's size, and are of use only to the master. */
const leanProfileSchema = storedWorkloadProfileSchema.transform(({ name, namespace, spec, status }) => {
  const checkpoint = status?.checkpoint && { ...status.checkpoint, days: [] };
  return {
    namespace,
    profile: spec && { name, spec, status: status && { ...status, checkpoint, forecast: undefined } },
  };
});

export interface WatchedCluster extends AdmissionLookups {
  unready(): string | undefined;
  rulesInForce(): number;
}

export const NO_CLUSTER: WatchedCluster = {
  unready: () => undefined,
  rulesInForce: () => 0,
  settings: () => Promise.resolve({}),
  owners: () => Promise.resolve([]),
  limitRanges: () => Promise.resolve([]),
  nodeLabels: () => Promise.resolve(undefined),
  quotas: () => Promise.resolve([]),
  countRules: () => Promise.resolve(0),
  waiting: () => Promise.resolve(undefined),
  workload: () => Promise.resolve(undefined),
  missingTarget: () => Promise.resolve(undefined),
  autoscalerConflicts: () => Promise.resolve([]),
};

/** Watches a collection, and calls `derive` again only after a change. */
function watchDerived<T, Derived>(
  source: { client: KubeClient; log: Logger; signal: AbortSignal },
  path: string,
  schema: z.ZodType<T>,
  derive: (items: T[]) => Derived,
): Pick<Collection<T>, "synced"> & { get(): Derived } {
  let current: Derived | undefined;
  const collection = watchCollection({ ...source, path, schema, onChange: () => (current = undefined) });
  return {
    get synced() {
      return collection.synced;
    },
    get: () => (current ??= derive(collection.items())),
  };
}

function byNamespace(
  stored: z.infer<typeof leanProfileSchema>[],
): Map<string, AdmissionContext["workloadProfiles"]> {
  const profiles = new Map<string, AdmissionContext["workloadProfiles"][number][]>();
  for (const { namespace, profile } of stored) {
    if (!profile?.spec.apply) continue;
    const list = profiles.get(namespace) ?? [];
    profiles.set(namespace, list);
    list.push(profile);
  }
  return profiles;
}

/** Without `ownNamespace`, which is the master's too, no pod is known to have missed its deadline. */
export function watchCluster(
  client: KubeClient,
  log: Logger,
  signal: AbortSignal,
  ownNamespace?: string,
): WatchedCluster {
  // Helm installs no CRD on an upgrade. Until someone does there are no rules, and all else must go on.
  let lacksRuleCrd = false;
  const ruleClient: KubeClient = {
    ...client,
    request: (request) =>
      client.request(request).catch((error: unknown) => {
        lacksRuleCrd = error instanceof ApiError && error.status === 404;
        throw error;
      }),
  };
  const source = { client, log, signal };
  const policies = watchDerived(source, POLICIES, storedPolicySchema, validPolicies);
  const rules = watchDerived({ ...source, client: ruleClient }, RULES, storedRuleSchema, validRules);
  const profiles = watchDerived(source, WORKLOAD_PROFILES, leanProfileSchema, byNamespace);
  const priorityClasses = watchDerived(source, PRIORITY_CLASSES, priorityClassSchema, (all) => new Map(all));
  const namespaces = watchCollection({ ...source, path: NAMESPACES, schema: labelsSchema });

  function unready(): string | undefined {
    const unread = Object.entries({
      ColocationPolicies: policies.synced,
      ColocationRules: rules.synced || lacksRuleCrd,
      WorkloadProfiles: profiles.synced,
      PriorityClasses: priorityClasses.synced,
    }).find(([, synced]) => !synced);
    return unread && `the ${unread[0]} have not been read yet`;
  }

  async function labelsOf(namespace: string): Promise<AdmissionContext["namespaceLabels"]> {
    const watched = namespaces.get(namespace);
    if (watched) return watched;
    // The watch may lag behind a namespace that is applied together with its pods.
    const path = apiPath`/api/v1/namespaces/${namespace}`;
    const request = { path, schema: labelsSchema, timeoutMs: READ_TIMEOUT_MS };
    return (await client.request(request).catch(ignoreNotFound)) ?? {};
  }

  // Never cached: a controller makes its next pod within milliseconds of the master's write.
  const readOverdue = oneReadAtATime(async (namespace) => {
    const path = apiPath`/api/v1/namespaces/${namespace}/configmaps/${OVERDUE_CONFIG_MAP}`;
    const request = { path, schema: configMapSchema, timeoutMs: READ_TIMEOUT_MS };
    return (await client.request(request).catch(ignoreNotFound))?.data ?? {};
  });

  return {
    ...workloadReader(client, () =>
      ownNamespace === undefined ? Promise.resolve({}) : readOverdue(ownNamespace),
    ),
    unready,
    rulesInForce: () => rules.get().length,
    async settings(namespace) {
      const reason = unready();
      if (reason) throw new Error(reason);
      const needsLabels = namespace !== "" && rules.get().some(({ spec }) => spec.namespaceSelector);
      return {
        policies: policies.get(),
        rules: rules.get(),
        workloadProfiles: profiles.get().get(namespace) ?? [],
        priorityClasses: priorityClasses.get(),
        namespaceLabels: needsLabels ? await labelsOf(namespace) : {},
      };
    },
    owners: ownerReader(client),
    nodeLabels: (node) =>
      client
        .request({ path: apiPath`/api/v1/nodes/${node}`, schema: labelsSchema, timeoutMs: READ_TIMEOUT_MS })
        .catch((error: unknown) => {
          log.warn(
            { node, problem: messageOf(error) },
            "cannot read the node of a DaemonSet's pod, which gets no batch slot",
          );
          return undefined;
        }),
    // Never cached. Only we enforce a maximum on an oversold pod, and a cache would let through
    // a pod that is applied together with its LimitRange.
    limitRanges: oneReadAtATime(async (namespace) => {
      const { items } = await client.request({
        path: apiPath`/api/v1/namespaces/${namespace}/limitranges`,
        schema: limitRangeListSchema,
        timeoutMs: READ_TIMEOUT_MS,
      });
      return items ?? [];
    }),
    quotas: oneReadAtATime((namespace) =>
      client
        .request({
          path: apiPath`/api/v1/namespaces/${namespace}/resourcequotas`,
          schema: quotaListSchema.transform(({ items }) => items ?? []),
          timeoutMs: READ_TIMEOUT_MS,
        })
        .catch((error: unknown) => {
          log.warn({ namespace, problem: messageOf(error) }, "cannot read the quotas, so a pod gets no band");
          return undefined;
        }),
    ),
    // Nor is this cached, or a file of many rules would outrun the watch.
    async countRules() {
      const { items } = await client.request({
        path: RULES,
        query: { limit: String(MAX_RULES) },
        schema: anyListSchema,
        timeoutMs: READ_TIMEOUT_MS,
      });
      return items?.length ?? 0;
    },
  };
}

/**
 * Keeps to one read of a key at a time, so that a burst of pods is no burst of requests. Those who ask during a read
 * share the next one: nobody gets an answer that is older than the question.
 */
export function oneReadAtATime<T>(read: (key: string) => Promise<T>): (key: string) => Promise<T> {
  const reads = new Map<string, { ended: Promise<unknown>; next?: Promise<T> }>();

  function start(key: string): Promise<T> {
    const result = read(key);
    const end = (): boolean => reads.get(key)?.next === undefined && reads.delete(key);
    reads.set(key, { ended: result.then(end, end) });
    return result;
  }

  return (key) => {
    const underWay = reads.get(key);
    if (!underWay) return start(key);
    return (underWay.next ??= underWay.ended.then(() => start(key)));
  };
}
