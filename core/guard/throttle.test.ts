import { describe, expect, test } from "vitest";
import { SimulatedNode } from "../../test/support/simulated-node.ts";
import { sum } from "../base/sum.ts";
import { NO_STATE } from "./guard.ts";
import fc from "fast-check";

const web = (cpu) => ({ class: "online", qosClass: "Burstable", cpu });
const only = (...watermarks) => ({ defaults: false, watermarks });
const CPU = {
  name: "cpu",
  signal: "cpu.usage",
  action: "throttle",
  above: "70%",
  restoreAt: "60%",
  triggerCount: 1,
};
const total = (node) => sum(node.cpuUse.values(), (milli) => milli);
const kinds = (node) => node.actions.map(({ kind, podUid }) => `${kind} ${podUid}`);

describe("a measurable signal", () => {
  const pods = { a: { cpu: 2000 }, b: { cpu: 1000 }, c: { cpu: 2000, class: "offline" } };

  test.each([
    [2000, {}],
    [2500, { a: 500 }],
    [3500, { a: 50, b: 450 }],
    [5000, { a: 50, b: 50, c: 900 }],
  ])("with a service at %im, the first reading cuts to %o", (cpu, limits) => {
    expect(new SimulatedNode(only(CPU), { ...pods, web: web(cpu) }).run(100).limits).toEqual(limits);
  });

  test("says why, and what it freed", () => {
    expect(new SimulatedNode(only(CPU), { ...pods, web: web(2500) }).run(5000).actions).toEqual([
      {
        kind: "throttle",
        podUid: "a",
        dryRun: false,
        freed: 1500,
        detail: "CPU limit 500m",
        cause: {
          ...{
            watermark: "cpu",
            signal: "cpu.usage",
            scope: "",
            unit: "millicores",
            value: 7500,
            limit: 7000,
          },
          why: "number 1 of 3 in victim order (oversold, BestEffort, priority 0), accounting for 2000m",
        },
      },
    ]);
  });

  test("in another unit than the limit's is converted", () => {
    const node = new SimulatedNode(only({ ...CPU, signal: "cpu.utilization" }), { ...pods, web: web(2500) });
    expect(node.run(100).limits).toEqual({ a: 500 });
  });

  test("restores in reverse, in steps that fit the headroom, and then lets go", () => {
    const node = new SimulatedNode(only(CPU), { ...pods, web: web(5000) }).run(2000);
    node.set("web", { cpu: 500 });
    expect(node.run(500).limits).toEqual({ a: 250, b: 1000, c: 2000 });
    node.run(20_000, () => expect(total(node)).toBeLessThanOrEqual(6000));
    expect(total(node)).toBe(5500);
    expect(node.limits).toEqual({});
    expect(kinds(node).sort()).toEqual(
      ["a", "b", "c"].flatMap((uid) => [`restore ${uid}`, `throttle ${uid}`]).sort(),
    );
  });

  test("waits for the trigger count, the cool-down and the restore count", () => {
    const watermark = { ...CPU, triggerCount: 3, restoreCount: 10, coolDownSeconds: 5 };
    const node = new SimulatedNode(only(watermark), { ...pods, web: web(2500) });
    expect(node.run(200).limits).toEqual({});
    expect(node.run(100).limits).toEqual({ a: 500 });
    node.set("web", { cpu: 0 });
    expect(node.run(4900).limits).toEqual({ a: 500 });
    expect(node.run(100).limits.a).toBeGreaterThan(500);
  });

  test("is not cut again on a reading from before the cut", () => {
    const node = new SimulatedNode(only(CPU), pods);
    const readings = [{ value: 7500, capacity: 10_000, parts: new Map([["c", 2000]]) }];
    node.signals.set("cpu.usage", () => ({ is: "read", atMs: Math.min(node.nowMs - 50, 100), readings }));
    expect(node.run(3000).limits).toEqual({ c: 500 });
  });

  test("goes on to the next pod when a limit does not tell", () => {
    const node = new SimulatedNode(only(CPU), pods);
    const parts = new Map(Object.entries({ a: 1550, c: 2000 }));
    node.signals.set("cpu.usage", () => [{ value: 7500, capacity: 10_000, parts }]);
    expect(node.run(2000).limits).toEqual({ a: 50 });
    expect(node.run(100).limits).toEqual({ a: 50, c: 500 });
  });

  test("two watermarks do not cut twice for one surge, and the lowest limit holds", () => {
    const lower = { ...CPU, name: "lower", above: "60%", restoreAt: "58%" };
    const node = new SimulatedNode(only(CPU, lower), { a: pods.a, c: pods.c, web: web(3500) });
    expect(node.run(100).limits).toEqual({ a: 500 });
    node.set("web", { cpu: 3600 });
    expect(node.run(200).limits).toEqual({ a: 200 });
    node.setPolicy(only(CPU));
    expect(node.run(100).limits).toEqual({ a: 500 });
  });

  test("closes any gap, with no pod cut before those ahead of it are at the floor", () => {
    const pod = fc.record({
      cpu: fc.integer({ min: 60, max: 900 }),
      priority: fc.integer({ min: 0, max: 3 }),
    });
    fc.assert(
      fc.property(fc.array(pod, { maxLength: 6 }), fc.integer({ min: 0, max: 4600 }), (batch, cpu) => {
        const node = new SimulatedNode(only({ ...CPU, above: "50%", restoreAt: "45%" }), {
          ...batch,
          web: web(cpu),
        });
        const before = total(node);
        const { limits } = node.run(100);
        if (before <= 5000) return void expect(limits).toEqual({});
        expect(total(node)).toBe(Math.max(4500, cpu + 50 * batch.length));
        const order = [...batch.entries()].sort(([, a], [, b]) => a.priority - b.priority || b.cpu - a.cpu);
        const states = order.map(([uid]) => (limits[uid] === 50 ? "f" : uid in limits ? "c" : "u"));
        expect(states.join("")).toMatch(/^f*c?u*$/);
      }),
    );
  });

  test("noise within the band does not flap", () => {
    fc.assert(
      fc.property(fc.array(fc.integer({ min: 2000, max: 2900 }), { minLength: 200 }), (noise) => {
        const node = new SimulatedNode(only(CPU), { hog: { cpu: 6000 }, web: web(2000) });
        let limit = node.run(100).limits.hog;
        for (const cpu of noise) {
          node.set("web", { cpu });
          expect(node.run(100).limits.hog).toBe(limit);
          limit = node.limits.hog;
        }
        expect(kinds(node)).toEqual(["throttle hog"]);
      }),
      { numRuns: 10 },
    );
  });

  test("whatever has happened, also a restart, no limit is below the floor, and none outlasts the trouble", () => {
    const event = fc.oneof(
      fc.integer({ min: 0, max: 10_000 }),
      fc.constantFrom("restart", "missing", "pending"),
    );
    fc.assert(
      fc.property(fc.array(event, { maxLength: 8 }), (events) => {
        const node = new SimulatedNode(only(CPU), pods);
        for (const each of events) {
          node.signals.clear();
          if (each === "restart") node.state = NO_STATE;
          else if (typeof each === "number") node.set("web", web(each));
          else node.signals.set("cpu.usage", () => ({ is: each, problem: "" }));
          node.run(2500, () => expect(Math.min(...Object.values(node.limits))).toBeGreaterThanOrEqual(50));
        }
        node.signals.clear();
        node.set("web", web(0));
        expect(node.run(30_000).limits).toEqual({});
      }),
      { numRuns: 30 },
    );
  });
});

describe("with cpu-throttle named", () => {
  test("batch pods get 90% of an idle node, give way to a surge, and recover", () => {
    const node = new SimulatedNode(
      { watermarks: [{ name: "cpu-throttle" }] },
      { a: { cpu: 6000 }, b: { cpu: 6000 } },
    );
    expect(total(node.run(10_000))).toBeCloseTo(9000, -2);
    node.set("web", web(9600));
    expect(node.run(500).limits).toEqual({ a: 50, b: 50 });
    node.set("web", web(0));
    expect(total(node.run(5000))).toBeGreaterThan(8850);
    expect(Math.min(node.cpuUse.get("a"), node.cpuUse.get("b"))).toBeGreaterThan(3000);
  });
});

describe.each([
  ["measurable", CPU],
  ["by trial", { ...CPU, signal: "cpu.online-wait", above: 20, restoreAt: 10 }],
])("a throttle that is %s", (_, watermark) => {
  const limitsOf = (pods) => {
    const node = new SimulatedNode(only(watermark), { ...pods, web: web(7500) });
    node.signals.set("cpu.online-wait", () => [{ value: 50 }]);
    return node.run(10_000).limits;
  };

  test("leaves alone a pod that would free nothing", () => {
    expect(limitsOf({ busy: { cpu: 1000 }, quiet: { cpu: 1 }, idle: {} })).toEqual({ busy: 50 });
  });

  test("leaves a pod what its probes need", () => {
    const pods = { probed: { cpu: 1000, probeFloor: 400 }, crowded: { cpu: 1000, probeFloor: 1500 } };
    expect(limitsOf(pods)).toEqual({ probed: 400 });
  });
});

describe("a signal that is not measurable", () => {
  const series = [{ name: "p99", port: 80, metric: "latency" }];
  const P99 = { name: "latency", signal: "p99", action: "throttle", above: 0.1, restoreAt: 0.08 };
  const pods = { a: { cpu: 4000 }, b: { cpu: 2000, class: "offline" }, web: web(1000) };

  test("throttles all selected pods step by step, and holds the value under the threshold", () => {
    const node = new SimulatedNode({ ...only(P99), series }, pods);
    const latency = () => total(node) / 30_000;
    node.signals.set("p99", () => [{ value: latency() }]);
    expect(node.run(1100).limits).toEqual({ a: 2000, b: 1000 });
    expect(node.run(100).limits).toEqual({ a: 1000, b: 500 });
    node.run(60_000, () => expect(latency()).toBeLessThanOrEqual(0.1));
    expect(total(node)).toBeGreaterThan(2400);
    node.signals.set("p99", () => [{ value: 0.01 }]);
    expect(node.run(30_000).limits).toEqual({});
  });

  test("of two, the one of higher action priority acts, until it has nothing left to cut", () => {
    const io = { name: "io", signal: "disk.throughput", action: "throttle", above: 10 };
    const node = new SimulatedNode({ ...only(io, P99), series }, pods);
    node.signals.set("p99", () => [{ value: 1 }]).set("disk.throughput", () => [{ value: 50 }]);
    const limited = () => new Set(node.decision.limits.map(({ lever }) => lever));
    node.run(3000);
    expect(limited()).toEqual(new Set(["cpu"]));
    node.run(6000);
    expect(limited()).toEqual(new Set(["cpu", "disk"]));
  });

  test.each([
    ["missing", () => ({ is: "missing", problem: "refused" }), { a: 2000, b: 1000 }],
    ["old", () => ({ is: "read", atMs: -60_000, readings: [{ value: 0 }] }), { a: 2000, b: 1000 }],
    ["pending", () => ({ is: "pending" }), {}],
    ["unavailable", () => ({ is: "unavailable", reason: "none" }), {}],
  ])("a reading that is %s", (_, read, limits) => {
    const node = new SimulatedNode({ ...only(P99), series }, pods);
    node.signals.set("p99", read);
    expect(node.run(2000).limits).toEqual({});
    expect(node.run(100).limits).toEqual(limits);
  });

  test("lets go when its pod has left the node", () => {
    const node = new SimulatedNode({ ...only(P99), series }, pods);
    node.signals.set("p99", () => [{ scope: "shop/web", value: 1 }]);
    expect(node.run(10_000).limits).toEqual({ a: 50, b: 50 });
    node.signals.set("p99", () => []);
    expect(node.run(45_000).limits).toEqual({});
  });
});

test.each([
  ["another threshold", only({ ...CPU, above: "80%" }), { a: 500 }],
  ["a higher floor", { ...only(CPU), floor: { cpu: "600m" } }, { a: 600 }],
  ["other pods", only({ ...CPU, pods: { namespaces: ["other"] } }), {}],
  ["a dry run", { ...only(CPU), dryRun: true }, {}],
  ["no watermark", only(), {}],
])("a policy that changes to %s in mid-throttle", (_, protection, limits) => {
  const node = new SimulatedNode(only(CPU), { a: { cpu: 2000 }, web: web(5500) }).run(1000);
  node.setPolicy(protection);
  expect(node.run(1000).limits).toEqual(limits);
  expect(kinds(node).includes("restore a")).toBe(!limits.a);
});
