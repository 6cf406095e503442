// Signals that an operator defines: a Prometheus series that is scraped from this node, or from pods on it.

import { once } from "node:events";
import { get, type IncomingMessage } from "node:http";
import { BlockList, isIP } from "node:net";
import { messageOf } from "../../../core/base/errors.ts";
import { selectorMatches } from "../../../core/base/label-selector.ts";
import { MetricPicker, type SeriesSample, SeriesValue } from "../../../core/guard/series.ts";
import {
  SCRAPE_TIMEOUT_MS,
  type SeriesSettings,
  seriesSignal,
  staleAfterMs,
} from "../../../core/crd/signals.ts";
import { Slices } from "../../../daemon/time-slices.ts";
import type { NodePod } from "../../node-pod.ts";
import { elapsedMs } from "./pacing.ts";
import { atMostEvery, type SignalSource, sourceOf, Unavailable } from "./source.ts";

interface ScrapeTarget {
  /** The pod's uid; "node" for the node. */
  id: string;
  /** namespace/name; undefined for the node. */
  scope?: string;
  ip: string;
  /** A pod that is starting or failing is not expected to answer. */
  mustAnswer: boolean;
}

/** No pod or node has one of these, whatever its status says, and clouds serve credentials on some. */
const NEVER = new BlockList();
NEVER.addSubnet("0.0.0.0", 8);
NEVER.addSubnet("169.254.0.0", 16);
NEVER.addAddress("::", "ipv6");
NEVER.addSubnet("fe80::", 10, "ipv6");

function isAddress(ip = ""): boolean {
  const family = isIP(ip);
  return family !== 0 && !NEVER.check(ip, family === 4 ? "ipv4" : "ipv6");
}

/** Where a series is scraped, of the pods on this node. Addresses come from their status and from nowhere else. */
export function targetsOf(
  chosen: SeriesSettings["pods"],
  pods: ReadonlyMap<string, Pick<NodePod, "metadata" | "status">>,
): ScrapeTarget[] {
  if (!chosen) {
    const ip = Array.from(pods.values(), ({ status }) => status?.hostIP).find(isAddress);
    return ip === undefined ? [] : [{ id: "node", ip, mustAnswer: true }];
  }
  return [...pods].flatMap(([id, { metadata, status }]) => {
    const { namespace, name = id, labels = {}, deletionTimestamp } = metadata;
    if (namespace !== chosen.namespace || !selectorMatches(chosen.selector, labels)) return [];
    const ip = status?.phase === "Running" && deletionTimestamp === undefined ? status.podIP : undefined;
    if (ip === undefined || !isAddress(ip)) return [];
    const mustAnswer = status?.containerStatuses?.every(({ ready }) => ready) ?? true;
    return { id, scope: `${namespace}/${name}`, ip, mustAnswer };
  });
}

const MAX_PAGE_MIB = 8;
/** Each bucket of a histogram is a series. */
const MAX_SERIES = 2000;
const MAX_KEPT_CHARACTERS = 2 ** 20;
/** Parsing this much takes well under a slice. */
const PIECE_LENGTH = 2 ** 14;

/** The matching samples on one endpoint. No error quotes the page, since errors reach the NodeProfile. */
async function scrape(
  ip: string,
  { port, path, metric, type, match }: SeriesSettings,
  signal: AbortSignal,
): Promise<SeriesSample[]> {
  // With no shared agent there is no proxy and no idle socket, and node:http follows no redirect.
  const request = get({ host: ip, port, path, signal, agent: false, headers: { accept: "text/plain" } });
  // An error after the response has begun also ends the loop below.
  request.on("error", () => undefined);
  try {
    const closed = once(request, "close").then(() => Promise.reject(new Error("it gave no answer")));
    const [response] = (await Promise.race([once(request, "response"), closed])) as [IncomingMessage];
    if (response.statusCode !== 200)
      throw new Error(`it answered with status ${String(response.statusCode)}`);

    const picker = new MetricPicker(type === "histogram" ? `${metric}_bucket` : metric);
    const samples: SeriesSample[] = [];
    let keptCharacters = 0;
    const take = (piece: string): void => {
      for (const sample of picker.take(piece).filter(({ labels }) => selectorMatches(match, labels))) {
        samples.push(sample);
        keptCharacters += JSON.stringify(sample.labels).length;
      }
      if (samples.length > MAX_SERIES) throw new Error(`more than ${MAX_SERIES} series match`);
      if (keptCharacters > MAX_KEPT_CHARACTERS) throw new Error("the matching series' labels pass 1 MiB");
    };
    const slices = new Slices();
    let length = 0;
    for await (const chunk of response.setEncoding("utf8") as AsyncIterable<string>) {
      length += Buffer.byteLength(chunk);
      if (length > MAX_PAGE_MIB * 2 ** 20) throw new Error(`the page is larger than ${MAX_PAGE_MIB} MiB`);
      for (let at = 0; at < chunk.length; at += PIECE_LENGTH) {
        if (slices.isOver) await slices.rest();
        take(chunk.slice(at, at + PIECE_LENGTH));
      }
    }
    take("\n");
    return samples;
  } finally {
    request.destroy();
  }
}

const MAX_TARGETS = 32;

/** Scrapes one target when asked to, and remembers the outcome. */
class SeriesScraper {
  last: { atMs: number; hasSeries: boolean; value: number | undefined } | undefined;
  problem = "it has not answered";
  readonly #series: SeriesValue;
  #startedMs: number | undefined;
  #running: AbortController | undefined;
  #expectedSinceMs: number | undefined;

  constructor(private readonly settings: SeriesSettings) {
    this.#series = new SeriesValue(settings);
  }

  /** Starts a scrape if one is due, and tells what the last one is worth. */
  poll({ ip, mustAnswer }: ScrapeTarget, nowMs: number): "fresh" | "awaited" | "overdue" {
    const intervalMs = this.settings.intervalSeconds * 1000;
    if (!this.#running && elapsedMs(this.#startedMs, nowMs) >= intervalMs) void this.#scrape(ip, nowMs);
    const staleMs = staleAfterMs(this.settings);
    this.#expectedSinceMs = mustAnswer ? (this.#expectedSinceMs ?? nowMs) : undefined;
    if (this.last && nowMs - this.last.atMs <= staleMs) return "fresh";
    return nowMs - (this.#expectedSinceMs ?? nowMs) > staleMs ? "overdue" : "awaited";
  }

  close(): void {
    this.#running?.abort();
  }

  async #scrape(ip: string, atMs: number): Promise<void> {
    const running = (this.#running = new AbortController());
    const timer = setTimeout(() => running.abort(), SCRAPE_TIMEOUT_MS);
    this.#startedMs = atMs;
    try {
      const samples = await scrape(ip, this.settings, running.signal);
      this.last = { atMs, hasSeries: samples.length > 0, value: this.#series.next(samples, atMs) };
      this.problem = "it has not answered";
    } catch (error) {
      this.problem = running.signal.aborted
        ? `it took more than ${SCRAPE_TIMEOUT_MS / 1000} s`
        : messageOf(error);
    }
    clearTimeout(timer);
    this.#running = undefined;
  }
}

/** One reading for each pod that has a value. Unless `isLenient`, one ready pod that is silent makes all missing. */
export function seriesSource(settings: SeriesSettings, { isLenient = false } = {}): SignalSource {
  return sourceOf(seriesSignal(settings), (scope) => {
    const scrapers = new Map<string, SeriesScraper>();
    const keepOnly = (ids: ReadonlySet<string>): void => {
      for (const [id, scraper] of scrapers) {
        if (ids.has(id)) continue;
        scraper.close();
        scrapers.delete(id);
      }
    };
    scope.onClose(() => keepOnly(new Set()));
    const targetsAt = atMostEvery(450, () => {
      const targets = targetsOf(settings.pods, scope.node.view().pods);
      keepOnly(new Set(targets.map(({ id }) => id)));
      if (targets.length <= MAX_TARGETS) return targets;
      throw new Unavailable(`it selects ${targets.length} pods on this node; the most is ${MAX_TARGETS}`);
    });

    return (nowMs) => {
      const polled = targetsAt(nowMs).map((target) => {
        const scraper = scrapers.get(target.id) ?? new SeriesScraper(settings);
        scrapers.set(target.id, scraper);
        return { target, scraper, state: scraper.poll(target, nowMs) };
      });
      const overdue = polled.find(({ state }) => state === "overdue");
      if (overdue && !isLenient)
        throw new Error(`cannot scrape ${overdue.target.scope ?? "the node"}: ${overdue.scraper.problem}`);

      const answers = polled.flatMap(({ target, state, scraper: { last } }) =>
        state === "fresh" && last ? { target, ...last } : [],
      );
      if (answers.length === 0)
        return polled.some(({ target }) => target.mustAnswer) ? undefined : { readings: [] };
      if (!answers.some(({ hasSeries }) => hasSeries)) {
        throw new Unavailable(`no matching series of the ${settings.type} ${settings.metric} is served`, 0);
      }
      return {
        atMs: Math.max(...answers.map(({ atMs }) => atMs)),
        readings: answers.flatMap(({ target, value, atMs }) =>
          value === undefined ? [] : { scope: target.scope, podUid: settings.pods && target.id, value, atMs },
        ),
      };
    };
  });
}
