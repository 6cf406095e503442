import { readFileSync } from "node:fs";
import { afterAll, beforeAll, expect, test } from "vitest";
import { parse } from "yaml";
import { toUnits } from "../../../core/base/quantity.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { installKueue, uninstallKueue } from "../../lab/kueue.ts";
import { CHECKOUT } from "../../lab/paths.ts";
import { cgroupOf, job, pod, podOfJob, startPod } from "../../lab/workloads.ts";
import { eventually, MIB } from "../cluster.ts";
import { JOB, JOB_MIB, offerRoomFor } from "../offer.ts";
import { setValues } from "../values.ts";

const EXAMPLES = `${CHECKOUT}/deploy/examples/kueue`;
const labels = { "kueue.x-k8s.io/queue-name": "batch" };
const json = async (...args) => JSON.parse(await kubectl(["get", ...args, "--output=json"]));
const queuedPod = (name, podClass) => pod(name, { class: podClass, requests: JOB, labels });
const queuedJob = (name, podClass) => ({
  ...job(name, { class: podClass, requests: JOB }),
  metadata: { name, labels },
});

/** In whole Jobs. */
const quotaIs = (jobs, holder = "clusterqueue/batch") =>
  eventually(async () => {
    const { resources } = (await json(holder)).spec.resourceGroups[0].flavors[0];
    expect(Math.floor(toUnits(resources[1].nominalQuota) / MIB / JOB_MIB)).toBe(jobs);
  });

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
  await offerRoomFor(3);
  await quotaIs(3);
  await startPod("unqueued", { class: "oversold", requests: JOB });
  await quotaIs(2);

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

  await apply(queuedPod("second-pod", "oversold"), queuedJob("second", "oversold"));
  expect(await outcomeOfJob("second")).toEqual(NATIVE);
  expect((await json("pod/second-pod")).spec.schedulingGates).toContainEqual({
    name: "kueue.x-k8s.io/admission",
  });
  await offerRoomFor(4);
  expect(await outcomeOf("second-pod")).toEqual(SPARE);
  await quotaIs(3);
}, 400_000);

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
  await offerRoomFor(2);
  await apply({
    apiVersion: "kueue.x-k8s.io/v1beta2",
    kind: "Cohort",
    metadata: { name: "all", labels: { "gleaner.dev/quota-flavor": "spare" } },
    spec: { resourceGroups: [{ ...resourceGroups[0], flavors: resourceGroups[0].flavors.slice(0, 1) }] },
  });
  await quotaIs(2, "cohort/all");
  await apply(queuedJob("borrower", "oversold"));
  expect(await outcomeOfJob("borrower")).toEqual(SPARE);
});
