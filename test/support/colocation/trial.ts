// One run of one arm of the colocation benchmark.
import { readFileSync } from "node:fs";
import { z } from "zod";
import { MEMORY_RESOURCE, MODE_LABEL } from "../../../core/names.ts";
import { sum } from "../../../core/sum.ts";
import { apply, kubectl, kubectlGet } from "../../lab/kubectl.ts";
import { fromOutside, onNetwork } from "../../lab/namespaces.ts";
import { waitFor } from "../../lab/progress.ts";
import { allocatable, LAB_POLICY, waitForSale } from "../../lab/release.ts";
import { run } from "../../lab/shell.ts";
import { cgroupOf, pod } from "../../lab/workloads.ts";
import { useBenchPolicy } from "../lab-bench.ts";
import { KEYS, type Stage } from "./stage.ts";

export const BATCH_KINDS = ["cpu", "cache", "memory", "disk"] as const;
type BatchKind = (typeof BATCH_KINDS)[number];
const KILLED = 137;
const COUNTS = "/run/colocation";
const REQUESTS = { cpu: "100m", memory: "128Mi" };

export const ARMS = {
  alone: undefined,
  requests: { requests: REQUESTS },
  BestEffort: {},
  Gleaner: { requests: REQUESTS, class: "oversold" },
  "Gleaner, idle": {
    requests: REQUESTS,
    class: "oversold",
    policy: {
      placement: { idleOversold: true },
      protection: { watermarks: [{ name: "cpu-throttle", enabled: false }] },
    },
  },
} satisfies Record<string, BatchSettings | undefined>;
export type Arm = keyof typeof ARMS;

interface BatchSettings {
  requests?: typeof REQUESTS;
  class?: string;
  policy?: object;
}

export interface Load {
  seed: number;
  stepSeconds: number;
  /** Requests a second, in each step. */
  rates: readonly number[];
}

interface Losses {
  oomKills: number;
  evictions: number;
}

export interface Trial {
  requests: { rate: number; latencyMs: number; lateMs: number }[];
  utilisationPercent: number;
  /** Units a second. */
  work: Map<BatchKind, number>;
  online: Losses;
  batch: Losses;
}

function batchPod(kind: BatchKind, image: string, { requests, class: podClass }: BatchSettings): object {
  const volumeMounts = [
    { name: "counts", mountPath: "/counts" },
    { name: "scratch", mountPath: "/scratch" },
  ];
  const command = ["batch", kind, `/counts/${kind}`];
  return pod(kind, {
    class: podClass,
    labels: { role: "batch" },
    spec: {
      containers: [{ name: "main", image, command, resources: { requests }, volumeMounts }],
      volumes: [
        { name: "counts", hostPath: { path: COUNTS, type: "DirectoryOrCreate" } },
        { name: "scratch", emptyDir: {} },
      ],
    },
  });
}

/** Without the label, Gleaner's daemons still run but change nothing. */
async function switchGleaner(isOn: boolean): Promise<void> {
  await kubectl(["label", "node", "node-1", "--overwrite", `${MODE_LABEL}${isOn ? "=oversold" : "-"}`]);
  if (isOn) await waitForSale("node-1");
  else
    await waitFor(
      "the sale to end",
      async () => (await allocatable("node-1", MEMORY_RESOURCE)) === undefined,
    );
}

export const restoreGleaner = (): Promise<void> => switchGleaner(true);

function cpuTicks(): { busy: number; all: number } {
  const fields = readFileSync("/proc/stat", "utf8").split(/\s+/).slice(1, 9).map(Number);
  const [all, [, , , idle = 0, iowait = 0]] = [sum(fields, (ticks) => ticks), fields];
  return { all, busy: all - idle - iowait };
}

const podsSchema = z.object({
  items: z.array(
    z.object({
      metadata: z.object({ name: z.string(), deletionTimestamp: z.string().optional() }),
      status: z.object({
        reason: z.string().optional(),
        containerStatuses: z
          .array(z.object({ state: z.object({ terminated: z.object({ exitCode: z.number() }).optional() }) }))
          .default([]),
      }),
    }),
  ),
});

/** Nothing but an eviction deletes a pod during a run, and nothing but the OOM killer ends a container. */
async function lossesAmong(names: readonly string[]): Promise<Losses> {
  const { items } = await kubectlGet(podsSchema, "pods");
  const kept = items.filter(
    ({ metadata, status }) =>
      names.includes(metadata.name) && !metadata.deletionTimestamp && status.reason !== "Evicted",
  );
  const endings = kept.flatMap(({ status }) => status.containerStatuses[0]?.state.terminated?.exitCode ?? []);
  const other = endings.find((code) => code !== KILLED);
  if (other !== undefined) throw new Error(`one of the pods ${names.join(", ")} ended with ${other}`);
  return { oomKills: endings.length, evictions: names.length - kept.length };
}

export async function runTrial(stage: Stage, arm: Arm, { seed, stepSeconds, rates }: Load): Promise<Trial> {
  const settings: BatchSettings | undefined = ARMS[arm];
  const kinds = settings ? BATCH_KINDS : [];
  // The forecast keeps the lab's short memory, so that one arm's load does not hold back the next one's offer.
  await useBenchPolicy({ forecast: LAB_POLICY.spec.forecast, ...settings?.policy });
  await switchGleaner(settings?.class !== undefined);
  if (settings) await apply(...kinds.map((kind) => batchPod(kind, stage.image, settings)));
  for (const kind of kinds) await cgroupOf(kind);

  const count = (kind: BatchKind): number => Number(readFileSync(fromOutside(`${COUNTS}/${kind}`), "utf8"));
  const [countsBefore, before, startMs] = [kinds.map(count), cpuTicks(), performance.now()];
  const numbers = [seed, KEYS, stepSeconds, ...rates].map(String);
  const lines = (await run(onNetwork([stage.loadProgram, stage.address, ...numbers]))).split("\n");
  const [after, seconds] = [cpuTicks(), (performance.now() - startMs) / 1000];
  const trial: Trial = {
    work: new Map(kinds.map((kind, index) => [kind, (count(kind) - (countsBefore[index] ?? 0)) / seconds])),
    utilisationPercent: (100 * (after.busy - before.busy)) / (after.all - before.all),
    requests: lines.map((line) => {
      const [step = NaN, latency = NaN, late = NaN] = line.split(" ").map(Number);
      return { rate: rates[step] ?? NaN, latencyMs: latency / 1000, lateMs: late / 1000 };
    }),
    online: await lossesAmong(["service", "neighbour"]),
    batch: await lossesAmong(kinds),
  };
  await kubectl(["delete", "pods", "--selector=role=batch"]);
  return trial;
}
