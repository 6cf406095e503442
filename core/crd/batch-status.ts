// A NodeProfile's `batch`. The agent reports it in this same form.

import { z } from "zod";

export const batchStatusSchema = z.object({
  schedIdle: z.boolean().describe("Whether their threads have the policy SCHED_IDLE."),
  sliceMs: z.int().min(0).describe("Their threads' time slice. 0: the kernel's own, as before Linux 6.12."),
  diskPriority: z.string().max(16).describe("Their threads' disk priority: normal, low or idle."),
  disks: z
    .array(z.string().max(64))
    .max(64)
    .describe("The disks whose scheduler honours a lowered priority. On all others it does nothing."),
  maxProcesses: z
    .int()
    .min(0)
    .describe("The most processes and threads in each pod. 0: Gleaner sets no limit."),
  problem: z.string().max(1000).describe("Why something that the policy asks for is not in force, or empty."),
});
export type BatchStatus = z.infer<typeof batchStatusSchema>;
