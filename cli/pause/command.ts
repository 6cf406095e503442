// `gleaner pause` keeps new batch pods off nodes, and `gleaner resume` lets them on again.
import { type Command, InvalidArgumentError } from "commander";
import { MAX_PAUSE_REASON_LENGTH, type PauseTarget, targetProblem } from "../../core/crd/pause.ts";
import { kubeconfigOption, outputOption } from "../options.ts";

export interface PauseFlags {
  output: string;
  selector?: string;
  evict?: boolean;
  reason?: string;
  kubeconfig?: string;
}

function parseReason(text: string): string {
  if (text.length <= MAX_PAUSE_REASON_LENGTH) return text;
  throw new InvalidArgumentError(`Give at most ${MAX_PAUSE_REASON_LENGTH} characters.`);
}

function targetOf(names: string[], { selector }: PauseFlags, command: Command): PauseTarget {
  const nodes = names.length > 0 ? names.map((name) => name.replace(/^nodes?\//, "")) : undefined;
  const problem = targetProblem({ nodes, selector });
  if (problem !== undefined) command.error(`error: ${problem}`);
  return { nodes, selector };
}

function addNodesCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .helpGroup("On a cluster:")
    .description(description)
    .argument("[nodes...]", "their names (default: all nodes)")
    .option("-l, --selector <labels>", "the nodes with these labels, such as pool=batch")
    .addOption(outputOption(["text", "json"]))
    .addOption(kubeconfigOption());
}

export function addPauseCommands(program: Command): void {
  addNodesCommand(program, "pause", "keep new batch pods off nodes, whose services stay protected")
    .option(
      "--evict",
      "also evict the batch pods there; a Job counts no failure and runs that work again, and a bare pod is lost",
    )
    .option("--reason <text>", "why, for whoever finds the nodes paused", parseReason)
    .action(async (names: string[], flags: PauseFlags, command: Command) => {
      const target = targetOf(names, flags, command);
      await (await import("./run.ts")).runPause(target, flags);
    });
  addNodesCommand(program, "resume", "let paused nodes take batch pods again").action(
    async (names: string[], flags: PauseFlags, command: Command) => {
      const target = targetOf(names, flags, command);
      await (await import("./run.ts")).runResume(target, flags);
    },
  );
}
