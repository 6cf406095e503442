// The extended resources by which the scheduler finds a node that can bind a pod to NUMA nodes. Each kind of binding
// has its own for CPUs, memory and each size of huge page, such as gleaner.dev/numa-exclusive-cpus.

import type { NumaBinding } from "./intent.ts";
import { podRequest } from "./pod-totals.ts";
import type { Pod } from "./pod.ts";

const PREFIX = "gleaner.dev/numa-";
/** Each such pod requests one, and a node lists one more than is taken. Two could each fit, and not both. */
export const NUMA_TURNS_RESOURCE = `${PREFIX}turns`;
const ROOM = /^gleaner\.dev\/numa-(bind|exclusive)-(cpus|memory|hugepages-\d{1,6}[KMG]i)$/;

/** `part` is cpus, memory, or the name of a size of huge page. */
export function numaResource(binding: NumaBinding, part: string): string {
  return `${PREFIX}${binding}-${part}`;
}

export function isNumaResource(name: string): boolean {
  return name.startsWith(PREFIX);
}

/** Whether it is one that a node's agent may report room of. */
export function isNumaRoom(name: string): boolean {
  return ROOM.test(name);
}

/** By resource. Undefined for a pod that requests none of them. */
export function numaRequestsOf(pod: Pod): Record<string, number> | undefined {
  let requests: Record<string, number> | undefined;
  for (const { resources } of [...pod.spec.containers, ...(pod.spec.initContainers ?? [])]) {
    // An extended resource always has a limit.
    for (const name in resources?.limits)
      if (isNumaResource(name)) (requests ??= {})[name] = podRequest(pod, name);
  }
  return requests;
}
