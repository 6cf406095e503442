// core/metrics-api holds the pure parts of Kubernetes' custom and external metrics APIs. This file reads their
// requests and writes their replies, catalogue.ts lists the metrics, and recent-signals.ts is what an agent keeps.

import { type LabelSelector, parseLabelSelector } from "../base/label-selector.ts";
import { KEPT_SECONDS, type SignalQuestion, STATISTICS } from "../report/signal-query.ts";
import { EXTERNAL_METRICS, type Metric, type MetricKind, PROFILE_LABEL } from "./catalogue.ts";

export const METRICS_APIS = {
  custom: { group: "custom.metrics.k8s.io", versions: ["v1beta2", "v1beta1"] },
  external: { group: "external.metrics.k8s.io", versions: ["v1beta1"] },
};
export type MetricsApiName = keyof typeof METRICS_APIS;

/** A request that gets no values, with the HTTP status for it. */
export class MetricsApiError extends Error {
  constructor(
    readonly code: 400 | 401 | 403 | 404 | 405 | 429 | 500 | 503,
    message: string,
  ) {
    super(message);
  }
}

export interface MetricLookup {
  metric: string;
  kind: MetricKind;
  namespace?: string;
  /** Absent: all that the selector matches. */
  name?: string;
  labelSelector: string;
  metricSelector: string;
  /** What RBAC is asked, as the API server reads it from the path. */
  access: Record<string, string | undefined>;
}

export interface MetricsRoute {
  api: MetricsApiName;
  version: string;
  /** Absent for discovery. */
  lookup?: MetricLookup;
}

function segmentsOf(path: string): string[] {
  try {
    // Decoded first, as the API server does, so that both see the same segments.
    return decodeURIComponent(path).replace(/\/$/, "").split("/").slice(1);
  } catch {
    throw new MetricsApiError(400, "the path is not properly percent-encoded");
  }
}

/** Throws a MetricsApiError for whatever is not served. */
export function routeOf(url: string, apis: readonly MetricsApiName[]): MetricsRoute {
  const [path = "", search] = url.split(/\?(.*)/s);
  const [root, group, version = "", ...rest] = segmentsOf(path);
  const api = apis.find((name) => METRICS_APIS[name].group === group);
  if (root !== "apis" || !api || !METRICS_APIS[api].versions.includes(version))
    throw new MetricsApiError(404, "no such API is served");
  if (rest.length === 0) return { api, version };

  const namespace = rest[0] === "namespaces" ? rest.splice(0, 2)[1] : undefined;
  const [resource = "", name, subresource = ""] = rest;
  const query = new URLSearchParams(search);
  const labelSelector = query.get("labelSelector") ?? "";
  const common = { group, version, namespace, resource };
  const isPlain = [namespace, ...rest].every((segment) => !["", ".", ".."].includes(segment ?? "absent"));
  if (api === "external") {
    if (!isPlain || namespace === undefined || rest.length !== 1)
      throw new MetricsApiError(404, "ask for namespaces/NAMESPACE/METRIC");
    const access = { ...common, verb: "list" };
    const kind = EXTERNAL_METRICS.find((metric) => metric.name === resource)?.kind ?? "nodes";
    return {
      api,
      version,
      lookup: { metric: resource, kind, namespace, labelSelector, metricSelector: "", access },
    };
  }
  // An autoscaler asks for a Node's metric within its own namespace.
  const isKnown = resource === "nodes" || (resource === "pods" && namespace !== undefined);
  if (!isPlain || !isKnown || rest.length !== 3)
    throw new MetricsApiError(
      404,
      "ask for nodes/NAME/METRIC or namespaces/NAMESPACE/pods/NAME/METRIC; NAME may be *",
    );
  const lookup = {
    metric: subresource,
    kind: resource,
    namespace: resource === "pods" ? namespace : undefined,
    name: name === "*" ? undefined : name,
    labelSelector,
    metricSelector: query.get("metricLabelSelector") ?? "",
    access: { ...common, verb: "get", name, subresource },
  } as const;
  return { api, version, lookup };
}

/** Throws a MetricsApiError for a text that is no label selector. */
export function selectorOf(text: string): LabelSelector {
  const parsed = parseLabelSelector(text);
  if ("problem" in parsed) throw new MetricsApiError(400, parsed.problem);
  return parsed.selector;
}

/** The metric's selector chooses a window, a statistic over it, and a scope. */
export function questionOf({
  metric,
  kind,
  metricSelector,
}: Pick<MetricLookup, "metric" | "kind" | "metricSelector">): SignalQuestion {
  const selector = selectorOf(metricSelector);
  const keys = ["window", "statistic", ...(kind === "nodes" ? ["scope"] : [])];
  const given = new Map<string, string | undefined>();
  for (const { key, operator, values } of selector.matchExpressions ?? []) {
    if (!keys.includes(key) || given.has(key) || operator !== "In" || values.length !== 1)
      throw new MetricsApiError(400, `the metric's selector takes one value for each of: ${keys.join(", ")}`);
    given.set(key, values[0]);
  }
  const { window = "0s", statistic = "mean", scope = "" } = Object.fromEntries(given);
  const [, count, unit] = /^(\d+)([sm])$/.exec(window) ?? [];
  const windowSeconds = Number(count) * (unit === "m" ? 60 : 1);
  if (!(windowSeconds <= KEPT_SECONDS))
    throw new MetricsApiError(400, `window is a time such as 30s or 5m, up to ${KEPT_SECONDS / 60}m`);
  if (!STATISTICS.some((known) => known === statistic))
    throw new MetricsApiError(400, `statistic is one of: ${STATISTICS.join(", ")}`);
  if (scope.length > 253) throw new MetricsApiError(400, "scope may have 253 characters");
  return { signal: metric, scope, windowSeconds, statistic };
}

/** One pod's, node's or profile's value, in the metric's unit. */
export interface MetricValue {
  name: string;
  namespace?: string;
  value: number;
  atMs: number;
  windowSeconds?: number;
}

const REASONS: Record<MetricsApiError["code"], string> = {
  400: "BadRequest",
  401: "Unauthorized",
  403: "Forbidden",
  404: "NotFound",
  405: "MethodNotAllowed",
  429: "TooManyRequests",
  500: "InternalError",
  503: "ServiceUnavailable",
};

const groupVersionOf = ({ api, version }: MetricsRoute): string => `${METRICS_APIS[api].group}/${version}`;
const listKindOf = ({ api }: MetricsRoute): string =>
  api === "custom" ? "MetricValueList" : "ExternalMetricValueList";

/** CPU is in cores, as everywhere in Kubernetes. A small value, such as a latency, keeps six decimals. */
export function quantityOf(value: number, unit: Metric["unit"]): string {
  if (unit === "millicores") return `${BigInt(Math.round(value))}m`;
  if (unit.startsWith("bytes") || Math.abs(value) >= 1e9) return String(BigInt(Math.round(value)));
  const micros = Math.abs(value) < 1 ? Math.round(value * 1e6) : Math.round(value * 1000) * 1000;
  if (micros % 1e6 === 0) return String(micros / 1e6);
  return micros % 1000 === 0 ? `${micros / 1000}m` : `${micros}u`;
}

export function statusOf({ code, message }: MetricsApiError): object {
  return {
    kind: "Status",
    apiVersion: "v1",
    metadata: {},
    status: "Failure",
    message,
    reason: REASONS[code],
    code,
  };
}

/** By path. They describe nothing, but the API server logs errors for as long as an APIService has none. */
export const OPENAPI_DOCUMENTS: ReadonlyMap<string, object> = new Map([
  ["/openapi/v2", { swagger: "2.0", info: { title: "Gleaner's metrics APIs", version: "1" }, paths: {} }],
  ["/openapi/v3", { paths: {} }],
]);

/** With `get` as the only verb, the namespace controller and the garbage collector pass these resources by. */
export function discoveryOf(route: MetricsRoute, metrics: readonly Metric[]): object {
  const resources = metrics.map(({ name, kind }) => ({
    name: route.api === "custom" ? `${kind}/${name}` : name,
    singularName: "",
    namespaced: route.api === "external" || kind === "pods",
    kind: listKindOf(route),
    verbs: ["get"],
  }));
  return { kind: "APIResourceList", apiVersion: "v1", groupVersion: groupVersionOf(route), resources };
}

export function valueListOf(route: MetricsRoute, metric: Metric, found: readonly MetricValue[]): object {
  const items = found.map(({ name, namespace, value, atMs, windowSeconds }) => {
    const timestamp = new Date(atMs).toISOString().replace(/\.\d+Z$/, "Z");
    const reading = { timestamp, value: quantityOf(value, metric.unit) };
    if (route.api === "external") {
      const metricLabels = { [metric.kind === "profiles" ? PROFILE_LABEL : "node"]: name };
      return { metricName: metric.name, metricLabels, ...reading };
    }
    const describedObject = {
      kind: metric.kind === "pods" ? "Pod" : "Node",
      apiVersion: "v1",
      namespace,
      name,
    };
    return route.version === "v1beta1"
      ? { describedObject, metricName: metric.name, selector: null, window: windowSeconds, ...reading }
      : { describedObject, metric: { name: metric.name, selector: null }, windowSeconds, ...reading };
  });
  return { kind: listKindOf(route), apiVersion: groupVersionOf(route), metadata: {}, items };
}
