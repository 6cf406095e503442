import fc from "fast-check";
import { expect, test } from "vitest";
import { WorkloadTotals } from "./workload-totals.ts";

const T = 1_800_000_000;
const WEB = "shop/Deployment/web";
const podOf = (meanCpu, more) => ({
  workload: WEB,
  request: { cpu: 500 },
  peak: { cpu: 9000 },
  meanCpu,
  ...more,
});
const stepAt = (step, ...pods) => ({ time: T + 300 * step, pods });
/** When this step is the last that every node has had time to send. */
const after = (step) => T + 300 * (step + 1);

function totalsOf(nodes) {
  const totals = new WorkloadTotals();
  totals.restart([WEB]);
  for (const [node, steps] of nodes) totals.add(node, steps);
  return totals;
}

test("the total is the same however many pods and nodes share the work, and however often a step comes", () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom("a", "b", "c"), { minLength: 1, maxLength: 6 }), (places) => {
      const nodes = places.map((node) => {
        const pods = places.filter((each) => each === node).map(() => podOf(6000 / places.length));
        return [node, [stepAt(0, ...pods), stepAt(1, ...pods)]];
      });
      expect(totalsOf(nodes).historyOf(WEB, after(1)).millicores).toEqual([6000, 6000]);
    }),
  );
});

test("a step with no pod is 0, an idle pod counts, and an older agent's peak stands for the mean", () => {
  const steps = [
    stepAt(0, podOf(0)),
    stepAt(2, podOf(undefined), podOf(7, { workload: "other" })),
    stepAt(3, podOf(5)),
  ];
  expect(totalsOf([["a", steps]]).historyOf(WEB, after(2))).toEqual({
    workload: WEB,
    until: T + 600,
    millicores: [1, 0, 9000],
    request: 500,
  });
});

test("a stored history fills in a node that has left, but only for its own workload, and only for a week", () => {
  const a = ["a", [stepAt(0, podOf(100)), stepAt(1, podOf(100))]];
  const stored = totalsOf([a, ["gone", [stepAt(0, podOf(50))]]]).historyOf(WEB, after(0));
  expect(totalsOf([a]).historyOf(WEB, after(1), stored).millicores).toEqual([150, 100]);
  expect(totalsOf([a]).historyOf(WEB, after(1), { ...stored, workload: "x" }).millicores).toEqual([100, 100]);
  const later = totalsOf([a, ["b", [stepAt(2016, podOf(7))]]]).historyOf(WEB, after(2016), stored).millicores;
  expect([later.length, later[0], later.at(-1)]).toEqual([2016, 100, 7]);
});

test("no node is read for the totals while no workload asks", () => {
  const totals = totalsOf([["a", [stepAt(0)]]]);
  expect([totals.neededAfter("a"), totals.neededAfter("b")]).toEqual([T, 0]);
  totals.keepOnly(new Set(), T);
  expect(totals.neededAfter("b")).toBe(Infinity);
});
