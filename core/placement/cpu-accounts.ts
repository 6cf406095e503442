import { CpuSet } from "../base/cpu-set.ts";
import { sum } from "../base/sum.ts";
import type { PolicySpec } from "../crd/policy.ts";
import type { Machine } from "./machine.ts";
import { isOnline, type PinClaim, type PodRequest, requestMilliOf } from "./pod-request.ts";

/** What one pod owns. */
export interface CpuAccount {
  pins: ReadonlyMap<PinClaim, CpuSet>;
  /** All CPUs of the NUMA nodes that it has to itself. */
  numaCpus: CpuSet;
}

const NOTHING: CpuAccount = { pins: new Map(), numaCpus: CpuSet.empty };

export function ownedBy({ pins, numaCpus }: CpuAccount): CpuSet {
  return CpuSet.union(pins.values()).plus(numaCpus);
}

export function withPin(account: CpuAccount, claim: PinClaim, cpus: CpuSet): CpuAccount {
  return { ...account, pins: new Map(account.pins).set(claim, cpus) };
}

/** Who owns which CPUs, and the rules on how many may be owned. It lives for one call of `place`. */
export class CpuAccounts {
  #free: CpuSet;
  /** What the online containers that own no CPUs request. */
  #unpinnedMilli: number;
  /** The reserved CPUs, and the least sizes of the named pools that have pods. */
  readonly #leastFreeCpus: number;
  readonly #accounts = new Map<PodRequest, CpuAccount>();
  readonly #liveCpusByNamespace = new Map<string, number>();

  constructor(
    private readonly machine: Machine,
    private readonly policy: PolicySpec["placement"],
    requests: readonly PodRequest[],
  ) {
    this.#free = machine.cpus;
    this.#unpinnedMilli = sum(requests.filter(isOnline), ({ pod }) => requestMilliOf(pod.containers));
    const { threadsPerCore, reserved } = machine;
    const pools = policy.pools.filter(({ name }) => requests.some(({ pool }) => pool === name));
    this.#leastFreeCpus =
      reserved.size + sum(pools, ({ minCpus }) => Math.ceil(minCpus / threadsPerCore) * threadsPerCore);
  }

  /** The CPUs that nobody owns, the reserved ones among them. */
  get free(): CpuSet {
    return this.#free;
  }

  accountOf(request: PodRequest): CpuAccount {
    return this.#accounts.get(request) ?? NOTHING;
  }

  /** The CPUs that it owns or could come to own. */
  openTo(request: PodRequest): CpuSet {
    return this.#free.minus(this.machine.reserved).plus(ownedBy(this.accountOf(request)));
  }

  record(request: PodRequest, account: CpuAccount): void {
    const { free, unpinnedMilli, liveCpus } = this.#after(request, account);
    this.#free = free;
    this.#unpinnedMilli = unpinnedMilli;
    this.#liveCpusByNamespace.set(request.pod.namespace, liveCpus);
    this.#accounts.set(request, account);
  }

  /** Why the pod may not go from what it owns to this. */
  reasonToRefuse(request: PodRequest, account: CpuAccount): string | undefined {
    const { free, unpinnedMilli, liveCpus } = this.#after(request, account);
    if (liveCpus > this.#liveLimitOf(request)) {
      return `namespace ${request.pod.namespace} would pass the policy's livePinLimits`;
    }
    if (free.size * 1000 < unpinnedMilli)
      return "the other online pods would have fewer CPUs than they request";
    if (free.size < this.#leastFreeCpus) return "a named pool would fall below its minCpus";
    return undefined;
  }

  /** Taking back what was granted helps the other pods only if it holds more than it requests. */
  mayKeep(request: PodRequest, account: CpuAccount): boolean {
    const { free, unpinnedMilli, liveCpus } = this.#after(request, account);
    const spareMilli = free.size * 1000 - unpinnedMilli;
    return liveCpus <= this.#liveLimitOf(request) && spareMilli >= Math.min(0, this.spareMilli);
  }

  /** Counts whole cores only, so that a dedicated pod can have them as well as an exclusive one. */
  pinnableCpus(): number {
    const bound = this.mostToOwn;
    const open = this.#free.minus(this.machine.reserved);
    let count = 0;
    for (const core of this.machine.cores) {
      if (!core.isSubsetOf(open)) continue;
      if (!(count + core.size <= bound)) break;
      count += core.size;
    }
    return count;
  }

  /** How many more CPUs can be owned before the pools or the unpinned online pods have too few. */
  get mostToOwn(): number {
    return Math.min(this.#free.size - this.#leastFreeCpus, this.spareMilli / 1000);
  }

  /** The free CPUs, less what the online containers on them request. */
  get spareMilli(): number {
    return this.#free.size * 1000 - this.#unpinnedMilli;
  }

  #after(
    request: PodRequest,
    account: CpuAccount,
  ): { free: CpuSet; unpinnedMilli: number; liveCpus: number } {
    const before = this.accountOf(request);
    const liveCpus = this.#liveCpusByNamespace.get(request.pod.namespace) ?? 0;
    return {
      free: this.#free.plus(ownedBy(before)).minus(ownedBy(account)),
      unpinnedMilli: this.#unpinnedMilli + pinnedMilliOf(before) - pinnedMilliOf(account),
      liveCpus: liveCpus - liveCpusOf(request, before) + liveCpusOf(request, account),
    };
  }

  #liveLimitOf({ pod }: PodRequest): number {
    const limits = this.policy.livePinLimits;
    return limits[Object.hasOwn(limits, pod.namespace) ? pod.namespace : "*"] ?? Infinity;
  }
}

function pinnedMilliOf({ pins }: CpuAccount): number {
  return sum(pins.keys(), ({ container }) => container.cpuRequestMilli);
}

/** What it owns beyond what the scheduler counted. Siblings are left out: a pod cannot know of them. */
function liveCpusOf({ pod }: PodRequest, { pins, numaCpus }: CpuAccount): number {
  if (pod.scheduledPinCpus === undefined) return 0;
  const pinned = sum(pins, ([claim, cpus]) => Math.min(claim.size, cpus.size));
  const idle = numaCpus.minus(CpuSet.union(pins.values())).size;
  return Math.max(0, pinned + idle - pod.scheduledPinCpus);
}
