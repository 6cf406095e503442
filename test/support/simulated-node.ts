import type { z } from "zod";
import { sum } from "../../core/base/sum.ts";
import { type GuardPod, isBatch } from "../../core/crd/pod-selection.ts";
import { protectionSettingsSchema, watermarksOf } from "../../core/crd/protection.ts";
import type { Observation, Reading, Signal } from "../../core/crd/signals.ts";
import { watermarkSettingsSchema } from "../../core/crd/watermark.ts";
import { guard, type GuardDecision, type GuardState, NO_STATE } from "../../core/guard/guard.ts";
import type { Action, EvictionOutcome } from "../../core/guard/report.ts";
import type { Round } from "../../core/guard/round.ts";

export const MI = 2 ** 20;
const TICK_MS = 100;
const CAPACITY = { cpu: 10_000, memory: 10_000 * MI };

type Protection = z.input<typeof protectionSettingsSchema>;

export interface SimulatedPod extends GuardPod {
  /** The millicores that it would use. */
  cpu: number;
  /** Its working set, of which `cache` can be reclaimed. */
  memory: number;
  cache: number;
  probeFloor?: number;
  /** What the master says to its eviction. */
  answer: EvictionOutcome["result"] | "nothing";
  /** How long it takes to stop. */
  exitMs: number;
}

export function simulatedPod(uid: string, fields: Partial<SimulatedPod> = {}): SimulatedPod {
  const guarded = { uid, namespace: "jobs", labels: {}, priority: 0, startedAtMs: 0, terminating: false };
  const use = { cpu: 0, memory: 0, cache: 0, oversold: { cpu: 0, memory: 0 } };
  return {
    ...guarded,
    ...use,
    class: "oversold",
    qosClass: "BestEffort",
    answer: "evicted",
    exitMs: 1000,
    ...fields,
  };
}

/** A node of 10 CPUs and 10000Mi, with a master, under the guard's engine and on a clock of its own. */
export class SimulatedNode {
  nowMs = 0;
  readonly pods = new Map<string, SimulatedPod>();
  /** Signals beyond cpu.usage, cpu.utilization and memory.available, or in their place. */
  readonly signals = new Map<string, () => Observation | Reading[]>();
  extensions: Round["extensions"] = { victims: [], candidates: [], pressures: [] };
  boundNumaNodes = new Set<string>();
  state: GuardState = NO_STATE;
  decision: GuardDecision | undefined;
  readonly actions: Action[] = [];
  /** In order. */
  readonly evicted: string[] = [];
  #policy: Pick<Round, "settings" | "watermarks">;
  #outcomes: EvictionOutcome[] = [];
  #reclaimedAtMs: number | undefined;

  /** `pods` is by uid. `signals` stands for the catalogue, which the schema then cannot check the policy against. */
  constructor(protection: Protection, pods: Record<string, Partial<SimulatedPod>>, signals?: Signal[]) {
    this.#policy = policyOf(protection, signals);
    for (const [uid, fields] of Object.entries(pods)) this.set(uid, fields);
  }

  setPolicy(protection: Protection): void {
    this.#policy = policyOf(protection);
  }

  /** Adds a pod or changes it. */
  set(uid: string, fields: Partial<SimulatedPod>): void {
    this.pods.set(uid, simulatedPod(uid, { ...this.pods.get(uid), ...fields }));
  }

  /** By uid. */
  get limits(): Record<string, number> {
    return Object.fromEntries(this.decision?.limits.map(({ podUid, limit }) => [podUid, limit]) ?? []);
  }

  get asked(): string[] {
    return this.decision?.evictions.map(({ podUid }) => podUid) ?? [];
  }

  /** Online pods take what they want, and batch pods share the rest by what they may take. */
  get cpuUse(): Map<string, number> {
    const { limits } = this;
    const pods = [...this.pods.values()];
    const wanted = (pod: SimulatedPod): number => Math.min(pod.cpu, limits[pod.uid] ?? pod.cpu);
    const left = Math.max(0, CAPACITY.cpu - sum(pods, (pod) => (isBatch(pod) ? 0 : pod.cpu)));
    const share = Math.min(1, left / Math.max(1, sum(pods.filter(isBatch), wanted)));
    return new Map(pods.map((pod) => [pod.uid, isBatch(pod) ? wanted(pod) * share : pod.cpu]));
  }

  run(ms: number, afterEachRound?: () => void): this {
    for (let left = ms; left > 0; left -= TICK_MS) {
      this.#round();
      afterEachRound?.();
    }
    return this;
  }

  #round(): void {
    this.nowMs += TICK_MS;
    for (const pod of this.pods.values()) {
      if (pod.terminating && (pod.exitMs -= TICK_MS) <= 0) this.pods.delete(pod.uid);
    }
    const decision = guard(this.state, {
      ...this.#policy,
      nowMs: this.nowMs,
      observations: this.#observe(),
      pods: this.pods,
      boundNumaNodes: this.boundNumaNodes,
      canLimit: () => true,
      probeFloorOf: (uid) => this.pods.get(uid)?.probeFloor ?? 0,
      reclaimedAtMs: this.#reclaimedAtMs,
      outcomes: this.#outcomes.splice(0),
      extensions: this.extensions,
    });
    this.decision = decision;
    this.state = decision.state;
    this.actions.push(...decision.actions);

    for (const uid of decision.reclaims.flatMap(({ uids, dryRun }) => (dryRun ? [] : uids))) {
      const { memory = 0, cache = 0 } = this.pods.get(uid) ?? {};
      this.set(uid, { memory: memory - cache, cache: 0 });
      this.#reclaimedAtMs = this.nowMs;
    }
    for (const podUid of this.asked) {
      const result = this.pods.get(podUid)?.answer ?? "refused";
      if (result !== "nothing") this.#outcomes.push({ podUid, result, reason: "" });
      if (result !== "evicted") continue;
      this.evicted.push(podUid);
      this.set(podUid, { terminating: true });
    }
  }

  #observe(): Map<string, Observation> {
    const { cpuUse } = this;
    const cpu = sum(cpuUse.values(), (milli) => milli);
    const percents = new Map(Array.from(cpuUse, ([uid, milli]) => [uid, milli / 100]));
    const memoryUse = new Map(Array.from(this.pods, ([uid, { memory }]) => [uid, memory]));
    const available = CAPACITY.memory - sum(memoryUse.values(), (bytes) => bytes);
    const found: [string, Observation | Reading[]][] = [
      ["cpu.usage", [{ value: cpu, capacity: CAPACITY.cpu, parts: cpuUse }]],
      ["cpu.utilization", [{ value: cpu / 100, capacity: 100, parts: percents }]],
      ["memory.available", [{ value: available, capacity: CAPACITY.memory, parts: memoryUse }]],
      ...Array.from(this.signals, ([name, read]): [string, Observation | Reading[]] => [name, read()]),
    ];
    return new Map(
      found.map(([name, each]) => [
        name,
        Array.isArray(each) ? { is: "read", atMs: this.nowMs, readings: each } : each,
      ]),
    );
  }
}

function policyOf(
  { watermarks = [], ...rest }: Protection,
  signals?: Signal[],
): Pick<Round, "settings" | "watermarks"> {
  const settings = signals
    ? {
        ...protectionSettingsSchema.parse(rest),
        watermarks: watermarks.map((each) => watermarkSettingsSchema.parse(each)),
      }
    : protectionSettingsSchema.parse({ ...rest, watermarks });
  return { settings, watermarks: watermarksOf(settings, signals) };
}
