import { expect, test } from "vitest";
import { CONNECT } from "../../proto/master-service.ts";
import { stepOf } from "../../test/support/node-reports.ts";
import { encodeHistory, parseHistoryChunk } from "./chunk.ts";
import { MAX_PODS_PER_STEP, MAX_WORKLOAD_LENGTH } from "./measured-step.ts";
import fc from "fast-check";

const MIB = 2 ** 20;
const bytesOf = (history) => CONNECT.requestSerialize({ history });
const overTheWire = (chunk) => parseHistoryChunk(CONNECT.requestDeserialize(bytesOf(chunk)).history);

const amounts = fc.record({ cpu: fc.nat(1e6), memory: fc.nat(2 ** 30).map((mib) => mib * MIB) });
const pod = fc.record({
  id: fc.constantFrom("a", "b", "__proto__"),
  workload: fc.constantFrom(undefined, "shop/Deployment/web"),
  request: fc.constantFrom({ cpu: 0, memory: 0 }, { cpu: 250, memory: 1e9 + 1 }),
  peak: amounts,
  wholeCpu: fc.option(fc.nat(1e6), { nil: undefined }),
  meanCpu: fc.option(fc.nat(1e6), { nil: undefined }),
});
const step = fc.record({
  pods: fc.uniqueArray(pod, { selector: ({ id }) => id, maxLength: 3 }),
  outside: amounts,
  totals: fc.array(amounts, { minLength: 1, maxLength: 5 }),
});

test("steps arrive as they were", () => {
  fc.assert(
    fc.property(fc.array(step), (untimed) => {
      const steps = untimed.map((parts, index) => ({ ...parts, time: 1_800_000_000 + 600 * index }));
      expect(overTheWire(encodeHistory("uid", steps))).toEqual({ nodeUid: "uid", steps, more: false });
    }),
  );
});

test("an older agent sends no means", () => {
  const chunk = encodeHistory("uid", [stepOf(300)]);
  expect(overTheWire({ ...chunk, podMeanCpu: undefined }).steps).toEqual([stepOf(300)]);
});

test("usage is rounded up", () => {
  const chunk = encodeHistory("uid", [{ ...stepOf(300), outside: { cpu: 0.1, memory: MIB + 1 } }]);
  expect(overTheWire(chunk).steps[0].outside).toEqual({ cpu: 1, memory: 2 * MIB });
});

test.each([
  ["the same 30 pods", 30, () => "", "shop/Deployment/web"],
  ["ever new pods with short names", MAX_PODS_PER_STEP, String, undefined],
  ["ever new pods with the longest names", MAX_PODS_PER_STEP, String, "w".repeat(MAX_WORKLOAD_LENGTH)],
])("a week of %s is cut into chunks that the master takes", (_, count, suffix, workload) => {
  function* week() {
    for (let index = 1; index <= 2016; index++) {
      const whole = stepOf(
        300 * index,
        Array.from({ length: count }, (_, pod) => `${pod}-${suffix(index)}`),
      );
      yield { ...whole, pods: whole.pods.map((pod) => ({ ...pod, workload })) };
    }
  }
  const chunk = encodeHistory("uid", week());
  expect(bytesOf(chunk).length).toBeLessThan(2 ** 19);
  expect(overTheWire(chunk).more).toBe(true);
});

const row = { uid: "a", workload: "", requestCpu: 1, requestMemory: 1, ownsCpus: false };
test.each([
  [{ times: [600, 300] }, "rising multiples"],
  [{ times: [300, 601] }, "rising multiples"],
  [{ times: Array(2017).fill(300) }, "over 2016 steps"],
  [{ times: [], more: true }, "promises more"],
  [{ nodeUid: "x".repeat(254) }, "uid is too long"],
  [{ totalCounts: [0, 10] }, "1 to 5 totals"],
  [{ podCounts: [2 ** 32 - 1, 2] }, "over 1024 pods"],
  [{ outsideCpu: [1] }, "outsideCpu has 1 entries, not 2"],
  [{ podMeanCpu: [1] }, "podMeanCpu has 1 entries, not 4"],
  [{ podMemory: [1, 1, 1, 2 ** 31] }, "too large"],
  [{ podRows: [0, 1, 0, 2] }, "a pod that the chunk lacks"],
  [{ pods: [row, row] }, "the same pod twice"],
  [{ pods: [row, { ...row, uid: "b", ownsCpus: true }] }, "podWholeCpu has 0 entries, not 2"],
  [{ pods: [row, { ...row, uid: "b", requestCpu: NaN }] }, "out of range"],
])("refuses a faulty chunk: %#", (change, problem) => {
  const chunk = encodeHistory("uid", [stepOf(300, ["a", "b"]), stepOf(600, ["a", "b"])]);
  expect(() => overTheWire({ ...chunk, ...change })).toThrow(problem);
});
