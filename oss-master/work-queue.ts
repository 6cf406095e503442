import type { Logger } from "pino";
import { messageOf } from "../core/base/errors.ts";
import { backOffMs } from "../daemon/back-off.ts";
import { RepeatedProblems } from "../daemon/repeated-problems.ts";

const CONCURRENCY = 32;
const RETRY = { firstMs: 250, mostMs: 15_000 };

/**
 * Runs `work` for each key that is added: never twice at once for one key, and once more if it was added
 * meanwhile. A key that fails waits out its own back-off, and holds up no other.
 */
export class WorkQueue {
  readonly #waiting = new Set<string>();
  /** Running or backing off. */
  readonly #busy = new Map<string, { again: boolean }>();
  readonly #failures = new Map<string, number>();
  readonly #problems = new RepeatedProblems();
  #running = 0;

  constructor(
    /** Completes "cannot ...". */
    private readonly task: string,
    private readonly work: (key: string) => Promise<void> | void,
    private readonly context: { log: Logger; signal: AbortSignal },
  ) {}

  /** Whether any key is yet to be started. */
  get hasBacklog(): boolean {
    return this.#waiting.size > 0;
  }

  add(key: string): void {
    const busy = this.#busy.get(key);
    if (busy) busy.again = true;
    else if (this.#waiting.add(key).size === 1) setImmediate(() => this.#startMore());
  }

  #startMore(): void {
    for (const key of this.#waiting) {
      if (this.#running >= CONCURRENCY || this.context.signal.aborted) return;
      this.#waiting.delete(key);
      void this.#run(key);
    }
  }

  async #run(key: string): Promise<void> {
    const busy = { again: false };
    const release = (): void => {
      this.#busy.delete(key);
      if (busy.again) this.add(key);
    };
    this.#busy.set(key, busy);
    this.#running++;
    try {
      await this.work(key);
      this.#failures.delete(key);
      this.#problems.clear(key);
      release();
    } catch (error) {
      const problem = messageOf(error);
      if (this.#problems.record(problem, key) && !this.context.signal.aborted) {
        this.context.log.warn({ key, problem }, `cannot ${this.task}; retrying`);
      }
      const failures = (this.#failures.get(key) ?? 0) + 1;
      this.#failures.set(key, failures);
      busy.again = true;
      setTimeout(release, backOffMs(failures, RETRY)).unref();
    }
    // Work that needs no I/O would otherwise drain a large cluster's queue without letting a report in.
    setImmediate(() => {
      this.#running--;
      this.#startMore();
    });
  }
}
