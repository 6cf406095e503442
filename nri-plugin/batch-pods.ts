// Holds each offline and oversold pod to the policy's `batch`: its threads' scheduling, its process limit and its disk
// weight. The runtime stores none of these, so what to put back is noted in the undo log before each change.

import type { Logger } from "pino";
import { messageOf } from "../core/base/errors.ts";
import type { BatchSettings } from "../core/crd/batch-settings.ts";
import type { BatchStatus } from "../core/crd/batch-status.ts";
import {
  batchThreadSettings,
  ORDINARY_THREAD,
  type ThreadSettings,
} from "../core/placement/thread-settings.ts";
import { isBatchClass } from "../core/pod/intent.ts";
import { pause } from "../daemon/back-off.ts";
import { RepeatedProblems } from "../daemon/repeated-problems.ts";
import { Slices } from "../daemon/time-slices.ts";
import { boundsOf, disksThatHonour, hasProcessLimits, readBound } from "../host/cgroup/containment.ts";
import { Cgroup, type CgroupFile } from "../host/cgroup/files.ts";
import type { CgroupLayout } from "../host/cgroup/layout.ts";
import type { ThreadScheduler } from "../host/thread-scheduler.ts";
import type { BatchChanges, UndoLog } from "../host/undo-log.ts";
import { BatchThreads } from "./batch-threads.ts";
import type { Inventory, TrackedContainer, TrackedPod } from "./inventory.ts";
import type { PluginView } from "./link.ts";

/** With the second that a new thread is spared, none goes without its settings for 5 s. */
const LONGEST_INTERVAL_MS = 3000;
/** Only systemd and the kubelet change the cgroups' files, and seldom. */
const PASSES_PER_FILE_CHECK = 5;
const MAX_DISKS_SHOWN = 64;

export interface BatchPodsParts {
  inventory: Inventory;
  layout: CgroupLayout;
  sysfs: string;
  note: UndoLog["batchPods"];
  view: () => PluginView;
  isSynchronized: () => boolean;
  /** Gives the reason where threads cannot be set. It is called once, when the first is to be. */
  openScheduler: () => Pick<ThreadScheduler, "hasSlices" | "holds" | "set"> | string;
  log: Logger;
}

interface BatchCgroup {
  cgroup: Cgroup;
  changes: BatchChanges;
  threads?: BatchThreads;
  /** What its files were last checked against. */
  checkedFor?: BatchSettings;
}

/** Outside Kubernetes a pod may have no cgroup of its own. Each of its containers then stands for it. */
function cgroupsOf(pod: TrackedPod): Cgroup[] {
  return pod.cgroup ? [pod.cgroup] : [...pod.containers.values()].flatMap(({ cgroup }) => cgroup ?? []);
}

export class BatchPods {
  /** By path. */
  readonly #held = new Map<string, BatchCgroup>();
  readonly #problems = new RepeatedProblems();
  #scheduler: ReturnType<BatchPodsParts["openScheduler"]> | undefined;
  #status: { of: BatchSettings; value: BatchStatus } | undefined;
  #refusal: string | undefined;
  #isNoted = true;

  constructor(private readonly parts: BatchPodsParts) {
    const { note, layout, log } = parts;
    try {
      for (const changes of note.exists() ? note.read() : [])
        this.#held.set(changes.cgroup, { cgroup: new Cgroup(layout, changes.cgroup, log), changes });
    } catch (error) {
      log.warn({ file: note.file, error: messageOf(error) }, "cannot read what to put back in batch pods");
    }
  }

  get isUndone(): boolean {
    return this.#held.size === 0;
  }

  /** What is in force. Undefined on a node that has no mode. */
  status(): BatchStatus | undefined {
    const settings = this.#settings();
    if (!settings) return undefined;
    if (this.#status?.of !== settings) this.#status = { of: settings, value: this.#describe(settings) };
    return this.#status.value;
  }

  /** For a container whose first process is waiting to run the workload. */
  start({ pod, cgroup: container }: TrackedContainer): void {
    const settings = this.#settings();
    const cgroup = pod.cgroup ?? container;
    if (!settings || !cgroup || !isBatchClass(pod.sandbox.intent.class)) return;
    const held = this.#hold(cgroup);
    const wanted = this.#threadSettings(settings);
    this.#prepare(held, settings, wanted);
    for (const each of [container, pod.cgroup && pod.sandbox.pause.cgroup])
      if (each) this.#threadsOf(held, wanted)?.setAtOnce(each, wanted);
  }

  async run(repairIntervalMs: number, signal: AbortSignal): Promise<void> {
    for (let passes = 1; !signal.aborted; passes++) {
      await this.pass({ checksFiles: passes % PASSES_PER_FILE_CHECK === 0 }).catch((error: unknown) =>
        this.parts.log.error({ err: error }, "a pass over the batch pods failed"),
      );
      await pause(Math.min(repairIntervalMs, LONGEST_INTERVAL_MS), signal);
    }
  }

  /** One at a time. */
  async pass({ checksFiles }: { checksFiles: boolean }): Promise<void> {
    const { inventory, isSynchronized, log } = this.parts;
    const settings = this.#settings();
    const current = [...inventory.pods.values()]
      .filter(({ sandbox }) => isBatchClass(sandbox.intent.class))
      .flatMap(cgroupsOf);
    // While the runtime is away, the pods that were batch pods still are.
    const batch = new Set(isSynchronized() ? current.map(({ path }) => path) : this.#held.keys());
    for (const cgroup of settings ? current : [])
      if (!this.#held.has(cgroup.path) && cgroup.exists()) this.#hold(cgroup);

    const slices = new Slices();
    let refusal: string | undefined;
    for (const held of [...this.#held.values()]) {
      if (checksFiles) held.checkedFor = undefined;
      await this.#ensure(held, batch.has(held.cgroup.path), slices);
      refusal ??= held.threads?.refusal;
      if (slices.isOver) await slices.rest();
    }
    this.#saveNote();
    if (checksFiles || refusal !== this.#refusal) this.#status = undefined;
    this.#refusal = refusal;
    const problem = this.status()?.problem ?? refusal ?? "";
    if (this.#problems.record(problem) && problem !== "")
      log.warn({ problem }, "batch pods lack some of their settings");
  }

  #settings(): BatchSettings | undefined {
    const { mode, policy } = this.parts.view();
    return mode === "off" ? undefined : policy.batch;
  }

  #hold(cgroup: Cgroup): BatchCgroup {
    const { path } = cgroup;
    const held = this.#held.get(path) ?? { cgroup, changes: { cgroup: path, files: {} } };
    this.#held.set(path, held);
    return held;
  }

  async #ensure(held: BatchCgroup, isStillBatch: boolean, slices: Slices): Promise<void> {
    const { changes } = held;
    const settings = isStillBatch ? this.#settings() : undefined;
    const wanted = settings ? this.#threadSettings(settings) : {};
    this.#prepare(held, settings, wanted);
    const unwanted = {
      cpu: changes.cpu && !wanted.cpu ? ORDINARY_THREAD.cpu : undefined,
      disk: changes.disk && !wanted.disk ? ORDINARY_THREAD.disk : undefined,
    };
    // Threads that we can no longer set keep what they have until they end.
    if ((await this.#threadsOf(held, unwanted)?.putBack(unwanted, slices)) === false) return;
    for (const part of ["cpu", "disk"] as const) {
      if (!unwanted[part]) continue;
      changes[part] = undefined;
      this.#isNoted = false;
    }
    await this.#threadsOf(held, wanted)?.ensure(wanted, slices);
    if (settings || Object.values(changes.files).some(Boolean)) return;
    this.#held.delete(held.cgroup.path);
    this.#isNoted = false;
  }

  /** Notes all that is about to change, and writes the cgroup's files. */
  #prepare(held: BatchCgroup, settings: BatchSettings | undefined, wanted: ThreadSettings): void {
    const { cgroup, changes } = held;
    for (const part of ["cpu", "disk"] as const) {
      if (!wanted[part] || changes[part]) continue;
      changes[part] = true;
      this.#isNoted = false;
    }
    const isChecked = settings !== undefined && held.checkedFor === settings;
    held.checkedFor = settings;
    const writes = isChecked
      ? []
      : boundsOf(cgroup.layout, settings).flatMap(([file, most]) => this.#planWrite(held, file, most));
    this.#saveNote();
    for (const [file, value] of writes) cgroup.write(file, value);
  }

  /** A value that we did not write is the kubelet's or systemd's: the one to go back to, and never to exceed. */
  #planWrite({ cgroup, changes }: BatchCgroup, file: CgroupFile, most?: number): [CgroupFile, string][] {
    const noted = changes.files[file];
    const found = most === undefined && !noted ? undefined : readBound(cgroup, file);
    const own = found !== undefined && noted?.ours.includes(found) ? noted.own : found;
    const value = most !== undefined && (own === "max" || Number(own) > most) ? String(most) : own;
    if (found !== undefined && own !== undefined && value !== undefined && value !== found) {
      changes.files[file] = { own, ours: [value, found] };
      this.#isNoted = false;
      return [[file, value]];
    }
    if (noted && found === own) {
      changes.files[file] = undefined;
      this.#isNoted = false;
    }
    return [];
  }

  /** A note that cannot be saved stops nothing, since the services need the settings all the same. */
  #saveNote(): void {
    if (this.#isNoted) return;
    const { note, log } = this.parts;
    try {
      if (this.#held.size === 0) note.remove();
      else note.save(Array.from(this.#held.values(), ({ changes }) => changes));
      this.#isNoted = true;
      this.#problems.clear(note.file);
    } catch (error) {
      if (this.#problems.record(messageOf(error), note.file))
        log.warn({ error: messageOf(error) }, "cannot note what to put back in batch pods; will keep trying");
    }
  }

  #openScheduler(): ReturnType<BatchPodsParts["openScheduler"]> {
    return (this.#scheduler ??= this.parts.openScheduler());
  }

  /** Undefined when there is nothing to set, or no way to. */
  #threadsOf(held: BatchCgroup, { cpu, disk }: ThreadSettings): BatchThreads | undefined {
    const scheduler = (cpu ?? disk) && this.#openScheduler();
    return typeof scheduler === "object"
      ? (held.threads ??= new BatchThreads(held.cgroup, scheduler))
      : undefined;
  }

  #threadSettings(settings: BatchSettings): ThreadSettings {
    const scheduler = setsThreads(settings) && this.#openScheduler();
    return typeof scheduler === "object" ? batchThreadSettings(settings, scheduler) : {};
  }

  #describe(settings: BatchSettings): BatchStatus {
    const { layout, sysfs } = this.parts;
    const { cpu, disk } = this.#threadSettings(settings);
    const diskPriority = disk ? settings.diskPriority : "normal";
    const maxProcesses = hasProcessLimits(layout) ? settings.maxProcesses : 0;
    const scheduler = setsThreads(settings) && this.#openScheduler();
    const problems = [
      typeof scheduler === "string" ? scheduler : this.#refusal,
      maxProcesses === settings.maxProcesses ? undefined : "the kernel has no pids controller",
    ];
    return {
      schedIdle: cpu?.idle ?? false,
      sliceMs: cpu?.sliceMs ?? 0,
      diskPriority,
      disks: disksThatHonour(diskPriority, layout, sysfs).slice(0, MAX_DISKS_SHOWN),
      maxProcesses,
      problem: problems.filter((each) => each !== undefined).join("; "),
    };
  }
}

function setsThreads({ yieldCpu, diskPriority }: BatchSettings): boolean {
  return yieldCpu || diskPriority !== "normal";
}
