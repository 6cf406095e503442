import { addFigure, type Figure, FIGURES, type Figures, type Rows } from "../../core/account/figures.ts";

export type NamedFigures = Partial<Record<Figure, number>>;

export const figuresOf = (named: NamedFigures): Figures => FIGURES.map((figure) => named[figure] ?? 0);

export function rowsOf(named: Record<string, NamedFigures>): Rows {
  const rows: Rows = new Map();
  for (const [key, figures] of Object.entries(named))
    for (const figure of FIGURES) addFigure(rows, key, figure, figures[figure] ?? 0);
  return rows;
}

/** The reverse of `rowsOf`, to a thousandth and without the figures that are 0. */
export function namedRows(rows: Iterable<[string, Figures]>): Record<string, NamedFigures> {
  const named = (figures: Figures): NamedFigures =>
    Object.fromEntries(
      FIGURES.flatMap((figure, index) =>
        figures[index] ? [[figure, Number(figures[index].toFixed(3))]] : [],
      ),
    );
  return Object.fromEntries(Array.from(rows, ([key, figures]) => [key, named(figures)]));
}
