import { randomBytes } from "node:crypto";
import fc from "fast-check";
import { pino } from "pino";
import { expect, test } from "vitest";
import { sumRows } from "../../core/account/archive.ts";
import { figureOf, GROUPINGS } from "../../core/account/figures.ts";
import { WaitLog } from "../../core/account/waits.ts";
import { sum } from "../../core/base/sum.ts";
import { accountCluster, storedBytes } from "../../test/support/account-cluster.ts";
import { figuresOf } from "../../test/support/account.ts";
import { ACCOUNT_CONFIG_MAPS, loadPeriods } from "./account-store.ts";
import { Accountant } from "./accountant.ts";

function setUp(pods = []) {
  const cluster = accountCluster();
  const clock = { now: 1_800_000_000 };
  const context = {
    client: cluster.client,
    log: pino({ level: "silent" }),
    signal: new AbortController().signal,
  };
  const cache = { pods: { items: () => pods }, stale: () => undefined };
  const newLeader = () =>
    new Accountant(context, { namespace: "ns", cache, waits: new WaitLog(), nowSeconds: () => clock.now });
  const totalBy = async (by, figure = "soldCpu") =>
    sum(sumRows(await loadPeriods(cluster.client, "ns", by)).values(), (figures) =>
      figureOf(figures, figure),
    );
  return { cluster, clock, newLeader, totalBy };
}

const batchOf = (from, workloads = ["a/Job/j"], meter = "0123456789ab") => ({
  ...{ meter, from, to: from + 1 },
  rows: workloads.map((workload) => ({ workload, figures: figuresOf({ soldCpu: 1 }) })),
});
const NO_STREAM = { instruct: () => undefined };

test("whichever writes fail and whoever leads, each batch and each second of waiting counts once", async () => {
  const step = fc.record({
    minutes: fc.constantFrom(1, 45),
    leaders: fc.constantFrom("same", "new", "both"),
    faults: fc.array(fc.constantFrom(undefined, undefined, "refused", "unanswered"), { maxLength: 4 }),
  });
  await fc.assert(
    fc.asyncProperty(fc.array(step, { maxLength: 10 }), async (steps) => {
      const starving = {
        isBound: false,
        pod: { namespace: "a", name: "p", class: "oversold", createdAt: 0 },
      };
      const { cluster, clock, newLeader, totalBy } = setUp([starving]);
      const start = clock.now;
      let leader = newLeader();
      await leader.save();
      let confirmed = 0;
      const stream = { instruct: ({ accountReceipt }) => (confirmed = accountReceipt.to) };
      for (const { minutes, leaders, faults } of [...steps, { minutes: 1, leaders: "same", faults: [] }]) {
        const left = [...faults];
        cluster.fault = () => left.shift();
        clock.now += minutes * 60;
        const old = leaders === "both" ? [leader] : [];
        if (leaders !== "same") leader = newLeader();
        const batch = batchOf(confirmed);
        for (const each of [...old, leader]) each.receive("n", batch, stream);
        await Promise.allSettled([...old, leader].map((each) => each.save()));
        for (const by of GROUPINGS) expect([confirmed, batch.to]).toContain(await totalBy(by));
      }
      for (const by of GROUPINGS) expect(await totalBy(by)).toBe(confirmed);
      expect(await totalBy("namespace", "waiting")).toBe(clock.now - start);
    }),
    { numRuns: 40 },
  );
});

test("an idle cluster gets one write in ten minutes", async () => {
  const { cluster, clock, newLeader } = setUp();
  const leader = newLeader();
  for (let saves = 0; saves < 41; saves++, clock.now += 15) await leader.save();
  expect(cluster.objects.get("gleaner-account").metadata.resourceVersion).toBe("2");
});

test("thousands of the longest names fit, and the sums stay whole", async () => {
  const { cluster, clock, newLeader, totalBy } = setUp();
  const leader = newLeader();
  const long = () => randomBytes(189).toString("base64url");
  for (let hour = 0; hour < 3; hour++, clock.now += 3600) {
    for (let node = 0; node < 3000; node++)
      leader.receive(
        long(),
        batchOf(0, [`team-${node}/Job/${long()}`], randomBytes(6).toString("hex")),
        NO_STREAM,
      );
    await leader.save();
  }
  for (const by of GROUPINGS) expect(await totalBy(by)).toBe(9000);
  const sizes = ACCOUNT_CONFIG_MAPS.map((name) => storedBytes(cluster, name));
  expect([Math.max(...sizes) > 800_000, Math.max(...sizes) < 2 ** 20]).toEqual([true, true]);
}, 60_000);

test("a damaged ledger is no report of nothing, and stays as it is until it is deleted", async () => {
  const { cluster, newLeader, totalBy } = setUp();
  cluster.objects.set("gleaner-account", {
    metadata: { resourceVersion: "1" },
    binaryData: { "account-v1.json.gz": "AAAA" },
  });
  await expect(totalBy("node")).rejects.toThrow("gleaner-account cannot be read");
  const leader = newLeader();
  leader.receive("n", batchOf(0), NO_STREAM);
  await expect(leader.save()).rejects.toThrow("restore it from a backup");
  cluster.objects.clear();
  await leader.save();
  expect(await totalBy("node")).toBe(1);
});
