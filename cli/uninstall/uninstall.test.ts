import { beforeEach, expect, test } from "vitest";
import { DIALECTS } from "../../core/dialects/dialect.ts";
import { leasePath, NODE_PROFILES, NODES, PODS } from "../../kube/resources.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { nodeObject, podObject } from "../../test/support/node-reports.ts";
import { uninstall } from "./uninstall.ts";

beforeEach(useFakeTime);

const OWN_PODS = "/api/v1/namespaces/ns/pods";
const SHOP = "/api/v1/namespaces/shop/pods";
const DAEMON_SET = "/apis/apps/v1/namespaces/ns/daemonsets/gleaner-node";
const SOLD = { "gleaner.dev/millicpu": "100" };
const THEIR_TAINT = { key: "gleaner.dev/reserved", value: "ours", effect: "NoSchedule" };

function ownPod(component, nodeName, args = []) {
  return {
    metadata: { labels: { "app.kubernetes.io/name": "gleaner", "app.kubernetes.io/component": component } },
    spec: { nodeName, containers: [{ name: component, args }] },
    status: { phase: "Running", conditions: [{ type: "Ready", status: "True" }] },
  };
}

/** The master ends when it is scaled down. At each look, one more of the `working` agents has undone its node. */
async function setUp(working = ["a"]) {
  const { api, client } = await startFakeApi();
  const containers = [{ name: "sidecar" }, { name: "node", args: ["node"] }];
  api.put(DAEMON_SET, { spec: { template: { spec: { containers } } } });
  api.put(`${OWN_PODS}/master`, ownPod("master", working[0]));
  const argsNow = () => api.get(DAEMON_SET).spec.template.spec.containers[1].args;
  const waiting = [...working];
  const world = {
    api,
    argsNow,
    refuse: () => undefined,
    addNode(name, { mode = "oversold", ready = "True", hasAgent = true } = {}) {
      api.put(`${NODES}/${name}`, nodeObject(mode));
      api.patch(`${NODES}/${name}`, {
        status: { capacity: SOLD, allocatable: SOLD, conditions: [{ type: "Ready", status: ready }] },
      });
      if (hasAgent) api.put(`${OWN_PODS}/node-${name}`, ownPod("node", name));
    },
    run: (options) =>
      uninstall({
        client,
        namespace: "ns",
        dialects: DIALECTS,
        timeoutMs: 50_000,
        pollMs: 20,
        say: () => undefined,
        ...options,
      }),
    writes: () =>
      api.requests
        .filter(({ method }) => method !== "GET")
        .map(({ method, path }) => `${method} ${path.split("/").slice(-2).join("/")}`),
  };
  for (const name of working) world.addNode(name);
  api.intercept = (request) => {
    const refusal = world.refuse(request);
    if (refusal) return refusal;
    if (request.path === OWN_PODS && argsNow().includes("--undo")) {
      for (const name of waiting.splice(0, 1))
        api.put(`${OWN_PODS}/node-${name}`, ownPod("node", name, argsNow()));
    }
    if (!request.path.endsWith("/scale")) return undefined;
    api.delete(`${OWN_PODS}/master`);
    return { status: 200, body: {} };
  };
  return world;
}

test("marks a Lease that the scheduler made as the release's, so that Helm deletes it", async () => {
  const { api, run } = await setUp();
  const lease = leasePath("ns", "gleaner-scheduler");
  const metadata = {
    labels: { "app.kubernetes.io/managed-by": "Helm" },
    annotations: { "meta.helm.sh/release-name": "mine", "meta.helm.sh/release-namespace": "ns" },
  };
  api.patch(DAEMON_SET, { metadata });
  api.put(lease);
  await run();
  expect(api.get(lease)).toMatchObject({ metadata });
});

test("takes off the load label and the room for NUMA bindings, and names the pods that wait for it", async () => {
  const { api, run } = await setUp();
  const room = { "gleaner.dev/numa-turns": "1" };
  const metadata = { labels: { "gleaner.dev/load": "hot" } };
  api.patch(`${NODES}/a`, { metadata, status: { capacity: room, allocatable: room } });
  api.put(`${SHOP}/db`, { spec: { containers: [{ name: "main", resources: { limits: room } }] } });
  expect((await run()).strandedPods).toEqual(["shop/db"]);
  expect(JSON.stringify(api.get(`${NODES}/a`))).not.toMatch(/gleaner.dev\/(load|numa)/);
});

test("goes in order, touches only what is Gleaner's, and finds nothing to do the second time", async () => {
  const { api, run, writes, argsNow } = await setUp();
  const taints = [THEIR_TAINT, { key: "gleaner.dev/CPUPressure", value: "pressure", effect: "NoSchedule" }];
  api.patch(`${NODES}/a`, { metadata: { labels: { "gleaner.dev/closed": "true" } }, spec: { taints } });
  api.put(`${NODE_PROFILES}/a`);
  api.put(`${SHOP}/job`, podObject("job", "a", SOLD));
  api.put(`${SHOP}/pending`, podObject("pending", undefined, SOLD));
  api.put(`${SHOP}/web`, podObject("web", "a", { cpu: "1", "gleaner.dev/pinnable-cpus": "1" }));
  api.put(`${SHOP}/db`, podObject("db", undefined, { cpu: "1", "gleaner.dev/pinnable-cpus": "1" }));

  expect(await run()).toEqual({
    deletedPods: expect.arrayContaining(["shop/job", "shop/pending"]),
    strandedPods: ["shop/db"],
    nodesNotUndone: [],
  });
  const always = [
    "DELETE validatingwebhookconfigurations/gleaner",
    "DELETE mutatingwebhookconfigurations/gleaner",
    "PATCH gleaner-master/scale",
  ];
  expect(writes()).toEqual([
    ...always,
    ...Array(2).fill(expect.stringMatching(/^DELETE pods\/(job|pending)$/)),
    "PATCH nodes/a",
    "PATCH a/status",
    "DELETE nodeprofiles/a",
    "PATCH daemonsets/gleaner-node",
  ]);
  const { metadata, spec, status } = api.get(`${NODES}/a`);
  expect([metadata.labels, spec.taints, status]).toEqual([
    { "gleaner.dev/mode": "oversold" },
    [THEIR_TAINT],
    nodeObject().status,
  ]);

  api.requests.length = 0;
  expect((await run()).nodesNotUndone).toEqual([]);
  expect([writes(), argsNow()]).toEqual([always, ["node", "--undo"]]);
});

test("names each node that it cannot undo, in its result and in an Event, and goes on", async () => {
  const world = await setUp(["a", "frozen"]);
  world.addNode("lost", { ready: "Unknown" });
  world.addNode("bare", { hasAgent: false });
  world.addNode("stuck");
  world.addNode("windows", { mode: "none", hasAgent: false });
  world.refuse = ({ path }) =>
    path.endsWith("/frozen/status") && { status: 422, body: { message: "a policy says no" } };
  const { nodesNotUndone } = await world.run({ patienceMs: 500 });
  expect(nodesNotUndone).toEqual([
    { node: "frozen", problem: expect.stringContaining("a policy says no") },
    { node: "lost", problem: expect.stringContaining("unreachable") },
    { node: "bare", problem: expect.stringContaining("no gleaner-node pod") },
    { node: "stuck", problem: expect.stringContaining("did not finish") },
  ]);
  const events = world.api.list("/api/v1/namespaces/default/events");
  expect(events.map(({ type, involvedObject }) => `${type} ${involvedObject.name}`).sort()).toEqual(
    ["bare", "frozen", "lost", "stuck"].map((name) => `Warning ${name}`),
  );
});

test("keeps a taint that came between its read and its write, and outlasts a busy API server", async () => {
  const world = await setUp();
  const ours = { key: "gleaner.dev/CPUPressure", value: "pressure", effect: "NoSchedule" };
  world.api.patch(`${NODES}/a`, { spec: { taints: [ours] } });
  const seen = new Set();
  world.refuse = ({ method, path }) => {
    if (method === "GET" || seen.has(path)) return undefined;
    seen.add(path);
    if (path !== `${NODES}/a`) return { status: 429, body: {} };
    world.api.patch(path, { spec: { taints: [ours, THEIR_TAINT] } });
  };
  expect((await world.run()).nodesNotUndone).toEqual([]);
  expect(world.api.get(`${NODES}/a`).spec.taints).toEqual([THEIR_TAINT]);
});

test("does not wait for pods that a controller keeps making, nor for those of a lost node", async () => {
  const world = await setUp();
  world.addNode("lost", { ready: "Unknown" });
  world.api.put(`${SHOP}/lost`, podObject("lost", "lost", SOLD));
  world.api.put(`${SHOP}/job-0`, podObject("job-0", "a", SOLD));
  let made = 0;
  world.refuse = ({ method, path }) => {
    if (method !== "DELETE" || !path.startsWith(SHOP)) return undefined;
    if (path.endsWith("/lost")) return { status: 200, body: {} };
    world.api.put(`${SHOP}/job-${++made}`, podObject(`job-${made}`, undefined, SOLD));
  };
  expect((await world.run()).strandedPods).toEqual(["shop/job-2"]);
});

test("when the time is up it fails, and a second run goes on from there", async () => {
  const world = await setUp(["a", "b"]);
  world.refuse = ({ path }) => path === OWN_PODS && world.argsNow().includes("--undo") && "hang";
  await expect(world.run({ timeoutMs: 1000 })).rejects.toThrow("uninstall again");
  world.refuse = () => undefined;
  expect((await world.run()).nodesNotUndone).toEqual([]);
});

test("deletes no pod while a master lives on", async () => {
  const world = await setUp();
  world.api.put(`${OWN_PODS}/other`, ownPod("master", "a"));
  world.api.put(`${SHOP}/job`, podObject("job", "a", SOLD));
  await expect(world.run({ patienceMs: 50 })).rejects.toThrow("gleaner-master do not end");
  expect(world.api.list(PODS).map(({ metadata }) => metadata.name)).toContain("job");
});

test("changes nothing when given the wrong namespace", async () => {
  const { run, writes } = await setUp();
  await expect(run({ namespace: "typo" })).rejects.toThrow("not in the namespace typo but in ns");
  expect(writes()).toEqual([]);
});
