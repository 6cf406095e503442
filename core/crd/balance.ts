// A policy's `balance`, which acts across nodes, and a NodeProfile's part of the same name.

import { z } from "zod";
import { labelSelectorSchema } from "../base/label-selector.ts";
import { dnsLabel } from "../base/names.ts";
import { DAY_SECONDS } from "../base/timestamp.ts";

/** The values of a Node's load label, rising. */
export const LOAD_LEVELS = ["low", "medium", "high", "hot", "overloaded"] as const;
export type LoadLevel = (typeof LOAD_LEVELS)[number];

const percent = z.int().min(1).max(100);

const thresholdsSchema = z.strictObject({
  cpuPercent: percent.default(65).describe("A node is hot from this share of the CPUs that no pod owns."),
  memoryPercent: percent.default(95).describe("A node is hot from this share of its allocatable memory."),
});
export type LoadThresholds = z.infer<typeof thresholdsSchema>;

const moveServicesSchema = z.strictObject({
  dryRun: z.boolean().default(false).describe("Only leaves an Event on each pod that would be evicted."),
  namespaces: z
    .array(dnsLabel)
    .min(1)
    .max(256)
    .optional()
    .describe("Whose pods may be moved. Unset: any but kube-system."),
  labelSelector: labelSelectorSchema
    .optional()
    .describe("The labels of the pods that may be moved. Unset: any."),
  afterSeconds: z
    .int()
    .min(10)
    .max(DAY_SECONDS)
    .default(900)
    .describe("How long the services' real usage must keep a node hot before each move."),
  maxPods: z.int().min(1).max(100).default(3).describe("The most moves in the cluster within afterSeconds."),
  minAgeSeconds: z
    .int()
    .min(10)
    .default(DAY_SECONDS)
    .describe(
      "A younger pod stays, so that a pod that was moved is not moved back. No less than afterSeconds.",
    ),
});
export type MoveServicesSettings = z.infer<typeof moveServicesSchema>;

export const balanceSettingsSchema = z
  .strictObject({
    avoidHotNodes: thresholdsSchema
      .optional()
      .describe("Has new services prefer nodes whose services' forecast load is low. {} gives the defaults."),
    moveStarvedPods: z
      .boolean()
      .default(false)
      .describe(
        "Evicts a batch pod for cpu.batch-starved only when another node has room for its replacement.",
      ),
    moveServices: moveServicesSchema
      .optional()
      .describe(
        "Evicts online pods from a node of this policy's nodeSelector that stays hot, when a cooler one fits them. Needs avoidHotNodes.",
      ),
    waitForNuma: z
      .boolean()
      .default(false)
      .describe("Keeps a new pod that has the annotation gleaner.dev/numa Pending until a node can bind it."),
  })
  .refine(({ avoidHotNodes, moveServices }) => avoidHotNodes !== undefined || moveServices === undefined, {
    path: ["moveServices"],
    error: "it needs avoidHotNodes, or nothing would keep a replacement off the hot node",
  })
  .refine(({ moveServices: moves }) => !moves || moves.minAgeSeconds >= moves.afterSeconds, {
    path: ["moveServices"],
    error: "minAgeSeconds is below afterSeconds, so each move could undo the one before",
  });
export type BalanceSettings = z.infer<typeof balanceSettingsSchema>;

const count = z.int().min(0);

export const balanceStatusSchema = z.object({
  level: z.enum(LOAD_LEVELS).optional().describe("The Node's label gleaner.dev/load. Unset: unknown."),
  thresholds: z
    .object({ cpuPercent: count.describe("For CPU."), memoryPercent: count.describe("For memory.") })
    .optional()
    .describe("From which load the node is hot."),
  load: z
    .object({ cpuPercent: count.describe("Of CPU."), memoryPercent: count.describe("Of memory.") })
    .optional()
    .describe("The services' forecast load, without batch pods and exclusive CPUs."),
  notMoved: z.string().optional().describe("Why no service is moved off this node, though it stays hot."),
  numaRoom: z
    .record(z.string(), count)
    .optional()
    .describe("By extended resource, the CPUs and bytes that one more pod could be bound to."),
  numaWithheld: z.string().optional().describe("Why the node takes no pod that asks for NUMA nodes."),
});
export type BalanceStatus = z.infer<typeof balanceStatusSchema>;
