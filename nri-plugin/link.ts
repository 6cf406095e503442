import type { Dialects } from "../core/dialects/dialect.ts";
import type { Placement, PodToPlace, PoolDemand } from "../core/placement/types.ts";
import type { Pod } from "../core/pod/pod.ts";
import type { NodeMode } from "../core/dialects/node-mode.ts";
import type { BatchStatus } from "../core/crd/batch-status.ts";
import type { PolicySpec } from "../core/crd/policy.ts";
import type { Topology } from "../core/base/topology.ts";
import type { CgroupLimits } from "../host/cgroup/limits.ts";

/** What the API server says of this node. NRI's own copy of a pod is frozen when the pod starts. */
export interface PluginView {
  mode: NodeMode;
  policy: PolicySpec;
  /** By the uid that the runtime knows. */
  pods: ReadonlyMap<string, Pod>;
}

export type PluginStatus =
  | { ready: false; reason: string }
  | {
      ready: true;
      /** Such as "containerd 2.4.2". */
      runtime: string;
      topology: Topology;
      /** By uid. */
      pods: ReadonlyMap<string, PodToPlace>;
      placement: Placement;
      /** Why no CPUs are assigned, if none are. */
      cpusetsOff?: string;
      /** Undefined on a node that has no mode. */
      batch?: BatchStatus;
    };

/** The plugin, as the agent in the same process sees it. */
export interface PluginLink {
  /** The guard throttles through it, so that one writer sees both the plan and the throttle. */
  readonly limits: CgroupLimits;
  status(): PluginStatus;
  /** Called when `status()` may have changed. */
  onChange(listener: () => void): void;
  setClusterView(view: PluginView): void;
  setDemand(demand: PoolDemand): void;
  /** The cgroup that the runtime reported for a pod, below the root of each hierarchy. Undefined until synchronized. */
  cgroupOf(podUid: string): string | undefined;
  /** With the mode off: whether a repair pass has found the native settings in the kernel and in the runtime. */
  isUndone(): boolean;
}

/** Where the plugin finds the machine. */
export interface PluginSettings {
  nriSocket: string;
  criSocket: string;
  sysfs: string;
  cgroupMount: string;
  /** The machine's /proc, where that is not our own. */
  proc?: string;
  /** The kubelet's CPU manager checkpoint. */
  cpuManagerState: string;
  /** A folder that, like the containers, lasts until the machine restarts. */
  stateDir: string;
  repairIntervalMs: number;
  /** All of them unless given. */
  dialects?: Dialects;
}
