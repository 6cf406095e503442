import { randomBytes } from "node:crypto";
import { request } from "node:https";
import { json } from "node:stream/consumers";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { ACTION_ANNOTATION, CLASS_LABEL, MODE_LABEL } from "../../../core/base/names.ts";
import { REPLACES_LABEL } from "../../../core/service-api/replacement.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { type Address, type Relay, serviceAddress, startRelay } from "../../lab/relay.ts";
import { CHART, helm, RELEASE_NAMESPACE } from "../../lab/release.ts";
import { job, pod, template } from "../../lab/workloads.ts";
import { checkedAnswer } from "../../support/service-api.ts";
import { eventually, IN_RELEASE } from "../cluster.ts";

// A namespace takes a while to go, so each run has its own.
const ID = `api-${randomBytes(3).toString("hex")}`;
const [SHOP, BANK] = [`${ID}-shop`, `${ID}-bank`];
const RBAC = "rbac.authorization.k8s.io";
const USERS = ["nobody", "viewer", "tenant", "editor"];

const tokens: Record<string, string> = { forger: "not-a-token" };
const relays: Relay[] = [];
let [ca, servicePort] = ["", 0];

async function relayTo(address: Address): Promise<number> {
  const relay = await startRelay(address);
  relays.push(relay);
  return relay.port;
}

function ask(user: string, line: string, body?: unknown, port = servicePort) {
  const [method, path] = line.split(" ");
  const headers = {
    "content-type": "application/json",
    ...(tokens[user] && { authorization: `Bearer ${tokens[user]}` }),
  };
  const servername = `gleaner-console.${RELEASE_NAMESPACE}.svc`;
  return new Promise((resolve, reject) => {
    const options = { host: "127.0.0.1", port, servername, ca, method, path: `/api/v1${path}`, headers };
    request(options, (response) =>
      resolve(json(response).then((reply) => checkedAnswer(line, response.statusCode, reply))),
    )
      .on("error", reject)
      .end(JSON.stringify(body));
  });
}

async function succeed(user: string, line: string, body?: unknown) {
  const answer = await ask(user, line, body);
  expect(answer.status, `${line}: ${JSON.stringify(answer.body)}`).toBeLessThan(300);
  return answer.body;
}

const get = async (...args: string[]) => JSON.parse(await kubectl(["get", ...args, "--output=json"]));

function deployment(name: string, namespace: string, replicas: number, options = {}): object {
  const labels = { app: name };
  const own = template({ ...options, labels, spec: { restartPolicy: "Always", ...options.spec } });
  const spec = { replicas, selector: { matchLabels: labels }, template: own };
  return { apiVersion: "apps/v1", kind: "Deployment", metadata: { name, namespace }, spec };
}

function throttleIn(namespace: string): object {
  const action = { kind: "throttle", dryRun: false, atMs: Date.now(), node: "node-1", detail: "" };
  return {
    apiVersion: "v1",
    kind: "Event",
    metadata: { name: "throttle", namespace, annotations: { [ACTION_ANNOTATION]: JSON.stringify(action) } },
    involvedObject: { kind: "Pod", namespace, name: "batch" },
    source: { component: "gleaner" },
  };
}

function binding(user: string, role: string, namespace?: string): object {
  return {
    apiVersion: `${RBAC}/v1`,
    kind: namespace ? "RoleBinding" : "ClusterRoleBinding",
    metadata: { name: `${ID}-${user}`, namespace },
    roleRef: { apiGroup: RBAC, kind: "ClusterRole", name: role },
    subjects: [{ kind: "ServiceAccount", name: user, namespace: BANK }],
  };
}

beforeAll(async () => {
  await apply(
    ...[SHOP, BANK].flatMap((name) => [
      { apiVersion: "v1", kind: "Namespace", metadata: { name } },
      { apiVersion: "v1", kind: "ServiceAccount", metadata: { name: "runner", namespace: name } },
    ]),
    ...USERS.map((name) => ({
      apiVersion: "v1",
      kind: "ServiceAccount",
      metadata: { name, namespace: BANK },
    })),
    binding("viewer", "gleaner-viewer"),
    binding("editor", "gleaner-editor"),
    binding("tenant", "gleaner-editor", SHOP),
    deployment(ID, SHOP, 0),
    deployment(ID, BANK, 0),
    ...[SHOP, BANK].map(throttleIn),
    pod("bare", { namespace: SHOP, spec: { serviceAccountName: "runner" } }),
  );
  await Promise.all([
    ...USERS.map(
      async (user) => (tokens[user] = await kubectl(["create", "token", user, `--namespace=${BANK}`])),
    ),
    get("configmap/gleaner-master-ca", IN_RELEASE).then(({ data }) => (ca = data["ca.crt"])),
    serviceAddress(RELEASE_NAMESPACE, "gleaner-console").then(
      async (address) => (servicePort = await relayTo(address)),
    ),
  ]);
});

afterAll(async () => {
  await Promise.all(relays.map((relay) => relay.close()));
  const made = [
    `namespace/${SHOP}`,
    `namespace/${BANK}`,
    `clusterrolebinding/${ID}-viewer`,
    `clusterrolebinding/${ID}-editor`,
  ];
  await kubectl(["delete", "--ignore-not-found", "--wait=false", ...made]);
  await kubectl(["delete", "deployments,jobs,pods", "--all", `--namespace=${SHOP}`]);
});

test("each token sees what its RBAC allows, and no more", async () => {
  const lines = [
    "/me",
    "/openapi.json",
    "/statistics",
    "/actions",
    "/workloads/Deployment",
    "/nodes",
    "/nodes/node-1",
    "/rules",
  ];
  const statuses = (user: string) =>
    Promise.all(lines.map(async (line) => (await ask(user, `GET ${line}`)).status));
  expect(await statuses("anonymous")).toEqual(lines.map(() => 401));
  expect(await statuses("forger")).toEqual(lines.map(() => 401));
  expect(await statuses("nobody")).toEqual([200, 200, 403, 403, 403, 403, 403, 403]);
  expect(await statuses("viewer")).toEqual(lines.map(() => 200));
  // A master may have listed the namespaces just before these were made.
  await eventually(async () =>
    expect(await statuses("tenant")).toEqual([200, 200, 200, 200, 200, 403, 403, 403]),
  );

  await eventually(async () => {
    expect(await succeed("tenant", "GET /me")).toMatchObject({
      namespaces: [SHOP],
      may: { changeNodes: false },
    });
    expect((await succeed("tenant", "GET /workloads/Deployment")).items).toMatchObject([{ namespace: SHOP }]);
    expect((await succeed("tenant", "GET /actions")).items).toMatchObject([
      { namespace: SHOP, kind: "throttle" },
    ]);
    const { workloads, ...rest } = await succeed("tenant", "GET /statistics");
    expect([workloads.online, rest]).toEqual([{ workloads: 1, pods: 1 }, {}]);
  });
  expect((await ask("tenant", `GET /actions?namespace=${BANK}`)).status).toBe(403);
  expect((await ask("tenant", `GET /workloads/Deployment/${BANK}/${ID}`)).status).toBe(403);
  const first = await succeed("viewer", `GET /workloads/Deployment?limit=1&search=${ID}`);
  const second = await succeed(
    "viewer",
    `GET /workloads/Deployment?limit=1&search=${ID}&cursor=${first.next}`,
  );
  expect([...first.items, ...second.items].map(({ namespace }) => namespace)).toEqual([BANK, SHOP]);
});

test("a read-only token changes nothing, and a tenant nothing of another's", async () => {
  const rule = { class: "offline", workload: { namespace: SHOP, kind: "Job", name: "x" } };
  const writes = [
    ["PUT /nodes/node-1/mode", { mode: "off" }],
    ["POST /nodes/node-1/evictions", { pods: [{ namespace: BANK, name: "x", uid: "x" }] }],
    [`PUT /workloads/Deployment/${BANK}/${ID}/class`, { class: "offline" }],
    ["POST /rules", { name: ID, spec: rule }],
    [`PUT /rules/${ID}`, { spec: rule }],
    [`DELETE /rules/${ID}`],
  ];
  for (const user of ["viewer", "tenant"]) {
    const answers = await Promise.all(writes.map(([line, body]) => ask(user, line, body)));
    expect(answers.map(({ status }) => status)).toEqual(writes.map(() => 403));
  }
  expect((await ask("viewer", `PUT /workloads/Pod/${SHOP}/bare/class`, { class: "offline" })).status).toBe(
    403,
  );
  const { items } = await get("pods", `--namespace=${SHOP}`);
  expect(items.map(({ metadata }) => [metadata.name, metadata.deletionTimestamp])).toEqual([
    ["bare", undefined],
  ]);
});

test("a tenant changes classes: a template is patched, and a bare pod or a Job is made again", async () => {
  async function change(kind: string, name: string, to: string, effect: string) {
    const path = `/workloads/${kind}/${SHOP}/${name}`;
    const before = await get(kind, name, `--namespace=${SHOP}`);
    const preview = await succeed("tenant", `POST ${path}/class-preview`, { class: to });
    expect([preview.refusal, preview.effect]).toEqual([undefined, effect]);
    const { uid, deletionTimestamp, generation } = (await get(kind, name, `--namespace=${SHOP}`)).metadata;
    expect([uid, deletionTimestamp, generation]).toEqual([
      before.metadata.uid,
      undefined,
      before.metadata.generation,
    ]);
    const { workload } = await succeed("tenant", `PUT ${path}/class`, {
      class: to,
      version: preview.version,
    });
    return get(kind, workload.name, `--namespace=${SHOP}`);
  }
  const spec = { serviceAccountName: "runner" };
  // A second try must not meet what the first has changed.
  const own = `try-${randomBytes(3).toString("hex")}`;
  const waiting = job(`${own}-waiting`, { namespace: SHOP, spec });
  await apply(
    deployment(own, SHOP, 0),
    pod(own, { namespace: SHOP, spec }),
    job(own, { namespace: SHOP, spec }),
    {
      ...waiting,
      spec: { ...waiting.spec, suspend: true },
    },
  );
  const inShop = `--namespace=${SHOP}`;
  await kubectl(["wait", "--for=condition=PodScheduled", `pod/${own}`, inShop]);

  const templates = await Promise.all([
    change("Deployment", own, "offline", "futurePods"),
    change("Job", `${own}-waiting`, "offline", "futurePods"),
    change("Job", own, "offline", "remake"),
  ]);
  expect(templates.map(({ spec }) => spec.template.metadata.labels[CLASS_LABEL])).toEqual([
    "offline",
    "offline",
    "offline",
  ]);

  const offline = await change("Pod", own, "offline", "remake");
  expect(offline.spec.priority).toBeLessThan(0);
  await kubectl(["wait", "--for=condition=PodScheduled", `pod/${offline.metadata.name}`, inShop]);
  const plain = await change("Pod", offline.metadata.name, "none", "remake");
  expect([
    plain.spec.priority,
    plain.metadata.labels,
    JSON.stringify(plain.spec).includes("gleaner.dev"),
  ]).toEqual([0, { [REPLACES_LABEL]: offline.metadata.uid }, false]);
  const online = await change("Pod", plain.metadata.name, "online", "label");
  expect([online.metadata.uid, online.metadata.labels[CLASS_LABEL]]).toEqual([plain.metadata.uid, "online"]);
  await kubectl(["wait", "--for=delete", `pod/${own}`, `job/${own}`, inShop]);

  await apply(pod("placed", { namespace: SHOP, spec: { ...spec, nodeName: "node-1" } }));
  expect(await ask("tenant", `PUT /workloads/Pod/${SHOP}/placed/class`, { class: "offline" })).toMatchObject({
    status: 422,
    body: { message: expect.stringContaining("spec.nodeName") },
  });
});

test("an editor removes a node, and evicts what will be made again", async () => {
  onTestFinished(() => kubectl(["delete", "node", ID, "--ignore-not-found"]));
  const spec = { serviceAccountName: "runner", nodeName: ID, terminationGracePeriodSeconds: 0 };
  await apply(
    { apiVersion: "v1", kind: "Node", metadata: { name: ID, labels: { [MODE_LABEL]: "colocation" } } },
    deployment("crawler", SHOP, 1, { class: "offline", spec }),
    pod("alone", { namespace: SHOP, class: "offline", spec }),
  );
  expect(await succeed("editor", `PUT /nodes/${ID}/mode`, { mode: "off" })).toMatchObject({
    mode: "off",
    obstacle: "it is not Ready",
  });
  expect((await get("node", ID)).metadata.labels?.[MODE_LABEL]).toBeUndefined();
  const pods = await eventually(async () => {
    const { items } = await succeed("editor", `GET /nodes/${ID}/misplaced-pods`);
    expect(items).toHaveLength(2);
    return items.map(({ namespace, name, uid }) => ({ namespace, name, uid }));
  });
  const { items } = await succeed("editor", `POST /nodes/${ID}/evictions`, { pods });
  expect(items).toMatchObject([{ name: "alone", evicted: false }, { evicted: true }]);
  const left = await kubectl([
    "get",
    "pods",
    `--namespace=${SHOP}`,
    "--output=jsonpath={.items[*].metadata.uid}",
  ]);
  expect(pods.map(({ uid }) => left.includes(uid))).toEqual([true, false]);
});

test("an editor previews, creates, edits and deletes a rule", async () => {
  onTestFinished(() => kubectl(["delete", "colocationrule", ID, "--ignore-not-found"]));
  const spec = {
    class: "offline",
    namespaceSelector: { matchLabels: { "kubernetes.io/metadata.name": BANK } },
  };
  expect((await succeed("editor", "POST /rule-preview", { spec })).items).toMatchObject([
    { namespace: BANK, name: ID },
  ]);
  const { version } = await succeed("editor", "POST /rules", { name: ID, spec });
  await succeed("editor", `PUT /rules/${ID}`, { spec: { ...spec, priority: 3 }, version });
  expect((await ask("editor", `PUT /rules/${ID}`, { spec: { ...spec, class: "online" } })).status).toBe(422);
  expect((await get("colocationrule", ID)).spec).toEqual({ ...spec, priority: 3 });
  await succeed("editor", `DELETE /rules/${ID}`);
  expect((await ask("editor", `GET /rules/${ID}`)).status).toBe(404);
});

test("every replica gives the leader's history", async () => {
  const { items } = await get("pods", IN_RELEASE, "--selector=app.kubernetes.io/component=master");
  const replicas = items.filter(({ metadata }) => !metadata.deletionTimestamp);
  const ports = await Promise.all(replicas.map(({ status }) => relayTo({ host: status.podIP, port: 8443 })));
  await eventually(async () => {
    const answers = await Promise.all(ports.map((port) => ask("viewer", "GET /statistics", undefined, port)));
    const [first, second] = answers.map(({ body: { capacity } }) => [capacity.series, capacity.gained]);
    expect(first[0].at(-1).used.memory).toBeGreaterThan(0);
    expect(second).toEqual(first);
    const { node, series, cpuMap } = await succeed("viewer", "GET /nodes/node-1");
    expect([node.obstacle, series.length > 0, cpuMap.owners.length > 0]).toEqual([undefined, true, true]);
  });
});

test("the API server accepts the chart's NodePort and Ingress", async () => {
  for (const ingress of ["host=", "host=gleaner.example.com,console.ingress.tlsSecret=tls"]) {
    const values = `--set=console.service.type=NodePort,console.service.nodePort=30443,console.ingress.enabled=true,console.ingress.${ingress}`;
    const manifests = await helm(
      "template",
      "gleaner",
      CHART,
      "--show-only=templates/console.yaml",
      "--dry-run=server",
      values,
    );
    const dryRun = [
      "apply",
      "--server-side",
      "--force-conflicts",
      "--dry-run=server",
      "--filename=-",
      "--output=json",
    ];
    const { items } = JSON.parse(await kubectl(dryRun, manifests));
    const specOf = (kind: string) => items.find((item) => item.kind === kind).spec;
    expect([specOf("Service").ports[0].nodePort, specOf("Ingress").tls.length]).toEqual([30443, 1]);
  }
});
