// The leader's part in the account. It holds the latest batch of each node until that is saved, and only then tells the
// agent. A leader that dies has so lost nothing: the agents send the same batches to the next.

import type { Batch } from "../../core/account/batch.ts";
import { advance, enterBatch } from "../../core/account/ledger.ts";
import type { WaitLog } from "../../core/account/waits.ts";
import { pause } from "../../daemon/back-off.ts";
import { Slices } from "../../daemon/time-slices.ts";
import type { AgentStream } from "../agents/report-server.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { repeat } from "../repeat.ts";
import { updateLedger } from "./account-store.ts";

/** A large ledger is saved less often, so that etcd gets about this many bytes a second. */
const PACE = { bytesPerSecond: 1000, leastSeconds: 15, mostSeconds: 300 };
/** With nothing to add, a save only shows that the account is being kept. */
const IDLE_SECONDS = 600;

export interface AccountantOptions {
  namespace: string;
  cache: Pick<ClusterCache, "stale"> & { pods: Pick<ClusterCache["pods"], "items"> };
  waits: WaitLog;
  /** Unix time. */
  nowSeconds?: () => number;
}

export class Accountant {
  /** By node. As text, the batches of 5,000 nodes take a third of the memory. */
  readonly #held = new Map<string, { text: string; meter: string; to: number; stream: AgentStream }>();
  #intervalSeconds = PACE.leastSeconds;
  #savedAt = 0;

  constructor(
    private readonly context: MasterContext,
    private readonly options: AccountantOptions,
  ) {}

  receive(node: string, batch: Batch, stream: AgentStream): void {
    this.#held.set(node, { text: JSON.stringify(batch), meter: batch.meter, to: batch.to, stream });
  }

  /** Until the signal. */
  async run(): Promise<void> {
    const intervalMs = (): number => this.#intervalSeconds * 1000;
    await pause(intervalMs(), this.context.signal);
    await repeat("save the account", intervalMs, () => this.save(), this.context);
  }

  async save(): Promise<void> {
    const { namespace, cache, nowSeconds = () => Date.now() / 1000 } = this.options;
    // A pod that has long had a node may still seem to wait.
    if (cache.stale() !== undefined) return;
    const now = nowSeconds();
    const waits = this.options.waits.all(cache.pods.items(), now);
    const held = [...this.#held];
    const hasNews = held.length > 0 || waits.some(({ to }) => to > this.#savedAt);
    if (!hasNews && now - this.#savedAt < IDLE_SECONDS) return;

    const bytes = await updateLedger({ ...this.context, namespace }, now, async (ledger) => {
      const slices = new Slices();
      for (const [node, { text }] of held) {
        if (slices.isOver) await slices.rest();
        enterBatch(ledger, node, JSON.parse(text) as Batch);
      }
      advance(ledger, waits, now);
    });
    this.#savedAt = now;
    this.#intervalSeconds = Math.min(
      Math.max(bytes / PACE.bytesPerSecond, PACE.leastSeconds),
      PACE.mostSeconds,
    );

    const slices = new Slices();
    for (const [node, saved] of held) {
      if (slices.isOver) await slices.rest();
      if (this.#held.get(node) === saved) this.#held.delete(node);
      // The next batches come at scattered times, but before the next save.
      const nextInSeconds = this.#intervalSeconds * (0.3 + 0.4 * Math.random());
      saved.stream.instruct({ accountReceipt: { meter: saved.meter, to: saved.to, nextInSeconds } });
    }
  }
}
