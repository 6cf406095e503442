import { once } from "node:events";
import { createServer } from "node:http";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { seriesSettingsSchema } from "../../../core/crd/signals.ts";
import { useFakeTime } from "../../../test/support/fake-time.ts";
import { eventually, fakeKernel, measuredAt, openSignal } from "../../../test/support/signal-rig.ts";
import { seriesSource, targetsOf } from "./series.ts";

beforeEach(useFakeTime);

const STATUS = { podIP: "127.0.0.1", hostIP: "127.0.0.1" };

async function watch(answer, settings = {}, status = {}) {
  const paths = [];
  const server = createServer((request, response) => {
    paths.push(request.url);
    answer(response, paths.length);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  const kernel = fakeKernel();
  kernel.addPod("web", "online", { status: { ...STATUS, ...status } });
  const least = { name: "load", pods: { namespace: "shop" }, port: server.address().port, metric: "m" };
  const source = seriesSource(seriesSettingsSchema.parse({ ...least, ...settings }));
  return { kernel, paths, reader: openSignal(source, kernel) };
}

test("reads a pod's matching series, and has no reading once the pod has gone", async () => {
  const page = `${"# other\n".repeat(20_000)}m{q="0.5"} 9\nm{q="0.99"} 3`;
  const { kernel, reader, paths } = await watch((response) => response.end(page), {
    path: "/stats?all",
    match: { matchLabels: { q: "0.99" } },
  });
  expect(reader.read(0, false)).toEqual({ is: "pending" });
  expect(await measuredAt(reader, 0)).toEqual([{ scope: "shop/web", podUid: "web", value: 3, atMs: 0 }]);
  kernel.pods.clear();
  expect(await measuredAt(reader, 60_000)).toEqual([]);
  expect(paths).toEqual(["/stats?all"]);
});

test("reads a histogram on the node", async () => {
  const { reader } = await watch(
    (response, count) => response.end(`m_bucket{le="2"} ${count}\nm_bucket{le="+Inf"} ${count}\n`),
    { pods: undefined, type: "histogram", quantile: 0.5 },
  );
  expect(await measuredAt(reader, 0)).toEqual([]);
  expect(await measuredAt(reader, 1000)).toEqual([{ value: 1, atMs: 1000 }]);
});

test.each([
  ["status 302", (response) => response.writeHead(302, { location: "/elsewhere" }).end()],
  ["larger than 8 MiB", (response) => response.end(Buffer.alloc(9 * 2 ** 20, "# other\n"))],
  ["more than 2000 series", (response) => response.end("m 1\n".repeat(2001))],
  ["text format", (response) => response.end("m oops\n")],
  ["socket hang up", (response) => response.destroy()],
  ["aborted", (response) => response.write("m 1\n", () => response.destroy())],
  ["more than 2 s", (response) => response.write("m 1\n")],
])("is missing once the last good scrape is stale: %s", async (problem, fault) => {
  const { reader, paths } = await watch((response, count) =>
    count === 1 ? response.end("m 1\n") : fault(response),
  );
  await measuredAt(reader, 0);
  expect(reader.read(1000, false).is).toBe("read");
  await eventually(() =>
    expect(reader.read(9000, false)).toEqual({ is: "missing", problem: expect.stringContaining(problem) }),
  );
  expect(paths).not.toContain("/elsewhere");
});

test("a pod that is not ready need not answer", async () => {
  const { reader } = await watch(
    (response) => response.destroy(),
    {},
    { containerStatuses: [{ ready: false }] },
  );
  for (const nowMs of [0, 60_000])
    expect(reader.read(nowMs, false)).toMatchObject({ is: "read", readings: [] });
});

test("a metric that is not served is unavailable until it is", async () => {
  const { reader } = await watch((response, count) => response.end(count === 1 ? "other 1\n" : "m 4\n"));
  await eventually(() => expect(reader.read(0, false).reason).toContain("no matching series"));
  expect(await measuredAt(reader, 1000)).toMatchObject([{ value: 4 }]);
});

const CHOSEN = { namespace: "shop", selector: { matchLabels: { app: "web" } } };
const podWith = (metadata, status) =>
  new Map([
    [
      "uid",
      {
        metadata: { name: "web", namespace: "shop", labels: { app: "web" }, ...metadata },
        status: { phase: "Running", podIP: "192.0.2.7", hostIP: "192.0.2.1", ...status },
      },
    ],
  ]);

test("a selected pod's address, or the node's", () => {
  expect(targetsOf(CHOSEN, podWith())).toEqual([
    { id: "uid", scope: "shop/web", ip: "192.0.2.7", mustAnswer: true },
  ]);
  expect(targetsOf(undefined, podWith())).toEqual([{ id: "node", ip: "192.0.2.1", mustAnswer: true }]);
});

test.each([
  [{ namespace: "other" }, {}],
  [{ labels: {} }, {}],
  [{ deletionTimestamp: "2026-01-01T00:00:00Z" }, {}],
  [{}, { phase: "Succeeded" }],
  [{}, { podIP: undefined }],
  [{}, { podIP: "example.invalid" }],
  [{}, { podIP: "0.0.0.0" }],
  [{}, { podIP: "fe80::7" }],
])("no target in a pod with %j and %j", (metadata, status) => {
  expect(targetsOf(CHOSEN, podWith(metadata, status))).toEqual([]);
});
