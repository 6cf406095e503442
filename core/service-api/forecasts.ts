import { z } from "zod";
import { DAY_SECONDS, timestampOf } from "../base/timestamp.ts";
import { DAY_STEPS, STEP_SECONDS } from "../forecast/step.ts";
import {
  forecastOfProfile,
  type ForecastProfile,
  usualPeak,
  type WorkloadForecast,
} from "../forecast/workload-forecast.ts";
import { firstSlotOf } from "../forecast/workload-totals.ts";
import { count, namespaceFilter, namespaceName, objectName, partial, time } from "./common.ts";

export const forecastsQuerySchema = z.strictObject({ namespace: namespaceFilter });
export const forecastParamsSchema = z.object({ namespace: namespaceName, name: objectName });

const summarySchema = z.object({
  namespace: z.string(),
  name: z.string().describe("The WorkloadProfile's."),
  target: z.string().optional().describe("Such as Deployment/web."),
  leadSeconds: count.optional(),
  ready: z.boolean().describe("Whether there is a forecast."),
  reason: z.string().describe("Why, or why not."),
  millicores: count.describe("What autoscalers are told now. 0 unless it is ready."),
});
export type ForecastSummary = z.infer<typeof summarySchema>;

export const forecastListSchema = z.object({ items: z.array(summarySchema), partial });

const pointSchema = z.object({
  time: time.describe("The start of five minutes."),
  used: count
    .optional()
    .describe("The mean of all pods together, in millicores. Unset where none was measured."),
  usual: count.optional().describe("The peak within the lead time on a usual day, in millicores."),
});
export type ForecastPoint = z.infer<typeof pointSchema>;

export const forecastDetailSchema = summarySchema.extend({
  series: z.array(pointSchema).describe("The last day and the next. Empty while there is no history."),
});
export type ForecastDetail = z.infer<typeof forecastDetailSchema>;

export function forecastSummaryOf(profile: ForecastProfile, now: number): ForecastSummary {
  return summaryOf(profile, forecastOfProfile(profile, now));
}

function summaryOf(
  { namespace, name, spec }: ForecastProfile,
  { ready, reason, millicores }: WorkloadForecast,
): ForecastSummary {
  const target = spec && `${spec.targetRef.kind}/${spec.targetRef.name}`;
  return { namespace, name, target, leadSeconds: spec?.forecast?.leadSeconds, ready, reason, millicores };
}

export function forecastDetailOf(profile: ForecastProfile, now: number): ForecastDetail {
  const forecast = forecastOfProfile(profile, now);
  const summary = summaryOf(profile, forecast);
  const { history } = forecast;
  if (!history?.millicores.length) return { ...summary, series: [] };
  const first = now - (now % STEP_SECONDS) - DAY_SECONDS;
  const series = Array.from({ length: 2 * DAY_STEPS + 1 }, (_, step) => {
    const start = first + step * STEP_SECONDS;
    const total = history.millicores[Math.round(start / STEP_SECONDS) + 1 - firstSlotOf(history)];
    const usual = summary.ready ? usualPeak(history, start, summary.leadSeconds ?? 0) : undefined;
    return { time: timestampOf(start), used: total === 0 ? undefined : total, usual };
  });
  return { ...summary, series };
}
