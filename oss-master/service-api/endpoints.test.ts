import { pino } from "pino";
import { expect, test } from "vitest";
import { ApiError } from "../../kube/client.ts";
import { NODE_PROFILES, NODES, RULES } from "../../kube/resources.ts";
import { nodeObject } from "../../test/support/node-reports.ts";
import { clientAs, listen, startServiceApi } from "../../test/support/service-api.ts";
import { workloadManifest } from "../../test/support/workload-objects.ts";
import { localConsole } from "./console-server.ts";
import { historyPath, recordHistory } from "./history-recorder.ts";
import { workloadPath } from "./lists.ts";

const log = pino({ level: "silent" });
const at = (kind, key) => workloadPath({ kind, namespace: key.split("/")[0], name: key.split("/")[1] });
const put = (api, kind, key, options) => api.put(at(kind, key), workloadManifest(kind, options));
const keys = ({ body }) =>
  body.items.map(({ namespace, name }) => (namespace ? `${namespace}/${name}` : name));
const writes = (api) =>
  api.requests.filter(({ method }) => method !== "GET").map(({ method, path }) => `${method} ${path}`);

function fill(api) {
  api.put(historyPath("ns"));
  for (const name of ["bank", "shop", "shop-2"]) {
    api.put(`/api/v1/namespaces/${name}`, {
      metadata: { labels: { "kubernetes.io/metadata.name": name, team: name[0] } },
    });
  }
  for (const [name, mode] of [
    ["n-10", "oversold"],
    ["n-2", undefined],
    ["n-3", undefined],
  ])
    api.put(`${NODES}/${name}`, nodeObject(mode));
  api.patch(`${NODES}/n-10/status`, {
    status: { allocatable: { "gleaner.dev/millicpu": "5000", "gleaner.dev/batch-slots": "1k" } },
  });
  const ready = { conditions: [{ type: "Ready", status: "True" }] };
  for (const nodeName of ["n-10", "n-2"]) {
    put(api, "Pod", `ns/agent-${nodeName}`, {
      owner: "DaemonSet/gleaner-node",
      podSpec: { nodeName },
      status: ready,
    });
  }
  const containers = [{ name: "main", resources: { requests: { "gleaner.dev/millicpu": "2000" } } }];
  put(api, "Pod", "bank/ledger", {
    class: "oversold",
    owner: "StatefulSet/books",
    podSpec: { nodeName: "n-10", containers },
  });
  put(api, "Pod", "shop/bare", {
    class: "offline",
    metadata: { uid: "copy" },
    podSpec: { nodeName: "n-10" },
  });
  put(api, "Deployment", "shop/web", { labels: { app: "web" }, status: { replicas: 2 } });

  const terms = {
    allocatable: 0,
    reserve: 0,
    owned: 0,
    newPods: 0,
    forecast: 0,
    usage: 0,
    offer: 0,
    bound: 2000,
    published: 0,
  };
  const pods = [
    { namespace: "bank", pod: "ledger" },
    { namespace: "shop", pod: "bare" },
  ];
  const status = {
    ...{
      mode: "oversold",
      selling: true,
      cpu: terms,
      memory: terms,
      pinnableCpus: { free: 0, bound: 0, published: 0 },
    },
    topology: { cpus: "0", cores: ["0"], caches: [], sockets: [], numaNodes: [{ id: 0, cpus: "0" }] },
    pins: pods.map((pod) => ({ ...pod, container: "main", cpus: "0", owned: "" })),
    protection: {
      throttled: pods.map((pod) => ({ ...pod, lever: "cpu", watermark: "w", signal: "s" })),
      pluginReports: { of: "bank" },
    },
  };
  api.put(`${NODE_PROFILES}/n-10`, { status });
  for (const [atMs, { namespace, pod }] of pods.entries()) {
    const action = JSON.stringify({ kind: "throttle", dryRun: false, atMs, node: "n-10", detail: "" });
    const event = {
      metadata: { annotations: { "gleaner.dev/action": action } },
      involvedObject: { kind: "Pod", name: pod },
    };
    api.put(`/api/v1/namespaces/${namespace}/events/e`, { ...event, source: "gleaner" });
  }
}

/** One term as leader, of so many readings. */
async function lead({ client, cache }, clock, readings) {
  const term = new AbortController();
  const wait = async (ms) => (readings-- > 0 ? (clock.seconds += ms / 1000) : term.abort());
  const figuresOf = () => ({ used: { cpu: 300, memory: 0 }, forecast: { cpu: 900, memory: 0 } });
  await recordHistory(
    { client, log, signal: term.signal },
    { namespace: "ns", cache, figuresOf, wait, nowSeconds: () => clock.seconds },
  );
}

test("statistics outlive a leader, are written once a minute, and are the same through gleaner console", async () => {
  const rig = await startServiceApi(fill);
  const clock = { seconds: 0 };
  rig.api.put(historyPath("ns"), { binaryData: { "history-v1.json.gz": "damaged", "history-v2": "kept" } });
  await lead(rig, clock, 9);
  clock.seconds += 30;
  await lead(rig, clock, 1);
  expect([writes(rig.api).length, rig.api.get(historyPath("ns")).binaryData["history-v2"]]).toEqual([
    4,
    "kept",
  ]);

  const { body } = await rig.ask("viewer", "GET /statistics");
  expect(body).toMatchObject({
    nodes: { off: 2, colocation: 0, oversold: 1 },
    workloads: { online: { workloads: 1, pods: 2 }, offline: { pods: 1 }, oversold: { pods: 1 } },
    capacity: {
      top: { cpu: [{ name: "n-10", forSale: 5000, sold: 2000 }] },
      gained: { coreHours: expect.closeTo(0.1, 6) },
    },
  });
  expect(body.capacity.series.map(({ seconds }) => seconds)).toEqual([15, 60, 60, 45]);
  expect(body.capacity.series[0]).toMatchObject({
    requested: { cpu: 500 },
    used: { cpu: 300 },
    forSale: { cpu: 5000 },
    sold: { cpu: 2000 },
  });
  expect((await rig.ask("viewer", "GET /nodes/n-10")).body.series[3]).toMatchObject({
    used: { cpu: 300 },
    forecast: { cpu: 900 },
  });
  expect((await rig.ask("node-reader", "GET /statistics")).body.capacity.series[0].requested).toBeUndefined();

  const local = await listen(
    localConsole({ client: clientAs(rig.client, "viewer"), namespace: "ns", token: "secret", log }),
  );
  for (const line of ["GET /me", "GET /statistics", "GET /nodes", "GET /nodes/n-10"]) {
    expect(await local.ask("secret", line)).toEqual(await rig.ask("viewer", line));
  }
  expect((await local.ask("viewer", "GET /me")).status).toBe(401);
});

test("a caller sees nothing of a namespace that it may not read", async () => {
  const { ask } = await startServiceApi(fill);
  const lines = [
    "/me",
    "/statistics",
    "/actions",
    "/nodes",
    "/nodes/n-10",
    "/nodes/n-10/misplaced-pods?mode=off",
    "/workloads/Pod",
    "/rules",
  ];
  const seenBy = async (user) => {
    const answers = await Promise.all(lines.map((line) => ask(user, `GET ${line}`)));
    return {
      statuses: answers.map(({ status }) => status),
      leaks: /bank|ledger/.test(JSON.stringify(answers)),
    };
  };
  expect(await seenBy("viewer")).toEqual({ statuses: lines.map(() => 200), leaks: true });
  expect(await seenBy("node-reader")).toEqual({
    statuses: [200, 200, 200, 200, 200, 200, 200, 403],
    leaks: false,
  });
  expect(await seenBy("tenant")).toEqual({
    statuses: [200, 200, 200, 403, 403, 403, 200, 403],
    leaks: false,
  });
  expect(await seenBy("nobody")).toEqual({
    statuses: [200, 403, 403, 403, 403, 403, 403, 403],
    leaks: false,
  });

  const { workloads, ...rest } = (await ask("tenant", "GET /statistics")).body;
  expect([workloads.offline.pods, workloads.oversold.pods, workloads.online.pods, rest]).toEqual([
    1,
    0,
    0,
    {},
  ]);
  expect((await ask("tenant", "GET /statistics?namespace=bank")).status).toBe(403);
  expect((await ask("viewer", "GET /actions?node=n-10")).body.items.map(({ pod }) => pod)).toEqual([
    "bare",
    "ledger",
  ]);
  expect((await ask("tenant", "GET /me?namespace=shop")).body).toMatchObject({
    allNamespaces: false,
    namespaces: ["shop", "shop-2"],
    may: { changeNodes: false, evictPods: true, changeWorkloads: { Job: true } },
  });
});

test("nodes are searched, sorted and paged, and one with an obstacle cannot be added", async () => {
  const { api, ask } = await startServiceApi(fill);
  expect(keys(await ask("viewer", "GET /nodes"))).toEqual(["n-2", "n-3", "n-10"]);
  expect(keys(await ask("viewer", "GET /nodes?sort=cpuSold&offset=0&limit=2"))).toEqual(["n-10", "n-2"]);
  expect((await ask("viewer", "GET /nodes?search=N-&mode=off&offset=1")).body).toMatchObject({
    total: 2,
    items: [{ name: "n-3" }],
  });
  const setMode = async (user, node) =>
    (await ask(user, `PUT /nodes/${node}/mode`, { mode: "colocation" })).status;
  expect([await setMode("viewer", "n-2"), await setMode("editor", "n-3"), writes(api)]).toEqual([
    403,
    422,
    [],
  ]);
  expect([
    await setMode("editor", "n-2"),
    api.get(`${NODES}/n-2`).metadata.labels["gleaner.dev/mode"],
  ]).toEqual([200, "colocation"]);
});

test("only a misplaced pod that will be made again is evicted", async () => {
  const { api, ask } = await startServiceApi(fill);
  const { items } = (await ask("viewer", "GET /nodes/n-10/misplaced-pods?mode=off")).body;
  const pods = items.map(({ namespace, name, uid }) => ({ namespace, name, uid }));
  const evict = (user, pods) => ask(user, "POST /nodes/n-10/evictions", { pods });
  await evict("editor", pods);
  await ask("editor", "PUT /nodes/n-10/mode", { mode: "off" });
  await evict("editor", [{ ...pods[0], uid: "a-namesake" }]);
  expect([(await evict("viewer", pods)).status, writes(api)]).toEqual([403, [`PATCH ${NODES}/n-10`]]);
  expect((await evict("editor", pods)).body.items).toEqual([
    { namespace: "bank", name: "ledger", evicted: true },
    { namespace: "shop", name: "bare", evicted: false, reason: expect.stringContaining("no controller") },
  ]);
});

test("an eviction that gets no answer does not hide the others", async () => {
  const lost = new ApiError(0, "cannot reach the API server");
  const { api, ask, client } = await startServiceApi(fill);
  api.patch(`${NODES}/n-10`, { metadata: { labels: { "gleaner.dev/mode": "off" } } });
  put(api, "Pod", "shop/crawler", { class: "offline", owner: "ReplicaSet/r", podSpec: { nodeName: "n-10" } });
  const { request } = client;
  client.request = (sent) => (sent.path.endsWith("/ledger") ? Promise.reject(lost) : request(sent));
  const { items } = (await ask("editor", "GET /nodes/n-10/misplaced-pods")).body;
  const pods = items.map(({ namespace, name, uid }) => ({ namespace, name, uid }));
  expect((await ask("editor", "POST /nodes/n-10/evictions", { pods })).body.items).toMatchObject([
    { name: "ledger", evicted: false, reason: expect.stringContaining("no answer") },
    { name: "bare", evicted: false },
    { name: "crawler", evicted: true },
  ]);
});

test.each([1, 2, 3, 50])(
  "pages of %i give each workload once, across namespaces and with a filter",
  async (limit) => {
    const all = ["bank", "shop", "shop-2"].flatMap((namespace) =>
      [..."abcde"].map((name) => `${namespace}/${name}`),
    );
    const isOffline = (key) => !key.endsWith("b");
    // The API server lists in the order of its keys.
    const { api, ask } = await startServiceApi((api) => {
      for (const key of all.toSorted())
        put(api, "Job", key, { class: isOffline(key) ? "offline" : undefined });
      for (const name of ["bank", "shop", "shop-2"]) api.put(`/api/v1/namespaces/${name}`);
    });
    api.pageSize = 4;
    async function walk(user, filter, cursor = "") {
      const page = await ask(user, `GET /workloads/Job?limit=${limit}&cursor=${cursor}&${filter}`);
      expect(page.body.items.length).toBeLessThanOrEqual(limit);
      return [...keys(page), ...(page.body.next ? await walk(user, filter, page.body.next) : [])];
    }
    expect(await walk("viewer", "")).toEqual(all.toSorted());
    expect(await walk("tenant", "class=offline")).toEqual(all.slice(5).filter(isOffline));
    expect(await walk("viewer", "namespace=bank&search=E")).toEqual(["bank/e"]);
  },
);

test("a preview changes nothing, and a change holds only for the version that was previewed", async () => {
  const { api, ask } = await startServiceApi(fill);
  const web = "/workloads/Deployment/shop/web";
  expect((await ask("viewer", `POST ${web}/class-preview`, { class: "offline" })).body.refusal).toContain(
    "cannot patch",
  );
  const { version, restarts } = (await ask("tenant", `POST ${web}/class-preview`, { class: "offline" })).body;
  await ask("tenant", "POST /workloads/Pod/shop/bare/class-preview", { class: "online" });
  const setClass = (user, version) => ask(user, `PUT ${web}/class`, { class: "offline", version });
  expect([
    restarts,
    (await setClass("viewer")).status,
    (await setClass("tenant", "old")).status,
    writes(api),
  ]).toEqual([2, 403, 409, []]);
  expect((await setClass("tenant", version)).body.workload.class).toBe("offline");
});

test("a node whose mode has changed since it was seen is left as it is", async () => {
  const { api, ask } = await startServiceApi(fill);
  const setMode = async (from) =>
    (await ask("editor", "PUT /nodes/n-2/mode", { mode: "colocation", from })).status;
  expect([await setMode("oversold"), writes(api)]).toEqual([409, []]);
  expect([await setMode("off"), await setMode("off")]).toEqual([200, 200]);
});

test("a template's change that is sent again is told that it was made", async () => {
  const { api, ask } = await startServiceApi(fill);
  const web = "/workloads/Deployment/shop/web";
  const { version } = (await ask("editor", `POST ${web}/class-preview`, { class: "offline" })).body;
  await ask("editor", `PUT ${web}/class`, { class: "offline", version });
  api.patch(at("Deployment", "shop/web"), { metadata: { generation: 2 } });
  expect((await ask("editor", `PUT ${web}/class`, { class: "offline", version })).body.outcome).toBe(
    "changed",
  );
});

test.each([
  ["is there", {}, 200, "from the beginning"],
  ["is gone", undefined, 422, "PersistentVolumeClaim data does not exist"],
  ["waits for the pod to end", { deletionTimestamp: "2021" }, 422, "is being deleted"],
  ["is the Job's own", { ownerReferences: [{ uid: "j" }] }, 422, "would be deleted with it"],
  ["may not be read", "forbidden", 200, "You may not read the PersistentVolumeClaim data"],
])("a Job whose claim %s", async (_, metadata, status, words) => {
  const { api, ask } = await startServiceApi(fill);
  const claim = "/api/v1/namespaces/shop/persistentvolumeclaims/data";
  const volumes = [
    { persistentVolumeClaim: { claimName: "data" } },
    { secret: { secretName: "..", optional: true } },
  ];
  put(api, "Job", "shop/sum", {
    metadata: { uid: "j" },
    podSpec: { volumes },
    spec: { suspend: true },
    status: { startTime: "2020", conditions: [{ type: "Suspended", status: "True" }] },
  });
  if (metadata === "forbidden")
    api.intercept = ({ path }) => (path === claim ? { status: 403, body: {} } : undefined);
  else if (metadata) api.put(claim, { metadata });
  const preview = await ask("editor", "POST /workloads/Job/shop/sum/class-preview", { class: "online" });
  expect(preview.body.refusal ?? preview.body.summary).toContain(words);
  const answer = await ask("editor", "PUT /workloads/Job/shop/sum/class", { class: "online" });
  expect([answer.status, writes(api).length]).toEqual([status, status === 200 ? 4 : 0]);
  expect(api.requests.filter(({ path }) => /secrets|shop\/?$/.test(path))).toEqual([]);
});

test("a rule's preview says when it has not seen all that the rule reaches", async () => {
  const { ask } = await startServiceApi(fill);
  const isPartial = async (user, match) =>
    (await ask(user, "POST /rule-preview", { spec: { class: "offline", ...match } })).body.partial;
  const inShop = { workload: { namespace: "shop", kind: "Deployment", name: "web" } };
  expect([
    await isPartial("viewer", { selector: {} }),
    await isPartial("rule-reader", { selector: {} }),
    await isPartial("rule-reader", inShop),
  ]).toEqual([false, true, false]);
});

test("a cursor of one namespace is refused in a list of all, and the other way round", async () => {
  const { api, ask } = await startServiceApi(fill);
  put(api, "Pod", "shop/other");
  for (const [from, to] of [
    ["shop", ""],
    ["", "shop"],
  ]) {
    const { next } = (await ask("viewer", `GET /workloads/Pod?limit=1&namespace=${from}`)).body;
    expect((await ask("viewer", `GET /workloads/Pod?cursor=${next}&namespace=${to}`)).status).toBe(400);
  }
});

test("a change that is sent twice makes one copy", async () => {
  const { api, ask } = await startServiceApi(fill);
  await Promise.all(
    [1, 2].map(() =>
      ask("editor", "PUT /workloads/Pod/shop/bare/class", { class: "online", version: "copy:0" }),
    ),
  );
  expect(api.list("/api/v1/namespaces/shop/pods")).toHaveLength(1);
});

test("rules are created, previewed, updated and deleted", async () => {
  const { api, ask } = await startServiceApi(fill);
  const spec = { class: "oversold", selector: { matchLabels: { app: "web" } } };
  const { version } = (await ask("editor", "POST /rules", { name: "web", spec })).body;
  expect((await ask("tenant", "GET /workloads/Deployment/shop/web")).body).toMatchObject({
    class: "oversold",
    rule: "web",
  });

  const preview = async (spec) => (await ask("viewer", "POST /rule-preview", { spec })).body.items;
  expect(
    await preview({ class: "offline", priority: -1, namespaceSelector: { matchLabels: { team: "s" } } }),
  ).toMatchObject([
    { kind: "Pod", name: "bare", overruled: "it names the class offline itself" },
    { kind: "Deployment", name: "web", overruled: "the rule web comes first" },
  ]);
  expect(
    await preview({ class: "online", workload: { namespace: "shop", kind: "Deployment", name: "web" } }),
  ).toEqual([{ kind: "Deployment", namespace: "shop", name: "web", class: "oversold" }]);

  const update = async () =>
    (await ask("editor", "PUT /rules/web", { spec: { ...spec, priority: 7 }, version })).status;
  expect([await update(), await update(), api.get(`${RULES}/web`).spec.priority]).toEqual([200, 409, 7]);
  api.put(`${RULES}/faulty`, { spec: { class: "gold" } });
  await ask("editor", "DELETE /rules/web");
  expect((await ask("viewer", "GET /rules")).body.items).toMatchObject([
    { name: "faulty", problem: expect.stringContaining("class") },
  ]);
});
