import { appendFileSync } from "node:fs";
import { z } from "zod";

const figureSchema = z.object({
  name: z.string(),
  /** Figures of one name are printed side by side, an arm to a column. */
  arm: z.string().optional(),
  unit: z.string(),
  /** The median, where there were several runs. */
  value: z.number(),
  spread: z.object({ least: z.number(), most: z.number(), runs: z.number() }).optional(),
  /** The 95% confidence interval, where the value is pooled from several blocks. */
  interval: z.object({ low: z.number(), high: z.number(), blocks: z.number() }).optional(),
  target: z.object({ atMost: z.number().optional(), atLeast: z.number().optional() }).optional(),
});
export type Figure = z.infer<typeof figureSchema>;

export const tableSchema = z.object({ title: z.string(), figures: z.array(figureSchema) });
export type Table = z.infer<typeof tableSchema>;

/** Names the file to which a benchmark adds its tables, a line of JSON each. */
export const TABLES_VARIABLE = "GLEANER_BENCH_TABLES";

export function percentileOf(values: readonly number[], rank: number): number {
  return values.toSorted((a, b) => a - b)[Math.max(0, Math.ceil((values.length * rank) / 100) - 1)] ?? NaN;
}

/** The median and the range of one value from each run. */
export function overRuns(values: readonly number[]): Pick<Figure, "value" | "spread"> {
  const spread = { least: Math.min(...values), most: Math.max(...values), runs: values.length };
  return { value: percentileOf(values, 50), spread };
}

export function report(title: string, figures: readonly Figure[]): void {
  // JSON has no NaN, and a figure that was not measured must not pass for one that was.
  const broken = figures.find((figure) => !figureSchema.safeParse(figure).success);
  if (broken) throw new Error(`${title}: ${broken.name} is not a finite number: ${JSON.stringify(broken)}`);
  const line = JSON.stringify({ title, figures });
  const file = process.env[TABLES_VARIABLE];
  if (file === undefined) console.log(line);
  else appendFileSync(file, `${line}\n`);
}
