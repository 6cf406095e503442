import type { GuardPod } from "../crd/pod-selection.ts";
import type { ProtectionSettings } from "../crd/protection.ts";
import type { Observation, ThrottleResource } from "../crd/signals.ts";
import type { Watermark } from "../crd/watermark.ts";
import type { EvictionOutcome, EvictionRequest, Pressure } from "./report.ts";

/** The resources of which a pod can be held to a limit. Memory is only reclaimed. */
export type LimitedResource = Exclude<ThrottleResource, "memory">;

/** The signal whose parts are the pods' use of each resource, and the unit of a limit on it. */
export const USAGE_SIGNALS = {
  cpu: { signal: "cpu.usage", unit: "millicores" },
  disk: { signal: "disk.throughput", unit: "bytes/s" },
} as const;

/** Undefined for a watermark that sets no limits. */
export function limitedResourceOf({ action, signal }: Watermark): LimitedResource | undefined {
  const resource = signal.throttle?.resource;
  return action === "throttle" && resource !== "memory" ? resource : undefined;
}

/** All that the guard knows in one round. */
export interface Round {
  /** On the clock of the observations, which never jumps. */
  nowMs: number;
  settings: ProtectionSettings;
  /** The highest action priority first. */
  watermarks: readonly Watermark[];
  /** By the signal's name. */
  observations: ReadonlyMap<string, Observation>;
  pods: ReadonlyMap<string, GuardPod>;
  /** The scopes of the NUMA nodes that online pods' memory is bound to. */
  boundNumaNodes: ReadonlySet<string>;
  /** False for a pod that has no cgroup, or whose limit the kernel has just refused. */
  canLimit: (uid: string, resource: LimitedResource) => boolean;
  /** The millicores that a pod needs so that its probes answer in time. 0 for a pod that has none. */
  probeFloorOf: (uid: string) => number;
  /** When the last reclaim that was asked for had ended. Undefined before the first. */
  reclaimedAtMs: number | undefined;
  /** What the master has answered since the last round. */
  outcomes: readonly EvictionOutcome[];
  /** What the eviction extensions ask for. */
  extensions: {
    victims: readonly EvictionRequest[];
    candidates: readonly EvictionRequest[];
    pressures: readonly Pressure[];
  };
}
