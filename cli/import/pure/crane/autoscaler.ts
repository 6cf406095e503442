import { z } from "zod";
import { API_VERSION } from "../../../../core/base/names.ts";
import { formatMilli, quantitySchema } from "../../../../core/base/quantity.ts";
import {
  FORECAST_PROBLEMS,
  MAX_FORECAST_NAME_LENGTH,
  MAX_LEAD_SECONDS,
  MIN_LEAD_SECONDS,
  workloadSpecSchema,
} from "../../../../core/crd/workload-profile.ts";
import { describeIssues } from "../../../../core/base/errors.ts";
import { FORECAST_METRICS, PROFILE_LABEL } from "../../../../core/metrics-api/catalogue.ts";
import type { Converter, NamespacedDraft, PeerObject } from "../conversion.ts";
import type { PeerField } from "../field.ts";
import { count, text, within } from "../values.ts";

const CRANE_WINDOW_SECONDS = 3600;
const DEFAULT_UTILIZATION = 80;
const DEFAULT_METRIC = {
  type: "Resource",
  resource: { name: "cpu", target: { type: "Utilization", averageUtilization: DEFAULT_UTILIZATION } },
};
const map = z.record(z.string(), z.unknown(), { error: "expected a map" });
const positive = count.refine((value) => value > 0, { error: "expected a whole number of 1 or more" });

const isCpu = (metric: PeerField): boolean =>
  metric.at("type").peek(text) === "Resource" && metric.at("resource", "name").peek(text) === "cpu";

/** The entry that aims the forecast at the same target as the CPU metric, or as the default one. */
function forecastMetric(profile: string, cpu: PeerField | undefined): object {
  const target = cpu?.at("resource", "target");
  const utilization = target ? target.at("averageUtilization").read(positive) : DEFAULT_UTILIZATION;
  const [name, averageValue] =
    utilization === undefined
      ? [FORECAST_METRICS.cores, target?.at("averageValue").require(quantitySchema)]
      : [FORECAST_METRICS.requests, formatMilli(10 * utilization)];
  const metric = { name, selector: { matchLabels: { [PROFILE_LABEL]: profile } } };
  return { type: "External", external: { metric, target: { type: "AverageValue", averageValue } } };
}

/** Undefined unless it predicts, and in a way that a forecast of the whole pods' CPU can stand for. */
function readLeadSeconds({ name, root }: PeerObject, metrics: readonly PeerField[]): number | undefined {
  const prediction = root.at("spec", "prediction");
  if (!prediction.exists) return undefined;
  const others = metrics.filter((metric) => !isCpu(metric));
  for (const metric of others)
    metric.at("type").drop("the autoscaler keeps this metric, but only the CPU of whole pods is forecast");
  const obstacle =
    others.length > 0 && others.length === metrics.length
      ? "no metric is the CPU of whole pods, so there is no forecast and no WorkloadProfile"
      : name.length > MAX_FORECAST_NAME_LENGTH && FORECAST_PROBLEMS.name;
  if (obstacle) {
    prediction.dropWhole(obstacle);
    return undefined;
  }
  prediction
    .at("predictionAlgorithm")
    .explain("the forecast is the median of up to seven days, and has no settings");
  const window = prediction.at("predictionWindowSeconds");
  return within(window, window.read(count) ?? CRANE_WINDOW_SECONDS, MIN_LEAD_SECONDS, MAX_LEAD_SECONDS, " s");
}

function draftsOf(origin: PeerObject): NamespacedDraft[] {
  const spec = origin.root.at("spec");
  spec.explainEach({
    crons: "Gleaner has no schedules, so these replica counts are lost; KEDA's cron scaler has them",
    specificReplicas: "set the workload's replicas yourself",
  });
  const annotations = origin.root.at("metadata", "annotations");
  for (const key of annotations.keys().filter((each) => each.startsWith("metric-query.")))
    annotations
      .at(key)
      .explain(
        "Gleaner runs no queries; another adapter has to serve this metric, unless it is CPU or memory",
      );

  const target = spec.at("scaleTargetRef");
  const targetRef = {
    apiVersion: target.at("apiVersion").read(text),
    kind: target.at("kind").require(text),
    name: target.at("name").require(text),
  };
  const given = spec.at("metrics").items();
  const leadSeconds = readLeadSeconds(origin, given);
  const drafts: NamespacedDraft[] = [];
  if (leadSeconds !== undefined) {
    const profile = { targetRef, forecast: { leadSeconds } };
    const { error } = workloadSpecSchema.safeParse(profile);
    if (error) target.fail(describeIssues(error));
    drafts.push({ apiVersion: API_VERSION, kind: "WorkloadProfile", origin, spec: profile });
  }

  const strategy = spec.at("scaleStrategy");
  if (strategy.read(z.enum(["Auto", "Preview"])) === "Preview") {
    const reason = "a preview scales nothing, so no autoscaler is made; set Auto and import it again for one";
    for (const key of ["scaleStrategy", "minReplicas", "maxReplicas", "metrics", "behavior"])
      spec.at(key).dropWhole(reason);
    return drafts;
  }

  const minReplicas = spec.at("minReplicas").read(count);
  const maxReplicas = spec.at("maxReplicas").require(positive);
  if (maxReplicas < (minReplicas ?? 0)) spec.at("maxReplicas").fail("is below minReplicas");
  const metrics: object[] = given.length > 0 ? given.map((metric) => metric.require(map)) : [DEFAULT_METRIC];
  if (leadSeconds !== undefined) metrics.push(forecastMetric(origin.name, given.find(isCpu)));
  const behavior = spec.at("behavior").read(map);
  const autoscaler = { scaleTargetRef: targetRef, minReplicas, maxReplicas, metrics, behavior };
  return [
    ...drafts,
    { apiVersion: "autoscaling/v2", kind: "HorizontalPodAutoscaler", origin, spec: autoscaler },
  ];
}

/** Each becomes a WorkloadProfile that forecasts, and a stock autoscaler with that forecast as one more metric. */
export const convertAutoscalers: Converter = (input) => ({
  namespaced: input.take("autoscaling.crane.io", "EffectiveHorizontalPodAutoscaler").flatMap(draftsOf),
});
