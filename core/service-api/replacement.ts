// A bare pod or Job is replaced by a copy that is held back until the original's pods have ended. All that is known of
// a replacement is written on the copy and on those pods, so any master can take the next step after any failure.

import { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { timestampOf } from "../base/timestamp.ts";
import { outcomeOf, podSpecOf, type WorkloadObject } from "./workload-object.ts";

/** On a copy: the uid of its original. */
export const REPLACES_LABEL = "gleaner.dev/replaces";
/** The name of a held copy's record and scheduling gate, and of the finalizer that keeps the original's pods readable. */
export const REPLACEMENT = "gleaner.dev/replacement";
/** On a pod of the original: when it was about to be stopped. */
const STOPPED_ANNOTATION = "gleaner.dev/stopped-at";
/** A program that exits with 0 this soon after SIGTERM has more likely obeyed it than finished. */
const OBEYS_WITHIN_MS = 5000;
/** Timestamps are whole seconds, from two clocks. */
const CLOCK_SLACK_MS = 2000;

const recordSchema = z.object({
  /** The original's name. */
  of: z.string().regex(/^[a-z0-9][-.a-z0-9]*$/),
  /** The original was a suspended Job, so the copy stays one. */
  suspended: z.boolean().optional(),
  /** Unset until the original's pods have ended. After `ask`, a person chooses one of the others. */
  verdict: z.enum(["start", "discard", "ask"]).optional(),
  /** Why a person has to choose. */
  doubt: z.string().optional(),
});
export type ReplacementRecord = z.infer<typeof recordSchema>;

/** Undefined for all but a copy that is held back. */
export function recordOf({ kind, metadata }: WorkloadObject): ReplacementRecord | undefined {
  const text = metadata.annotations?.[REPLACEMENT];
  if (text === undefined || (kind !== "Pod" && kind !== "Job")) return undefined;
  try {
    return recordSchema.parse(JSON.parse(text));
  } catch {
    return undefined;
  }
}

export interface ReplacementState {
  record: ReplacementRecord;
  original: WorkloadObject | undefined;
  /** The original's. A bare pod is its own. */
  pods: readonly WorkloadObject[];
}

export type ReplacementStep =
  | { to: "keep" | "letGo"; pods: WorkloadObject[] }
  /** Its pods are kept first. */
  | { to: "stop"; original: WorkloadObject; pods: WorkloadObject[] }
  | { to: "remove"; original: WorkloadObject }
  | { to: "record"; record: ReplacementRecord }
  | { to: "wait" | "ask" | "start" | "discard" };

export const isKept = ({ metadata }: WorkloadObject): boolean => metadata.finalizers.includes(REPLACEMENT);
const isDeleted = ({ metadata }: WorkloadObject): boolean => metadata.deletionTimestamp !== undefined;

/** A deleted pod that has no node can no longer get one. */
export function hasEnded(pod: WorkloadObject): boolean {
  return outcomeOf(pod) !== undefined || (isDeleted(pod) && pod.template.spec.nodeName === undefined);
}

const endsSchema = z.array(
  z.object({ state: z.object({ terminated: z.object({ finishedAt: z.string() }) }) }),
);

const hooksSchema = z.array(z.object({ lifecycle: z.object({ preStop: z.unknown() }).partial().optional() }));

/** SIGTERM comes only after the hook, however long that takes. */
function hasPreStopHook({ raw }: WorkloadObject): boolean {
  const containers = hooksSchema.safeParse(valueAt(raw, ["spec", "containers"])).data ?? [];
  return containers.some(({ lifecycle }) => lifecycle?.preStop !== undefined);
}

function endedOnSignal(pod: WorkloadObject): boolean {
  const { metadata, raw } = pod;
  const ends = endsSchema.safeParse(valueAt(raw, ["status", "containerStatuses"])).data ?? [];
  const endedMs = Math.max(...ends.map(({ state }) => Date.parse(state.terminated.finishedAt)));
  const afterMs = endedMs - Date.parse(metadata.annotations?.[STOPPED_ANNOTATION] ?? "");
  return afterMs >= -CLOCK_SLACK_MS && (afterMs <= OBEYS_WITHIN_MS || hasPreStopHook(pod));
}

function verdictOf({ original, pods }: ReplacementState): Pick<ReplacementRecord, "verdict" | "doubt"> {
  const ask = (doubt: string): Pick<ReplacementRecord, "verdict" | "doubt"> => ({ verdict: "ask", doubt });
  if (original && outcomeOf(original) === "Complete") return { verdict: "discard" };
  // A server's work is never done, however politely it exits.
  const succeeded = pods.filter(
    (pod) => outcomeOf(pod) === "Succeeded" && valueAt(podSpecOf(pod), ["restartPolicy"]) !== "Always",
  );
  if (succeeded.some(endedOnSignal))
    return ask("it exited with success when it was told to stop, so its work may not be done");
  if (!original) return ask("it was deleted by someone else, so its outcome is not known");
  const done = Math.max(succeeded.length, original.status.succeeded);
  if (done === 0) return { verdict: "start" };
  return done >= (original.spec.completions ?? pods.filter(isKept).length)
    ? { verdict: "discard" }
    : ask("some of its pods succeeded while it stopped, and the copy would repeat their work");
}

function isStopped(original: WorkloadObject): boolean {
  if (outcomeOf(original) !== undefined || isDeleted(original)) return true;
  return original.kind === "Job" && original.spec.suspend === true;
}

/** Until the Job controller says so, it may still make a pod. */
function mayMakePods(original: WorkloadObject): boolean {
  if (original.kind !== "Job" || outcomeOf(original) !== undefined || isDeleted(original)) return false;
  return !original.status.conditions?.some(({ type, status }) => type === "Suspended" && status === "True");
}

/** The verdict is recorded before its evidence is let go, and the copy's own fate comes last. */
export function nextStep(state: ReplacementState): ReplacementStep {
  const { record, original, pods } = state;
  const running = pods.filter((pod) => !hasEnded(pod));
  if (record.verdict === undefined) {
    // Kubernetes takes no new finalizer on what is being deleted.
    const live = running.filter((pod) => !isDeleted(pod));
    if (original && !isStopped(original)) return { to: "stop", original, pods: live };
    const late = live.filter((pod) => !isKept(pod));
    if (original && late.length > 0) return { to: "keep", pods: late };
    if (running.length > 0 || (original && mayMakePods(original))) return { to: "wait" };
    return { to: "record", record: { ...record, ...verdictOf(state) } };
  }
  const staysAsResult = record.verdict === "discard" && original && outcomeOf(original) !== undefined;
  if (original && !isDeleted(original) && !staysAsResult) return { to: "remove", original };
  if (running.length > 0) return { to: "wait" };
  const kept = pods.filter(isKept);
  return kept.length > 0 ? { to: "letGo", pods: kept } : { to: record.verdict };
}

// Each of these merge patches holds only for the version that was read.

function patchOf({ metadata }: WorkloadObject, changes: object, spec?: object): object {
  return { metadata: { uid: metadata.uid, resourceVersion: metadata.resourceVersion, ...changes }, spec };
}

export function keepPatch(pod: WorkloadObject, nowMs: number): object {
  return patchOf(pod, {
    finalizers: [...new Set([...pod.metadata.finalizers, REPLACEMENT])],
    annotations: { [STOPPED_ANNOTATION]: timestampOf(Math.floor(nowMs / 1000)) },
  });
}

export function letGoPatch(pod: WorkloadObject): object {
  return patchOf(pod, { finalizers: pod.metadata.finalizers.filter((name) => name !== REPLACEMENT) });
}

export function recordPatch(copy: WorkloadObject, record: ReplacementRecord): object {
  return patchOf(copy, { annotations: { [REPLACEMENT]: JSON.stringify(record) } });
}

export function startPatch(copy: WorkloadObject, { suspended = false }: ReplacementRecord): object {
  const schedulingGates = copy.spec.schedulingGates.filter(({ name }) => name !== REPLACEMENT);
  const spec = copy.kind === "Job" ? { suspend: suspended } : { schedulingGates };
  return patchOf(copy, { annotations: { [REPLACEMENT]: null } }, spec);
}
