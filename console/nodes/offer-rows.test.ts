import { expect, test } from "vitest";
import { describeRisk, offerRows } from "./offer-rows.ts";

const TERMS = { allocatable: 100, reserve: 10, base: 30, margin: -2, owned: 8, newPods: 4, forecast: 40 };
const SELLING = { isSelling: true, isMeasured: true };

test.each([
  [25, "Forecast peak", 50],
  [70, "Usage now", 20],
])("at a usage of %d the rows subtract %s, and add up to the offer", (usage, label, offer) => {
  const rows = offerRows({ ...TERMS, usage, offer, bound: 0, published: offer }, SELLING);
  const taken = rows.filter(({ sign }) => sign === "−");
  expect(taken.map((row) => row.label)).toEqual(["Reserve", label]);
  expect(taken.reduce((left, { value }) => left - value, TERMS.allocatable)).toBe(offer);
  expect(taken[1].bar.from).toBe(offer);
  const parts = rows.filter(({ depth }) => depth === 1);
  expect(parts.reduce((sum, { value }) => sum + value, 0)).toBe(TERMS.forecast);
});

test("the policy's risk is claimed only for the forecaster that aims at it", () => {
  const risk = { asked: 0.01, node: { forecasts: 200, share: 0.05 } };
  const met = "The real peak exceeded 5% of 200 recent forecasts here.";
  expect(describeRisk({ risk }, "adaptive")).toBe(`${met} The policy accepts a risk of 1%.`);
  expect(describeRisk({ risk }, "peak")).toBe(met);
  expect(describeRisk({ risk: { asked: 0.01, node: { forecasts: 0, share: 0 } } }, "peak")).toBe("");
});

test.each([
  ["does not sell", 25, "Not for sale"],
  ["uses more than it has", 120, "Shortfall"],
])("the rows of a node that %s add up to 0", (_, usage, label) => {
  const rows = offerRows({ ...TERMS, usage, offer: 0, bound: 0, published: 0 }, SELLING);
  const steps = rows.filter(({ depth, sign }) => depth === 0 && ["−", "+"].includes(sign));
  expect(steps.at(-1).label).toBe(label);
  expect(steps.reduce((left, { sign, value }) => left + (sign === "+" ? value : -value), 100)).toBe(0);
});

test.each([
  [50, 0, undefined],
  [40, 0, "rounded down"],
  [0, 60, "more is sold"],
  [0, 10, "withdrawn"],
])("%d published of 50, with %d sold, is explained as %s", (published, bound, words) => {
  const { note } = offerRows({ ...TERMS, usage: 25, offer: 50, bound, published }, SELLING).at(-1);
  expect(note).toEqual(words && expect.stringContaining(words));
});

test("usage that was not measured has no figure", () => {
  const rows = offerRows({ ...TERMS, usage: 0, offer: 0 }, { isSelling: false, isMeasured: false });
  expect(rows.find(({ label }) => label === "Usage now")).toMatchObject({ value: undefined });
});
