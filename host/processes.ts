// Reads the host's processes from /proc: which pod each belongs to, and how many of their threads want a CPU.

import { existsSync, readdirSync } from "node:fs";
import { readdir } from "node:fs/promises";
import { uptime } from "node:os";
import { basename } from "node:path";
import { Slices } from "../daemon/time-slices.ts";
import { podUidIn } from "./cgroup/pod-cgroups.ts";
import { readCounters, readIfThere } from "./kernel-file.ts";

/** From `stat`, of a process or of one thread. */
interface TaskStat {
  isRunnable: boolean;
  /** Of all its threads. */
  cpuTicks: number;
  threads: number;
  /** Tells it from an earlier task that had the same id. */
  startTicks: number;
}

function parseTaskStat(text = ""): TaskStat | undefined {
  // The task chooses its own name, which stands in brackets and may hold brackets and spaces.
  const fields = text.slice(text.lastIndexOf(")") + 2).split(" ", 20);
  if (fields.length < 20) return undefined;
  return {
    isRunnable: fields[0] === "R",
    cpuTicks: Number(fields[11]) + Number(fields[12]),
    threads: Number(fields[17]),
    startTicks: Number(fields[19]),
  };
}

interface ThreadTimes {
  ranMs: number;
  /** Grows only when the wait ends. */
  waitedMs: number;
}

/** A kernel that keeps no such times has no `schedstat`, or fills it with zeros. */
function parseSchedstat(text = ""): ThreadTimes | undefined {
  const [, ran, waited] = /^([1-9]\d*) (\d+) /.exec(text) ?? [];
  return ran === undefined ? undefined : { ranMs: Number(ran) / 1e6, waitedMs: Number(waited) / 1e6 };
}

/** From `cgroup`: the path in the CPU controller's hierarchy, as seen from the reader's cgroup namespace. */
function parseCgroupPath(text = ""): string | undefined {
  return (/^\d+:(?:[^:\n]*,)?cpu(?:,[^:\n]*)?:(.*)$/m.exec(text) ?? /^0::(.*)$/m.exec(text))?.[1];
}

/** The unit of the times in `stat`, on every architecture that Gleaner runs on. */
const MS_PER_TICK = 10;

/** This and `threadAgeMs` take an id in our own PID namespace, as system calls do. */
export function isThreadIn(id: number, cgroup: string): boolean {
  // Seen from a cgroup namespace, a path lacks the part that it shares with ours. The last name is a unique one.
  return (
    parseCgroupPath(readIfThere(`/proc/${id}/cgroup`))
      ?.split("/")
      .includes(basename(cgroup)) ?? false
  );
}

/** 0 for a thread that has ended. */
export function threadAgeMs(id: number): number {
  const stat = parseTaskStat(readCounters(`/proc/${id}/task/${id}/stat`));
  return stat ? uptime() * 1000 - stat.startTicks * MS_PER_TICK : 0;
}

export const showsHostProcesses = (proc: string): boolean => existsSync(`${proc}/1`);

/** Whether the kernel keeps the times that threads ran and waited. */
export const hasSchedstat = (proc: string): boolean =>
  parseSchedstat(readIfThere(`${proc}/1/schedstat`)) !== undefined;

/** A process seldom moves to another cgroup, and its id is seldom used again between two listings. */
const TRUST_MS = 60_000;

interface KnownPods {
  has(uid: string): boolean;
}

interface ProcessCgroup {
  /** Each name in its path that could be a pod's uid, outermost first: a pod can hold cgroups of its own. */
  podUids: string[];
  isOnNode: boolean;
  trustedUntilMs: number;
}

/** Tells the pod of each of the host's processes. Without the host's PID namespace, cgroup.procs cannot. */
export class Processes {
  #cgroups = new Map<string, ProcessCgroup>();

  constructor(private readonly proc: string) {}

  /** The pod's uid by process id; undefined for a process in none of `pods`. Throws when `proc` is unreadable. */
  async list(pods: KnownPods, nowMs: number, slices: Slices): Promise<Map<string, string | undefined>> {
    const names = await slices.waitFor(readdir(this.proc));
    // A reader with a cgroup namespace of its own sees itself at "/", and all else above that. For any other,
    // what lies above "/" is outside the node, which is then only a part of its machine.
    const seesNodeAsRoot = (this.#cgroupOf("self") ?? "/") !== "/";
    const cgroups = new Map<string, ProcessCgroup>();
    const found = new Map<string, string | undefined>();
    for (const pid of names.filter((name) => /^\d+$/.test(name))) {
      let cgroup = this.#cgroups.get(pid);
      if (!cgroup || cgroup.trustedUntilMs <= nowMs) {
        if (slices.isOver) await slices.rest();
        const path = this.#cgroupOf(pid);
        if (path === undefined) continue;
        cgroup = {
          podUids: path.split("/").flatMap((name) => podUidIn(name) ?? []),
          isOnNode: !(seesNodeAsRoot && /^\/\.\.(\/|$)/.test(path)),
          // A new process is looked up twice: the runtime moves it into its container just after starting it.
          trustedUntilMs: cgroup ? nowMs + TRUST_MS : nowMs,
        };
      }
      cgroups.set(pid, cgroup);
      const uid = cgroup.podUids.find((candidate) => pods.has(candidate));
      if (uid !== undefined || cgroup.isOnNode) found.set(pid, uid);
    }
    this.#cgroups = cgroups;
    return found;
  }

  #cgroupOf(pid: string): string | undefined {
    return parseCgroupPath(readIfThere(`${this.proc}/${pid}/cgroup`));
  }
}

/** A longer list of threads is read off the event loop. */
const MANY_THREADS = 500;

/** Mean numbers of threads between two passes. */
export interface ThreadLoad {
  spanMs: number;
  /** Threads that ran or waited for a CPU or for quota, by the uid of each pod that has a process. */
  pods: ReadonlyMap<string, number>;
  /** The same for all other processes. */
  outside: number;
  /** Of `pods`, those that are known to have waited. */
  waiting: ReadonlyMap<string, number>;
  /** How long the pass held the event loop in all. It grows with the node's threads, so pace the passes by it. */
  workMs: number;
}

interface PassOptions {
  /** Leaves out all other processes, which is cheaper. */
  podsOnly?: boolean;
  /** Also finds threads that hardly ever get a CPU, at the cost of reading every idle one. */
  closely?: boolean;
}

interface SeenProcess {
  stat: TaskStat;
  /** By thread id. */
  times: ReadonlyMap<string, ThreadTimes>;
}

/** Measures load by pod, which the kernel does not keep, from the host's /proc. */
export class RunnableThreads {
  readonly #processes: Processes;
  #last: { atMs: number; seen: ReadonlyMap<string, SeenProcess> } | undefined;

  constructor(private readonly proc: string) {
    this.#processes = new Processes(proc);
  }

  /** The first pass only sets the baseline. One at a time. Throws when `proc` is unreadable. */
  async pass(pods: KnownPods, nowMs: number, options: PassOptions = {}): Promise<ThreadLoad | undefined> {
    const slices = new Slices();
    const last = this.#last;
    const spanMs = nowMs - (last?.atMs ?? nowMs);
    const seen = new Map<string, SeenProcess>();
    const load = { spanMs, pods: new Map<string, number>(), waiting: new Map<string, number>(), outside: 0 };

    for (const [pid, uid] of await this.#processes.list(pods, nowMs, slices)) {
      if (uid === undefined && options.podsOnly) continue;
      if (slices.isOver) await slices.rest();
      const stat = parseTaskStat(readCounters(`${this.proc}/${pid}/stat`));
      if (!stat) continue;
      const known = last?.seen.get(pid);
      const before = known?.stat.startTicks === stat.startTicks ? known : undefined;
      // Most processes sleep, and their threads need no reading.
      const { times, runnable, waiting } =
        before?.stat.cpuTicks === stat.cpuTicks && !stat.isRunnable && !options.closely
          ? { times: before.times, runnable: 0, waiting: 0 }
          : await this.#measure(pid, stat, before, { ...options, spanMs, slices });
      seen.set(pid, { stat, times });
      if (uid === undefined) {
        load.outside += runnable;
      } else {
        load.pods.set(uid, (load.pods.get(uid) ?? 0) + runnable);
        load.waiting.set(uid, (load.waiting.get(uid) ?? 0) + waiting);
      }
    }
    this.#last = { atMs: nowMs, seen };
    return spanMs > 0 ? { ...load, workMs: slices.workMs } : undefined;
  }

  async #measure(
    pid: string,
    stat: TaskStat,
    before: SeenProcess | undefined,
    { spanMs, slices, closely }: PassOptions & { spanMs: number; slices: Slices },
  ): Promise<Pick<SeenProcess, "times"> & { runnable: number; waiting: number }> {
    const folder = `${this.proc}/${pid}/task`;
    const result = { times: new Map<string, ThreadTimes>(), runnable: 0, waiting: 0 };
    for (const id of stat.threads === 1 ? [pid] : await listThreads(folder, stat.threads, slices)) {
      if (slices.isOver) await slices.rest();
      const then = before?.times.get(id);
      const now = parseSchedstat(readCounters(`${folder}/${id}/schedstat`));
      if (now) result.times.set(id, now);
      if (spanMs <= 0) continue;
      const isRunnable = (): boolean =>
        (id === pid ? stat : parseTaskStat(readCounters(`${folder}/${id}/stat`)))?.isRunnable ?? false;

      if (!then || !now || now.ranMs < then.ranMs) {
        // A new thread's state also stands for those that came and went unseen.
        if (isRunnable()) result.runnable++;
      } else if (now.ranMs > then.ranMs) {
        const ran = Math.min(1, (now.ranMs - then.ranMs) / spanMs);
        const waited = Math.min(1 - ran, Math.max(0, now.waitedMs - then.waitedMs) / spanMs);
        result.runnable += ran + waited;
        result.waiting += waited;
      } else if ((closely || id === pid) && isRunnable()) {
        result.runnable++;
        result.waiting++;
      }
    }
    return result;
  }
}

async function listThreads(folder: string, count: number, slices: Slices): Promise<string[]> {
  if (count > MANY_THREADS) return slices.waitFor(readdir(folder).catch(() => []));
  try {
    return readdirSync(folder);
  } catch {
    return [];
  }
}
