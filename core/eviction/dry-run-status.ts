import { type ProtectionSettings, watermarksOf } from "../crd/protection.ts";
import type { ProtectionStatus } from "../crd/protection-status.ts";

type DryRunStatus = Pick<ProtectionStatus, "dryRun" | "dryRunWatermarks">;

/** It is asked for with every report. */
const known = new WeakMap<ProtectionSettings, DryRunStatus>();

function statusOf(settings: ProtectionSettings): DryRunStatus {
  if (settings.dryRun) return { dryRun: true };
  const names = watermarksOf(settings).flatMap(({ name, dryRun }) => (dryRun ? name : []));
  if (settings.plugins.dryRun) names.push("plugins");
  return names.length > 0 ? { dryRunWatermarks: names } : {};
}

/** Which parts of a node's protection only say what they would do. */
export function dryRunStatus(settings: ProtectionSettings): DryRunStatus {
  const status = known.get(settings) ?? statusOf(settings);
  known.set(settings, status);
  return status;
}
