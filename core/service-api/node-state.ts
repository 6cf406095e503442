// What a node is doing, as both `gleaner status` and the console say it.

import { z } from "zod";
import type { NodeProfileStatus } from "../crd/node-profile.ts";
import { observationSchema } from "../crd/observation.ts";
import { nodePauseSchema } from "../crd/pause.ts";
import type { NodeMode } from "../dialects/node-mode.ts";
import { count } from "./common.ts";

export const NO_PROFILE = "no NodeProfile yet; is the master running?";

export const nodeStateSchema = z.object({
  is: z
    .enum(["off", "unprotected", "observing", "paused", "closed", "notSelling", "selling", "colocating"])
    .describe(
      "The first that holds. unprotected: its agent or plugin does not work. closed: it takes no new batch pods.",
    ),
  reason: z.string().optional().describe("Why it is so, or why a selling node has nothing to spare."),
  throttles: count.describe("How many throttles are in force on its pods."),
  pause: nodePauseSchema.optional().describe("Who has paused it and when, whatever else holds."),
  observed: observationSchema.optional().describe("Set while Gleaner only observes."),
  dryRun: z.boolean().optional().describe("Set while its guard only says what it would do."),
  dryRunWatermarks: z.array(z.string()).optional().describe("The watermarks that only say so."),
  soldMore: z.boolean().optional().describe("Set while it has sold more than it offers."),
});
export type NodeState = z.infer<typeof nodeStateSchema>;

function mainStateOf(mode: NodeMode, profile: NodeProfileStatus): Pick<NodeState, "is" | "reason"> {
  const { backstop, closed } = profile.protection ?? {};
  if (backstop) return { is: "unprotected", reason: backstop.reason };
  if (profile.observed) return { is: "observing" };
  if (profile.pause) return { is: "paused" };
  if (mode === "colocation") return { is: closed ? "closed" : "colocating" };
  const sale = profile.selling ? "selling" : "notSelling";
  return { is: closed ? "closed" : sale, reason: profile.reason };
}

export function nodeStateOf(mode: NodeMode, profile: NodeProfileStatus | undefined): NodeState {
  if (mode === "off") return { is: "off", throttles: 0 };
  if (!profile) return { is: "unprotected", reason: NO_PROFILE, throttles: 0 };
  const { selling, pause, observed, cpu, memory, protection = {} } = profile;
  const { dryRun, dryRunWatermarks, throttled = [], moreThrottled = 0 } = protection;
  // A paused node has an offer too. That of a node in trouble is 0, whatever room it has.
  const hasOffer = selling || (pause !== undefined && cpu.offer + memory.offer > 0);
  return {
    ...mainStateOf(mode, profile),
    throttles: throttled.length + moreThrottled,
    pause,
    observed,
    // An observing guard is a dry run by its nature, which matters only while pods from before are left.
    dryRun: observed && cpu.bound + memory.bound === 0 ? undefined : dryRun,
    dryRunWatermarks,
    soldMore: (hasOffer && [cpu, memory].some(({ bound, offer }) => bound > offer)) || undefined,
  };
}
