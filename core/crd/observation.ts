// A NodeProfile's `observed`: what a node would have sold, and what its guard would have done.

import { z } from "zod";

const count = z.int().min(0);

const offerRangeSchema = z.object({
  mean: count.describe("The offer, on average."),
  least: count.describe("The lowest offer."),
  most: count.describe("The highest offer."),
});

export const observationSchema = z.object({
  since: z.string().describe("When it began."),
  seconds: count.describe("For how much of the time since then the offer was known."),
  cpu: offerRangeSchema.describe("Millicores."),
  memory: offerRangeSchema.describe("Bytes."),
  guard: z
    .array(
      z.object({
        action: z.string().describe("throttle, reclaim, evict or stopScheduling."),
        watermark: z.string().describe("The watermark or plugin that asked for it."),
        periods: count.describe("In how many periods of five minutes it did."),
        last: z.string().describe("When it last did."),
      }),
    )
    .describe("What the guard would have done."),
});
export type Observed = z.infer<typeof observationSchema>;
