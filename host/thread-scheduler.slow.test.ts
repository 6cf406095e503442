import { spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync } from "node:fs";
import { getPriority, setPriority } from "node:os";
import koffi from "koffi";
import { expect, onTestFinished, test } from "vitest";
import { openThreadScheduler, ThreadScheduler } from "./thread-scheduler.ts";

const policyOf = (pid) => Number(readFileSync(`/proc/${pid}/stat`, "utf8").split(" ")[40]);

test.runIf(process.platform === "linux")(
  "sets a real thread, keeps its nice value, and bears its end",
  async () => {
    const scheduler = new ThreadScheduler(koffi);
    const child = spawn("sleep", ["60"]);
    onTestFinished(() => void child.kill());
    setPriority(child.pid, 19);
    const settings = { cpu: { idle: true, sliceMs: scheduler.hasSlices ? 100 : 0 }, disk: "low" };
    expect(scheduler.holds(child.pid, settings)).toBe(false);

    scheduler.set(child.pid, settings);
    expect([policyOf(child.pid), getPriority(child.pid), policyOf(process.pid)]).toEqual([5, 19, 0]);
    expect(scheduler.holds(child.pid, settings)).toBe(true);
    expect(scheduler.holds(child.pid, { disk: "idle" })).toBe(false);
    expect(scheduler.holds(child.pid, { cpu: { idle: true, sliceMs: 50 } })).toBe(!scheduler.hasSlices);

    child.kill();
    await once(child, "exit");
    expect(scheduler.holds(child.pid, settings)).toBe(false);
  },
);

test("says why it cannot be opened", () => {
  expect(openThreadScheduler("/no/proc")).toMatch(/cannot make the system calls: ENOENT|PID namespace/);
});
