import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import {
  admit,
  admitPodLookingUp,
  admitPodUpdate,
  isRule,
  lookUpQuotas,
  makesOversoldPods,
  queuedJobPatch,
} from "../core/admission/admit.ts";
import type { LimitRange } from "../core/admission/container-resources.ts";
import { namesQueue } from "../core/admission/kueue-flavor.ts";
import { autoscalerConflict, isTarget, profileTarget } from "../core/admission/targets.ts";
import type { ReplacingController } from "../core/pod/max-wait.ts";
import { controllerOf, type Owner, templatePath } from "../core/pod/workload.ts";
import { valueAt } from "../core/base/json-value.ts";
import {
  type AdmissionContext,
  type AdmissionVerdict,
  emptyContext,
  verdictOf,
} from "../core/admission/verdict.ts";
import { MAX_RULES, TOO_MANY_RULES } from "../core/crd/rule.ts";
import type { WorkloadLookups } from "./workload-reader.ts";

const REVIEW_TYPE = { apiVersion: "admission.k8s.io/v1", kind: "AdmissionReview" } as const;
const objectSchema = z.record(z.string(), z.unknown()).nullish();

export const reviewSchema = z.object({
  apiVersion: z.literal(REVIEW_TYPE.apiVersion),
  kind: z.literal(REVIEW_TYPE.kind),
  request: z
    .object({
      uid: z.string(),
      kind: z.object({ group: z.string().default(""), kind: z.string() }),
      namespace: z.string().default(""),
      operation: z.enum(["CREATE", "UPDATE", "DELETE", "CONNECT"]),
      object: objectSchema,
      oldObject: objectSchema,
    })
    .refine(({ operation, object }) => object || !["CREATE", "UPDATE"].includes(operation), {
      error: "CREATE and UPDATE need an object",
    })
    .refine(({ operation, oldObject }) => oldObject || operation !== "UPDATE", {
      error: "UPDATE needs an oldObject",
    }),
});
export type ReviewRequest = z.infer<typeof reviewSchema>["request"];

export const PHASES = ["mutate", "validate"] as const;
export type Phase = (typeof PHASES)[number];

/** What the webhook's flags decide. */
export type AdmissionFlags = Partial<
  Pick<AdmissionContext, "dialects" | "schedulerName" | "priorityBands" | "kueue">
>;

/** Each rejects when it cannot answer. */
export interface AdmissionLookups extends WorkloadLookups {
  /** The part of the context that is watched. */
  settings(namespace: string): Promise<Partial<AdmissionContext>>;
  owners(namespace: string, object: unknown): Promise<Owner[]>;
  limitRanges(namespace: string): Promise<LimitRange[]>;
  /** This one never rejects: a pod whose node cannot be read should still get its priority. */
  nodeLabels(node: string): Promise<AdmissionContext["daemonNodeLabels"]>;
  /** Nor does this. Undefined if they cannot be read. */
  quotas(namespace: string): Promise<AdmissionContext["quotas"]>;
  /** Up to the most that there may be. */
  countRules(): Promise<number>;
}

function withoutPatch(verdict: AdmissionVerdict): AdmissionVerdict {
  return "patch" in verdict ? { ...verdict, patch: [] } : verdict;
}

/** Warns of a WorkloadProfile with no target, and of an autoscaler that cannot work on its target's pods. */
async function targetWarnings(
  { kind, namespace, object }: ReviewRequest,
  cluster: AdmissionLookups,
  known: AdmissionContext,
): Promise<string[]> {
  const profiled = profileTarget(kind, object);
  const missing = profiled && (await cluster.missingTarget(namespace, profiled));
  if (missing !== undefined) return [missing];
  const conflict = autoscalerConflict(kind, object);
  const found = conflict && (await cluster.workload(namespace, conflict.target));
  if (!conflict || !found?.object || !isTarget(conflict.target, found.kind, conflict.target.name)) return [];
  return makesOversoldPods(found.kind, found.object, known) ? [conflict.warning] : [];
}

/** The same from the other side, for a workload whose autoscaler came first. */
async function autoscalerWarnings(
  { kind, namespace, object }: ReviewRequest,
  cluster: AdmissionLookups,
  context: AdmissionContext,
): Promise<string[]> {
  // Nobody reads a controller's warnings, and a new Job has no autoscaler yet.
  if (controllerOf(object) || kind.kind === "Job" || !makesOversoldPods(kind, object, context)) return [];
  const name = valueAt(object, ["metadata", "name"]);
  const conflicts = await cluster.autoscalerConflicts(namespace);
  return conflicts.filter(({ target }) => isTarget(target, kind, name)).map(({ warning }) => warning);
}

function withWarnings(verdict: AdmissionVerdict, warnings: readonly string[]): AdmissionVerdict {
  return { ...verdict, warnings: [...verdict.warnings, ...warnings] };
}

export async function decide(
  phase: Phase,
  request: ReviewRequest,
  cluster: AdmissionLookups,
  flags: AdmissionFlags,
): Promise<AdmissionVerdict> {
  const { kind, namespace, operation, object, oldObject } = request;
  const path = templatePath(kind);
  const isPod = path?.length === 0;
  const final = phase === "validate";
  const isQueuedJob = flags.kueue && kind.kind === "Job" && operation === "CREATE" && namesQueue(object);
  if (operation === "DELETE" || operation === "CONNECT" || !(isPod || final || isQueuedJob))
    return verdictOf({});

  // A faulty object from before Gleaner can still be scaled, labelled and deleted.
  const judged = path ?? ["spec"];
  if (
    !isPod &&
    operation === "UPDATE" &&
    isDeepStrictEqual(valueAt(object, judged), valueAt(oldObject, judged))
  ) {
    return verdictOf({});
  }

  const known = { ...emptyContext(namespace), ...flags, ...(await cluster.settings(namespace)) };
  const lookups = {
    owners: () => cluster.owners(namespace, object),
    limitRanges: () => cluster.limitRanges(namespace),
    nodeLabels: (node: string) => cluster.nodeLabels(node),
    quotas: () => cluster.quotas(namespace),
    waiting: (controller: ReplacingController) => cluster.waiting(namespace, controller),
  };
  if (isPod && operation === "CREATE") return admitPodLookingUp(object, known, lookups, { final });
  if (isPod) {
    const verdict = admitPodUpdate(object, oldObject, known);
    return final ? withoutPatch(verdict) : verdict;
  }
  if (path) {
    const [owners, limitRanges, banding] = await Promise.all([
      known.rules.length > 0 ? lookups.owners() : [],
      lookups.limitRanges(),
      lookUpQuotas(valueAt(object, path), known, lookups),
    ]);
    const context = { ...known, ...banding, owners, limitRanges };
    if (!final) return verdictOf({ patch: queuedJobPatch(kind, object, context) });
    const verdict = withoutPatch(admit(kind, object, context));
    return withWarnings(verdict, await autoscalerWarnings(request, cluster, context));
  }
  if (isRule(kind) && operation === "CREATE" && (await cluster.countRules()) >= MAX_RULES) {
    return verdictOf({ problems: [TOO_MANY_RULES] });
  }
  return withWarnings(admit(kind, object, known), await targetWarnings(request, cluster, known));
}

/** The AdmissionReview that carries a verdict back. */
export function replyTo({ uid }: ReviewRequest, verdict: AdmissionVerdict): object {
  const outcome =
    "refusal" in verdict
      ? { allowed: false, status: { code: 403, reason: "Forbidden", message: verdict.refusal } }
      : {
          allowed: true,
          ...(verdict.patch.length > 0 && {
            patchType: "JSONPatch",
            patch: Buffer.from(JSON.stringify(verdict.patch)).toString("base64"),
          }),
        };
  const { warnings } = verdict;
  return { ...REVIEW_TYPE, response: { uid, ...outcome, ...(warnings.length > 0 && { warnings }) } };
}
