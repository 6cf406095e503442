// Has a pod that asks for NUMA nodes request the room for its binding, so that it waits for a node that has it.

import { valueAt } from "../base/json-value.ts";
import { formatBytes } from "../base/quantity.ts";
import { balanceOf } from "../crd/policy.ts";
import { ownsItsCpus, type PodIntent, readIntent } from "../pod/intent.ts";
import { isNumaResource, numaResource, numaTurns } from "../pod/numa-resources.ts";
import { containersOf, hugePageRequests, peakTotal, podRequest } from "../pod/pod-totals.ts";
import { type Pod, podSchema } from "../pod/pod.ts";
import { isDaemon } from "../pod/workload.ts";
import { defaultedContainers, defaultedPod, removeResource, setResources } from "./container-resources.ts";
import { pinSizeOf } from "./intent-problems.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

/** As placement will count them. It gives a pod with `share` pins a plain binding at most. */
function needsOf(pod: Pod, intent: PodIntent, priority: number): Record<string, string> {
  const owns = ownsItsCpus(intent);
  const binding = owns && intent.numa === "exclusive" ? "exclusive" : "bind";
  const cpus = owns ? peakTotal(containersOf(pod), pinSizeOf) : Math.ceil(podRequest(pod, "cpu") / 1000);
  const needs = { [numaTurns(priority)]: "1", [numaResource(binding, "cpus")]: String(cpus) };
  for (const [pool, bytes] of [["memory", podRequest(pod, "memory")] as const, ...hugePageRequests(pod)]) {
    if (bytes > 0) needs[numaResource(binding, pool)] = formatBytes(bytes);
  }
  return needs;
}

/** All goes on the first app container: on an init container, an older kubelet enforces what its node does not list. */
export function requestNumaRoom(rawPod: unknown, context: AdmissionContext): StepResult {
  const pod = podSchema.safeParse(rawPod).data;
  if (!pod) return { patch: [], problems: [], warnings: [] };
  const { intent } = readIntent(pod.metadata);
  // A pod that is made for one node cannot go elsewhere.
  const waits =
    intent.numa !== undefined &&
    balanceOf(context.policies).waitForNuma &&
    !pod.spec.nodeName &&
    !isDaemon(pod.metadata, context.owners);
  const priority = Number(valueAt(rawPod, ["spec", "priority"])) || 0;
  const needs = waits ? needsOf(defaultedPod(pod, context.limitRanges), intent, priority) : undefined;
  const containers = defaultedContainers(pod, []);
  const holder = containers.find(({ role }) => role === "app");
  const patch = containers.flatMap((container) => {
    const wanted = container === holder ? needs : undefined;
    const others = Object.keys(container.resources.requests).filter(
      (name) => isNumaResource(name) && !wanted?.[name],
    );
    return [
      ...others.flatMap((name) => removeResource(container, name)),
      ...(wanted ? setResources(container, wanted) : []),
    ];
  });
  return { patch, problems: [], warnings: [] };
}
