// The figures of one service in one scenario. Each pools the windows of all blocks.
import { sum } from "../../../core/base/sum.ts";
import {
  pooledPercentile,
  pooledSum,
  ratioOf,
  type Statistic,
  valueOf,
  withInterval,
} from "../bench-bootstrap.ts";
import type { Figure } from "../bench-report.ts";
import type { Results } from "./blocks.ts";
import { ALONE, type Arm, canPause, GLEANER, type Scenario, STOCK } from "./plan.ts";
import type { Counter, Window } from "./window.ts";

export const TAIL_FIGURE = "p99 over the service alone";
export const WORK_FIGURE = "Batch work over stock";

/** What a unit of batch.c is. */
const WORK_UNITS = {
  cpu: { unit: "M steps/s", scale: 0.01 },
  cache: { unit: "M writes/s", scale: 0.01 },
  memory: { unit: "MiB/s", scale: 1 },
  disk: { unit: "MiB/s", scale: 1 },
};

/** `limit` is each batch pod's, in CPUs. */
export function figuresOf(results: Results, scenario: Scenario, limit?: number): Figure[] {
  const { kinds, targets } = scenario;
  const windowsOf = (arm: Arm): readonly Window[] => results.get(arm) ?? [];
  const blocks = windowsOf(ALONE).length;
  const percentile = (arm: Arm, rank: number, of: "latenciesMs" | "lateMs" = "latenciesMs"): Statistic =>
    pooledPercentile(
      windowsOf(arm).map((window) => window[of]),
      rank,
    );
  const total = (arm: Arm, of: (window: Window) => number): Statistic => pooledSum(windowsOf(arm).map(of));
  const share = (arm: Arm, top: Counter, bottom: Counter, scale = 1): Statistic =>
    ratioOf(
      total(arm, ({ counters }) => counters[top] * scale),
      total(arm, ({ counters }) => counters[bottom]),
    );
  const microsEach = (arm: Arm, counter: Counter): Statistic =>
    ratioOf(
      total(arm, ({ counters }) => counters[counter] * 1e6),
      total(arm, ({ latenciesMs }) => latenciesMs.length),
    );
  // The growing pod is there to run out of memory, so how far it gets is no work done.
  const useful = kinds.length > 1 ? kinds.filter((kind) => kind !== "memory") : kinds;
  const work = (arm: Arm): Statistic => {
    const ratios = useful.map((kind) => ratioOf(share(arm, kind, "seconds"), share(STOCK, kind, "seconds")));
    return (times) => sum(ratios, (ratio) => ratio(times)) / ratios.length;
  };

  return [...results.keys()].flatMap((arm) => {
    const plain = (name: string, unit: string, statistic: Statistic, target?: Figure["target"]): Figure => ({
      ...{ name, unit, arm: arm.name, value: valueOf(blocks, statistic) },
      target: arm === GLEANER ? target : undefined,
    });
    const ratio = (name: string, statistic: Statistic, target?: Figure["target"]): Figure => ({
      ...plain(name, "x", statistic, target),
      ...withInterval(blocks, statistic),
    });
    const over = (other: Arm, rank: number): Statistic =>
      ratioOf(percentile(arm, rank), percentile(other, rank));
    const count = (name: string, of: (window: Window) => number, target?: Figure["target"]): Figure =>
      plain(name, "", total(arm, of), target);
    const ofBatch = (): Figure[] => [
      ratio(TAIL_FIGURE, over(ALONE, 99), { atMost: targets.p99 }),
      ratio("p99.9 over stock", over(STOCK, 99.9), { atMost: targets.p999 }),
      ratio(WORK_FIGURE, work(arm), { atLeast: targets.work }),
      ...(limit === undefined
        ? []
        : [
            ratio(
              "Batch CPU over its limits",
              share(arm, "batchRan", "seconds", 1 / (limit * kinds.length)),
              {
                atLeast: targets.ofLimits,
              },
            ),
          ]),
      ...kinds.map((kind) =>
        plain(
          `Batch work: ${kind}`,
          WORK_UNITS[kind].unit,
          share(arm, kind, "seconds", WORK_UNITS[kind].scale),
        ),
      ),
      count("Windows that ended under a CPU throttle", ({ throttled }) => Number(throttled)),
      ...(canPause(scenario)
        ? []
        : [
            count("Online pods killed", ({ lost }) => lost.online, { atMost: 0 }),
            count("Batch pods killed", ({ lost }) => lost.batch),
          ]),
    ];
    return [
      ...[50, 99, 99.9].map((rank) => plain(`p${rank}`, "ms", percentile(arm, rank))),
      plain("Utilisation", "%", share(arm, "busy", "all", 100), { atLeast: targets.utilisation }),
      plain("The service's CPU time for a request", "µs", microsEach(arm, "serviceRan")),
      plain("Its wait for a CPU", "µs", microsEach(arm, "serviceWaited")),
      plain("Stolen by the hypervisor", "%", share(arm, "stolen", "all", 100)),
      plain("p99 of the generator's own delay", "ms", percentile(arm, 99, "lateMs")),
      ...(arm.batch ? ofBatch() : []),
    ];
  });
}
