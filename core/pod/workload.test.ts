import { expect, test } from "vitest";
import { workloadOf } from "./workload.ts";

test.each([
  ["ReplicaSet", "web-5d8f7c9b4", { "pod-template-hash": "5d8f7c9b4" }, "shop/Deployment/web"],
  ["ReplicaSet", "web-a", {}, "shop/ReplicaSet/web-a"],
  ["StatefulSet", "db", {}, "shop/StatefulSet/db"],
  ["Job", "report-29960100", {}, "shop/CronJob/report"],
  ["Job", "report-20261225", {}, "shop/Job/report-20261225"],
  ["Job", "report-2", {}, "shop/Job/report-2"],
  ["Node", "node-1", {}, undefined],
])("a pod of the %s %s", (kind, name, labels, workload) => {
  const ownerReferences = [
    { kind: "ConfigMap", name: "other" },
    { kind, name, controller: true },
  ];
  expect(workloadOf({ namespace: "shop", labels, ownerReferences })).toBe(workload);
});

test("a bare pod has no workload", () => {
  expect(workloadOf({ namespace: "shop" })).toBeUndefined();
});

test.each([
  ["report-29979360", "shop/CronJob/report"],
  ["report-31122026", "shop/Job/report-31122026"],
])("no run of a CronJob is made before it is due: %s", (name, workload) => {
  const ownerReferences = [{ kind: "Job", name, controller: true }];
  const creationTimestamp = "2027-01-01T00:00:00Z";
  expect(workloadOf({ namespace: "shop", ownerReferences, creationTimestamp })).toBe(workload);
});
