import { collectDefaultMetrics, Counter, Gauge, Registry } from "prom-client";
import { sum } from "../core/base/sum.ts";
import type { NodeProfileStatus } from "../core/crd/node-profile.ts";
import type { ClusterForecast } from "../core/forecast/types.ts";
import { forecastOfProfile } from "../core/forecast/workload-forecast.ts";
import type { NodeFigures } from "../core/service-api/history.ts";
import type { KubeClient } from "../kube/client.ts";
import type { ClusterCache } from "./cluster-cache.ts";

/** What every replica serves, and a client that counts its writes. */
export function processMetrics(
  client: KubeClient,
  isLeading: () => boolean,
): { registry: Registry; client: KubeClient } {
  const registry = new Registry();
  const registers = [registry];
  collectDefaultMetrics({ register: registry });
  // Gauges that are named like counters. Each is the sum of the metric without the suffix.
  for (const kind of ["handles", "requests", "resources"])
    registry.removeSingleMetric(`nodejs_active_${kind}_total`);
  new Gauge({
    name: "gleaner_master_leading",
    help: "1 on the replica that leads, and 0 on a standby.",
    registers,
    collect() {
      this.set(Number(isLeading()));
    },
  });
  const writes = new Counter({
    name: "gleaner_master_api_writes_total",
    help: "Requests to the API server other than GET, token reviews included.",
    registers,
  });
  return {
    registry,
    client: {
      lines: (...request) => client.lines(...request),
      request(request) {
        if ((request.method ?? "GET") !== "GET") writes.inc();
        return client.request(request);
      },
    },
  };
}

/** For KEDA. Every replica serves it, so that it has no gap between two leaders. */
export function addForecastMetrics(registry: Registry, cache: Pick<ClusterCache, "workloadProfiles">): void {
  new Gauge({
    name: "gleaner_workload_forecast_cpu_cores",
    help: "The CPU that a WorkloadProfile's pods will need together within its lead time. 0 while there is no forecast.",
    // Prometheus would rename a label called namespace, which it gives to each target.
    labelNames: ["profile_namespace", "profile"],
    registers: [registry],
    collect() {
      this.reset();
      for (const profile of cache.workloadProfiles.items().filter(({ spec }) => spec?.forecast)) {
        const { millicores } = forecastOfProfile(profile, Date.now() / 1000);
        this.set({ profile_namespace: profile.namespace, profile: profile.name }, millicores / 1000);
      }
    },
  });
}

/** What only the leader knows. */
export function addLeaderMetrics(
  registry: Registry,
  forecast: ClusterForecast,
  countNodes: () => Record<string, number>,
): void {
  const registers = [registry];
  new Gauge({
    name: "gleaner_master_nodes",
    help: "Managed nodes, by whether their agent is silent, their history is being read, or it is backfilled (whole).",
    labelNames: ["state"],
    registers,
    collect() {
      for (const [state, count] of Object.entries(countNodes())) this.set({ state }, count);
    },
  });
  new Gauge({
    name: "gleaner_forecast_risk_met",
    help: "The share of the cluster's recent forecasts that the real peak exceeded. NaN until one has seen its hour end.",
    labelNames: ["resource"],
    registers,
    collect() {
      for (const resource of ["cpu", "memory"] as const) {
        this.set({ resource }, forecast.riskMet(resource)?.share ?? NaN);
      }
    },
  });
}

const UNITS = [
  { resource: "cpu", suffix: "cpu_cores", scale: 1000 },
  { resource: "memory", suffix: "memory_bytes", scale: 1 },
] as const;

const TERMS = [
  { name: "allocatable", term: "allocatable", help: "What the managed nodes have for pods." },
  { name: "for_sale", term: "offer", help: "What the nodes offer to oversold pods, sold or not." },
  { name: "sold", term: "bound", help: "What the oversold pods on the nodes request." },
] as const;

const FIGURES = [
  { name: "used", help: "What all that is not oversold uses now, with exclusive CPUs in full." },
  { name: "forecast", help: "The forecast peak of all that is not oversold." },
] as const;

/** Totals over the managed nodes, so their number does not grow with the cluster. */
export function addClusterMetrics(
  registry: Registry,
  cache: Pick<ClusterCache, "profiles" | "policies">,
  figuresOf: (node: string) => NodeFigures | undefined,
): void {
  function gauge(name: string, help: string, value: () => number): void {
    const metric: Gauge = new Gauge({
      name: `gleaner_cluster_${name}`,
      help,
      registers: [registry],
      collect: () => metric.set(value()),
    });
  }
  const total = (of: (status: NodeProfileStatus, node: string) => number | boolean | undefined): number =>
    sum(cache.profiles.items(), ({ metadata, status }) => Number((status && of(status, metadata.name)) ?? 0));

  for (const { resource, suffix, scale } of UNITS) {
    for (const { name, term, help } of TERMS)
      gauge(`${name}_${suffix}`, help, () => total((status) => status[resource][term]) / scale);
    for (const { name, help } of FIGURES)
      gauge(
        `${name}_${suffix}`,
        help,
        () => total((_status, node) => figuresOf(node)?.[name]?.[resource]) / scale,
      );
  }
  gauge("oversold_nodes", "Nodes whose mode is oversold.", () => total(({ mode }) => mode === "oversold"));
  gauge("selling_nodes", "Nodes that offer their spare capacity.", () => total(({ selling }) => selling));
  gauge("closed_nodes", "Nodes that take no new batch pods.", () =>
    total(({ protection }) => protection?.closed),
  );
  gauge("invalid_policies", "ColocationPolicies that cannot be used.", () =>
    sum(cache.policies.items(), ({ policy }) => Number(!policy)),
  );
}
