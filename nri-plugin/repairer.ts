import { setTimeout as sleep } from "node:timers/promises";
import type { Logger } from "pino";
import type { BatchPods } from "./batch-pods.ts";
import type { RuntimeConnection } from "./connection.ts";
import type { CriClient } from "./cri-client.ts";
import type { Inventory, TrackedCgroup, TrackedPod } from "./inventory.ts";
import type { PluginSettings } from "./link.ts";
import { whyKubeletOwnsCpus } from "./machine.ts";
import type { Planner } from "./planner.ts";
import type { ActiveMarker, Reconciler } from "./reconciler.ts";

const HASTENED_WAIT_MS = 500;
/** The kubelet's default limit. On a fuller node the pods take turns, so that a pass costs no more. */
const PODS_READ_PER_PASS = 110;

export interface RepairerParts {
  inventory: Inventory;
  planner: Planner;
  reconciler: Reconciler;
  batchPods: BatchPods;
  connection: RuntimeConnection;
  cri: CriClient;
  marker: ActiveMarker;
  settings: Pick<PluginSettings, "cpuManagerState" | "repairIntervalMs">;
  log: Logger;
  signal: AbortSignal;
}

function cgroupsOf(pod: TrackedPod): TrackedCgroup[] {
  return [pod, pod.sandbox.pause, ...pod.containers.values()];
}

/** Events get lost and systemd undoes direct writes, so all that no event told is looked for on a timer. */
export class Repairer {
  #wake = new AbortController();
  #hasWarnedOfMount = false;
  #isHastened = false;
  /** The pods that have not been read back in this round. */
  #unread: TrackedPod[] = [];

  constructor(private readonly parts: RepairerParts) {}

  /** Makes the next pass come within a second, and read back every pod. */
  hasten(): void {
    setTimeout(() => {
      this.#isHastened = true;
      this.#wake.abort();
    }, HASTENED_WAIT_MS).unref();
  }

  /** Rejects when only a restart can help. */
  async run(): Promise<void> {
    const { planner, connection, settings, log, signal } = this.parts;
    signal.addEventListener("abort", () => this.#wake.abort(), { once: true });
    while (await this.#waitForTurn()) {
      planner.kubeletOwnsCpus = whyKubeletOwnsCpus(settings.cpuManagerState);
      if (!connection.state.ready) continue;
      await this.#pass().catch((error: unknown) => log.error({ err: error }, "a repair pass failed"));
    }
  }

  async #waitForTurn(): Promise<boolean> {
    const { settings, signal } = this.parts;
    if (!signal.aborted) await sleep(settings.repairIntervalMs, undefined, this.#wake).catch(() => undefined);
    if (this.#wake.signal.aborted) this.#wake = new AbortController();
    return !signal.aborted;
  }

  async #pass(): Promise<void> {
    const { inventory, planner, reconciler, batchPods, marker, log } = this.parts;
    await reconciler.forEachPod((pod) => inventory.dropIfVanished(pod));
    planner.refreshMachine();
    // Also when nothing changed: pools shrink with time.
    reconciler.replan();
    await reconciler.applied;

    let files = 0;
    const due = this.#takeDue();
    await reconciler.forEachPod((pod) => {
      if (!due.has(pod)) return;
      const writes = (): number =>
        cgroupsOf(pod).reduce((total, { cgroup }) => total + (cgroup?.writes ?? 0), 0);
      files -= writes();
      reconciler.ensurePod(pod);
      files += writes();
    });
    if (files > 0) log.info({ files }, "fixed cgroup files that had drifted from the plan");

    const isUndone = (pod: TrackedPod): boolean => {
      const isOversold = pod.sandbox.intent.class === "oversold";
      return cgroupsOf(pod).every(({ overridden }) =>
        isOversold ? !overridden.has("cpus") : overridden.size === 0,
      );
    };
    if (planner.view.mode === "off" && batchPods.isUndone && [...inventory.pods.values()].every(isUndone))
      marker.set(false);
    this.#checkMount();
    await this.#checkEventsArrive();
  }

  #takeDue(): Set<TrackedPod> {
    const { inventory, planner } = this.parts;
    const readsAll = this.#isHastened || planner.view.mode === "off";
    this.#isHastened = false;
    if (readsAll || this.#unread.length === 0) this.#unread = [...inventory.pods.values()];
    return new Set(this.#unread.splice(0, readsAll ? Infinity : PODS_READ_PER_PASS));
  }

  #checkMount(): void {
    const running = [...this.parts.inventory.containers.values()].filter(({ isRunning }) => isRunning);
    if (this.#hasWarnedOfMount || running.length === 0 || running.some(({ wasSeen }) => wasSeen)) return;
    this.#hasWarnedOfMount = true;
    this.parts.log.warn(
      { cgroup: running[0]?.cgroup?.path },
      "cannot find any running container's cgroup; --cgroup-mount must be the machine's /sys/fs/cgroup",
    );
  }

  /** An update that changes nothing still raises an event, unless the runtime has silently dropped us. */
  async #checkEventsArrive(): Promise<void> {
    const { inventory, connection, cri } = this.parts;
    const isIgnored = (): boolean => connection.mayBeIgnored;
    const container = isIgnored()
      ? [...inventory.containers.values()].find(({ isRunning }) => isRunning)
      : undefined;
    if (!container) return;
    const { outcome } = await cri.update(container.id, {});
    if (outcome === "done" && isIgnored())
      connection.reconnect("the runtime has registered us but sends no events");
  }
}
