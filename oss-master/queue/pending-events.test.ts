import { pino } from "pino";
import { expect, test } from "vitest";
import { explainPod } from "../../cli/explain/pod.ts";
import { NODES } from "../../kube/resources.ts";
import { classMarks } from "../../test/support/class-marks.ts";
import { eventually } from "../../test/support/eventually.ts";
import { nodeObject } from "../../test/support/node-reports.ts";
import { clientAs, startServiceApi } from "../../test/support/service-api.ts";
import { PendingEvents } from "./pending-events.ts";

const NOW = Date.parse("2026-01-05T08:01:00Z") / 1000;

async function setUp(count, { distinct = 1 } = {}) {
  const rig = await startServiceApi((api) => {
    api.put(`${NODES}/a`, nodeObject("oversold"));
    for (let index = 0; index < count; index++) {
      const requests = { "gleaner.dev/millicpu": `${1000 + (index % distinct)}` };
      api.put(`/api/v1/namespaces/shop/pods/p${index}`, {
        metadata: { ...classMarks("oversold"), creationTimestamp: "2026-01-05T08:00:00Z" },
        spec: { containers: [{ name: "main", resources: { requests } }] },
        status: { phase: "Pending", conditions: [{ reason: "Unschedulable" }] },
      });
    }
  });
  const lead = ({ signal }) =>
    new PendingEvents({ client: rig.client, log: pino({ enabled: false }), signal }, rig.cache, "ns");
  const writes = () =>
    rig.api.requests.filter(({ method, path }) => method === "POST" && path.endsWith("/events"));
  return { ...rig, lead, writes, events: () => rig.api.list("/api/v1/events") };
}

test("each pod gets one Event for each cause, under two leaders too", async (context) => {
  const { api, lead, events, writes } = await setUp(60, { distinct: 30 });
  const sweepUntil = (teller, count) =>
    eventually(async () => {
      await teller.sweep(NOW);
      expect(writes()).toHaveLength(count);
    });
  const first = lead(context);
  await sweepUntil(first, 60);
  expect(events()[0].message).toContain("1 closed");
  api.patch(`${NODES}/a`, { status: { allocatable: { "gleaner.dev/batch-slots": "1M" } } });
  await sweepUntil(first, 120);
  await sweepUntil(lead(context), 180);
  expect(events()).toHaveLength(120);
});

test("an Event that has expired is written again", async (context) => {
  const { api, lead, events } = await setUp(1);
  const teller = lead(context);
  for (const nowSeconds of [NOW, NOW + 3700]) {
    await eventually(async () => {
      await teller.sweep(nowSeconds);
      expect(events()).toHaveLength(1);
    });
    api.delete(`/api/v1/namespaces/shop/events/${events()[0].metadata.name}`);
  }
});

test("no more than 25 Events are ever under way", async (context) => {
  const { api, lead, writes } = await setUp(100);
  const teller = lead(context);
  api.intercept = ({ method }) => (method === "POST" ? { status: 500, body: {} } : undefined);
  await eventually(async () => {
    await teller.sweep(NOW);
    expect(writes().length).toBeGreaterThan(1);
  });
  api.intercept = () => undefined;
  await eventually(() => expect(api.list("/api/v1/events")).toHaveLength(25));
});

test("a tenant learns the cause from the service API, and from the Event", async (context) => {
  const { ask, client, lead, events } = await setUp(1);
  expect((await ask("tenant", "GET /pods/shop/p0/diagnosis")).body.pending.cause).toBe("closed");
  expect((await ask("tenant", "GET /pending-pods?namespace=shop")).body).toMatchObject({ total: 1 });
  expect((await ask("tenant", "GET /pods/other/p0/diagnosis")).status).toBe(403);
  expect((await ask("tenant", "GET /pending-pods?namespace=other")).status).toBe(403);
  const teller = lead(context);
  await eventually(async () => {
    await teller.sweep(NOW);
    expect(events()).toHaveLength(1);
  });
  const { text } = await explainPod(clientAs(client, "tenant"), "shop", "p0");
  expect(text).toMatch(/Why it waits: its nodes are closed.\n {2}As of /);
});
