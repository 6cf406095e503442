import { expect, test } from "vitest";
import { Unknown } from "./pure/finding.ts";
import { judgeCluster } from "./pure/judge-cluster.ts";
import { byCheck } from "../../test/support/doctor.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { gatherCluster } from "./gather-cluster.ts";

const reply = (body, status = 200) => ({ status, body });

async function clusterWith(answer) {
  const { api, kubeconfig } = await startFakeApi();
  for (const [name, operatingSystem] of [
    ["a", "linux"],
    ["w", "windows"],
  ]) {
    const nodeInfo = {
      operatingSystem,
      containerRuntimeVersion: "containerd://1.7.24",
      kernelVersion: "6.1",
    };
    api.put(`/api/v1/nodes/${name}`, {
      status: { nodeInfo, conditions: [{ type: "Ready", status: "True" }] },
    });
  }
  api.intercept = (request) =>
    request.path === "/version" ? reply({ gitVersion: "v1.33.0" }) : answer(request);
  return { api, judge: async () => judgeCluster(await gatherCluster({ kubeconfig })) };
}

test("before installation it asks the kubelets, and only reads", async () => {
  const { api, judge } = await clusterWith(({ path }) => {
    if (path === "/api/v1/nodes/a/proxy/configz")
      return reply({ kubeletconfig: { cpuManagerPolicy: "static" } });
    return path.startsWith("/apis/gleaner.dev/") ? reply("not found", 404) : undefined;
  });
  expect(byCheck(await judge())).toMatchObject({
    "node-versions": { status: "ok", summary: "containerd 1.7.24 on 1 node" },
    "cpu-managers": { status: "warn", summary: expect.stringContaining("static") },
    chart: { status: "skipped", summary: expect.stringContaining("not installed") },
  });
  expect(new Set(api.requests.map(({ method }) => method))).toEqual(new Set(["GET"]));
});

test("finds a broken installation in any namespace", async () => {
  const { api, judge } = await clusterWith(({ method, query }) =>
    method === "POST" ? reply({ metadata: {} }, query.dryRun === "All" ? 201 : 500) : undefined,
  );
  api.put("/apis/apps/v1/namespaces/ops/daemonsets/gleaner-node", {
    spec: { template: { spec: { containers: [{}] } } },
  });
  api.put("/api/v1/namespaces/ops/pods/m", {
    metadata: { labels: { "app.kubernetes.io/name": "gleaner", "app.kubernetes.io/component": "master" } },
    spec: {},
    status: {
      phase: "Pending",
      conditions: [{ type: "PodScheduled", status: "False", reason: "Unschedulable" }],
    },
  });
  expect(byCheck(await judge())).toMatchObject({
    webhook: { status: "fail", summary: expect.stringContaining("no MutatingWebhookConfiguration") },
    master: {
      status: "fail",
      summary: expect.stringContaining("Unschedulable"),
      mend: expect.stringContaining("--namespace ops"),
    },
    certificates: { status: "fail" },
  });
  expect(api.requests.filter(({ method, query }) => method !== "GET" && query.dryRun !== "All")).toEqual([]);
});

test("looks for each object of the chart, and of the optional parts that are on", async () => {
  const gone = /gleaner-oversold$|networkpolicies\/gleaner-master$|external\.metrics|gleaner-scheduler$/;
  const args = ["--metrics-api=external"];
  const { api, judge } = await clusterWith(({ path }) => {
    if (gone.test(path)) return reply("not found", 404);
    const isOurs = /\/gleaner-[\w-]+$/.test(path);
    return isOurs ? reply({ spec: { template: { spec: { containers: [{ args }] } } } }) : undefined;
  });
  api.put("/apis/apps/v1/namespaces/ops/daemonsets/gleaner-node", {
    spec: { template: { spec: { containers: [{}] } } },
  });
  const lacking = (await judge()).filter(
    ({ summary }) => summary.startsWith("the cluster lacks the") && !summary.includes("CRDs"),
  );
  expect(lacking).toMatchObject([
    {
      status: "fail",
      summary:
        "the cluster lacks the PriorityClass gleaner-oversold, the APIService v1beta1.external.metrics.k8s.io",
    },
    { status: "warn", summary: "the cluster lacks the NetworkPolicy gleaner-master" },
  ]);
});

test("a user with no rights is told which are lacking, and nothing fails", async () => {
  const resources = [
    "colocationpauses",
    "colocationpolicies",
    "colocationrules",
    "nodeprofiles",
    "workloadprofiles",
  ].map((name) => ({ name }));
  const { judge } = await clusterWith(({ path }) =>
    path === "/apis/gleaner.dev/v1alpha1" ? reply({ resources }) : reply({ message: "forbidden" }, 403),
  );
  const findings = (await judge()).filter(({ check }) => check !== "kubernetes" && check !== "chart");
  expect(findings.length).toBeGreaterThan(10);
  for (const finding of findings)
    expect(finding).toMatchObject({ status: "skipped", summary: expect.stringMatching(/^you may not /) });
});

test("tells no cluster from one that cannot be used", async () => {
  expect(await gatherCluster({ env: { HOME: "/nonexistent" } })).toBeInstanceOf(Unknown);
  expect(await gatherCluster({ kubeconfig: "/nonexistent" })).toEqual({
    fault: expect.stringContaining("no such file"),
  });
});
