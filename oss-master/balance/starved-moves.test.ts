import { beforeEach, expect, test } from "vitest";
import { NODES, POLICIES } from "../../kube/resources.ts";
import { classMarks } from "../../test/support/class-marks.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { CAUSE, eventually, ProtectionRig, reporting } from "../../test/support/protection-rig.ts";

beforeEach(useFakeTime);

const SLOTS = "gleaner.dev/batch-slots";
const JOB_UID = "0".repeat(36);
const STARVED = { ...CAUSE, watermark: "starved-evict", signal: "cpu.batch-starved", unit: "seconds" };

/** The node a has two offline pods of one Job, each of which requests two CPUs. */
async function setUp({ isOn = true, cpuOfB = "3", backoffLimit = 6 } = {}) {
  const rig = await ProtectionRig.start("a", "b");
  const { api } = rig;
  api.put(`${POLICIES}/p`, { spec: { balance: { moveStarvedPods: isOn } } });
  for (const [name, cpu] of Object.entries({ a: "8", b: cpuOfB }))
    api.patch(`${NODES}/${name}`, { status: { allocatable: { cpu, pods: "9", [SLOTS]: "9" } } });
  const spec = { backoffLimit, template: { spec: {} } };
  api.put("/apis/batch/v1/namespaces/shop/jobs/crunch", { metadata: { uid: JOB_UID }, spec });
  const ownerReferences = [
    { apiVersion: "batch/v1", kind: "Job", name: "crunch", uid: JOB_UID, controller: true },
  ];
  for (const name of ["one", "two"]) {
    api.put(`/api/v1/namespaces/shop/pods/${name}`, {
      metadata: { uid: name, ownerReferences, ...classMarks("offline") },
      spec: { nodeName: "a", containers: [{ name: "main", resources: { requests: { cpu: "2" } } }] },
    });
  }
  await rig.settle();
  const ask = async (podUid, cause = STARVED) => {
    for (let report = 0; report < 2; report++) {
      rig.update("a", reporting({ evictions: [{ podUid, cause }] }));
      await rig.settle();
    }
  };
  return { rig, ask };
}

test("a starved pod goes once its node is closed, and the next of its Job has to wait", async () => {
  const { rig, ask } = await setUp();
  await ask("one");
  expect(rig.update("a", reporting()).status).toMatchObject({
    closed: true,
    pressures: [{ condition: "gleaner.dev/BatchStarved" }],
  });
  expect(rig.evictionsAsked).toEqual([]);

  rig.api.patch(`${NODES}/a`, { status: { conditions: [], allocatable: { [SLOTS]: null } } });
  await ask("one");
  await eventually(() => expect(rig.events("Evicted")[0].message).toContain("b has room for it"));
  await ask("two");
  expect(rig.evictionsAsked).toEqual(["one"]);
  expect(rig.answers.map(({ podUid }) => podUid)).not.toContain("two");

  rig.nowMs += 7 * 60_000;
  expect(rig.update("a", reporting()).status.closed).toBeUndefined();
});

test.each([
  [{ cpuOfB: "1" }, "no other node has room for it"],
  [{ backoffLimit: 0 }, "an eviction could fail its Job"],
])("with %j it is left alone, and its node open", async (options, reason) => {
  const { rig, ask } = await setUp(options);
  await ask("one");
  expect(rig.answers).toEqual([{ node: "a", podUid: "one", result: "refused", reason }]);
  expect(rig.events("EvictionRefused")[0].message).toContain(reason);
  expect([rig.evictionsAsked, rig.nodeWrites]).toEqual([[], []]);
});

test.each([
  ["for memory", true, CAUSE],
  ["where no policy asks for moves", false, STARVED],
])("an eviction %s waits for no room", async (_, isOn, cause) => {
  const { rig, ask } = await setUp({ isOn, cpuOfB: "1" });
  await ask("one", cause);
  expect([rig.evictionsAsked, rig.nodeWrites]).toEqual([["one"], []]);
});
