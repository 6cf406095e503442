import { RESOURCES } from "../base/amounts.ts";
import { type SeriesSettings, type Signal, type SignalName, signalNamed, SIGNALS } from "../crd/signals.ts";
import type { NodeProfileStatus, OfferTerms } from "../crd/node-profile.ts";
import type { WorkloadForecast } from "../forecast/workload-forecast.ts";

export type MetricKind = "pods" | "nodes" | "profiles";

/** The signals in which a pod's part is a measurement of that pod. */
export const POD_SIGNALS = [
  "cpu.usage",
  "cpu.load",
  "memory.working-set",
  "disk.throughput",
  "network.throughput",
] as const satisfies SignalName[];

export interface Metric {
  name: string;
  kind: MetricKind;
  unit: Signal["unit"];
  /** For a figure of a node's offer. Without it, the metric is a signal that the agents keep. */
  fromProfile?: (status: NodeProfileStatus) => number | undefined;
  /** For a workload's forecast, of which each WorkloadProfile has one. */
  fromForecast?: (forecast: WorkloadForecast) => number;
}

const OFFER_FIGURES: Record<string, (terms: OfferTerms) => number | undefined> = {
  "for-sale": ({ offer }) => offer,
  sold: ({ bound }) => bound,
  unsold: ({ offer, bound }) => Math.max(0, offer - bound),
  forecast: ({ base, forecast }) => (base === undefined ? undefined : forecast),
};

const OFFER_METRICS: readonly Metric[] = RESOURCES.flatMap((resource) =>
  Object.entries(OFFER_FIGURES).map(([figure, of]): Metric => ({
    name: `${resource}.${figure}`,
    kind: "nodes",
    unit: resource === "cpu" ? "millicores" : "bytes",
    fromProfile: (status) => of(status[resource]),
  })),
);

export const FORECAST_METRICS = {
  cores: "workload.cpu-forecast",
  requests: "workload.cpu-forecast-requests",
};
/** The label by which an autoscaler selects a WorkloadProfile. */
export const PROFILE_LABEL = "profile";

/** All that external.metrics.k8s.io serves. */
export const EXTERNAL_METRICS: readonly Metric[] = [
  ...OFFER_METRICS,
  {
    name: FORECAST_METRICS.cores,
    kind: "profiles",
    unit: "millicores",
    fromForecast: ({ millicores }) => millicores,
  },
  {
    name: FORECAST_METRICS.requests,
    kind: "profiles",
    unit: "number",
    fromForecast: ({ requests }) => requests,
  },
];

/** All that custom.metrics.k8s.io serves. `series` are those of every policy. */
export function customMetrics(series: readonly Pick<SeriesSettings, "name" | "pods">[]): Metric[] {
  const all = [
    ...OFFER_METRICS,
    ...SIGNALS.map(({ name, unit }): Metric => ({ name, unit, kind: "nodes" })),
    ...POD_SIGNALS.map((name): Metric => ({ name, unit: signalNamed(name).unit, kind: "pods" })),
    ...series.map(({ name, pods }): Metric => ({ name, unit: "number", kind: pods ? "pods" : "nodes" })),
  ];
  return [...new Map(all.map((metric) => [`${metric.kind}/${metric.name}`, metric])).values()];
}
