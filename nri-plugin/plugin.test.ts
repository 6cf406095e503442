import { rmSync, writeFileSync } from "node:fs";
import { beforeEach, describe, expect, it } from "vitest";
import { CpuSet } from "../core/base/cpu-set.ts";
import { policySpecSchema } from "../core/crd/policy.ts";
import { NUMA_ANNOTATION, PINNING_ANNOTATION } from "../core/base/names.ts";
import { cpu } from "../test/support/fake-runtime.ts";
import { useFakeTime } from "../test/support/fake-time.ts";
import {
  declared,
  eventually,
  EXCLUSIVE,
  OFFLINE,
  oversold,
  PluginRig,
  viewOf,
} from "../test/support/plugin-rig.ts";

beforeEach(useFakeTime);

const MiB = 2 ** 20;
const ALL = CpuSet.parse("0-7");
const without = (cpus) => String(ALL.minus(CpuSet.parse(cpus)));

describe.each([1, 2] as const)("on cgroup v%i", (version) => {
  it("limits an oversold pod before its container exists, and the container from its creation", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    await rig.connect();
    const amounts = { cpuRequestMilli: 300, cpuLimitMilli: 500, memoryLimitBytes: 64 * MiB };
    const pod = await runtime.runPod("job", oversold(amounts));
    expect(cgroups.held(pod.path)).toMatchObject({
      weight: version === 1 ? 2 : 1,
      quota: 50_000,
      memory: 64 * MiB,
    });

    const { stored } = await runtime.create(pod, "main", cpu(0));
    expect(stored).toMatchObject({
      cpuShares: 2,
      cpuQuota: 50_000,
      cpuPeriod: 100_000,
      memoryLimit: 64 * MiB,
    });
  });

  it("changes nothing for a plain pod on a node with no pins", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect(viewOf(), 10);
    const web = await rig.runtime.run("web", cpu(500, 1000));
    await plugin.passes(1);
    expect(web.stored).toEqual(cpu(500, 1000));
    expect(rig.logged("wrote")).toEqual([]);
    expect(await rig.runtime.update(web, cpu(600, 2000))).toBe(0);
  });

  it("empties an exclusive CPU before its owner starts, and gives it back when the owner stops", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    await rig.connect();
    const web = await runtime.run("web", cpu(500));
    const pod = await runtime.runPod("db", { ...EXCLUSIVE, resources: cpu(2000, 2000) });
    const db = await runtime.create(pod, "main", cpu(2000, 2000));
    const pin = String(db.stored.cpus);
    expect(db.stored.cpus?.size).toBe(2);
    expect(db.stored.cpuQuota).toBe("unlimited");
    expect(cgroups.held(pod.path).quota).toBe("unlimited");

    await runtime.start(db, () => {
      for (const path of [web.path, web.pod.pausePath, pod.pausePath])
        expect(cgroups.held(path).cpus).toBe(without(pin));
    });
    await eventually(() => expect(String(web.stored.cpus)).toBe(without(pin)));

    await runtime.stop(db);
    expect(cgroups.held(pod.path).quota).toBe(200_000);
    await eventually(() => expect(String(web.stored.cpus)).toBe("0-7"));
    expect(cgroups.held(web.path).cpus).toBe("0-7");
    expect(cgroups.held(web.pod.pausePath).cpus).toBe("0-7");
  });

  it("creates no container on a CPU that has gone offline since its pod's start", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime } = rig;
    await rig.connect();
    const db = await runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    const pod = await runtime.runPod("web");
    const first = await runtime.create(pod, "first", cpu(100));
    expect(String(first.stored.cpus)).toBe(without(String(db.stored.cpus)));

    rig.writeSysfs("cpu/online", "0-6");
    const second = await runtime.create(pod, "second", cpu(100));
    expect(String(second.stored.cpus)).toBe(without(`${String(db.stored.cpus)},7`));
  });

  it("keeps a container off a pin that was made a moment before it", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime } = rig;
    await rig.connect();
    const pods = [await runtime.runPod("db", EXCLUSIVE), await runtime.runPod("web")];
    const [db, web] = await Promise.all(pods.map((pod) => runtime.create(pod, "main", cpu(2000, 2000))));
    expect(String(web.stored.cpus)).toBe(without(String(db.stored.cpus)));
  });

  it("pins a container that crictl made with a quota alone, and leaves the cgroup that it shares", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect();
    const options = { ...EXCLUSIVE, bare: true };
    const first = await rig.runtime.run("a", { cpuQuota: 50_000, cpuPeriod: 50_000 }, options);
    const second = await rig.runtime.run("b", { cpuQuota: 100_000, cpuPeriod: 100_000 }, options);
    const pins = [first, second].map(({ path }) => CpuSet.parse(rig.cgroups.held(path).cpus));
    expect(pins.map(({ size }) => size)).toEqual([1, 1]);
    expect(pins[0].overlaps(pins[1])).toBe(false);
    expect(rig.logged("wrote").filter(({ cgroup }) => cgroup === "k8s.io")).toEqual([]);

    await plugin.stop();
    const { placement } = (await rig.connect()).ready();
    expect([first, second].map(({ id }) => String(placement.containers.get(id)?.cpus))).toEqual(
      pins.map(String),
    );
  });

  it("follows the annotation through all six changes", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    const plugin = await rig.connect();
    const web = await runtime.run("web", cpu(500));
    const db = await runtime.run("db", cpu(2000, 2000));
    for (const pinning of ["exclusive", "share", "none", "share", "exclusive", "none"]) {
      const annotations = { [PINNING_ANNOTATION]: pinning };
      plugin.setClusterView(viewOf({}, declared("db", "2", "2", { annotations })));
      const cpus = String(plugin.ready().placement.containers.get(db.id)?.cpus);
      const quota = pinning === "exclusive" ? "unlimited" : 200_000;
      expect(CpuSet.parse(cpus).size).toBe(pinning === "none" ? 8 : 2);
      await eventually(() => {
        expect(cgroups.held(db.path)).toMatchObject({ cpus, quota });
        expect(cgroups.held(db.pod.path).quota).toBe(quota);
        expect(cgroups.held(web.path).cpus).toBe(pinning === "exclusive" ? without(cpus) : "0-7");
        expect([String(db.stored.cpus), db.stored.cpuQuota]).toEqual([cpus, quota]);
      });
    }
  });

  it("binds memory live, and frees it again", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect();
    const db = await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    const annotations = { ...EXCLUSIVE.annotations, [NUMA_ANNOTATION]: "bind" };
    plugin.setClusterView(viewOf({}, declared("db", "2", "2", { annotations })));
    await eventually(() => expect(db.stored.mems?.size).toBe(1));
    plugin.setClusterView(viewOf({}, declared("db", "2", "2", EXCLUSIVE)));
    await eventually(() => expect(String(db.stored.mems)).toBe("0-1"));
    expect(rig.cgroups.held(db.path).mems).toBe("0-1");
  });

  it("takes the class from the runtime's copy, whatever the API server says later", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect(viewOf({}, declared("job", "1")));
    const job = await rig.runtime.run("job", cpu(1000), OFFLINE);
    expect(plugin.ready().pods.get("job-uid")?.intent.class).toBe("offline");
    const least = version === 1 ? 2 : 1;
    expect([job.path, job.pod.path].map((path) => rig.cgroups.held(path).weight)).toEqual([least, least]);
    await rig.runtime.update(job, cpu(2000));
    expect([job.stored.cpuShares, rig.cgroups.held(job.path).weight]).toEqual([2048, least]);
  });

  it("divides an oversold pod's CPU among its containers in the kernel alone, also after an update", async () => {
    const rig = await PluginRig.listening(version);
    await rig.connect();
    const job = await rig.runtime.run("job", cpu(0), oversold({ cpuRequestMilli: 1000 }));
    await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    await eventually(() => {
      expect([job.stored.cpus?.size, job.stored.cpuShares]).toEqual([6, 2]);
      expect(rig.cgroups.held(job.path).weight).toBe(version === 1 ? 1024 : 100);
    });
  });

  it("makes an oversold pod's containers idle on request, and never the pod", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect();
    const job = await rig.runtime.run("job", cpu(0), oversold({ cpuRequestMilli: 1000 }));
    const paths = [job.pod.path, job.path];
    rig.cgroups.write(job.pod.path, "cpu.idle", 0);
    rig.cgroups.write(job.path, "cpu.idle", 0);
    const idle = () => paths.map((path) => rig.cgroups.read(path, "cpu.idle"));
    plugin.setClusterView(viewOf({ policy: policySpecSchema.parse({ placement: { idleOversold: true } }) }));
    await eventually(() => expect(idle()).toEqual(["0", "1"]));
    expect(job.stored.cpuShares).toBe(2);
    plugin.setClusterView(viewOf());
    await eventually(() => expect(idle()).toEqual(["0", "0"]));
  });

  it("leaves an oversold pod's memory ceiling, which is below its own limit", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect(viewOf(), 10);
    const job = await rig.runtime.run("job", cpu(0), oversold({ memoryLimitBytes: 64 * MiB }));
    rig.cgroups.write(job.pod.path, version === 1 ? "memory.limit_in_bytes" : "memory.max", 32 * MiB);
    await plugin.passes(1);
    expect(rig.cgroups.held(job.pod.path).memory).toBe(32 * MiB);
  });

  it("resizes a pin in its reply to the kubelet, and ends it when request and limit part", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    await rig.connect();
    const db = await runtime.run("db", cpu(1000, 1000), EXCLUSIVE);
    const before = db.stored.cpus;

    cgroups.apply(db.pod.path, cpu(3000, 3000));
    await runtime.update(db, cpu(3000, 3000));
    expect(db.stored.cpus?.size).toBe(3);
    expect(before?.isSubsetOf(db.stored.cpus)).toBe(true);
    expect([db.path, db.pod.path].map((path) => cgroups.held(path).quota)).toEqual([
      "unlimited",
      "unlimited",
    ]);
    // The kubelet may write the pod's cgroup last.
    cgroups.apply(db.pod.path, cpu(3000, 3000));
    await eventually(() => expect(cgroups.held(db.pod.path).quota).toBe("unlimited"));

    cgroups.apply(db.pod.path, cpu(3000, 4000));
    await runtime.update(db, cpu(3000, 4000));
    expect(cgroups.held(db.path)).toMatchObject({ cpus: "0-7", quota: 400_000 });
    expect(cgroups.held(db.pod.path).quota).toBe(400_000);
  });

  it("sends again an update that came while the container was starting", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    await rig.connect();
    const web = await runtime.create(await runtime.runPod("web"), "main", cpu(500, 1000));
    await runtime.start(web, () => runtime.update(web, cpu(500, 2000)));
    await eventually(() => expect(cgroups.held(web.path).quota).toBe(200_000));
  });

  it("does not take a container back in for an event that comes after its stop", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect();
    const db = await rig.runtime.run("db", cpu(1000, 1000), EXCLUSIVE);
    await rig.runtime.stop(db);
    await rig.runtime.send("PostStartContainer", db);
    expect(plugin.ready().placement.pins).toEqual([]);
    await rig.runtime.nri.send("StopPodSandbox", { pod: { id: db.pod.wire.id } });
    expect(plugin.ready().pods.size).toBe(0);
  });

  it("undoes pins and offline weights when the label goes, and keeps oversold limits", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    const plugin = await rig.connect();
    const db = await runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    const batch = await runtime.run("batch", cpu(1000), OFFLINE);
    const job = await runtime.run("job", cpu(0), oversold({ cpuLimitMilli: 500 }));

    plugin.setClusterView(viewOf({ mode: "off" }));
    expect(plugin.ready().cpusetsOff).toContain("gleaner.dev/mode");
    await eventually(() => {
      expect([db.stored.cpuQuota, batch.stored.cpuShares]).toEqual([200_000, 1024]);
      for (const { stored } of [db, batch, job]) expect(String(stored.cpus)).toBe("0-7");
    });
    expect(cgroups.held(db.pod.path).quota).toBe(200_000);
    expect(cgroups.held(batch.pod.path).weight).toBe(version === 1 ? 1024 : 39);
    expect([job.path, job.pod.path].map((path) => cgroups.held(path).quota)).toEqual([50_000, 50_000]);

    const later = await runtime.run("later", cpu(1000, 1000), EXCLUSIVE);
    expect([later.stored, later.annotations]).toEqual([cpu(1000, 1000), {}]);
  });

  it("has the runtime write a restored weight by its own formula, also where no cpuset changes", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect();
    const batch = await rig.runtime.run("batch", cpu(300), OFFLINE);
    plugin.setClusterView(viewOf({ mode: "off" }));
    await eventually(() => expect(rig.cgroups.held(batch.path).weight).toBe(version === 1 ? 307 : 12));
  });

  it("works by direct writes alone without a CRI socket, and says so once", async () => {
    const rig = await PluginRig.listening(version, { cri: false });
    const plugin = await rig.connect(viewOf(), 10);
    const webs = [await rig.runtime.run("a", cpu(100)), await rig.runtime.run("b", cpu(100))];
    const db = await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    for (const { path } of webs) expect(rig.cgroups.held(path).cpus).toBe(without(String(db.stored.cpus)));
    await plugin.passes(10);
    await eventually(() => expect(rig.logged("cannot reach the CRI socket")).toHaveLength(1));
  });

  it("leaves cpusets to a kubelet whose policy is static", async () => {
    const rig = await PluginRig.listening(version);
    writeFileSync(rig.settings.cpuManagerState, '{"policyName":"static","defaultCpuSet":"0-5"}');
    const theirs = { ...cpu(2000), cpuQuota: "unlimited", cpus: CpuSet.parse("6-7") };
    const db = await rig.runtime.run("db", theirs, EXCLUSIVE);
    const plugin = await rig.connect(viewOf({}, declared("db", "2", "2", EXCLUSIVE)), 10);
    expect(plugin.ready().cpusetsOff).toContain("static");
    expect(await rig.runtime.update(db, { cpus: CpuSet.parse("4-5") })).toBe(0);
    await plugin.passes(1);
    expect(rig.logged("wrote")).toEqual([]);
    expect(rig.logged("assigning no CPUs")).toHaveLength(1);

    rmSync(rig.settings.cpuManagerState);
    await eventually(() => expect(plugin.ready().cpusetsOff).toBeUndefined());
  });
});

it("on cgroup v1, creates a container only on CPUs that the cgroups above it have", async () => {
  const rig = await PluginRig.listening(1);
  const { runtime, cgroups } = rig;
  await rig.connect();
  const db = await runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
  const pod = await runtime.runPod("web");
  // CPU 7 went offline and came back.
  cgroups.write(pod.path, "cpuset.cpus", "0-6");
  await runtime.create(pod, "first", cpu(100));
  expect(cgroups.held(pod.path).cpus).toBe("0-7");

  for (const path of [runtime.tier, pod.path]) cgroups.write(path, "cpuset.cpus", "0-6");
  const second = await runtime.create(pod, "second", cpu(100));
  expect(String(second.stored.cpus)).toBe(without(`${String(db.stored.cpus)},7`));
});

it("on cgroup v1, lifts a pod's quota before its container's and puts it back after", async () => {
  const rig = await PluginRig.listening(1, { cri: false });
  const plugin = await rig.connect();
  const db = await rig.runtime.run("db", cpu(1000, 1000));
  const quotas = () =>
    rig
      .logged("wrote")
      .flatMap(({ cgroup, file, value }) => (file === "cpu.cfs_quota_us" ? [[cgroup, value]] : []));
  plugin.setClusterView(viewOf({}, declared("db", "1", "1", EXCLUSIVE)));
  await eventually(() => expect(quotas()).toHaveLength(2));
  plugin.setClusterView(viewOf({}, declared("db", "1", "1")));
  await eventually(() => expect(quotas()).toHaveLength(4));
  expect(quotas()).toEqual([
    [db.pod.path, "-1"],
    [db.path, "-1"],
    [db.path, "100000"],
    [db.pod.path, "100000"],
  ]);
});
