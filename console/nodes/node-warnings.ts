import type { NodePause } from "../../core/crd/pause.ts";
import type { ProtectionStatus } from "../../core/crd/protection-status.ts";
import type { NodeDetail } from "../../core/service-api/nodes.ts";
import { counted, moment, sentence } from "../format.ts";

const MOST_NAMED = 3;

const BACKSTOP_ACTIONS = {
  closed: "has closed the node to batch pods",
  holdingBack: "is holding back evictions, because many nodes have failed together",
  evicting: "is evicting the oversold pods",
};

function backstopLine({ backstop }: ProtectionStatus): string | undefined {
  if (!backstop || backstop.stage === "waiting") return undefined;
  const action = backstop.dryRun ? "would step in, but this is a dry run" : BACKSTOP_ACTIONS[backstop.stage];
  return `The backstop ${action}`;
}

function throttleLine({ throttled = [], moreThrottled = 0 }: ProtectionStatus): string | undefined {
  const count = throttled.length + moreThrottled;
  if (count === 0) return undefined;
  const named = throttled
    .slice(0, MOST_NAMED)
    .map(({ namespace, pod, lever }) => `${namespace}/${pod} (${lever})`);
  const rest = count > named.length ? ` and ${count - named.length} more` : "";
  return `${counted(count, "throttle")} in force: ${named.join(", ")}${rest}`;
}

export function pauseLine({ by, since, reason }: NodePause, nodes: string): string {
  return `Paused: ${nodes}, by ${by} since ${moment(since)}${reason ? ` (${reason})` : ""}`;
}

/** Everything that keeps the node from working as usual. */
export function warningsOf({ node, profile }: NodeDetail): string[] {
  const protection = profile?.protection ?? {};
  const { closed, dryRunWatermarks, pressures = [], unavailable = [], plugins = [] } = protection;
  return [
    node.obstacle && `The node cannot take part: ${node.obstacle}`,
    node.state?.is === "unprotected" && `The services here are unprotected: ${node.state.reason ?? ""}`,
    profile?.pause && pauseLine(profile.pause, node.name),
    node.state?.dryRun &&
      "Dry run: the guard only says what it would do, so it does not protect the services here",
    dryRunWatermarks && `These only say what they would do: ${dryRunWatermarks.join(", ")}`,
    node.mode === "oversold" &&
      !profile?.pause &&
      node.reason &&
      `${node.selling ? "Little to sell" : "Not selling"}: ${node.reason}`,
    closed && "The node takes no new batch pods for now",
    ...pressures.map(({ condition, watermark }) => `Under pressure: ${watermark ?? condition}`),
    backstopLine(protection),
    throttleLine(protection),
    ...unavailable.map(({ name, reason }) => `Unavailable here: ${name}, ${reason}`),
    ...plugins.map(({ name, problem }) => problem && `Plugin ${name}: ${problem}`),
  ].flatMap((line) => (line ? [sentence(line)] : []));
}
