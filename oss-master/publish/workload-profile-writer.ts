import { z } from "zod";
import { timestampOf } from "../../core/base/timestamp.ts";
import type { ForecastStatus, WorkloadStatus } from "../../core/crd/workload-profile.ts";
import { isForecastWorthWriting, judgeHistory } from "../../core/forecast/workload-forecast.ts";
import { isWorthWriting, profileWorkload, WorkloadSamples } from "../../core/forecast/workload-profile.ts";
import { WorkloadTotals } from "../../core/forecast/workload-totals.ts";
import { workloadKey } from "../../core/pod/workload.ts";
import { ignoreNotFound } from "../../kube/client.ts";
import { statusPatch, type StoredWorkloadProfile, workloadProfilesIn } from "../../kube/resources.ts";
import type { Collection } from "../../kube/watch.ts";
import { missingTarget } from "../../kube/workloads.ts";
import { isCurrent, type MasterContext } from "../cluster-cache.ts";
import { WorkQueue } from "../work-queue.ts";

/** Each profile is looked at this often, or as often as the limit for one sweep allows. */
const ROUND_SECONDS = 60;
const MAX_LOOKS_PER_SWEEP = 20;
/** Each costs the leader about 35 KiB. */
const MAX_FORECASTS = 1000;
const TOO_MANY = `too many forecasts: a cluster may have them for ${MAX_FORECASTS} workloads`;
const READING = "the nodes' histories are being read";
/** A reading that takes longer than this no longer keeps a history from being renewed. */
const LONGEST_HOLD_SECONDS = 6 * 3600;

function targetOf({ namespace, spec }: StoredWorkloadProfile): string | undefined {
  return spec && workloadKey(namespace, spec.targetRef.kind, spec.targetRef.name);
}

/** Keeps the status of each WorkloadProfile up to date. */
export class WorkloadProfileWriter {
  readonly samples = new WorkloadSamples((workload) => this.#targets.has(workload));
  readonly totals = new WorkloadTotals();
  /** The workloads whose profiles ask for a forecast. */
  readonly forecasted = new Set<string>();
  #isRereading = false;
  readonly #queue: WorkQueue;
  #targets = new Set<string | undefined>();
  #round: { startedAt?: number; keys: string[] } = { keys: [] };
  /** New, or with a new spec. These do not wait for the next round. */
  readonly #edited = new Set<string>();

  constructor(
    private readonly context: MasterContext,
    private readonly profiles: Collection<StoredWorkloadProfile>,
    private readonly nowSeconds: () => number,
  ) {
    this.#queue = new WorkQueue("write a WorkloadProfile", (key) => this.#write(key), context);
  }

  changed(key: string): void {
    const profile = this.profiles.get(key);
    if (!profile) return;
    this.#targets.add(targetOf(profile));
    this.#admitForecast(profile);
    if (profile.generation !== profile.status?.observedGeneration) this.#edited.add(key);
  }

  /** Nothing is written until `isSettled`: a part of the history would give the wrong advice. */
  sweep(isSettled: boolean, isRereading: boolean): void {
    this.#isRereading = isRereading;
    const now = this.nowSeconds();
    const { startedAt } = this.#round;
    const isDue = startedAt === undefined || Math.abs(now - startedAt) >= ROUND_SECONDS;
    if (isDue && this.#round.keys.length === 0) {
      const all = this.profiles.items();
      this.#targets = new Set(all.map(targetOf));
      this.#round = { startedAt: now, keys: all.map(({ namespace, name }) => `${namespace}/${name}`) };
      this.samples.expire(now);
      this.forecasted.clear();
      // Those that have a history keep their places, under a new leader too.
      for (const profile of all)
        if (profile.status?.forecast?.millicores.length) this.#admitForecast(profile);
      for (const profile of all) this.#admitForecast(profile);
      this.totals.keepOnly(this.forecasted, now);
    }
    if (!isSettled) return;
    const keys = [...this.#edited].slice(0, MAX_LOOKS_PER_SWEEP);
    if (keys.length === 0) keys.push(...this.#round.keys.splice(-MAX_LOOKS_PER_SWEEP));
    for (const key of keys) {
      this.#edited.delete(key);
      this.#queue.add(key);
    }
  }

  #admitForecast(profile: StoredWorkloadProfile): void {
    const workload = profile.spec?.forecast && targetOf(profile);
    if (workload !== undefined && this.forecasted.size < MAX_FORECASTS) this.forecasted.add(workload);
  }

  #forecastOf(workload: string, now: number, before: ForecastStatus | undefined): ForecastStatus {
    const history = this.totals.historyOf(workload, now, before);
    if (!this.forecasted.has(workload)) return { ...history, millicores: [], ready: false, reason: TOO_MANY };
    const judged = judgeHistory(history);
    if (!this.#isRereading && this.totals.has(workload)) return judged;
    if (before?.workload !== workload || before.reason === READING)
      return { ...judged, ready: false, reason: READING };
    // The newest steps lack the nodes that are yet to be read, and would pass for a quiet hour.
    return now - before.until < LONGEST_HOLD_SECONDS ? before : judged;
  }

  #statusOf(profile: StoredWorkloadProfile): WorkloadStatus {
    const { spec, problem, generation } = profile;
    const now = this.nowSeconds();
    const workload = targetOf(profile);
    const before = profile.status?.checkpoint;
    const stored = profile.status?.forecast;
    const observed = { observedGeneration: generation, observedAt: timestampOf(now) };
    if (!spec || workload === undefined) {
      return {
        ...observed,
        reason: `the spec is faulty: ${problem ?? ""}`,
        checkpoint: before,
        forecast: stored,
      };
    }
    const days = this.samples.daysOf(workload, now, before?.workload === workload ? before.days : []);
    const forecast = spec.forecast && this.#forecastOf(workload, now, stored);
    return { ...observed, ...profileWorkload(spec, days), checkpoint: { workload, days }, forecast };
  }

  async #write(key: string): Promise<void> {
    const profile = this.profiles.get(key);
    if (!profile || !isCurrent(this.profiles)) return;
    const { client, signal } = this.context;
    const status = this.#statusOf(profile);
    // A recommendation stays, for a workload that is deleted in order to be made again.
    if (profile.spec && !status.recommended)
      status.reason =
        (await missingTarget(client, profile.namespace, profile.spec.targetRef)) ?? status.reason;
    const before = profile.status;
    if (!isWorthWriting(before, status) && !isForecastWorthWriting(before?.forecast, status.forecast)) return;
    const patch = statusPatch(workloadProfilesIn(profile.namespace), profile.name, status);
    await client.request({ ...patch, schema: z.unknown(), signal }).catch(ignoreNotFound);
  }
}
