// Runs the arms in blocks. In a block each arm has one window, in a shuffled order, and all get the same requests.
import { BATCH_SLOTS_RESOURCE, MODE_LABEL } from "../../../core/base/names.ts";
import { sum } from "../../../core/base/sum.ts";
import { seeded } from "../../../core/forecast/seeded.ts";
import { kubectl } from "../../lab/kubectl.ts";
import { waitFor } from "../../lab/progress.ts";
import { allocatable } from "../../lab/release.ts";
import { type BatchWork, limitOf, startPods, startStandIns, unitsDone } from "./batch-work.ts";
import { type Arm, ARMS, canPause, type Scenario } from "./plan.ts";
import { setStage, type Stage } from "./stage.ts";
import { type Load, runWindow, type Window } from "./window.ts";

const PAUSED = { blocks: 18, seconds: 1 };
const FRESH = { blocks: 3, seconds: 7 };
/** A thread finishes the unit that it was stopped in, at most. More means that a pause did not hold. */
const STRAY_UNITS = 1000;

export interface Schedule {
  blocks?: number;
  seconds?: number;
  /** Requests a second. */
  rate: number;
}

/** Each arm's windows, in the order of the blocks. */
export type Results = ReadonlyMap<Arm, readonly Window[]>;

/**
 * With no mode, Gleaner's daemons still run but change nothing. The node treats its pods alike in both modes, and in
 * `colocation` it lists no offer, so a pod that names the node starts at once, whatever the last arm's load was.
 */
export async function setMode(mode: "off" | "colocation" | "oversold"): Promise<void> {
  await kubectl([
    "label",
    "node",
    "node-1",
    "--overwrite",
    `${MODE_LABEL}${mode === "off" ? "-" : `=${mode}`}`,
  ]);
  const lists = async (resource: string): Promise<boolean> =>
    (await allocatable("node-1", resource)) !== undefined;
  await waitFor(`the mode ${mode}`, async () => (await lists(BATCH_SLOTS_RESOURCE)) === (mode !== "off"));
}

async function inBlocks(
  scenario: Scenario,
  { blocks, seconds, rate }: Required<Schedule>,
  windowOf: (arm: Arm, load: Load) => Promise<Window>,
): Promise<Results> {
  const random = seeded(7_654_321);
  const results = new Map(ARMS.map((arm) => [arm, new Array<Window>()]));
  for (let seed = 1; seed <= blocks; seed++) {
    const shuffled = ARMS.map((arm) => ({ arm, place: random() })).sort((a, b) => a.place - b.place);
    for (const { arm } of shuffled)
      results.get(arm)?.push(await windowOf(arm, { seed, seconds, rate, limit: limitOf(scenario) }));
  }
  return results;
}

/** All arms' work is there throughout, and only one's runs at a time. Gleaner stays on, and sees only its own. */
async function runPaused(stage: Stage, scenario: Scenario, schedule: Required<Schedule>): Promise<Results> {
  const work = new Map<Arm, BatchWork>();
  await setMode("off");
  await setMode("colocation");
  try {
    for (const arm of ARMS.filter(({ batch }) => batch)) {
      const start = arm.batch === "oversold" ? startPods : startStandIns;
      work.set(arm, await start(stage.programs, scenario, arm));
    }
    return await inBlocks(scenario, schedule, async (arm, load) => {
      const paused = [...work].flatMap(([other, { workers }]) => (other === arm ? [] : workers));
      const doneBefore = sum(paused, unitsDone);
      const window = await runWindow(stage, arm, work.get(arm)?.workers ?? [], load);
      if (sum(paused, unitsDone) - doneBefore > STRAY_UNITS)
        throw new Error(`another arm's batch work ran in a window of ${arm.name}`);
      if (window.lost.online + window.lost.batch > 0)
        throw new Error(`a pod ended in a window of ${arm.name}`);
      return window;
    });
  } finally {
    for (const { remove } of work.values()) await remove();
  }
}

/** Each window has pods of its own, and Gleaner is on only for its arm. Online pods that are killed are replaced. */
function runFresh(stage: Stage, scenario: Scenario, schedule: Required<Schedule>): Promise<Results> {
  return inBlocks(scenario, schedule, async (arm, load) => {
    // Off between two of Gleaner's windows too, or the first one's memory pressure would close the node for a minute.
    await setMode("off");
    if (arm.batch === "oversold") await setMode("colocation");
    const work = arm.batch && (await startPods(stage.programs, scenario, arm));
    const window = await runWindow(stage, arm, work?.workers ?? [], load);
    await work?.remove();
    if (window.lost.online > 0) Object.assign(stage, await setStage(stage.programs, stage.service));
    return window;
  });
}

export function runBlocks(
  stage: Stage,
  scenario: Scenario,
  { blocks, seconds, rate }: Schedule,
): Promise<Results> {
  const [runAll, usual] = canPause(scenario) ? [runPaused, PAUSED] : [runFresh, FRESH];
  return runAll(stage, scenario, { blocks: blocks ?? usual.blocks, seconds: seconds ?? usual.seconds, rate });
}
