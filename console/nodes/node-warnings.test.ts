import { expect, test } from "vitest";
import { warningsOf } from "./node-warnings.ts";

const warningsAt = (protection) => warningsOf({ node: { mode: "colocation" }, profile: { protection } });

test.each([
  [{ stage: "waiting" }, []],
  [{ stage: "evicting" }, ["The backstop is evicting the oversold pods."]],
  [{ stage: "evicting", dryRun: true }, ["The backstop would step in, but this is a dry run."]],
])("the backstop at %o is said to do only what it does", (backstop, lines) => {
  expect(warningsAt({ backstop: { ...backstop, reason: "silence" } })).toEqual(lines);
});

test("the first throttled pods are named, and the rest counted", () => {
  const throttled = ["a", "b", "c", "d"].map((pod) => ({ namespace: "ci", pod, lever: "cpu" }));
  expect(warningsAt({ throttled: throttled.slice(0, 1) })).toEqual(["1 throttle in force: ci/a (cpu)."]);
  expect(warningsAt({ throttled, moreThrottled: 2 })).toEqual([
    "6 throttles in force: ci/a (cpu), ci/b (cpu), ci/c (cpu) and 3 more.",
  ]);
});

test("a node is called unprotected from the start, before the backstop acts", () => {
  const node = { mode: "colocation", state: { is: "unprotected", reason: "silence" } };
  expect(warningsOf({ node })).toEqual(["The services here are unprotected: silence."]);
});
