// This folder is the agent's link to the master. The reporter decides what is sent and when, over one stream
// (master-stream.ts) that finds the leader (master-search.ts) and holds one call to it at a time (master-call.ts).

import type { GuardReport } from "../../core/guard/report.ts";
import {
  isReportDue,
  type Measurement,
  type Report,
  type ReportedPlacement,
} from "../../core/report/report.ts";
import type { PluginStatus, PluginView } from "../../nri-plugin/link.ts";
import type { AgentView } from "../cluster-view.ts";
import type { Journal } from "../usage/journal/journal.ts";
import type { CallOptions } from "./master-call.ts";
import { type MasterStream, type MasterStreamOptions, streamToMaster } from "./master-stream.ts";

/** A plugin that has only just started is not reported missing: that would stop the sale at each restart. */
const PLUGIN_START_MS = 8000;
/** The guard's and the plugin's news make reports too, and must not pass off the last sample of a sampler that hangs. */
const MEASUREMENT_LIFE_MS = 15_000;

export interface ReportedState {
  view: AgentView;
  /** The latest measurement, or why there is none. */
  measured: Measurement | Error;
  /** Undefined when the plugin is not in this process. */
  plugin: PluginStatus | undefined;
  pluginProblem: string | undefined;
  /** With the API server's uids. It is compared with the next one, so it must not be changed afterwards. */
  guard?: GuardReport;
  account?: Report["account"];
}

interface ReporterOptions
  extends MasterStreamOptions, Pick<CallOptions, "onInstruction" | "onAccepted" | "answer"> {
  nodeName: string;
  journal: Pick<Journal, "read" | "onStep">;
}

/** Tells the master of this node: every few seconds, and at once when there is news. */
export class Reporter {
  #stream: { link: MasterStream; stop: AbortController } | undefined;
  #last: { atMs: number; report: Report } | undefined;
  #measured: { value: ReportedState["measured"]; sinceMs: number } | undefined;
  readonly #startedAtMs = performance.now();

  constructor(private readonly options: ReporterOptions) {
    options.journal.onStep((chunk) => this.#stream?.link.push(chunk));
  }

  get isConnected(): boolean {
    return this.#stream?.link.isConnected() ?? false;
  }

  update({ view, measured: latest, plugin, pluginProblem, guard, account }: ReportedState): void {
    // The master has no use for a node that is off.
    if (view.mode === "off") return void this.close();
    const atMs = performance.now();
    const measured = this.#unlessStale(latest, atMs);
    if (!this.#last && pluginProblem !== undefined && atMs - this.#startedAtMs < PLUGIN_START_MS) return;

    const report = {
      node: this.options.nodeName,
      nodeUid: view.nodeUid,
      measurement: measured instanceof Error ? undefined : reportedMeasurement(measured, view),
      measurementProblem: measured instanceof Error ? measured.message : "",
      pluginProblem: pluginProblem ?? "",
      placement: reportedPlacement(plugin, view),
      guard,
      account,
    };
    if (this.#last && !isReportDue(report, this.#last.report, atMs - this.#last.atMs)) return;
    this.#last = { atMs, report };
    this.#send(report);
  }

  async close(): Promise<void> {
    const stream = this.#stream;
    this.#stream = undefined;
    stream?.stop.abort();
    await stream?.link.done;
  }

  #unlessStale(value: ReportedState["measured"], nowMs: number): ReportedState["measured"] {
    if (this.#measured?.value !== value) this.#measured = { value, sinceMs: nowMs };
    const isStale = !(value instanceof Error) && nowMs - this.#measured.sinceMs > MEASUREMENT_LIFE_MS;
    return isStale ? new Error(`the last sample is over ${MEASUREMENT_LIFE_MS / 1000} s old`) : value;
  }

  #send(report: Report): void {
    if (!this.#stream) {
      const stop = new AbortController();
      const link = streamToMaster({ ...this.options, history: this.options.journal }, stop.signal);
      this.#stream = { link, stop };
    }
    this.#stream.link.send(report);
  }
}

/** The master knows a static pod by its mirror's uid. */
function apiUid(view: PluginView, runtimeUid: string): string {
  return view.pods.get(runtimeUid)?.metadata.uid ?? runtimeUid;
}

function reportedMeasurement(measurement: Measurement, view: PluginView): Measurement {
  return {
    ...measurement,
    profiledPods: measurement.profiledPods.map((uid) => apiUid(view, uid)),
    newPods: measurement.newPods.map(({ uid, usage }) => ({ uid: apiUid(view, uid), usage })),
  };
}

function reportedPlacement(
  plugin: PluginStatus | undefined,
  view: PluginView,
): ReportedPlacement | undefined {
  if (!plugin?.ready) return undefined;
  const { runtime, cpusetsOff = "", topology, placement, batch } = plugin;
  return {
    runtime,
    cpusetsOff,
    batch,
    pinnableCpus: placement.pinnableCpus,
    numaRoom: Array.from(placement.numaRoom ?? [], ([resource, amount]) => ({ resource, amount })),
    topology: {
      cpus: topology.cpus.toString(),
      cores: topology.cores.map(String),
      caches: topology.caches.map(String),
      sockets: topology.sockets.map(String),
      numaNodes: topology.numaNodes.map(({ id, cpus }) => ({ id, cpus: cpus.toString() })),
    },
    pools: placement.pools.map(({ name, kind, cpus }) => ({ name, kind, cpus: cpus.toString() })),
    pins: placement.pins.map(({ podUid, container, cpus, owned, mems }) => ({
      podUid: apiUid(view, podUid),
      container,
      cpus: cpus.toString(),
      owned: owned.toString(),
      mems: mems?.toString() ?? "",
    })),
    refusals: placement.refusals.map(({ podUid, reason }) => ({ podUid: apiUid(view, podUid), reason })),
  };
}
