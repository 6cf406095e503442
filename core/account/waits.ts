// How long batch pods wait for a node. No agent can count that: a pod that starves never reaches one.

import type { BoundPod } from "../pod/bound-pod.ts";
import { isBatchClass } from "../pod/intent.ts";
import { accountKey } from "./figures.ts";

/** In whole Unix seconds, as a pod's time of creation is. */
export interface PendingWait {
  key: string;
  from: number;
  to: number;
}

interface PodAndPlace {
  isBound: boolean;
  pod: BoundPod;
}

/** Long enough for a few saves that fail, or for a change of leader. */
const KEPT = { seconds: 1200, most: 50_000 };

const isWaiting = ({ isBound, pod }: PodAndPlace): boolean => !isBound && isBatchClass(pod.class);
const waitOf = ({ pod }: PodAndPlace, to: number): PendingWait => ({
  key: accountKey(pod),
  from: pod.createdAt ?? to,
  to,
});

/** Remembers the waits that have ended lately. A standby keeps one too, so it knows what a dead leader had not saved. */
export class WaitLog {
  /** The oldest first. */
  readonly #ended = new Set<PendingWait>();

  onChange(previous: PodAndPlace | undefined, current: PodAndPlace | undefined, now: number): void {
    if (!previous || !isWaiting(previous)) return;
    if (current?.pod.uid === previous.pod.uid && isWaiting(current)) return;
    const ended = waitOf(previous, Math.floor(now));
    if (ended.to > ended.from) this.#ended.add(ended);
    for (const wait of this.#ended) {
      if (this.#ended.size <= KEPT.most && wait.to > now - KEPT.seconds) break;
      this.#ended.delete(wait);
    }
  }

  /** Those that have ended, and those of `pods` up to now. */
  all(pods: readonly PodAndPlace[], now: number): PendingWait[] {
    return [...this.#ended, ...pods.filter(isWaiting).map((pod) => waitOf(pod, Math.floor(now)))];
  }
}
