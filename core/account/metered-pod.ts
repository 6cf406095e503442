// What the meter needs to know of a pod, from what the API server says of it.

import { z } from "zod";
import type { Amounts } from "../base/amounts.ts";
import type { BoundPod } from "../pod/bound-pod.ts";
import { isBatchClass } from "../pod/intent.ts";
import { orAbsent } from "../pod/pod.ts";
import { accountKey } from "./figures.ts";

const text = orAbsent(z.string());

/** A container's `state` or `lastState`. */
export const endedStateSchema = z.object({
  terminated: orAbsent(z.object({ reason: text, finishedAt: text })),
});
type EndedState = z.infer<typeof endedStateSchema>;

/** A pod's conditions, of which only DisruptionTarget is kept. */
export const disruptionsSchema = z
  .array(z.object({ type: text, status: text, reason: text }))
  .transform((all) => all.filter(({ type, status }) => type === "DisruptionTarget" && status === "True"));

/** These ended the pod themselves. An eviction puts its condition on a pod that had ended already, too. */
const KILL_REASONS = ["TerminatedByGleaner", "TerminationByKubelet"];

type ContainerStatuses = { name?: string; state?: EndedState; lastState?: EndedState }[];

interface PodWithStatus extends Pick<BoundPod, "namespace" | "name" | "workload" | "class" | "terminating"> {
  oversold: Amounts;
  status?: {
    phase?: string;
    reason?: string;
    startTime?: string;
    conditions?: z.infer<typeof disruptionsSchema>;
    containerStatuses?: ContainerStatuses;
    initContainerStatuses?: ContainerStatuses;
  };
}

export interface MeteredPod {
  /** Its row. */
  key: string;
  role: "oversold" | "offline" | "service";
  sold: Amounts;
  isPending: boolean;
  /** When the kubelet took it on, by the node's time of day. */
  startMs?: number;
  /** Set once it has finished. 0 if no container says when. */
  endMs?: number;
  /** How a batch pod is being ended, or has been. */
  disruption?: "evicted" | "killed";
  /** A name for each kill of a service that its status shows. */
  kills: string[];
}

const msOf = (time = ""): number | undefined => Date.parse(time) || undefined;

/** Undefined for a pod of the class system, which is neither batch work nor a service. */
export function meteredPod(pod: PodWithStatus): MeteredPod | undefined {
  if (pod.class === "system") return undefined;
  const { phase = "Pending", reason, startTime, conditions = [], ...status } = pod.status ?? {};
  const ends = [...(status.initContainerStatuses ?? []), ...(status.containerStatuses ?? [])].flatMap(
    ({ name = "", state, lastState }) =>
      [lastState, state].flatMap((each) => (each?.terminated ? [{ name, ...each.terminated }] : [])),
  );
  const common = {
    key: accountKey(pod),
    sold: pod.oversold,
    isPending: phase === "Pending",
    startMs: msOf(startTime),
    endMs: ["Succeeded", "Failed"].includes(phase)
      ? Math.max(0, ...ends.map(({ finishedAt }) => msOf(finishedAt) ?? 0))
      : undefined,
  };
  if (!isBatchClass(pod.class)) {
    const outOfMemory = ends.filter((end) => end.reason === "OOMKilled");
    const kills = new Set(outOfMemory.map(({ name, finishedAt = "" }) => `${name} ${finishedAt}`));
    return { ...common, role: "service", kills: reason === "Evicted" ? [...kills, reason] : [...kills] };
  }
  const [condition] = conditions;
  const isKilled = phase !== "Succeeded" && KILL_REASONS.includes(condition?.reason ?? "");
  const isEvicted = condition !== undefined && pod.terminating;
  const disruption = isKilled ? "killed" : isEvicted ? "evicted" : undefined;
  return { ...common, role: pod.class, disruption, kills: [] };
}
