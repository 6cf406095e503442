import fc from "fast-check";
import { expect, test } from "vitest";
import { namedRows, rowsOf } from "../../test/support/account.ts";
import { sum } from "../base/sum.ts";
import { periodsSince, shrinkArchive, sumRows, withPeriod } from "./archive.ts";
import { figureOf } from "./figures.ts";

const HOUR = 3600;
const DAY = 24 * HOUR;
const soldIn = (periods) => sum(sumRows(periods).values(), (figures) => figureOf(figures, "soldCpu"));

test("after 120 days it has the last 90, the latest by the hour and none longer than a day", () => {
  let periods = [];
  for (let start = 0; start < 120 * DAY; start += HOUR) {
    periods = withPeriod(
      periods,
      { start, end: start + HOUR, rows: rowsOf({ a: { soldCpu: HOUR } }) },
      "namespace",
    );
  }
  const lengths = periods.map(({ start, end }) => end - start);
  expect([periods.length, lengths.at(-1), lengths.at(-3)]).toEqual([240, HOUR, HOUR]);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(1.25 * DAY);
  expect(periods[0].start).toBeLessThanOrEqual(30 * DAY);
  expect(periods[0].end).toBeGreaterThan(30 * DAY - HOUR);
  expect(namedRows(sumRows(periods))).toEqual({ a: { soldCpu: 120 * DAY - periods[0].start } });
});

test("a period that a wrong clock has ended a year late deletes no other", () => {
  const [first, late] = [
    [0, HOUR],
    [HOUR, 365 * DAY],
  ].map(([start, end]) => ({ start, end, rows: new Map() }));
  expect(withPeriod([first], late, "node")).toEqual([first, late]);
});

test("shrinking keeps the sum and leaves no gap", () => {
  const rows = fc.dictionary(
    fc.stringMatching(/^[a-c]\/[a-z]$/),
    fc.record({ soldCpu: fc.integer({ min: 1, max: 99 }) }),
  );
  fc.assert(
    fc.property(
      fc.array(rows, { minLength: 1, maxLength: 20 }),
      fc.integer({ min: 1, max: 99 }),
      (all, percent) => {
        const periods = all.map((each, at) => ({
          start: at * HOUR,
          end: (at + 1) * HOUR,
          rows: rowsOf(each),
        }));
        const count = (some) => sum(some, (period) => period.rows.size);
        const before = soldIn(periods);
        const shrunk = shrinkArchive(periods, "workload", percent / 100);
        expect([soldIn(shrunk), soldIn(periods)]).toEqual([before, before]);
        expect(count(shrunk)).toBeLessThanOrEqual((count(periods) * percent) / 100 + shrunk.length);
        expect([...shrunk.map(({ start }) => start), all.length * HOUR]).toEqual([
          0,
          ...shrunk.map(({ end }) => end),
        ]);
      },
    ),
  );
});

test.each([
  [-5, [0, 100, 130]],
  [50, [0, 100, 130]],
  [51, [100, 130]],
  [139, [130]],
  [140, []],
])("a report since %i has the periods that start at %j", (since, starts) => {
  const periods = [
    [0, 100],
    [100, 130],
    [130, 140],
  ].map(([start, end]) => ({ start, end, rows: new Map() }));
  expect(periodsSince(periods, since).map(({ start }) => start)).toEqual(starts);
});
