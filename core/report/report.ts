// What an agent and the master say to each other: the report and its instructions, when a report is due, and how the
// parts that repeat are left out. The meaning of each field is in proto/report.proto.

import { z } from "zod";
import { batchSchema, receiptSchema } from "../account/batch.ts";
import { type Amounts, RESOURCES } from "../base/amounts.ts";
import { CpuSet } from "../base/cpu-set.ts";
import { describeIssues, FaultyMessageError } from "../base/errors.ts";
import { amount, listOf, MAX_ITEMS, name, text } from "../base/report-fields.ts";
import { sum } from "../base/sum.ts";
import { batchStatusSchema } from "../crd/batch-status.ts";
import { evictionOutcomeSchema, type GuardReport, guardReportSchema } from "../guard/report.ts";
import { orAbsent } from "../pod/pod.ts";
import { signalQuerySchema } from "./signal-query.ts";

const cpuList = z.string().refine(
  (list) => {
    try {
      return list.length <= MAX_ITEMS * 3 && String(CpuSet.parse(list)) === list;
    } catch {
      return false;
    }
  },
  { error: "expected a list of CPUs, such as 0-3,8" },
);

const amountsSchema = z.object({ cpu: amount, memory: amount });

const measurementSchema = z.object({
  usage: amountsSchema,
  peak: amountsSchema,
  profiledPods: listOf(name),
  newPods: listOf(z.object({ uid: name, usage: amountsSchema })),
  load: orAbsent(z.object({ one: amount, five: amount })),
  offline: orAbsent(amountsSchema),
});
export type Measurement = z.infer<typeof measurementSchema>;

const placementSchema = z.object({
  runtime: text,
  cpusetsOff: text,
  pinnableCpus: z.int().min(0).max(MAX_ITEMS),
  topology: z.object({
    cpus: cpuList,
    cores: listOf(cpuList),
    caches: listOf(cpuList),
    sockets: listOf(cpuList),
    numaNodes: listOf(z.object({ id: z.int().min(0), cpus: cpuList })),
  }),
  pools: listOf(z.object({ name, kind: name, cpus: cpuList })),
  pins: listOf(z.object({ podUid: name, container: name, cpus: cpuList, owned: cpuList, mems: cpuList })),
  refusals: listOf(z.object({ podUid: name, reason: text })),
  batch: orAbsent(batchStatusSchema),
  numaRoom: listOf(z.object({ resource: name, amount })).optional(),
});
export type ReportedPlacement = z.infer<typeof placementSchema>;

export const reportSchema = z.object({
  node: name,
  nodeUid: name,
  measurement: orAbsent(measurementSchema),
  measurementProblem: text,
  pluginProblem: text,
  placement: orAbsent(placementSchema),
  guard: orAbsent(guardReportSchema),
  // A fault in the account must not cost a node its sale and its evictions.
  account: orAbsent(batchSchema).catch(undefined),
});
export type Report = z.infer<typeof reportSchema>;

export const instructionSchema = z.object({
  evictionOutcomes: listOf(evictionOutcomeSchema).optional(),
  offer: orAbsent(amountsSchema),
  historyAfter: orAbsent(z.number().min(0)),
  keepSignals: orAbsent(z.boolean()),
  signalQuery: orAbsent(signalQuerySchema),
  accountReceipt: orAbsent(receiptSchema),
});
export type Instruction = z.infer<typeof instructionSchema>;

/** Shorter than the shortest window of the recent peak, so every peak is in some report. */
const CALM_INTERVAL_MS = 5000;
/** A rise is real when it is over both of these. Noise must not make 5,000 nodes report each second. */
const REAL_RISE = { cpu: { least: 200, share: 0.15 }, memory: { least: 2 ** 27, share: 0.05 } };

function hasRisen(now: Amounts, before: Amounts): boolean {
  return RESOURCES.some((resource) => {
    const { least, share } = REAL_RISE[resource];
    return now[resource] - before[resource] > Math.max(least, share * before[resource]);
  });
}

function withNewPods({ usage, newPods }: Measurement): Amounts {
  return {
    cpu: usage.cpu + sum(newPods, (pod) => pod.usage.cpu),
    memory: usage.memory + sum(newPods, (pod) => pod.usage.memory),
  };
}

/** What the guard wants of the master, without the readings that move all the time. */
function requestsOf(guard: GuardReport | undefined): unknown {
  return [
    guard?.evictions.map(({ podUid }) => podUid).sort() ?? [],
    guard?.kills.map(({ podUid }) => podUid).sort() ?? [],
    guard?.pressures.map(({ condition, taintEffect }) => `${condition} ${taintEffect}`).sort() ?? [],
    guard?.actions.at(-1)?.id,
    guard?.harms?.at(-1),
  ];
}

function stateOf({ nodeUid, measurementProblem, pluginProblem, placement, guard }: Report): string {
  return JSON.stringify([nodeUid, measurementProblem, pluginProblem, placement, requestsOf(guard)]);
}

/** Whether the master should have this report, when it got `last` so long ago. */
export function isReportDue(report: Report, last: Report, sinceLastMs: number): boolean {
  if (sinceLastMs >= CALM_INTERVAL_MS || stateOf(report) !== stateOf(last)) return true;
  const now = report.measurement;
  const before = last.measurement;
  if (!now || !before) return false;
  return hasRisen(now.usage, before.usage) || hasRisen(withNewPods(now), withNewPods(before));
}

// Most of a report seldom changes. Leaving that out saves the master from decoding and checking it again.

const deltaSchema = reportSchema.extend({
  samePlacement: z.boolean(),
  sameProfiledPods: z.boolean(),
  sameGuard: z.boolean(),
});
type ReportDelta = z.infer<typeof deltaSchema>;

function isSame(part: object | undefined, before: object | undefined): boolean {
  return part !== undefined && (part === before || JSON.stringify(part) === JSON.stringify(before));
}

/** What to send for a report, when `last` was the one before it on the same stream. */
export function reportDelta(report: Report, last: Report | undefined): ReportDelta {
  const { measurement, placement, guard } = report;
  const samePlacement = isSame(placement, last?.placement);
  const sameProfiledPods = isSame(measurement?.profiledPods, last?.measurement?.profiledPods);
  const sameGuard = isSame(guard, last?.guard);
  return {
    ...report,
    measurement: measurement && sameProfiledPods ? { ...measurement, profiledPods: [] } : measurement,
    placement: samePlacement ? undefined : placement,
    guard: sameGuard ? undefined : guard,
    account: report.account === last?.account ? undefined : report.account,
    samePlacement,
    sameProfiledPods,
    sameGuard,
  };
}

/** The report that a message stands for. Throws when the message is faulty. */
export function parseReport(message: unknown, last: Report | undefined): Report {
  const { data, error } = deltaSchema.safeParse(message);
  if (error) throw new FaultyMessageError(describeIssues(error));
  const { samePlacement, sameProfiledPods, sameGuard, ...report } = data;
  if (samePlacement) {
    if (!last?.placement) throw new FaultyMessageError("there is no earlier placement to repeat");
    report.placement = last.placement;
  }
  if (sameGuard) {
    if (!last?.guard) throw new FaultyMessageError("there is no earlier guard to repeat");
    report.guard = last.guard;
  }
  if (sameProfiledPods) {
    if (!last?.measurement || !report.measurement)
      throw new FaultyMessageError("there are no earlier profiled pods to repeat");
    report.measurement.profiledPods = last.measurement.profiledPods;
  }
  return report;
}
