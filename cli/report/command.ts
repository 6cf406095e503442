// `gleaner report` prints the account: what was sold and used, and what that has cost batch pods and services.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { z } from "zod";
import { GROUPINGS } from "../../core/account/figures.ts";
import { priceSchema, reportQuerySchema, sinceSchema } from "../../core/service-api/account.ts";
import { kubeconfigOption, outputOption, parseNamespace } from "../options.ts";
import { printJson } from "../terminal.ts";

interface ReportFlags extends z.input<typeof reportQuerySchema> {
  gleanerNamespace?: string;
  output: string;
  kubeconfig?: string;
}

function parserOf(schema: z.ZodType<string>): (text: string) => string {
  return (text) => {
    const [problem] = schema.safeParse(text).error?.issues ?? [];
    if (problem) throw new InvalidArgumentError(`${problem.message.replace(/^give/, "Give")}.`);
    return text;
  };
}

export function addReportCommand(program: Command): void {
  program
    .command("report")
    .helpGroup("On a cluster:")
    .description("show what was sold and used, how long pods waited, and what evictions wasted")
    .option("--since <duration>", "how far to look back, up to 90d", parserOf(sinceSchema), "30d")
    .addOption(new Option("--by <grouping>", "what gets a row").choices(GROUPINGS).default("namespace"))
    .option("-n, --namespace <name>", "only this namespace (default: all that you may read)", parseNamespace)
    .option("--cpu-price <price>", "of a core-hour; adds the value of what was sold", parserOf(priceSchema))
    .option("--memory-price <price>", "of a GiB-hour", parserOf(priceSchema))
    .option("--gleaner-namespace <name>", "where Gleaner is installed (default: found out)", parseNamespace)
    .addOption(outputOption(["table", "json", "csv"]))
    .addOption(kubeconfigOption())
    .action(async ({ output, kubeconfig, gleanerNamespace, ...asked }: ReportFlags, command: Command) => {
      const { data: query, error } = reportQuerySchema.safeParse(asked);
      if (error) command.error(`error: ${error.issues.map(({ message }) => message).join("; ")}`);
      const { readReport } = await import("./read-report.ts");
      const { coverageWarning, formatCsv, formatReport } = await import("./format.ts");
      const { report, warning } = await readReport(query, { kubeconfig, gleanerNamespace });
      for (const each of [warning, coverageWarning(report, query.since)])
        if (each !== undefined) console.error(`warning: ${each}`);
      if (output === "json") printJson(report);
      else console.log(output === "csv" ? formatCsv(report) : formatReport(report));
    });
}
