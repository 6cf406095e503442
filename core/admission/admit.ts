// core/admission/ decides what the webhook says to a new or edited object. A new pod goes through these steps, each of
// which gives a JSON patch: translate the peers' dialects, assign a class, choose spare or native capacity,
// right-size, convert, steer, and cap bandwidth.

import { describeIssues, fieldPath } from "../base/errors.ts";
import { isMap, valueAt } from "../base/json-value.ts";
import { labelSelectorSchema } from "../base/label-selector.ts";
import {
  API_GROUP,
  CLASS_LABEL,
  NRI_PLUGIN_NAME,
  NUMA_ANNOTATION,
  PINNING_ANNOTATION,
  POOL_ANNOTATION,
  STAMP_ANNOTATION,
} from "../base/names.ts";
import { pauseSpecSchema, targetProblem } from "../crd/pause.ts";
import { policySchema } from "../crd/policy.ts";
import { labelSyntaxProblem, type Rule, RULE_ANNOTATION, ruleSchema } from "../crd/rule.ts";
import { type Dialects, peerPodKeys } from "../dialects/dialect.ts";
import type { KeyMap } from "../dialects/peers.ts";
import { translateKeys, withOwnKeys } from "../dialects/translate-keys.ts";
import { isBatchClass, type PodClass, readIntent } from "../pod/intent.ts";
import { MAX_WAIT_ANNOTATION, type ReplacingController, replacingController } from "../pod/max-wait.ts";
import { containersOf } from "../pod/pod-totals.ts";
import { type Metadata, podSchema } from "../pod/pod.ts";
import { type GroupKind, ownersOfTemplate, templatePath } from "../pod/workload.ts";
import {
  classLabelOf,
  dependsOnOwners,
  dropFalseRecord,
  giveClassOf,
  hasTrueRecord,
  matchingRule,
  restoreClassOfCopy,
} from "./assign-class.ts";
import { priorityEditProblems, priorityProblems, reachesBand } from "./batch-priority.ts";
import { bandwidthEditProblems, capBandwidth } from "./cap-bandwidth.ts";
import { convertPod, requirePlugin } from "./convert-pod.ts";
import { intentProblems } from "./intent-problems.ts";
import { applyPatch, type PatchOperation, type Path, pointer } from "./json-patch.ts";
import { followFlavor, namesQueue, tolerateSpareFlavor, toleratesFlavor } from "./kueue-flavor.ts";
import { judgeMaxWaitEdit, limitWait, workloadObstacle } from "./limit-wait.ts";
import { preferCoolNodes } from "./prefer-cool-nodes.ts";
import { requestNumaRoom } from "./request-numa-room.ts";
import { rightSize } from "./right-size.ts";
import { selectsByClass } from "./run-as-offline.ts";
import { warnOfSandbox } from "./sandboxed-runtime.ts";
import { daemonNodeOf, requestBatchSlot, steer } from "./steer.ts";
import { retranslate, translateDialects } from "./translate-dialects.ts";
import {
  type AdmissionContext,
  type AdmissionStep,
  type AdmissionVerdict,
  type StepResult,
  verdictOf,
} from "./verdict.ts";

/** A pod on its way through admission, and what the steps so far have said. */
interface PodDraft extends StepResult {
  pod: unknown;
}

const ONCE_CLASSED: readonly AdmissionStep[] = [
  followFlavor,
  limitWait,
  rightSize,
  convertPod,
  requestBatchSlot,
  requestNumaRoom,
  steer,
  preferCoolNodes,
  capBandwidth,
  warnOfSandbox,
];

/** Stops at the first step that has problems. */
function advance(from: PodDraft, steps: readonly AdmissionStep[], context: AdmissionContext): PodDraft {
  return steps.reduce((draft, step) => {
    if (draft.problems.length > 0) return draft;
    const { patch, problems, warnings } = step(draft.pod, context);
    if (problems.length > 0) return { ...draft, problems };
    return {
      pod: applyPatch(draft.pod, patch),
      patch: [...draft.patch, ...patch],
      problems,
      warnings: [...draft.warnings, ...warnings],
    };
  }, from);
}

/** The final pass cannot patch, so it must not take a copy for labelled when it is not. */
function translate(rawPod: unknown, context: AdmissionContext, final: boolean): PodDraft {
  const steps = final ? [translateDialects] : [translateDialects, restoreClassOfCopy];
  return advance({ pod: rawPod, patch: [], problems: [], warnings: [] }, steps, context);
}

/** A rule must not break a workload that was fine, so a pod that cannot have the class goes on without it. */
function mutate(translated: PodDraft, rule: Rule | undefined, context: AdmissionContext): AdmissionVerdict {
  const withoutRule = (): PodDraft => advance(translated, [dropFalseRecord, ...ONCE_CLASSED], context);
  if (!rule) return verdictOf(withoutRule());
  const classed = advance(translated, [giveClassOf(rule), ...ONCE_CLASSED], context);
  const [cause] = classed.problems;
  if (cause === undefined) return verdictOf(classed);
  const plain = withoutRule();
  const warning = `ColocationRule "${rule.metadata.name}" cannot make this pod ${rule.spec.class}: ${cause}`;
  return verdictOf({ ...plain, warnings: [...plain.warnings, warning] });
}

/** A pod that missed its rule or its steering is let in: the mutating webhook fails open for it. */
function confirm(translated: PodDraft, context: AdmissionContext): AdmissionVerdict {
  if (translated.problems.length > 0) return verdictOf(translated);
  const { pod } = translated;
  const { unconvertedAt, ...checked } = convertPod(pod, context);
  const problems = [...checked.problems, ...priorityProblems(pod, context)];
  const warnings = [...translated.warnings, ...checked.warnings];
  if (unconvertedAt !== undefined && problems.length === 0) {
    (hasTrueRecord(pod, context) ? warnings : problems).push(
      `this oversold pod is not fully converted at ${unconvertedAt}: Gleaner's mutating webhook did not run, or ` +
        "another changed the pod after its last call; make that webhook leave the pod alone or run earlier",
    );
  }
  return verdictOf({ problems, warnings });
}

/**
 * Decides on a new pod, or on a pod template. The patch applies to `rawPod`, and admitting the patched pod
 * gives an empty one. In the `final` pass, which follows all mutation, the pod can no longer be patched.
 */
export function admitPod(
  rawPod: unknown,
  context: AdmissionContext,
  { final = false } = {},
): AdmissionVerdict {
  const translated = translate(rawPod, context, final);
  if (final) return confirm(translated, context);
  return mutate(translated, matchingRule(translated.pod, context), context);
}

/** The parts of the context that cost a call to the API server. */
interface Lookups {
  owners(): Promise<AdmissionContext["owners"]>;
  limitRanges(): Promise<AdmissionContext["limitRanges"]>;
  nodeLabels(node: string): Promise<AdmissionContext["daemonNodeLabels"]>;
  waiting(controller: ReplacingController): Promise<AdmissionContext["waiting"]>;
  /** Undefined if they cannot be read. */
  quotas(): Promise<AdmissionContext["quotas"]>;
}

/** What a batch pod's band depends on. Without the quotas it gets none, since that might escape one. */
export async function lookUpQuotas(
  rawPod: unknown,
  known: AdmissionContext,
  lookups: Pick<Lookups, "quotas">,
): Promise<Pick<AdmissionContext, "quotas" | "priorityBands">> {
  if (!reachesBand(rawPod, known)) return {};
  const quotas = await lookups.quotas();
  return quotas ? { quotas } : { priorityBands: [] };
}

/** As `admitPod`, for a context that lacks those parts. It looks up only what this pod needs. */
export async function admitPodLookingUp(
  rawPod: unknown,
  known: AdmissionContext,
  lookups: Lookups,
  { final = false } = {},
): Promise<AdmissionVerdict> {
  const translated = translate(rawPod, known, final);
  const { pod } = translated;
  const ownClass = classLabelOf(pod);
  const owners =
    dependsOnOwners(pod, known) && (!final || ownClass === "oversold") ? await lookups.owners() : [];
  const rule = final ? undefined : matchingRule(pod, { ...known, owners });
  const isBatch = !final && isBatchClass(ownClass ?? rule?.spec.class);
  const node = isBatch ? daemonNodeOf(pod, owners) : undefined;
  const daemonNodeLabels = node === undefined ? undefined : await lookups.nodeLabels(node);
  const isOversold = (ownClass ?? rule?.spec.class) === "oversold";
  const maxWait = valueAt(pod, ["metadata", "annotations", MAX_WAIT_ANNOTATION]) ?? rule?.spec.maxWait;
  const controller = !final && isOversold && maxWait ? replacingController(metadataOf(pod)) : undefined;
  const waiting = controller && (await lookups.waiting(controller));
  const banding = isBatch ? await lookUpQuotas(pod, known, lookups) : {};
  const context = { ...known, ...banding, owners, daemonNodeLabels, waiting };

  // Other pods have their defaults already, and the API server holds them to the LimitRanges.
  const needsRanges =
    isOversold || translated.problems.length > 0 || (!final && known.workloadProfiles.length > 0);
  const limitRanges = needsRanges ? await lookups.limitRanges() : [];
  // They tell a default from what the user wrote, which can change the translation.
  if (limitRanges.length > 0) return admitPod(rawPod, { ...context, limitRanges }, { final });
  return final ? confirm(translated, context) : mutate(translated, rule, context);
}

const POD_KEYS = [
  ["labels", CLASS_LABEL],
  ["annotations", PINNING_ANNOTATION],
  ["annotations", NUMA_ANNOTATION],
  ["annotations", POOL_ANNOTATION],
  ["annotations", MAX_WAIT_ANNOTATION],
] as const;

function isPolicy({ group, kind }: GroupKind): boolean {
  return group === API_GROUP && kind === "ColocationPolicy";
}

export function isRule({ group, kind }: GroupKind): boolean {
  return group === API_GROUP && kind === "ColocationRule";
}

/** The labels and annotations that have an effect on a pod, the peers' among them. */
export function podKeysOf(dialects: Dialects): (readonly [KeyMap, string])[] {
  return [...POD_KEYS, ...peerPodKeys(dialects)];
}

/** Warns of a pod's keys that stand above its template: on the workload, or on the Job of a CronJob. */
function misplacedKeyWarnings(kind: GroupKind, workload: unknown, path: Path, dialects: Dialects): string[] {
  const keys = path.map(String);
  const own = valueAt(workload, [...keys, "metadata"]);
  const proviso = templatePath(kind) ? "" : ", unless its operator copies it";
  let holder = workload;
  return keys.flatMap((step, depth) => {
    const outer = valueAt(holder, ["metadata"]);
    holder = valueAt(holder, [step]);
    if (outer === undefined) return [];
    return podKeysOf(dialects)
      .filter((key) => valueAt(outer, key) !== undefined && valueAt(own, key) === undefined)
      .map(([map, key]) => {
        const place =
          depth === 0 ? `a workload's own ${map}` : fieldPath([...path.slice(0, depth), "metadata", map]);
        return `${key} has no effect in ${place}${proviso}; put it in ${fieldPath(path)}.metadata.${map}`;
      });
  });
}

/** Decides on the pod template at `path` in a workload. The patch applies to the workload. */
export function admitTemplate(
  kind: GroupKind,
  workload: unknown,
  path: Path,
  context: AdmissionContext,
): AdmissionVerdict {
  const template = valueAt(workload, path.map(String));
  const controller = valueAt(workload, path.slice(0, -2).map(String));
  const verdict =
    toleratesFlavor(template, "native") && classLabelOf(template) === "oversold" && selectsByClass(controller)
      ? verdictOf({
          problems: [
            `Kueue's native flavor changes the label ${CLASS_LABEL}, so the selector must not test it`,
          ],
        })
      : admitPod(template, { ...context, waiting: { obstacle: workloadObstacle(kind, controller) } });
  if ("refusal" in verdict) return { ...verdict, refusal: `${fieldPath(path)}: ${verdict.refusal}` };
  const prefix = pointer(path);
  return {
    warnings: [...misplacedKeyWarnings(kind, workload, path, context.dialects), ...verdict.warnings],
    patch: verdict.patch.map((operation) => ({ ...operation, path: prefix + operation.path })),
  };
}

/** A policy that is stored with such a selector stays in force, so its schema does not test this. */
function selectorProblems(value: unknown, path: Path): string[] {
  if (typeof value !== "object" || value === null) return [];
  const selector = isMap(value) ? labelSelectorSchema.safeParse(value).data : undefined;
  if (!selector) {
    return Object.entries(value).flatMap(([key, child]) =>
      selectorProblems(child, [...path, Array.isArray(value) ? Number(key) : key]),
    );
  }
  const problem = labelSyntaxProblem(selector);
  return problem === undefined ? [] : [`${fieldPath(path)}: ${problem}`];
}

/**
 * Decides on a new object of any kind. A workload's patch shows what its pods will get. It is not for the
 * cluster, where a changed template would start a rollout and differ from its source for ever.
 * The context's `owners` are those of the object itself.
 */
export function admit(kind: GroupKind, object: unknown, context: AdmissionContext): AdmissionVerdict {
  if (kind.group === API_GROUP && kind.kind === "ColocationPause") {
    const { data, error } = pauseSpecSchema.safeParse(valueAt(object, ["spec"]));
    const problem = error ? describeIssues(error) : targetProblem(data);
    return verdictOf({ problems: problem === undefined ? [] : [problem] });
  }
  if (isPolicy(kind) || isRule(kind)) {
    const { data, error } = (isRule(kind) ? ruleSchema : policySchema).safeParse(object);
    return verdictOf({ problems: error ? [describeIssues(error)] : selectorProblems(data.spec, ["spec"]) });
  }
  const path = templatePath(kind);
  if (!path) return verdictOf({});
  if (path.length === 0) return admitPod(object, context);
  return admitTemplate(kind, object, path, {
    ...context,
    owners: [...ownersOfTemplate(kind, object), ...context.owners],
  });
}

/** Whether the pods of this workload will be oversold, by their own keys or by a rule. */
export function makesOversoldPods(kind: GroupKind, workload: unknown, context: AdmissionContext): boolean {
  const path = templatePath(kind);
  const verdict = admit(kind, workload, context);
  if (!path || "refusal" in verdict) return false;
  return classLabelOf(valueAt(applyPatch(workload, verdict.patch), path)) === "oversold";
}

/** The one change that is made to a workload. Kueue chooses a Job's flavor by its template, which it then edits itself. */
export function queuedJobPatch(kind: GroupKind, job: unknown, context: AdmissionContext): PatchOperation[] {
  const path = templatePath(kind);
  return path && namesQueue(job) && makesOversoldPods(kind, job, context)
    ? tolerateSpareFlavor(job, path)
    : [];
}

const metadataOnlySchema = podSchema.pick({ metadata: true });

function metadataOf(rawPod: unknown): Metadata {
  return metadataOnlySchema.safeParse(rawPod).data?.metadata ?? {};
}

function labelledClass(metadata: Metadata, dialects: Dialects): PodClass {
  return readIntent(withOwnKeys({ metadata }, dialects).metadata).intent.class;
}

/** The ways in which an oversold pod's containers could start without our plugin, and so without limits. */
function pluginProblems({ annotations = {} }: Metadata): string[] {
  const { changes, problems } = requirePlugin(annotations);
  return [
    ...problems,
    ...Object.keys(changes).map(
      (key) =>
        `annotation ${key} of an oversold pod must list "${NRI_PLUGIN_NAME}", which applies its limits`,
    ),
  ];
}

function addedTo(before: readonly string[], after: readonly string[]): string[] {
  return after.filter((each) => !before.includes(each));
}

function fixedFieldProblems(old: Metadata, updated: Metadata, { dialects }: AdmissionContext): string[] {
  const problems = priorityEditProblems(old, updated);
  if (old.annotations?.[STAMP_ANNOTATION] !== updated.annotations?.[STAMP_ANNOTATION]) {
    problems.push(
      `annotation ${STAMP_ANNOTATION} is set by Gleaner and cannot be edited, added or removed; ` +
        "create a new pod to change its resources",
    );
  }
  const rule = updated.annotations?.[RULE_ANNOTATION];
  if (rule !== undefined && rule !== old.annotations?.[RULE_ANNOTATION]) {
    problems.push(`annotation ${RULE_ANNOTATION} is set by Gleaner and cannot be edited or added`);
  }
  const from = labelledClass(old, dialects);
  const to = labelledClass(updated, dialects);
  if (from !== to) {
    const isOwnLabel = old.labels?.[CLASS_LABEL] !== updated.labels?.[CLASS_LABEL];
    const source =
      translateKeys(updated, dialects).sources.class ?? translateKeys(old, dialects).sources.class;
    const subject = isOwnLabel || !source ? `label ${CLASS_LABEL}` : `the class (${source})`;
    problems.push(`${subject} cannot change from ${from} to ${to} on an existing pod; create a new pod`);
  }
  if (from === "oversold") problems.push(...addedTo(pluginProblems(old), pluginProblems(updated)));
  return problems;
}

/**
 * Refuses only the faults that the update brings in, so that an old faulty pod can still lose its finalizers.
 * A resize needs no check: the API server keeps a BestEffort pod BestEffort.
 * The patch keeps the annotations that were translated from a peer's up to date.
 */
export function admitPodUpdate(
  rawPod: unknown,
  rawOldPod: unknown,
  context: AdmissionContext,
): AdmissionVerdict {
  const old = metadataOf(rawOldPod);
  const { data: pod, error } = podSchema.safeParse(rawPod);
  if (error) {
    const wasReadable = podSchema.safeParse(rawOldPod).success;
    return verdictOf({
      problems: wasReadable ? [describeIssues(error)] : fixedFieldProblems(old, metadataOf(rawPod), context),
    });
  }

  const containers = containersOf(pod);
  const before = retranslate({ ...pod, metadata: old }, context);
  const after = retranslate(pod, context);
  const added = addedTo(
    [...before.problems, ...intentProblems(old, containers, context)],
    [...after.problems, ...intentProblems(pod.metadata, containers, context)],
  );
  const maxWait = judgeMaxWaitEdit(old, pod.metadata);
  return verdictOf({
    problems: [
      ...fixedFieldProblems(old, pod.metadata, context),
      ...added,
      ...maxWait.problems,
      ...bandwidthEditProblems(old, pod.metadata, context),
    ],
    warnings: [...addedTo(before.warnings, after.warnings), ...maxWait.warnings],
    patch: after.patch,
  });
}
