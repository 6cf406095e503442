// How much room the kubelet's and the runtime's disks have left, and which batch pods have taken it. Pods are measured
// only past a threshold.

import { signalNamed } from "../../../core/crd/signals.ts";
import { holdingsAtFault, partsOf, withParts } from "../../../core/guard/signal-values.ts";
import { isBatchClass } from "../../../core/pod/intent.ts";
import { codeOf } from "../../../core/base/errors.ts";
import {
  type DiskAmounts,
  type DiskSpace,
  measurePodFiles,
  readDiskSpace,
} from "../../../host/disk-space.ts";
import { Background, elapsedMs } from "./pacing.ts";
import {
  type GuardedNode,
  type NodeDisks,
  type ReaderScope,
  type ReadSignal,
  sourceOf,
  Unavailable,
} from "./source.ts";

const SPACE_EVERY_MS = 950;
const SPACE_PATIENCE_MS = 10_000;
/** Pods are measured often while the level moves, and for as long afterwards as the runtime's figures lag. */
const PODS_EVERY_MS = { moving: 2000, still: 60_000 };
const RUNTIME_LAG_MS = 30_000;
/** A smaller share of a disk is no move. */
const NOTABLE = 0.001;
/** Measuring takes at most a tenth of the time. */
const REST_FACTOR = 10;
const PODS_PATIENCE_MS = 600_000;

/** The kubelet's names. Where the two are one file system, there is only `nodefs`. */
type DiskScope = "nodefs" | "imagefs";
type Holdings = ReadonlyMap<string, Record<"files" | "layers", DiskAmounts>>;

function disksOf({ disks }: GuardedNode): NodeDisks {
  if (!disks) throw new Unavailable("the agent was not told where the kubelet keeps pods");
  return disks;
}

async function readSpaces({ kubeletPodsDir, runtimeDir }: NodeDisks): Promise<Map<DiskScope, DiskSpace>> {
  const nodefs = await readDiskSpace(kubeletPodsDir).catch((error: unknown) => {
    throw codeOf(error) === "ENOENT" ? new Unavailable(`${kubeletPodsDir} does not exist`) : error;
  });
  const imagefs = await readDiskSpace(runtimeDir);
  // An overlay has a device of its own, so only the figures tell.
  const isSame =
    imagefs.capacity.bytes === nodefs.capacity.bytes &&
    Math.abs(imagefs.available.bytes - nodefs.available.bytes) <= NOTABLE * nodefs.capacity.bytes;
  const spaces = new Map<DiskScope, DiskSpace>([["nodefs", nodefs]]);
  return isSame ? spaces : spaces.set("imagefs", imagefs);
}

async function measureBatchPods(node: GuardedNode): Promise<Holdings> {
  const disks = disksOf(node);
  const batch = [...node.view().pods.values()].filter((pod) => isBatchClass(pod.class) && !pod.finished);
  const holdings = new Map<string, Record<"files" | "layers", DiskAmounts>>();
  for (const pod of batch) {
    holdings.set(pod.uid, { files: await measurePodFiles(disks, pod), layers: { bytes: 0, inodes: 0 } });
  }
  for (const { podUid, bytes, inodes } of batch.length > 0 ? await disks.listWritableLayers() : []) {
    const layers = holdings.get(podUid)?.layers;
    if (!layers) continue;
    layers.bytes += bytes;
    layers.inodes += inodes;
  }
  return holdings;
}

function diskSpaces({ node }: ReaderScope): Background<Map<DiskScope, DiskSpace>> {
  return new Background("asking the disks for their free space", SPACE_PATIENCE_MS, () =>
    readSpaces(disksOf(node)),
  );
}

/** Gives what batch pods hold, or nothing while that is not known for the disks as they are now. */
function podHoldings({ node }: ReaderScope): (nowMs: number, spaces: readonly DiskSpace[]) => Holdings {
  let tookMs = 0;
  const background = new Background("measuring pods' files", PODS_PATIENCE_MS, async () => {
    const startMs = performance.now();
    const holdings = await measureBatchPods(node);
    tookMs = performance.now() - startMs;
    return holdings;
  });
  let askedAtMs: number | undefined;
  let sinceMs = 0;
  let moved = { atMs: 0, levels: [] as number[] };

  return (nowMs, spaces) => {
    const levels = spaces.flatMap(({ available, capacity }) => [
      available.bytes / capacity.bytes,
      available.inodes / capacity.inodes,
    ]);
    // What was measured in an earlier shortage may have been deleted since.
    if (elapsedMs(askedAtMs, nowMs) > SPACE_PATIENCE_MS) sinceMs = nowMs;
    askedAtMs = nowMs;
    if (
      sinceMs === nowMs ||
      levels.some((level, index) => Math.abs(level - (moved.levels[index] ?? 0)) > NOTABLE)
    )
      moved = { atMs: nowMs, levels };
    const everyMs = PODS_EVERY_MS[nowMs - moved.atMs < RUNTIME_LAG_MS ? "moving" : "still"];
    const last = background.latest(nowMs, Math.max(everyMs, tookMs * REST_FACTOR));
    return last && last.atMs >= sinceMs ? last.value : new Map();
  };
}

function readAvailable(scope: ReaderScope, kind: keyof DiskAmounts): ReadSignal {
  const levels = scope.use(diskSpaces);
  const holdingsAt = scope.use(podHoldings);
  let owesMeasurement = false;

  return (nowMs, urgent) => {
    const last = levels.latest(nowMs, SPACE_EVERY_MS);
    if (!last) return undefined;
    const spaces = last.value;
    // A missing reading is never urgent, so a measurement that has failed is repeated until it works.
    owesMeasurement ||= urgent;
    const holdings: Holdings = owesMeasurement ? holdingsAt(nowMs, [...spaces.values()]) : new Map();
    owesMeasurement = false;

    // Some file systems have no fixed number of inodes.
    const limited = [...spaces].filter(([, { capacity }]) => capacity[kind] > 0);
    const readings = limited.map(([name, { available, capacity }]) => {
      const scale = kind === "inodes" ? 100 / capacity.inodes : 1;
      const hasLayers = name === "imagefs" || spaces.size === 1;
      return withParts(
        { scope: name, value: available[kind] * scale, capacity: capacity[kind] * scale },
        () => {
          const held = partsOf(
            holdings,
            ({ files, layers }) => (name === "nodefs" ? files[kind] : 0) + (hasLayers ? layers[kind] : 0),
          );
          const { leastDiskPercent } = scope.node.view().policy.protection.eviction;
          const least = (capacity[kind] * leastDiskPercent) / 100;
          return partsOf(holdingsAtFault(held, least), (amount) => amount * scale);
        },
      );
    });
    return { atMs: last.atMs, readings };
  };
}

export const diskAvailable = sourceOf(signalNamed("disk.available"), (scope) =>
  readAvailable(scope, "bytes"),
);

export const diskInodesAvailable = sourceOf(signalNamed("disk.inodes-available"), (scope) =>
  readAvailable(scope, "inodes"),
);
