import { CpuSet } from "../../core/base/cpu-set.ts";
import { MODE_LABEL } from "../../core/base/names.ts";
import { describeBytes, formatMilli } from "../../core/base/quantity.ts";
import { counted, someNames } from "../../core/base/wording.ts";
import type { NodeState } from "../../core/service-api/node-state.ts";
import { describePause, describePauser } from "../pause/wording.ts";
import { formatTable, printable } from "../terminal.ts";
import type { ClusterStatus, NodeStatus, Sale } from "./cluster-status.ts";
import { observationInBrief, observationsInAll } from "./observation.ts";

const HEADER = [
  "NODE",
  "MODE",
  "CPU FOR SALE",
  "SOLD",
  "MEMORY FOR SALE",
  "SOLD",
  "PINNED CPUS",
  "OFFER",
  "STATUS",
];
const MAX_CPU_LIST_LENGTH = 16;
const MAX_TROUBLES_SHOWN = 5;
/** Up to here the table itself shows the trouble at a glance. */
const FEW_NODES = 10;

const oneLine = (text: string): string => text.replace(/\s+/g, " ");

const STATES: Record<NodeState["is"], { words: string; isTrouble?: true }> = {
  off: { words: "not selling" },
  unprotected: { words: "unprotected", isTrouble: true },
  observing: { words: "observing" },
  paused: { words: "paused", isTrouble: true },
  closed: { words: "closed to batch pods", isTrouble: true },
  notSelling: { words: "not selling", isTrouble: true },
  selling: { words: "selling" },
  colocating: { words: "colocating" },
};

function stateOf({ mode, state, selling, reason }: NodeStatus): string {
  const { is, pause, observed, dryRun, dryRunWatermarks, soldMore } = state;
  const alsoUnsold =
    mode === "oversold" && !selling && is !== "notSelling" && !observed ? ", not selling" : "";
  const why = mode === "off" ? reason : state.reason;
  return [
    is !== "paused" && STATES[is].words + alsoUnsold + (why ? `: ${oneLine(why)}` : ""),
    pause && `${STATES.paused.words} ${describePauser(pause)}`,
    observed && observationInBrief(observed),
    soldMore && "sold more than it offers",
    dryRun && "dry run, so the guard does not act",
    dryRunWatermarks && `dry run of ${someNames(dryRunWatermarks)}`,
  ]
    .filter(Boolean)
    .join("; ");
}

/** Why a node does not do what its label asks. */
function troubleOf(node: NodeStatus): string | undefined {
  const { mode, state, reason } = node;
  if (mode === "off") return reason?.startsWith(MODE_LABEL) ? oneLine(reason) : undefined;
  return (STATES[state.is].isTrouble ?? state.soldMore ?? state.dryRun) ? stateOf(node) : undefined;
}

function rowOf(node: NodeStatus): string[] {
  const { name, mode, cpu, memory, offer, pinnedCpus, throttles } = node;
  const state = stateOf(node);
  return [
    name,
    mode,
    formatMilli(cpu.published),
    formatMilli(cpu.bound),
    describeBytes(memory.published),
    describeBytes(memory.bound),
    pinnedCpus.length > MAX_CPU_LIST_LENGTH
      ? counted(CpuSet.parse(pinnedCpus).size, "CPU")
      : pinnedCpus || "-",
    offer ? `${formatMilli(offer.cpu)}/${describeBytes(offer.memory)}` : "-",
    throttles > 0 ? `${state}; ${counted(throttles, "throttle")}` : state,
  ];
}

/** Trouble first, then throttles, then the managed nodes that have sold the most. */
function mostTelling(nodes: readonly NodeStatus[], count: number): NodeStatus[] {
  const rank = (node: NodeStatus): number =>
    troubleOf(node) !== undefined ? 3 : node.throttles > 0 ? 2 : Number(node.mode !== "off");
  return nodes.toSorted((a, b) => rank(b) - rank(a) || b.cpu.bound - a.cpu.bound).slice(0, count);
}

function summary({ nodes, total }: ClusterStatus): string {
  const tallies = {
    selling: nodes.filter(({ selling }) => selling),
    "not selling": nodes.filter(({ mode, selling }) => mode === "oversold" && !selling),
    "in colocation": nodes.filter(({ mode }) => mode === "colocation"),
    off: nodes.filter(({ mode }) => mode === "off"),
  };
  const states = Object.entries(tallies)
    .filter(([, some]) => some.length > 0)
    .map(([state, some]) => `${some.length.toLocaleString("en-US")} ${state}`);
  const sale = ({ published, bound }: Sale, describe: (amount: number) => string): string =>
    `${describe(published)} for sale, ${describe(bound)} sold` +
    (published > 0 ? ` (${Math.round((100 * bound) / published)}%)` : "");
  return formatTable([
    ["Nodes", states.join(", ")],
    [
      "CPU",
      sale(total.cpu, (milli) => counted(Number((milli / 1000).toFixed(milli < 10_000 ? 2 : 0)), "core")),
    ],
    ["Memory", sale(total.memory, describeBytes)],
  ]);
}

function troubles(nodes: readonly NodeStatus[]): string[] {
  const namesBy = new Map<string, string[]>();
  for (const node of nodes) {
    for (const trouble of [troubleOf(node), node.throttles > 0 ? "throttling batch pods" : undefined]) {
      if (trouble !== undefined) namesBy.set(trouble, [...(namesBy.get(trouble) ?? []), node.name]);
    }
  }
  const lines = [...namesBy]
    .sort(([, a], [, b]) => b.length - a.length)
    .map(([trouble, names]) =>
      printable(`${counted(names.length, "node")} ${trouble} (${someNames(names)})`),
    );
  const hidden = lines.length - MAX_TROUBLES_SHOWN;
  return [
    ...lines.slice(0, MAX_TROUBLES_SHOWN),
    ...(hidden > 0 ? [`and ${counted(hidden, "more reason")}`] : []),
  ];
}

/** The summary comes last, where it stays on the screen. */
export function formatStatus(status: ClusterStatus, maxRows = Infinity): string {
  const { nodes } = status;
  if (nodes.length === 0) return "No nodes were found.";
  const hidden = nodes.length - maxRows;
  const table = formatTable([HEADER, ...(hidden > 0 ? mostTelling(nodes, maxRows) : nodes).map(rowOf)]);
  const parts = [
    hidden > 0 ? `${table}\nand ${counted(hidden, "more node")}; --all lists them` : table,
    nodes.some(({ mode }) => mode !== "off")
      ? summary(status)
      : `Gleaner manages none of these nodes. To start: kubectl label node NAME ${MODE_LABEL}=oversold`,
    observationsInAll(nodes.flatMap(({ state }) => state.observed ?? [])),
    printable((status.pauses ?? []).map(describePause).join("\n")),
    nodes.length > FEW_NODES ? troubles(nodes).join("\n") : "",
  ];
  return parts.filter(Boolean).join("\n\n");
}
