// Gives each thread of one cgroup its scheduling. Threads inherit it, so only those that came in from outside, as by
// an exec, or that have changed it themselves, need it again.

import { messageOf } from "../core/base/errors.ts";
import type { ThreadSettings } from "../core/placement/thread-settings.ts";
import type { Slices } from "../daemon/time-slices.ts";
import { countThreads } from "../host/cgroup/containment.ts";
import type { Cgroup } from "../host/cgroup/files.ts";
import { threadsBelow } from "../host/cgroup/threads.ts";
import { isThreadIn, threadAgeMs } from "../host/processes.ts";
import type { ThreadScheduler } from "../host/thread-scheduler.ts";

/** An exec probe has this long by default, and would miss it if it had to queue behind its pod's long slices. */
const PROBE_TIMEOUT_MS = 1000;
/** A thread that is started while we put its parent back inherits the old settings, and the next round finds it. */
const PUT_BACK_ROUNDS = 3;

export class BatchThreads {
  /** Why the kernel refused a thread, since the last `ensure` or `putBack` began. */
  refusal: string | undefined;
  #listed: number[] = [];

  constructor(
    private readonly cgroup: Cgroup,
    private readonly scheduler: Pick<ThreadScheduler, "holds" | "set">,
  ) {}

  /** For a container that waits to start, and so has only the runtime's few threads. */
  setAtOnce(container: Cgroup, settings: ThreadSettings): void {
    for (const ids of threadsBelow(container.layout, container.path))
      for (const id of ids) if (!this.#holds(id, settings)) this.#set(id, settings);
  }

  async ensure(settings: ThreadSettings, slices: Slices): Promise<void> {
    this.refusal = undefined;
    if (!(await this.#isAsListed(settings, slices))) await this.#setAll(settings, slices, PROBE_TIMEOUT_MS);
  }

  /** False when the kernel refused. */
  async putBack(settings: ThreadSettings, slices: Slices): Promise<boolean> {
    this.refusal = undefined;
    for (let round = 0; round < PUT_BACK_ROUNDS; round++) {
      if ((await this.#setAll(settings, slices, 0)) === 0) break;
    }
    return this.#wasAccepted();
  }

  #wasAccepted(): boolean {
    return this.refusal === undefined;
  }

  /** If there are as many threads as were listed, and those all live, there is no other. That spares listing them. */
  async #isAsListed(settings: ThreadSettings, slices: Slices): Promise<boolean> {
    if (countThreads(this.cgroup) !== this.#listed.length) return false;
    for (const id of this.#listed) {
      if (!this.#holds(id, settings)) return false;
      if (slices.isOver) await slices.rest();
    }
    return true;
  }

  /** Gives how many threads lacked the settings. */
  async #setAll(settings: ThreadSettings, slices: Slices, leastAgeMs: number): Promise<number> {
    let lacking = 0;
    this.#listed = [];
    for (const ids of threadsBelow(this.cgroup.layout, this.cgroup.path)) {
      for (const id of ids) {
        this.#listed.push(id);
        if (slices.isOver) await slices.rest();
        if (this.#holds(id, settings)) continue;
        lacking++;
        if (leastAgeMs === 0 || threadAgeMs(id) >= leastAgeMs) this.#set(id, settings);
      }
      if (slices.isOver) await slices.rest();
    }
    return lacking;
  }

  /** One that the kernel will not show is taken to lack the settings. */
  #holds(id: number, settings: ThreadSettings): boolean {
    try {
      return this.scheduler.holds(id, settings);
    } catch {
      return false;
    }
  }

  #set(id: number, settings: ThreadSettings): void {
    // Since it was listed, the thread may have ended and a service may have got its id.
    if (!isThreadIn(id, this.cgroup.path)) return;
    try {
      this.scheduler.set(id, settings);
    } catch (error) {
      this.refusal = messageOf(error);
    }
  }
}
