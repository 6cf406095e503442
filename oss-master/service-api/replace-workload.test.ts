import { expect, test } from "vitest";
import { REPLACEMENT } from "../../core/service-api/replacement.ts";
import { readWorkload } from "../../core/service-api/workload-object.ts";
import { ApiError } from "../../kube/client.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { workloadManifest } from "../../test/support/workload-objects.ts";
import { advance, createCopy } from "./replace-workload.ts";

const JOBS = "/apis/batch/v1/namespaces/shop/jobs";
const POD = "/api/v1/namespaces/shop/pods/web-1";

/** A running Job. `tick` plays the controller and the kubelet: the pod takes one tick to end, in this phase. */
async function startJob(phase) {
  const { api, client } = await startFakeApi();
  const job = api.put(
    `${JOBS}/web`,
    workloadManifest("Job", { metadata: { uid: "j" }, spec: { completions: 1 } }),
  );
  const labels = { "batch.kubernetes.io/controller-uid": "j" };
  api.put(POD, workloadManifest("Pod", { labels, podSpec: { nodeName: "n" }, status: { phase: "Running" } }));
  function tick() {
    const pod = api.get(POD);
    if (pod?.metadata.deletionTimestamp) {
      if (pod.metadata.finalizers?.length) api.patch(POD, { status: { phase } });
      else api.delete(POD);
    } else if (pod && api.get(`${JOBS}/web`)?.spec.suspend) {
      api.patch(POD, { metadata: { deletionTimestamp: "2027" } });
      api.patch(`${JOBS}/web`, { status: { conditions: [{ type: "Suspended", status: "True" }] } });
    }
  }
  const running = () =>
    api
      .list(JOBS)
      .filter(({ spec }) => !spec.suspend)
      .map(({ metadata }) => metadata.name);
  return { api, client, original: readWorkload("Job", job), tick, running };
}

const CUTS = [1, 2, 3, 4, 5, 6, 7].flatMap((write) => [
  ["Failed", write, "before", ["web-j"]],
  ["Failed", write, "after", ["web-j"]],
  ["Succeeded", write, "before", []],
  ["Succeeded", write, "after", []],
]);

test.each(CUTS)(
  "a Job whose pod ends %s runs once, with write %d cut %s it is stored",
  async (phase, cut, when, left) => {
    const { api, client, original, tick, running } = await startJob(phase);
    let writes = 0;
    const failing = {
      ...client,
      async request(request) {
        const isCut = request.method !== undefined && ++writes === cut;
        const reply = isCut && when === "before" ? undefined : await client.request(request);
        if (running().includes("web-j"))
          expect([running(), api.get(POD)?.status.phase]).toEqual([["web-j"], "Failed"]);
        if (isCut) throw new ApiError(0, "cut");
        return reply;
      },
    };
    const lost = (error) => void expect(error.message).toBe("cut");
    const copy =
      (await createCopy(failing, original, "offline").catch(lost)) ??
      (await createCopy(failing, original, "offline"));
    for (let round = 0; round < 5; round++) {
      await advance(failing, copy).catch(lost);
      if (round < 2 || api.get(POD).status.phase === "Running") tick();
    }
    expect(writes).toBeGreaterThanOrEqual(cut);
    expect([running(), api.list(JOBS).length, api.get(POD).metadata.finalizers]).toEqual([
      left,
      left.length,
      [],
    ]);
  },
);

test("a change whose original may not be stopped is taken back", async () => {
  const { api, client, original } = await startJob("Failed");
  api.intercept = ({ method, path }) =>
    method === "PATCH" && path === `${JOBS}/web` ? { status: 403, body: {} } : undefined;
  await expect(advance(client, await createCopy(client, original, "offline"))).rejects.toMatchObject({
    status: 403,
  });
  expect([api.list(JOBS).length, api.get(POD).metadata.finalizers]).toEqual([1, []]);
});

test("a copy that someone deletes leaves no finalizer behind", async () => {
  const { api, client, original } = await startJob("Failed");
  const { copy } = await advance(client, await createCopy(client, original, "offline"));
  expect(api.get(POD).metadata.finalizers).toEqual([REPLACEMENT]);
  api.delete(`${JOBS}/web-j`);
  expect([(await advance(client, copy)).is, api.get(POD).metadata.finalizers]).toEqual(["gone", []]);
});
