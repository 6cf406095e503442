import { pino } from "pino";
import { Registry } from "prom-client";
import { beforeEach, expect, test, vi } from "vitest";
import { startForecast } from "../../core/forecast/cluster-forecast.ts";
import { ONLY_OBSERVING } from "../../core/guard/observing.ts";
import { PAUSE_MS } from "../../core/offer/publishing.ts";
import { NODE_PROFILES, NODES, PAUSES, POLICIES, workloadProfilesIn } from "../../kube/resources.ts";
import { eventually } from "../../test/support/eventually.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { GI, nodeObject, podObject, reportOf, stepOf } from "../../test/support/node-reports.ts";
import { CAUSE, reporting } from "../../test/support/protection-rig.ts";
import { watchCluster } from "../cluster-cache.ts";
import { startController } from "./controller.ts";

beforeEach(useFakeTime);

const NOW = 1_800_000_000;
const CPU = "gleaner.dev/millicpu";
const MEMORY = "gleaner.dev/memory";
const PINNABLE = "gleaner.dev/pinnable-cpus";
const SLOTS = "gleaner.dev/batch-slots";
const PODS = "/api/v1/namespaces/shop/pods";
const listing = (amounts) => ({ status: { capacity: amounts, allocatable: amounts } });

const stepsBack = (count, step = stepOf) =>
  Array.from({ length: count }, (_, at) => step(NOW - 300 * (count - 1 - at)));

/** The forecaster is `peak`, whose sums are easy to check. Each agent answers from its journal, 12 steps at a time. */
async function setUp(
  prepare = (api) => void api,
  { learnt = { forecast: startForecast(), through: 0 }, isObserving = false } = {},
) {
  const { api, client, signal } = await startFakeApi();
  for (const name of ["a", "witness"]) api.put(`${NODES}/${name}`, nodeObject("oversold"));
  api.put(`${POLICIES}/plain`, { spec: { priority: -1, forecast: { forecaster: "peak" } } });
  prepare(api);
  let nowMs = 0;
  const context = { client, signal, log: pino({ level: "silent" }) };
  const cache = watchCluster(
    context,
    {
      onNode: (...change) => controller.onNode(...change),
      onProfile: (name) => controller.onProfile(name),
      onPolicy: () => controller.onPolicy(),
      onWorkloadProfile: (key) => controller.onWorkloadProfile(key),
    },
    undefined,
    isObserving,
  );
  const timing = { nowMs: () => nowMs, nowSeconds: () => NOW + nowMs / 1000, sweepIntervalMs: 10 };
  const controller = startController(context, { cache, learnt, metrics: new Registry() }, timing);
  function agentOf(node) {
    const agent = { journal: [], isSlow: false, told: [], nodeUid: undefined };
    agent.answer = () => {
      const after = agent.told.findLast((each) => "historyAfter" in each).historyAfter;
      const steps = agent.journal.filter(({ time }) => time > after);
      const nodeUid = agent.nodeUid ?? api.get(`${NODES}/${node}`).metadata.uid;
      controller.onHistory(
        node,
        { nodeUid, steps: steps.slice(0, 12), more: steps.length > 12 },
        agent.stream,
      );
    };
    /** For a slow agent. A busy master takes a while to ask. */
    agent.catchUp = async () => {
      await eventually(() => expect(agent.told).toContainEqual({ historyAfter: expect.any(Number) }));
      agent.isSlow = false;
      agent.answer();
    };
    agent.reconnect = () => {
      agent.stream = {
        instruct(instruction) {
          agent.told.push(instruction);
          if ("historyAfter" in instruction && !agent.isSlow) setImmediate(agent.answer);
        },
        end() {
          controller.onClose(node, agent.stream);
          agent.reconnect();
        },
      };
    };
    agent.reconnect();
    return agent;
  }
  const agents = { a: agentOf("a"), witness: agentOf("witness") };
  if (!api.intercept({ path: "/pods" })) await eventually(() => expect(cache.stale()).toBeUndefined());
  // A new leader lists nothing before it has watched for that long.
  nowMs += PAUSE_MS;
  let round = 0;
  const world = {
    api,
    cache,
    controller,
    agent: agents.a,
    pass: (ms) => (nowMs += ms),
    report: (parts, node = "a") => controller.onReport(reportOf(node, parts), agents[node].stream),
    close: () => controller.onClose("a", agents.a.stream),
    /** Reports once a second until the profile matches. */
    shows: (status, parts) =>
      eventually(() => {
        world.pass(1000);
        world.report(parts);
        expect(world.profile().status).toMatchObject(status);
      }),
    lists: (key, amount, node = "a") =>
      eventually(() => {
        const { capacity, allocatable } = api.get(`${NODES}/${node}`).status;
        expect([capacity[key], allocatable[key]]).toEqual([amount, amount]);
      }),
    /** The key must go first. It is back after the pause. */
    async relists(key, amount) {
      await world.lists(key, undefined);
      await world.settle();
      world.pass(PAUSE_MS);
      await world.lists(key, amount);
    },
    profile: () => api.get(`${NODE_PROFILES}/a`),
    writesTo: (path) =>
      api.requests.filter((request) => request.method !== "GET" && request.path.includes(path)),
    /** Waits for some round trips about another node, in which time anything due for this one has happened. */
    async settle() {
      for (const pinnableCpus of [++round, ++round, ++round]) {
        world.report({ placement: { pinnableCpus } }, "witness");
        await world.lists(PINNABLE, `${pinnableCpus}`, "witness");
      }
    },
  };
  return world;
}

test("publishes the offer and a profile, and then leaves both alone", async () => {
  const { api, pass, report, shows, lists, profile, writesTo, settle } = await setUp();
  report();
  await lists(CPU, "7400");
  await lists(MEMORY, `${74 * GI}`);
  await lists(PINNABLE, "6");
  await lists("example.com/gpu", "1");
  await shows({
    selling: true,
    forecaster: "peak",
    cpu: { reserve: 600, base: 2000, offer: 7400, published: 7400 },
  });
  expect(profile().metadata.ownerReferences).toMatchObject([{ uid: api.get(`${NODES}/a`).metadata.uid }]);

  api.patch(`${NODES}/a`, listing({ [MEMORY]: "74Gi" }));
  await settle();
  const writes = writesTo("/a/").length;
  for (let round = 0; round < 12; round++) {
    pass(29_000);
    const cpu = [1500, 2000, 1700][round % 3];
    report({ measurement: { usage: { cpu: cpu - 900, memory: GI }, peak: { cpu, memory: 20 * GI } } });
    await new Promise(setImmediate);
  }
  await settle();
  expect(writesTo("/a/")).toHaveLength(writes);
});

test("repairs a 0, and removes its keys and the profile with the label", async () => {
  const { api, shows, lists, relists, profile } = await setUp();
  await shows({ cpu: { published: 7400 } });
  api.patch(`${NODES}/a`, listing({ [CPU]: "0" }));
  await relists(CPU, "7400");
  api.patch(`${NODES}/a`, { metadata: { labels: null } });
  for (const key of [CPU, MEMORY, PINNABLE, SLOTS]) await lists(key, undefined);
  await eventually(() => expect(profile()).toBeUndefined());
});

test.each([
  ["is reporting", 0, (world) => world.pass(8000)],
  ["has seen that first, and hung up", 0, (world) => [world.close(), world.pass(1000)]],
  ["hung up a while ago", 1, (world) => [world.close(), world.pass(5000)]],
  ["has fallen silent", 1, (world) => world.pass(15_000)],
])("when a label is removed and the agent %s, %i Events name the node", async (_, count, happen) => {
  const world = await setUp();
  const { api, report, lists, settle } = world;
  report();
  await lists(CPU, "7400");
  happen(world);
  api.patch(`${NODES}/a`, { metadata: { labels: null } });
  await lists(CPU, undefined);
  await settle();
  const warning = { type: "Warning", reason: "NotUndone", involvedObject: { kind: "Node", name: "a" } };
  expect(api.list("/api/v1/namespaces/default/events")).toMatchObject(Array(count).fill(warning));
});

test("reopens a node that is off, though the API server went away during the first attempt", async () => {
  const { api, cache } = await setUp();
  const stale = vi.spyOn(cache, "stale");
  api.intercept = ({ method, path }) => {
    if (method !== "PATCH" || path !== `${NODES}/off`) return undefined;
    api.intercept = () => undefined;
    stale.mockReturnValue("nodes");
    setTimeout(() => stale.mockRestore(), 500);
    return { status: 503, body: {} };
  };
  api.put(`${NODES}/off`, { metadata: { labels: { "gleaner.dev/closed": "true" } } });
  await eventually(() => expect(api.get(`${NODES}/off`).metadata.labels).toEqual({}));
});

test("outlasts a rolling restart, then lists nothing, whatever is sold", async () => {
  const { pass, report, close, lists, profile, settle } = await setUp((api) => {
    api.put(`${PODS}/job`, podObject("job", "a", { [CPU]: "1500" }));
    api.put(`${PODS}/done`, { ...podObject("done", "a", { [CPU]: "900" }), status: { phase: "Succeeded" } });
  });
  report();
  await lists(CPU, "7400");
  close();
  pass(19_000);
  await settle();
  await lists(CPU, "7400");
  pass(2000);
  for (const key of [CPU, MEMORY, PINNABLE]) await lists(key, undefined);
  await eventually(() => {
    pass(1000);
    expect(profile().status).toMatchObject({
      selling: false,
      reason: "the node's agent has disconnected",
      cpu: { bound: 1500, published: 0 },
    });
  });
});

const peakOf = (cpu) => ({ measurement: { peak: { cpu, memory: 20 * GI } } });

test("while more CPU is sold than offered neither key is listed, and the profile says why", async () => {
  const { api, report, shows, lists } = await setUp((api) => {
    for (const name of ["one", "two"]) api.put(`${PODS}/${name}`, podObject(name, "a", { [CPU]: "1500" }));
  });
  report();
  await lists(CPU, "7400");
  const reason = "nothing is listed until the offer covers the CPU already sold";
  await shows({ selling: true, reason, cpu: { published: 0 }, memory: { published: 0 } }, peakOf(7000));
  await lists(MEMORY, undefined);
  api.delete(`${PODS}/one`);
  await shows({ cpu: { bound: 1500, published: 2400 }, memory: { published: 74 * GI } }, peakOf(7000));
});

test("a binding that lands after the removal is counted before a lower amount is listed", async () => {
  const { api, report, shows, lists } = await setUp();
  report();
  await lists(CPU, "7400");
  report({ ...peakOf(7000), placement: { pinnableCpus: 1 } });
  await lists(CPU, undefined);
  await lists(PINNABLE, undefined);
  api.put(`${PODS}/late`, podObject("late", "a", { [CPU]: "3000" }));
  await shows(
    { cpu: { bound: 3000, published: 0 }, pinnableCpus: { published: 1 } },
    { ...peakOf(7000), placement: { pinnableCpus: 1 } },
  );
});

test("an amount never replaces a higher one that the cache has yet to show", async () => {
  const { api, report, lists, settle, pass } = await setUp();
  await lists(SLOTS, "1000000");
  api.intercept = ({ path, body }) => {
    if (path !== `${NODES}/a/status` || !body.status.capacity[CPU]) return undefined;
    api.intercept = () => undefined;
    api.patch(`${NODES}/a`, listing({ [CPU]: "9000" }));
    return undefined;
  };
  report();
  await eventually(() =>
    expect(api.requests.some(({ body }) => body?.status?.capacity?.[CPU] === null)).toBe(true),
  );
  await lists(CPU, undefined);
  await settle();
  pass(PAUSE_MS);
  await lists(CPU, "7400");
});

test("a cordoned node stops selling, and sells again when it is uncordoned", async () => {
  const { api, shows } = await setUp();
  await shows({ cpu: { published: 7400 } });
  api.patch(`${NODES}/a`, { spec: { unschedulable: true } });
  await shows({ selling: false, reason: "the node is cordoned", cpu: { offer: 0, published: 0 } });
  api.patch(`${NODES}/a`, { spec: { unschedulable: null } });
  await shows({ selling: true, cpu: { published: 7400 } });
});

test("a node of either mode lists batch slots, also with no agent, until it is closed", async () => {
  const { api, lists } = await setUp((api) => api.put(`${NODES}/b`, nodeObject("colocation")));
  for (const node of ["a", "b"]) await lists(SLOTS, "1000000", node);
  api.patch(`${NODES}/b`, listing({ [SLOTS]: "0" }));
  await lists(SLOTS, "1000000", "b");
  api.patch(`${NODES}/b`, { metadata: { labels: { "gleaner.dev/closed": "true" } } });
  await lists(SLOTS, undefined, "b");
});

test("a report expires though its stream stays open", async () => {
  const { pass, report, lists } = await setUp();
  report();
  await lists(CPU, "7400");
  pass(30_000);
  await lists(CPU, undefined);
});

test("a new master keeps what it finds until the expiry", async () => {
  const { pass, lists, settle } = await setUp((api) => {
    api.patch(`${NODES}/a`, listing({ [CPU]: "6k", [MEMORY]: "4096" }));
    api.put(`${PODS}/job`, podObject("job", "a", { [CPU]: "1500", [MEMORY]: "2048" }));
  });
  await settle();
  await lists(CPU, "6k");
  pass(60_000);
  await lists(CPU, undefined);
});

test("does nothing until it has seen the pods", async () => {
  const { api, cache, report } = await setUp((api) => {
    api.intercept = ({ path }) => (path.endsWith("/pods") ? { status: 500, body: {} } : undefined);
  });
  await eventually(() => {
    report();
    expect(api.requests.filter(({ path }) => path.endsWith("/pods")).length).toBeGreaterThan(2);
  });
  expect([cache.stale(), api.requests.filter(({ method }) => method !== "GET")]).toEqual(["pods", []]);
});

test("a node whose writes hang, and profiles that fail, hold up no other node", async () => {
  const { api, report, lists, writesTo } = await setUp();
  api.intercept = ({ path }) => {
    if (path.startsWith(`${NODES}/a`)) return "hang";
    return path.startsWith(NODE_PROFILES) ? { status: 500, body: {} } : undefined;
  };
  report();
  await eventually(() => expect(writesTo(`${NODES}/a`)).toHaveLength(1));
  report({}, "witness");
  await lists(CPU, "7400", "witness");
});

test("a write of the amounts that hangs holds up no eviction, and no profile", async () => {
  const { api, agent, controller, report, shows, lists, writesTo } = await setUp((api) => {
    api.put(`${PODS}/job`, podObject("job", "a", { [CPU]: "1500" }));
  });
  await lists(SLOTS, "1000000");
  api.intercept = ({ path }) => (path === `${NODES}/a/status` ? "hang" : undefined);
  report();
  await eventually(() => expect(writesTo(`${NODES}/a`)).toHaveLength(2));
  await shows({ cpu: { offer: 7400, published: 0 } });
  const { guard } = reporting({ evictions: [{ podUid: "job", cause: CAUSE }] }).report;
  controller.onReport({ ...reportOf("a"), guard }, agent.stream);
  await eventually(() => expect(writesTo("/job/eviction")).toHaveLength(1));
  // A third would mean that the second had timed out.
  expect(writesTo(`${NODES}/a`)).toHaveLength(2);
});

test("applies policies live, and says where each applies and what is wrong", async () => {
  const { api, report, lists, relists } = await setUp((api) =>
    api.put(`${NODES}/off`, nodeObject(undefined)),
  );
  report();
  await lists(CPU, "7400");
  api.put(`${POLICIES}/good`, {
    metadata: { generation: 3 },
    spec: { reserve: { cpu: 3 }, forecast: { forecaster: "peak" } },
  });
  api.put(`${POLICIES}/bad`, { spec: { priority: 9, reserve: { cpu: "lots" } } });
  await relists(CPU, "5000");
  await eventually(() =>
    expect(api.list(POLICIES).map(({ status }) => status)).toEqual([
      { observedGeneration: 0, valid: true, nodes: 0 },
      { observedGeneration: 3, valid: true, nodes: 2 },
      { observedGeneration: 0, valid: false, nodes: 0, problem: expect.stringContaining("spec.reserve.cpu") },
    ]),
  );
});

test("a policy that turns invalid keeps its last valid version, until it is deleted", async () => {
  const { api, shows } = await setUp();
  api.put(`${POLICIES}/wary`, { spec: { reserve: { cpu: 3 }, forecast: { forecaster: "peak" } } });
  await shows({ cpu: { published: 5000 } });
  api.patch(`${POLICIES}/wary`, { spec: { reserve: { cpu: "lots" } } });
  await eventually(() =>
    expect(api.get(`${POLICIES}/wary`).status).toMatchObject({ valid: false, nodes: 2 }),
  );
  await shows(
    { policy: "wary", cpu: { reserve: 3000, bound: 0 }, pinnableCpus: { free: 1 } },
    { placement: { pinnableCpus: 1 } },
  );
  api.delete(`${POLICIES}/wary`);
  await shows({ policy: "plain" });
});

test("shows pins and refusals, once, and only for the node's own pods", async () => {
  const { api, pass, report, profile, writesTo, settle } = await setUp((api) => {
    api.put(`${PODS}/db`, podObject("db", "a", {}));
    api.put(`${PODS}/other`, podObject("other", "witness", {}));
  });
  const placement = {
    refusals: ["db", "other"].map((podUid) => ({ podUid, reason: "no whole core is free" })),
    pins: ["db", "other"].map((podUid) => ({ podUid, container: "main", cpus: "1", owned: "", mems: "" })),
  };
  await eventually(() => {
    pass(1000);
    report({ placement });
    expect(profile().status.pins).toEqual([
      { namespace: "shop", pod: "db", container: "main", cpus: "1", owned: "" },
    ]);
  });
  await settle();
  expect(writesTo("/events")).toHaveLength(1);
  expect(api.list("/api/v1/events")).toMatchObject([
    {
      type: "Warning",
      reason: "PlacementRefused",
      message: "no whole core is free",
      involvedObject: { uid: "db" },
    },
  ]);
});

test("an Event that is refused holds up no other", async () => {
  const { api, report } = await setUp((api) => {
    api.put("/api/v1/namespaces/closed/pods/first", podObject("first", "a", {}));
    api.put(`${PODS}/second`, podObject("second", "a", {}));
  });
  api.intercept = ({ path }) => (path.endsWith("/closed/events") ? { status: 422, body: {} } : undefined);
  report({ placement: { refusals: ["first", "second"].map((podUid) => ({ podUid, reason: "no room" })) } });
  await eventually(() =>
    expect(api.list("/api/v1/events")).toMatchObject([{ involvedObject: { uid: "second" } }]),
  );
});

test("the forecaster recent publishes Katalyst's amounts exactly", async () => {
  const { report, lists, relists } = await setUp((api) => {
    api.patch(`${NODES}/a`, listing({ cpu: "48" }));
    api.put(`${POLICIES}/plain`, { spec: { reserve: { cpu: 4 }, forecast: { forecaster: "recent" } } });
  });
  for (const [one, amount] of [
    [0, "44000"],
    [1.05, "42000"],
    [3.05, "40000"],
  ]) {
    report({ measurement: { usage: { cpu: 0, memory: GI }, load: { one, five: 0 } } });
    await (one === 0 ? lists : relists)(CPU, amount);
  }
});

test("tells the agent its offer when that has changed by a step, and again on a new stream", async () => {
  const { agent, report, lists, relists, settle } = await setUp();
  const peaking = (cpu) => report(peakOf(cpu));
  peaking(2000);
  await lists(CPU, "7400");
  peaking(2050);
  await relists(CPU, "7300");
  peaking(3000);
  await relists(CPU, "6400");
  agent.reconnect();
  peaking(3000);
  await settle();
  expect(agent.told.flatMap(({ offer }) => offer?.cpu ?? [])).toEqual([7400, 6400, 6400]);
});

test("until the history is whole an amount is held: it falls for usage alone, and never rises", async () => {
  const { agent, pass, report, shows, lists, relists, settle, controller } = await setUp((api) => {
    api.patch(`${NODES}/a`, listing({ [CPU]: "5000", [MEMORY]: `${50 * GI}` }));
    const { spec, status } = podObject("pulling", "a", { cpu: "7" });
    api.put(`${PODS}/pulling`, { metadata: { creationTimestamp: "2020-01-01T00:00:00Z" }, spec, status });
  });
  Object.assign(agent, { isSlow: true, journal: stepsBack(20) });
  const using = (cpu) => ({ measurement: { usage: { cpu, memory: GI }, peak: { cpu: 9000, memory: GI } } });
  await shows({ held: true, reason: "reading the node's history" }, using(1000));
  for (let round = 0; round < 20; round++) {
    pass(20_000);
    report(using(1000));
    await new Promise(setImmediate);
  }
  await settle();
  await lists(CPU, "5000");
  await lists(MEMORY, `${50 * GI}`);
  expect(controller.learnt()).toBeUndefined();
  report(using(5000));
  await relists(CPU, "4400");

  await agent.catchUp();
  await shows({ historySeconds: 6000, cpu: { newPods: 7000 } });
  await eventually(() => expect(controller.learnt().through).toBe(NOW));
});

test("learns only from the steps that the saved state has not seen, and takes each in once", async () => {
  const forecast = startForecast();
  const record = vi.spyOn(forecast, "record");
  const { agent, shows, report, settle, controller } = await setUp(undefined, {
    learnt: { forecast, through: NOW - 600 },
  });
  agent.journal = stepsBack(30);
  await shows({ historySeconds: 9000 });
  agent.reconnect();
  report();
  await eventually(() => expect(agent.told).toContainEqual({ historyAfter: NOW }));
  agent.told.push({ historyAfter: NOW - 900 });
  agent.answer();
  await settle();
  expect(record.mock.calls.map(([, { time }, learn]) => [time, learn])).toEqual(
    agent.journal.map(({ time }) => [time, time > NOW - 600]),
  );
  await eventually(() => expect(controller.learnt().through).toBe(NOW));
});

test("a Node made again under its name starts afresh, whatever its agent still holds", async () => {
  const { api, agent, shows, profile } = await setUp();
  const { uid } = api.get(`${NODES}/a`).metadata;
  Object.assign(agent, { journal: stepsBack(20), nodeUid: uid });
  await shows({ historySeconds: 6000 }, { nodeUid: uid });
  api.delete(`${NODES}/a`);
  const again = api.put(`${NODES}/a`, nodeObject("oversold")).metadata.uid;
  await shows({ selling: false, reason: expect.stringContaining("another Node") }, { nodeUid: uid });
  await shows({ selling: true, historySeconds: 0 }, { nodeUid: again });
  expect(profile().metadata.ownerReferences).toMatchObject([{ uid: again }]);
});

test("so does a new machine whose kubelet takes over the old Node", async () => {
  const { api, agent, shows } = await setUp((api) =>
    api.patch(`${NODES}/a`, { status: { nodeInfo: { machineID: "old" } } }),
  );
  agent.journal = stepsBack(20);
  await shows({ historySeconds: 6000 });
  agent.journal = [];
  api.patch(`${NODES}/a`, { status: { nodeInfo: { machineID: "new" } } });
  await shows({ historySeconds: 0 }, { placement: { pinnableCpus: 1 } });
});

test("a new pod of a known workload counts at that workload's peak", async () => {
  const { api, agent, shows } = await setUp();
  agent.journal = stepsBack(20);
  const owner = { kind: "Deployment", name: "web", controller: true };
  api.put(`${PODS}/web-2`, {
    ...podObject("web-2", "a", { cpu: "4" }),
    metadata: { ownerReferences: [owner] },
  });
  await shows({ historySeconds: 6000, cpu: { newPods: expect.closeTo(500, -1) } });
});

test("with adaptive, that peak is held back after the pod's warm-up, until a step holds the pod", async () => {
  const { api, agent, controller, shows } = await setUp((api) => api.delete(`${POLICIES}/plain`));
  agent.journal = stepsBack(20);
  const owner = { kind: "Deployment", name: "web", controller: true };
  const { uid } = api.put(`${PODS}/web-2`, {
    ...podObject("web-2", "a", { cpu: "4" }),
    metadata: { ownerReferences: [owner] },
  }).metadata;
  const charged = (cpu, pinnableCpus, measurement) =>
    shows(
      { pinnableCpus: { free: pinnableCpus }, cpu: { newPods: expect.closeTo(cpu, -1) } },
      { measurement, placement: { pinnableCpus } },
    );
  await charged(500, 1, { newPods: [{ uid, usage: { cpu: 100, memory: 0 } }] });
  await charged(400, 2, { profiledPods: [uid] });
  const step = stepOf(NOW + 1);
  const steps = [{ ...step, pods: [{ ...step.pods[0], id: uid }] }];
  controller.onHistory(
    "a",
    { nodeUid: api.get(`${NODES}/a`).metadata.uid, steps, more: false },
    agent.stream,
  );
  await charged(0, 3, { profiledPods: [uid] });
});

test("a node that is switched off is forgotten, and gets its history back without teaching it twice", async () => {
  const forecast = startForecast();
  const record = vi.spyOn(forecast, "record");
  const { api, agent, controller, shows, profile } = await setUp(undefined, {
    learnt: { forecast, through: 0 },
  });
  agent.journal = stepsBack(20);
  await shows({ historySeconds: 6000 });
  const [{ stream }, { labels, uid }] = [agent, api.get(`${NODES}/a`).metadata];
  api.patch(`${NODES}/a`, { metadata: { labels: null } });
  await eventually(() => expect(profile()).toBeUndefined());
  expect(forecast.holdsPod("a", agent.journal[0].pods[0].id)).toBe(false);

  Object.assign(agent, { isSlow: true, told: [] });
  agent.journal.push(stepOf(NOW + 1));
  api.patch(`${NODES}/a`, { metadata: { labels } });
  await shows({ held: true });
  controller.onHistory("a", { nodeUid: uid, steps: agent.journal.slice(-1), more: false }, stream);
  await agent.catchUp();
  await shows({ historySeconds: 6300 });
  const taught = record.mock.calls.filter(([, , learn]) => learn);
  expect(taught.map(([, { time }, , isBackfill]) => [time, isBackfill])).toEqual(
    agent.journal.map(({ time }) => [time, true]),
  );
});

test("pressure removes the amounts and the slots, and shows in the profile", async () => {
  const { api, agent, controller, pass, report, lists, profile } = await setUp((api) => {
    api.put(`${PODS}/job`, podObject("job", "a", { [CPU]: "1500" }));
  });
  report();
  await lists(CPU, "7400");
  api.intercept = ({ body }) =>
    body?.status?.conditions ? { status: 200, body: api.get(`${NODES}/a`) } : undefined;
  const cause = { watermark: "cpu", signal: "cpuUsage", scope: "", unit: "", limit: 1, why: "" };
  const { guard } = reporting({ pressures: [{ condition: "CPUPressure", taintEffect: "", cause }] }).report;
  await eventually(() => {
    pass(1000);
    controller.onReport({ ...reportOf("a"), guard }, agent.stream);
    expect(profile().status).toMatchObject({
      selling: false,
      protection: { pressures: [{ signal: "cpuUsage" }] },
    });
  });
  for (const key of [CPU, MEMORY, SLOTS]) await lists(key, undefined);
});

test("a WorkloadProfile made today rests on earlier steps, and on what the last leader saw, counted once", async () => {
  const path = `${workloadProfilesIn("shop")}/web`;
  const spec = { targetRef: { kind: "Deployment", name: "web" }, minHistoryHours: 1, cpu: { margin: 0 } };
  const pinned = (time) => ({
    ...stepOf(time),
    pods: stepOf(time).pods.map((pod) => ({ ...pod, wholeCpu: 2000 })),
  });
  const first = await setUp();
  first.agent.journal = stepsBack(30, pinned);
  await first.shows({ historySeconds: 9000 });
  await first.settle();
  first.api.put(path, { spec });
  await eventually(() => expect(first.api.get(path).status.data.samples).toBe(30));
  const { status } = first.api.get(path);
  expect(status.recommended).toEqual({ cpu: "2021m", memory: "1233Mi" });

  const second = await setUp((api) => api.put(path, { metadata: { generation: 1 }, spec, status }));
  second.agent.journal = stepsBack(20, pinned);
  await second.shows({ historySeconds: 6000 });
  await second.settle();
  await eventually(() =>
    expect(second.api.get(path).status).toMatchObject({ observedGeneration: 1, data: status.data }),
  );
  second.pass(61_000);
  await second.settle();
  expect(second.writesTo("/workloadprofiles")).toHaveLength(1);
});

test("a forecast asked for today rests on each node's past, counted once, and outlasts the node and the leader", async () => {
  const path = `${workloadProfilesIn("shop")}/web`;
  const spec = { targetRef: { kind: "Deployment", name: "web" }, forecast: { leadSeconds: 600 } };
  const first = await setUp();
  first.agent.journal = stepsBack(30);
  await first.shows({ historySeconds: 9000 });
  await first.settle();
  const forecastIn = (world, forecast) =>
    eventually(() => {
      world.pass(5000);
      world.report();
      expect(world.api.get(path).status?.forecast).toMatchObject(forecast);
    });
  const oldStream = first.agent.stream;
  first.api.put(path, { spec });
  await eventually(() => expect(first.agent.stream).not.toBe(oldStream));
  // It was on its way, and must not pass for the journal.
  const late = { nodeUid: first.api.get(`${NODES}/a`).metadata.uid, steps: [stepOf(NOW)], more: false };
  first.controller.onHistory("a", late, oldStream);
  await forecastIn(first, {
    ready: false,
    reason: expect.stringContaining("too little history"),
    request: 1000,
  });
  const { status } = first.api.get(path);
  expect(status.forecast.millicores.slice(0, 29)).toEqual(Array(29).fill(500));
  expect(status.data.samples).toBe(30);

  const second = await setUp((api) => api.put(path, { metadata: { generation: 2 }, spec, status }));
  second.agent.journal = stepsBack(10);
  await second.shows({ historySeconds: 3000 });
  await second.settle();
  second.pass(2 * 3_600_000);
  await forecastIn(second, { millicores: expect.arrayContaining([0]) });
  const { millicores } = second.api.get(path).status.forecast;
  expect(millicores.filter((total) => total > 0)).toEqual(Array(30).fill(500));
});

test("a new leader closes a paused node before its agent reports, and the guard still gets the offer", async () => {
  const { api, agent, lists, shows } = await setUp((api) => {
    api.patch(`${NODES}/a`, listing({ [CPU]: "7400", [MEMORY]: "1", [SLOTS]: "1M" }));
    api.put(`${PAUSES}/p`, { spec: { by: "ada", nodes: ["a"] } });
  });
  for (const key of [CPU, MEMORY, SLOTS]) await lists(key, undefined);
  await shows({ selling: false, pause: { by: "ada" }, cpu: { offer: 7400, published: 0 } });
  await lists(PINNABLE, "6");
  await eventually(() =>
    expect(agent.told).toContainEqual({ offer: expect.objectContaining({ cpu: 7400 }) }),
  );
  api.delete(`${PAUSES}/p`);
  await shows({ selling: true, cpu: { published: 7400 } });
  await lists(SLOTS, "1000000");
});

test("an observing master sums up the offer, and writes nothing to the Node", async () => {
  const { shows, writesTo } = await setUp(undefined, { isObserving: true });
  const observed = { cpu: { mean: 7400 } };
  await shows({ selling: false, observed, protection: { dryRun: true } }, { pluginProblem: ONLY_OBSERVING });
  expect(writesTo(NODES)).toEqual([]);
});

test("a master that sells lists nothing for a node whose agent still observes", async () => {
  const { shows } = await setUp();
  const reason = expect.stringContaining(ONLY_OBSERVING);
  await shows({ selling: false, reason, cpu: { published: 0 } }, { pluginProblem: ONLY_OBSERVING });
});
