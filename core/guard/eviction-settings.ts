import { z } from "zod";

export const evictionSettingsSchema = z.strictObject({
  maxGracePeriodSeconds: z
    .int()
    .min(1)
    .max(3600)
    .default(30)
    .describe("The longest that an evicted pod gets to stop."),
  perMinute: z.int().min(1).max(600).default(20).describe("The most evictions on one node in a minute."),
});

export const backstopSettingsSchema = z
  .strictObject({
    closeAfterSeconds: z
      .int()
      .min(10)
      .default(600)
      .describe("After this long, the node takes no more batch pods."),
    evictAfterSeconds: z
      .int()
      .min(10)
      .default(1200)
      .describe("After this long, its oversold pods are evicted. No less than closeAfterSeconds."),
  })
  .superRefine(({ closeAfterSeconds, evictAfterSeconds }, context) => {
    if (evictAfterSeconds >= closeAfterSeconds) return;
    context.addIssue(
      `evictAfterSeconds (${evictAfterSeconds}) is below closeAfterSeconds (${closeAfterSeconds}); ` +
        "a node must be closed before its pods are evicted, or they would come straight back",
    );
  });
export type BackstopSettings = z.infer<typeof backstopSettingsSchema>;
