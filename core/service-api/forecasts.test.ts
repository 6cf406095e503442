import { expect, test } from "vitest";
import { forecastProfile } from "../../test/support/forecast-profile.ts";
import { forecastDetailOf } from "./forecasts.ts";

const NOW = 1_800_057_600;

test("a step in which no pod was measured is a gap, like those that are yet to come", () => {
  const { series } = forecastDetailOf(forecastProfile("web", NOW, [700, 0, 1]), NOW);
  expect(series.slice(285, 289).map(({ used }) => used)).toEqual([700, undefined, 1, undefined]);
});
