// What one more pod could be bound to. A binding takes as many NUMA nodes as it needs, so their room adds up.

import { MAX_AMOUNT } from "../base/report-fields.ts";
import { sum } from "../base/sum.ts";
import type { NumaBinding } from "../pod/intent.ts";
import { numaResource } from "../pod/numa-resources.ts";
import type { CpuAccounts } from "./cpu-accounts.ts";
import { type CpuNode, cpusOf, type Machine } from "./machine.ts";
import { type NumaAccounts, ORDINARY } from "./numa-binding.ts";

/** CPUs and bytes, by the extended resource that stands for them. What there is none of is left out. */
export function numaRoomOf(machine: Machine, accounts: CpuAccounts, numa: NumaAccounts): Map<string, number> {
  const room = new Map<string, number>();
  function add(binding: NumaBinding, nodes: readonly CpuNode[]): void {
    const cpus = cpusOf(nodes).intersect(accounts.free).size;
    if (cpus === 0) return;
    room.set(numaResource(binding, "cpus"), cpus);
    const homes = [...new Set(nodes.map(({ home }) => home))];
    const sizes = homes.flatMap((home) => [...(machine.hugePages.get(home)?.keys() ?? [])]);
    for (const pool of new Set([ORDINARY, ...sizes])) {
      const bytes = sum(homes, (home) => numa.roomOn(home, undefined, pool));
      if (bytes > 0) room.set(numaResource(binding, pool), Math.min(bytes, MAX_AMOUNT));
    }
  }
  add(
    "bind",
    machine.nodes.filter((node) => !numa.neighboursOn(node, undefined).some(({ exclusive }) => exclusive)),
  );

  const open = accounts.free.minus(machine.reserved);
  const vacant: CpuNode[] = [];
  for (const node of machine.nodes) {
    const isEmpty = node.cpus.isSubsetOf(open) && numa.neighboursOn(node, undefined).length === 0;
    if (isEmpty && cpusOf([...vacant, node]).size <= accounts.mostToOwn) vacant.push(node);
  }
  add("exclusive", vacant);
  return room;
}
