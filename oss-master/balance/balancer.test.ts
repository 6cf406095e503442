import { pino } from "pino";
import { Registry } from "prom-client";
import { beforeEach, expect, test } from "vitest";
import { startForecast } from "../../core/forecast/cluster-forecast.ts";
import { NODE_PROFILES, NODES, POLICIES } from "../../kube/resources.ts";
import { eventually } from "../../test/support/eventually.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { GI, nodeObject, reportOf } from "../../test/support/node-reports.ts";
import { watchCluster } from "../cluster-cache.ts";
import { startController } from "../publish/controller.ts";

beforeEach(useFakeTime);

const NOW = 1_800_000_000;
const PODS = "/api/v1/namespaces/shop/pods";
const LOAD = "gleaner.dev/load";
const TURNS = "gleaner.dev/numa-turns";
const MOVING = { avoidHotNodes: {}, moveServices: { afterSeconds: 60 } };
const BUDGET = {
  status: 429,
  body: { message: "Cannot evict pod as it would violate the pod's disruption budget." },
};

/** Nodes of 10 CPUs, whose agents report `usage` in millicores. One that is left out of it is silent. */
async function setUp(balance, usage = { a: 8000, b: 1000 }) {
  const { api, client, signal } = await startFakeApi();
  for (const name of Object.keys(usage)) {
    api.put(`${NODES}/${name}`, nodeObject("colocation"));
    api.patch(`${NODES}/${name}`, { status: { allocatable: { pods: "99" } } });
  }
  const setBalance = (next, more = {}) =>
    api.put(`${POLICIES}/p`, {
      spec: { forecast: { forecaster: "peak", windowSeconds: 30 }, balance: next, ...more },
    });
  setBalance(balance);
  const refusals = new Map();
  api.intercept = ({ path }) => {
    if (!path.endsWith("/eviction")) return undefined;
    const refusal = refusals.get(path.split("/").at(-2));
    if (!refusal) api.delete(path.replace("/eviction", ""));
    return refusal ?? { status: 201, body: {} };
  };
  let nowMs = 0;
  const metrics = new Registry();
  const context = { client, signal, log: pino({ level: "silent" }) };
  const cache = watchCluster(context, {
    onNode: (...change) => controller.onNode(...change),
    onProfile: (name) => controller.onProfile(name),
    onPolicy: () => controller.onPolicy(),
  });
  const controller = startController(
    context,
    { cache, learnt: { forecast: startForecast(), through: 0 }, metrics },
    { nowMs: () => nowMs, nowSeconds: () => NOW + nowMs / 1000, sweepIntervalMs: 10 },
  );
  await eventually(() => expect(cache.stale()).toBeUndefined());
  const streamOf = (node) => {
    const history = { nodeUid: api.get(`${NODES}/${node}`).metadata.uid, steps: [], more: false };
    const stream = {
      instruct: (told) =>
        "historyAfter" in told && setImmediate(() => controller.onHistory(node, history, stream)),
      end: () => controller.onClose(node, stream),
    };
    return [node, stream];
  };
  const streams = Object.fromEntries(Object.keys(usage).map(streamOf));

  async function pass(seconds) {
    for (let left = seconds; left > 0; left -= 10) {
      nowMs += 10_000;
      for (const [node, cpu] of Object.entries(usage)) {
        const amounts = { cpu, memory: GI };
        const profiledPods = api.list(PODS).map(({ metadata }) => metadata.uid);
        const placement = { numaRoom: [{ resource: "gleaner.dev/numa-bind-cpus", amount: 4 }] };
        const measurement = { usage: amounts, peak: amounts, profiledPods };
        controller.onReport(reportOf(node, { measurement, placement }), streams[node]);
      }
      for (let seen = -1; seen !== api.requests.length;) {
        seen = api.requests.length;
        await new Promise((resolve) => setTimeout(resolve, 30));
      }
    }
  }

  /** A ReplicaSet with a pod of two days' age on `node`, and a second one on a node that is not shown. */
  function addService(
    name,
    {
      node = "a",
      namespace = "shop",
      cpu = "1",
      metadata = {},
      spec = {},
      otherNode = "far",
      isOtherReady = true,
    } = {},
  ) {
    const uid = Buffer.from(name).toString("hex").padEnd(36, "0");
    api.put(`/apis/apps/v1/namespaces/shop/replicasets/${name}`, {
      metadata: { uid },
      spec: { replicas: 2, template: { spec: {} } },
      status: { readyReplicas: 2 },
    });
    const ownerReferences = [{ apiVersion: "apps/v1", kind: "ReplicaSet", name, uid, controller: true }];
    const creationTimestamp = new Date((NOW - 2 * 86_400) * 1000).toISOString();
    for (const [pod, nodeName, isReady] of [
      [name, node, true],
      [`${name}-2`, otherNode, isOtherReady],
    ]) {
      api.put(`/api/v1/namespaces/${namespace}/pods/${pod}`, {
        metadata: { uid: pod, ownerReferences, creationTimestamp, ...metadata },
        spec: {
          nodeName,
          terminationGracePeriodSeconds: 600,
          containers: [{ name: "main", resources: { requests: { cpu } } }],
          ...spec,
        },
        status: { phase: "Running", conditions: [{ type: "Ready", status: isReady ? "True" : "False" }] },
      });
    }
  }

  const evictions = () =>
    api.requests.filter(({ path }) => path.endsWith("/eviction")).map(({ body }) => body);
  return {
    ...{ api, usage, refusals, pass, setBalance, addService, evictions, metrics },
    evicted: () => evictions().map(({ metadata }) => metadata.name),
    levels: () => api.list(NODES).map(({ metadata }) => metadata.labels[LOAD]),
    labelWrites: () => api.requests.filter(({ body }) => LOAD in (body?.metadata?.labels ?? {})),
    status: () => api.get(`${NODE_PROFILES}/a`).status.balance,
    events: () => api.list("/api/v1/events").map(({ message }) => message),
  };
}

test("with no policy for it, nothing is labelled, listed, shown or moved", async () => {
  const { api, pass, addService, levels, status, evicted } = await setUp(undefined);
  addService("web");
  await pass(100);
  expect([levels(), status(), evicted()]).toEqual([[undefined, undefined], undefined, []]);
  expect(JSON.stringify(api.list(NODES))).not.toContain("numa");
});

test("labels follow the load, cost nothing for jitter, and go with the agent, the mode and the policy", async () => {
  const world = await setUp({ avoidHotNodes: {} }, { a: 8000, b: 1000, c: 1000 });
  const { api, usage, pass, levels, labelWrites } = world;
  await pass(30);
  expect(levels()).toEqual(["hot", "low", "low"]);
  expect(world.status()).toMatchObject({ level: "hot", load: { cpuPercent: 80 } });
  for (usage.a of [6000, 6600, 6000, 6600, 6000]) await pass(10);
  expect(labelWrites()).toHaveLength(3);

  delete usage.b;
  api.patch(`${NODES}/c`, { metadata: { labels: { "gleaner.dev/mode": null } } });
  await pass(40);
  expect(levels()).toEqual(["high", undefined, undefined]);
  world.setBalance(undefined);
  await pass(20);
  expect(levels()).toEqual([undefined, undefined, undefined]);
});

test("room for NUMA bindings is listed while a policy asks for it", async () => {
  const { api, pass, setBalance } = await setUp({ waitForNuma: true });
  const listed = () => api.get(`${NODES}/a`).status.allocatable;
  await pass(30);
  expect(listed()).toMatchObject({ [TURNS]: "1", "gleaner.dev/numa-bind-cpus": "4" });
  const containers = [{ name: "main", resources: { limits: { [`${TURNS}-1000`]: "1" } } }];
  api.put(`${PODS}/waiting`, { spec: { containers } });
  await pass(20);
  expect(listed()).toMatchObject({ [TURNS]: "1", [`${TURNS}-1000`]: "1" });
  setBalance({});
  await pass(20);
  expect(JSON.stringify(listed())).not.toContain("numa");
});

test("the largest service that fits is moved once the node has stayed hot, and the next only after as long again", async () => {
  const { pass, addService, evicted, evictions, events } = await setUp(MOVING);
  for (const [name, cpu] of Object.entries({ small: "1", large: "2", huge: "4" })) addService(name, { cpu });
  await pass(60);
  expect(evicted()).toEqual([]);
  await pass(20);
  expect(evictions()).toMatchObject([
    { deleteOptions: { gracePeriodSeconds: 600, preconditions: { uid: "large" } } },
  ]);
  expect(events()).toEqual([expect.stringMatching(/^Evicted \(to move it: .* b has room/)]);
  await pass(40);
  expect(evicted()).toEqual(["large"]);
  await pass(30);
  expect(evicted()).toEqual(["large", "small"]);
});

test("a move is an action, but no eviction of batch work for the alert to count", async () => {
  const { pass, addService, evicted, metrics } = await setUp(MOVING);
  addService("web");
  await pass(100);
  const valuesOf = async (name) => (await metrics.getSingleMetric(`gleaner_protection_${name}`).get()).values;
  expect(evicted()).toEqual(["web"]);
  expect(await valuesOf("actions_total")).toMatchObject([{ labels: { action: "evict" }, value: 1 }]);
  expect(await valuesOf("evictions_total")).toMatchObject([{ value: 0 }]);
});

test("no service is moved off a node that the policy does not select", async () => {
  const { pass, setBalance, addService, levels, evicted } = await setUp(undefined);
  setBalance(MOVING, { nodeSelector: { matchLabels: { pool: "canary" } } });
  addService("web");
  await pass(100);
  expect([levels()[0], evicted()]).toEqual([expect.stringMatching(/hot|overloaded/), []]);
});

test("a cool moment starts the wait again", async () => {
  const { usage, pass, addService, evicted } = await setUp(MOVING);
  addService("web");
  for (usage.a of [8000, 1000, 8000]) await pass(usage.a > 1000 ? 50 : 10);
  expect(evicted()).toEqual([]);
});

const PREFERRED = "preferredDuringSchedulingIgnoredDuringExecution";
const NONE = /none of the pods/;
const owner = (apiVersion, kind) => ({
  ownerReferences: [{ apiVersion, kind, name: "web", uid: "0".repeat(36), controller: true }],
});

test.each([
  ["is young", { metadata: { creationTimestamp: new Date((NOW - 3600) * 1000).toISOString() } }, {}, NONE],
  ["has no controller", { metadata: { ownerReferences: [] } }, {}, NONE],
  ["is a Job's", { metadata: owner("batch/v1", "Job") }, {}, NONE],
  ["is a daemon", { metadata: owner("apps/v1", "DaemonSet") }, {}, NONE],
  ["has lost its controller", { metadata: owner("apps/v1", "ReplicaSet") }, {}, /would replace it/],
  ["is in kube-system", { namespace: "kube-system" }, {}, NONE],
  [
    "prefers some nodes",
    { spec: { affinity: { nodeAffinity: { [PREFERRED]: [{ weight: 50 }] } } } },
    {},
    NONE,
  ],
  ["has a twin on the other node", { otherNode: "b" }, {}, /no cooler node/],
  ["is critical", { spec: { priority: 2e9 } }, {}, NONE],
  ["is dedicated", { metadata: { labels: { "gleaner.dev/class": "dedicated" } } }, {}, NONE],
  ["is pinned", { metadata: { annotations: { "qos.gocrane.io/cpu-manager": "share" } } }, {}, NONE],
  ["has a volume", { spec: { volumes: [{ name: "data", persistentVolumeClaim: {} }] } }, {}, NONE],
  ["has a twin that is not ready", { isOtherReady: false }, {}, NONE],
  ["uses next to nothing", { cpu: "10m" }, {}, NONE],
  ["is in another namespace", {}, { namespaces: ["other"] }, NONE],
  ["lacks the label", {}, { labelSelector: { matchLabels: { movable: "yes" } } }, NONE],
  ["would heat the other node", { cpu: "4" }, {}, /no cooler node/],
  ["selects no other node", { spec: { nodeSelector: { zone: "a" } } }, {}, /no cooler node/],
])("a service stays that %s", async (_, service, settings, reason) => {
  const world = await setUp({ ...MOVING, moveServices: { afterSeconds: 10, ...settings } });
  world.addService("web", service);
  await world.pass(50);
  expect([world.evicted(), world.status().notMoved]).toEqual([[], expect.stringMatching(reason)]);
});

test("a node whose agent is silent is no destination", async () => {
  const { usage, pass, addService, evicted } = await setUp(MOVING);
  addService("web");
  await pass(20);
  delete usage.b;
  await pass(70);
  expect(evicted()).toEqual([]);
});

test.each([
  [{ ...MOVING, moveServices: { afterSeconds: 60, dryRun: true } }, {}],
  [MOVING, { protection: { dryRun: true } }],
])("a dry run only leaves an Event", async (balance, more) => {
  const { pass, setBalance, addService, evicted, events } = await setUp(undefined);
  setBalance(balance, more);
  addService("web");
  await pass(90);
  expect([evicted(), events()]).toEqual([[], [expect.stringMatching(/^Dry run: would evict/)]]);
});

test.each([
  ["a budget's refusal, another service is tried", BUDGET, ["large", "small"]],
  ["a failure that may have evicted it, none is", { status: 504, body: {} }, ["large"]],
])("after %s", async (_, refusal, asked) => {
  const { refusals, pass, addService, evicted } = await setUp(MOVING);
  addService("small");
  addService("large", { cpu: "2" });
  refusals.set("large", refusal);
  await pass(90);
  expect(evicted()).toEqual(asked);
});

test("the cluster has no more than maxPods moves at a time", async () => {
  const balance = { ...MOVING, moveServices: { afterSeconds: 60, maxPods: 2 } };
  const { pass, addService, evicted } = await setUp(balance, { a: 8000, b: 8000, c: 8000, x: 0, y: 0, z: 0 });
  for (const node of ["a", "b", "c"]) addService(`on-${node}`, { node });
  await pass(110);
  expect(evicted()).toHaveLength(2);
});
