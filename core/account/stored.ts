// The account as it is stored in the cluster. Names are listed once, and figures stand in columns, which compress well.
// A later release must open this: add figures and optional fields only, or else take a new version.

import { z } from "zod";
import { meterId } from "./batch.ts";
import { FIGURES, type Period } from "./figures.ts";
import { type Ledger, periodOf } from "./ledger.ts";

export const STORED_VERSION = 1;
/** An archive's figures are rounded to this many digits, which saves a third of its size. */
const ARCHIVE_DIGITS = 6;

const second = z.int().min(0).max(8e12);
/** Not parsed one by one: an archive has up to half a million. */
const numbers = z.custom<number[]>(
  (list) => Array.isArray(list) && list.every((each) => Number.isFinite(each) && each >= 0),
);

const tableSchema = z.object({
  names: z.array(z.string()),
  periods: z.array(
    z.object({
      start: second,
      end: second,
      /** For each row: how far its name stands behind that of the row before. */
      steps: numbers,
      /** One for each of FIGURES, with an entry for each row. */
      columns: z.array(numbers),
    }),
  ),
});
type Table = z.infer<typeof tableSchema>;

function toTable(periods: readonly Period[], round: (figure: number) => number): Table {
  const names = [...new Set(periods.flatMap(({ rows }) => [...rows.keys()]))].sort();
  const places = new Map(names.map((name, place) => [name, place]));
  return {
    names,
    periods: periods.map(({ start, end, rows }) => {
      const placed = Array.from(rows, ([name, figures]) => ({ place: places.get(name) ?? 0, figures }));
      placed.sort((a, b) => a.place - b.place);
      return {
        start,
        end,
        steps: placed.map(({ place }, row) => place - (placed[row - 1]?.place ?? 0)),
        columns: FIGURES.map((_, column) => placed.map(({ figures }) => round(figures[column] ?? 0))),
      };
    }),
  };
}

function fromTable({ names, periods }: Table): Period[] {
  return periods.map(({ start, end, steps, columns }) => {
    let place = 0;
    const rows = steps.map((step, row): [string, number[]] => {
      const name = names[(place += step)];
      if (name === undefined) throw new Error("a row has no name");
      return [name, FIGURES.map((_, column) => columns[column]?.[row] ?? 0)];
    });
    return { start, end, rows: new Map(rows) };
  });
}

const version = z.literal(STORED_VERSION);
const archiveSchema = tableSchema.extend({ version });
const ledgerSchema = z.object({
  version,
  meters: z.array(z.tuple([meterId, second])),
  /** Each has the one open period. */
  namespace: tableSchema,
  workload: tableSchema,
  node: tableSchema,
});

const toThousandths = (figure: number): number => Math.round(figure * 1000) / 1000;

function toDigits(figure: number): number {
  const spare = Math.floor(Math.log10(figure)) + 1 - ARCHIVE_DIGITS;
  if (spare >= 0) return Math.round(figure / 10 ** spare) * 10 ** spare;
  const scale = 10 ** Math.min(3, -spare);
  return Math.round(figure * scale) / scale;
}

export function formatArchive(periods: readonly Period[]): string {
  return JSON.stringify({ version: STORED_VERSION, ...toTable(periods, toDigits) });
}

export function formatLedger(ledger: Ledger): string {
  return JSON.stringify({
    version: STORED_VERSION,
    meters: [...ledger.meters],
    namespace: toTable([periodOf(ledger, "namespace")], toThousandths),
    workload: toTable([periodOf(ledger, "workload")], toThousandths),
    node: toTable([periodOf(ledger, "node")], toThousandths),
  } satisfies z.infer<typeof ledgerSchema>);
}

/** This and `parseLedger` throw when the text is damaged. */
export function parseArchive(text: string): Period[] {
  return fromTable(archiveSchema.parse(JSON.parse(text)));
}

export function parseLedger(text: string): Ledger {
  const stored = ledgerSchema.parse(JSON.parse(text));
  const [namespace, workload, node] = [stored.namespace, stored.workload, stored.node].map(
    (table) => fromTable(table)[0],
  );
  if (!namespace || !workload || !node) throw new Error("a grouping has no period");
  const rows = { namespace: namespace.rows, workload: workload.rows, node: node.rows };
  return { start: node.start, end: node.end, rows, meters: new Map(stored.meters) };
}
