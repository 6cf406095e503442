// The commands that the Helm chart runs. Each turns its flags into settings, loads its daemon's code, and hands it
// to runDaemon. Only types are imported from the daemons up here, so that no process holds another daemon's code.
import { type Command, InvalidArgumentError } from "commander";
import type { MetricsApiName } from "../../core/metrics-api/protocol.ts";
import type { MetricsApiSettings } from "../../oss-master/metrics-api/metrics-api.ts";
import {
  type DialectOptions,
  dialectsOption,
  kubeconfigOption,
  kueueOption,
  namespaceOption,
  parseNamespace,
  parsePort,
  priorityBandOption,
  type QueueOptions,
} from "../options.ts";
import {
  addAgentOptions,
  addDaemon,
  addKernelOptions,
  addPluginOptions,
  type AgentFlags,
  criSocketOption,
  type DaemonOptions,
  MASTER_PORT,
  type PluginOptions,
  pluginSettings,
  stateDirOption,
} from "./options.ts";
import { runDaemon } from "./run-daemon.ts";

export function addNodeCommand(program: Command): void {
  addPluginOptions(addAgentOptions(addDaemon(program, "node")))
    .description("run nri-plugin and oss-agent in one process, as the DaemonSet does")
    .option("--undo", "only put back what Gleaner has changed on this node, and be ready once that is done")
    .action(async (flags: DaemonOptions & AgentFlags & PluginOptions & { undo?: boolean }) => {
      if (flags.undo) return (await import("../uninstall/run-undo.ts")).runUndo(flags);
      (await import("../../oss-agent/v8-flags.ts")).keepV8Small();
      const { startPlugin } = await import("../../nri-plugin/plugin.ts");
      const { runAgent } = await import("./run-agent.ts");
      await runAgent("node", flags, (context) => ({
        startPlugin: (view) => startPlugin({ ...pluginSettings(flags), ...context, view }),
      }));
    });
}

export function addNriPluginCommand(program: Command): void {
  addPluginOptions(addDaemon(program, "nri-plugin"))
    .addOption(stateDirOption())
    .addOption(dialectsOption())
    .description("pin containers and apply their limits, with the default policy and no API server")
    .action(async (options: DaemonOptions & PluginOptions) => {
      const { DEFAULT_POLICY } = await import("../../core/crd/policy.ts");
      const { startPlugin } = await import("../../nri-plugin/plugin.ts");
      await runDaemon("nri-plugin", options, (context) => {
        const plugin = startPlugin({
          ...pluginSettings(options),
          ...context,
          view: { mode: "colocation", policy: DEFAULT_POLICY, pods: new Map() },
        });
        const unready = (): string | undefined => {
          const status = plugin.status();
          return status.ready ? undefined : status.reason;
        };
        return { unready, done: plugin.done, metrics: plugin.metrics };
      });
    });
}

function parsePluginUrl(text: string): URL {
  if (text.startsWith("http://") && URL.canParse(text)) return new URL(text);
  throw new InvalidArgumentError("Give the plugin's --health-port as a URL, such as http://127.0.0.1:8081.");
}

export function addOssAgentCommand(program: Command): void {
  addKernelOptions(addAgentOptions(addDaemon(program, "oss-agent")))
    .description("measure and guard this node, and report to the master, with no plugin in the process")
    .addOption(criSocketOption())
    .option(
      "--plugin-url <url>",
      "where nri-plugin serves /readyz; without it nothing is sold",
      parsePluginUrl,
    )
    .action(async (flags: DaemonOptions & AgentFlags & { pluginUrl?: URL }) => {
      const { runAgent } = await import("./run-agent.ts");
      await runAgent("oss-agent", flags, () => ({ pluginUrl: flags.pluginUrl }));
    });
}

const METRICS_APIS = ["custom", "external"] as const satisfies MetricsApiName[];
const METRICS_API_PORT = 9446;

interface MetricsApiFlags {
  metricsApi?: MetricsApiName[];
  metricsApiPort: number;
}

function parseApis(text: string): MetricsApiName[] {
  const given = new Set(text.split(","));
  const apis = METRICS_APIS.filter((name) => given.has(name));
  if (apis.length === given.size) return apis;
  throw new InvalidArgumentError("Give custom, external or custom,external.");
}

function addMetricsApiOptions(command: Command): Command {
  return command
    .option(
      "--metrics-api <apis>",
      "serve these Kubernetes metrics APIs: custom, external or both",
      parseApis,
    )
    .option(
      "--metrics-api-port <port>",
      "the port for them, the same on every replica",
      parsePort,
      METRICS_API_PORT,
    );
}

/** Undefined while none is switched on. */
function metricsApiSettings(flags: MetricsApiFlags): MetricsApiSettings | undefined {
  return flags.metricsApi && { apis: flags.metricsApi, port: flags.metricsApiPort };
}

interface MasterFlags extends DaemonOptions, DialectOptions, MetricsApiFlags {
  observe?: boolean;
  port: number;
  consolePort?: number;
  host?: string;
  namespace: string;
  kueue?: boolean;
  kubeconfig?: string;
}

export function addOssMasterCommand(program: Command): void {
  addMetricsApiOptions(addDaemon(program, "oss-master"))
    .description("publish what each node has for sale, from its agent's reports")
    .option("--port <port>", "the port for the agents' gRPC streams", parsePort, MASTER_PORT)
    .option(
      "--console-port <port>",
      "serve the console and the service API on this port, over HTTPS",
      parsePort,
    )
    .option("--host <address>", "the address to listen on (default: all)")
    .option("--observe", "sell nothing and change no pod, and record what each node would have sold")
    .option("--kueue", "keep the quota of Kueue's flavor for spare capacity at what is for sale")
    .addOption(namespaceOption())
    .addOption(dialectsOption())
    .addOption(kubeconfigOption())
    .action(async (flags: MasterFlags) => {
      const { clientFor, tokenClients } = await import("../../kube/client.ts");
      const { findCluster } = await import("../../kube/cluster-access.ts");
      const { startMaster } = await import("../../oss-master/master.ts");
      const { port, consolePort, host, namespace, kubeconfig, dialects } = flags;
      const access = await findCluster({ kubeconfig });
      const settings = {
        client: clientFor(access),
        console:
          consolePort === undefined ? undefined : { port: consolePort, clientOf: tokenClients(access) },
        metricsApi: metricsApiSettings(flags),
        kueue: flags.kueue,
        observe: flags.observe,
      };
      await runDaemon("oss-master", flags, (context) =>
        startMaster({ ...context, ...settings, port, host, namespace, dialects }),
      );
    });
}

interface WebhookFlags extends DaemonOptions, DialectOptions, QueueOptions {
  port: number;
  namespace?: string;
  service: string;
  secret: string;
  configuration: string;
  schedulerName?: string;
  kubeconfig?: string;
  tlsCert?: string;
  tlsKey?: string;
}

async function runWebhook(flags: WebhookFlags, command: Command): Promise<void> {
  const { port, namespace, kubeconfig, tlsCert, tlsKey, dialects, schedulerName } = flags;
  const admission = { dialects, schedulerName, priorityBands: flags.priorityBand, kueue: flags.kueue };
  if ((tlsCert === undefined) !== (tlsKey === undefined))
    command.error("error: give --tls-cert and --tls-key together");
  const { connect } = await import("../../kube/client.ts");
  const { NoClusterError } = await import("../../kube/cluster-access.ts");
  const { startWebhook } = await import("../../webhook/webhook.ts");

  if (tlsCert !== undefined && tlsKey !== undefined) {
    const client = await connect({ kubeconfig }).catch((error: unknown) => {
      if (error instanceof NoClusterError) return undefined;
      throw error;
    });
    const files = { certFile: tlsCert, keyFile: tlsKey };
    return runDaemon("webhook", flags, (context) =>
      startWebhook({ ...context, port, admission, client, files, namespace }),
    );
  }
  if (!namespace) command.error("error: give --namespace, or a certificate with --tls-cert and --tls-key");
  const client = await connect({ kubeconfig });
  const managed = { ...flags, namespace };
  return runDaemon("webhook", flags, (context) =>
    startWebhook({ ...context, port, admission, client, managed }),
  );
}

export function addWebhookCommand(program: Command): void {
  addDaemon(program, "webhook")
    .summary("class, convert and steer pods, and refuse impossible requests")
    .description(
      "Serves /mutate and /validate over HTTPS. It makes and renews its own certificate, unless it is given one.",
    )
    .option("--port <port>", "the port for HTTPS", parsePort, 9443)
    .option("--namespace <name>", "the namespace of its Service and its Secret", parseNamespace)
    .option("--service <name>", "the Service that the certificate is for", "gleaner-webhook")
    .option("--secret <name>", "the Secret that keeps the certificate", "gleaner-webhook-tls")
    .option("--configuration <name>", "the webhook configurations whose caBundle it keeps", "gleaner")
    .option("--tls-cert <file>", "serve this certificate instead, read again when it changes")
    .option("--tls-key <file>", "the key for --tls-cert")
    .option("--scheduler-name <name>", "the scheduler that oversold pods are sent to")
    .addOption(priorityBandOption())
    .addOption(kueueOption())
    .addOption(dialectsOption())
    .addOption(kubeconfigOption())
    .action(runWebhook);
}
