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

const waiting = (state) => ({
  labels: { "gleaner.dev/class": "offline", "gleaner.dev/deadline": state },
  annotations: { "gleaner.dev/max-wait": "10m" },
});

test.each([
  ["Pod", { class: "oversold", podSpec: { priorityClassName: "gleaner-oversold-2" } }, { band: 2 }],
  ["Pod", { class: "oversold", podSpec: { priorityClassName: "gleaner-oversold" } }, {}],
  ["Pod", { metadata: waiting("pending") }, { deadline: { maxWait: "10m", dueAt: "2020-01-01T00:10:00Z" } }],
  ["Pod", { metadata: waiting("pending"), podSpec: { nodeName: "n" } }, {}],
  ["Pod", { metadata: waiting("passed") }, { deadline: { maxWait: "10m", passed: true } }],
  ["CronJob", {}, { deadline: { maxWait: "1h" } }],
  ["Job", { class: "oversold" }, {}],
  ["Job", { metadata: { labels: { "kueue.x-k8s.io/queue-name": "batch" } } }, { queue: "batch" }],
])("under a rule with a maxWait, a %s with %j shows %j", (kind, options, shown) => {
  const rules = [ruleObject("all", { class: "oversold", selector: {}, maxWait: "1h" })];
  const { band, deadline, queue } = viewOf(workloadObject(kind, options), { ...SURROUNDINGS, rules });
  expect({ band, deadline, queue }).toEqual(shown);
});
