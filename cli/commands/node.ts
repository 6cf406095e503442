import type { Command } from "commander";
import { addAgentOptions, type AgentFlags } from "../agent-options.ts";
import { addDaemon, type DaemonOptions } from "../options.ts";
import { addPluginOptions, type PluginOptions, pluginSettings } from "../plugin-options.ts";

export function addNodeCommand(program: Command): void {
  addPluginOptions(addAgentOptions(addDaemon(program, "node")))
    .description("run nri-plugin and oss-agent in one process, as the DaemonSet does")
    .option("--undo", "only put back what Gleaner has changed on this node, and be ready once that is done")
    .action(async (flags: DaemonOptions & AgentFlags & PluginOptions & { undo?: boolean }) => {
      if (flags.undo) return (await import("../uninstall/run-undo.ts")).runUndo(flags);
      (await import("../../oss-agent/v8-flags.ts")).keepV8Small();
      const { startPlugin } = await import("../../nri-plugin/plugin.ts");
      const { runAgent } = await import("../run-agent.ts");
      await runAgent("node", flags, (context) => ({
        startPlugin: (view) => startPlugin({ ...pluginSettings(flags), ...context, view }),
      }));
    });
}
