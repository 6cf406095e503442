// `gleaner import` turns the policy objects of other colocation systems (peers) into Gleaner's. In pure/, one converter for
// each format reads its objects through PeerField, which keeps track of every value that is not carried over.
import type { Command } from "commander";
import { valueAt } from "../../core/base/json-value.ts";
import { addFileOptions, type FileOptions, outputOption } from "../options.ts";
import { printable, printJson } from "../terminal.ts";
import type { Dropped } from "./pure/field.ts";

/** The fields under their objects and reasons, so that a reason that many share is given once. */
function formatDropped(dropped: readonly Dropped[]): string {
  const byObject = new Map<string, Map<string, string[]>>();
  for (const { object, field, reason } of dropped) {
    const byReason = byObject.get(object) ?? new Map<string, string[]>();
    const fields = byReason.get(reason) ?? [];
    if (field !== "*") fields.push(field);
    byObject.set(object, byReason.set(reason, fields));
  }
  return [...byObject]
    .flatMap(([object, byReason]) =>
      [...byReason].flatMap(([reason, fields]) => [
        `dropped: ${object}: ${reason}`,
        ...fields.map((field) => `    ${field}`),
      ]),
    )
    .join("\n");
}

interface ImportOptions extends FileOptions {
  output: string;
}

async function importPolicies({ filename, recursive, output }: ImportOptions): Promise<void> {
  const { parseEmbedded, readManifests } = await import("../manifests/read.ts");
  const { formatYaml } = await import("../manifests/yaml.ts");
  const { importObjects } = await import("./pure/import.ts");

  const imported = importObjects(await readManifests(filename, { recursive }), parseEmbedded);
  if (output === "json") {
    printJson(imported);
    return;
  }
  const { objects, dropped } = imported;
  process.stdout.write(objects.map(formatYaml).join("---\n"));
  if (dropped.length > 0) console.error(printable(formatDropped(dropped)));
  for (const { metadata, spec } of objects) {
    const unsold = ["cpu", "memory"].filter((name) => valueAt(spec, ["reserve", name]) === "100%");
    if (unsold.length > 0)
      console.error(`note: the policy ${metadata.name} sells no ${unsold.join(" and no ")}`);
  }
  if (objects.some(({ kind }) => kind === "HorizontalPodAutoscaler"))
    console.error(
      "note: delete each EffectiveHorizontalPodAutoscaler first, since two autoscalers cannot share a workload",
    );
  if (objects.some(({ kind }) => kind === "WorkloadProfile"))
    console.error("note: an autoscaler can read a forecast only with the chart's value metricsApi.external");
  if (objects.length === 0) console.error("note: the input makes no policy or rule");
}

export function addImportCommand(program: Command): void {
  addFileOptions(program.command("import"))
    .helpGroup("Without a cluster:")
    .summary("turn the policies of Crane, Katalyst, Koordinator, openFuyao and Volcano into Gleaner's")
    .description(
      "Prints ColocationPolicies and ColocationRules that do what the peers' policy objects did, and lists on " +
        "standard error each field that is not carried over as it is, with the reason. Give all objects in one " +
        "run: they refer to each other, and several make one policy. Crane's EffectiveHorizontalPodAutoscaler becomes a " +
        "WorkloadProfile and a HorizontalPodAutoscaler.",
    )
    .addOption(outputOption(["yaml", "json"]))
    .addHelpText("after", "\nExample:\n  gleaner import -f crane/ | kubectl apply -f -")
    .action(importPolicies);
}
