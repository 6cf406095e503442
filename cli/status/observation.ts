// What `status` and `explain node` say of observed nodes.

import { type Amounts, describeAmounts } from "../../core/base/amounts.ts";
import { sum } from "../../core/base/sum.ts";
import { counted, describeDuration } from "../../core/base/wording.ts";
import type { Observed } from "../../core/crd/observation.ts";

const VERBS = new Map([
  ["throttle", "throttled"],
  ["reclaim", "reclaimed memory"],
  ["evict", "evicted"],
  ["stopScheduling", "closed the node"],
]);
const verbOf = (action: string): string => VERBS.get(action) ?? action;

function describeHours(all: readonly Observed[]): string {
  const hours = (resource: keyof Amounts, unit: number): number =>
    Number(sum(all, (each) => ((each[resource].mean / unit) * each.seconds) / 3600).toFixed(1));
  return `${counted(hours("cpu", 1000), "core-hour")} and ${counted(hours("memory", 2 ** 30), "GiB-hour")}`;
}

/** For a node's row. */
export function observationInBrief({ seconds, cpu, memory, guard }: Observed): string {
  if (seconds === 0) return "nothing measured yet";
  const mean = describeAmounts({ cpu: cpu.mean, memory: memory.mean });
  const acts = [...new Set(guard.map(({ action }) => verbOf(action)))].join(", ");
  return `would have offered ${mean} on average in ${describeDuration(seconds)}${acts && `, and ${acts}`}`;
}

/** For the cluster. Empty unless some node is observed. */
export function observationsInAll(all: readonly Observed[]): string {
  if (all.length === 0) return "";
  const acting = all.filter(({ guard }) => guard.length > 0).length;
  return (
    `Gleaner only observes: it changes no pod and sells nothing. It would have offered ${describeHours(all)}, ` +
    `and the guard would have acted on ${counted(acting, "node")}.`
  );
}

export function observationLines(observed: Observed): string[] {
  const { since, seconds, cpu, memory, guard } = observed;
  const amounts = (which: keyof typeof cpu): string =>
    describeAmounts({ cpu: cpu[which], memory: memory[which] });
  return [
    `Observed since ${since}. In ${describeDuration(seconds)} it would have offered ${describeHours([observed])}:`,
    `  on average  ${amounts("mean")}`,
    `  at least    ${amounts("least")}`,
    `  at most     ${amounts("most")}`,
    guard.length === 0 ? "The guard would have done nothing." : "The guard would have:",
    ...guard.map(({ action, watermark, periods, last }) =>
      `  ${verbOf(action)} in ${counted(periods, "five-minute period")}, last at ${last} (watermark ${watermark})`.replaceAll(
        "\n",
        " ",
      ),
    ),
  ];
}
