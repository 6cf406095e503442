// What the commands read once from a machine that they know nothing about: the kernel's features, the running processes
// and their sockets. Any file may be absent or closed to this user, so nothing here throws.
import { existsSync, readdirSync, readFileSync, type Stats, statSync } from "node:fs";
import { basename, join } from "node:path";

/** For files of which it only matters whether they can be read, and what they then say. */
function tryRead(path: string): string | undefined {
  try {
    return readFileSync(path, "utf8");
  } catch {
    return undefined;
  }
}

export function tryList(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch {
    return [];
  }
}

const POD_CGROUPS = { "kubepods.slice": "systemd", kubepods: "cgroupfs" } as const;
const NEEDED_CONTROLLERS = { v1: ["cpu", "cpuacct", "cpuset", "memory"], v2: ["cpu", "cpuset", "memory"] };

interface KernelFeatures {
  release: string;
  cgroupVersion: 1 | 2;
  missingControllers: string[];
  driver?: "systemd" | "cgroupfs";
  has: Record<"rootUsage" | "quota" | "pressure" | "schedstat" | "reclaim", boolean | undefined>;
}

/** Undefined where nothing is mounted on `mount`, the machine's /sys/fs/cgroup. */
export function readKernelFeatures(proc: string, mount: string): KernelFeatures | undefined {
  const entries = tryList(mount);
  if (entries.length === 0) return undefined;
  const unified = tryRead(join(mount, "cgroup.controllers"));
  const isV2 = unified !== undefined;
  const controllers = isV2 ? unified.trim().split(" ") : entries.flatMap((name) => name.split(","));
  const rootOf = (controller: string): string =>
    isV2 ? mount : join(mount, entries.find((name) => name.split(",").includes(controller)) ?? controller);

  const tiers = Object.entries(POD_CGROUPS).filter(([name]) => existsSync(join(rootOf("cpu"), name)));
  // Both are there after a change of driver, until the next boot.
  const driver = tiers.length === 1 ? tiers[0]?.[1] : undefined;
  // The root of a v2 hierarchy has no limits, so it cannot show which there are.
  const podsHave = (file: string): boolean | undefined =>
    tiers.length > 0 ? tiers.some(([name]) => existsSync(join(mount, name, file))) : undefined;
  return {
    release: tryRead(join(proc, "sys/kernel/osrelease"))?.trim() ?? "of unknown release",
    cgroupVersion: isV2 ? 2 : 1,
    missingControllers: NEEDED_CONTROLLERS[isV2 ? "v2" : "v1"].filter((name) => !controllers.includes(name)),
    driver,
    has: {
      rootUsage: existsSync(isV2 ? join(mount, "cpu.stat") : join(rootOf("cpuacct"), "cpuacct.usage")),
      quota: isV2 ? podsHave("cpu.max") : existsSync(join(rootOf("cpu"), "cpu.cfs_quota_us")),
      // With psi=0 the file can exist, and refuse to be read.
      pressure: tryRead(join(proc, "pressure/cpu")) !== undefined,
      schedstat: existsSync(join(proc, "1/schedstat")),
      reclaim: isV2 ? podsHave("memory.reclaim") : existsSync(join(rootOf("memory"), "memory.force_empty")),
    },
  };
}

/** False on another operating system, and in a container that has no /sys. */
export function hasCpuTopology(sysfs: string): boolean {
  return existsSync(join(sysfs, "devices/system/cpu/online"));
}

interface ProcessCommand {
  pid: number;
  argv: string[];
}

/** Undefined for a kernel thread, and for a process that has ended. */
export function readProcess(proc: string, pid: number): ProcessCommand | undefined {
  const line = tryRead(join(proc, String(pid), "cmdline"))?.replace(/\0+$/, "");
  return line ? { pid, argv: line.split("\0") } : undefined;
}

export function listProcesses(proc: string): ProcessCommand[] {
  return tryList(proc)
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => readProcess(proc, Number(pid)) ?? []);
}

/** Whether it is in a container's PID namespace, as the kubelet of kind is on a workstation. */
export function isContained(proc: string, pid: number): boolean {
  return /^NSpid:\t\d+\t/m.test(tryRead(join(proc, String(pid), "status")) ?? "");
}

/** Whether it is in this process's cgroups, as all the processes of one container are. */
export function sharesOurCgroups(proc: string, pid: number): boolean {
  const ours = tryRead(join(proc, "self/cgroup"));
  return ours !== undefined && ours === tryRead(join(proc, String(pid), "cgroup"));
}

/** Where we can read a file that a process names: it may have other mounts than we do. That takes root. */
export function asSeenBy(proc: string, pid: number): (path: string) => string {
  return (path) => `${join(proc, String(pid), path.startsWith("/") ? "root" : "cwd")}/${path}`;
}

const LISTENING_FLAGS = "00010000";
const CONNECTED_STATE = "03";

function tryStat(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/**
 * Reads the kernel's table of the runtime's sockets. To connect would be no mere reading: the runtime takes each
 * caller for a plugin, and makes the next one wait.
 */
export function inspectNriSocket(
  socket: string,
  proc: string,
  runtimePid = 1,
): { nriSocket: "listening" | "stale" | "absent"; nriConnections: number } {
  const file = tryStat(socket);
  if (!file?.isSocket()) return { nriSocket: "absent", nriConnections: 0 };
  const table = tryRead(join(proc, String(runtimePid), "net/unix"));
  if (table === undefined) return { nriSocket: "listening", nriConnections: 0 };

  const isOurs = (path: string): boolean => {
    if (basename(path) !== basename(socket)) return false;
    // A pod has the socket under another path and may not follow the runtime's, so there the name has to do.
    const theirs = tryStat(asSeenBy(proc, runtimePid)(path.replace(/^\/var\/run\//, "/run/")));
    return !theirs || (theirs.dev === file.dev && theirs.ino === file.ino);
  };
  const rows = table.split("\n").flatMap((line) => {
    const [, flags, state, path] = /^\S+: \S+ \S+ (\S+) \S+ (\S+) +\d+ (.+)$/.exec(line) ?? [];
    return path !== undefined && isOurs(path) ? { flags, state } : [];
  });
  return {
    nriSocket: rows.some(({ flags }) => flags === LISTENING_FLAGS) ? "listening" : "stale",
    nriConnections: rows.filter(({ state }) => state === CONNECTED_STATE).length,
  };
}
