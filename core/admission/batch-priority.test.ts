import { expect, it } from "vitest";
import { container, EMPTY_NAMESPACE, rawPod } from "../../test/support/admission.ts";
import { afterStep } from "../../test/support/steps.ts";
import { scheduledPodSchema, toBoundPod } from "../pod/bound-pod.ts";
import { lookUpQuotas } from "./admit.ts";
import { priorityEditProblems, priorityProblems, quotaSchema } from "./batch-priority.ts";
import { steer } from "./steer.ts";

const CLASS = "gleaner.dev/priority-class";
const VALUE = "gleaner.dev/priority";
const priorityClasses = new Map([
  ["high", 1000],
  ["low", -5],
  ["system-node-critical", 2_000_001_000],
  ["gleaner-offline", -1e9],
]);
const CLUSTER = { ...EMPTY_NAMESPACE, priorityClasses };
const OURS = { priorityClassName: "gleaner-oversold", priority: -2e9, preemptionPolicy: "Never" };
const HIGH = { [CLASS]: "high", [VALUE]: "1000" };

const pod = (spec, podClass = "oversold") => rawPod(podClass, [container("main")], spec);
const boundOf = (object) => toBoundPod(scheduledPodSchema.parse(object));

it.each([
  ["no class", { priority: 0, preemptionPolicy: "PreemptLowerPriority" }, {}, 0],
  ["a class", { priorityClassName: "high", priority: 1000 }, HIGH, 1000],
  ["a class in a template", { priorityClassName: "low" }, { [CLASS]: "low", [VALUE]: "-5" }, -5],
  ["a system class", { priorityClassName: "system-node-critical", priority: 2_000_001_000 }, {}, 0],
  ["our other class", { priorityClassName: "gleaner-offline", priority: -1e9 }, {}, 0],
  ["the record of the pod that it copies", { ...OURS, annotations: HIGH }, HIGH, 1000],
  ["a record, and no class", { annotations: HIGH }, {}, 0],
  ["a value alone", { ...OURS, annotations: { [VALUE]: "9999" } }, {}, 0],
  ["a raised value", { ...OURS, annotations: { ...HIGH, [VALUE]: "9999" } }, HIGH, 1000],
  [
    "a record of no such class",
    { ...OURS, annotations: { [CLASS]: "x", [VALUE]: "9" } },
    { [CLASS]: "x" },
    0,
  ],
  ["a record of a system class", { ...OURS, annotations: { [CLASS]: "system-node-critical" } }, {}, 0],
])("an oversold pod with %s", (_, spec, record, victimPriority) => {
  const result = afterStep(steer, pod(spec), CLUSTER);
  expect(result.spec).toMatchObject(OURS);
  expect(result.metadata.annotations ?? {}).toEqual(record);
  expect(priorityProblems(result, CLUSTER)).toEqual([]);
  expect(boundOf(result)).toMatchObject({ priority: victimPriority, critical: false });
});

it("ranks an offline pod above an oversold one, and below any ordinary pod", () => {
  expect(afterStep(steer, pod({}, "offline")).spec).toMatchObject({
    priorityClassName: "gleaner-offline",
    priority: -1e9,
    preemptionPolicy: "Never",
  });
});

it("says that a system class is lost", () => {
  const { warnings } = steer(pod({ priorityClassName: "system-cluster-critical" }), EMPTY_NAMESPACE);
  expect(warnings).toEqual([expect.stringContaining("cannot have a system priority")]);
});

it.each([
  [{ priorityClassName: "high" }, { [CLASS]: "high" }],
  [{ priorityClassName: "high", priority: 1000 }, HIGH],
])("with no cluster to ask, records what the pod itself tells: %j", (spec, record) => {
  expect(afterStep(steer, pod(spec)).metadata.annotations).toEqual(record);
});

it.each([
  { ...OURS, annotations: { ...HIGH, [VALUE]: "1001" } },
  { ...OURS, annotations: { [VALUE]: "1000" } },
  { ...OURS, annotations: { [CLASS]: "system-node-critical", [VALUE]: "2000001000" } },
])("refuses a forged record that got past the mutating webhook: %j", (spec) => {
  expect(priorityProblems(pod(spec), CLUSTER)).toEqual([
    expect.stringContaining(`${VALUE} is set by Gleaner`),
  ]);
});

it.each(["online", "dedicated"])(
  "refuses a forged record on a pod marked %s before the last check",
  (name) => {
    expect(steer(pod({ annotations: { [VALUE]: "5" } }, name), CLUSTER).problems).toEqual([
      expect.stringContaining(`${VALUE} is set by Gleaner`),
    ]);
    expect(steer(pod({ ...OURS, annotations: HIGH }, name), CLUSTER).problems).toEqual([]);
  },
);

it.each([
  [HIGH, { ...HIGH, other: "x" }, 0],
  [HIGH, { ...HIGH, [VALUE]: "1001" }, 1],
  [undefined, { [VALUE]: "1" }, 1],
  [HIGH, undefined, 2],
])("an update from %j to %j has %i problems", (before, after, count) => {
  expect(priorityEditProblems({ annotations: before }, { annotations: after })).toHaveLength(count);
});

it.each([
  ["on a pod that does not have our priority", { priority: 7, annotations: HIGH }, 7],
  ["that is no number", { ...OURS, annotations: { [VALUE]: "1e9" } }, 0],
  ["that is above any user's", { ...OURS, annotations: { [VALUE]: "2000000000" } }, 0],
])("a record %s does not count", (_, spec, priority) => {
  expect(boundOf(pod(spec)).priority).toBe(priority);
});

const BANDED = {
  ...EMPTY_NAMESPACE,
  priorityBands: [1, 1000],
  priorityClasses: new Map([
    ...priorityClasses,
    ["some", 999],
    ...[1, 2].flatMap((band) => [
      [`gleaner-oversold-${band}`, -2e9 + band],
      [`gleaner-offline-${band}`, -1e9 + band],
    ]),
  ]),
};

it.each([
  ["oversold", undefined, "gleaner-oversold", -2e9, "Never", 0],
  ["oversold", "low", "gleaner-oversold", -2e9, "Never", -5],
  ["oversold", "some", "gleaner-oversold-1", -2e9 + 1, "PreemptLowerPriority", 999],
  ["oversold", "high", "gleaner-oversold-2", -2e9 + 2, "PreemptLowerPriority", 1000],
  ["oversold", "gleaner-oversold-2", "gleaner-oversold", -2e9, "Never", 0],
  ["oversold", "system-node-critical", "gleaner-oversold", -2e9, "Never", 0],
  ["offline", "high", "gleaner-offline-2", -1e9 + 2, "Never", 1000],
])(
  "with bands, an %s pod that names %s gets %s",
  (podClass, named, name, priority, preemptionPolicy, own) => {
    const result = afterStep(steer, pod({ priorityClassName: named }, podClass), BANDED);
    expect(result.spec).toMatchObject({ priorityClassName: name, priority, preemptionPolicy });
    expect(steer(result, BANDED).patch).toEqual([]);
    expect(priorityProblems(result, BANDED)).toEqual([]);
    expect(boundOf(result).priority).toBe(own);
  },
);

it("gives no band whose class is missing, or that could preempt another's pods", () => {
  const urgent = pod({ priorityClassName: "high" });
  expect(afterStep(steer, urgent, { ...CLUSTER, priorityBands: [1] }).spec).toMatchObject(OURS);
  const above = { ...BANDED, priorityClasses: new Map([...BANDED.priorityClasses, ["filler", -2e9]]) };
  expect(afterStep(steer, urgent, above).spec).toMatchObject(OURS);
  expect(steer(urgent, above).warnings).toEqual([expect.stringMatching(/PriorityClass filler/)]);
});

const quotaOn = (values, operator = "In") =>
  quotaSchema.parse({
    metadata: { name: "batch" },
    spec: { scopeSelector: { matchExpressions: [{ scopeName: "PriorityClass", operator, values }] } },
  });

it.each([
  ["oversold", [quotaOn(["gleaner-oversold"])], "gleaner-oversold"],
  ["offline", [quotaOn(["gleaner-offline", "gleaner-offline-1"])], "gleaner-offline"],
  ["oversold", [quotaOn(["gleaner-oversold", "gleaner-oversold-2"])], "gleaner-oversold-2"],
  ["oversold", [quotaOn(["gleaner-oversold"]), quotaOn(["gleaner-oversold-2"])], "gleaner-oversold"],
  ["oversold", [quotaOn(["gleaner-offline"]), quotaOn(["gleaner-oversold-2"])], "gleaner-oversold-2"],
  ["offline", [quotaOn(["gleaner-offline", "gleaner-oversold"], "NotIn")], "gleaner-offline"],
  ["offline", [quotaOn(["gleaner-offline", "gleaner-offline-2"], "NotIn")], "gleaner-offline-2"],
])("no band moves an %s pod into or out of the quotas %j", (podClass, quotas, name) => {
  const urgent = pod({ priorityClassName: "high" }, podClass);
  expect(afterStep(steer, urgent, { ...BANDED, quotas }).spec.priorityClassName).toBe(name);
  expect(steer(urgent, { ...BANDED, quotas }).warnings).toEqual(
    name.endsWith("-2") ? [] : [expect.stringMatching(`ResourceQuota batch .* add ${name}-2`)],
  );
});

it("reads quotas only for a pod that reaches a band, and gives none if it cannot", async () => {
  const unreadable = { quotas: async () => undefined };
  expect(await lookUpQuotas(pod({ priorityClassName: "low" }), BANDED, unreadable)).toEqual({});
  expect(await lookUpQuotas(pod({ priorityClassName: "high" }), BANDED, unreadable)).toEqual({
    priorityBands: [],
  });
});
