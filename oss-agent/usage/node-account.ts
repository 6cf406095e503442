// Feeds the account's meter from the sampler's last sample, and keeps its state for the next agent.

import { randomBytes } from "node:crypto";
import { join } from "node:path";
import type { Logger } from "pino";
import type { Batch, Receipt } from "../../core/account/batch.ts";
import { AccountMeter, meterStateSchema, type PodUse } from "../../core/account/meter.ts";
import { type MeteredPod, meteredPod } from "../../core/account/metered-pod.ts";
import { checkpoint } from "../../host/state-file.ts";
import type { PluginStatus } from "../../nri-plugin/link.ts";
import type { AgentView } from "../cluster-view.ts";
import type { NodePod } from "../node-pod.ts";
import type { Sampler } from "../sampler.ts";

export const SAVED_ACCOUNT = "account.json";
const SAVE_INTERVAL_MS = 10_000;

export interface NodeAccount {
  /** What the master has yet to save. */
  readonly batch: Batch | undefined;
  /** For each view, so that a pod which leaves between two counts is seen as it last was. */
  onView(view: AgentView): void;
  /** Reads the pods whose containers have all ended, before the kubelet takes their cgroups away. */
  onPlan(plugin: PluginStatus): void;
  /** A service has waited for a CPU for this share of the span. */
  onCpuWait: (uid: string, share: number, spanMs: number) => void;
  onReceipt(receipt: Receipt): void;
  /** To be called after each sample, which it takes its figures from. */
  count(throttled: readonly { podUid: string }[]): void;
  save(): Promise<void>;
}

interface NodeAccountOptions {
  sampler: Pick<Sampler, "cpuMicros" | "workingSetBytes" | "sinceBootMs"> & {
    cgroups: { found: ReadonlyMap<string, string> };
  };
  stateDir: string;
  log: Logger;
}

export async function startNodeAccount({ sampler, stateDir, log }: NodeAccountOptions): Promise<NodeAccount> {
  const { sinceBootMs } = sampler;
  const saved = checkpoint(join(stateDir, SAVED_ACCOUNT), meterStateSchema, log);
  const restored = await saved.load();
  // The clock starts again when the machine does.
  const isOfThisBoot = restored && Math.max(restored.atMs ?? 0, restored.from * 1000) <= sinceBootMs();
  const meter = new AccountMeter(
    isOfThisBoot ? restored : { id: randomBytes(6).toString("hex"), from: 0, pods: [], open: [] },
  );
  let view: AgentView | undefined;
  let savedAtMs = sinceBootMs();
  let savedBatch = meter.batch;
  const pods = new Map<string, MeteredPod>();
  const metered = new WeakSet<NodePod>();
  /** By uid, for as long as they can be read. Unlike the sampler's, it has pods that have just finished. */
  const cgroups = new Map<string, string>();
  /** By uid: what `onPlan` has read since the last count. */
  const lastUses = new Map<string, PodUse>();

  function read(uid: string, sampledAfterMs?: number): PodUse | undefined {
    const cgroup = sampler.cgroups.found.get(uid) ?? cgroups.get(uid);
    if (cgroup === undefined) return undefined;
    const freshness = { nowMs: performance.now(), sampledAfterMs };
    const micros = sampler.cpuMicros(cgroup, freshness)?.value;
    if (micros === undefined) return void cgroups.delete(uid);
    cgroups.set(uid, cgroup);
    const isSold = pods.get(uid)?.role === "oversold";
    const memoryBytes = isSold ? (sampler.workingSetBytes(cgroup, freshness)?.value ?? 0) : 0;
    return { cpuSeconds: micros / 1e6, memoryBytes };
  }

  /** The sample may be older than what `onPlan` has read. */
  const useOf = (uid: string): PodUse | undefined => lastUses.get(uid) ?? read(uid, 0);

  async function save(): Promise<void> {
    const { batch } = meter;
    savedAtMs = sinceBootMs();
    await saved.save(meter.state);
    savedBatch = batch;
  }

  return {
    save,
    // A batch that left before it was on disk would be made again after a crash, and the master would pass that over.
    get batch() {
      return savedBatch === meter.batch ? savedBatch : undefined;
    },
    onView(next) {
      view = next;
      next.pods.forEach((pod, uid) => {
        const made = metered.has(pod) ? undefined : meteredPod(pod);
        if (made) pods.set(uid, made);
        metered.add(pod);
      });
    },
    onPlan(plugin) {
      if (!plugin.ready) return;
      pods.forEach(({ role, endMs }, uid) => {
        if (role === "service" || endMs !== undefined || plugin.pods.get(uid)?.containers.length) return;
        const use = read(uid);
        if (use) lastUses.set(uid, use);
      });
    },
    onCpuWait(uid, share, spanMs) {
      const pod = pods.get(uid);
      if (pod) meter.countWait(pod, share, spanMs / 1000);
    },
    onReceipt: (receipt) => meter.onReceipt(receipt, sinceBootMs()),
    count(throttled) {
      if (!view) return;
      const { batch } = meter;
      const atMs = sinceBootMs();
      if (view.mode === "off") {
        if (meter.stop()) void save();
      } else {
        const uids = new Set(throttled.map(({ podUid }) => podUid));
        meter.count({ atMs, epochMs: Date.now(), pods, useOf, isThrottled: (uid) => uids.has(uid) });
        if (meter.batch !== batch || atMs - savedAtMs >= SAVE_INTERVAL_MS) void save();
      }
      lastUses.clear();
      for (const uid of pods.keys()) {
        if (view.pods.has(uid)) continue;
        pods.delete(uid);
        cgroups.delete(uid);
      }
    },
  };
}
