// A NodeProfile's `protection`. Each change costs a write, so it holds no figure that moves with the readings.

import { z } from "zod";

const pressureSchema = z.object({
  condition: z.string().describe("The type of the Node's condition."),
  watermark: z.string().optional().describe("The watermark or plugin. Unset while the agent is silent."),
  signal: z.string().optional().describe("The signal. Unset while the agent is silent."),
  taint: z.string().optional().describe("The effect of the Node's taint, if it has one."),
});

const backstopSchema = z.object({
  stage: z
    .enum(["waiting", "closed", "holdingBack", "evicting"])
    .describe(
      "waiting: nothing is done yet. closed: the node takes no batch pods. holdingBack: closed, and nobody " +
        "is evicted because many nodes have failed together. evicting: its oversold pods are evicted.",
    ),
  reason: z.string().describe("What is wrong with the agent or its plugin."),
  dryRun: z.boolean().optional().describe("Set when the stage only leaves Events."),
});

const throttledSchema = z.object({
  namespace: z.string().describe("The pod's namespace."),
  pod: z.string().describe("The pod's name."),
  lever: z.string().describe("What is throttled: cpu, disk or memory."),
  watermark: z.string().describe("The watermark that did it."),
  signal: z.string().describe("Its signal."),
});

const unavailableSchema = z.object({
  name: z.string().describe("The signal or feature."),
  reason: z.string().describe("What the node lacks."),
});

const extensionSchema = z.object({
  name: z.string().describe("The name that it registered."),
  type: z.string().describe("EvictionPlugin or ReporterPlugin."),
  problem: z.string().optional().describe("Unset while it works."),
});

export const protectionStatusSchema = z.object({
  dryRun: z.boolean().optional().describe("Set while the whole guard only says what it would do."),
  dryRunWatermarks: z
    .array(z.string())
    .optional()
    .describe("Otherwise, the watermarks that only say so. `plugins` stands for the eviction plugins."),
  closed: z.boolean().optional().describe("Set while the node takes no new offline or oversold pods."),
  pressures: z.array(pressureSchema).optional().describe("The conditions that stop scheduling."),
  backstop: backstopSchema.optional().describe("Set while the agent is silent or its plugin is unready."),
  throttled: z.array(throttledSchema).optional().describe("The throttles in force, up to 128, by name."),
  moreThrottled: z.int().min(0).optional().describe("How many throttles that list leaves out."),
  unavailable: z.array(unavailableSchema).optional().describe("What the policy asks for and the node lacks."),
  plugins: z.array(extensionSchema).optional().describe("The eviction and reporter plugins on the node."),
  pluginReports: z.record(z.string(), z.unknown()).optional().meta({
    description: "The reporter plugins' reports, merged. They follow a change within 30 s.",
    // A structural schema allows no field of unknown type, except in this way.
    additionalProperties: undefined,
    "x-kubernetes-preserve-unknown-fields": true,
  }),
  pluginReportsProblem: z.string().optional().describe("Why the plugins' reports are left out."),
});
export type ProtectionStatus = z.infer<typeof protectionStatusSchema>;
