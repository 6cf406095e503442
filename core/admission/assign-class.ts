// Gives a class to a pod that has none: that of a ColocationRule, or that of the pod that it is a copy of.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { CLASS_LABEL } from "../base/names.ts";
import { reachesNamespace, type Rule, RULE_ANNOTATION, ruleFor, type RuleSubject } from "../crd/rule.ts";
import { isBatchClass } from "../pod/intent.ts";
import { MAX_WAIT_ANNOTATION } from "../pod/max-wait.ts";
import { amountIn, containersOf } from "../pod/pod-totals.ts";
import { type Container, metadataSchema, MIRROR_ANNOTATION, orAbsent, podSchema } from "../pod/pod.ts";
import { bandOf } from "../pod/priority.ts";
import { OVERSOLD_RESOURCES } from "../pod/stamp.ts";
import { earlierStamp } from "./convert-pod.ts";
import { add, addEntries, remove } from "./json-patch.ts";
import { waitsForOpenNode } from "./steer.ts";
import type { AdmissionContext, AdmissionStep, StepResult } from "./verdict.ts";

const CRITICAL_PRIORITY_CLASSES = ["system-cluster-critical", "system-node-critical"];
const RECORD_PATH = ["metadata", "annotations", RULE_ANNOTATION];

const subjectSchema = z.object({
  metadata: orAbsent(metadataSchema.pick({ name: true, labels: true, annotations: true })),
  spec: z.object({ nodeName: orAbsent(z.string()), priorityClassName: orAbsent(z.string()) }),
});

export function classLabelOf(rawPod: unknown): unknown {
  return valueAt(rawPod, ["metadata", "labels", CLASS_LABEL]);
}

/** The pod as it was before a rule gave it a class. Undefined for one that no rule may touch. */
function subjectOf(rawPod: unknown, context: AdmissionContext): RuleSubject | undefined {
  const { data: pod } = subjectSchema.safeParse(rawPod);
  if (!pod || CRITICAL_PRIORITY_CLASSES.includes(pod.spec.priorityClassName ?? "")) return undefined;
  const { name, labels = {}, annotations = {} } = pod.metadata ?? {};
  // A mirror pod only shows a static pod, which runs as its file on the node says.
  if (MIRROR_ANNOTATION in annotations) return undefined;
  const { namespace, namespaceLabels, owners } = context;
  const ownLabels = Object.fromEntries(Object.entries(labels).filter(([key]) => key !== CLASS_LABEL));
  return { namespace, namespaceLabels, owners, name, labels: ownLabels };
}

function ruleAmong(rules: readonly Rule[], rawPod: unknown, context: AdmissionContext): Rule | undefined {
  const subject = rules.length > 0 ? subjectOf(rawPod, context) : undefined;
  return subject && ruleFor(rules, subject);
}

/** The rule for a pod that has no class. */
export function matchingRule(rawPod: unknown, context: AdmissionContext): Rule | undefined {
  return classLabelOf(rawPod) === undefined ? ruleAmong(context.rules, rawPod, context) : undefined;
}

/** Whether the pod names a rule that does match it and does give its class, as it will after our first pass. */
export function hasTrueRecord(rawPod: unknown, context: AdmissionContext): boolean {
  const name = valueAt(rawPod, RECORD_PATH);
  const podClass = classLabelOf(rawPod);
  const named = context.rules.filter(
    ({ metadata, spec }) => metadata.name === name && spec.class === podClass,
  );
  return ruleAmong(named, rawPod, context) !== undefined;
}

/** Whether the functions above need the pod's owners to decide. */
export function dependsOnOwners(rawPod: unknown, context: AdmissionContext): boolean {
  if (classLabelOf(rawPod) !== undefined && valueAt(rawPod, RECORD_PATH) === undefined) return false;
  return context.rules.some((rule) => reachesNamespace(rule, context.namespace, context.namespaceLabels));
}

export function dropFalseRecord(rawPod: unknown, context: AdmissionContext): StepResult {
  const isFalse = valueAt(rawPod, RECORD_PATH) !== undefined && !hasTrueRecord(rawPod, context);
  return { patch: isFalse ? [remove(RECORD_PATH)] : [], problems: [], warnings: [] };
}

/** KubeVirt sends a machine with dedicated CPUs to nodes with this label, whose key has a prefix from 1.8 on. */
function isDedicatedMachine(rawPod: unknown): boolean {
  return (
    valueAt(rawPod, ["metadata", "labels", "kubevirt.io"]) === "virt-launcher" &&
    ["cpumanager", "kubevirt.io/cpumanager"].some(
      (key) => valueAt(rawPod, ["spec", "nodeSelector", key]) === "true",
    )
  );
}

export function giveClassOf({ metadata: { name }, spec }: Rule): AdmissionStep {
  return (rawPod) => {
    const pod = subjectSchema.parse(rawPod);
    const { labels, annotations } = pod.metadata ?? {};
    const maxWait = annotations?.[MAX_WAIT_ANNOTATION] === undefined ? spec.maxWait : undefined;
    const patch = [
      ...(pod.metadata ? [] : [add(["metadata"], {})]),
      ...addEntries(["metadata", "labels"], labels, { [CLASS_LABEL]: spec.class }),
      ...addEntries(["metadata", "annotations"], annotations, {
        [RULE_ANNOTATION]: name,
        ...(maxWait && { [MAX_WAIT_ANNOTATION]: maxWait }),
      }),
    ];
    const isBound = spec.class === "oversold" && Boolean(pod.spec.nodeName);
    const problems = isBound ? ["the pod sets spec.nodeName, and that node may have nothing for sale"] : [];
    if (isBatchClass(spec.class) && isDedicatedMachine(rawPod))
      problems.push("it runs a KubeVirt machine that has dedicated CPUs");
    return { patch, problems, warnings: [] };
  };
}

function wasConverted({ resources }: Container): boolean {
  return OVERSOLD_RESOURCES.every(({ native }) => amountIn(resources?.limits, native) === 0);
}

function lostLimitWarnings(rawPod: unknown, converted: readonly Container[]): string[] {
  const known = new Set(earlierStamp(rawPod).map(({ name }) => name));
  const lost = converted.find(({ name }) => !known.has(name));
  if (!lost) return [];
  return [
    `this copy of an oversold pod has no record of the limits of container "${lost.name}", so they equal its ` +
      "requests; copy the annotations too, as kubectl debug --keep-annotations does",
  ];
}

/**
 * Gives a copy of a batch pod its class back: `kubectl debug --copy-to` keeps the spec and drops the labels.
 * Anyone may name our PriorityClass, so it takes a second sign of admission to make a pod a copy.
 */
export function restoreClassOfCopy(rawPod: unknown): StepResult {
  const result: StepResult = { patch: [], problems: [], warnings: [] };
  const priorityClass = valueAt(rawPod, ["spec", "priorityClassName"]);
  const podClass = typeof priorityClass === "string" ? bandOf(priorityClass)?.class : undefined;
  if (!podClass) return result;
  const pod = podSchema.safeParse(rawPod).data;
  if (!pod) return result;

  const converted = podClass === "oversold" ? containersOf(pod).filter(wasConverted) : [];
  const isCopy = podClass === "oversold" ? converted.length > 0 : waitsForOpenNode(rawPod, pod);
  const { labels } = pod.metadata;
  if (isCopy && labels?.[CLASS_LABEL] === undefined) {
    if (!valueAt(rawPod, ["metadata"])) result.patch.push(add(["metadata"], {}));
    result.patch.push(...addEntries(["metadata", "labels"], labels, { [CLASS_LABEL]: podClass }));
  }
  return { ...result, warnings: lostLimitWarnings(rawPod, converted) };
}
