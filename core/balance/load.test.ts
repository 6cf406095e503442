import fc from "fast-check";
import { expect, test } from "vitest";
import { classMarks } from "../../test/support/class-marks.ts";
import { GI, reportOf } from "../../test/support/node-reports.ts";
import { DEFAULT_POLICY } from "../crd/policy.ts";
import { makeOffer } from "../offer/offer.ts";
import { toBoundPod } from "../pod/bound-pod.ts";
import { heatOf, isAbove, rate, serviceLoadOf } from "./load.ts";

const THRESHOLDS = { cpuPercent: 65, memoryPercent: 95 };
const HOLD_MS = 300_000;

const podOf = (uid, podClass, cpu) =>
  toBoundPod({
    metadata: { uid, ...classMarks(podClass) },
    spec: { containers: [{ name: "main", resources: { requests: { cpu } } }] },
  });

/** Of a node with 10 CPUs, whose forecast is 1 CPU above the peak. */
function loadOf(pods, parts) {
  const forecastOf = ({ peak }) => ({
    cpu: { peak: peak.cpu + 1000, base: peak.cpu, margin: 1000, parts: [] },
    memory: { peak: peak.memory, base: peak.memory, margin: 0, parts: [] },
  });
  const report = reportOf("a", parts);
  const input = {
    mode: "colocation",
    allocatable: { cpu: 10_000, memory: 100 * GI },
    conditions: [],
    policy: DEFAULT_POLICY,
    pods,
    agent: { is: "reporting", report },
    forecast: forecastOf(report.measurement),
    likelyNeed: () => undefined,
  };
  return serviceLoadOf(input, makeOffer(input), forecastOf);
}

test("the load is the forecast, and a pod that has only just been bound counts at once", () => {
  expect(loadOf([], {})).toMatchObject({
    foreseen: { cpu: 0.3, memory: 0.2 },
    used: { cpu: 0.1, memory: 0.1 },
  });
  expect(loadOf([podOf("new", "online", "4")], {})).toMatchObject({
    foreseen: { cpu: 0.7 },
    used: { cpu: 0.1 },
  });
});

test("offline pods count neither when they are measured nor while they are new", () => {
  const pods = ["old", "young", "unseen"].map((uid) => podOf(uid, "offline", "2"));
  const usage = { cpu: 7000, memory: 50 * GI };
  const measurement = {
    usage,
    peak: usage,
    offline: { cpu: 6000, memory: 40 * GI },
    profiledPods: ["old"],
    newPods: [{ uid: "young", usage: { cpu: 2000, memory: GI } }],
  };
  expect(loadOf(pods, { measurement })).toMatchObject({
    foreseen: { cpu: 0.2, memory: 0.1 },
    used: { cpu: 0.1, memory: 0.1 },
  });
});

test("exclusive CPUs are neither load nor room", () => {
  const pins = [{ podUid: "db", container: "main", cpus: "5-9", owned: "5-9", mems: "" }];
  expect(loadOf([], { placement: { pins } })).toMatchObject({ foreseen: { cpu: 0.6 }, used: { cpu: 0.2 } });
});

/** The level after each of these shares of CPU, which are a minute apart. */
function levelsAfter(shares, { hasForecast = true, from = undefined } = {}) {
  let rating = from && { level: from, confirmedAtMs: 0 };
  return shares.map((cpu, minute) => {
    const load = { foreseen: { cpu, memory: 0 }, hasForecast };
    rating = rate(rating, load, THRESHOLDS, { nowMs: minute * 60_000, holdMs: HOLD_MS });
    return rating?.level;
  });
}

test.each([
  ["rises at once", [0.1, 0.4, 0.5, 0.65, 0.82], {}, ["low", "medium", "high", "hot", "overloaded"]],
  ["falls after the hold", [0.7, 0, 0, 0, 0, 0], {}, ["hot", "hot", "hot", "hot", "hot", "low"]],
  ["stays for a load just under it", [0.7, ...Array(6).fill(0.63)], {}, Array(7).fill("hot")],
  [
    "is not called cool without a forecast",
    [0, 0.4, 0.7],
    { hasForecast: false },
    [undefined, undefined, "hot"],
  ],
  [
    "does not fall without a forecast",
    Array(7).fill(0),
    { hasForecast: false, from: "high" },
    Array(7).fill("high"),
  ],
])("a level %s", (_, shares, options, levels) => {
  expect(levelsAfter(shares, options)).toEqual(levels);
});

test("memory has a threshold of its own", () => {
  expect(heatOf({ cpu: 0, memory: 0.95 }, THRESHOLDS)).toBe(1);
});

test("a node over the threshold is always hot, and a level falls at most once in each hold", () => {
  fc.assert(
    fc.property(
      fc.array(fc.double({ min: 0, max: 1, noNaN: true }), { maxLength: 60, size: "max" }),
      (shares) => {
        const levels = levelsAfter(shares);
        for (const [at, share] of shares.entries())
          if (share > 0.65) expect(levels[at]).toMatch(/hot|overloaded/);
        const falls = levels.flatMap((level, at) => (at > 0 && isAbove(levels[at - 1], level) ? at : []));
        for (const [index, at] of falls.entries())
          expect(at - (falls[index - 1] ?? 0)).toBeGreaterThanOrEqual(5);
      },
    ),
  );
});
