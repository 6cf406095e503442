import { expect, test } from "vitest";
import { DIALECTS } from "../../core/dialects/dialect.ts";
import { NODES, nodeSchema, PAUSES } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { classMarks } from "../../test/support/class-marks.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { nodeObject } from "../../test/support/node-reports.ts";
import { startServiceApi } from "../../test/support/service-api.ts";
import { pauseNodes } from "./pausing.ts";

const PODS = "/api/v1/namespaces/shop/pods";
const TRACKING = "batch.kubernetes.io/job-tracking";

function addNodes(api) {
  api.put(`${NODES}/a`, nodeObject("oversold"));
  api.put(`${NODES}/b`, nodeObject("colocation"));
  api.put(`${NODES}/c`, nodeObject("off"));
}

test("pauses once in the caller's name, and resumes one node of all", async () => {
  const { api, ask } = await startServiceApi(addNodes);
  const { body } = await ask("editor", "POST /pause", { reason: "incident" });
  expect(body).toMatchObject({ pause: { by: "editor", reason: "incident" }, nodes: ["a", "b"] });
  expect((await ask("editor", "POST /pause", {})).body.pause).toEqual(body.pause);
  expect((await ask("editor", "POST /resume", { nodes: ["a"] })).body.nodes).toEqual(["a"]);
  expect((await ask("viewer", "GET /pauses")).body.items).toMatchObject([{ except: ["a"] }]);
  expect((await ask("viewer", "POST /resume", {})).status).toBe(403);
  expect((await ask("editor", "POST /resume", {})).body).toEqual({ nodes: ["b"], remaining: [] });
  expect(api.list(PAUSES)).toEqual([]);
});

test.each([
  ["editor", { nodes: ["a", "typo"] }, 404, /no node typo/],
  ["editor", { selector: "pool=typo" }, 404, /no node has the labels/],
  ["editor", { selector: "" }, 400, /is empty/],
  ["editor", { selector: "a=(" }, 400, /cannot read/],
  ["editor", { nodes: [] }, 400, /nodes/],
  ["viewer", {}, 403, /cannot create/],
  ["tenant", {}, 403, /may not list nodes/],
])("%s is refused %j, and nothing changes", async (user, request, status, message) => {
  const { api, ask } = await startServiceApi(addNodes);
  expect(await ask(user, "POST /pause", request)).toMatchObject({
    status,
    body: { message: expect.stringMatching(message) },
  });
  expect(api.list(PAUSES)).toEqual([]);
});

async function evicting(prepare, answer = () => undefined) {
  const { api, client, signal } = await startFakeApi();
  addNodes(api);
  const addPod = (name, podClass, nodeName = "a", job = undefined) =>
    api.put(`${PODS}/${name}`, {
      metadata: {
        ...classMarks(podClass),
        ...(job && {
          finalizers: [TRACKING],
          ownerReferences: [{ kind: "Job", name: job, controller: true }],
        }),
      },
      spec: { nodeName, containers: [] },
    });
  prepare(addPod, api);
  const finalizersAtEviction = {};
  api.intercept = ({ path, body }) => {
    if (!path.endsWith("/eviction")) return undefined;
    const isReal = !body.deleteOptions.dryRun;
    if (isReal)
      finalizersAtEviction[body.metadata.name] = api.get(`${PODS}/${body.metadata.name}`).metadata.finalizers;
    return answer(isReal) ?? { status: 201, body: {} };
  };
  const asAda = {
    ...client,
    request: (request) =>
      request.path.endsWith("/selfsubjectreviews")
        ? Promise.resolve({ status: { userInfo: { username: "ada" } } })
        : client.request(request),
  };
  const nodes = () => listAll(client, NODES, nodeSchema);
  const session = { client: asAda, nodes, dialects: DIALECTS, patienceMs: 0, signal };
  return { api, finalizersAtEviction, result: await pauseNodes(session, { evict: true }) };
}

test("evicts batch pods from closed nodes only, each out of its Job's count", async () => {
  const { result, finalizersAtEviction } = await evicting((addPod, api) => {
    api.patch(`${NODES}/b`, { status: { allocatable: { "gleaner.dev/batch-slots": "1M" } } });
    const rules = [{ action: "Ignore", onPodConditions: [{ type: "DisruptionTarget", status: "True" }] }];
    api.put("/apis/batch/v1/namespaces/shop/jobs/tolerant", { spec: { podFailurePolicy: { rules } } });
    api.put("/apis/batch/v1/namespaces/shop/jobs/strict", { spec: {} });
    addPod("service", "online");
    addPod("bare", "offline");
    addPod("strict", "oversold", "a", "strict");
    addPod("tolerant", "oversold", "a", "tolerant");
    addPod("on-open-node", "offline", "b");
    addPod("on-unmanaged-node", "offline", "c");
  });
  expect(result.stillOpen).toEqual(["b"]);
  expect(finalizersAtEviction).toStrictEqual({ bare: undefined, strict: [], tolerant: [TRACKING] });
});

test.each([true, false])(
  "a pod that a budget keeps still counts for its Job (only at the last moment: %s)",
  async (isLate) => {
    const { api, result } = await evicting(
      (addPod) => addPod("kept", "oversold", "a", "job"),
      (isReal) => (isReal || !isLate ? { status: 429, body: { message: "its budget" } } : undefined),
    );
    expect(result.evictions).toEqual([
      { namespace: "shop", name: "kept", evicted: false, reason: "its budget" },
    ]);
    expect(api.get(`${PODS}/kept`).metadata.finalizers).toEqual([TRACKING]);
  },
);
