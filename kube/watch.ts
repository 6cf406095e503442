import type { Logger } from "pino";
import { z } from "zod";
import { describeIssues, messageOf } from "../core/base/errors.ts";
import { backOffMs, pause } from "../daemon/back-off.ts";
import { RepeatedProblems } from "../daemon/repeated-problems.ts";
import { ApiError, type KubeClient, ReplyTooLargeError } from "./client.ts";

const PAGE_SIZE = 250;
const LIST_TIMEOUT_MS = 60_000;
/** A connection that died silently is noticed when its watch should have ended: 60 to 90 s, and this grace. */
const LEAST_WATCH_SECONDS = 60;
const WATCH_GRACE_MS = 10_000;
/** A watch that ends sooner than this was cut short, and is not opened again at once. */
const SHORT_WATCH_MS = 1000;
const RETRY = { firstMs: 250, mostMs: 8000 };

const pageSchema = z.object({
  metadata: z.object({ resourceVersion: z.string().default(""), continue: z.string().optional() }),
  items: z.array(z.unknown()).nullable(),
});
const eventSchema = z.object({ type: z.string(), object: z.unknown() });
const failureSchema = z.object({ code: z.number().default(0), message: z.string().default("") });
const identitySchema = z.object({
  metadata: z.object({
    name: z.string().default(""),
    namespace: z.string().optional(),
    uid: z.string().optional(),
    resourceVersion: z.string().default(""),
  }),
});

export interface ListSource {
  client: KubeClient;
  path: string;
  /** Such as labelSelector and fieldSelector. */
  query?: Readonly<Record<string, string>>;
  signal?: AbortSignal;
}

export interface WatchOptions<T> extends ListSource {
  schema: z.ZodType<T>;
  /**
   * Lets a list come from the API server's cache, unless that is behind this resourceVersion or what was seen since.
   * "0" accepts any first list, and undefined none. Before 1.31, every other list reads the whole resource from etcd.
   */
  cachedSince?: Promise<string | undefined>;
  /**
   * A resource that the cluster lacks counts as empty, and so does one that we have never been allowed to list. Helm adds
   * no CRD in an upgrade, and an older chart grants no right to it.
   */
  mayBeUnserved?: boolean;
  /** Called after the cache has changed. `current` is undefined for a deletion, `previous` for an addition. */
  onChange?: (change: { key: string; current: T | undefined; previous: T | undefined }) => void;
  log: Logger;
  signal: AbortSignal;
}

/** A live copy of a collection. A key is "namespace/name", or the name alone outside namespaces. */
export interface Collection<T> {
  items(): T[];
  get(key: string): T | undefined;
  /** Whether a whole list has arrived. Until then an absent object means nothing. */
  readonly synced: boolean;
  /** Resolves when `synced` turns true. */
  readonly whenSynced: Promise<void>;
  /** For how long changes may have been missed: 0 while a watch is open, Infinity before the first list. */
  readonly ageMs: number;
  /** The resourceVersion that the copy has reached. */
  readonly version: string | undefined;
}

/**
 * A collection's objects as the server sends them, a page at a time. Pages shrink where the objects are
 * large, so that one tenant's pods cannot keep the list from ever ending.
 */
export async function* listPages({
  client,
  path,
  query,
  signal,
}: ListSource): AsyncGenerator<z.infer<typeof pageSchema>> {
  let next: string | undefined;
  let limit = PAGE_SIZE;
  for (;;) {
    let page;
    try {
      page = await client.request({
        path,
        signal,
        query: { ...query, limit: String(limit), continue: next },
        timeoutMs: LIST_TIMEOUT_MS,
        schema: pageSchema,
      });
    } catch (error) {
      if (!(error instanceof ReplyTooLargeError) || limit === 1) throw error;
      limit = Math.ceil(limit / 8);
      continue;
    }
    yield page;
    next = page.metadata.continue;
    if (!next) return;
    limit = Math.min(PAGE_SIZE, limit * 2);
  }
}

/** As `listPages`, but from the API server's cache if that has reached `least`. The cache knows no pages. */
async function* listCachedPages(source: ListSource, least: string): ReturnType<typeof listPages> {
  const { client, path, query, signal } = source;
  const cached = await client
    .request({
      path,
      signal,
      query: { ...query, resourceVersion: "0" },
      timeoutMs: LIST_TIMEOUT_MS,
      schema: pageSchema,
    })
    .catch((error: unknown) => {
      if (error instanceof ReplyTooLargeError) return undefined;
      throw error;
    });
  // A version that is no number fails the comparison, and so costs only a second list.
  if (cached && Number(cached.metadata.resourceVersion) >= Number(least)) yield cached;
  else yield* listPages(source);
}

/** The objects of a collection, less those that do not fit the schema. */
export async function listAll<T>(
  client: KubeClient,
  path: string,
  schema: z.ZodType<T>,
  query?: Readonly<Record<string, string>>,
): Promise<T[]> {
  const all: T[] = [];
  for await (const { items } of listPages({ client, path, query })) {
    all.push(...(items ?? []).flatMap((item) => schema.safeParse(item).data ?? []));
  }
  return all;
}

/** Lists, then watches, until the signal. No failure ends it. */
export function watchCollection<T>(options: WatchOptions<T>): Collection<T> {
  const { client, path, query, schema, onChange, log, signal } = options;
  interface Entry {
    uid: string | undefined;
    version: string;
    item: T;
  }
  let cache = new Map<string, Entry>();
  /** Where the next watch starts. */
  let version: string | undefined;
  let needsList = true;
  let watching = false;
  /** When the cache was last known to be current. Undefined until the first list. */
  let currentAtMs: number | undefined;
  let markSynced = (): void => undefined;
  const whenSynced = new Promise<void>((resolve) => (markSynced = resolve));

  function identify(object: unknown): { key: string; uid: string | undefined; version: string } {
    const { name, namespace, uid, resourceVersion } = identitySchema.parse(object).metadata;
    return { key: namespace ? `${namespace}/${name}` : name, uid, version: resourceVersion };
  }

  /** An object that cannot be read keeps its last good version, unless that was a namesake. */
  function read(object: unknown): Entry | undefined {
    const { key, uid, version } = identify(object);
    const known = cache.get(key);
    if (version !== "" && known?.version === version) return known;
    const parsed = schema.safeParse(object);
    if (parsed.success) return { uid, version, item: parsed.data };
    log.warn({ path, key, problem: describeIssues(parsed.error) }, "skipping an object that cannot be read");
    return known?.uid === uid ? known : undefined;
  }

  function announce(key: string, current: Entry | undefined, previous: Entry | undefined): void {
    if (current === previous) return;
    try {
      onChange?.({ key, current: current?.item, previous: previous?.item });
    } catch (error) {
      log.error({ path, key, err: error }, "cannot handle a change");
    }
  }

  async function list(): Promise<void> {
    const listed = new Map<string, Entry>();
    let listVersion = "";
    const least = options.cachedSince && (version ?? (await options.cachedSince));
    for await (const page of least ? listCachedPages(options, least) : listPages(options)) {
      listVersion = page.metadata.resourceVersion;
      for (const object of page.items ?? []) {
        const entry = read(object);
        if (entry) listed.set(identify(object).key, entry);
      }
    }
    version = listVersion;
    needsList = false;
    replaceAll(listed);
  }

  function replaceAll(listed: Map<string, Entry>): void {
    const before = cache;
    cache = listed;
    currentAtMs = performance.now();
    for (const key of new Set([...before.keys(), ...listed.keys()]))
      announce(key, listed.get(key), before.get(key));
    markSynced();
  }

  function apply(line: string): void {
    const { type, object } = eventSchema.parse(JSON.parse(line));
    if (type === "ERROR") {
      const { code, message } = failureSchema.parse(object);
      throw new ApiError(code, `the watch ended with ${code}: ${message}`);
    }
    const identity = identify(object);
    version = identity.version;
    if (type === "BOOKMARK") return;
    const previous = cache.get(identity.key);
    const current = type === "DELETED" ? undefined : read(object);
    if (current) cache.set(identity.key, current);
    else cache.delete(identity.key);
    announce(identity.key, current, previous);
  }

  async function watch(): Promise<void> {
    const seconds = Math.round(LEAST_WATCH_SECONDS * (1 + Math.random() / 2));
    const request = {
      path,
      query: {
        ...query,
        watch: "true",
        allowWatchBookmarks: "true",
        resourceVersion: version,
        timeoutSeconds: String(seconds),
      },
      timeoutMs: seconds * 1000 + WATCH_GRACE_MS,
      signal,
    };
    let openedAtMs = Infinity;
    const onOpen = (): void => {
      watching = true;
      openedAtMs = performance.now();
    };
    try {
      for await (const line of client.lines(request, onOpen)) {
        apply(line);
        currentAtMs = performance.now();
      }
      if (performance.now() - openedAtMs > SHORT_WATCH_MS) currentAtMs = performance.now();
    } finally {
      watching = false;
    }
  }

  async function run(): Promise<void> {
    let failures = 0;
    const problems = new RepeatedProblems();
    for (;;) {
      let startedAtMs = Infinity;
      let problem: string | undefined;
      try {
        if (needsList) await list();
        startedAtMs = performance.now();
        await watch();
      } catch (error) {
        // A lost connection resumes where it was. Anything else, such as 410 Gone, starts from a new list.
        const status = error instanceof ApiError ? error.status : undefined;
        if (status !== 0 && status !== 429) needsList = true;
        if (status !== 410) problem = messageOf(error);
        const isUnserved = status === 404 || (status === 403 && currentAtMs === undefined);
        if (isUnserved && options.mayBeUnserved) replaceAll(new Map());
      }
      if (signal.aborted) return;
      if (problem === undefined) problems.clear();
      else if (problems.record(problem)) log.warn({ path, problem }, "cannot watch; retrying");
      failures = performance.now() - startedAtMs > SHORT_WATCH_MS ? 0 : failures + 1;
      if (failures > 0 || problem !== undefined) await pause(backOffMs(failures, RETRY), signal);
    }
  }
  void run();

  return {
    items: () => Array.from(cache.values(), ({ item }) => item),
    get: (key) => cache.get(key)?.item,
    whenSynced,
    get synced() {
      return currentAtMs !== undefined;
    },
    get version() {
      return version;
    },
    get ageMs() {
      if (currentAtMs === undefined) return Infinity;
      return watching ? 0 : performance.now() - currentAtMs;
    },
  };
}
