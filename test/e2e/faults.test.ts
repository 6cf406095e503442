// `npm run test:all` does each fault once, briefly. `npm run soak` repeats them, and holds them past every timeout.
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished, test } from "vitest";
import { seeded } from "../../core/forecast/seeded.ts";
import { STEP_SECONDS } from "../../core/forecast/step.ts";
import { harmToOnlinePods, isRunning, judgeFalls } from "../faults/changes.ts";
import { Churn, churnedPod, KINDS } from "../faults/churn.ts";
import { checkConverged } from "../faults/convergence.ts";
import {
  clusterFaults,
  fillJournal,
  hasMetFullJournal,
  nodeFaults,
  replaceAgentLostToTheClock,
} from "../faults/faults.ts";
import { Observer } from "../faults/observer.ts";
import { apply } from "../lab/kubectl.ts";
import { say, waitFor } from "../lab/progress.ts";
import { LAB_POLICY } from "../lab/release.ts";
import { cgroupOf } from "../lab/workloads.ts";
import { BOTH_NODES, cpusOf } from "./cluster.ts";

const SEED = Number(process.env.SEED ?? 1);
const SOAK_MS = Number(process.env.GLEANER_SOAK_MINUTES ?? 0) * 60_000;
const [SHORTEST_FAULT_MS, LONGEST_FAULT_MS] = [1000, SOAK_MS > 0 ? 35_000 : 5000];
const SQUEEZE_MS = 8000;

/** Each lane of faults or churn has numbers of its own, so that its order follows from the seed alone. */
function randomFor(lane: number) {
  const random = seeded(1000 * SEED + lane);
  // The first numbers from a small seed are all near 0.
  for (let skipped = 0; skipped < 4; skipped++) random();
  return random;
}

const shuffled = (items, random) =>
  items
    .map((item) => ({ item, key: random() }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

function applyPolicy(name: string, priority: number, reserved: boolean) {
  const spec = {
    ...LAB_POLICY.spec,
    priority,
    placement: { systemNamespaces: ["default"] },
    protection: {
      ...LAB_POLICY.spec.protection,
      watermarks: [{ name: "cpu-throttle" }, { name: "memory-evict" }],
    },
    // The emulated node loads both, so the usual reserve would often leave nothing to sell.
    reserve: reserved ? { cpu: "100%", memory: "100%" } : { cpu: 0, memory: 0 },
  };
  return apply({ ...LAB_POLICY, metadata: { name }, spec });
}

test(
  `with the seed ${SEED}, no promise breaks while pods churn and every part fails, and all converges`,
  { timeout: SOAK_MS + 1_200_000 },
  async () => {
    const observer = new Observer();
    // A try can fail, since the API server is often down.
    const operator = setInterval(
      () => void replaceAgentLostToTheClock(observer).catch(() => undefined),
      5000,
    );
    onTestFinished(() => (clearInterval(operator), observer.stop()));
    await applyPolicy("faults", 0, false);
    // node-1 has one CPU to pin, which its churn needs.
    const standing = [
      ["node-1", "online"],
      ["node-1", "oversold"],
      ["node-2", "exclusive"],
      ["node-2", "oversold"],
    ];
    await apply(...standing.map(([node, kind]) => churnedPod(`lasting-${kind}-${node}`, node, kind)));
    const [, , pinned] = await Promise.all(
      standing.map(([node, kind]) => cgroupOf(`lasting-${kind}-${node}`)),
    );
    const pin = await cpusOf(pinned);

    const startMs = Date.now();
    const seconds = (sinceMs: number) => ((Date.now() - sinceMs) / 1000).toFixed(0);
    let [faults, isOver] = [0, false];
    async function injure(all, lane: number) {
      const random = randomFor(lane);
      for (let round = 0; round === 0 || Date.now() < startMs + SOAK_MS; round++) {
        for (const { name, begin } of shuffled(all, random)) {
          if (round > 0 && Date.now() > startMs + SOAK_MS) return;
          await sleep(random() * LONGEST_FAULT_MS * 0.5);
          const end = await begin();
          const lastsMs = Math.round(SHORTEST_FAULT_MS + random() * (LONGEST_FAULT_MS - SHORTEST_FAULT_MS));
          say(`${seconds(startMs)} s: ${name}, for ${lastsMs} ms`);
          await sleep(lastsMs);
          await end();
          faults++;
        }
      }
    }
    const churn = new Churn(observer);
    async function keepChurning(node, lane: number) {
      const random = randomFor(lane);
      const kinds = Object.keys(KINDS).filter((kind) => node === "node-2" || kind !== "dedicated");
      for (;;) {
        for (const kind of shuffled(kinds, random)) {
          if (isOver) return;
          await churn.replace(node, kind);
        }
      }
    }
    // With nothing to sell, the amounts are removed while pods are bound.
    async function keepSqueezing() {
      for (let round = 1; !isOver; round++) {
        await applyPolicy("faults", 0, round % 3 === 1).catch(() => undefined);
        await sleep(SQUEEZE_MS);
      }
    }
    // All along, because the kubelet deletes the logs of agents that were killed.
    let journalWasRefused = false;
    async function watchJournal() {
      while (!isOver && !(journalWasRefused = await hasMetFullJournal("node-1"))) await sleep(SQUEEZE_MS);
    }

    const freeJournals = await Promise.all(BOTH_NODES.map(fillJournal));
    const background = Promise.all([
      ...BOTH_NODES.map((node, index) => keepChurning(node, 10 + index)),
      keepSqueezing(),
      watchJournal(),
    ]);
    const lanes = [...BOTH_NODES.map((node) => nodeFaults(observer, node)), clusterFaults(observer)];
    // Settled, so that a lane that fails leaves no other lane's fault in force.
    const outcomes = await Promise.allSettled(lanes.map(injure));
    const lastFaultMs = Date.now();
    isOver = true;
    await Promise.all(freeJournals.map((free) => free()));
    expect(outcomes.filter(({ status }) => status === "rejected")).toEqual([]);

    await waitFor("the API server", () => applyPolicy("afterwards", 1, false));
    await Promise.all(
      BOTH_NODES.map(async (node) => {
        await waitFor(`${node} to converge`, () => checkConverged(observer, node, "afterwards"), 300_000);
        say(`${node} converged ${seconds(lastFaultMs)} s after the last fault (target: 30 s)`);
      }),
    );
    await background;

    const started = observer.changes.flatMap(({ object }) =>
      object.kind === "Pod" && object.metadata.labels.kind && isRunning(object) ? object.metadata.name : [],
    );
    const { removals, faults: wrongAmounts } = judgeFalls(observer.changes);
    say(`${faults} faults, ${new Set(started).size} pods started, ${removals} removals of an amount`);
    expect(harmToOnlinePods(observer.changes, churn.dismissedAtMs)).toEqual([]);
    expect(wrongAmounts).toEqual([]);
    expect(churn.wrongRefusals).toEqual([]);
    expect(await cpusOf(pinned)).toEqual(pin);
    expect(new Set(started).size).toBeGreaterThan(standing.length);
    // The journal is written once a step, which a short run may not reach.
    if (SOAK_MS >= 2 * STEP_SECONDS * 1000) expect(journalWasRefused).toBe(true);
  },
);
