// What one master costs at 500 and at 5,000 nodes of 30 pods, with a week of history. The master is the built program.
// The agents are simulated in a second process, over real TLS and gRPC, and a third stands in for the API server.
import { type ChildProcess, fork, spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { sum } from "../../core/base/sum.ts";
import { STEP_SECONDS } from "../../core/forecast/step.ts";
import { CHECKOUT } from "../lab/paths.ts";
import { positive } from "../support/bench-flags.ts";
import { type Figure, report } from "../support/bench-report.ts";
import { writeKubeconfig } from "../support/fake-api-server.ts";
import { freePort } from "../support/free-port.ts";
import type { AgentsNews } from "../support/master-bench/agents.ts";
import type { ApiNews } from "../support/master-bench/api.ts";
import { REPORT_INTERVAL_MS } from "../support/master-bench/cluster.ts";

const PATIENCE_SECONDS = 1800;
const SETTLE_SECONDS = 10;
/** Long enough for every agent to send a step, and for both writes of a fall that it causes. */
const CLOSING_SECONDS = 20;
const LEAST_CALM_SECONDS = 10;
/** The unit of times in /proc. */
const TICKS_PER_SECOND = 100;

const flags = new Command("master")
  .option("--nodes <counts>", "the clusters' sizes", (list) => list.split(",").map(positive), [500, 5000])
  .option(
    "--whole-week",
    "send every step, to time a backfill; one an hour fills the master's tables as well",
  )
  .option("--seconds <seconds>", "how long to measure, from 30 to 300", positive, 35)
  .option("--failover", "then kill the master, start another, and see how far the published amounts move")
  .option("--program <file>", "the bundle to run", join(CHECKOUT, "dist/gleaner.js"))
  .parse()
  .opts<{ nodes: number[]; wholeWeek?: true; seconds: number; failover?: true; program: string }>();

if (flags.seconds < CLOSING_SECONDS + LEAST_CALM_SECONDS || flags.seconds > STEP_SECONDS)
  throw new Error("--seconds must be from 30 to 300");

/** Each is for one second. */
interface Rates {
  reports: number;
  cores: number;
  writes: number;
  writesByKind: Map<string, number>;
}

const children = new Set<ChildProcess>();
const folder = mkdtempSync(join(tmpdir(), "gleaner-bench-"));
function kill(child: ChildProcess): void {
  if (children.delete(child)) child.kill("SIGKILL");
}
process.on("exit", () => {
  children.forEach(kill);
  rmSync(folder, { recursive: true });
});
for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));

/** Waits, and fails if that takes too long or a process has died. */
async function until<T>(what: string, found: () => T | undefined | false): Promise<T> {
  const endMs = performance.now() + (PATIENCE_SECONDS + flags.seconds) * 1000;
  while (performance.now() < endMs) {
    const dead = [...children].find(({ exitCode, signalCode }) => exitCode !== null || signalCode !== null);
    if (dead) throw new Error(`${dead.spawnargs.slice(0, 3).join(" ")} ended before ${what}`);
    const value = found();
    if (value !== undefined && value !== false) return value;
    await sleep(250);
  }
  throw new Error(`gave up waiting for ${what}`);
}

async function pass(seconds: number): Promise<void> {
  const endMs = performance.now() + seconds * 1000;
  await until("things to settle", () => performance.now() >= endMs);
}

/** `news` is always the latest that the process has sent. */
async function startSupport<News extends object>(
  name: string,
  args: string[],
  news: Partial<News>,
): Promise<[News, ChildProcess]> {
  const child = fork(join(CHECKOUT, `test/support/master-bench/${name}.ts`), args, {
    execArgv: ["--import=tsx"],
  });
  children.add(child.on("message", (latest) => Object.assign(news, latest)));
  await until(`the start of the ${name}`, () => Object.keys(news).length > 0);
  return [news as News, child];
}

function costOf({ pid = 0 }: ChildProcess): { cpuSeconds: number; residentMib: number; peakMib: number } {
  const fields = readFileSync(`/proc/${pid}/stat`, "utf8").split(") ")[1]?.split(" ") ?? [];
  const status = readFileSync(`/proc/${pid}/status`, "utf8");
  const mib = (key: string): number =>
    Math.round(Number(new RegExp(`${key}:\\s+(\\d+)`).exec(status)?.[1]) / 1024);
  const cpuSeconds = (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND;
  return { cpuSeconds, residentMib: mib("VmRSS"), peakMib: mib("VmHWM") };
}

async function measure(nodes: number): Promise<Figure[]> {
  const figures: Figure[] = [];
  function note(name: string, unit: string, value: number, atMost?: number): void {
    figures.push({
      name,
      arm: `${nodes} nodes`,
      unit,
      value,
      target: atMost === undefined ? undefined : { atMost },
    });
    console.error(`${nodes} nodes: ${name}: ${value.toFixed(2)} ${unit}`);
  }
  let markMs = performance.now();
  const elapsed = (): number => (performance.now() - markMs) / 1000;

  const [api, apiProcess] = await startSupport<ApiNews>("api", [`${nodes}`], {});
  const port = await freePort();
  function startMaster(): ChildProcess {
    const args = ["--host=127.0.0.1", `--port=${port}`, `--kubeconfig=${writeKubeconfig(folder, api.port)}`];
    const child = spawn(process.execPath, [flags.program, "oss-master", "--log-level=warn", ...args], {
      stdio: "inherit",
    });
    children.add(child);
    return child;
  }
  const master = startMaster();
  const trust = await until("the master's certificate", () => api.trust);
  const agentArgs = [`${nodes}`, flags.wholeWeek ? "whole" : "thinned", `127.0.0.1:${port}`, trust];
  const [agents, agentsProcess] = await startSupport<AgentsNews>("agents", agentArgs, {});
  markMs = performance.now();
  await until("the agents' connections", () => agents.connected === nodes);
  note("All agents connected", "s", elapsed());
  await until("every node to sell", () => api.published.every((amount) => amount > 0));
  note(`Backfill of a ${flags.wholeWeek ? "whole" : "thinned"} week`, "s", elapsed(), 120);
  note("  the master's CPU since the start", "s", costOf(master).cpuSeconds);
  note("  the simulated agents' CPU", "s", costOf(agentsProcess).cpuSeconds);
  note("  the stand-in API server's CPU", "s", costOf(apiProcess).cpuSeconds);

  /** Time is counted in reports, so a busy machine makes the measurement longer and the master no cheaper. */
  async function ratesOver(seconds: number): Promise<Rates> {
    const before = { ...costOf(master), ...api, ...agents };
    markMs = performance.now();
    const reportedSeconds = (): number =>
      ((agents.reports - before.reports) / nodes) * (REPORT_INTERVAL_MS / 1000);
    await until("the end of the measurement", () => reportedSeconds() >= seconds);
    const writes = Object.entries(api.writes).map(
      ([kind, count]) => [kind, (count - (before.writes[kind] ?? 0)) / reportedSeconds()] as const,
    );
    return {
      reports: (agents.reports - before.reports) / elapsed(),
      cores: (costOf(master).cpuSeconds - before.cpuSeconds) / reportedSeconds(),
      writes: sum(writes, ([, rate]) => rate),
      writesByKind: new Map(writes),
    };
  }

  await pass(SETTLE_SECONDS);
  agentsProcess.send("close a step");
  const closing = await ratesOver(CLOSING_SECONDS);
  const calm = await ratesOver(flags.seconds - CLOSING_SECONDS);
  const overStep = (rateOf: (rates: Rates) => number): number =>
    (rateOf(closing) * CLOSING_SECONDS + rateOf(calm) * (STEP_SECONDS - CLOSING_SECONDS)) / STEP_SECONDS;
  const { residentMib, peakMib } = costOf(master);
  const [cores, writes] = [overStep((rates) => rates.cores), overStep((rates) => rates.writes)];
  note("Reports", "a second", calm.reports);
  note("CPU", "cores", cores, 1);
  note("  while a step closes", "cores", closing.cores);
  note("Resident", "MiB", residentMib, 1024);
  note("  at its highest, backfill included", "MiB", peakMib);
  note("API writes", "a second", writes, 50);
  for (const kind of calm.writesByKind.keys()) {
    const rate = overStep(({ writesByKind }) => writesByKind.get(kind) ?? 0);
    if (rate > 0) note(`  ${kind}`, "a second", rate);
  }
  note("  all, while a step closes", "a second", closing.writes);

  if (flags.failover) {
    const { published } = api;
    let largest = 0;
    const watch = setInterval(() => {
      const changes = published.map((amount, at) => {
        const now = api.published[at] ?? 0;
        // A key is absent for a few seconds in each fall, however small.
        return amount > 0 && now > 0 ? Math.abs(now / amount - 1) : 0;
      });
      largest = changes.reduce((a, b) => Math.max(a, b), largest);
    }, 500).unref();
    kill(master);
    markMs = performance.now();
    startMaster();
    await until("the agents to notice", () => agents.caughtUp === 0);
    await until("the second backfill", () => agents.caughtUp === nodes);
    note("From kill -9 to whole histories", "s", elapsed());
    await pass(SETTLE_SECONDS);
    clearInterval(watch);
    note("  largest change of an amount", "%", largest * 100);
  }
  children.forEach(kill);
  return figures;
}

try {
  const figures: Figure[] = [];
  for (const nodes of flags.nodes) figures.push(...(await measure(nodes)));
  report("One master, with 30 pods a node", figures);
} finally {
  children.forEach(kill);
}
