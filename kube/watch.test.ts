import { pino } from "pino";
import { beforeEach, expect, test } from "vitest";
import { z } from "zod";
import { eventually } from "../test/support/eventually.ts";
import { startFakeApi } from "../test/support/fake-api-server.ts";
import { useFakeTime } from "../test/support/fake-time.ts";
import { watchCollection } from "./watch.ts";

beforeEach(useFakeTime);

const MAPS = "/api/v1/namespaces/shop/configmaps";

async function setUp(prepare = (api) => void api, onChange = () => {}, options = {}) {
  const { api, client, signal } = await startFakeApi();
  prepare(api);
  const logged = [];
  const changes = [];
  const maps = watchCollection({
    client,
    path: "/api/v1/configmaps",
    schema: z.object({ value: z.number() }).transform(({ value }) => value),
    onChange: ({ key, previous, current }) => {
      changes.push([key, previous, current]);
      onChange();
    },
    log: pino({}, { write: (line) => logged.push(JSON.parse(line)) }),
    signal,
    ...options,
  });
  const lists = () => api.requests.filter(({ query }) => !query.watch).length;
  return { api, maps, changes, logged, lists };
}

test("lists every page, then follows changes", async () => {
  const { api, maps, changes, lists } = await setUp((api) => {
    api.pageSize = 2;
    for (const value of [1, 2, 3]) api.put(`${MAPS}/m${value}`, { value });
  });
  expect([maps.synced, maps.ageMs]).toEqual([false, Infinity]);
  await maps.whenSynced;
  expect([maps.items(), lists()]).toEqual([[1, 2, 3], 2]);

  api.put(`${MAPS}/m1`, { value: 10 });
  api.delete(`${MAPS}/m2`);
  await eventually(() => expect(maps.items()).toEqual([10, 3]));
  expect(changes.slice(3)).toEqual([
    ["shop/m1", 1, 10],
    ["shop/m2", 2, undefined],
  ]);
  expect(maps.ageMs).toBe(0);
  expect(api.requests.at(-1).query).toMatchObject({
    allowWatchBookmarks: "true",
    timeoutSeconds: expect.stringMatching(/^\d+$/),
  });
});

test("asks for smaller pages where objects are large, and larger ones after", async () => {
  const padding = "x".repeat(9 * 2 ** 20);
  const { api, maps } = await setUp((api) => {
    for (const value of [1, 2, 3, 4]) api.put(`${MAPS}/m${value}`, { value, ...(value <= 2 && { padding }) });
  });
  await maps.whenSynced;
  expect(maps.items()).toEqual([1, 2, 3, 4]);
  expect(api.requests.flatMap(({ query }) => query.limit ?? []).join()).toBe("250,32,4,1,2,4");
});

test("resumes a dropped watch without listing again", async () => {
  const { api, maps, lists } = await setUp();
  await eventually(() => expect(maps.ageMs).toBe(0));
  api.dropWatches();
  api.put(`${MAPS}/late`, { value: 1 });
  await eventually(() => expect(maps.get("shop/late")).toBe(1));
  expect(lists()).toBe(1);
});

test("lists again after 410 Gone, and announces only what it missed", async () => {
  const { api, maps, changes } = await setUp((api) => {
    api.put(`${MAPS}/kept`, { value: 1 });
    api.put(`${MAPS}/gone`, { value: 2 });
  });
  await eventually(() => expect(maps.ageMs).toBe(0));
  api.dropWatches();
  api.delete(`${MAPS}/gone`);
  api.compact();
  await eventually(() => expect(changes.slice(2)).toEqual([["shop/gone", 2, undefined]]));
});

/** The API server's cache stands at this version, and holds this. */
const cacheOf =
  (resourceVersion, items = []) =>
  ({ query }) =>
    query.resourceVersion === "0"
      ? { status: 200, body: { metadata: { resourceVersion }, items } }
      : undefined;

test.each([
  ["nothing was seen before", "0", cacheOf("2"), []],
  ["it has reached what was seen", "2", cacheOf("2"), []],
  ["it is behind", "10", cacheOf("2"), [1]],
  ["what was seen is unknown", undefined, cacheOf("2"), [1]],
  ["its version is no number", "0", cacheOf("x"), [1]],
  ["its reply is too large", "0", cacheOf("2", ["x".repeat(17 * 2 ** 20)]), [1]],
])("whether a first list comes from the server's cache when %s", async (_, since, intercept, items) => {
  const prepare = (api) => {
    api.put(`${MAPS}/m`, { value: 1 });
    api.intercept = intercept;
  };
  const { maps } = await setUp(prepare, undefined, { cachedSince: Promise.resolve(since) });
  await maps.whenSynced;
  expect(maps.items()).toEqual(items);
});

test("a later list from a cache that is behind undoes nothing", async () => {
  const { api, maps, changes } = await setUp(undefined, undefined, { cachedSince: Promise.resolve("0") });
  await maps.whenSynced;
  api.put(`${MAPS}/m`, { value: 1 });
  await eventually(() => expect(changes).toHaveLength(1));
  api.intercept = cacheOf("1");
  api.dropWatches();
  api.put(`${MAPS}/late`, { value: 2 });
  api.compact();
  await eventually(() => expect(changes.slice(1)).toEqual([["shop/late", undefined, 2]]));
});

test("outlives refusals, says so once, and ages meanwhile", async () => {
  const { api, maps, logged } = await setUp();
  await eventually(() => expect(maps.ageMs).toBe(0));
  api.intercept = () => ({ status: 403, body: { message: "forbidden" } });
  api.dropWatches();
  await eventually(() => expect(api.requests.length).toBeGreaterThanOrEqual(4));
  expect(maps.ageMs).toBeGreaterThan(0);
  expect(logged.filter(({ problem }) => problem.includes("answered 403"))).toHaveLength(1);

  api.intercept = () => undefined;
  api.put(`${MAPS}/m`, { value: 1 });
  await eventually(() => expect(maps.items()).toEqual([1]));
});

test("keeps the last good version of a faulty object, but not a namesake's", async () => {
  const { api, maps, logged } = await setUp((api) => api.put(`${MAPS}/m`, { value: 1 }));
  await maps.whenSynced;
  api.put(`${MAPS}/m`, { value: "one" });
  await eventually(() => expect(logged).toMatchObject([{ key: "shop/m" }]));
  expect(maps.items()).toEqual([1]);

  api.put(`${MAPS}/m`, { metadata: { uid: "another" }, value: "one" });
  await eventually(() => expect(maps.items()).toEqual([]));
});

test("goes on when the listener throws", async () => {
  const { api, maps } = await setUp(undefined, () => {
    throw new Error("bug");
  });
  api.put(`${MAPS}/a`, { value: 1 });
  api.put(`${MAPS}/b`, { value: 2 });
  await eventually(() => expect(maps.items()).toEqual([1, 2]));
});

test.each([404, 403])(
  "a resource that may be unserved counts as empty until a first %i ends",
  async (status) => {
    const unserved = (api) => (api.intercept = () => ({ status, body: "refused" }));
    const { api, maps } = await setUp(unserved, undefined, { mayBeUnserved: true });
    await maps.whenSynced;
    expect(maps.items()).toEqual([]);
    api.put(`${MAPS}/m1`, { value: 1 });
    api.intercept = () => undefined;
    await eventually(() => expect(maps.items()).toEqual([1]));
  },
);
