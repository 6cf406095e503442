import { expect, test } from "vitest";
import { reporting } from "../../test/support/protection-rig.ts";
import { Observations } from "./observations.ts";

const offerOf = (cpu, held = false) => ({ held, cpu: { offer: cpu }, memory: { offer: 1 } });

function lead(stored = undefined) {
  const clock = { ms: 0 };
  const profiles = { synced: true, get: () => ({ status: { observed: stored } }) };
  const options = { cache: { profiles }, nowMs: () => clock.ms, nowSeconds: () => clock.ms / 1000 };
  return { clock, observations: new Observations(options) };
}

test("a new leader goes on from the profile, and leaves out the time in which it reads the history", () => {
  const range = { mean: 1000, least: 1000, most: 1000 };
  const { clock, observations } = lead({ since: "then", seconds: 10, cpu: range, memory: range, guard: [] });
  const shown = [offerOf(0, true), offerOf(9000, true), offerOf(3000), offerOf(3000)].map((offer, step) => {
    clock.ms = 5000 * step;
    return observations.update("a", reporting(), offer);
  });
  expect(shown.at(-1)).toMatchObject({
    since: "then",
    seconds: 20,
    cpu: { mean: 2000, least: 1000, most: 3000 },
  });
});

test("5,000 nodes are each renewed, at ten a second in all", () => {
  const { clock, observations } = lead();
  const agent = reporting();
  const shown = new Map();
  const renewed = [];
  // Each node is looked at every 25 s.
  for (let turn = 0; turn < 5000 * 44; turn++) {
    clock.ms = turn * 5;
    const name = `n${turn % 5000}`;
    const now = observations.update(name, agent, offerOf(1000));
    if (shown.has(name) && shown.get(name) !== now) renewed.push(name);
    shown.set(name, now);
  }
  expect(new Set(renewed).size).toBeGreaterThan(4500);
  expect(renewed.length).toBeLessThanOrEqual(10 * 600 + 10);
});
