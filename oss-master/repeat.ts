import { messageOf } from "../core/base/errors.ts";
import { pause } from "../daemon/back-off.ts";
import { RepeatedProblems } from "../daemon/repeated-problems.ts";
import type { MasterContext } from "./cluster-cache.ts";

/** Runs `work` until the signal, and logs a problem only when it changes. `task` completes "cannot ...". */
export async function repeat(
  task: string,
  intervalMs: number | (() => number),
  work: () => Promise<unknown>,
  { log, signal }: Pick<MasterContext, "log" | "signal">,
): Promise<void> {
  const problems = new RepeatedProblems();
  function logProblem(error: unknown): void {
    const problem = messageOf(error);
    if (problems.record(problem) && !signal.aborted) log.warn({ problem }, `cannot ${task}; retrying`);
  }
  while (!signal.aborted) {
    await work().then(() => problems.clear(), logProblem);
    await pause(typeof intervalMs === "number" ? intervalMs : intervalMs(), signal);
  }
}
