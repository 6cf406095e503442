// The history that the console shows. The leader samples the cluster into a ConfigMap, which every replica reads.

import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { z } from "zod";
import type { Amounts } from "../../core/base/amounts.ts";
import { messageOf } from "../../core/base/errors.ts";
import {
  type ClusterHistory,
  type ClusterReading,
  clusterTotals,
  EMPTY_HISTORY,
  historySchema,
  type NodeFigures,
  withSample,
} from "../../core/service-api/history.ts";
import { summaryOf, withSoldPart } from "../../core/service-api/node-view.ts";
import { totalOf } from "../../core/service-api/statistics-view.ts";
import { pause } from "../../daemon/back-off.ts";
import { RepeatedProblems } from "../../daemon/repeated-problems.ts";
import { apiPath, type KubeClient } from "../../kube/client.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";

export const HISTORY_CONFIG_MAP = "gleaner-statistics";
/** The version is in the key, so that a master of another version leaves this one's history as it is. */
const KEY = "history-v1.json.gz";
const MAX_STORED_BYTES = 900 * 1024;
const MAX_UNPACKED_BYTES = 16 * 2 ** 20;
const READINGS_PER_SAMPLE = 4;
/** A sample a minute in a small cluster. A large one's history is large too, so it gets one in five minutes. */
const PACE = { smallUpToNodes: 100, smallMs: 15_000, largeMs: 75_000 };
/** What was sold stays sold while no master leads. Of a longer gap, no more than this is counted. */
const LONGEST_SPAN_SECONDS = 600;

const configMapSchema = z.object({
  metadata: z.object({ resourceVersion: z.string() }),
  binaryData: z.record(z.string(), z.string()).default({}),
});

export interface StoredHistory {
  history: ClusterHistory;
  resourceVersion: string;
  isDamaged: boolean;
}

export function historyPath(namespace: string): string {
  return apiPath`/api/v1/namespaces/${namespace}/configmaps/${HISTORY_CONFIG_MAP}`;
}

async function unpack(packed: string): Promise<ClusterHistory> {
  const text = await promisify(gunzip)(Buffer.from(packed, "base64"), {
    maxOutputLength: MAX_UNPACKED_BYTES,
  });
  return historySchema.parse(JSON.parse(text.toString()));
}

export async function loadHistory(
  client: KubeClient,
  namespace: string,
  signal?: AbortSignal,
): Promise<StoredHistory> {
  const { metadata, binaryData } = await client.request({
    path: historyPath(namespace),
    schema: configMapSchema,
    signal,
  });
  const packed = binaryData[KEY];
  const history = packed === undefined ? EMPTY_HISTORY : await unpack(packed).catch(() => undefined);
  return {
    history: history ?? EMPTY_HISTORY,
    resourceVersion: metadata.resourceVersion,
    isDamaged: !history,
  };
}

/** Fails with 409 if anyone has written since `resourceVersion`. */
async function saveHistory(
  client: KubeClient,
  namespace: string,
  { history, resourceVersion }: Omit<StoredHistory, "isDamaged">,
): Promise<void> {
  const pack = (kept: ClusterHistory): Promise<Buffer> => promisify(gzip)(JSON.stringify(kept));
  const whole = await pack(history);
  // Thousands of very long names could fill it. The totals matter most.
  const packed =
    whole.length <= MAX_STORED_BYTES ? whole : await pack({ ...history, nodeSpans: [], nodes: [] });
  await client.request({
    method: "PATCH",
    path: historyPath(namespace),
    body: { metadata: { resourceVersion }, binaryData: { [KEY]: packed.toString("base64") } },
    schema: z.unknown(),
  });
}

export interface HistoryRecorderOptions {
  namespace: string;
  cache: ClusterCache;
  figuresOf: (node: string) => NodeFigures | undefined;
  /** Unix time. */
  nowSeconds?: () => number;
  wait?: typeof pause;
}

/** Undefined while no node has a mode. */
function readCluster({
  cache,
  figuresOf,
}: HistoryRecorderOptions): Omit<ClusterReading, "at" | "seconds"> | undefined {
  const nodes = new Map<string, NodeFigures | undefined>();
  const offers: (Amounts & { node: string })[] = [];
  const managed = cache.nodes.items().flatMap((node) => {
    const { name } = node.metadata;
    const { mode, allocatable, forSale } = summaryOf({ node, dialects: cache.dialects, agent: "unknown" });
    nodes.set(name, mode === "off" ? undefined : figuresOf(name));
    if (mode === "off") return [];
    offers.push({ ...forSale, node: name });
    const { bound } = cache.podsOn(name);
    const used = nodes.get(name)?.used;
    const requested = totalOf(bound, ({ native }) => native);
    const sold = totalOf(bound, ({ extended }) => extended);
    return [{ allocatable, requested, used, forSale: withSoldPart(forSale, sold), sold }];
  });
  if (managed.length === 0) return undefined;
  return { nodes, offers, ...clusterTotals(managed) };
}

/** The leader's part, until the signal. It reads the history anew for each sample, and holds none in between. */
export async function recordHistory(
  { client, log, signal }: MasterContext,
  options: HistoryRecorderOptions,
): Promise<void> {
  const { namespace, cache, nowSeconds = () => Date.now() / 1000, wait = pause } = options;
  let readings: ClusterReading[] = [];
  /** Undefined at the start of a term, whose first reading reaches back to the last leader's. */
  let readAt: number | undefined;
  const problems = new RepeatedProblems();

  async function save(isFirst: boolean): Promise<void> {
    try {
      const { history, resourceVersion, isDamaged } = await loadHistory(client, namespace, signal);
      if (isDamaged) log.warn("cannot read the stored statistics; starting them anew");
      const reach = isFirst && history.cluster.length > 0 ? { seconds: LONGEST_SPAN_SECONDS } : {};
      const sample = readings.map((reading) => ({ ...reading, ...reach }));
      await saveHistory(client, namespace, { history: withSample(history, sample), resourceVersion });
      problems.clear();
    } catch (error) {
      const problem = messageOf(error);
      if (problems.record(problem) && !signal.aborted) log.warn({ problem }, "cannot save the statistics");
    }
    readings = [];
  }

  let waitMs = PACE.smallMs;
  let isResuming = true;
  for (;;) {
    await wait(waitMs, signal);
    if (signal.aborted) return;
    if (cache.stale() !== undefined) continue;
    const at = nowSeconds();
    const reading = readCluster(options);
    const seconds = Math.min(readAt === undefined ? waitMs / 1000 : at - readAt, LONGEST_SPAN_SECONDS);
    if (reading) readings.push({ ...reading, at, seconds });
    // The first is saved at once, so that a console has something to show.
    if (readings.length >= (isResuming || !reading ? 1 : READINGS_PER_SAMPLE))
      await save(readAt === undefined);
    readAt = at;
    isResuming = !reading;
    waitMs = (reading?.nodes.size ?? 0) > PACE.smallUpToNodes ? PACE.largeMs : PACE.smallMs;
  }
}
