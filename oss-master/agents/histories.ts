import { HISTORY_STEPS, HORIZON_STEPS, STEP_SECONDS } from "../../core/forecast/step.ts";
import type { ClusterForecast, ForecastNode } from "../../core/forecast/types.ts";
import type { WorkloadSamples } from "../../core/forecast/workload-profile.ts";
import type { WorkloadTotals } from "../../core/forecast/workload-totals.ts";
import type { MeasuredStep, MeasuredSteps } from "../../core/usage/measured-step.ts";
import { Slices } from "../../daemon/time-slices.ts";
import type { MasterContext } from "../cluster-cache.ts";
import { BackfillPacer } from "./backfill-pacer.ts";
import type { AgentStream } from "./report-server.ts";

/** Learning from a step costs far more than recording it, so a backfill learns from about this many, the newest. */
const MAX_STEPS_LEARNT = 100_000;
/** A forecast is judged an hour after it is made. */
const MIN_STEPS_LEARNT_PER_NODE = 2 * HORIZON_STEPS;
const ASK_AGAIN_SECONDS = 10;
/** Reading a journal again costs its agent up to 3 s of CPU, and whoever may create a WorkloadProfile can cause it. */
const REREAD = { nodesPerSweep: 4, restSeconds: 120, lastsSeconds: 10 };

interface NodeHistoryState {
  uid: string;
  /** The time of the newest step taken in. */
  cursor: number;
  steps: number;
  isBackfilled: boolean;
  /** The stream that history is asked of. */
  stream?: AgentStream;
  /** The time that this stream has reached. It is behind `cursor` while the journal is read again. */
  streamCursor: number;
  /** The workloads' totals that this stream began early enough for. */
  totalsGeneration?: number;
  notBefore?: number;
}

export interface HistoriesOptions {
  forecast: ClusterForecast;
  /** What `forecast` has learnt covers the steps up to this Unix second. */
  learntThrough: number;
  samples: WorkloadSamples;
  totals: WorkloadTotals;
  /** Undefined for a Node that is gone. */
  forecastNode: (name: string) => ForecastNode | undefined;
  managedNodes: () => number;
  /** Whether reports wait to be acted on. */
  isBehind: () => boolean;
  onBackfilled: (name: string) => void;
  nowSeconds: () => number;
}

/** Fetches each node's history from its agent, and takes each step in exactly once. */
export class Histories {
  readonly #nodes = new Map<string, NodeHistoryState>();
  /** The newest step that has counted, of each node. It outlasts `suspend`, so that none counts twice. */
  readonly #countedThrough = new Map<string, number>();
  readonly #pacer: BackfillPacer;
  readonly #learning: TaskQueue;
  #learntThrough: number;
  #toReread: string[] = [];
  #lastRereadAt: number | undefined;

  constructor(
    context: MasterContext,
    private readonly options: HistoriesOptions,
  ) {
    this.#pacer = new BackfillPacer((name) => this.#ask(name), options.isBehind, context.signal);
    this.#learning = new TaskQueue(context);
    this.#learntThrough = options.learntThrough;
  }

  get learntThrough(): number {
    return this.#learntThrough;
  }

  get isBackfilling(): boolean {
    return !this.#pacer.isIdle;
  }

  /** Whether the workloads' totals may still lack the past of a node. */
  get isRereading(): boolean {
    return this.#toReread.length > 0 || this.#hasRereadWithin(REREAD.lastsSeconds) || this.isBackfilling;
  }

  #hasRereadWithin(seconds: number): boolean {
    return (
      this.#lastRereadAt !== undefined && Math.abs(this.options.nowSeconds() - this.#lastRereadAt) < seconds
    );
  }

  /** Totals are kept only for these workloads, so a new one among them has all journals read again. For each sweep. */
  keepTotalsOf(workloads: ReadonlySet<string>): void {
    const { totals, nowSeconds } = this.options;
    const hasRested = this.#toReread.length === 0 && !this.#hasRereadWithin(REREAD.restSeconds);
    if (hasRested && [...workloads].some((workload) => !totals.has(workload))) {
      totals.restart(workloads);
      this.#toReread = [...this.#nodes.keys()];
    }
    for (const name of this.#toReread.splice(-REREAD.nodesPerSweep)) {
      const state = this.#nodes.get(name);
      if (!state?.stream || state.totalsGeneration === totals.generation) continue;
      this.#lastRereadAt = nowSeconds();
      // On this stream a new step could pass for the whole journal. The agent opens another at once.
      state.stream.end();
    }
  }

  /** How much history the node has. Undefined until all that its agent holds has been read. */
  secondsOf(name: string): number | undefined {
    const state = this.#nodes.get(name);
    return state?.isBackfilled ? Math.min(state.steps, HISTORY_STEPS) * STEP_SECONDS : undefined;
  }

  /** Makes sure that this stream is asked for what we lack. */
  follow(name: string, uid: string, stream: AgentStream): void {
    const state = this.#nodes.get(name) ?? { uid, cursor: 0, streamCursor: 0, steps: 0, isBackfilled: false };
    this.#nodes.set(name, state);
    if (state.stream === stream || this.options.nowSeconds() < (state.notBefore ?? 0)) return;
    const { totals } = this.options;
    state.stream = stream;
    state.streamCursor = Math.min(state.cursor, totals.neededAfter(name));
    state.totalsGeneration = totals.generation;
    if (state.isBackfilled) this.#ask(name);
    else this.#pacer.queue(name);
  }

  closed(name: string, stream: AgentStream): void {
    const state = this.#nodes.get(name);
    if (state?.stream !== stream) return;
    state.stream = undefined;
    this.#pacer.drop(name);
  }

  /** For a node that is switched off. `follow` reads its journal again. */
  suspend(name: string): void {
    const state = this.#nodes.get(name);
    if (!state) return;
    this.#nodes.delete(name);
    this.#pacer.drop(name);
    this.options.forecast.forget(name);
    // The agent would go on sending each new step, and one of those could pass for its whole journal.
    state.stream?.end();
  }

  /** For a machine that has gone. */
  forget(name: string): void {
    this.suspend(name);
    this.#countedThrough.delete(name);
  }

  receive(name: string, { nodeUid, steps, more }: MeasuredSteps, stream: AgentStream): void {
    const state = this.#nodes.get(name);
    const node = this.options.forecastNode(name);
    if (state?.stream !== stream || !node) return;
    const now = this.options.nowSeconds();
    if (nodeUid !== state.uid) {
      // It is an earlier Node's. This one starts afresh, and its agent is asked again once it may know that.
      this.closed(name, stream);
      state.notBefore = now + ASK_AGAIN_SECONDS;
      this.#finish(name, state);
      return;
    }

    const after = Math.max(state.cursor, now - HISTORY_STEPS * STEP_SECONDS);
    const fresh = steps.filter(({ time }) => time > after);
    const share = Math.max(MIN_STEPS_LEARNT_PER_NODE, MAX_STEPS_LEARNT / this.options.managedNodes());
    const learnAfter = Math.max(this.options.learntThrough, now - share * STEP_SECONDS);
    const later = (task: () => void): void =>
      this.#learning.add(() => {
        if (this.#nodes.get(name) === state) task();
      });
    const countedThrough = this.#countedThrough.get(name) ?? 0;
    const isBackfill = !state.isBackfilled;
    for (const step of fresh) {
      if (step.time <= countedThrough) this.options.forecast.record(node, step, false);
      else if (step.time > learnAfter) later(() => this.#count(node, step, true, isBackfill));
      else this.#count(node, step, false, isBackfill);
    }
    state.steps += fresh.length;
    if (state.totalsGeneration === this.options.totals.generation) this.options.totals.add(name, steps);
    const before = state.streamCursor;
    state.streamCursor = Math.max(before, steps.at(-1)?.time ?? 0);
    state.cursor = Math.max(state.cursor, state.streamCursor);
    // An agent that promises more and repeats itself is not asked for ever.
    const goesOn = more && state.streamCursor > before;
    later(() => {
      if (state.stream !== stream) return;
      if (goesOn) this.#pacer.queue(name);
      else this.#finish(name, state);
    });
  }

  #count(node: ForecastNode, step: MeasuredStep, learn: boolean, isBackfill: boolean): void {
    const { forecast, samples, nowSeconds } = this.options;
    forecast.record(node, step, learn, isBackfill);
    this.#countedThrough.set(node.name, Math.max(step.time, this.#countedThrough.get(node.name) ?? 0));
    if (learn) this.#learntThrough = Math.max(this.#learntThrough, Math.min(step.time, nowSeconds()));
    for (const { workload, peak, wholeCpu } of step.pods) {
      if (workload !== undefined) samples.add(workload, step.time, wholeCpu ?? peak.cpu, peak.memory);
    }
  }

  #ask(name: string): void {
    const state = this.#nodes.get(name);
    const oldest = this.options.nowSeconds() - HISTORY_STEPS * STEP_SECONDS;
    state?.stream?.instruct({ historyAfter: Math.max(state.streamCursor, Math.floor(oldest)) });
  }

  #finish(name: string, state: NodeHistoryState): void {
    this.#pacer.drop(name);
    state.isBackfilled = true;
    this.options.onBackfilled(name);
  }
}

const SLICE_MS = 10;
const REST_MS = 2;

/** Runs small tasks in order, a slice at a time, so that thousands at once do not hold up the Lease's renewal. */
class TaskQueue {
  #tasks: (() => void)[] = [];
  #timer: NodeJS.Timeout | undefined;

  constructor(private readonly context: Pick<MasterContext, "log" | "signal">) {}

  add(task: () => void): void {
    this.#tasks.push(task);
    this.#timer ??= setTimeout(() => this.#runSlice(), REST_MS).unref();
  }

  #runSlice(): void {
    if (this.context.signal.aborted) return;
    const slice = new Slices(SLICE_MS);
    let done = 0;
    do {
      try {
        this.#tasks[done++]?.();
      } catch (error) {
        this.context.log.error({ err: error }, "a task failed");
      }
    } while (done < this.#tasks.length && !slice.isOver);
    this.#tasks = this.#tasks.slice(done);
    if (this.#tasks.length > 0) this.#timer?.refresh();
    else this.#timer = undefined;
  }
}
