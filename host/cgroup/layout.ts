import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";

/** Version 1 calls the io controller blkio. */
export type CgroupController = "cpu" | "cpuacct" | "cpuset" | "memory" | "io" | "pids";

/** Where each controller's hierarchy is mounted. On cgroup v2 they are all the same folder. */
export interface CgroupLayout {
  version: 1 | 2;
  roots: Readonly<Record<CgroupController, string>>;
}

/** `mount` is the machine's /sys/fs/cgroup. A hybrid machine keeps its controllers on v1. */
export function discoverCgroups(mount: string): CgroupLayout {
  const version = existsSync(join(mount, "cgroup.controllers")) ? 2 : 1;
  const entries = existsSync(mount) ? readdirSync(mount) : [];
  const rootOf = (controller: CgroupController): string => {
    if (version === 2) return mount;
    // Controllers that share a hierarchy are mounted under a joint name, such as cpu,cpuacct.
    const entry = entries.find((name) => name.split(",").includes(controller));
    if (entry === undefined) {
      throw new Error(`${mount} is not a cgroup v2 mount and has no v1 hierarchy for ${controller}`);
    }
    return join(mount, entry);
  };
  return {
    version,
    roots: {
      cpu: rootOf("cpu"),
      cpuacct: rootOf("cpuacct"),
      cpuset: rootOf("cpuset"),
      memory: rootOf("memory"),
      // A node works without these two, so they need not exist.
      io: version === 2 ? mount : join(mount, "blkio"),
      pids: version === 2 ? mount : join(mount, "pids"),
    },
  };
}
