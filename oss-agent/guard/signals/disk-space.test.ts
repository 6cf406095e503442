import { randomBytes } from "node:crypto";
import { linkSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { holdingsAtFault } from "../../../core/guard/signal-values.ts";
import { measurePodFiles, readDiskSpace } from "../../../host/disk-space.ts";
import { eventually, fakeKernel, openSignal, readingsOf } from "../../../test/support/signal-rig.ts";
import { diskAvailable } from "./disk-space.ts";

const MI = 2 ** 20;

function kernelWithDisks(listWritableLayers) {
  const kernel = fakeKernel();
  const [kubeletPodsDir, podLogsDir] = ["pods", "logs"].map((name) => join(kernel.folder, name));
  for (const folder of [kubeletPodsDir, podLogsDir]) mkdirSync(folder);
  kernel.node.disks = { kubeletPodsDir, podLogsDir, runtimeDir: kernel.folder, listWritableLayers };
  for (const [uid, podClass] of Object.entries({ hog: "offline", small: "oversold", web: "online" }))
    kernel.addPod(uid, podClass);
  return kernel;
}

test.each([
  [{ a: 5, b: 4 }, {}],
  [{ a: 300, b: 4, c: 20 }, { a: 300 }],
  [
    { a: 6, b: 6 },
    { a: 6, b: 6 },
  ],
])("of %j where 10 is the least that counts, %j is at fault", (held, atFault) => {
  expect(Object.fromEntries(holdingsAtFault(new Map(Object.entries(held)), 10))).toEqual(atFault);
});

test("a pod's files are its logs and emptyDir volumes, each counted once, and no link is followed", async () => {
  const kernel = kernelWithDisks();
  const volume = "pods/hog/volumes/kubernetes.io~empty-dir/scratch";
  for (const file of [`${volume}/deep/file`, "logs/shop_hog_hog/main/0.log", "pods/hog/volumes/other/file"])
    kernel.write(file, randomBytes(MI / 2).toString("hex"));
  linkSync(join(kernel.folder, volume, "deep/file"), join(kernel.folder, volume, "twin"));
  symlinkSync(kernel.folder, join(kernel.folder, volume, "out"));
  const { bytes, inodes } = await measurePodFiles(kernel.node.disks, kernel.pods.get("hog"));
  expect([Math.round(bytes / MI), inodes]).toEqual([2, 6]);
});

test("pods are measured only past a threshold, and only batch pods that hold 5% are at fault", async () => {
  const listLayers = vi.fn();
  const kernel = kernelWithDisks(listLayers);
  const bytes = (await readDiskSpace(kernel.folder)).capacity.bytes / 10;
  const layers = Object.entries({ hog: bytes, web: bytes, small: MI });
  listLayers.mockResolvedValue(layers.map(([podUid, bytes]) => ({ podUid, bytes, inodes: 1 })));
  const reader = openSignal(diskAvailable, kernel);
  let nowMs = 0;
  const partsAt = (urgent) =>
    readingsOf(reader.read((nowMs += 100), urgent)).map(({ scope, parts }) => [
      scope,
      Object.fromEntries(parts),
    ]);

  await eventually(() => expect(partsAt(false)).toEqual([["nodefs", {}]]));
  expect(listLayers).not.toHaveBeenCalled();
  await eventually(() => expect(partsAt(true)).toEqual([["nodefs", { hog: bytes }]]));
  listLayers.mockResolvedValue([{ podUid: "hog", bytes: bytes * 0.4, inodes: 1 }]);
  await eventually(() => expect(partsAt(true)).toEqual([["nodefs", {}]]));
});

test("while the runtime gives no figures, the signal is missing", async () => {
  const listLayers = vi.fn().mockRejectedValue(new Error("no runtime"));
  const reader = openSignal(diskAvailable, kernelWithDisks(listLayers));
  let nowMs = 0;
  await eventually(() =>
    expect(reader.read((nowMs += 100), true)).toEqual({ is: "missing", problem: "no runtime" }),
  );
  expect(reader.read((nowMs += 100), false).is).toBe("missing");
  listLayers.mockResolvedValue([]);
  await eventually(() => expect(reader.read((nowMs += 500), false).is).toBe("read"));
});
