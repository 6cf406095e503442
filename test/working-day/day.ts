// Plays the schedule on node-1.
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "../../core/base/errors.ts";
import { API_VERSION, MODE_LABEL } from "../../core/base/names.ts";
import { sum } from "../../core/base/sum.ts";
import { agentField, cpusOf, setPinning, startAgent, stopAgent } from "../e2e/cluster.ts";
import { keepBusy, rest } from "../lab/exec.ts";
import { type Cgroup, onlineCpus } from "../lab/kernel.ts";
import { apply, kubectl } from "../lab/kubectl.ts";
import { JOURNAL_FOLDER } from "../lab/node-config.ts";
import { pidOfContainer, restart, runOn } from "../lab/nodes.ts";
import { say, waitFor } from "../lab/progress.ts";
import { leader } from "../lab/release.ts";
import { cgroupOf, unrequested } from "../lab/workloads.ts";
import { BUDGET, greedyJob, growTo, mibOfNode, politeJob, WITHOUT_END_MIB } from "./jobs.ts";
import { longestRunningMs } from "./judge.ts";
import { Queue } from "./queue.ts";
import type { Recorder } from "./recorder.ts";
import { planRound, randomFor, type Restart, type Round, ROUND_SECONDS } from "./schedule.ts";
import { holdMemory, releaseMemory, Services } from "./services.ts";
import { GROWTH_TIMEOUT_MS, hoardMemory } from "./shortage.ts";
import { hasEnded, isRunning, lastOf, restartsOf, type Seen } from "./versions.ts";

const NODE = "node-1";
const DEFAULT_POLICY = {
  apiVersion: API_VERSION,
  kind: "ColocationPolicy",
  metadata: { name: "default" },
  spec: {},
};
/** The default forecaster holds a peak back for an hour, so a larger surge would end the sale on two CPUs. */
const WEB_MILLI = 300;
export const SURGE_MIB = mibOfNode(0.25);
/** What the standing services leave to one that arrives late. */
const GAP = { cpuMilli: 50, memoryBytes: 64 * 2 ** 20 };
/** For a minute, a new pod counts at its requests, so a node that has just been filled offers nothing. */
const NEW_POD_MS = 62_000;
const RUNAWAYS = ["anonymous", "tmpfs"] as const;
const LONG_JOB = { seconds: 150, hasBudget: true, cpuMilli: 50, memoryMib: 64 };

export function setMode(mode?: "colocation" | "oversold"): Promise<string> {
  return kubectl(["label", "node", NODE, "--overwrite", mode ? `${MODE_LABEL}=${mode}` : `${MODE_LABEL}-`]);
}

/** What earlier tests did to the node would count as its last hour's peak. */
async function forgetHistory(): Promise<void> {
  await setMode();
  await stopAgent(NODE);
  await runOn(NODE, `find ${JOURNAL_FOLDER} -mindepth 1 -delete`);
  await startAgent(NODE);
}

export class Day {
  readonly services = new Services();
  /** What was seen to happen, so that a day on which nothing did cannot pass. */
  readonly happened = {
    pins: 0,
    cpuSurges: 0,
    lateServices: 0,
    restarts: { agent: 0, master: 0, kubelet: 0 },
    /** One for each round. */
    mibLeftAtSurge: [] as number[],
    oldestPodSecondsAtKubeletRestart: [] as number[],
  };
  /** The events that could not be played. They are kept, since the judge may well tell why. */
  readonly mishaps: string[] = [];
  #startMs = Date.now();

  constructor(
    private readonly recorder: Recorder,
    private readonly seed: number,
  ) {}

  /** Resolves to the span of time for which the queue was kept full. */
  async play(rounds: number): Promise<{ fromMs: number; toMs: number }> {
    const standing = await this.#fillNode();
    const newPodsCharged = sleep(NEW_POD_MS);
    await forgetHistory();
    await setMode("colocation");
    const queue = new Queue(this.recorder, randomFor(this.seed, 1));
    await this.#submitRound(1, planRound(randomFor(this.seed, 2)));
    await queue.fill();
    await waitFor("Jobs to wait", () => this.#pods().filter(({ spec }) => !spec.nodeName).length > 5);
    // A sale that opens lists its whole offer at once, whereas one that is open rises slowly.
    await newPodsCharged;
    await setMode("oversold");

    const fromMs = (this.#startMs = Date.now());
    const evening = new AbortController();
    const feeding = this.#try(() => queue.keepFull(evening.signal));
    for (let number = 1; number <= rounds && this.mishaps.length === 0; number++) {
      const round = planRound(randomFor(this.seed, 1 + number));
      await this.#try(async () => {
        if (number > 1) await this.#submitRound(number, round);
        await this.#playRound(number, round, standing);
      });
    }
    evening.abort();
    const toMs = Date.now();
    await feeding;
    return { fromMs, toMs };
  }

  async #fillNode(): Promise<Standing> {
    await apply(DEFAULT_POLICY, BUDGET);
    const free = await unrequested(NODE);
    const small = 64 * 2 ** 20;
    const [api, web, cache] = await Promise.all([
      this.services.start("api", { limits: { cpu: 1, memory: small } }),
      this.services.start("web", { limits: { cpu: `${WEB_MILLI}m`, memory: small } }),
      this.services.start("cache", {
        requests: {
          cpu: `${free.cpuMilli - 1000 - WEB_MILLI - GAP.cpuMilli}m`,
          memory: free.memoryBytes - 2 * small - GAP.memoryBytes,
        },
      }),
    ]);
    return { api, web, cache };
  }

  async #submitRound(number: number, { shortage }: Round): Promise<void> {
    await apply(
      politeJob({ name: `long-${number}-a`, ...LONG_JOB }),
      politeJob({ name: `long-${number}-b`, ...LONG_JOB }),
      ...RUNAWAYS.map((memory) =>
        greedyJob({ name: `${memory}-${number}`, memory, hasBudget: memory === shortage.budgetFor }),
      ),
      // Tmpfs may not take what the services have requested, so it could not fill the node.
      greedyJob({ name: `hoarder-${number}`, memory: "anonymous", hasBudget: true }),
    );
  }

  async #playRound(number: number, round: Round, { api, web, cache }: Standing): Promise<void> {
    const [runaways, hoarder] = await Promise.all([
      Promise.all(RUNAWAYS.map((memory) => this.#waitToRun(`${memory}-${number}`))),
      this.#waitToRun(`hoarder-${number}`),
      this.#waitToRun(`long-${number}-a`),
    ]);
    const startMs = Date.now();
    const until = (seconds: number): Promise<void> =>
      sleep(Math.max(0, startMs + 1000 * seconds - Date.now()));

    const surgeCpu = async (): Promise<void> => {
      for (const { from, to } of round.cpuSurges) {
        await until(from);
        this.#tell("a service surges in CPU");
        await keepBusy(web, 2);
        await until(to);
        await rest(web);
        this.happened.cpuSurges++;
      }
    };
    const arriveLate = async (): Promise<void> => {
      for (const [index, { from, to }] of round.lateServices.entries()) {
        await until(from);
        this.#tell("a service arrives that just fits");
        const name = `late-${number}-${index + 1}`;
        const { cpuMilli, memoryBytes } = await unrequested(NODE);
        await this.services.start(name, { requests: { cpu: `${cpuMilli}m`, memory: memoryBytes } });
        await until(to);
        await this.services.dismiss(name);
        this.happened.lateServices++;
      }
    };
    const pin = async (): Promise<void> => {
      await until(round.pin.from);
      await this.#pin(api, cache, () => until(round.pin.to));
    };
    // In one lane, because nothing gives a service its memory back while the agent is down.
    const runShortThenRestartAgent = async (): Promise<void> => {
      await until(round.shortage.at);
      // While queued Jobs run, the memory that they requested is kept for them, and the hoarder is ended before it
      // has filled the node. So the first round, and every second one from there, stops the sale meanwhile.
      const stopsSale = number % 2 === 1;
      if (stopsSale) await setMode("colocation");
      await this.#try(() => this.#runShort(round.shortage, runaways, hoarder, cache));
      if (stopsSale) await setMode("oversold");
      await until(round.agent.at);
      await this.#restart("agent", await agentField(NODE, ".metadata.name"), round.agent);
    };
    const restartMaster = async (): Promise<void> => {
      await until(round.master.at);
      await this.#restart(
        "master",
        await waitFor("a leader", async () => (await leader()) || false),
        round.master,
      );
    };
    const restartKubelet = async (): Promise<void> => {
      await until(round.kubeletAt);
      await this.#restartKubelet(`late-${number}-${round.lateServices.length}`);
    };
    const lanes = [surgeCpu, arriveLate, pin, runShortThenRestartAgent, restartMaster, restartKubelet];
    await Promise.all([...lanes.map((lane) => this.#try(lane)), until(ROUND_SECONDS)]);
  }

  async #pin(owner: Cgroup, neighbour: Cgroup, last: () => Promise<void>): Promise<void> {
    const all = (await onlineCpus(NODE)).length;
    const haveCpus = async (ofOwner: number, ofNeighbour: number): Promise<boolean> =>
      (await cpusOf(owner)).length === ofOwner && (await cpusOf(neighbour)).length <= ofNeighbour;
    this.#tell("a service is pinned");
    await setPinning("api", "exclusive");
    await waitFor("the pin to be made", () => haveCpus(1, all - 1));
    await last();
    this.#tell("the pin is undone");
    await setPinning("api", "none");
    await waitFor("the pin to be undone", () => haveCpus(all, all));
    this.happened.pins++;
  }

  async #runShort(
    plan: Round["shortage"],
    runaways: Greedy[],
    hoarder: Greedy,
    service: Cgroup,
  ): Promise<void> {
    this.#tell("two greedy Jobs grow without end, in anonymous memory and in tmpfs");
    await Promise.all(runaways.map((runaway) => this.#growUntilEnded(runaway)));
    this.#tell("a greedy Job with a budget fills the node");
    const leftMib = await hoardMemory(hoarder.cgroup, SURGE_MIB, () => this.#hasEnded(hoarder.uid));
    this.#tell(`a service takes ${SURGE_MIB}Mi, with ${leftMib}Mi left`);
    await holdMemory(service, SURGE_MIB);
    this.happened.mibLeftAtSurge.push(leftMib);
    await Promise.all([this.#growUntilEnded(hoarder), sleep(1000 * plan.holdSeconds)]);
    await releaseMemory(service);
    this.#tell("the service gives its memory back");
  }

  async #growUntilEnded({ uid, cgroup }: Greedy): Promise<void> {
    // It may have been ended already.
    await growTo(cgroup, WITHOUT_END_MIB).catch(() => undefined);
    await waitFor("a greedy Job to end", () => this.#hasEnded(uid), GROWTH_TIMEOUT_MS);
  }

  #hasEnded(uid: string): boolean {
    return this.#pods().some((pod) => pod.metadata.uid === uid && hasEnded(pod));
  }

  /**
   * A kubelet that stops while it starts a container fails that pod with StartError, with or without Gleaner. So the
   * node is cordoned until no pod is starting, once the service that fills it has come.
   */
  async #restartKubelet(lateService: string): Promise<void> {
    const bound = (): Seen<"Pod">[] => this.#pods().filter(({ spec }) => spec.nodeName);
    await waitFor("the late service", () => bound().some(({ metadata }) => metadata.name === lateService));
    await kubectl(["cordon", NODE]);
    try {
      await sleep(1000);
      const isStarting = ({ status, metadata }: Seen<"Pod">): boolean =>
        status.phase === "Pending" && !metadata.deletionTimestamp;
      await waitFor("the bound pods to start", () => !bound().some(isStarting));
      this.#tell("the kubelet restarts");
      const oldestMs = longestRunningMs(this.recorder.versions, Date.now());
      this.happened.oldestPodSecondsAtKubeletRestart.push(Math.floor(oldestMs / 1000));
      await restart("kubelet");
      this.happened.restarts.kubelet++;
    } finally {
      await kubectl(["uncordon", NODE]);
    }
  }

  /** By a signal, since a pod that replaced it would find the node full. */
  async #restart(part: "agent" | "master", name: string, { signal }: Restart): Promise<void> {
    const restarts = (): number =>
      sum(this.#pods(), (pod) => (pod.metadata.name === name ? restartsOf(pod) : 0));
    const before = restarts();
    this.#tell(`the ${part} gets SIG${signal}`);
    await runOn(NODE, `kill -${signal} ${await pidOfContainer("pod.name", name)}`);
    await waitFor(`the ${part} to restart`, () => restarts() > before);
    this.happened.restarts[part]++;
  }

  async #waitToRun(job: string): Promise<Greedy> {
    const { metadata } = await waitFor(
      `the Job ${job} to run`,
      () => this.#pods().find((pod) => pod.metadata.labels["job-name"] === job && isRunning(pod)),
      420_000,
    );
    return { uid: metadata.uid, cgroup: await cgroupOf(metadata.name) };
  }

  #pods(): Seen<"Pod">[] {
    return lastOf(this.recorder.versions, "Pod");
  }

  async #try(event: () => Promise<void>): Promise<void> {
    await event().catch((error: unknown) => this.mishaps.push(messageOf(error)));
  }

  #tell(event: string): void {
    say(`${Math.round((Date.now() - this.#startMs) / 1000)} s: ${event}`);
  }
}

type Standing = Record<"api" | "web" | "cache", Cgroup>;

interface Greedy {
  uid: string;
  cgroup: Cgroup;
}
