import { classPatch, isLeftBehind, previewOf, refused } from "../../core/service-api/class-change.ts";
import { RequestError } from "../../core/service-api/common.ts";
import { recordOf, recordPatch, REPLACES_LABEL } from "../../core/service-api/replacement.ts";
import { outcomeOf, type WorkloadObject } from "../../core/service-api/workload-object.ts";
import { type ClassContext, namedClass, viewOf } from "../../core/service-api/workload-view.ts";
import type { ClassChanged, ClassPreview, TargetClass } from "../../core/service-api/workloads.ts";
import { pause } from "../../daemon/back-off.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { ignoreNotFound, ignoreUnreadable } from "../../kube/client.ts";
import { checkedPreview } from "./class-checks.ts";
import type { Endpoints, ServiceCall } from "./endpoint.ts";
import { advance, createCopy, findCopy, finishUnattended, type Progress } from "./replace-workload.ts";
import { classContextOf, fetchWorkload } from "./workload-endpoints.ts";
import { isRefusal, listLabelled, workloadWriter } from "./workload-writes.ts";

/** How long a request waits for the cluster, well within its own time limit. */
const PATIENCE = { everyMs: 500, inAllMs: 15_000 };
const NO_COPY = "Either the original succeeded while it stopped, or someone has deleted the copy.";
const SUCCEEDED = "The original succeeded before it stopped, so nothing runs again.";

/** The last reading, whether or not it is the one that was waited for. */
async function awaiting<T>(
  { signal }: ServiceCall,
  read: () => Promise<T>,
  isOver: (reading: T) => boolean,
): Promise<T> {
  const untilMs = performance.now() + PATIENCE.inAllMs;
  for (;;) {
    const reading = await read();
    if (isOver(reading) || signal.aborted || performance.now() > untilMs) return reading;
    await pause(PATIENCE.everyMs, signal);
  }
}

async function plan(
  call: ServiceCall,
  workload: WorkloadObject,
  to: TargetClass,
): Promise<[ClassPreview, ClassContext]> {
  const [context, nodes] = await Promise.all([
    classContextOf(call, [workload]),
    call.cluster.nodes().catch(ignoreUnreadable),
  ]);
  return [previewOf(workload, to, { ...context, nodes }), context];
}

function describeProgress({ is, copy }: Progress): string {
  const { name } = copy.metadata;
  switch (is) {
    case "started":
      return `The original has ended, and the copy ${name} has taken its place.`;
    case "waiting":
      return `The copy ${name} is held back until the original has stopped.`;
    case "undecided":
      return `The original has ended, but ${recordOf(copy)?.doubt ?? "its outcome is not known"}. The copy ${name} is held back until you start or discard it.`;
    case "discarded":
      return recordOf(copy)?.doubt === undefined
        ? `${SUCCEEDED} Its copy was discarded.`
        : `The copy ${name} was discarded.`;
    case "gone":
      return `The copy ${name} is gone. ${NO_COPY}${copy.kind === "Job" ? " If the original is still there, it may be suspended." : ""}`;
  }
}

async function replace(call: ServiceCall, copy: WorkloadObject): Promise<ClassChanged> {
  void finishUnattended(call.lastingClient, copy);
  let latest = copy;
  const progress = await awaiting(
    call,
    async () => {
      const reading = await advance(call.lastingClient, latest);
      latest = reading.copy;
      return reading;
    },
    ({ is }) => is !== "waiting",
  );
  call.cluster.refresh();
  return {
    workload: viewOf(latest, await classContextOf(call, [latest])),
    outcome: progress.is === "gone" ? "discarded" : progress.is,
    summary: describeProgress(progress),
  };
}

/** A StatefulSet waits for ever for a pod that found no node, and so never gets to replace it. */
async function deleteLeftBehind(
  call: ServiceCall,
  set: WorkloadObject,
  to: TargetClass,
  context: ClassContext,
): Promise<void> {
  if (set.kind !== "StatefulSet") return;
  const client = call.lastingClient;
  const { namespace, generation } = set.metadata;
  const selector = Object.entries(set.spec.selector?.matchLabels ?? {}).map((entry) => entry.join("="));
  const pods = await listLabelled(client, "Pod", namespace, selector.join()).catch(ignoreUnreadable);
  const stuck = (pods ?? []).filter((pod) => isLeftBehind(pod, set, to, context));
  if (stuck.length === 0) return;
  // Until its controller has seen the new template, it would make the old pod again.
  await awaiting(
    call,
    () => fetchWorkload({ client }, { kind: set.kind, ...set.metadata }),
    ({ status }) => status.observedGeneration >= generation,
  );
  await mapConcurrently(stuck, (pod) =>
    workloadWriter(client)
      .remove(pod, { asRead: true })
      .catch((error: unknown) => {
        if (!isRefusal(error)) ignoreNotFound(error);
        if (!isRefusal(error) || error.status === 409) return;
        throw new RequestError(
          error.status,
          `the template was changed, but the pod ${pod.metadata.name} stays Pending until it is deleted: ${error.reason}`,
        );
      }),
  );
}

export const classEndpoints: Endpoints<"previewClass" | "setClass" | "finishReplacement"> = {
  async previewClass({ params, body: { class: to } }, call) {
    const workload = await fetchWorkload(call, params);
    const [planned] = await plan(call, workload, to);
    return checkedPreview(call, workload, planned).catch((error: unknown) => {
      if (isRefusal(error)) return refused(planned, error.reason);
      throw error;
    });
  },

  // A request that is sent again goes on from where the first has got to, and tells how that ended.
  async setClass({ params, body: { class: to, version } }, call) {
    const what = `the ${params.kind} ${params.name}`;
    const workload = await fetchWorkload(call, params).catch(ignoreNotFound);
    const uid = version?.split(":")[0] ?? workload?.metadata.uid ?? "";
    const copy = await findCopy(call.client, params, uid).catch(ignoreUnreadable);
    if (copy) {
      if (namedClass(copy, (await call.cluster.installation()).dialects) === to) return replace(call, copy);
      throw new RequestError(409, `${what} is being replaced by ${copy.metadata.name}, of another class`);
    }
    if (!workload) {
      const isCopied = version !== undefined && ["Pod", "Job"].includes(params.kind);
      throw new RequestError(
        404,
        isCopied ? `${what} is gone, and has no copy. ${NO_COPY}` : `${what} does not exist`,
      );
    }

    const [planned, context] = await plan(call, workload, to);
    const wasStopped = workload.spec.suspend === true && uid === workload.metadata.uid;
    if (version !== undefined && wasStopped && outcomeOf(workload) === "Complete")
      return { workload: viewOf(workload, context), outcome: "discarded", summary: SUCCEEDED };
    const isDone = planned.from === to && uid === workload.metadata.uid;
    if (version !== undefined && version !== planned.version && !isDone)
      throw new RequestError(409, `${what} has changed since the preview`);
    const { refusal, effect, summary } = await checkedPreview(call, workload, planned);
    if (refusal !== undefined)
      throw new RequestError(422, `the class of ${what} cannot be changed: ${refusal}`);
    if (effect === "remake") return replace(call, await createCopy(call.lastingClient, workload, to));

    const changed =
      effect === "none"
        ? workload
        : await workloadWriter(call.client).patch(workload, classPatch(workload, to));
    await deleteLeftBehind(call, changed, to, context);
    call.cluster.refresh();
    return { workload: viewOf(changed, context), outcome: "changed", summary };
  },

  async finishReplacement({ params, body: { verdict } }, call) {
    const copy = await fetchWorkload(call, params);
    const what = `the ${params.kind} ${params.name}`;
    if (copy.metadata.labels?.[REPLACES_LABEL] === undefined)
      throw new RequestError(422, `${what} is not a copy that a change of class has made`);
    const record = recordOf(copy);
    if (verdict === undefined || verdict === (record ? record.verdict : "start")) return replace(call, copy);
    if (record?.verdict !== "ask") throw new RequestError(409, `${what} does not wait for a decision`);
    return replace(
      call,
      await workloadWriter(call.client).patch(copy, recordPatch(copy, { ...record, verdict })),
    );
  },
};
