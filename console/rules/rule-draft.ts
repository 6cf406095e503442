import type { LabelSelector } from "../../core/base/label-selector.ts";
import type { MAX_RULE_LABELS, RuleSpec } from "../../core/crd/rule.ts";

export const MOST_TESTS: typeof MAX_RULE_LABELS = 10;
const NAMESPACE_NAME = "kubernetes.io/metadata.name";

export const OPERATORS = {
  Is: "is",
  In: "is one of",
  NotIn: "is none of",
  Exists: "is set",
  DoesNotExist: "is not set",
} as const;

/** One entry of matchLabels (`Is`) or of matchExpressions. */
export interface LabelTest {
  key: string;
  operator: keyof typeof OPERATORS;
  values: string[];
}

/** A rule as the form holds it: both modes at once, so that looking at the other one loses nothing. */
export interface RuleDraft {
  class: RuleSpec["class"];
  priority: number;
  /** Empty: for ever. */
  maxWait: string;
  mode: "selector" | "exact";
  labels: LabelTest[];
  namespaces: string[];
  namespaceLabels: LabelTest[];
  kinds: string[];
  workload: NonNullable<RuleSpec["workload"]>;
}

export const BLANK_TEST: LabelTest = { key: "", operator: "Is", values: [] };

export const BLANK_DRAFT: RuleDraft = {
  class: "offline",
  priority: 0,
  maxWait: "",
  mode: "selector",
  labels: [BLANK_TEST],
  namespaces: [],
  namespaceLabels: [],
  kinds: [],
  workload: { namespace: "", kind: "Deployment", name: "" },
};

function testsOf({ matchLabels = {}, matchExpressions = [] }: LabelSelector = {}): LabelTest[] {
  return [
    ...Object.entries(matchLabels).map(([key, value]): LabelTest => ({
      key,
      operator: "Is",
      values: [value],
    })),
    ...matchExpressions,
  ];
}

function selectorOf(tests: readonly LabelTest[]): LabelSelector {
  const labels = new Map<string, string>();
  const matchExpressions: LabelSelector["matchExpressions"] = [];
  for (const { key, operator, values } of tests) {
    const [value = ""] = values;
    if (operator !== "Is")
      matchExpressions.push({ key, operator, values: operator.endsWith("In") ? values : [] });
    // A second test of one key must not replace the first.
    else if (labels.has(key)) matchExpressions.push({ key, operator: "In", values: [value] });
    else labels.set(key, value);
  }
  return {
    ...(labels.size > 0 && { matchLabels: Object.fromEntries(labels) }),
    ...(matchExpressions.length > 0 && { matchExpressions }),
  };
}

export function draftOf(spec: RuleSpec): RuleDraft {
  const namespaceTests = testsOf(spec.namespaceSelector);
  const byName = namespaceTests.find(
    ({ key, operator }) => key === NAMESPACE_NAME && ["Is", "In"].includes(operator),
  );
  return {
    class: spec.class,
    priority: spec.priority,
    maxWait: spec.maxWait ?? "",
    mode: spec.workload ? "exact" : "selector",
    labels: testsOf(spec.selector),
    namespaces: byName?.values ?? [],
    namespaceLabels: namespaceTests.filter((test) => test !== byName),
    kinds: spec.kinds ?? [],
    workload: spec.workload ?? BLANK_DRAFT.workload,
  };
}

export function specOf(draft: RuleDraft): RuleSpec {
  const { priority, maxWait, namespaces, kinds } = draft;
  const common = {
    class: draft.class,
    priority,
    ...(draft.class === "oversold" && maxWait !== "" && { maxWait }),
  };
  if (draft.mode === "exact") return { ...common, workload: draft.workload };
  const byName: LabelTest = {
    key: NAMESPACE_NAME,
    operator: namespaces.length > 1 ? "In" : "Is",
    values: namespaces,
  };
  const namespaceTests = [...(namespaces.length > 0 ? [byName] : []), ...draft.namespaceLabels];
  return {
    ...common,
    selector: selectorOf(draft.labels),
    ...(namespaceTests.length > 0 && { namespaceSelector: selectorOf(namespaceTests) }),
    ...(kinds.length > 0 && { kinds }),
  };
}

/** What has yet to be filled in. A blank test is never just dropped: without it the rule would match more. */
export function whatIsMissing({ mode, workload, labels, namespaceLabels }: RuleDraft): string | undefined {
  if (mode === "exact") {
    return Object.values(workload).includes("") ? "Give the workload's namespace, kind and name." : undefined;
  }
  const isBlank = ({ key, operator, values }: LabelTest): boolean =>
    key === "" || (!operator.includes("Exist") && (values.length === 0 || values.includes("")));
  return [...labels, ...namespaceLabels].some(isBlank)
    ? "Give each label a key and a value, or remove its row."
    : undefined;
}

const OWNER_KINDS: readonly string[] = [
  "Pod",
  "Deployment",
  "StatefulSet",
  "Job",
  "CronJob",
  "ReplicaSet",
  "DaemonSet",
  "ReplicationController",
];

/** Such a kind may be an operator's own, or a slip that would have the rule match nothing. */
export function unknownKinds({ mode, workload, kinds }: RuleDraft): string[] {
  return (mode === "exact" ? [workload.kind] : kinds).filter(
    (kind) => kind !== "" && !OWNER_KINDS.includes(kind),
  );
}

const FIELD_NAMES: Partial<Record<string, string>> = {
  name: "Rule name",
  "spec.priority": "Priority",
  "spec.maxWait": "Longest wait",
  "spec.selector": "Labels",
  "spec.namespaceSelector": "Namespaces",
  "spec.kinds": "Kinds",
  "spec.workload.namespace": "Namespace",
  "spec.workload.kind": "Kind",
  "spec.workload.name": "Workload name",
};

/** The server's complaint about a rule, with the form's names for its fields. */
export function inFormWords(message: string): string {
  return message
    .replace(/^in the body: /, "")
    .replace(/(?<=^|; )(name|spec\.(?:workload\.)?\w+)\S*: /g, (whole, field: string) => {
      const name = FIELD_NAMES[field];
      return name === undefined ? whole : `${name}: `;
    });
}

export function describeTest({ key, operator, values }: LabelTest): string {
  return operator === "Is"
    ? `${key}=${values.join()}`
    : `${key} ${OPERATORS[operator]} ${values.join(", ")}`.trim();
}
