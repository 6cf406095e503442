// `gleaner check` runs manifests through the webhook's own admission, with no cluster, and prints the result.
import type { Command } from "commander";
import type { Manifest } from "../manifests/read.ts";
import {
  addManifestOptions,
  kueueOption,
  type ManifestOptions,
  outputOption,
  priorityBandOption,
  type QueueOptions,
} from "../options.ts";
import { printable, printJson } from "../terminal.ts";
import type { AdmittedManifest } from "./pure/admit-manifests.ts";

interface CheckOptions extends ManifestOptions, QueueOptions {
  output: string;
}

const TIME_PER_FILE_MS = 8000;
const LEAST_TIME_MS = 2000;

/** Reading counts by its CPU time, so that a slow pipe takes nothing away. */
function timeLeftMs(manifests: readonly Manifest[], start: NodeJS.CpuUsage): number {
  const files = new Set(manifests.map(({ source }) => source.replace(/ \(\S+\)$/, "")));
  return Math.max(files.size * TIME_PER_FILE_MS - process.cpuUsage(start).user / 1000, LEAST_TIME_MS);
}

function printFindings(results: readonly AdmittedManifest[]): void {
  const unchecked: string[] = [];
  for (const result of results) {
    const subject = `${result.source}: ${result.kind} ${result.name}`;
    for (const warning of result.warnings) console.error(printable(`warning: ${subject}: ${warning}`));
    if ("refusal" in result) console.error(printable(`error: ${subject} is refused: ${result.refusal}`));
    else if (result.isUnchecked) unchecked.push(`${result.kind} ${result.name}`);
  }
  if (unchecked.length > 0) {
    console.error(printable(`note: not checked, as no pod template was found: ${unchecked.join(", ")}`));
  }
}

async function check(options: CheckOptions): Promise<void> {
  const { filename, recursive, namespace, dialects, output, priorityBand: priorityBands, kueue } = options;
  const { readManifests } = await import("../manifests/read.ts");
  const { formatYaml } = await import("../manifests/yaml.ts");
  const { admitManifests } = await import("./pure/admit-manifests.ts");
  const { withinTime } = await import("./time-limit.ts");

  const start = process.cpuUsage();
  const manifests = await readManifests(filename, { recursive });
  const { results, items, yaml } = withinTime(timeLeftMs(manifests, start), () => {
    const { results } = admitManifests(manifests, namespace, dialects, { priorityBands, kueue });
    const items = results.flatMap((result) => ("object" in result ? [result.object] : []));
    const needsYaml = output !== "json" && items.length === results.length;
    return { results, items, yaml: needsYaml ? items.map(formatYaml).join("---\n") : "" };
  });
  printFindings(results);
  // All or nothing, so that a pipe into kubectl never applies a part.
  if (items.length < results.length) process.exitCode = 1;
  else if (output === "json") printJson({ apiVersion: "v1", kind: "List", items });
  else process.stdout.write(yaml);
}

export function addCheckCommand(program: Command): void {
  addManifestOptions(program.command("check"))
    .helpGroup("Without a cluster:")
    .summary("print manifests as admission would leave them")
    .description(
      "Prints manifests as admission would leave them, or says why they would be refused. A workload of any kind " +
        "is shown with its pod templates admitted. The rules, policies, WorkloadProfiles, LimitRanges and " +
        "Namespaces in the same input apply. With --priority-band, so do its PriorityClasses and ResourceQuotas.",
    )
    .addOption(priorityBandOption())
    .addOption(kueueOption())
    .addOption(outputOption(["yaml", "json"]))
    .addHelpText(
      "after",
      "\nExamples:\n  gleaner check -f deploy/examples/oversold-job.yaml\n  helm template shop ./shop | gleaner check -f -",
    )
    .action(check);
}
