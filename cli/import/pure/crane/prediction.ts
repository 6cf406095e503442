import { z } from "zod";
import type { LabelSelector } from "../../../../core/base/label-selector.ts";
import { type Converter, Layer, type PeerObject } from "../conversion.ts";
import type { PeerField } from "../field.ts";
import { hostSelector } from "../selectors.ts";
import { amount, count, duration, fraction, text, tidy, wholeWithin, within } from "../values.ts";

const DAY = 86_400;
const HOUR = 3600;
const CRANE_PERCENTILE = 0.99;
const ALGORITHM = z.enum(["dsp", "percentile"]);

function readDsp(layer: Layer, dsp: PeerField): void {
  const carry = (
    name: string,
    field: PeerField,
    schema: z.ZodType<number>,
    fit: (value: number) => number,
  ): void => {
    const value = field.read(schema);
    if (value !== undefined) layer.set(`forecast.spectral.${name}`, fit(value), field);
  };
  const interval = dsp.at("sampleInterval");
  const history = dsp.at("historyLength");
  carry("sampleIntervalSeconds", interval, duration, (seconds) =>
    wholeWithin(interval, seconds, 60, HOUR, " s"),
  );
  carry("historyDays", history, duration, (seconds) => wholeWithin(history, seconds / DAY, 2, 6, " days"));

  const estimators = dsp
    .at("estimators")
    .explain("the spectral forecaster has one estimator, the first of fft");
  const [fft] = estimators.at("fft").items();
  if (!fft) return;
  const margin = fft.at("marginFraction");
  carry("margin", margin, amount, (share) => within(margin, share, 0, 10));
  carry("frequencyThreshold", fft.at("highFrequencyThreshold"), amount, Number);
  carry("amplitudeThreshold", fft.at("lowAmplitudeThreshold"), amount, Number);
  for (const end of ["min", "max"]) {
    const items = fft.at(`${end}NumOfSpectrumItems`);
    carry(`${end}Components`, items, count, (number) => within(items, number, 1, 1000));
  }
}

function readPercentile(layer: Layer, settings: PeerField): void {
  settings.explain(
    "the percentile forecaster ranks each pod's five-minute peaks, with no histogram or decay",
  );
  settings
    .at("marginFraction")
    .explain("forecast.percentile.margin is a share of allocatable, not of the forecast");
  const rank = settings.at("percentile");
  const history = settings.at("historyLength");
  const percentile = tidy((rank.read(fraction) ?? CRANE_PERCENTILE) * 100);
  layer.set("forecast.percentile.percentile", within(rank, percentile, 50, 100), rank);
  const window = wholeWithin(history, history.read(duration) ?? DAY, 300, DAY, " s");
  layer.set("forecast.percentile.windowSeconds", window, history);
}

function resourceOf(metric: PeerField): string | undefined {
  const name = metric.at("resourceQuery").read(text) ?? metric.at("resourceIdentifier").read(text);
  return name === "cpu" || name === "memory" ? name : undefined;
}

function layerOf(name: string, nodeSelector: LabelSelector, spec: PeerField): Layer {
  const layer = new Layer(name, nodeSelector, spec);
  const window = spec.at("predictionWindowSeconds").explain("Gleaner always forecasts the coming hour");
  if (window.peek(count) === HOUR) window.read(count);

  const metrics = spec.at("predictionMetrics").items();
  const [cpu, memory] = ["cpu", "memory"].map((resource) =>
    metrics.find((each) => resourceOf(each) === resource),
  );
  let leading: string | undefined;
  for (const metric of metrics) {
    if (metric !== cpu && metric !== memory)
      metric.drop("Crane sells only by the metrics named cpu and memory");
  }
  for (const metric of [cpu, memory].filter((each) => each !== undefined)) {
    metric.explainEach({
      "type expressionQuery metricQuery resourceIdentifier":
        "the agents measure usage themselves, with no Prometheus",
    });
    const algorithm = metric.at("algorithm").explain("it is not for the algorithm that algorithmType names");
    const type = algorithm.at("algorithmType").require(ALGORITHM);
    leading ??= type;
    if (type !== leading) {
      algorithm.drop("a policy has one forecaster for CPU and memory, and takes that of CPU");
      continue;
    }
    layer.set(
      "forecast.forecaster",
      type === "dsp" ? "spectral" : "percentile",
      algorithm.at("algorithmType"),
    );
    if (type === "dsp")
      readDsp(layer, algorithm.at("dsp").explain("the spectral forecaster has no such setting"));
    else readPercentile(layer, algorithm.at("percentile"));
  }
  return layer;
}

function isTemplate({ name, root }: PeerObject): boolean {
  const { data } = z.string().safeParse(root.at("data", "spec").peek(z.unknown()));
  return (
    name === "noderesource-tsp-template" || /^predictionMetrics:|"predictionMetrics" *:/m.test(data ?? "")
  );
}

/** A prediction for one node comes before the template for all. */
export const convertPredictions: Converter = (input) => {
  const forNodes = input.take("prediction.crane.io", "TimeSeriesPrediction").flatMap(({ name, root }) => {
    const spec = root.at("spec");
    const target = spec.at("targetRef").explain("the node is selected by its name");
    if (target.at("kind").require(text) === "Node") {
      return [layerOf(name, hostSelector([target.at("name").require(text)]), spec)];
    }
    spec.drop(
      "Gleaner forecasts nodes, and a workload whose WorkloadProfile has spec.forecast; import its EffectiveHorizontalPodAutoscaler for one",
    );
    return [];
  });
  // Crane fills in the node's fields before it reads the text as YAML. They stand only in what is dropped.
  const parseTemplate = (template: string): unknown =>
    input.parse(template.replace(/\{\{[^{}]*\}\}/g, "node"));
  const forAll = input
    .take("", "ConfigMap", isTemplate)
    .map(({ name, root }) => layerOf(name, {}, root.at("data", "spec").unfold(parseTemplate)));
  return { choices: [[...forNodes, ...forAll]] };
};
