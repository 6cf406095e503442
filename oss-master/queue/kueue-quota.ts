import { z } from "zod";
import type { Amounts } from "../../core/base/amounts.ts";
import { messageOf } from "../../core/base/errors.ts";
import { sum } from "../../core/base/sum.ts";
import {
  QUOTA_LABEL,
  type QuotaHolder,
  quotaHolderSchema,
  quotaOfNode,
  quotaPatch,
  quotaShare,
} from "../../core/offer/kueue-quota.ts";
import { listAll } from "../../kube/watch.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { repeat } from "../repeat.ts";

const COLLECTIONS = ["clusterqueues", "cohorts"].map((plural) => `/apis/kueue.x-k8s.io/v1beta2/${plural}`);
const INTERVAL_MS = 5000;
const TOTALS_KEPT = 3;

type Cache = Pick<ClusterCache, "nodes" | "podsOn" | "stale">;

function totalQuota(cache: Cache): Amounts {
  const parts = cache.nodes
    .items()
    .map(({ metadata, status }) => quotaOfNode(status.allocatable, cache.podsOn(metadata.name).bound));
  return { cpu: sum(parts, ({ cpu }) => cpu), memory: sum(parts, ({ memory }) => memory) };
}

/** Keeps the quota of the labelled ClusterQueues and Cohorts at what is for sale, until the signal. */
export function keepKueueQuota(context: MasterContext, cache: Cache): Promise<void> {
  const { client, signal } = context;
  let totals: Amounts[] = [];

  async function write(collection: string, holder: QuotaHolder, quota: Amounts): Promise<void> {
    const { name, labels } = holder.metadata;
    const body = quotaPatch(holder, quota);
    if (!body)
      throw new Error(`${name} has no flavor "${labels[QUOTA_LABEL]}", which its label ${QUOTA_LABEL} names`);
    if (body.length === 0) return;
    await client.request({
      method: "PATCH",
      path: `${collection}/${encodeURIComponent(name)}`,
      query: { fieldManager: "gleaner" },
      contentType: "application/json-patch+json",
      body,
      schema: z.unknown(),
      signal,
    });
  }

  async function update(): Promise<void> {
    const holders: { collection: string; holder: QuotaHolder }[] = [];
    // One after the other, so that a missing Kueue gives the same problem each time, which is logged once.
    for (const collection of COLLECTIONS) {
      const found = await listAll(client, collection, quotaHolderSchema, { labelSelector: QUOTA_LABEL });
      holders.push(...found.map((holder) => ({ collection, holder })));
    }
    if (holders.length === 0 || cache.stale() !== undefined) {
      totals = [];
      return;
    }
    totals = [...totals, totalQuota(cache)].slice(-TOTALS_KEPT);
    const quota = quotaShare(totals, holders.length);
    const results = await Promise.allSettled(
      holders.map(({ collection, holder }) => write(collection, holder, quota)),
    );
    const failure = results.find((result) => result.status === "rejected");
    if (failure) throw new Error(messageOf(failure.reason));
  }

  return repeat("keep Kueue's quota", INTERVAL_MS, update, context);
}
