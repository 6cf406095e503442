import {
  CLASS_LABEL,
  NUMA_ANNOTATION,
  PINNING_ANNOTATION,
  POOL_ANNOTATION,
  STAMP_ANNOTATION,
} from "../base/names.ts";
import type { Metadata } from "./pod.ts";
import { parseStamp, type Stamp } from "./stamp.ts";

export const POD_CLASSES = ["dedicated", "online", "offline", "oversold", "system"] as const;
export const PINNINGS = ["exclusive", "share", "none"] as const;
export const NUMA_BINDINGS = ["bind", "exclusive"] as const;

export type PodClass = (typeof POD_CLASSES)[number];
export type Pinning = (typeof PINNINGS)[number];
export type NumaBinding = (typeof NUMA_BINDINGS)[number];

/** What a pod asks of Gleaner. Nothing past this file reads the labels and annotations that say it. */
export interface PodIntent {
  class: PodClass;
  pinning: Pinning;
  numa?: NumaBinding;
  pool?: string;
}

/**
 * Always gives an intent, because a node must run whatever reaches it: a value that is not
 * understood counts as unset. Admission refuses a pod that has `problems`.
 */
export function readIntent({ labels, annotations }: Pick<Metadata, "labels" | "annotations">): {
  intent: PodIntent;
  problems: string[];
} {
  const problems: string[] = [];
  function oneOf<T extends string>(
    key: string,
    value: string | undefined,
    known: readonly T[],
  ): T | undefined {
    const match = known.find((candidate) => candidate === value);
    if (value !== undefined && match === undefined) {
      problems.push(`${key} is ${JSON.stringify(value.slice(0, 64))}; use one of ${known.join(", ")}`);
    }
    return match;
  }
  const intent = {
    class: oneOf(`label ${CLASS_LABEL}`, labels?.[CLASS_LABEL], POD_CLASSES) ?? "online",
    pinning: oneOf(`annotation ${PINNING_ANNOTATION}`, annotations?.[PINNING_ANNOTATION], PINNINGS) ?? "none",
    numa: oneOf(`annotation ${NUMA_ANNOTATION}`, annotations?.[NUMA_ANNOTATION], NUMA_BINDINGS),
    pool: annotations?.[POOL_ANNOTATION],
  };
  return { intent, problems };
}

export function isBatchClass(podClass: unknown): podClass is "offline" | "oversold" {
  return podClass === "offline" || podClass === "oversold";
}

/** Whether nobody else may run on the pod's pinned CPUs. */
export function ownsItsCpus(intent: PodIntent): boolean {
  return intent.class === "dedicated" || (intent.class === "online" && intent.pinning === "exclusive");
}

/** How many CPUs a pin of this container takes: a fraction is rounded up. 0 when it cannot be pinned. */
export function pinSize(cpuRequestMilli: number, cpuLimitMilli: number | undefined): number {
  return cpuRequestMilli === cpuLimitMilli && cpuRequestMilli >= 1000 ? Math.ceil(cpuRequestMilli / 1000) : 0;
}

/**
 * A pod is oversold when it has both the label and a stamp, whatever its requests say: the NRI plugin, which gives it
 * its limits, sees nothing else. With the label alone it was never converted and holds native requests, so it is offline.
 */
export function effectiveClass(labelled: PodClass, stamp: Stamp | undefined): PodClass {
  return labelled === "oversold" && !stamp?.length ? "offline" : labelled;
}

/** The class of a pod that exists, for every part of Gleaner. Admission goes by what a new pod asks for. */
export function classOf(metadata: Pick<Metadata, "labels" | "annotations">): PodClass {
  const stamp = parseStamp(metadata.annotations?.[STAMP_ANNOTATION]);
  return effectiveClass(readIntent(metadata).intent.class, stamp);
}
