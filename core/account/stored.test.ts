import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { namedRows, rowsOf } from "../../test/support/account.ts";
import { formatArchive, formatLedger, parseArchive, parseLedger } from "./stored.ts";

const fixture = (name) => readFileSync(new URL(`fixture/${name}.json`, import.meta.url), "utf8");

test("a ledger of version 1 opens", () => {
  const ledger = parseLedger(fixture("ledger-v1"));
  expect([ledger.start, ledger.end, [...ledger.meters]]).toEqual([
    1800003600,
    1800003660,
    [["0123456789ab", 4210]],
  ]);
  expect(namedRows(ledger.rows.namespace).shop).toEqual({
    ...{ soldCpu: 1.5, soldMemory: 2, usedCpu: 3, usedMemory: 4, unmeasured: 5, waiting: 6, throttled: 7 },
    ...{ evictions: 8, wastedCpu: 9, serviceWait: 10, serviceMeasured: 11, serviceKills: 12 },
  });
  expect(namedRows(ledger.rows.workload)).toEqual({ "shop/Job/train": { soldCpu: 1.5 } });
  expect(parseLedger(formatLedger(ledger))).toEqual(ledger);
});

test("an archive of version 1 opens", () => {
  expect(parseArchive(fixture("archive-v1")).map(({ end, rows }) => [end, namedRows(rows)])).toEqual([
    [1800000000, { "": { soldCpu: 1 }, "shop/Job/train": { soldCpu: 2, soldMemory: 4 } }],
    [1800003600, { "shop/": { soldCpu: 5 }, "shop/Job/train": { soldCpu: 6 } }],
  ]);
});

test.each([
  ['"version": 1', '"version": 2'],
  ["[0, 2]", "[0, 3]"],
  ["[5, 6]", '[5, "6"]'],
  ["[5, 6]", "[5, -6]"],
])("an archive with %s changed to %s is refused", (good, bad) => {
  expect(fixture("archive-v1")).toContain(good);
  expect(() => parseArchive(fixture("archive-v1").replace(good, bad))).toThrow();
});

test("an archive keeps any name, and six digits of each figure", () => {
  const soldCpu = fc.double({ min: 0.001, max: 1e18, noNaN: true });
  fc.assert(
    fc.property(fc.array(fc.dictionary(fc.string(), fc.record({ soldCpu }))), (all) => {
      const periods = all.map((rows, start) => ({ start, end: start + 1, rows: rowsOf(rows) }));
      parseArchive(formatArchive(periods)).forEach(({ rows }, at) => {
        expect([...rows.keys()]).toEqual([...periods[at].rows.keys()].sort());
        for (const [key, [figure]] of periods[at].rows)
          expect(Math.abs(rows.get(key)[0] - figure)).toBeLessThanOrEqual(Math.max(0.00051, figure * 5.1e-6));
      });
    }),
  );
});
