import fc from "fast-check";
import { expect, test } from "vitest";
import { z } from "zod";
import { describeIssues } from "../../core/base/errors.ts";
import { selectorMatches } from "../../core/base/label-selector.ts";
import { ruleSpecSchema } from "../../core/crd/rule.ts";
import { BLANK_DRAFT, draftOf, specOf, inFormWords, unknownKinds, whatIsMissing } from "./rule-draft.ts";

const key = fc.constantFrom("app", "tier", "kubernetes.io/metadata.name");
const value = fc.constantFrom("a", "b", "");
const labels = fc.dictionary(key, value, { noNullPrototype: true });
const expression = fc.oneof(
  fc.record({ key, operator: fc.constantFrom("In", "NotIn"), values: fc.array(value, { minLength: 1 }) }),
  fc.record({ key, operator: fc.constantFrom("Exists", "DoesNotExist"), values: fc.constant([]) }),
);
const selector = fc.record({ matchLabels: labels, matchExpressions: fc.array(expression, { maxLength: 3 }) });

test("a rule that is opened and saved is valid, and matches what it matched", () => {
  fc.assert(
    fc.property(selector, selector, labels, (selector, namespaceSelector, given) => {
      const spec = { class: "offline", priority: 3, kinds: ["Job"], selector, namespaceSelector };
      const saved = ruleSpecSchema.parse(specOf(draftOf(spec)));
      expect(saved).toMatchObject({ class: "offline", priority: 3, kinds: ["Job"] });
      for (const field of ["selector", "namespaceSelector"]) {
        expect(selectorMatches(saved[field] ?? {}, given)).toBe(selectorMatches(spec[field], given));
      }
    }),
  );
});

test("an exact match leaves out what was typed in the other mode", () => {
  const workload = { namespace: "shop", kind: "Job", name: "etl" };
  const spec = specOf({ ...BLANK_DRAFT, mode: "exact", kinds: ["Pod"], namespaces: ["x"], workload });
  expect(spec).toEqual({ class: "offline", priority: 0, workload });
});

test("two tests of one key both hold", () => {
  const tests = ["a", "b"].map((value) => ({ key: "app", operator: "Is", values: [value] }));
  const { selector } = specOf({ ...BLANK_DRAFT, labels: tests });
  expect(["a", "b"].map((app) => selectorMatches(selector, { app }))).toEqual([false, false]);
});

test.each([
  [{}, true],
  [{ mode: "exact" }, true],
  [{ labels: [{ key: "app", operator: "In", values: [] }] }, true],
  [{ labels: [{ key: "app", operator: "Exists", values: [] }] }, false],
  [{ labels: [{ key: "app", operator: "NotIn", values: [""] }] }, true],
  [{ labels: [{ key: "app", operator: "Is", values: [] }] }, true],
  [{ labels: [] }, false],
])("whether the draft %j is unfinished: %s", (change, isUnfinished) => {
  expect(whatIsMissing({ ...BLANK_DRAFT, ...change }) !== undefined).toBe(isUnfinished);
});

test("only the kinds of the mode in use are questioned", () => {
  const draft = { ...BLANK_DRAFT, kinds: ["Job", "Jobs"] };
  expect([unknownKinds(draft), unknownKinds({ ...draft, mode: "exact" })]).toEqual([["Jobs"], []]);
});

test("a schema's complaint names the form's fields", () => {
  const spec = { class: "offline", selector: { matchLabels: { "a b": "c" } }, kinds: ["job"] };
  const { error } = z.object({ spec: ruleSpecSchema }).safeParse({ spec });
  expect(inFormWords(`in the body: ${describeIssues(error)}`)).toBe(
    'Labels: "a b" is not a valid label key; Kinds: write the kind as its manifest does, such as Deployment',
  );
});

test("the longest wait is kept, for the class oversold only", () => {
  const spec = { class: "oversold", priority: 0, selector: {}, maxWait: "10m" };
  expect(specOf(draftOf(spec))).toEqual(spec);
  expect(specOf({ ...draftOf(spec), class: "offline" })).not.toHaveProperty("maxWait");
});
