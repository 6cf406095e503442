import { expect, test } from "vitest";
import { batchSettingsSchema } from "../crd/batch-settings.ts";
import { batchThreadSettings } from "./thread-settings.ts";

test.each([
  [{}, true, { cpu: { idle: true, sliceMs: 100 }, disk: "low" }],
  [{}, false, { cpu: { idle: true, sliceMs: 0 }, disk: "low" }],
  [{ diskPriority: "normal" }, true, { cpu: { idle: true, sliceMs: 100 }, disk: "normal" }],
  [{ yieldCpu: false, diskPriority: "idle" }, true, { disk: "idle" }],
  [{ yieldCpu: false, diskPriority: "normal" }, true, {}],
])("%j on a kernel with slices: %s", (settings, hasSlices, expected) => {
  expect(batchThreadSettings(batchSettingsSchema.parse(settings), { hasSlices })).toEqual(expected);
});
