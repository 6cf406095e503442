import { availableParallelism } from "node:os";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { apiserver } from "../lab/control-plane.ts";
import { startDaemon, stopDaemon } from "../lab/daemons.ts";
import { keepBusy, rest, runIn } from "../lab/exec.ts";
import { loadGrowImage } from "../lab/grow.ts";
import {
  cgroupFile,
  parentOf,
  processesFile,
  readAvailableMemory,
  readKernel,
  usesV2,
} from "../lab/kernel.ts";
import { apply, kubectl } from "../lab/kubectl.ts";
import { runInside } from "../lab/namespaces.ts";
import { runOn, signalContainer } from "../lab/nodes.ts";
import { getPod, job, startPod } from "../lab/workloads.ts";
import { BOTH_NODES, eventually, IN_RELEASE, MIB, STANDING, usePolicy } from "./cluster.ts";
import { eventsOf, useProtection } from "./protection.ts";

/** In MiB. The service holds enough to be the OOM killer's choice, and its surge stays within its request. */
const SIZES = {
  "node-1": { holds: 4096, surge: 2560, runs: 20 },
  "node-2": { holds: 1200, surge: 1200, runs: 3 },
};
/** MiB a second. The guest goes as fast as it can. */
const PACE = 1024;
/** Just above the default marks, so that nothing is evicted before the test begins. */
const LEFT_MIB = 750;

describe.each(BOTH_NODES)("on %s", (node) => {
  const { holds, surge, runs } = SIZES[node];
  const serviceName = `service-on-${node}`;
  let image, service;
  let count = 0;

  // By nodeName and with no requests, because the node stops selling after each shortage.
  const options = (script, resources, rest = {}) => ({
    node,
    ...rest,
    spec: {
      nodeName: node,
      terminationGracePeriodSeconds: 8,
      volumes: [{ name: "memory", emptyDir: { medium: "Memory" } }],
      containers: [
        {
          name: "main",
          image,
          command: ["sh", "-c", script],
          resources,
          volumeMounts: [{ name: "memory", mountPath: "/memory" }],
        },
      ],
    },
  });
  const batchOptions = (script, limits) =>
    options(
      script,
      { requests: { cpu: 0, memory: 0 }, limits },
      { class: "oversold", labels: { batch: "yes" } },
    );

  /** It waits for `go`, so that its start is no part of the race. */
  async function startBatch(kind, mib, limits) {
    const name = `${kind}-${++count}-on-${node}`;
    const script = `until [ -e /tmp/go ]; do sleep 0.1; done; exec grow ${kind} ${mib} ${PACE} hold >/tmp/grown`;
    const cgroup = await startPod(name, batchOptions(script, limits));
    const go = () => runIn(cgroup, "touch /tmp/go");
    const hold = () => go().then(() => runIn(cgroup, "until [ -s /tmp/grown ]; do sleep 0.1; done"));
    return { name, cgroup, go, hold };
  }

  const availableMib = async () => Math.floor((await readAvailableMemory(service)) / MIB);
  const hasEnded = async ({ cgroup }) =>
    (await runOn(node, `cat ${processesFile(cgroup)} 2>&- || true`)) === "";
  const growService = async (mib = surge) =>
    Number(await runIn(service, `grow anonymous ${mib} ${PACE} exit`));

  async function expectServiceUnharmed() {
    const file = cgroupFile(service, usesV2(node) ? "memory.events" : "memory.oom_control");
    expect(await runOn(node, `cat ${file}`)).toMatch(/^oom_kill 0$/m);
    expect((await getPod(serviceName)).status.containerStatuses[0]).toMatchObject({
      ready: true,
      restartCount: 0,
    });
  }

  /** A pod that the master has evicted may be gone by now. */
  const expectOnRecord = (name) =>
    eventually(async () => {
      expect(await eventsOf(name, "Evicted")).toMatch(/memory/);
      const condition = '--output=jsonpath={.status.conditions[?(@.type=="DisruptionTarget")].status}{.kind}';
      expect(["TruePod", ""]).toContain(await kubectl(["get", "pod", name, "--ignore-not-found", condition]));
    });

  // A throttle would slow the batch pods' growth.
  const useDefaults = () =>
    useProtection(node, { defaults: true, watermarks: [{ name: "cpu-wait-throttle", enabled: false }] });
  const removeBatch = () =>
    kubectl(["delete", "jobs,pods,poddisruptionbudgets", "--selector=batch", "--grace-period=1"]);
  const addBudget = () =>
    apply({
      apiVersion: "policy/v1",
      kind: "PodDisruptionBudget",
      metadata: { name: "batch", labels: { batch: "yes" } },
      spec: { minAvailable: 100, selector: { matchLabels: { batch: "yes" } } },
    });

  beforeAll(async () => {
    image = await loadGrowImage(node);
    const resources = { requests: { cpu: "800m", memory: `${holds + surge + 64}Mi` } };
    const script = `exec grow anonymous ${holds} 99999 hold >/tmp/grown`;
    service = await startPod(serviceName, options(script, resources, { labels: STANDING }));
    await runIn(service, "until [ -s /tmp/grown ]; do sleep 0.1; done");
  });
  afterAll(() => kubectl(["delete", "pod", serviceName, "--grace-period=1"]));

  test(
    `a batch pod that grows without end is ended and put on record, in ${runs} runs of ${runs}`,
    { timeout: 1_800_000 },
    async () => {
      onTestFinished(removeBatch);
      await useDefaults();
      for (let run = 0; run < runs; run++) {
        if (run % 2 === 0) await addBudget();
        const greedy = await startBatch(["anonymous", "tmpfs", "processes"][run % 3], 20_000);
        await greedy.go();
        await eventually(async () => expect(await hasEnded(greedy)).toBe(true), 300_000);
        await expectServiceUnharmed();
        await expectOnRecord(greedy.name);
        await removeBatch();
      }
    },
  );

  test(
    `a service that grows at full speed gets what batch pods hold, in ${runs} runs of ${runs}`,
    { timeout: 1_800_000 },
    async () => {
      onTestFinished(() => Promise.all([removeBatch(), rest(service)]));
      await useDefaults();
      const paces = [];
      for (let run = 0; run < runs; run++) {
        await addBudget();
        const all = (await availableMib()) - LEFT_MIB;
        const inTmpfs = Math.max(64, all - surge);
        const holders = [
          [["anonymous", all]],
          [
            ["tmpfs", inTmpfs],
            ["processes", all - inTmpfs - 150],
          ],
          [1, 2, 3].map(() => ["anonymous", Math.floor(all / 3), node === "node-1" ? { cpu: "100m" } : {}]),
          [["processes", all - 150]],
        ][run % 4];
        const pods = await Promise.all(holders.map((holder) => startBatch(...holder)));
        await Promise.all(pods.map(({ hold }) => hold()));
        // A dying process needs a CPU to free its memory.
        if (node === "node-1" && run % 3 === 2) await keepBusy(service, availableParallelism() - 1);
        paces.push(await growService());
        await rest(service);
        await expectServiceUnharmed();
        const ended = await Promise.all(pods.map(hasEnded));
        expect(ended).toContain(true);
        for (const { name } of pods.filter((_, index) => ended[index])) await expectOnRecord(name);
        await removeBatch();
      }
      console.log(`The service grew by ${paces.join(", ")} MiB a second.`);
    },
  );

  test("batch pods that fit are left alone, and get their own limits back when the defence is off", async () => {
    onTestFinished(removeBatch);
    await useDefaults();
    const pods = await Promise.all([
      startBatch("anonymous", (await availableMib()) - LEFT_MIB - 200),
      startBatch("tmpfs", 64),
      startBatch("processes", 64, { memory: "16Gi" }),
    ]);
    await Promise.all(pods.map(({ hold }) => hold()));
    await growService(64);
    expect(await Promise.all(pods.map(hasEnded))).toEqual([false, false, false]);
    const limits = () =>
      Promise.all(pods.map(async ({ cgroup }) => (await readKernel(parentOf(cgroup))).memoryLimit / MIB));
    for (const limit of await limits()) expect(limit).toBeLessThan(8192 - holds);
    await useProtection(node, { memory: { defend: false } });
    await eventually(async () => expect(await limits()).toEqual([Infinity, Infinity, 16_384]));
  });

  test("with the masters and the API server down, the node defends itself, and the kills go on record later", async () => {
    onTestFinished(removeBatch);
    await useDefaults();
    const scaleMaster = (replicas) =>
      kubectl(["scale", IN_RELEASE, "deployment/gleaner-master", `--replicas=${replicas}`]);
    const [greedy, holder] = await Promise.all([
      startBatch("processes", 20_000),
      startBatch("anonymous", (await availableMib()) - LEFT_MIB),
    ]);
    await scaleMaster(0);
    await kubectl([
      "wait",
      IN_RELEASE,
      "pods",
      "--selector=app.kubernetes.io/component=master",
      "--for=delete",
    ]);
    await stopDaemon("apiserver");
    try {
      await greedy.go();
      await eventually(async () => expect(await hasEnded(greedy)).toBe(true), 300_000);
      await holder.hold();
      await growService();
      expect(await hasEnded(holder)).toBe(true);
    } finally {
      await startDaemon(apiserver);
      await scaleMaster(2);
      await kubectl(["rollout", "status", IN_RELEASE, "deployment/gleaner-master", "--timeout=5m"]);
    }
    await expectServiceUnharmed();
    for (const { name } of [greedy, holder]) await expectOnRecord(name);
    expect(await runInside(["gleaner", "explain", `pod/${holder.name}`])).toMatch(
      /killed on the node.*memory-defence/s,
    );
  });

  if (node !== "node-1") return;

  test("with the agent frozen, the ceilings alone hold batch pods that all grow at once", async () => {
    onTestFinished(removeBatch);
    await useDefaults();
    const pods = await Promise.all(
      ["anonymous", "tmpfs", "processes"].map((kind) => startBatch(kind, 20_000)),
    );
    await signalContainer("STOP", "container.name", "node");
    try {
      await Promise.all(pods.map(({ go }) => go()));
      for (const { cgroup } of pods) {
        const hits = `cat ${cgroupFile(parentOf(cgroup), usesV2(node) ? "memory.events" : "memory.failcnt")} 2>&- || echo 1`;
        await eventually(async () => expect(await runOn(node, hits)).toMatch(/^(high )?[1-9]/m));
      }
    } finally {
      await signalContainer("KILL", "container.name", "node");
    }
    await expectServiceUnharmed();
  });

  test("a kill does not wait for another pod's grace period, as CRI does while the plugin connects", async () => {
    onTestFinished(removeBatch);
    await useDefaults();
    const [deaf, holder] = await Promise.all([
      startBatch("anonymous", 8),
      startBatch("processes", (await availableMib()) - LEFT_MIB - 150),
    ]);
    await Promise.all([deaf.hold(), holder.hold()]);
    await kubectl(["delete", "pod", deaf.name, "--grace-period=45", "--wait=false"]);
    await signalContainer("KILL", "container.name", "node");
    // Only a running defence fixes this.
    const limit = cgroupFile(parentOf(holder.cgroup), usesV2(node) ? "memory.max" : "memory.limit_in_bytes");
    await runOn(node, `echo ${64 * 1024 * MIB} > ${limit}`);
    await eventually(async () => expect(Number(await runOn(node, `cat ${limit}`))).toBeLessThan(8192 * MIB));
    await growService();
    await expectServiceUnharmed();
  });

  test("a Job with no retries ignores the kill of its pod, and runs again", async () => {
    onTestFinished(removeBatch);
    await usePolicy(node, {});
    const object = job("greedy", batchOptions(`exec grow anonymous 20000 ${PACE} hold`));
    object.metadata.labels = { batch: "yes" };
    object.spec.podFailurePolicy = {
      rules: [{ action: "Ignore", onPodConditions: [{ type: "DisruptionTarget", status: "True" }] }],
    };
    await apply(object);
    const phases = [
      "get",
      "pods",
      "--selector=job-name=greedy",
      "--output=jsonpath={.items[*].status.phase}",
    ];
    await eventually(
      async () => expect((await kubectl(phases)).split(" ").length).toBeGreaterThanOrEqual(3),
      240_000,
    );
    expect(await kubectl(["get", "job", "greedy", "--output=jsonpath={.status.failed}"])).toBe("");
    await expectServiceUnharmed();
  });
});
