// Reads how full a file system is, and how much of it a pod's emptyDir volumes and logs hold. A busy disk can take
// seconds to answer, so nothing here runs on the event loop.

import { lstat, opendir, stat, statfs } from "node:fs/promises";
import { join } from "node:path";

export interface DiskAmounts {
  bytes: number;
  inodes: number;
}

export interface DiskSpace {
  capacity: DiskAmounts;
  /** As the kubelet counts it: without the blocks that are kept for root. */
  available: DiskAmounts;
}

/** Of the file system that holds a path. An overlay answers for the one that its writable layer is on. */
export async function readDiskSpace(path: string): Promise<DiskSpace> {
  const { bsize, blocks, bavail, files, ffree } = await statfs(path);
  return {
    capacity: { bytes: blocks * bsize, inodes: files },
    available: { bytes: bavail * bsize, inodes: ffree },
  };
}

export interface PodFolders {
  /** The folder `pods` in the kubelet's root. */
  kubeletPodsDir: string;
  podLogsDir: string;
}

/** A pod chooses how many files it has, and how deep. Past the first, files are counted but not sized. */
const MOST_SIZED = 50_000;
const MOST_DEPTH = 64;
/** The kernel counts a file's blocks in these. */
const BLOCK_BYTES = 512;

/** What a pod holds in emptyDir volumes on disk and in logs. No file is opened, and no link or mount is followed. */
export async function measurePodFiles(
  { kubeletPodsDir, podLogsDir }: PodFolders,
  { uid, namespace, name }: Record<"uid" | "namespace" | "name", string>,
): Promise<DiskAmounts> {
  const held = { bytes: 0, inodes: 0 };

  async function addFolder(folder: string, device: number, depth: number): Promise<void> {
    try {
      for await (const entry of await opendir(folder, { bufferSize: 256 })) {
        if (held.inodes >= MOST_SIZED && !entry.isDirectory()) held.inodes++;
        else await addEntry(join(folder, entry.name), device, depth);
      }
    } catch {
      // It has gone, or only its owner may list it.
    }
  }

  async function addEntry(path: string, device: number, depth: number): Promise<void> {
    const found = await lstat(path).catch(() => undefined);
    if (found?.dev !== device) return;
    const share = found.isDirectory() ? 1 : 1 / Math.max(1, found.nlink);
    held.bytes += found.blocks * BLOCK_BYTES * share;
    held.inodes += share;
    if (found.isDirectory() && depth < MOST_DEPTH) await addFolder(path, device, depth + 1);
  }

  const places = [
    [podLogsDir, `${namespace}_${name}_${uid}`],
    [kubeletPodsDir, `${uid}/volumes/kubernetes.io~empty-dir`],
  ] as const;
  for (const [root, folder] of places) {
    const found = await stat(root).catch(() => undefined);
    if (found) await addFolder(join(root, folder), found.dev, 0);
  }
  return held;
}
