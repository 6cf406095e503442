import type { Workload } from "../../core/service-api/workloads.ts";

/** The classes that the workload's pods have, most pods first. Empty while its new pods would get the same. */
export function differingClasses({ class: next, pods = {} }: Workload): [Workload["class"], number][] {
  // A pod with no class is counted as online.
  const counts = Object.entries(pods).map(([name, count]): [Workload["class"], number] => [
    name === "online" && next === "none" ? next : (name as Workload["class"]),
    count,
  ]);
  return counts.every(([name]) => name === next) ? [] : counts.sort(([, a], [, b]) => b - a);
}
