// What an agent hands over for the account, and the master's answer. The meaning of each field is in proto/report.proto.

import { z } from "zod";
import { amount } from "../base/report-fields.ts";
import { OTHER, WORKLOAD_KEY } from "./figures.ts";

/** Besides OTHER. With the longest names, that is a fifth of what a report may weigh. */
export const MAX_BATCH_ROWS = 400;
/** A later agent may send figures that this master does not know. */
const MAX_FIGURES = 32;

export const meterId = z.string().regex(/^[\da-f]{12}$/);
const second = z.int().min(0);

export const batchSchema = z
  .object({
    meter: meterId,
    from: second,
    to: second,
    rows: z
      .array(
        z.object({
          workload: z.string().refine((key) => key === OTHER || WORKLOAD_KEY.test(key)),
          figures: z.array(amount).max(MAX_FIGURES),
        }),
      )
      .max(MAX_BATCH_ROWS + 1),
  })
  .refine(({ from, to }) => from < to);
export type Batch = z.infer<typeof batchSchema>;

export const receiptSchema = z.object({
  meter: z.string(),
  to: z.number(),
  nextInSeconds: z.number().min(0),
});
export type Receipt = z.infer<typeof receiptSchema>;
