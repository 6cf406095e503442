// What the account costs at 5,000 nodes with 30 pods each, a third of them oversold, in 1,000 namespaces and 20,000
// workloads. Ninety days pass in steps of three days, and the last hours one by one. The ConfigMaps are in memory.
import { randomBytes, randomInt } from "node:crypto";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { pino } from "pino";
import { type Batch, batchSchema } from "../../core/account/batch.ts";
import { GROUPINGS } from "../../core/account/figures.ts";
import { AccountMeter } from "../../core/account/meter.ts";
import type { MeteredPod } from "../../core/account/metered-pod.ts";
import { WaitLog } from "../../core/account/waits.ts";
import { DAY_SECONDS } from "../../core/base/timestamp.ts";
import { accountReport } from "../../core/service-api/account-view.ts";
import { reportQuerySchema } from "../../core/service-api/account.ts";
import { loadPeriods } from "../../oss-master/account/account-store.ts";
import { Accountant } from "../../oss-master/account/accountant.ts";
import { gleaner } from "../../proto/generated/report.js";
import { accountCluster, storedBytes } from "../support/account-cluster.ts";
import { figuresOf } from "../support/account.ts";
import { type Figure, overRuns, report } from "../support/bench-report.ts";

const { AccountBatch } = gleaner.v1alpha1;
const SAVE_SECONDS = 300;
const hex = (bytes: number): string => randomBytes(bytes).toString("hex");
const workloads = Array.from({ length: 20_000 }, (_, at) => `team-${at % 1000}/Deployment/service-${hex(4)}`);
const nodes = Array.from({ length: 5000 }, (_, at) => ({
  name: `ip-10-${randomInt(64)}-${at >> 8}-${at & 255}.eu-west-1.compute.internal`,
  meter: hex(6),
  workloads: Array.from({ length: 30 }, () => workloads[randomInt(workloads.length)] ?? ""),
}));

setFlagsFromString("--expose-gc");
const collect = runInNewContext("gc") as () => void;
function heapMib(): number {
  collect();
  return process.memoryUsage().heapUsed / 2 ** 20;
}

async function cpuMsOf(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function rowOf(workload: string, isSold: boolean, seconds: number): Batch["rows"][number] {
  const some = (most: number): number => Math.round(Math.random() * most * seconds * 1000) / 1000;
  const figures = isSold
    ? {
        ...{
          soldCpu: some(2),
          soldMemory: some(8),
          usedCpu: some(1),
          usedMemory: some(4),
          throttled: some(0.05),
        },
        ...{ evictions: Math.round(some(1e-4)), wastedCpu: some(0.02) },
      }
    : { serviceWait: some(0.01), serviceMeasured: seconds + Math.random() };
  return { workload, figures: figuresOf(figures) };
}

const cluster = accountCluster();
let now = 1_800_000_000;
const accountant = new Accountant(
  { client: cluster.client, log: pino({ level: "silent" }), signal: new AbortController().signal },
  {
    namespace: "ns",
    cache: { pods: { items: () => [] }, stale: () => undefined },
    waits: new WaitLog(),
    nowSeconds: () => now,
  },
);
const stream = { instruct: () => undefined, end: () => undefined };

/** Gives the CPU time for taking in a batch of each node. */
function receiveAll(seconds: number): Promise<number> {
  const from = now;
  now += seconds;
  const messages = nodes.map(({ name, meter, workloads: own }) => {
    const rows = own.map((workload, at) => rowOf(workload, at < 10, seconds));
    return { name, bytes: AccountBatch.encode({ meter, from, to: now, rows }).finish() };
  });
  return cpuMsOf(() => {
    for (const { name, bytes } of messages)
      accountant.receive(name, batchSchema.parse(AccountBatch.decode(bytes)), stream);
  });
}

async function round(seconds: number): Promise<number> {
  return (await receiveAll(seconds)) + (await cpuMsOf(() => accountant.save()));
}

await accountant.save();
for (let day = 0; day < 90; day += 3) await round(3 * DAY_SECONDS);
const filingMs: number[] = [];
while (filingMs.length < 3) filingMs.push(await round(3600));
await round(SAVE_SECONDS);
const savingMs: number[] = [];
while (savingMs.length < 3) savingMs.push(await round(SAVE_SECONDS));
const idleMib = heapMib();
await receiveAll(SAVE_SECONDS);
const heldMib = heapMib() - idleMib;

const hourMs = 11 * overRuns(savingMs).value + overRuns(filingMs).value;
report("The account at 5,000 nodes", [
  { name: "CPU for the batches of five minutes, and their save", unit: "ms", ...overRuns(savingMs) },
  { name: "The same, with the hourly filing", unit: "ms", ...overRuns(filingMs) },
  { name: "Share of a core", unit: "%", value: (100 * hourMs) / 3_600_000 },
  { name: "Memory for the batches, just before a save", unit: "MiB", value: heldMib },
  {
    name: "The ledger",
    unit: "KiB",
    value: storedBytes(cluster, "gleaner-account") / 1024,
    target: { atMost: 1024 },
  },
]);

const archives: Figure[] = [];
for (const by of GROUPINGS) {
  const periods = await loadPeriods(cluster.client, "ns", by);
  const query = reportQuerySchema.parse({ by });
  const daysOf = (since: string): number =>
    (now - Date.parse(accountReport(periods, { ...query, since }, "all", now).from ?? "") / 1000) /
    DAY_SECONDS;
  const reportMs = await cpuMsOf(async () =>
    accountReport(await loadPeriods(cluster.client, "ns", by), query, "all", now),
  );
  const figures = [
    {
      name: "Stored",
      unit: "KiB",
      value: storedBytes(cluster, `gleaner-account-${by}s`) / 1024,
      target: { atMost: 1024 },
    },
    { name: "Periods", unit: "", value: periods.length },
    ...["7d", "30d", "90d"].map((since) => ({
      name: `A report since ${since} covers`,
      unit: "days",
      value: daysOf(since),
    })),
    { name: "CPU to read it and make a report", unit: "ms", value: reportMs },
  ];
  archives.push(...figures.map((figure) => ({ ...figure, arm: `By ${by}` })));
}
report("Its archives after 90 days", archives);

const LOOKS = 3000;
const meter = new AccountMeter({ id: hex(6), from: 0, pods: [], open: [] });
const pods = new Map(
  workloads.slice(0, 250).map((key, at): [string, MeteredPod] => [
    hex(16),
    {
      key,
      role: at % 3 === 0 ? "oversold" : "service",
      sold: { cpu: 500, memory: 2 ** 30 },
      isPending: false,
      kills: [],
    },
  ]),
);
const meterMs = await cpuMsOf(() => {
  for (let second = 0; second < LOOKS; second++) {
    const useOf = (): { cpuSeconds: number; memoryBytes: number } => ({
      cpuSeconds: second / 3,
      memoryBytes: 2 ** 29,
    });
    meter.count({ atMs: second * 1000, epochMs: second * 1000, pods, useOf, isThrottled: () => false });
    pods.forEach((pod) => meter.countWait(pod, Math.random() / 100, 1));
    if (second % 10 === 0) JSON.stringify(meter.state);
  }
});
report("The meter of a node with 250 pods", [
  { name: "Share of a core", unit: "%", value: (100 * meterMs) / (LOOKS * 1000) },
]);
