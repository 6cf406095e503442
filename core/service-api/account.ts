import { z } from "zod";
import { KEPT_SECONDS } from "../account/archive.ts";
import { GROUPINGS } from "../account/figures.ts";
import { parseDuration } from "../base/duration.ts";
import { count, namespaceFilter, pageQuery, searchText, time } from "./common.ts";

export const sinceSchema = z
  .string()
  .refine((text) => (parseDuration(text) ?? 0) > 0, "give a duration above zero, such as 90m, 12h or 30d")
  .refine((text) => (parseDuration(text) ?? 0) <= KEPT_SECONDS, "give 90d at most, since no more is kept");

export const priceSchema = z
  .string()
  .regex(
    /^(\d{1,9}(\.\d{1,12})?|\.\d{1,12})$/,
    "give a number such as 0.035, with no sign, comma or currency",
  );

export const reportQuerySchema = z
  .strictObject({
    since: sinceSchema.default("30d").describe("How far to look back, such as 12h or 30d."),
    by: z
      .enum(GROUPINGS)
      .default("namespace")
      .describe("By node, the caller must be able to list all pods and nodes."),
    namespace: namespaceFilter,
    cpuPrice: priceSchema.optional().describe("Of a core-hour."),
    memoryPrice: priceSchema.optional().describe("Of a GiB-hour."),
    search: searchText,
    limit: z.coerce
      .number<number>()
      .int()
      .min(1)
      .optional()
      .describe("The most items to return. Unset: all."),
    offset: pageQuery.offset,
  })
  .refine(({ by, namespace }) => by !== "node" || namespace === undefined, {
    error: "a report by node cannot be narrowed to a namespace",
  });
export type ReportQuery = z.infer<typeof reportQuerySchema>;

const figure = z.number().min(0);

const figuresSchema = z.object({
  soldCoreHours: figure.describe("What oversold pods requested, for as long as they held a node."),
  usedCoreHours: figure.optional().describe("What they used. Unset if none of it was measured."),
  soldGibibyteHours: figure,
  usedGibibyteHours: figure.optional().describe("Of working set. Unset if none of it was measured."),
  unmeasuredSeconds: figure.describe(
    "For so long oversold pods were not measured, so they may have used more.",
  ),
  waitingSeconds: figure.optional().describe("That batch pods had no node. Unset by node."),
  throttledSeconds: figure.describe("That the guard throttled batch pods."),
  evictions: count.describe(
    "Batch pods that were evicted, preempted, or killed on their node by Gleaner or the kubelet.",
  ),
  wastedCoreHours: figure.optional().describe("What those had used. Unset if none of it was measured."),
  serviceWaitSeconds: figure
    .optional()
    .describe("That services waited for a CPU. Unset if that was never measured."),
  serviceMeasuredSeconds: figure.describe("For so long their waiting was measured."),
  serviceKills: count.describe(
    "Services' containers that ran out of memory, and their pods that the kubelet evicted.",
  ),
  value: figure.optional().describe("What was sold, at the given prices. Unset without a price."),
});
export type AccountFigures = z.infer<typeof figuresSchema>;

const rowSchema = z.object({
  namespace: z.string().optional(),
  workload: z.string().optional().describe("Such as Job/train."),
  node: z.string().optional(),
  other: z
    .boolean()
    .optional()
    .describe("Set on the sum of the rows that a period had no room for, in this namespace or in all."),
  ...figuresSchema.shape,
});
export type AccountRow = z.infer<typeof rowSchema>;

export const accountReportSchema = z.object({
  by: z.enum(GROUPINGS),
  from: time
    .optional()
    .describe("The start of the stored period nearest to `since`. Unset if there is none."),
  to: time.optional().describe("When the account was last saved."),
  items: z.array(rowSchema).describe("The most CPU sold first. All times are sums over pods."),
  total: count.describe("How many items match, on all pages."),
  sum: figuresSchema.describe("Of the items on all pages."),
  folded: z.boolean().describe("Whether a part of these figures may be in a row `other` instead."),
});
export type AccountReport = z.infer<typeof accountReportSchema>;
