import type { Amounts } from "../../core/base/amounts.ts";
import { CpuSet } from "../../core/base/cpu-set.ts";
import { MODE_LABEL } from "../../core/base/names.ts";
import { sum } from "../../core/base/sum.ts";
import type { Pause } from "../../core/crd/pause.ts";
import type { Dialects } from "../../core/dialects/dialect.ts";
import { modeOf, type NodeMode } from "../../core/dialects/node-mode.ts";
import { type Extended, EXTENDED_RESOURCES } from "../../core/pod/bound-pod.ts";
import { amountIn } from "../../core/pod/pod-totals.ts";
import { NO_PROFILE, type NodeState, nodeStateOf } from "../../core/service-api/node-state.ts";
import { ApiError, ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import {
  type Node,
  NODE_PROFILES,
  type NodeProfile,
  nodeProfileSchema,
  NODES,
  nodeSchema,
  PAUSES,
  storedPauseSchema,
} from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { dialectsOf, findNodeDaemonSet } from "../installation.ts";

/** `published` is the whole amount for sale, of which `bound` is sold. It is 0 for a node that lists nothing. */
export interface Sale {
  published: number;
  bound: number;
}

export interface NodeStatus {
  name: string;
  mode: NodeMode;
  state: NodeState;
  selling: boolean;
  reason?: string;
  /** Millicores. */
  cpu: Sale;
  /** Bytes. */
  memory: Sale;
  /** What the forecast leaves to sell. The published amounts follow it, unless something withholds them. */
  offer?: Amounts;
  /** The CPUs that pinned containers run on. */
  pinnedCpus: string;
  /** How many more could be pinned exclusively. */
  pinnableCpus: number;
  /** How many throttles are in force on its pods. */
  throttles: number;
  /** Whether it takes no new batch pods. */
  closed: boolean;
  /** What is wrong with its agent or plugin. */
  agentProblem?: string;
}

export interface ClusterStatus {
  nodes: NodeStatus[];
  total: { cpu: Sale; memory: Sale };
  /** Absent for a user who may not list them. */
  pauses?: Pause[];
}

function whyOff(label: string | undefined): string {
  if (label === undefined) return `no label ${MODE_LABEL}`;
  // That is how a node overrules a peer's label.
  if (label === "off") return `the label ${MODE_LABEL} is off`;
  return `${MODE_LABEL} is "${label}"; use oversold or colocation`;
}

function statusOf(
  { metadata, status }: Node,
  profile: NodeProfile["status"],
  dialects: Dialects,
): NodeStatus {
  const mode = modeOf(metadata.labels, dialects);
  // The Node's own figure is the one that the scheduler goes by.
  const saleOf = (resource: Extended): Sale => ({
    published: amountIn(status.allocatable, EXTENDED_RESOURCES[resource]) ?? 0,
    bound: profile?.[resource].bound ?? 0,
  });
  const state = nodeStateOf(mode, profile);
  let reason = profile?.reason;
  if (!profile) reason = NO_PROFILE;
  if (mode === "off") reason = whyOff(metadata.labels[MODE_LABEL]);
  return {
    name: metadata.name,
    mode,
    state,
    selling: mode === "oversold" && profile?.selling === true,
    reason,
    cpu: saleOf("cpu"),
    memory: saleOf("memory"),
    offer:
      profile && mode === "oversold" ? { cpu: profile.cpu.offer, memory: profile.memory.offer } : undefined,
    pinnedCpus: CpuSet.union((profile?.pins ?? []).map(({ cpus }) => CpuSet.parse(cpus))).toString(),
    pinnableCpus: profile?.pinnableCpus.free ?? 0,
    throttles: state.throttles,
    closed: profile?.protection?.closed === true,
    agentProblem: state.is === "unprotected" ? state.reason : undefined,
  };
}

function explainAbsence(error: unknown): never {
  if (!(error instanceof ApiError && error.status === 404)) throw error;
  throw new Error(
    "Gleaner is not installed in this cluster: it has no NodeProfile resource; see docs/start/install.md",
  );
}

export async function readStatus(client: KubeClient, labelSelector = ""): Promise<ClusterStatus> {
  const profiles = await listAll(client, NODE_PROFILES, nodeProfileSchema).catch(explainAbsence);
  const [listed, daemonSet, pauses] = await Promise.all([
    listAll(client, NODES, nodeSchema, { labelSelector }),
    // It only tells which peers' labels count, which is not worth a right of its own.
    findNodeDaemonSet(client).catch(() => undefined),
    listAll(client, PAUSES, storedPauseSchema).catch(ignoreUnreadable),
  ]);
  const byName = new Map(profiles.map(({ metadata, status }) => [metadata.name, status]));
  const dialects = dialectsOf(daemonSet);
  const nodes = listed.map((node) => statusOf(node, byName.get(node.metadata.name), dialects));
  const totalOf = (resource: "cpu" | "memory"): Sale => ({
    // What is sold on a node that lists nothing must not seem to come out of the other nodes' amounts.
    published: sum(nodes, ({ [resource]: sale }) => Math.max(sale.published, sale.bound)),
    bound: sum(nodes, (node) => node[resource].bound),
  });
  return { nodes, total: { cpu: totalOf("cpu"), memory: totalOf("memory") }, pauses };
}
