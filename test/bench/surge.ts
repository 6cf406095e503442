// From the start of a service's CPU surge to a lower quota in the kernel, on the lab's node-1, with the watermark
// cpu-throttle. The service's threads are stopped, and a signal wakes them at a random moment of the guard's tick.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import {
  type Cgroup,
  cgroupFile,
  onlineCpus,
  processesFile,
  throttledCgroup,
  usesV2,
} from "../lab/kernel.ts";
import { fromOutside } from "../lab/namespaces.ts";
import { waitFor } from "../lab/progress.ts";
import { spin, startPod } from "../lab/workloads.ts";
import { overRuns, percentileOf, report } from "../support/bench-report.ts";
import { benchInLab, DEFAULT_PROTECTION } from "../support/lab-bench.ts";

const [SURGES, TARGET_MS, GIVE_UP_MS] = [40, 200, 10_000];

const read = (cgroup: Cgroup, file: string): string =>
  readFileSync(fromOutside(cgroupFile(cgroup, file)), "utf8");

await benchInLab(
  { ...DEFAULT_PROTECTION, protection: { watermarks: [{ name: "cpu-throttle" }] } },
  async () => {
    const cpus = (await onlineCpus("node-1")).length;
    const service = await startPod("service", { script: spin(2 * cpus), requests: { cpu: "200m" } });
    await sleep(1000);
    const threads = readFileSync(fromOutside(processesFile(service)), "utf8")
      .trim()
      .split("\n")
      .map(Number);
    const signal = (name: NodeJS.Signals): void => threads.forEach((pid) => process.kill(pid, name));
    signal("SIGSTOP");

    const [requests, limits] = [{ cpu: "100m", memory: "16Mi" }, { cpu: cpus / 2 }];
    const batch = throttledCgroup(
      await startPod("batch", { class: "oversold", script: spin(cpus), requests, limits }),
    );
    const isThrottled = (): boolean =>
      parseInt(read(batch, usesV2("node-1") ? "cpu.max" : "cpu.cfs_quota_us")) < cpus * 50_000;

    const timesMs: number[] = [];
    while (timesMs.length < SURGES) {
      await waitFor("the batch pod to have its own limit", () => !isThrottled());
      await sleep(1000 + Math.random() * 200);
      if (isThrottled()) continue;
      const startMs = performance.now();
      signal("SIGCONT");
      while (!isThrottled() && performance.now() - startMs < GIVE_UP_MS) await sleep(4);
      timesMs.push(Math.round(performance.now() - startMs));
      signal("SIGSTOP");
    }
    signal("SIGCONT");
    report("From a service's surge to a lower quota in the kernel", [
      { name: "Median", unit: "ms", ...overRuns(timesMs) },
      { name: "p95", unit: "ms", value: percentileOf(timesMs, 95), target: { atMost: TARGET_MS } },
    ]);
  },
);
