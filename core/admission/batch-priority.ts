import { z } from "zod";
import { describeIssues } from "../base/errors.ts";
import { type Metadata, metadataSchema, orAbsent } from "../pod/pod.ts";
import {
  bandClassName,
  bandOf,
  BATCH_PRIORITY_CLASSES,
  type BatchClass,
  isBatchPriorityClass,
  MAX_USER_PRIORITY,
  NAMED_CLASS_ANNOTATION,
  NAMED_PRIORITY_ANNOTATION,
  recordedPriority,
} from "../pod/priority.ts";
import { add, addEntries, remove } from "./json-patch.ts";
import type { AdmissionContext, StepResult } from "./verdict.ts";

const RECORD_KEYS = [NAMED_CLASS_ANNOTATION, NAMED_PRIORITY_ANNOTATION];
/** Only Kubernetes' own classes can have such a name. */
const SYSTEM_PREFIX = "system-";

const priorityOnlySchema = z.object({
  metadata: orAbsent(metadataSchema.pick({ annotations: true })),
  spec: z.object({
    priorityClassName: orAbsent(z.string()),
    priority: orAbsent(z.int()),
    preemptionPolicy: orAbsent(z.string()),
  }),
});
type PriorityFields = z.infer<typeof priorityOnlySchema>;

/**
 * The API server resolves a class, or the cluster's default one, before any webhook runs. A pod that already has
 * ours is on its second pass, a copy or a forgery, so the value is looked up again by the recorded name.
 */
function namedBy({ metadata, spec }: PriorityFields, { priorityClasses }: AdmissionContext): NamedPriority {
  if (spec.priorityClassName && !isBatchPriorityClass(spec.priorityClassName)) {
    const name = spec.priorityClassName;
    return { name, value: priorityClasses?.get(name) ?? spec.priority };
  }
  const name = metadata?.annotations?.[NAMED_CLASS_ANNOTATION];
  if (!spec.priorityClassName || !name || isBatchPriorityClass(name)) return {};
  return {
    name,
    value: priorityClasses ? priorityClasses.get(name) : recordedPriority(metadata.annotations),
  };
}

interface NamedPriority {
  name?: string;
  value?: number;
}

/** Clusters keep the system classes from their users with quotas, which never see the class of a batch pod. */
function isSystem({ name, value = 0 }: NamedPriority): boolean {
  return name?.startsWith(SYSTEM_PREFIX) === true || value > MAX_USER_PRIORITY;
}

function recordOf(named: NamedPriority): Record<string, string> {
  if (named.name === undefined || isSystem(named)) return {};
  return {
    [NAMED_CLASS_ANNOTATION]: named.name,
    ...(named.value !== undefined && { [NAMED_PRIORITY_ANNOTATION]: String(named.value) }),
  };
}

const scopeSchema = z.object({
  scopeName: z.string(),
  values: orAbsent(z.array(z.string())),
});

/** Reads a ResourceQuota for the context's `quotas`. */
export const quotaSchema = z
  .object({
    metadata: z.object({ name: z.string() }),
    spec: orAbsent(
      z.object({ scopeSelector: orAbsent(z.object({ matchExpressions: orAbsent(z.array(scopeSchema)) })) }),
    ),
  })
  .transform(({ metadata, spec }) => ({
    name: metadata.name,
    priorityClasses: (spec?.scopeSelector?.matchExpressions ?? [])
      .filter(({ scopeName }) => scopeName === "PriorityClass")
      .flatMap(({ values = [] }) => values),
  }));

function reaches(named: NamedPriority, least: number): boolean {
  return (isSystem(named) ? 0 : (named.value ?? 0)) >= least;
}

/** Whether the pod, if it is a batch pod, could get a band. */
export function reachesBand(rawPod: unknown, context: AdmissionContext): boolean {
  const least = context.priorityBands?.[0];
  if (least === undefined) return false;
  const pod = priorityOnlySchema.safeParse(rawPod).data;
  return pod !== undefined && reaches(namedBy(pod, context), least);
}

/**
 * A band must not take a pod out of its quota, or into one that leaves batch pods out. Nor may it lie above another's
 * class: the scheduler preempts any lower pod.
 */
function whyNotBand(
  podClass: BatchClass,
  band: number,
  { quotas = [], priorityClasses = new Map<string, number>() }: AdmissionContext,
): string | undefined {
  const className = bandClassName(podClass, band);
  const usual = bandClassName(podClass, 0);
  const unaware = quotas.find(
    ({ priorityClasses: names }) => names.includes(usual) && !names.includes(className),
  );
  if (unaware)
    return `the ResourceQuota ${unaware.name} names ${usual} and not the band; add ${className} to that quota's scope`;
  if (podClass === "offline") return undefined;
  const own = priorityClasses.get(className) ?? 0;
  const lower = [...priorityClasses].find(
    ([name, value]) => value < own && bandOf(name)?.class !== "oversold",
  );
  return lower && `it could then preempt pods of the PriorityClass ${lower[0]}; raise that class's value`;
}

/** The highest band that the named priority reaches and whose class exists. */
function bandFor(
  podClass: BatchClass,
  named: NamedPriority,
  context: AdmissionContext,
): { band: number; warnings: string[] } {
  const { priorityBands = [], priorityClasses } = context;
  const band =
    priorityBands.findLastIndex(
      (least, index) => reaches(named, least) && priorityClasses?.has(bandClassName(podClass, index + 1)),
    ) + 1;
  const obstacle = band === 0 ? undefined : whyNotBand(podClass, band, context);
  return obstacle === undefined
    ? { band, warnings: [] }
    : { band: 0, warnings: [`this pod gets no priority band, as ${obstacle}`] };
}

/**
 * Gives a batch pod our PriorityClass and records the one that it named. The API server resolves the class again
 * after the webhooks, and refuses a pod whose priority or preemption policy is still the old one's.
 */
export function lowerPriority(rawPod: unknown, podClass: BatchClass, context: AdmissionContext): StepResult {
  const { data: pod, error } = priorityOnlySchema.safeParse(rawPod);
  if (error) return { patch: [], problems: [describeIssues(error)], warnings: [] };
  const named = namedBy(pod, context);
  const { band, warnings } = bandFor(podClass, named, context);
  const name = bandClassName(podClass, band);
  // The chart can give the class another value.
  const priority = context.priorityClasses?.get(name) ?? BATCH_PRIORITY_CLASSES[podClass].value;
  // An offline pod that could preempt would take other offline pods' room.
  const preemptionPolicy = podClass === "oversold" && band > 0 ? "PreemptLowerPriority" : "Never";
  const wanted = { priorityClassName: name, priority, preemptionPolicy };
  const record = recordOf(named);
  const annotations = pod.metadata?.annotations;
  const changed = Object.entries(record).filter(([key, text]) => annotations?.[key] !== text);
  const stale = RECORD_KEYS.filter((key) => annotations?.[key] !== undefined && !(key in record));
  return {
    patch: [
      ...(["priorityClassName", "priority", "preemptionPolicy"] as const)
        .filter((field) => pod.spec[field] !== wanted[field])
        .map((field) => add(["spec", field], wanted[field])),
      ...stale.map((key) => remove(["metadata", "annotations", key])),
      ...addEntries(["metadata", "annotations"], annotations, Object.fromEntries(changed)),
    ],
    problems: [],
    warnings: isSystem(named)
      ? [`an ${podClass} pod cannot have a system priority; it gets the PriorityClass ${name} instead`]
      : warnings,
  };
}

/** For a record that will not be corrected: whether the recorded priority is that of the recorded class. */
export function priorityProblems(rawPod: unknown, context: AdmissionContext): string[] {
  const pod = priorityOnlySchema.safeParse(rawPod).data;
  const recorded = pod?.metadata?.annotations?.[NAMED_PRIORITY_ANNOTATION];
  if (!pod || recorded === undefined) return [];
  if (recordOf(namedBy(pod, context))[NAMED_PRIORITY_ANNOTATION] === recorded) return [];
  return [
    `annotation ${NAMED_PRIORITY_ANNOTATION} is set by Gleaner, and this one is not the value of the ` +
      "PriorityClass that the pod named; remove it, and set spec.priorityClassName",
  ];
}

export function priorityEditProblems(old: Metadata, updated: Metadata): string[] {
  return RECORD_KEYS.filter((key) => old.annotations?.[key] !== updated.annotations?.[key]).map(
    (key) =>
      `annotation ${key} is set by Gleaner and cannot be edited, added or removed; ` +
      "create a new pod to change its priority",
  );
}
