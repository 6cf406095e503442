import { expect, test } from "vitest";
import { CONNECT } from "../../proto/master-service.ts";
import { GI, reportOf } from "../../test/support/node-reports.ts";
import { isReportDue, parseReport, reportDelta } from "./report.ts";
import fc from "fast-check";

const guard = {
  evictions: [{ podUid: "job", cause: { value: 1 } }],
  pressures: [{ condition: "CPUPressure", taintEffect: "", cause: { value: 1 } }],
  actions: [{ id: "1" }, { id: "2" }],
  throttled: [],
  kills: [],
};
const last = { ...reportOf("a"), guard };
const measuring = (change) => ({ measurement: { ...last.measurement, ...change } });
const guarding = (change) => ({ guard: { ...guard, ...change } });

test.each([
  ["nothing", {}, false],
  ["noise", measuring({ usage: { cpu: 1150, memory: 10.2 * GI } }), false],
  ["a fall", measuring({ usage: { cpu: 0, memory: 0 } }), false],
  ["a rise in CPU", measuring({ usage: { cpu: 1300, memory: 10 * GI } }), true],
  ["a rise in memory", measuring({ usage: { cpu: 1000, memory: 11 * GI } }), true],
  ["a busy new pod", measuring({ newPods: [{ uid: "web", usage: { cpu: 900, memory: 0 } }] }), true],
  ["another placement", { placement: { ...last.placement, pinnableCpus: 0 } }, true],
  ["a rebuilt node", { nodeUid: "other" }, true],
  ["a failed measurement", { measurement: undefined, measurementProblem: "no cgroups" }, true],
  ["an eviction's reading", guarding({ evictions: [{ podUid: "job", cause: { value: 2 } }] }), false],
  ["a throttle's limit", guarding({ throttled: [{ podUid: "job", limit: 5 }] }), false],
  ["an old action forgotten", guarding({ actions: [{ id: "2" }] }), false],
  ["another victim", guarding({ evictions: [{ podUid: "other" }] }), true],
  ["a kill", guarding({ kills: [{ podUid: "job" }] }), true],
  ["a pressure lifted", guarding({ pressures: [] }), true],
  ["a new action", guarding({ actions: [{ id: "2" }, { id: "3" }] }), true],
])("is %s news?", (_, change, isNews) => {
  expect(isReportDue({ ...last, ...change }, last, 1000)).toBe(isNews);
  expect(isReportDue({ ...last, ...change }, last, 5000)).toBe(true);
});

const overTheWire = (delta) => CONNECT.requestDeserialize(CONNECT.requestSerialize(delta));
const lists = { evictions: [], actions: [], pressures: [], throttled: [], unavailable: [], plugins: [] };
const calm = { ...lists, kills: [], harms: [], pluginReports: "" };
const cause = { watermark: "memory", signal: "memory", scope: "", unit: "bytes", limit: 1, why: "" };
const kills = [{ podUid: "job", namespace: "batch", name: "job", cause, frees: 5, atMs: 1.8e12 }];
const { measurement, placement } = reportOf("a");

test("the master gets each report whole, whatever changes", () => {
  const parts = fc.record({
    measurement: fc.constantFrom(undefined, measurement, { ...measurement, profiledPods: ["web"] }),
    placement: fc.constantFrom(undefined, placement, { ...placement, pinnableCpus: 1 }),
    guard: fc.constantFrom(undefined, calm, { ...calm, pluginReports: "{}" }, { ...calm, kills }),
  });
  fc.assert(
    fc.property(fc.array(parts), (changes) => {
      let sent, got;
      for (const change of changes) {
        const report = { ...reportOf("a"), ...change };
        got = parseReport(overTheWire(reportDelta(report, sent)), got);
        sent = report;
        expect(got).toEqual(report);
      }
    }),
  );
});

test("a batch for the account is sent once on a stream, and a faulty one spoils no report", () => {
  const account = { meter: "0123456789ab", from: 0, to: 5, rows: [{ workload: "a/Job/j", figures: [1.5] }] };
  const report = { ...reportOf("a"), account };
  const received = (sent, last) => parseReport(overTheWire(reportDelta(sent, last)), report).account;
  const faulty = { ...report, account: { ...account, to: 0 } };
  expect([received(report), received({ ...report }, report), received(faulty)]).toEqual([
    account,
    undefined,
    undefined,
  ]);
});

test("a calm node's report is small", () => {
  const report = () => reportOf("a", { measurement: { profiledPods: Array(250).fill("u".repeat(36)) } });
  expect(CONNECT.requestSerialize(reportDelta(report(), report())).length).toBeLessThan(64);
});

test.each(["samePlacement", "sameProfiledPods", "sameGuard"])("%s is refused in a first report", (flag) => {
  expect(() => parseReport(overTheWire({ ...reportOf("a"), [flag]: true }), undefined)).toThrow("no earlier");
});
