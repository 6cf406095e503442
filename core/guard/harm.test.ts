import { expect, test } from "vitest";
import { SimulatedNode } from "../../test/support/simulated-node.ts";
import { HarmLog } from "./harm.ts";

test.each([
  ["beside a batch pod", { job: {} }, 40, [{ podUid: "web", cause: { watermark: "cpu-wait-throttle" } }]],
  ["under the threshold", { job: {} }, 10, []],
  ["with no batch pod", {}, 40, []],
])("a service that waits %s", (_, batch, value, harms) => {
  const node = new SimulatedNode({}, { ...batch, web: { class: "online" } });
  node.signals.set("cpu.online-wait", () => [{ value, podUid: "web" }]);
  expect(node.run(3000).decision.harms).toMatchObject(harms);
});

test("a pod is told of each signal once in ten minutes, and the log is bounded", () => {
  const log = new HarmLog();
  const record = (podUid, signal, minute) => log.record({ podUid, cause: { signal } }, minute * 60_000);
  expect([record("a", "x", 0), record("a", "x", 9), record("a", "y", 9), record("a", "x", 10)]).toEqual([
    true,
    false,
    true,
    true,
  ]);
  for (let pod = 0; pod < 100; pod++) record(String(pod), "x", 10);
  expect(log.recent(10 * 60_000)).toHaveLength(32);
});
