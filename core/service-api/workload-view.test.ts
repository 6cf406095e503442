import { expect, test } from "vitest";
import { ruleObject, SURROUNDINGS, workloadObject } from "../../test/support/workload-objects.ts";
import { podClassesOf, viewOf } from "./workload-view.ts";

test.each([
  [{}, "oversold", undefined],
  [{ nodeName: "n-1" }, "none", expect.stringContaining("spec.nodeName")],
])(
  "under an oversold rule, a template with %j gets what admission gives it",
  (podSpec, podClass, skippedRule) => {
    const rules = [ruleObject("all", { class: "oversold", selector: {} })];
    const view = viewOf(workloadObject("Deployment", { podSpec }), { ...SURROUNDINGS, rules });
    expect([view.class, view.skippedRule]).toEqual([podClass, skippedRule]);
  },
);

test.each([
  [{}, "No pod"],
  [{ active: 2 }, "0/2 ready"],
  [{ active: 2, ready: 1 }, "Running"],
])("a Job with the status %j is %s", (status, words) => {
  expect(viewOf(workloadObject("Job", { status }), SURROUNDINGS).status).toBe(words);
});

test("a run of a CronJob counts only its own pods, and none that is leaving", () => {
  const pods = [
    { name: "sum-29960100-a", class: "offline" },
    { name: "sum-29960100-b", class: "online", terminating: true },
    { name: "sum-29960160-a", class: "oversold" },
  ];
  const run = { kind: "Job", namespace: "shop", name: "sum-29960100" };
  expect(podClassesOf(run, new Map([["shop/CronJob/sum", pods]]))).toEqual({ offline: 1 });
});
