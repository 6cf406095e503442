import { expect, test } from "vitest";
import { accountReport } from "../../core/service-api/account-view.ts";
import { reportQuerySchema } from "../../core/service-api/account.ts";
import { rowsOf } from "../../test/support/account.ts";
import { coverageWarning, formatCsv, formatReport } from "./format.ts";

const rows = rowsOf({
  "007/=cmd/x": { soldCpu: 4_500_000, usedCpu: 36, waiting: 600, evictions: 2, wastedCpu: 18 },
  "shop/": { soldCpu: 3600, unmeasured: 90, serviceMeasured: 50, serviceWait: 5 },
});
const report = (query, periods = [{ start: 0, end: 3600, rows }]) =>
  accountReport(periods, reportQuerySchema.parse({ by: "workload", ...query }), "all", 3600);

test("the table marks what was not measured, and says what it covers", () => {
  expect(
    formatReport(report({ cpuPrice: "2" }))
      .split("\n")
      .map((line) => line.replace(/ {2,}/g, "|")),
  ).toEqual([
    "NAMESPACE|WORKLOAD|CORE-H SOLD|USED|GIB-H SOLD|USED|WAITED|THROTTLED|EVICTED|CORE-H WASTED|SERVICES WAITED|KILLED|VALUE",
    "007|=cmd/x|1,250|0.01|0|0|10m|0|2|0.005|-|0|2,500.00",
    "shop|(other)|1|-|0|-|0|0|0|0|5s|0|2.00",
    "TOTAL|1,251|0.01|0|-|10m|0|2|0.005|5s|0|2,502.00",
    "",
    "From 1970-01-01T00:00:00Z to 1970-01-01T01:00:00Z. Times are summed over pods, and - is not measured.",
    expect.stringContaining("not measured for 90 seconds"),
    expect.stringContaining("under (other)"),
  ]);
  expect(formatReport(report({}))).not.toContain("VALUE");
  expect(formatReport(report({}, []))).toContain("Nothing is on record");
});

test("a report that covers another time than was asked for has a warning", () => {
  expect(["62m", "30d"].map((since) => coverageWarning(report({}), since))).toEqual([
    undefined,
    expect.stringContaining("covers 60 minutes"),
  ]);
});

test("in CSV, names stay text and what was not measured is empty", () => {
  const span = "1970-01-01T00:00:00Z,1970-01-01T01:00:00Z";
  expect(formatCsv(report({})).split("\n")).toEqual([
    "namespace,workload,from,to,soldCoreHours,usedCoreHours,soldGibibyteHours,usedGibibyteHours,unmeasuredSeconds," +
      "waitingSeconds,throttledSeconds,evictions,wastedCoreHours,serviceWaitSeconds,serviceMeasuredSeconds,serviceKills,value",
    `'007,'=cmd/x,${span},1250,0.01,0,0,0,600,0,2,0.005,,0,0,`,
    `shop,(other),${span},1,,0,,90,0,0,0,0,5,50,0,`,
  ]);
});
