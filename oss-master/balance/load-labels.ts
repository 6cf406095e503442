import { z } from "zod";
import { isAbove, levelOn } from "../../core/balance/load.ts";
import { LOAD_LABEL } from "../../core/base/names.ts";
import type { LoadLevel } from "../../core/crd/balance.ts";
import { TokenBucket } from "../../core/eviction/token-bucket.ts";
import { apiPath, ignoreNotFound } from "../../kube/client.ts";
import type { Node } from "../../kube/resources.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { WorkQueue } from "../work-queue.ts";

/** For the whole cluster. Rises have one to themselves, so that no number of falls can hold them up. */
const WRITE_RATE = { burst: 200, perSecond: 2 };

/** Keeps the load label on each Node as it is wanted, within a budget of writes. */
export class LoadLabels {
  /** Those that are not written yet, or do not show in the cache. `sentFor` is the Node that was patched. */
  readonly #pending = new Map<string, { level: LoadLevel | undefined; sentFor?: Node }>();
  readonly #rises = new TokenBucket(WRITE_RATE);
  readonly #falls = new TokenBucket(WRITE_RATE);
  readonly #queue: WorkQueue;

  constructor(
    private readonly context: MasterContext,
    private readonly cache: ClusterCache,
    private readonly nowMs: () => number,
  ) {
    this.#queue = new WorkQueue("label a Node with its load", (name) => this.#write(name), context);
  }

  /** What is over the budget is left to a later call. */
  set({ metadata: { name, labels } }: Node, level: LoadLevel | undefined): void {
    const budget = isAbove(level, levelOn(labels)) ? this.#rises : this.#falls;
    const pending = this.#pending.get(name);
    if (labels[LOAD_LABEL] === level) this.#pending.delete(name);
    else if (pending && pending.level === level && !pending.sentFor) this.#queue.add(name);
    else if (pending && pending.level === level && pending.sentFor === this.cache.nodes.get(name)) return;
    else if (budget.take(this.nowMs())) this.#send(name, level);
  }

  /** For a node that is off or gone. No later call is to come, so this is outside the budget. */
  remove(name: string, node: Node | undefined): void {
    if (node?.metadata.labels[LOAD_LABEL] === undefined) this.#pending.delete(name);
    else this.#send(name, undefined);
  }

  #send(name: string, level: LoadLevel | undefined): void {
    this.#pending.set(name, { level });
    this.#queue.add(name);
  }

  async #write(name: string): Promise<void> {
    const pending = this.#pending.get(name);
    const node = this.cache.nodes.get(name);
    if (!pending || pending.sentFor || this.cache.stale() !== undefined) return;
    const { client, signal } = this.context;
    const body = { metadata: { labels: { [LOAD_LABEL]: pending.level ?? null } } };
    await client
      .request({ method: "PATCH", path: apiPath`/api/v1/nodes/${name}`, body, schema: z.unknown(), signal })
      .catch(ignoreNotFound);
    pending.sentFor = node;
  }
}
