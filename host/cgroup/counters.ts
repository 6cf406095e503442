// Reads what a cgroup has used of CPUs and disks, on either version. A cgroup can vanish between any two reads, so
// a file that cannot be read, or lacks its figure, gives undefined.

import { existsSync } from "node:fs";
import { join, normalize } from "node:path";
import { sum } from "../../core/base/sum.ts";
import { KeptFile, numberIn, readCounters, readIfThere } from "../kernel-file.ts";
import { type CgroupFile, cgroupFilePath, limitedCgroups } from "./files.ts";
import type { CgroupLayout } from "./layout.ts";

export interface CounterFiles extends CgroupLayout {
  /** Stands in for opening the file at each read. */
  read?: (path: string) => string | undefined;
}

export function readCounterFile(files: CounterFiles, cgroup: string, file: CgroupFile): string | undefined {
  return (files.read ?? readCounters)(cgroupFilePath(files, cgroup, file));
}

const cpuUsageFile = ({ version }: CgroupLayout): CgroupFile =>
  version === 2 ? "cpu.stat" : "cpuacct.usage";

function parseCpuMicros(text: string | undefined): number | undefined {
  const nanos = numberIn(text, /^(\d+)\s*$/);
  return nanos === undefined ? numberIn(text, /^usage_usec (\d+)$/m) : nanos / 1000;
}

/** The CPU time used since the cgroup was made. */
export function readCpuMicros(files: CounterFiles, cgroup: string): number | undefined {
  return parseCpuMicros(readCounterFile(files, cgroup, cpuUsageFile(files)));
}

/** The same for the whole node. It is exact, where /proc/stat counts in steps of 10 ms. */
export function openNodeCpuMicros(layout: CgroupLayout): KeptFile<number> {
  const path = normalize(cgroupFilePath(layout, "", cpuUsageFile(layout)));
  return KeptFile.showing("CPU usage", path, parseCpuMicros);
}

/** From cpu.stat: how long the cgroup's own quota held it back, summed over CPUs. */
export function parseThrottledMicros(text: string | undefined): number | undefined {
  const nanos = numberIn(text, /^throttled_time (\d+)$/m);
  return nanos === undefined ? numberIn(text, /^throttled_usec (\d+)$/m) : nanos / 1000;
}

/** How long a pod's own quotas have held it back. Its cgroup and each container's count only their own. */
export function readThrottledMicros(layout: CgroupLayout, podCgroup: string): number {
  return sum(
    [podCgroup, ...limitedCgroups(layout, podCgroup)],
    (cgroup) => parseThrottledMicros(readIfThere(cgroupFilePath(layout, cgroup, "cpu.stat"))) ?? 0,
  );
}

/** The time so far in which at least one task was stalled (`some`), or all that had work to do (`full`). */
export function parseStalledMicros(text: string | undefined, line: "some" | "full"): number | undefined {
  return numberIn(text, line === "some" ? /^some .* total=(\d+)$/m : /^full .* total=(\d+)$/m);
}

/** The time in which some task waited for a CPU. It needs cgroup v2 and pressure stall information. */
export function readWaitedMicros(files: CounterFiles, cgroup: string): number | undefined {
  if (files.version === 1) return undefined;
  return parseStalledMicros(readCounterFile(files, cgroup, "cpu.pressure"), "some");
}

/** The time in which all of its tasks waited for a CPU. The kernel has counted that since Linux 5.13. */
export function readAllWaitedMicros(layout: CgroupLayout, cgroup: string): number | undefined {
  return parseStalledMicros(readIfThere(cgroupFilePath(layout, cgroup, "cpu.pressure")), "full");
}

/** The time in which some task waited for a disk or for writeback. It needs cgroup v2 and pressure stall information. */
export function readDiskWaitedMicros(layout: CgroupLayout, cgroup: string): number | undefined {
  if (layout.version === 1) return undefined;
  return parseStalledMicros(readIfThere(cgroupFilePath(layout, cgroup, "io.pressure")), "some");
}

export type PressureResource = "cpu" | "memory" | "io";

/** The time in which some task of the node was stalled. The root cgroup's count goes before the machine's. */
export function openNodeStalledMicros(
  layout: CgroupLayout,
  proc: string,
  resource: PressureResource,
): KeptFile<number> {
  const own = join(layout.roots.cpu, `${resource}.pressure`);
  const path = existsSync(own) ? own : join(proc, "pressure", resource);
  return KeptFile.showing("total", path, (text) => parseStalledMicros(text, "some"));
}

/** From io.stat or blkio's io_service_bytes: bytes read and written, by major:minor. */
export function parseDiskBytes(text: string): Map<string, number> {
  const bytes = new Map<string, number>();
  // Some kernels put devices that have no counters on the line of the next one that has.
  const counters = /(\d+:\d+) (?:rbytes=(\d+) wbytes=(\d+)|(?:Read|Write) (\d+))/g;
  for (const [, device = "", read = 0, written = 0, either = 0] of text.matchAll(counters)) {
    bytes.set(device, (bytes.get(device) ?? 0) + Number(read) + Number(written) + Number(either));
  }
  return bytes;
}

/** The bytes that it has read and written, by major:minor. */
export function readDiskBytes(layout: CgroupLayout, cgroup: string): Map<string, number> | undefined {
  const file = layout.version === 2 ? "io.stat" : "blkio.throttle.io_service_bytes_recursive";
  const text = readIfThere(cgroupFilePath(layout, cgroup, file));
  return text === undefined ? undefined : parseDiskBytes(text);
}

/**
 * Tells of a major:minor whether cgroups' bytes on it are counted. On v1, newer kernels count them only once some
 * cgroup has had a limit on that disk.
 */
export function readCountedDisks(layout: CgroupLayout): (device: string) => boolean {
  if (layout.version === 2) return () => true;
  const counted = readDiskBytes(layout, "");
  return (device) => counted?.has(device) === true;
}
