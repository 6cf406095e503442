// What a source of a signal is, and what it reads with. readers.ts lists the sources, and opens those that are needed.

import { messageOf } from "../../../core/base/errors.ts";
import type { Observation, Reading, Signal } from "../../../core/crd/signals.ts";
import type { PodClass } from "../../../core/pod/intent.ts";
import type { Amounts } from "../../../core/base/amounts.ts";
import type { CgroupLayout } from "../../../host/cgroup/layout.ts";
import type { PodFolders } from "../../../host/disk-space.ts";
import type { WritableLayer } from "../../../nri-plugin/cri-client.ts";
import type { PluginStatus } from "../../../nri-plugin/link.ts";
import type { AgentView } from "../../cluster-view.ts";
import type { Sampler } from "../../sampler.ts";

/** Where pods' files are. */
export interface NodeDisks extends PodFolders {
  /** Any path on the file system that holds containers' writable layers. */
  runtimeDir: string;
  listWritableLayers(): Promise<WritableLayer[]>;
}

/** Where the kernel's files are, and what is known of the node at the moment of a call. */
export interface GuardedNode {
  layout: CgroupLayout;
  /** Where the host's /proc and /sys are. */
  proc: string;
  sysfs: string;
  disks?: NodeDisks;
  view(): AgentView;
  plugin(): PluginStatus | undefined;
  /** Each pod's cgroup below the root of the hierarchy, by the uid that the runtime knows. */
  podCgroups(): ReadonlyMap<string, string>;
  /** What the master last said it offers. */
  offer(): Amounts | undefined;
  /** The CPU limit that the guard has put on a pod, in millicores. */
  cpuThrottleOf(uid: string): number | undefined;
}

/** Sources that are opened with the same such object share their meters. */
export interface SampledNode extends GuardedNode {
  sampler: Pick<Sampler, "cpuMicros" | "workingSetBytes">;
  /** Told of each reading of the share of a span in which a service waited for a CPU. */
  onCpuWait?: (uid: string, share: number, spanMs: number) => void;
}

/** Tells the class of each pod that has a cgroup. The runtime knows of some that the API server no longer shows. */
export function podClasses(node: GuardedNode): (uid: string) => PodClass {
  const { pods } = node.view();
  const plugin = node.plugin();
  const atRuntime = plugin?.ready ? plugin.pods : undefined;
  return (uid) => pods.get(uid)?.class ?? atRuntime?.get(uid)?.intent.class ?? "online";
}

/** Reads one signal. It exists only while a watermark names that signal. */
export interface SignalReader {
  /**
   * Called on every tick of the guard, so it never waits, and a slow source answers with what it read last.
   * `urgent`: the value is past a threshold, so pods' parts are wanted as fresh as they can be had.
   */
  read(nowMs: number, urgent: boolean): Observation;
  close?(): void;
}

export interface SignalSource {
  signal: Signal;
  open(node: SampledNode): SignalReader;
}

/** Thrown for what this node does not have. Any other error means that a read failed this time. */
export class Unavailable extends Error {
  constructor(
    reason: string,
    /** When it is looked for again: a plugin gets ready, a disk is attached. */
    readonly retryMs = 5000,
  ) {
    super(reason);
  }
}

/** Sets up a way of reading something that several signals may need. */
export type Meter<T> = (scope: ReaderScope) => T;

type Meters = Map<Meter<unknown>, { made: unknown; scope: ReaderScope; users: number }>;
const metersByNode = new WeakMap<SampledNode, Meters>();

/** Hands a source or a meter what it reads with, and gives it all back on close(). */
export class ReaderScope {
  readonly #closers: (() => void)[] = [];

  constructor(readonly node: SampledNode) {}

  /** The node's one instance of the meter, which lasts until its last user closes. */
  use<T>(meter: Meter<T>): T {
    const meters: Meters = metersByNode.get(this.node) ?? new Map<never, never>();
    metersByNode.set(this.node, meters);
    let found = meters.get(meter);
    if (!found) {
      const scope = new ReaderScope(this.node);
      found = { made: meter(scope), scope, users: 0 };
      meters.set(meter, found);
    }
    const shared = found;
    shared.users++;
    this.onClose(() => {
      if (--shared.users > 0) return;
      meters.delete(meter);
      shared.scope.close();
    });
    return shared.made as T;
  }

  /** It is closed with this scope. */
  keep<T extends { close(): void }>(resource: T): T {
    this.onClose(() => resource.close());
    return resource;
  }

  onClose(close: () => void): void {
    this.#closers.push(close);
  }

  close(): void {
    for (const close of this.#closers.splice(0)) close();
  }
}

/** Answers with the last result until it is `everyMs` old. With 0, reads once a tick, whoever asks. */
export function atMostEvery<T>(everyMs: number, read: (nowMs: number) => T): (nowMs: number) => T {
  let last: { atMs: number; result: T } | undefined;
  return (nowMs) => {
    if (!last || Math.abs(nowMs - last.atMs) > everyMs) last = { atMs: nowMs, result: read(nowMs) };
    return last.result;
  };
}

/** Undefined while it is pending. `atMs` is for readings that are older than the tick. */
export type ReadSignal = (
  nowMs: number,
  urgent: boolean,
) => { atMs?: number; readings: Reading[] } | undefined;

/** `open` must not throw, so it only sets up; the function that it returns reads, and may throw. */
export function sourceOf(signal: Signal, open: (scope: ReaderScope) => ReadSignal): SignalSource {
  return {
    signal,
    open(node) {
      const scope = new ReaderScope(node);
      const read = open(scope);
      let lack: { untilMs: number; reason: string } | undefined;
      return {
        read(nowMs, urgent): Observation {
          if (lack && nowMs < lack.untilMs) return { is: "unavailable", reason: lack.reason };
          try {
            const found = read(nowMs, urgent);
            return found
              ? { is: "read", atMs: found.atMs ?? nowMs, readings: found.readings }
              : { is: "pending" };
          } catch (error) {
            if (!(error instanceof Unavailable)) return { is: "missing", problem: messageOf(error) };
            lack = { untilMs: nowMs + error.retryMs, reason: error.message };
            return { is: "unavailable", reason: error.message };
          }
        },
        close: () => scope.close(),
      };
    },
  };
}
