// core/balance/ acts across nodes. This file rates the load of a node's services, for the label that new services
// prefer. destination.ts and service-moves.ts decide which pods are moved, and numa-listing.ts what a node lists for
// pods that ask for NUMA nodes.

import type { Amounts } from "../base/amounts.ts";
import type { Labels } from "../base/label-selector.ts";
import { LOAD_LABEL } from "../base/names.ts";
import { sum } from "../base/sum.ts";
import { LOAD_LEVELS, type LoadLevel, type LoadThresholds } from "../crd/balance.ts";
import { makeOffer, type Offer, type OfferInput } from "../offer/offer.ts";
import type { Measurement } from "../report/report.ts";

/** Where each level ends, as a share of the threshold. */
export const CEILINGS: Record<LoadLevel, number> = {
  low: 0.5,
  medium: 0.75,
  high: 1,
  hot: 1.25,
  overloaded: Infinity,
};
/** A level is left only for a load that is this far below it. */
const DEAD_BAND = 0.95;

/** Shares of the node. Exclusive CPUs are left out of both sides, since no new pod runs on them. */
export interface ServiceLoad {
  foreseen: Amounts;
  /** What is really used now. */
  used: Amounts;
  /** False while the history is awaited. `foreseen` is then only the least that it could be. */
  hasForecast: boolean;
}

function withoutOffline(measurement: Measurement, offline: ReadonlySet<string>): Measurement {
  const { cpu = 0, memory = 0 } = measurement.offline ?? {};
  const usage = {
    cpu: Math.max(0, measurement.usage.cpu - cpu),
    memory: Math.max(0, measurement.usage.memory - memory),
  };
  return {
    usage,
    // The agent's peak may be the offline pods'. A level falls slowly, which makes up for it.
    peak: usage,
    profiledPods: measurement.profiledPods.filter((uid) => !offline.has(uid)),
    newPods: measurement.newPods.filter(({ uid }) => !offline.has(uid)),
  };
}

/**
 * The need that the offer allows for, less offline pods: the offer protects those, but they yield to a service.
 * `forecastOf` is asked only on a node that has some. Undefined while the node is not measured.
 */
export function serviceLoadOf(
  input: OfferInput,
  offer: Offer,
  forecastOf: (measurement: Measurement) => OfferInput["forecast"],
): ServiceLoad | undefined {
  if (input.agent.is !== "reporting" || !input.agent.report.measurement) return undefined;
  let { measurement } = input.agent.report;
  let terms = offer;
  const offline = new Set(input.pods.filter((pod) => pod.class === "offline").map(({ uid }) => uid));
  if (offline.size > 0 || measurement.offline) {
    measurement = withoutOffline(measurement, offline);
    terms = makeOffer({
      ...input,
      pods: input.pods.filter(({ uid }) => !offline.has(uid)),
      agent: { is: "reporting", report: { ...input.agent.report, measurement } },
      forecast: input.forecast && forecastOf(measurement),
    });
  }
  const { usage, newPods } = measurement;
  const sharesOf = (amountOf: (resource: keyof Amounts) => number): Amounts => ({
    cpu: amountOf("cpu") / Math.max(1, terms.cpu.allocatable - terms.cpu.owned),
    memory: amountOf("memory") / Math.max(1, terms.memory.allocatable),
  });
  return {
    foreseen: sharesOf((each) => Math.max(terms[each].forecast, terms[each].usage) - terms[each].owned),
    used: sharesOf((each) => usage[each] + sum(newPods, (pod) => pod.usage[each])),
    hasForecast: input.forecast !== undefined,
  };
}

/** 1 at the first threshold that is reached. */
export function heatOf({ cpu, memory }: Amounts, { cpuPercent, memoryPercent }: LoadThresholds): number {
  return Math.max((100 * cpu) / cpuPercent, (100 * memory) / memoryPercent);
}

export function levelOn(labels: Labels): LoadLevel | undefined {
  return LOAD_LEVELS.find((level) => level === labels[LOAD_LABEL]);
}

/** An unknown level ranks as the scheduler takes it. */
export function isAbove(a: LoadLevel | undefined, b: LoadLevel | undefined): boolean {
  return CEILINGS[a ?? "medium"] > CEILINGS[b ?? "medium"];
}

export function isHot(labels: Labels): boolean {
  return isAbove(levelOn(labels), "high");
}

export interface Rating {
  level: LoadLevel;
  /** When the load last called for this level. */
  confirmedAtMs: number;
}

const levelAt = (heat: number): LoadLevel =>
  LOAD_LEVELS.find((level) => heat < CEILINGS[level]) ?? "overloaded";

/** A level rises at once, and falls after `holdMs`. So jitter costs no write. */
export function rate(
  before: Rating | undefined,
  { foreseen, hasForecast }: ServiceLoad,
  thresholds: LoadThresholds,
  { nowMs, holdMs }: { nowMs: number; holdMs: number },
): Rating | undefined {
  const heat = heatOf(foreseen, thresholds);
  const level = levelAt(heat);
  if (isAbove(level, before?.level)) return { level, confirmedAtMs: nowMs };
  if (!hasForecast) return before;
  if (!before) return { level, confirmedAtMs: nowMs };
  const lower = levelAt(heat / DEAD_BAND);
  if (!isAbove(before.level, lower)) return { level: before.level, confirmedAtMs: nowMs };
  return nowMs - before.confirmedAtMs < holdMs ? before : { level: lower, confirmedAtMs: nowMs };
}
