// A service whose own reading trips a watermark is told so, since otherwise only the batch pods' owners would hear of it.

import { isBatch } from "../crd/pod-selection.ts";
import { type Alarm, causeOf, isFiring } from "./alarm.ts";
import { type Harm, MAX_HARMS } from "./report.ts";
import type { Round } from "./round.ts";

const REPEAT_MS = 10 * 60_000;

/** A harm before it has a time of day. */
export type CurrentHarm = Omit<Harm, "atMs">;

/** A service that shares its node with no batch pod is none of the guard's business. */
export function harmsOf(alarms: readonly Alarm[], { pods }: Round): CurrentHarm[] {
  return alarms.flatMap((alarm) => {
    const podUid = alarm.level?.isNew ? alarm.level.reading.podUid : undefined;
    if (podUid === undefined || !isFiring(alarm) || ![...pods.values()].some(isBatch)) return [];
    return { podUid, cause: causeOf(alarm, "") };
  });
}

/** The harms of the last few minutes: one for each pod and signal. */
export class HarmLog {
  #harms: Harm[] = [];

  /** False when it is a repeat, or the log is full. `atMs` is the time of day. */
  record(harm: CurrentHarm, atMs: number): boolean {
    const recent = this.recent(atMs);
    const isRepeat = recent.some(
      ({ podUid, cause }) => podUid === harm.podUid && cause.signal === harm.cause.signal,
    );
    if (isRepeat || recent.length >= MAX_HARMS) return false;
    this.#harms = [...recent, { ...harm, atMs }];
    return true;
  }

  recent(nowMs: number): Harm[] {
    return this.#harms.filter(({ atMs }) => Math.abs(nowMs - atMs) < REPEAT_MS);
  }
}
