// The promises that must hold at every moment, judged on the recorded versions of pods and nodes.
import { z } from "zod";
import { CLASS_LABEL, MEMORY_RESOURCE, MILLICPU_RESOURCE, PINNABLE_CPUS_RESOURCE } from "../../core/names.ts";
import { resourceListSchema } from "../../core/pod.ts";
import { amountIn } from "../../core/pod-totals.ts";
import { sum } from "../../core/sum.ts";

const strings = z.record(z.string(), z.string()).default({});
const metadata = z.object({
  name: z.string(),
  namespace: z.string().optional(),
  uid: z.string(),
  labels: strings,
  annotations: strings,
  deletionTimestamp: z.string().optional(),
});
const conditions = z.array(z.object({ type: z.string(), status: z.string() })).default([]);

const podSchema = z.object({
  kind: z.literal("Pod"),
  metadata,
  spec: z.object({
    nodeName: z.string().optional(),
    containers: z.array(z.object({ resources: z.object({ requests: resourceListSchema.default({}) }) })),
  }),
  status: z.object({
    phase: z.string(),
    conditions,
    containerStatuses: z
      .array(
        z.object({
          containerID: z
            .string()
            .transform((id) => id.replace("containerd://", ""))
            .optional(),
          restartCount: z.number(),
          state: z.object({
            running: z.object({}).optional(),
            waiting: z.object({ message: z.string().optional() }).optional(),
          }),
        }),
      )
      .default([]),
  }),
});
const nodeSchema = z.object({
  kind: z.literal("Node"),
  metadata,
  status: z.object({ capacity: resourceListSchema, conditions }),
});
export type SeenPod = z.infer<typeof podSchema>;
export type SeenNode = z.infer<typeof nodeSchema>;

export const changeSchema = z.object({
  type: z.enum(["ADDED", "MODIFIED", "DELETED"]),
  object: z.discriminatedUnion("kind", [podSchema, nodeSchema]),
  /** etcd's revision, which orders the changes of all objects. */
  version: z.number(),
  atMs: z.number(),
});
export type Change = z.infer<typeof changeSchema>;

export const isBatch = ({ metadata }: SeenPod): boolean =>
  ["offline", "oversold"].includes(metadata.labels[CLASS_LABEL] ?? "");
export const isRunning = ({ status }: SeenPod): boolean =>
  status.containerStatuses[0]?.state.running !== undefined;
const isFinished = ({ status }: SeenPod): boolean => ["Succeeded", "Failed"].includes(status.phase);

/** `dismissedAtMs` tells, by name, since when the test itself has wanted a pod gone. */
export function harmToOnlinePods(
  changes: readonly Change[],
  dismissedAtMs: ReadonlyMap<string, number>,
): string[] {
  // The kubelet also counts a first start that a killed runtime cut short, though nothing had run.
  const restartsAtFirstRun = new Map<string, number>();
  const harms = new Map<string, string>();
  for (const { type, object: pod, atMs } of changes) {
    if (pod.kind !== "Pod" || pod.metadata.namespace !== "default" || isBatch(pod)) continue;
    const { name, deletionTimestamp } = pod.metadata;
    if (atMs >= (dismissedAtMs.get(name) ?? Infinity) || harms.has(name)) continue;
    const restarts = sum(pod.status.containerStatuses, ({ restartCount }) => restartCount);
    if (isRunning(pod) && !restartsAtFirstRun.has(name)) restartsAtFirstRun.set(name, restarts);
    if (type === "DELETED" || deletionTimestamp) harms.set(name, "was evicted");
    else if (restartsAtFirstRun.has(name) && isFinished(pod)) harms.set(name, "was ended");
    else if (restarts > (restartsAtFirstRun.get(name) ?? Infinity)) harms.set(name, "was restarted");
  }
  return [...harms].map(([name, harm]) => `the online pod ${name} ${harm}`);
}

/** The master cannot know of a binding that crosses its write. The kubelet refuses such a pod before it starts. */
const CROSSING_MS = 1000;

export function requestOf({ spec }: SeenPod, resource: string): number {
  return sum(spec.containers, ({ resources }) => amountIn(resources.requests, resource) ?? 0);
}

export const SOLD_RESOURCES = [MILLICPU_RESOURCE, MEMORY_RESOURCE, PINNABLE_CPUS_RESOURCE];

/** Holds each fall of a published amount against the pods that were bound to the node at that revision. */
export function judgeFalls(changes: readonly Change[]): { toTheFloor: number; belowBound: string[] } {
  const bound = new Map<string, { pod: SeenPod; sinceMs: number }>();
  const nodes = new Map<string, SeenNode>();
  const verdict = { toTheFloor: 0, belowBound: [] as string[] };
  for (const { type, object, atMs, version } of changes.toSorted((a, b) => a.version - b.version)) {
    const { uid, name } = object.metadata;
    if (object.kind === "Pod") {
      if (type === "DELETED" || isFinished(object)) bound.delete(uid);
      else if (object.spec.nodeName)
        bound.set(uid, { pod: object, sinceMs: bound.get(uid)?.sinceMs ?? atMs });
      continue;
    }
    const settled = [...bound.values()].filter(
      ({ pod, sinceMs }) => pod.spec.nodeName === name && (isRunning(pod) || atMs - sinceMs > CROSSING_MS),
    );
    for (const resource of SOLD_RESOURCES) {
      const [before = 0, now = 0] = [nodes.get(name), object].map((node) =>
        amountIn(node?.status.capacity, resource),
      );
      if (now >= before) continue;
      const requested = sum(settled, ({ pod }) => requestOf(pod, resource));
      if (now === requested && now > 0) verdict.toTheFloor++;
      if (now < requested)
        verdict.belowBound.push(
          `${name} published ${now} of ${resource} at revision ${version}, with ${requested} bound`,
        );
    }
    nodes.set(name, object);
  }
  return verdict;
}
