// The part of `explain pod` that says why a pod does not run.

import { describeAmounts } from "../../core/base/amounts.ts";
import { counted, someNames } from "../../core/base/wording.ts";
import type { Diagnosis, Failure, Pending } from "../../core/service-api/diagnosis.ts";
import { EMPTY_HISTORY } from "../../core/service-api/history.ts";
import { ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { NODE_PROFILES, nodeProfileSchema, NODES, nodeSchema } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import type { NodeSource } from "../../oss-master/service-api/diagnose.ts";
import { loadHistory } from "../../oss-master/service-api/history-recorder.ts";
import { findNodeDaemonSet, USUAL_NAMESPACE } from "../installation.ts";

export function nodeSource(client: KubeClient): NodeSource {
  return {
    nodes: () => listAll(client, NODES, nodeSchema),
    profiles: () => listAll(client, NODE_PROFILES, nodeProfileSchema),
    async history() {
      const namespace =
        (await findNodeDaemonSet(client).catch(() => undefined))?.namespace ?? USUAL_NAMESPACE;
      return (await loadHistory(client, namespace).catch(ignoreUnreadable))?.history ?? EMPTY_HISTORY;
    },
  };
}

const CAUSES: Record<Pending["cause"], string> = {
  nothingForSale: "too little is for sale",
  closed: "its nodes are closed",
  paused: "its nodes are paused; gleaner status says by whom",
  quota: "a quota",
  selector: "its own selector",
  taint: "a taint",
  gate: "a scheduling gate",
  scheduler: "it is up to the scheduler",
};

function batchLines(batch: Failure["batch"]): string[] {
  if (!batch) return ["To see the batch work on its node then, you need the right to list all pods."];
  const { pods, count, requested, actions, partial } = batch;
  const names = someNames([...pods, ...Array<string>(count - pods.length).fill("")]);
  const amounts = describeAmounts(requested);
  return [
    count === 0
      ? "Of the pods that still exist, no other batch pod ran on its node then."
      : `${counted(count, "other batch pod")} ran on its node then, with requests of ${amounts}: ${names}.`,
    ...(partial ? ["What the guard did there is not fully known: not all Events could be read."] : []),
    ...(actions.length === 0 && !partial
      ? ["No action of the guard there is on record within two minutes of it."]
      : []),
    ...actions.map(({ time, namespace = "", pod, message }) =>
      [time.replace(/\.\d+/, ""), pod && `${namespace}/${pod}`, message].filter(Boolean).join("  "),
    ),
  ];
}

export function diagnosisLines({ pending, failure }: Diagnosis): string[] {
  if (pending) return [`Why it waits: ${CAUSES[pending.cause]}.`, `  ${pending.message}`];
  if (!failure) return [];
  return [`${failure.time}  ${failure.message}`, ...batchLines(failure.batch).map((line) => `  ${line}`)];
}
