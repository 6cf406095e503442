import { readFile, stat } from "node:fs/promises";
import { startForecast } from "../../core/forecast/cluster-forecast.ts";
import { forecastSettingsSchema } from "../../core/crd/forecast-settings.ts";
import { RESOURCES } from "../../core/base/amounts.ts";
import { printJson } from "../terminal.ts";
import { csvText } from "../csv.ts";
import { parseHeaders, type ReplayOptions } from "./command.ts";
import { checkOutputs, fileProblem, writeOutput } from "./files.ts";
import { formatPage } from "./page.ts";
import { PrometheusApi } from "./prometheus-api.ts";
import { readHistory } from "./prometheus.ts";
import { exampleRecording } from "./pure/example.ts";
import { FORECAST_UNIT, type NodeReplay } from "./pure/node-replay.ts";
import { timeOf, type UsageSource } from "./pure/recording.ts";
import { replay } from "./pure/replay.ts";
import { summarize } from "./pure/summary.ts";
import { formatReport } from "./report.ts";
import { openTraces } from "./trace-files.ts";

const BAR_WIDTH = 24;
const CLEAR_LINE = "\r\x1b[K";

interface Terminal {
  isTTY?: boolean;
  write(text: string): unknown;
}

/** Shows a bar while `work` runs, and wipes it afterwards. Anything but a terminal gets nothing. */
export async function withProgress<T>(
  terminal: Terminal,
  label: string,
  work: (onProgress: (share: number) => void) => T | Promise<T>,
): Promise<T> {
  if (!terminal.isTTY) return work(() => undefined);
  let shown: number | undefined;
  function show(share: number): void {
    const percent = Math.floor(Math.min(1, share) * 100);
    if (percent === shown) return;
    shown = percent;
    const bar = "#".repeat(Math.floor((percent * BAR_WIDTH) / 100)).padEnd(BAR_WIDTH, "-");
    terminal.write(`${CLEAR_LINE}${label} [${bar}] ${percent}%`);
  }
  show(0);
  try {
    return await work(show);
  } finally {
    terminal.write(CLEAR_LINE);
  }
}

/** The chosen forecaster's peaks in millicores and MiB, node by node. In a gap, the last forecast stands. */
function* forecastFile(replays: Iterable<NodeReplay>): Generator<string> {
  yield "node,time,cpu_peak,memory_peak\n";
  for (const { node, series } of replays) {
    const name = csvText(node.name);
    let rows = "";
    let peaks = "";
    for (let step = 0; step < node.steps; step++) {
      const amounts = RESOURCES.map(
        (resource) => (series[resource].forecast[step] ?? NaN) / FORECAST_UNIT[resource],
      );
      if (!amounts.some(Number.isNaN)) peaks = amounts.join(",");
      rows += `${name},${timeOf(node, step)},${peaks}\n`;
    }
    yield rows;
  }
}

/** Longer than Prometheus's own limit of two minutes, whose refusal says more. */
const TIMEOUT_MS = 130_000;
const MAX_ANSWER_BYTES = 64 * 2 ** 20;
const MAX_TOKEN_BYTES = 2 ** 16;

async function readToken(path: string): Promise<string> {
  try {
    const stats = await stat(path);
    const mayHoldToken = !stats.isCharacterDevice() && stats.size <= MAX_TOKEN_BYTES;
    const token = mayHoldToken ? (await readFile(path, "utf8")).trim() : "";
    if (/^[!-~]+$/.test(token)) return token;
    throw new Error("it must hold one token and nothing else");
  } catch (error) {
    throw fileProblem(path, error);
  }
}

async function openSource(path: string | undefined, options: ReplayOptions): Promise<UsageSource> {
  const {
    prometheus: url,
    bearerTokenFile,
    range,
    match = "",
    until = Math.floor(Date.now() / 1000),
  } = options;
  const overrides = { cpu: options.cpuAllocatable, memory: options.memoryAllocatable };
  if (path !== undefined) return openTraces(path, overrides);
  if (url === undefined) {
    return {
      kind: "example",
      name: "generated usage",
      inputs: [],
      read: () => Promise.resolve(exampleRecording()),
    };
  }
  const bearerToken = bearerTokenFile === undefined ? undefined : await readToken(bearerTokenFile);
  const api = new PrometheusApi({
    url,
    bearerToken,
    headers: parseHeaders(options.header ?? []),
    timeoutMs: TIMEOUT_MS,
    maxAnswerBytes: MAX_ANSWER_BYTES,
  });
  return {
    kind: "prometheus",
    name: api.name,
    inputs: bearerTokenFile === undefined ? [] : [bearerTokenFile],
    read: (onProgress) => readHistory(api, { until, rangeSeconds: range, match, overrides }, onProgress),
  };
}

export async function runReplay(path: string | undefined, options: ReplayOptions): Promise<void> {
  const { forecaster, risk, forecasts, html } = options;
  const settings = forecastSettingsSchema.parse({ forecaster, risk: { cpu: risk, memory: risk } });
  const source = await openSource(path, options);
  checkOutputs(
    [forecasts, html].filter((output) => output !== undefined),
    source.inputs,
  );

  const { nodes, notes } = await withProgress(process.stderr, "Reading", (onProgress) =>
    source.read(onProgress),
  );
  const result = await withProgress(process.stderr, "Replaying", (onProgress) =>
    replay({ nodes, settings, startForecast, onProgress }),
  );
  const summary = summarize(result);
  const report = {
    source: { kind: source.kind, name: source.name },
    ...summary,
    notes: [...notes, ...summary.notes],
  };

  const replays = [...result.clusters.values()].flat();
  if (forecasts !== undefined) await writeOutput(forecasts, forecastFile(replays));
  if (html !== undefined) await writeOutput(html, [formatPage(report, replays)]);
  if (options.output === "json") printJson(report);
  else console.log(formatReport(report));
}
