// The one writer of pods' CPU quotas and disk limits. Three parties have a say in a quota: the plugin's plan, the
// guard's throttle, and the memory defence when it kills. A dying pod has no quota, and any other has the lesser of
// its plan and its throttle.

import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { codeOf, messageOf } from "../../core/base/errors.ts";
import { fairLevel } from "../../core/base/fair-level.ts";
import {
  DEFAULT_CPU_PERIOD,
  MIN_SHARES,
  quotaFor,
  SHARES_PER_CPU,
} from "../../core/placement/cgroup-units.ts";
import { readIfThere } from "../kernel-file.ts";
import {
  type CgroupLimit,
  type LimitValue,
  type LoweredLimit,
  type ThrottledResource,
  UndoLog,
  type UndoNote,
} from "../undo-log.ts";
import { readCpuMicros } from "./counters.ts";
import {
  type CpuQuota,
  ensureQuota,
  formatQuota,
  formatWeight,
  kubeletPodWeights,
  quotaFile,
  readQuota,
  readQuotaAt,
  standsForQuota,
  weightFile,
} from "./cpu.ts";
import {
  type Cgroup,
  cgroupExists,
  type CgroupFile,
  cgroupFilePath,
  childCgroups,
  containerCgroups,
  hasGone,
  limitedCgroups,
  peekCgroupFile,
  readCgroupFile,
  writeCgroupFile,
} from "./files.ts";
import type { CgroupLayout } from "./layout.ts";
import { above } from "./paths.ts";

/** A quota is handed out by periods, so a shorter span says little of what a container wants. */
const LEAST_SPAN_MS = 300;
const MEMORY_DISKS = /^(loop|z?ram)\d/;
const IO_KEYS = { read: "rbps=", write: "wbps=" };
const BEST_EFFORT_TIER = /besteffort(\.slice)?$/;

export interface LimitResult {
  isDone: boolean;
  /** What went wrong, unless it is only that the pod has gone. */
  problem?: string;
}

export interface PodThrottle {
  readonly podUid: string;
  readonly resource: ThrottledResource;
  /** Why the undo log lacks its latest state. It is saved again each time that it is applied. */
  readonly unsavedBecause: string | undefined;
}

export interface DyingPod {
  cgroup: string;
  /** What the kubelet gives its cgroup. */
  nativeShares: number;
  /** Only then does it get more weight, which in the BestEffort tier goes to every other batch pod too. */
  cannotWait: boolean;
}

/** A write that hastens a pod's end. `own` is what goes back afterwards, where that is not what was found. */
interface HasteningWrite {
  cgroup: string;
  file: CgroupFile;
  text: string;
  own?: string;
}

/**
 * The plugin and the agent share one of these when they are one process. Otherwise the plugin knows of a throttle
 * only by its note, and leaves that pod's quota to the agent.
 */
export class CgroupLimits {
  readonly layout: CgroupLayout;
  readonly undoLog: UndoLog;
  readonly #sysfs: string;
  readonly #throttles = new Map<string, LimitThrottle>();
  /** By path, the files that are changed for dying pods. */
  readonly #hastened = new Map<string, { cgroup: string; file: CgroupFile; own: string; ours: string }>();

  constructor({ layout, sysfs, stateDir }: { layout: CgroupLayout; sysfs: string; stateDir: string }) {
    this.layout = layout;
    this.undoLog = new UndoLog(stateDir);
    this.#sysfs = sysfs;
  }

  /** All that have not been lifted yet. */
  get throttles(): PodThrottle[] {
    return [...this.#throttles.values()];
  }

  /** Applies the plan for one of a pod's cgroups. True when nothing overrules it, and the kernel holds it afterwards. */
  ensurePlannedQuota(
    podUid: string,
    level: "pod" | "container",
    cgroup: Cgroup,
    { quota, period = DEFAULT_CPU_PERIOD }: { quota: LimitValue; period?: number },
  ): boolean {
    if (this.#hastened.has(cgroupFilePath(this.layout, cgroup.path, quotaFile(this.layout)))) return false;
    if (level !== throttledLevel(this.layout)) return ensureQuota(cgroup, quota, period);
    const throttle = this.#throttles.get(throttleKey(podUid, "cpu"));
    if (!throttle)
      return !this.undoLog.throttle(podUid, "cpu").exists() && ensureQuota(cgroup, quota, period);
    throttle.applyPlan(cgroup, { quota, period });
    return false;
  }

  /** What the cgroup's quota would be if this process did not throttle it. */
  readUnthrottledQuota(podUid: string, cgroup: Cgroup): LimitValue | undefined {
    const found = readQuota(cgroup)?.quota;
    const throttle = this.#throttles.get(throttleKey(podUid, "cpu"));
    return found && throttle ? throttle.ownValue({ cgroup: cgroup.path, kind: "cpu" }, found) : found;
  }

  /** Holds a pod to this many millicores, or to this many bytes a second on each disk. Repeat it to repair it. */
  throttle(podUid: string, resource: ThrottledResource, podCgroup: string, amount: number): LimitResult {
    const throttle =
      this.#throttles.get(throttleKey(podUid, resource)) ??
      this.#add(podUid, resource, this.undoLog.throttle(podUid, resource));
    throttle.capsFor ??= resource === "cpu" ? cpuCaps(this.layout) : diskCaps(this.layout, this.#sysfs);
    const result = throttle.hold(throttle.capsFor(podCgroup, amount));
    if (result.isDone || resource === "cpu" || !lacksIoController(this.layout, podCgroup)) return result;
    return { isDone: false, problem: "pods' cgroups have no io or blkio controller" };
  }

  /** Gives a pod its own limits back. A throttle that is not done has to be lifted again. */
  lift(podUid: string, resource: ThrottledResource): LimitResult {
    const key = throttleKey(podUid, resource);
    const result = this.#throttles.get(key)?.lift() ?? { isDone: true };
    if (result.isDone) this.#throttles.delete(key);
    return result;
  }

  /** Takes over the throttles that an earlier process has noted, and gives them. */
  inheritThrottles(): { file: string; resource: ThrottledResource; problem?: string }[] {
    return this.undoLog
      .throttles()
      .filter(({ podUid, resource }) => !this.#throttles.has(throttleKey(podUid, resource)))
      .map(({ podUid, resource, note }) => {
        try {
          this.#add(podUid, resource, note).inherit();
          return { file: note.file, resource };
        } catch (error) {
          return { file: note.file, resource, problem: `cannot read ${note.file}: ${messageOf(error)}` };
        }
      });
  }

  /**
   * A process frees its memory in its own CPU time, and a batch pod gets next to none beside busy services. So
   * until the next call these pods have no quota, and those that cannot wait weigh enough to run. All others get their own values back.
   */
  hasten(pods: readonly DyingPod[]): void {
    const { layout } = this;
    const writes = pods.flatMap((pod) => hasteningWrites(layout, pod));
    const wanted = new Map(writes.map((each) => [cgroupFilePath(layout, each.cgroup, each.file), each]));
    // In reverse, because version 1 wants a pod's quota lifted before its containers', and lowered after them.
    for (const [path, { cgroup, file, own, ours }] of [...this.#hastened].reverse()) {
      if (wanted.has(path)) continue;
      if (peekCgroupFile(layout, cgroup, file) === ours) writeIfThere(layout, cgroup, file, own);
      this.#hastened.delete(path);
    }
    for (const [path, { cgroup, file, text, own: given }] of wanted) {
      const before = this.#hastened.get(path);
      const found = peekCgroupFile(layout, cgroup, file);
      const own = given ?? before?.own ?? found;
      if (own === undefined || found === before?.ours) continue;
      writeIfThere(layout, cgroup, file, text);
      this.#hastened.set(path, { cgroup, file, own, ours: peekCgroupFile(layout, cgroup, file) ?? text });
    }
  }

  #add(podUid: string, resource: ThrottledResource, note: UndoNote<LoweredLimit[]>): LimitThrottle {
    const throttle = new LimitThrottle(this.layout, podUid, resource, note);
    this.#throttles.set(throttleKey(podUid, resource), throttle);
    return throttle;
  }
}

export const throttleKey = (podUid: string, resource: ThrottledResource): string => `${resource} ${podUid}`;
const limitKey = ({ cgroup, kind, disk = "" }: CgroupLimit): string => `${kind} ${disk} ${cgroup}`;

/**
 * The limits that are lowered on one pod for one resource. Their own values are noted in the undo log before the
 * kernel is touched. A note that cannot be saved stops nothing, since the services need the throttle all the same.
 */
class LimitThrottle implements PodThrottle {
  unsavedBecause: string | undefined;
  capsFor: CapsFor | undefined;
  #lowered = new Map<string, LoweredLimit>();
  /** What the last `hold` asked for. */
  #caps = new Map<string, number>();
  #problem: string | undefined;

  constructor(
    private readonly layout: CgroupLayout,
    readonly podUid: string,
    readonly resource: ThrottledResource,
    private readonly note: UndoNote<LoweredLimit[]>,
  ) {}

  inherit(): void {
    this.#lowered = new Map(this.note.read().map((lowered) => [limitKey(lowered.knob), lowered]));
  }

  /** Any value but ours was written by the kubelet, the runtime or systemd, and is the one to go back to. */
  ownValue(limit: CgroupLimit, found: LimitValue): LimitValue {
    const lowered = this.#lowered.get(limitKey(limit));
    return lowered?.ours.includes(found) ? lowered.own : found;
  }

  /** It is done when some limit holds its value, and no write was refused. */
  hold(caps: readonly Cap[]): LimitResult {
    this.#problem = undefined;
    this.#caps = new Map(caps.map(({ limit, most }) => [limitKey(limit), most]));
    const writes: Cap[] = [];
    let held = 0;
    for (const { limit, most } of caps) {
      this.#attempt(limit, () => {
        const found = readLimit(this.layout, limit);
        const next = this.#lower(limit, this.ownValue(limit, found), most, found);
        if (next === found) held++;
        else writes.push({ limit, most: next });
      });
    }
    if (this.#lowered.size === 0) return { isDone: false, problem: this.#problem };
    this.#save();
    const outcomes = writes.map(({ limit, most }) =>
      this.#attempt(limit, () => writeLimit(this.layout, limit, most)),
    );
    const isDone = !outcomes.includes("refused") && (held > 0 || outcomes.includes("done"));
    return { isDone, problem: this.#problem };
  }

  /** Makes the plan the cgroup's own quota. One that has no cap yet, or another period, waits for the throttle's end. */
  applyPlan(cgroup: Cgroup, planned: CpuQuota): void {
    const limit: CgroupLimit = { cgroup: cgroup.path, kind: "cpu" };
    const most = this.#caps.get(limitKey(limit));
    const found = readQuota(cgroup);
    if (most === undefined || !found) return;
    if (planned.quota !== "unlimited" && planned.period !== found.period) return;
    const before = this.ownValue(limit, found.quota);
    const own = standsForQuota(before, planned.quota, found.period) ? before : planned.quota;
    const next = this.#lower(limit, own, most, found.quota);
    this.#save();
    if (next !== found.quota) ensureQuota(cgroup, next, found.period);
  }

  /** Puts back each limit that still holds what we wrote. */
  lift(): LimitResult {
    this.#problem = undefined;
    this.#caps.clear();
    this.capsFor = undefined;
    for (const { knob: limit, own, ours } of [...this.#lowered.values()]) {
      this.#attempt(limit, () => {
        const found = readLimit(this.layout, limit);
        if (found !== own && ours.includes(found)) writeLimit(this.layout, limit, own);
        this.#lowered.delete(limitKey(limit));
      });
    }
    if (this.#lowered.size > 0) return { isDone: false, problem: this.#problem };
    try {
      this.note.remove();
      return { isDone: true };
    } catch (error) {
      return { isDone: false, problem: messageOf(error) };
    }
  }

  /** Records and gives the value that a limit is about to get: the lesser of its own and its cap. */
  #lower(limit: CgroupLimit, own: LimitValue, most: number, found: LimitValue): number {
    const next = own === "unlimited" ? most : Math.min(own, most);
    this.#lowered.set(limitKey(limit), { knob: limit, own, ours: found === own ? [next] : [next, found] });
    return next;
  }

  #save(): void {
    try {
      this.note.save([...this.#lowered.values()]);
      this.unsavedBecause = undefined;
    } catch (error) {
      this.unsavedBecause = codeOf(error) ?? messageOf(error);
      this.note.saveEmptyIfAbsent();
    }
  }

  #attempt(limit: CgroupLimit, action: () => void): "done" | "gone" | "refused" {
    try {
      action();
      return "done";
    } catch (error) {
      if (hasGone(error)) {
        this.#lowered.delete(limitKey(limit));
        return "gone";
      }
      this.#problem = `the kernel refused a ${limit.kind} limit with ${codeOf(error) ?? messageOf(error)}`;
      return "refused";
    }
  }
}

const diskLimitFile = ({ version }: CgroupLayout, kind: "read" | "write"): CgroupFile =>
  version === 2 ? "io.max" : `blkio.throttle.${kind}_bps_device`;

function lacksIoController(layout: CgroupLayout, cgroup: string): boolean {
  const file = cgroupFilePath(layout, cgroup, diskLimitFile(layout, "read"));
  return cgroupExists(layout, cgroup, "cpu") && !existsSync(file);
}

/** This and `writeLimit` throw when the cgroup has gone, or the kernel refuses. */
function readLimit(layout: CgroupLayout, { cgroup, kind, disk }: CgroupLimit): LimitValue {
  if (kind === "cpu") return readQuotaAt(layout, cgroup).quota;
  const words = readCgroupFile(layout, cgroup, diskLimitFile(layout, kind))
    .split("\n")
    .map((line) => line.split(" "))
    .find(([first]) => first === disk);
  const key = IO_KEYS[kind];
  const text =
    layout.version === 1 ? words?.[1] : words?.find((word) => word.startsWith(key))?.slice(key.length);
  return Number(text) > 0 ? Number(text) : "unlimited";
}

function writeLimit(layout: CgroupLayout, { cgroup, kind, disk = "" }: CgroupLimit, value: LimitValue): void {
  if (kind === "cpu") {
    const period = layout.version === 2 ? readQuotaAt(layout, cgroup).period : undefined;
    writeCgroupFile(layout, cgroup, quotaFile(layout), formatQuota(layout, value, period));
    return;
  }
  const [key, none] = layout.version === 2 ? [IO_KEYS[kind], "max"] : ["", "0"];
  const text = `${disk} ${key}${value === "unlimited" ? none : value}`;
  writeCgroupFile(layout, cgroup, diskLimitFile(layout, kind), text);
}

/** The most that a throttle allows in one limit. */
interface Cap {
  limit: CgroupLimit;
  most: number;
}

/** Turns the throttle of one pod into the limits that stand for it. */
type CapsFor = (podCgroup: string, amount: number) => Cap[];

/**
 * Version 1 refuses any container a quota above its pod's, so there a throttled pod's containers could be neither
 * started nor updated. They share the throttle instead.
 */
const throttledLevel = ({ version }: CgroupLayout): "pod" | "container" =>
  version === 2 ? "pod" : "container";

function peekQuota(layout: CgroupLayout, cgroup: string): CpuQuota | undefined {
  try {
    return readQuotaAt(layout, cgroup);
  } catch {
    return undefined;
  }
}

function cpuCaps(layout: CgroupLayout): CapsFor {
  const capsOn = (cgroups: readonly string[], milli: number): Cap[] =>
    cgroups.flatMap((cgroup) => {
      const found = peekQuota(layout, cgroup);
      return found ? { limit: { cgroup, kind: "cpu" }, most: quotaFor(Math.floor(milli), found.period) } : [];
    });
  if (throttledLevel(layout) === "pod") return (podCgroup, milli) => capsOn([podCgroup], milli);

  let last: { atMs: number; micros: Map<string, number> } | undefined;
  let usesMilli: number[] = [];
  let measuredUnder = Infinity;
  let level = Infinity;
  return (podCgroup, milli) => {
    const containers = containerCgroups(layout.roots.cpu, podCgroup);
    const atMs = performance.now();
    const before = last;
    if (!before || atMs - before.atMs >= LEAST_SPAN_MS) {
      last = { atMs, micros: new Map(containers.map((each) => [each, readCpuMicros(layout, each) ?? 0])) };
      if (before) {
        usesMilli = Array.from(
          last.micros,
          ([each, micros]) => Math.max(0, micros - (before.micros.get(each) ?? 0)) / (atMs - before.atMs),
        );
        measuredUnder = level;
      }
    }
    // Until they have been measured, all containers but the sandbox are taken to be busy.
    level =
      usesMilli.length > 0
        ? fairLevel(milli, usesMilli, measuredUnder)
        : milli / Math.max(1, containers.length - 1);
    // The sandbox has no quota of its own to keep it under the pod's.
    const ofPod = peekQuota(layout, podCgroup);
    const podMilli = typeof ofPod?.quota === "number" ? (1000 * ofPod.quota) / ofPod.period : Infinity;
    return capsOn(containers, Math.min(level, podMilli));
  };
}

/** Each as major:minor. */
function readDisks(sysfs: string): string[] {
  try {
    return readdirSync(join(sysfs, "block"))
      .filter((name) => !MEMORY_DISKS.test(name))
      .flatMap((name) => readIfThere(join(sysfs, "block", name, "dev"))?.trim() ?? []);
  } catch {
    return [];
  }
}

/** Reads and writes each get the limit, on every disk. Version 1 does not hand a limit down to children. */
function diskCaps(layout: CgroupLayout, sysfs: string): CapsFor {
  return (podCgroup, bytesPerSecond) => {
    const disks = readDisks(sysfs);
    const cgroups = layout.version === 2 ? [podCgroup] : childCgroups(layout.roots.io, podCgroup);
    // Version 2 refuses a rate below 2.
    const most = Math.max(2, Math.floor(bytesPerSecond));
    return cgroups.flatMap((cgroup) =>
      disks.flatMap((disk) =>
        (["read", "write"] as const).map((kind) => ({ limit: { cgroup, kind, disk }, most })),
      ),
    );
  };
}

function hasteningWrites(
  layout: CgroupLayout,
  { cgroup, nativeShares, cannotWait }: DyingPod,
): HasteningWrite[] {
  const file = weightFile(layout);
  const weightOf = (shares: number): string => formatWeight(layout, shares, kubeletPodWeights);
  const quotas = [cgroup, ...limitedCgroups(layout, cgroup)].map((each) => ({
    cgroup: each,
    file: quotaFile(layout),
    text: formatQuota(layout, "unlimited"),
  }));
  if (!cannotWait) return quotas;
  const tier = above(cgroup);
  // The kubelet would report a higher weight on the pod as a request.
  if (!BEST_EFFORT_TIER.test(tier)) return [...quotas, { cgroup, file, text: weightOf(nativeShares) }];
  // The tier gets as much as all other pods together. After a crash of ours, the kubelet resets it within a minute.
  const ofAllPods = peekCgroupFile(layout, above(tier), file) ?? weightOf(SHARES_PER_CPU);
  return [...quotas, { cgroup: tier, file, text: ofAllPods, own: weightOf(MIN_SHARES) }];
}

function writeIfThere(layout: CgroupLayout, cgroup: string, file: CgroupFile, text: string): void {
  try {
    writeCgroupFile(layout, cgroup, file, text);
  } catch {
    // The cgroups of a dying pod go at any moment.
  }
}
