// Reads how the kernel schedules a pod's threads, without any of the product's code.

import { dirname } from "node:path";
import { type Cgroup, cgroupFile, parentOf, processesFile, usesV2 } from "./kernel.ts";
import { runOn } from "./nodes.ts";

export interface Thread {
  id: number;
  /** 0 is SCHED_OTHER, and 5 SCHED_IDLE. */
  policy: number;
  /** Before Linux 6.12 no thread has one. */
  hasLongSlice: boolean;
  /** As ionice prints it. */
  disk: string;
}

export const YIELDING = { policy: 5, hasLongSlice: true, disk: "best-effort: prio 7" };
export const ORDINARY = { policy: 0, hasLongSlice: false, disk: "none: prio 0" };

/** Every thread of a container's pod, the pause container's too. */
export async function threadsOfPod(container: Cgroup): Promise<Thread[]> {
  const lists = `${dirname(processesFile(parentOf(container)))}/*/${usesV2(container.node) ? "cgroup.threads" : "tasks"}`;
  const script = `for id in $(cat ${lists}); do echo $id $(grep -E '^(policy|se.slice)' /proc/$id/sched) disk $(ionice -p $id); done`;
  return (await runOn(container.node, script)).split("\n").map((line) => ({
    id: parseInt(line),
    policy: Number(/policy : (\d+)/.exec(line)?.[1]),
    hasLongSlice: line.includes("se.slice : 100000000 "),
    disk: line.replace(/.* disk /, ""),
  }));
}

/** The settings that the threads of a container's pod have, each once. */
export async function schedulingOfPod(container: Cgroup): Promise<Omit<Thread, "id">[]> {
  const all = (await threadsOfPod(container)).map(({ policy, hasLongSlice, disk }) => ({
    policy,
    hasLongSlice,
    disk,
  }));
  return [...new Map(all.map((each) => [JSON.stringify(each), each])).values()];
}

export function readPodFile(container: Cgroup, file: `pids.${string}`): Promise<string> {
  return runOn(container.node, `cat ${cgroupFile(parentOf(container), file)}`);
}
