import type { Limit } from "../../core/guard/holds.ts";
import type { LimitLever } from "../../core/guard/round.ts";
import type { Levers } from "../levers/types.ts";

/** How long the guard turns to other pods after the kernel has refused a limit. */
const REFUSAL_MS = 2000;

const keyOf = (uid: string, lever: LimitLever): string => `${lever} ${uid}`;

/** Writes the difference between the limits that are wanted and those in force. */
export class Limiter {
  #inForce = new Map<string, Limit>();
  readonly #refusedAtMs = new Map<string, number>();

  constructor(private readonly levers: Pick<Levers, "limit">) {}

  get inForce(): Limit[] {
    return [...this.#inForce.values()];
  }

  limitOf(uid: string, lever: LimitLever): number | undefined {
    // Asked of every pod in every round, and mostly there is no limit at all.
    return this.#inForce.size === 0 ? undefined : this.#inForce.get(keyOf(uid, lever))?.limit;
  }

  wasRefused(uid: string, lever: LimitLever): boolean {
    return this.#refusedAtMs.has(keyOf(uid, lever));
  }

  apply(wanted: readonly Limit[], nowMs: number): void {
    for (const [key, atMs] of this.#refusedAtMs)
      if (nowMs - atMs >= REFUSAL_MS) this.#refusedAtMs.delete(key);
    const before = this.#inForce;
    this.#inForce = new Map();
    for (const each of wanted) {
      const { podUid, lever, limit } = each;
      const key = keyOf(podUid, lever);
      if (before.get(key)?.limit === limit || this.levers.limit(podUid, lever, limit)) {
        this.#inForce.set(key, each);
      } else {
        this.#refusedAtMs.set(key, nowMs);
        // A part of it may have been written.
        before.set(key, each);
      }
    }
    for (const [key, { podUid, lever }] of before) {
      if (!this.#inForce.has(key)) this.levers.limit(podUid, lever, undefined);
    }
  }
}
