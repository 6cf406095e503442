// The entry of the `gleaner` program. Each command has a folder, whose command.ts defines its flags. Every process loads
// all of those files, so they import their heavier code only when the command runs.
import { Command, CommanderError } from "commander";
import { codeOf, messageOf } from "../core/base/errors.ts";
import { version } from "../package.json";
import { addCheckCommand } from "./check/command.ts";
import { addConsoleCommand } from "./console/command.ts";
import {
  addNodeCommand,
  addNriPluginCommand,
  addOssAgentCommand,
  addOssMasterCommand,
  addWebhookCommand,
} from "./daemons/commands.ts";
import { addDoctorCommand } from "./doctor/command.ts";
import { addExplainCommand } from "./explain/command.ts";
import { addImportCommand } from "./import/command.ts";
import { addPauseCommands } from "./pause/command.ts";
import { addPlanCommand } from "./plan/command.ts";
import { addReplayCommand } from "./replay/command.ts";
import { addReportCommand } from "./report/command.ts";
import { addStatusCommand } from "./status/command.ts";
import { printable } from "./terminal.ts";
import { addTopologyCommand } from "./topology/command.ts";
import { addUninstallCommand } from "./uninstall/command.ts";

const program = new Command("gleaner")
  .description("Sells the CPU and memory that Kubernetes services reserve but do not use to batch pods.")
  .version(version)
  .showHelpAfterError("Add --help for usage.")
  .exitOverride()
  .addHelpText(
    "after",
    `
Examples:
  gleaner check -f job.yaml    what admission would make of a manifest
  gleaner plan -f pods.yaml    the CPUs and limits that its pods would get here
  gleaner replay --example     how much can be sold, on generated usage
  gleaner doctor               whether this node and cluster can run it
  gleaner status               what each node has for sale
  gleaner explain node/NAME    why that amount
  gleaner report               what it has gained, for each namespace
  gleaner console              the same in a browser

Exit codes: 0 done, 1 refused or failed, 2 wrong usage.`,
  );

addCheckCommand(program);
addPlanCommand(program);
addImportCommand(program);
addTopologyCommand(program);
addReplayCommand(program);
addDoctorCommand(program);
addStatusCommand(program);
addExplainCommand(program);
addPauseCommands(program);
addReportCommand(program);
addConsoleCommand(program);
addUninstallCommand(program);
addNodeCommand(program);
addNriPluginCommand(program);
addOssAgentCommand(program);
addOssMasterCommand(program);
addWebhookCommand(program);

// A reader such as head may close the pipe early.
process.stdout.on("error", (error) => process.exit(codeOf(error) === "EPIPE" ? 0 : 1));

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof CommanderError) {
    process.exitCode = error.exitCode === 0 ? 0 : 2;
  } else {
    console.error(`error: ${printable(messageOf(error))}`);
    process.exitCode = 1;
  }
}
