// Steps go to the master in chunks of columns, which cost far less to decode than a message for each pod and step.

import { FaultyMessageError } from "../base/errors.ts";
import type { Amounts } from "../base/amounts.ts";
import { MAX_AMOUNT, MAX_ITEMS } from "../base/report-fields.ts";
import { sum } from "../base/sum.ts";
import { HISTORY_STEPS, STEP_SECONDS } from "../forecast/step.ts";
import {
  MAX_PODS_PER_STEP,
  MAX_WORKLOAD_LENGTH,
  type MeasuredPod,
  type MeasuredStep,
  type MeasuredSteps,
  PARTS_PER_STEP,
} from "./measured-step.ts";

const MIB = 2 ** 20;
/** No entry of a column of usage is larger. In MiB it is the largest amount. */
const MAX_ENTRY = MAX_AMOUNT / MIB;
const MAX_UID_LENGTH = 253;
/** A quarter of the master's limit on a message, and a few milliseconds of its time. */
const CHUNK_BYTES = 2 ** 18;
/** The most that each takes on the wire, text aside. */
const WIRE_BYTES = { step: 70, entry: 22, row: 32 };

interface PodRow {
  uid: string;
  workload: string;
  requestCpu: number;
  requestMemory: number;
  ownsCpus: boolean;
}

/** The message History of proto/report.proto, which gives the meaning of each field. */
export interface HistoryChunk {
  nodeUid: string;
  more: boolean;
  pods: PodRow[];
  times: number[];
  outsideCpu: number[];
  outsideMemory: number[];
  totalCounts: number[];
  podCounts: number[];
  totalCpu: number[];
  totalMemory: number[];
  podRows: number[];
  podCpu: number[];
  podMemory: number[];
  podWholeCpu: number[];
  podMeanCpu: number[];
}

const entryOf = (value: number): number => Math.min(Math.ceil(value), MAX_ENTRY);

/** Takes steps until the chunk is full, and then says that there are more. */
export class ChunkWriter {
  readonly chunk: HistoryChunk;
  /** The latest row of each pod. */
  readonly #rows = new Map<string, number>();
  #bytes = 0;

  constructor(nodeUid: string) {
    this.chunk = {
      nodeUid,
      more: false,
      pods: [],
      times: [],
      outsideCpu: [],
      outsideMemory: [],
      totalCounts: [],
      podCounts: [],
      totalCpu: [],
      totalMemory: [],
      podRows: [],
      podCpu: [],
      podMemory: [],
      podWholeCpu: [],
      podMeanCpu: [],
    };
  }

  /** False when the step has to wait for the next chunk. */
  add({ time, outside, totals, pods }: MeasuredStep): boolean {
    const { chunk } = this;
    chunk.more = this.#bytes >= CHUNK_BYTES || chunk.times.length >= HISTORY_STEPS;
    if (chunk.more) return false;
    this.#bytes += WIRE_BYTES.step + pods.length * WIRE_BYTES.entry;
    chunk.times.push(time);
    chunk.outsideCpu.push(entryOf(outside.cpu));
    chunk.outsideMemory.push(entryOf(outside.memory / MIB));
    chunk.totalCounts.push(totals.length);
    chunk.podCounts.push(pods.length);
    for (const { cpu, memory } of totals) {
      chunk.totalCpu.push(entryOf(cpu));
      chunk.totalMemory.push(entryOf(memory / MIB));
    }
    for (const pod of pods) {
      chunk.podRows.push(this.#rowOf(pod));
      chunk.podCpu.push(entryOf(pod.peak.cpu));
      chunk.podMemory.push(entryOf(pod.peak.memory / MIB));
      if (pod.wholeCpu !== undefined) chunk.podWholeCpu.push(entryOf(pod.wholeCpu));
      chunk.podMeanCpu.push(entryOf((pod.meanCpu ?? -1) + 1));
    }
    return true;
  }

  #rowOf({ id, workload = "", request, wholeCpu }: MeasuredPod): number {
    const { pods } = this.chunk;
    const ownsCpus = wholeCpu !== undefined;
    const index = this.#rows.get(id) ?? pods.length;
    const row = pods[index];
    const isAsBefore =
      row?.workload === workload &&
      row.requestCpu === request.cpu &&
      row.requestMemory === request.memory &&
      row.ownsCpus === ownsCpus;
    if (isAsBefore) return index;
    this.#bytes += WIRE_BYTES.row + id.length + workload.length;
    this.#rows.set(id, pods.length);
    return (
      pods.push({ uid: id, workload, requestCpu: request.cpu, requestMemory: request.memory, ownsCpus }) - 1
    );
  }
}

/** The first of these steps, as many as fit. Send it as `{ history: chunk }`. */
export function encodeHistory(nodeUid: string, steps: Iterable<MeasuredStep>): HistoryChunk {
  const writer = new ChunkWriter(nodeUid);
  for (const step of steps) if (!writer.add(step)) break;
  return writer.chunk;
}

const isAmount = (value: number): boolean => value >= 0 && value <= MAX_AMOUNT;

function isValidRow({ uid, workload, requestCpu, requestMemory }: PodRow): boolean {
  const fits = uid !== "" && uid.length <= MAX_UID_LENGTH && workload.length <= MAX_WORKLOAD_LENGTH;
  return fits && isAmount(requestCpu) && isAmount(requestMemory);
}

/** The wire format already makes every entry of a column a whole number that is not negative. */
function checkChunk(chunk: HistoryChunk): void {
  const { times, totalCounts, podCounts } = chunk;
  if (chunk.nodeUid.length > MAX_UID_LENGTH) throw new FaultyMessageError("the node's uid is too long");
  if (times.length > HISTORY_STEPS) throw new FaultyMessageError(`it has over ${HISTORY_STEPS} steps`);
  if (chunk.more && times.length === 0) throw new FaultyMessageError("it promises more steps, and has none");
  if (times.some((time, index) => time % STEP_SECONDS !== 0 || time <= (times[index - 1] ?? 0))) {
    throw new FaultyMessageError(`times must be rising multiples of ${STEP_SECONDS}`);
  }
  if (totalCounts.some((count) => count < 1 || count > PARTS_PER_STEP)) {
    throw new FaultyMessageError(`a step must have 1 to ${PARTS_PER_STEP} totals`);
  }
  if (podCounts.some((count) => count > MAX_PODS_PER_STEP))
    throw new FaultyMessageError(`a step has over ${MAX_PODS_PER_STEP} pods`);
  if (chunk.pods.length > MAX_ITEMS) throw new FaultyMessageError(`it has over ${MAX_ITEMS} pods`);
  if (!chunk.pods.every(isValidRow))
    throw new FaultyMessageError("a pod's uid, workload or request is out of range");

  // This is the longest column, and `sum` takes several times as long as a loop.
  let wholeCpus = 0;
  for (const row of chunk.podRows) if (chunk.pods[row]?.ownsCpus) wholeCpus++;
  const lengths = [
    [times.length, ["outsideCpu", "outsideMemory", "totalCounts", "podCounts"]],
    [sum(totalCounts, Number), ["totalCpu", "totalMemory"]],
    [sum(podCounts, Number), ["podRows", "podCpu", "podMemory"]],
    [wholeCpus, ["podWholeCpu"]],
    [chunk.podMeanCpu.length > 0 ? chunk.podRows.length : 0, ["podMeanCpu"]],
  ] as const;
  for (const [length, columns] of lengths) {
    for (const column of columns) {
      if (chunk[column].length !== length)
        throw new FaultyMessageError(`${column} has ${chunk[column].length} entries, not ${length}`);
      if (chunk[column].some((entry) => entry > MAX_ENTRY))
        throw new FaultyMessageError(`${column} has an entry that is too large`);
    }
  }
}

function amountsAt(cpu: readonly number[], memoryMib: readonly number[], index: number): Amounts {
  return { cpu: cpu[index] ?? 0, memory: (memoryMib[index] ?? 0) * MIB };
}

/** Throws when the chunk is faulty. A new master reads 300 million peaks, so zod has no part here. */
export function parseHistoryChunk(chunk: HistoryChunk): MeasuredSteps {
  checkChunk(chunk);

  // The rows of one pod share a record of the last step that it was found in.
  const lastSeen = new Map(chunk.pods.map(({ uid }) => [uid, { time: 0 }]));
  const rows = chunk.pods.map(({ uid, workload, requestCpu, requestMemory, ownsCpus }) => ({
    id: uid,
    workload: workload === "" ? undefined : workload,
    request: { cpu: requestCpu, memory: requestMemory },
    ownsCpus,
    lastSeen: lastSeen.get(uid) ?? { time: 0 },
  }));
  const steps: MeasuredStep[] = [];
  let nextTotal = 0;
  let nextPod = 0;
  let nextWhole = 0;
  for (const [index, time] of chunk.times.entries()) {
    const totals: Amounts[] = [];
    for (let left = chunk.totalCounts[index] ?? 0; left > 0; left--) {
      totals.push(amountsAt(chunk.totalCpu, chunk.totalMemory, nextTotal++));
    }
    const pods: MeasuredPod[] = [];
    for (let left = chunk.podCounts[index] ?? 0; left > 0; left--) {
      const row = rows[chunk.podRows[nextPod] ?? 0];
      if (!row) throw new FaultyMessageError("a step names a pod that the chunk lacks");
      if (row.lastSeen.time === time) throw new FaultyMessageError("a step has the same pod twice");
      row.lastSeen.time = time;
      const mean = chunk.podMeanCpu[nextPod];
      const meanCpu = mean ? mean - 1 : undefined;
      const peak = amountsAt(chunk.podCpu, chunk.podMemory, nextPod++);
      const wholeCpu = row.ownsCpus ? chunk.podWholeCpu[nextWhole++] : undefined;
      pods.push({ id: row.id, workload: row.workload, request: row.request, peak, wholeCpu, meanCpu });
    }
    steps.push({ time, pods, outside: amountsAt(chunk.outsideCpu, chunk.outsideMemory, index), totals });
  }
  return { nodeUid: chunk.nodeUid, steps, more: chunk.more };
}
