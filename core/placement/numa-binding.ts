// Binds pods to NUMA nodes: first where they were, then on the fewest nodes that have room for their CPUs and memory.

import { CpuSet } from "../base/cpu-set.ts";
import { sum } from "../base/sum.ts";
import { type CpuAccount, type CpuAccounts, ownedBy } from "./cpu-accounts.ts";
import { type CpuNode, cpusOf, cpusOfNodes, type Machine, wholeCoresIn } from "./machine.ts";
import { foundPinsOf, grantPins, isMet, type PinContext, proposePin, TOO_FEW_CPUS } from "./pins.ts";
import { type PinClaim, type PodRequest, requestMilliOf } from "./pod-request.ts";
import { best, type Rank } from "./ranking.ts";
import type { Binding, ContainerToPlace, Placement } from "./types.ts";

export function memsOf(binding: Binding): CpuSet {
  return CpuSet.of(binding.memory.keys());
}

/** The runtime knows a container's memory limit but not its request, so the limit stands in for a request of 0. */
function memoryBytesOf({ pod }: PodRequest): number {
  const containers = sum(pod.containers, (c) => c.memoryRequestBytes || (c.memoryLimitBytes ?? 0));
  return containers + (pod.overhead?.memoryBytes ?? 0);
}

/** Ordinary memory, and each size of huge page, is a pool that cannot stand in for another. */
export const ORDINARY = "memory";

/** Bytes by pool. */
function memoryNeedsOf(request: PodRequest): [string, number][] {
  return [[ORDINARY, memoryBytesOf(request)], ...(request.pod.hugePages ?? [])];
}

/** Bytes by node id. */
function chargesOf(binding: Binding, pool: string): Binding["memory"] | undefined {
  return pool === ORDINARY ? binding.memory : binding.hugePages?.get(pool);
}

/** Which pods are bound to which NUMA nodes. It lives for one call of `place`. */
export class NumaAccounts {
  readonly bindings = new Map<PodRequest, Binding>();

  constructor(private readonly machine: Machine) {}

  /** The other pods that use this node's CPUs or its memory. */
  neighboursOn(node: CpuNode, request: PodRequest | undefined): Binding[] {
    const neighbours: Binding[] = [];
    for (const [other, binding] of this.bindings) {
      if (other !== request && (binding.memory.has(node.home) || binding.nodes.has(node.id)))
        neighbours.push(binding);
    }
    return neighbours;
  }

  /** Bytes of a node's pool that the other pods are not bound to. */
  roomOn(home: number, request: PodRequest | undefined, pool: string): number {
    const { memory, hugePages } = this.machine;
    const size = pool === ORDINARY ? memory.get(home) : hugePages.get(home)?.get(pool);
    const bound = sum(this.bindings, ([other, binding]) =>
      other === request ? 0 : (chargesOf(binding, pool)?.get(home) ?? 0),
    );
    return Math.max(0, (size ?? 0) - bound);
  }

  /** Charges the pod's memory to the nodes in turn; the last takes whatever is left. */
  bind(request: PodRequest, nodes: readonly CpuNode[], exclusive: boolean): void {
    const homes = [...new Set(nodes.map(({ home }) => home))];
    const charge = (pool: string, needed: number): Binding["memory"] => {
      const charges = new Map<number, number>();
      let rest = needed;
      for (const home of homes) {
        const bytes = home === homes.at(-1) ? rest : Math.min(rest, this.roomOn(home, request, pool));
        charges.set(home, bytes);
        rest -= bytes;
      }
      return charges;
    };
    this.bindings.set(request, {
      nodes: CpuSet.of(nodes.map(({ id }) => id)),
      memory: charge(ORDINARY, memoryBytesOf(request)),
      hugePages: new Map(
        Array.from(request.pod.hugePages ?? [], ([pool, bytes]) => [pool, charge(pool, bytes)]),
      ),
      exclusive,
    });
  }
}

interface NumaContext extends PinContext {
  numaAccounts: NumaAccounts;
}

/** Binds pods where they were bound, before anything new is granted. Their pins are in the CPU accounts already. */
export function keepBindings(
  machine: Machine,
  accounts: CpuAccounts,
  numaAccounts: NumaAccounts,
  requests: readonly PodRequest[],
  previous: Placement | undefined,
): void {
  const numaRequests = requests.filter(({ numa }) => numa !== undefined);
  const wereExclusive = new Set<PodRequest>();
  const found: { request: PodRequest; nodes: CpuNode[] }[] = [];
  for (const request of numaRequests) {
    const binding = previous?.bindings?.get(request.pod.uid);
    if (binding) {
      const stillThere =
        machine.nodes.some(({ id }) => binding.nodes.has(id)) &&
        [...binding.memory.keys()].every((id) => machine.memory.has(id));
      if (stillThere) numaAccounts.bindings.set(request, { ...binding, exclusive: false });
      if (binding.exclusive) wereExclusive.add(request);
    } else {
      const nodes = foundNodes(machine, request, previous);
      if (nodes.length > 0) found.push({ request, nodes });
    }
  }
  // A pod on one node has no choice of where its memory is charged, so it goes before one on several.
  for (const { request, nodes } of found.sort((a, b) => a.nodes.length - b.nodes.length)) {
    numaAccounts.bind(request, nodes, false);
    if (request.numa === "exclusive" && foundAlone(machine, request, cpusOf(nodes), requests))
      wereExclusive.add(request);
  }

  for (const request of numaRequests) {
    const binding = numaAccounts.bindings.get(request);
    if (!binding || request.numa !== "exclusive" || !wereExclusive.has(request)) continue;
    const account = { pins: accounts.accountOf(request).pins, numaCpus: cpusOfNodes(machine, binding.nodes) };
    const alone = machine.nodes.every(
      (node) => !binding.nodes.has(node.id) || numaAccounts.neighboursOn(node, request).length === 0,
    );
    if (account.pins.size === 0 || !alone || !account.numaCpus.isSubsetOf(accounts.openTo(request))) continue;
    if (!accounts.mayKeep(request, account)) continue;
    accounts.record(request, account);
    numaAccounts.bindings.set(request, { ...binding, exclusive: true });
  }
}

/** A container on every CPU started while the plugin was down, and says nothing of what the pod had. */
function foundAlone(
  machine: Machine,
  request: PodRequest,
  numaCpus: CpuSet,
  requests: readonly PodRequest[],
): boolean {
  const intrudes = ({ foundOn }: ContainerToPlace): boolean =>
    foundOn !== undefined && foundOn.cpus.overlaps(numaCpus) && !machine.cpus.isSubsetOf(foundOn.cpus);
  return requests.every((other) => other === request || !other.pod.containers.some(intrudes));
}

/** The nodes that the kernel shows a pod bound to. */
function foundNodes(machine: Machine, request: PodRequest, previous: Placement | undefined): CpuNode[] {
  const places = request.pod.containers.flatMap(({ id, foundOn }) =>
    foundOn?.mems && previous?.containers.get(id)?.cpus === undefined
      ? [{ ...foundOn, mems: foundOn.mems }]
      : [],
  );
  if (places.length === 0) return [];
  const allMems = CpuSet.of(machine.memory.keys());
  const pinned = foundPinsOf(request);
  const bound = places.filter(({ mems }) => !allMems.isSubsetOf(mems));
  if (bound.length === 0) {
    // A binding to all memory looks like none. Take it for one if the pins bear it out.
    const nodes = machine.nodes.filter(({ cpus }) => cpus.overlaps(pinned));
    const spansAll = allMems.equals(CpuSet.of(nodes.map(({ home }) => home)));
    return spansAll && pinned.isSubsetOf(cpusOf(nodes)) ? nodes : [];
  }
  const mems = CpuSet.union(bound.map((place) => place.mems));
  const cpus = pinned.isEmpty ? CpuSet.union(bound.map((place) => place.cpus)) : pinned;
  const running = machine.nodes.filter((node) => mems.has(node.home) && node.cpus.overlaps(cpus));
  // It may be bound to more nodes than it runs on, for their memory.
  const forMemory = [...mems]
    .filter((id) => running.every(({ home }) => home !== id))
    .flatMap((id) => machine.nodes.find(({ home }) => home === id) ?? []);
  return [...running, ...forMemory];
}

/**
 * Binds a pod that asks for NUMA nodes, and makes its pins on them. What cannot be had is refused step by
 * step: `exclusive` falls back to `bind`, and `bind` to pins with no binding.
 */
export function bindAndPin(context: NumaContext, request: PodRequest): void {
  const { machine, accounts, numaAccounts } = context;
  const kept = numaAccounts.bindings.get(request);
  const suffices = kept !== undefined && stillSuffices(context, request, kept);
  const isPinned = (): boolean => accounts.accountOf(request).pins.size > 0;
  // Pins move only to get a kind of binding that they do not have yet, and never on a restart.
  const restored = !foundPinsOf(request).isEmpty;

  if (request.numa === "exclusive" && request.ownClaims.length > 0) {
    if (suffices && kept.exclusive) return;
    const refused = tryBinding(context, request, {
      exclusive: true,
      stay: restored || kept?.exclusive === true,
    });
    if (!refused) return;
    const outcome = kept?.exclusive ? "outgrows its NUMA nodes" : "cannot have NUMA nodes to itself";
    request.refusals.push(`the pod ${outcome}: ${refused.cause}`);
    if (kept?.exclusive) {
      grantPins(context, request, cpusOfNodes(machine, kept.nodes));
      return;
    }
  }

  // Without NUMA all memory is equally near, so `bind` is met as it is.
  if (machine.nodes.length === 0) {
    grantPins(context, request, machine.cpus);
    return;
  }
  if (suffices) return;
  let refused = tryBinding(context, request, {
    exclusive: false,
    stay: restored || kept !== undefined,
  });
  if (!refused) return;

  // Not all can be had at once: make the pins that can be, and bind the pod around those.
  const staysBound = kept !== undefined && isPinned();
  if (!staysBound) numaAccounts.bindings.delete(request);
  grantPins(context, request, staysBound ? cpusOfNodes(machine, kept.nodes) : machine.cpus);
  if (staysBound && covers(context, request, kept)) return;
  if (isPinned()) refused = bindAroundPins(context, request);
  else if (request.ownClaims.length > 0) return;
  const outcome = staysBound ? "outgrows its NUMA nodes" : "cannot be bound to NUMA nodes";
  if (refused) request.refusals.push(`the pod ${outcome}: ${refused.cause}`);
}

/** Whether its nodes still have CPUs online, account for the pod's memory and hold all that the pod owns. */
function covers({ machine, accounts }: PinContext, request: PodRequest, binding: Binding): boolean {
  return (
    machine.nodes.filter(({ id }) => binding.nodes.has(id)).length === binding.nodes.size &&
    memoryNeedsOf(request).every(
      ([pool, bytes]) => sum(chargesOf(binding, pool)?.values() ?? [], Number) === bytes,
    ) &&
    ownedBy(accounts.accountOf(request)).isSubsetOf(cpusOfNodes(machine, binding.nodes))
  );
}

function stillSuffices(context: PinContext, request: PodRequest, binding: Binding): boolean {
  const { machine, accounts } = context;
  if (!covers(context, request, binding)) return false;
  if (request.ownClaims.length === 0) {
    return cpusOfNodes(machine, binding.nodes).intersect(accounts.free).size >= cpusNeededBy(request);
  }
  return request.ownClaims.every((claim) => {
    const pin = accounts.accountOf(request).pins.get(claim);
    // A pin that has just shrunk may have left a node.
    return pin && isMet(claim, pin) && claim.past?.cpus.equals(pin);
  });
}

/** Binds the pod and makes all its pins, or changes nothing and says why. */
function tryBinding(
  context: NumaContext,
  request: PodRequest,
  { exclusive, stay }: { exclusive: boolean; stay: boolean },
): Refused | undefined {
  const { accounts, numaAccounts } = context;
  const before = accounts.accountOf(request);
  const pinned = request.ownClaims.length > 0 ? CpuSet.union(before.pins.values()) : foundPinsOf(request);
  const around = stay ? pinned.intersect(context.machine.cpus) : CpuSet.empty;
  const nodes = nodesFor(context, request, {
    exclusive,
    around,
    cpuCounts: cpuCountsFor(context, request),
  });
  if ("cause" in nodes) return nodes;

  const pins = proposePins(context, request, cpusOf(nodes));
  if (!pins) return { cause: TOO_FEW_CPUS };
  const account = { pins, numaCpus: exclusive ? cpusOf(nodes) : CpuSet.empty };
  const changes = pins.size > before.pins.size || !ownedBy(account).equals(ownedBy(before));
  const cause = changes ? accounts.reasonToRefuse(request, account) : undefined;
  if (cause !== undefined) return { cause };
  accounts.record(request, account);
  numaAccounts.bind(request, nodes, exclusive);
  return undefined;
}

function bindAroundPins(context: NumaContext, request: PodRequest): Refused | undefined {
  const around = ownedBy(context.accounts.accountOf(request));
  const nodes = nodesFor(context, request, { exclusive: false, around, cpuCounts: [0] });
  if ("cause" in nodes) return nodes;
  context.numaAccounts.bind(request, nodes, false);
  return undefined;
}

/**
 * How many CPUs to look for, the most first. A pod's containers arrive one by one, so there should be room for
 * all that the scheduler counted, and dedicated ones take whole cores.
 */
function cpuCountsFor({ machine }: PinContext, request: PodRequest): number[] {
  const needed = cpusNeededBy(request);
  if (request.ownClaims.length === 0) return [needed];
  const width = request.class === "dedicated" ? machine.threadsPerCore : 1;
  const rounded = sum(request.ownClaims, ({ size }) => Math.ceil(size / width) * width);
  return [...new Set([Math.max(rounded, request.pod.scheduledPinCpus ?? 0), rounded, needed])];
}

/** All the pod's pins within these CPUs, each around what it holds there. */
function proposePins(
  context: PinContext,
  request: PodRequest,
  within: CpuSet,
): CpuAccount["pins"] | undefined {
  const held = context.accounts.accountOf(request).pins;
  let open = context.accounts.openTo(request).intersect(within).minus(CpuSet.union(held.values()));
  const pins = new Map<PinClaim, CpuSet>();
  for (const claim of request.ownClaims) {
    const cpus = proposePin(context, claim, held.get(claim)?.intersect(within), open);
    if (!cpus) return undefined;
    pins.set(claim, cpus);
    open = open.minus(cpus);
  }
  return pins;
}

interface NodeSearch {
  exclusive: boolean;
  /** CPUs whose nodes must be among the result. */
  around: CpuSet;
  /** The first of these counts that can be had decides. */
  cpuCounts: readonly number[];
}

/** Why a pod cannot have a binding. */
interface Refused {
  cause: string;
}

/** The NUMA nodes to bind a pod to. */
function nodesFor(context: NumaContext, request: PodRequest, search: NodeSearch): CpuNode[] | Refused {
  const { exclusive, around, cpuCounts } = search;
  const rooms = roomsFor(context, request, exclusive);
  const anchors = rooms.filter(({ node }) => node.cpus.overlaps(around));
  const canStay = around.isSubsetOf(cpusOf(nodesOf(anchors)));
  if (exclusive && (!canStay || rooms.length === 0))
    return { cause: "none is free of reserved CPUs, pins and bound pods" };
  if (!canStay) return { cause: "its pins are on CPUs of no node that it may use" };

  const memory = memoryNeedsOf(request);
  const rankOf = (chosen: readonly NumaNodeRoom[]): Rank => rankNodes(context, request, chosen, exclusive);
  for (const cpus of cpuCounts) {
    const chosen = pickNodes(rooms, { cpus, memory, anchors, rankOf });
    if (chosen) return nodesOf(chosen);
  }
  const lacksCpus = sum(rooms, ({ cpus }) => cpus) < Math.min(...cpuCounts);
  const [scarce = ORDINARY] = memory.find(([pool, bytes]) => memoryIn(rooms, pool) < bytes) ?? [];
  return { cause: lacksCpus ? TOO_FEW_CPUS : `too little of their ${scarce} is left` };
}

/** A pod that owns CPUs takes no further node for the sake of its unpinned containers. */
function cpusNeededBy({ pod, ownClaims }: PodRequest): number {
  if (ownClaims.length > 0) return sum(ownClaims, ({ size }) => size);
  return Math.max(1, Math.ceil(requestMilliOf(pod.containers) / 1000));
}

function nodesOf(rooms: readonly NumaNodeRoom[]): CpuNode[] {
  return rooms.map(({ node }) => node);
}

function roomsFor(
  { machine, accounts, numaAccounts }: NumaContext,
  request: PodRequest,
  exclusive: boolean,
): NumaNodeRoom[] {
  const [claim] = request.ownClaims;
  const open = claim ? accounts.openTo(request) : accounts.free;
  const usable = claim?.kind === "dedicated" ? wholeCoresIn(machine, open) : open;
  return machine.nodes
    .filter((node) => {
      const neighbours = numaAccounts.neighboursOn(node, request);
      return exclusive
        ? neighbours.length === 0 && node.cpus.isSubsetOf(open)
        : !neighbours.some((n) => n.exclusive);
    })
    .map((node) => ({
      node,
      cpus: node.cpus.intersect(usable).size,
      memory: new Map(
        memoryNeedsOf(request).map(([pool]) => [pool, numaAccounts.roomOn(node.home, request, pool)]),
      ),
    }));
}

/** First where it is. Then owners disturb no `share` pin and pack tightly; other pods spread out. */
function rankNodes(
  context: NumaContext,
  request: PodRequest,
  rooms: readonly NumaNodeRoom[],
  exclusive: boolean,
): Rank {
  const { machine, accounts, numaAccounts, sharePinned } = context;
  const cpus = cpusOf(nodesOf(rooms));
  const past = CpuSet.union(
    [...request.ownClaims, ...request.shareClaims].flatMap((claim) => claim.past?.cpus ?? []),
  );
  const bound = numaAccounts.bindings.get(request)?.nodes ?? CpuSet.empty;
  const staying = [-cpus.intersect(past).size, -rooms.filter(({ node }) => bound.has(node.id)).length];
  const room = sum(rooms, (each) => each.cpus);
  if (request.ownClaims.length === 0) {
    return [...staying, sum(rooms, ({ node }) => numaAccounts.neighboursOn(node, request).length), -room];
  }
  const undisturbed = cpus.intersect(accounts.openTo(request)).minus(sharePinned);
  const lackingIn = (set: CpuSet): number => Math.max(0, cpusNeededBy(request) - set.size);
  return [
    ...staying,
    exclusive ? cpus.intersect(sharePinned).size : lackingIn(undisturbed),
    lackingIn(wholeCoresIn(machine, undisturbed.minus(machine.slow))),
    room,
  ];
}

/** What a NUMA node has for one pod. */
interface NumaNodeRoom {
  node: CpuNode;
  cpus: number;
  /** Bytes by pool, on the node's home, which other nodes may have too. */
  memory: ReadonlyMap<string, number>;
}

function memoryIn(rooms: readonly NumaNodeRoom[], pool: string): number {
  const homes = new Map(rooms.map(({ node, memory }) => [node.home, memory.get(pool) ?? 0]));
  return sum(homes.values(), Number);
}

interface NodeNeeds {
  cpus: number;
  memory: readonly [string, number][];
  /** Nodes that must be among the result. */
  anchors: readonly NumaNodeRoom[];
  /** Decides between sets of as many nodes. */
  rankOf: (rooms: readonly NumaNodeRoom[]) => Rank;
}

/**
 * The fewest nodes that hold the pod. It starts from each node in turn and adds the one that brings it
 * closest, the nearest first: trying every subset would take too long on a machine with many nodes.
 */
function pickNodes(rooms: readonly NumaNodeRoom[], needs: NodeNeeds): NumaNodeRoom[] | undefined {
  const lacking = (have: number, want: number): number => (have < want ? 1 - have / want : 0);
  const shortfallOf = (chosen: readonly NumaNodeRoom[]): number => {
    const cpus = sum(chosen, (room) => room.cpus);
    return (
      lacking(cpus, needs.cpus) + sum(needs.memory, ([pool, bytes]) => lacking(memoryIn(chosen, pool), bytes))
    );
  };
  if (shortfallOf(rooms) > 0) return undefined;

  const complete = (chosen: NumaNodeRoom[]): NumaNodeRoom[] => {
    if (shortfallOf(chosen) === 0) return chosen;
    const next = best(
      rooms.filter((room) => !chosen.includes(room)),
      (room) => [shortfallOf([...chosen, room]), spreadOf([...chosen, room])],
    );
    return next ? complete([...chosen, next]) : chosen;
  };
  const starts = needs.anchors.length > 0 ? [[...needs.anchors]] : rooms.map((room) => [room]);
  return best(starts.map(complete), (chosen) => [chosen.length, spreadOf(chosen), ...needs.rankOf(chosen)]);
}

function spreadOf(rooms: readonly NumaNodeRoom[]): number {
  return sum(rooms, (from) =>
    sum(rooms, (to) => (to === from ? 0 : (from.node.distances.get(to.node.id) ?? 0))),
  );
}
