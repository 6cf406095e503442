// Turns the settings of Katalyst's built-in eviction plugins into watermarks. EVICTORS lists them.
import { formatBytes, quantitySchema, toUnits } from "../../../../core/base/quantity.ts";
import { overDefault, type WatermarkSettings } from "../../../../core/crd/watermark.ts";
import type { PodSelection } from "../../../../core/crd/pod-selection.ts";
import type { SignalName } from "../../../../core/crd/signals.ts";
import type { Layer } from "../conversion.ts";
import type { PeerField } from "../field.ts";
import { restricted, type Restriction, unknownBesideFeatures, unknownIn } from "../restrictions.ts";
import {
  amount,
  ANY_CLASS,
  count,
  duration,
  flag,
  fraction,
  percent,
  readGracePeriod,
  text,
  tidy,
  waitOf,
} from "../values.ts";

const RECLAIMED = /^(?:resource\.)?katalyst\.kubewharf\.io\/reclaimed_(millicpu|memory)$/;

/** Which resource a name of Katalyst's stands for, in either spelling. */
export function reclaimedResourceOf(name: string): "cpu" | "memory" | undefined {
  const [, resource] = RECLAIMED.exec(name) ?? [];
  return resource === undefined ? undefined : resource === "memory" ? "memory" : "cpu";
}

// Katalyst's defaults for CPU.
const RING_SIZE = 10;
const MET_SHARE = 0.8;
const LOAD_PERIOD_SECONDS = 30;
const COOL_DOWN_SECONDS = 300;

/** Katalyst waits until a share of a ring of samples is past the threshold. This is how long that takes. */
function ringSeconds(size: PeerField, share: PeerField, periodSeconds: number): number {
  const samples = Math.ceil(tidy((size.read(count) ?? RING_SIZE) * (share.read(fraction) ?? MET_SHARE)));
  return waitOf(size, samples * periodSeconds);
}

interface KatalystBounds {
  name: string;
  signal: SignalName;
  scope?: string;
  /** Percentages of the CPUs. */
  lower: number | undefined;
  upper: number | undefined;
  forSeconds: number;
  /** What only the eviction needs. It is read only if there is one. */
  eviction: () => Pick<WatermarkSettings, "coolDownSeconds" | "gracePeriodSeconds" | "pods">;
}

/** The lower bound taints the node, and the upper one evicts pods of any class. */
function boundWatermarks({ name, lower, upper, eviction, ...alarm }: KatalystBounds): WatermarkSettings[] {
  const watermarks: WatermarkSettings[] = [];
  if (lower !== undefined) {
    watermarks.push({
      name: `${name}-stop`,
      ...alarm,
      above: percent(lower),
      action: "stopScheduling",
      taintEffect: "NoSchedule",
    });
  }
  if (upper !== undefined) {
    watermarks.push({
      name: `${name}-evict`,
      ...alarm,
      above: percent(upper),
      action: "evict",
      pods: ANY_CLASS,
      ...eviction(),
    });
  }
  return watermarks;
}

/** Several of Katalyst's plugins take 0 for unset. */
function unlessZero(value: number | undefined): number | undefined {
  return value === 0 ? undefined : value;
}

function readRatio(field: PeerField): number | undefined {
  const ratio = field.read(amount);
  return ratio === undefined ? undefined : ratio * 100;
}

function readCoolDown(field: PeerField): number {
  return waitOf(field, field.read(duration) ?? COOL_DOWN_SECONDS);
}

function loadWatermarks(block: PeerField): WatermarkSettings[] {
  block.explainEach({
    "loadLowerBoundRatio loadUpperBoundRatio loadMetricRingSize loadThresholdMetPercentage loadEvictionCoolDownTime":
      "enableLoadEviction is not true",
    gracePeriod: "neither enableLoadEviction nor enableSuppressionEviction is true",
    "numaCPUPressureEvictionConfig numaSysCPUPressureEvictionConfig":
      "Gleaner has no CPU signal for each NUMA node",
    "enableCPUUsageEviction usageLowerBoundRatio usageUpperBoundRatio usageEvictionCoolDownTime":
      "eviction for a pool's CPU usage is not imported",
  });
  if (!block.at("enableLoadEviction").read(flag)) return [];
  return boundWatermarks({
    name: "pool-load",
    signal: "pool.load",
    // Katalyst does not watch the pool of reclaimed pods, which is meant to be full.
    scope: "online",
    lower: readRatio(block.at("loadLowerBoundRatio")) ?? 100,
    upper: readRatio(block.at("loadUpperBoundRatio")) ?? 180,
    forSeconds: ringSeconds(
      block.at("loadMetricRingSize"),
      block.at("loadThresholdMetPercentage"),
      LOAD_PERIOD_SECONDS,
    ),
    eviction: () => ({
      coolDownSeconds: readCoolDown(block.at("loadEvictionCoolDownTime")),
      gracePeriodSeconds: readGracePeriod(block.at("gracePeriod")),
    }),
  });
}

function suppressionWatermarks(block: PeerField): WatermarkSettings[] {
  const rate = block.at("maxSuppressionToleranceRate");
  const wait = block.at("minSuppressionToleranceDuration");
  for (const field of [rate, wait]) field.explain("enableSuppressionEviction is not true");
  if (!block.at("enableSuppressionEviction").read(flag)) return [];
  return [
    {
      name: "suppression-evict",
      signal: "oversold.cpu-ratio",
      above: rate.read(amount) ?? 5,
      forSeconds: waitOf(wait, wait.read(duration) ?? 300),
      action: "evict",
      gracePeriodSeconds: readGracePeriod(block.at("gracePeriod")),
    },
  ];
}

function nodeLoadWatermarks(block: PeerField): WatermarkSettings[] {
  block.explainEach({
    "historySize syncPeriod thresholdMetPercentage": "neither threshold is set",
    "coolDownTime gracePeriod": "hardThreshold is not set",
  });
  const lower = block.at("softThreshold").read(amount);
  const upper = block.at("hardThreshold").read(amount);
  if (!lower && !upper) return [];
  const periodSeconds = block.at("syncPeriod").read(count) ?? LOAD_PERIOD_SECONDS;
  const coolDown = block.at("coolDownTime");
  return boundWatermarks({
    name: "system-load",
    signal: "cpu.load",
    lower: unlessZero(lower),
    upper: unlessZero(upper),
    forSeconds: ringSeconds(block.at("historySize"), block.at("thresholdMetPercentage"), periodSeconds),
    eviction: () => ({
      coolDownSeconds: waitOf(coolDown, coolDown.read(count) ?? COOL_DOWN_SECONDS),
      gracePeriodSeconds: readGracePeriod(block.at("gracePeriod")),
    }),
  });
}

function readNodeCpuVictims(block: PeerField): PodSelection {
  const check = block.at("checkCPUManager");
  if (!check.read(flag)) return ANY_CLASS;
  check.drop("no Guaranteed pod is evicted, whether or not the kubelet has pinned it");
  return { ...ANY_CLASS, qosClasses: ["BestEffort", "Burstable"] };
}

function nodeCpuWatermarks(block: PeerField): WatermarkSettings[] {
  block.explainEach({
    "metricRingSize thresholdMetPercentage evictionCoolDownTime gracePeriod checkCPUManager":
      "it has no bound in force to go with",
    "evictionRankingMetrics RankingLabels": "Gleaner has one order of victims",
  });
  const enable = block.at("enableCPUSystemPressureEviction");
  if (!enable.read(flag)) {
    block.explain("enableCPUSystemPressureEviction is not true");
    return [];
  }
  const signals = { load: "cpu.load", usage: "cpu.utilization" } as const;
  const watermarks = Object.entries(signals).flatMap(([metric, signal]) => {
    const lower = unlessZero(readRatio(block.at(`${metric}LowerBoundRatio`)));
    const upper = unlessZero(readRatio(block.at(`${metric}UpperBoundRatio`)));
    if (lower === undefined && upper === undefined) return [];
    return boundWatermarks({
      name: `node-${metric}`,
      signal,
      lower,
      upper,
      forSeconds: ringSeconds(
        block.at("metricRingSize"),
        block.at("thresholdMetPercentage"),
        LOAD_PERIOD_SECONDS,
      ),
      eviction: () => ({
        coolDownSeconds: readCoolDown(block.at("evictionCoolDownTime")),
        gracePeriodSeconds: unlessZero(readGracePeriod(block.at("gracePeriod"))),
        pods: readNodeCpuVictims(block),
      }),
    });
  });
  if (watermarks.length === 0) enable.drop("no bound is given");
  return watermarks;
}

// Katalyst's defaults for memory.
const ROUND_SECONDS = 5;
const NUMA_ROUNDS = 12;
const KSWAPD_PAGES_PER_SECOND = 2000;
const KSWAPD_SECONDS = 120;

const switchedOff = (...names: string[]): WatermarkSettings[] =>
  names.map((name) => ({ name, enabled: false }));

/** Undefined stands for batch pods. */
function readMemoryVictims(block: PeerField): PodSelection | undefined {
  const selectors = [
    block.at("evictNonReclaimedLabelSelector"),
    block.at("evictNonReclaimedAnnotationSelector"),
  ].filter((field) => field.read(text));
  for (const field of selectors)
    field.drop("it limits which online pods are evicted, so only batch pods are");
  return selectors.length > 0 ? undefined : ANY_CLASS;
}

/** Gleaner's default evicts batch pods from a NUMA node at once. Katalyst goes on to the others after a while. */
function numaWatermarks(block: PeerField): WatermarkSettings[] {
  block.explainEach({
    "numaEvictionRankingMetrics systemEvictionRankingMetrics numaVictimMinimumUtilizationThreshold":
      "Gleaner has one order of victims",
    "enableRSSOveruseEviction rssOveruseRateThreshold":
      "Gleaner evicts for a shortage, never for use above a request alone",
    "numaFreeBelowWatermarkTimesReclaimedThreshold numaFreeConstraintFastEvictionWaitCycle":
      "the default watermark numa-memory-evict takes batch pods at once; change its forSeconds",
    numaFreeBelowWatermarkTimesThreshold: "eviction for NUMA nodes is switched off",
    gracePeriod: "eviction for memory is switched off",
    reclaimedGracePeriod: "the default watermarks give batch pods 5 s; change their gracePeriodSeconds",
  });
  if (block.either("enableNumaLevelEviction", "enableNumaLevelDetection").read(flag) === false) {
    return switchedOff("numa-memory-evict");
  }
  const rounds = block.at("numaFreeBelowWatermarkTimesThreshold");
  const watermark: WatermarkSettings = {
    ...overDefault({ name: "numa-memory-evict" }),
    name: "numa-memory-evict-any",
    enabled: undefined,
    forSeconds: waitOf(rounds, (rounds.read(count) ?? NUMA_ROUNDS) * ROUND_SECONDS),
    gracePeriodSeconds: unlessZero(readGracePeriod(block.at("gracePeriod"))),
    pods: readMemoryVictims(block),
  };
  const field = block.at("numaVictimMinimumUtilizationThreshold");
  const reason = "Gleaner does not spare a pod for using little of a NUMA node";
  return [restricted(watermark, field.peek(amount) ? [{ field, reason }] : [])];
}

function systemMemoryWatermarks(block: PeerField): WatermarkSettings[] {
  const rate = block.at("systemKswapdRateThreshold");
  const seconds = block.at("systemKswapdRateExceedDurationThreshold");
  const rounds = block.at("systemKswapdRateExceedTimesThreshold");
  const minimum = block.at("systemFreeMemoryThresholdMinimum");
  if (block.either("enableSystemLevelEviction", "enableSystemLevelDetection").read(flag) === false) {
    for (const field of [rate, seconds, rounds, minimum])
      field.explain("eviction for the node's memory is switched off");
    return switchedOff("memory-evict", "pods-memory-evict");
  }
  const watermarks: WatermarkSettings[] = [
    {
      name: "kswapd-evict",
      signal: "memory.kswapd-rate",
      above: rate.read(amount) ?? KSWAPD_PAGES_PER_SECOND,
      forSeconds:
        rounds.exists && !seconds.exists
          ? waitOf(rounds, rounds.require(count) * ROUND_SECONDS)
          : waitOf(seconds, seconds.read(count) ?? KSWAPD_SECONDS),
      action: "evict",
      gracePeriodSeconds: unlessZero(readGracePeriod(block.at("gracePeriod"))),
      pods: readMemoryVictims(block),
    },
  ];
  const leastFree = toUnits(minimum.read(quantitySchema) ?? 0);
  if (leastFree > 0) {
    watermarks.push({
      name: "free-memory-evict",
      signal: "memory.available",
      below: formatBytes(leastFree),
      action: "evict",
      gracePeriodSeconds: readGracePeriod(block.at("reclaimedGracePeriod")),
    });
  }
  return watermarks;
}

const DEFAULT_RATIO = 5;

function ratioWatermarks(block: PeerField): WatermarkSettings[] {
  const ratioIn = (thresholds: PeerField, resource: string): number | undefined => {
    thresholds.explain("only one threshold each for reclaimed CPU and memory has a meaning here");
    const key = thresholds.keys().findLast((name) => reclaimedResourceOf(name) === resource);
    return key === undefined ? undefined : thresholds.at(key).read(amount);
  };
  const tolerance = block.at("thresholdMetToleranceDuration");
  const forSeconds = tolerance.exists ? waitOf(tolerance, tolerance.require(count)) : undefined;
  const gracePeriodSeconds = readGracePeriod(block.at("gracePeriod"));
  return ["cpu", "memory"].flatMap((resource): WatermarkSettings[] => {
    const name = `oversold-${resource}`;
    const signal = `oversold.${resource}-ratio`;
    const hard = ratioIn(block.at("evictionThreshold"), resource) ?? DEFAULT_RATIO;
    const soft = ratioIn(block.at("softEvictionThreshold"), resource);
    return [
      { name: `${name}-evict`, signal, action: "evict", above: hard, forSeconds, gracePeriodSeconds },
      ...(soft === undefined
        ? []
        : [{ name: `${name}-stop`, signal, action: "stopScheduling", above: soft } as const]),
    ];
  });
}

interface KatalystEvictor {
  /** As `dryRun` lists it. */
  name: string;
  /** The names that its settings have had, the newest first. */
  block: [string, ...string[]];
  watermarksOf(block: PeerField): WatermarkSettings[];
  /** The default watermarks that do its job. */
  defaults?: string[];
}

const CPU_BLOCK: KatalystEvictor["block"] = ["cpuPressureEvictionConfig", "cpuPressureEvictionPluginConfig"];
const MEMORY_BLOCK: KatalystEvictor["block"] = ["memoryPressureEvictionConfig", "memoryEvictionPluginConfig"];

const EVICTORS: readonly KatalystEvictor[] = [
  {
    name: "reclaimed-resource-pressure-eviction-plugin",
    block: ["reclaimedResourcesEvictionConfig", "reclaimedResourcesEvictionPluginConfig"],
    watermarksOf: ratioWatermarks,
  },
  { name: "cpu-pressure-load-plugin", block: CPU_BLOCK, watermarksOf: loadWatermarks },
  {
    name: "cpu-pressure-suppression-plugin",
    block: CPU_BLOCK,
    watermarksOf: suppressionWatermarks,
    defaults: ["starved-evict"],
  },
  {
    name: "numa-memory-pressure-eviction-plugin",
    block: MEMORY_BLOCK,
    watermarksOf: numaWatermarks,
    defaults: ["numa-memory-evict"],
  },
  {
    name: "system-memory-pressure-eviction-plugin",
    block: MEMORY_BLOCK,
    watermarksOf: systemMemoryWatermarks,
    defaults: ["memory-evict", "pods-memory-evict"],
  },
  {
    name: "system-load-pressure-eviction-plugin",
    block: ["systemLoadPressureEvictionConfig"],
    watermarksOf: nodeLoadWatermarks,
  },
  {
    name: "cpu-system-pressure-eviction-plugin",
    block: ["cpuSystemPressureEvictionConfig"],
    watermarksOf: nodeCpuWatermarks,
  },
  {
    name: "rootfs-pressure-eviction-plugin",
    block: ["rootfsPressureEvictionConfig"],
    watermarksOf: () => [],
    defaults: ["disk-space-evict", "disk-inodes-evict"],
  },
];

/** The entry of `dryRun` that puts a plugin into a dry run. The first to name it decides, and -NAME excepts it. */
function dryRunEntry(entries: readonly PeerField[], evictor: string): PeerField | undefined {
  const named = entries.find((entry) => [evictor, `-${evictor}`].includes(entry.peek(text) ?? ""));
  const entry = named ?? entries.find((each) => each.peek(text) === "*");
  return entry?.read(text)?.startsWith("-") ? undefined : entry;
}

/** A vendor's Katalyst can keep evictions to pods with an annotation, by which a watermark cannot select. */
function scopeRestrictions(block: PeerField): Restriction[] {
  const field = block.at("evictionWorkloadScope");
  const reason = "Gleaner cannot tell which pods have declared themselves evictable";
  return field.peek(text) ? [{ field, reason, action: "evict" }] : [];
}

/** `outer` are the restrictions on the whole object. */
export function readEviction(layer: Layer, eviction: PeerField, outer: readonly Restriction[]): void {
  eviction.explainEach({
    rootfsPressureEvictionConfig:
      "it is not imported; see the default watermarks disk-space-evict and disk-inodes-evict",
    networkEvictionConfig: "Gleaner does not watch the health of network cards",
    dryRun: "Gleaner has no such plugin built in; protection.plugins.dryRun covers those that you run",
  });
  const entries = eviction.at("dryRun").items();
  // Plugins share blocks, so all must have read theirs before a field counts as unknown.
  const plugins = EVICTORS.map((evictor) => {
    const block = eviction.either(...evictor.block);
    return { evictor, block, own: block.exists ? evictor.watermarksOf(block) : [] };
  });
  const common = [...outer, ...unknownBesideFeatures(eviction, /(Eviction|Plugin)Config$/)];
  for (const { evictor, block, own } of plugins) {
    const restrictions = [...common, ...scopeRestrictions(block), ...unknownIn(block)];
    const entry = dryRunEntry(entries, evictor.name);
    for (const watermark of own) {
      layer.watch(restricted(entry ? { ...watermark, dryRun: true } : watermark, restrictions), block);
    }
    if (!entry) continue;
    const defaults = (evictor.defaults ?? []).filter((name) => !own.some((each) => each.name === name));
    for (const name of defaults) layer.watch({ name, dryRun: true }, entry);
  }
  const everything = entries.find((entry) => entry.peek(text) === "*");
  if (everything) layer.set("protection.plugins.dryRun", true, everything);
}
