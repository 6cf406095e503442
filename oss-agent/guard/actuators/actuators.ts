// The actuators carry out what the guard decides, by direct writes to pods' cgroups through host/. This file holds
// those of the guard's rounds. The memory defence has its own: the ceilings and the killer.

import { basename } from "node:path";
import type { Logger } from "pino";
import { messageOf } from "../../../core/base/errors.ts";
import { type CgroupLimits, type PodThrottle, throttleKey } from "../../../host/cgroup/limits.ts";
import { NO_CACHE, type PageCache, reclaimPageCache } from "../../../host/cgroup/memory.ts";
import type { ThrottledResource } from "../../../host/undo-log.ts";
import type { GuardedNode } from "../signals/source.ts";
import { CpuBurst } from "./cpu-burst.ts";
import { MemoryProtection } from "./memory-protection.ts";

/** Nothing here throws, or calls the API server. */
export interface Actuators {
  /**
   * Holds a pod to this many millicores, or to this many bytes a second on each disk, from now until the next
   * call; undefined gives it its own limit back. False when the kernel refused, or the pod has gone.
   * With `onlyIfNoted` it is also refused when the undo log cannot be written.
   */
  limit(
    uid: string,
    resource: ThrottledResource,
    amount: number | undefined,
    options?: { onlyIfNoted: boolean },
  ): boolean;
  /** Has the kernel take up to this much page cache from a pod. Resolves to how much it lost. */
  reclaim(uid: string, bytes: number): Promise<PageCache>;
  /** Repairs limits that something has undone, and keeps memory protection and CPU burst in step. Call it often. */
  maintain(): void;
  /** What this node cannot do. */
  unavailable(): { name: string; reason: string }[];
  /** Lifts every limit, or keeps them for the next process. That lifts those it has not set again by its first `maintain`. */
  close(options?: { keepLimits?: boolean }): Promise<void>;
}

/** For a guard that only observes. A dry run alone still protects memory, allows bursts and shares the CPU. */
export const NO_ACTUATORS: Actuators = {
  limit: (_uid, _resource, amount) => amount === undefined,
  reclaim: () => Promise.resolve(NO_CACHE),
  maintain: () => undefined,
  unavailable: () => [],
  close: () => Promise.resolve(),
};

export interface ActuatorOptions {
  node: GuardedNode;
  limits: CgroupLimits;
  log: Logger;
}

type ThrottleId = Pick<PodThrottle, "podUid" | "resource">;

const keyOf = ({ podUid, resource }: ThrottleId): string => throttleKey(podUid, resource);

export function startActuators({ node, limits, log }: ActuatorOptions): Actuators {
  const { undoLog } = limits;
  /** Any other throttle is an earlier agent's, or one that the kernel would not lift. */
  const wanted = new Map<string, ThrottleId & { amount: number }>();
  const problems = new Map<string, string>();
  const memory = new MemoryProtection(node, undoLog.memoryProtection);
  const burst = new CpuBurst(node, undoLog.cpuBurst);
  let reclaims = Promise.resolve(NO_CACHE);

  function setProblem(feature: string, problem: string | undefined): void {
    if (problem === undefined) return void problems.delete(feature);
    if (problems.get(feature) !== problem) log.warn({ feature, problem }, "a feature is unavailable");
    problems.set(feature, problem);
  }

  function undoLogProblem(): string | undefined {
    const cause = limits.throttles.find(({ unsavedBecause }) => unsavedBecause)?.unsavedBecause;
    return (
      cause && `cannot write in ${undoLog.throttlesFolder} (${cause}), so a crash would leave pods throttled`
    );
  }

  function throttle({ podUid, resource }: ThrottleId, amount: number): boolean {
    const cgroup = node.podCgroups().get(podUid);
    if (cgroup === undefined) return false;
    const { isDone, problem } = limits.throttle(podUid, resource, cgroup, amount);
    if (isDone) setProblem(`${resource} throttling`, undefined);
    else if (problem !== undefined) setProblem(`${resource} throttling`, problem);
    return isDone;
  }

  function lift(id: ThrottleId): boolean {
    wanted.delete(keyOf(id));
    const { isDone, problem } = limits.lift(id.podUid, id.resource);
    if (problem !== undefined) setProblem(`${id.resource} throttling`, problem);
    return isDone;
  }

  function limit(id: ThrottleId, amount: number | undefined): boolean {
    if (amount === undefined) return !wanted.has(keyOf(id)) || lift(id);
    wanted.set(keyOf(id), { ...id, amount });
    return throttle(id, amount);
  }

  function repairThrottles(): void {
    for (const id of limits.throttles) if (!wanted.has(keyOf(id))) lift(id);
    for (const each of wanted.values()) {
      if (node.podCgroups().has(each.podUid)) throttle(each, each.amount);
      else lift(each);
    }
  }

  async function reclaim(uid: string, bytes: number): Promise<PageCache> {
    const cgroup = node.podCgroups().get(uid);
    if (cgroup === undefined) return NO_CACHE;
    try {
      const freed = await reclaimPageCache(node.layout, cgroup, bytes);
      if (freed) setProblem("page cache reclaim", undefined);
      return freed ?? NO_CACHE;
    } catch (error) {
      setProblem("page cache reclaim", messageOf(error));
      return NO_CACHE;
    }
  }

  for (const { file, resource, problem } of limits.inheritThrottles()) {
    if (problem !== undefined) setProblem(`${resource} throttling`, problem);
    log.info({ note: basename(file) }, "found a throttle that an earlier agent left");
  }

  return {
    limit(podUid, resource, amount, options) {
      const id = { podUid, resource };
      const isDone = limit(id, amount);
      const isRefused =
        options?.onlyIfNoted &&
        limits.throttles.some((each) => keyOf(each) === keyOf(id) && each.unsavedBecause);
      if (isRefused) lift(id);
      setProblem("undo log", undoLogProblem());
      return isDone && !isRefused;
    },
    // One at a time, because each holds a thread of the small pool that all file access shares.
    reclaim: (uid, bytes) => (reclaims = reclaims.then(() => reclaim(uid, bytes))),
    maintain() {
      repairThrottles();
      setProblem("undo log", undoLogProblem());
      setProblem("memory protection", memory.update());
      setProblem("cpu burst", burst.update());
    },
    unavailable: () => Array.from(problems, ([name, reason]) => ({ name, reason })),
    async close({ keepLimits = false } = {}) {
      // The next process could never lift a throttle that the undo log lacks.
      for (const each of limits.throttles) if (!keepLimits || each.unsavedBecause !== undefined) lift(each);
      memory.withdraw();
      burst.withdraw();
      await reclaims;
    },
  };
}
