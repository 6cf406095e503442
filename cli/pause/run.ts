import { counted, someNames } from "../../core/base/wording.ts";
import type { PauseTarget } from "../../core/crd/pause.ts";
import { objectName } from "../../core/service-api/common.ts";
import type { PauseResult, ResumeResult } from "../../core/service-api/pauses.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { connect, type KubeClient } from "../../kube/client.ts";
import { type Node, NODES, nodeSchema } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import {
  FEW_NODES,
  pauseNodes,
  type PauseSession,
  resumeNodes,
} from "../../oss-master/service-api/pausing.ts";
import { dialectsOf, findNodeDaemonSet, masterWarning } from "../installation.ts";
import { printable, printJson } from "../terminal.ts";
import type { PauseFlags } from "./command.ts";
import { describePause } from "./wording.ts";

/** Longer than a standby takes to notice that the leader is dead. */
const PATIENCE_MS = 45_000;

async function readNodes(client: KubeClient, { nodes, selector }: PauseTarget = {}): Promise<Node[]> {
  if (!nodes || nodes.length > FEW_NODES)
    return listAll(client, NODES, nodeSchema, { labelSelector: selector ?? "" });
  const valid = [...new Set(nodes)].filter((name) => objectName.safeParse(name).success);
  const found = await mapConcurrently(valid, (name) =>
    listAll(client, NODES, nodeSchema, { fieldSelector: `metadata.name=${name}` }),
  );
  return found.flat();
}

async function openSession({ kubeconfig }: PauseFlags): Promise<Omit<PauseSession, "signal">> {
  const client = await connect({ kubeconfig });
  const [daemonSet, warning] = await Promise.all([
    findNodeDaemonSet(client).catch(() => undefined),
    masterWarning(client),
  ]);
  if (warning !== undefined) console.error(`warning: ${warning}`);
  const nodes: PauseSession["nodes"] = (target) => readNodes(client, target);
  return { client, nodes, dialects: dialectsOf(daemonSet), patienceMs: PATIENCE_MS };
}

const someNodes = (names: readonly string[]): string =>
  counted(names.length, "node") + (names.length > 0 ? ` (${someNames(names)})` : "");

export function formatPause({ pause, nodes, stillOpen, evictions }: PauseResult, evict = false): string {
  const staying = evictions.filter(({ evicted }) => !evicted);
  const lines = [
    describePause(pause),
    stillOpen.length > 0
      ? `The master has not closed ${someNodes(stillOpen)} yet, so batch pods may still be bound there. Run gleaner doctor.`
      : `${someNodes(nodes)} with a mode now ${nodes.length === 1 ? "takes" : "take"} no new batch pods.`,
    evict
      ? `Evicted ${counted(evictions.length - staying.length, "batch pod")}.`
      : "Batch pods that are there run on. --evict evicts them.",
    ...staying.map(({ namespace, name, reason = "" }) => `Not evicted: ${namespace}/${name}: ${reason}`),
    ...(staying.length > 0 ? ["Run the same command again to try those again."] : []),
  ];
  return printable(lines.join("\n"));
}

export function formatResume({ nodes, remaining }: ResumeResult): string {
  const headline = nodes.length > 0 ? `Resumed ${someNodes(nodes)}.` : "None of these nodes was paused.";
  return printable([headline, ...remaining.map(describePause)].join("\n"));
}

export async function runPause(target: PauseTarget, flags: PauseFlags): Promise<void> {
  const { output, evict, reason } = flags;
  const session = await openSession(flags);
  // An eviction that has begun must end, or its pod could run on without its Job's knowledge.
  const stop = new AbortController();
  if (evict) for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(name, () => stop.abort());
  const result = await pauseNodes({ ...session, signal: stop.signal }, { ...target, evict, reason });
  if (output === "json") printJson(result);
  else console.log(formatPause(result, evict));
  if (result.stillOpen.length > 0 || result.evictions.some(({ evicted }) => !evicted)) process.exitCode = 1;
}

export async function runResume(target: PauseTarget, flags: PauseFlags): Promise<void> {
  const result = await resumeNodes(await openSession(flags), target);
  if (flags.output === "json") printJson(result);
  else console.log(formatResume(result));
}
