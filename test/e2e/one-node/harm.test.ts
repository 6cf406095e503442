import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, test } from "vitest";
import { describeBytes } from "../../../core/base/quantity.ts";
import { keepBusy, rest, runIn } from "../../lab/exec.ts";
import { cgroupFile, onlineCpus, readKernel, throttledCgroup, usesV2 } from "../../lab/kernel.ts";
import { kubectl } from "../../lab/kubectl.ts";
import { runOn } from "../../lab/nodes.ts";
import { container, spin, spinOn, startPod } from "../../lab/workloads.ts";
import { eventually, MIB } from "../cluster.ts";
import { eventsOf, useProtection } from "../protection.ts";

const node = "node-1";
const CPUS = availableParallelism();
const SMALL = { cpu: "10m", memory: "16Mi" };
const cpuLimitOf = async (cgroup) => (await readKernel(throttledCgroup(cgroup))).cpuLimit;

test("a cut that does not help is undone, spares an idle pod, and the service is told", async () => {
  // The two services wait for each other, whatever batch pods and the rest of the machine do.
  const [busy, idle, ...services] = await Promise.all([
    startPod("busy", { class: "offline", script: spin(CPUS), requests: { cpu: "400m" } }),
    startPod("idle", { class: "offline", requests: SMALL }),
    startPod("strong", { requests: { cpu: "500m" } }),
    startPod("weak", { requests: { cpu: "20m" } }),
  ]);
  await Promise.all(services.map((service) => keepBusy(service, CPUS)));
  await useProtection(node, { floor: { cpu: "10m" }, watermarks: [{ name: "cpu-wait-throttle" }] });

  await eventually(async () => expect(await eventsOf("busy", "Restored")).toContain("did not help"));
  expect([await cpuLimitOf(busy), await cpuLimitOf(idle)]).toEqual([Infinity, Infinity]);
  expect(await eventsOf("idle", "Throttled")).toBe("");
  expect(await eventsOf("weak", "WatermarkTripped")).toMatch(
    /^[^\n]*cpu-wait-throttle: cpu.online-wait[^\n]*$/,
  );
  await Promise.all(services.map(rest));
});

test("a cut that helps stays", async () => {
  // The offline pod's request counts toward the weight of all Burstable pods, which a BestEffort service must
  // compete with. A Burstable service would not wait for it.
  const script = spinOn(await onlineCpus(node));
  const [batch] = await Promise.all([
    startPod("heavy", { class: "offline", script, requests: { cpu: "800m" } }),
    startPod("service", { script: spin() }),
  ]);
  await useProtection(node, { watermarks: [{ name: "cpu-wait-throttle", coolDownSeconds: 30 }] });
  await eventually(async () => expect(await cpuLimitOf(batch)).toBeLessThan(0.1));
  await sleep(10_000);
  expect(await cpuLimitOf(batch), await eventsOf("heavy", "Restored")).toBeLessThan(0.1);
});

test("a throttled pod with many threads keeps what its probe needs", async () => {
  const threads = 4;
  const main = {
    ...container("main", { script: spin(threads), requests: { cpu: "1" } }),
    readinessProbe: { exec: { command: ["true"] }, periodSeconds: 1 },
  };
  const batch = await startPod("probed", { class: "offline", spec: { containers: [main] } });
  await useProtection(node, {
    watermarks: [{ name: "squeeze", signal: "cpu.usage", above: "10m", action: "throttle" }],
  });
  await eventually(async () => {
    const limit = await cpuLimitOf(batch);
    expect([limit > 0.05 * threads, limit < 0.05 * threads + 0.3]).toEqual([true, true]);
  });
});

test("a batch pod that makes a service wait for the disk is throttled", async () => {
  const write = (size) => `dd if=/dev/zero of=/tmp/file ${size} oflag=direct conv=notrunc`;
  const [batch, service] = await Promise.all([
    startPod("writer", { class: "offline", requests: { cpu: "200m" } }),
    startPod("database", { requests: { cpu: "200m" } }),
  ]);
  await keepBusy(batch, 2, write("bs=4M count=8"));
  await keepBusy(service, 1, write("bs=64k count=4096"));
  await useProtection(node, { watermarks: [{ name: "disk-wait-throttle", above: "10%", forSeconds: 1 }] });

  const file = cgroupFile(
    throttledCgroup(batch),
    usesV2(node) ? "io.max" : "blkio.throttle.write_bps_device",
  );
  await eventually(async () => expect(await runOn(node, `cat ${file}`)).toContain(String(MIB)));
  await eventually(async () =>
    expect(await eventsOf("database", "WatermarkTripped")).toContain("disk.online-wait"),
  );
  await rest(service);
  await useProtection(node, {});
  await eventually(async () => expect(await runOn(node, `cat ${file}`)).toBe(""));
  await rest(batch);
});

test("a full disk costs the batch pods that fill it, and nobody while a service does", async () => {
  const spec = {
    volumes: [{ name: "scratch", emptyDir: {} }],
    containers: [
      {
        ...container("main", { requests: SMALL }),
        volumeMounts: [{ name: "scratch", mountPath: "/scratch" }],
      },
    ],
  };
  const [service, small, inVolume, inLayer] = await Promise.all([
    startPod("service", { spec }),
    ...["small", "in-volume", "in-layer"].map((name) => startPod(name, { class: "offline", spec })),
  ]);
  const [blocks, blockBytes] = (await runOn(node, "stat -f -c '%b %S' /var/lib/kubelet"))
    .split(" ")
    .map(Number);
  // Space that is only allocated costs no writing.
  const fill = (pod, folder, share) =>
    runIn(pod, `fallocate -l ${Math.round(blocks * blockBytes * share)} ${folder}/big`);
  const isClosed = async () =>
    (await kubectl(["get", "nodes", "--selector=gleaner.dev/closed", "--output=name"])) !== "";
  const evictions = () =>
    kubectl([
      "get",
      "events",
      "--field-selector=reason=Evicted",
      "--output=jsonpath={.items[*].involvedObject.name}",
    ]);

  await Promise.all([fill(service, "/scratch", 0.011), fill(small, "/scratch", 0.0001)]);
  // The disk is the whole machine's, so it is always past these thresholds.
  const always = { below: "100%", coolDownSeconds: 0 };
  await useProtection(node, {
    eviction: { leastDiskPercent: 1 },
    watermarks: ["disk-space-stop", "disk-space-evict"].map((name) => ({ name, ...always })),
  });
  await sleep(5000);
  expect([await evictions(), await isClosed()]).toEqual(["", false]);

  await fill(inVolume, "/scratch", 0.011);
  await eventually(async () =>
    expect(await eventsOf("in-volume", "Evicted")).toContain("disk.available (nodefs)"),
  );
  const share = describeBytes(blocks * blockBytes * 0.011);
  expect(await eventsOf("in-volume", "Evicted")).toContain(`accounting for ${share}`);
  await eventually(async () =>
    expect(await eventsOf(node, "SchedulingStopped")).toContain("disk-space-stop"),
  );
  await fill(inLayer, "/tmp", 0.011);
  await eventually(async () =>
    expect((await evictions()).split(" ").sort()).toEqual(["in-layer", "in-volume"]),
  );
  await eventually(async () => expect(await isClosed()).toBe(false));
});
