// What a preview of a change of class has to ask the cluster: what the workload relies on, and dry runs.

import { z } from "zod";
import { labelSelectorSchema } from "../../core/base/label-selector.ts";
import { stringMap } from "../../core/pod/pod.ts";
import { classPatch, noting, refused, refusedIfHarmful } from "../../core/service-api/class-change.ts";
import { objectName } from "../../core/service-api/common.ts";
import {
  copyOf,
  dependenciesOf,
  type Dependency,
  DEPENDENCY_RESOURCES,
  type DependencyMetadata,
  type Selecting,
  trialPodOf,
  whyDependencyIsLost,
  whySelectionIsLost,
} from "../../core/service-api/recreate-workload.ts";
import { hasEnded, keepPatch } from "../../core/service-api/replacement.ts";
import type { WorkloadObject } from "../../core/service-api/workload-object.ts";
import type { ClassPreview } from "../../core/service-api/workloads.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import {
  ApiError,
  apiPath,
  ignoreNotFound,
  ignoreUnreadable,
  type KubeClient,
  METADATA_ONLY,
} from "../../kube/client.ts";
import { listAll } from "../../kube/watch.ts";
import { LIST_PODS, type ServiceCall } from "./endpoint.ts";
import { podsOfJob } from "./replace-workload.ts";
import { isRefusal, workloadWriter } from "./workload-writes.ts";

/** Gives the preview back, refused or with a note if it finds cause. */
type PreviewCheck = (
  call: ServiceCall,
  workload: WorkloadObject,
  preview: ClassPreview,
) => Promise<ClassPreview>;

const dependencySchema = z.object({
  metadata: z.object({
    deletionTimestamp: z.string().optional(),
    ownerReferences: z.array(z.object({ uid: z.string() })).optional(),
  }),
});

async function readDependency(
  client: KubeClient,
  namespace: string,
  { kind, name }: Dependency,
): Promise<DependencyMetadata | "forbidden" | undefined> {
  // The API server lets a volume name anything.
  if (!objectName.safeParse(name).success) return undefined;
  const path = apiPath`/api/v1/namespaces/${namespace}/${DEPENDENCY_RESOURCES[kind]}/${name}`;
  // No Secret's content passes through here.
  return client.request({ path, accept: METADATA_ONLY, schema: dependencySchema }).then(
    ({ metadata }) => metadata,
    (error: unknown) =>
      error instanceof ApiError && error.status === 403 ? "forbidden" : ignoreNotFound(error),
  );
}

/** Refuses to recreate a workload whose copy would lack something, and says what the caller may not check. */
const checkDependencies: PreviewCheck = async ({ client }, workload, preview) => {
  if (preview.effect !== "remake") return preview;
  const dependencies = dependenciesOf(workload);
  const answers = await mapConcurrently(dependencies, (dependency) =>
    readDependency(client, workload.metadata.namespace, dependency),
  );
  const unchecked: string[] = [];
  for (const [index, dependency] of dependencies.entries()) {
    const answer = answers[index];
    const refusal = answer === "forbidden" ? undefined : whyDependencyIsLost(workload, dependency, answer);
    if (refusal !== undefined) return refused(preview, refusal);
    if (answer === "forbidden") unchecked.push(`the ${dependency.kind} ${dependency.name}`);
  }
  if (unchecked.length === 0) return preview;
  const caution = `You may not read ${unchecked.join(" or ")}. If that is gone, or is owned by this ${workload.kind}, the copy may not start.`;
  return { ...preview, summary: `${preview.summary} ${caution}` };
};

const named = z.object({ name: z.string() });
const SELECTING_KINDS = [
  {
    kind: "Service",
    pathIn: (namespace: string) => apiPath`/api/v1/namespaces/${namespace}/services`,
    schema: z
      .object({ metadata: named, spec: z.object({ selector: stringMap.optional() }) })
      .transform(({ metadata, spec }) => ({ ...metadata, selector: { matchLabels: spec.selector } })),
  },
  {
    kind: "NetworkPolicy",
    pathIn: (namespace: string) =>
      apiPath`/apis/networking.k8s.io/v1/namespaces/${namespace}/networkpolicies`,
    schema: z
      .object({ metadata: named, spec: z.object({ podSelector: labelSelectorSchema.prefault({}) }) })
      .transform(({ metadata, spec }) => ({ ...metadata, selector: spec.podSelector })),
  },
];

const checkSelectors: PreviewCheck = async ({ client }, workload, preview) => {
  const unchecked: string[] = [];
  for (const { kind, pathIn, schema } of SELECTING_KINDS) {
    const path = pathIn(workload.metadata.namespace);
    const found = await listAll<Selecting>(client, path, schema).catch(ignoreUnreadable);
    if (!found) unchecked.push(kind);
    const refusal = whySelectionIsLost(workload, preview.to, kind, found ?? []);
    if (refusal !== undefined) return refused(preview, refusal);
  }
  return unchecked.length > 0 && preview.effect === "remake" && workload.kind === "Job"
    ? noting(
        preview,
        `you may not see whether a ${unchecked.join(" or ")} selects its pods by the Job's name`,
      )
    : preview;
};

/** Each kind of write that the change will need. */
const tryWrites: PreviewCheck = async ({ client }, workload, preview) => {
  const { kind, metadata } = workload;
  const trial = workloadWriter(client, "All");
  if (preview.effect !== "remake")
    return trial.patch(workload, classPatch(workload, preview.to)).then(() => preview);
  const pods = kind === "Job" ? await podsOfJob(client, metadata.namespace, metadata.uid) : [workload];
  const running = pods.filter((pod) => !hasEnded(pod));
  if (running.some((pod) => pod.metadata.deletionTimestamp !== undefined))
    return refused(
      preview,
      "one of its pods is shutting down, and may yet succeed; try again when that is gone",
    );
  const [pod] = running;
  // A pod's status changes often, and a trial need not mind that.
  if (pod)
    await trial.patch(
      pod,
      keepPatch({ ...pod, metadata: { ...pod.metadata, resourceVersion: undefined } }, Date.now()),
    );
  if (kind === "Job") await trial.patch(workload, { spec: { suspend: true } });
  await trial.remove(workload);
  await trial.create(kind, metadata.namespace, copyOf(workload, preview.to));
  return preview;
};

/** Quotas and pod security judge pods, and let a controller through whose pods they will refuse. */
const tryPod: PreviewCheck = async ({ client, caller }, workload, preview) => {
  if (workload.kind === "Pod") return preview;
  const { namespace } = workload.metadata;
  if (!(await caller.may({ ...LIST_PODS, verb: "create", namespace })))
    return noting(
      preview,
      "you may not create pods here, so it is not known whether its new pods will be admitted",
    );
  try {
    await workloadWriter(client, "All").create("Pod", namespace, trialPodOf(workload, preview.to));
    const stopsAll = preview.effect === "remake" || workload.spec.strategy?.type === "Recreate";
    return stopsAll && preview.restarts > 1
      ? noting(preview, `one new pod was tried, and a quota may admit fewer than ${preview.restarts}`)
      : preview;
  } catch (error) {
    if (!isRefusal(error)) throw error;
    return refusedIfHarmful(preview, `its new pods would be refused: ${error.reason}`);
  }
};

/** Throws the API server's refusal of a write. */
export async function checkedPreview(
  call: ServiceCall,
  workload: WorkloadObject,
  planned: ClassPreview,
): Promise<ClassPreview> {
  let preview = planned;
  for (const check of [checkDependencies, checkSelectors, tryWrites, tryPod]) {
    if (preview.effect !== "none") preview = await check(call, workload, preview);
  }
  return preview;
}
