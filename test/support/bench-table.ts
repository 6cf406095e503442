import { formatTable } from "../../cli/terminal.ts";
import type { Figure, Table } from "./bench-report.ts";

/** Undefined for a figure with no target. */
export function isMet({ value, target: { atLeast, atMost } = {} }: Figure): boolean | undefined {
  if (atLeast === undefined && atMost === undefined) return undefined;
  return value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
}

function formatNumber(value: number): string {
  const digits = Math.abs(value) >= 1000 ? { maximumFractionDigits: 0 } : { maximumSignificantDigits: 3 };
  return value.toLocaleString("en", { ...digits, signDisplay: "negative" });
}

function formatValue({ value, spread, interval }: Figure): string {
  if (interval)
    return `${formatNumber(value)} [${formatNumber(interval.low)}, ${formatNumber(interval.high)}]`;
  if (!spread || spread.runs < 2) return formatNumber(value);
  return `${formatNumber(value)} (${formatNumber(spread.least)} to ${formatNumber(spread.most)})`;
}

function formatTarget({ target: { atLeast, atMost } = {} }: Figure): string {
  const bounds = [
    atLeast === undefined ? "" : `>= ${formatNumber(atLeast)}`,
    atMost === undefined ? "" : `<= ${formatNumber(atMost)}`,
  ];
  return bounds.filter(Boolean).join(" and ");
}

const distinct = <T>(values: readonly T[]): T[] => [...new Set(values)];

/** Figures share a row when they have one name and unit. An arm that comes twice starts another row. */
function rowsOf(figures: readonly Figure[]): [Figure, ...Figure[]][] {
  const rows: [Figure, ...Figure[]][] = [];
  for (const figure of figures) {
    const row = rows.find((others) =>
      others.every(
        ({ name, unit, arm }) => name === figure.name && unit === figure.unit && arm !== figure.arm,
      ),
    );
    if (row) row.push(figure);
    else rows.push([figure]);
  }
  return rows;
}

/** Names the arms only where the words do not hold for the whole row. */
function sayOf(words: string, some: readonly Figure[], row: readonly Figure[]): string {
  return some.length === row.length ? words : `${words} for ${some.map(({ arm }) => arm).join(", ")}`;
}

function targetsOf(row: readonly Figure[]): string {
  const holders = (target: string): Figure[] => row.filter((figure) => formatTarget(figure) === target);
  const targets = distinct(row.map(formatTarget)).filter(Boolean);
  return targets.map((target) => sayOf(target, holders(target), row)).join("; ");
}

function verdictOf(row: readonly Figure[]): string {
  const judged = row.filter((figure) => isMet(figure) !== undefined);
  const missed = judged.filter((figure) => !isMet(figure));
  if (missed.length > 0) return sayOf("MISSED", missed, judged);
  return judged.length > 0 ? "met" : "";
}

/** A column for each arm. Columns with nothing in them are left out. */
export function formatBenchTable({ title, figures }: Table): string {
  const arms = distinct(figures.map(({ arm }) => arm));
  const header = ["FIGURE", "UNIT", ...arms.map((arm) => arm ?? "VALUE"), "RUNS", "TARGET", "RESULT"];
  const body = rowsOf(figures).map((row) => [
    row[0].name,
    row[0].unit,
    ...arms.map((arm) => row.filter((figure) => figure.arm === arm).map(formatValue)[0] ?? ""),
    distinct(row.flatMap(({ spread, interval }) => spread?.runs ?? interval?.blocks ?? [])).join(", "),
    targetsOf(row),
    verdictOf(row),
  ]);
  const isUsed = (_: string, column: number): boolean => body.some((cells) => cells[column] !== "");
  return `${title}\n${formatTable([header, ...body].map((cells) => cells.filter(isUsed)))}`;
}
