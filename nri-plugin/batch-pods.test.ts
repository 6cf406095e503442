import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { pino } from "pino";
import { expect, onTestFinished, test, vi } from "vitest";
import { policySpecSchema } from "../core/crd/policy.ts";
import { Cgroup } from "../host/cgroup/files.ts";
import { discoverCgroups } from "../host/cgroup/layout.ts";
import { UndoLog } from "../host/undo-log.ts";
import { nri } from "../proto/generated/nri.js";
import { BatchPods } from "./batch-pods.ts";
import { Inventory } from "./inventory.ts";

const POD = "kubepods/poda";

/** An offline pod on cgroup v2, whose list of threads names one that is not in it. */
function node(scheduler = { hasSlices: true, holds: () => false, set: vi.fn() }) {
  const root = mkdtempSync(join(tmpdir(), "gleaner-batch-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (file, text) => {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), text);
  };
  write("cgroup.controllers", "cpu pids");
  write(`${POD}/pids.max`, "max\n");
  write(`${POD}/io.weight`, "default 100\n8:0 50\n");
  write(`${POD}/main/cgroup.threads`, `0\n${process.pid}\n`);
  const log = pino({ level: "silent" });
  const layout = discoverCgroups(root);
  const inventory = new Inventory((path) => new Cgroup(layout, path, log));
  const sandbox = { id: "s", uid: "a", labels: { "gleaner.dev/class": "offline" } };
  inventory.addPod(new nri.PodSandbox({ ...sandbox, linux: { cgroupParent: `/${POD}` } }));
  const { batchPods: note } = new UndoLog(join(root, "state"));

  /** Each call is a new process. */
  async function run(batch, { mode = "colocation", isSynchronized = true } = {}) {
    const view = { mode, policy: policySpecSchema.parse({ batch }) };
    const pods = new BatchPods({
      ...{ inventory, layout, sysfs: root, note, log },
      view: () => view,
      isSynchronized: () => isSynchronized,
      openScheduler: () => scheduler,
    });
    for (let pass = 0; pass < 2; pass++) await pods.pass({ checksFiles: true });
    return pods;
  }
  const files = () =>
    ["pids.max", "io.weight"].map((file) => readFileSync(join(root, POD, file), "utf8").trim());
  return { write, run, files, inventory, note, scheduler };
}

test("a thread whose id is listed, but which is not in the pod, is never set", async () => {
  const { run, scheduler } = node();
  await run({});
  await run({}, { mode: "off" });
  expect(scheduler.set).not.toHaveBeenCalled();
});

test.each([
  ["max", 4096, "4096"],
  ["9000", 4096, "4096"],
  ["1000", 4096, "1000"],
  ["9000", 0, "9000"],
])(
  "with the kubelet's limit %s and the policy's %d a pod has %s, and gets its own back",
  async (own, most, held) => {
    const { run, write, files, note } = node();
    write(`${POD}/pids.max`, own);
    await run({ maxProcesses: 100 });
    expect((await run({ maxProcesses: most })).isUndone).toBe(false);
    expect(files()).toEqual([held, "10"]);
    expect((await run({}, { mode: "off", isSynchronized: false })).isUndone).toBe(true);
    expect(files()).toEqual([own, "100"]);
    expect(existsSync(note.file)).toBe(false);
  },
);

test("a pod that is no longer a batch pod is put back, but not while the runtime is away", async () => {
  const { run, files, inventory } = node();
  await run({});
  inventory.clear();
  await run({}, { isSynchronized: false });
  expect(files()).toEqual(["4096", "10"]);
  await run({});
  expect(files()).toEqual(["max", "100"]);
});

test("a node that cannot set threads still limits processes, and says so", async () => {
  const { run, files } = node("no calls");
  expect((await run({})).status()).toMatchObject({
    schedIdle: false,
    maxProcesses: 4096,
    problem: "no calls",
  });
  expect(files()[0]).toBe("4096");
  expect((await run({ yieldCpu: false, diskPriority: "normal" })).status().problem).toBe("");
});

test.each([
  ["normal", []],
  ["low", ["cost", "sda"]],
  ["idle", ["cost", "sda", "vda"]],
])("the disk priority %s is honoured by %j", async (diskPriority, disks) => {
  const { run, write } = node();
  const schedulers = { sda: "none [bfq]", vda: "[mq-deadline] bfq", nvme: "[none] bfq", cost: "[none]" };
  for (const [disk, text] of Object.entries(schedulers)) write(`block/${disk}/queue/scheduler`, text);
  write("block/cost/dev", "8:16\n");
  write("io.cost.qos", "8:16 enable=1 ctrl=auto\n");
  expect((await run({ diskPriority })).status().disks).toEqual(disks);
});
