// core/offer/ decides how much of a node is for sale. This file works out the offer from usage and the forecast, and
// publishing.ts decides what the Node lists of it. recent-peak.ts keeps the recent peak of usage, on the agent.

import type { Amounts, Resource } from "../base/amounts.ts";
import { CpuSet } from "../base/cpu-set.ts";
import { MODE_LABEL } from "../base/names.ts";
import { sum } from "../base/sum.ts";
import type { ForecasterName } from "../crd/forecast-settings.ts";
import type { OfferTerms } from "../crd/node-profile.ts";
import { type PolicySpec, reserveOf } from "../crd/policy.ts";
import type { Forecast } from "../forecast/types.ts";
import { believedPeak } from "../forecast/workload-peaks.ts";
import { type BoundPod, type Extended, totalRequests } from "../pod/bound-pod.ts";
import type { Measurement, Report } from "../report/report.ts";

/** What the master knows of a node's agent. `awaited`: the master itself has only just started to listen. */
export type AgentState =
  { is: "reporting"; report: Report } | { is: "awaited" } | { is: "gone"; reason: string };

export interface OfferInput {
  mode: "colocation" | "oversold";
  allocatable: Amounts;
  conditions: readonly { type: string; status: string }[];
  cordoned?: boolean;
  policy: PolicySpec;
  /** The unfinished pods that are bound to the node. */
  pods: readonly BoundPod[];
  agent: AgentState;
  /** Of what the agent measures. Absent until the node's history is backfilled. */
  forecast?: Record<Resource, Forecast>;
  /** What a pod with no history is likely to need, where that is known better than from its request. */
  likelyNeed: (pod: BoundPod) => Amounts | undefined;
  /** By uid, the last usage reported of new pods that the forecast will allow for only once a step holds them. */
  awaitingStep?: ReadonlyMap<string, Amounts>;
  /** Protection's reason to offer nothing. */
  hold?: string;
}

export interface Offer {
  selling: boolean;
  reason?: string;
  /** Too little is known for the amounts to rise. `wanted` is then only what usage leaves room for. */
  held: boolean;
  cpu: Omit<OfferTerms, "published">;
  memory: Omit<OfferTerms, "published">;
  pinnableCpus: { free: number; bound: number };
  /** What the node would list if nothing were bound. Undefined while that cannot be told. */
  wanted: Record<Extended, number | undefined>;
}

const PRESSURES = ["MemoryPressure", "DiskPressure", "PIDPressure"];

/** What stops the sale whatever the agent says. */
function nodeObstacle({ mode, conditions, cordoned, hold }: OfferInput): string | undefined {
  const holding = conditions.filter(({ status }) => status === "True").map(({ type }) => type);
  if (mode !== "oversold") return `the label ${MODE_LABEL} is ${mode}, not oversold`;
  if (!holding.includes("Ready")) return "the node is not Ready";
  if (cordoned) return "the node is cordoned";
  const pressure = PRESSURES.find((type) => holding.includes(type));
  return pressure ? `the node reports ${pressure}` : hold;
}

function agentObstacle(agent: AgentState): string | undefined {
  if (agent.is === "awaited") return "waiting for the agent's first report";
  if (agent.is === "gone") return agent.reason;
  const { pluginProblem, measurement, measurementProblem } = agent.report;
  if (pluginProblem !== "") return `the NRI plugin is not ready: ${pluginProblem}`;
  return measurement ? undefined : `the agent cannot measure the node: ${measurementProblem}`;
}

/** By pod uid. */
function ownedCpus(report: Report | undefined): Map<string, CpuSet> {
  const owned = new Map<string, CpuSet>();
  for (const pin of report?.placement?.pins ?? []) {
    owned.set(pin.podUid, CpuSet.parse(pin.owned).plus(owned.get(pin.podUid) ?? CpuSet.empty));
  }
  return owned;
}

/**
 * Each protected pod that the measurement leaves out counts at its likely need or its request, or at its usage.
 * One that is measured, but awaits its first step, counts at what its likely need exceeds its usage by.
 */
function chargeForNewPods(
  { pods, likelyNeed, awaitingStep }: OfferInput,
  measurement: Measurement,
  owned: ReadonlyMap<string, CpuSet>,
): Amounts {
  const profiled = new Set(measurement.profiledPods);
  const charges = new Map(measurement.newPods.map(({ uid, usage }) => [uid, usage]));
  for (const pod of pods) {
    const measured = profiled.has(pod.uid) ? awaitingStep?.get(pod.uid) : undefined;
    if (pod.oversold || (profiled.has(pod.uid) && !measured)) continue;
    const peak = likelyNeed(pod);
    const likely = peak && {
      cpu: believedPeak(peak.cpu, pod.native.cpu),
      memory: believedPeak(peak.memory, pod.native.memory),
    };
    if (measured) {
      charges.set(pod.uid, {
        cpu: Math.max(0, (likely?.cpu ?? 0) - measured.cpu),
        memory: Math.max(0, (likely?.memory ?? 0) - measured.memory),
      });
      continue;
    }
    // A workload's peak leaves out what runs on owned CPUs, so it says nothing of a pod that awaits its pin.
    const cpu = pod.extended.pinnableCpus > 0 ? pod.native.cpu : (likely ?? pod.native).cpu;
    const used = charges.get(pod.uid);
    charges.set(pod.uid, {
      cpu: Math.max(cpu - (owned.get(pod.uid)?.size ?? 0) * 1000, used?.cpu ?? 0),
      memory: Math.max((likely ?? pod.native).memory, used?.memory ?? 0),
    });
  }
  const all = [...charges.values()];
  return { cpu: sum(all, ({ cpu }) => cpu), memory: sum(all, ({ memory }) => memory) };
}

const whole = (amount: number): number => Math.min(Math.ceil(amount), Number.MAX_SAFE_INTEGER);

/** Rounded so that base + margin is still the peak. */
function inWholeUnits({ peak, base, parts }: Forecast): Omit<Forecast, "peak"> {
  const wholePeak = whole(Math.max(0, peak));
  const wholeBase = whole(Math.max(0, base));
  return {
    base: wholeBase,
    margin: wholePeak - wholeBase,
    parts: parts.map(({ name, amount }) => ({ name, amount: whole(amount) })),
  };
}

/** As Katalyst does. Such an offer is published as it is. */
export function holdsWholeCores(resource: Resource, forecaster: ForecasterName): boolean {
  return resource === "cpu" && forecaster === "recent";
}

/** What is left to sell, in millicores or bytes. */
export function spareOf(
  resource: keyof Amounts,
  {
    allocatable,
    reserve,
    forecast,
    usage,
  }: Pick<OfferTerms, "allocatable" | "reserve" | "forecast" | "usage">,
  forecaster: ForecasterName,
): number {
  const unit = holdsWholeCores(resource, forecaster) ? 1000 : 1;
  return Math.max(0, allocatable - Math.ceil((reserve + Math.max(forecast, usage)) / unit) * unit);
}

/** offer = allocatable - reserve - max(forecast, usage) of everything that is not oversold. */
export function makeOffer(input: OfferInput): Offer {
  const { agent, pods, policy } = input;
  const report = agent.is === "reporting" ? agent.report : undefined;
  const obstacle = nodeObstacle(input) ?? agentObstacle(agent);
  const bound = totalRequests(pods);
  const ownedByPod = ownedCpus(report);

  const measurement = report?.measurement;
  const charge = measurement && chargeForNewPods(input, measurement, ownedByPod);

  function termsOf(resource: Resource): Offer["cpu"] {
    const allocatable = input.allocatable[resource];
    const reserve = reserveOf(policy, resource, allocatable);
    const terms = {
      allocatable,
      reserve,
      owned: 0,
      newPods: 0,
      forecast: 0,
      usage: 0,
      offer: 0,
      bound: bound[resource],
    };
    if (!charge) return terms;
    if (resource === "cpu") terms.owned = CpuSet.union(ownedByPod.values()).size * 1000;
    terms.newPods = whole(charge[resource]);
    terms.usage = whole(measurement.usage[resource] + terms.owned + terms.newPods);
    const foreseen = input.forecast && inWholeUnits(input.forecast[resource]);
    if (foreseen) terms.forecast = whole(foreseen.base + foreseen.margin + terms.owned + terms.newPods);
    if (obstacle === undefined) terms.offer = spareOf(resource, terms, policy.forecast.forecaster);
    return Object.assign(terms, foreseen);
  }
  const cpu = termsOf("cpu");
  const memory = termsOf("memory");

  // A pod gives back only as much of its request as it owns, so pins made or grown live come off the total.
  const placement = report?.placement?.cpusetsOff === "" ? report.placement : undefined;
  const free = placement?.pinnableCpus ?? 0;
  const pinnedAsScheduled = pods.reduce(
    (sum, { uid, extended }) => sum + Math.min(extended.pinnableCpus, ownedByPod.get(uid)?.size ?? 0),
    0,
  );

  const awaited = agent.is === "awaited";
  const undecided = awaited && nodeObstacle(input) === undefined;
  const unread = obstacle === undefined && !input.forecast;
  return {
    selling: obstacle === undefined,
    reason: unread
      ? "reading the node's history"
      : (obstacle ?? shortage("CPU", cpu) ?? shortage("memory", memory)),
    held: undecided || unread,
    cpu,
    memory,
    pinnableCpus: { free, bound: bound.pinnableCpus },
    wanted: {
      cpu: undecided ? undefined : cpu.offer,
      memory: undecided ? undefined : memory.offer,
      pinnableCpus: awaited ? undefined : free + pinnedAsScheduled,
    },
  };
}

function shortage(resource: string, { offer, newPods }: Offer["cpu"]): string | undefined {
  if (offer > 0) return undefined;
  return `no ${resource} to spare${newPods > 0 ? " while new pods count at their requests or their workloads' peaks" : ""}`;
}

/** The same figures, of which nothing is put on sale. The guard still needs them, and so does whoever resumes the node. */
export function withheld(offer: Offer, reason: string): Offer {
  return { ...offer, selling: false, reason, wanted: { ...offer.wanted, cpu: 0, memory: 0 } };
}
