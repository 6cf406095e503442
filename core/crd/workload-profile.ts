import { z } from "zod";
import { PARSE_QUANTITY } from "../base/amounts.ts";
import { quantitySchema } from "../base/quantity.ts";

// The CRD is generated from these schemas, and users' scripts read them: add optional fields only.

function sizingSchema(
  resource: "cpu" | "memory",
  percentile: number,
): z.ZodType<SizingSpec, Partial<SizingSpec>> {
  const parse = PARSE_QUANTITY[resource];
  return z
    .strictObject({
      percentile: z
        .number()
        .min(1)
        .max(100)
        .default(percentile)
        .describe("The percentile of the samples that the request covers."),
      margin: z.number().min(0).max(10).default(0.15).describe("The share that is added to the percentile."),
      min: quantitySchema.optional().describe("The least to recommend, as a quantity."),
      max: quantitySchema.optional().describe("The most to recommend, as a quantity. No less than min."),
    })
    .refine(({ min, max }) => min === undefined || max === undefined || parse(min) <= parse(max), {
      error: "min is above max",
      when: ({ issues }) => issues.length === 0,
    });
}

interface SizingSpec {
  percentile: number;
  margin: number;
  min?: string | number;
  max?: string | number;
}

export const MAX_LEAD_SECONDS = 43_200;
export const MIN_LEAD_SECONDS = 60;
/** An autoscaler names the profile by a label's value. */
export const MAX_FORECAST_NAME_LENGTH = 63;
export const UNSCALABLE_KINDS = ["DaemonSet", "Job", "CronJob", "Pod"];

/** What the API server and `gleaner check` both refuse. */
export const FORECAST_PROBLEMS = {
  kind: `a forecast is for a workload with replicas to scale, which these kinds lack: ${UNSCALABLE_KINDS.join(", ")}`,
  name: `a profile with a forecast may have a name of ${MAX_FORECAST_NAME_LENGTH} characters at most, since an autoscaler selects it as a label's value`,
};

export const workloadSpecSchema = z
  .object({
    targetRef: z
      .object({
        apiVersion: z.string().max(253).optional().describe("Ignored."),
        kind: z.string().min(1).max(63).describe("Such as Deployment, StatefulSet, DaemonSet or CronJob."),
        name: z.string().min(1).max(253).describe("Its name, in the profile's namespace."),
      })
      .describe(
        "The pods' controller. For pods of a Deployment or a CronJob, name that, not its ReplicaSet or Job.",
      ),
    cpu: sizingSchema("cpu", 95).prefault({}).describe("How the CPU request is sized."),
    memory: sizingSchema("memory", 99).prefault({}).describe("How the memory request is sized."),
    minHistoryHours: z
      .number()
      .min(0)
      .max(144)
      .default(24)
      .describe("Nothing is recommended until the samples span this long."),
    apply: z.boolean().default(false).describe("Gives the workload's new pods the recommended requests."),
    lowerLimits: z
      .boolean()
      .default(false)
      .describe(
        "Lets the limits of a Guaranteed pod go down with its requests. Without it such a pod is left alone.",
      ),
    forecast: z
      .strictObject({
        leadSeconds: z
          .int()
          .min(MIN_LEAD_SECONDS)
          .max(MAX_LEAD_SECONDS)
          .describe("How far ahead it looks. Give at least the time that a new pod needs to become ready."),
      })
      .optional()
      .describe(
        "Forecasts the CPU of all the workload's pods together, for an autoscaler. Off unless given.",
      ),
  })
  .refine(({ forecast, targetRef }) => !forecast || !UNSCALABLE_KINDS.includes(targetRef.kind), {
    error: FORECAST_PROBLEMS.kind,
    when: ({ issues }) => issues.length === 0,
  });
export type WorkloadSpec = z.infer<typeof workloadSpecSchema>;

const count = z.int().min(0);

const percentilesSchema = z.object({
  p50: count.describe("The median."),
  p90: count.describe("The 90th percentile."),
  p95: count.describe("The 95th percentile."),
  p99: count.describe("The 99th percentile."),
  max: count.describe("The highest."),
});

const histogramSchema = z.object({
  from: count.max(1000).describe("The number of its first bucket."),
  counts: z.array(count).max(1000).describe("The samples in each bucket."),
});
export type Histogram = z.infer<typeof histogramSchema>;

const unixSecond = count.max(2 ** 32);
const daySchema = z.object({
  first: unixSecond.describe("The Unix second of its first sample."),
  last: unixSecond.describe("The Unix second of its last sample."),
  cpu: histogramSchema.describe("Bucket n reaches up to 1.05^n millicores."),
  memory: histogramSchema.describe("Bucket n reaches up to 1.05^n MiB."),
});
/** A workload's samples from one day in UTC. */
export type Day = z.infer<typeof daySchema>;

const forecastStatusSchema = z.object({
  ready: z.boolean().describe("Whether there is a forecast. Without one, autoscalers are told 0."),
  reason: z.string().describe("Why, or why not."),
  workload: z.string().describe("Whose history this is."),
  until: unixSecond.describe("The Unix second at which the history ends."),
  millicores: z
    .array(count)
    .max(7 * 288)
    .describe(
      "The mean CPU of all pods together in each five minutes, oldest first. 0 where none was measured.",
    ),
  request: count.optional().describe("The CPU request of a pod when one was last measured, in millicores."),
});
export type ForecastStatus = z.infer<typeof forecastStatusSchema>;

export const workloadStatusSchema = z.object({
  observedGeneration: count.describe("The generation of the profile that this status is about."),
  observedAt: z.string().describe("When these figures were taken."),
  reason: z.string().optional().describe("Why nothing is recommended."),
  recommended: z
    .object({
      cpu: z.string().describe("A quantity."),
      memory: z.string().describe("A quantity."),
    })
    .optional()
    .describe("The requests for one pod, all its containers together."),
  usage: z
    .object({
      cpu: percentilesSchema.describe("In millicores."),
      memory: percentilesSchema.describe("In bytes of working set."),
    })
    .optional()
    .describe("Percentiles of the samples, each up to 5% too high."),
  data: z
    .object({
      samples: count.describe("How many. A sample is the peak of one pod in five minutes."),
      from: z.string().describe("The time of the oldest."),
      to: z.string().describe("The time of the newest."),
    })
    .optional()
    .describe("The samples of today and of the seven days before it."),
  checkpoint: z
    .object({
      workload: z.string().describe("Whose samples these are."),
      days: z.array(daySchema).max(16).describe("The samples of each day."),
    })
    .optional()
    .describe("For the next master, which cannot ask nodes that have left the cluster."),
  forecast: forecastStatusSchema
    .optional()
    .describe("What the forecast is made from. It is renewed every hour."),
});
export type WorkloadStatus = z.infer<typeof workloadStatusSchema>;
