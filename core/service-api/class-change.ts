// What a change of class does to a workload, or why it is refused.

import { valueAt } from "../base/json-value.ts";
import { CLASS_LABEL } from "../base/names.ts";
import { RULE_ANNOTATION } from "../crd/rule.ts";
import { modeOf } from "../dialects/node-mode.ts";
import { type CandidateNode, ONLY_THERE, whyUnschedulable } from "./node-fit.ts";
import { copyNameOf, dependenciesOf, whyNotRecreated } from "./recreate-workload.ts";
import { templatePathOf, type WorkloadObject } from "./workload-object.ts";
import {
  type ClassContext,
  type Installation,
  namedClass,
  ruleOf,
  viewOf,
  whyRuleIsSkipped,
} from "./workload-view.ts";
import type { ClassPreview, TargetClass, Workload } from "./workloads.ts";

type ClassChangeEffect = Pick<ClassPreview, "effect" | "restarts" | "summary">;

const pods = (count: number): string => (count === 1 ? "1 pod" : `${count} pods`);
const later = (summary: string): ClassChangeEffect => ({
  effect: "futurePods",
  restarts: 0,
  summary: `Nothing restarts. ${summary}`,
});

function rolloutOf({ spec, status }: WorkloadObject): ClassChangeEffect {
  const { type, rollingUpdate } = spec.strategy ?? spec.updateStrategy ?? {};
  if (spec.paused) return later("The Deployment is paused, and replaces its pods once it is resumed.");
  if (type === "OnDelete")
    return later("The update strategy is OnDelete, so a pod changes only when you delete it.");
  const kept = Math.min(status.replicas, rollingUpdate?.partition ?? 0);
  const restarts = status.replicas - kept;
  if (restarts === 0) return later("Only pods that are made from now on will change.");
  const how = type === "Recreate" ? ", all at once, since the strategy is Recreate" : " in a rolling update";
  const rest = kept > 0 ? ` The partition leaves ${pods(kept)} unchanged.` : "";
  return { effect: "rollout", restarts, summary: `${pods(restarts)} will restart${how}.${rest}` };
}

function effectOf(workload: WorkloadObject, from: Workload["class"], to: TargetClass): ClassChangeEffect {
  const { kind, spec, status } = workload;
  if (kind === "Deployment" || kind === "StatefulSet") return rolloutOf(workload);
  if (kind === "CronJob") return later("Jobs that are running stay as they are, and the next one changes.");
  // The only Job whose template Kubernetes lets us edit.
  if (kind === "Job" && spec.suspend && status.startTime === undefined)
    return later("The Job has not started yet.");
  if (kind === "Pod" && from !== "offline" && to !== "offline") {
    return { effect: "label", restarts: 0, summary: "Nothing restarts. Only the pod's label changes." };
  }
  return {
    effect: "remake",
    restarts: kind === "Pod" ? 1 : status.active,
    summary:
      `A ${kind} cannot change its class, so this one is stopped and deleted, and then a copy starts from the beginning ` +
      `under the new name ${copyNameOf(workload).name}. If this one succeeds while it stops, the copy is discarded.`,
  };
}

function selectsByClass({ spec: { selector } }: WorkloadObject): boolean {
  const keys = [
    ...Object.keys(selector?.matchLabels ?? {}),
    ...(selector?.matchExpressions ?? []).map(({ key }) => key),
  ];
  return keys.includes(CLASS_LABEL);
}

function whyRefused(
  workload: WorkloadObject,
  to: TargetClass,
  { effect }: ClassChangeEffect,
  context: ClassContext,
): string | undefined {
  if (selectsByClass(workload))
    return `its selector tests the label ${CLASS_LABEL}, and a selector cannot be changed`;
  const rule =
    to === "none" && effect !== "label"
      ? ruleOf(workload, context, { anew: effect === "remake" })
      : undefined;
  if (rule && whyRuleIsSkipped(workload, rule, context) === undefined)
    return `the rule ${rule.metadata.name} would make it ${rule.spec.class}; change that rule first`;
  return effect === "remake" ? whyNotRecreated(workload) : undefined;
}

/** The labels and annotations by which Argo CD and Flux know their objects. */
const GITOPS_KEY = /^(argocd\.argoproj\.io\/(tracking-id|instance)|\w+\.toolkit\.fluxcd\.io\/name)$/;

/** What may go wrong, though nothing here can tell whether it will. */
function doubtsAbout(
  workload: WorkloadObject,
  { to, effect }: ClassPreview,
  { nodes = [], dialects }: ClassContext & { nodes?: readonly CandidateNode[] },
): string[] {
  const { labels, annotations } = workload.metadata;
  const isSynced = Object.keys({ ...labels, ...annotations }).some((key) => GITOPS_KEY.test(key));
  const hasClaims =
    valueAt(workload.raw, ["spec", "volumeClaimTemplates"]) !== undefined ||
    dependenciesOf(workload).some(({ kind }) => kind === "PersistentVolumeClaim");
  const losesNodes =
    to === "offline" && nodes.some(({ metadata }) => modeOf(metadata.labels, dialects) === "off");
  return [
    effect === "remake" && isSynced && "Argo CD or Flux may make the original again, beside its copy",
    hasClaims && losesNodes && "its new pods will stay Pending if no colocation node can reach their volumes",
  ].filter((doubt) => doubt !== false);
}

/** `nodes` is unset where they cannot be read. */
export function previewOf(
  workload: WorkloadObject,
  to: TargetClass,
  context: ClassContext & { nodes?: readonly CandidateNode[] },
): ClassPreview {
  const { class: from, readOnly } = viewOf(workload, context);
  const unchanged = {
    from,
    to,
    version: `${workload.metadata.uid}:${workload.metadata.generation}`,
    effect: "none",
    restarts: 0,
  } as const;
  if (from === to) return { ...unchanged, summary: "It has that class already." };
  const outcome = effectOf(workload, from, to);
  const refusal = readOnly ?? whyRefused(workload, to, outcome, context);
  if (refusal !== undefined) return refused(unchanged, refusal);
  const planned: ClassPreview = { ...unchanged, ...outcome };
  const preview = doubtsAbout(workload, planned, context).reduce(noting, planned);
  const { nodes, dialects } = context;
  if (outcome.effect === "label") return preview;
  if (!nodes)
    return to === "offline"
      ? noting(preview, `${ONLY_THERE}, and you may not see whether there is one`)
      : preview;
  const unschedulable = whyUnschedulable(workload, to, nodes, dialects);
  if (unschedulable === undefined) return preview;
  // The way back from offline stays open, also while no node is.
  return (to === "offline" ? refusedIfHarmful : noting)(preview, unschedulable);
}

export function noting(preview: ClassPreview, note: string): ClassPreview {
  return { ...preview, summary: `${preview.summary} Note that ${note}.`, hasNote: true };
}

/** For a reason why new pods would not run. Where nothing is stopped for them, it may have passed by then. */
export function refusedIfHarmful(preview: ClassPreview, problem: string): ClassPreview {
  return preview.restarts > 0 || preview.effect === "remake"
    ? refused(preview, problem)
    : noting(preview, problem);
}

/** Whether this pod of the StatefulSet has another class, has found no node, and is one that its rollout is to replace. */
export function isLeftBehind(
  pod: WorkloadObject,
  set: WorkloadObject,
  to: TargetClass,
  { dialects }: Installation,
): boolean {
  const { type, rollingUpdate } = set.spec.updateStrategy ?? {};
  const { name, ownerReferences = [], deletionTimestamp } = pod.metadata;
  return (
    type !== "OnDelete" &&
    ownerReferences.some(({ uid }) => uid === set.metadata.uid) &&
    Number(name.split("-").at(-1)) >= (rollingUpdate?.partition ?? 0) &&
    pod.template.spec.nodeName === undefined &&
    deletionTimestamp === undefined &&
    namedClass(pod, dialects) !== to
  );
}

export function refused(
  { from, to, version }: Pick<ClassPreview, "from" | "to" | "version">,
  refusal: string,
): ClassPreview {
  return { from, to, version, refusal, effect: "none", restarts: 0, summary: "Nothing will change." };
}

/** A merge patch. With the uid in it, it fails on a namesake. */
export function classPatch({ kind, metadata: { uid } }: WorkloadObject, to: TargetClass): object {
  const labels = { [CLASS_LABEL]: to === "none" ? null : to };
  if (kind === "Pod") return { metadata: { uid, labels, annotations: { [RULE_ANNOTATION]: null } } };
  const template = templatePathOf(kind).reduceRight<object>((inner, key) => ({ [key]: inner }), {
    metadata: { labels },
  });
  return { metadata: { uid }, ...template };
}
