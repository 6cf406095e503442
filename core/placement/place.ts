// core/placement/ decides the CPUs, weights and limits of a node's containers. `place` reads what each pod requests,
// keeps and grants pins (pins.ts, numa-binding.ts), divides the other CPUs among the pools (pool-allocator.ts), and
// adds the limits of batch pods (batch-limits.ts). types.ts has its input and its result.

import { CpuSet } from "../base/cpu-set.ts";
import type { PolicySpec } from "../crd/policy.ts";
import { batchContainerLimits, batchPodLimits } from "./batch-limits.ts";
import { CpuAccounts, ownedBy } from "./cpu-accounts.ts";
import { cpusOfNodes, type Machine, machineOf } from "./machine.ts";
import { bindAndPin, keepBindings, memsOf, NumaAccounts } from "./numa-binding.ts";
import { numaRoomOf } from "./numa-room.ts";
import { foundPinsOf, grantPins, keepPins, placeSharePins, recallPins } from "./pins.ts";
import { isOnline, type PodRequest, refuseClaim, requestMilliOf, toPodRequest } from "./pod-request.ts";
import { dividePools, pooledCpus, type PoolNeeds, type Pools } from "./pool-allocator.ts";
import type {
  Binding,
  CgroupSettings,
  ContainerToPlace,
  Pin,
  PlaceInput,
  Placement,
  PodToPlace,
} from "./types.ts";

/** Decides the cgroup settings of every container and pod on a node. docs/guides/pin-cpus.md has the rules. */
export function place(input: PlaceInput): Placement {
  const { topology, policy, previous } = input;
  const requests = input.pods.map((pod) => toPodRequest(pod, policy));
  const cpusetsOff = input.cpusetsOff ?? (topology.cpus.isEmpty ? "no CPU is known to be online" : undefined);
  if (cpusetsOff !== undefined) return placeWithoutCpusets(requests, cpusetsOff);

  const machine = machineOf(topology, policy.placement.reservedCpus);
  const accounts = new CpuAccounts(machine, policy.placement, requests);
  const numaAccounts = new NumaAccounts(machine);
  const assignments = assignPins(machine, accounts, numaAccounts, requests, previous);
  const needs = poolNeedsOf(assignments, accounts.free);
  const pools = dividePools(machine, input, needs);

  const containers = new Map<string, CgroupSettings>();
  const pods = new Map<string, CgroupSettings>();
  const bindings = new Map<string, Binding>();
  const pins: Pin[] = [];
  for (const assignment of assignments) {
    const { request, numa } = assignment;
    const podSettings = batchPodLimits(request);
    for (const container of request.pod.containers) {
      const pin = assignment.pins.get(container);
      const settings = batchContainerLimits(request, container, policy.placement);
      settings.cpus = pin?.cpus ?? unpinnedCpus(machine, pools, assignment, container);
      if (numa) settings.mems = numa.mems;
      if (pin) pins.push(pin);
      if (pin && needsNoQuota(container, pin)) settings.cpuQuota = podSettings.cpuQuota = "unlimited";
      containers.set(container.id, settings);
    }
    pods.set(request.pod.uid, podSettings);
    if (numa) bindings.set(request.pod.uid, numa.binding);
    if (
      request.pool !== undefined &&
      needs.namedRequestMilli.has(request.pool) &&
      !pools.named.has(request.pool)
    ) {
      request.refusals.push(`no core is left for pool ${request.pool}`);
    }
  }
  const refusals = refusalsOf(requests);
  return {
    containers,
    pods,
    pins,
    pools: pools.list,
    refusals,
    bindings,
    pinnableCpus: accounts.pinnableCpus(),
    numaRoom: numaRoomOf(machine, accounts, numaAccounts),
    vacancy: {
      online: policy.placement.strength === "strict" ? undefined : pools.online,
      batch: pools.batch,
      system: machine.reserved,
      spareMilli: accounts.spareMilli,
    },
  };
}

/** A quota as large as the CPU set still throttles. A fraction keeps its own, to get no more than it asked for. */
function needsNoQuota({ cpuRequestMilli }: ContainerToPlace, pin: Pin): boolean {
  return !pin.owned.isEmpty && cpuRequestMilli % 1000 === 0 && pin.cpus.size * 1000 >= cpuRequestMilli;
}

function placeWithoutCpusets(requests: readonly PodRequest[], cause: string): Placement {
  const containers = new Map<string, CgroupSettings>();
  for (const request of requests) {
    const { pod, ownClaims, shareClaims, numa, pool, refusals } = request;
    for (const claim of [...ownClaims, ...shareClaims]) refuseClaim(request, claim, undefined, cause);
    if (numa !== undefined) refusals.push(`the pod cannot be bound to NUMA nodes: ${cause}`);
    if (pool !== undefined) refusals.push(`the pod cannot run in pool ${pool}: ${cause}`);
    for (const container of pod.containers)
      containers.set(container.id, batchContainerLimits(request, container));
  }
  const pods = new Map(requests.map((request) => [request.pod.uid, batchPodLimits(request)]));
  return { containers, pods, pins: [], pools: [], refusals: refusalsOf(requests), pinnableCpus: 0 };
}

function refusalsOf(requests: readonly PodRequest[]): Placement["refusals"] {
  return requests
    .filter(({ refusals }) => refusals.length > 0)
    .flatMap(({ pod, refusals }) => [...new Set(refusals)].map((reason) => ({ podUid: pod.uid, reason })));
}

/** What a pod has been given before the pools divide the rest. */
interface Assignment {
  request: PodRequest;
  pins: ReadonlyMap<ContainerToPlace, Pin>;
  numa?: {
    binding: Binding;
    cpus: CpuSet;
    mems: CpuSet;
    /** The CPUs outside its pins, on nodes that it has to itself. */
    idle: CpuSet;
  };
}

const NO_PINS: Assignment["pins"] = new Map();

/** Decides every pin and NUMA binding: first what pods had, then CPUs to own, then CPUs to share. */
function assignPins(
  machine: Machine,
  accounts: CpuAccounts,
  numaAccounts: NumaAccounts,
  requests: readonly PodRequest[],
  previous: Placement | undefined,
): Assignment[] {
  const owners = requests.filter(({ ownClaims }) => ownClaims.length > 0);
  const sharers = requests.filter(({ shareClaims }) => shareClaims.length > 0);
  recallPins(machine, [...owners, ...sharers], previous);
  keepPins(machine, accounts, owners);
  keepBindings(machine, accounts, numaAccounts, requests, previous);

  const shareClaims = sharers.flatMap((request) => request.shareClaims);
  const sharePinned = CpuSet.union(shareClaims.flatMap(({ past }) => past?.cpus ?? []));
  const context = { machine, accounts, numaAccounts, sharePinned, pooled: pooledCpus(previous) };
  // Share pins that were found in the kernel are bound first, before any pod can have their nodes to itself.
  for (const request of sharers) {
    if (request.numa !== undefined && !foundPinsOf(request).isEmpty) bindAndPin(context, request);
  }
  const isNew = ({ ownClaims }: PodRequest): number => Number(ownClaims.every(({ past }) => !past));
  for (const request of owners.toSorted((a, b) => isNew(a) - isNew(b))) {
    if (request.numa !== undefined) bindAndPin(context, request);
    else grantPins(context, request, machine.cpus);
  }
  for (const request of requests.filter(({ numa }) => numa !== undefined)) {
    if (request.ownClaims.length === 0 && request.pod.containers.length > 0) bindAndPin(context, request);
  }

  const openTo = (request: PodRequest): CpuSet => {
    const nodes = numaAccounts.bindings.get(request)?.nodes;
    return nodes ? cpusOfNodes(machine, nodes).intersect(accounts.free) : accounts.free;
  };
  const sharePins = placeSharePins(machine, sharers, openTo, pooledCpus(previous, "named"));

  return requests.map((request) => {
    const binding = numaAccounts.bindings.get(request);
    const claims = request.ownClaims.length > 0 ? request.ownClaims : request.shareClaims;
    if (claims.length === 0 && !binding) return { request, pins: NO_PINS };
    const account = accounts.accountOf(request);
    const idle = ownedBy(account).minus(CpuSet.union(account.pins.values()));
    const numa = binding && {
      binding,
      cpus: cpusOfNodes(machine, binding.nodes),
      mems: memsOf(binding),
      idle,
    };
    const pins = new Map<ContainerToPlace, Pin>();
    for (const claim of claims) {
      const cpus = account.pins.get(claim) ?? sharePins.get(claim);
      if (!cpus) continue;
      // The first pin answers for the idle CPUs, so that no two pins own the same.
      const owned = claim.kind === "share" ? CpuSet.empty : pins.size === 0 ? cpus.plus(idle) : cpus;
      const { id: containerId, name: container } = claim.container;
      const pin = {
        podUid: request.pod.uid,
        containerId,
        container,
        cpus,
        owned,
        ...(numa && { mems: numa.mems }),
      };
      pins.set(claim.container, pin);
    }
    return { request, pins, numa };
  });
}

/** What the pins leave to the pools, and what the unpinned online containers ask of them. */
function poolNeedsOf(assignments: readonly Assignment[], free: CpuSet): PoolNeeds {
  let onlineRequestMilli = 0;
  const namedRequestMilli = new Map<string, number>();
  const bound = new Map<string, PoolNeeds["bound"][number]>();
  const sharePins: CpuSet[] = [];
  for (const assignment of assignments) {
    const { request, numa } = assignment;
    for (const container of isOnline(request) ? request.pod.containers : []) {
      const pin = assignment.pins.get(container);
      if (pin?.owned.isEmpty) sharePins.push(pin.cpus);
      if (pin) continue;
      const milli = requestMilliOf([container]);
      const refused = wasRefused(assignment, container);
      if (request.pool !== undefined && !refused) {
        namedRequestMilli.set(request.pool, (namedRequestMilli.get(request.pool) ?? 0) + milli);
        continue;
      }
      onlineRequestMilli += milli;
      if (!numa || refused) continue;
      const nodes = String(numa.binding.nodes);
      bound.set(nodes, { cpus: numa.cpus, requestMilli: (bound.get(nodes)?.requestMilli ?? 0) + milli });
    }
  }
  return {
    free,
    sharePinned: CpuSet.union(sharePins),
    onlineRequestMilli,
    namedRequestMilli,
    bound: [...bound.values()],
  };
}

/** Where a container with no pin runs. */
function unpinnedCpus(
  machine: Machine,
  pools: Pools,
  assignment: Assignment,
  container: ContainerToPlace,
): CpuSet {
  const { request, numa } = assignment;
  if (request.class === "system") return machine.reserved;
  if (!isOnline(request)) return pools.batch;
  // Never a narrower set: after a restart, that would be taken for a pin.
  if (wasRefused(assignment, container)) return pools.online;
  const pool = (request.pool === undefined ? undefined : pools.named.get(request.pool)) ?? pools.online;
  if (!numa) return pool;
  const isEnough = (cpus: CpuSet): boolean => !cpus.isEmpty && cpus.size * 1000 >= container.cpuRequestMilli;
  return [numa.idle, pool.intersect(numa.cpus)].find(isEnough) ?? pool;
}

function wasRefused({ request }: Assignment, unpinned: ContainerToPlace): boolean {
  const isIts = ({ container }: { container: ContainerToPlace }): boolean => container === unpinned;
  return request.ownClaims.some(isIts) || request.shareClaims.some(isIts);
}

/**
 * What `place` would give a container that is all that is new since `last`, found without a look at the other pods.
 * Undefined when the container could change a pin or its own pool, so that only `place` can tell.
 */
export function placeNewContainer(
  { vacancy }: Placement,
  policy: PolicySpec,
  pod: PodToPlace,
  container: ContainerToPlace,
): CgroupSettings | undefined {
  const request = toPodRequest(pod, policy);
  const { ownClaims, shareClaims, numa, pool } = request;
  if (!vacancy || ownClaims.length + shareClaims.length > 0 || (numa ?? pool) !== undefined) return undefined;
  if (isOnline(request)) {
    const fits = requestMilliOf([container]) <= vacancy.spareMilli;
    return fits && vacancy.online ? { cpus: vacancy.online } : undefined;
  }
  const settings = batchContainerLimits(request, container, policy.placement);
  settings.cpus = request.class === "system" ? vacancy.system : vacancy.batch;
  return settings;
}
