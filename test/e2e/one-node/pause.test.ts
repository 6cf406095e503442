import { afterEach, expect, onTestFinished, test } from "vitest";
import { keepBusy, rest } from "../../lab/exec.ts";
import { readKernel, throttledCgroup } from "../../lab/kernel.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { allocatable, CHART, helm, leader, waitForSale } from "../../lab/release.ts";
import { cgroupOf, getPod, job, pod, podOfJob, startPod, whyUnschedulable } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE, profileOf } from "../cluster.ts";
import { useProtection } from "../protection.ts";

const node = "node-1";
const BATCH = { class: "oversold", requests: { cpu: "100m", memory: "16Mi" } };
const SLOTS = "gleaner.dev/batch-slots";

const gleaner = (...args) => runInside(["gleaner", ...args]);
const asJson = async (...args) => JSON.parse(await gleaner(...args, "--output=json"));
const field = (object, jsonpath) => kubectl(["get", object, `--output=jsonpath=${jsonpath}`]);

afterEach(async () => {
  await gleaner("resume");
  await waitForSale(node);
});

test("a paused node takes no batch pod, stays guarded and calm, and stays paused under a new leader and an upgrade", async () => {
  const running = await startPod("running", BATCH);
  const me = await kubectl(["auth", "whoami", "--output=jsonpath={.status.userInfo.username}"]);
  const startMs = Date.now();
  const { pause, stillOpen } = await asJson("pause", "--reason=a drill");
  console.log(`gleaner pause took ${Date.now() - startMs} ms, with its own start`);
  expect({ by: pause.by, stillOpen }).toEqual({ by: me, stillOpen: [] });
  await apply(pod("oversold", BATCH), pod("offline", { class: "offline" }));
  for (const name of ["oversold", "offline"]) expect(await whyUnschedulable(name)).toContain(SLOTS);
  await startPod("service");
  expect(await gleaner("status")).toContain(`paused by ${me} since ${pause.since}: a drill`);

  await useProtection(node, {
    watermarks: [
      { name: "ratio", signal: "oversold.cpu-ratio", above: 2, action: "evict" },
      { name: "busy", signal: "cpu.usage", above: "200m", action: "throttle" },
    ],
  });
  await keepBusy(running, 1);
  await eventually(async () => expect((await readKernel(throttledCgroup(running))).cpuLimit).toBeLessThan(1));
  await rest(running);
  expect(await field(`node/${node}`, '{.status.conditions[?(@.status=="True")].type}')).toBe("Ready");
  expect((await profileOf(node)).protection.closed).toBeUndefined();

  const former = await leader();
  await helm("upgrade", "gleaner", CHART, "--reuse-values");
  await kubectl(["delete", "pod", former, IN_RELEASE]);
  await kubectl(["delete", "colocationpolicy", node]);
  await eventually(async () => {
    expect(await leader()).not.toBe(former);
    expect(await profileOf(node)).toMatchObject({ policy: "lab", selling: false, pause: { by: me } });
  });
  expect(await allocatable(node, SLOTS)).toBeUndefined();
  for (const name of ["oversold", "offline"]) expect((await getPod(name)).spec.nodeName).toBeUndefined();
  expect((await getPod("running")).metadata.deletionTimestamp).toBeUndefined();

  expect(await asJson("resume", node)).toMatchObject({ nodes: [node], remaining: [{ except: [node] }] });
  await Promise.all([cgroupOf("oversold"), cgroupOf("offline")]);
});

test("--evict keeps to budgets, and a Job with no retries counts no failure", async () => {
  const budget = {
    apiVersion: "policy/v1",
    kind: "PodDisruptionBudget",
    metadata: { name: "kept" },
    spec: { minAvailable: 1, selector: { matchLabels: { "job-name": "kept" } } },
  };
  onTestFinished(() => kubectl(["delete", "poddisruptionbudget/kept"]));
  await apply(job("strict", BATCH), job("kept", { class: "offline" }), budget);
  const [first, kept] = await Promise.all([podOfJob("strict"), podOfJob("kept")]);
  await Promise.all([cgroupOf(first), cgroupOf(kept), startPod("service")]);

  await expect(gleaner("pause", "--selector=gleaner.dev/mode", "--evict")).rejects.toThrow(
    new RegExp(`Evicted 1 batch pod[^]*Not evicted: default/${kept}: .*disruption budget`),
  );
  expect((await getPod(kept)).metadata.finalizers).toEqual(["batch.kubernetes.io/job-tracking"]);
  expect((await getPod("service")).metadata.deletionTimestamp).toBeUndefined();
  await eventually(async () => expect(await kubectl(["get", "pods", "--output=name"])).not.toContain(first));
  const second = await podOfJob("strict");
  await whyUnschedulable(second);
  await gleaner("resume", "--selector=gleaner.dev/mode");
  await cgroupOf(second);
  expect(await field("job/strict", "{.status.failed}{.status.conditions}")).toBe("");
});

test("nobody can pause in another's name, and a bad request pauses nothing", async () => {
  const forged = {
    apiVersion: "gleaner.dev/v1alpha1",
    kind: "ColocationPause",
    metadata: { name: "forged" },
  };
  await expect(apply({ ...forged, spec: { by: "someone-else" } })).rejects.toThrow(/must be your own name/);
  const by = await kubectl(["auth", "whoami", "--output=jsonpath={.status.userInfo.username}"]);
  await expect(apply({ ...forged, spec: { by, selector: "pool=(" } })).rejects.toThrow(/cannot read/);
  await expect(gleaner("pause", "node-9")).rejects.toThrow(/there is no node node-9/);
  await expect(gleaner("pause", "--selector=pool=(")).rejects.toThrow(/cannot read/);
  expect(await kubectl(["get", "colocationpauses", "--output=name"])).toBe("");
});
