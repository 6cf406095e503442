import { expect, test } from "vitest";
import { CpuSet } from "../../../core/base/cpu-set.ts";
import { pod } from "../../../test/support/placement.ts";
import { fakeKernel, measuredAt, openSignal, readingsOf, warmUp } from "../../../test/support/signal-rig.ts";
import { cpuBatchStarved, cpuOnlineWait } from "./cpu-wait.ts";

function kernelWithPods(version) {
  const kernel = fakeKernel(version);
  for (const uid of ["web", "capped", "apart"]) kernel.addPod(uid, "online");
  kernel.addPod("job", "oversold");
  const containers = new Map([["apart", { cpus: CpuSet.of([0]) }]]);
  const placement = { containers, pools: [{ kind: "batch", cpus: CpuSet.of([2, 3]) }] };
  kernel.plugin = { ready: true, pods: new Map([["apart", pod("apart", 1)]]), placement };
  return kernel;
}

test("by pressure: not batch pods, a pod's own quota, or CPUs that no batch pod shares", () => {
  const kernel = kernelWithPods(2);
  const told = [];
  kernel.node.onCpuWait = (...wait) => told.push(wait);
  const reader = openSignal(cpuOnlineWait, kernel);
  reader.read(0, false);
  for (const uid of ["capped", "apart", "job"]) kernel.set(uid, { stalledMs: 1800 });
  kernel.set(`${kernel.cgroups.get("capped")}/container`, { throttledMs: 1700 });
  kernel.set("web", { stalledMs: 500 });
  expect(readingsOf(reader.read(2000, false))[0].value).toBe(25);
  expect(reader.read(2100, false).atMs).toBe(2000);
  expect(told).toEqual([
    ["web", 0.25, 2000],
    ["capped", 0, 2000],
  ]);
  expect(readingsOf(reader.read(4000, false))[0].value).toBe(0);
});

test("by threads: nor a pod that waits for its own threads", async () => {
  const kernel = kernelWithPods(1);
  kernel.addPod("greedy", "online");
  const run = (seconds) => {
    const thread = (ran, waited) => ({ ranMs: ran * seconds, waitedMs: waited * seconds });
    for (const [index, uid] of ["capped", "apart", "job"].entries())
      kernel.setProcess(10 + index, uid, [thread(100, 900)]);
    kernel.setProcess(20, "greedy", Array(8).fill(thread(500, 500)));
    kernel.setProcess(30, "web", [thread(500, 250)]);
    kernel.set("capped", { throttledMs: 900 * seconds });
  };
  run(0);
  const reader = openSignal(cpuOnlineWait, kernel);
  const nowMs = await warmUp(reader);
  run(30);
  expect((await measuredAt(reader, nowMs + 30_000))[0].value).toBe(25);
});

test("times the batch pods that are held or crowded out, until they get their share", async () => {
  const kernel = fakeKernel();
  for (const uid of ["idle", "held", "crowded"]) kernel.addPod(uid, "oversold");
  kernel.addPod("web", "online");
  kernel.setProcess(10, "idle", [{}]);
  kernel.setProcess(20, "web", [{ state: "R" }]);
  for (const uid of ["idle", "held"]) kernel.throttles.set(uid, 50);
  const reader = openSignal(cpuBatchStarved, kernel);
  const startMs = await warmUp(reader);

  kernel.set("held", { cpuMs: 1500 });
  kernel.setProcess(30, "crowded", [{}, { state: "R" }]);
  expect(await measuredAt(reader, startMs + 30_000)).toEqual([
    { value: 30, parts: new Map(Object.entries({ held: 30, crowded: 30 })) },
  ]);
  kernel.throttles.clear();
  kernel.set("held", { cpuMs: 30_000 });
  expect(await measuredAt(reader, startMs + 60_000)).toEqual([
    { value: 60, parts: new Map([["crowded", 60]]) },
  ]);
});
