// Scaling ahead against scaling on usage alone. Each pod of the shared traces stands for the total CPU of one workload,
// whose steps go through the master's own totals, judgement and forecast into a model of the stock autoscaler.
// Where the traces are absent, it takes the made-up example of `gleaner replay`.
import { exampleRecording } from "../../cli/replay/pure/example.ts";
import { figureAt, type Recording, timeOf, USAGE } from "../../cli/replay/pure/recording.ts";
import { openTraces } from "../../cli/replay/trace-files.ts";
import { sum } from "../../core/base/sum.ts";
import {
  forecastOfProfile,
  type ForecastProfile,
  judgeHistory,
} from "../../core/forecast/workload-forecast.ts";
import { DAY_STEPS, HOUR_STEPS, STEP_SECONDS } from "../../core/forecast/step.ts";
import { WorkloadTotals } from "../../core/forecast/workload-totals.ts";
import { type Figure, report } from "../support/bench-report.ts";
import { sharedData } from "../support/shared-data.ts";

const START_SECONDS = 600;
const START_STEPS = START_SECONDS / STEP_SECONDS;
/** The stock autoscaler's defaults. */
const TARGET_UTILIZATION = 0.8;
const TOLERANCE = 0.1;
/** Pods are sized so that a series' highest step needs this many. */
const MOST_REPLICAS = 20;
/** As in the traces' own scoring. */
const UNSCORED_STEPS = 3 * DAY_STEPS;
const WORKLOAD = "bench/Deployment/web";

interface Series {
  start: number;
  millicores: number[];
}

/** Those with at least two scored days. The traces give some series to several nodes. */
function seriesIn({ nodes }: Recording): Series[] {
  const all = nodes.flatMap((node) =>
    node.pods.map((pod) => ({
      start: timeOf(node, pod.from),
      millicores: Array.from(
        { length: pod.to - pod.from },
        (_, at) => figureAt(pod, pod.from + at, USAGE.cpu) || 0,
      ),
    })),
  );
  const long = all.filter(({ millicores }) => millicores.length >= UNSCORED_STEPS + 2 * DAY_STEPS);
  const busy = long.filter(({ millicores }) => millicores.some((amount) => amount > 0));
  return [...new Map(busy.map((series) => [series.millicores.join(), series])).values()];
}

/** With hindsight, and not by the forecaster's own test: the time of day explains half of the variance. */
function hasDailyPattern({ millicores }: Series): boolean {
  const meanOf = (amounts: readonly number[]): number => sum(amounts, Number) / amounts.length;
  const byTime = Array.from({ length: DAY_STEPS }, (): number[] => []);
  millicores.forEach((amount, at) => byTime[at % DAY_STEPS]?.push(amount));
  const squaresOf = (amounts: readonly number[]): number => {
    const mean = meanOf(amounts);
    return sum(amounts, (amount) => (amount - mean) ** 2);
  };
  return sum(byTime, squaresOf) < squaresOf(millicores) / 2;
}

/** What the metric says as each step begins. The status is renewed every hour. */
function forecastsOf({ start, millicores }: Series): number[] {
  const totals = new WorkloadTotals();
  totals.restart([WORKLOAD]);
  const spec = { targetRef: { kind: "Deployment", name: "web" }, forecast: { leadSeconds: START_SECONDS } };
  const profile: ForecastProfile = { namespace: "bench", name: "web", spec };
  return millicores.map((cpu, step) => {
    const time = start + step * STEP_SECONDS;
    const now = time - STEP_SECONDS;
    if (step % HOUR_STEPS === 0) profile.status = { forecast: judgeHistory(totals.historyOf(WORKLOAD, now)) };
    const forecast = forecastOfProfile(profile, now).millicores;
    totals.add("node", [
      { time, pods: [{ workload: WORKLOAD, request: { cpu: 0 }, peak: { cpu }, meanCpu: cpu }] },
    ]);
    return forecast;
  });
}

interface Outcome {
  /** Steps in which usage exceeded what the ready pods request. */
  short: number;
  /** Steps in which it exceeded the autoscaler's target for them, by more than its tolerance. */
  overTarget: number;
  /** Of pods that start or run. */
  replicaSteps: number;
}

/** It sees each step's usage as the step begins, and scales down to the highest wish of the last five minutes. */
function autoscale({ millicores }: Series, forecasts: readonly number[] = []): Outcome {
  const target = Math.max(...millicores) / MOST_REPLICAS;
  const outcome = { short: 0, overTarget: 0, replicaSteps: 0 };
  const replicas: number[] = [];
  let lastWish = 1;
  for (const [step, usage] of millicores.entries()) {
    const current = replicas.at(-1) ?? 1;
    const wishFor = (amount: number): number =>
      Math.abs(amount / (target * current) - 1) <= TOLERANCE ? current : Math.ceil(amount / target);
    const wish = Math.max(1, wishFor(usage), wishFor(forecasts[step] ?? 0));
    const next = Math.max(wish, Math.min(current, lastWish));
    replicas.push(next);
    lastWish = wish;
    if (step < UNSCORED_STEPS) continue;
    // The newest pods are the first to go, so those that have been there for the whole start are ready.
    const ready = Math.min(...replicas.slice(-START_STEPS - 1));
    if (usage > (ready * target) / TARGET_UTILIZATION) outcome.short++;
    if (usage > ready * target * (1 + TOLERANCE)) outcome.overTarget++;
    outcome.replicaSteps += next;
  }
  return outcome;
}

function compare(title: string, all: readonly Series[], mostShortPercent: number): void {
  const runs = all.map((series) => {
    const forecasts = forecastsOf(series);
    const scored = forecasts.slice(UNSCORED_STEPS);
    const asking = scored.filter((amount) => amount > 0).length;
    const truth = series.millicores.map((_, step, all) =>
      Math.max(...all.slice(step, step + START_STEPS + 1)),
    );
    const arms = {
      reactive: autoscale(series),
      ahead: autoscale(series, forecasts),
      perfect: autoscale(series, truth),
    };
    return { steps: scored.length, asking, ...arms };
  });
  const steps = sum(runs, (run) => run.steps);
  const total = (arm: "reactive" | "ahead" | "perfect", figure: keyof Outcome): number =>
    sum(runs, (run) => run[arm][figure]);
  const ofReactive = (name: string, figure: keyof Outcome, atMost?: number): Figure => ({
    name: `${name}, against reactive`,
    unit: "%",
    value: (100 * total("ahead", figure)) / total("reactive", figure),
    target: atMost === undefined ? undefined : { atMost },
  });
  report(title, [
    { name: "Series", unit: "", value: runs.length },
    { name: "Time with a forecast", unit: "%", value: (100 * sum(runs, (run) => run.asking)) / steps },
    ...(["reactive", "ahead"] as const).map((arm) => ({
      name: "Time under-provisioned",
      arm,
      unit: "%",
      value: (100 * total(arm, "short")) / steps,
    })),
    ofReactive("Time under-provisioned", "short", mostShortPercent),
    ofReactive("Time over the autoscaler's target", "overTarget"),
    ofReactive("Replica-hours", "replicaSteps", 110),
    {
      name: "Replica-hours with perfect foresight, against reactive",
      unit: "%",
      value: (100 * total("perfect", "replicaSteps")) / total("reactive", "replicaSteps"),
    },
    {
      name: "Series that are under-provisioned for longer",
      unit: "",
      value: runs.filter(({ ahead, reactive }) => ahead.short > reactive.short).length,
    },
  ]);
}

const traces = sharedData("traces/dev");
const series = seriesIn(
  traces ? await (await openTraces(traces, {})).read(() => undefined) : exampleRecording(),
);
const title = `Scaling with a ten-minute start on ${traces ? "the shared traces" : "the example"}`;
compare(`${title}: series with a daily pattern`, series.filter(hasDailyPattern), 50);
compare(
  `${title}: the other series`,
  series.filter((each) => !hasDailyPattern(each)),
  100,
);
