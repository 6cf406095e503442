// Reads how the kernel schedules a pod's threads, without any of the product's code.

import { dirname } from "node:path";
import { type Cgroup, cgroupFile, parentOf, processesFile, usesV2 } from "./kernel.ts";
import { runOn } from "./nodes.ts";
import { quote } from "./shell.ts";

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

const SCHED_GETATTR = process.arch === "arm64" ? 275 : 315;
/** Prints a thread's policy and slice. /proc shows no slice under SCHED_IDLE, and every Debian has Perl. */
const GET_ATTR = `$a = "\\0" x 48; syscall(${SCHED_GETATTR}, $ARGV[0] + 0, $a, 48, 0) and die $!; print join " ", unpack "x4 L x16 Q", $a`;

/** Every thread of a container's pod, the pause container's too. */
export async function threadsOfPod(container: Cgroup): Promise<Thread[]> {
  const lists = `${dirname(processesFile(parentOf(container)))}/*/${usesV2(container.node) ? "cgroup.threads" : "tasks"}`;
  const script = `for id in $(cat ${lists}); do echo $id $(perl -e ${quote(GET_ATTR)} $id) $(ionice -p $id); done`;
  return (await runOn(container.node, script)).split("\n").map((line) => {
    const [id, policy, sliceNs, ...disk] = line.split(" ");
    return {
      id: Number(id),
      policy: Number(policy),
      hasLongSlice: sliceNs === "100000000",
      disk: disk.join(" "),
    };
  });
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
