import { execFileSync } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { Agent, request } from "node:https";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { pino } from "pino";
import { afterAll, beforeEach, expect, test } from "vitest";
import { leasePath } from "../../kube/resources.ts";
import { eventually } from "../../test/support/eventually.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { forecastProfile } from "../../test/support/forecast-profile.ts";
import { startMetricsApi } from "./metrics-api.ts";
import { REPLICA_PATH } from "./replicas.ts";

beforeEach(useFakeTime);

const CUSTOM = "/apis/custom.metrics.k8s.io/v1beta2";
const EXTERNAL = "/apis/external.metrics.k8s.io/v1beta1";
const AUTHENTICATION = "/api/v1/namespaces/kube-system/configmaps/extension-apiserver-authentication";
const API_SERVICES = "/apis/apiregistration.k8s.io/v1/apiservices";
const [LEADER, STANDBY] = ["127.0.0.1", "127.0.0.2"];

const cwd = mkdtempSync(join(tmpdir(), "gleaner-front-proxy-"));
afterAll(() => rmSync(cwd, { recursive: true }));
function issue(file, name, authority) {
  const signed = authority ? `-CA ${authority}.crt -CAkey ${authority}.key` : "";
  const args = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=${name} -keyout ${file}.key -out ${file}.crt ${signed}`;
  execFileSync("openssl", args.trim().split(" "), { cwd, stdio: "pipe" });
  const [cert, key] = ["crt", "key"].map((ending) => readFileSync(join(cwd, `${file}.${ending}`), "utf8"));
  return { cert, key };
}
const [CA, NEXT_CA] = [issue("ca", "ca"), issue("next-ca", "next-ca")];
const PROXY = issue("proxy", "proxy", "ca");
const NEXT_PROXY = issue("next-proxy", "proxy", "next-ca");
const OTHER_NAME = issue("other", "other", "ca");

const collection = (items) => ({
  ageMs: 0,
  items: () => items,
  get: (name) => items.find(({ metadata }) => metadata.name === name),
});

async function setUp() {
  const { api, client, signal } = await startFakeApi();
  const probe = createServer().listen(0, LEADER);
  await once(probe, "listening");
  const { port } = probe.address();
  await once(probe.close(), "close");

  const data = {
    "requestheader-client-ca-file": CA.cert,
    "requestheader-allowed-names": '["proxy"]',
    "requestheader-username-headers": '["X-Remote-User"]',
    "requestheader-group-headers": '["X-Remote-Group"]',
    "requestheader-extra-headers-prefix": '["X-Remote-Extra-"]',
  };
  api.put(AUTHENTICATION, { data });
  api.put("/api/v1/namespaces/ns/secrets/gleaner-metrics-api-tls");
  for (const [name, owner] of Object.entries({
    "v1beta2.custom": "gleaner-metrics-api",
    "v1beta1.external": "rival",
  }))
    api.put(`${API_SERVICES}/${name}.metrics.k8s.io`, {
      spec: { service: { name: owner, namespace: "ns" } },
    });
  api.put(leasePath("ns", "gleaner-master"), { spec: { holderIdentity: "master-1_abc" } });
  api.put("/api/v1/namespaces/ns/pods/master-1", { status: { podIP: LEADER } });
  for (const [name, app] of Object.entries({ "web-1": "web", "web-2": "web", unread: "web", db: "db" })) {
    const pod = {
      metadata: { uid: name, labels: { app } },
      spec: { nodeName: "a" },
      status: { phase: "Running" },
    };
    api.put(`/api/v1/namespaces/shop/pods/${name}`, pod);
  }
  api.intercept = ({ path, body }) =>
    path.endsWith("/subjectaccessreviews")
      ? { status: 201, body: { status: { allowed: body.spec.user === "reader" } } }
      : undefined;

  const cache = {
    nodes: collection(["a", "b", "off"].map((name) => ({ metadata: { name, labels: { zone: name } } }))),
    profiles: collection([
      { metadata: { name: "a" }, status: { cpu: { offer: 1500, bound: 2000, base: 1, forecast: 700 } } },
      { metadata: { name: "b" }, status: { cpu: { offer: 4000, bound: 1000, forecast: 0 } } },
    ]),
    workloadProfiles: { ...collection([]), synced: true },
    policiesInForce: () => [{ spec: { protection: { series: [{ name: "rps", pods: {} }] } } }],
  };
  const agents = {
    ask: async ({ windowSeconds }, targets) =>
      targets.flatMap(({ node, podUids }) =>
        (podUids.length > 0 ? podUids : [""])
          .filter((podUid) => podUid !== "unread")
          .map((podUid) => ({ node, podUid, value: 2.5, ageSeconds: 1, windowSeconds })),
      ),
  };
  const lead = { host: LEADER };
  const context = { client, signal, log: pino({ level: "silent" }), cache, port, namespace: "ns" };
  for (const host of [LEADER, STANDBY]) {
    const own = {
      host,
      apis: ["custom", "external"],
      agents: () => (lead.host === host ? agents : undefined),
    };
    const replica = startMetricsApi({ ...context, ...own });
    await eventually(() => expect(replica.unready()).toBeUndefined());
  }

  const ca = atob(api.get(`${API_SERVICES}/v1beta2.custom.metrics.k8s.io`).spec.caBundle);
  async function get(path, { as = PROXY, headers = { "x-remote-user": "reader" }, ...rest } = {}) {
    const tls = { ca, servername: "gleaner-metrics-api.ns.svc", ...as };
    const [response] = await once(
      request({ host: STANDBY, port, path, headers, ...tls, ...rest }).end(),
      "response",
    );
    return { httpStatus: response.statusCode, ...(await json(response)) };
  }
  return { api, cache, lead, get };
}

const valuesIn = ({ items }) =>
  Object.fromEntries(items.map((item) => [item.describedObject?.name ?? item.metricLabels.node, item.value]));

test("a standby serves the offer by itself, and signals through whichever replica leads", async () => {
  const { api, cache, lead, get } = await setUp();
  expect((await get(CUSTOM)).resources).toContainEqual(
    expect.objectContaining({ name: "pods/rps", verbs: ["get"] }),
  );
  expect(api.get(`${API_SERVICES}/v1beta1.external.metrics.k8s.io`).spec.caBundle).toBeUndefined();

  expect(await get("/openapi/v2")).toMatchObject({ httpStatus: 200, swagger: "2.0" });

  const web = `${CUSTOM}/namespaces/shop/pods/*/rps?labelSelector=app%3Dweb&metricLabelSelector=window%3D1m`;
  expect(valuesIn(await get(web))).toEqual({ "web-1": "2500m", "web-2": "2500m" });
  expect((await get(web.replace("v1beta2", "v1beta1"))).items[0]).toMatchObject({
    metricName: "rps",
    window: 60,
  });
  expect(valuesIn(await get(`${CUSTOM}/nodes/a/cpu.pressure`))).toEqual({ a: "2500m" });
  for (const missing of ["unread/rps", "web-1/nothing", "web-1,a=b/rps"])
    expect(await get(`${CUSTOM}/namespaces/shop/pods/${missing}`)).toMatchObject({
      httpStatus: 404,
      reason: "NotFound",
    });

  lead.host = undefined;
  expect(await get(web)).toMatchObject({
    httpStatus: 503,
    message: expect.stringContaining("leading master"),
  });
  const external = async (rest) => valuesIn(await get(`${EXTERNAL}/namespaces/shop/${rest}`));
  expect(await external("cpu.for-sale")).toEqual({ a: "1500m", b: "4000m" });
  expect(await external("cpu.unsold?labelSelector=zone%3Da")).toEqual({ a: "0m" });
  expect(await external("cpu.sold?labelSelector=node%3Db")).toEqual({ b: "1000m" });
  expect(await external("cpu.forecast")).toEqual({ a: "700m" });

  lead.host = STANDBY;
  api.patch("/api/v1/namespaces/ns/pods/master-1", { status: { podIP: STANDBY } });
  expect((await get(web, { host: LEADER })).items).toHaveLength(2);
  cache.profiles.ageMs = 60_000;
  expect((await get(`${EXTERNAL}/namespaces/shop/cpu.for-sale`)).httpStatus).toBe(503);
});

test("a standby serves a namespace's forecasts with no leader, and 0 for a profile that has none", async () => {
  const { cache, lead, get } = await setUp();
  const now = Date.now() / 1000;
  const profiles = [
    forecastProfile("web", now, Array(600).fill(1500)),
    { ...forecastProfile("new", now, []), status: undefined },
    { ...forecastProfile("web", now, []), namespace: "bank" },
  ];
  cache.workloadProfiles = { ageMs: 60_000, synced: true, items: () => profiles };
  lead.host = undefined;
  const ask = (rest) => get(`${EXTERNAL}/namespaces/shop/workload.cpu-forecast${rest}`);
  expect((await ask("")).items).toMatchObject([
    { metricLabels: { profile: "new" }, value: "0m" },
    { metricLabels: { profile: "web" }, value: "1500m" },
  ]);
  expect((await ask("-requests?labelSelector=profile%3Dweb")).items).toMatchObject([{ value: "3" }]);
  expect(await ask("?labelSelector=profile%3Dwbe")).toMatchObject({
    httpStatus: 404,
    message: expect.stringContaining("no WorkloadProfile"),
  });
  cache.workloadProfiles.synced = false;
  expect((await ask("")).httpStatus).toBe(503);
});

test("only the front proxy is believed, and its user needs the right", async () => {
  const { api, get } = await setUp();
  const path = `${CUSTOM}/namespaces/shop/pods/db/rps`;
  const statusOf = async (options, at = path) => (await get(at, options)).httpStatus;
  // The second call of each resumes the first one's session.
  for (const as of [{}, {}, OTHER_NAME, NEXT_PROXY, NEXT_PROXY]) expect(await statusOf({ as })).toBe(401);
  expect(await statusOf({ as: {} }, CUSTOM)).toBe(401);
  expect(await statusOf({ headers: {} })).toBe(401);
  expect(await statusOf({ method: "DELETE" })).toBe(405);
  for (const as of [{}, PROXY])
    expect(await statusOf({ as, method: "POST", host: LEADER }, REPLICA_PATH)).toBe(401);

  const headers = { "x-remote-user": "guest", "x-remote-group": ["a,b", "c"], "x-remote-extra-x%2Fy": "z" };
  expect([await statusOf({ headers }, CUSTOM), await statusOf({ headers })]).toEqual([200, 403]);
  expect(api.requests.findLast(({ method }) => method === "POST").body.spec).toEqual({
    user: "guest",
    groups: ["a,b", "c"],
    extra: { "x/y": ["z"] },
    resourceAttributes: {
      ...{ verb: "get", group: "custom.metrics.k8s.io", version: "v1beta2" },
      ...{ namespace: "shop", resource: "pods", name: "db", subresource: "rps" },
    },
  });

  const agent = new Agent({ keepAlive: true });
  expect(await statusOf({ agent })).toBe(200);
  api.patch(AUTHENTICATION, { data: { "requestheader-client-ca-file": NEXT_CA.cert } });
  await eventually(async () => expect(await statusOf({ as: NEXT_PROXY })).toBe(200));
  expect(await statusOf({ agent })).toBe(401);

  api.patch(AUTHENTICATION, { data: { "requestheader-allowed-names": "not a list" } });
  await eventually(async () => expect(await statusOf({ as: NEXT_PROXY })).toBe(401));
});
