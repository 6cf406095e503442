// Starts an arm's batch work, which then waits to be resumed.
import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { dirname } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeOf } from "../../../core/base/errors.ts";
import { isCgroupV2 } from "../../lab/cgroups.ts";
import { type Cgroup, cgroupFile, onlineCpus, parentOf, processesFile } from "../../lab/kernel.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { fromOutside } from "../../lab/namespaces.ts";
import { waitFor } from "../../lab/progress.ts";
import { quote } from "../../lab/shell.ts";
import { cgroupOf, pod } from "../../lab/workloads.ts";
import { type Arm, type BatchKind, type Scenario, STOCK } from "./plan.ts";
import type { Programs } from "./stage.ts";

const COUNTS = "/run/colocation";
const REQUESTS = { cpu: "100m", memory: "128Mi" };
/** MiB a second, from one thread. The others go as fast as they can, with a thread for each CPU. */
const PACES: Partial<Record<BatchKind, number>> = { memory: 250, disk: 100 };
const PERIOD_MICROS = 100_000;
const BEST_EFFORT: Cgroup = { node: "node-1", path: "/kubepods/besteffort" };
const WEIGHT_FILE = isCgroupV2 ? "cpu.weight" : "cpu.shares";
export const QUOTA_FILE = isCgroupV2 ? "cpu.max" : "cpu.cfs_quota_us";

export interface Worker {
  kind: BatchKind;
  /** Names its pod or its cgroup, and the file of its count. */
  name: string;
  cgroup: Cgroup;
}

export interface BatchWork {
  workers: Worker[];
  remove: () => Promise<void>;
}

export const fileOf = (cgroup: Cgroup, file: string): string => fromOutside(cgroupFile(cgroup, file));

/** Undefined once the process or the cgroup has gone. */
export function readIfThere(file: string): string | undefined {
  try {
    return readFileSync(file, "utf8");
  } catch (error) {
    if (["ENOENT", "ENODEV", "ESRCH"].includes(codeOf(error) ?? "")) return undefined;
    throw error;
  }
}

export function pidsIn(cgroup: Cgroup): number[] {
  return (
    readIfThere(fromOutside(processesFile(cgroup)))
      ?.match(/\d+/g)
      ?.map(Number) ?? []
  );
}

export function signalWorkers(workers: readonly Worker[], signal: "SIGSTOP" | "SIGCONT" | "SIGKILL"): void {
  for (const pid of workers.flatMap(({ cgroup }) => pidsIn(cgroup))) {
    try {
      process.kill(pid, signal);
    } catch (error) {
      if (codeOf(error) !== "ESRCH") throw error;
    }
  }
}

/** A thread stops only once it gets a CPU, and its siblings work on until then. */
export async function pauseWorkers(workers: readonly Worker[]): Promise<void> {
  signalWorkers(workers, "SIGSTOP");
  const isRunning = (pid: number): boolean => /\) R /.test(readIfThere(`/proc/${pid}/stat`) ?? "");
  while (workers.some(({ cgroup }) => pidsIn(cgroup).some(isRunning))) await sleep(5);
}

export function unitsDone({ name }: Worker): number {
  return Number(readFileSync(fromOutside(`${COUNTS}/${name}`)).readBigUInt64LE());
}

/** In CPUs, for each batch pod. */
export function limitOf({ limitShare }: Scenario): number | undefined {
  return limitShare === undefined ? undefined : Math.round(limitShare * availableParallelism() * 1000) / 1000;
}

const nameFor = (kind: BatchKind): string => `batch-${kind}-${randomUUID().slice(0, 8)}`;

function argumentsOf(kind: BatchKind, countFile: string): string[] {
  const pace = PACES[kind];
  return [kind, countFile, String(pace ? 1 : availableParallelism()), String(pace ?? 0)];
}

/**
 * Runs a script, and gives the function that runs a second one to undo it. A shell of its own waits on a pipe
 * in between, so the second also runs after a failure, Ctrl-C or kill -9.
 */
async function holdChange(change: string, undo: string): Promise<() => Promise<void>> {
  const script = `trap ${quote(`set +e; ${undo}`)} EXIT; trap exit PIPE; ${change}; echo; read -r _ || true`;
  const shell = spawn("sh", ["-ec", script], { detached: true, stdio: ["pipe", "pipe", "inherit"] });
  const ended = once(shell, "exit");
  await Promise.race([once(shell.stdout, "data"), ended]);
  if (shell.exitCode !== null) throw new Error(`this failed: ${change}`);
  return async () => {
    shell.stdin.end();
    await ended;
  };
}

/** Gives the function that clears it. The kernel then leaves the default weight, so the kubelet's is put back. */
export function makeTierIdle(): Promise<() => Promise<void>> {
  const [idle, weight] = [fileOf(BEST_EFFORT, "cpu.idle"), fileOf(BEST_EFFORT, WEIGHT_FILE)];
  if (!existsSync(idle)) throw new Error("this benchmark needs cpu.idle, which came in Linux 5.15");
  const own = readFileSync(weight, "utf8").trim();
  return holdChange(`echo 1 > ${quote(idle)}`, `echo 0 > ${quote(idle)}; echo ${own} > ${quote(weight)}`);
}

async function prepare(workers: readonly Worker[], { cpuShare }: Arm): Promise<void> {
  await waitFor("the batch work to be ready", () => workers.every((worker) => unitsDone(worker) > 0));
  if (cpuShare === undefined) return;
  const all = await onlineCpus("node-1");
  const cpus = all.slice(-Math.max(1, Math.floor(all.length * cpuShare)));
  for (const { cgroup } of workers) writeFileSync(fileOf(cgroup, "cpuset.cpus"), cpus.join());
}

export async function startPods({ image }: Programs, scenario: Scenario, arm: Arm): Promise<BatchWork> {
  const isOversold = arm.batch === "oversold";
  const resources = isOversold ? { requests: REQUESTS, limits: { cpu: limitOf(scenario) } } : {};
  const volumeMounts = [
    { name: "counts", mountPath: "/counts" },
    { name: "scratch", mountPath: "/scratch" },
  ];
  const volumes = [
    { name: "counts", hostPath: { path: COUNTS, type: "DirectoryOrCreate" } },
    { name: "scratch", emptyDir: {} },
  ];
  const named = scenario.kinds.map((kind) => ({ kind, name: nameFor(kind) }));
  await apply(
    ...named.map(({ kind, name }) => {
      const command = ["batch", ...argumentsOf(kind, `/counts/${name}`)];
      const containers = [{ name: "main", image, command, resources, volumeMounts }];
      return pod(name, {
        class: isOversold ? "oversold" : undefined,
        spec: { nodeName: "node-1", containers, volumes },
      });
    }),
  );
  const workers: Worker[] = [];
  for (const { kind, name } of named) workers.push({ kind, name, cgroup: await cgroupOf(name) });
  await prepare(workers, arm);
  const remove = async (): Promise<void> => {
    signalWorkers(workers, "SIGKILL");
    await kubectl(["delete", "pods", "--ignore-not-found", ...named.map(({ name }) => name)]);
  };
  return { workers, remove };
}

/** The script that makes a cgroup as the kubelet does for a pod with no CPU request, and the folders that it makes. */
function cgroupScript(cgroup: Cgroup, limit: number | undefined): { script: string[]; folders: string[] } {
  const folders = [...new Set(["cpu.", "cpuacct.", "cpuset."].map((file) => dirname(fileOf(cgroup, file))))];
  const write = (to: Cgroup, file: string, value: string | number): string =>
    `echo ${value} > ${quote(fileOf(to, file))}`;
  const inherit = (file: string): string =>
    write(cgroup, file, `$(cat ${quote(fileOf(parentOf(cgroup), file))})`);
  const script = [
    `mkdir ${quote(...folders)}`,
    ...(isCgroupV2
      ? [write(parentOf(cgroup), "cgroup.subtree_control", "+cpu +cpuset")]
      : ["cpuset.cpus", "cpuset.mems"].map(inherit)),
    write(cgroup, WEIGHT_FILE, isCgroupV2 ? 1 : 2),
    ...(limit === undefined ? [] : [write(cgroup, QUOTA_FILE, Math.round(limit * PERIOD_MICROS))]),
  ];
  return { script, folders };
}

/**
 * Stock batch work beside Gleaner's, in cgroups that copy a pod's and its container's. Gleaner would take real pods
 * for services: it would throttle its own batch pods for their sake, and undo their cpusets.
 */
export async function startStandIns({ batch }: Programs, scenario: Scenario, arm: Arm): Promise<BatchWork> {
  const limit = limitOf(scenario);
  // A limit makes a stock pod Burstable. The other arms stand for systems that keep it BestEffort.
  const tier = arm === STOCK && limit !== undefined ? "/kubepods/burstable" : BEST_EFFORT.path;
  const workers: Worker[] = [];
  const undos: (() => Promise<void>)[] = [];
  const remove = async (): Promise<void> => {
    for (const undo of undos) await undo();
  };
  try {
    for (const kind of scenario.kinds) {
      const name = nameFor(kind);
      const cgroup: Cgroup = { node: "node-1", path: `${tier}/${name}/main` };
      const [ofPod, own] = [cgroupScript(parentOf(cgroup), limit), cgroupScript(cgroup, limit)];
      const start = [
        ...[`mkdir -p ${quote(fromOutside(COUNTS))}`, ...ofPod.script, ...own.script],
        `${quote(batch, ...argumentsOf(kind, fromOutside(`${COUNTS}/${name}`)))} & :`,
        ...own.folders.map((folder) => `echo $! > ${quote(`${folder}/cgroup.procs`)}`),
      ];
      const stop = `kill -KILL $!; wait; rmdir ${quote(...own.folders, ...ofPod.folders)}`;
      undos.push(await holdChange(start.join("\n"), stop));
      workers.push({ kind, name, cgroup });
    }
    await prepare(workers, arm);
  } catch (error) {
    await remove();
    throw error;
  }
  return { workers, remove };
}
