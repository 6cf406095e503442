import { Counter, Gauge, Histogram, Registry } from "prom-client";
import { version } from "../../package.json";

/** Each probe wakes the process, on every node. A stall that is longer than this is always seen. */
const PROBE_INTERVAL_MS = 250;

/** A histogram, since a figure that each scrape resets would be wrong for two scrapers. */
function measureEventLoopDelay(registry: Registry): void {
  const delays = new Histogram({
    name: "gleaner_event_loop_delay_seconds",
    help: `How late a timer ran that is due every ${PROBE_INTERVAL_MS} ms. Hooks, reviews and reports wait as long.`,
    buckets: [0.005, 0.025, 0.1, 0.25, 1, 2, 10],
    registers: [registry],
  });
  let dueAtMs = performance.now() + PROBE_INTERVAL_MS;
  setInterval(() => {
    const nowMs = performance.now();
    delays.observe(Math.max(0, nowMs - dueAtMs) / 1000);
    dueAtMs = nowMs + PROBE_INTERVAL_MS;
  }, PROBE_INTERVAL_MS).unref();
}

/**
 * What every daemon serves. The library's default metrics would wake every node a hundred times a second, and
 * observe each garbage collection.
 */
export function daemonMetrics(daemon: string, isReady: () => boolean): Registry {
  const registry = new Registry();
  const registers = [registry];
  function gauge(name: string, help: string, value: () => number): void {
    const metric: Gauge = new Gauge({ name, help, registers, collect: () => metric.set(value()) });
  }
  new Gauge({
    name: "gleaner_build_info",
    help: "Always 1. The labels tell the command and its version.",
    labelNames: ["daemon", "version"],
    registers,
  }).set({ daemon, version }, 1);
  gauge("gleaner_ready", "1 while /readyz answers ok.", () => Number(isReady()));
  gauge("process_start_time_seconds", "When the process started, in Unix time.", () =>
    Math.round(performance.timeOrigin / 1000),
  );
  gauge("process_resident_memory_bytes", "Resident memory.", () => process.memoryUsage.rss());
  new Counter({
    name: "process_cpu_seconds_total",
    help: "User and system CPU time.",
    registers,
    collect() {
      const { user, system } = process.cpuUsage();
      this.reset();
      this.inc((user + system) / 1e6);
    },
  });
  measureEventLoopDelay(registry);
  return registry;
}

/** The daemon's own metrics, and those of the common ones that it lacks. */
export function withCommon(own: Registry | undefined, common: Registry): Registry {
  const all = Registry.merge(own ? [own] : []);
  for (const { name } of common.getMetricsAsArray()) {
    const metric = common.getSingleMetric(name);
    if (metric && !all.getSingleMetric(name)) all.registerMetric(metric);
  }
  return all;
}
