import { expect, test } from "vitest";
import { forecastProfile } from "../../test/support/forecast-profile.ts";
import { seeded } from "./seeded.ts";
import { forecastOfProfile, isForecastWorthWriting, judgeHistory } from "./workload-forecast.ts";

const MIDNIGHT = 1_800_057_600;
const NOON = MIDNIGHT + 12 * 3600;
const dayOf = (totalAt) => Array.from({ length: 288 }, (_, step) => totalAt(step));
/** It peaks from noon to one. */
const usual = dayOf((step) => (step >= 144 && step < 156 ? 4000 : 1000));
const quiet = dayOf(() => 200);
const random = seeded(1);
const noise = () => dayOf(() => Math.round(1000 * random()));
const historyOf = (...days) => ({
  workload: "shop/Deployment/web",
  until: MIDNIGHT,
  millicores: days.flat(),
});

test.each([
  ["no pod", [], /^too little history.*no pod/],
  ["under two days", [usual, usual.slice(1)], /^too little history.*47.9 hours/],
  ["two days alike", [usual, usual], /^a daily pattern: 2 of the last 2/],
  ["a week with its weekend", [usual, usual, usual, quiet, quiet, usual, usual], /^a daily pattern: 5 of/],
  ["one incident", [usual, usual, usual.with(9, 1e6), usual], /^a daily pattern: 3 of/],
  ["a peak on one day of two", [usual, dayOf(() => 1000)], /^no daily pattern/],
  ["a flat line", [quiet, quiet, quiet], /^no daily pattern/],
  ["noise", [noise(), noise(), noise(), noise()], /^no daily pattern/],
  ["a steady fall", [3, 2, 1].map((day) => dayOf((step) => 288 * day - step)), /^no daily pattern/],
])("the verdict on %s", (_, days, reason) => {
  const verdict = judgeHistory(historyOf(...days));
  expect(verdict.reason).toMatch(reason);
  expect(verdict.ready).toBe(verdict.reason.startsWith("a daily"));
});

const profileOf = (...days) => forecastProfile("web", MIDNIGHT, days.flat());

test.each([
  [NOON - 601, 1000],
  [NOON - 600, 4000],
  [NOON + 3599, 4000],
  [NOON + 3600, 1000],
])("the forecast covers a peak from the lead time before it to its end %#", (now, millicores) => {
  const profile = profileOf(usual, usual.with(141, 1e6), usual);
  expect(forecastOfProfile(profile, now)).toMatchObject({ millicores, requests: millicores / 500 });
});

test("a day that runs below the usual lowers the forecast, and one that runs above does not raise it", () => {
  const afterMorning = (total) =>
    forecastOfProfile(
      forecastProfile("web", NOON - 600, [...usual, ...usual, ...Array(142).fill(total)]),
      NOON,
    );
  expect(afterMorning(200)).toMatchObject({ terms: { usual: 4000, shortfall: 800 }, millicores: 3200 });
  expect(afterMorning(3000).millicores).toBe(4000);
});

test.each([
  ["the whole hour", Array(12).fill(0), 0],
  ["half of a usual hour", [...Array(6).fill(1000), ...Array(6).fill(0)], 0],
  ["half of a quiet hour", [...Array(6).fill(0), ...Array(6).fill(200)], 800],
])("what was not measured is no shortfall: %s", (_, lastHour, shortfall) => {
  const history = [...usual, ...usual, ...Array(130).fill(1000), ...lastHour];
  const { terms } = forecastOfProfile(forecastProfile("web", NOON - 600, history), NOON);
  expect(terms).toEqual({ usual: 4000, shortfall });
});

const ready = profileOf(usual, usual);
test.each([
  [{ spec: undefined }, NOON, "faulty"],
  [{ spec: { ...ready.spec, forecast: undefined } }, NOON, "it is off"],
  [{ status: undefined }, NOON, "not looked"],
  [{ spec: { ...ready.spec, targetRef: { kind: "Deployment", name: "db" } } }, NOON, "not looked"],
  [{}, NOON + 86_400, "over a day old"],
  [{ status: { forecast: judgeHistory(historyOf(quiet, quiet)) } }, NOON, "no daily pattern"],
])("it asks for nothing, and says why %#", (change, now, reason) => {
  expect(forecastOfProfile({ ...ready, ...change }, now)).toMatchObject({
    ready: false,
    millicores: 0,
    requests: 0,
    reason: expect.stringContaining(reason),
  });
});

test.each([
  ["one more step", { until: MIDNIGHT + 300, reason: "a daily pattern: 3 of 3" }, false],
  ["an hour", { until: MIDNIGHT + 3600 }, true],
  ["another verdict", { reason: "no daily pattern: 1 of 2" }, true],
  ["another node's past", { millicores: [...usual, ...usual].map((total) => total + 100) }, true],
  ["a new request", { request: 100 }, true],
])("whether the status is written after %s", (_, change, expected) => {
  const before = judgeHistory(historyOf(usual, usual));
  expect(isForecastWorthWriting(before, { ...before, ...change })).toBe(expected);
});
