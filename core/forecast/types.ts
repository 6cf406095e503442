import type { Amounts, Resource } from "../base/amounts.ts";
import type { ForecastSettings } from "../crd/forecast-settings.ts";
import type { Step } from "./step.ts";

export interface ForecastNode {
  name: string;
  allocatable: Amounts;
  settings: ForecastSettings;
}

/** A node at the moment of a forecast, which can be minutes after its last step, or before its first. */
export interface Present {
  /** Unix seconds. */
  time: number;
  /** The protected pods that the forecast is for. History of pods that are not among them does not count. */
  podIds: readonly string[];
  /** Of those pods and of everything outside pods. */
  usage: Amounts;
  /** The peak of `usage` within the policy's window. */
  recentPeak: Amounts;
  /** Their runnable threads, averaged over 1 and 5 minutes. Absent where it is not measured. */
  load?: { one: number; five: number };
}

export interface Forecast {
  /** The peak foreseen for the coming hour: base + margin. */
  peak: number;
  base: number;
  /** What the forecaster adds to its base. A learned one can be negative. */
  margin: number;
  /** What the base is made of, for a person to check. Such as `{ name: "peak of the last hour", amount: 1200 }`. */
  parts: { name: string; amount: number }[];
}

/** Of the forecasts whose hour has ended lately, how many there were and the share that the real peak exceeded. */
export interface RiskMet {
  forecasts: number;
  share: number;
}

/** The histories of a cluster's nodes, and what has been learnt from them. The master and replay both use it. */
export interface ClusterForecast {
  /**
   * A step that is faulty, or not newer than the node's last, is ignored. `learn` is false for a step that is old news.
   * A backfill brings one node's past after another's, which would weigh the first nodes most, so it moves no price.
   */
  record(node: ForecastNode, step: Step, learn: boolean, isBackfill?: boolean): void;
  /** Cheap enough to call on every report. */
  forecast(node: ForecastNode, present: Present): Record<Resource, Forecast>;
  /** Whether the node's history has a step with this pod. */
  holdsPod(node: string, podId: string): boolean;
  /** The pod's peak in the node's last hour of steps. Undefined if it was in none of them. */
  podPeak(node: string, podId: string): Amounts | undefined;
  forget(node: string): void;
  /** For one node, or for all that use `adaptive`. Undefined until a forecast's hour has ended. */
  riskMet(resource: Resource, node?: string): RiskMet | undefined;
  /** What a new pod of this workload is likely to need. Undefined while too little is known. */
  workloadPeak(workload: string): Amounts | undefined;
  /** What has been learnt, as JSON of under 512 KiB, for `startForecast` in the next leader. */
  learnt(): unknown;
}
