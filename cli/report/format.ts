import type { Grouping } from "../../core/account/figures.ts";
import { parseDuration } from "../../core/base/duration.ts";
import { describeDuration } from "../../core/base/wording.ts";
import type { AccountFigures, AccountReport, AccountRow } from "../../core/service-api/account.ts";
import { csvText } from "../csv.ts";
import { formatTable } from "../terminal.ts";

/** No name has brackets. */
const OTHER_NAME = "(other)";
const NAME_COLUMNS: Record<Grouping, Grouping[]> = {
  namespace: ["namespace"],
  workload: ["namespace", "workload"],
  node: ["node"],
};

const namesOf = (row: AccountRow, by: Grouping): string[] =>
  NAME_COLUMNS[by].map((name) => row[name] ?? OTHER_NAME);

/** Two digits that tell, and every digit before the point. */
function number(value: number): string {
  const digits = value < 10 ? { maximumSignificantDigits: 2 } : { maximumFractionDigits: 0 };
  return value.toLocaleString("en-US", digits);
}

function span(seconds: number): string {
  if (seconds === 0) return "0";
  if (seconds < 120) return `${number(seconds)}s`;
  return seconds < 7200 ? `${number(seconds / 60)}m` : `${number(seconds / 3600)}h`;
}

const money = (value: number): string =>
  value.toLocaleString("en-US", { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** In the order of the CSV. Those with a heading are in the table too. */
const COLUMNS: { field: keyof AccountFigures; heading?: string; format?: (value: number) => string }[] = [
  { field: "soldCoreHours", heading: "CORE-H SOLD" },
  { field: "usedCoreHours", heading: "USED" },
  { field: "soldGibibyteHours", heading: "GIB-H SOLD" },
  { field: "usedGibibyteHours", heading: "USED" },
  { field: "unmeasuredSeconds" },
  { field: "waitingSeconds", heading: "WAITED", format: span },
  { field: "throttledSeconds", heading: "THROTTLED", format: span },
  { field: "evictions", heading: "EVICTED" },
  { field: "wastedCoreHours", heading: "CORE-H WASTED" },
  { field: "serviceWaitSeconds", heading: "SERVICES WAITED", format: span },
  { field: "serviceMeasuredSeconds" },
  { field: "serviceKills", heading: "KILLED" },
  { field: "value", heading: "VALUE", format: money },
];

/** The columns are the same with any prices. What was not measured is an empty cell. There is no row for the sum. */
export function formatCsv({ by, from = "", to = "", items }: AccountReport): string {
  const header = [...NAME_COLUMNS[by], "from", "to", ...COLUMNS.map(({ field }) => field)];
  const rows = items.map((row) => [
    ...namesOf(row, by).map(csvText),
    from,
    to,
    ...COLUMNS.map(({ field }) => row[field] ?? ""),
  ]);
  return [header, ...rows].map((cells) => cells.join(",")).join("\n");
}

const TOLERATED_SHARE = 0.05;

/** A report with prices is easily taken for the bill of just the time that was asked for. */
export function coverageWarning({ from, to }: AccountReport, since: string): string | undefined {
  if (from === undefined || to === undefined) return undefined;
  const covered = (Date.parse(to) - Date.parse(from)) / 1000;
  const isNear = Math.abs(covered / (parseDuration(since) ?? covered) - 1) <= TOLERATED_SHARE;
  return isNear
    ? undefined
    : `this report covers ${describeDuration(covered)}, the nearest to ${since} that is on record`;
}

export function formatReport({ by, from, to = "", items, sum, folded }: AccountReport): string {
  if (from === undefined)
    return "Nothing is on record for that time. A new figure can take some minutes to show.";
  if (items.length === 0) return `Nothing is on record from ${from} to ${to}.`;
  const columns = COLUMNS.filter(
    ({ field, heading }) =>
      heading !== undefined &&
      (sum[field] !== undefined || (field !== "value" && field !== "waitingSeconds")),
  );
  const cellsOf = (figures: AccountFigures): string[] =>
    columns.map(({ field, format = number }) => {
      const value = figures[field];
      return value === undefined ? "-" : format(value);
    });
  const rows = [
    [...NAME_COLUMNS[by].map((name) => name.toUpperCase()), ...columns.map(({ heading = "" }) => heading)],
    ...items.map((row) => [...namesOf(row, by), ...cellsOf(row)]),
    ...(items.length > 1
      ? [[...NAME_COLUMNS[by].map((_, at) => (at === 0 ? "TOTAL" : "")), ...cellsOf(sum)]]
      : []),
  ];
  const notes = [
    `From ${from} to ${to}. Times are summed over pods, and - is not measured.`,
    sum.unmeasuredSeconds > 0 &&
      `Oversold pods were not measured for ${describeDuration(sum.unmeasuredSeconds)}, so they may have used more.`,
    folded &&
      `Some periods had more rows than are kept, so a part of these figures may be under ${OTHER_NAME}.`,
  ];
  return `${formatTable(rows)}\n\n${notes.filter(Boolean).join("\n")}`;
}
