import type { Registry } from "prom-client";
import { sum } from "../../core/base/sum.ts";
import type { OfferTerms } from "../../core/crd/node-profile.ts";
import type { ClusterForecast } from "../../core/forecast/types.ts";
import type { Amounts, Resource } from "../../core/base/amounts.ts";
import { type AgentState, makeOffer, type Offer, type OfferInput, withheld } from "../../core/offer/offer.ts";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import type { ReportedPlacement } from "../../core/report/report.ts";
import type { NodeFigures } from "../../core/service-api/history.ts";
import type { Node } from "../../kube/resources.ts";
import type { Agents } from "../agents/agents.ts";
import type { Histories } from "../agents/histories.ts";
import { Balancer } from "../balance/balancer.ts";
import type { ClusterCache, MasterContext, NodeSettings } from "../cluster-cache.ts";
import { EventSender, NOT_UNDONE } from "../event-sender.ts";
import { type Protection, startProtection } from "../eviction/protection.ts";
import { NodeProfileWriter, type ProfileDetails, profileStatus } from "./node-profile-writer.ts";
import { Observations } from "./observations.ts";
import { Publisher } from "./publisher.ts";

const NOTHING: Amounts = { cpu: 0, memory: 0 };
const NOTHING_LISTED = { ...NOTHING, pinnableCpus: 0 };
const OBSERVING = "Gleaner only observes";
/** A refusal's text can hold numbers that keep changing. */
const MAX_EVENTS_PER_POD = 10;

interface NodeReconcilerOptions {
  cache: ClusterCache;
  agents: Agents;
  histories: Histories;
  forecast: ClusterForecast;
  metrics: Registry;
  nowMs: () => number;
  nowSeconds: () => number;
  /** Since when this leader's view of the cluster has been up to date. */
  watchedSinceMs: () => number;
}

function figuresOf({ agent, forecast }: OfferInput, offer: Offer): NodeFigures | undefined {
  const measurement = agent.is === "reporting" ? agent.report.measurement : undefined;
  if (!measurement) return undefined;
  const used = (resource: Resource): number =>
    measurement.usage[resource] +
    sum(measurement.newPods, ({ usage }) => usage[resource]) +
    offer[resource].owned;
  return {
    used: { cpu: used("cpu"), memory: used("memory") },
    forecast: forecast && { cpu: offer.cpu.forecast, memory: offer.memory.forecast },
  };
}

/** Brings one node's extended resources, profile, protection and Events in line with what is known of it. */
export class NodeReconciler {
  /** By node. Undefined while its agent is silent. */
  readonly figures = new Map<string, NodeFigures | undefined>();
  readonly #publisher: Publisher;
  readonly #profiles: NodeProfileWriter;
  readonly #sender: EventSender;
  readonly #events: RefusalEvents;
  readonly #protection: Protection;
  readonly #balancer: Balancer;
  readonly #observations: Observations;
  readonly #startedAt: number;
  /** By node. A report gives a pod's own usage only while the pod is new. */
  readonly #awaitingStep = new Map<string, Map<string, Amounts>>();

  constructor(
    context: MasterContext,
    private readonly options: NodeReconcilerOptions,
  ) {
    const { cache, agents, metrics, nowMs, nowSeconds } = options;
    this.#startedAt = nowSeconds();
    this.#publisher = new Publisher(context, cache, options);
    this.#profiles = new NodeProfileWriter(context, cache.profiles, options);
    this.#observations = new Observations(options);
    this.#sender = new EventSender(context);
    this.#events = new RefusalEvents(this.#sender);
    this.#protection = startProtection(context, {
      cache,
      nowMs,
      metrics,
      instruct: (node, evictionOutcomes) => agents.streamOf(node)?.instruct({ evictionOutcomes }),
    });
    this.#balancer = new Balancer(context, { ...options, record: this.#protection.record });
  }

  /** For a node that is off, or gone. */
  release(name: string, node: Node | undefined): void {
    this.figures.delete(name);
    this.#awaitingStep.delete(name);
    this.#observations.forget(name);
    this.#profiles.remove(name);
    this.#events.update(name, [], []);
    this.#protection.remove(name, node);
    this.#balancer.release(name, node);
    this.#publisher.withdraw(name, node);
  }

  /** For a node that was switched off while its agent was away. */
  warnNotUndone({ metadata: { name, uid, resourceVersion } }: Node): void {
    this.#sender.send(name, {
      subject: { name, uid },
      key: `${NOT_UNDONE} ${resourceVersion}`,
      type: "Warning",
      reason: NOT_UNDONE,
      message:
        `The mode of ${name} was removed while its agent was not reporting. Its pods keep the CPUs, quotas and ` +
        "weights that Gleaner gave them until gleaner-node runs there again",
    });
  }

  /** Queues its writes. Gives whether one was put off, which a later call will make. */
  manage(node: Node, settings: NodeSettings, mode: OfferInput["mode"]): boolean {
    const { cache, agents, histories } = this.options;
    const { name, allocatable, policy, policyName, pause } = settings;
    const { bound: pods, nominated } = cache.podsOn(name);
    const agent = agents.stateOf(name, node.metadata.uid);
    const stream = agents.streamOf(name);
    if (agent.is === "reporting") {
      if (stream) histories.follow(name, node.metadata.uid, stream);
      this.#events.update(name, agent.report.placement?.refusals ?? [], pods);
    }
    const historySeconds = histories.secondsOf(name);
    const isBackfilled = historySeconds !== undefined;
    const { hold, status: protection } = this.#protection.update({ node, mode, policy, agent, pods });
    const input: OfferInput = {
      mode,
      allocatable,
      conditions: node.status.conditions,
      cordoned: node.spec.unschedulable,
      policy,
      pods,
      agent,
      hold,
      forecast: isBackfilled ? this.#forecast(settings, agent) : undefined,
      likelyNeed: (pod) => this.#likelyNeed(pod, isBackfilled),
      awaitingStep: this.#trackNewPods(settings, agent, pods),
    };
    const spare = makeOffer(input);
    this.figures.set(name, figuresOf(input, spare));
    if (spare.selling && !spare.held) agents.sendOffer(name, spare);
    const details = (): Omit<ProfileDetails, "published"> => {
      const risks = { cpu: this.#riskOf(settings, "cpu"), memory: this.#riskOf(settings, "memory") };
      return { policyName, pause, historySeconds, risks, protection };
    };
    if (cache.isObserving) return this.#observe(node, input, spare, details());
    const offer = pause ? withheld(spare, "the node is paused") : spare;

    const balance = this.#balancer.update(node, settings, input, spare);
    const { published, reason, isWriting, ...publication } = this.#publisher.publish(node, offer, {
      nominated,
      forecast: policy.forecast,
      isClosed: protection.closed === true || pause !== undefined,
      numa: balance.amounts,
    });
    const isPausing = publication.isPausing || balance.isPausing === true;
    // One write of the profile will do for both the decision and its result.
    if (isWriting) return true;
    // Until the agent is heard, the last master's profile says more than we could.
    const shown = cache.profiles.get(name)?.status;
    const isStillTrue = shown?.mode === mode && shown.pause?.name === pause?.name && !shown.observed;
    if (agent.is === "awaited" && isStillTrue) return isPausing;
    const status = profileStatus(
      input,
      { ...offer, reason: offer.reason ?? reason },
      { ...details(), published },
    );
    return this.#profiles.set(node, { ...status, balance: balance.status }) || isPausing;
  }

  /** The Node gets nothing of ours, and the profile says what it would have got. */
  #observe(node: Node, input: OfferInput, spare: Offer, details: Omit<ProfileDetails, "published">): boolean {
    const { name } = node.metadata;
    this.#balancer.release(name, node);
    this.#publisher.withdraw(name, node);
    const observed = this.#observations.update(name, input.agent, spare);
    const isShown = this.options.cache.profiles.get(name)?.status?.observed !== undefined;
    if (!observed || (input.agent.is === "awaited" && isShown)) return false;
    const offer = withheld(spare, spare.selling ? OBSERVING : `${OBSERVING}, and ${spare.reason ?? ""}`);
    const status = profileStatus(input, offer, { ...details, published: NOTHING_LISTED });
    return this.#profiles.set(node, { ...status, observed });
  }

  #forecast(settings: NodeSettings, agent: AgentState): OfferInput["forecast"] {
    const measurement = agent.is === "reporting" ? agent.report.measurement : undefined;
    if (!measurement) return undefined;
    const { profiledPods: podIds, usage, peak: recentPeak, load } = measurement;
    return this.options.forecast.forecast(settings, {
      time: this.options.nowSeconds(),
      podIds,
      usage,
      recentPeak,
      load,
    });
  }

  /** Only `adaptive` goes on to allow for a workload's peak, so only there is a gap to bridge. */
  #trackNewPods(
    { name, settings }: NodeSettings,
    agent: AgentState,
    pods: BoundPod[],
  ): OfferInput["awaitingStep"] {
    if (settings.forecaster !== "adaptive") return undefined;
    const usages = this.#awaitingStep.get(name) ?? new Map<string, Amounts>();
    this.#awaitingStep.set(name, usages);
    const measurement = agent.is === "reporting" ? agent.report.measurement : undefined;
    for (const { uid, usage } of measurement?.newPods ?? []) usages.set(uid, usage);
    for (const uid of usages.keys()) {
      if (this.options.forecast.holdsPod(name, uid) || !pods.some((pod) => pod.uid === uid))
        usages.delete(uid);
    }
    return usages;
  }

  #likelyNeed({ workload, createdAt = Infinity }: BoundPod, isBackfilled: boolean): Amounts | undefined {
    const peak = workload === undefined ? undefined : this.options.forecast.workloadPeak(workload);
    // The held amount already allows for the pods that the last leader knew, whose workloads we have yet to read.
    return peak ?? (!isBackfilled && createdAt < this.#startedAt ? NOTHING : undefined);
  }

  #riskOf({ name, settings }: NodeSettings, resource: Resource): OfferTerms["risk"] {
    const { forecast } = this.options;
    return {
      asked: settings.risk[resource],
      node: forecast.riskMet(resource, name),
      cluster: forecast.riskMet(resource),
    };
  }
}

/** Leaves a Warning on each pod whose placement the plugin refused, once for each text. */
class RefusalEvents {
  /** The texts, by node and then by pod uid. */
  readonly #sent = new Map<string, Map<string, Set<string>>>();

  constructor(private readonly events: EventSender) {}

  /** `pods` are the node's own, by the API server's word: a refusal about any other pod is dropped. */
  update(node: string, refusals: ReportedPlacement["refusals"], pods: readonly BoundPod[]): void {
    const before = this.#sent.get(node);
    if (!before && refusals.length === 0) return;
    const sent = new Map<string, Set<string>>();
    for (const pod of pods) {
      const texts = before?.get(pod.uid) ?? new Set<string>();
      for (const { podUid, reason: message } of refusals) {
        if (podUid !== pod.uid || texts.has(message) || texts.size >= MAX_EVENTS_PER_POD) continue;
        texts.add(message);
        this.events.send(node, {
          subject: pod,
          key: message,
          type: "Warning",
          reason: "PlacementRefused",
          message,
        });
      }
      if (texts.size > 0) sent.set(pod.uid, texts);
    }
    if (sent.size > 0) this.#sent.set(node, sent);
    else this.#sent.delete(node);
  }
}
