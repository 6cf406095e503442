import { expect, test } from "vitest";
import { fewestWaiting, judge, longestRunningMs } from "./judge.ts";
import { versionSchema } from "./versions.ts";

const CPU = "gleaner.dev/millicpu";
const MEMORY = "gleaner.dev/memory";
const DISRUPTED = [{ type: "DisruptionTarget", status: "True" }];

function pod(name, labels, { type, nodeName = "n", deletionTimestamp, container, ...status } = {}) {
  const containers = [{ resources: { requests: { cpu: "0", [CPU]: "100", [MEMORY]: "100" } } }];
  const containerStatuses = [{ restartCount: 0, state: { running: {} }, ...container }];
  return {
    type,
    kind: "Pod",
    metadata: { name, uid: name, labels, deletionTimestamp },
    spec: { nodeName, containers },
    status: { phase: "Running", containerStatuses, ...status },
  };
}
const service = (fields) => pod("web", { role: "service" }, fields);
const batch = (fields, name = "a") => pod(name, { "gleaner.dev/class": "oversold" }, fields);
const job = (role, type) => ({
  kind: "Job",
  metadata: { name: "j", uid: "j", labels: { role } },
  status: { conditions: type && [{ type, status: "True" }] },
});
const metadata = { name: "n", uid: "n" };
const node = (allocatable) => ({ kind: "Node", metadata, status: { allocatable } });
const offer = (cpu) => ({
  kind: "NodeProfile",
  metadata,
  status: { cpu: { offer: cpu }, memory: { offer: 1000 } },
});
const SELLING = [node({ [CPU]: "200", [MEMORY]: "1k" }), offer(200)];

const spaced = (objects, gapMs = 10_000) =>
  objects.map(({ type = "MODIFIED", ...object }, index) =>
    versionSchema.parse({ type, object, atMs: gapMs * index }),
  );

function broken(objects, { gapMs, oomKills = [], dismissed = [] } = {}) {
  const versions = spaced([...SELLING, ...objects], gapMs);
  const verdict = judge({ versions, oomKills: new Map(oomKills), dismissed: new Set(dismissed) });
  return Object.keys(verdict).filter((promise) => verdict[promise].length > 0);
}

const ONE_MILLI = { requests: { cpu: "1m" } };
const UNSCHEDULABLE = [{ type: "PodScheduled", status: "False", reason: "Unschedulable" }];

test.each([
  ["harmedServices", "a restart", [service({ container: { restartCount: 1 } })]],
  ["harmedServices", "a refusal", [service({ phase: "Failed", reason: "OutOfcpu" })]],
  ["harmedServices", "an eviction", [service({ deletionTimestamp: "now" })]],
  ["harmedServices", "a wait for room", [service({ conditions: UNSCHEDULABLE }), service()]],
  ["harmedServices", "a killed child process", [service()], { oomKills: [["web", 1]] }],
  ["harmedServices", "a cgroup that has gone", [service()], { oomKills: [["web", undefined]] }],
  ["failedJobs", "a failed polite Job", [job("polite", "Failed")]],
  ["failedJobs", "a refused pod", [batch({ phase: "Failed", reason: "NodeAffinity" })]],
  ["chargedNativeCpu", "a pod's status", [batch({ resources: ONE_MILLI }), batch()]],
  ["chargedNativeCpu", "a container's status", [batch({ container: { resources: ONE_MILLI } })]],
  ["chargedNativeCpu", "an allocation", [batch({ allocatedResources: ONE_MILLI.requests })]],
  ["boundBeyondOffer", "one pod too many", [batch({}, "a"), batch({}, "b"), batch({}, "c")]],
  ["boundBeyondOffer", "a key that is not listed", [node({ [CPU]: "200" }), batch()]],
  [
    "boundBeyondOffer",
    "a refill above the offer",
    [batch(), offer(50), batch({ phase: "Succeeded" }), batch({}, "b")],
  ],
  ["unfinishedJobs", "a Job that still waits", [job("greedy")]],
])("%s: %s", (promise, _, objects, options) => {
  expect(broken(objects, options)).toEqual([promise]);
});

test.each([
  ["a service that is left alone", [service({ resources: ONE_MILLI })], { oomKills: [["web", 0]] }],
  [
    "a service that the scenario deletes",
    [service({ type: "DELETED", phase: "Failed" })],
    { dismissed: ["web"] },
  ],
  [
    "an eviction",
    [batch({ phase: "Failed", reason: "Evicted", conditions: DISRUPTED }), job("polite", "Complete")],
  ],
  [
    "a refusal after the pod has succeeded",
    [batch({ phase: "Succeeded" }), batch({ phase: "Failed", reason: "OutOfcpu" })],
  ],
  ["a greedy Job that fails", [batch({ phase: "Failed" }), job("greedy", "Failed")]],
  ["an offer that falls below what runs", [batch(), offer(0), node({}), batch()]],
  ["a refill within the offer", [batch(), batch({}, "b"), batch({ type: "DELETED" }), batch({}, "c")]],
  ["a binding that crosses a fall", [offer(0), node({}), batch()], { gapMs: 100 }],
])("no promise is broken by %s", (_, objects, options) => {
  expect(broken(objects, options)).toEqual([]);
});

test("a queue that ran empty for a moment shows", () => {
  const waits = { nodeName: "" };
  const versions = spaced([batch(waits), batch(waits, "b"), batch(), batch({}, "b"), batch(waits, "c")]);
  expect([fewestWaiting(versions, 0, 25_000), fewestWaiting(versions, 0, 50_000)]).toEqual([1, 0]);
});

test("only pods that still run count for their age", () => {
  const versions = spaced([batch(), batch({}, "b"), batch({ container: { state: {} } }), batch({}, "b")]);
  expect(longestRunningMs(versions, 40_000)).toBe(30_000);
});
