// A policy's `batch`: what holds for every offline and oversold pod at all times, whatever the node's load.

import { z } from "zod";
import { isQuantity, quantitySchema, toUnits } from "../base/quantity.ts";

/** The runtime refuses to start a pod whose bandwidth annotation is outside this range. */
const bitsPerSecond = quantitySchema.refine(
  (rate) => !isQuantity(rate) || (toUnits(rate) >= 1e3 && toUnits(rate) <= 1e15),
  { error: "write bits a second from 1k to 1P, such as 100M" },
);

/** With fewer, the runtime itself could fail to start a container. */
const LEAST_PROCESSES = 64;
/** The most that the kernel takes in pids.max. */
const MOST_PROCESSES = 2 ** 22;

export const batchSettingsSchema = z.strictObject({
  yieldCpu: z
    .boolean()
    .default(true)
    .describe("Whether batch pods' threads give up a CPU as soon as a service wants it."),
  diskPriority: z
    .enum(["normal", "low", "idle"])
    .default("low")
    .describe(
      "low: a small share of a busy disk. idle: only what is left, which can stall a service that waits for " +
        "the file system's journal behind a batch pod. Either needs a disk scheduler that honours it.",
    ),
  maxProcesses: z
    .int()
    .min(0)
    .max(MOST_PROCESSES)
    .refine((most) => most === 0 || most >= LEAST_PROCESSES, {
      error: `write 0 for no limit, or at least ${LEAST_PROCESSES}`,
    })
    .default(4096)
    .describe(
      `The most processes and threads in one batch pod: at least ${LEAST_PROCESSES}, or 0 for no limit. ` +
        "A lower podPidsLimit of the kubelet stands.",
    ),
  bandwidth: z
    .strictObject({
      ingress: bitsPerSecond.optional().describe("The bits a second that a pod may receive, such as 100M."),
      egress: bitsPerSecond.optional().describe("The bits a second that a pod may send, such as 100M."),
    })
    .optional()
    .describe(
      "Caps on each new batch pod's traffic. They need a network plugin that honours them. They hold for the " +
        "whole cluster, whatever nodeSelector says: of the policies that set them, the highest applies.",
    ),
});
export type BatchSettings = z.infer<typeof batchSettingsSchema>;
