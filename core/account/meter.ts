// Counts one node's pods. The figures gather in open rows, which become a batch once the master has saved the last one.
// So a node holds two sets of rows at most, however long the master is away.

import { z } from "zod";
import { MAX_AMOUNT } from "../base/report-fields.ts";
import { type Batch, batchSchema, MAX_BATCH_ROWS, meterId, type Receipt } from "./batch.ts";
import { addFigure, type Figure, limitRows, type Rows } from "./figures.ts";
import type { MeteredPod } from "./metered-pod.ts";

/** What was read at the end of a longer span says nothing of the span. */
const LONGEST_SPAN_SECONDS = 15;
/** A pod's cgroup goes a moment before the API server shows that the pod has finished. */
const LAST_SPAN_SECONDS = 2;
const FIRST_BATCH_MS = 10_000;
const LONGEST_PAUSE_SECONDS = 600;
const GIB = 2 ** 30;

/** How far a pod has been counted. */
const countedSchema = z.object({
  /** Its cgroup's counter. Absent while it is not known how much of that belongs to the time before the meter. */
  cpuSeconds: z.number().optional(),
  isOver: z.boolean().optional(),
  isEvicted: z.boolean().optional(),
  kills: z.array(z.string()).optional(),
});
type Counted = z.infer<typeof countedSchema>;

/** The next agent goes on from this: add optional fields only. Times are since the machine's start. */
export const meterStateSchema = z.object({
  id: meterId,
  /** Up to here the pods are counted. Absent: the next look counts nothing, and only sets the start. */
  atMs: z.number().optional(),
  /** The second at which the open rows began. */
  from: z.int().min(0),
  pods: z.array(z.tuple([z.string(), countedSchema])),
  open: z.array(z.tuple([z.string(), z.array(z.number())])),
  batch: batchSchema.optional(),
});
export type MeterState = z.infer<typeof meterStateSchema>;

export interface PodUse {
  /** Since the pod began. */
  cpuSeconds: number;
  memoryBytes: number;
}

export interface MeterLook {
  /** Since the machine's start. It never jumps. */
  atMs: number;
  /** The time of day, which only places a pod's start and end within the span. */
  epochMs: number;
  /** By uid, with those that have left since the last look. */
  pods: ReadonlyMap<string, MeteredPod>;
  /** Of a batch pod. Undefined when it has no cgroup. */
  useOf: (uid: string) => PodUse | undefined;
  isThrottled: (uid: string) => boolean;
}

export class AccountMeter {
  /** What the master has yet to save. It is the same object until then. */
  batch: Batch | undefined;
  readonly #id: string;
  #atMs: number | undefined;
  #from: number;
  readonly #counted: Map<string, Counted>;
  #open: Rows;
  #batchDueAtMs: number | undefined;

  constructor({ id, atMs, from, pods, open, batch }: MeterState) {
    this.#id = id;
    this.#atMs = atMs;
    this.#from = from;
    this.#counted = new Map(pods);
    this.#open = new Map(open);
    this.batch = batch;
  }

  /** Valid until the next call of a method. */
  get state(): MeterState {
    const pods = [...this.#counted];
    const open = [...this.#open];
    return { id: this.#id, atMs: this.#atMs, from: this.#from, pods, open, batch: this.batch };
  }

  /** Counts what has happened since the last look, which may have been an earlier agent's. */
  count(look: MeterLook): void {
    const { atMs, pods } = look;
    const spanMs = this.#atMs === undefined ? undefined : Math.max(0, atMs - this.#atMs);
    this.#atMs = atMs;
    pods.forEach((pod, uid) => {
      if (pod.role !== "service") this.#countBatchPod(uid, pod, look, spanMs);
      else if (pod.kills.length > 0) this.#countKills(uid, pod, spanMs === undefined);
    });
    for (const uid of this.#counted.keys()) if (!pods.has(uid)) this.#counted.delete(uid);
    if (this.#open.size > 2 * MAX_BATCH_ROWS) this.#open = limitRows(this.#open, MAX_BATCH_ROWS);
    this.#closeBatch(atMs);
  }

  /** A service has waited for a CPU for this share of so many seconds. */
  countWait({ key, role }: MeteredPod, share: number, seconds: number): void {
    if (role !== "service") return;
    addFigure(this.#open, key, "serviceWait", share * seconds);
    addFigure(this.#open, key, "serviceMeasured", seconds);
  }

  /** The time until the next look is not counted. False if it was stopped already. */
  stop(): boolean {
    const wasCounting = this.#atMs !== undefined;
    this.#atMs = undefined;
    this.#counted.clear();
    return wasCounting;
  }

  onReceipt({ meter, to, nextInSeconds }: Receipt, atMs: number): void {
    if (meter !== this.#id || to !== this.batch?.to) return;
    this.batch = undefined;
    this.#batchDueAtMs = atMs + Math.min(nextInSeconds, LONGEST_PAUSE_SECONDS) * 1000;
  }

  #countBatchPod(uid: string, pod: MeteredPod, look: MeterLook, spanMs: number | undefined): void {
    const add = (figure: Figure, amount: number): void => addFigure(this.#open, pod.key, figure, amount);
    const known = this.#counted.get(uid);
    const counted = known ?? { cpuSeconds: spanMs === undefined ? undefined : 0 };
    if (!known) this.#counted.set(uid, counted);

    const use = look.useOf(uid);
    if (use) {
      const before = counted.cpuSeconds ?? use.cpuSeconds;
      // A counter that fell belongs to a new cgroup.
      const used = use.cpuSeconds < before ? use.cpuSeconds : use.cpuSeconds - before;
      counted.cpuSeconds = use.cpuSeconds;
      if (pod.role === "oversold") add("usedCpu", used);
      if (counted.isEvicted) add("wastedCpu", used);
    }
    if (!counted.isEvicted && (pod.disruption === "killed" || (pod.disruption && !counted.isOver))) {
      counted.isEvicted = true;
      if (spanMs !== undefined) {
        add("evictions", 1);
        add("wastedCpu", counted.cpuSeconds ?? 0);
      }
    }
    if (counted.isOver) return;
    if (pod.endMs !== undefined) counted.isOver = true;
    if (spanMs === undefined) return;

    const { epochMs } = look;
    const startMs = Math.max(epochMs - spanMs, known ? 0 : (pod.startMs ?? epochMs));
    const seconds = Math.max(0, Math.min(epochMs, pod.endMs ?? epochMs) - startMs) / 1000;
    const isWatched = seconds <= LONGEST_SPAN_SECONDS;
    if (isWatched && look.isThrottled(uid)) add("throttled", seconds);
    if (pod.role !== "oversold") return;
    add("soldCpu", (pod.sold.cpu / 1000) * seconds);
    add("soldMemory", (pod.sold.memory / GIB) * seconds);
    const hasJustEnded = (counted.cpuSeconds ?? 0) > 0 && seconds <= LAST_SPAN_SECONDS;
    if (use && isWatched) add("usedMemory", (use.memoryBytes / GIB) * seconds);
    else if (!pod.isPending && !hasJustEnded) add("unmeasured", seconds);
  }

  #countKills(uid: string, { key, kills }: MeteredPod, isFirstLook: boolean): void {
    const known = this.#counted.get(uid)?.kills ?? [];
    const fresh = kills.filter((kill) => !known.includes(kill)).length;
    if (fresh === 0) return;
    if (!isFirstLook) addFigure(this.#open, key, "serviceKills", fresh);
    this.#counted.set(uid, { kills });
  }

  #closeBatch(atMs: number): void {
    this.#batchDueAtMs ??= atMs + FIRST_BATCH_MS;
    const to = Math.floor(atMs / 1000);
    if (this.batch || atMs < this.#batchDueAtMs || this.#open.size === 0 || to <= this.#from) return;
    const rows = Array.from(limitRows(this.#open, MAX_BATCH_ROWS), ([workload, figures]) => ({
      workload,
      figures: figures.map((figure) => Math.min(MAX_AMOUNT, Number(figure.toFixed(3)))),
    }));
    this.batch = { meter: this.#id, from: this.#from, to, rows };
    this.#from = to;
    this.#open = new Map();
  }
}
