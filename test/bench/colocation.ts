// What a service pays for batch work beside it on the lab's node-1: alone, with the batch pods as stock Kubernetes
// runs them, and with Gleaner in two settings. The arms take turns, and in one round all get the same requests.
import { program } from "commander";
import { sum } from "../../core/sum.ts";
import { kubectl } from "../lab/kubectl.ts";
import { say } from "../lab/progress.ts";
import { LAB_POLICY } from "../lab/release.ts";
import { positive } from "../support/bench-flags.ts";
import { type Figure, overRuns, percentileOf, report } from "../support/bench-report.ts";
import { buildPrograms, startOnlinePods } from "../support/colocation/stage.ts";
import { type Arm, BATCH_KINDS, restoreGleaner, runTrial, type Trial } from "../support/colocation/trial.ts";
import { benchInLab } from "../support/lab-bench.ts";

const { rounds } = program
  .option("--rounds <number>", "how often each arm runs", positive, 5)
  .parse()
  .opts<{ rounds: number }>();

const RATES = [400, 1200, 2000, 1200, 400];
const STEP_SECONDS = 4;
const ARMS: Arm[] = ["alone", "requests", "BestEffort", "Gleaner", "Gleaner, idle"];
const WORK_UNITS = { cpu: "M steps/s", cache: "M writes/s", memory: "MiB/s", disk: "MiB/s" };

function latencyMs({ requests }: Trial, rank: number, atRate?: number): number {
  const chosen = requests.filter(({ rate }) => atRate === undefined || rate === atRate);
  return percentileOf(
    chosen.map((request) => request.latencyMs),
    rank,
  );
}

function figuresOf(arm: Arm, trials: Record<Arm, Trial[]>): Figure[] {
  const forGleaner = (target: Figure["target"]): Figure["target"] =>
    arm.startsWith("Gleaner") ? target : undefined;
  const median = (name: string, unit: string, of: (trial: Trial, round: number) => number): Figure => ({
    ...{ name, arm, unit },
    ...overRuns(trials[arm].map(of)),
  });
  const total = (name: string, of: (trial: Trial) => number): Figure => ({
    ...{ name, arm, unit: "" },
    value: sum(trials[arm], of),
  });
  const p99Over = (other: Arm, name: string, atMost: number, rate?: number): Figure => ({
    ...median(name, "x", (trial, round) => {
      const peer = trials[other][round];
      return peer ? latencyMs(trial, 99, rate) / latencyMs(peer, 99, rate) : NaN;
    }),
    target: forGleaner({ atMost }),
  });
  const loads = [...new Set(RATES)];
  return [
    ...[50, 99, 99.9].map((rank) => median(`p${rank}`, "ms", (trial) => latencyMs(trial, rank))),
    ...loads.map((rate) => median(`p99 at ${rate}/s`, "ms", (trial) => latencyMs(trial, 99, rate))),
    p99Over("alone", "p99 over the service alone", 1.1),
    ...loads.map((rate) => p99Over("BestEffort", `p99 over BestEffort at ${rate}/s`, 1, rate)),
    {
      ...median("Utilisation", "%", (trial) => trial.utilisationPercent),
      target: forGleaner({ atLeast: 85 }),
    },
    ...BATCH_KINDS.map((kind) =>
      median(`Batch work: ${kind}`, WORK_UNITS[kind], ({ work }) => work.get(kind) ?? 0),
    ),
    { ...total("Online OOM kills", ({ online }) => online.oomKills), target: forGleaner({ atMost: 0 }) },
    total("Online evictions", ({ online }) => online.evictions),
    total("Batch OOM kills", ({ batch }) => batch.oomKills),
    total("Batch evictions", ({ batch }) => batch.evictions),
    median("p99 of the generator's own delay", "ms", ({ requests }) =>
      percentileOf(
        requests.map(({ lateMs }) => lateMs),
        99,
      ),
    ),
  ];
}

await benchInLab(LAB_POLICY.spec, async () => {
  const programs = await buildPrograms();
  let stage = await startOnlinePods(programs);
  const trials: Record<Arm, Trial[]> = {
    alone: [],
    requests: [],
    BestEffort: [],
    Gleaner: [],
    "Gleaner, idle": [],
  };
  try {
    for (let round = 0; round < rounds; round++) {
      const first = round % ARMS.length;
      for (const arm of [...ARMS.slice(first), ...ARMS.slice(0, first)]) {
        const trial = await runTrial(stage, arm, {
          seed: round + 1,
          stepSeconds: STEP_SECONDS,
          rates: RATES,
        });
        trials[arm].push(trial);
        say(`round ${round + 1} of ${rounds}, ${arm}: p99 ${latencyMs(trial, 99).toFixed(2)} ms`);
        if (trial.online.oomKills + trial.online.evictions === 0) continue;
        await kubectl(["delete", "pods", "service", "neighbour", "--ignore-not-found"]);
        stage = await startOnlinePods(programs);
      }
    }
  } finally {
    await restoreGleaner();
  }
  report(
    "Colocation: Redis beside batch work",
    ARMS.flatMap((arm) => figuresOf(arm, trials)),
  );
});
