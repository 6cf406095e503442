import { describe, expect, it } from "vitest";
import { isMet } from "../bench-table.ts";
import { drawChart, tailTicks } from "./chart.ts";
import { figuresOf, TAIL_FIGURE, WORK_FIGURE } from "./figures.ts";
import { ALONE, GLEANER, SCENARIOS, STOCK } from "./plan.ts";

function windowOf(latencyMs: number, counters = {}, online = 0) {
  const usual = { cpu: 100, cache: 10, memory: 200, disk: 100, seconds: 1, all: 2, busy: 2, stolen: 0 };
  return {
    latenciesMs: new Array(100).fill(latencyMs),
    lateMs: new Array(100).fill(0),
    counters: { ...usual, batchRan: 0.9, serviceRan: 0.3, serviceWaited: 0, ...counters },
    throttled: false,
    lost: { online, batch: 0 },
  };
}

function figuresWith(ofGleaner, scenario = SCENARIOS.unlimited, limit = undefined) {
  const results = new Map([
    [ALONE, [windowOf(1), windowOf(1)]],
    [STOCK, [windowOf(4), windowOf(4)]],
    [GLEANER, ofGleaner],
  ]);
  return figuresOf(results, scenario, limit);
}

const find = (figures, name, arm = GLEANER) =>
  figures.find((each) => each.name === name && each.arm === arm.name);

describe("figuresOf", () => {
  it("lets one bad window show in the tail, and judges only Gleaner", () => {
    const figures = figuresWith([windowOf(1), windowOf(3)]);
    expect(find(figures, TAIL_FIGURE)).toMatchObject({ value: 3, interval: { low: 1, high: 3 } });
    expect([GLEANER, STOCK].map((arm) => isMet(find(figures, TAIL_FIGURE, arm)))).toEqual([false, undefined]);
  });

  it("weighs the kinds of work alike, by the second, and leaves out the growing pod", () => {
    const window = windowOf(1, { cpu: 200, cache: 10, disk: 150, memory: 0, seconds: 2 });
    expect(find(figuresWith([window, window], SCENARIOS.all), WORK_FIGURE).value).toBeCloseTo(0.75);
  });

  it("compares the CPU that batch pods got with all their limits", () => {
    const figures = figuresWith([windowOf(1), windowOf(1, { batchRan: 0.45 })], SCENARIOS.limited, 0.45);
    expect(find(figures, "Batch CPU over its limits").value).toBeCloseTo(0.75);
  });

  it("misses when an online pod is killed", () => {
    const figures = figuresWith([windowOf(1), windowOf(1, {}, 1)], SCENARIOS.all);
    expect(isMet(find(figures, "Online pods killed"))).toBe(false);
  });
});

describe("drawChart", () => {
  it.each([
    [[1.02], [1, 2]],
    [
      [0.4, 5],
      [0.5, 1, 2, 4, 8],
    ],
    [
      [0.9, 1000],
      [1, 10, 100, 1000],
    ],
  ])("gives %j the ticks %j", (values, ticks) => {
    expect(tailTicks(values)).toEqual(ticks);
  });

  it("puts a shorter tail lower, and less work to the left", () => {
    const window = windowOf(2, { cpu: 50 });
    const svg = drawChart([{ service: "a<b", scenario: "c", figures: figuresWith([window, window]) }]);
    const [stock, gleaner] = [0, 1].map((arm) =>
      [...svg.matchAll(new RegExp(`"arm${arm}" transform="translate\\((\\S+) (\\S+)\\)`, "g"))]
        .at(-1)
        .map(Number),
    );
    expect(gleaner[1]).toBeLessThan(stock[1]);
    expect(gleaner[2]).toBeGreaterThan(stock[2]);
    expect(svg).toContain("a&lt;b");
    expect(svg).not.toMatch(/NaN|undefined/);
  });
});
