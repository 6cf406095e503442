// Finds the threads of a cgroup. The kernel gives their ids in the reader's PID namespace, as the system calls take them.

import { readIfThere } from "../kernel-file.ts";
import { childCgroups, isConmon } from "./files.ts";
import type { CgroupLayout } from "./layout.ts";

/** The ids in a cgroup and in each one below it, a cgroup at a time. CRI-O's monitors are the runtime's, and left out. */
export function* threadsBelow(layout: CgroupLayout, cgroup: string): Generator<number[]> {
  const file = `${layout.roots.cpu}/${cgroup}/${layout.version === 2 ? "cgroup.threads" : "tasks"}`;
  // Version 2 shows a thread of another namespace as 0, which a system call would take for its caller.
  yield (readIfThere(file)?.match(/^[1-9]\d*$/gm) ?? []).map(Number);
  for (const child of childCgroups(layout.roots.cpu, cgroup)) {
    if (!isConmon(child)) yield* threadsBelow(layout, child);
  }
}
