import { expect, test } from "vitest";
import { rowsOf } from "../../test/support/account.ts";
import { accountReport, gainedBy } from "./account-view.ts";
import { accountReportSchema, reportQuerySchema } from "./account.ts";

const HOUR = 3600;
const periodsOf = (...all) =>
  all.map((rows, at) => ({ start: at * HOUR, end: (at + 1) * HOUR, rows: rowsOf(rows) }));
const report = (periods, query = {}, reach = "all") =>
  accountReportSchema.parse(
    accountReport(periods, reportQuerySchema.parse(query), reach, periods.length * HOUR),
  );
const NAMESPACES = periodsOf(
  { a: { soldCpu: HOUR }, b: { soldCpu: 5 * HOUR } },
  { a: { soldCpu: HOUR, soldMemory: 4 * HOUR } },
);

test("rows are summed over the time asked for, ranked, priced and paged", () => {
  expect(report(NAMESPACES, { cpuPrice: "0.5", memoryPrice: ".25" })).toMatchObject({
    from: "1970-01-01T00:00:00Z",
    to: "1970-01-01T02:00:00Z",
    items: [
      { namespace: "b", soldCoreHours: 5, value: 2.5 },
      { namespace: "a", soldCoreHours: 2, soldGibibyteHours: 4, value: 2 },
    ],
    sum: { soldCoreHours: 7, value: 4.5 },
    folded: false,
  });
  expect(report(NAMESPACES, { since: "1h" }).sum).toMatchObject({ soldCoreHours: 1, value: undefined });
  expect(report(NAMESPACES, { offset: 1, limit: 1 })).toMatchObject({
    items: [{ namespace: "a" }],
    total: 2,
  });
  expect(report(NAMESPACES, { search: "B" }).sum.soldCoreHours).toBe(5);
  expect(gainedBy(NAMESPACES, "a")).toEqual({
    since: "1970-01-01T00:00:00Z",
    coreHours: 2,
    gibibyteHours: 4,
  });
  expect([report([]).from, gainedBy([], "a")]).toEqual([undefined, undefined]);
});

test("a caller gets no row, sum or rest of another namespace", () => {
  const one = { soldCpu: HOUR };
  const periods = periodsOf({
    "a/Job/j": one,
    "a/": { soldCpu: 2 * HOUR },
    "ab/Job/j": one,
    "ab/": one,
    "": one,
  });
  expect(report(periods, { by: "workload" }, ["a"])).toMatchObject({
    items: [
      { namespace: "a", workload: "Job/j" },
      { namespace: "a", other: true },
    ],
    sum: { soldCoreHours: 3 },
    folded: true,
  });
});

test.each([
  [
    { soldCpu: 9, unmeasured: 9 },
    { usedCoreHours: undefined, usedGibibyteHours: undefined },
  ],
  [
    { soldCpu: 9, unmeasured: 5, usedCpu: HOUR },
    { usedCoreHours: 1, usedGibibyteHours: undefined, unmeasuredSeconds: 5 },
  ],
  [{ waiting: 9 }, { usedCoreHours: 0, wastedCoreHours: 0, serviceWaitSeconds: undefined }],
  [{ evictions: 1 }, { wastedCoreHours: undefined }],
  [{ serviceMeasured: 9 }, { serviceWaitSeconds: 0 }],
])("what was not measured is not 0: %j", (figures, shown) => {
  expect(report(periodsOf({ a: figures })).items[0]).toMatchObject(shown);
});

test("a node has no time of waiting", () => {
  expect(report(periodsOf({ n: { soldCpu: 1 } }), { by: "node" }).items).toMatchObject([
    { node: "n", waitingSeconds: undefined },
  ]);
});

test.each([
  ...["30", "0", "0d", "-1d", "1w", "yesterday"].map((since) => [{ since }, /such as 90m/]),
  [{ since: "91d" }, /90d at most/],
  ...["0,03", "$3", "-1", "1e3", "NaN", "Infinity", " 1"].map((cpuPrice) => [{ cpuPrice }, /such as 0.035/]),
  [{ by: "node", namespace: "a" }, /cannot be narrowed/],
])("%j is refused", (query, message) => {
  expect(reportQuerySchema.safeParse(query).error.issues.map((issue) => issue.message)).toEqual([
    expect.stringMatching(message),
  ]);
});
