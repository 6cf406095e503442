import { beforeEach, expect, it } from "vitest";
import type { GuardAction } from "../../core/guard/report.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { CAUSE, eventually, ProtectionRig, reporting } from "../../test/support/protection-rig.ts";

beforeEach(useFakeTime);

function action(id: string, more: Partial<GuardAction> = {}): GuardAction {
  const usual = {
    atMs: 1e12,
    kind: "throttle",
    podUid: "job",
    dryRun: false,
    cause: CAUSE,
    detail: "",
  } as const;
  return { id, ...usual, ...more };
}

async function rigWithJob() {
  const rig = await ProtectionRig.start("n1", "n2");
  await rig.addPod("n1", "job", "oversold");
  return rig;
}

it("tells each action once, also across a change of leader, and counts it under bounded labels", async () => {
  const rig = await rigWithJob();
  rig.update("n1", reporting({ actions: [action("1")] }));
  rig.update("n1", reporting({ actions: [action("1"), action("2", { kind: "restore" })] }));
  await eventually(() => expect(rig.events()).toHaveLength(2));
  expect(rig.api.requests.filter(({ method }) => method === "POST")).toHaveLength(2);

  rig.changeLeader();
  const news = [
    action("3", { kind: "evict", dryRun: true, atMs: 8e15 }),
    action("4", { kind: "reclaim", cause: { ...CAUSE, watermark: "memory-reclaim" } }),
  ];
  rig.update("n1", reporting({ actions: [action("1"), ...news] }));
  await eventually(async () =>
    expect((await rig.metrics.metrics()).match(/^gleaner_protection_actions.*/gm)).toEqual([
      'gleaner_protection_actions_total{action="evict",watermark="other",dry_run="true"} 1',
      'gleaner_protection_actions_total{action="reclaim",watermark="memory-reclaim",dry_run="false"} 1',
    ]),
  );
  expect(rig.events().map(({ reason }) => reason)).toEqual([
    "Throttled",
    "Restored",
    "DryRunEvicted",
    "Reclaimed",
  ]);
  expect(Date.parse(String(rig.events()[2]?.lastTimestamp))).toBeLessThanOrEqual(Date.now());
});

it("tells a service once that it tripped a watermark, and only a service of that node", async () => {
  const rig = await rigWithJob();
  await rig.addPod("n1", "web", "online");
  const harm = (atMs: number) => ({ podUid: "web", cause: CAUSE, atMs });
  rig.update("n2", reporting({ harms: [harm(1)] }));
  rig.update("n1", reporting({ harms: [harm(2)] }));
  rig.update("n1", reporting({ harms: [harm(2), harm(3)] }));
  await eventually(() => expect(rig.events()).toHaveLength(2));
  expect(rig.api.requests.filter(({ method }) => method === "POST")).toHaveLength(2);
  expect(rig.events()[0]).toMatchObject({ reason: "WatermarkTripped", involvedObject: { name: "web" } });
});

it("lets an agent neither claim an eviction nor write on another node's pod", async () => {
  const rig = await rigWithJob();
  rig.update("n2", reporting({ actions: [action("1")] }));
  rig.update(
    "n1",
    reporting({ actions: [action("1", { kind: "evict" }), action("2", { kind: "reclaim" })] }),
  );
  await eventually(() => expect(rig.events()).toMatchObject([{ reason: "Reclaimed" }]));
});

it("rations an agent's Events, and still tells of an eviction", async () => {
  const rig = await rigWithJob();
  const actions = Array.from({ length: 256 }, (_, id) => action(String(id)));
  rig.update("n1", reporting({ actions, evictions: [{ podUid: "job", cause: CAUSE }] }));
  await eventually(() => expect(rig.events("Evicted")).toHaveLength(1));
  expect(rig.events("Throttled")).toHaveLength(250);
  expect(await rig.metrics.metrics()).toContain("gleaner_protection_events_dropped_total 6");
});

it("tries an Event again after an error, and gives up one that is forbidden", async () => {
  const rig = await rigWithJob();
  const statuses = [403, 503];
  rig.api.intercept = ({ method }) => {
    const status = method === "POST" ? statuses.shift() : undefined;
    return status === undefined ? undefined : { status, body: {} };
  };
  rig.update("n1", reporting({ actions: [action("1"), action("2", { kind: "restore" })] }));
  await eventually(() => expect(rig.events()).toMatchObject([{ reason: "Restored" }]));
});

it("gives a status that no reading moves, and follows plugins' reports at a distance", async () => {
  const rig = await rigWithJob();
  const statusAt = (figure: number) => {
    const throttled = ["job", "stranger"].map((podUid) => ({
      podUid,
      lever: "cpu",
      limit: figure,
      cause: CAUSE,
    }));
    const plugins = [{ name: "gpu", type: "ReporterPlugin", problem: "" }];
    return rig.update("n1", reporting({ throttled, plugins, pluginReports: JSON.stringify({ figure }) }))
      .status;
  };
  const first = statusAt(1);
  expect(first).toEqual({
    throttled: [
      { namespace: "shop", pod: "job", lever: "cpu", watermark: "low-memory", signal: "memory.available" },
    ],
    plugins: [{ name: "gpu", type: "ReporterPlugin" }],
    pluginReports: { figure: 1 },
  });
  rig.nowMs = 29_000;
  expect(statusAt(2)).toEqual(first);
  rig.nowMs = 30_000;
  expect(statusAt(3).pluginReports).toEqual({ figure: 3 });
});
