import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pino } from "pino";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { CLASS_LABEL } from "../../../core/base/names.ts";
import { policySpecSchema } from "../../../core/crd/policy.ts";
import { discoverCgroups } from "../../../host/cgroup/layout.ts";
import { CgroupLimits } from "../../../host/cgroup/limits.ts";
import { UndoLog } from "../../../host/undo-log.ts";
import { FakeCgroups } from "../../../test/support/fake-cgroups.ts";
import { scratchFolder } from "../../../test/support/usage-tree.ts";
import { nodePodSchema } from "../../node-pod.ts";
import { MemoryCeilings } from "../actuators/memory-ceilings.ts";
import { PodKiller } from "../actuators/pod-killer.ts";
import { MemoryLoop } from "./memory-loop.ts";

const MIB = 2 ** 20;
const TIER = "kubepods/besteffort";
const [POD, CONTAINER_ID] = [`${TIER}/podjob`, "c".repeat(64)];
const NO_REPORT = { evictions: [], unavailable: [] };

/** A node whose pods may have 8 GiB, with a service and one batch pod. */
function start(version, protection = {}) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const cgroups = new FakeCgroups(scratchFolder(), version, { cpus: "0-3", mems: "0" });
  const [proc, stateDir] = [scratchFolder(), scratchFolder()];
  for (const path of ["kubepods", TIER, POD, `${POD}/${CONTAINER_ID}`]) cgroups.create(path);
  cgroups.apply("kubepods", { memoryLimit: 8192 * MIB, cpuShares: 4096 });
  cgroups.apply(TIER, { cpuShares: 2 });
  cgroups.apply(POD, { cpuQuota: 10_000 });
  if (version === 2) cgroups.write(POD, "memory.high", "max");
  writeFileSync(
    join(proc, "meminfo"),
    "MemTotal: 64000000 kB\nMemAvailable: 50000000 kB\nActive(file): 0 kB\n",
  );

  function use({ service = 1000, batch = 1000, cache = 0, hits = 0, oomKills = 0 }) {
    for (const [path, mib] of [
      ["kubepods", service + batch],
      [POD, batch],
    ]) {
      cgroups.write(path, version === 2 ? "memory.current" : "memory.usage_in_bytes", (mib + cache) * MIB);
      cgroups.write(path, "memory.stat", `active_file 0\ninactive_file ${cache * MIB}`);
    }
    cgroups.write(
      POD,
      ...(version === 2 ? ["memory.events.local", `oom ${hits}`] : ["memory.failcnt", hits]),
    );
    writeFileSync(join(proc, "vmstat"), `oom_kill ${oomKills}\n`);
  }
  use({});

  const pod = nodePodSchema.parse({
    metadata: { uid: "job", name: "job", namespace: "shop", labels: { [CLASS_LABEL]: "offline" } },
    spec: { containers: [{ name: "main" }], restartPolicy: "Never" },
  });
  const view = { policy: policySpecSchema.parse({ protection }), pods: new Map([["job", pod]]) };
  const podCgroups = new Map([["job", POD]]);
  const layout = discoverCgroups(cgroups.mount);
  const node = { layout, proc, view: () => view, podCgroups: () => podCgroups };
  const [kill, onKill] = [vi.fn(async () => ({ outcome: "done" })), vi.fn()];
  const unthrottle = vi.fn();
  const loop = new MemoryLoop({
    ...{ node, onKill, onNews: vi.fn(), nowMs: () => Date.now(), log: pino({ enabled: false }) },
    unthrottle,
    ceilings: new MemoryCeilings(node, new UndoLog(stateDir).memoryCeilings),
    killer: new PodKiller(new CgroupLimits({ layout, stateDir }), { kill }),
  });
  onTestFinished(() => loop.stop());
  const after = (usage) => (use(usage), vi.advanceTimersByTimeAsync(1500));
  return {
    cgroups,
    proc,
    stateDir,
    node,
    view,
    loop,
    kill,
    onKill,
    unthrottle,
    after,
    report: () => loop.addTo(NO_REPORT),
  };
}

describe.each([1, 2])("on cgroup v%i", (version) => {
  test("the ceiling follows the room, outlives the agent, and is lifted by a later one", async () => {
    const { cgroups, stateDir, node, loop, after } = start(version);
    const ceilingMib = () => Math.round(cgroups.held(POD).memory / MIB);
    expect(ceilingMib()).toBe(6310);
    await after({ service: 3000 });
    expect(ceilingMib()).toBeGreaterThan(3900);
    expect(ceilingMib()).toBeLessThan(4900);
    loop.stop();
    expect(cgroups.held(POD).memory).not.toBe("unlimited");
    await new MemoryCeilings(node, new UndoLog(stateDir).memoryCeilings).lift();
    expect([cgroups.held(POD).memory, existsSync(join(stateDir, "memory-ceilings"))]).toEqual([
      "unlimited",
      false,
    ]);
  });

  test("batch pods get the services' CPU for a kill only once memory cannot wait", async () => {
    const { cgroups, after, report } = start(version);
    const cpu = () => [cgroups.held(TIER).weight, cgroups.held(POD).quota];
    const [leastWeight] = cpu();
    await after({ batch: 6300 });
    cgroups.remove(`${POD}/${CONTAINER_ID}`);
    await after({ batch: 6300, hits: 1, oomKills: 1 });
    expect(report().kills).toHaveLength(1);
    expect(cpu()).toEqual([leastWeight, "unlimited"]);
    await after({ service: 1800, batch: 6300, hits: 1, oomKills: 1 });
    expect(cpu()[0]).toBeGreaterThan(leastWeight);
  });

  test("a kill gives the pod the CPU to die, and is reported until the master has answered", async () => {
    const { cgroups, loop, kill, unthrottle, after, report } = start(version);
    cgroups.apply(POD, { cpuQuota: 5000 });
    unthrottle.mockImplementationOnce(() => cgroups.apply(POD, { cpuQuota: 10_000 }));
    const cpu = () => [cgroups.held(TIER).weight, cgroups.held(POD).quota];
    await after({ service: 7000 });
    expect(kill.mock.calls).toEqual([[CONTAINER_ID]]);
    expect(cpu()).toEqual([cgroups.held("kubepods").weight, "unlimited"]);
    await after({ service: 7000, batch: 0 });
    expect(cpu()).toEqual([version === 2 ? 1 : 2, 10_000]);

    loop.onOutcome({ podUid: "job", result: "blocked" });
    expect(report().kills).toMatchObject([
      { podUid: "job", namespace: "shop", name: "job", frees: 1000 * MIB },
    ]);
    loop.onOutcome({ podUid: "job", result: "evicted" });
    expect(report().kills).toEqual([]);
  });

  test("a kill by the kernel at the ceiling ends the whole pod, and one elsewhere does not", async () => {
    const { cgroups, kill, after, report } = start(version);
    await after({ oomKills: 1 });
    // Version 1 also counts the times that page cache filled the ceiling.
    await after({ oomKills: 2, cache: 500, hits: version === 1 ? 9 : 0 });
    await after({ oomKills: 2, cache: 500, hits: version === 1 ? 9 : 0 });
    if (version === 1) await after({ oomKills: 3, cache: 14, hits: 10 });
    expect(kill).not.toHaveBeenCalled();
    cgroups.remove(`${POD}/${CONTAINER_ID}`);
    await after({ oomKills: 4, hits: 11, batch: 10 });
    expect(report().kills[0].cause.why).toContain("reached its memory ceiling");
  });

  test("a dry run only tells", async () => {
    const { cgroups, kill, onKill, after, report } = start(version, { dryRun: true });
    await after({ service: 7000 });
    expect(onKill.mock.calls[0][0]).toMatchObject({ kind: "evict", podUid: "job", dryRun: true });
    expect([kill.mock.calls, report().kills, cgroups.held(POD).memory]).toEqual([[], [], "unlimited"]);
  });
});

test("says what it cannot read, and that the runtime cannot kill", async () => {
  const { proc, kill, after, report } = start(1);
  kill.mockResolvedValue({ outcome: "unreachable", error: "no socket" });
  await after({ service: 7000 });
  expect(report().unavailable).toEqual([
    { name: "memory defence", reason: expect.stringContaining("no socket") },
  ]);
  writeFileSync(join(proc, "meminfo"), "");
  await after({});
  expect(report().unavailable[0].reason).toContain("shows no available memory");
});
