import { connect } from "../../kube/client.ts";
import { startPlugin } from "../../nri-plugin/plugin.ts";
import { startUndo } from "../../oss-agent/undo.ts";
import type { AgentFlags } from "../agent-options.ts";
import { runDaemon } from "../daemon.ts";
import type { DaemonOptions } from "../options.ts";
import { type PluginOptions, pluginSettings } from "../plugin-options.ts";

/** Only a repair pass can tell that all is undone, and an uninstall is waiting for that. */
const REPAIR_INTERVAL_MS = 500;

/** `gleaner node --undo`. */
export async function runUndo(flags: DaemonOptions & AgentFlags & PluginOptions): Promise<void> {
  const client = await connect({ kubeconfig: flags.kubeconfig });
  const settings = { ...pluginSettings(flags), repairIntervalMs: REPAIR_INTERVAL_MS };
  await runDaemon("node", flags, (context) =>
    startUndo({
      ...flags,
      ...context,
      client,
      startPlugin: (view, signal) => startPlugin({ ...settings, ...context, view, signal }),
    }),
  );
}
