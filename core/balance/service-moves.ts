// Which service may be moved off a node that stays hot, and where to. Every doubt keeps a pod where it is.

import type { Amounts } from "../base/amounts.ts";
import { selectorMatches } from "../base/label-selector.ts";
import { sum } from "../base/sum.ts";
import type { LoadThresholds, MoveServicesSettings } from "../crd/balance.ts";
import type { BoundPod } from "../pod/bound-pod.ts";
import { readIntent } from "../pod/intent.ts";
import { replacingController } from "../pod/max-wait.ts";
import { amountIn } from "../pod/pod-totals.ts";
import type { CandidateNode } from "../service-api/node-fit.ts";
import { destinationAmong, hasOwnPreferences, type WholePod, whyImmovable } from "./destination.ts";
import { CEILINGS, heatOf, levelOn } from "./load.ts";

/** A hot spell lasts through a dip down to this share of the threshold. */
const STILL_HOT = 0.9;
/** A pod that uses less than this share of the threshold is not worth a restart. */
const LEAST_RELIEF = 0.02;

/** Since when a node has been hot. `heat` is of what is really used, and undefined while that is not known. */
export function hotSince(
  before: number | undefined,
  heat: number | undefined,
  nowMs: number,
): number | undefined {
  if (heat === undefined || heat < STILL_HOT) return undefined;
  return before ?? (heat >= 1 ? nowMs : undefined);
}

export interface Service {
  pod: BoundPod;
  whole: WholePod;
  /** Its recent peak, or else its requests. */
  need: Amounts;
}

export interface ServiceMovesInput {
  settings: MoveServicesSettings;
  thresholds: LoadThresholds;
  /** Of the hot node: what it has, which share of that is used, and its pods. */
  allocatable: Amounts;
  used: Amounts;
  services: readonly Service[];
  /** Whether it has two pods or more, all of them ready, and none has just been moved. */
  isSteady: (workload: string) => boolean;
  /** Those whose load label is up to date, and that no pod has just been sent to. */
  nodes: readonly CandidateNode[];
  podsOn: (node: string) => readonly BoundPod[];
  nowSeconds: number;
}

function mayMove({ pod, whole }: Service, { settings, isSteady, nowSeconds }: ServiceMovesInput): boolean {
  const { namespaces, labelSelector = {}, minAgeSeconds } = settings;
  const { pinning, pool } = readIntent(whole.metadata).intent;
  return (
    pod.class === "online" &&
    !pod.critical &&
    !pod.terminating &&
    pinning === "none" &&
    pool === undefined &&
    // By default the webhook does not see kube-system, so nothing would keep a replacement there off the hot node.
    (namespaces?.includes(pod.namespace) ?? pod.namespace !== "kube-system") &&
    selectorMatches(labelSelector, whole.metadata.labels ?? {}) &&
    nowSeconds - (pod.createdAt ?? nowSeconds) >= minAgeSeconds &&
    // A Job's pod would lose its work.
    ["ReplicaSet", "StatefulSet"].includes(replacingController(whole.metadata)?.kind ?? "") &&
    pod.workload !== undefined &&
    isSteady(pod.workload) &&
    !hasOwnPreferences(whole) &&
    whyImmovable(whole) === undefined
  );
}

/** Whether it stays below the threshold with this much more, even from the top of its level. */
function staysCool(node: CandidateNode, need: Amounts, { thresholds, podsOn }: ServiceMovesInput): boolean {
  const left = 1 - CEILINGS[levelOn(node.metadata.labels) ?? "hot"];
  if (left <= 0) return false;
  const has = (resource: string): number => amountIn(node.status.allocatable, resource) ?? 0;
  const pinned = 1000 * sum(podsOn(node.metadata.name), ({ extended }) => extended.pinnableCpus);
  const shares = { cpu: need.cpu / Math.max(1, has("cpu") - pinned), memory: need.memory / has("memory") };
  return heatOf(shares, thresholds) <= left;
}

/** The moves that could be made, the greatest relief first. The result says why there are no more. */
export function* serviceMoves(input: ServiceMovesInput): Generator<Service & { to: string }, string> {
  const { thresholds, allocatable, used, nodes, podsOn } = input;
  const heat = heatOf(used, thresholds);
  const reliefOf = ({ need }: Service): number =>
    heat -
    heatOf(
      { cpu: used.cpu - need.cpu / allocatable.cpu, memory: used.memory - need.memory / allocatable.memory },
      thresholds,
    );
  const movable = input.services
    .filter((service) => reliefOf(service) >= LEAST_RELIEF && mayMove(service, input))
    .sort((a, b) => reliefOf(b) - reliefOf(a));
  for (const service of movable) {
    const replicasOn = (node = ""): number =>
      podsOn(node).filter(({ workload }) => workload === service.pod.workload).length;
    const here = replicasOn(service.whole.spec.nodeName);
    // The scheduler spreads replicas, and would send the replacement back to a node that has fewer.
    const cool = nodes.filter(
      (node) => staysCool(node, service.need, input) && replicasOn(node.metadata.name) < here,
    );
    const to = destinationAmong(cool, podsOn, service.whole, service.pod);
    if (to !== undefined) yield { ...service, to };
  }
  return movable.length === 0
    ? "none of the pods that cause its load may be moved"
    : "no cooler node fits a pod that may be moved";
}
