import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import { messageOf } from "../core/base/errors.ts";
import type { CgroupSettings } from "../core/placement/types.ts";
import { Slices } from "../daemon/time-slices.ts";
import type { CgroupLimits } from "../host/cgroup/limits.ts";
import type { UndoMarker } from "../host/undo-log.ts";
import type { nri } from "../proto/generated/nri.js";
import type { CriClient } from "./cri-client.ts";
import { Enforcer } from "./enforcer.ts";
import type { Inventory, TrackedContainer, TrackedPod } from "./inventory.ts";
import type { UsableCpus } from "./machine.ts";
import type { PluginPlan, Planner } from "./planner.ts";
import { fromWire, overlay, settingsIn } from "./settings.ts";
import { UpdateQueue } from "./update-queue.ts";

/** The longest that work on all pods keeps a hook waiting. */
const SLICE_MS = 2;
/** The kernel often wakes the runtime on our CPU, where work that follows a reply at once would hold it up. */
const SWEEP_AFTER_MS = 1;

/**
 * Says that running containers may hold cpusets of ours. Without it, a plugin that starts on an unlabelled node
 * could not tell ours, which it must undo, from another tool's, which it must leave.
 */
export class ActiveMarker {
  #wanted: boolean | undefined;

  constructor(
    private readonly file: UndoMarker,
    private readonly log: Logger,
  ) {}

  isSet(): boolean {
    return this.#wanted === true || this.file.exists();
  }

  /** Whether this process has seen for itself that nothing is left to undo. */
  get isCleared(): boolean {
    return this.#wanted === false;
  }

  set(wanted: boolean): void {
    if (wanted === this.#wanted) return;
    this.#wanted = wanted;
    try {
      if (wanted) this.file.set();
      else this.file.remove();
    } catch (error) {
      this.log.warn(
        { error: messageOf(error) },
        "cannot write in --state-dir; if the node's label is removed while the plugin is down, " +
          "containers that are older than Gleaner keep their CPUs",
      );
    }
  }
}

export interface ReconcilerParts {
  inventory: Inventory;
  planner: Planner;
  machine: UsableCpus;
  marker: ActiveMarker;
  limits: CgroupLimits;
  cri: CriClient;
  /** While it is false the inventory may be out of date, and nothing is written. */
  isSynchronized: () => boolean;
  onPlan: () => void;
  log: Logger;
  signal: AbortSignal;
}

/** Decides when the plan is made and applied: one pod at once for a hook, and all the others right after. */
export class Reconciler {
  readonly #enforcer: Enforcer;
  readonly #updates: UpdateQueue<TrackedContainer>;
  #sweep: Promise<void> | undefined;
  #sweepsAsked = 0;

  constructor(private readonly parts: ReconcilerParts) {
    this.#updates = new UpdateQueue(
      parts.cri,
      (container) => this.#outstanding(container),
      parts.log,
      parts.signal,
    );
    this.#enforcer = new Enforcer(parts.machine, (container) => this.#updates.add(container), parts.limits);
  }

  /** Resolves when every change planned so far has been written. */
  get applied(): Promise<void> {
    return this.#sweep ?? Promise.resolve();
  }

  replan(): void {
    const { planner, marker, log } = this.parts;
    if (planner.view.mode !== "off") marker.set(true);
    planner.outdate();
    this.#sweepsAsked++;
    this.#sweep ??= this.#sweepChanges().catch((error: unknown) =>
      log.error({ err: error }, "cannot apply the plan"),
    );
  }

  /** Takes in a container that is being created, and gives what the runtime must change in it. */
  create(pod: TrackedPod, wire: nri.Container): { native: CgroupSettings; corrections: CgroupSettings } {
    const { inventory, planner } = this.parts;
    // A pod that has changed since the last plan, or is not in it, has no description.
    const last = pod.described && this.#currentPlan();
    const native = fromWire(wire.linux?.resources);
    const container = inventory.addContainer(pod, wire, native);
    const foreseen = last && planner.foresee(last, container);
    if (!foreseen) planner.refreshMachine();
    this.replan();
    const plan = foreseen ? last : this.#currentPlan();
    const corrections = plan ? this.#enforcer.initial(container, plan, foreseen) : {};
    container.stored = overlay(native, corrections);
    if (!foreseen) this.ensurePod(pod);
    return { native, corrections };
  }

  /** Reads back one pod's cgroups, and writes what they lack. */
  ensurePod(pod: TrackedPod): void {
    const plan = this.#currentPlan();
    if (plan) this.#enforcer.enforce(pod, plan, "everything");
  }

  /** Lets hooks run in between. */
  async forEachPod(visit: (pod: TrackedPod, plan: PluginPlan) => void): Promise<void> {
    const slices = new Slices(SLICE_MS);
    for (const pod of this.parts.inventory.pods.values()) {
      const plan = this.#currentPlan();
      if (plan) visit(pod, plan);
      if (slices.isOver) await slices.rest();
    }
  }

  corrections(container: TrackedContainer, using: CgroupSettings): CgroupSettings {
    const plan = this.#currentPlan();
    return plan ? this.#enforcer.corrections(container, plan, using) : {};
  }

  resend(container: TrackedContainer): void {
    this.#updates.add(container);
  }

  #currentPlan(): PluginPlan | undefined {
    return this.parts.isSynchronized() && !this.parts.signal.aborted
      ? this.parts.planner.currentPlan()
      : undefined;
  }

  #outstanding(container: TrackedContainer): CgroupSettings | undefined {
    if (!this.#currentPlan() || this.parts.inventory.containers.get(container.id) !== container)
      return undefined;
    const { stored, answered, isRunning, needsRewrite } = container;
    const missing = this.corrections(container, stored);
    // Only a further update shows whether one with an outdated answer has landed or failed.
    const isInDoubt = answered !== undefined && settingsIn(this.corrections(container, answered)).length > 0;
    return settingsIn(missing).length > 0 || isInDoubt || (isRunning && needsRewrite) ? missing : undefined;
  }

  async #sweepChanges(): Promise<void> {
    try {
      // Even a timer is set only once the hook has replied.
      await Promise.resolve();
      for (let done = 0; done !== this.#sweepsAsked;) {
        await sleep(SWEEP_AFTER_MS);
        done = this.#sweepsAsked;
        this.parts.onPlan();
        await this.forEachPod((pod, plan) => this.#enforcer.enforce(pod, plan, "changes"));
      }
    } finally {
      this.#sweep = undefined;
    }
  }
}
