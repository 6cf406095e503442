import { readFileSync, writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { endingPatch } from "../../../core/pod/max-wait.ts";
import { Observer } from "../../faults/observer.ts";
import { runIn } from "../../lab/exec.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { cniFolder } from "../../lab/node-config.ts";
import { leader, RELEASE_NAMESPACE } from "../../lab/release.ts";
import {
  cgroupOf,
  job,
  pod,
  podOfJob,
  startPod,
  template,
  unrequestedMilli,
  whyUnschedulable,
} from "../../lab/workloads.ts";
import { eventually, IN_RELEASE, MIB, usePolicy } from "../cluster.ts";
import { JOB, JOB_MIB, listed, nothingIsListed, offerRoomFor } from "../offer.ts";
import { setValues } from "../values.ts";

const json = async (args, input?) => JSON.parse(await kubectl([...args, "--output=json"], input));
const dryRun = (object) => json(["create", "--dry-run=server", "--filename=-"], JSON.stringify(object));
const removeAfterTest = (...names) =>
  onTestFinished(async () => void (await kubectl(["delete", ...names, "--ignore-not-found"])));
/** What `kubectl apply` prints, warnings included. */
const applyAloud = (object) =>
  runInside(["sh", "-c", "kubectl apply --filename=- 2>&1"], { input: JSON.stringify(object) });
const oversold = (more = {}) => ({ class: "oversold", requests: JOB, ...more });
const phases = async () =>
  Object.fromEntries(
    (await json(["get", "pods"])).items.map(({ metadata, status }) => [metadata.name, status.phase]),
  );

function workload(kind, name, options, matchLabels = { app: name }) {
  const pods = template({ ...options, labels: { app: name }, spec: { restartPolicy: "Always" } });
  return {
    apiVersion: "apps/v1",
    kind,
    metadata: { name },
    spec: { selector: { matchLabels }, template: pods },
  };
}

test("the bandwidth plugin shapes a batch pod to the policy's caps, or to its own lower one", async () => {
  const file = `${cniFolder("node-1")}/lab.conflist`;
  const usual = readFileSync(file, "utf8");
  onTestFinished(() => writeFileSync(file, usual));
  const network = JSON.parse(usual);
  network.plugins.push({ type: "bandwidth", capabilities: { bandwidth: true } });
  writeFileSync(file, JSON.stringify(network));
  await eventually(async () => expect(await runInside(["crictl", "info"])).toContain('"bandwidth"'));
  await usePolicy("node-1", { batch: { bandwidth: { ingress: "80M", egress: "40M" } } });
  await eventually(async () =>
    expect((await dryRun(pod("probe", { class: "offline" }))).metadata.annotations).toBeDefined(),
  );

  const service = await startPod("service", { script: "nc -ll -p 80 -e dd of=/dev/null" });
  const batch = await startPod("batch", {
    class: "offline",
    annotations: { "kubernetes.io/egress-bandwidth": "24M" },
  });
  const address = (await json(["get", "pod/service"])).status.podIP;
  const readShapers = async () =>
    JSON.parse(await runInside(["tc", "-json", "-statistics", "qdisc", "show"])).filter(
      ({ kind }) => kind === "tbf",
    );
  const shapers = await readShapers();
  const shaperOf = async (container) => {
    const peer = await runIn(container, "cat /sys/class/net/eth0/iflink");
    const { ifname } = JSON.parse(await runInside(["ip", "-json", "link"])).find(
      ({ ifindex }) => ifindex === Number(peer),
    );
    return shapers.find(({ dev }) => dev === ifname);
  };
  expect(await shaperOf(service)).toBeUndefined();
  expect((await shaperOf(batch)).options.rate).toBe(80e6 / 8);
  // What the pod sends goes through a device of the plugin's own.
  const egress = async () => (await readShapers()).filter(({ dev }) => dev.startsWith("bwp"));
  expect(await egress()).toMatchObject([{ options: { rate: 24e6 / 8 }, overlimits: 0 }]);
  await runIn(batch, `(dd if=/dev/zero bs=1M | nc ${address} 80) >/dev/null 2>&1 &`);
  // Once the burst is spent, the shaper counts each time that it holds a packet back.
  await eventually(async () => expect((await egress())[0].overlimits).toBeGreaterThan(0));
  await expect(kubectl(["annotate", "pod/batch", "kubernetes.io/ingress-bandwidth-"])).rejects.toThrow(
    /must stay at 80M/,
  );
});

test("with bands, an urgent pod preempts lower oversold pods and no other, and a service still preempts it", async () => {
  removeAfterTest("priorityclass/urgent", "resourcequota/none");
  await apply({
    apiVersion: "scheduling.k8s.io/v1",
    kind: "PriorityClass",
    metadata: { name: "urgent" },
    value: 1e6,
  });
  const URGENT = { priorityClassName: "urgent" };
  const urgent = pod(
    "urgent",
    oversold({
      requests: { cpu: "10m", memory: `${3 * JOB_MIB}Mi` },
      labels: { app: "urgent" },
      spec: URGENT,
    }),
  );
  expect((await eventually(() => dryRun(urgent))).spec).toMatchObject({
    priorityClassName: "gleaner-oversold",
    preemptionPolicy: "Never",
  });
  onTestFinished(() => setValues({ priorityBands: [] }), 300_000);
  await setValues({ priorityBands: [1000, 1_000_000] });

  // A quota from before the bands goes on binding.
  const scope = { scopeName: "PriorityClass", operator: "In", values: ["gleaner-oversold"] };
  await apply({
    apiVersion: "v1",
    kind: "ResourceQuota",
    metadata: { name: "none" },
    spec: { hard: { pods: 0 }, scopeSelector: { matchExpressions: [scope] } },
  });
  await eventually(() =>
    expect(dryRun(urgent)).rejects.toThrow(/add gleaner-oversold-2 to that quota.*exceeded quota: none/s),
  );
  await kubectl(["delete", "resourcequota/none"]);

  await offerRoomFor(4);
  await eventually(async () => expect((await listed())[1]).toBeLessThan(5 * JOB_MIB * MIB));
  const cpu = `${await unrequestedMilli("node-1")}m`;
  await startPod("offline", { class: "offline", requests: { cpu }, labels: { app: "offline" } });
  await apply(...Array.from({ length: 7 }, (_, index) => pod(`small-${index}`, oversold())));
  const small = async () => Object.entries(await phases()).filter(([name]) => name.startsWith("small-"));
  const smallPhases = async () =>
    (await small())
      .map(([, phase]) => phase)
      .sort()
      .join();
  const FULL = "Pending,Pending,Pending,Running,Running,Running,Running";
  await eventually(async () => expect(await smallPhases()).toBe(FULL));
  const waiting = (await small()).filter(([, phase]) => phase === "Pending");

  // While more is sold than offered, no victim would make room.
  await offerRoomFor(1);
  await nothingIsListed();
  await apply(urgent);
  await whyUnschedulable("urgent");
  expect(await smallPhases()).toBe(FULL);
  await offerRoomFor(4);
  await cgroupOf("urgent");
  // A victim's room is free once it has ended, which can be before its object goes.
  await eventually(async () => expect(await smallPhases()).toBe("Pending,Pending,Pending,Running"));
  expect(await small()).toEqual(expect.arrayContaining(waiting));
  expect((await json(["get", "pod/urgent"])).spec.priorityClassName).toBe("gleaner-oversold-2");

  const awayFrom = (app) => ({
    podAntiAffinity: {
      requiredDuringSchedulingIgnoredDuringExecution: [
        { topologyKey: "kubernetes.io/hostname", labelSelector: { matchLabels: { app } } },
      ],
    },
  });
  await apply(
    pod("rival", oversold({ spec: { ...URGENT, affinity: awayFrom("offline") } })),
    pod("urgent-offline", { class: "offline", requests: { cpu }, spec: URGENT }),
  );
  expect(await whyUnschedulable("rival")).toContain("anti-affinity");
  expect(await whyUnschedulable("urgent-offline")).toContain("preemptionPolicy=Never");
  expect(await phases()).toMatchObject({ offline: "Running", urgent: "Running" });

  await kubectl(["delete", "pod/rival", "pod/offline"]);
  await cgroupOf("urgent-offline");
  await startPod("service", { requests: { cpu }, spec: { affinity: awayFrom("urgent") } });
  await eventually(async () =>
    expect(Object.keys(await phases()).filter((name) => name.startsWith("urgent"))).toEqual([]),
  );
}, 600_000);

const waitingFor = (maxWait, more = {}) =>
  oversold({ annotations: { "gleaner.dev/max-wait": maxWait }, ...more });

test("past its max-wait, each pod runs once as offline and no Job counts a failure, across a change of leader", async () => {
  removeAfterTest("deployment/web", "statefulset/store");
  await offerRoomFor(0);
  await nothingIsListed();
  const observer = new Observer();
  onTestFinished(() => observer.stop());
  const spec = {
    class: "oversold",
    maxWait: "2s",
    workload: { namespace: "default", kind: "Job", name: "ruled" },
  };
  await apply({
    apiVersion: "gleaner.dev/v1alpha1",
    kind: "ColocationRule",
    metadata: { name: "ruled" },
    spec,
  });
  const small = { requests: { cpu: "10m", memory: "16Mi" } };
  const strict = job("strict", waitingFor("2s", { ...small, script: "true" }));
  const podFailurePolicy = {
    rules: [{ action: "FailJob", onPodConditions: [{ type: "DisruptionTarget" }] }],
  };
  Object.assign(strict.spec, { completions: 6, parallelism: 3, completionMode: "Indexed", podFailurePolicy });
  await apply(
    strict,
    job("patient", waitingFor("1h")),
    workload("Deployment", "web", waitingFor("2s", small)),
    workload("StatefulSet", "store", waitingFor("2s", small)),
  );
  await apply(job("ruled", { ...small, script: "true" }));

  await kubectl(["wait", "job/ruled", "--for=condition=Complete", "--timeout=120s"]);
  await kubectl(["delete", "pod", IN_RELEASE, await leader(), "--wait=false"]);
  await kubectl(["wait", "job/strict", "--for=condition=Complete", "--timeout=120s"]);
  await kubectl(["rollout", "status", "deployment/web", "statefulset/store", "--timeout=120s"]);

  const jobs = (await json(["get", "jobs"])).items;
  expect(jobs.map(({ status }) => [status.succeeded, status.failed])).toEqual([
    [undefined, undefined],
    [1, undefined],
    [6, undefined],
  ]);
  await eventually(async () => {
    const bound = observer.pods("default").filter(({ spec }) => spec.nodeName);
    expect(bound.map(({ metadata }) => metadata.labels["gleaner.dev/class"])).toEqual(
      Array(9).fill("offline"),
    );
  });
  expect((await cgroupOf("store-0")).path).toContain("burstable");
  expect(Object.values(await phases()).filter((phase) => phase === "Failed" || phase === "Pending")).toEqual([
    "Pending",
  ]);
  expect(await kubectl(["get", "events", "--field-selector=reason=MaxWaitExceeded"])).toContain(
    "No spare capacity was found in 2s",
  );
}, 400_000);

test("a binding at the last moment either keeps the pod from being ended, or starts nothing", async () => {
  await offerRoomFor(0);
  await nothingIsListed();
  await apply(job("early", waitingFor("1h")), job("late", waitingFor("1h")));
  const [early, late] = [await podOfJob("early"), await podOfJob("late")];
  const AS_MASTER = `--as=system:serviceaccount:${RELEASE_NAMESPACE}:gleaner-master`;
  const patchOf = async (name) => (
    await whyUnschedulable(name),
    endingPatch(await json(["get", "pod", name]))
  );
  // From a manifest, since the master may not get pods.
  const end = (name, patch, ...flags) =>
    kubectl(
      [
        "patch",
        "--filename=-",
        "--subresource=status",
        "--type=merge",
        `--patch=${JSON.stringify(patch)}`,
        ...flags,
      ],
      JSON.stringify({ apiVersion: "v1", kind: "Pod", metadata: { name } }),
    );
  const bind = (name) =>
    kubectl(
      ["create", "--filename=-"],
      JSON.stringify({ apiVersion: "v1", kind: "Binding", metadata: { name }, target: { name: "node-1" } }),
    );

  // With another reason, the master does not delete the pod before the binding comes.
  const patch = await patchOf(late);
  await end(late, { ...patch, status: { ...patch.status, reason: "Test" } });
  await bind(late);
  const stale = await patchOf(early);
  await bind(early);
  await expect(end(early, stale)).rejects.toThrow(/has been modified/);
  await cgroupOf(early);
  expect(await runInside(["crictl", "pods", "--quiet", `--name=${late}`])).toBe("");
  expect((await json(["get", "job/late"])).status.failed).toBeUndefined();

  const fresh = { ...stale, metadata: { ...stale.metadata, resourceVersion: undefined } };
  await expect(end(early, fresh, AS_MASTER)).rejects.toThrow(/only a pod that has a deadline and no node/);
  await expect(kubectl(["delete", "pod", early, AS_MASTER])).rejects.toThrow(/may delete only/);
});

test("kubectl apply warns of what cannot work, and refuses a bad duration or selector", async () => {
  removeAfterTest("deployment/etl", "deployment/picky", "hpa/etl");
  const etl = (options) => {
    const deployment = workload("Deployment", "etl", options);
    return { ...deployment, spec: { ...deployment.spec, replicas: 0 } };
  };
  const target = { apiVersion: "apps/v1", kind: "Deployment", name: "etl" };
  const autoscaler = (maxReplicas) => ({
    apiVersion: "autoscaling/v1",
    kind: "HorizontalPodAutoscaler",
    metadata: { name: "etl" },
    spec: { scaleTargetRef: target, maxReplicas },
  });
  const ours = (kind, spec) => ({ apiVersion: "gleaner.dev/v1alpha1", kind, metadata: { name: "x" }, spec });

  await apply(etl({ requests: JOB }));
  expect(await applyAloud(autoscaler(2))).not.toContain("Warning");
  expect(await applyAloud(etl(oversold()))).toMatch(/Warning: .*on cpu utilisation/);
  expect(await applyAloud(autoscaler(3))).toMatch(/Warning: .*on cpu utilisation/);
  expect(await applyAloud(ours("WorkloadProfile", { targetRef: target }))).not.toContain("Warning");
  expect(await applyAloud(ours("WorkloadProfile", { targetRef: { ...target, name: "elt" } }))).toMatch(
    /Warning: .*Deployment\/elt does not exist/,
  );
  await eventually(async () =>
    expect((await json(["get", "workloadprofile/x"])).status.reason).toContain(
      "Deployment/elt does not exist",
    ),
  );
  expect(await applyAloud(pod("bare", waitingFor("1m")))).toMatch(/Warning: .*a pod that has no controller/);
  const picky = workload("Deployment", "picky", waitingFor("1s"), {
    app: "picky",
    "gleaner.dev/class": "oversold",
  });
  expect(await applyAloud(picky)).toMatch(/Warning: .*selector tests the label/);
  await eventually(async () => {
    const { items } = await json(["get", "pods", "--selector=app=picky,!gleaner.dev/deadline"]);
    expect(items).toHaveLength(1);
  });

  await expect(apply(job("bad", waitingFor("ten minutes")))).rejects.toThrow(
    /"ten minutes" is not a duration/,
  );
  await expect(
    apply(ours("ColocationRule", { class: "oversold", selector: {}, maxWait: "10" })),
  ).rejects.toThrow(/"10" is not a duration/);
  await expect(
    apply(ours("ColocationPolicy", { nodeSelector: { matchLabels: { pool: "a b" } } })),
  ).rejects.toThrow(/not a valid label value/);
});
