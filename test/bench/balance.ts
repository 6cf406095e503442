// Places the pods of the shared traces by requests alone, and by requests and the load label, and counts the
// node-hours over 80% of CPU or memory. The forecast, the offer, the rating and the preferences are the master's and the
// webhook's own. The scheduler is a model of the stock one's three scores that matter here.
//
// As recorded, no node is ever that busy. So the same pods run on a half, a third and a quarter of the nodes,
// with their requests cut to match. Few pods come or go in the traces, so each is replaced once a day, as in a rollout.
import { figureAt, perResource, type RecordedPod, REQUEST, USAGE } from "../../cli/replay/pure/recording.ts";
import { openTraces } from "../../cli/replay/trace-files.ts";
import { LOAD_PREFERENCES } from "../../core/admission/prefer-cool-nodes.ts";
import { rate, type Rating, serviceLoadOf } from "../../core/balance/load.ts";
import { type Amounts, RESOURCES } from "../../core/base/amounts.ts";
import { selectorMatches } from "../../core/base/label-selector.ts";
import { LOAD_LABEL } from "../../core/base/names.ts";
import { sum } from "../../core/base/sum.ts";
import { balanceSettingsSchema } from "../../core/crd/balance.ts";
import { DEFAULT_POLICY } from "../../core/crd/policy.ts";
import { startForecast } from "../../core/forecast/cluster-forecast.ts";
import { DAY_STEPS, HOUR_STEPS, STEP_SECONDS } from "../../core/forecast/step.ts";
import type { ClusterForecast, ForecastNode } from "../../core/forecast/types.ts";
import { makeOffer, type OfferInput } from "../../core/offer/offer.ts";
import { type BoundPod, toBoundPod } from "../../core/pod/bound-pod.ts";
import type { Measurement } from "../../core/report/report.ts";
import { type Figure, report } from "../support/bench-report.ts";
import { reportOf } from "../support/node-reports.ts";
import { sharedData } from "../support/shared-data.ts";

const DENSITIES = [2, 3, 4];
/** The shortest trace has ten days. */
const STEPS = 10 * DAY_STEPS;
/** By then each pod has been placed once with a history. */
const WARM_UP_STEPS = 2 * DAY_STEPS;
const BUSY = 0.8;
const THRESHOLDS = balanceSettingsSchema.parse({ avoidHotNodes: {} }).avoidHotNodes;
const BLANK_POD = toBoundPod({ metadata: {}, spec: { containers: [] } });

interface SimulatedNode extends ForecastNode {
  pods: Map<RecordedPod, BoundPod>;
  measurement?: Measurement;
  rating?: Rating;
}

const requestedOn = ({ pods }: SimulatedNode, resource: keyof Amounts): number =>
  sum(pods.values(), ({ native }) => native[resource]);

function preferenceFor({ rating }: SimulatedNode): number {
  const labels: Record<string, string> = rating ? { [LOAD_LABEL]: rating.level } : {};
  return sum(LOAD_PREFERENCES, ({ weight, requirement: { values = [], ...test } }) =>
    selectorMatches({ matchExpressions: [{ ...test, values }] }, labels) ? weight : 0,
  );
}

/** NodeResourcesFit, NodeResourcesBalancedAllocation and twice NodeAffinity, as in 1.37. A pod that fits nowhere waits. */
function schedule(nodes: readonly SimulatedNode[], request: Amounts): SimulatedNode | undefined {
  const evennessOf = ({ cpu, memory }: Amounts): number => 1 - Math.abs(cpu - memory) / 2;
  const fitting = nodes
    .map((node) => {
      const before = perResource((each) => requestedOn(node, each) / node.allocatable[each]);
      const after = perResource((each) => before[each] + request[each] / node.allocatable[each]);
      return { node, before, after, preference: preferenceFor(node) };
    })
    .filter(({ after }) => after.cpu <= 1 && after.memory <= 1);
  const most = Math.max(1, ...fitting.map(({ preference }) => preference));
  const scoreOf = ({ before, after, preference }: (typeof fitting)[number]): number =>
    1 -
    (after.cpu + after.memory) / 2 +
    (evennessOf(after) - evennessOf(before)) / 2 +
    (2 * preference) / most;
  return fitting.sort((a, b) => scoreOf(b) - scoreOf(a))[0]?.node;
}

/** As the master does on each report, and when a pod comes or goes. */
function label(node: SimulatedNode, forecast: ClusterForecast, time: number): void {
  if (!node.measurement || !THRESHOLDS) return;
  const pods = [...node.pods.values()];
  const podIds = node.measurement.profiledPods.filter((id) => pods.some(({ uid }) => uid === id));
  const { usage } = node.measurement;
  const input: OfferInput = {
    mode: "colocation",
    allocatable: node.allocatable,
    conditions: [],
    policy: DEFAULT_POLICY,
    pods,
    agent: { is: "reporting", report: reportOf(node.name, { measurement: node.measurement }) },
    forecast: forecast.forecast(node, { time, podIds, usage, recentPeak: usage }),
    likelyNeed: ({ workload = "" }) => forecast.workloadPeak(workload),
  };
  const load = serviceLoadOf(input, makeOffer(input), () => undefined);
  const clock = { nowMs: time * 1000, holdMs: DEFAULT_POLICY.forecast.windowSeconds * 1000 };
  node.rating = load && rate(node.rating, load, THRESHOLDS, clock);
}

function simulate(
  recorded: readonly RecordedPod[],
  sizes: readonly Amounts[],
  density: number,
  forecast: ClusterForecast | undefined,
): Record<"busyHours" | "waitingHours" | "meanCpu" | "labelsADay", number> {
  const nodes = sizes
    .filter((_, index) => index % density === 0)
    .map((allocatable, index): SimulatedNode => {
      return { name: String(index), allocatable, settings: DEFAULT_POLICY.forecast, pods: new Map() };
    });
  const shrink = nodes.length / sizes.length;
  const homes = new Map<RecordedPod, SimulatedNode>();
  const totals = { busy: 0, waiting: 0, cpu: 0, labels: 0 };

  for (let step = 0; step < STEPS; step++) {
    const time = step * STEP_SECONDS;
    const counts = Number(step >= WARM_UP_STEPS);
    const relabel = (node: SimulatedNode): void => {
      const before = node.rating?.level;
      if (forecast) label(node, forecast, time);
      if (node.rating?.level !== before) totals.labels += counts;
    };
    for (const [index, pod] of recorded.entries()) {
      const isPresent = figureAt(pod, step, USAGE.cpu) >= 0;
      // A stride that shares no factor with the day spreads the rollouts over it.
      if (!isPresent || step % DAY_STEPS === (index * 101) % DAY_STEPS) {
        homes.get(pod)?.pods.delete(pod);
        homes.delete(pod);
      }
      if (!isPresent || homes.has(pod)) continue;
      const native = perResource((each) => figureAt(pod, step, REQUEST[each]) * shrink);
      const node = schedule(nodes, native);
      if (!node) {
        totals.waiting += counts;
        continue;
      }
      node.pods.set(pod, { ...BLANK_POD, uid: `${index}/${step}`, workload: String(index), native });
      homes.set(pod, node);
      relabel(node);
    }
    for (const node of nodes) {
      const pods = Array.from(node.pods, ([pod, { uid, workload, native }]) => {
        const peak = { cpu: figureAt(pod, step, USAGE.cpu), memory: figureAt(pod, step, USAGE.memory) };
        return { id: uid, workload, request: native, peak };
      });
      const usage = perResource((each) => sum(pods, ({ peak }) => peak[each]));
      if (RESOURCES.some((each) => usage[each] > BUSY * node.allocatable[each])) totals.busy += counts;
      totals.cpu += (counts * usage.cpu) / node.allocatable.cpu;
      forecast?.record(node, { time, pods, outside: { cpu: 0, memory: 0 }, totals: [usage] }, true);
      node.measurement = { usage, peak: usage, profiledPods: pods.map(({ id }) => id), newPods: [] };
      relabel(node);
    }
  }
  const nodeSteps = nodes.length * (STEPS - WARM_UP_STEPS);
  return {
    busyHours: totals.busy / HOUR_STEPS,
    waitingHours: totals.waiting / HOUR_STEPS,
    meanCpu: totals.cpu / nodeSteps,
    labelsADay: (totals.labels * DAY_STEPS) / nodeSteps,
  };
}

const traces = sharedData("traces/dev");
if (traces === undefined) throw new Error("this benchmark needs the shared traces");
const { nodes } = await (await openTraces(traces, {})).read(() => undefined);
const pods = nodes.flatMap((node) => node.pods);
const sizes = nodes.map(({ allocatable }) => allocatable);

const figures = DENSITIES.flatMap((density): Figure[] => {
  const plain = simulate(pods, sizes, density, undefined);
  const ours = simulate(pods, sizes, density, startForecast());
  const row = [
    { name: "Mean use of CPU", unit: "%", value: 100 * plain.meanCpu },
    { name: "Node-hours over 80%, by requests", unit: "h", value: plain.busyHours },
    {
      name: "Node-hours over 80%, by load",
      unit: "h",
      value: ours.busyHours,
      target: { atMost: plain.busyHours / 2 },
    },
    { name: "Pod-hours Pending, by requests", unit: "h", value: plain.waitingHours },
    { name: "Pod-hours Pending, by load", unit: "h", value: ours.waitingHours },
    { name: "Changes of a node's label", unit: "a day", value: ours.labelsADay },
  ];
  return row.map((figure) => ({ ...figure, arm: `${Math.ceil(sizes.length / density)} nodes` }));
});
report("Placing the shared traces' pods", figures);
