import { connect } from "../../kube/client.ts";
import { type AgentOptions, startAgent } from "../../oss-agent/agent.ts";
import { masterHostname } from "../../proto/master-service.ts";
import { type AgentFlags, type DaemonOptions, MASTER_PORT } from "./options.ts";
import { type DaemonContext, runDaemon } from "./run-daemon.ts";

/** Runs the agent as a daemon. `plugin` says where its plugin is. */
export async function runAgent(
  name: string,
  flags: DaemonOptions & AgentFlags,
  plugin: (context: DaemonContext) => Pick<AgentOptions, "startPlugin" | "pluginUrl">,
): Promise<void> {
  const { nodeName, namespace, tokenFile, kubeconfig, dialects, observe } = flags;
  const { stateDir, journalDir, pluginDir, proc, sysfs, cgroupMount, criSocket } = flags;
  const master = flags.master ?? `${masterHostname(namespace)}:${MASTER_PORT}`;
  const client = await connect({ kubeconfig });
  const podFolders = { kubeletPodsDir: flags.kubeletPodsDir, podLogsDir: flags.podLogsDir };
  const folders = { podFolders, stateDir, journalDir, pluginDir, proc, sysfs, cgroupMount };
  const settings = {
    client,
    nodeName,
    namespace,
    master,
    tokenFile,
    dialects,
    criSocket,
    observe,
    ...folders,
  };
  await runDaemon(name, flags, (context) => startAgent({ ...settings, ...context, ...plugin(context) }));
}
