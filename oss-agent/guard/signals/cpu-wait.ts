// Whether pods wait for a CPU: online pods because of batch pods, and batch pods because they get too little.

import { CpuSet } from "../../../core/base/cpu-set.ts";
import { signalNamed } from "../../../core/crd/signals.ts";
import {
  apportion,
  clockStarvation,
  isStarved,
  mayBeStarved,
  partsOf,
  Rates,
  type Starvation,
  waitFromPressure,
  waitFromThreads,
  withParts,
  type WorstWait,
  worstWait,
} from "../../../core/guard/signal-values.ts";
import { isBatchClass, type PodClass } from "../../../core/pod/intent.ts";
import { Slices } from "../../../daemon/time-slices.ts";
import { readAllWaitedMicros, readCpuMicros, readThrottledMicros } from "../../../host/cgroup/counters.ts";
import type { CgroupLayout } from "../../../host/cgroup/layout.ts";
import { hasSchedstat, RunnableThreads } from "../../../host/processes.ts";
import type { Timed } from "../../sampler.ts";
import { onlineCpus, podCpu } from "./cpu-usage.ts";
import { PodSweep, repeatPass, type SweepPace } from "./pacing.ts";
import { type GuardedNode, podClasses, type ReaderScope, sourceOf, Unavailable } from "./source.ts";

/** A smaller share of waiting is not worth reading every container's throttled time for. */
const NOTABLE = 0.01;
/** A quota's throttled time is counted once in each of its periods, so a span needs several. */
const SHORTEST_SPAN_MS = 450;
const PACE: SweepPace = {
  calmMs: { batch: 10_000, other: 1900 },
  urgentMs: { batch: 10_000, other: 950 },
  readsPerTick: 32,
};

/** Follows how long a pod's own quotas hold it back. */
class SelfThrottling {
  #micros: number;

  constructor(
    private readonly layout: CgroupLayout,
    private readonly podCgroup: string,
  ) {
    this.#micros = readThrottledMicros(layout, podCgroup);
  }

  /**
   * CPU-seconds a second. All since the last call is put down to the last `spanMs`, so a caller may skip spans
   * and err toward too much. Infinity when a container has left and taken its count along.
   */
  over(spanMs: number): number {
    const before = this.#micros;
    this.#micros = readThrottledMicros(this.layout, this.podCgroup);
    return this.#micros < before ? Infinity : (this.#micros - before) / 1000 / spanMs;
  }
}

/** Batch pods cannot be why a pod waits if it shares no CPU with them. */
function isExposed(node: GuardedNode, uid: string, podClass: PodClass): boolean {
  if (podClass !== "online" && podClass !== "dedicated") return false;
  const plugin = node.plugin();
  const batch = plugin?.ready ? plugin.placement.pools.find(({ kind }) => kind === "batch") : undefined;
  return !batch || (cpusOf(node, uid)?.overlaps(batch.cpus) ?? true);
}

function cpusOf(node: GuardedNode, uid: string): CpuSet | undefined {
  const plugin = node.plugin();
  if (!plugin?.ready) return undefined;
  const containers = plugin.pods.get(uid)?.containers ?? [];
  const cpus = CpuSet.union(containers.flatMap(({ id }) => plugin.placement.containers.get(id)?.cpus ?? []));
  return cpus.isEmpty ? undefined : cpus;
}

function worstByPressure({ node }: ReaderScope): WorstWait {
  const sweep = new PodSweep(node, PACE, (cgroup, uid) => {
    let last: { atMs: number; micros: number; throttling: SelfThrottling } | undefined;
    function readWait(atMs: number): Timed<number> | undefined {
      const isRead = isExposed(node, uid, podClasses(node)(uid));
      const micros = isRead ? readAllWaitedMicros(node.layout, cgroup) : undefined;
      if (micros === undefined) {
        last = undefined;
        return undefined;
      }
      const before = last && micros >= last.micros && atMs >= last.atMs ? last : undefined;
      if (before && atMs - before.atMs < SHORTEST_SPAN_MS) return undefined;
      last = { atMs, micros, throttling: before?.throttling ?? new SelfThrottling(node.layout, cgroup) };
      if (!before) return undefined;
      const spanMs = atMs - before.atMs;
      const stalled = (micros - before.micros) / 1000 / spanMs;
      const value = waitFromPressure(stalled, stalled < NOTABLE ? 0 : last.throttling.over(spanMs));
      node.onCpuWait?.(uid, value, spanMs);
      return { atMs, value };
    }
    return ({ nowMs }) => ({ atMs: nowMs, value: readWait(nowMs) });
  });
  return (nowMs, urgent) => worstWait(sweep.at(nowMs, urgent), nowMs);
}

function worstByThreads(scope: ReaderScope): WorstWait {
  const { node } = scope;
  const threads = new RunnableThreads(node.proc);
  const cpusAt = scope.use(onlineCpus);
  let throttlings = new Map<string, SelfThrottling>();
  const passAt = repeatPass(node, { calm: 1000, urgent: 500 }, async (nowMs) => {
    if (!hasSchedstat(node.proc)) {
      throw new Unavailable("the kernel has neither pods' pressure stall information nor tasks' schedstat");
    }
    const classOf = podClasses(node);
    const pods = new Map([...node.podCgroups()].filter(([uid]) => isExposed(node, uid, classOf(uid))));
    const load = await threads.pass(pods, nowMs, { podsOnly: true });

    const slices = new Slices();
    const before = throttlings;
    throttlings = new Map();
    const waits = new Map<string, Timed<number>>();
    for (const [uid, cgroup] of pods) {
      if (slices.isOver) await slices.rest();
      const throttling = before.get(uid);
      throttlings.set(uid, throttling ?? new SelfThrottling(node.layout, cgroup));
      const runnable = load?.pods.get(uid) ?? 0;
      const waiting = load?.waiting.get(uid) ?? 0;
      if (!load || !throttling) continue;
      if (waiting < NOTABLE) {
        if (load.pods.has(uid)) node.onCpuWait?.(uid, waiting, load.spanMs);
        continue;
      }
      const cpus = cpusOf(node, uid)?.size ?? cpusAt(nowMs);
      const value = waitFromThreads({ runnable, waiting, cpus }, throttling.over(load.spanMs));
      node.onCpuWait?.(uid, value, load.spanMs);
      waits.set(uid, { atMs: nowMs, value });
    }
    return load && { worst: worstWait(waits, nowMs), workMs: load.workMs + slices.workMs };
  });
  return (nowMs, urgent) => passAt(nowMs, urgent)?.value.worst;
}

export const cpuOnlineWait = sourceOf(signalNamed("cpu.online-wait"), (scope) => {
  const hasPressure = readAllWaitedMicros(scope.node.layout, "") !== undefined;
  const worstAt = (hasPressure ? worstByPressure : worstByThreads)(scope);
  const pods = scope.use(podCpu);
  return (nowMs, urgent) => {
    const worst = worstAt(nowMs, urgent);
    // Parts matter only past a threshold.
    const use = urgent ? pods.at(nowMs, urgent) : new Map<string, number>();
    if (!worst) return undefined;
    const value = worst.value * 100;
    return {
      atMs: worst.atMs,
      readings: [withParts({ value, capacity: 100, podUid: worst.podUid }, () => apportion(value, use))],
    };
  };
});

/** The thresholds of starvation are minutes long. */
const STARVED_PERIOD_MS = { calm: 5000, urgent: 2000 };

export const cpuBatchStarved = sourceOf(signalNamed("cpu.batch-starved"), ({ node }) => {
  const rates = new Rates();
  let threads: RunnableThreads | undefined;
  let clocks = new Map<string, Starvation>();
  let lastMs: number | undefined;

  const passAt = repeatPass(node, STARVED_PERIOD_MS, async (nowMs) => {
    const slices = new Slices();
    const { pods } = node.view();
    const classOf = podClasses(node);
    const batch = [...node.podCgroups()].filter(([uid]) => isBatchClass(classOf(uid)));
    const millis = new Map<string, number>();
    for (const [uid, cgroup] of batch) {
      if (slices.isOver) await slices.rest();
      const micros = readCpuMicros(node.layout, cgroup);
      if (micros !== undefined) millis.set(uid, micros / 1000);
    }
    const used = rates.next(millis, nowMs);
    const suspects = batch.flatMap(([uid]) => {
      const pod = pods.get(uid);
      const use = {
        uid,
        requestMilli: (pod?.class === "oversold" ? pod.oversold.cpu : pod?.native.cpu) ?? 0,
        usedMilli: used.get(uid) ?? Infinity,
        limitMilli: node.cpuThrottleOf(uid),
      };
      return mayBeStarved(use) ? [use] : [];
    });
    const ownWorkMs = slices.workMs;

    // While every batch pod gets its share, no process is read.
    threads = suspects.length === 0 ? undefined : (threads ?? new RunnableThreads(node.proc));
    const uids = new Set(suspects.map(({ uid }) => uid));
    const load = await threads?.pass(uids, nowMs, { podsOnly: true, closely: true });
    const starved = suspects.filter((use) => isStarved({ ...use, runnableThreads: load?.pods.get(use.uid) }));

    const spanMs = nowMs - (lastMs ?? nowMs);
    lastMs = nowMs;
    if (spanMs <= 0) return undefined;
    clocks = clockStarvation(
      clocks,
      starved.map(({ uid }) => uid),
      spanMs,
    );
    const parts = partsOf(clocks, ({ starvedMs, respiteMs }) => (respiteMs > 0 ? 0 : starvedMs / 1000));
    return { parts, workMs: ownWorkMs + (load?.workMs ?? 0) };
  });

  return (nowMs, urgent) => {
    const pass = passAt(nowMs, urgent);
    if (!pass) return undefined;
    const { parts } = pass.value;
    return { atMs: pass.atMs, readings: [{ value: Math.max(0, ...parts.values()), parts }] };
  };
});
