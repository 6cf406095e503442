import { z } from "zod";
import { selectorMatches } from "../../core/base/label-selector.ts";
import { forecastOfProfile, type WorkloadForecast } from "../../core/forecast/workload-forecast.ts";
import {
  customMetrics,
  EXTERNAL_METRICS,
  type Metric,
  PROFILE_LABEL,
} from "../../core/metrics-api/catalogue.ts";
import {
  discoveryOf,
  type MetricLookup,
  MetricsApiError,
  type MetricsRoute,
  type MetricValue,
  questionOf,
  selectorOf,
  valueListOf,
} from "../../core/metrics-api/protocol.ts";
import type { SignalValue } from "../../core/report/signal-query.ts";
import { ApiError, apiPath } from "../../kube/client.ts";
import { listPages } from "../../kube/watch.ts";
import type { AgentSignals } from "../agents/agent-signals.ts";
import { type ClusterCache, isCurrent, type MasterContext } from "../cluster-cache.ts";
import type { ForwardedUser } from "./front-proxy.ts";

const MAX_PODS = 5000;
const POD_NAME = /^[a-z0-9.-]+$/;

const podSchema = z.object({
  metadata: z.object({ name: z.string(), uid: z.string() }),
  spec: z.object({ nodeName: z.string() }),
});

interface ValueSources extends MasterContext {
  cache: Pick<ClusterCache, "nodes" | "profiles" | "workloadProfiles">;
  agents: Pick<AgentSignals, "ask">;
}

function readingOf({ value, ageSeconds, windowSeconds }: SignalValue): Omit<MetricValue, "name"> {
  return { value, atMs: Date.now() - ageSeconds * 1000, windowSeconds: Math.round(windowSeconds) };
}

/** The master keeps no pod's labels, so the API server does the selecting. */
async function runningPods(
  { namespace = "", name, labelSelector }: MetricLookup,
  { client, signal }: MasterContext,
): Promise<z.infer<typeof podSchema>[]> {
  if (name !== undefined && !POD_NAME.test(name)) return [];
  const fieldSelector = `status.phase=Running${name === undefined ? "" : `,metadata.name=${name}`}`;
  const path = apiPath`/api/v1/namespaces/${namespace}/pods`;
  const pods = [];
  try {
    for await (const { items } of listPages({
      client,
      signal,
      path,
      query: { labelSelector, fieldSelector },
    })) {
      pods.push(...(items ?? []).flatMap((item) => podSchema.safeParse(item).data ?? []));
      if (pods.length > MAX_PODS)
        throw new MetricsApiError(400, `over ${MAX_PODS} pods match; narrow the selector`);
    }
  } catch (error) {
    throw error instanceof ApiError && error.status === 400 ? new MetricsApiError(400, error.message) : error;
  }
  return pods;
}

async function podValues(lookup: MetricLookup, sources: ValueSources): Promise<MetricValue[]> {
  const question = questionOf(lookup);
  const pods = await runningPods(lookup, sources);
  const uidsByNode = new Map<string, string[]>();
  for (const { metadata, spec } of pods)
    uidsByNode.set(spec.nodeName, [...(uidsByNode.get(spec.nodeName) ?? []), metadata.uid]);
  const targets = Array.from(uidsByNode, ([node, podUids]) => ({ node, podUids }));
  const values = new Map((await sources.agents.ask(question, targets)).map((each) => [each.podUid, each]));
  return pods.flatMap(({ metadata: { name, uid } }) => {
    const value = values.get(uid);
    return value ? { name, namespace: lookup.namespace, ...readingOf(value) } : [];
  });
}

function selectedNodes(
  { name, labelSelector }: MetricLookup,
  { nodes, profiles }: ValueSources["cache"],
): string[] {
  const selector = selectorOf(labelSelector);
  if (!isCurrent(nodes) || !isCurrent(profiles))
    throw new MetricsApiError(503, "the master's copy of the nodes is out of date");
  const candidates = name === undefined ? nodes.items() : [nodes.get(name) ?? []].flat();
  return candidates
    .filter(({ metadata }) => selectorMatches(selector, { ...metadata.labels, node: metadata.name }))
    .map(({ metadata }) => metadata.name);
}

/** A status holds a whole day's forecast, so a standby answers by itself, and an old copy will do. */
function forecastValues(
  valueOf: (forecast: WorkloadForecast) => number,
  { namespace, labelSelector }: MetricLookup,
  { workloadProfiles }: ValueSources["cache"],
): MetricValue[] {
  const selector = selectorOf(labelSelector);
  if (!workloadProfiles.synced)
    throw new MetricsApiError(503, "the master has not listed the WorkloadProfiles yet");
  const selected = workloadProfiles
    .items()
    .filter(
      (each) => each.namespace === namespace && selectorMatches(selector, { [PROFILE_LABEL]: each.name }),
    );
  if (selected.length === 0)
    throw new MetricsApiError(
      404,
      `no WorkloadProfile in this namespace matches; select one with ${PROFILE_LABEL}=NAME`,
    );
  const atMs = Date.now();
  return selected.map((each) => ({
    name: each.name,
    value: valueOf(forecastOfProfile(each, atMs / 1000)),
    atMs,
  }));
}

/** What has no recent value is left out, never taken for 0. */
async function valuesOf(metric: Metric, lookup: MetricLookup, sources: ValueSources): Promise<MetricValue[]> {
  if (metric.fromForecast) return forecastValues(metric.fromForecast, lookup, sources.cache);
  if (metric.kind === "pods") return podValues(lookup, sources);
  const names = selectedNodes(lookup, sources.cache);
  const { fromProfile } = metric;
  if (!fromProfile) {
    const targets = names.map((node) => ({ node, podUids: [] }));
    const values = await sources.agents.ask(questionOf(lookup), targets);
    return values.map((value) => ({ name: value.node, ...readingOf(value) }));
  }
  if (lookup.metricSelector !== "") throw new MetricsApiError(400, `${metric.name} takes no metric selector`);
  return names.flatMap((name) => {
    const status = sources.cache.profiles.get(name)?.status;
    const value = status && fromProfile(status);
    return value === undefined ? [] : { name, value, atMs: Date.now() };
  });
}

const reviewSchema = z.object({ status: z.object({ allowed: z.boolean() }) });

async function authorize(
  user: ForwardedUser,
  { access, metric }: MetricLookup,
  { client, signal }: MasterContext,
): Promise<void> {
  const { status } = await client.request({
    method: "POST",
    path: "/apis/authorization.k8s.io/v1/subjectaccessreviews",
    body: {
      apiVersion: "authorization.k8s.io/v1",
      kind: "SubjectAccessReview",
      spec: { ...user, resourceAttributes: access },
    },
    schema: reviewSchema,
    signal,
  });
  if (!status.allowed) throw new MetricsApiError(403, `${user.user} may not read the metric ${metric} here`);
}

/** The body for a user whom the API server has vouched for. Throws a MetricsApiError. */
export async function answer(
  route: MetricsRoute,
  user: ForwardedUser,
  sources: ValueSources & { cache: Pick<ClusterCache, "policiesInForce"> },
): Promise<object> {
  const { api, lookup } = route;
  const series = sources.cache.policiesInForce().flatMap(({ spec }) => spec.protection.series);
  const metrics = api === "custom" ? customMetrics(series) : EXTERNAL_METRICS;
  // Discovery waits on nothing, since namespaces cannot be deleted while it fails. The aggregator itself asks for
  // it under a name that has no rights, and shows it to every user.
  if (!lookup) return discoveryOf(route, metrics);

  await authorize(user, lookup, sources);
  const metric = metrics.find(({ name, kind }) => name === lookup.metric && kind === lookup.kind);
  if (!metric) throw new MetricsApiError(404, `there is no metric ${lookup.metric} of ${lookup.kind}`);
  const found = await valuesOf(metric, lookup, sources);
  if (found.length === 0 && lookup.name !== undefined)
    throw new MetricsApiError(404, `${lookup.kind}/${lookup.name} has no recent value of ${metric.name}`);
  return valueListOf(
    route,
    metric,
    found.sort((a, b) => (a.name < b.name ? -1 : 1)),
  );
}
