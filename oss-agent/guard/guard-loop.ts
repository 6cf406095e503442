// One round of the guard: it reads the signals, has core/guard decide, and acts on the decision. No round waits for
// anything, and none calls the master or the API server.

import { randomBytes } from "node:crypto";
import type { Logger } from "pino";
import { describeBytes } from "../../core/base/quantity.ts";
import { HarmLog } from "../../core/guard/harm.ts";
import { actionsWithoutPods } from "../../core/guard/observing.ts";
import type { Reclaim } from "../../core/guard/reclaim.ts";
import {
  type Action,
  ActionLog,
  type EvictionOutcome,
  type GuardReport,
  MAX_UNAVAILABLE,
} from "../../core/guard/report.ts";
import {
  guard,
  type GuardDecision,
  type GuardState,
  NO_STATE,
  signalsToRead,
} from "../../core/guard/guard.ts";
import { type GuardPod, isBatch } from "../../core/crd/pod-selection.ts";
import type { Round } from "../../core/guard/round.ts";
import { watermarksOf } from "../../core/crd/protection.ts";
import type { Observation } from "../../core/crd/signals.ts";
import type { Throttles } from "../../core/guard/throttle.ts";
import { BOUND_SCOPE, type Watermark } from "../../core/crd/watermark.ts";
import type { PluginStatus } from "../../nri-plugin/link.ts";
import type { AgentView } from "../cluster-view.ts";
import type { Extensions } from "../extensions/extensions.ts";
import { guardPods } from "../node-pod.ts";
import type { Actuators } from "./actuators/actuators.ts";
import { CpuSharing } from "./cpu-sharing.ts";
import { Limiter } from "./limiter.ts";
import type { GuardMetrics } from "./metrics.ts";
import { ProbeFloors } from "./probe-floors.ts";
import { Readers, SLOW_INTERVAL_MS, type Sources } from "./signals/readers.ts";
import type { SampledNode } from "./signals/source.ts";

const MAINTAIN_INTERVAL_MS = 2000;

export interface GuardLoopOptions {
  node: SampledNode;
  sources: Sources;
  actuators: Actuators;
  extensions: Omit<Extensions, "done">;
  metrics: GuardMetrics;
  isObserving?: boolean;
  /** Those that the last agent left. */
  inherited: Throttles;
  /** Called when the throttles' limits have changed. */
  onThrottles: (throttles: Throttles) => void;
  isDying: (uid: string) => boolean;
  nowMs: () => number;
  /** The master should hear of this at once. */
  onNews: () => void;
  log: Logger;
}

/** What follows from a view of the cluster. It is worked out again only when the view changes. */
interface RoundSetup {
  view: AgentView;
  watermarks: Watermark[];
  pods: ReadonlyMap<string, GuardPod>;
  /** What the readers were last opened for, and the time between rounds that they need. */
  readers?: { purpose: string; intervalMs: number };
}

/** The guard's rounds, from when a node's mode is switched on until it is switched off. */
export class GuardLoop {
  /** Undefined before the first round, and after one that failed. */
  decision: GuardDecision | undefined;
  readonly limiter: Limiter;
  readonly #readers: Readers;
  readonly #reclaimer: Reclaimer;
  readonly #sharing: CpuSharing;
  readonly #probeFloors: ProbeFloors;
  readonly #actions = new ActionLog(randomBytes(6).toString("hex"));
  readonly #harms = new HarmLog();
  #firstState: GuardState;
  #setup: RoundSetup | undefined;
  #outcomes: EvictionOutcome[] = [];
  /** Digests of the last decision, which tell whether the next one is news. */
  #savedLimits: string | undefined;
  #sentRequests = "";
  #maintainAtMs = 0;
  /** Why the last round failed. */
  #failure: string | undefined;

  constructor(private readonly options: GuardLoopOptions) {
    const { sources, node, actuators, nowMs, log } = options;
    this.limiter = new Limiter(actuators);
    this.#readers = new Readers(sources, node, log);
    this.#reclaimer = new Reclaimer(actuators, nowMs, (action) => this.recordAction(action));
    this.#sharing = new CpuSharing(node);
    this.#probeFloors = new ProbeFloors(node);
    this.#firstState = { ...NO_STATE, throttles: options.inherited };
  }

  /** Reads, decides and acts. Returns how long after its start the next round is due. */
  round(): number {
    const { node, actuators, extensions, metrics, isDying } = this.options;
    const nowMs = this.options.nowMs();
    const setup = this.#setUpFor(node.view());
    const { view, watermarks, pods } = setup;
    const bound = boundNumaNodes(node.plugin(), pods);
    const intervalMs = this.#openReaders(setup, bound.size > 0);

    const decision = this.#readAndDecide({
      nowMs,
      settings: view.policy.protection,
      watermarks,
      observations: this.#readers.observations,
      pods,
      boundNumaNodes: bound,
      canLimit: (uid, resource) =>
        node.podCgroups().has(uid) && !isDying(uid) && !this.limiter.wasRefused(uid, resource),
      probeFloorOf: (uid) => this.#probeFloors.of(uid, nowMs),
      reclaimedAtMs: this.#reclaimer.doneAtMs,
      outcomes: this.#outcomes.splice(0),
      extensions: { ...extensions.evictions(), pressures: extensions.pressures() },
    });
    this.decision = decision;

    const caps = [...this.#sharing.capsAt(nowMs, pods)].filter(([uid]) => !isDying(uid));
    this.limiter.apply(decision.limits, nowMs, caps);
    this.#saveThrottles(decision);
    for (const reclaim of decision.reclaims) this.#reclaimer.add(reclaim);
    for (const action of decision.actions) if (this.#tookEffect(action)) this.recordAction(action);
    if (this.options.isObserving)
      for (const action of actionsWithoutPods(decision.state, pods)) this.recordAction(action);
    for (const harm of decision.harms) if (this.#harms.record(harm, Date.now())) this.options.onNews();
    this.#sendRequests(decision);
    if (nowMs >= this.#maintainAtMs) {
      this.#maintainAtMs = nowMs + MAINTAIN_INTERVAL_MS;
      actuators.maintain();
    }
    metrics.countRound((this.options.nowMs() - nowMs) / 1000);
    this.#failure = undefined;
    return intervalMs;
  }

  #setUpFor(view: AgentView): RoundSetup {
    if (this.#setup?.view !== view) {
      this.#setup = { view, watermarks: watermarksOf(view.policy.protection), pods: guardPods(view.pods) };
    }
    return this.#setup;
  }

  /** Keeps the readers open that are needed, and gives the time between rounds. */
  #openReaders(setup: RoundSetup, hasBoundNumaNodes: boolean): number {
    const onTrial = this.decision?.onTrial ?? [];
    const purpose = [hasBoundNumaNodes, ...onTrial].join();
    if (setup.readers?.purpose === purpose) return setup.readers.intervalMs;
    const settings = setup.view.policy.protection;
    const signals = signalsToRead(setup.watermarks, [...setup.pods.values()], hasBoundNumaNodes, onTrial);
    this.#readers.keepOpen(signals, settings.series);
    const isArmed = [...signals.values()].includes(true);
    const intervalMs = Math.max(settings.intervalMs, isArmed ? 0 : SLOW_INTERVAL_MS);
    setup.readers = { purpose, intervalMs };
    return intervalMs;
  }

  #readAndDecide(round: Round): GuardDecision {
    const { state = this.#firstState, urgent = new Set<string>() } = this.decision ?? {};
    this.#readers.read(round.nowMs, urgent);
    const decision = guard(state, round);
    // A threshold that has only just been passed was read with parts that may be seconds old.
    const sudden = [...decision.urgent].filter((name) => !urgent.has(name));
    if (sudden.length === 0) return decision;
    this.#readers.readUrgently(round.nowMs, sudden);
    return guard(state, round);
  }

  #saveThrottles({ limits, state }: GuardDecision): void {
    const digest = limits.map(({ podUid, limit }) => `${podUid} ${limit}`).join();
    if (digest !== this.#savedLimits) this.options.onThrottles(state.throttles);
    this.#savedLimits = digest;
  }

  #sendRequests({ evictions, pressures }: GuardDecision): void {
    const digest = [
      ...evictions.map(({ podUid }) => podUid),
      ...pressures.map((each) => each.condition + each.taintEffect),
    ].join();
    if (digest === this.#sentRequests) return;
    this.#sentRequests = digest;
    this.options.log.info({ evictions, pressures }, "what the guard asks of the master");
    this.options.onNews();
  }

  #tookEffect({ kind, podUid, dryRun }: Action): boolean {
    return kind !== "throttle" || dryRun || this.#isThrottled(podUid);
  }

  #isThrottled(uid: string): boolean {
    return (this.limiter.limitOf(uid, "cpu") ?? this.limiter.limitOf(uid, "disk")) !== undefined;
  }

  recordAction(action: Action): void {
    const { node, metrics, onNews, log } = this.options;
    const isNew = this.#actions.record(action, Date.now());
    // A dry run changes nothing, so it would do the same again in every round.
    if (isNew || !action.dryRun) metrics.countAction(action);
    if (!isNew) return;
    const { namespace, name } = node.view().pods.get(action.podUid)?.metadata ?? {};
    log.info({ ...action, namespace, pod: name }, "the guard acted");
    onNews();
  }

  /** For after a round that threw. Nothing would end its limits and requests if the next ones threw too. */
  dropLimitsAndRequests(problem: string): void {
    this.decision = undefined;
    this.#outcomes = [];
    this.#sentRequests = "";
    this.#failure = problem;
    this.#firstState = NO_STATE;
    this.limiter.apply([], this.options.nowMs());
    this.options.onNews();
  }

  /** Keeps the master's answer to an eviction for the next round. */
  queueOutcome(outcome: EvictionOutcome): void {
    this.#outcomes.push(outcome);
    const request = this.decision?.evictions.find(({ podUid }) => podUid === outcome.podUid);
    this.options.metrics.countOutcome(outcome, request?.cause);
  }

  report(): GuardReport {
    const { actuators, extensions } = this.options;
    const signals = unavailableSignals(this.#setup?.watermarks ?? [], this.#readers.observations);
    const failure = this.#failure === undefined ? [] : [{ name: "guard", reason: this.#failure }];
    return {
      evictions: this.decision?.evictions ?? [],
      actions: this.#actions.recent(Date.now(), (uid) => this.#isThrottled(uid)),
      pressures: this.decision?.pressures ?? [],
      throttled: this.limiter.inForce,
      unavailable: [...failure, ...actuators.unavailable(), ...signals].slice(0, MAX_UNAVAILABLE),
      plugins: extensions.states(),
      pluginReports: extensions.reports(),
      kills: [],
      harms: this.#harms.recent(Date.now()),
    };
  }

  stop(): void {
    this.#reclaimer.stop();
    this.#readers.keepOpen(new Map());
  }
}

/** The scopes of the NUMA nodes that some pod other than a batch pod must take its memory from. */
export function boundNumaNodes(
  plugin: PluginStatus | undefined,
  pods: ReadonlyMap<string, GuardPod>,
): Set<string> {
  if (!plugin?.ready || plugin.topology.numaNodes.length < 2) return new Set();
  const ids = [...(plugin.placement.bindings ?? [])].flatMap(([uid, { memory }]) => {
    const pod = pods.get(uid);
    return pod && isBatch(pod) ? [] : [...memory.keys()];
  });
  return new Set(ids.map((id) => `node${id}`));
}

/** Each signal that leaves a watermark with nothing to go by, and why. */
export function unavailableSignals(
  watermarks: readonly Watermark[],
  observations: ReadonlyMap<string, Observation>,
): GuardReport["unavailable"] {
  const reasons = new Map<string, string>();
  for (const { name, signal, threshold, scope } of watermarks) {
    const observation = observations.get(signal.name);
    if (observation?.is === "unavailable") reasons.set(signal.name, observation.reason);
    if (observation?.is === "missing") reasons.set(signal.name, `cannot be read: ${observation.problem}`);
    if (observation?.is !== "read") continue;
    if (threshold.percent > 0 && observation.readings.some((each) => each.capacity === undefined)) {
      reasons.set(signal.name, `it has no capacity for the percentage in watermark ${name}`);
    }
    const scopes = observation.readings.map((each) => each.scope ?? "");
    if (scope !== undefined && scope !== BOUND_SCOPE && scopes.length > 0 && !scopes.includes(scope)) {
      const known = scopes.join(", ") || "none";
      reasons.set(signal.name, `watermark ${name} names the scope ${scope}; this node has ${known}`);
    }
  }
  return Array.from(reasons, ([name, reason]) => ({ name, reason }));
}

/** Takes page cache in the background, one pod at a time. */
export class Reclaimer {
  /** When it last ran out of work. */
  doneAtMs: number | undefined;
  /** By watermark and scope, so that a slow kernel cannot make them pile up. */
  readonly #waiting = new Map<string, Reclaim>();
  #isWorking = false;
  #isStopped = false;

  constructor(
    private readonly actuators: Pick<Actuators, "reclaim">,
    private readonly nowMs: () => number,
    private readonly onAction: (action: Action) => void,
  ) {}

  add(reclaim: Reclaim): void {
    const { uids, cause, dryRun } = reclaim;
    if (dryRun) {
      const detail = `page cache of up to ${uids.length} pods`;
      this.onAction({ kind: "reclaim", podUid: "", dryRun, cause, detail });
      return;
    }
    this.#waiting.set(`${cause.watermark} ${cause.scope}`, reclaim);
    if (!this.#isWorking) void this.#work();
  }

  stop(): void {
    this.#isStopped = true;
  }

  async #work(): Promise<void> {
    this.#isWorking = true;
    for (const [key, { uids, bytes, cause }] of this.#waiting) {
      this.#waiting.delete(key);
      let wanted = bytes === "all" ? Number.MAX_SAFE_INTEGER : bytes;
      for (const podUid of uids) {
        if (wanted <= 0 || this.#isStopped) break;
        const taken = await this.actuators.reclaim(podUid, wanted);
        if (taken.all <= 0) continue;
        wanted -= taken.active;
        const freed = cause.unit === "bytes" ? taken.active : undefined;
        const detail = `${describeBytes(taken.all)} of page cache`;
        this.onAction({ kind: "reclaim", podUid, dryRun: false, cause, freed, detail });
      }
    }
    this.#isWorking = false;
    this.doneAtMs = this.nowMs();
  }
}
