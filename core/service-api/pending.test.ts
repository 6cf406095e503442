import { expect, test } from "vitest";
import { classMarks } from "../../test/support/class-marks.ts";
import { DIALECTS } from "../dialects/dialect.ts";
import { quotaRefusalIn, readPendingPod, roomsOf, whyPending } from "./pending.ts";

const NOW = Date.parse("2026-01-10T00:00:00Z") / 1000;
const GI = 2 ** 30;

function explain(nodes, { podClass = "oversold", spec = {}, metadata = {}, status = {}, offers = [] } = {}) {
  const requests = { "gleaner.dev/millicpu": "1000", "gleaner.dev/memory": "1Gi" };
  const marks = classMarks(podClass);
  const pod = {
    metadata: {
      creationTimestamp: "2026-01-09T23:59:00Z",
      labels: { ...marks.labels, ...metadata.labels },
      annotations: { ...marks.annotations, ...metadata.annotations },
    },
    spec: { containers: [{ name: "main", resources: { requests } }], ...spec },
    status: { phase: "Pending", conditions: [{ reason: "Unschedulable", message: "no volume" }], ...status },
  };
  const objects = Object.entries(nodes).map(([name, node]) => {
    const { mode = "oversold", listed = 0, closed, pause, taints = [], unschedulable } = node;
    const amounts = listed > 0 && { "gleaner.dev/millicpu": listed, "gleaner.dev/memory": 4 * GI };
    return {
      metadata: { name, labels: { "gleaner.dev/mode": mode } },
      spec: { taints, unschedulable },
      status: {
        allocatable: { ...amounts, ...(!closed && !pause && { "gleaner.dev/batch-slots": "1M" }) },
        conditions: [{ type: "Ready", status: "True" }],
      },
    };
  });
  const profileOf = (name) => {
    const { listed = 0, offer = listed, bound = 0, pause } = nodes[name];
    return { pause, cpu: { offer, bound }, memory: { offer: 4 * GI, bound: 0 } };
  };
  const rooms = roomsOf(objects, profileOf, DIALECTS);
  return whyPending(readPendingPod(pod, DIALECTS), {
    rooms,
    bestOffers: { since: 0, offers },
    nowSeconds: NOW,
  });
}

const TAINT = { key: "gpu", effect: "NoSchedule" };

test.each([
  ["no node sells", { a: { mode: "colocation" } }, {}, "nothingForSale", "gleaner.dev/mode=oversold"],
  [
    "its selector",
    { a: { listed: 4000 } },
    { spec: { nodeSelector: { zone: "x" } } },
    "selector",
    "allows none",
  ],
  [
    "all is sold",
    { a: { listed: 500 }, b: { listed: 2000, bound: 1200 } },
    {},
    "nothingForSale",
    "b, lacks 200m CPU.",
  ],
  ["more is sold than offered", { a: { offer: 500, bound: 900 } }, {}, "nothingForSale", "lacks 1400m CPU"],
  [
    "room on a paused node",
    { a: { listed: 500 }, b: { offer: 2000, pause: {} } },
    {},
    "paused",
    "b would have room",
  ],
  [
    "a paused node is short too",
    { a: { listed: 500 }, b: { offer: 900, pause: {} } },
    {},
    "nothingForSale",
    "1 paused",
  ],
  ["closed", { a: { closed: true }, b: { unschedulable: true } }, {}, "closed", "2 closed"],
  ["a taint", { a: { listed: 4000, taints: [TAINT] } }, {}, "taint", "1 tainted"],
  [
    "a taint that it tolerates",
    { a: { listed: 4000, taints: [TAINT] } },
    { spec: { tolerations: [{ operator: "Exists" }] } },
    "scheduler",
    "says: no volume",
  ],
  [
    "the offer is being lowered",
    { a: { offer: 2000 } },
    { status: { conditions: [] } },
    "scheduler",
    "not tried it yet",
  ],
  ["preemption", { a: {} }, { status: { nominatedNodeName: "a" } }, "scheduler", "making room for it on a"],
  [
    "offline, on an open node",
    { a: { mode: "colocation" } },
    { podClass: "offline" },
    "scheduler",
    "says: no volume",
  ],
  [
    "offline, on a paused node",
    { a: { mode: "colocation", pause: {} } },
    { podClass: "offline" },
    "paused",
    "1 paused",
  ],
  [
    "a gate",
    { a: {} },
    { spec: { schedulingGates: [{ name: "example.com/hold" }] } },
    "gate",
    "example.com/hold",
  ],
  [
    "Kueue",
    { a: {} },
    {
      spec: { schedulingGates: [{ name: "kueue.x-k8s.io/admission" }] },
      metadata: { labels: { "kueue.x-k8s.io/queue-name": "team" } },
    },
    "quota",
    "Kueue's queue team",
  ],
  [
    "a deadline",
    { a: {} },
    {
      metadata: {
        labels: { "gleaner.dev/deadline": "pending" },
        annotations: { "gleaner.dev/max-wait": "10m" },
      },
    },
    "nothingForSale",
    "no node by 2026-01-10T00:09:00Z, an offline pod replaces it",
  ],
])("%s", (_, nodes, pod, cause, words) => {
  expect(explain(nodes, pod)).toMatchObject({ cause, message: expect.stringContaining(words) });
});

test("a pod that has only the label is none of ours", () => {
  const pod = { metadata: classMarks("offline"), spec: { containers: [{ name: "main" }] } };
  expect(readPendingPod(pod, DIALECTS)).toBeUndefined();
});

test("says whether a node has offered that much in the last week", () => {
  const offerOf = (daysAgo, memory) => [{ node: "old", at: NOW - daysAgo * 86_400, cpu: 1000, memory }];
  const lastWeek = (offers) => explain({ a: { listed: 500 } }, { offers }).lastWeek;
  const since = "2026-01-03T00:00:00Z";
  expect(lastWeek(offerOf(2, GI))).toEqual({
    offered: true,
    since,
    node: "old",
    time: "2026-01-08T00:00:00Z",
  });
  expect(lastWeek(offerOf(2, GI - 1))).toEqual({ offered: false, since });
  expect(lastWeek(offerOf(8, GI))).toEqual({ offered: false, since });
});

test.each([
  ["report", "quota"],
  ["report-x7k2p", "quota"],
  ["report-", undefined],
])("a quota's refusal explains %s: %s", (name, cause) => {
  const message =
    'Error creating: pods "report-x7k2p" is forbidden: exceeded quota: batch, requested: pods=1';
  expect(quotaRefusalIn({ involvedObject: { kind: "Job", name: "report" }, message }, name)?.cause).toBe(
    cause,
  );
});
