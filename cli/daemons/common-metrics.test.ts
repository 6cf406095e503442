import { expect, it, onTestFinished, vi } from "vitest";
import { daemonMetrics } from "./common-metrics.ts";

it("counts a stall of the event loop once, however often it is scraped", async () => {
  vi.useFakeTimers({ toFake: ["setInterval", "Date"] });
  let stalledMs = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => Date.now() + stalledMs);
  onTestFinished(() => {
    clock.mockRestore();
    vi.useRealTimers();
  });
  const registry = daemonMetrics("webhook", () => true);
  vi.advanceTimersByTime(1000);
  stalledMs = 1500;
  vi.advanceTimersByTime(1000);

  for (const text of [await registry.metrics(), await registry.metrics()]) {
    expect(text).toContain('\ngleaner_event_loop_delay_seconds_bucket{le="1"} 7\n');
    expect(text).toContain('\ngleaner_event_loop_delay_seconds_bucket{le="2"} 8\n');
    expect(text).toContain("\ngleaner_event_loop_delay_seconds_sum 1.5\n");
  }
});
