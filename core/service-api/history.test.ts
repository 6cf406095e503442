import fc from "fast-check";
import { expect, test } from "vitest";
import { sum } from "../base/sum.ts";
import {
  clusterSeries,
  clusterTotals,
  EMPTY_HISTORY,
  historySchema,
  latestUse,
  nodeSeries,
  perTotal,
  withSample,
} from "./history.ts";

const GI = 2 ** 30;
const START = 1_800_000_000;
const reading = (at, seconds, cpu, nodes = { a: { used: { cpu, memory: GI / 2 } } }) => ({
  at: START + at,
  seconds,
  totals: perTotal(() => ({ cpu, memory: GI })),
  nodes: new Map(Object.entries(nodes)),
});

test("a sample is the mean of its readings, and core-hours are their sum", () => {
  const history = withSample(EMPTY_HISTORY, [reading(900, 900, 4000), reading(3600, 2700, 0)]);
  expect(history.gained).toEqual({ since: START, coreHours: 1, gibibyteHours: 1 });
  expect(clusterSeries(history)).toMatchObject([
    { time: "2027-01-15T09:00:00Z", seconds: 3600, sold: { cpu: 1000 } },
  ]);
});

test("time that another leader has counted is not counted again", () => {
  const first = withSample(EMPTY_HISTORY, [reading(3600, 3600, 1000)]);
  expect(withSample(first, [reading(3000, 600, 1000)])).toBe(first);
  expect(withSample(first, [reading(5400, 3600, 1000)]).gained.coreHours).toBe(1.5);
});

test("a silent node has a gap, and a deleted one is forgotten", () => {
  const used = { cpu: 500, memory: GI / 2 };
  const samples = [
    { a: { used }, b: { used } },
    { a: undefined, b: { used } },
    { a: { used, forecast: { ...used, cpu: 700 } } },
  ];
  const history = samples.reduce(
    (so, nodes, at) => withSample(so, [reading(60 * at, 60, 0, nodes)]),
    EMPTY_HISTORY,
  );
  expect(nodeSeries(history, "a").map(({ used, forecast }) => [used, forecast?.cpu])).toEqual([
    [used, undefined],
    [used, 700],
  ]);
  expect([...latestUse(history)]).toEqual([["a", used]]);
});

test("thinning keeps the order, the time covered, the mean and the newest sample", () => {
  fc.assert(
    fc.property(fc.array(fc.nat(64_000), { minLength: 400, maxLength: 420 }), (amounts) => {
      const stored = amounts
        .map((cpu, at) => reading(60 * at, 60, cpu))
        .map(({ at, seconds, totals }) => ({ at, seconds, totals }));
      const history = withSample({ ...EMPTY_HISTORY, cluster: stored.slice(0, -1) }, [
        reading(60 * (amounts.length - 1), 60, amounts.at(-1)),
      ]);
      const { cluster } = historySchema.parse(history);
      expect([cluster.length, cluster.at(-1)]).toEqual([360, stored.at(-1)]);
      expect(
        cluster.every(({ at, seconds }, index) => at - seconds === (cluster[index - 1]?.at ?? START - 60)),
      ).toBe(true);
      const drift =
        sum(cluster, ({ seconds, totals }) => (totals.sold.cpu * seconds) / 60) - sum(amounts, (cpu) => cpu);
      expect(Math.abs(drift)).toBeLessThan(amounts.length);
    }),
    { numRuns: 5 },
  );
});

test("the more nodes, the fewer points each keeps, and none is older than a day", () => {
  const used = { cpu: 1, memory: 0 };
  const names = Array.from({ length: 2000 }, (_, index) => `n${index}`);
  const nodeSpans = Array.from({ length: 40 }, (_, at) => ({ at: START + 2400 * (at - 40), seconds: 2400 }));
  const before = {
    ...EMPTY_HISTORY,
    nodeSpans,
    nodes: names.map((name) => [name, nodeSpans.map(() => [1, 0])]),
  };
  const history = withSample(before, [
    reading(0, 2400, 0, Object.fromEntries(names.map((name) => [name, { used }]))),
  ]);
  expect([nodeSeries(history, "n7").length, sum(history.nodeSpans, ({ seconds }) => seconds)]).toEqual([
    30, 86_400,
  ]);
});

test.each([
  [1, undefined],
  [10, true],
])("with %d of 100 nodes silent, whether usage is a gap: %s", (silent, unmeasured) => {
  const node = perTotal(() => ({ cpu: 1000, memory: GI }));
  const nodes = Array.from({ length: 100 }, (_, index) =>
    index < silent ? { ...node, used: undefined } : node,
  );
  expect(clusterTotals(nodes).unmeasured).toBe(unmeasured);
});

test("usage that was not measured lowers no mean, and is a gap where it is most of a sample", () => {
  const silent = (at) => ({ ...reading(at, 15, 0), unmeasured: true });
  const first = withSample(EMPTY_HISTORY, [reading(45, 45, 800), silent(60)]);
  const stored = historySchema.parse(withSample(first, [silent(75)]));
  expect(clusterSeries(stored)).toMatchObject([
    { used: { cpu: 800 }, sold: { cpu: 600 }, unmeasured: undefined },
    { unmeasured: true },
  ]);
});
