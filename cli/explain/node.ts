import { MODE_LABEL } from "../../core/base/names.ts";
import { describeDuration } from "../../core/base/wording.ts";
import type { NodeProfileStatus, OfferTerms } from "../../core/crd/node-profile.ts";
import { type Dialects, DIALECTS } from "../../core/dialects/dialect.ts";
import { modeOf } from "../../core/dialects/node-mode.ts";
import type { Resource } from "../../core/base/amounts.ts";
import type { ProtectionStatus } from "../../core/crd/protection-status.ts";
import { ignoreNotFound, type KubeClient } from "../../kube/client.ts";
import { NODE_PROFILES, nodeProfileSchema, NODES, nodeSchema } from "../../kube/resources.ts";
import { describePauser } from "../pause/wording.ts";
import { observationLines } from "../status/observation.ts";
import { printable } from "../terminal.ts";
import { balanceLines } from "./balance.ts";

const MIB = 2 ** 20;

async function whyNoProfile(client: KubeClient, name: string, dialects: Dialects): Promise<string> {
  const path = `${NODES}/${encodeURIComponent(name)}`;
  const node = await client.request({ path, schema: nodeSchema }).catch(ignoreNotFound);
  if (!node) return `there is no node ${name}; gleaner status lists them`;
  if (modeOf(node.metadata.labels, dialects) === "off") {
    return `Gleaner does not manage ${name}. To start: kubectl label node ${name} ${MODE_LABEL}=oversold --overwrite`;
  }
  return `${name} has no NodeProfile yet; is Gleaner installed, and its master running?`;
}

/** Each row is a label, and what it says of CPU and of memory. */
function sumRows(status: NodeProfileStatus): string[][] {
  const amounts = (label: string, pick: (terms: OfferTerms) => number | undefined): string[] => {
    const cpu = pick(status.cpu);
    const memory = pick(status.memory);
    return [
      label,
      cpu === undefined ? "" : `${cpu}m`,
      memory === undefined ? "" : `${Math.round(memory / MIB)}Mi`,
    ];
  };
  const need = ({ forecast, usage }: OfferTerms): number => Math.max(forecast, usage);
  const left = (terms: OfferTerms): number => terms.allocatable - terms.reserve - need(terms);
  const partNames = new Set(
    [status.cpu, status.memory].flatMap(({ parts = [] }) => parts.map(({ name }) => name)),
  );
  const forecast = [
    ...[...partNames].map((name) =>
      amounts(`    ${name}`, ({ parts }) => parts?.find((part) => part.name === name)?.amount),
    ),
    amounts(status.forecaster === "adaptive" ? "  base, the mean of those" : "  base", ({ base }) => base),
    amounts("+ margin", ({ margin }) => margin),
    amounts("+ exclusive CPUs", ({ owned }) => owned),
    amounts("+ new pods", ({ newPods }) => newPods),
    amounts("= forecast", (terms) => terms.forecast),
  ];
  const rounding = status.selling && status.cpu.offer > 0 ? left(status.cpu) - status.cpu.offer : 0;
  return [
    ["", "CPU", "MEMORY"],
    ...(status.cpu.base === undefined ? [] : forecast),
    amounts("  usage, with exclusive CPUs and new pods", ({ usage }) => usage),
    [],
    amounts("  allocatable", ({ allocatable }) => allocatable),
    amounts("- reserve", ({ reserve }) => reserve),
    amounts("- the higher of forecast and usage", need),
    ...(rounding > 0 ? [["- rounding to whole cores", `${rounding}m`, ""]] : []),
    amounts(status.selling ? "= offer" : "  offer, while not selling", ({ offer }) => offer),
    amounts("  sold", ({ bound }) => bound),
    amounts("  published", ({ published }) => published),
    ...(status.cpu.risk ? [[], ...riskRows(status)] : []),
  ];
}

function riskRows(status: NodeProfileStatus): string[][] {
  const percent = (share: number): string => `${Number((share * 100).toPrecision(2))}%`;
  const met = (resource: Resource, of: "node" | "cluster"): string => {
    const risk = status[resource].risk?.[of];
    return risk ? `${percent(risk.share)} of ${risk.forecasts}` : "not known yet";
  };
  const asked = [
    "  risk asked",
    percent(status.cpu.risk?.asked ?? 0),
    percent(status.memory.risk?.asked ?? 0),
  ];
  return [
    ...(status.forecaster === "adaptive" ? [asked] : []),
    ["  forecasts exceeded, on this node", met("cpu", "node"), met("memory", "node")],
    ["  forecasts exceeded, in the cluster", met("cpu", "cluster"), met("memory", "cluster")],
  ];
}

function alignRight(rows: string[][]): string[] {
  const widths = [0, 1, 2].map((column) => Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  const pad = (cell: string, column: number): string =>
    cell[column === 0 ? "padEnd" : "padStart"](widths[column] ?? 0);
  return rows.map((row) => row.map(pad).join("   ").trimEnd());
}

function publishingNotes({ selling, held, cpu, memory }: NodeProfileStatus): string[] {
  if (held)
    return [
      "The amounts are held until the master has read the node's history. They can fall, but not rise.",
    ];
  const notes = selling ? ["Published is the offer rounded down. It falls at once and rises slowly."] : [];
  if (cpu.bound > cpu.offer || memory.bound > memory.offer)
    notes.push("Nothing is published while more is sold than offered. The pods on the node run on.");
  return notes;
}

function protectionLines(protection: ProtectionStatus): string[] {
  const {
    pressures = [],
    throttled = [],
    moreThrottled,
    unavailable = [],
    plugins = [],
    backstop,
    closed,
    dryRun,
    dryRunWatermarks,
  } = protection;
  const section = (title: string, lines: string[]): string[] =>
    lines.length === 0
      ? [`${title}: none`]
      : [`${title}:`, ...lines.map((line) => `  ${line.replace(/\s+/g, " ")}`)];
  const failing = plugins.flatMap(({ name, problem }) =>
    problem === undefined ? [] : [`${name}: ${problem}`],
  );
  return [
    ...(dryRun ? ["Dry run: the guard only says what it would do."] : []),
    ...(dryRunWatermarks ? [`Dry run of: ${dryRunWatermarks.join(", ")}`] : []),
    ...(closed ? ["The node takes no new offline or oversold pods."] : []),
    ...(backstop
      ? [`Backstop: ${backstop.stage}${backstop.dryRun ? " (dry run)" : ""}: ${backstop.reason}`]
      : []),
    ...section(
      "Pressure",
      pressures.map(({ condition, watermark, signal, taint }) =>
        [
          condition,
          watermark && `watermark ${watermark}`,
          signal && `signal ${signal}`,
          taint && `taint ${taint}`,
        ]
          .filter(Boolean)
          .join(", "),
      ),
    ),
    ...section("Throttled pods", [
      ...throttled.map(
        (each) =>
          `${each.namespace}/${each.pod}: ${each.lever}, watermark ${each.watermark}, signal ${each.signal}`,
      ),
      ...(moreThrottled ? [`and ${moreThrottled} more`] : []),
    ]),
    ...section(
      "Unavailable signals",
      unavailable.map(({ name, reason }) => `${name}: ${reason}`),
    ),
    ...(failing.length > 0 ? section("Failing plugins", failing) : []),
  ];
}

function formatNode(name: string, status: NodeProfileStatus, nowMs: number): string {
  const { selling, reason, policy, forecaster, historySeconds, observedAt = "" } = status;
  const ageSeconds = Math.max(0, Math.round((nowMs - Date.parse(observedAt)) / 1000));
  const facts = [
    policy === undefined ? "Default policy" : `Policy ${policy}`,
    forecaster && `forecaster ${forecaster}`,
    historySeconds !== undefined &&
      (historySeconds > 0 ? `${describeDuration(historySeconds)} of history` : "no history yet"),
    !Number.isNaN(ageSeconds) && `as of ${describeDuration(ageSeconds)} ago`,
  ];
  const paragraphs = [
    [
      `Node ${name} is ${selling ? "selling" : "not selling"}${reason ? `: ${reason}` : ""}.`,
      ...(status.pause ? [`Paused ${describePauser(status.pause)}. gleaner resume ${name} ends that.`] : []),
      `${facts.filter(Boolean).join(", ")}.`,
    ],
    status.observed ? observationLines(status.observed) : [],
    alignRight(sumRows(status)),
    publishingNotes(status),
    balanceLines(status.balance),
    protectionLines(status.protection ?? {}),
  ];
  return printable(paragraphs.flatMap((lines) => (lines.length > 0 ? lines.join("\n") : [])).join("\n\n"));
}

/** Why a node offers what it does, from its NodeProfile. */
export async function explainNode(
  client: KubeClient,
  name: string,
  nowMs = Date.now(),
  dialects: Dialects = DIALECTS,
): Promise<{ json: unknown; text: string }> {
  const path = `${NODE_PROFILES}/${encodeURIComponent(name)}`;
  const status = (await client.request({ path, schema: nodeProfileSchema }).catch(ignoreNotFound))?.status;
  if (!status) throw new Error(await whyNoProfile(client, name, dialects));
  return { json: { node: name, ...status }, text: formatNode(name, status, nowMs) };
}
