// The process of the simulated agents. Each has a TLS connection of its own, and runs the real agent's side of it.
import { setMaxListeners } from "node:events";
import pLimit from "p-limit";
import { STEP_SECONDS } from "../../../core/forecast/step.ts";
import { guardReportSchema } from "../../../core/guard/report.ts";
import { encodeHistory, type HistoryChunk } from "../../../core/usage/chunk.ts";
import type { MeasuredStep } from "../../../core/usage/measured-step.ts";
import type { Report } from "../../../core/report/report.ts";
import { backOffMs, pause } from "../../../daemon/back-off.ts";
import { callMaster, type MasterCall } from "../../../oss-agent/master/master-call.ts";
import { MasterSearch } from "../../../oss-agent/master/master-search.ts";
import { reportOf } from "../node-reports.ts";
import { CPUS, NAMESPACE, nodeName, nodeUid, podsOf, REPORT_INTERVAL_MS, stepAt } from "./cluster.ts";

export interface AgentsNews {
  /** Since the start. */
  reports: number;
  connected: number;
  /** How many have sent all their history on their present stream. */
  caughtUp: number;
}

/** Usage wanders below its peak by up to this share. */
const JITTER = { cpu: 0.2, memory: 0.01 };
/** A thinned history is whole for this long, and has one step an hour before. */
const WHOLE_SECONDS = 3 * 3600;
const [nodeCount = "", history = "", master = "", trust = ""] = process.argv.slice(2);
const { signal } = new AbortController();
setMaxListeners(0, signal);

/** At the parent's word the open step closes early, so that a short measurement has exactly one in it. */
let earlyStepTime = 0;
const lastStepTime = (): number =>
  Math.max(earlyStepTime, Math.floor(Date.now() / 1000 / STEP_SECONDS) * STEP_SECONDS);
process.once("message", () => (earlyStepTime = lastStepTime() + STEP_SECONDS));
const wholeSince = history === "whole" ? 0 : lastStepTime() - WHOLE_SECONDS;
const all = `0-${CPUS - 1}`;
const cores = Array.from({ length: CPUS / 2 }, (_, core) => `${core},${core + CPUS / 2}`);
const { placement } = reportOf("", {
  placement: {
    topology: { cpus: all, cores, caches: [all], sockets: [all], numaNodes: [{ id: 0, cpus: all }] },
    pools: [{ name: "online", kind: "online", cpus: all }],
  },
});
const guard = guardReportSchema.parse({
  ...{ evictions: [], actions: [], pressures: [], throttled: [], plugins: [], pluginReports: "" },
  unavailable: [{ name: "memoryPressure", reason: "the kernel has no PSI" }],
});
const calls = new Map<number, MasterCall>();
const [connected, caughtUp] = [new Set<number>(), new Set<number>()];
let reports = 0;
/** One thread cannot make thousands of handshakes at once within their timeouts, as thousands of machines can. */
const limitHandshakes = pLimit(100);

async function simulate(node: number): Promise<void> {
  const [name, uid, pods] = [nodeName(node), nodeUid(node), podsOf(node)];
  const profiledPods = pods.map(({ id }) => id);
  let time = lastStepTime();

  function* stepsAfter(after: number): Generator<MeasuredStep> {
    const first = (Math.floor(after / STEP_SECONDS) + 1) * STEP_SECONDS;
    for (let at = first; at <= time; at += STEP_SECONDS) {
      if (at >= wholeSince || at % 3600 === 0) yield stepAt(at, node, pods);
    }
  }
  function read(after: number): Promise<HistoryChunk> {
    const chunk = encodeHistory(uid, stepsAfter(after));
    if (!chunk.more) caughtUp.add(node);
    return Promise.resolve(chunk);
  }
  function report(): Report {
    const [peak = { cpu: 0, memory: 0 }] = stepAt(time, node, pods).totals;
    const usage = {
      cpu: Math.round(peak.cpu * (1 - JITTER.cpu * Math.random())),
      memory: Math.round(peak.memory * (1 - JITTER.memory * Math.random())),
    };
    const measurement = { usage, peak, profiledPods, newPods: [] };
    return {
      node: name,
      nodeUid: uid,
      measurementProblem: "",
      pluginProblem: "",
      measurement,
      placement,
      guard,
    };
  }

  await pause(Math.random() * REPORT_INTERVAL_MS, signal);
  setInterval(() => {
    const after = time;
    time = lastStepTime();
    if (time > after) calls.get(node)?.push(encodeHistory(uid, stepsAfter(after)));
    if (!connected.has(node)) return;
    calls.get(node)?.send(report());
    reports++;
  }, REPORT_INTERVAL_MS);

  const search = new MasterSearch({ master, onProblem: () => undefined });
  for (let failures = 1; ; failures++) {
    await limitHandshakes(async () => {
      const address = (await search.find(undefined, signal)) ?? master;
      await new Promise((isOver) => {
        function onInstruction(): void {
          connected.add(node);
          isOver(undefined);
        }
        const options = {
          address,
          namespace: NAMESPACE,
          trust: Buffer.from(trust),
          token: name,
          history: { read },
        };
        const call = callMaster({ ...options, onInstruction, signal });
        calls.set(node, call);
        call.send(report());
        void call.ended.then(isOver);
      });
    });
    await calls.get(node)?.ended;
    if (connected.delete(node)) failures = 1;
    caughtUp.delete(node);
    await pause(backOffMs(failures, { firstMs: 250, mostMs: 8000 }), signal);
  }
}

for (let node = 0; node < Number(nodeCount); node++) void simulate(node);
setInterval(
  () => process.send?.({ reports, connected: connected.size, caughtUp: caughtUp.size } satisfies AgentsNews),
  250,
);
process.on("disconnect", () => process.exit());
