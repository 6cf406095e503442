import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { buildSchedulerImage } from "../../lab/images.ts";
import { ACCOUNT_CONFIG_MAPS } from "../../../oss-master/account/account-store.ts";
import { readKernel } from "../../lab/kernel.ts";
import { kubectl } from "../../lab/kubectl.ts";
import { loadImages, runningNodes } from "../../lab/nodes.ts";
import {
  allocatable,
  CHART,
  gleanerImage,
  helm,
  installRelease,
  leader,
  RELEASE_NAMESPACE,
  waitForSale,
} from "../../lab/release.ts";
import { startPod } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE, startAgent, stopAgent } from "../cluster.ts";
import { BATCH, BATCH_LIMITS } from "../recovery.ts";
import { admitOversold, releasePods } from "./life-cycle.ts";

const node = "node-1";
const LEASE = "lease/gleaner-master";
const FILLED = ["secret/gleaner-master-tls", "secret/gleaner-webhook-tls", "configmap/gleaner-master-ca"];
const OBJECTS = [
  LEASE,
  ...FILLED,
  "configmap/gleaner-master-learnt",
  "configmap/gleaner-statistics",
  ...ACCOUNT_CONFIG_MAPS.map((name) => `configmap/${name}`),
];

const get = async (...names) =>
  JSON.parse(await kubectl(["get", ...names, IN_RELEASE, "--output=json"])).items;
const remove = (...names) => kubectl(["delete", ...names, IN_RELEASE, "--wait=false"]);

async function deleteAndAwait() {
  await remove(...OBJECTS);
  await eventually(async () => {
    const [lease, ...others] = await get(...OBJECTS);
    expect(lease.spec.holderIdentity).toMatch(/^gleaner-master-/);
    for (const { data } of others.slice(0, FILLED.length)) expect(data).toHaveProperty(["ca.crt"]);
  });
}

test("deleted objects are made again, the leader stays, and admission and selling work", async () => {
  await waitForSale(node);
  const restarts = () => releasePods("{.metadata.name} {.status.containerStatuses[0].restartCount}");
  const before = [await eventually(leader), await restarts()];
  await deleteAndAwait();
  expect([await leader(), await restarts()]).toEqual(before);
  await eventually(admitOversold);

  // A new agent knows only the new CA, and only its report can bring the sale back.
  onTestFinished(() => kubectl(["label", "node", node, "--overwrite", "gleaner.dev/mode=oversold"]));
  await kubectl(["label", "node", node, "gleaner.dev/mode-"]);
  await eventually(async () => expect(await allocatable(node, "gleaner.dev/millicpu")).toBeUndefined());
  await stopAgent(node);
  await kubectl(["label", "node", node, "gleaner.dev/mode=oversold"]);
  await startAgent(node);
  await waitForSale(node);
  expect(await readKernel(await startPod("sold", BATCH))).toMatchObject(BATCH_LIMITS);
});

test("a daemon may make only its own objects, and no Secret that would get a token", async () => {
  const send = (part, verb, kind, name, fields = {}) =>
    kubectl(
      [
        ...verb,
        ...[IN_RELEASE, "--filename=-", "--dry-run=server", "--validate=false"],
        `--as=system:serviceaccount:${RELEASE_NAMESPACE}:gleaner-${part}`,
      ],
      JSON.stringify({
        apiVersion: kind === "Lease" ? "coordination.k8s.io/v1" : "v1",
        kind,
        ...fields,
        metadata: { name, ...fields.metadata },
      }),
    );
  const APPLY = ["apply", "--server-side"];
  for (const [part, other] of [
    ["master", "webhook"],
    ["webhook", "master"],
  ]) {
    for (const kind of ["Secret", "ConfigMap", "Lease"]) {
      for (const verb of [["create"], APPLY])
        await expect(send(part, verb, kind, "another")).rejects.toThrow("forbidden");
    }
    await expect(send(part, APPLY, "Secret", `gleaner-${other}-tls`)).rejects.toThrow("forbidden");
    const token = {
      type: "kubernetes.io/service-account-token",
      metadata: { annotations: { "kubernetes.io/service-account.name": "default" } },
    };
    // The daemon may be quicker to make it again.
    await eventually(async () => {
      await remove(`secret/gleaner-${part}-tls`, "--ignore-not-found");
      await expect(send(part, APPLY, "Secret", `gleaner-${part}-tls`, token)).rejects.toThrow(
        "but an Opaque one",
      );
    });
  }
  await eventually(() => get(...OBJECTS));
});

test("what was made again survives an upgrade to another version, and goes with the release", async () => {
  const tag = (await gleanerImage()).split(":").at(-1);
  const chart = mkdtempSync(join(tmpdir(), "gleaner-chart-"));
  onTestFinished(async () => {
    rmSync(chart, { recursive: true });
    await installRelease(tag, runningNodes());
    await waitForSale(node);
  });
  cpSync(CHART, chart, { recursive: true });
  const file = join(chart, "Chart.yaml");
  writeFileSync(file, readFileSync(file, "utf8").replace(/^appVersion:.*/m, "appVersion: 99.0.0"));
  const { repository, tag: schedulerTag, ...image } = await buildSchedulerImage();
  await loadImages(node, [image]);
  const scheduler = {
    enabled: true,
    image: { repository, tag: schedulerTag, pullPolicy: "Never" },
    replicas: 1,
    nodeSelector: { "kubernetes.io/hostname": node },
  };

  await deleteAndAwait();
  const before = await get(...FILLED);
  const values = `--set-json=${JSON.stringify({ scheduler, metricsApi: { external: true } })}`;
  await helm("upgrade", "gleaner", chart, "--reuse-values", "--wait", values);
  expect(await get(...FILLED)).toMatchObject(
    before.map(({ data, metadata: { uid } }) => ({
      data,
      metadata: { uid, labels: { "app.kubernetes.io/version": "99.0.0" } },
    })),
  );

  // With no leader left to make the Lease, as on an install without one.
  await remove("pods", "--selector=app.kubernetes.io/component=master");
  const optional = ["lease/gleaner-scheduler", "secret/gleaner-metrics-api-tls"];
  await remove(...optional);
  await deleteAndAwait();
  await eventually(async () =>
    expect(await get(...optional)).toMatchObject([
      { spec: { holderIdentity: expect.stringMatching(/^gleaner-scheduler-/) } },
      { data: { "tls.crt": expect.any(String) } },
    ]),
  );

  await helm("uninstall", "gleaner", "--wait");
  const left = ["get", ...OBJECTS, ...optional, IN_RELEASE, "--ignore-not-found", "--output=name"];
  expect(await kubectl(left)).toBe("");
});
