import { describeBytes } from "../../core/base/quantity.ts";
import { counted, someNames } from "../../core/base/wording.ts";
import type { BalanceStatus } from "../../core/crd/balance.ts";
import { NUMA_BINDINGS, type NumaBinding } from "../../core/pod/intent.ts";
import { isNumaTurns, numaRequestsOf, numaResource } from "../../core/pod/numa-resources.ts";
import { isFinished, podSchema } from "../../core/pod/pod.ts";
import { ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { NODE_PROFILES, type NodeProfile, nodeProfileSchema } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";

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

/** Those of the amounts that are for this binding. Empty if there are none. */
function describeAmounts(amounts: Readonly<Record<string, number>>, binding: NumaBinding): string {
  const prefix = numaResource(binding, "");
  return Object.entries(amounts)
    .filter(([resource]) => resource.startsWith(prefix))
    .map(([resource, amount]) => {
      const part = resource.slice(prefix.length);
      return part === "cpus" ? counted(amount, "CPU") : `${describeBytes(amount)} of ${part}`;
    })
    .join(", ");
}

function describeRoom(room: Readonly<Record<string, number>>): string {
  const each = NUMA_BINDINGS.map((binding) => `${binding} ${describeAmounts(room, binding) || "none"}`);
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

/** `requests` are the pod's, by resource. `profiles` is undefined where the user may not read them. */
export function describeNumaWait(
  requests: Readonly<Record<string, number>>,
  profiles: readonly NodeProfile[] | undefined,
): string {
  const binding = NUMA_BINDINGS.find((each) => describeAmounts(requests, each) !== "") ?? "bind";
  const need = `It needs a node that can give it the NUMA binding ${binding}: ${describeAmounts(requests, binding)}.`;
  if (!profiles) return need;
  const byVerdict = new Map<string, string[]>();
  for (const { metadata, status } of profiles) {
    const { numaRoom, numaWithheld } = status?.balance ?? {};
    if (!numaRoom && numaWithheld === undefined) continue;
    const isShort = Object.entries(requests).some(
      ([resource, amount]) => !isNumaTurns(resource) && amount > (numaRoom?.[resource] ?? 0),
    );
    const unlessShort = numaWithheld === undefined ? "Room" : `Not taken, as ${numaWithheld},`;
    const verdict = numaRoom && isShort ? "Too little room" : unlessShort;
    const names = byVerdict.get(verdict) ?? [];
    byVerdict.set(verdict, names);
    names.push(metadata.name);
  }
  if (byVerdict.size === 0)
    return `${need} No node lists such room. If no policy has balance.waitForNuma any more, delete the pod.`;
  return [need, ...Array.from(byVerdict, ([verdict, names]) => `${verdict} on ${someNames(names)}.`)].join(
    " ",
  );
}

/** Undefined unless the pod waits for a node with room for its NUMA binding. */
export async function readNumaWait(client: KubeClient, object: unknown): Promise<string | undefined> {
  const pod = podSchema.safeParse(object).data;
  const requests = pod && !pod.spec.nodeName && !isFinished(pod) && numaRequestsOf(pod);
  if (!requests) return undefined;
  return describeNumaWait(
    requests,
    await listAll(client, NODE_PROFILES, nodeProfileSchema).catch(ignoreUnreadable),
  );
}
