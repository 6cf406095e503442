// What the gatherers find out about a node and a cluster, and the checks go by.
import type { LimitRange } from "../../../core/admission/container-resources.ts";
import type { RuntimeVersion } from "../../../core/base/versions.ts";
import type { BatchStatus } from "../../../core/crd/batch-status.ts";
import type { Dialects } from "../../../core/dialects/dialect.ts";
import type { ChartObject } from "./chart-objects.ts";
import type { RunningProcess } from "./command-line.ts";
import type { ContainerdConfig } from "./containerd-config.ts";
import type { Fact, Unknown } from "./finding.ts";
import type { Platform } from "./platforms.ts";

type CgroupDriver = "systemd" | "cgroupfs";

/** Why the CRI socket gave no answer. */
export interface RuntimeFault {
  fault: "absent" | "denied" | "no-cri" | "silent";
  detail: string;
}

export interface Runtime extends RuntimeVersion {
  driver?: CgroupDriver;
  /** The name of the default runtime handler, such as runc. */
  handler?: string;
  config: Fact<ContainerdConfig>;
  /** `stale` is a socket's file on which nothing listens. */
  nriSocket: "listening" | "stale" | "absent";
  /** How many plugins are connected to that socket. */
  nriConnections: number;
}

export interface Kubelet {
  /** What its checkpoint says: the policy that it runs with. */
  policy: Fact<string>;
  /** The policy that it would start with now, and the file or flag that says so. */
  configured?: { policy: string; file?: string };
  /** Why its config files tell nothing. */
  unread?: Unknown;
}

export interface Kernel {
  release: string;
  /** It is only shown. No check depends on it. */
  cgroupVersion: number;
  /** The cgroup controllers that Gleaner needs and does not find. */
  missingControllers: string[];
  /** The kubelet's, going by the names of its cgroups. */
  driver?: CgroupDriver;
  /** Undefined where there is no cgroup yet to tell it by. */
  has: Record<"rootUsage" | "quota" | "pressure" | "schedstat" | "reclaim", boolean | undefined>;
}

/** What the chart's values `node.criSocket`, `node.nriSocket` and `node.kubeletRoot` have to lead to. */
export interface NodePaths {
  criSocket: string;
  nriSocket: string;
  cpuManagerState: string;
}

export const USUAL_PATHS: NodePaths = {
  criSocket: "/run/containerd/containerd.sock",
  nriSocket: "/var/run/nri/nri.sock",
  cpuManagerState: "/var/lib/kubelet/cpu_manager_state",
};

export interface MachineFacts {
  /** In the agent's pod, `paths` are its mounts and not the node's own. */
  isAgentPod: boolean;
  paths: NodePaths;
  platform?: Platform;
  runtime: Runtime | RuntimeFault;
  kubelet: Kubelet;
  kernel: Fact<Kernel>;
  processes: Fact<RunningProcess[]>;
}

/** /var/run is a link to /run. */
export function isSamePath(a: string, b: string): boolean {
  const plain = (path: string): string => path.replace(/^\/var\/run\//, "/run/");
  return plain(a) === plain(b);
}

export interface NamespacedName {
  namespace: string;
  name: string;
}

export interface ClusterNode {
  name: string;
  isReady: boolean;
  isManaged: boolean;
  /** A value of the mode label that is no mode. */
  strayMode?: string;
  runtime: RuntimeVersion;
  kernel: string;
  osImage: string;
  platform?: Platform;
}

export interface GleanerPod {
  name: string;
  component: string;
  node?: string;
  isReady: boolean;
  /** Why it does not run, such as ImagePullBackOff or Unschedulable. */
  stuck?: string;
}

export interface Validity {
  fromMs: number;
  untilMs: number;
}

/** What came of asking the API server to admit an oversold pod, in a dry run. */
export type WebhookProbe =
  { outcome: "converted" | "refused" | "untouched" } | { outcome: "unreachable"; error: string };

export interface InstallationFacts {
  /** What its DaemonSet mounts. Undefined where that is gone. */
  mounts: Fact<NodePaths | undefined>;
  /** The plurals of the custom resources that the API server lacks. */
  missingResources: Fact<string[]>;
  /** The chart's other objects that are gone, and why some could not be looked for. */
  objects: { missing: ChartObject[]; unseen?: Unknown };
  hasScheduler: boolean;
  /** The port of the webhook's pods, if their Deployment can be read. */
  webhookPort?: string;
  pods: Fact<GleanerPod[]>;
  /** The kinds of webhook configuration that do not exist. */
  missingConfigurations: Fact<string[]>;
  probe: Fact<WebhookProbe>;
  /** The CAs that each part's clients trust. A CA expires with the one certificate that it signed. */
  trust: Record<"webhook" | "master", Fact<Validity[]>>;
  /** Why no master leads. */
  leaderless: Fact<string | undefined>;
  /** By node, what the master finds wrong with its agent or plugin. */
  agentProblems: Fact<Map<string, string>>;
  /** By node, what is in force for batch pods. */
  batch: Fact<Map<string, BatchStatus>>;
  invalidObjects: Fact<{ kind: string; name: string; problem: string }[]>;
}

export interface Karpenter {
  /** The mode that each NodePool gives its nodes. */
  poolModes: string[];
  overlays: { name: string; resources: string[]; isReady: boolean }[];
}

export interface ClusterAutoscaler {
  /** Undefined where it runs outside the cluster. */
  argv?: string[];
  offlinePriority: number;
  /** Whether a policy has a watermark that keeps all pods off a node. */
  hasTaints: boolean;
}

export interface ClusterFacts {
  nowMs: number;
  version: string;
  /** Gleaner's, or the one that it would get. */
  namespace: string;
  /** The Pod Security level that this namespace enforces. */
  podSecurity: Fact<string | undefined>;
  /** The Linux ones. */
  nodes: Fact<ClusterNode[]>;
  /** By node, for the kubelets that answered. */
  cpuManagerPolicies: Fact<Map<string, string>>;
  daemonSets: Fact<NamespacedName[]>;
  /** Peers' Deployments. */
  schedulers: Fact<NamespacedName[]>;
  /** Those that are on, or would be. */
  dialects: Dialects;
  limitRanges: Fact<(LimitRange & { namespace: string })[]>;
  karpenter: Fact<Karpenter | undefined>;
  clusterAutoscaler: Fact<ClusterAutoscaler | undefined>;
  /** Undefined where Gleaner is not installed. */
  installation: Fact<InstallationFacts | undefined>;
}

/** A cluster is configured, but cannot be used. */
export interface ClusterFault {
  fault: string;
}
