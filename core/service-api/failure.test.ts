import { expect, test } from "vitest";
import { classMarks } from "../../test/support/class-marks.ts";
import { DIALECTS } from "../dialects/dialect.ts";
import { batchWorkAt, failureOf, podRecordSchema } from "./failure.ts";

const at = (minute) => `2026-01-05T08:${minute}:00Z`;
const ended = (reason, minute) => ({ terminated: { reason, finishedAt: at(minute) } });
const podOf = (status, name = "p", podClass = "online") =>
  podRecordSchema.parse({
    metadata: { namespace: "shop", name, ...classMarks(podClass) },
    spec: { containers: [{ name: "main", resources: { requests: { cpu: "100m", memory: "1Mi" } } }] },
    status: { startTime: at(10), ...status },
  });

test.each([
  [{ phase: "Failed", reason: "OutOfcpu", message: "Pod was rejected: no room" }, "kubeletRefused", at(10)],
  [
    { phase: "Failed", reason: "Evicted", containerStatuses: [{ name: "m", state: ended("Error", 20) }] },
    "kubeletEvicted",
    at(20),
  ],
  [
    { phase: "Running", containerStatuses: [{ name: "m", lastState: ended("OOMKilled", 30) }] },
    "kernelKilled",
    at(30),
  ],
  [{ phase: "Failed", reason: "MaxWaitExceeded" }, undefined, undefined],
  [{ phase: "Failed", containerStatuses: [{ name: "m", state: ended("Error", 20) }] }, undefined, undefined],
])("%j is %s", (status, cause, time) => {
  const failure = failureOf(podOf(status));
  expect([failure?.cause, failure?.time]).toEqual([cause, time]);
});

test("counts the batch pods that ran at the time, and the actions around it", () => {
  const finished = (minute) => ({
    phase: "Succeeded",
    containerStatuses: [{ name: "m", state: ended("", minute) }],
  });
  const pods = [
    podOf({}, "service"),
    podOf({}, "running", "offline"),
    podOf(finished(40), "ended-after", "offline"),
    podOf(finished(20), "ended-before", "offline"),
    podOf({ startTime: at(31) }, "started-after", "offline"),
  ];
  expect(batchWorkAt(at(30), pods, [{ time: at(31) }, { time: at(20) }, { time: at(28) }], DIALECTS)).toEqual(
    {
      pods: ["shop/running", "shop/ended-after"],
      count: 2,
      requested: { cpu: 200, memory: 2 * 2 ** 20 },
      actions: [{ time: at(28) }, { time: at(31) }],
    },
  );
});
