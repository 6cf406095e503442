import { isBatchClass } from "../../core/pod/intent.ts";
import { RunnableThreads } from "../../host/processes.ts";
import { repeatPass } from "./signals/pacing.ts";
import { atMostEvery, type GuardedNode } from "./signals/source.ts";

/** A probe shares its pod's quota with every thread that wants to run. With this much, a trivial one answers within 1 s. */
const MILLI = { forProbe: 150, perThread: 50 };
const PERIOD_MS = 1000;

/** Tells how far a pod can be throttled before its probes time out. Threads are counted only while somebody asks. */
export class ProbeFloors {
  readonly #threadsAt: (nowMs: number) => ReadonlyMap<string, number> | undefined;

  constructor(private readonly node: GuardedNode) {
    const threads = new RunnableThreads(node.proc);
    const probed = { has: (uid: string) => this.#isProbed(uid) };
    const passAt = repeatPass(node, { calm: PERIOD_MS, urgent: PERIOD_MS }, (nowMs) =>
      threads.pass(probed, nowMs, { podsOnly: true, closely: true }),
    );
    this.#threadsAt = atMostEvery(0, (nowMs) => {
      try {
        return passAt(nowMs, true)?.value.pods;
      } catch {
        // Without the host's processes, each pod counts as one thread.
        return undefined;
      }
    });
  }

  /** Millicores. */
  of(uid: string, nowMs: number): number {
    if (!this.#isProbed(uid)) return 0;
    const threads = this.#threadsAt(nowMs)?.get(uid) ?? 1;
    return MILLI.forProbe + MILLI.perThread * Math.round(threads);
  }

  #isProbed(uid: string): boolean {
    const pod = this.node.view().pods.get(uid);
    return pod !== undefined && pod.hasProbe && isBatchClass(pod.class);
  }
}
