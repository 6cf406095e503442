import { expect, test } from "vitest";
import { disruptionsSchema, meteredPod } from "./metered-pod.ts";

const pod = (podClass, status, terminating = false) =>
  meteredPod({
    namespace: "a",
    name: "p",
    class: podClass,
    terminating,
    oversold: { cpu: 1, memory: 1 },
    status,
  });
const ended = (reason, second) => ({
  terminated: { reason, finishedAt: new Date(second * 1000).toISOString() },
});

test.each([
  ["EvictionByEvictionAPI", "True", "Running", true, "evicted"],
  ["PreemptionByScheduler", "True", "Failed", true, "evicted"],
  ["EvictionByEvictionAPI", "True", "Running", false, undefined],
  ["EvictionByEvictionAPI", "False", "Running", true, undefined],
  ["TerminatedByGleaner", "True", "Failed", false, "killed"],
  ["TerminatedByGleaner", "True", "Succeeded", false, undefined],
  ["TerminationByKubelet", "True", "Failed", false, "killed"],
])(
  "%s=%s on a pod that is %s, being deleted: %s, is %s",
  (reason, status, phase, terminating, disruption) => {
    const conditions = disruptionsSchema.parse([
      { type: "Ready", status: "True" },
      { type: "DisruptionTarget", status, reason },
    ]);
    expect(pod("oversold", { phase, conditions }, terminating).disruption).toBe(disruption);
  },
);

test("a pod ends with its last container, and only once it has finished", () => {
  const containerStatuses = [{ state: ended("Completed", 9) }, { state: ended("Error", 7) }];
  expect(pod("offline", { phase: "Failed", containerStatuses }).endMs).toBe(9000);
  expect(pod("offline", { phase: "Running", containerStatuses }).endMs).toBeUndefined();
});

test("a service's kills are those for memory and the kubelet's eviction, and a system pod is no service", () => {
  const containerStatuses = [
    { name: "a", state: ended("OOMKilled", 9), lastState: ended("OOMKilled", 9) },
    { name: "b", state: ended("Error", 9), lastState: ended("OOMKilled", 5) },
  ];
  expect(pod("online", { phase: "Running", containerStatuses }).kills).toHaveLength(2);
  expect(pod("dedicated", { phase: "Failed", reason: "Evicted" }).kills).toHaveLength(1);
  expect(pod("oversold", { phase: "Running", containerStatuses }).kills).toEqual([]);
  expect(pod("system", { phase: "Running", containerStatuses })).toBeUndefined();
});
