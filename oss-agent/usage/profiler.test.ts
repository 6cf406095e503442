import { setImmediate } from "node:timers/promises";
import { pino } from "pino";
import { expect, test, vi } from "vitest";
import { DEFAULT_POLICY } from "../../core/crd/policy.ts";
import { eventually } from "../../test/support/eventually.ts";
import { podObject } from "../../test/support/node-reports.ts";
import { fakeUsageTree, scratchFolder } from "../../test/support/usage-tree.ts";
import { nodePodSchema } from "../node-pod.ts";
import { Sampler } from "../sampler.ts";
import { ProtectedLoad, startProfiler } from "./profiler.ts";

/** A multiple of five minutes. */
const EPOCH_SECONDS = 1_800_000_000;

function setUp(pods = {}) {
  const tree = fakeUsageTree(2);
  const clock = { ms: 1000 };
  const steps = [];
  const options = {
    proc: scratchFolder(),
    stateDir: scratchFolder(),
    journal: { belongTo: () => undefined, append: (step) => steps.push(step) },
    epochMs: () => EPOCH_SECONDS * 1000 + clock.ms,
    log: pino({ level: "silent" }),
  };
  const view = {
    nodeUid: "first",
    mode: "oversold",
    policy: DEFAULT_POLICY,
    pods: new Map(Object.entries(pods)),
  };
  const cpuMs = {};
  /** Lets each cgroup use so many millicores, and as many bytes, for some seconds. */
  async function run(profiler, seconds, load, everySeconds = 1) {
    let result;
    for (let second = 0; second < seconds; second += everySeconds) {
      clock.ms += 1000 * everySeconds;
      for (const [cgroup, amount] of Object.entries(load)) {
        tree.set(cgroup, {
          cpuMs: (cpuMs[cgroup] = (cpuMs[cgroup] ?? 0) + amount * everySeconds),
          workingSetBytes: amount,
        });
      }
      result = await profiler.step(view, undefined);
    }
    return result?.measurement;
  }
  const start = () =>
    startProfiler({ ...options, sampler: new Sampler(tree.layout, { sinceBootMs: () => clock.ms }) });
  return { start, run, clock, view, steps };
}

function pod(uid, requests, ageMs, metadata = {}) {
  const object = podObject(uid, "n", requests);
  const startedAt = new Date(EPOCH_SECONDS * 1000 - ageMs).toISOString();
  return nodePodSchema.parse({
    ...object,
    metadata: { ...object.metadata, ...metadata },
    status: { phase: "Running", containerStatuses: [{ state: { running: { startedAt } } }] },
  });
}

test("sorts pods into oversold, new and profiled", async () => {
  const { start, run } = setUp({
    job: pod("job", { "gleaner.dev/millicpu": "1k" }, 0),
    young: pod("young", { cpu: "1" }, 0),
    old: pod("old", { cpu: "1" }, 61_000),
    lost: pod("lost", { cpu: "1" }, 61_000),
  });
  const load = { "": 2000, "kubepods/podjob": 1000, "kubepods/podyoung": 400, "kubepods/podold": 100 };
  expect(await run(await start(), 11, load)).toEqual({
    usage: { cpu: 600, memory: 600 },
    peak: { cpu: 600, memory: 600 },
    profiledPods: ["old"],
    newPods: [{ uid: "young", usage: { cpu: 400, memory: 400 } }],
  });
});

test("says which part of the usage is offline pods'", async () => {
  const offline = pod("batch", { cpu: "1" }, 61_000, { labels: { "gleaner.dev/class": "offline" } });
  const { start, run } = setUp({ batch: offline, web: pod("web", { cpu: "1" }, 61_000) });
  const load = { "": 2000, "kubepods/podbatch": 1500, "kubepods/podweb": 100 };
  expect(await run(await start(), 12, load)).toMatchObject({
    usage: { cpu: 2000, memory: 2000 },
    offline: { cpu: 1500, memory: 1500 },
  });
});

test("the next agent knows the last one's peaks, unless the machine has restarted", async () => {
  const { start, run, clock } = setUp();
  const first = await start();
  clock.ms += 60_000;
  await run(first, 11, { "": 3000 });
  await first.save();
  expect((await run(await start(), 2, { "": 100 })).peak).toEqual({ cpu: 3000, memory: 3000 });
  clock.ms = 0;
  expect((await run(await start(), 2, { "": 100 })).peak.memory).toBe(100);
});

test("a step has the peaks of the profiled pods, through a restart and without the install's busy minute", async () => {
  const owner = (name) => ({
    namespace: "shop",
    ownerReferences: [{ kind: "StatefulSet", name, controller: true }],
  });
  const { start, run, steps } = setUp({
    job: pod("job", { "gleaner.dev/millicpu": "1k" }, 0),
    static: pod("mirror", { cpu: "1", memory: "1k" }, 61_000, owner("db")),
    odd: pod("odd", {}, 61_000, owner("x".repeat(5000))),
  });
  const load = (db, outside) => ({
    "": 1010 + db + outside,
    "kubepods/podjob": 1000,
    "kubepods/podstatic": db,
    "kubepods/pododd": 10,
  });
  const first = await start();
  await run(first, 40, load(100, 5000), 5);
  await run(first, 90, load(100, 200), 5);
  await run(first, 10, load(700, 200), 5);
  await first.save();
  await run(await start(), 170, load(100, 200), 5);
  expect(steps).toEqual([
    {
      time: EPOCH_SECONDS + 300,
      pods: [
        {
          id: "mirror",
          workload: "shop/StatefulSet/db",
          request: { cpu: 1000, memory: 1000 },
          peak: { cpu: 700, memory: 700 },
          meanCpu: 120,
        },
        { id: "odd", request: { cpu: 0, memory: 0 }, peak: { cpu: 10, memory: 10 }, meanCpu: 10 },
      ],
      outside: { cpu: 200, memory: 5000 },
      totals: [
        { cpu: 910, memory: 5110 },
        { cpu: 310, memory: 310 },
        { cpu: 910, memory: 910 },
        { cpu: 310, memory: 310 },
        { cpu: 310, memory: 310 },
      ],
    },
  ]);
});

test.each([
  [{}, 1],
  [{ nodeUid: "second" }, 0],
  [{ mode: "off" }, 0],
])("a change of %j late in a step leaves %i steps", async (change, count) => {
  const { start, run, view, steps } = setUp();
  const profiler = await start();
  await run(profiler, 280, { "": 100 }, 10);
  Object.assign(view, change);
  await run(profiler, 40, { "": 100 }, 10);
  expect(steps).toHaveLength(count);
});

test("load is measured only for the forecaster that needs it", async () => {
  const { start, run, view } = setUp();
  const profiler = await start();
  const load = async () => (await run(profiler, 10, { "": 100 }, 5)).load;
  view.policy = { ...DEFAULT_POLICY, forecast: { ...DEFAULT_POLICY.forecast, forecaster: "recent" } };
  await eventually(async () => expect(await load()).toEqual({ one: 0, five: 0 }));
  view.policy = DEFAULT_POLICY;
  expect(await load()).toBeUndefined();
});

test.each([
  [{}, 2],
  [{ strength: "fenced" }, 20],
  [{ pools: [{ name: "cache", minCpus: 1 }] }, 20],
])("under the placement %j, 20 samples give a demand %i times", async (placement, times) => {
  const { start, run, clock, view } = setUp();
  view.policy = { ...DEFAULT_POLICY, placement: { ...DEFAULT_POLICY.placement, ...placement } };
  const plugin = { ready: true, pods: new Map(), placement: { pins: [], pools: [] } };
  const profiler = await start();
  await run(profiler, 1, {});
  const demands = [];
  while (demands.length < 20) {
    clock.ms += 1000;
    demands.push((await profiler.step(view, plugin)).demand);
  }
  expect(demands.filter(Boolean)).toHaveLength(times);
});

test("paces its passes by their cost, and a failure is no load of 0", async () => {
  const pass = vi.fn(async () => ({ spanMs: 5000, pods: new Map(), outside: 3, workMs: 400 }));
  const log = { warn: vi.fn() };
  const load = new ProtectedLoad({ pass }, log);
  async function at(second) {
    const average = load.update({ atMs: second * 1000, pods: new Map() }, new Map());
    await setImmediate();
    return average;
  }
  expect([await at(0), await at(19)]).toEqual([undefined, { one: 3, five: 3 }]);
  expect(pass).toHaveBeenCalledOnce();
  pass.mockRejectedValue(new Error("no /proc"));
  await at(20);
  expect(await at(25)).toBeUndefined();
  expect([pass.mock.calls.length, log.warn.mock.calls.length]).toEqual([3, 1]);
});
