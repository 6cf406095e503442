// What a service pays for batch work beside it on the lab's node-1, and how much batch work gets done: with stock
// Kubernetes, with Gleaner's defaults, with Koordinator's default policy, and with the limit that the kernel allows.
import { existsSync, writeFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { InvalidArgumentError, Option, program } from "commander";
import { CACHE } from "../lab/paths.ts";
import { say, step } from "../lab/progress.ts";
import { positive } from "../support/bench-flags.ts";
import { report } from "../support/bench-report.ts";
import { limitOf } from "../support/colocation/batch-work.ts";
import { runBlocks, setMode } from "../support/colocation/blocks.ts";
import { drawChart, type Panel } from "../support/colocation/chart.ts";
import { figuresOf } from "../support/colocation/figures.ts";
import { BATCH_KINDS, type BatchKind, type Scenario, SCENARIOS } from "../support/colocation/plan.ts";
import { buildPrograms, SERVICES, setStage, type Stage } from "../support/colocation/stage.ts";
import { rateFor } from "../support/colocation/window.ts";
import { benchInLab } from "../support/lab-bench.ts";

function within(least: number, most: number, isWhole = false): (text: string) => number {
  return (text) => {
    const value = positive(text);
    if (value >= least && value <= most && (!isWhole || Number.isInteger(value))) return value;
    throw new InvalidArgumentError(`Give a ${isWhole ? "whole " : ""}number from ${least} to ${most}.`);
  };
}

function newFile(text: string): string {
  if (existsSync(dirname(text))) return resolve(text);
  throw new InvalidArgumentError("Its folder does not exist.");
}

const someOf = (flags: string, description: string, all: object): Option =>
  new Option(flags, description).choices(Object.keys(all)).default(Object.keys(all));

const flags = program
  .addOption(someOf("--service <names...>", "the services", SERVICES))
  .addOption(someOf("--scenario <names...>", "the scenarios", SCENARIOS))
  .addOption(
    new Option("--batch <kinds...>", "a scenario of these batch pods, with no limits")
      .choices(BATCH_KINDS)
      .conflicts("scenario"),
  )
  .option("--rounds <number>", "the blocks: 18, or 3 with memory or disk", within(1, 1000, true))
  .option("--seconds <number>", "the length of a window: 1, or 7 with memory or disk", within(0.5, 600))
  .option("--load <share>", "the share of a CPU that the service uses", within(0.01, 0.9), 0.4)
  .option("--svg <file>", "where the picture goes", newFile, join(CACHE, "colocation.svg"))
  .parse()
  .opts<{
    service: (keyof typeof SERVICES)[];
    scenario: (keyof typeof SCENARIOS)[];
    batch?: BatchKind[];
    rounds?: number;
    seconds?: number;
    load: number;
    svg: string;
  }>();

function scenarioOf(batch: readonly BatchKind[]): Scenario {
  const kinds = BATCH_KINDS.filter((kind) => batch.includes(kind));
  const known = [SCENARIOS.unlimited, SCENARIOS.all].find((each) => each.kinds.join() === kinds.join());
  return known ?? { title: kinds.join(", "), kinds, targets: {} };
}

const scenarios = flags.batch ? [scenarioOf(flags.batch)] : flags.scenario.map((name) => SCENARIOS[name]);

await benchInLab({}, async () => {
  const programs = await buildPrograms();
  const panels: Panel[] = [];
  let last: Stage | undefined;
  try {
    for (const service of flags.service.map((name) => SERVICES[name])) {
      const stage = (last = await setStage(programs, service, last?.neighbourCgroup));
      const rate = await rateFor(stage, flags.load);
      say(`${service.title} gets ${rate} requests a second`);
      for (const scenario of scenarios) {
        const title = `${service.title}: ${scenario.title}`;
        const schedule = { blocks: flags.rounds, seconds: flags.seconds, rate };
        const results = await step(title, () => runBlocks(stage, scenario, schedule));
        const figures = figuresOf(results, scenario, limitOf(scenario));
        report(`${title} (95% intervals in square brackets)`, figures);
        panels.push({ service: service.title, scenario: scenario.title, figures });
        writeFileSync(flags.svg, drawChart(panels));
      }
    }
  } finally {
    await setMode("off");
    await setMode("oversold");
  }
  say(`the picture is ${flags.svg}`);
});
