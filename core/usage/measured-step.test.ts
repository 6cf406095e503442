import { expect, test } from "vitest";
import { addReading, MAX_PODS_PER_STEP, measuredStepSchema, openStepSchema } from "./measured-step.ts";
import fc from "fast-check";

const T = 1_800_000_000;
const both = (value) => ({ cpu: value, memory: value });
const podAt = (id, value, wholeCpu) => ({ id, request: both(1), peak: both(value), wholeCpu });
/** A reading every ten seconds. */
const stretch = (from, to, value, more = {}) =>
  Array.from({ length: (to - from) / 10 }, (_, index) => ({ time: T + from + 10 * index, value, ...more }));

function stepsOf(...stretches) {
  const steps = [];
  let open;
  for (const {
    time,
    value,
    cpuCounts = true,
    spanSeconds = 10,
    pods = [podAt("web", value)],
  } of stretches.flat()) {
    const reading = { total: both(value), outside: both(0), pods };
    const next = addReading(open, reading, { time, spanSeconds, cpuCounts });
    open = openStepSchema.parse(JSON.parse(JSON.stringify(next.open)));
    if (next.closed) steps.push(next.closed);
  }
  return steps;
}

test.each([
  ["one burst", [stretch(0, 70, 1), stretch(70, 80, 9), stretch(80, 310, 1)], { 300: [1, 9, 1, 1, 1] }],
  ["a short gap", [stretch(0, 60, 2), stretch(180, 310, 1)], { 300: [2, 2, 2, 1, 1] }],
  [
    "a long gap",
    [stretch(0, 300, 1), stretch(860, 1210, 2)],
    { 300: [1, 1, 1, 1, 1], 1200: [2, 2, 2, 2, 2] },
  ],
  ["a stall", [stretch(0, 10, 1), stretch(290, 300, 1, { spanSeconds: 280 }), stretch(300, 310, 1)], {}],
  ["a warm-up", [stretch(0, 60, 9, { cpuCounts: false }), stretch(60, 310, 1)], { 300: [1, 1, 1, 1, 1] }],
  [
    "a clock set back over a boundary",
    [stretch(0, 310, 1), stretch(280, 290, 9), stretch(290, 610, 1)],
    { 300: [1, 1, 1, 1, 1], 600: [9, 1, 1, 1, 1] },
  ],
  ["a clock put right", [stretch(90_000, 90_200, 9), stretch(0, 310, 1)], { 300: [1, 1, 1, 1, 1] }],
])("CPU by the minute after %s", (_, stretches, expected) => {
  const totals = stepsOf(...stretches).map(({ time, totals }) => [time - T, totals.map(({ cpu }) => cpu)]);
  expect(Object.fromEntries(totals)).toEqual(expected);
});

test("a pod whose CPU was never measured is absent, not idle", () => {
  const early = { cpuCounts: false, pods: [podAt("gone", 5), podAt("web", 5)] };
  const [{ pods }] = stepsOf(stretch(0, 60, 5, early), stretch(60, 310, 1));
  expect(pods).toEqual([{ ...podAt("web", 1), peak: { cpu: 1, memory: 5 }, meanCpu: 1 }]);
});

test("a pod that owns CPUs for a part of the step has its whole peak too", () => {
  const [{ pods }] = stepsOf(
    stretch(0, 100, 7),
    stretch(100, 200, 1, { pods: [podAt("web", 1, 8)] }),
    stretch(200, 310, 2),
  );
  expect(pods).toEqual([{ ...podAt("web", 7, 8), meanCpu: 6 }]);
});

test("a pod and the one that replaces it have the means of one pod between them", () => {
  const [{ pods }] = stepsOf(
    stretch(0, 100, 900, { pods: [podAt("old", 900)] }),
    stretch(100, 310, 900, { pods: [podAt("new", 900)] }),
  );
  expect(pods.map(({ meanCpu }) => meanCpu)).toEqual([300, 600]);
});

test("the pods of a step are bounded", () => {
  const pods = Array.from({ length: 2000 }, (_, index) => podAt(String(index), 1));
  expect(stepsOf(stretch(0, 10, 1, { pods }), stretch(10, 310, 1))[0].pods).toHaveLength(MAX_PODS_PER_STEP);
});

test("every step is valid, and has the highest reading of its five minutes", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(1000), { minLength: 61, maxLength: 61 }), (values) => {
      const steps = stepsOf(values.map((value, index) => ({ time: T + 10 * index, value })));
      const peaks = [values.slice(0, 30), values.slice(30, 60)].map((part) => Math.max(...part));
      expect(steps.map((step) => measuredStepSchema.parse(step).pods[0].peak)).toEqual(peaks.map(both));
      expect(steps.map(({ totals }) => Math.max(...totals.map(({ cpu }) => cpu)))).toEqual(peaks);
    }),
    { numRuns: 30 },
  );
});
