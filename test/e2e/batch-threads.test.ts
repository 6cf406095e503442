import { expect, test } from "vitest";
import { ORDINARY, readPodFile, schedulingOfPod } from "../lab/threads.ts";
import { expectEveryThreadToYield } from "./batch-threads.ts";
import { eventually, neighbourOn, profileOf, usePolicy } from "./cluster.ts";

const node = "node-2";

test("on containerd 1.7, cgroup v2 and Linux 6.12, every thread of a batch pod yields until the policy says not", async () => {
  const batch = await expectEveryThreadToYield(node, "batch", "offline");
  expect(await readPodFile(batch, "pids.max")).toBe("4096");
  expect(await schedulingOfPod(await neighbourOn(node))).toEqual([ORDINARY]);
  expect((await profileOf(node)).batch).toMatchObject({ schedIdle: true, sliceMs: 100, problem: "" });

  await usePolicy(node, { batch: { yieldCpu: false, diskPriority: "normal", maxProcesses: 0 } });
  await eventually(async () => {
    expect(await schedulingOfPod(batch)).toEqual([ORDINARY]);
    expect(await readPodFile(batch, "pids.max")).not.toBe("4096");
  });
});
