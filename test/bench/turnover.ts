// Whether `gleaner node` stays flat while pods come and go. It and the master are the built program, each in its own
// process. This one stands in for the API server, the runtime and the kernel.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { rmSync } from "node:fs";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { Command } from "commander";
import { z } from "zod";
import { waitFor } from "../lab/progress.ts";
import { type Figure, overRuns, report } from "../support/bench-report.ts";
import { FakeApiServer, writeKubeconfig } from "../support/fake-api-server.ts";
import { freePort } from "../support/free-port.ts";
import { installMaster } from "../support/master-install.ts";
import { costOf } from "../support/process-cost.ts";
import { TurnoverNode } from "../support/turnover-node.ts";

const CHECKOUT = join(import.meta.dirname, "../..");
const READINGS = 5;
const SCRAPE_MS = 15_000;

const count = z.coerce.number().int().positive();
const flags = z
  .object({
    pods: count,
    alive: count,
    warmUp: count,
    rate: count,
    cgroups: count.pipe(z.literal([1, 2])),
    node: z.string(),
    program: z.string().optional(),
  })
  .parse(
    new Command("turnover")
      .option("--pods <count>", "how many come and go", "10000")
      .option("--alive <count>", "how many run at any time", "250")
      .option("--warm-up <count>", "how many come and go before that", "1000")
      .option("--rate <count>", "pods a second, at most", "40")
      .option("--cgroups <version>", "1 or 2", "2")
      .option("--node <file>", "the Node.js to run the program with", process.execPath)
      .option("--program <file>", "a bundle to run in place of dist/gleaner.js")
      .parse()
      .opts(),
  );
const program = flags.program ?? join(CHECKOUT, "dist/gleaner.js");

const api = new FakeApiServer();
installMaster(api, "gleaner-system");
const server = createServer((request, response) => {
  api.serve(request, response).catch((error: unknown) => response.writeHead(422).end(String(error)));
});
await once(server.listen(0, "127.0.0.1"), "listening");
const node = new TurnoverNode(api, flags.cgroups);
const kubeconfig = writeKubeconfig(node.machine.root, (server.address() as AddressInfo).port);
const [masterPort, healthPort] = [await freePort(), await freePort()];

const children: ChildProcess[] = [];
function start(...args: string[]): ChildProcess {
  const probe = ["--expose-gc", `--import=${import.meta.resolve("../support/heap-probe.js")}`];
  const child = spawn(
    flags.node,
    [...probe, program, ...args, `--kubeconfig=${kubeconfig}`, "--log-level=error"],
    {
      stdio: ["ignore", process.stderr, process.stderr, "ipc"],
    },
  );
  children.push(child);
  return child;
}

async function scrape(): Promise<string> {
  return (await fetch(`http://127.0.0.1:${healthPort}/metrics`)).text();
}

async function isAtWork(): Promise<boolean> {
  return node.machine.runtime.nri.hasPlugin && /^gleaner_agent_master_connected 1$/m.test(await scrape());
}

async function turnOver(pods: number): Promise<void> {
  let scrapedAtMs = performance.now();
  for (let left = pods; left > 0; left--) {
    const paced = sleep(1000 / flags.rate);
    await node.endOldestPod();
    await node.startPod();
    await paced;
    if (left > 1 && performance.now() - scrapedAtMs < SCRAPE_MS) continue;
    if (!(await isAtWork())) throw new Error("gleaner node has lost the runtime or the master");
    scrapedAtMs = performance.now();
    api.requests.length = 0;
  }
}

/** Over the last pods of a stage. The heap comes last, because the collection that it takes lowers the others. */
async function measure(agent: ChildProcess, arm: string, pods: number): Promise<Figure[]> {
  const between = Math.ceil(Math.min(pods / 2, flags.alive * 2) / READINGS);
  await turnOver(pods - between * READINGS);
  const costs = [];
  while (costs.length < READINGS) {
    await turnOver(between);
    costs.push(costOf(`/proc/${agent.pid ?? 0}`));
  }
  agent.send("heap");
  const [bytes] = z.tuple([z.number()], z.unknown()).parse(await once(agent, "message"));
  const figures = [
    { name: "Resident memory", unit: "MiB", ...overRuns(costs.map(({ residentMib }) => residentMib)) },
    { name: "Live heap and buffers", unit: "MiB", value: bytes / 2 ** 20 },
    { name: "Open files", unit: "", ...overRuns(costs.map(({ openFiles }) => openFiles)) },
  ];
  console.error(`${arm}: ${figures.map(({ value, unit }) => `${value.toFixed(1)} ${unit}`).join(", ")}`);
  return figures.map((figure) => ({ ...figure, arm }));
}

for (const signal of ["SIGINT", "SIGTERM"]) process.on(signal, () => process.exit(1));
process.on("exit", () => {
  for (const child of children) child.kill("SIGKILL");
  rmSync(node.machine.root, { recursive: true, force: true, maxRetries: 5 });
});

const clock = setInterval(() => node.advance(), 50);
try {
  await node.machine.runtime.listen();
  start("oss-master", "--host=127.0.0.1", `--port=${masterPort}`);
  const agent = start(
    "node",
    ...node.flags,
    `--master=127.0.0.1:${masterPort}`,
    `--health-port=${healthPort}`,
  );
  await waitFor("gleaner node to connect", isAtWork);
  console.error(`starting ${flags.alive} pods`);
  for (let alive = 0; alive < flags.alive; alive++) await node.startPod();
  const half = Math.ceil(flags.pods / 2);
  const figures = [
    ...(await measure(agent, "at the start", flags.warmUp)),
    ...(await measure(agent, `after ${half} pods`, half)),
    ...(await measure(agent, `after ${2 * half} pods`, half)),
  ];
  if (!/^gleaner_guard_actions_total\{kind="throttle"/m.test(await scrape()))
    throw new Error("the guard never throttled, so what it keeps for a pod was not tried");
  report(`gleaner node while pods come and go, with ${flags.alive} alive`, figures);
} finally {
  clearInterval(clock);
  const running = children.filter((child) => child.kill("SIGKILL"));
  await Promise.all(running.map((child) => once(child, "exit")));
  server.close().closeAllConnections();
  await node.machine.runtime.close();
}
