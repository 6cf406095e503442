import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pino } from "pino";
import { expect, onTestFinished, test } from "vitest";
import { namedRows } from "../../test/support/account.ts";
import { startNodeAccount } from "./node-account.ts";

const JOB = {
  namespace: "a",
  name: "p",
  class: "oversold",
  oversold: { cpu: 1000, memory: 0 },
  status: { phase: "Running" },
};
const viewOf = (pod) => ({ mode: "oversold", pods: new Map(pod ? [["p", pod]] : []) });

function setUp() {
  const stateDir = mkdtempSync(join(tmpdir(), "gleaner-account-"));
  onTestFinished(() => rmSync(stateDir, { recursive: true }));
  const node = { second: 100, cpuSeconds: undefined };
  const sampler = {
    sinceBootMs: () => node.second * 1000,
    cgroups: { found: new Map([["p", "/pod"]]) },
    cpuMicros: () => node.cpuSeconds && { value: node.cpuSeconds * 1e6 },
    workingSetBytes: () => undefined,
  };
  const start = () => startNodeAccount({ sampler, stateDir, log: pino({ level: "silent" }) });
  function countAt(account, second) {
    node.second = second;
    account.count([]);
  }
  return { node, start, countAt };
}

test("a pod's last CPU time and its eviction count, though both are gone by the next sample", async () => {
  const { node, start, countAt } = setUp();
  const account = await start();
  account.onView(viewOf());
  countAt(account, 100);
  account.onView(viewOf(JOB));
  node.cpuSeconds = 0.25;
  countAt(account, 101);
  node.cpuSeconds = 0.75;
  account.onPlan({ ready: true, pods: new Map() });
  node.cpuSeconds = undefined;
  account.onView(viewOf({ ...JOB, terminating: true, status: { phase: "Failed", conditions: [{}] } }));
  account.onView(viewOf());
  countAt(account, 102);
  countAt(account, 120);
  expect(account.batch, "before it is on disk").toBeUndefined();
  await account.save();
  const rows = account.batch.rows.map(({ workload, figures }) => [workload, figures]);
  expect(namedRows(rows)).toEqual({ "a/Pod/p": { usedCpu: 0.75, evictions: 1, wastedCpu: 0.75 } });

  expect((await start()).batch, "after a restart").toEqual(account.batch);
  node.second = 5;
  expect((await start()).batch, "after a reboot").toBeUndefined();
});
