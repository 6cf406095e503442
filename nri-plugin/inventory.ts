// The plugin's one record of each pod and container, made from what the runtime tells.

import { LRUCache } from "lru-cache";
import { type Dialects, DIALECTS, type KeyedMetadata } from "../core/dialects/dialect.ts";
import { withOwnKeys } from "../core/dialects/translate-keys.ts";
import { effectiveClass, type PodIntent, readIntent } from "../core/pod/intent.ts";
import { STAMP_ANNOTATION } from "../core/base/names.ts";
import type { CgroupSettings, ContainerToPlace, PodToPlace } from "../core/placement/types.ts";
import type { Pod } from "../core/pod/pod.ts";
import { parseStamp, type Stamp } from "../core/pod/stamp.ts";
import type { nri } from "../proto/generated/nri.js";
import type { Cgroup } from "../host/cgroup/files.ts";
import { above, containerPath, ownPodPath, sandboxPath } from "../host/cgroup/paths.ts";
import { fromWire, type SettingName } from "./settings.ts";

/** Events of a short-lived container can arrive after its stop; this many stops are remembered. */
const MAX_ENDED = 4096;

/** A cgroup that we may write. */
export interface TrackedCgroup {
  /** Undefined when the runtime's path is not one that we may write. */
  cgroup: Cgroup | undefined;
  /** What we last set out to write. */
  applied: CgroupSettings;
  /** What we have changed, or may have: to be put back once the plan no longer has it. */
  overridden: Set<SettingName>;
}

export interface TrackedContainer extends TrackedCgroup {
  id: string;
  name: string;
  pod: TrackedPod;
  sandboxId: string;
  /** What it would have without Gleaner. */
  native: CgroupSettings;
  /** What the runtime holds for it, and writes again at each update. */
  stored: CgroupSettings;
  /** From when we send an update until the runtime replies. */
  isBeingUpdated?: boolean;
  /** What the runtime will hold once the update that we last answered has landed. One that fails raises no event. */
  answered?: CgroupSettings;
  /** Until the first plan after it was found. */
  foundOn?: ContainerToPlace["foundOn"];
  isRunning: boolean;
  /**
   * The runtime has to write what it holds again. An update that came while the container was starting may never have
   * reached the cgroup, and only the runtime knows its formula for a weight that we have restored.
   */
  needsRewrite: boolean;
  /** Only a cgroup that was once there can vanish: some runtimes make none for a container. */
  wasSeen: boolean;
}

/** The runtime's copy of a pod, frozen when the sandbox was made. */
interface Sandbox {
  id: string;
  intent: PodIntent;
  stamp: Stamp | undefined;
  /** The kubelet's totals, without the overhead. */
  resources: CgroupSettings;
  overhead: CgroupSettings;
  /** With a runtime such as Kata or gVisor, the whole pod runs in the sandbox's cgroup. */
  hasOwnRuntime: boolean;
  pause: TrackedCgroup;
}

export interface TrackedPod extends TrackedCgroup {
  uid: string;
  namespace: string;
  name: string;
  sandbox: Sandbox;
  containers: Map<string, TrackedContainer>;
  /** The API server's latest copy. Kept after deletion, while the containers wind down. */
  declared?: Pod;
  /** Whether any container, ended ones too, had no CPU limit: the kubelet then sets none on the pod. */
  hadUnlimitedContainer: boolean;
  /** Its input to placement. Cleared whenever something that it is made from changes. */
  described?: PodToPlace;
}

/** The nearest cgroup above a pod's containers that is not the pod's own. */
export function tierOf(pod: TrackedPod, member: TrackedCgroup): string {
  return above((pod.cgroup ?? member.cgroup)?.path ?? "");
}

/** The pods and containers that the runtime has told us of. */
export class Inventory {
  /** By uid, in order of arrival. */
  readonly pods = new Map<string, TrackedPod>();
  readonly containers = new Map<string, TrackedContainer>();
  readonly #ended = new LRUCache<string, true>({ max: MAX_ENDED });

  constructor(
    private readonly cgroupAt: (path: string) => Cgroup,
    private readonly dialects: Dialects = DIALECTS,
  ) {}

  clear(): void {
    this.pods.clear();
    this.containers.clear();
  }

  hasEnded(containerId: string): boolean {
    return this.#ended.has(containerId);
  }

  /** A pod that gets a new sandbox stays the same pod. */
  addPod(wire: nri.PodSandbox): TrackedPod {
    // Outside Kubernetes a uid can be missing or shared.
    const namesake = this.pods.get(wire.uid);
    const isTaken = namesake && (namesake.name !== wire.name || namesake.namespace !== wire.namespace);
    const uid = wire.uid === "" || isTaken || this.pods.has(wire.id) ? wire.id : wire.uid;
    const known = this.pods.get(uid);
    if (known?.sandbox.id === wire.id) return known;

    const { cgroupParent = "", cgroupsPath = "", podResources, podOverhead } = wire.linux ?? {};
    const intent = this.#intentOf(wire);
    const stamp = parseStamp(wire.annotations[STAMP_ANNOTATION]);
    intent.class = effectiveClass(intent.class, stamp);
    const sandbox = {
      id: wire.id,
      intent,
      stamp,
      resources: fromWire(podResources),
      overhead: fromWire(podOverhead),
      hasOwnRuntime: wire.runtimeHandler !== "",
      pause: this.#target(sandboxPath(cgroupsPath, cgroupParent, wire.id)),
    };
    if (known) return Object.assign(known, { sandbox, described: undefined });
    const pod = {
      ...this.#target(ownPodPath(cgroupParent, uid)),
      uid,
      namespace: wire.namespace,
      name: wire.name,
      sandbox,
      containers: new Map(),
      hadUnlimitedContainer: false,
    };
    this.pods.set(uid, pod);
    return pod;
  }

  addContainer(
    pod: TrackedPod,
    wire: nri.Container,
    stored: CgroupSettings,
    native = stored,
  ): TrackedContainer {
    // V8 is slow to add fields after a spread, and CreateContainer waits for this.
    const { cgroup, applied, overridden } = this.#target(containerPath(wire.linux?.cgroupsPath ?? ""));
    const container = {
      cgroup,
      applied,
      overridden,
      id: wire.id,
      name: wire.name,
      pod,
      sandboxId: pod.sandbox.id,
      native,
      stored,
      isRunning: false,
      needsRewrite: false,
      wasSeen: false,
    };
    this.containers.set(container.id, container);
    pod.containers.set(container.id, container);
    // Without a kubelet, which passes on no annotations of a user's, a container may ask in its pod's place.
    if (pod.sandbox.intent.pinning === "none") pod.sandbox.intent.pinning = this.#intentOf(wire).pinning;
    pod.hadUnlimitedContainer ||= typeof native.cpuQuota !== "number";
    pod.described = undefined;
    return container;
  }

  removeContainer(id: string): void {
    this.#ended.set(id, true);
    const pod = this.containers.get(id)?.pod;
    if (!pod) return;
    pod.containers.delete(id);
    pod.described = undefined;
    this.containers.delete(id);
  }

  /** Stop and remove events may name nothing of the pod but its sandbox. */
  removeSandbox(id: string): void {
    for (const container of this.containers.values()) {
      if (container.sandboxId === id) this.removeContainer(container.id);
    }
    for (const pod of this.pods.values()) {
      if (pod.sandbox.id === id && pod.containers.size === 0) this.pods.delete(pod.uid);
    }
  }

  /**
   * Forgets what has ended without an event: after a restart, containerd sends none for the pods that it had before.
   * A cgroup that we merely cannot see, as under a wrong --cgroup-mount, never frees a pin.
   */
  dropIfVanished(pod: TrackedPod): void {
    const isPodGone = (): boolean =>
      pod.cgroup?.exists() === false && this.cgroupAt(above(pod.cgroup.path)).exists();
    const isGone = (container: TrackedContainer): boolean => {
      const exists = container.cgroup?.exists() === true;
      container.wasSeen ||= exists;
      return !exists && (container.wasSeen || isPodGone());
    };
    for (const container of pod.containers.values())
      if (isGone(container)) this.removeContainer(container.id);
    // Forgetting an empty pod loses nothing: its next container brings it back.
    if (pod.containers.size === 0 && (pod.cgroup ?? pod.sandbox.pause.cgroup)?.exists() !== true) {
      this.removeSandbox(pod.sandbox.id);
    }
  }

  #intentOf({ labels, annotations }: KeyedMetadata): PodIntent {
    return readIntent(withOwnKeys({ metadata: { labels, annotations } }, this.dialects).metadata).intent;
  }

  #target(path: string | undefined): TrackedCgroup {
    return {
      cgroup: path === undefined ? undefined : this.cgroupAt(path),
      applied: {},
      overridden: new Set(),
    };
  }
}
