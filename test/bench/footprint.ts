// What the DaemonSet's pod costs on the lab's node-1, beside 25 and 250 real pods, under the default policy.
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { z } from "zod";
import { kubectl } from "../lab/kubectl.ts";
import { fromOutside } from "../lab/namespaces.ts";
import { pidOfContainer } from "../lab/nodes.ts";
import { waitFor } from "../lab/progress.ts";
import { LAB_POLICY, RELEASE_NAMESPACE, waitForSale } from "../lab/release.ts";
import { IDLE, pod } from "../lab/workloads.ts";
import { type Figure, overRuns, report } from "../support/bench-report.ts";
import {
  AGENT_POD,
  agentName,
  benchInLab,
  growTo,
  runningPods,
  scrapeAgent,
  useBenchPolicy,
} from "../support/lab-bench.ts";
import { costOf, type ProcessCost } from "../support/process-cost.ts";

const TARGET = { pods: 250, residentMib: 96, cpuPercent: 2 };
const SCRAPE_SECONDS = 15;
const CLASSES = ["oversold", "online", "offline", "online", "oversold", "online", "online"];

const count = z.coerce.number().int().positive();
const flags = z
  .object({ pods: z.array(count), windows: count, seconds: count, settle: count })
  .parse(
    new Command("footprint")
      .option("--pods <counts...>", "the numbers of pods, rising", ["25", "250"])
      .option("--windows <count>", "how often to measure at each", "3")
      .option("--seconds <seconds>", "the length of a window", "30")
      .option("--settle <seconds>", "the wait before the first, in which pods stop counting as new", "75")
      .parse()
      .opts(),
  );

function workload(index: number): object {
  return pod(`footprint-${index}`, {
    class: CLASSES[index % CLASSES.length],
    script: index % 10 === 0 ? "while sleep 1; do :; done" : IDLE,
    requests: { cpu: "1m", memory: "4Mi" },
    limits: { memory: "32Mi" },
    spec: { hostNetwork: true },
  });
}

interface Agent {
  cost(): ProcessCost;
  /** Gives the number of the guard's rounds so far. */
  scrape(): Promise<number>;
}

async function findAgent(): Promise<Agent> {
  const name = await agentName();
  const pid = await pidOfContainer("pod.name", name);
  return {
    cost: () => costOf(fromOutside(`/proc/${pid}`)),
    async scrape() {
      const metrics = await scrapeAgent(name);
      if (!/^gleaner_agent_master_connected 1$/m.test(metrics)) throw new Error("the agent has no master");
      return Number(/^gleaner_guard_rounds_total (\d+)$/m.exec(metrics)?.[1]);
    },
  };
}

interface Window extends ProcessCost {
  cpuPercent: number;
  roundsPerSecond: number;
}

/** Memory is the highest of a reading each second. */
async function measureWindow(agent: Agent): Promise<Window> {
  const roundsBefore = await agent.scrape();
  const [startMs, before] = [performance.now(), agent.cost()];
  let [highest, rounds] = [before, roundsBefore];
  for (let left = flags.seconds - 1; left >= 0; left--) {
    await sleep(1000);
    if (left % SCRAPE_SECONDS === 0) rounds = await agent.scrape();
    const now = agent.cost();
    if (now.residentMib > highest.residentMib) highest = now;
  }
  const seconds = (performance.now() - startMs) / 1000;
  return {
    ...highest,
    cpuPercent: (100 * (agent.cost().cpuSeconds - before.cpuSeconds)) / seconds,
    roundsPerSecond: (rounds - roundsBefore) / seconds,
  };
}

function figuresOf(pods: number, windows: readonly Window[]): Figure[] {
  const figure = (name: string, key: keyof Window, unit: string, atMost?: number): Figure => ({
    name,
    arm: `${pods} pods`,
    unit,
    ...overRuns(windows.map((window) => window[key])),
    target: atMost !== undefined && pods === TARGET.pods ? { atMost } : undefined,
  });
  return [
    figure("CPU", "cpuPercent", "% of a core", TARGET.cpuPercent),
    figure("Resident memory", "residentMib", "MiB", TARGET.residentMib),
    figure("Of that, not backed by a file", "anonymousMib", "MiB"),
    figure("Open files", "openFiles", ""),
    figure("Rounds of the guard", "roundsPerSecond", "a second"),
  ];
}

await benchInLab(LAB_POLICY.spec, async () => {
  // A fresh process, so that what ran in the lab before does not count.
  await kubectl(["delete", ...AGENT_POD]);
  await kubectl([
    "rollout",
    "status",
    "daemonset/gleaner-node",
    `--namespace=${RELEASE_NAMESPACE}`,
    "--timeout=2m",
  ]);
  const agent = await waitFor("the node's new agent", findAgent);
  const figures: Figure[] = [];
  for (const pods of flags.pods) {
    // Under the lab's policy: the default one would hold the load of their start against the oversold ones.
    await useBenchPolicy(LAB_POLICY.spec);
    await waitForSale("node-1", pods);
    await growTo(pods, workload);
    await useBenchPolicy({});
    await sleep(flags.settle * 1000);
    const windows: Window[] = [];
    while (windows.length < flags.windows) {
      const window = await measureWindow(agent);
      windows.push(window);
      const { cpuPercent, residentMib } = window;
      console.error(
        `${pods} pods, window ${windows.length}: ${cpuPercent.toFixed(1)}%, ${residentMib.toFixed(1)} MiB`,
      );
    }
    if ((await runningPods()) !== pods) throw new Error("some pods ended while they were measured");
    figures.push(...figuresOf(pods, windows));
  }
  report("The footprint of gleaner node", figures);
});
