// One window of the colocation benchmark: the service's load beside one arm's batch work.
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { sum } from "../../../core/base/sum.ts";
import { throttledCgroup } from "../../lab/kernel.ts";
import { onNetwork } from "../../lab/namespaces.ts";
import { run } from "../../lab/shell.ts";
import {
  fileOf,
  makeTierIdle,
  pauseWorkers,
  pidsIn,
  QUOTA_FILE,
  readIfThere,
  signalWorkers,
  unitsDone,
  type Worker,
} from "./batch-work.ts";
import type { Arm, BatchKind } from "./plan.ts";
import type { Stage } from "./stage.ts";

/** Resumed work spends the quota that it has saved, and spreads over the CPUs. */
const SETTLE_MS = 100;
const TICKS_A_SECOND = 100;

/** Each only rises, so a window's is a difference. */
export type Counter =
  | BatchKind
  | "seconds"
  /** CPU-seconds of the machine: all, those not idle, and those that a hypervisor kept from it. */
  | "all"
  | "busy"
  | "stolen"
  /** CPU-seconds that the batch work ran, that the service ran, and that the service waited for a CPU. */
  | "batchRan"
  | "serviceRan"
  | "serviceWaited";

export interface Window {
  latenciesMs: number[];
  /** How late the generator sent each request. */
  lateMs: number[];
  counters: Record<Counter, number>;
  /** Whether a batch pod's quota had been cut at the window's end. */
  throttled: boolean;
  /** Pods that lost a process. */
  lost: { online: number; batch: number };
}

const numbersIn = (text = ""): number[] => text.match(/\d+/g)?.map(Number) ?? [];

/** Of all its threads. The fields are counted from after the name. */
function cpuSecondsOf(pid: number): number {
  const fields = readIfThere(`/proc/${pid}/stat`)?.replace(/.*\) /, "").split(" ") ?? [];
  return sum(fields.slice(11, 13), Number) / TICKS_A_SECOND;
}

function readCounters({ serviceCgroup }: Stage, workers: readonly Worker[]): Record<Counter, number> {
  const machine = readFileSync("/proc/stat", "utf8").split(/\s+/).slice(1, 9);
  const seconds = machine.map((ticks) => Number(ticks) / TICKS_A_SECOND);
  const [all, [, , , idle = 0, iowait = 0, , , stolen = 0]] = [sum(seconds, Number), seconds];
  // Both services serve from the first thread of each process.
  const schedstats = pidsIn(serviceCgroup).map((pid) => numbersIn(readIfThere(`/proc/${pid}/schedstat`)));
  const done = (kind: BatchKind): number =>
    sum(workers, (each) => (each.kind === kind ? unitsDone(each) : 0));
  return {
    ...{ cpu: done("cpu"), cache: done("cache"), memory: done("memory"), disk: done("disk") },
    ...{ seconds: performance.now() / 1000, all, busy: all - idle - iowait, stolen },
    batchRan: sum(workers, ({ cgroup }) => sum(pidsIn(cgroup), cpuSecondsOf)),
    serviceRan: sum(schedstats, ([nanos = 0]) => nanos / 1e9),
    serviceWaited: sum(schedstats, ([, nanos = 0]) => nanos / 1e9),
  };
}

function isThrottled({ cgroup }: Worker, limit = Infinity): boolean {
  const read = (file: string): string => readIfThere(fileOf(throttledCgroup(cgroup), file)) ?? "";
  const [quota = NaN, period = Number(read("cpu.cfs_period_us"))] = read(QUOTA_FILE).split(" ").map(Number);
  return quota > 0 && quota / period < limit * 0.99;
}

export interface Load {
  seed: number;
  seconds: number;
  /** Requests a second. */
  rate: number;
  /** Each batch pod's own CPU limit. */
  limit?: number;
}

async function measure(stage: Stage, workers: readonly Worker[], load: Load): Promise<Window> {
  const { programs, address, service } = stage;
  const { request, keys, replyStart, replyEnd } = service.protocol;
  const words = [
    address,
    service.port,
    load.seed,
    load.rate,
    load.seconds,
    request,
    keys,
    replyStart,
    replyEnd,
  ];
  const online = [stage.serviceCgroup, stage.neighbourCgroup].map((cgroup) => ({
    cgroup,
    pids: pidsIn(cgroup),
  }));

  const counters = readCounters(stage, workers);
  const output = await run(onNetwork([programs.load, ...words.map(String)]));
  for (const [name, after] of Object.entries(readCounters(stage, workers)) as [Counter, number][])
    // A process that is killed takes its counts along.
    counters[name] = Math.max(0, after - counters[name]);

  const requests = output.split("\n").map((line) => numbersIn(line));
  return {
    latenciesMs: requests.map(([micros = NaN]) => micros / 1000),
    lateMs: requests.map(([, micros = NaN]) => micros / 1000),
    counters,
    throttled: workers.some((worker) => isThrottled(worker, load.limit)),
    lost: {
      online: online.filter(({ cgroup, pids }) => pids.some((pid) => !pidsIn(cgroup).includes(pid))).length,
      batch: workers.filter(({ cgroup }) => pidsIn(cgroup).length === 0).length,
    },
  };
}

/** The requests a second that keep the service busy for this share of a CPU, so that any machine sees the same queues. */
export async function rateFor(stage: Stage, cpuShare: number): Promise<number> {
  const { counters, latenciesMs } = await measure(stage, [], { seed: 0, seconds: 2, rate: 1000 });
  return Math.round((cpuShare * latenciesMs.length) / counters.serviceRan);
}

/** Resumes the workers, and leaves them paused. */
export async function runWindow(
  stage: Stage,
  arm: Arm,
  workers: readonly Worker[],
  load: Load,
): Promise<Window> {
  const clearIdle = arm.idleTier ? await makeTierIdle() : undefined;
  try {
    signalWorkers(workers, "SIGCONT");
    await sleep(SETTLE_MS);
    return await measure(stage, workers, load);
  } finally {
    await pauseWorkers(workers);
    await clearIdle?.();
  }
}
