import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { seeded } from "../../core/forecast/seeded.ts";
import { pooledPercentile, pooledSum, ratioOf, withInterval } from "./bench-bootstrap.ts";
import { percentileOf } from "./bench-report.ts";

describe("pooledPercentile", () => {
  it("is the percentile of the blocks that were drawn, written out", () => {
    const block = fc.record({ values: fc.array(fc.integer(), { maxLength: 30 }), times: fc.nat(3) });
    fc.assert(
      fc.property(fc.array(block, { maxLength: 6 }), fc.constantFrom(0, 50, 90, 99, 100), (blocks, rank) => {
        const all = blocks.flatMap(({ values, times }) => Array.from({ length: times }, () => values).flat());
        const statistic = pooledPercentile(
          blocks.map(({ values }) => values),
          rank,
        );
        expect(statistic(blocks.map(({ times }) => times))).toBe(percentileOf(all, rank));
      }),
    );
  });
});

describe("withInterval", () => {
  it("gives one block no interval", () => {
    expect(withInterval(1, pooledSum([7]))).toEqual({ value: 7 });
  });

  it("keeps the pairs, so that what disturbs both arms of a block does not widen the interval", () => {
    const base = [1, 50, 3, 900, 12];
    const ratio = ratioOf(pooledSum(base.map((value) => 2 * value)), pooledSum(base));
    expect(withInterval(5, ratio)).toEqual({ value: 2, interval: { low: 2, high: 2, blocks: 5 } });
  });

  it("does not take many requests for many blocks", () => {
    const blocks = [1, 1, 1, 9].map((value) => new Array(1000).fill(value));
    expect(withInterval(4, pooledPercentile(blocks, 99)).interval).toMatchObject({ low: 1, high: 9 });
  });

  it("holds the true value in about 95 of 100 experiments", () => {
    const random = seeded(987_654);
    const held = Array.from({ length: 200 }, () => {
      const { interval } = withInterval(30, pooledSum(Array.from({ length: 30 }, random)));
      return interval.low <= 15 && 15 <= interval.high;
    });
    expect(held.filter(Boolean).length).toBeGreaterThan(176);
    expect(held.filter(Boolean).length).toBeLessThan(198);
  });
});
