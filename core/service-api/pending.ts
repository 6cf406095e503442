// Why a batch pod has no node: the nodes that it may use are narrowed step by step, and the step that leaves none is
// the cause.

import { z } from "zod";
import type { Amounts } from "../base/amounts.ts";
import { BATCH_SLOTS_RESOURCE, MEMORY_RESOURCE, MILLICPU_RESOURCE, MODE_LABEL } from "../base/names.ts";
import { describeBytes, formatMilli } from "../base/quantity.ts";
import { timestampOf } from "../base/timestamp.ts";
import { counted } from "../base/wording.ts";
import type { NodeProfileStatus } from "../crd/node-profile.ts";
import type { Dialects } from "../dialects/dialect.ts";
import { modeOf, type NodeMode } from "../dialects/node-mode.ts";
import { withOwnKeys } from "../dialects/translate-keys.ts";
import { scheduledPodSchema, toBoundPod } from "../pod/bound-pod.ts";
import { isBatchClass } from "../pod/intent.ts";
import { QUEUE_LABEL } from "../pod/kueue.ts";
import { deadlineOf } from "../pod/max-wait.ts";
import { amountIn, podRequest } from "../pod/pod-totals.ts";
import { orAbsent } from "../pod/pod.ts";
import { type BestOffers, covers, lastOfferOf, WEEK_SECONDS } from "./best-offers.ts";
import type { Pending } from "./diagnosis.ts";
import { allowedAmong, type CandidateNode, whyShut } from "./node-fit.ts";
import { isReady } from "./node-view.ts";

const KUEUE_GATE = "kueue.x-k8s.io/admission";
const MAX_QUOTE_LENGTH = 400;

/** All that the cause depends on, so that the pods of one Job share an answer. */
export interface PodNeeds {
  isOversold: boolean;
  request: Amounts;
  /** Its node selector, affinity and tolerations. */
  spec: object;
}

export interface PendingPod {
  uid: string;
  namespace: string;
  name: string;
  /** Unix seconds, like `dueAt`. */
  createdAt: number;
  dueAt?: number;
  needs: PodNeeds;
  gates: string[];
  queue?: string;
  nominatedNode?: string;
  /** Absent until the scheduler has turned it down. */
  schedulerSays?: string;
}

const conditionSchema = z.object({ reason: orAbsent(z.string()), message: orAbsent(z.string()) });
const unboundPodSchema = scheduledPodSchema.extend({
  spec: scheduledPodSchema.shape.spec.extend({
    nodeSelector: z.unknown().optional(),
    affinity: orAbsent(z.object({ nodeAffinity: z.unknown().optional() })),
    tolerations: z.unknown().optional(),
    schedulingGates: orAbsent(z.array(z.object({ name: z.string() }))),
  }),
  status: orAbsent(
    z.object({
      phase: orAbsent(z.string()),
      nominatedNodeName: orAbsent(z.string()),
      conditions: orAbsent(z.array(conditionSchema)),
    }),
  ),
});

/** Undefined for anything but an admitted batch pod that waits for a node. */
export function readPendingPod(object: unknown, dialects: Dialects): PendingPod | undefined {
  const pod = unboundPodSchema.safeParse(object).data;
  if (!pod || pod.spec.nodeName || (pod.status?.phase ?? "Pending") !== "Pending") return undefined;
  const bound = toBoundPod(withOwnKeys(pod, dialects));
  const { uid, namespace, name, createdAt = 0, oversold, extended } = bound;
  if (!isBatchClass(bound.class) || bound.terminating) return undefined;
  // Nothing of ours holds back a pod that admission has not seen.
  if (podRequest(pod, BATCH_SLOTS_RESOURCE) + extended.cpu + extended.memory === 0) return undefined;
  const { nodeSelector, affinity, tolerations, schedulingGates = [] } = pod.spec;
  const request = { cpu: extended.cpu, memory: extended.memory };
  const deadline = deadlineOf(pod.metadata);
  const refusal = pod.status?.conditions?.find(({ reason }) => reason === "Unschedulable");
  return {
    ...{ uid, namespace, name, createdAt },
    dueAt: deadline?.state === "pending" ? deadline.dueAt : undefined,
    needs: { isOversold: oversold, request, spec: { nodeSelector, affinity, tolerations } },
    gates: schedulingGates.map((gate) => gate.name),
    queue: pod.metadata.labels?.[QUEUE_LABEL],
    nominatedNode: pod.status?.nominatedNodeName,
    schedulerSays: refusal && (refusal.message ?? "").slice(0, MAX_QUOTE_LENGTH),
  };
}

/** A node that has a mode, as a waiting pod sees it. */
export interface NodeRoom extends CandidateNode {
  mode: NodeMode;
  shut?: "paused" | "closed";
  listed: Amounts;
  /** Below 0 on a node that has sold more than it offers. */
  unsold: Amounts;
}

export function roomsOf(
  nodes: readonly CandidateNode[],
  profileOf: (node: string) => NodeProfileStatus | undefined,
  dialects: Dialects,
): NodeRoom[] {
  return nodes.flatMap((node) => {
    const mode = modeOf(node.metadata.labels, dialects);
    if (mode === "off") return [];
    const profile = profileOf(node.metadata.name);
    const amountOf = (key: string): number => amountIn(node.status.allocatable, key) ?? 0;
    const listed = { cpu: amountOf(MILLICPU_RESOURCE), memory: amountOf(MEMORY_RESOURCE) };
    // A node lists nothing for a moment whenever its offer falls.
    const unsold = (resource: keyof Amounts): number =>
      (listed[resource] || (profile?.[resource].offer ?? 0)) - (profile?.[resource].bound ?? 0);
    const isOpen = amountOf(BATCH_SLOTS_RESOURCE) > 0 && isReady(node) && !node.spec.unschedulable;
    const unlessPaused = isOpen ? undefined : "closed";
    const shut = profile?.pause ? "paused" : unlessPaused;
    return { ...node, mode, shut, listed, unsold: { cpu: unsold("cpu"), memory: unsold("memory") } };
  });
}

export type Verdict = Pick<Pending, "cause" | "message" | "nearest">;

const OBSTACLES = {
  paused: "paused",
  closed: "closed to batch pods, cordoned or not Ready",
  taint: "tainted against it",
  nothingForSale: "with too little for sale",
} as const;
type FitObstacle = keyof typeof OBSTACLES;

function describeNonZero({ cpu, memory }: Amounts): string {
  return [cpu > 0 && `${formatMilli(cpu)} CPU`, memory > 0 && `${describeBytes(memory)} of memory`]
    .filter(Boolean)
    .join(" and ");
}

/** It takes a pass over all nodes. */
export function judgeNodes({ isOversold, request, spec }: PodNeeds, all: readonly NodeRoom[]): Verdict {
  const label = `${MODE_LABEL}${isOversold ? "=oversold" : ""}`;
  const withMode = all.filter(({ mode }) => mode === "oversold" || !isOversold);
  if (withMode.length === 0) return { cause: "nothingForSale", message: `No node has the label ${label}.` };
  const selected = new Set(allowedAmong(withMode, spec));
  const allowed = withMode.filter((room) => selected.has(room));
  if (allowed.length === 0) {
    const message = `Its own node selector or affinity allows none of the nodes with the label ${label}.`;
    return { cause: "selector", message };
  }

  const tolerates = (room: NodeRoom): boolean =>
    room.spec.taints.length === 0 || !whyShut(room, spec, "offline");
  const share = (lack: number, need: number): number => lack / Math.max(1, need);
  const judged = allowed.map((room) => {
    const lack = (resource: keyof Amounts): number =>
      isOversold ? Math.max(0, request[resource] - room.unsold[resource]) : 0;
    const shortfall = { cpu: lack("cpu"), memory: lack("memory") };
    const distance = share(shortfall.cpu, request.cpu) + share(shortfall.memory, request.memory);
    const shut = room.shut ?? (tolerates(room) ? undefined : "taint");
    const obstacle: FitObstacle | undefined = shut ?? (distance > 0 ? "nothingForSale" : undefined);
    return { node: room.metadata.name, shortfall, distance, obstacle, isOpen: !shut };
  });
  // The node that lacks the least tells the cause: a paused one with room matters more than ten full ones.
  const rank = ({ obstacle, isOpen }: (typeof judged)[number]): number =>
    isOpen ? 0 : obstacle === "taint" ? 2 : 1;
  const usable = judged.filter(({ obstacle }) => obstacle !== "taint");
  const { node, shortfall, distance, obstacle } = (usable.length > 0 ? usable : judged).reduce(
    (best, each) => ((each.distance - best.distance || rank(each) - rank(best)) < 0 ? each : best),
  );
  if (!obstacle) {
    const message = isOversold ? `${node} has enough for sale.` : `${node} takes batch pods.`;
    return { cause: "scheduler", message };
  }
  // An open node that is merely short has a nearer remedy than a shut one that is short too.
  const cause = distance > 0 && judged.some(({ isOpen }) => isOpen) ? "nothingForSale" : obstacle;
  const tallies = Object.entries(OBSTACLES).flatMap(([each, words]) => {
    const { length } = judged.filter((other) => other.obstacle === each);
    return length > 0 ? `${length.toLocaleString("en-US")} ${words}` : [];
  });
  const sentences = [
    `It may use ${counted(judged.length, "node")}: ${tallies.join("; ")}.`,
    distance > 0 && `The nearest, ${node}, lacks ${describeNonZero(shortfall)}.`,
    distance === 0 && isOversold && `${node} would have room.`,
  ];
  const nearest = isOversold ? { node, shortfall } : undefined;
  return { cause, message: sentences.filter(Boolean).join(" "), nearest };
}

function gateVerdict({ gates, queue }: PendingPod): Verdict | undefined {
  if (gates.includes(KUEUE_GATE)) {
    const message = `It waits for quota in Kueue${queue ? `'s queue ${queue}` : ""}. See kubectl describe workloads.`;
    return { cause: "quota", message };
  }
  const message = `The scheduler leaves it alone while it has the scheduling gate ${gates.join(", ")}.`;
  return gates.length > 0 ? { cause: "gate", message } : undefined;
}

export interface PendingContext {
  rooms: readonly NodeRoom[];
  /** Absent where there is no record, or it cannot be read. */
  bestOffers: BestOffers | undefined;
  nowSeconds: number;
}

function lastWeekOf(
  request: Amounts,
  { rooms, bestOffers, nowSeconds }: PendingContext,
): Pending["lastWeek"] {
  const listing = rooms.find(({ listed }) => covers(listed, request));
  const present = listing ? [{ ...listing.listed, node: listing.metadata.name, at: nowSeconds }] : [];
  const offer = lastOfferOf(request, [...(bestOffers?.offers ?? []), ...present], nowSeconds);
  const since = timestampOf(Math.max(bestOffers?.since ?? nowSeconds, nowSeconds - WEEK_SECONDS));
  if (offer) return { offered: true, since, node: offer.node, time: timestampOf(offer.at) };
  return bestOffers && { offered: false, since };
}

/** `judge` lets a caller keep the costly part for pods that have the same needs. */
export function whyPending(pod: PendingPod, context: PendingContext, judge = judgeNodes): Pending {
  const { needs, dueAt, nominatedNode, schedulerSays } = pod;
  const gated = gateVerdict(pod);
  const making: Verdict | undefined = nominatedNode
    ? { cause: "scheduler", message: `The scheduler is making room for it on ${nominatedNode}.` }
    : undefined;
  const verdict = gated ?? making ?? judge(needs, context.rooms);
  const isJudged = !gated && !making;
  const isShort = isJudged && needs.isOversold && verdict.cause !== "scheduler";
  const lastWeek = isShort ? lastWeekOf(needs.request, context) : undefined;
  const deadline = dueAt === undefined ? undefined : timestampOf(dueAt);
  const request = describeNonZero(needs.request);
  const sentences = [
    verdict.message,
    isJudged &&
      verdict.cause === "scheduler" &&
      (schedulerSays === undefined
        ? "The scheduler has not tried it yet."
        : `The scheduler says: ${schedulerSays}`),
    lastWeek?.offered === true && `${lastWeek.node ?? ""} offered its ${request} at ${lastWeek.time ?? ""}.`,
    lastWeek?.offered === false && `No node has offered its ${request} since ${lastWeek.since}.`,
    deadline && `If it has no node by ${deadline}, an offline pod replaces it.`,
  ];
  return { ...verdict, message: sentences.filter(Boolean).join(" "), lastWeek, deadline };
}

const failedCreateSchema = z.object({
  involvedObject: z.object({ kind: z.string(), name: z.string() }),
  message: z.string(),
  lastTimestamp: orAbsent(z.string()),
});

/** A ResourceQuota keeps a pod from being made at all. `name` may be the pod's or its controller's. */
export function quotaRefusalIn(failedCreate: unknown, name: string): Pending | undefined {
  const event = failedCreateSchema.safeParse(failedCreate).data;
  const refusal = event && /(exceeded|failed|insufficient) quota.*/.exec(event.message)?.[0];
  if (!refusal || (event.involvedObject.name !== name && !event.message.includes(`"${name}"`)))
    return undefined;
  const { kind, name: owner } = event.involvedObject;
  const when = event.lastTimestamp ? ` at ${event.lastTimestamp}` : "";
  return {
    cause: "quota",
    message: `A ResourceQuota kept the ${kind} ${owner} from making a pod${when}: ${refusal.slice(0, MAX_QUOTE_LENGTH)}`,
  };
}
