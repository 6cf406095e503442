import type { Logger } from "pino";
import type { CgroupSettings } from "../core/placement/types.ts";
import { pause } from "../daemon/back-off.ts";
import { RetrySchedule } from "../daemon/retry-schedule.ts";
import type { CriClient } from "./cri-client.ts";

const LEAST_PAUSE_MS = 20;

interface Updatable {
  id: string;
  name: string;
  isBeingUpdated?: boolean;
}

/**
 * Tells the runtime what we wrote directly, so that it and systemd stop undoing it. Each update holds a lock that
 * every pod operation on the node needs, so they go one at a time and take at most half of the time.
 */
export class UpdateQueue<Container extends Updatable> {
  /** A container waits in it once, however often its settings change. */
  readonly #waiting = new Set<Container>();
  readonly #attempts = new WeakMap<Container, RetrySchedule>();
  #isWorking = false;
  #isUnreachable = false;

  constructor(
    private readonly cri: Pick<CriClient, "update">,
    /** What the runtime lacks by now; undefined for nothing. Asked when the container's turn has come. */
    private readonly outstanding: (container: Container) => CgroupSettings | undefined,
    private readonly log: Logger,
    private readonly signal: AbortSignal,
  ) {}

  add(container: Container): void {
    this.#waiting.add(container);
    if (this.#isWorking) return;
    this.#isWorking = true;
    this.#work().catch((error: unknown) =>
      this.log.error({ err: error }, "cannot update containers through CRI"),
    );
  }

  async #work(): Promise<void> {
    try {
      // The first pause lets the hook that is running reply.
      await this.#pause(0);
      for (const container of this.#waiting) {
        if (this.signal.aborted) return;
        this.#waiting.delete(container);
        const startedMs = performance.now();
        if (await this.#update(container)) await this.#pause(performance.now() - startedMs);
      }
    } finally {
      this.#isWorking = false;
    }
  }

  /** False when there was nothing to send. */
  async #update(container: Container): Promise<boolean> {
    const settings = this.outstanding(container);
    if (!settings) return false;
    const goal = JSON.stringify(settings);
    const attempts = this.#attempts.get(container) ?? new RetrySchedule();
    if (!attempts.isDue(goal)) return false;

    container.isBeingUpdated = true;
    const result = await this.cri
      .update(container.id, settings)
      .finally(() => (container.isBeingUpdated = false));
    if (result.outcome === "unreachable" && !this.#isUnreachable) {
      this.log.warn(
        { error: result.error },
        "cannot reach the CRI socket; running containers are changed by direct writes only, which systemd may undo " +
          "until the next repair pass",
      );
    } else if (result.outcome === "failed" && !attempts.isWaiting) {
      const details = { container: container.name, id: container.id, error: result.error };
      this.log.warn(details, "the runtime refused an update; will keep trying");
    }
    this.#isUnreachable = result.outcome === "unreachable";
    // An update that succeeds and changes nothing is spaced out like one that fails.
    if (result.outcome !== "gone" && this.outstanding(container)) attempts.attempted(goal);
    else attempts.reset();
    this.#attempts.set(container, attempts);
    return true;
  }

  async #pause(ms: number): Promise<void> {
    await pause(Math.max(ms, LEAST_PAUSE_MS), this.signal);
  }
}
