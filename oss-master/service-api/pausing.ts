// Pauses and resumes nodes with the caller's own client, for the service API and for the commands alike.

import { randomUUID } from "node:crypto";
import { z } from "zod";
import { API_VERSION, BATCH_SLOTS_RESOURCE } from "../../core/base/names.ts";
import { someNames } from "../../core/base/wording.ts";
import {
  coverOf,
  hasTarget,
  type Pause,
  pauseFinder,
  type PauseTarget,
  planResume,
  targetProblem,
} from "../../core/crd/pause.ts";
import type { Dialects } from "../../core/dialects/dialect.ts";
import { modeOf } from "../../core/dialects/node-mode.ts";
import { amountIn } from "../../core/pod/pod-totals.ts";
import { RequestError } from "../../core/service-api/common.ts";
import {
  leavesOnPause,
  type PauseEviction,
  type PauseRequest,
  type PauseResult,
  type ResumeResult,
} from "../../core/service-api/pauses.ts";
import { pause as wait } from "../../daemon/back-off.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { ApiError, apiPath, ignoreNotFound, type KubeClient } from "../../kube/client.ts";
import { type Node, PAUSES, PODS, storedPauseSchema } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { placedPodSchema, UNFINISHED } from "../cluster-cache.ts";
import { identify } from "./callers.ts";
import { evictUncounted } from "./evict-uncounted.ts";
import { retryOnConflict } from "./retry-on-conflict.ts";

const POLL_MS = 500;
/** The scheduler may have chosen a node for a pod just before it was closed. */
const LATE_BINDINGS_MS = 1000;
/** Up to here, a list for each node costs less than one for the whole cluster. */
export const FEW_NODES = 50;

export interface PauseSession {
  client: KubeClient;
  /** With a target, it may leave out the other nodes. */
  nodes: (target?: PauseTarget) => Promise<Node[]>;
  dialects: Dialects;
  /** How long the master gets to close the nodes. */
  patienceMs: number;
  /** After it, no further pod is evicted. */
  signal: AbortSignal;
}

function explainAbsence(error: unknown): never {
  if (!(error instanceof ApiError && error.status === 404)) throw error;
  throw new RequestError(
    404,
    "this cluster has no ColocationPause resource; install Gleaner, or apply the chart's crds folder after an upgrade",
  );
}

function checkTarget(target: PauseTarget): void {
  const problem = targetProblem(target);
  if (problem !== undefined) throw new RequestError(400, problem);
}

const namesOf = (nodes: readonly Node[]): string[] => nodes.map(({ metadata }) => metadata.name);

/** A mistyped name must not pass for a change that was made. `alsoKnown` are names that need no Node. */
function checkNames({ nodes = [] }: PauseTarget, all: readonly Node[], alsoKnown: string[] = []): void {
  const known = new Set([...namesOf(all), ...alsoKnown]);
  const unknown = nodes.filter((name) => !known.has(name));
  if (unknown.length > 0) throw new RequestError(404, `there is no node ${someNames(unknown)}`);
}

const noMatch = (selector: string): RequestError =>
  new RequestError(404, `no node has the labels ${JSON.stringify(selector.slice(0, 200))}`);

async function ensurePause(client: KubeClient, { nodes, selector, reason }: PauseRequest): Promise<Pause> {
  const pauses = await listAll(client, PAUSES, storedPauseSchema).catch(explainAbsence);
  const same = pauses.find((pause) => hasTarget(pause, { nodes, selector }) && !pause.except?.length);
  if (same) return same;
  const { username } = await identify(client);
  const body = {
    apiVersion: API_VERSION,
    kind: "ColocationPause",
    metadata: { name: `pause-${randomUUID().slice(0, 8)}` },
    spec: { by: username, reason, nodes, selector },
  };
  return client.request({ method: "POST", path: PAUSES, body, schema: storedPauseSchema });
}

async function evictFrom(session: PauseSession, nodes: readonly string[]): Promise<PauseEviction[]> {
  const { client, dialects, signal } = session;
  await wait(LATE_BINDINGS_MS, signal);
  const places =
    nodes.length > FEW_NODES ? ["spec.nodeName!="] : nodes.map((name) => `spec.nodeName=${name}`);
  const listed = await mapConcurrently(places, (place) =>
    listAll(client, PODS, placedPodSchema(dialects), { fieldSelector: `${UNFINISHED},${place}` }),
  );
  const closed = new Set<string | undefined>(nodes);
  const leaving = listed.flat().filter(({ node, pod }) => closed.has(node) && leavesOnPause(pod));
  return mapConcurrently(leaving, async ({ pod }) => {
    const reason = signal.aborted ? "its turn had not come yet" : await evictUncounted(client, pod);
    return { namespace: pod.namespace, name: pod.name, evicted: reason === undefined, reason };
  });
}

/** Waits until the nodes are closed, and evicts only then, or the pods' replacements would land on them again. */
export async function pauseNodes(session: PauseSession, request: PauseRequest): Promise<PauseResult> {
  const { client, dialects, patienceMs, signal } = session;
  checkTarget(request);
  const covers = coverOf(request);
  const all = await session.nodes(request);
  checkNames(request, all);
  if (request.selector !== undefined && !all.some(({ metadata }) => covers(metadata)))
    throw noMatch(request.selector);
  // The right that an eviction needs first is tried before anything changes.
  if (request.evict) await client.request({ path: PODS, query: { limit: "1" }, schema: z.unknown() });
  const pause = await ensurePause(client, request);

  const heldAmong = (nodes: Node[]): Node[] =>
    nodes.filter(({ metadata }) => covers(metadata) && modeOf(metadata.labels, dialects) !== "off");
  const isOpen = ({ status }: Node): boolean => !!amountIn(status.allocatable, BATCH_SLOTS_RESOURCE);
  const untilMs = performance.now() + patienceMs;
  let held = heldAmong(all);
  let readMs = 0;
  while (held.some(isOpen) && performance.now() < untilMs && !signal.aborted) {
    // Lists of a large cluster must not compete with the writes that they wait for.
    await wait(Math.max(POLL_MS, 2 * readMs), signal);
    const startMs = performance.now();
    held = heldAmong(await session.nodes(request));
    readMs = performance.now() - startMs;
  }
  const closed = namesOf(held.filter((node) => !isOpen(node)));
  return {
    pause,
    nodes: namesOf(held),
    stillOpen: namesOf(held.filter(isOpen)),
    evictions: request.evict && closed.length > 0 ? await evictFrom(session, closed) : [],
  };
}

export async function resumeNodes(
  { client, nodes, dialects }: Pick<PauseSession, "client" | "nodes" | "dialects">,
  target: PauseTarget,
): Promise<ResumeResult> {
  checkTarget(target);
  const read = (): Promise<z.output<typeof storedPauseSchema>[]> =>
    listAll(client, PAUSES, storedPauseSchema).catch(explainAbsence);
  const [before, all] = await Promise.all([read(), nodes()]);
  const labelled = all.map(({ metadata }) => metadata);
  checkNames(
    target,
    all,
    before.flatMap((pause) => pause.nodes ?? []),
  );
  const isKnown = labelled.some(coverOf(target)) || before.some((pause) => hasTarget(pause, target));
  if (target.selector !== undefined && !isKnown) throw noMatch(target.selector);

  await retryOnConflict(async () => {
    for (const { pause, except } of planResume(await read(), target, labelled)) {
      const request = { path: PAUSES + apiPath`/${pause.name}`, schema: z.unknown() };
      const body = { metadata: { resourceVersion: pause.resourceVersion }, spec: { except } };
      await client
        .request(except ? { ...request, method: "PATCH", body } : { ...request, method: "DELETE" })
        .catch(ignoreNotFound);
    }
  });
  const remaining = await read();
  const was = pauseFinder(before);
  const is = pauseFinder(remaining);
  const freed = labelled.filter((node) => modeOf(node.labels, dialects) !== "off" && was(node) && !is(node));
  return { nodes: freed.map(({ name }) => name), remaining };
}
