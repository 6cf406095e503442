import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { Registry } from "prom-client";
import { beforeEach, expect, onTestFinished, test, vi } from "vitest";
import { policySpecSchema } from "../../core/crd/policy.ts";
import { guardReportSchema } from "../../core/guard/report.ts";
import { signalNamed } from "../../core/crd/signals.ts";
import { withParts } from "../../core/guard/signal-values.ts";
import { discoverCgroups } from "../../host/cgroup/layout.ts";
import { eventually } from "../../test/support/eventually.ts";
import { FakeCgroups } from "../../test/support/fake-cgroups.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { podObject } from "../../test/support/node-reports.ts";
import { scratchFolder } from "../../test/support/usage-tree.ts";
import { nodePodSchema } from "../node-pod.ts";
import { Sampler } from "../sampler.ts";
import { startGuard } from "./guard.ts";
import { SOURCES } from "./signals/readers.ts";
import { seriesSource } from "./signals/series.ts";

beforeEach(useFakeTime);

const MI = 2 ** 20;
const cgroupOf = (uid) => `kubepods/besteffort/pod${uid}`;
const surge = {
  value: 8000,
  capacity: 4000,
  parts: new Map([
    ["a", 2000],
    ["b", 1000],
  ]),
};

/** A node with real actuators over fake cgroup files, whose signals are the `readings` that a test sets. */
function fakeNode() {
  const cgroups = new FakeCgroups(scratchFolder(), 2, { cpus: "0-3", mems: "0" });
  const node = {
    cgroups,
    sysfs: scratchFolder(),
    proc: scratchFolder(),
    view: { nodeUid: "n", mode: "oversold", pods: new Map() },
    readings: {},
    urgent: new Set(),
    open: new Set(),
    quotaOf: (uid) => cgroups.held(cgroupOf(uid)).quota,
    setPolicy(protection) {
      const watermarks = [{ name: "cpu-throttle" }];
      const policy = policySpecSchema.parse({ protection: { intervalMs: 50, watermarks, ...protection } });
      node.view = { ...node.view, policy };
    },
    addPod(uid) {
      cgroups.create(cgroupOf(uid));
      const pod = nodePodSchema.parse(podObject(uid, "n", { "gleaner.dev/millicpu": "1000" }));
      node.view = { ...node.view, pods: new Map([...node.view.pods, [uid, pod]]) };
    },
  };
  node.setPolicy({});
  for (const uid of ["a", "b"]) node.addPod(uid);
  return node;
}

function scripted(node, name) {
  function read(atMs, urgent) {
    const reading = node.readings[name];
    if (urgent) node.urgent.add(name);
    if (reading instanceof Error) throw reading;
    return reading ? { is: "read", atMs, readings: [reading] } : { is: "pending" };
  }
  return {
    signal: signalNamed(name),
    open() {
      node.open.add(name);
      return { read, close: () => node.open.delete(name) };
    },
  };
}

function start(node, { stateDir = scratchFolder(), builtIn } = {}) {
  const [abort, registry, onNews] = [new AbortController(), new Registry(), vi.fn()];
  const layout = discoverCgroups(node.cgroups.mount);
  const guard = startGuard({
    ...{ stateDir, registry, onNews, sysfs: node.sysfs, proc: node.proc, pluginDir: scratchFolder() },
    layout,
    sampler: new Sampler(layout, { sinceBootMs: () => performance.now() }),
    criSocket: join(stateDir, "no-runtime.sock"),
    view: () => node.view,
    plugin: () => undefined,
    sources: {
      builtIn: builtIn ?? ["cpu.usage", "memory.available"].map((name) => scripted(node, name)),
      ofSeries: seriesSource,
    },
    log: pino({ level: "silent" }),
    signal: abort.signal,
  });
  const stop = () => (abort.abort(), guard.done);
  onTestFinished(stop);
  return { guard, registry, onNews, stop, stateDir };
}

test("throttles in a surge, tells of it once, and lifts the limits when the node is switched off", async () => {
  const node = fakeNode();
  const { guard, registry, onNews } = start(node);
  node.readings["cpu.usage"] = surge;
  await eventually(() => expect(["a", "b"].map(node.quotaOf)).toEqual([5000, 5000]));
  const report = guardReportSchema.parse(guard.report());
  expect(report.throttled).toMatchObject([
    { podUid: "a", limit: 50 },
    { podUid: "b", limit: 50 },
  ]);
  expect(report.actions).toMatchObject([{ podUid: "a", freed: 1950 }, { podUid: "b" }]);
  expect(report.unavailable).toContainEqual({
    name: "cpu.online-wait",
    reason: "this agent has no reader for it",
  });
  expect(onNews).toHaveBeenCalledTimes(2);
  expect(node.urgent).toEqual(new Set(["cpu.usage"]));
  const metrics = await registry.metrics();
  expect(metrics).toContain(
    'gleaner_guard_actions_total{kind="throttle",watermark="cpu-throttle",dry_run="false"} 2',
  );
  expect(metrics).toContain('gleaner_guard_throttled_pods{lever="cpu"} 2');

  node.view = { ...node.view, mode: "off" };
  await eventually(() => expect(["a", "b"].map(node.quotaOf)).toEqual(["unlimited", "unlimited"]));
  expect([guard.report(), node.open.size]).toEqual([undefined, 0]);
  node.view = { ...node.view, mode: "colocation" };
  await eventually(() => expect(node.quotaOf("a")).toBe(5000));
});

test("throttles a new pod by what the kernel's own counters say", async () => {
  const node = fakeNode();
  mkdirSync(join(node.sysfs, "devices/system/cpu"), { recursive: true });
  writeFileSync(join(node.sysfs, "devices/system/cpu/online"), "0-3\n");
  writeFileSync(join(node.proc, "stat"), "cpu  1 1 1 1 1 1\n");
  start(node, { builtIn: SOURCES.filter(({ signal }) => signal.name === "cpu.usage") });
  node.addPod("new");
  const burning = setInterval(() => {
    const cpus = { "": 8, [cgroupOf("new")]: 2 };
    for (const [cgroup, count] of Object.entries(cpus)) {
      node.cgroups.write(cgroup, "cpu.stat", `usage_usec ${Math.floor(performance.now() * 1000 * count)}`);
    }
  }, 5);
  onTestFinished(() => clearInterval(burning));
  await eventually(() => expect(node.quotaOf("new")).toBe(5000));
  expect(node.quotaOf("a")).toBe("unlimited");
});

test.each(["oversold", "off"])(
  "after a crash in mid-throttle, in mode %s, nobody stays throttled",
  async (mode) => {
    const node = fakeNode();
    const first = start(node);
    node.readings["cpu.usage"] = surge;
    await eventually(() => expect(node.quotaOf("a")).toBe(5000));
    // What a crash would leave: the state folder and the kernel's files as they are now.
    const [stateDir, next] = [scratchFolder(), fakeNode()];
    cpSync(first.stateDir, stateDir, { recursive: true });
    cpSync(node.cgroups.mount, next.cgroups.mount, { recursive: true });
    await first.stop();
    expect(next.quotaOf("a")).toBe(5000);

    next.view = { ...next.view, mode };
    // A release that saved no holds.
    rmSync(join(stateDir, "holds.json"), { force: true });
    start(next, { stateDir });
    await eventually(() => expect(next.quotaOf("a")).toBe("unlimited"));
  },
);

test("a throttle outlasts a restart of the agent, though the throttled node looks calm, and is then restored", async () => {
  const node = fakeNode();
  const first = start(node);
  node.readings["cpu.usage"] = surge;
  await eventually(() => expect(node.quotaOf("a")).toBe(5000));
  await first.stop();
  expect(node.quotaOf("a")).toBe(5000);

  const parts = new Map(["a", "b"].map((uid) => [uid, 50]));
  node.readings["cpu.usage"] = { value: 3700, capacity: 4000, parts };
  const { guard } = start(node, { stateDir: first.stateDir });
  await eventually(() => expect(guard.report().throttled).toMatchObject([{ limit: 50 }, { limit: 50 }]));
  expect(node.quotaOf("a")).toBe(5000);
  node.readings["cpu.usage"] = { value: 100, capacity: 4000, parts };
  await eventually(() => expect(node.quotaOf("a")).toBeGreaterThan(5000));
});

test("after a crash, a node that has been switched off meanwhile keeps no CPU burst", async () => {
  const [node, stateDir] = [fakeNode(), scratchFolder()];
  const service = nodePodSchema.parse({
    ...podObject("a", "n", {}),
    metadata: { uid: "a", name: "a", namespace: "shop" },
  });
  node.view = { ...node.view, mode: "off", pods: new Map([["a", service]]) };
  const [burst, note] = [node.cgroups.pathOf(cgroupOf("a"), "cpu.max.burst"), join(stateDir, "cpu-burst")];
  writeFileSync(burst, "30000");
  writeFileSync(note, "");
  start(node, { stateDir });
  await eventually(() => expect([Number(readFileSync(burst, "utf8")), existsSync(note)]).toEqual([0, false]));
});

test("turns to the next pod when a limit cannot be written", async () => {
  const node = fakeNode();
  rmSync(node.cgroups.pathOf(cgroupOf("a"), "cpu.max"));
  const { guard } = start(node);
  node.readings["cpu.usage"] = surge;
  await eventually(() => expect(node.quotaOf("b")).toBe(5000));
  expect(guard.report()).toMatchObject({ actions: [{ podUid: "b" }], throttled: [{ podUid: "b" }] });
});

test("beside a reader that throws, it reclaims, asks for an eviction, and takes the master's answer", async () => {
  const node = fakeNode();
  node.setPolicy({ watermarks: [{ name: "cpu-throttle", dryRun: true }] });
  node.cgroups.write(cgroupOf("b"), "memory.stat", `active_file ${100 * MI}\ninactive_file 0`);
  node.cgroups.write(cgroupOf("b"), "memory.reclaim", "");
  const { guard, registry } = start(node);
  const parts = new Map([
    ["a", 900 * MI],
    ["b", 800 * MI],
  ]);
  node.readings = {
    "cpu.usage": new Error("no such file"),
    "memory.available": { value: 0, capacity: 4000 * MI, parts },
  };
  await eventually(() => expect(guard.report().evictions).toMatchObject([{ podUid: "a" }]));
  expect(node.cgroups.read(cgroupOf("b"), "memory.reclaim")).toBe(`${100 * MI}`);
  const report = guardReportSchema.parse(guard.report());
  expect(report.pressures).toMatchObject([{ condition: "MemoryPressure" }]);
  expect(report.unavailable).toContainEqual({ name: "cpu.usage", reason: "cannot be read: no such file" });

  guard.onInstruction({ evictionOutcomes: [{ podUid: "a", result: "blocked", reason: "a budget" }] });
  await eventually(() => expect(guard.report().evictions).toMatchObject([{ podUid: "b" }]));
  expect(await registry.metrics()).toContain('evictions_total{watermark="memory-evict",result="blocked"} 1');
});

test("while its rounds fail it holds nobody, asks for nothing, and says so", async () => {
  const node = fakeNode();
  const { guard } = start(node);
  node.readings = { "cpu.usage": surge, "memory.available": { ...surge, value: 0 } };
  await eventually(() => expect([node.quotaOf("a"), guard.report().evictions.length]).toEqual([5000, 2]));
  node.readings["cpu.usage"] = withParts({ value: 8000, capacity: 4000 }, () => {
    throw new Error("a fault");
  });
  await eventually(() => expect(node.quotaOf("a")).toBe("unlimited"));
  expect(guard.report()).toMatchObject({ evictions: [], pressures: [], throttled: [] });
  expect(guard.report().unavailable).toContainEqual({ name: "guard", reason: "a fault" });
  node.readings["cpu.usage"] = surge;
  await eventually(() => expect(node.quotaOf("a")).toBe(5000));
  expect(guard.report().unavailable.map(({ name }) => name)).not.toContain("guard");
});

test("a dry run writes nothing, and a policy that drops a signal closes its reader", async () => {
  const node = fakeNode();
  node.setPolicy({ dryRun: true });
  const { guard } = start(node);
  node.readings["cpu.usage"] = surge;
  await eventually(() => expect(guard.report().actions[0]).toMatchObject({ kind: "throttle", dryRun: true }));
  expect(node.quotaOf("a")).toBe("unlimited");
  node.setPolicy({ defaults: false, watermarks: [{ name: "memory-evict" }] });
  await eventually(() => expect(node.open).toEqual(new Set(["memory.available"])));
});
