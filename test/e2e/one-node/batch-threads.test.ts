import { expect, test } from "vitest";
import { cgroupFile, parentOf } from "../../lab/kernel.ts";
import { kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { runOn } from "../../lab/nodes.ts";
import { ORDINARY, readPodFile, schedulingOfPod, YIELDING } from "../../lab/threads.ts";
import { startPod } from "../../lab/workloads.ts";
import { expectEveryThreadToYield } from "../batch-threads.ts";
import { eventually, profileOf, startAgent, stopAgent, usePolicy } from "../cluster.ts";

const node = "node-1";

test("batch threads yield, a service's do not, and a policy puts them back, also after a restart", async () => {
  const [oversold, offline, service] = await Promise.all([
    expectEveryThreadToYield(node, "oversold", "oversold"),
    startPod("offline", { class: "offline", requests: { cpu: "10m" } }),
    startPod("service"),
  ]);
  expect(await schedulingOfPod(offline)).toEqual([YIELDING]);
  expect(await readPodFile(offline, "pids.max")).toBe("4096");
  expect(await schedulingOfPod(service)).toEqual([ORDINARY]);
  expect(await readPodFile(service, "pids.max")).toBe("max");
  expect((await profileOf(node)).batch).toMatchObject({ schedIdle: true, sliceMs: 100, problem: "" });
  expect(await runInside(["sh", "-c", "gleaner doctor --only cluster || true"])).toMatch(
    /SCHED_IDLE,\s+a\s+slice/,
  );

  await stopAgent(node);
  // As the kubelet's podPidsLimit would.
  await runOn(node, `echo 500 >${cgroupFile(parentOf(offline), "pids.max")}`);
  await startAgent(node);
  await usePolicy(node, { batch: { yieldCpu: false, diskPriority: "normal", maxProcesses: 0 } });
  await eventually(async () => {
    for (const each of [oversold, offline]) expect(await schedulingOfPod(each)).toEqual([ORDINARY]);
    expect(await readPodFile(oversold, "pids.max")).toBe("max");
  });
  expect(await readPodFile(offline, "pids.max")).toBe("500");
});

test("a batch pod that forks without end stops at its limit", async () => {
  await usePolicy(node, { batch: { maxProcesses: 64 } });
  await eventually(async () => expect((await profileOf(node)).batch?.maxProcesses).toBe(64));
  // The shell gives up at the first refusal. The loop has an end only in case there is none.
  const script = "(for i in $(seq 300); do sleep inf & done); echo ended; exec sleep inf";
  const bomb = await startPod("bomb", { class: "offline", script });
  await eventually(async () => expect(await kubectl(["logs", "bomb"])).toContain("ended"));
  const processes = Number(await readPodFile(bomb, "pids.current"));
  expect(processes).toBeGreaterThan(55);
  expect(processes).toBeLessThanOrEqual(64);
});
