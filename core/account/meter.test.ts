import fc from "fast-check";
import { expect, test } from "vitest";
import { namedRows } from "../../test/support/account.ts";
import { batchSchema } from "./batch.ts";
import { enterBatch, newLedger } from "./ledger.ts";
import { AccountMeter, meterStateSchema } from "./meter.ts";

const GIB = 2 ** 30;
const EPOCH_MS = 1.8e12;
const JOB = {
  key: "a/Job/j",
  role: "oversold",
  sold: { cpu: 500, memory: 2 * GIB },
  isPending: false,
  kills: [],
};
const SERVICE = { ...JOB, role: "service" };
const at = (second) => EPOCH_MS + second * 1000;
const newMeter = () => new AccountMeter({ id: "0123456789ab", from: 0, pods: [], open: [] });
const saved = (meter) => JSON.stringify(meter.state);
const restored = (text) => new AccountMeter(meterStateSchema.parse(JSON.parse(text)));

/** A pod's `cpu` is its counter. Without it, the pod has no cgroup. */
function look(meter, second, pods) {
  meter.count({
    atMs: second * 1000,
    epochMs: at(second),
    pods: new Map(Object.entries(pods)),
    useOf: (uid) =>
      pods[uid].cpu === undefined ? undefined : { cpuSeconds: pods[uid].cpu, memoryBytes: GIB },
    isThrottled: (uid) => pods[uid].isThrottled === true,
  });
}

function figuresAfter(looks, meter = newMeter()) {
  for (const [second, pod] of Object.entries(looks)) {
    // Each look is another agent's, so none of these figures depends on what a restart forgets.
    meter = restored(saved(meter));
    look(meter, Number(second), pod ? { p: { ...JOB, ...pod } } : {});
  }
  return namedRows(meter.state.open)[JOB.key] ?? {};
}

test.each([
  [
    "a Job that lives for two seconds counts from its start, with all of its CPU time",
    {
      0: null,
      1: { isPending: true, startMs: at(0.5) },
      2: { cpu: 0.4 },
      3: { cpu: 0.7 },
      4: { endMs: at(3) },
      5: { endMs: at(3) },
    },
    { soldCpu: 1.25, soldMemory: 5, usedCpu: 0.7, usedMemory: 2 },
  ],
  [
    "what a pod used before the meter began is not counted, though its cgroup is found late",
    { 0: {}, 1: { cpu: 900 }, 2: { cpu: 901 } },
    { soldCpu: 1, soldMemory: 4, usedCpu: 1, usedMemory: 2 },
  ],
  [
    "a minute without an agent is sold, its CPU time is caught up, and its memory is not known",
    { 0: { cpu: 10 }, 60: { cpu: 40, isThrottled: true } },
    { soldCpu: 30, soldMemory: 120, usedCpu: 30, unmeasured: 60 },
  ],
  [
    "a Job that came and went meanwhile is sold for as long as it ran, and not measured",
    { 0: null, 60: { startMs: at(10), endMs: at(20) }, 61: { startMs: at(10), endMs: at(20) } },
    { soldCpu: 5, soldMemory: 20, unmeasured: 10 },
  ],
  [
    "a new cgroup counts from nothing",
    { 0: { cpu: 50 }, 1: { cpu: 0.5 } },
    { soldCpu: 0.5, soldMemory: 2, usedCpu: 0.5, usedMemory: 1 },
  ],
  [
    "an offline pod is not sold, but its throttle and its one eviction count, with all that it has used",
    {
      0: { role: "offline", cpu: 7 },
      1: { role: "offline", cpu: 8, isThrottled: true },
      2: { role: "offline", cpu: 9, disruption: "evicted" },
      3: { role: "offline", cpu: 10, disruption: "evicted" },
    },
    { throttled: 1, evictions: 1, wastedCpu: 10 },
  ],
  [
    "a kill counts though the master tells of it after the pod's end",
    { 0: { cpu: 7 }, 1: { endMs: 0 }, 2: { endMs: 0, disruption: "killed" } },
    { evictions: 1, wastedCpu: 7 },
  ],
  [
    "a drain wastes nothing of a pod that had finished",
    { 0: { cpu: 7 }, 1: { endMs: 0 }, 2: { endMs: 0, disruption: "evicted" } },
    {},
  ],
  [
    "an eviction from before the meter is not counted",
    { 0: { endMs: 0, disruption: "killed" }, 1: { endMs: 0, disruption: "killed" } },
    {},
  ],
  [
    "each new kill of a service counts once",
    {
      0: { ...SERVICE, kills: ["old"] },
      1: { ...SERVICE, kills: ["old", "a"] },
      2: { ...SERVICE, kills: ["a"] },
      3: { ...SERVICE, kills: ["b"] },
    },
    { serviceKills: 2 },
  ],
])("%s", (_, looks, figures) => expect(figuresAfter(looks)).toEqual(figures));

test("the time in which a node is off is not counted", () => {
  const meter = newMeter();
  look(meter, 0, { p: { ...JOB, cpu: 1 } });
  expect([meter.stop(), meter.stop()]).toEqual([true, false]);
  expect(figuresAfter({ 500: { cpu: 400 }, 501: { cpu: 401 } }, meter)).toMatchObject({
    soldCpu: 0.5,
    usedCpu: 1,
  });
});

test("a service that never waited is told from one that was not measured", () => {
  const meter = newMeter();
  meter.countWait({ ...SERVICE, key: "a/calm" }, 0, 2);
  meter.countWait({ ...SERVICE, key: "a/busy" }, 0.25, 2);
  meter.countWait(JOB, 1, 2);
  expect(namedRows(meter.state.open)).toEqual({
    "a/calm": { serviceMeasured: 2 },
    "a/busy": { serviceMeasured: 2, serviceWait: 0.5 },
  });
});

test("with no master, ever new Jobs of any size take bounded room, and make a batch that is accepted", () => {
  const meter = newMeter();
  for (let second = 0; second < 3000; second++) {
    const sold = { cpu: 1e300, memory: 1 };
    look(meter, second, { [second]: { ...JOB, sold, key: `team-${second}/Job/j`, startMs: at(second - 1) } });
  }
  expect([meter.state.pods.length, meter.state.open.length < 1000]).toEqual([1, true]);
  meter.onReceipt({ ...meter.batch, nextInSeconds: 0 }, 0);
  look(meter, 3000, {});
  expect(batchSchema.parse(meter.batch).rows).toHaveLength(401);
});

/** A pod uses one core throughout. Gives the CPU time that reaches the ledger, and the seconds that have passed. */
function account(events, { savesState }) {
  const ledger = newLedger(0);
  let meter = newMeter();
  let second = 0;
  const tick = (seconds) => look(meter, (second += seconds), { p: { ...JOB, cpu: second } });
  tick(0);
  let disk = saved(meter);
  const sent = [];
  const send = () => {
    if (savesState) disk = saved(meter);
    if (meter.batch) enterBatch(ledger, "n", sent[sent.push(meter.batch) - 1]);
  };
  const confirm = () =>
    sent.length > 0 && meter.onReceipt({ ...sent.at(-1), nextInSeconds: 0 }, second * 1000);
  const act = {
    tick: () => tick(7),
    send,
    confirm,
    resendOld: () => sent.length > 0 && enterBatch(ledger, "n", sent[0]),
    save: () => (disk = saved(meter)),
    crash: () => (meter = restored(disk)),
  };
  for (const event of events) act[event]();
  for (let round = 0; round < 4; round++) {
    tick(20);
    send();
    confirm();
  }
  return { used: namedRows(ledger.rows.node).n.usedCpu, second };
}

const events = fc.array(fc.constantFrom("tick", "send", "confirm", "resendOld", "save", "crash"), {
  maxLength: 60,
  size: "max",
});

test("crashes, lost receipts and repeated batches neither add nor lose a second", () => {
  fc.assert(
    fc.property(events, (story) => {
      const { used, second } = account(story, { savesState: true });
      expect(used).toBe(second);
    }),
  );
});

test("an agent whose disk is full may lose time, but counts none twice", () => {
  fc.assert(
    fc.property(events, (story) => {
      const { used, second } = account(story, { savesState: false });
      expect(used).toBeLessThanOrEqual(second);
    }),
  );
});
