// The files that bound a batch pod's processes and its share of the disks. Each holds one number, of which less is stricter.

import type { BatchSettings } from "../../core/crd/batch-settings.ts";
import { tryList } from "../inspect-machine.ts";
import { numberIn, readCounters, readIfThere } from "../kernel-file.ts";
import { type Cgroup, cgroupExists, type CgroupFile, cgroupFilePath } from "./files.ts";
import type { CgroupLayout } from "./layout.ts";

/** Of the usual 100. A weight only shares a busy disk out, so even the least starves nobody. */
const DISK_WEIGHTS = { normal: undefined, low: 10, idle: 1 };
const WEIGHT_FILES = { 1: ["blkio.bfq.weight"], 2: ["io.weight", "io.bfq.weight"] } as const;

/** The most that each file may hold. Undefined leaves it to the kubelet. */
export function boundsOf(
  { version }: CgroupLayout,
  settings: BatchSettings | undefined,
): [CgroupFile, number | undefined][] {
  const weight = settings && DISK_WEIGHTS[settings.diskPriority];
  return [
    ["pids.max", settings?.maxProcesses === 0 ? undefined : settings?.maxProcesses],
    ...WEIGHT_FILES[version].map((file): [CgroupFile, number | undefined] => [file, weight]),
  ];
}

/** A number or "max". Undefined where the kernel lacks the file. */
export function readBound({ layout, path }: Cgroup, file: CgroupFile): string | undefined {
  return /^(?:default )?(\d+|max)$/m.exec(readCounters(cgroupFilePath(layout, path, file)) ?? "")?.[1];
}

/** In the cgroup and below it, with those that have ended and are not yet waited for. */
export function countThreads({ layout, path }: Cgroup): number | undefined {
  return numberIn(readCounters(cgroupFilePath(layout, path, "pids.current")), /^(\d+)/);
}

export function hasProcessLimits(layout: CgroupLayout): boolean {
  if (layout.version === 1) return cgroupExists(layout, "", "pids");
  return /\bpids\b/.test(readIfThere(`${layout.roots.pids}/cgroup.controllers`) ?? "");
}

/** BFQ goes by weights and by every priority, the cost model by weights, and mq-deadline only by the class. */
export function disksThatHonour(
  priority: BatchSettings["diskPriority"],
  layout: CgroupLayout,
  sysfs: string,
): string[] {
  if (priority === "normal") return [];
  const costModels = readIfThere(cgroupFilePath(layout, "", "io.cost.qos"))?.split("\n") ?? [];
  return tryList(`${sysfs}/block`).filter((disk) => {
    const scheduler = /\[(.+)\]/.exec(readCounters(`${sysfs}/block/${disk}/queue/scheduler`) ?? "")?.[1];
    if (scheduler === "bfq" || (scheduler === "mq-deadline" && priority === "idle")) return true;
    const device = readCounters(`${sysfs}/block/${disk}/dev`)?.trim() ?? "";
    return costModels.some((line) => line.startsWith(`${device} enable=1`));
  });
}
