// The memory defence, which keeps the kernel from killing a service. Each look reads the node through
// memory-meter.ts, has core/guard/memory decide, and then moves the batch pods' ceilings, kills, or asks for evictions.

import type { Logger } from "pino";
import { messageOf } from "../../../core/base/errors.ts";
import { memoryHeadroomOf } from "../../../core/crd/protection.ts";
import { type Defence, defendMemory, NO_DEFENCE_STATE } from "../../../core/guard/memory-defence.ts";
import {
  type Action,
  type EvictionOutcome,
  type EvictionRequest,
  type GuardReport,
  type Kill,
  MAX_UNAVAILABLE,
} from "../../../core/guard/report.ts";
import { KILL_DETAIL } from "../../../core/eviction/eviction-rights.ts";
import { sharesFor } from "../../../core/placement/cgroup-units.ts";
import type { MemoryCeilings } from "../actuators/memory-ceilings.ts";
import type { PodKiller } from "../actuators/pod-killer.ts";
import type { GuardedNode } from "../signals/source.ts";
import { type GuardedBatchPods, batchPodsOf, type FullReading, MemoryMeter } from "./memory-meter.ts";

/** With no batch pod, a look reads nothing. It only has to come before a new pod's first container runs. */
const IDLE_MS = 250;
/** The loop rests this many times the CPU time of a look, so that a slow node's agent still answers its probes. */
const REST_FACTOR = 4;
const AFTER_FAILURE_MS = 1000;
/** The most that a report may carry. */
const MAX_KILLS = 256;

export interface MemoryLoopParts {
  node: GuardedNode;
  ceilings: MemoryCeilings;
  killer: PodKiller;
  unthrottle: (uid: string) => void;
  nowMs: () => number;
  /** Told of each kill, and of each that a dry run spares. */
  onKill: (action: Action) => void;
  /** The master should have a report at once. */
  onNews: () => void;
  log: Logger;
}

/** Defends the node's memory at its own pace, with no call to the master or the API server. */
export class MemoryLoop {
  readonly #meter: MemoryMeter;
  #pods: { of: unknown; batch: GuardedBatchPods } | undefined;
  #last: Defence | undefined;
  /** By uid, until the master has put them on record. */
  readonly #kills = new Map<string, Kill>();
  #evictions: EvictionRequest[] = [];
  #readProblem: string | undefined;
  #killProblem: string | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly parts: MemoryLoopParts) {
    this.#meter = new MemoryMeter(parts.node);
    this.#run();
  }

  /** The guard must not throttle it: it needs the CPU to free its memory. */
  isDying(uid: string): boolean {
    return this.#last?.dying.includes(uid) === true;
  }

  /** Adds its part to the guard's report. */
  addTo(report: GuardReport): GuardReport {
    const problem = this.#readProblem ?? this.#killProblem ?? this.parts.ceilings.problem;
    const asked = [...this.#evictions, ...report.evictions].filter(({ podUid }) => !this.#kills.has(podUid));
    return {
      ...report,
      kills: [...this.#kills.values()],
      evictions: asked.slice(0, MAX_KILLS),
      unavailable:
        problem === undefined
          ? report.unavailable
          : [{ name: "memory defence", reason: problem }, ...report.unavailable].slice(0, MAX_UNAVAILABLE),
    };
  }

  onOutcome({ podUid, result }: EvictionOutcome): void {
    if (result !== "blocked") this.#kills.delete(podUid);
  }

  /** The ceilings stay. */
  stop(): void {
    clearTimeout(this.#timer);
    this.parts.killer.hasten([]);
    this.#meter.close();
  }

  #run(): void {
    let waitMs = AFTER_FAILURE_MS;
    try {
      const before = process.cpuUsage();
      waitMs = this.#look();
      const { user, system } = process.cpuUsage(before);
      waitMs = Math.max(waitMs, Math.min(IDLE_MS, (REST_FACTOR * (user + system)) / 1000));
      this.#readProblem = undefined;
    } catch (error) {
      if (messageOf(error) !== this.#readProblem)
        this.parts.log.error({ err: error }, "cannot defend memory");
      this.#readProblem = messageOf(error);
      this.#forget();
    }
    this.#timer = setTimeout(() => this.#run(), waitMs);
  }

  #look(): number {
    const { node, ceilings, nowMs } = this.parts;
    const { pods, policy } = node.view();
    const { dryRun, memory } = policy.protection;
    if (this.#pods?.of !== pods) this.#pods = { of: pods, batch: batchPodsOf(pods) };
    if (dryRun || !memory.defend) void ceilings.lift();
    if (!memory.defend || this.#pods.batch.byUid.size === 0) {
      this.#forget();
      return IDLE_MS;
    }
    const reading = this.#meter.read(nowMs(), this.#pods.batch, this.#last?.margin ?? 0);
    if (!reading) return this.#last?.nextLookMs ?? IDLE_MS;

    const state = this.#last?.state ?? NO_DEFENCE_STATE;
    const defence = defendMemory(state, reading, memoryHeadroomOf(policy.protection, reading.capacity));
    this.#last = defence;
    if (dryRun) for (const kill of defence.kills) this.#recordKill(kill, true);
    this.#apply(dryRun ? undefined : defence, reading);
    return defence.nextLookMs;
  }

  #forget(): void {
    this.#last = undefined;
    this.#apply(undefined, { pods: [] });
  }

  #apply(defence: Defence | undefined, { pods }: Pick<FullReading, "pods">): void {
    const { ceilings, killer, onNews } = this.parts;
    const { kills = [], evictions = [], dying = [], cannotWait = false } = defence ?? {};
    // This comes first, or the killer would take a throttle for the pod's own quota, and put that back.
    for (const uid of dying) this.parts.unthrottle(uid);
    killer.hasten(
      pods
        .filter(({ pod }) => dying.includes(pod.uid))
        .map(({ pod, reader }) => ({
          cgroup: reader.cgroup,
          nativeShares: sharesFor(pod.native.cpu),
          cannotWait,
        })),
    );
    for (const { pod, reader, usage } of pods) {
      const ceiling = defence?.ceilings.get(pod.uid);
      if (ceiling) ceilings.set(reader.cgroup, ceiling, usage, () => reader.outdate());
      const kill = kills.find(({ podUid }) => podUid === pod.uid);
      if (kill)
        this.#kill({ ...kill, namespace: pod.namespace, name: pod.name, atMs: Date.now() }, reader.cgroup);
    }
    const uidsOf = (requests: EvictionRequest[]): string => requests.map(({ podUid }) => podUid).join();
    const isNews = kills.length > 0 || uidsOf(evictions) !== uidsOf(this.#evictions);
    this.#evictions = evictions;
    if (isNews) onNews();
  }

  #kill(kill: Kill, cgroup: string): void {
    const { killer, log } = this.parts;
    void killer
      .kill(cgroup)
      .then(() => undefined, messageOf)
      .then((problem) => {
        this.#killProblem = problem && `cannot kill a pod through the runtime: ${problem}`;
        const details = { ...kill, problem, tookMs: Date.now() - kill.atMs };
        log.warn(details, problem ? "cannot kill a batch pod" : "killed a batch pod to free memory");
      });
    this.#kills.set(kill.podUid, kill);
    const [oldest = ""] = this.#kills.keys();
    if (this.#kills.size > MAX_KILLS) this.#kills.delete(oldest);
    this.#recordKill(kill, false);
  }

  #recordKill({ podUid, cause, frees }: EvictionRequest, dryRun: boolean): void {
    this.parts.onKill({ kind: "evict", podUid, dryRun, cause, freed: frees, detail: KILL_DETAIL });
  }
}
