// A ColocationPause keeps new batch pods off some nodes. It is an object of its own, which no chart and no manifest
// holds, so that no upgrade or sync ends it.

import { z } from "zod";
import { type Labels, parseLabelSelector, selectorMatches } from "../base/label-selector.ts";

export const MAX_PAUSE_REASON_LENGTH = 256;
const nodeNames = z.array(z.string().max(253)).max(10_000);

export const pauseSpecSchema = z.object({
  by: z.string().max(1024).describe("Who made it. The API server accepts only the caller's own name."),
  reason: z.string().max(MAX_PAUSE_REASON_LENGTH).optional().describe("Why, for whoever finds it."),
  nodes: nodeNames
    .min(1)
    .optional()
    .describe("The nodes, by name. With no selector either, it is for all nodes."),
  selector: z
    .string()
    .max(8192)
    .optional()
    .describe("The nodes' labels, as kubectl takes them. It also holds for nodes that join later."),
  except: nodeNames.optional().describe("The nodes that have been resumed since."),
});
export type PauseSpec = z.infer<typeof pauseSpecSchema>;

export const pauseSchema = pauseSpecSchema.extend({
  name: z.string().describe("That of the ColocationPause."),
  since: z.string().describe("When it was made, by the API server's clock."),
});
export type Pause = z.infer<typeof pauseSchema>;

/** What a node shows of the pause that holds it. */
export const nodePauseSchema = pauseSchema.pick({ name: true, by: true, since: true, reason: true });
export type NodePause = z.infer<typeof nodePauseSchema>;

/** Named nodes, those with some labels, or with neither all of them. */
export type PauseTarget = Pick<PauseSpec, "nodes" | "selector">;

export interface LabelledNode {
  name: string;
  labels: Labels;
}

export function targetProblem({ nodes, selector }: PauseTarget): string | undefined {
  if (selector === undefined) return undefined;
  if (nodes) return "give the nodes' names or a selector, not both";
  // That is what an unset variable in a script gives, and it would mean every node.
  if (selector.trim() === "") return "the selector is empty; leave it out for all nodes";
  const parsed = parseLabelSelector(selector);
  return "problem" in parsed ? parsed.problem : undefined;
}

/** A selector that cannot be read covers no node. */
export function coverOf({
  nodes,
  selector = "",
  except,
}: PauseTarget & Pick<PauseSpec, "except">): (node: LabelledNode) => boolean {
  const named = nodes && new Set(nodes);
  const resumed = new Set(except);
  const parsed = parseLabelSelector(selector);
  return ({ name, labels }) =>
    "selector" in parsed &&
    (named?.has(name) ?? true) &&
    !resumed.has(name) &&
    selectorMatches(parsed.selector, labels);
}

/** Gives a function that finds the oldest pause on a node. */
export function pauseFinder(pauses: readonly Pause[]): (node: LabelledNode) => NodePause | undefined {
  const oldestFirst = pauses
    .toSorted((a, b) => a.since.localeCompare(b.since) || a.name.localeCompare(b.name))
    .map((pause) => ({ covers: coverOf(pause), shown: nodePauseSchema.parse(pause) }));
  return (node) => oldestFirst.find(({ covers }) => covers(node))?.shown;
}

export function hasTarget(pause: PauseTarget, { nodes, selector }: PauseTarget): boolean {
  const keyOf = (names?: string[]): string | undefined => names && [...new Set(names)].sort().join();
  return pause.selector === selector && keyOf(pause.nodes) === keyOf(nodes);
}

/** The pauses that a resume changes. One with no `except` ends, and the others go on for their other nodes. */
export function planResume<P extends Pause>(
  pauses: readonly P[],
  target: PauseTarget,
  all: readonly LabelledNode[],
): { pause: P; except?: string[] }[] {
  const isEverything = !target.nodes && target.selector === undefined;
  const labelsOf = new Map(all.map(({ name, labels }) => [name, labels]));
  // A node that has been deleted may come back, so its name can be resumed too.
  const resumed =
    target.nodes?.map((name) => ({ name, labels: labelsOf.get(name) ?? {} })) ?? all.filter(coverOf(target));
  return pauses.flatMap((pause) => {
    if (isEverything || hasTarget(pause, target)) return { pause };
    const freed = resumed.filter(coverOf(pause)).map(({ name }) => name);
    if (freed.length === 0) return [];
    const except = new Set([...(pause.except ?? []), ...freed]);
    return pause.nodes?.every((name) => except.has(name)) ? { pause } : { pause, except: [...except] };
  });
}
