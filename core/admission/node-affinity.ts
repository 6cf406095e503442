import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import type { NodeLabelRequirement } from "../dialects/node-mode.ts";
import { orAbsent } from "../pod/pod.ts";
import { add, type PatchOperation, remove } from "./json-patch.ts";

/** A node has to meet all requirements of one term. */
export type NodeTerms = readonly (readonly NodeLabelRequirement[])[];

const REQUIRED = "requiredDuringSchedulingIgnoredDuringExecution";
const PREFERRED = "preferredDuringSchedulingIgnoredDuringExecution";
const AFFINITY_PATH = ["spec", "affinity", "nodeAffinity"];
const TERMS_PATH = [...AFFINITY_PATH, REQUIRED, "nodeSelectorTerms"];
/** The least, so that the user's own preferences count for more. The scheduler scales the highest sum to full marks. */
const PREFERENCE_WEIGHT = 1;

// Loose and without transforms, because terms are written back.
const requirementsSchema = z.array(z.looseObject({})).nullish();
const termSchema = z
  .looseObject({ matchExpressions: requirementsSchema, matchFields: requirementsSchema })
  .nullish();
type NodeSelectorTerm = z.infer<typeof termSchema>;

export const affinitySchema = z
  .object({
    nodeAffinity: z
      .object({
        [REQUIRED]: z.object({ nodeSelectorTerms: z.array(termSchema).nullish() }).nullish(),
        [PREFERRED]: z.array(z.looseObject({ preference: termSchema }).nullable()).nullish(),
      })
      .nullish(),
  })
  .nullish();
export type Affinity = z.infer<typeof affinitySchema>;

const requirementSchema = z.object({
  key: z.string(),
  operator: z.enum(["In", "NotIn", "Exists", "DoesNotExist", "Gt", "Lt"]),
  values: orAbsent(z.array(z.string())),
});
export type NodeRequirement = z.infer<typeof requirementSchema>;
const requirementList = z
  .array(requirementSchema)
  .nullish()
  .transform((list) => list ?? []);
const readTermSchema = z.preprocess(
  (term) => term ?? {},
  z.object({ matchExpressions: requirementList, matchFields: requirementList }),
);
const readTermsSchema = orAbsent(z.array(readTermSchema));

/** A pod's required affinity, to be read and not written back. Undefined if it has none, or one that is not valid. */
export function requiredTermsOf(rawPod: unknown): z.infer<typeof readTermsSchema> {
  return readTermsSchema.safeParse(valueAt(rawPod, TERMS_PATH)).data;
}

function isSame(own: Record<string, unknown>, { key, operator, values = [] }: NodeLabelRequirement): boolean {
  return (
    own.key === key &&
    own.operator === operator &&
    JSON.stringify(own.values ?? []) === JSON.stringify(values)
  );
}

function has(term: NodeSelectorTerm, requirement: NodeLabelRequirement): boolean {
  return (term?.matchExpressions ?? []).some((own) => isSame(own, requirement));
}

/** Such a term matches no node. */
function isEmpty(term: NodeSelectorTerm): boolean {
  return !term?.matchExpressions?.length && !term?.matchFields?.length;
}

/** Adds `value` at the path, with whichever objects on the way are absent. */
function addWithParents(object: unknown, path: readonly string[], value: unknown): PatchOperation {
  const depth =
    path.findIndex((_, index) => (valueAt(object, path.slice(0, index + 1)) ?? null) === null) + 1;
  const nested = path.slice(depth).reduceRight((inner, key) => ({ [key]: inner }), value);
  return add(path.slice(0, depth), nested);
}

/** The user's term and one of ours, for each of ours. */
function narrow(own: NodeSelectorTerm, terms: NodeTerms): NodeSelectorTerm[] {
  const expressions = own?.matchExpressions ?? [];
  if (isEmpty(own)) return [own];
  const missing = terms.map((term) => term.filter((requirement) => !has(own, requirement)));
  if (missing.some(({ length }) => length === 0)) return [own];
  return missing.map((more) => ({ ...own, matchExpressions: [...expressions, ...more.map(copyOf)] }));
}

function copyOf({ key, operator, values }: NodeLabelRequirement): Record<string, unknown> {
  return { key, operator, ...(values?.length ? { values: [...values] } : {}) };
}

/** Leaves the pod those nodes that meet both its own affinity and these terms. */
export function requireNodes(rawPod: unknown, affinity: Affinity, terms: NodeTerms): PatchOperation[] {
  const required = affinity?.nodeAffinity?.[REQUIRED];
  if (!required) {
    const ours = terms.map((term) => ({ matchExpressions: term.map(copyOf) }));
    return [addWithParents(rawPod, TERMS_PATH, ours)];
  }
  // The API server refuses an affinity with no terms, and a term of ours would hide the mistake.
  const own = required.nodeSelectorTerms ?? [];
  const narrowed = own.flatMap((term) => narrow(term, terms));
  return narrowed.every((term, index) => term === own[index]) ? [] : [add(TERMS_PATH, narrowed)];
}

/** `weights` has one for each term, or none. */
export function preferNodes(
  rawPod: unknown,
  affinity: Affinity,
  terms: NodeTerms,
  weights: readonly number[] = [],
): PatchOperation[] {
  const own = affinity?.nodeAffinity?.[PREFERRED];
  const path = [...AFFINITY_PATH, PREFERRED];
  const missing = terms
    .filter((term) => !own?.some((each) => term.every((requirement) => has(each?.preference, requirement))))
    .map((term) => ({
      weight: weights[terms.indexOf(term)] ?? PREFERENCE_WEIGHT,
      preference: { matchExpressions: term.map(copyOf) },
    }));
  return own ? missing.map((each) => add([...path, "-"], each)) : [addWithParents(rawPod, path, missing)];
}

/** Undoes `requireNodes` and `preferNodes`, for terms made of these requirements. */
export function dropRequirements(
  affinity: Affinity,
  ours: readonly NodeLabelRequirement[],
): PatchOperation[] {
  const strip = (term: NodeSelectorTerm): NodeSelectorTerm => {
    const kept = term?.matchExpressions?.filter(
      (own) => !ours.some((requirement) => isSame(own, requirement)),
    );
    return kept?.length === term?.matchExpressions?.length ? term : { ...term, matchExpressions: kept };
  };
  const wasOurs = (term: NodeSelectorTerm): boolean => !isEmpty(term) && isEmpty(strip(term));
  const patch: PatchOperation[] = [];

  const terms = affinity?.nodeAffinity?.[REQUIRED]?.nodeSelectorTerms ?? [];
  const distinct = new Map(terms.map(strip).map((term) => [JSON.stringify(term), term]));
  if (terms.some(wasOurs)) patch.push(remove([...AFFINITY_PATH, REQUIRED]));
  else if (terms.some((term) => strip(term) !== term)) patch.push(add(TERMS_PATH, [...distinct.values()]));

  const preferred = affinity?.nodeAffinity?.[PREFERRED] ?? [];
  const own = preferred.filter((each) => each?.weight !== PREFERENCE_WEIGHT || !wasOurs(each.preference));
  if (own.length < preferred.length) patch.push(add([...AFFINITY_PATH, PREFERRED], own));
  return patch;
}
