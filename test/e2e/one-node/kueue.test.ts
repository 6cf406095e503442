import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { toUnits } from "../../../core/base/quantity.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { installKueue, uninstallKueue } from "../../lab/kueue.ts";
import { CHECKOUT } from "../../lab/paths.ts";
import { RELEASE_NAMESPACE } from "../../lab/release.ts";
import { cgroupOf, job, pod, podOfJob, startPod } from "../../lab/workloads.ts";
import { eventually, MIB } from "../cluster.ts";
import { listed, offerRoomFor } from "../offer.ts";
import { setValues } from "../values.ts";

const EXAMPLES = `${CHECKOUT}/deploy/examples/kueue`;
const JOB_BYTES = 16 * MIB;
const JOB = { cpu: "10m", memory: "16Mi" };
const labels = { "kueue.x-k8s.io/queue-name": "batch" };
const json = async (...args) => JSON.parse(await kubectl(["get", ...args, "--output=json"]));
const queuedPod = (name, podClass) => pod(name, { class: podClass, requests: JOB, labels });
const queuedJob = (name, podClass) => ({
  ...job(name, { class: podClass, requests: JOB }),
  metadata: { name, labels },
});

const spareMemoryOf = async (holder) =>
  toUnits((await json(holder)).spec.resourceGroups[0].flavors[0].resources[1].nominalQuota);
const quotaFollowsSale = (holder, lessBytes = 0) =>
  eventually(async () => expect(await spareMemoryOf(holder)).toBe((await listed())[1] - lessBytes));

/** Waits until the pod runs, and gives its class, its QoS cgroup and the flavor that Kueue charged for its owner. */
async function outcomeOf(owner, name = owner) {
  const { path } = await cgroupOf(name);
  const { status } = (await json("workloads")).items.find(
    ({ metadata }) => metadata.ownerReferences[0].name === owner,
  );
  const [{ flavors, resourceUsage }] = status.admission.podSetAssignments;
  expect(resourceUsage).toMatchObject(JOB);
  return [
    (await json("pod", name)).metadata.labels["gleaner.dev/class"],
    /besteffort|burstable/.exec(path)[0],
    flavors.memory,
  ];
}
const outcomeOfJob = async (name) => outcomeOf(name, await podOfJob(name));
const SPARE = ["oversold", "besteffort", "spare"];
const NATIVE = ["offline", "burstable", "native"];

beforeAll(async () => {
  await setValues({ kueue: true });
  await installKueue(parse(readFileSync(`${EXAMPLES}/configuration.yaml`, "utf8")));
  await eventually(() => kubectl(["apply", `--filename=${EXAMPLES}/queue.yaml`]));
}, 1_800_000);

afterAll(async () => {
  await uninstallKueue();
  await setValues({ kueue: false });
}, 600_000);

test("Jobs and plain pods share a quota that follows the sale, and a Job that finds it spent runs natively", async () => {
  await quotaFollowsSale("clusterqueue/batch");
  await startPod("unqueued", { class: "oversold", requests: JOB });
  await quotaFollowsSale("clusterqueue/batch", JOB_BYTES);

  await apply(
    queuedJob("service"),
    queuedPod("offline-pod", "offline"),
    queuedJob("first", "oversold"),
    queuedPod("first-pod", "oversold"),
  );
  expect(await outcomeOfJob("service")).toEqual([undefined, "burstable", "native"]);
  expect(await outcomeOf("offline-pod")).toEqual(NATIVE);
  expect(await outcomeOfJob("first")).toEqual(SPARE);
  expect(await outcomeOf("first-pod")).toEqual(SPARE);

  // With nothing for sale, the quota is what the two hold.
  await offerRoomFor(0);
  await eventually(async () => expect(await spareMemoryOf("clusterqueue/batch")).toBe(2 * JOB_BYTES));
  await apply(queuedPod("second-pod", "oversold"), queuedJob("second", "oversold"));
  expect(await outcomeOfJob("second")).toEqual(NATIVE);
  expect((await json("pod/second-pod")).spec.schedulingGates).toContainEqual({
    name: "kueue.x-k8s.io/admission",
  });
  await kubectl(["delete", "colocationpolicy/node-1"]);
  expect(await outcomeOf("second-pod")).toEqual(SPARE);
  await quotaFollowsSale("clusterqueue/batch", JOB_BYTES);
}, 400_000);

test("the master's right to patch queues reaches only the labelled flavor", async () => {
  const asMaster = [`--as=system:serviceaccount:${RELEASE_NAMESPACE}:gleaner-master`, "--dry-run=server"];
  // From a manifest, since the master may not get queues.
  const add = (path, value) =>
    kubectl(
      [
        "patch",
        "--filename=-",
        ...asMaster,
        "--type=json",
        `--patch=${JSON.stringify([{ op: "add", path, value }])}`,
      ],
      JSON.stringify({
        apiVersion: "kueue.x-k8s.io/v1beta2",
        kind: "ClusterQueue",
        metadata: { name: "batch" },
      }),
    );
  const quotaOf = (flavor) => `/spec/resourceGroups/0/flavors/${flavor}/resources/0/nominalQuota`;
  await add(quotaOf(0), "7");
  await expect(add(quotaOf(1), "7")).rejects.toThrow(/only the flavor that the label/);
  await expect(add("/spec/stopPolicy", "Hold")).rejects.toThrow(/nothing else in the spec/);
  await expect(add("/metadata/labels/team", "a")).rejects.toThrow(/nothing else in the metadata/);
});

test("a Cohort can hold the quota, for its queues to borrow", async () => {
  await kubectl(["label", "clusterqueue/batch", "gleaner.dev/quota-flavor-"]);
  const { resourceGroups } = (await json("clusterqueue/batch")).spec;
  for (const resource of resourceGroups[0].flavors[0].resources) resource.nominalQuota = 0;
  await kubectl([
    "patch",
    "clusterqueue/batch",
    "--type=merge",
    `--patch=${JSON.stringify({ spec: { cohortName: "all", resourceGroups } })}`,
  ]);
  await apply({
    apiVersion: "kueue.x-k8s.io/v1beta2",
    kind: "Cohort",
    metadata: { name: "all", labels: { "gleaner.dev/quota-flavor": "spare" } },
    spec: { resourceGroups: [{ ...resourceGroups[0], flavors: resourceGroups[0].flavors.slice(0, 1) }] },
  });
  await quotaFollowsSale("cohort/all");
  await apply(queuedJob("borrower", "oversold"));
  expect(await outcomeOfJob("borrower")).toEqual(SPARE);
});
