// Draws the service's p99 against the batch work done: a row of panels for each service, and one for each scenario.
import type { Figure } from "../bench-report.ts";
import { TAIL_FIGURE, WORK_FIGURE } from "./figures.ts";
import { ARMS, GLEANER } from "./plan.ts";

export interface Panel {
  service: string;
  scenario: string;
  figures: readonly Figure[];
}

const PLOT = { width: 228, height: 150 };
const CELL = { width: 280, height: 206 };
const MARGIN = { left: 72, top: 72 };
const LEGEND_STEP = 165;

/** Shapes as well as colours tell the arms apart. The picture has its own background, so it reads on any page. */
const MARKS = [
  { shape: "M-4.5-4.5h9v9h-9z", light: "#57606a", dark: "#adb6c0" },
  { shape: "M-6 0a6 6 0 1 0 12 0a6 6 0 1 0-12 0z", light: "#0969da", dark: "#58a6ff" },
  { shape: "M0-6l6 10.5h-12z", light: "#bc4c00", dark: "#f0883e" },
  { shape: "M0-6l6 6l-6 6l-6-6z", light: "#8250df", dark: "#d2a8ff" },
];
const SERIES = ARMS.filter(({ batch }) => batch).map(({ name }, index) => ({ name, index }));

function styleOf(theme: "light" | "dark"): string {
  const [page, ink, grid] =
    theme === "light" ? ["#fff", "#1f2328", "#d8dee4"] : ["#0d1117", "#e6edf3", "#30363d"];
  const arms = MARKS.map((mark, index) => `.arm${index}{fill:${mark[theme]};stroke:${mark[theme]}}`);
  return `.page{fill:${page}}text{fill:${ink}}.grid{stroke:${grid}}.alone{stroke:${ink}}${arms.join("")}`;
}

const round = (value: number): number => Number(value.toFixed(1));
const distinct = (values: readonly string[]): string[] => [...new Set(values)];

function text(x: number, y: number, words: string, more = ""): string {
  const escaped = words.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return `<text x="${round(x)}" y="${round(y)}" ${more}>${escaped}</text>`;
}

function mark(index: number, x: number, y: number): string {
  return `<path class="arm${index}" transform="translate(${round(x)} ${round(y)})" d="${MARKS[index]?.shape ?? ""}"/>`;
}

function endsOf({ value, interval }: Figure): [number, number] {
  return [interval?.low ?? value, interval?.high ?? value];
}

/** Powers of one factor, so that they lie evenly on a logarithmic axis. They include 1, and are few enough to read. */
export function tailTicks(values: readonly number[]): number[] {
  const [least, most] = [Math.min(1, ...values), Math.max(2, ...values)];
  const factor = most / least > 64 ? 10 : 2;
  const powerOf = (value: number): number => Number((Math.log(value) / Math.log(factor)).toFixed(9));
  const [first, last] = [Math.ceil(powerOf(least)), Math.ceil(powerOf(most))];
  return Array.from({ length: last - first + 1 }, (_, index) => factor ** (first + index));
}

function drawPanel({ service, scenario, figures }: Panel): string[] {
  const named = (wanted: string): Figure[] => figures.filter(({ name }) => name === wanted);
  const tails = named(TAIL_FIGURE).flatMap(endsOf);
  const ticks = tailTicks(tails);
  const [bottom, top] = [Math.log(0.85 * Math.min(1, ...tails)), Math.log(Math.max(...ticks))];
  const mostWork = 1.05 * Math.max(1.1, ...named(WORK_FIGURE).flatMap(endsOf));
  const x = (work: number): number => round((PLOT.width * work) / mostWork);
  const y = (tail: number): number => round((PLOT.height * (top - Math.log(tail))) / (top - bottom));
  // Gleaner's goes last, so that no other hides it.
  const series = SERIES.toSorted((a, b) => Number(a.name === GLEANER.name) - Number(b.name === GLEANER.name));
  return [
    text(-24, -14, `${service}: ${scenario}`, 'font-weight="600"'),
    ...[0, 0.5, 1].flatMap((work) => [
      `<path class="grid" d="M${x(work)} 0V${PLOT.height}"/>`,
      text(x(work), PLOT.height + 15, `${work * 100}%`, 'text-anchor="middle"'),
    ]),
    ...ticks.flatMap((tail) => [
      `<path class="${tail === 1 ? "alone" : "grid"}" d="M0 ${y(tail)}H${PLOT.width}"/>`,
      text(-6, y(tail) + 4, `${tail}×`, 'text-anchor="end"'),
    ]),
    ...series.flatMap(({ name, index }) => {
      const [tail, work] = [TAIL_FIGURE, WORK_FIGURE].map((of) => named(of).find(({ arm }) => arm === name));
      if (!tail || !work) return [];
      const bars = `M${x(work.value)} ${endsOf(tail).map(y).join("V")}M${endsOf(work)
        .map(x)
        .join(` ${y(tail.value)}H`)}`;
      return [`<path class="arm${index}" d="${bars}"/>`, mark(index, x(work.value), y(tail.value))];
    }),
  ];
}

export function drawChart(panels: readonly Panel[]): string {
  const rows = distinct(panels.map(({ service }) => service));
  const columns = distinct(panels.map(({ scenario }) => scenario));
  const width = MARGIN.left + Math.max(columns.length * CELL.width - 30, SERIES.length * LEGEND_STEP);
  const height = MARGIN.top + rows.length * CELL.height;
  const middle = 'text-anchor="middle"';
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 ${width} ${height}" width="${width}" height="${height}" font-family="system-ui, sans-serif" font-size="12">`,
    "<title>A service's p99 against the batch work done beside it</title>",
    `<style>${styleOf("light")}@media(prefers-color-scheme:dark){${styleOf("dark")}}.alone{stroke-dasharray:3 3}</style>`,
    `<rect class="page" width="${width}" height="${height}" rx="6"/>`,
    ...SERIES.flatMap(({ name, index }) => [
      mark(index, MARGIN.left + index * LEGEND_STEP, 20),
      text(MARGIN.left + index * LEGEND_STEP + 12, 24, name),
    ]),
    text(
      -height / 2,
      20,
      "p99 over the service alone (lower is better)",
      `${middle} transform="rotate(-90)"`,
    ),
    text(
      width / 2,
      height - 14,
      "Batch work done, against stock Kubernetes. Bars are 95% intervals.",
      middle,
    ),
    ...panels.flatMap((panel) => [
      `<g transform="translate(${MARGIN.left + columns.indexOf(panel.scenario) * CELL.width} ${MARGIN.top + rows.indexOf(panel.service) * CELL.height})">`,
      ...drawPanel(panel),
      "</g>",
    ]),
    "</svg>\n",
  ].join("\n");
}
