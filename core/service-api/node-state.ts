// What a node is doing, as both `gleaner status` and the console say it.

import { z } from "zod";
import type { NodeProfileStatus } from "../crd/node-profile.ts";
import type { NodeMode } from "../dialects/node-mode.ts";
import { count } from "./common.ts";

export const NO_PROFILE = "no NodeProfile yet; is the master running?";

export const nodeStateSchema = z.object({
  is: z
    .enum(["off", "unprotected", "closed", "notSelling", "selling", "colocating"])
    .describe(
      "The first that holds. unprotected: its agent or plugin does not work. closed: it takes no new batch pods.",
    ),
  reason: z.string().optional().describe("Why it is so, or why a selling node has nothing to spare."),
  throttles: count.describe("How many throttles are in force on its pods."),
});
export type NodeState = z.infer<typeof nodeStateSchema>;

export function nodeStateOf(mode: NodeMode, profile: NodeProfileStatus | undefined): NodeState {
  if (mode === "off") return { is: "off", throttles: 0 };
  if (!profile) return { is: "unprotected", reason: NO_PROFILE, throttles: 0 };
  const { backstop, closed, throttled = [], moreThrottled = 0 } = profile.protection ?? {};
  const throttles = throttled.length + moreThrottled;
  if (backstop) return { is: "unprotected", reason: backstop.reason, throttles };
  if (mode === "colocation") return { is: closed ? "closed" : "colocating", throttles };
  const sale = profile.selling ? "selling" : "notSelling";
  return { is: closed ? "closed" : sale, reason: profile.reason, throttles };
}
