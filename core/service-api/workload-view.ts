import { admitPod } from "../admission/admit.ts";
import { classLabelOf, matchingRule } from "../admission/assign-class.ts";
import { applyPatch } from "../admission/json-patch.ts";
import { workloadObstacle } from "../admission/limit-wait.ts";
import { whyNotOffline } from "../admission/run-as-offline.ts";
import { valueAt } from "../base/json-value.ts";
import { timestampOf } from "../base/timestamp.ts";
import type { BoundPod } from "../pod/bound-pod.ts";
import { type Owner, ownersOfTemplate, workloadKey, workloadOf } from "../pod/workload.ts";
import { type AdmissionContext, emptyContext } from "../admission/verdict.ts";
import { CLASS_LABEL, MEMORY_RESOURCE, MILLICPU_RESOURCE } from "../base/names.ts";
import { type Rule, RULE_ANNOTATION } from "../crd/rule.ts";
import type { Dialects } from "../dialects/dialect.ts";
import { withOwnKeys } from "../dialects/translate-keys.ts";
import { translateDialects } from "../admission/translate-dialects.ts";
import { classOf, POD_CLASSES } from "../pod/intent.ts";
import { QUEUE_LABEL } from "../pod/kueue.ts";
import { deadlineOf, MAX_WAIT_ANNOTATION } from "../pod/max-wait.ts";
import { podRequest } from "../pod/pod-totals.ts";
import type { Pod } from "../pod/pod.ts";
import { bandOf } from "../pod/priority.ts";
import { recordOf } from "./replacement.ts";
import type { RuleMatch } from "./rules.ts";
import { totalOf } from "./statistics-view.ts";
import {
  controllerOf,
  outcomeOf,
  podSpecOf,
  statusOf,
  templatePathOf,
  WORKLOAD_RESOURCES,
  type WorkloadObject,
} from "./workload-object.ts";
import { type Workload, WORKLOAD_KINDS } from "./workloads.ts";

/** A generated name keeps this much of its prefix. */
const GENERATED_PREFIX = 58;

/** How Gleaner is installed. */
export interface Installation {
  dialects: Dialects;
  /** Those whose pods the webhook never sees. */
  excludedNamespaces: readonly string[];
}

/** All else that a workload's class depends on. */
export interface ClassContext extends Installation {
  rules: readonly Rule[];
  namespaceLabels: ReadonlyMap<string, Record<string, string>>;
  /** By namespace/name: the CronJobs of the Jobs in question. */
  cronJobs?: ReadonlyMap<string, Owner>;
}

function withoutClassLabel(pod: Pod): Pod {
  const labels = Object.entries(pod.metadata.labels ?? {}).filter(([key]) => key !== CLASS_LABEL);
  return { ...pod, metadata: { ...pod.metadata, labels: Object.fromEntries(labels) } };
}

/** The class that a pod has, or that admission will read in a template, in any dialect. */
export function namedClass(
  { kind, metadata, template }: Pick<WorkloadObject, "kind" | "metadata" | "template">,
  dialects: Dialects,
): Workload["class"] {
  const translated =
    kind === "Pod"
      ? withOwnKeys(template, dialects)
      : applyPatch(
          template,
          translateDialects(template, { ...emptyContext(metadata.namespace), dialects }).patch,
        );
  const labelled = POD_CLASSES.find((podClass) => podClass === classLabelOf(translated));
  if (labelled === undefined) return "none";
  return kind === "Pod" ? classOf(withOwnKeys(template, dialects).metadata) : labelled;
}

function ownersOf(workload: WorkloadObject, { cronJobs }: ClassContext): Owner[] {
  const { kind, metadata, raw } = workload;
  const controller = controllerOf(workload);
  const known =
    controller?.kind === "CronJob" ? cronJobs?.get(`${metadata.namespace}/${controller.name}`) : undefined;
  const own = kind === "Pod" ? [] : ownersOfTemplate({ group: WORKLOAD_RESOURCES[kind].group, kind }, raw);
  return controller ? [...own, known ?? controller] : own;
}

/** The workload's next pod if that named no class, and what admission would know of it. */
function nextPodOf(
  workload: WorkloadObject,
  context: ClassContext,
  anew: boolean,
): [pod: object, AdmissionContext] {
  const { namespace } = workload.metadata;
  const { rules, dialects, namespaceLabels } = context;
  const owners = ownersOf(workload, context);
  return [
    { metadata: withoutClassLabel(workload.template).metadata, spec: podSpecOf(workload) },
    {
      ...emptyContext(namespace),
      rules,
      dialects,
      namespaceLabels: namespaceLabels.get(namespace) ?? { "kubernetes.io/metadata.name": namespace },
      owners: anew ? owners.map((owner) => ({ ...owner, creationTimestamp: undefined })) : owners,
    },
  ];
}

/** The rule that matches the workload's next pod, if that named no class. `anew`: as if the workload were created now. */
export function ruleOf(
  workload: WorkloadObject,
  context: ClassContext,
  { anew = false } = {},
): Rule | undefined {
  const { rules, excludedNamespaces } = context;
  if (rules.length === 0 || excludedNamespaces.includes(workload.metadata.namespace)) return undefined;
  return matchingRule(...nextPodOf(workload, context, anew));
}

/** Admission's own reason to pass over a rule that matches a template. A pod is past admission. */
export function whyRuleIsSkipped(
  workload: WorkloadObject,
  rule: Rule,
  context: ClassContext,
): string | undefined {
  if (workload.kind === "Pod") return undefined;
  const [pod, known] = nextPodOf(workload, { ...context, rules: [rule] }, true);
  const verdict = admitPod(pod, known);
  if ("refusal" in verdict) return verdict.refusal;
  if (classLabelOf(applyPatch(pod, verdict.patch)) === rule.spec.class) return undefined;
  return verdict.warnings.at(-1) ?? `the rule ${rule.metadata.name} does not apply to its pods`;
}

function givenClass(
  workload: WorkloadObject,
  context: ClassContext,
): Pick<Workload, "class" | "rule" | "skippedRule"> {
  const named = namedClass(workload, context.dialects);
  if (workload.kind === "Pod")
    return { class: named, rule: workload.metadata.annotations?.[RULE_ANNOTATION] };
  const rule = named === "none" ? ruleOf(workload, context) : undefined;
  const skippedRule = rule && whyRuleIsSkipped(workload, rule, context);
  return rule && skippedRule === undefined
    ? { class: rule.spec.class, rule: rule.metadata.name }
    : { class: named, skippedRule };
}

/** `byWorkload` holds the pods of the controller's namespace. */
export function podClassesOf(
  { kind, namespace, name }: Workload,
  byWorkload: ReadonlyMap<string | undefined, readonly BoundPod[]>,
): Workload["pods"] {
  const own = byWorkload.get(workloadKey(namespace, kind, name)) ?? [];
  // A pod whose Job is named like a run of a CronJob is filed under that.
  const run =
    kind === "Job"
      ? workloadOf({ namespace, ownerReferences: [{ kind, name, controller: true }] })
      : undefined;
  const filed =
    own.length > 0
      ? own
      : (byWorkload.get(run) ?? []).filter((pod) => pod.name.startsWith(name.slice(0, GENERATED_PREFIX)));
  const counts: Workload["pods"] = {};
  for (const pod of filed) if (!pod.terminating) counts[pod.class] = (counts[pod.class] ?? 0) + 1;
  return counts;
}

function whyReadOnly(
  workload: WorkloadObject,
  podClass: Workload["class"],
  { dialects, excludedNamespaces }: Installation,
): string | undefined {
  const { namespace, deletionTimestamp } = workload.metadata;
  const controller = controllerOf(workload);
  if (recordOf(workload)) return "it is a copy that is held back";
  if (controller) return `it belongs to the ${controller.kind} ${controller.name}`;
  if (["oversold", "dedicated", "system"].includes(podClass))
    return `the class ${podClass} is read-only here`;
  if (excludedNamespaces.includes(namespace)) return `Gleaner leaves the namespace ${namespace} alone`;
  if (deletionTimestamp !== undefined) return "it is being deleted";
  if (outcomeOf(workload)) return "it has finished";
  if (namedClass({ ...workload, template: withoutClassLabel(workload.template) }, dialects) !== "none") {
    return "its class is written in another system's dialect; change it in the manifest";
  }
  return undefined;
}

/** The band of a controller's pods is known only once they are made. */
function bandOfPod(workload: WorkloadObject, podClass: Workload["class"]): number | undefined {
  const name = workload.kind === "Pod" ? valueAt(podSpecOf(workload), ["priorityClassName"]) : undefined;
  const own = typeof name === "string" ? bandOf(name) : undefined;
  return own?.class === podClass && own.band > 0 ? own.band : undefined;
}

function deadlineOfPod({ metadata, template }: WorkloadObject): Workload["deadline"] {
  const deadline = deadlineOf(metadata);
  if (deadline?.state === "passed") return { maxWait: deadline.maxWait, passed: true };
  return deadline && !template.spec.nodeName
    ? { maxWait: deadline.maxWait, dueAt: timestampOf(deadline.dueAt) }
    : undefined;
}

function deadlineOfNewPods(
  { kind, raw, template }: WorkloadObject,
  given: Pick<Workload, "class" | "rule">,
  { rules, dialects }: ClassContext,
): Workload["deadline"] {
  const maxWait =
    template.metadata.annotations?.[MAX_WAIT_ANNOTATION] ??
    rules.find(({ metadata }) => metadata.name === given.rule)?.spec.maxWait;
  if (given.class !== "oversold" || maxWait === undefined) return undefined;
  const controller = valueAt(raw, templatePathOf(kind).slice(0, -2));
  const obstacle =
    workloadObstacle({ group: WORKLOAD_RESOURCES[kind].group, kind }, controller) ??
    whyNotOffline(template, dialects);
  return obstacle === undefined ? { maxWait } : undefined;
}

export function viewOf(workload: WorkloadObject, context: ClassContext): Workload {
  const { kind, metadata, template } = workload;
  const given = givenClass(workload, context);
  const record = recordOf(workload);
  const resources = [
    ["cpu", "memory"],
    [MILLICPU_RESOURCE, MEMORY_RESOURCE],
  ] as const;
  return {
    kind,
    namespace: metadata.namespace,
    name: metadata.name,
    createdAt: metadata.creationTimestamp,
    ...given,
    status: record ? "Held back" : statusOf(workload),
    heldFor: record && { name: record.of, doubt: record.verdict === "ask" ? record.doubt : undefined },
    node: kind === "Pod" ? template.spec.nodeName : undefined,
    requests: totalOf(resources, ([cpu, memory]) => ({
      cpu: podRequest(template, cpu),
      memory: podRequest(template, memory),
    })),
    band: bandOfPod(workload, given.class),
    deadline: kind === "Pod" ? deadlineOfPod(workload) : deadlineOfNewPods(workload, given, context),
    queue: metadata.labels?.[QUEUE_LABEL],
    controller: controllerOf(workload),
    readOnly: whyReadOnly(workload, given.class, context),
  };
}

function whyOverruled(workload: WorkloadObject, rule: Rule, context: ClassContext): string | undefined {
  const own = viewOf(workload, context).rule === undefined && namedClass(workload, context.dialects);
  if (own && own !== "none") return `it names the class ${own} itself`;
  const { name } = rule.metadata;
  const rules = [rule, ...context.rules.filter(({ metadata }) => metadata.name !== name)];
  const winner = ruleOf(workload, { ...context, rules }, { anew: true });
  return winner && winner !== rule
    ? `the rule ${winner.metadata.name} comes first`
    : whyRuleIsSkipped(workload, rule, context);
}

/**
 * Undefined unless the rule would match the workload if that were created now. A pod stands for a controller of a
 * kind that is not listed itself.
 */
export function matchOf(workload: WorkloadObject, rule: Rule, context: ClassContext): RuleMatch | undefined {
  const { kind, metadata } = workload;
  const controller = controllerOf(workload);
  const isNamed = rule.spec.workload?.kind === kind && rule.spec.workload.name === metadata.name;
  if (!isNamed && WORKLOAD_KINDS.some((listed) => listed === controller?.kind)) return undefined;
  if (!ruleOf(workload, { ...context, rules: [rule] }, { anew: true })) return undefined;
  return {
    namespace: metadata.namespace,
    ...(kind === "Pod" && controller && !isNamed ? controller : { kind, name: metadata.name }),
    class: viewOf(workload, context).class,
    overruled: whyOverruled(workload, rule, context),
  };
}
