import { availableParallelism } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { apiserver } from "../lab/control-plane.ts";
import { startDaemon, stopDaemon } from "../lab/daemons.ts";
import { keepBusy, rest, runIn, takeMemory } from "../lab/exec.ts";
import {
  cgroupFile,
  measureCpus,
  parentOf,
  readAvailableMemory,
  readKernel,
  throttledCgroup,
  usesV2,
} from "../lab/kernel.ts";
import { apply, kubectl } from "../lab/kubectl.ts";
import { runInside } from "../lab/namespaces.ts";
import { runOn, signalContainer } from "../lab/nodes.ts";
import { waitForSale } from "../lab/release.ts";
import { getPod, startPod } from "../lab/workloads.ts";
import {
  BOTH_NODES,
  eventually,
  IN_RELEASE,
  MIB,
  profileOf,
  STANDING,
  startAgent,
  stopAgent,
} from "./cluster.ts";
import { agentMetrics, eventsOf, useProtection } from "./protection.ts";

const BATCH_PODS = ["budgeted", "second", "third", "fourth"];
const [OWN_LIMIT, FLOOR] = [0.5, 0.05];
const SURGE_CPUS = availableParallelism() - 1;
const SURGES = {
  // A batch pod that was crowded out of every CPU would have nothing to give up. The guest shares the machine, and fills
  // it for a second or two now and then.
  "node-1": {
    threads: SURGE_CPUS,
    mark: { above: SURGE_CPUS + 0.4, restoreAt: SURGE_CPUS, forSeconds: 4 },
  },
  // To fill the guest's eight CPUs would stall the machine.
  "node-2": { threads: 3, mark: { above: "2500m" } },
};
const BATCH_MIB = 400;

const named = (node, name) => `${name}-on-${node}`;
const cpuThrottle = (node, name = "surge") => ({
  watermarks: [{ name, signal: "cpu.usage", action: "throttle", ...SURGES[node].mark }],
});
const cpuLimitOf = async (container) => (await readKernel(throttledCgroup(container))).cpuLimit;

/** By node. The tests share them, and the last ones use them up. */
const pods = {};

beforeAll(async () => {
  for (const node of BOTH_NODES) {
    const labels = { ...STANDING, guarded: "yes" };
    const startBatch = (name) =>
      startPod(named(node, name), {
        node,
        class: "oversold",
        labels: { ...labels, name: named(node, name) },
        requests: { cpu: "50m", memory: "16Mi" },
        limits: { cpu: OWN_LIMIT },
      });
    await waitForSale(node);
    const [service, ...batch] = await Promise.all([
      startPod(named(node, "service"), { node, labels, requests: { cpu: "200m", memory: "64Mi" } }),
      ...BATCH_PODS.map(startBatch),
    ]);
    pods[node] = { service, batch };
  }
});

afterAll(() => kubectl(["delete", "pods,poddisruptionbudgets", "--selector=guarded", "--timeout=2m"]));

describe.each(BOTH_NODES)("on %s", (node) => {
  test("a service's surge throttles the busy batch pod, though not in a dry run, and it recovers", async () => {
    const {
      service,
      batch: [busy, idle],
    } = pods[node];
    const name = named(node, BATCH_PODS[0]);
    onTestFinished(() => Promise.all([rest(service), rest(busy)]));
    // A second attempt needs a name of its own, or its Events would be held back as repeats.
    const watermark = `surge-${Date.now()}`;
    await useProtection(node, { ...cpuThrottle(node, watermark), dryRun: true });
    await keepBusy(busy, 1);
    await keepBusy(service, SURGES[node].threads);
    await eventually(async () => expect(await eventsOf(name, "DryRunThrottled")).toContain("cpu.usage"));
    expect(await cpuLimitOf(busy)).toBe(OWN_LIMIT);

    await useProtection(node, cpuThrottle(node, watermark));
    await eventually(async () => expect(await cpuLimitOf(busy)).toBeCloseTo(FLOOR, 1));
    // Longer than the plugin's repair pass takes to come round.
    expect(await measureCpus(busy, 7)).toBeLessThan(3 * FLOOR);
    expect([await cpuLimitOf(idle), await cpuLimitOf(service)]).toEqual([OWN_LIMIT, Infinity]);

    await rest(service);
    await eventually(async () => expect(await cpuLimitOf(busy)).toBe(OWN_LIMIT));
    await eventually(async () => expect(await eventsOf(name, "Restored")).toContain(watermark));
    expect(await runInside(["gleaner", "explain", `pod/${name}`])).toMatch(/cpu\.usage.*victim order/s);
    expect(await agentMetrics(node)).toMatch(
      /actions_total\{kind="throttle",watermark="surge-\d+",dry_run="false"\} [1-9]/,
    );
  });

  test("a batch pod that floods the disk is held back, and let go with the watermark", async () => {
    const [writer] = pods[node].batch;
    const file = cgroupFile(
      throttledCgroup(writer),
      usesV2(node) ? "io.max" : "blkio.throttle.write_bps_device",
    );
    onTestFinished(() => rest(writer));
    await keepBusy(writer, 1, "dd if=/dev/zero of=/tmp/flood bs=1M count=8 oflag=direct");
    const watermarks = [{ name: "disk", signal: "disk.throughput", above: "2Mi", action: "throttle" }];
    await useProtection(node, { watermarks });
    await eventually(async () => {
      const [, rate] = /^\d+:\d+ (?:.*wbps=)?(\d+)/.exec(await runOn(node, `cat ${file}`));
      expect(Number(rate)).toBeLessThanOrEqual(2 * MIB);
    });
    await useProtection(node, {});
    await eventually(async () => expect(await runOn(node, `cat ${file}`)).toBe(""));
  });

  test("a limited service gets CPU burst on request, and can still be resized below it", async () => {
    const name = named(node, "limited");
    const container = await startPod(name, { node, requests: { cpu: "50m" }, limits: { cpu: "800m" } });
    const files = [container, parentOf(container)].map((each) =>
      cgroupFile(each, usesV2(node) ? "cpu.max.burst" : "cpu.cfs_burst_us"),
    );
    const expectBurst = (micros) =>
      eventually(async () =>
        expect(await runOn(node, `cat ${files.join(" ")}`)).toBe(`${micros}\n${micros}`),
      );
    await useProtection(node, { cpuBurstPercent: 100 });
    await expectBurst(80_000);
    const containers = [{ name: "main", resources: { limits: { cpu: "300m" } } }];
    await kubectl([
      "patch",
      "pod",
      name,
      "--subresource=resize",
      `--patch=${JSON.stringify({ spec: { containers } })}`,
    ]);
    await expectBurst(30_000);
    await eventually(async () => expect((await readKernel(container)).cpuLimit).toBe(0.3), 240_000);
    await useProtection(node, {});
    await expectBurst(0);
  });

  test("a batch pod's page cache is reclaimed, and the service's is not", async () => {
    const { service, batch } = pods[node];
    const cacheOf = async (container) => {
      const stat = await runOn(node, `cat ${cgroupFile(container, "memory.stat")}`);
      return Number(/^(?:cache|file) (\d+)$/m.exec(stat)[1]) / MIB;
    };
    const fill =
      "dd if=/dev/zero of=/tmp/cached bs=1M count=32 conv=fsync; cat /tmp/cached /tmp/cached >/dev/null";
    await Promise.all([service, batch[1]].map((container) => runIn(container, fill)));
    expect(await cacheOf(batch[1])).toBeGreaterThan(24);
    await useProtection(node, { watermarks: [{ name: "memory-reclaim", below: "99%", restoreAt: "99%" }] });
    await eventually(async () => expect(await cacheOf(batch[1])).toBeLessThan(8));
    expect(await cacheOf(service)).toBeGreaterThan(24);
  });
});

test("memory is protected where the kubelet's tiers let that take effect, and reported unavailable elsewhere", async () => {
  const reasonOn = async (node) =>
    (await profileOf(node)).protection?.unavailable?.find(({ name }) => name === "memory protection")?.reason;
  const low = () => runOn("node-2", `cat ${cgroupFile(parentOf(pods["node-2"].service), "memory.low")}`);
  const protectTiers = (amount) =>
    runOn(
      "node-2",
      `for tier in kubepods kubepods-burstable; do systemctl set-property --runtime $tier.slice MemoryLow=${amount}; done`,
    );
  await eventually(async () => {
    for (const node of BOTH_NODES) expect(await reasonOn(node)).toMatch(/has no memory\.low/);
  });
  expect(await low()).toBe("0");
  onTestFinished(() => protectTiers("0"));
  await protectTiers("1G");
  await eventually(async () =>
    expect([await low(), await reasonOn("node-2")]).toEqual([String(64 * MIB), undefined]),
  );
});

test("with the master and the API server down, both nodes still throttle and restore", async () => {
  const scaleMaster = (replicas) =>
    kubectl(["scale", IN_RELEASE, "deployment/gleaner-master", `--replicas=${replicas}`]);
  for (const node of BOTH_NODES) await useProtection(node, cpuThrottle(node));
  await scaleMaster(0);
  await kubectl([
    "wait",
    IN_RELEASE,
    "pods",
    "--selector=app.kubernetes.io/component=master",
    "--for=delete",
  ]);
  await stopDaemon("apiserver");
  try {
    for (const node of BOTH_NODES) {
      const {
        service,
        batch: [busy],
      } = pods[node];
      await keepBusy(busy, 1);
      await keepBusy(service, SURGES[node].threads);
      await eventually(async () => expect(await cpuLimitOf(busy)).toBeCloseTo(FLOOR, 1)).finally(() =>
        rest(service),
      );
      await eventually(async () => expect(await cpuLimitOf(busy)).toBe(OWN_LIMIT)).finally(() => rest(busy));
    }
  } finally {
    await startDaemon(apiserver);
    await scaleMaster(2);
    await kubectl(["rollout", "status", IN_RELEASE, "deployment/gleaner-master", "--timeout=5m"]);
  }
});

test("a throttle holds while the agent restarts", async () => {
  const {
    service,
    batch: [busy],
  } = pods["node-1"];
  onTestFinished(() => Promise.all([rest(service), rest(busy)]));
  await useProtection("node-1", cpuThrottle("node-1"));
  await keepBusy(busy, 1);
  await keepBusy(service, SURGES["node-1"].threads);
  await eventually(async () => expect(await cpuLimitOf(busy)).toBeCloseTo(FLOOR, 1));
  const file = cgroupFile(throttledCgroup(busy), usesV2("node-1") ? "cpu.max" : "cpu.cfs_quota_us");
  const quotas = runOn(
    "node-1",
    `touch /run/sampling; while [ -e /run/sampling ]; do cut -d ' ' -f 1 ${file}; sleep 0.05; done`,
  );
  await stopAgent("node-1");
  await startAgent("node-1");
  await sleep(5000);
  await runOn("node-1", "rm /run/sampling");
  expect(Math.max(...(await quotas).split("\n").map(Number))).toBeLessThan(3 * FLOOR * 100_000);
});

test("an agent that is killed in mid-throttle leaves nobody throttled", async () => {
  const [busy] = pods["node-1"].batch;
  const { service } = pods["node-1"];
  onTestFinished(() => Promise.all([rest(service), rest(busy)]));
  await useProtection("node-1", cpuThrottle("node-1"));
  await keepBusy(busy, 1);
  await keepBusy(service, SURGES["node-1"].threads);
  await eventually(async () => expect(await cpuLimitOf(busy)).toBeCloseTo(FLOOR, 1));
  // Stopped first, so that it cannot see the surge end.
  await signalContainer("STOP", "container.name", "node");
  await rest(service);
  expect(await cpuLimitOf(busy)).toBeCloseTo(FLOOR, 1);
  await signalContainer("KILL", "container.name", "node");
  await eventually(async () => expect(await runOn("node-1", "ls /run/gleaner/throttled")).toBe(""));
  await eventually(async () => expect(await cpuLimitOf(busy)).toBe(OWN_LIMIT));
});

test.each(BOTH_NODES)(
  "on %s, a service that outgrows the free memory evicts as many batch pods as it needs, within their budget",
  async (node) => {
    const { service, batch } = pods[node];
    const names = BATCH_PODS.map((name) => named(node, name));
    const survivors = async () => {
      const listed = await kubectl(["get", "pods", "--output=jsonpath={.items[*].metadata.name}"]);
      return names.filter((name) => listed.split(" ").includes(name));
    };
    const availableMib = async () => (await readAvailableMemory(service)) / MIB;
    await apply({
      apiVersion: "policy/v1",
      kind: "PodDisruptionBudget",
      metadata: { name: names[0], labels: { guarded: "yes" } },
      spec: { minAvailable: 1, selector: { matchLabels: { name: names[0] } } },
    });
    // The pod with the budget is the largest, and so the first in line.
    await Promise.all(
      batch.map((container, index) => runIn(container, takeMemory(BATCH_MIB + (index === 0 ? 30 : 0)))),
    );
    // The service's first step is a surge, in which the node would not wait for an eviction.
    const watermarks = [{ name: "memory-evict" }, { name: "pods-memory-evict" }];
    await useProtection(node, { watermarks, memory: { defend: false } });

    const wasAvailable = await availableMib();
    let grown = Math.max(1, Math.round(wasAvailable - 650));
    await runIn(service, takeMemory(grown));
    expect(await survivors()).toEqual(names);
    await useProtection(node, { watermarks });

    /** How far the service had grown at each eviction. */
    const evictedAt = [];
    while (evictedAt.length < 2) {
      await runIn(service, takeMemory(100));
      grown += 100;
      await sleep(1000);
      // 200Mi plus 3% is the default mark.
      await eventually(async () =>
        expect(await availableMib()).toBeGreaterThan(node === "node-1" ? 445 : 315),
      );
      const evicted = (await Promise.all(names.map((name) => eventsOf(name, "Evicted")))).filter(Boolean);
      if (evicted.length > evictedAt.length) evictedAt.push(grown);
      expect(evicted).toHaveLength(evictedAt.length);
    }
    expect(evictedAt[1] - evictedAt[0]).toBeGreaterThanOrEqual(BATCH_MIB / 2);
    expect(grown).toBeGreaterThan(wasAvailable - BATCH_MIB / 2);

    await eventually(async () => expect(await survivors()).toHaveLength(2));
    expect(await survivors()).toContain(names[0]);
    expect(await eventsOf(names[0], "EvictionBlocked")).toMatch(/budget/);
    const left = await survivors();
    const victim = names.find((name) => !left.includes(name));
    expect(await runInside(["gleaner", "explain", `pod/${victim}`])).toMatch(
      /memory\.(pods-)?available.*victim order/s,
    );
    const oomFile = cgroupFile(service, usesV2(node) ? "memory.events" : "memory.oom_control");
    expect(await runOn(node, `cat ${oomFile}`)).toMatch(/^oom_kill 0$/m);
    expect((await getPod(named(node, "service"))).status.phase).toBe("Running");
    await kubectl(["delete", "pods", "--selector=guarded", `--field-selector=spec.nodeName=${node}`]);
  },
);
