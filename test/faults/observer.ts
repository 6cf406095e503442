import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { z } from "zod";
import { inside } from "../lab/namespaces.ts";
import { type Change, changeSchema, type SeenNode, type SeenPod } from "./changes.ts";

const eventSchema = z.object({ type: z.string(), object: z.looseObject({ code: z.number().optional() }) });
const GONE = 410;

/** Records every version of the cluster's pods and nodes, through kubectl rather than the product's own watch. */
export class Observer {
  readonly changes: Change[] = [];
  readonly #latest = new Map<string, Change>();
  readonly #watches = new Set<ChildProcess>();
  #isStopped = false;
  readonly #done = Promise.all([this.#follow("pods"), this.#follow("nodes")]);

  pods(namespace: string): SeenPod[] {
    return [...this.#latest.values()].flatMap(({ object }) =>
      object.kind === "Pod" && object.metadata.namespace === namespace ? [object] : [],
    );
  }

  node(name: string): SeenNode | undefined {
    return [...this.#latest.values()]
      .map(({ object }) => object)
      .find((object): object is SeenNode => object.kind === "Node" && object.metadata.name === name);
  }

  async stop(): Promise<void> {
    this.#isStopped = true;
    // The group: kubectl is a child of the command that enters the lab.
    for (const { pid } of this.#watches) if (pid) process.kill(-pid);
    await this.#done;
  }

  #record(change: Change): void {
    this.changes.push(change);
    if (change.type === "DELETED") this.#latest.delete(change.object.metadata.uid);
    else this.#latest.set(change.object.metadata.uid, change);
  }

  async #follow(plural: "pods" | "nodes"): Promise<void> {
    let version = "";
    // An API server that has restarted may have forgotten our version. The watch then starts with all that exists.
    let unlisted: Map<string, Change> | undefined;
    while (!this.#isStopped) {
      const from = version || "&sendInitialEvents=true&resourceVersionMatch=NotOlderThan";
      if (!version)
        unlisted = new Map(
          [...this.#latest].filter(([, { object }]) => (object.kind === "Pod") === (plural === "pods")),
        );
      const path = `/api/v1/${plural}?watch=1&allowWatchBookmarks=true&resourceVersion=${from}`;
      const [program = "", ...args] = inside("off-node", ["kubectl", "get", "--raw", path]);
      const watch = spawn(program, args, { detached: true, stdio: ["ignore", "pipe", "ignore"] });
      const ended = once(watch, "exit").then(() => this.#watches.delete(watch));
      this.#watches.add(watch);
      for await (const line of createInterface({ input: watch.stdout })) {
        // A connection that is cut can end in the middle of a line.
        const event = parseLine(line);
        if (event?.type === "ERROR" && event.object.code === GONE) version = "";
        if (!event || event.type === "ERROR") continue;
        const { resourceVersion } = z.object({ resourceVersion: z.string() }).parse(event.object.metadata);
        if (event.type === "BOOKMARK") {
          for (const last of unlisted?.values() ?? [])
            this.#record({ ...last, type: "DELETED", atMs: Date.now(), version: last.version + 0.5 });
          unlisted = undefined;
        } else {
          const change = changeSchema.parse({ ...event, atMs: Date.now(), version: Number(resourceVersion) });
          unlisted?.delete(change.object.metadata.uid);
          this.#record(change);
        }
        if (!unlisted) version = resourceVersion;
      }
      await ended;
      await sleep(200);
    }
  }
}

function parseLine(line: string): z.infer<typeof eventSchema> | undefined {
  try {
    return eventSchema.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}
