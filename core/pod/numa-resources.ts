// The extended resources by which the scheduler finds a node that can bind a pod to NUMA nodes. Each kind of binding
// has its own for CPUs, memory and each size of huge page, such as gleaner.dev/numa-exclusive-cpus.

import type { NumaBinding } from "./intent.ts";
import { podRequest } from "./pod-totals.ts";
import type { Pod } from "./pod.ts";

const PREFIX = "gleaner.dev/numa-";
const TURNS = /^gleaner\.dev\/numa-turns(--?\d{1,10})?$/;
const ROOM = /^gleaner\.dev\/numa-(bind|exclusive)-(cpus|memory|hugepages-\d{1,6}[KMG]i)$/;

/** `part` is cpus, memory, or the name of a size of huge page. */
export function numaResource(binding: NumaBinding, part: string): string {
  return `${PREFIX}${binding}-${part}`;
}

/**
 * Each such pod requests one, and a node lists one more than is taken: two pods could each fit, and not both. Every
 * priority has its own, or the scheduler would preempt a running service only to take its turn.
 */
export function numaTurns(priority: number): string {
  return `${PREFIX}turns${priority === 0 ? "" : `-${priority}`}`;
}

export function isNumaTurns(name: string): boolean {
  return TURNS.test(name);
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
