import { someNames } from "../../core/base/wording.ts";
import type { NodePause, Pause } from "../../core/crd/pause.ts";

/** "by ada since 2026-01-05T08:00:00Z: a kernel upgrade". */
export function describePauser({ by, since, reason }: NodePause): string {
  return `by ${by} since ${since}${reason ? `: ${reason}` : ""}`.replace(/\s+/g, " ");
}

export function describePause(pause: Pause): string {
  const { nodes, selector, except = [] } = pause;
  const resumed = new Set(except);
  const chosen = selector === undefined ? "all nodes" : `the nodes with ${selector}`;
  const which = nodes
    ? someNames(nodes.filter((name) => !resumed.has(name)))
    : chosen + (except.length > 0 ? ` but ${someNames(except)}` : "");
  return `Paused: ${which.replace(/\s+/g, " ")}, ${describePauser(pause)}`;
}
