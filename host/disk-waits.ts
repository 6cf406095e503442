// Reads from /proc how busy the disks are, and which threads wait for one.

import { readdir } from "node:fs/promises";
import { join } from "node:path";
import type { Slices } from "../daemon/time-slices.ts";
import { KeptFile, readCounters } from "./kernel-file.ts";

/** How long each block device has had a request in flight, by name. */
export function openDiskBusyMs(proc: string): KeptFile<Map<string, number>> {
  const line = /^ *\d+ +\d+ (\S+)(?: \d+){9} (\d+)/gm;
  return new KeptFile(
    join(proc, "diskstats"),
    (text) => new Map(Array.from(text.matchAll(line), ([, name = "", ms]) => [name, Number(ms)])),
  );
}

/** Each as a path for `isBlocked`. A process that has gone has none. */
export async function threadsOf(proc: string, pid: string, slices: Slices): Promise<string[]> {
  const folder = `${proc}/${pid}/task`;
  const ids = await slices.waitFor(readdir(folder).catch(() => []));
  return ids.map((id) => `${folder}/${id}`);
}

/** Whether a thread is in the sleep that no signal ends, which is mostly a wait for a disk or for writeback. */
export function isBlocked(thread: string): boolean {
  const stat = readCounters(`${thread}/stat`) ?? "";
  // The thread chooses its own name, which stands in brackets and may hold brackets.
  return stat[stat.lastIndexOf(")") + 2] === "D";
}
