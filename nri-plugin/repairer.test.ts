import { closeSync, mkdirSync, openSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { beforeEach, describe, expect, it, onTestFinished } from "vitest";
import { CpuSet } from "../core/base/cpu-set.ts";
import { NUMA_ANNOTATION } from "../core/base/names.ts";
import { podSchema } from "../core/pod/pod.ts";
import { cpu } from "../test/support/fake-runtime.ts";
import { useFakeTime } from "../test/support/fake-time.ts";
import { eventually, EXCLUSIVE, oversold, PluginRig, viewOf } from "../test/support/plugin-rig.ts";

beforeEach(useFakeTime);

const MiB = 2 ** 20;

describe.each([1, 2] as const)("on cgroup v%i", (version) => {
  it("fixes what was reset, and then writes no more", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    const plugin = await rig.connect(viewOf(), 10);
    const amounts = { cpuRequestMilli: 300, cpuLimitMilli: 255, memoryLimitBytes: 100_000_000 };
    const job = await runtime.run("job", cpu(0), oversold(amounts));
    const db = await runtime.run("db", cpu(1000, 1000), EXCLUSIVE);
    const paths = [job.pod.path, db.pod.path, db.path];
    const before = paths.map((path) => cgroups.held(path));

    for (const path of [job.pod.path, db.path]) cgroups.create(path);
    cgroups.apply(db.path, cpu(1000, 1000));
    cgroups.apply(db.pod.path, cpu(1000, 1000));
    await eventually(() => expect(paths.map((path) => cgroups.held(path))).toEqual(before));

    await eventually(() => expect(job.stored.cpus?.size).toBe(7));
    await plugin.passes(1);
    // As systemd and the kernel round them.
    for (const path of [job.path, job.pod.path])
      cgroups.apply(path, { cpuQuota: 26_000, memoryLimit: 100_000_000 });
    const counts = () => [rig.logged("wrote").length, runtime.criUpdates.length];
    const settled = counts();
    await plugin.passes(3);
    expect(counts()).toEqual(settled);
  });

  it.each(["received", "answered"])(
    "undoes an update that the runtime had only %s when the node's mode went",
    async (heldAt) => {
      const rig = await PluginRig.listening(version);
      const { runtime, cgroups } = rig;
      const plugin = await rig.connect(viewOf(), 10);
      const web = await runtime.run("web", cpu(300));
      const all = cgroups.held(web.path).cpus;
      let release;
      runtime.whileUpdating = (container, stage) =>
        container === web && stage === heldAt && !release && new Promise((resolve) => (release = resolve));
      await runtime.run("db", cpu(1000, 1000), EXCLUSIVE);
      await eventually(() => expect(release).toBeDefined());
      expect(cgroups.held(web.path).cpus).not.toEqual(all);

      plugin.setClusterView(viewOf({ mode: "off" }));
      await plugin.passes(3);
      const wasUndoneEarly = plugin.isUndone();
      release();
      await plugin.passes(20);
      expect([cgroups.held(web.path).cpus, web.stored.cpus.size]).toEqual([all, 8]);
      expect([wasUndoneEarly, plugin.isUndone()]).toEqual([false, true]);
    },
  );

  it.each(["lands late", "fails"])(
    "gives a pin's quota back when another client's update that was answered with none %s",
    async (outcome) => {
      const rig = await PluginRig.listening(version);
      const { runtime, cgroups } = rig;
      const db = await runtime.run("db", cpu(1000, 1000), EXCLUSIVE);
      const held = new Map();
      runtime.whileUpdating = (_, stage) =>
        !held.has(stage) && new Promise((resolve, reject) => held.set(stage, { resolve, reject }));
      const plugin = await rig.connect(viewOf(), 10);
      // Our own update waits, so the runtime still holds the quota when the other one is answered.
      await eventually(() => expect(held.has("received")).toBe(true));
      const updating = runtime.update(db, { memoryLimit: 64 * MiB }).catch(() => undefined);
      await eventually(() => expect(held.has("answered")).toBe(true));
      held.get("received").reject(new Error("busy"));

      plugin.setClusterView(viewOf({ mode: "off" }));
      await plugin.passes(3);
      held.get("answered")[outcome === "fails" ? "reject" : "resolve"]();
      await updating;
      await plugin.passes(20);
      await eventually(() => expect(plugin.isUndone()).toBe(true));
      expect([cgroups.held(db.path), db.stored.cpuQuota]).toMatchObject([
        { cpus: "0-7", quota: 100_000 },
        100_000,
      ]);
    },
  );

  it("leaves a quota that the guard has lowered, for as long as the guard's note is there", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect(viewOf(), 10);
    const job = await rig.runtime.run("job", cpu(0), oversold({ cpuLimitMilli: 500 }));
    const throttled = version === 1 ? job.path : job.pod.path;
    const note = join(rig.settings.stateDir, "throttled/job-uid.cpu.json");
    mkdirSync(dirname(note), { recursive: true });
    writeFileSync(note, "[]");
    rig.cgroups.apply(throttled, { cpuQuota: 10_000 });
    await plugin.passes(2);
    expect(rig.cgroups.held(throttled).quota).toBe(10_000);
    rmSync(note);
    await eventually(() => expect(rig.cgroups.held(throttled).quota).toBe(50_000));
  });

  it("applies the lesser of the plan and a throttle in its own process, also one that has no note", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    const job = await runtime.run("job", cpu(0), oversold({ cpuLimitMilli: 500 }));
    const quota = () => cgroups.held(version === 1 ? job.path : job.pod.path).quota;
    mkdirSync(rig.settings.stateDir);
    writeFileSync(join(rig.settings.stateDir, "throttled"), "not a folder");
    const plugin = rig.launch(viewOf(), 10);
    plugin.limits.throttle("job-uid", "cpu", job.pod.path, 900);
    expect(quota()).toBe(90_000);
    await eventually(() => expect(quota()).toBe(50_000));
    await eventually(() => expect(job.stored.cpuQuota).toBe(50_000));
    await plugin.passes(1);

    plugin.limits.throttle("job-uid", "cpu", job.pod.path, 100);
    await plugin.passes(2);
    expect(quota()).toBe(10_000);
    // The runtime and systemd write the plan's quota whenever they update the container.
    cgroups.apply(version === 1 ? job.path : job.pod.path, { cpuQuota: 50_000 });
    await eventually(() => expect(quota()).toBe(10_000));
    plugin.limits.lift("job-uid", "cpu");
    expect(quota()).toBe(50_000);
  });

  it("gives a dying pod no quota until it is no longer hastened", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect(viewOf(), 10);
    const job = await rig.runtime.run("job", cpu(0), oversold({ cpuLimitMilli: 500 }));
    const quotas = () => [job.pod.path, job.path].map((path) => rig.cgroups.held(path).quota);
    plugin.limits.hasten([{ cgroup: job.pod.path, nativeShares: 2, cannotWait: true }]);
    await plugin.passes(2);
    expect(quotas()).toEqual(["unlimited", "unlimited"]);
    plugin.limits.hasten([]);
    expect(quotas()).toEqual([50_000, 50_000]);
  });

  it("frees the pin of a pod that ended without an event", async () => {
    const rig = await PluginRig.listening(version);
    const plugin = await rig.connect(viewOf(), 10);
    const web = await rig.runtime.run("web", cpu(100));
    rig.runtime.vanish((await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE)).pod);
    await eventually(() => expect(rig.cgroups.held(web.path).cpus).toBe("0-7"));
    expect([...plugin.ready().pods.keys()]).toEqual(["web-uid"]);
    expect(rig.logged("cannot use")).toEqual([]);
  });

  it("keeps pins whose cgroups it has never seen, and says what may be wrong", async () => {
    const rig = await PluginRig.listening(version);
    await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    rig.cgroups.remove(rig.runtime.tier);
    const plugin = await rig.connect(viewOf(), 10);
    await plugin.passes(2);
    expect(plugin.ready().placement.pins).toHaveLength(1);
    expect(rig.logged("--cgroup-mount")).toHaveLength(1);
  });

  it("sets a memory limit only once usage is under it, in the kernel and in the runtime", async () => {
    const rig = await PluginRig.listening(version);
    const { runtime, cgroups } = rig;
    const job = await runtime.run(
      "job",
      cpu(0),
      oversold({ cpuLimitMilli: 500, memoryLimitBytes: 64 * MiB }),
    );
    const usageFile = version === 1 ? "memory.usage_in_bytes" : "memory.current";
    cgroups.write(job.path, usageFile, 80 * MiB);
    await rig.connect(viewOf(), 10);
    await eventually(() => expect(job.stored.cpuQuota).toBe(50_000));
    expect([job.stored.memoryLimit, cgroups.held(job.path).memory]).toEqual([undefined, 100 * MiB]);

    cgroups.write(job.path, usageFile, 60 * MiB);
    await eventually(() => expect(job.stored.memoryLimit).toBe(64 * MiB));
    expect(cgroups.held(job.path).memory).toBe(64 * MiB);
  });

  it("moves a pin off CPUs that go offline, and uses them again when they return", async () => {
    const rig = await PluginRig.listening(version);
    await rig.connect(viewOf(), 10);
    const web = await rig.runtime.run("web", cpu(100));
    const db = await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
    const lost = db.stored.cpus;
    rig.writeSysfs("cpu/online", String(CpuSet.parse("0-7").minus(lost)));
    await eventually(() =>
      expect([db.stored.cpus?.overlaps(lost), web.stored.cpus?.size]).toEqual([false, 4]),
    );
    rig.writeSysfs("cpu/online", "0-7");
    await eventually(() => expect(web.stored.cpus?.size).toBe(6));
  });
});

it("on cgroup v1, gives out a CPU that came back only once the tier has it again", async () => {
  const rig = await PluginRig.listening(1);
  const { runtime, cgroups } = rig;
  const web = await runtime.run("web", cpu(100));
  for (const path of [runtime.tier, web.pod.path, web.path]) cgroups.write(path, "cpuset.cpus", "0-6");
  const plugin = await rig.connect(viewOf(), 10);
  const db = await runtime.run("db", cpu(1000, 1000), EXCLUSIVE);
  const later = await runtime.run("later", cpu(100));
  expect(String(later.stored.cpus?.plus(db.stored.cpus))).toBe("0-6");
  expect(String(plugin.ready().topology.offline)).toBe("7");
  expect(cgroups.held(runtime.tier).cpus).toBe("0-6");

  cgroups.write(runtime.tier, "cpuset.cpus", "0-7");
  await eventually(() => expect(CpuSet.parse(cgroups.held(web.path).cpus).has(7)).toBe(true));
  const widened = rig.logged("wrote").filter(({ value }) => String(value).endsWith("7"));
  const order = widened
    .map(({ cgroup }) => cgroup)
    .filter((path) => path === web.path || path === web.pod.path);
  expect(order).toEqual([web.pod.path, web.path]);
});

it("fixes every pod of a node that has more than one pass reads", async () => {
  const rig = await PluginRig.listening(2, { cri: false });
  const { runtime, cgroups } = rig;
  const pods = [];
  while (pods.length < 120)
    pods.push(await runtime.runPod(`job-${pods.length}`, oversold({ cpuLimitMilli: 500 })));
  const plugin = await rig.connect(viewOf(), 10);
  await plugin.passes(1);
  for (const { path } of pods) cgroups.apply(path, { cpuQuota: "unlimited" });
  await plugin.passes(3);
  expect(pods.map(({ path }) => cgroups.held(path).quota)).toEqual(pods.map(() => 50_000));
});

it("connects again to an old runtime that silently sends no events", async () => {
  const rig = await PluginRig.listening(2);
  await rig.runtime.run("web", cpu(100));
  rig.runtime.nri.ignoresNextPlugin = true;
  await rig.connect(viewOf(), 10);
  expect(rig.runtime.nri.registrations).toHaveLength(2);
});

it("stays connected to an old runtime that merely has nothing to tell", async () => {
  const rig = await PluginRig.listening(2);
  await rig.runtime.run("web", cpu(100));
  const plugin = await rig.connect(viewOf(), 10);
  await eventually(() => expect(rig.runtime.criUpdates).toHaveLength(1));
  await plugin.passes(3);
  expect([rig.runtime.nri.registrations.length, rig.runtime.criUpdates.length]).toEqual([1, 1]);
});

it("ends when the kubelet replaces the checkpoint that it was given", async () => {
  const rig = await PluginRig.listening(1);
  // Like a bind mount, an open file's link in /proc goes on showing a file that has been removed.
  const original = join(rig.root, "original");
  writeFileSync(original, '{"policyName":"none"}');
  const descriptor = openSync(original, "r");
  onTestFinished(() => closeSync(descriptor));
  symlinkSync(`/proc/self/fd/${descriptor}`, rig.settings.cpuManagerState);
  const plugin = await rig.connect(viewOf(), 10);
  rmSync(original);
  await expect(plugin.done).rejects.toThrow("the kubelet has replaced");
  expect(plugin.status().ready).toBe(false);
});

it("binds a pod to the node that has its huge pages, also if they were set aside after the start", async () => {
  const rig = await PluginRig.listening(2);
  const metadata = { annotations: { ...EXCLUSIVE.annotations, [NUMA_ANNOTATION]: "bind" } };
  const containers = [{ name: "main", resources: { limits: { cpu: 2, "hugepages-2Mi": "8Mi" } } }];
  await rig.connect(viewOf({}, ["db-uid", podSchema.parse({ metadata, spec: { containers } })]));
  rig.writeSysfs("node/node1/hugepages/hugepages-2048kB/nr_hugepages", "4");
  const { stored } = await rig.runtime.run("db", cpu(2000, 2000), metadata);
  expect([stored.cpus, stored.mems].map(String)).toEqual(["4-5", "1"]);
});

it("keeps crun's cgroup below a container's scope to the plan too", async () => {
  const rig = await PluginRig.listening(2, { cri: false });
  const db = await rig.runtime.run("db", cpu(2000, 2000), EXCLUSIVE);
  const child = `${db.path}/container`;
  rig.cgroups.create(child);
  rig.cgroups.apply(child, { ...cpu(2000, 2000), cpus: CpuSet.parse("0-7") });
  const plugin = await rig.connect(viewOf(), 10);
  await eventually(() => expect(rig.cgroups.held(child)).toMatchObject({ cpus: "2-3", quota: "unlimited" }));

  const job = await rig.runtime.run("job", cpu(0), oversold({ cpuLimitMilli: 500 }));
  const quota = () => rig.cgroups.held(`${job.path}/container`).quota;
  rig.cgroups.create(`${job.path}/container`);
  await eventually(() => expect(quota()).toBe(50_000));
  plugin.limits.hasten([{ cgroup: job.pod.path, nativeShares: 2, cannotWait: true }]);
  await plugin.passes(2);
  expect(quota()).toBe("unlimited");
});

it("says that a pin may not apply where a runtime of the pod's own made no cgroup for it", async () => {
  const rig = await PluginRig.listening(2);
  const run = (name) => rig.runtime.run(name, cpu(1000, 1000), { ...EXCLUSIVE, runtimeHandler: name });
  await run("nvidia");
  rig.cgroups.remove((await run("kata")).path);
  const plugin = await rig.connect(viewOf(), 10);
  await plugin.passes(1);
  expect(plugin.ready().placement.refusals).toEqual([
    { podUid: "kata-uid", reason: expect.stringContaining("container main has no cgroup") },
  ]);
});
