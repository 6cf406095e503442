import { z } from "zod";
import {
  type Labels,
  type LabelSelector,
  labelSelectorSchema,
  selectorMatches,
} from "../base/label-selector.ts";
import { DNS_LABEL } from "../base/names.ts";
import { maxWaitProblem } from "../pod/max-wait.ts";
import type { Owner } from "../pod/workload.ts";

// The CRD is generated from these schemas: add optional fields only.

export const RULE_CLASSES = ["online", "offline", "oversold"] as const;
export const MAX_RULES = 100;
export const TOO_MANY_RULES = `a cluster may have at most ${MAX_RULES} ColocationRules; delete one, or let one select more`;
export const MAX_RULE_LABELS = 10;
/** On a pod: the rule that gave it its class. It is a record, and nothing is decided by it. */
export const RULE_ANNOTATION = "gleaner.dev/rule";

const LABEL_KEY = /^([a-z0-9]([-.a-z0-9]{0,251}[a-z0-9])?\/)?[A-Za-z0-9]([-.\w]{0,61}[A-Za-z0-9])?$/;
const LABEL_VALUE = /^([A-Za-z0-9]([-.\w]{0,61}[A-Za-z0-9])?)?$/;
const MAX_VALUES = 100;

function testsOf({
  matchLabels = {},
  matchExpressions = [],
}: LabelSelector): { key: string; values: string[] }[] {
  return [
    ...Object.entries(matchLabels).map(([key, value]) => ({ key, values: [value] })),
    ...matchExpressions,
  ];
}

/** Names a key or a value that no label can have. */
export function labelSyntaxProblem(selector: LabelSelector): string | undefined {
  const quote = (text: string): string => JSON.stringify(text.slice(0, 80));
  for (const { key, values } of testsOf(selector)) {
    if (!LABEL_KEY.test(key)) return `${quote(key)} is not a valid label key`;
    const invalid = values.find((value) => !LABEL_VALUE.test(value));
    if (invalid !== undefined) return `${quote(invalid)} is not a valid label value`;
  }
  return undefined;
}

function selectorProblem(selector: LabelSelector): string | undefined {
  const tests = testsOf(selector);
  if (tests.length > MAX_RULE_LABELS) return `a selector may test at most ${MAX_RULE_LABELS} labels`;
  const long = tests.find(({ values }) => values.length > MAX_VALUES);
  return (
    labelSyntaxProblem(selector) ??
    (long && `label ${long.key} may be tested for at most ${MAX_VALUES} values`)
  );
}

const selectorSchema = labelSelectorSchema.superRefine((selector, context) => {
  const message = selectorProblem(selector);
  if (message) context.addIssue({ code: "custom", message });
});
const kindSchema = z
  .string()
  .max(63)
  .regex(/^[A-Z][A-Za-z0-9]*$/, "write the kind as its manifest does, such as Deployment");

export const ruleSpecSchema = z
  .strictObject({
    class: z.enum(RULE_CLASSES).describe("The class that matching pods get. It cannot be changed."),
    priority: z
      .int()
      .default(0)
      .describe(
        "Of the rules that match a pod, an exact match wins; then the highest priority; then the class " +
          "that protects most; then the first by name.",
      ),
    maxWait: z
      .string()
      .superRefine((text, context) => {
        const message = maxWaitProblem(text);
        if (message) context.addIssue({ code: "custom", message });
      })
      .optional()
      .describe(
        "For the class oversold: how long a pod waits for spare capacity before it runs as offline, such as 10m. " +
          "A pod's own gleaner.dev/max-wait wins. Unset: for ever.",
      ),
    selector: selectorSchema
      .optional()
      .describe(
        `Up to ${MAX_RULE_LABELS} tests of the labels of a pod and its owners. Where they share a key, ` +
          "the one nearest to the pod counts. Unset: every pod of the selected namespaces.",
      ),
    namespaceSelector: selectorSchema
      .optional()
      .describe(
        `Up to ${MAX_RULE_LABELS} tests of the labels of the pod's namespace, among which ` +
          "kubernetes.io/metadata.name holds its name. Unset: every namespace.",
      ),
    kinds: z
      .array(kindSchema)
      .min(1)
      .max(16)
      .optional()
      .describe(
        "Narrows the selectors to pods that have an owner of one of these kinds, so Job covers a CronJob's " +
          "pods too. Pod stands for a pod with no owner. Unset: every kind but DaemonSet.",
      ),
    workload: z
      .strictObject({
        namespace: z
          .string()
          .min(1)
          .max(63)
          .refine((name) => DNS_LABEL.test(name), "write one namespace's name, or use namespaceSelector")
          .describe("Its namespace."),
        kind: kindSchema.describe("Such as Pod, Deployment, StatefulSet, Job, CronJob or SparkApplication."),
        name: z
          .string()
          .min(1)
          .max(253)
          .refine((name) => !/[*?/]/.test(name), "write one workload's own name, or use selector")
          .describe("Its name."),
      })
      .optional()
      .describe(
        "An exact match of a pod, or of any of its owners, with no wildcards. It stands in place of selector, " +
          "namespaceSelector and kinds.",
      ),
  })
  .refine((spec) => spec.maxWait === undefined || spec.class === "oversold", {
    error: "maxWait is for the class oversold only",
  })
  .refine(({ workload, selector, namespaceSelector }) => workload ?? selector ?? namespaceSelector, {
    error: "give workload, selector or namespaceSelector",
  })
  .refine(
    ({ workload, selector, namespaceSelector, kinds }) =>
      !workload || !(selector ?? namespaceSelector ?? kinds),
    { error: "workload cannot be combined with selector, namespaceSelector or kinds" },
  );
export type RuleSpec = z.infer<typeof ruleSpecSchema>;

export const ruleSchema = z.object({
  metadata: z.object({ name: z.string(), creationTimestamp: z.string().nullish() }),
  spec: ruleSpecSchema,
});
export type Rule = z.infer<typeof ruleSchema>;

/** Rules that are created at the same moment, or with the webhook down, can exceed the limit. The oldest count. */
export function rulesInForce(rules: readonly Rule[]): Rule[] {
  if (rules.length <= MAX_RULES) return [...rules];
  const rank = ({ metadata }: Rule): string => `${metadata.creationTimestamp ?? ""} ${metadata.name}`;
  return rules.toSorted((a, b) => (rank(a) < rank(b) ? -1 : 1)).slice(0, MAX_RULES);
}

/** A new pod, as rules see it. */
export interface RuleSubject {
  namespace: string;
  namespaceLabels: Labels;
  /** Absent while the API server has yet to generate it. */
  name?: string;
  labels: Labels;
  /** From the pod's controller up. */
  owners: readonly Owner[];
}

/** Whether the rule can match any pod of the namespace. */
export function reachesNamespace({ spec }: Rule, namespace: string, namespaceLabels: Labels): boolean {
  if (spec.workload) return spec.workload.namespace === namespace;
  return selectorMatches(spec.namespaceSelector ?? {}, namespaceLabels);
}

function selects(
  { workload, selector = {}, kinds }: RuleSpec,
  subject: RuleSubject,
  labels: Labels,
): boolean {
  const { name, owners } = subject;
  if (workload) {
    return [{ kind: "Pod", name }, ...owners].some(
      (each) => each.kind === workload.kind && each.name === workload.name,
    );
  }
  const ownKinds = owners.length > 0 ? owners.map(({ kind }) => kind) : ["Pod"];
  // A node's agent must run on every node, so a broad selector must not make a batch pod of it.
  const isOfKind = kinds ? kinds.some((kind) => ownKinds.includes(kind)) : !ownKinds.includes("DaemonSet");
  return isOfKind && selectorMatches(selector, labels);
}

/** Timestamps are whole seconds. A tie counts as after, so that a rule can be applied with its workloads. */
function predates({ metadata }: Rule, owners: readonly Owner[]): boolean {
  const since = Date.parse(metadata.creationTimestamp ?? "");
  return !owners.some(({ creationTimestamp = "" }) => Date.parse(creationTimestamp) < since);
}

/** Sorts rules so that the one that wins a conflict comes first. */
function byPrecedence(a: Rule, b: Rule): number {
  return (
    Number(b.spec.workload !== undefined) - Number(a.spec.workload !== undefined) ||
    b.spec.priority - a.spec.priority ||
    RULE_CLASSES.indexOf(a.spec.class) - RULE_CLASSES.indexOf(b.spec.class) ||
    (a.metadata.name < b.metadata.name ? -1 : 1)
  );
}

/** The rule that gives the pod its class, of those that are no younger than its workload. */
export function ruleFor(rules: readonly Rule[], subject: RuleSubject): Rule | undefined {
  const labels = subject.owners.reduce((nearer, owner) => ({ ...owner.labels, ...nearer }), subject.labels);
  return rules
    .filter(
      (rule) =>
        reachesNamespace(rule, subject.namespace, subject.namespaceLabels) &&
        selects(rule.spec, subject, labels) &&
        predates(rule, subject.owners),
    )
    .sort(byPrecedence)[0];
}
