// The agent's one model of a pod. It is made once for each version that the API server shows, because parsing
// quantities at every use would cost more than reading the kernel's files. `AgentView.pods` is its one store.

import { z } from "zod";
import { disruptionsSchema, endedStateSchema } from "../core/account/metered-pod.ts";
import { type GuardPod, QOS_CLASSES } from "../core/crd/pod-selection.ts";
import { memoryAmountsOf } from "../core/guard/memory-defence.ts";
import { type BoundPod, toBoundPod } from "../core/pod/bound-pod.ts";
import { ownsItsCpus, readIntent } from "../core/pod/intent.ts";
import { containerSchema, isFinished, metadataSchema, orAbsent, podSchema } from "../core/pod/pod.ts";
import { MAX_WORKLOAD_LENGTH } from "../core/usage/measured-step.ts";

const text = orAbsent(z.string());
const probe = orAbsent(z.object({}));
const containers = z.array(
  containerSchema.extend({ image: text, livenessProbe: probe, readinessProbe: probe, startupProbe: probe }),
);
const containerStatuses = orAbsent(
  z.array(
    z.object({
      name: text,
      ready: orAbsent(z.boolean()),
      restartCount: orAbsent(z.int()),
      containerID: text,
      state: orAbsent(endedStateSchema.extend({ running: orAbsent(z.object({ startedAt: text })) })),
      lastState: orAbsent(endedStateSchema),
    }),
  ),
);

/** The fields of the API server's object that the agent and its eviction extensions read. */
export const apiPodSchema = z.object({
  metadata: metadataSchema.extend({
    resourceVersion: text,
    creationTimestamp: text,
    deletionTimestamp: text,
  }),
  spec: podSchema.shape.spec.extend({
    initContainers: orAbsent(containers),
    containers,
    volumes: orAbsent(
      z.array(z.object({ emptyDir: orAbsent(z.object({ medium: text })), hostPath: orAbsent(z.object({})) })),
    ),
    restartPolicy: text,
    terminationGracePeriodSeconds: orAbsent(z.int()),
    schedulerName: text,
    priorityClassName: text,
    priority: orAbsent(z.int()),
  }),
  status: orAbsent(
    z.object({
      phase: text,
      reason: text,
      conditions: orAbsent(disruptionsSchema),
      qosClass: text,
      podIP: text,
      hostIP: text,
      startTime: text,
      containerStatuses,
      initContainerStatuses: containerStatuses,
    }),
  ),
});
export type ApiPod = z.infer<typeof apiPodSchema>;

export interface NodePod
  extends
    ApiPod,
    Omit<GuardPod, "class">,
    Pick<BoundPod, "name" | "class" | "workload" | "critical" | "native"> {
  finished: boolean;
  /** When the youngest of its running containers started, by this node's clock. 0 when none runs. */
  lastStartMs: number;
  ownsCpus: boolean;
  /** In bytes: what it requested, and the limit that its cgroup has without a ceiling. */
  memory: { request: number; limit: number };
  /** Whether the kubelet starts its containers again after a kill. */
  restarts: boolean;
  /** Without one, its shared memory goes with its processes. */
  hasMemoryVolume: boolean;
  hasProbe: boolean;
}

export function toNodePod(pod: ApiPod): NodePod {
  const { metadata, spec, status } = pod;
  const bound = toBoundPod(pod);
  const starts = [...(status?.containerStatuses ?? []), ...(status?.initContainerStatuses ?? [])]
    .map(({ state }) => Date.parse(state?.running?.startedAt ?? ""))
    .filter(Number.isFinite);
  return {
    metadata,
    spec,
    status,
    uid: bound.uid,
    namespace: bound.namespace,
    name: bound.name,
    labels: metadata.labels ?? {},
    workload: plausibleWorkload(bound.workload),
    class: bound.class,
    qosClass: QOS_CLASSES.find((name) => name === status?.qosClass) ?? "Burstable",
    priority: bound.priority,
    critical: bound.critical,
    native: bound.native,
    oversold: { cpu: bound.extended.cpu, memory: bound.extended.memory },
    memory: memoryAmountsOf(pod),
    ownsCpus: ownsItsCpus(readIntent(metadata).intent),
    restarts: spec.restartPolicy !== "Never",
    hasMemoryVolume: (spec.volumes ?? []).some(
      ({ emptyDir, hostPath }) => emptyDir?.medium === "Memory" || hostPath,
    ),
    hasProbe: [...spec.containers, ...(spec.initContainers ?? [])].some(
      (each) => each.livenessProbe ?? each.readinessProbe ?? each.startupProbe,
    ),
    startedAtMs: Date.parse(status?.startTime ?? "") || Number.MAX_SAFE_INTEGER,
    lastStartMs: Math.max(0, ...starts),
    terminating: bound.terminating,
    finished: isFinished(pod),
  };
}

export const nodePodSchema = apiPodSchema.transform(toNodePod);

/** The API server lets a pod name any owner. One that no object could be makes it a bare pod. */
function plausibleWorkload(workload = ""): string | undefined {
  return workload.length <= MAX_WORKLOAD_LENGTH && /^[!-~]+$/.test(workload) ? workload : undefined;
}

/** Whether the guard could touch it. No such pod is a mirror, so the runtime and the API server agree on its uid. */
export function isGuarded(pod: NodePod): pod is NodePod & GuardPod {
  return pod.class !== "system" && !pod.critical && !pod.finished;
}

export function guardPods(pods: ReadonlyMap<string, NodePod>): Map<string, NodePod & GuardPod> {
  const guarded = new Map<string, NodePod & GuardPod>();
  for (const [uid, pod] of pods) if (isGuarded(pod)) guarded.set(uid, pod);
  return guarded;
}
