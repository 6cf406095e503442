import type { Logger } from "pino";
import { z } from "zod";
import { type NodePause, type Pause, pauseFinder } from "../core/crd/pause.ts";
import { DEFAULT_POLICY, type Policy, policyFor, type PolicySpec } from "../core/crd/policy.ts";
import { type Dialects, DIALECTS } from "../core/dialects/dialect.ts";
import { modeOf, type NodeMode } from "../core/dialects/node-mode.ts";
import { withOwnKeys } from "../core/dialects/translate-keys.ts";
import type { ForecastNode } from "../core/forecast/types.ts";
import { observingPolicy } from "../core/guard/observing.ts";
import { type BoundPod, scheduledPodSchema, toBoundPod } from "../core/pod/bound-pod.ts";
import { amountIn } from "../core/pod/pod-totals.ts";
import { orAbsent } from "../core/pod/pod.ts";
import type { KubeClient } from "../kube/client.ts";
import {
  type Node,
  NODE_PROFILES,
  type NodeProfile,
  nodeProfileSchema,
  NODES,
  nodeSchema,
  PAUSES,
  PODS,
  POLICIES,
  storedPauseSchema,
  type StoredPolicy,
  storedPolicySchema,
  type StoredWorkloadProfile,
  storedWorkloadProfileSchema,
  WORKLOAD_PROFILES,
} from "../kube/resources.ts";
import { type Collection, watchCollection } from "../kube/watch.ts";

/** Covers the moment between one watch and the next. */
const MAX_AGE_MS = 3000;

export interface MasterContext {
  client: KubeClient;
  log: Logger;
  signal: AbortSignal;
}

export const UNFINISHED = "status.phase!=Succeeded,status.phase!=Failed";

export interface PlacedPod {
  node: string | undefined;
  isBound: boolean;
  isReady: boolean;
  pod: BoundPod;
}

const statusSchema = z.object({
  nominatedNodeName: orAbsent(z.string()),
  // Not parsed one by one: there are five for each pod of the cluster.
  conditions: z.custom<{ type?: string; status?: string }[]>(Array.isArray).nullish(),
});

export function placedPodSchema(dialects: Dialects): z.ZodType<PlacedPod> {
  return scheduledPodSchema.extend({ status: orAbsent(statusSchema) }).transform(({ status, ...pod }) => ({
    node: pod.spec.nodeName ?? status?.nominatedNodeName,
    isBound: pod.spec.nodeName !== undefined,
    isReady: status?.conditions?.find(({ type }) => type === "Ready")?.status === "True",
    pod: toBoundPod(withOwnKeys(pod, dialects)),
  }));
}

export interface ClusterCache {
  /** Those in which nodes and pods are read. */
  dialects: Dialects;
  /** Whether the master is to sell nothing and change no pod. */
  isObserving: boolean;
  nodes: Collection<Node>;
  /** The unfinished ones. */
  pods: Collection<PlacedPod>;
  policies: Collection<StoredPolicy>;
  /** One that has turned invalid counts with its last valid version, as it does for the agents. */
  policiesInForce(): Policy[];
  pauses: Collection<Pause>;
  profiles: Collection<NodeProfile>;
  workloadProfiles: Collection<StoredWorkloadProfile>;
  /** Unfinished pods. A nominated pod is one that the scheduler means to bind to the node. */
  podsOn(node: string): { bound: BoundPod[]; nominated: BoundPod[] };
  /** Which of the collections that offers rest on may be out of date, if any. */
  stale(): string | undefined;
}

export interface CacheListener {
  /** The Node or one of its pods has changed. */
  onNode(name: string, change?: { current: Node | undefined; previous: Node | undefined }): void;
  onProfile(name: string): void;
  /** A policy or a pause has changed. */
  onPolicy(): void;
  onWorkloadProfile?(key: string): void;
}

export function isCurrent({ ageMs }: Collection<unknown>): boolean {
  return ageMs < MAX_AGE_MS;
}

export function watchCluster(
  context: MasterContext,
  listener: CacheListener & { onPod?(previous: PlacedPod | undefined, current: PlacedPod | undefined): void },
  dialects: Dialects = DIALECTS,
  isObserving = false,
): ClusterCache {
  const podsByNode = new Map<string, Set<PlacedPod>>();
  const pods = watchCollection({
    ...context,
    path: PODS,
    query: { fieldSelector: UNFINISHED },
    schema: placedPodSchema(dialects),
    onChange({ current, previous }) {
      listener.onPod?.(previous, current);
      if (previous?.node !== undefined) {
        const others = podsByNode.get(previous.node);
        others?.delete(previous);
        if (others?.size === 0) podsByNode.delete(previous.node);
        listener.onNode(previous.node);
      }
      if (current?.node !== undefined) {
        podsByNode.set(current.node, (podsByNode.get(current.node) ?? new Set<PlacedPod>()).add(current));
        listener.onNode(current.node);
      }
    },
  });
  const nodes = watchCollection({
    ...context,
    path: NODES,
    schema: nodeSchema,
    onChange: (change) => listener.onNode(change.key, change),
  });
  const inForce = new Map<string, Policy>();
  const policies = watchCollection({
    ...context,
    path: POLICIES,
    schema: storedPolicySchema,
    onChange({ key, current }) {
      if (!current) inForce.delete(key);
      else if (current.policy) inForce.set(key, current.policy);
      listener.onPolicy();
    },
  });
  const pauses = watchCollection({
    ...context,
    path: PAUSES,
    schema: storedPauseSchema,
    mayBeUnserved: true,
    onChange: () => listener.onPolicy(),
  });
  const profiles = watchCollection({
    ...context,
    path: NODE_PROFILES,
    schema: nodeProfileSchema,
    onChange: ({ key }) => listener.onProfile(key),
  });
  const workloadProfiles = watchCollection({
    ...context,
    path: WORKLOAD_PROFILES,
    schema: storedWorkloadProfileSchema,
    onChange: ({ key }) => listener.onWorkloadProfile?.(key),
  });
  const essentials = Object.entries({ nodes, pods, policies });

  return {
    dialects,
    isObserving,
    nodes,
    pods,
    policies,
    policiesInForce: () => [...inForce.values()],
    pauses,
    profiles,
    workloadProfiles,
    podsOn(node) {
      const bound: BoundPod[] = [];
      const nominated: BoundPod[] = [];
      for (const { isBound, pod } of podsByNode.get(node) ?? []) (isBound ? bound : nominated).push(pod);
      return { bound, nominated };
    },
    stale: () =>
      essentials.find(([, collection]) => !isCurrent(collection))?.[0] ??
      (pauses.synced ? undefined : "pauses"),
  };
}

export interface NodeSettings extends ForecastNode {
  mode: NodeMode;
  policy: PolicySpec;
  /** Undefined where the defaults apply. */
  policyName?: string;
  pause?: NodePause;
}

/** What a Node, the policies and the pauses say, worked out once for each version of them and not for each report. */
export class NodeSettingsCache {
  #known = new WeakMap<Node, NodeSettings>();
  #pauseOn: ReturnType<typeof pauseFinder> | undefined;

  constructor(
    private readonly cache: Pick<ClusterCache, "policiesInForce" | "pauses" | "dialects" | "isObserving">,
  ) {}

  policiesChanged(): void {
    this.#known = new WeakMap();
    this.#pauseOn = undefined;
  }

  of(node: Node): NodeSettings {
    const known = this.#known.get(node);
    if (known) return known;
    const { name, labels } = node.metadata;
    const { allocatable } = node.status;
    const chosen = policyFor(this.cache.policiesInForce(), labels);
    const written = chosen?.spec ?? DEFAULT_POLICY;
    const policy = this.cache.isObserving ? observingPolicy(written) : written;
    this.#pauseOn ??= pauseFinder(this.cache.pauses.items());
    const settings = {
      name,
      allocatable: { cpu: amountIn(allocatable, "cpu") ?? 0, memory: amountIn(allocatable, "memory") ?? 0 },
      settings: policy.forecast,
      mode: modeOf(labels, this.cache.dialects),
      policy,
      policyName: chosen?.metadata.name,
      pause: this.#pauseOn(node.metadata),
    };
    this.#known.set(node, settings);
    return settings;
  }
}
