// Whether online pods wait for a disk. No pod is read while the disks are nearly idle.

import { setTimeout as sleep } from "node:timers/promises";
import { signalNamed } from "../../../core/crd/signals.ts";
import { Rate, Rates, type Wait, type WorstWait, worstWait } from "../../../core/guard/signal-values.ts";
import { Slices } from "../../../daemon/time-slices.ts";
import { readDiskWaitedMicros } from "../../../host/cgroup/counters.ts";
import { isBlocked, openDiskBusyMs, threadsOf } from "../../../host/disk-waits.ts";
import { Processes } from "../../../host/processes.ts";
import { elapsedMs, PodSweep, repeatPass, type SweepPace } from "./pacing.ts";
import { atMostEvery, type GuardedNode, podClasses, sourceOf, Unavailable } from "./source.ts";

/** In each second. No pod waits for a disk for longer than the disk is busy. */
const BUSY_MS = 100;
/** Writeback comes in bursts, and pods are followed through the breaks. */
const BREAK_MS = 10_000;
const WINDOW_MS = 900;
const PACE: SweepPace = {
  calmMs: { batch: 60_000, other: 1900 },
  urgentMs: { batch: 60_000, other: 950 },
  readsPerTick: 32,
};

function isService(node: GuardedNode, uid: string): boolean {
  const podClass = podClasses(node)(uid);
  return podClass === "online" || podClass === "dedicated";
}

function worstByPressure(node: GuardedNode): WorstWait {
  const sweep = new PodSweep<Wait>(node, PACE, (cgroup, uid) => {
    const rate = new Rate(WINDOW_MS);
    return ({ nowMs: atMs }) => {
      const micros = isService(node, uid) ? readDiskWaitedMicros(node.layout, cgroup) : undefined;
      const share = micros === undefined ? undefined : rate.next(micros / 1e6, atMs);
      return { atMs, value: share === undefined ? undefined : { atMs, value: Math.min(1, share) } };
    };
  });
  return (nowMs, urgent) => worstWait(sweep.at(nowMs, urgent), nowMs);
}

const SAMPLES = 20;
const SAMPLE_MS = 50;
const MOST_FOLLOWED = 32;

/**
 * Without pods' pressure files, the kernel keeps no time of waiting, and threads' states have to be sampled. Each pass
 * looks at every thread once, and then samples the few that were last seen to wait.
 */
function worstByThreads(node: GuardedNode): WorstWait {
  const processes = new Processes(node.proc);
  /** The pods' uids by thread, the last to be seen waiting last. */
  let followed = new Map<string, string>();

  async function findBlocked(nowMs: number, slices: Slices): Promise<void> {
    const found = new Map<string, string>();
    const alive = new Set<string>();
    for (const [pid, uid] of await processes.list(node.podCgroups(), nowMs, slices)) {
      if (uid === undefined || !isService(node, uid)) continue;
      for (const thread of await threadsOf(node.proc, pid, slices)) {
        if (slices.isOver) await slices.rest();
        if (isBlocked(thread)) found.set(thread, uid);
        else if (followed.has(thread)) alive.add(thread);
      }
    }
    const earlier = [...followed].filter(([thread]) => alive.has(thread));
    followed = new Map([...earlier, ...found].slice(-MOST_FOLLOWED));
  }

  const passAt = repeatPass(node, { calm: 1900, urgent: 950 }, async (atMs) => {
    const slices = new Slices();
    await findBlocked(atMs, slices);
    const counts = new Map<string, number>();
    for (let left = followed.size > 0 ? SAMPLES : 0; left > 0; left--) {
      await slices.waitFor(sleep(SAMPLE_MS, undefined, { ref: false }));
      const waiting = new Set([...followed].flatMap(([thread, uid]) => (isBlocked(thread) ? uid : [])));
      for (const uid of waiting) counts.set(uid, (counts.get(uid) ?? 0) + 1);
    }
    const waits = new Map(Array.from(counts, ([uid, count]) => [uid, { atMs, value: count / SAMPLES }]));
    return { worst: worstWait(waits, atMs), workMs: slices.workMs };
  });
  return (nowMs, urgent) => passAt(nowMs, urgent)?.value.worst;
}

export const diskOnlineWait = sourceOf(signalNamed("disk.online-wait"), (scope) => {
  const { node } = scope;
  const file = scope.keep(openDiskBusyMs(node.proc));
  const rates = new Rates();
  let busyAtMs: number | undefined;
  let worstAt: WorstWait | undefined;

  const isBusyAt = atMostEvery(WINDOW_MS, (nowMs) => {
    const counters = file.readIfSupported();
    if (!counters) throw new Unavailable(`${file.path} does not exist`);
    if (Math.max(...rates.next(counters, nowMs).values()) >= BUSY_MS) busyAtMs = nowMs;
    return elapsedMs(busyAtMs, nowMs) < BREAK_MS;
  });

  return (nowMs, urgent) => {
    if (!isBusyAt(nowMs)) worstAt = undefined;
    else worstAt ??= hasPressure(node) ? worstByPressure(node) : worstByThreads(node);
    const worst: Wait | undefined = worstAt ? worstAt(nowMs, urgent) : { atMs: nowMs, value: 0 };
    return (
      worst && {
        atMs: worst.atMs,
        readings: [{ value: worst.value * 100, capacity: 100, podUid: worst.podUid }],
      }
    );
  };
});

function hasPressure({ layout }: GuardedNode): boolean {
  return readDiskWaitedMicros(layout, "") !== undefined;
}
