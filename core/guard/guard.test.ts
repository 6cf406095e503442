import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { MI, SimulatedNode, simulatedPod } from "../../test/support/simulated-node.ts";
import { protectionSettingsSchema, watermarksOf } from "../crd/protection.ts";
import type { Signal } from "../crd/signals.ts";
import { signalsToRead } from "./guard.ts";

const conditions = (node) =>
  node.decision.pressures.map(({ condition, taintEffect }) => condition + taintEffect);

test("with no policy, a growing service meets reclaim, then a closed node, then the fewest evictions", () => {
  const batch = { memory: 1000 * MI, cache: 10 * MI };
  const node = new SimulatedNode({}, { a: batch, b: batch, c: batch });
  const story = new Set();
  for (let memory = 6000; memory <= 8000; memory += 5) {
    node.set("web", { class: "online", memory: memory * MI });
    node.run(100);
    if (node.decision.reclaims.length > 0) story.add("reclaim");
    for (const each of [...conditions(node), ...node.evicted]) story.add(each);
    expect(10_000 - memory - 990 * (node.pods.size - 1)).toBeGreaterThan(300);
  }
  expect([...story]).toEqual(["reclaim", "MemoryPressure", "a", "b"]);
  expect(conditions(node.run(58_000))).toEqual([]);
});

test("with no policy, a NUMA node matters only when an online pod is bound to it", () => {
  const node = new SimulatedNode({}, { a: {} });
  const reading = { scope: "node1", value: 0, capacity: 5000 * MI, parts: new Map([["a", 1000 * MI]]) };
  node.signals.set("memory.numa-available", () => [reading]);
  expect(node.run(5000).evicted).toEqual([]);
  node.boundNumaNodes.add("node1");
  expect(node.run(1000).evicted).toEqual(["a"]);
});

test("with no policy, a full disk closes the node and evicts only once a batch pod is at fault", () => {
  const node = new SimulatedNode({}, { small: {}, hog: { class: "offline" }, web: { class: "online" } });
  const parts = new Map();
  node.signals.set("disk.available", () => [{ value: 16_000 * MI, capacity: 100_000 * MI, parts }]);
  expect([conditions(node.run(5000)), node.evicted]).toEqual([[], []]);
  expect(node.decision.urgent).toContain("disk.available");
  parts.set("hog", 20_000 * MI);
  expect([conditions(node.run(500)), node.evicted]).toEqual([["DiskPressure"], ["hog"]]);
});

test("stops scheduling after forSeconds, through noise, and until the cool-down is over", () => {
  const watermarks = [{ name: "cpu-stop", forSeconds: 10, coolDownSeconds: 5, taintEffect: "NoSchedule" }];
  const node = new SimulatedNode({ watermarks }, {});
  const wait = (value) => node.signals.set("cpu.online-wait", () => [{ value: value() }]);
  wait(() => 50);
  expect(conditions(node.run(10_000))).toEqual([]);
  expect(conditions(node.run(100))).toEqual(["CPUPressureNoSchedule"]);
  wait(() => [35, 10, 15, 25][(node.nowMs / 100) % 4]);
  node.run(20_000, () => expect(conditions(node)).toHaveLength(1));
  wait(() => 0);
  expect(conditions(node.run(5000))).toHaveLength(1);
  expect(conditions(node.run(400))).toEqual([]);
});

test("a plugin's pressure and a watermark's make one, with the stronger taint", () => {
  const node = new SimulatedNode({}, { web: { class: "online", memory: 9900 * MI } });
  const pressure = (condition) => ({ condition, taintEffect: "PreferNoSchedule", cause: {} });
  node.extensions = { ...node.extensions, pressures: [pressure("MemoryPressure"), pressure("Heat")] };
  expect(conditions(node.run(500))).toEqual(["MemoryPressurePreferNoSchedule", "HeatPreferNoSchedule"]);
});

test("a dry run tells each action and takes none", () => {
  const pods = {
    a: { cpu: 5000, memory: 1000 * MI },
    web: { class: "online", cpu: 5000, memory: 8900 * MI },
  };
  const node = new SimulatedNode({ dryRun: true, watermarks: [{ name: "cpu-throttle" }] }, pods);
  node.run(3000, () => {
    expect(node.decision).toMatchObject({ limits: [], evictions: [], pressures: [] });
    expect(node.decision.reclaims.filter(({ dryRun }) => !dryRun)).toEqual([]);
  });
  const told = new Set(node.actions.map(({ kind, podUid, dryRun }) => `${kind} ${podUid} ${dryRun}`));
  expect(told).toEqual(new Set(["throttle a true", "stopScheduling  true", "evict a true"]));
});

test("a round leaves the state that it was given as it was", () => {
  const pods = {
    a: { cpu: 5000, memory: 1000 * MI },
    web: { class: "online", cpu: 5000, memory: 8900 * MI },
  };
  const node = new SimulatedNode({}, pods);
  for (let round = 0; round < 30; round++) {
    const [before, copy] = [node.state, structuredClone(node.state)];
    node.run(100);
    expect(before).toEqual(copy);
  }
});

const power: Signal = {
  name: "node.power",
  description: "Watts drawn by the CPUs, at 20 for each busy one",
  unit: "number",
  worse: "higher",
  resource: "cpu",
  actionPriority: 4,
  order: (a, b) => a.startedAtMs - b.startedAtMs,
  throttle: {
    resource: "cpu",
    measurable: true,
    cut({ use, wanted, floor }) {
      const limit = Math.max(floor, use - Math.ceil(wanted / 20) * 1000);
      return { limit, released: (use - limit) / 50 };
    },
    restore: ({ limit, wanted }) => ({ limit: limit + wanted * 50, released: wanted }),
  },
  evict: { measurable: true, release: (pod, { parts }) => (parts?.get(pod.uid) ?? 0) + 5 },
};

test("the manual's example of a signal brings its own order, cut, restore and release", () => {
  const example = /```ts\n(const power[^`]+)```/.exec(
    readFileSync("docs/internals/architecture.md", "utf8"),
  )[1];
  expect(readFileSync(new URL(import.meta.url), "utf8")).toContain(example);

  function nodeWith(action) {
    const watermarks = [{ name: "watts", signal: "node.power", action, above: 100, restoreAt: 90 }];
    const pods = { young: { cpu: 3000, startedAtMs: 2 }, old: { cpu: 2400, startedAtMs: 1 } };
    const node = new SimulatedNode({ defaults: false, watermarks }, pods, [power]);
    node.signals.set("node.power", () => {
      const parts = new Map(Array.from(node.cpuUse, ([uid, milli]) => [uid, milli / 50]));
      return [{ value: [...parts.values()].reduce((a, b) => a + b), parts }];
    });
    return node;
  }
  const throttled = nodeWith("throttle").run(200);
  expect(throttled.limits).toEqual({ old: 1400 });
  expect(throttled.actions).toMatchObject([{ freed: 20 }]);
  expect(throttled.run(1200).limits).toEqual({ old: 1500 });
  expect(nodeWith("evict").run(200).decision.evictions).toMatchObject([{ podUid: "old", frees: 53 }]);
});

const defaults = watermarksOf(protectionSettingsSchema.parse({}));

test("with no batch pod, no default signal is read in every round", () => {
  const signals = signalsToRead(defaults, [simulatedPod("web", { class: "online" })], true);
  expect(new Set(signals.values())).toEqual(new Set([false]));
});

test("by default, pods' use of CPU is read only during a trial", () => {
  const read = (onTrial) => signalsToRead(defaults, [simulatedPod("job")], false, onTrial);
  expect([read([]).get("cpu.online-wait"), read([]).get("cpu.usage")]).toEqual([false, undefined]);
  expect(read(["cpu-wait-throttle"]).get("cpu.usage")).toBe(true);
});

test.each([
  [false, undefined],
  [true, true],
])("NUMA nodes are read only while a pod is bound to one: %s", (isBound, isArmed) => {
  expect(signalsToRead(defaults, [simulatedPod("job")], isBound).get("memory.numa-available")).toBe(isArmed);
});
