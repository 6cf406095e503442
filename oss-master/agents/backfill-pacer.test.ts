import { expect, onTestFinished, test, vi } from "vitest";
import { BackfillPacer } from "./backfill-pacer.ts";

/** How many chunks are asked for in the second second, while the event loop is this busy. */
function asksInASecond({ utilization, isBehind = false, areArriving = false, answers = true }) {
  vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "setInterval", "clearInterval", "performance"] });
  onTestFinished(() => void vi.useRealTimers());
  performance.eventLoopUtilization = (since) => {
    const ms = performance.now() - (since ? since.idle + since.active : 0);
    return { idle: 0, active: ms, utilization };
  };
  let asks = 0;
  function ask(node) {
    asks++;
    if (answers) pacer.drop(node);
  }
  const pacer = new BackfillPacer(ask, () => isBehind, new AbortController().signal);
  for (let node = 0; node < 5000; node++) pacer.queue(`node-${node}`);
  if (areArriving) setInterval(() => pacer.queue(`late-${performance.now()}`), 50);
  vi.advanceTimersByTime(1000);
  const before = asks;
  vi.advanceTimersByTime(1000);
  return asks - before;
}

test.each([
  ["a master that is busy, but keeps up", { utilization: 0.95 }, 500],
  ["a master with reports to act on", { utilization: 0.5, isBehind: true }, 10],
  ["a busy master while agents arrive", { utilization: 0.95, areArriving: true }, 10],
  ["a calm master while agents arrive", { utilization: 0.5, areArriving: true }, 500],
  ["a master whose agents have yet to answer", { utilization: 0, answers: false }, 0],
])("the pace of %s", (_, load, asks) => {
  expect(asksInASecond(load)).toBe(asks);
});
