import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { cgroupFile, onlineCpus, parentOf, readKernel, throttledCgroup, usesV2 } from "../../lab/kernel.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { runOn } from "../../lab/nodes.ts";
import { AGENT_LABEL, gleanerImage, installRelease, waitForSale } from "../../lab/release.ts";
import { ORDINARY, readPodFile, schedulingOfPod, YIELDING } from "../../lab/threads.ts";
import { job, pod, podOfJob, spin, startPod, cgroupOf } from "../../lab/workloads.ts";
import { cpusOf, eventually, IN_RELEASE, startAgent, stopAgent } from "../cluster.ts";
import { eventsOf, useProtection } from "../protection.ts";
import { BATCH, BATCH_LIMITS, PINNED } from "../recovery.ts";
import { containersOf } from "./life-cycle.ts";

const node = "node-1";
const LIMITED = { requests: { cpu: "100m" }, limits: { cpu: "300m" } };

/** Of the container and of its pod. */
async function settingsOf(container) {
  const read = async (cgroup) => {
    const { cpus, cpuLimit, weight, memoryLimit } = await readKernel(cgroup);
    const file = cgroupFile(cgroup, usesV2(node) ? "cpu.max.burst" : "cpu.cfs_burst_us");
    return { cpus, cpuLimit, weight, memoryLimit, burst: Number(await runOn(node, `cat ${file}`)) };
  };
  return [await read(container), await read(parentOf(container))];
}

/** What the runtime would write at its next update. */
async function storedFor({ path }) {
  const { info } = JSON.parse(await runOn(node, `crictl inspect ${/[\da-f]{64}/.exec(path)[0]}`));
  return info.runtimeSpec.linux.resources.cpu;
}

test("a label that is removed while the agent is away names the node, and the agent undoes it when back", async () => {
  const pinned = await startPod("pinned", PINNED);
  onTestFinished(async () => {
    await kubectl(["label", "node", node, "--overwrite", "gleaner.dev/mode=oversold"]);
    await waitForSale(node);
  });
  await stopAgent(node);
  // An agent that hung up only a moment ago is taken to have seen the label go.
  await sleep(3000);
  await kubectl(["label", "node", node, "gleaner.dev/mode-"]);
  await eventually(async () => expect(await eventsOf(node, "NotUndone")).toContain("not reporting"));
  expect(await cpusOf(pinned)).toHaveLength(1);

  await startAgent(node);
  const own = { cpus: await onlineCpus(node), cpuLimit: 1 };
  await eventually(async () => expect(await settingsOf(pinned)).toMatchObject([own, own]));
});

test("helm uninstall puts everything back and names an unreachable node, and installing again works", async () => {
  const tag = (await gleanerImage()).split(":").at(-1);
  const nodes = (await kubectl(["get", "nodes", "--output=jsonpath={.items[*].metadata.name}"])).split(" ");
  onTestFinished(async () => {
    await kubectl(["delete", "node", "lost", "--ignore-not-found"]);
    await installRelease(tag, nodes);
  });
  await waitForSale(node);
  await apply(job("sold", BATCH));
  const [service, pinned, offline] = await Promise.all([
    startPod("service", LIMITED),
    startPod("pinned", PINNED),
    startPod("offline", { class: "offline", script: spin(), ...LIMITED }),
    cgroupOf(await podOfJob("sold")),
    startPod("asks-nothing", { class: "oversold" }),
    apply(pod("too-large", { class: "oversold", requests: { cpu: "900" } })),
  ]);
  const always = { signal: "cpu.usage", above: "10m" };
  await useProtection(node, {
    cpuBurstPercent: 100,
    watermarks: [
      { name: "squeeze", ...always, action: "throttle" },
      { name: "close", ...always, action: "stopScheduling", taintEffect: "NoSchedule" },
    ],
  });
  const marks =
    "{.metadata.labels}{.spec.taints}{.status.capacity}{.status.allocatable}{.status.conditions[*].type}";
  const oursOn = async (name) =>
    [
      ...new Set(
        (await kubectl(["get", "node", name, `--output=jsonpath=${marks}`])).match(
          /(?<!lab\.)gleaner\.dev\/[\w-]+/g,
        ),
      ),
    ].sort();
  await eventually(async () => {
    expect((await readKernel(throttledCgroup(offline))).cpuLimit).toBeLessThan(0.3);
    expect((await readKernel(parentOf(offline))).memoryLimit).toBeLessThan(Infinity);
    expect((await settingsOf(service))[0].burst).toBe(30_000);
    expect(await kubectl(["get", "node", node, "--output=jsonpath={.spec.taints}"])).toContain("CPUPressure");
  });
  expect(await cpusOf(pinned)).toHaveLength(1);
  expect(await oursOn(node)).toEqual(
    expect.arrayContaining(["gleaner.dev/closed", "gleaner.dev/pinnable-cpus"]),
  );
  const sold = { cpu: "16", pods: "110", "gleaner.dev/millicpu": "4000" };
  await apply({
    apiVersion: "v1",
    kind: "Node",
    metadata: { name: "lost", labels: { "gleaner.dev/mode": "oversold", [AGENT_LABEL]: "on" } },
    status: { capacity: sold, allocatable: sold, conditions: [{ type: "Ready", status: "Unknown" }] },
  });
  const containers = await containersOf("service", "pinned", "offline");
  expect(await schedulingOfPod(offline)).toEqual([YIELDING]);
  const journal = await runOn(node, "ls -R /var/lib/gleaner");

  const output = await runInside(["sh", "-c", `helm uninstall gleaner ${IN_RELEASE} 2>&1`]);
  expect(output).toContain("node lost is not undone: it is unreachable");
  expect(output).not.toContain(`node ${node}`);
  expect(await eventsOf("lost", "NotUndone")).toContain("unreachable");

  const cpus = await onlineCpus(node);
  const [ofService, ofPinned, ofOffline] = await Promise.all([service, pinned, offline].map(settingsOf));
  const own = (cpuLimit) => ({ cpus, cpuLimit, burst: 0 });
  expect(ofService).toMatchObject([own(0.3), own(0.3)]);
  expect(ofPinned).toMatchObject([own(1), own(1)]);
  expect(ofOffline).toEqual(ofService);
  expect(await schedulingOfPod(offline)).toEqual([ORDINARY]);
  expect(await readPodFile(offline, "pids.max")).toBe(await readPodFile(service, "pids.max"));
  const [forService, forPinned, forOffline] = await Promise.all([service, pinned, offline].map(storedFor));
  expect(forPinned).toMatchObject({ quota: 100_000, cpus: forService.cpus });
  expect(forService.cpus).toBe(await runOn(node, "cat /sys/devices/system/cpu/online"));
  expect(forOffline).toEqual(forService);
  expect(await runOn(node, "ls -A /run/gleaner")).toBe("");
  expect((await runOn(node, "ls -R /var/lib/gleaner")).split("\n")).toEqual(
    expect.arrayContaining(journal.split("\n")),
  );

  for (const name of [node, "lost"]) expect(await oursOn(name)).toEqual(["gleaner.dev/mode"]);
  expect(await containersOf("service", "pinned", "offline")).toBe(containers);
  const running = [
    "get",
    "pods",
    "--field-selector=status.phase!=Failed",
    "--selector=!standing",
    "--output=name",
  ];
  expect((await kubectl(running)).split("\n")).toEqual(["pod/offline", "pod/pinned", "pod/service"]);
  expect(await kubectl(["get", "nodeprofiles", "--output=name"])).toBe("");
  expect(await kubectl(["get", "colocationpolicies", "--output=name"])).toContain("/lab");
  const kinds =
    "serviceaccounts,jobs,roles,rolebindings,clusterroles,clusterrolebindings,mutatingwebhookconfigurations";
  const ours = "--selector=app.kubernetes.io/name=gleaner";
  expect(await kubectl(["get", kinds, "--all-namespaces", ours, "--output=name"])).toBe("");

  await kubectl(["delete", "node", "lost"]);
  await kubectl(["delete", "colocationpolicy", node]);
  await kubectl(["delete", "pod", "offline", "--wait=false"]);
  await installRelease(tag, nodes);
  await waitForSale(node);
  await eventually(async () => expect(await cpusOf(pinned)).toHaveLength(1));
  expect(await readKernel(await startPod("again", BATCH))).toMatchObject(BATCH_LIMITS);
});
