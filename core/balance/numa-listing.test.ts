import fc from "fast-check";
import { expect, test } from "vitest";
import { reportOf } from "../../test/support/node-reports.ts";
import { PAUSE_MS } from "../offer/publishing.ts";
import { decideNumaListing } from "./numa-listing.ts";

const TURNS = "gleaner.dev/numa-turns";
const CPUS = "gleaner.dev/numa-exclusive-cpus";

const podOf = (uid, cpus) => ({ uid, numa: { [TURNS]: 1, [CPUS]: cpus }, extended: { pinnableCpus: cpus } });
const reporting = (room, pinned = [], resource = CPUS) => ({
  is: "reporting",
  report: reportOf("a", {
    placement: { numaRoom: [{ resource, amount: room }], pins: pinned.map((podUid) => ({ podUid })) },
  }),
});

/** A node whose listing follows each decision. */
function node(listed = {}) {
  let [nowMs, previous] = [0, undefined];
  const step = (agent, bound = [], elapsedMs = 1000) => {
    nowMs += elapsedMs;
    previous = decideNumaListing(
      { agent, bound, nominated: [], turns: [TURNS], listed, nowMs, watchedSinceMs: 0 },
      previous,
    );
    const amounts = [...previous.decisions].map(([resource, { amount }]) => [resource, amount]);
    return (listed = Object.fromEntries(amounts.filter(([, amount]) => amount > 0)));
  };
  const settle = (agent, bound) => [1000, 1000, PAUSE_MS].map((ms) => step(agent, bound, ms)).at(-1);
  return { step, settle };
}

test("takes one pod at a time: nothing is listed from a binding until its pin is reported", () => {
  const { step, settle } = node();
  expect(settle(reporting(8))).toEqual({ [TURNS]: 1, [CPUS]: 8 });
  const first = [podOf("first", 2)];
  expect(step(reporting(8), first)).toEqual({});
  expect(settle(reporting(8), first)).toEqual({});
  expect(settle(reporting(4, ["first"]), first)).toEqual({ [TURNS]: 2, [CPUS]: 6 });
});

test("a pod that never starts holds the node for five minutes", () => {
  const { step, settle } = node();
  const stuck = [podOf("stuck", 2)];
  expect(settle(reporting(8), stuck)).toEqual({});
  expect(step(reporting(8), stuck, 300_000)).toEqual({ [TURNS]: 2, [CPUS]: 10 });
});

test("a new leader leaves what is listed, until the agent counts as gone", () => {
  const listed = { [TURNS]: 1, [CPUS]: 8 };
  const { step, settle } = node(listed);
  expect(settle({ is: "awaited" })).toEqual(listed);
  expect(step({ is: "gone", reason: "" })).toEqual({});
});

test("an agent cannot have any other resource listed", () => {
  expect(node().settle(reporting(8, [], "cpu"))).toEqual({});
});

test("no amount is ever below what is bound, or replaces a higher one", () => {
  const moment = fc.record({
    room: fc.nat(8),
    sizes: fc.array(fc.nat(4), { maxLength: 3 }),
    ms: fc.nat(6000),
  });
  fc.assert(
    fc.property(fc.array(moment, { size: "medium" }), (moments) => {
      const { step } = node();
      let before = {};
      for (const { room, sizes, ms } of moments) {
        const pods = sizes.map((cpus, at) => podOf(String(at), cpus));
        const listed = step(reporting(room, ["0", "1"]), pods, ms);
        const bound = { [TURNS]: sizes.length, [CPUS]: sizes.reduce((a, b) => a + b, 0) };
        for (const [resource, amount] of Object.entries(listed))
          expect(amount).toBeGreaterThanOrEqual(Math.max(bound[resource], before[resource] ?? 0));
        before = listed;
      }
    }),
  );
});
