const MAX_TURNS = 16;
/** An agent that takes longer no longer keeps others waiting. Its answer is still welcome. */
const TURN_MS = 10_000;
/** Node accepts one connection in each turn of its event loop, so agents get in quickly only while it has idle time. */
const WHILE_AGENTS_ARRIVE = { gapMs: 1000, maxBusyShare: 0.75 };
const TICK_MS = 2;
/** However busy the master is, backfill goes on at this pace. */
const LONGEST_GAP_MS = 100;

/** Lets a few nodes at a time send a chunk of history, in the time that reports and new connections leave. */
export class BackfillPacer {
  /** A node that has begun goes first, so that nodes are backfilled one by one and not all at the end. */
  readonly #waiting = { begun: new Set<string>(), others: new Set<string>() };
  readonly #turns = new Map<string, NodeJS.Timeout>();
  #lastAsk = performance.eventLoopUtilization();
  #lastArrivalMs: number | undefined;
  #timer: NodeJS.Timeout | undefined;

  constructor(
    private readonly ask: (node: string) => void,
    private readonly isBehind: () => boolean,
    private readonly signal: AbortSignal,
  ) {}

  get isIdle(): boolean {
    return this.#waiting.begun.size + this.#waiting.others.size + this.#turns.size === 0;
  }

  /** Ends the node's turn, if it has one, and gives it another. */
  queue(node: string): void {
    const hasBegun = this.#turns.has(node);
    if (!hasBegun) this.#lastArrivalMs = performance.now();
    this.drop(node);
    this.#waiting[hasBegun ? "begun" : "others"].add(node);
    this.#timer ??= setInterval(() => this.#tick(), TICK_MS).unref();
  }

  drop(node: string): void {
    clearTimeout(this.#turns.get(node));
    this.#turns.delete(node);
    this.#waiting.begun.delete(node);
    this.#waiting.others.delete(node);
  }

  #tick(): void {
    const [node] = this.#waiting.begun.size > 0 ? this.#waiting.begun : this.#waiting.others;
    if (node === undefined || this.signal.aborted) {
      clearInterval(this.#timer);
      this.#timer = undefined;
      return;
    }
    const { idle, active, utilization } = performance.eventLoopUtilization(this.#lastAsk);
    const { gapMs, maxBusyShare } = WHILE_AGENTS_ARRIVE;
    const areAgentsArriving =
      this.#lastArrivalMs !== undefined && performance.now() - this.#lastArrivalMs < gapMs;
    const isBusy = this.isBehind() || (areAgentsArriving && utilization > maxBusyShare);
    if ((isBusy && idle + active < LONGEST_GAP_MS) || this.#turns.size >= MAX_TURNS) return;
    this.#lastAsk = performance.eventLoopUtilization();
    this.drop(node);
    this.#turns.set(node, setTimeout(() => this.#turns.delete(node), TURN_MS).unref());
    this.ask(node);
  }
}
