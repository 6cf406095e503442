import { setTimeout } from "node:timers/promises";
import { pino } from "pino";
import { beforeEach, expect, test } from "vitest";
import { eventually } from "../../test/support/eventually.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { replaceOverduePods } from "./overdue-pods.ts";

beforeEach(useFakeTime);

const PODS = "/api/v1/namespaces/shop/pods";
const MARKS = "/api/v1/namespaces/ns/configmaps/gleaner-overdue";
const UID = "0".repeat(36);
const KEY = `shop.${UID}`;
const UNSCHEDULABLE = { phase: "Pending", conditions: [{ type: "PodScheduled", reason: "Unschedulable" }] };

function pod({ deadline = "pending", maxWait = "1m", kind = "Job", status = UNSCHEDULABLE } = {}) {
  return {
    metadata: {
      creationTimestamp: new Date(Date.now() - 120_000).toISOString(),
      labels: { "gleaner.dev/deadline": deadline },
      annotations: { "gleaner.dev/max-wait": maxWait },
      finalizers: ["batch.kubernetes.io/job-tracking", "other"],
      ownerReferences: [{ apiVersion: "batch/v1", kind, name: "etl", uid: UID, controller: true }],
    },
    spec: {},
    status,
  };
}

async function lead(prepare) {
  const { api, client, signal } = await startFakeApi();
  api.put("/api/v1/namespaces/ns/serviceaccounts/gleaner-master");
  prepare(api);
  void replaceOverduePods({ client, signal, log: pino({ enabled: false }) }, "ns");
  const writes = () =>
    api.requests.filter(({ method, path }) => method !== "GET" && !path.endsWith("/events"));
  return { api, writes };
}

test("marks the controller, ends the pod in one write, and unmarks once there is a replacement", async () => {
  const { api, writes } = await lead((api) => api.put(`${PODS}/a`, pod()));
  await eventually(() => expect(api.get(`${PODS}/a`)).toBeUndefined());
  expect(writes().slice(-3)).toMatchObject([
    { path: MARKS, body: { data: { [KEY]: expect.any(String) } } },
    {
      path: `${PODS}/a/status`,
      body: {
        metadata: { resourceVersion: expect.any(String), finalizers: ["other"] },
        status: { phase: "Failed" },
      },
    },
    { method: "DELETE" },
  ]);
  await setTimeout(5000);
  expect(api.get(MARKS).data).toHaveProperty([KEY]);
  api.put(`${PODS}/b`, pod({ deadline: "passed" }));
  await setTimeout(3000);
  expect(api.get(MARKS).data).toEqual({});
});

test("a pod that is bound at the last moment stays, and its controller is unmarked", async () => {
  const { api } = await lead((api) => {
    api.put(`${PODS}/a`, pod());
    api.intercept = ({ path }) =>
      void (path.endsWith("/status") && api.patch(`${PODS}/a`, { spec: { nodeName: "n" } }));
  });
  await eventually(() => expect(api.get(MARKS)?.data).toEqual({}));
  expect(api.get(`${PODS}/a`).status.phase).toBe("Pending");
});

test("ends no pod while its controller cannot be marked", async () => {
  const { writes } = await lead((api) => {
    api.put(`${PODS}/a`, pod());
    api.intercept = ({ method }) => (method === "PATCH" ? { status: 500, body: {} } : undefined);
  });
  await eventually(() => expect(writes().length).toBeGreaterThan(2));
  expect(writes().filter(({ path }) => path !== MARKS)).toEqual([]);
});

test("a new leader deletes what the last one ended, and lets its marks run out", async () => {
  const { api } = await lead((api) => {
    api.put(MARKS, { data: { [KEY]: String(Date.now() / 1000 + 10) } });
    api.put(`${PODS}/a`, pod({ status: { phase: "Failed", reason: "MaxWaitExceeded" } }));
  });
  await eventually(() => expect(api.get(`${PODS}/a`)).toBeUndefined());
  expect(api.get(MARKS).data).toHaveProperty([KEY]);
  await eventually(() => expect(api.get(MARKS).data).toEqual({}));
});

test("leaves pods that are early, gated, nominated, replacements or of another kind", async () => {
  const others = [
    { maxWait: "1h" },
    { maxWait: "soon" },
    { deadline: "passed" },
    { kind: "Other" },
    { status: { ...UNSCHEDULABLE, nominatedNodeName: "n" } },
    { status: { phase: "Pending", conditions: [{ type: "PodScheduled", reason: "SchedulingGated" }] } },
  ];
  const { writes } = await lead((api) =>
    others.forEach((each, index) => api.put(`${PODS}/p${index}`, pod(each))),
  );
  await setTimeout(5000);
  expect(writes()).toEqual([]);
});

test("pods whose ending is refused hold up no other", async () => {
  const { api } = await lead((api) => {
    for (let index = 0; index < 12; index++) api.put(`${PODS}/a${index}`, pod());
    api.put(`${PODS}/b`, pod());
    api.intercept = ({ path }) => (path.startsWith(`${PODS}/a`) ? { status: 403, body: {} } : undefined);
  });
  await eventually(() => expect(api.get(`${PODS}/b`)).toBeUndefined());
});
