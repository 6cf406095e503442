import { describe, expect, it } from "vitest";
import { type Figure, overRuns } from "./bench-report.ts";
import { formatBenchTable, isMet } from "./bench-table.ts";

const figure = (more: Partial<Figure>): Figure => ({ name: "p99", unit: "ms", value: 5, ...more });
const linesOf = (...figures: Figure[]): string[] => formatBenchTable({ title: "Title", figures }).split("\n");
const cellsOf = (...figures: Figure[]): string[][] =>
  linesOf(...figures)
    .slice(2)
    .map((line) => line.split(/ {3,}/));

describe("isMet", () => {
  it.each([
    [undefined, undefined],
    [{}, undefined],
    [{ atMost: 5 }, true],
    [{ atMost: 0 }, false],
    [{ atLeast: 5 }, true],
    [{ atLeast: 5.1 }, false],
    [{ atLeast: 1, atMost: 4 }, false],
  ])("judges 5 against %j as %s", (target, met) => {
    expect(isMet(figure({ target }))).toBe(met);
  });
});

describe("formatBenchTable", () => {
  it("gives each arm a column, with its spread", () => {
    expect(
      linesOf(
        figure({ arm: "alone", ...overRuns([3, 1, 2]) }),
        figure({ name: "Work", unit: "%", arm: "shared", value: 80, target: { atLeast: 85 } }),
        figure({ arm: "shared", ...overRuns([4, 9, 2.5]), target: { atMost: 5 } }),
      ),
    ).toEqual([
      "Title",
      "FIGURE   UNIT   alone        shared         RUNS   TARGET            RESULT",
      "p99      ms     2 (1 to 3)   4 (2.5 to 9)   3      <= 5 for shared   met",
      "Work     %                   80                    >= 85             MISSED",
    ]);
  });

  it("tells a confidence interval from a range", () => {
    expect(cellsOf(figure({ interval: { low: 4.5, high: 6, blocks: 18 } }))).toEqual([
      ["p99", "ms", "5 [4.5, 6]", "18"],
    ]);
  });

  it("leaves out empty columns", () => {
    expect(linesOf(figure({}))).toEqual(["Title", "FIGURE   UNIT   VALUE", "p99      ms     5"]);
  });

  it("names the arms that miss, and those whose targets differ", () => {
    expect(
      cellsOf(figure({ arm: "a", target: { atMost: 6 } }), figure({ arm: "b", target: { atMost: 4 } })),
    ).toEqual([["p99", "ms", "5", "5", "<= 6 for a; <= 4 for b", "MISSED for b"]]);
  });

  it("loses no figure that repeats a name", () => {
    expect(cellsOf(figure({}), figure({ value: 6 }), figure({ arm: "a", unit: "%" }))).toEqual([
      ["p99", "ms", "5"],
      ["p99", "ms", "6"],
      ["p99", "%", "5"],
    ]);
  });

  it.each([
    [0.012345, "0.0123"],
    [-0, "0"],
    [-1.5, "-1.5"],
    [123.456, "123"],
    [15_561.4, "15,561"],
  ])("writes %d as %s", (value, text) => {
    expect(cellsOf(figure({ value }))).toEqual([["p99", "ms", text]]);
  });
});
