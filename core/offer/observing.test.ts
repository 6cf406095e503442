import fc from "fast-check";
import { expect, test } from "vitest";
import { observationSchema } from "../crd/observation.ts";
import { rounded, startObservation, withActions, withOffer } from "./observing.ts";

test("the mean weighs each offer by its time, and a long gap counts for nothing", () => {
  const step = fc.tuple(fc.nat(64_000), fc.integer({ min: 1, max: 30 }));
  fc.assert(
    fc.property(fc.array(step, { minLength: 1 }), (steps) => {
      const sums = [...steps, [1e6, 31]].reduce(
        (before, [cpu, seconds]) => withOffer(before, { cpu, memory: 1 }, seconds),
        startObservation(0),
      );
      const seconds = steps.reduce((total, [, each]) => total + each, 0);
      const offers = steps.map(([cpu]) => cpu);
      expect(sums.cpu.mean).toBeCloseTo(
        steps.reduce((total, [cpu, each]) => total + cpu * each, 0) / seconds,
      );
      expect(observationSchema.parse(rounded(sums))).toMatchObject({
        seconds,
        cpu: { least: Math.min(...offers), most: Math.max(...offers) },
      });
    }),
  );
});

const action = (minute, watermark = "busy", rest = {}) => ({
  kind: "throttle",
  dryRun: true,
  cause: { watermark },
  atMs: minute * 60_000,
  ...rest,
});
const HOUR_MS = 3_600_000;

test("counts each period once, however often and for however many pods it is told", () => {
  const actions = [action(1), action(2), action(6), action(30, "busy", { dryRun: false }), action(9999)];
  const once = withActions(startObservation(0), actions, HOUR_MS);
  expect(once.guard).toEqual([
    { action: "throttle", watermark: "busy", periods: 2, last: "1970-01-01T00:06:00Z" },
  ]);
  expect(withActions(once, actions, HOUR_MS)).toBe(once);
});

test("an agent cannot make the list grow without end", () => {
  const actions = Array.from({ length: 100 }, (_, index) => action(1, `w${index}`));
  expect(withActions(startObservation(0), actions, HOUR_MS).guard).toHaveLength(32);
});
