// What a node lists for pods that ask for NUMA nodes: of each resource, what is bound and the room that is left. These
// amounts fall as every other does, by removing the key, so that no kubelet ever refuses a pod for them.

import { sum } from "../base/sum.ts";
import type { BalanceStatus } from "../crd/balance.ts";
import type { AgentState } from "../offer/offer.ts";
import { decidePublishing, type Publishing } from "../offer/publishing.ts";
import type { BoundPod } from "../pod/bound-pod.ts";
import { isNumaRoom, isNumaTurns, numaTurns } from "../pod/numa-resources.ts";
import type { ReportedPlacement } from "../report/report.ts";

/** A pod that does not start, such as for its image, keeps others from the node for no longer than this. */
const START_MS = 5 * 60_000;
/** Two kinds of binding, each with CPUs, memory and the sizes of huge page. */
const MAX_RESOURCES = 16;
const MAX_PRIORITIES = 32;

export interface NumaListingInput {
  agent: AgentState;
  bound: readonly BoundPod[];
  nominated: readonly BoundPod[];
  /** From `turnsAmong`. */
  turns: readonly string[];
  /** What the Node lists of these resources. */
  listed: Readonly<Record<string, number>>;
  nowMs: number;
  watchedSinceMs: number;
}

export interface NumaListing {
  /** By resource. */
  decisions: ReadonlyMap<string, Publishing>;
  status: Pick<BalanceStatus, "numaRoom" | "numaWithheld">;
  /** By uid, since when each pod that gets a pin has been on the node. */
  seenAtMs: ReadonlyMap<string, number>;
  startedAtMs: number;
}

/** The kinds of turn that every node should list: the usual one, and those that any of the cluster's pods request. */
export function turnsAmong(pods: readonly { pod: BoundPod }[]): string[] {
  const turns = new Set([numaTurns(0)]);
  for (const { pod } of pods) for (const name in pod.numa) if (isNumaTurns(name)) turns.add(name);
  return [...turns].slice(0, MAX_PRIORITIES);
}

function roomIn({ numaRoom = [] }: ReportedPlacement): Record<string, number> {
  const known = numaRoom.filter(({ resource }) => isNumaRoom(resource)).slice(0, MAX_RESOURCES);
  return Object.fromEntries(known.map(({ resource, amount }) => [resource, Math.floor(amount)]));
}

function statusOf(
  { agent, bound, nowMs }: NumaListingInput,
  seenAtMs: NumaListing["seenAtMs"],
): NumaListing["status"] {
  const placement = agent.is === "reporting" ? agent.report.placement : undefined;
  if (!placement) return { numaWithheld: "its NRI plugin is not heard" };
  const numaRoom = roomIn(placement);
  if (Object.keys(numaRoom).length === 0)
    return { numaWithheld: placement.cpusetsOff || "its agent reports no NUMA node with room" };
  const isPlaced = (uid: string): boolean =>
    [placement.pins, placement.refusals].some((list) => list.some(({ podUid }) => podUid === uid));
  const isStarting = ({ uid, terminating }: BoundPod): boolean => {
    const sinceMs = seenAtMs.get(uid);
    return sinceMs !== undefined && nowMs - sinceMs < START_MS && !terminating && !isPlaced(uid);
  };
  return bound.some(isStarting)
    ? { numaRoom, numaWithheld: "a pinned pod is starting there, and its CPUs are not known yet" }
    : { numaRoom };
}

export function decideNumaListing(input: NumaListingInput, previous?: NumaListing): NumaListing {
  const { agent, bound, nominated, listed, nowMs } = input;
  const startedAtMs = previous?.startedAtMs ?? nowMs;
  const pinned = bound.filter(({ numa, extended }) => numa !== undefined || extended.pinnableCpus > 0);
  const seenAtMs = new Map(pinned.map(({ uid }) => [uid, previous?.seenAtMs.get(uid) ?? nowMs]));
  const status = statusOf(input, seenAtMs);
  const room: Record<string, number> = { ...status.numaRoom };
  for (const resource of input.turns) room[resource] = 1;
  const requested = (pods: readonly BoundPod[], resource: string): number =>
    sum(pods, ({ numa }) => numa?.[resource] ?? 0);

  const decisions = new Map<string, Publishing>();
  // A key that has gone keeps its decision, which knows how long ago that was.
  const earlier = [...(previous?.decisions.keys() ?? [])].slice(0, 2 * (MAX_RESOURCES + MAX_PRIORITIES));
  for (const resource of new Set([...Object.keys(room), ...Object.keys(listed), ...earlier])) {
    const taken = requested(pinned, resource);
    const left = status.numaWithheld === undefined ? room[resource] : undefined;
    const wanted = left === undefined ? 0 : taken + left;
    const publishing = {
      // What the last leader listed stands until the agent has had its chance.
      wanted: agent.is === "awaited" ? undefined : Math.min(wanted, Number.MAX_SAFE_INTEGER),
      bound: taken,
      nominated: requested(nominated, resource),
      listed: listed[resource] ?? 0,
      step: 1,
      nowMs,
      // The policy may have been off for only a moment.
      watchedSinceMs: Math.max(input.watchedSinceMs, startedAtMs),
    };
    decisions.set(resource, decidePublishing(publishing, previous?.decisions.get(resource)));
  }
  return { decisions, status, seenAtMs, startedAtMs };
}
