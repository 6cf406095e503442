// Gleaner's promises, judged on every version of the cluster's objects and on the kernel's counts.
import { MEMORY_RESOURCE, MILLICPU_RESOURCE } from "../../core/base/names.ts";
import { amountIn } from "../../core/pod/pod-totals.ts";
import { sum } from "../../core/base/sum.ts";
import {
  hasCondition,
  hasEnded,
  isFinishedJob,
  isOversold,
  isRunning,
  lastOf,
  restartsOf,
  roleOf,
  type Seen,
  type Version,
  versionsOf,
} from "./versions.ts";

export interface Evidence {
  versions: readonly Version[];
  /** By service, the processes that the kernel killed for memory. Undefined if its cgroup had gone. */
  oomKills: ReadonlyMap<string, number | undefined>;
  /** The services that the scenario itself deleted. */
  dismissed: ReadonlySet<string>;
}

/** One message for each pod, from the first version that has something wrong. */
function firstFaults(
  versions: readonly Version[],
  faultOf: (pod: Seen<"Pod">, isDeleted: boolean) => string | false,
): string[] {
  const faults = new Map<string, string>();
  for (const { type, object: pod } of versionsOf(versions, "Pod")) {
    const { name, deletionTimestamp } = pod.metadata;
    const fault = !faults.has(name) && faultOf(pod, type === "DELETED" || deletionTimestamp !== undefined);
    if (fault) faults.set(name, `${name} ${fault}`);
  }
  return [...faults.values()];
}

/** Every service is sized to fit, so one that the scheduler turns down even once has been wronged. */
function harmedServices({ versions, oomKills, dismissed }: Evidence): string[] {
  const inCluster = firstFaults(versions, (pod, isDeleted) => {
    if (roleOf(pod) !== "service") return false;
    if (isDeleted) return !dismissed.has(pod.metadata.name) && "was evicted";
    if (hasEnded(pod)) return `was ended or refused: ${pod.status.reason ?? pod.status.phase}`;
    if (restartsOf(pod) > 0) return "was restarted";
    return pod.status.conditions.some(({ reason }) => reason === "Unschedulable") && "was left Pending";
  });
  const inKernel = [...oomKills].flatMap(([name, kills]) => {
    if (kills === undefined) return `${name} lost its container`;
    return kills > 0 ? `${name} lost ${kills} processes to the OOM killer` : [];
  });
  return [...inCluster, ...inKernel];
}

/** A polite Job allows no retry, so it fails with any pod that ends badly and is not marked as disrupted. */
function failedJobs({ versions }: Evidence): string[] {
  // Before 1.30.5 a kubelet that restarts can fail a pod that has succeeded. Only its Job tells whether that did harm.
  const succeeded = new Set(
    versionsOf(versions, "Pod").flatMap(({ object }) =>
      object.status.phase === "Succeeded" ? object.metadata.uid : [],
    ),
  );
  const refused = firstFaults(
    versions,
    (pod) =>
      isOversold(pod) &&
      !succeeded.has(pod.metadata.uid) &&
      pod.status.phase === "Failed" &&
      pod.status.reason !== undefined &&
      !hasCondition(pod, "DisruptionTarget") &&
      `was failed by the kubelet: ${pod.status.reason}`,
  );
  const failed = lastOf(versions, "Job").filter(
    (job) => roleOf(job) === "polite" && hasCondition(job, "Failed"),
  );
  return [...refused, ...failed.map(({ metadata }) => `the polite Job ${metadata.name} failed`)];
}

/** The scheduler and the kubelet charge a pod the greater of its spec and its status. */
function chargedNativeCpu({ versions }: Evidence): string[] {
  return firstFaults(versions, (pod) => {
    const lists = [pod.status, ...pod.status.containerStatuses].flatMap((status) => [
      status.resources?.requests,
      status.allocatedResources,
    ]);
    const milli = Math.max(...lists.map((list) => amountIn(list, "cpu") ?? 0));
    return isOversold(pod) && milli > 0 && `has a CPU request of ${milli}m in its status`;
  });
}

const SOLD = [
  { resource: MILLICPU_RESOURCE, term: "cpu" },
  { resource: MEMORY_RESOURCE, term: "memory" },
] as const;
/** A binding can cross a change of the offer, and the watches are not in step with each other. */
const CROSSING_MS = 5000;

interface Figure {
  atMs: number;
  amount: number;
}

/** The highest figure that was in force at about that time. */
function highestAround(figures: readonly Figure[], atMs: number): number {
  const inForce = figures.filter(
    (figure, index) =>
      figure.atMs <= atMs + CROSSING_MS && (figures[index + 1]?.atMs ?? Infinity) >= atMs - CROSSING_MS,
  );
  return Math.max(0, ...inForce.map(({ amount }) => amount));
}

/** Holds what is sold after each binding against what the Node lists, and against the offer behind that. */
function boundBeyondOffer({ versions }: Evidence): string[] {
  return SOLD.flatMap(({ resource, term }) => {
    const bounds = {
      listed: versionsOf(versions, "Node").map(({ object, atMs }) => ({
        atMs,
        amount: amountIn(object.status.allocatable, resource) ?? 0,
      })),
      offered: versionsOf(versions, "NodeProfile").map(({ object, atMs }) => ({
        atMs,
        amount: object.status?.[term].offer ?? 0,
      })),
    };
    const requests = new Map<string, number>();
    return versionsOf(versions, "Pod").flatMap(({ type, object: pod, atMs }) => {
      if (!isOversold(pod) || !pod.spec.nodeName) return [];
      const { uid, name } = pod.metadata;
      const isBinding = !requests.has(uid);
      const request = sum(
        pod.spec.containers,
        ({ resources }) => amountIn(resources?.requests, resource) ?? 0,
      );
      requests.set(uid, type === "DELETED" || hasEnded(pod) ? 0 : request);
      if (!isBinding) return [];
      const sold = sum(requests.values(), (amount) => amount);
      return Object.entries(bounds).flatMap(([how, figures]) => {
        const most = highestAround(figures, atMs);
        return sold > most ? `${name} brought ${resource} to ${sold}, with ${most} ${how}` : [];
      });
    });
  });
}

export function unfinishedJobs(versions: readonly Version[]): string[] {
  return lastOf(versions, "Job")
    .filter((job) => roleOf(job) !== undefined && !isFinishedJob(job))
    .map(({ metadata }) => `the Job ${metadata.name} has not finished`);
}

/** What broke each promise. All the lists are empty after a good day. */
export function judge(evidence: Evidence): Record<string, string[]> {
  return {
    harmedServices: harmedServices(evidence),
    failedJobs: failedJobs(evidence),
    chargedNativeCpu: chargedNativeCpu(evidence),
    boundBeyondOffer: boundBeyondOffer(evidence),
    unfinishedJobs: unfinishedJobs(evidence.versions),
  };
}

/** The fewest oversold pods that waited for a node at any moment of a span of time. */
export function fewestWaiting(versions: readonly Version[], fromMs: number, toMs: number): number {
  const waiting = new Set<string>();
  let fewest = Infinity;
  for (const { type, object: pod, atMs } of versionsOf(versions, "Pod")) {
    if (atMs > toMs) break;
    if (atMs > fromMs) fewest = Math.min(fewest, waiting.size);
    if (isOversold(pod) && type !== "DELETED" && !pod.spec.nodeName) waiting.add(pod.metadata.uid);
    else waiting.delete(pod.metadata.uid);
  }
  return Math.min(fewest, waiting.size);
}

/** For how long the oldest of the oversold pods that still run has done so. */
export function longestRunningMs(versions: readonly Version[], nowMs: number): number {
  const sinceMs = new Map<string, number>();
  for (const { type, object: pod, atMs } of versionsOf(versions, "Pod")) {
    const { uid } = pod.metadata;
    if (isOversold(pod) && isRunning(pod) && type !== "DELETED") sinceMs.set(uid, sinceMs.get(uid) ?? atMs);
    else sinceMs.delete(uid);
  }
  return nowMs - Math.min(nowMs, ...sinceMs.values());
}

export function countJobs(
  versions: readonly Version[],
  role: "polite" | "greedy",
): Record<"submitted" | "complete" | "failed" | "disruptedPods", number> {
  const jobs = lastOf(versions, "Job").filter((job) => roleOf(job) === role);
  const pods = lastOf(versions, "Pod").filter((pod) => roleOf(pod) === role);
  return {
    submitted: jobs.length,
    complete: jobs.filter((job) => hasCondition(job, "Complete")).length,
    failed: jobs.filter((job) => hasCondition(job, "Failed")).length,
    disruptedPods: pods.filter((pod) => hasCondition(pod, "DisruptionTarget")).length,
  };
}
