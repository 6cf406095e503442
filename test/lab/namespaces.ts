import { spawn } from "node:child_process";
import { existsSync, mkdirSync, openSync, readFileSync, writeFileSync } from "node:fs";
import { basename, delimiter, join } from "node:path";
import {
  hierarchies,
  isCgroupV2,
  isLabProcess,
  joining,
  moveNodeProcessesToLeaf,
  type Side,
} from "./cgroups.ts";
import { labPath } from "./paths.ts";
import { waitFor } from "./progress.ts";
import { SEARCH_PATH } from "./requirements.ts";
import { quote, run, type RunOptions } from "./shell.ts";

const KINDS = ["--mount", "--net", "--uts", "--ipc", "--cgroup"];
const HOLDER_FILE = labPath("holder.pid");

/** The kubelet writes these machine-wide settings unless they already read so. Plain files stand in for them. */
const KUBELET_SYSCTLS = {
  "vm/overcommit_memory": 1,
  "vm/panic_on_oom": 0,
  "kernel/panic": 10,
  "kernel/panic_on_oops": 1,
  "kernel/keys/root_maxkeys": 1_000_000,
  "kernel/keys/root_maxbytes": 25_000_000,
};

/** Mounted anew inside the cgroup namespace, each hierarchy has the lab's cgroup as its root. */
function cgroupMounts(): string[] {
  if (isCgroupV2) return ["mount -t cgroup2 cgroup2 /sys/fs/cgroup"];
  return [
    "mount -t tmpfs tmpfs /sys/fs/cgroup",
    ...hierarchies().flatMap(({ mountPoint, controllers }) => {
      const options = controllers.startsWith("name=") ? `none,${controllers}` : controllers;
      const joint = basename(mountPoint).split(",");
      return [
        `mkdir ${mountPoint}`,
        `mount -t ${controllers === "" ? "cgroup2" : `cgroup -o ${options}`} cgroup ${mountPoint}`,
        ...(joint.length > 1 ? joint.map((name) => `ln -s ${joint.join()} /sys/fs/cgroup/${name}`) : []),
      ];
    }),
  ];
}

function initScript(): string {
  return [
    "set -e",
    "hostname node-1",
    "mount -t sysfs sysfs /sys",
    ...cgroupMounts(),
    "mount -t tmpfs tmpfs /run",
    `mount --bind ${quote(labPath("lib"))} /var/lib`,
    `mount --bind ${quote(labPath("log"))} /var/log`,
    "mkdir /run/sysctl",
    ...Object.entries(KUBELET_SYSCTLS).flatMap(([name, value]) => [
      `echo ${value} > /run/sysctl/${basename(name)}`,
      `[ ! -e /proc/sys/${name} ] || mount --bind /run/sysctl/${basename(name)} /proc/sys/${name}`,
    ]),
    "mount --make-rshared /",
    `touch ${quote(labPath("mounted"))}`,
    // As process 1, the shell reaps the runtime's orphans while it waits.
    "while :; do sleep 3600 & wait; done",
  ].join("\n");
}

/** The process that holds the namespaces open, if the lab is up. */
function holder(): number | undefined {
  const pid = existsSync(HOLDER_FILE) ? Number(readFileSync(HOLDER_FILE, "utf8")) : undefined;
  return pid !== undefined && isLabProcess(pid) ? pid : undefined;
}

export function isUp(): boolean {
  return holder() !== undefined;
}

function holderFolder(): string {
  const pid = holder();
  if (pid === undefined) throw new Error("the lab is not up; start it with: npm run lab -- up");
  return `/proc/${pid}`;
}

export async function createNamespaces(): Promise<void> {
  for (const folder of ["lib", "log"]) mkdirSync(labPath(folder), { recursive: true });
  const logFile = labPath("log", "init.log");
  const log = openSync(logFile, "a");
  const unshare = ["unshare", ...KINDS, "--pid", "--fork", "--kill-child", "--mount-proc"];
  const [program = "", ...args] = joining("node-1", [...unshare, "sh", "-c", initScript()]);
  const child = spawn(program, args, { cwd: "/", detached: true, stdio: ["ignore", log, log] });
  child.unref();
  writeFileSync(HOLDER_FILE, String(child.pid));
  await waitFor("the lab's mounts", () => existsSync(labPath("mounted")) || child.exitCode !== null);
  if (child.exitCode !== null) {
    throw new Error(
      `this machine does not let the lab make its namespaces: ${readFileSync(logFile, "utf8")}`,
    );
  }
  moveNodeProcessesToLeaf();
}

/** The command line that runs `command` inside the lab, with its tools ready to use. */
export function inside(side: Side, command: readonly string[], cwd = "/"): string[] {
  const folder = holderFolder();
  const environment = {
    PATH: [labPath("bin"), labPath("programs"), SEARCH_PATH].join(delimiter),
    KUBECONFIG: labPath("config", "admin.kubeconfig"),
    KUBECACHEDIR: labPath("kubectl"),
    HELM_CACHE_HOME: labPath("helm"),
    HELM_CONFIG_HOME: labPath("helm"),
    HELM_DATA_HOME: labPath("helm"),
    CRI_CONFIG_FILE: labPath("config", "crictl.yaml"),
    NO_PROXY: "*",
    no_proxy: "*",
  };
  return joining(side, [
    ...["nsenter", `--target=${basename(folder)}`, ...KINDS, `--pid=${folder}/ns/pid_for_children`],
    ...["env", "--unset=NOTIFY_SOCKET", `--chdir=${cwd}`],
    ...Object.entries(environment).map(([name, value]) => `${name}=${value}`),
    ...command,
  ]);
}

/** The command line that runs `command` on the lab's network, and otherwise as the caller runs. */
export function onNetwork(command: readonly string[]): string[] {
  return ["nsenter", `--net=${holderFolder()}/ns/net`, ...command];
}

export async function runInside(command: readonly string[], options: RunOptions = {}): Promise<string> {
  const full = inside("off-node", command, options.cwd);
  return run(full, { timeoutMs: 600_000, ...options, shownAs: command });
}

/** Where a file of the lab's can be read from outside. */
export function fromOutside(path: string): string {
  return join(holderFolder(), "root", path);
}
