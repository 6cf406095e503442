import {
  BATCH_SLOTS_RESOURCE,
  MEMORY_RESOURCE,
  MILLICPU_RESOURCE,
  PINNABLE_CPUS_RESOURCE,
  STAMP_ANNOTATION,
} from "../../../core/base/names.ts";
import { readIntent } from "../../../core/pod/intent.ts";
import { isNumaResource, numaRequestsOf } from "../../../core/pod/numa-resources.ts";
import { podRequest } from "../../../core/pod/pod-totals.ts";
import { isFinished, type Pod, type ResourceList } from "../../../core/pod/pod.ts";

const AMOUNTS = [MILLICPU_RESOURCE, MEMORY_RESOURCE, PINNABLE_CPUS_RESOURCE];
const RESOURCES = [...AMOUNTS, BATCH_SLOTS_RESOURCE];

const requestsAny = (pod: Pod, names: readonly string[]): boolean =>
  names.some((name) => podRequest(pod, name) > 0);

export const requestsOurResources = (pod: Pod): boolean =>
  requestsAny(pod, RESOURCES) || numaRequestsOf(pod) !== undefined;

/**
 * Whether the pod cannot outlive Gleaner: it runs on what was sold, or has no limits but the plugin's. One that has
 * only the label runs on its own requests, and a finished one holds nothing but its log.
 */
export function mustLeave(pod: Pod): boolean {
  if (isFinished(pod) || readIntent(pod.metadata).intent.class !== "oversold") return false;
  return pod.metadata.annotations?.[STAMP_ANNOTATION] !== undefined || requestsAny(pod, AMOUNTS);
}

/** Those of our extended resources that a Node lists. */
export function listedResources({
  capacity,
  allocatable,
}: Record<"capacity" | "allocatable", ResourceList>): string[] {
  const numa = Object.keys({ ...capacity, ...allocatable }).filter(isNumaResource);
  return [...RESOURCES.filter((name) => name in capacity || name in allocatable), ...numa];
}

interface UndoProgress {
  /** The status of its condition Ready. */
  ready: string | undefined;
  hasMode: boolean;
  /** Whether it has had an agent at any time during the uninstall. A node has none between two pods. */
  hadAgent: boolean;
  /** Whether an agent that undoes is ready there. */
  isUndone: boolean;
}

/** Why a node may keep cgroup values of ours. */
export type Obstacle = "unreachable" | "notReady" | "noAgent" | "unfinished";

/** `unfinished` is the one obstacle that is worth waiting out. */
export function obstacleOn({ ready, hasMode, hadAgent, isUndone }: UndoProgress): Obstacle | undefined {
  if (isUndone || !(hasMode || hadAgent)) return undefined;
  if (ready !== "True") return ready === "False" ? "notReady" : "unreachable";
  return hadAgent ? "unfinished" : "noAgent";
}

const CAUSES: Record<Obstacle, string> = {
  unreachable: "it is unreachable",
  notReady: "it is not ready",
  noAgent: "it has a mode and no gleaner-node pod",
  unfinished: "its gleaner-node pod did not finish",
};

export function describeObstacle(obstacle: Obstacle): string {
  return (
    `${CAUSES[obstacle]}, so its pods may keep the CPUs, quotas and weights that Gleaner gave them. ` +
    "Drain or reboot it, or install and uninstall Gleaner once more when gleaner-node can run there"
  );
}
