// Confidence intervals from blocks of paired measurements. Whole blocks are drawn, because the requests of one
// block share its disturbances, and all arms get the same draw, which keeps them paired.
import { sum } from "../../core/base/sum.ts";
import { seeded } from "../../core/forecast/seeded.ts";
import { type Figure, percentileOf } from "./bench-report.ts";

const DRAWS = 2000;
const SEED = 1_234_567;

/** A figure over the blocks, given how often each of them was drawn. */
export type Statistic = (times: readonly number[]) => number;

export function pooledSum(blocks: readonly number[]): Statistic {
  return (times) => sum(blocks.entries(), ([block, value]) => value * (times[block] ?? 0));
}

/** The percentile of all the blocks' values together. It sorts once, and then reads only the tail. */
export function pooledPercentile(blocks: readonly (readonly number[])[], rank: number): Statistic {
  const highestFirst = blocks
    .flatMap((values, block) => values.map((value) => ({ value, block })))
    .sort((a, b) => b.value - a.value);
  const countOf = pooledSum(blocks.map(({ length }) => length));
  return (times) => {
    const count = countOf(times);
    if (count === 0) return NaN;
    let above = count - Math.max(1, Math.ceil((count * rank) / 100));
    return highestFirst.find(({ block }) => (above -= times[block] ?? 0) < 0)?.value ?? NaN;
  };
}

export function ratioOf(top: Statistic, bottom: Statistic): Statistic {
  return (times) => top(times) / bottom(times);
}

/** The figure as measured. */
export function valueOf(blocks: number, statistic: Statistic): number {
  return statistic(new Array<number>(blocks).fill(1));
}

/** With its 95% interval, by the percentile bootstrap. One block gives none, and a few give one that is too narrow. */
export function withInterval(blocks: number, statistic: Statistic): Pick<Figure, "value" | "interval"> {
  const value = valueOf(blocks, statistic);
  if (blocks < 2) return { value };
  const random = seeded(SEED);
  const draws = Array.from({ length: DRAWS }, () => {
    const times = new Array<number>(blocks).fill(0);
    for (let drawn = 0; drawn < blocks; drawn++) {
      const block = Math.floor(random() * blocks);
      times[block] = (times[block] ?? 0) + 1;
    }
    return statistic(times);
  });
  return { value, interval: { low: percentileOf(draws, 2.5), high: percentileOf(draws, 97.5), blocks } };
}
