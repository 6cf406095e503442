import { describeBytes } from "../../core/base/quantity.ts";
import { counted } from "../../core/base/wording.ts";
import type { BalanceStatus } from "../../core/crd/balance.ts";
import { NUMA_BINDINGS } from "../../core/pod/intent.ts";
import { numaResource } from "../../core/pod/numa-resources.ts";

function describeLoad({ level, load, thresholds }: BalanceStatus): string | undefined {
  if (!thresholds) return undefined;
  const forecast = load
    ? `They are forecast to use ${load.cpuPercent}% of its CPU and ${load.memoryPercent}% of its memory`
    : "The node is not measured";
  return (
    `Load of services: ${level ?? "unknown, which counts as medium"}. ${forecast}, ` +
    `and it is hot from ${thresholds.cpuPercent}% or ${thresholds.memoryPercent}%.`
  );
}

function describeRoom(room: Readonly<Record<string, number>>): string {
  const each = NUMA_BINDINGS.map((binding) => {
    const prefix = numaResource(binding, "");
    const amounts = Object.entries(room)
      .filter(([resource]) => resource.startsWith(prefix))
      .map(([resource, amount]) => {
        const part = resource.slice(prefix.length);
        return part === "cpus" ? counted(amount, "CPU") : `${describeBytes(amount)} of ${part}`;
      });
    return `${binding} ${amounts.join(", ") || "none"}`;
  });
  return `Room for a NUMA binding: ${each.join("; ")}.`;
}

/** What a policy's `balance` makes of a node. Empty where none asks for anything. */
export function balanceLines(balance: BalanceStatus = {}): string[] {
  const { notMoved, numaRoom, numaWithheld } = balance;
  return [
    describeLoad(balance),
    notMoved && `It stays hot, and no service is moved: ${notMoved}.`,
    numaRoom && describeRoom(numaRoom),
    numaWithheld && `It takes no pod that asks for NUMA nodes: ${numaWithheld}.`,
  ].flatMap((line) => line?.replace(/\s+/g, " ") ?? []);
}
