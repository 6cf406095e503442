import { CpuSet } from "../base/cpu-set.ts";
import { MEMORY_RESOURCE, MILLICPU_RESOURCE, MODE_LABEL } from "../base/names.ts";
import { whyRuntimeUnfit } from "../base/versions.ts";
import type { NodeProfileStatus } from "../crd/node-profile.ts";
import type { Dialects } from "../dialects/dialect.ts";
import { modeOf, type NodeMode } from "../dialects/node-mode.ts";
import { amountIn } from "../pod/pod-totals.ts";
import type { ResourceList } from "../pod/pod.ts";
import type { Amounts } from "../base/amounts.ts";
import { nodeStateOf } from "./node-state.ts";
import type { CpuOwner, NodeDetail, NodeSummary } from "./nodes.ts";
import type { InputOf } from "./routes.ts";

export interface NodeObject {
  metadata: { name: string; labels: Record<string, string> };
  status: {
    allocatable: ResourceList;
    conditions: readonly { type: string; status: string }[];
    nodeInfo?: { containerRuntimeVersion?: string };
  };
}

export type AgentPresence = "ready" | "unready" | "absent" | "unknown";

export interface NodeSummaryInput {
  node: NodeObject;
  dialects: Dialects;
  agent: AgentPresence;
  profile?: NodeProfileStatus;
  used?: Amounts;
}

export function isReady({ status }: NodeObject): boolean {
  return status.conditions.some(({ type, status }) => type === "Ready" && status === "True");
}

function obstacleOf({ node, agent }: NodeSummaryInput): string | undefined {
  const system = node.metadata.labels["kubernetes.io/os"] ?? "linux";
  if (system !== "linux") return `it runs ${system}, and Gleaner needs Linux`;
  const [name, version] = node.status.nodeInfo?.containerRuntimeVersion?.split("://") ?? [];
  const unfit = name && version ? whyRuntimeUnfit({ name, version }) : undefined;
  if (unfit !== undefined) return `its runtime ${unfit}`;
  if (!isReady(node)) return "it is not Ready";
  if (agent === "absent")
    return "no gleaner-node pod runs on it; see the chart's node.nodeSelector and node.tolerations";
  return agent === "unready"
    ? "its gleaner-node pod is not ready; run gleaner doctor on the node"
    : undefined;
}

export function summaryOf(input: NodeSummaryInput): NodeSummary {
  const { node, dialects } = input;
  const mode = modeOf(node.metadata.labels, dialects);
  const amountOf = (resource: string): number => amountIn(node.status.allocatable, resource) ?? 0;
  // For a moment after a change, the profile is still that of the mode before.
  const profile = input.profile?.mode === mode ? input.profile : undefined;
  return {
    name: node.metadata.name,
    mode,
    ready: isReady(node),
    obstacle: obstacleOf(input),
    allocatable: { cpu: amountOf("cpu"), memory: amountOf("memory") },
    forSale: { cpu: amountOf(MILLICPU_RESOURCE), memory: amountOf(MEMORY_RESOURCE) },
    sold: profile && { cpu: profile.cpu.bound, memory: profile.memory.bound },
    used: mode === "off" ? undefined : input.used,
    selling: profile?.selling,
    reason: profile?.reason,
  };
}

/** The labels of a merge patch. A peer's label may give the node a mode, and ours then has to overrule it. */
export function modeLabels(
  { metadata }: NodeObject,
  mode: NodeMode,
  dialects: Dialects,
): Record<string, string | null> {
  const others = Object.fromEntries(Object.entries(metadata.labels).filter(([key]) => key !== MODE_LABEL));
  return { [MODE_LABEL]: mode === "off" && modeOf(others, dialects) === "off" ? null : mode };
}

type NodeOrder = InputOf<"listNodes">["query"]["sort"];

const RANKS: Record<NodeOrder, (node: NodeSummary) => number> = {
  name: () => 0,
  mode: ({ mode }) => ["off", "colocation", "oversold"].indexOf(mode),
  cpuSold: ({ sold }) => sold?.cpu ?? 0,
  memorySold: ({ sold }) => sold?.memory ?? 0,
  cpuForSale: ({ forSale }) => forSale.cpu,
  memoryForSale: ({ forSale }) => forSale.memory,
};

export function byName(nodes: readonly NodeSummary[]): NodeSummary[] {
  const names = new Intl.Collator("en", { numeric: true });
  // To the collator n-01 and n-1 are alike, and two replicas must still give one order.
  return nodes.toSorted((a, b) => names.compare(a.name, b.name) || (a.name < b.name ? -1 : 1));
}

/** Nodes that rank alike keep their order. */
export function sortedNodes(nodes: readonly NodeSummary[], order: NodeOrder): NodeSummary[] {
  return nodes.toSorted((a, b) => RANKS[order](b) - RANKS[order](a));
}

export function namespacesIn({ pins = [], protection }: NodeProfileStatus): string[] {
  return [...new Set([...pins, ...(protection?.throttled ?? [])].map(({ namespace }) => namespace))];
}

/** `readable` is "all" for a caller who may list every pod. Plugins' reports can name any pod. */
export function visibleProfile(
  profile: NodeProfileStatus,
  readable: readonly string[] | "all",
): NodeProfileStatus {
  if (readable === "all") return profile;
  const isVisible = ({ namespace }: { namespace: string }): boolean => readable.includes(namespace);
  const { pins, protection } = profile;
  return {
    ...profile,
    pins: pins?.filter(isVisible),
    protection: protection && {
      ...protection,
      throttled: protection.throttled?.filter(isVisible),
      moreThrottled: undefined,
      pluginReports: undefined,
    },
  };
}

export function cpuMapOf(
  { topology, pins = [], pools = [] }: NodeProfileStatus,
  readable: readonly string[] | "all",
): NodeDetail["cpuMap"] {
  if (!topology) return undefined;
  const cores = topology.cores.map((core) => CpuSet.parse(core));
  const pinned = pins.map(({ namespace, pod, container, cpus, owned }): CpuOwner => ({
    kind: owned === "" ? "share" : "exclusive",
    name: readable === "all" || readable.includes(namespace) ? `${namespace}/${pod}/${container}` : "",
    cpus: [...CpuSet.parse(cpus)],
    idle: [...CpuSet.parse(owned).minus(CpuSet.parse(cpus))],
  }));
  return {
    numaNodes: topology.numaNodes.map(({ id, cpus }) => {
      const own = CpuSet.parse(cpus);
      return { id, cores: cores.filter((core) => core.overlaps(own)).map((core) => [...core]) };
    }),
    owners: [
      ...pinned,
      ...pools.map(({ kind, name, cpus }) => ({ kind, name, cpus: [...CpuSet.parse(cpus)], idle: [] })),
    ],
  };
}

/** The API's `forSale` includes what is sold, also on a node that lists nothing for now. */
export function withSoldPart(listed: Amounts, sold: Amounts | undefined): Amounts {
  return { cpu: Math.max(listed.cpu, sold?.cpu ?? 0), memory: Math.max(listed.memory, sold?.memory ?? 0) };
}

/** For a caller who may read NodeProfiles, so that a missing one means something. */
export function nodeSummary(facts: NodeSummaryInput): NodeSummary {
  const summary = summaryOf(facts);
  return {
    ...summary,
    forSale: withSoldPart(summary.forSale, summary.sold),
    state: nodeStateOf(summary.mode, facts.profile),
  };
}
