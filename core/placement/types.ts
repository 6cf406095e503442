import type { CpuSet } from "../base/cpu-set.ts";
import type { HugePages, Topology } from "../base/topology.ts";
import type { PolicySpec } from "../crd/policy.ts";
import type { PodIntent } from "../pod/intent.ts";
import type { Stamp, StampedContainer } from "../pod/stamp.ts";

/** A container that is being created or is running, with its native resources. An absent limit is no limit. */
export interface ContainerToPlace extends Omit<StampedContainer, "role"> {
  id: string;
  /** Where it was found running after a restart. A valid pin is kept there. */
  foundOn?: { cpus: CpuSet; mems?: CpuSet };
}

export interface PodToPlace {
  uid: string;
  namespace: string;
  name: string;
  intent: PodIntent;
  stamp?: Stamp;
  /** What its RuntimeClass adds. */
  overhead?: { cpuMilli: number; memoryBytes: number };
  /** Its request for gleaner.dev/pinnable-cpus. Undefined while the API server has not told us. */
  scheduledPinCpus?: number;
  /** Only for a pod that asks for NUMA nodes, and once the API server has told us. */
  hugePages?: HugePages;
  containers: readonly ContainerToPlace[];
}

/** What each pool's unpinned pods need now, in millicores: the larger of their usage and their load. */
export interface PoolDemand {
  /** Online pods that name no pool. */
  online: number;
  pools: ReadonlyMap<string, number>;
}

export interface PlaceInput {
  topology: Topology;
  /** In order of arrival: when CPUs run short, the later pod goes without. */
  pods: readonly PodToPlace[];
  policy: PolicySpec;
  /** Undefined when nothing is measured: pools are then sized by their pods' requests. */
  demand?: PoolDemand;
  /** Set when no CPUs may be assigned; says why. Limits and weights still apply. */
  cpusetsOff?: string;
  /** The last result, so that nobody moves without need. */
  previous?: Placement;
  nowMs: number;
}

/** An absent setting is left as the kubelet has it. */
export interface CgroupSettings {
  cpus?: CpuSet;
  mems?: CpuSet;
  cpuShares?: number;
  /** Microseconds in each period. */
  cpuQuota?: number | "unlimited";
  cpuPeriod?: number;
  memoryLimit?: number;
}

export interface Pin {
  podUid: string;
  containerId: string;
  /** The container's name. */
  container: string;
  /** Where it runs. */
  cpus: CpuSet;
  /** What nobody else may use: its CPUs, with any siblings or NUMA node kept idle. Empty for a `share` pin. */
  owned: CpuSet;
  mems?: CpuSet;
}

export interface Pool {
  kind: "reserved" | "online" | "batch" | "named";
  name: string;
  cpus: CpuSet;
  /** Carried from call to call by a pool that follows demand. */
  sizing?: PoolSizing;
}

export interface PoolSizing {
  wantedCpus: number;
  /** Since when it has needed fewer. */
  spareSinceMs?: number;
}

/** The NUMA nodes that a pod's CPUs and memory come from. */
export interface Binding {
  /** The ids of the nodes whose CPUs it uses. */
  nodes: CpuSet;
  /** Bytes, by the id of each node whose memory it uses. */
  memory: ReadonlyMap<number, number>;
  /** The same for each size of huge page that it requests. */
  hugePages?: ReadonlyMap<string, ReadonlyMap<number, number>>;
  /** Whether other pods are kept off those nodes. */
  exclusive: boolean;
}

/** Something that a pod asked for and did not get. The pod runs without it. */
export interface PlacementRefusal {
  podUid: string;
  reason: string;
}

/** Where one more container would run, if its pod asks for no pin, NUMA binding or pool. */
export interface Vacancy {
  /** Absent where that depends on what the container requests. */
  online?: CpuSet;
  batch: CpuSet;
  system: CpuSet;
  /** How much more the online pods can request before a pin may have to give way. */
  spareMilli: number;
}

export interface Placement {
  /** By container id. */
  containers: ReadonlyMap<string, CgroupSettings>;
  /** For the pods' own cgroups, by uid. Never holds `cpus` or `mems`. */
  pods: ReadonlyMap<string, CgroupSettings>;
  pins: readonly Pin[];
  pools: readonly Pool[];
  refusals: readonly PlacementRefusal[];
  /** By pod uid. */
  bindings?: ReadonlyMap<string, Binding>;
  /** How many more CPUs could be pinned exclusively now. */
  pinnableCpus: number;
  /** What one more pod could be bound to, by the extended resource that stands for it. */
  numaRoom?: ReadonlyMap<string, number>;
  /** Absent when no CPUs are assigned. */
  vacancy?: Vacancy;
}
