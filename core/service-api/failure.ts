// What a pod's status says of the kubelet's and the kernel's doing, and which batch pods ran beside it then.

import { z } from "zod";
import { endedStateSchema } from "../account/metered-pod.ts";
import { sum } from "../base/sum.ts";
import type { Dialects } from "../dialects/dialect.ts";
import { withOwnKeys } from "../dialects/translate-keys.ts";
import { scheduledPodSchema, toBoundPod } from "../pod/bound-pod.ts";
import { isBatchClass } from "../pod/intent.ts";
import { isFinished, orAbsent } from "../pod/pod.ts";
import type { Failure } from "./diagnosis.ts";
import type { ActionView } from "./statistics.ts";

const MOST_SHOWN = 10;
const NEAR_MS = 120_000;
const MAX_QUOTE_LENGTH = 500;

const text = orAbsent(z.string());
const stateSchema = orAbsent(endedStateSchema);
const statusesSchema = orAbsent(
  z.array(z.object({ name: z.string(), state: stateSchema, lastState: stateSchema })),
);

export const podRecordSchema = scheduledPodSchema.extend({
  status: z
    .object({
      phase: text,
      reason: text,
      message: text,
      startTime: text,
      conditions: orAbsent(z.array(z.object({ type: z.string(), lastTransitionTime: text }))),
      initContainerStatuses: statusesSchema,
      containerStatuses: statusesSchema,
    })
    .prefault({}),
});
export type PodRecord = z.infer<typeof podRecordSchema>;

/** The ends of its containers, the latest first. */
function endsOf({ status }: PodRecord): { container: string; reason?: string; at: string }[] {
  return [...(status.initContainerStatuses ?? []), ...(status.containerStatuses ?? [])]
    .flatMap(({ name, state, lastState }) =>
      [state?.terminated, lastState?.terminated].flatMap((end) =>
        end?.finishedAt ? { container: name, reason: end.reason, at: end.finishedAt } : [],
      ),
    )
    .sort((a, b) => b.at.localeCompare(a.at));
}

export function failureOf(pod: PodRecord): Failure | undefined {
  const { phase, reason = "", message = "", startTime, conditions = [] } = pod.status;
  const ends = endsOf(pod);
  const quote = message.replace(/^Pod was rejected: /, "").slice(0, MAX_QUOTE_LENGTH);
  const isRefused = message.startsWith("Pod was rejected");
  if (phase === "Failed" && (isRefused || reason === "Evicted")) {
    // A kubelet that restarts can refuse a pod that has run for days.
    const disruption = conditions.find(({ type }) => type === "DisruptionTarget")?.lastTransitionTime;
    return {
      cause: isRefused ? "kubeletRefused" : "kubeletEvicted",
      message: `The kubelet ${isRefused ? `refused it, with ${reason}` : "evicted it"}: ${quote}`,
      time: disruption ?? ends[0]?.at ?? startTime ?? pod.metadata.creationTimestamp ?? "",
    };
  }
  const kill = ends.find((end) => end.reason === "OOMKilled");
  return (
    kill && {
      cause: "kernelKilled",
      message: `The kernel killed its container ${kill.container} for lack of memory, at its limit or the node's.`,
      time: kill.at,
    }
  );
}

function ranAt(pod: PodRecord, time: string): boolean {
  const { startTime } = pod.status;
  if (startTime === undefined || startTime > time) return false;
  return !isFinished(pod) || (endsOf(pod)[0]?.at ?? "") >= time;
}

/** `neighbours` are the other pods of its node, and `actions` those on that node. */
export function batchWorkAt(
  time: string,
  neighbours: readonly PodRecord[],
  actions: readonly ActionView[],
  dialects: Dialects,
): NonNullable<Failure["batch"]> {
  const running = neighbours
    .filter((pod) => ranAt(pod, time))
    .map((pod) => toBoundPod(withOwnKeys(pod, dialects)))
    .filter((pod) => isBatchClass(pod.class))
    .map(({ namespace, name, oversold, extended, native }) => ({
      name: `${namespace}/${name}`,
      request: oversold ? extended : native,
    }))
    .sort((a, b) => b.request.memory - a.request.memory);
  const distanceMs = (action: ActionView): number => Math.abs(Date.parse(action.time) - Date.parse(time));
  return {
    pods: running.slice(0, MOST_SHOWN).map(({ name }) => name),
    count: running.length,
    requested: {
      cpu: sum(running, ({ request }) => request.cpu),
      memory: sum(running, ({ request }) => request.memory),
    },
    actions: actions
      .filter((action) => distanceMs(action) <= NEAR_MS)
      .sort((a, b) => distanceMs(a) - distanceMs(b))
      .slice(0, MOST_SHOWN)
      .sort((a, b) => a.time.localeCompare(b.time)),
  };
}
