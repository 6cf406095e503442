// What the plugin does at each of the runtime's events. None of it calls the API server.

import { setTimeout as sleep } from "node:timers/promises";
import { IDLE_SHARES, MIN_SHARES } from "../core/placement/cgroup-units.ts";
import { adoptContainer, type EarlierRun, isAlive } from "./adopt.ts";
import type { BatchPods } from "./batch-pods.ts";
import { ensureIdle } from "../host/cgroup/cpu.ts";
import type { Inventory, TrackedContainer } from "./inventory.ts";
import { formatRecord, NATIVE_ANNOTATION } from "./native.ts";
import type { Planner } from "./planner.ts";
import type { Reconciler } from "./reconciler.ts";
import type { EventHooks, RuntimeEvent } from "./connection.ts";
import { fromWire, overlay, select, settingsIn, toWire } from "./settings.ts";

/** Half of the time after which the runtime gives up on a plugin. */
const LONGEST_START_WAIT_MS = 1000;
/** The score that the kubelet gives to BestEffort pods, and so to oversold ones. */
const FIRST_OOM_VICTIM = { value: 1000 };

export interface HookParts {
  inventory: Inventory;
  planner: Planner;
  reconciler: Reconciler;
  batchPods: BatchPods;
  earlierRun: () => EarlierRun;
  /** The kubelet goes on to write the pod's cgroup after a resize, and no event tells of that. */
  onResize: () => void;
}

export function createHooks(parts: HookParts): EventHooks {
  const { inventory, planner, reconciler, batchPods, earlierRun, onResize } = parts;

  /** Some runtimes do not show a plugin the containers that were created while it registered. */
  function find({ pod, container }: RuntimeEvent): TrackedContainer | undefined {
    if (!container) return undefined;
    const known = inventory.containers.get(container.id);
    if (known || !pod || !isAlive(container) || inventory.hasEnded(container.id)) return known;
    const adopted = adoptContainer(inventory, pod, container, earlierRun());
    reconciler.replan();
    return adopted;
  }

  function sandboxEnded({ pod }: RuntimeEvent): void {
    if (!pod) return;
    inventory.removeSandbox(pod.id);
    reconciler.replan();
  }

  function containerEnded({ container }: RuntimeEvent): void {
    const pod = container && inventory.containers.get(container.id)?.pod;
    if (container) inventory.removeContainer(container.id);
    if (!pod) return;
    reconciler.replan();
    // Now, because the next event may be the sandbox's end, after which we know nothing of this pod.
    reconciler.ensurePod(pod);
  }

  return {
    RunPodSandbox({ pod: sandbox }) {
      if (!sandbox) return;
      const pod = inventory.addPod(sandbox);
      planner.refreshMachine();
      reconciler.replan();
      reconciler.ensurePod(pod);
    },
    StopPodSandbox: sandboxEnded,
    RemovePodSandbox: sandboxEnded,

    CreateContainer({ pod: sandbox, container }) {
      if (!sandbox || !container) return {};
      const pod = inventory.addPod(sandbox);
      const { native, corrections } = reconciler.create(pod, container);
      const isOff = planner.view.mode === "off";
      const resources = settingsIn(corrections).length > 0 ? toWire(corrections) : null;
      const oomScoreAdj = !isOff && pod.sandbox.intent.class === "offline" ? FIRST_OOM_VICTIM : null;
      const adjust = {
        annotations: isOff ? undefined : { [NATIVE_ANNOTATION]: formatRecord(native) },
        linux: (resources ?? oomScoreAdj) && { resources, oomScoreAdj },
      };
      return { adjust };
    },

    // The cgroup exists, and the workload waits for our reply.
    async StartContainer(event) {
      const container = find(event);
      if (!container) return;
      container.wasSeen ||= container.cgroup?.exists() === true;
      reconciler.ensurePod(container.pod);
      batchPods.start(container);
      const pin = planner
        .currentPlan()
        ?.placement.pins.find(({ containerId }) => containerId === container.id);
      if (!pin || pin.owned.isEmpty) return;
      // Its neighbours must have left its CPUs.
      await Promise.race([reconciler.applied, sleep(LONGEST_START_WAIT_MS, undefined, { ref: false })]);
    },

    PostStartContainer(event) {
      const container = find(event);
      if (!container) return;
      container.isRunning = true;
      reconciler.ensurePod(container.pod);
      if (container.needsRewrite) reconciler.resend(container);
    },

    UpdateContainer(event) {
      const container = find(event);
      if (!container) return {};
      const request = fromWire(event.linuxResources);
      container.needsRewrite = !container.isRunning;
      // Our own updates name nothing but cpusets that we have overridden.
      const asked = select(request, (setting) =>
        setting === "cpus" || setting === "mems" ? !container.overridden.has(setting) : true,
      );
      if (settingsIn(asked).length > 0) {
        container.native = overlay(container.native, asked);
        container.pod.described = undefined;
        reconciler.replan();
        // On cgroup v1 the runtime cannot raise a container's quota above its pod's.
        reconciler.ensurePod(container.pod);
        onResize();
      }
      // No more than is needed: any update in the reply makes the runtime drop the caller's swap limit.
      const using = overlay(storedIn(event) ?? container.stored, request);
      const corrections = reconciler.corrections(container, using);
      container.answered = overlay(using, corrections);
      // An idle cgroup would refuse the weight that the runtime writes next. It is idle again after the update.
      if (container.cgroup && container.applied.cpuShares === IDLE_SHARES)
        ensureIdle(container.cgroup, MIN_SHARES);
      if (settingsIn(corrections).length === 0) return {};
      return { update: [{ containerId: container.id, linux: { resources: toWire(corrections) } }] };
    },

    // The runtime has just written all that it holds, over whatever we wrote in the meantime.
    PostUpdateContainer(event) {
      const container = find(event);
      if (!container) return;
      container.stored = storedIn(event) ?? container.stored;
      container.answered = undefined;
      reconciler.ensurePod(container.pod);
    },

    StopContainer: containerEnded,
    RemoveContainer: containerEnded,
  };
}

function storedIn({ container }: RuntimeEvent): TrackedContainer["stored"] | undefined {
  return container?.linux?.resources ? fromWire(container.linux.resources) : undefined;
}
