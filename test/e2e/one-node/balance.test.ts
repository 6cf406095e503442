import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { runIn, takeMemory } from "../../lab/exec.ts";
import { readKernel } from "../../lab/kernel.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { allocatable } from "../../lab/release.ts";
import { addStandIns, ON_STAND_INS, removeStandIns } from "../../lab/stand-in-nodes.ts";
import {
  cgroupOf,
  getPod,
  IDLE,
  pod,
  spin,
  startPod,
  template,
  whyUnschedulable,
} from "../../lab/workloads.ts";
import {
  eventually,
  MIB,
  profileOf,
  restartOn,
  startAgent,
  stopAgent,
  usePolicy,
  wholeCpus,
} from "../cluster.ts";
import { eventsOf } from "../protection.ts";

const node = "node-1";
const LOAD = "gleaner.dev/load";
const TURNS = "gleaner.dev/numa-turns";
const SMALL = { requests: { cpu: "100m", memory: "64Mi" } };
/** Memory makes node-1 hot, since it holds still while the machine's CPU load does not. */
const HOT_NODE_1 = { cpuPercent: 100, memoryPercent: 1 };

const json = async (args, input?) => JSON.parse(await kubectl([...args, "--output=json"], input));
const explain = (subject) => runInside(["gleaner", "explain", subject]);
const levelOf = async (name) => (await json(["get", "node", name])).metadata.labels[LOAD];
const podsOf = async (app) => (await json(["get", "pods", `--selector=app=${app}`])).items;
const nodesOf = async (app) => (await podsOf(app)).map(({ spec }) => spec.nodeName).sort();

/** Its pods go to node-1, and to the stand-ins that `openGroup` adds. */
const inGroup = (options = {}) => ({
  ...SMALL,
  ...options,
  spec: { ...ON_STAND_INS, nodeSelector: { "lab.gleaner.dev/group": "balance" }, ...options.spec },
});

async function openGroup(...names) {
  await kubectl(["label", "node", ...names, "--overwrite", "lab.gleaner.dev/group=balance"]);
  onTestFinished(() => kubectl(["label", "node", ...names, "lab.gleaner.dev/group-"]));
}

/** Waits until the webhook has the policy too. */
async function useBalance(balance, probe, mark) {
  await usePolicy(node, { balance });
  const create = ["create", "--dry-run=server", "--output=json", "--filename=-"];
  await eventually(async () => expect(await kubectl(create, JSON.stringify(probe))).toContain(mark));
}

beforeAll(async () => {
  await removeStandIns();
  const cool = { [LOAD]: "low" };
  await addStandIns([
    // By requests alone, the scheduler takes any node before this one.
    { name: "tight", resources: { cpu: "110m", memory: "70Mi" } },
    { name: "plain" },
    {
      name: "numa",
      resources: {
        [TURNS]: "2",
        [`${TURNS}-1000`]: "1",
        "gleaner.dev/numa-bind-cpus": "8",
        "gleaner.dev/numa-bind-memory": "8Gi",
      },
    },
    { name: "cool", resources: { memory: "1Ti" } },
    {
      name: "batch",
      labels: { "gleaner.dev/mode": "colocation" },
      resources: { cpu: "1", memory: "100Mi", "gleaner.dev/batch-slots": "100" },
    },
  ]);
  // The master would take a load label off a node that has no agent.
  const apiVersion = "admissionregistration.k8s.io/v1";
  const metadata = { name: "stand-in-load", labels: { "lab.gleaner.dev/stand-in": "yes" } };
  const resourceRules = [
    { apiGroups: [""], apiVersions: ["v1"], resources: ["nodes"], operations: ["UPDATE"] },
  ];
  const validations = [
    { expression: "object.metadata.name != 'cool' || 'gleaner.dev/load' in object.metadata.labels" },
  ];
  await apply(
    {
      apiVersion,
      kind: "ValidatingAdmissionPolicy",
      metadata,
      spec: { matchConstraints: { resourceRules }, validations },
    },
    {
      apiVersion,
      kind: "ValidatingAdmissionPolicyBinding",
      metadata,
      spec: { policyName: metadata.name, validationActions: ["Deny"] },
    },
  );
  await eventually(() =>
    expect(kubectl(["label", "node/cool", "probe=1", "--dry-run=server"])).rejects.toThrow(/denied/),
  );
  await kubectl(["patch", "node/cool", `--patch=${JSON.stringify({ metadata: { labels: cool } })}`]);
});
afterAll(removeStandIns);

test("an impossible setting is refused with its cause", async () => {
  await expect(usePolicy(node, { balance: { moveServices: {} } })).rejects.toThrow(/it needs avoidHotNodes/);
});

test("a service avoids the hot node, and the label goes with the policy", async () => {
  await openGroup(node, "tight");
  await apply(pod("before", inGroup({ labels: { app: "before" } })));
  await eventually(async () => expect(await nodesOf("before")).toEqual([node]));
  expect(await levelOf(node)).toBeUndefined();

  await useBalance({ avoidHotNodes: HOT_NODE_1 }, pod("probe"), LOAD);
  await eventually(async () => expect(await explain(`node/${node}`)).toMatch(/Load of services: overloaded/));
  // The second fits nowhere else, and a preference does not keep it waiting.
  await apply(...["first", "second"].map((name) => pod(name, inGroup({ labels: { app: "after" } }))));
  await eventually(async () => expect(await nodesOf("after")).toEqual([node, "tight"]));

  await usePolicy(node, {});
  await eventually(async () => expect(await levelOf(node)).toBeUndefined());
});

test("what an offline pod uses is no load", async () => {
  await runIn(await startPod("hog", { class: "offline", ...SMALL }), takeMemory(400));
  let tries = 0;
  await eventually(async () => {
    // Drift alone does not renew a profile's figures, and a new threshold does.
    await usePolicy(node, { balance: { avoidHotNodes: { cpuPercent: 99 + (tries++ % 2) } } });
    const { memory, balance } = await profileOf(node);
    expect(memory.newPods).toBe(0);
    const leftOut = memory.usage - (balance.load.memoryPercent / 100) * memory.allocatable;
    expect(leftOut / MIB).toBeGreaterThan(300);
  });
});

test("a burst of services favours the cool node, and spills over", async () => {
  await openGroup("cool", "plain");
  await useBalance({ avoidHotNodes: {} }, pod("probe"), LOAD);
  const options = inGroup({ labels: { app: "burst" }, requests: { cpu: "1" } });
  await apply(...Array.from({ length: 14 }, (_, index) => pod(`burst-${index}`, options)));
  await eventually(async () => expect(await nodesOf("burst")).not.toContain(undefined));
  const onCool = (await nodesOf("burst")).filter((name) => name === "cool").length;
  expect(onCool).toBeGreaterThan(8);
  expect(onCool).toBeLessThan(14);
});

test("a service is moved off a node that stays hot: not in a dry run, not against its budget, and only one", async () => {
  await openGroup(node);
  const labels = { app: "web" };
  const selector = { matchLabels: labels };
  const options = inGroup({
    labels,
    script: `${takeMemory(32)}\n${IDLE}`,
    spec: { restartPolicy: "Always" },
  });
  onTestFinished(() => kubectl(["delete", "deployment/web", "pdb/web", "--ignore-not-found"]));
  await apply(
    {
      apiVersion: "apps/v1",
      kind: "Deployment",
      metadata: { name: "web" },
      spec: { replicas: 2, selector, template: template(options) },
    },
    {
      apiVersion: "policy/v1",
      kind: "PodDisruptionBudget",
      metadata: { name: "web" },
      spec: { minAvailable: 2, selector },
    },
  );
  await kubectl(["rollout", "status", "deployment/web", "--timeout=2m"]);
  const moving = (more) => ({
    avoidHotNodes: HOT_NODE_1,
    moveServices: { afterSeconds: 10, minAgeSeconds: 10, namespaces: ["default"], ...more },
  });
  const shows = (reason) => eventually(async () => expect(await explain(`node/${node}`)).toMatch(reason));
  const events = () => kubectl(["get", "events", "--output=jsonpath={.items[*].reason}"]);

  await useBalance(moving({ dryRun: true }), pod("probe"), LOAD);
  await shows(/no cooler node fits/);
  await openGroup("cool");
  await eventually(async () => expect(await events()).toContain("DryRunEvicted"));
  await usePolicy(node, { balance: moving() });
  await shows(/disruption budget/);
  expect(await nodesOf("web")).toEqual([node, node]);

  const names = (await podsOf("web")).map(({ metadata }) => metadata.name);
  await kubectl(["delete", "pdb/web"]);
  await eventually(async () => expect(await nodesOf("web")).toEqual(["cool", node]));
  const left = (await podsOf("web")).map(({ metadata }) => metadata.name);
  const moved = names.find((name) => !left.includes(name));
  await eventually(async () =>
    expect(await explain(`pod/${moved}`)).toMatch(/Evicted \(to move it: .* cool has room/),
  );
  // Nothing becomes ready on a stand-in, so the other replica is the last one.
  await shows(/none of the pods/);
  expect(await nodesOf("web")).toEqual(["cool", node]);
});

test("a starved Job is left alone while no node has room, and then moves once", async () => {
  await openGroup(node);
  await usePolicy(node, {
    balance: { moveStarvedPods: true },
    protection: {
      defaults: false,
      watermarks: [
        // It cuts the pod to the floor, which is under a quarter of its request.
        { name: "squeeze", signal: "cpu.usage", above: "1%", action: "throttle" },
        { name: "starved-evict", above: 5 },
      ],
    },
  });
  const labels = { app: "crunch" };
  const options = inGroup({
    class: "offline",
    labels,
    script: spin(),
    requests: { cpu: "500m", memory: "16Mi" },
  });
  await apply({
    apiVersion: "batch/v1",
    kind: "Job",
    metadata: { name: "crunch" },
    spec: { template: template(options) },
  });
  const name = await eventually(async () => (await podsOf("crunch"))[0].metadata.name);
  await eventually(async () =>
    expect(await explain(`pod/${name}`)).toContain("no other node has room for it"),
  );
  expect((await getPod(name)).status.phase).toBe("Running");

  // By requests alone, the scheduler would send the replacement back to node-1.
  await openGroup("batch");
  await eventually(async () => expect(await nodesOf("crunch")).toEqual(["batch"]));
  expect(await eventsOf(name, "Evicted")).toContain("batch has room for it");
  expect((await profileOf(node)).protection.pressures).toMatchObject([
    { condition: "gleaner.dev/BatchStarved" },
  ]);
  expect((await json(["get", "job/crunch"])).status).toMatchObject({ active: 1, failed: 1 });
});

const asking = (numa, pin, more = {}) => ({
  pin,
  annotations: { "gleaner.dev/numa": numa },
  ...wholeCpus(1),
  requests: undefined,
  ...more,
});

test("pods of a higher priority take turns on a node with room, and preempt nobody for that", async () => {
  await openGroup("numa");
  onTestFinished(() => kubectl(["delete", "priorityclass", "urgent"]));
  await kubectl(["create", "priorityclass", "urgent", "--value=1000"]);
  await useBalance({ waitForNuma: true }, pod("probe", asking("bind", "share")), TURNS);
  const podOf = (name, app, spec = {}) =>
    pod(name, inGroup(asking("bind", "share", { labels: { app }, spec })));
  await apply(podOf("modest", "modest"));
  await eventually(async () => expect(await nodesOf("modest")).toEqual(["numa"]));

  const urgent = ["one", "two"].map((name) => podOf(name, "urgent", { priorityClassName: "urgent" }));
  await eventually(() => apply(...urgent));
  await eventually(async () => {
    expect(await nodesOf("urgent")).toEqual(["numa", undefined]);
    expect(JSON.stringify(await podsOf("urgent"))).toContain(`Insufficient ${TURNS}-1000`);
    expect(await allocatable(node, `${TURNS}-1000`)).toBe(1);
  });
  expect(await nodesOf("modest")).toEqual(["numa"]);
});

test("a pod waits until a node can bind it, and then outlasts the room and a restart of the kubelet", async () => {
  await useBalance({ waitForNuma: true }, pod("probe", asking("bind", "share")), TURNS);
  await eventually(async () => expect(await allocatable(node, TURNS)).toBe(1));
  // On a machine with one NUMA node, that node has the reserved CPU.
  if ((await profileOf(node)).topology.numaNodes.length === 1) {
    await apply(pod("alone", asking("exclusive", "exclusive")));
    expect(await whyUnschedulable("alone")).toContain("Insufficient gleaner.dev/numa-exclusive-cpus");
    await eventually(async () => expect(await explain("pod/alone")).toContain("Too little room on node-1"));
  }

  await stopAgent(node);
  await eventually(async () => expect(await allocatable(node, TURNS)).toBeUndefined());
  await apply(pod("bound", asking("bind", "share")));
  expect(await whyUnschedulable("bound")).toContain(`Insufficient ${TURNS}`);
  await startAgent(node);
  const cgroup = await cgroupOf("bound");
  await eventually(async () => {
    expect((await profileOf(node)).pins).toMatchObject([{ pod: "bound", mems: expect.any(String) }]);
    expect(await allocatable(node, TURNS)).toBe(2);
  });
  expect((await readKernel(cgroup)).cpus).toHaveLength(1);
  expect(await explain(`node/${node}`)).toMatch(/Room for a NUMA binding: bind \d+ CPUs?, /);

  await usePolicy(node, {});
  await eventually(async () => expect(await allocatable(node, TURNS)).toBeUndefined());
  await restartOn(node, "kubelet");
  await startPod("later");
  expect((await getPod("bound")).status.phase).toBe("Running");
});
