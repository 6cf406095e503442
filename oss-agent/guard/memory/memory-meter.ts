// What the memory defence reads: how far the kernel is from killing, and what each batch pod holds. It looks as often
// as every few tens of milliseconds, and needs the node's figures from right before and after the pods'. So it reads
// the kernel itself, and takes only the pods' cgroups from the sampler.

import { sum } from "../../../core/base/sum.ts";
import { type GuardPod, isBatch } from "../../../core/crd/pod-selection.ts";
import type { MemoryReading, PodMemory } from "../../../core/guard/memory-defence.ts";
import type { CgroupLayout } from "../../../host/cgroup/layout.ts";
import {
  isSameEvent,
  KeptMemory,
  KillsAtLimit,
  LITTLE_CACHE_BYTES,
  readMemoryLimitBytes,
  readMemoryStat,
  readMemoryUsageBytes,
} from "../../../host/cgroup/memory-usage.ts";
import { homeOf } from "../../../host/cgroup/pod-cgroups.ts";
import { type FreeMemory, openFreeMemory, openOomKills } from "../../../host/node-counters.ts";
import { isGuarded, type NodePod } from "../../node-pod.ts";
import type { GuardedNode } from "../signals/source.ts";

const MIB = 2 ** 20;
/** The pods are read again when the node has moved by this share of the margin, and after this time. */
const REREAD = { share: 1 / 8, leastBytes: 2 * MIB, ms: 1000 };
/** A pod at rest is read in full only this often. */
const REST = { bytes: MIB / 2, ms: 5000 };
/** For so long a pod that has ended is still read. Its tmpfs lasts until the kubelet has cleaned up. */
const ENDED_MS = 20_000;
const LIMITS_EVERY_MS = 5000;

export interface GuardedBatchPods {
  byUid: ReadonlyMap<string, NodePod & GuardPod>;
  /** The memory requests of all other pods. */
  protectedRequests: number;
}

export function batchPodsOf(pods: ReadonlyMap<string, NodePod>): GuardedBatchPods {
  const byUid = new Map<string, NodePod & GuardPod>();
  let protectedRequests = 0;
  for (const [uid, pod] of pods) {
    if (isGuarded(pod) && isBatch(pod)) byUid.set(uid, pod);
    else if (!pod.finished) protectedRequests += pod.memory.request;
  }
  return { byUid, protectedRequests };
}

interface CgroupMemory extends Pick<PodMemory, "held" | "tmpfs" | "ceiling" | "wasKilledAtCeiling"> {
  atMs: number;
  usage: number;
  activeCache: number;
}

type BatchPodMemory = PodMemory & CgroupMemory & { pod: NodePod; reader: PodMemoryReader };
export type FullReading = Omit<MemoryReading, "pods"> & { pods: BatchPodMemory[] };

/** Reads the node's memory and the batch pods'. While the first stands still, that is all that a look costs. */
export class MemoryMeter {
  readonly #machine;
  readonly #oomKillCount;
  /** The cgroups that bound all pods, as far as they have a limit. */
  #limited: { limit: number; memory: KeptMemory }[] = [];
  #limitsDueAtMs = 0;
  readonly #followed = new Map<
    string,
    { pod: NodePod & GuardPod; reader: PodMemoryReader; endedAtMs?: number }
  >();
  /** `atMs` is when the count last rose. */
  #oomKills: { count: number; atMs?: number } | undefined;
  #last: { reading: FullReading; batch: GuardedBatchPods; cgroups: ReadonlyMap<string, string> } | undefined;

  constructor(private readonly node: GuardedNode) {
    this.#machine = openFreeMemory(node.proc);
    this.#oomKillCount = openOomKills(node.proc);
  }

  /** Undefined when too little has changed since the last reading. Throws when the node cannot be read. */
  read(nowMs: number, batch: GuardedBatchPods, margin: number): FullReading | undefined {
    const cgroups = this.node.podCgroups();
    const before = this.#readNode(nowMs);
    const last = this.#last?.batch === batch && this.#last.cgroups === cgroups && this.#last.reading;
    const tolerated = Math.max(REREAD.leastBytes, margin * REREAD.share);
    if (last && nowMs - last.nowMs < REREAD.ms && Math.abs(before.spare - last.spare.most) < tolerated)
      return undefined;

    const pods = this.#readPods(nowMs, batch, cgroups);
    const after = this.#readNode(nowMs);
    const reading = {
      nowMs,
      capacity: after.capacity,
      spare: { least: Math.min(before.spare, after.spare), most: Math.max(before.spare, after.spare) },
      protectedCache: Math.max(0, after.spare - after.available - sum(pods, (pod) => pod.activeCache)),
      protectedRequests: batch.protectedRequests,
      pods,
    };
    this.#last = { reading, batch, cgroups };
    return reading;
  }

  close(): void {
    this.#machine.close();
    this.#oomKillCount.close();
    this.#closeLimited();
  }

  /** The least of what the machine and each limited cgroup have left. */
  #readNode(nowMs: number): FreeMemory {
    const free = this.#machine.read();
    if (nowMs >= this.#limitsDueAtMs) this.#findLimits(nowMs);
    for (const { limit, memory } of this.#limited) {
      const { usage, reclaimable, activeCache } = memory.read();
      const spare = limit - usage + reclaimable;
      free.capacity = Math.min(free.capacity, limit);
      free.spare = Math.min(free.spare, spare);
      free.available = Math.min(free.available, spare - activeCache);
    }
    return free;
  }

  #findLimits(nowMs: number): void {
    const { layout } = this.node;
    const [anyPod] = this.node.podCgroups().values();
    this.#closeLimited();
    this.#limitsDueAtMs = nowMs + LIMITS_EVERY_MS;
    for (const cgroup of new Set(["", homeOf(anyPod ?? "")])) {
      const limit = readMemoryLimitBytes(layout, cgroup);
      if (limit <= Number.MAX_SAFE_INTEGER)
        this.#limited.push({ limit, memory: new KeptMemory(layout, cgroup) });
    }
  }

  #closeLimited(): void {
    for (const { memory } of this.#limited.splice(0)) memory.close();
  }

  #readPods(nowMs: number, batch: GuardedBatchPods, cgroups: ReadonlyMap<string, string>): BatchPodMemory[] {
    const count = this.#oomKillCount.read() ?? 0;
    if (count !== this.#oomKills?.count) this.#oomKills = { count, atMs: this.#oomKills ? nowMs : undefined };
    for (const [uid, pod] of batch.byUid) {
      const cgroup = cgroups.get(uid);
      if (cgroup === undefined) continue;
      const reader = this.#followed.get(uid)?.reader ?? new PodMemoryReader(this.node.layout, cgroup);
      this.#followed.set(uid, { pod, reader });
    }
    const pods: BatchPodMemory[] = [];
    for (const [uid, followed] of this.#followed) {
      const { pod, reader } = followed;
      const hasEnded = !batch.byUid.has(uid);
      if (hasEnded) followed.endedAtMs ??= nowMs;
      const measured = reader.read(nowMs, pod.memory.limit, this.#oomKills.atMs);
      if (!measured || nowMs - (followed.endedAtMs ?? nowMs) > ENDED_MS) {
        this.#followed.delete(uid);
        continue;
      }
      const tmpfs = pod.hasMemoryVolume ? measured.tmpfs : 0;
      pods.push({ ...pod.memory, ...measured, pod, restarts: pod.restarts, tmpfs, reader, hasEnded });
    }
    return pods;
  }
}

/** Follows the memory of one batch pod's cgroup. */
class PodMemoryReader {
  readonly #kills: KillsAtLimit;
  #last: CgroupMemory | undefined;
  #isOutdated = false;

  constructor(
    private readonly layout: CgroupLayout,
    readonly cgroup: string,
  ) {
    this.#kills = new KillsAtLimit(layout, cgroup);
  }

  /** For after a write of its limit. */
  outdate(): void {
    this.#isOutdated = true;
  }

  /** Undefined when the cgroup has gone. `oomKillAtMs` is when the node's count of OOM kills last rose. */
  read(nowMs: number, ownLimit: number, oomKillAtMs: number | undefined): CgroupMemory | undefined {
    const { layout, cgroup } = this;
    const last = this.#last;
    const usage = readMemoryUsageBytes(layout, cgroup);
    if (usage === undefined) return undefined;
    if (last && !this.#isOutdated && !isSameEvent(oomKillAtMs, nowMs) && isAtRest(last, usage, nowMs))
      return last;
    this.#isOutdated = false;

    const stat = readMemoryStat(layout, cgroup);
    if (!stat) return undefined;
    const { reclaimable, activeCache } = stat;
    const ceiling = readMemoryLimitBytes(layout, cgroup);
    // A pod that reaches a limit of its own is not ours to end.
    const limitCounts = Math.min(ceiling, last?.ceiling ?? Infinity) < ownLimit - MIB;
    const wasKilledAtCeiling = this.#kills.check(nowMs, { limitCounts, reclaimable, oomKillAtMs });
    // The lesser usage counts, so that page cache that came or went meanwhile is not taken for held memory.
    const held = Math.max(0, Math.min(usage, readMemoryUsageBytes(layout, cgroup) ?? 0) - reclaimable);
    this.#last = {
      atMs: nowMs,
      usage,
      held,
      tmpfs: Math.min(held, stat.tmpfs),
      activeCache,
      ceiling: ceiling > Number.MAX_SAFE_INTEGER ? Infinity : ceiling,
      wasKilledAtCeiling,
    };
    return this.#last;
  }
}

/** A pod with page cache can trade it for held memory with no change in its usage. */
function isAtRest(last: CgroupMemory, usage: number, nowMs: number): boolean {
  return (
    nowMs - last.atMs < REST.ms &&
    Math.abs(usage - last.usage) < REST.bytes &&
    last.usage - last.held < LITTLE_CACHE_BYTES &&
    last.ceiling - usage > REST.bytes
  );
}
