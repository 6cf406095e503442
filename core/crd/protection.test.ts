import { expect, test } from "vitest";
import { describeIssues } from "../base/errors.ts";
import { protectionSettingsSchema, watermarksOf } from "./protection.ts";

const inForce = (protection) => watermarksOf(protectionSettingsSchema.parse(protection));
const CPU = { name: "own", signal: "cpu.usage", action: "throttle", above: "80%" };

test.each([
  [{ signal: "cpu.use" }, /\.signal: use one of cpu\.usage, /],
  [{ signal: undefined }, /\[0\]: give it a signal, or the name of a default watermark: cpu-throttle/],
  [{ action: undefined }, /\.action: use throttle/],
  [{ above: undefined }, /\.above: cpu\.usage is worse when higher/],
  [{ below: "1" }, /\.below: cpu\.usage is worse when higher, so give its threshold as above/],
  [{ above: "2Gi" }, /\.above: write CPUs/],
  [{ restoreAt: "81%" }, /\.restoreAt: it may not be above the threshold/],
  [{ signal: "cpu.load" }, /\.action: throttle does not relieve cpu\.load/],
  [{ signal: "io.pressure" }, /\.action: throttle does not relieve io\.pressure/],
  [{ pods: { classes: ["online"] } }, /\.pods: only oversold and offline/],
  [{ action: "evict", pods: { classes: ["system"] } }, /\.pods\.classes\[0\]/],
  [{ action: "stopScheduling", pods: {} }, /\.pods: it is only for/],
  [{ taintEffect: "NoSchedule" }, /\.taintEffect: it is only for/],
  [{ gracePeriodSeconds: 1 }, /\.gracePeriodSeconds: it is only for/],
  [{ onlyIfBatchAtFault: true }, /\.onlyIfBatchAtFault: it is only for/],
  [{ above: null }, /\.above: expected a quantity/],
])("refuses a watermark with %j", (change, complaint) => {
  const { error } = protectionSettingsSchema.safeParse({ watermarks: [{ ...CPU, ...change }] });
  expect(describeIssues(error)).toMatch(complaint);
});

const series = { name: "p99", port: 80, metric: "latency" };
test.each([
  [{ watermarks: [CPU, CPU] }, /^watermarks\[1\]\.name: an earlier one/],
  [{ series: [series, series] }, /^series\[1\]\.name: an earlier one/],
  [{ floor: { cpu: "1m" } }, /^floor\.cpu: the least is 10m/],
  [{ floor: { disk: "lots" } }, /^floor\.disk: "lots" is not a quantity/],
])("refuses %j", (protection, complaint) => {
  expect(describeIssues(protectionSettingsSchema.safeParse(protection).error)).toMatch(complaint);
});

test("merges with the defaults by name", () => {
  const watermarks = [
    { name: "cpu-throttle", above: "70%" },
    { name: "memory-evict", enabled: false },
    { name: "oversold-cpu-evict" },
    { name: "cpu-stop", signal: "cpu.load", above: "100%" },
  ];
  const merged = Object.fromEntries(inForce({ watermarks }).map((each) => [each.name, each]));
  expect(merged["cpu-throttle"]).toMatchObject({
    threshold: { percent: 70 },
    restoreAt: undefined,
    triggerCount: 1,
  });
  expect(merged["cpu-stop"]).toMatchObject({ action: "stopScheduling", triggerMs: 0 });
  expect(Object.keys(merged)).toEqual(expect.arrayContaining(["oversold-cpu-evict", "memory-stop"]));
  expect(Object.keys(merged)).not.toContain("memory-evict");
  expect(inForce({ defaults: false, watermarks })).toHaveLength(3);
});

test("what the schema gives, it takes again: the checkpoint holds it", () => {
  const parsed = protectionSettingsSchema.parse({ watermarks: [CPU], series: [series] });
  expect(protectionSettingsSchema.parse(JSON.parse(JSON.stringify(parsed)))).toEqual(parsed);
});
