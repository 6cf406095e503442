import fc from "fast-check";
import { expect, test } from "vitest";
import { SimulatedNode } from "../../test/support/simulated-node.ts";

/** With no policy. `wait` is given the batch pod's millicores, and is read once in `everyMs`. */
function nodeWhere(wait, everyMs = 1000) {
  const node = new SimulatedNode({}, { job: { cpu: 10_000 }, idle: {}, web: { class: "online", cpu: 2000 } });
  let last;
  node.signals.set("cpu.online-wait", () => {
    if (last && node.nowMs - last.atMs < everyMs) return last;
    return (last = {
      is: "read",
      atMs: node.nowMs,
      readings: [{ value: wait(node.cpuUse.get("job"), node) }],
    });
  });
  return node;
}

/** The seconds at which the job was newly limited, and the share of the time for which it was. */
function watch(node, seconds) {
  const cuts = [];
  let [rounds, wasLimited] = [0, false];
  node.run(seconds * 1000, () => {
    const isLimited = "job" in node.limits;
    if (isLimited && !wasLimited) cuts.push(Math.floor(node.nowMs / 1000));
    rounds += Number((wasLimited = isLimited));
  });
  return { cuts, share: rounds / seconds / 10 };
}

test("batch pods fill a node whose services hardly wait", () => {
  expect(
    watch(
      nodeWhere(() => 8),
      300,
    ).cuts,
  ).toEqual([]);
});

test("a cut that helps stays, gives back what does no harm, and ends with the harm", () => {
  let harm = 1;
  const node = nodeWhere((milli) => (harm * milli) / 160);
  expect(node.run(3000).limits).toEqual({ job: 50 });
  node.run(50_000, () => expect(node.limits.job).toBeLessThan(3200));
  expect(node.limits.job).toBeGreaterThan(1500);
  harm = 0;
  expect(node.run(45_000).limits).toEqual({});
});

test("a cut that does not help is undone, and tried less and less often", () => {
  const node = nodeWhere(() => 40);
  const { cuts, share } = watch(node, 3000);
  const pauses = cuts.slice(1).map((at, index) => Math.floor((at - cuts[index]) / 60));
  expect(pauses).toEqual([1, 2, 4, 8, 15, 15]);
  expect(share).toBeLessThan(0.01);
  expect(node.actions.find(({ kind }) => kind === "restore").cause.why).toBe("the limit did not help");
  expect(node.decision.onTrial).toEqual([]);
});

test("where readings are rare, the first that shows no gain ends the cut", () => {
  const node = nodeWhere(() => 40, 30_000);
  expect(node.run(31_000).limits).toEqual({ job: 50 });
  expect(watch(node.run(30_000), 50).cuts).toEqual([]);
});

test("new harm does not wait for the pause to end", () => {
  const node = nodeWhere((milli, { nowMs }) => 25 + (nowMs > 20_000 ? milli / 200 : 0));
  expect(node.run(20_000).limits).toEqual({});
  expect(node.run(10_000).limits).toEqual({ job: 50 });
});

test("a cut that only seemed to help does not last", () => {
  const node = nodeWhere((_, { nowMs }) => (nowMs < 3000 ? 50 : 15));
  expect(node.run(30_000).limits).toEqual({ job: 50 });
  expect(watch(node.run(40_000), 300).cuts).toEqual([]);
});

test("a missing reading cuts nobody, and ends a cut", () => {
  const node = nodeWhere((milli) => milli / 160);
  expect(node.run(3000).limits).toEqual({ job: 50 });
  node.signals.set("cpu.online-wait", () => ({ is: "missing", problem: "" }));
  expect(watch(node.run(2500), 300).cuts).toEqual([]);
});

test("a service that waits for others costs batch pods little, at any level and through small noise", () => {
  const noise = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 7 });
  fc.assert(
    fc.property(fc.integer({ min: 0, max: 95 }), noise, (level, offsets) => {
      const node = nodeWhere((_, { nowMs }) => level + offsets[Math.floor(nowMs / 1000) % offsets.length]);
      expect(watch(node, 300).share).toBeLessThan(0.05);
    }),
    { numRuns: 10, seed: 1 },
  );
});
