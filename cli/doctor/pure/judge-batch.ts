// Says what holds for batch pods on each node, as the NodeProfiles show it.
import type { BatchStatus } from "../../../core/crd/batch-status.ts";
import { type CheckResult, ok, perNode, skipped, warn } from "./finding.ts";

const FIX =
  "The node pods need the chart's node.hostPID, the capability SYS_NICE, and an image with glibc. SELinux and " +
  "seccomp must allow sched_setattr and ioprio_set. To do without, switch the settings off in the policy's section batch.";

function describe({ schedIdle, sliceMs, diskPriority, disks, maxProcesses }: BatchStatus): string {
  const slice = sliceMs > 0 ? `a slice of ${sliceMs} ms` : "the kernel's own slice";
  const isIgnored = diskPriority !== "normal" && disks.length === 0;
  return [
    `batch pods have ${schedIdle ? "SCHED_IDLE" : "no SCHED_IDLE"}`,
    slice,
    maxProcesses > 0 ? `at most ${maxProcesses} processes` : "no process limit",
    `and ${diskPriority} disk priority${isIgnored ? ", which no disk's scheduler honours" : ""}`,
  ].join(", ");
}

export function judgeBatch(byNode: ReadonlyMap<string, BatchStatus>): CheckResult[] {
  if (byNode.size === 0) return [skipped("no NodeProfile says what holds for batch pods")];
  return perNode(
    Array.from(byNode, ([node, status]) => {
      const summary = describe(status);
      return [
        node,
        status.problem === "" ? ok(summary) : warn(`${status.problem}; ${summary}`, FIX),
      ] as const;
    }),
  );
}
