import { expect, test } from "vitest";
import { NODE_PROFILES, NODES } from "../../kube/resources.ts";
import { startFakeApi } from "../../test/support/fake-api-server.ts";
import { GI, nodeObject } from "../../test/support/node-reports.ts";
import { readStatus } from "./cluster-status.ts";
import { formatStatus } from "./report.ts";

const terms = (bound, offer = 0) => ({
  allocatable: 0,
  reserve: 0,
  forecast: 0,
  usage: 0,
  owned: 0,
  newPods: 0,
  offer,
  bound,
  published: 0,
});

test("shows each node's sale, or why there is none", async () => {
  const { api, client } = await startFakeApi();
  for (const [name, mode] of [
    ["a", "oversold"],
    ["b", "oversold"],
    ["c", "oversell"],
  ])
    api.put(`${NODES}/${name}`, nodeObject(mode));
  api.patch(`${NODES}/a`, {
    status: { allocatable: { "gleaner.dev/millicpu": "6k", "gleaner.dev/memory": "3Gi" } },
  });
  api.put(`${NODE_PROFILES}/a`, {
    status: {
      mode: "oversold",
      selling: true,
      cpu: terms(1500, 6040),
      memory: terms(GI / 2, 3 * GI),
      pinnableCpus: { free: 2, bound: 0, published: 2 },
      pins: ["2", "3"].map((cpus) => ({ namespace: "shop", pod: "db", container: cpus, cpus, owned: cpus })),
    },
  });
  const rows = formatStatus(await readStatus(client))
    .split("\n")
    .map((line) => line.split(/ {2,}/));
  expect(rows.slice(1, 4)).toEqual([
    ["a", "oversold", "6", "1500m", "3Gi", "512Mi", "2-3", "6040m/3Gi", "selling"],
    [
      "b",
      "oversold",
      "0",
      "0",
      "0",
      "0",
      "-",
      "-",
      "unprotected, not selling: no NodeProfile yet; is the master running?",
    ],
    [
      "c",
      "off",
      "0",
      "0",
      "0",
      "0",
      "-",
      "-",
      'not selling: gleaner.dev/mode is "oversell"; use oversold or colocation',
    ],
  ]);
  expect(rows.slice(5)).toEqual([
    ["Nodes", "1 selling, 1 not selling, 1 off"],
    ["CPU", "6 cores for sale, 1.5 cores sold (25%)"],
    ["Memory", "3Gi for sale, 512Mi sold (17%)"],
  ]);
});

test("a node in colocation shows its own trouble, and one that is off on purpose has none", async () => {
  const { api, client } = await startFakeApi();
  const protections = {
    calm: {},
    closed: { closed: true },
    silent: { backstop: { stage: "waiting", reason: "the agent is silent" } },
  };
  for (const [name, protection] of Object.entries(protections)) {
    api.put(`${NODES}/${name}`, nodeObject("colocation"));
    const pinnableCpus = { free: 0, bound: 0, published: 0 };
    api.put(`${NODE_PROFILES}/${name}`, {
      status: {
        mode: "colocation",
        selling: false,
        cpu: terms(0),
        memory: terms(0),
        pinnableCpus,
        protection,
      },
    });
  }
  for (let index = 0; index < 8; index++) api.put(`${NODES}/off-${index}`, nodeObject("off"));
  const lines = formatStatus(await readStatus(client)).split("\n");
  expect(lines.slice(1, 5).map((line) => line.split(/ {2,}/).at(-1))).toEqual([
    "colocating",
    "closed to batch pods",
    "unprotected: the agent is silent",
    "not selling: the label gleaner.dev/mode is off",
  ]);
  expect(lines.slice(-3)).toEqual([
    "",
    "1 node closed to batch pods (closed)",
    "1 node unprotected: the agent is silent (silent)",
  ]);
});

const PAUSE = { name: "p", by: "ada", since: "2026-01-05T08:00:00Z", reason: "kernel\nupgrade" };

test.each([
  [{ cpu: terms(2000, 1000) }, "selling; sold more than it offers"],
  [
    { selling: false, cpu: terms(2000, 1000), pause: { ...PAUSE, reason: undefined } },
    "paused by ada since 2026-01-05T08:00:00Z; sold more than it offers",
  ],
  [{ protection: { dryRun: true } }, "selling; dry run, so the guard does not act"],
  [{ protection: { dryRunWatermarks: ["busy"] } }, "selling; dry run of busy"],
  [
    { selling: false, cpu: terms(2000), pause: PAUSE },
    "paused by ada since 2026-01-05T08:00:00Z: kernel upgrade",
  ],
  [
    { selling: false, pause: PAUSE, protection: { backstop: { stage: "waiting", reason: "silent" } } },
    "unprotected, not selling: silent; paused by ada since 2026-01-05T08:00:00Z: kernel upgrade",
  ],
])("says of %j: %s", async (parts, words) => {
  const { api, client } = await startFakeApi();
  api.put(`${NODES}/a`, nodeObject("oversold"));
  const pinnableCpus = { free: 0, bound: 0, published: 0 };
  api.put(`${NODE_PROFILES}/a`, {
    status: { mode: "oversold", selling: true, cpu: terms(0), memory: terms(0), pinnableCpus, ...parts },
  });
  const [, row] = formatStatus(await readStatus(client)).split("\n");
  expect(row.split(/ {2,}/).at(-1)).toBe(words);
});

test("says how to start when no node is labelled", async () => {
  const { api, client } = await startFakeApi();
  api.put(`${NODES}/a`, nodeObject(undefined));
  expect(formatStatus(await readStatus(client))).toContain(
    "kubectl label node NAME gleaner.dev/mode=oversold",
  );
});

test("says when Gleaner is not installed", async () => {
  const { api, client } = await startFakeApi();
  api.intercept = () => ({ status: 404, body: "404 page not found" });
  await expect(readStatus(client)).rejects.toThrow("Gleaner is not installed");
});

test("takes a label selector", async () => {
  const { api, client } = await startFakeApi();
  api.put(`${NODES}/a`, nodeObject("oversold"));
  api.put(`${NODES}/b`, nodeObject("colocation"));
  expect((await readStatus(client, "gleaner.dev/mode=colocation")).nodes).toMatchObject([{ name: "b" }]);
});

test("fits 1,000 nodes on a screen, with those in trouble first", () => {
  const nodes = Array.from({ length: 1000 }, (_, index) => ({
    name: `n${index}`,
    mode: "oversold",
    selling: index % 100 !== 99,
    reason: index % 100 === 99 ? "the node is not Ready" : undefined,
    cpu: { published: 8000, bound: 2000 },
    memory: { published: GI, bound: 0 },
    pinnedCpus: "0,2,4,6,8,10,12,14,16",
    state: index % 100 === 99 ? { is: "notSelling", reason: "the node is not Ready" } : { is: "selling" },
    throttles: index === 500 ? 3 : 0,
  }));
  const total = { cpu: { published: 8e6, bound: 2e6 }, memory: { published: 1000 * GI, bound: 0 } };
  const lines = formatStatus({ nodes, total }, 20).split("\n");
  expect(lines[1]).toMatch(/^n99 .* 9 CPUs +- +not selling: the node is not Ready$/);
  expect(lines[11]).toMatch(/^n500 .* selling; 3 throttles$/);
  expect(lines.slice(21)).toEqual([
    "and 980 more nodes; --all lists them",
    "",
    "Nodes    990 selling, 10 not selling",
    "CPU      8,000 cores for sale, 2,000 cores sold (25%)",
    "Memory   1000Gi for sale, 0 sold (0%)",
    "",
    "10 nodes not selling: the node is not Ready (n99, n199, n299 and 7 more)",
    "1 node throttling batch pods (n500)",
  ]);
  expect(formatStatus({ nodes, total }).match(/^n\d+ /gm)).toHaveLength(1000);
});
