// The flags that several daemons share.
import { type Command, InvalidArgumentError, Option } from "commander";
import type { PluginSettings } from "../../nri-plugin/link.ts";
import {
  type DialectOptions,
  dialectsOption,
  kubeconfigOption,
  namespaceOption,
  parsePort,
  parseSocket,
} from "../options.ts";

export interface DaemonOptions {
  logLevel: string;
  healthPort?: number;
}

export function addDaemon(program: Command, name: string): Command {
  return program
    .command(name)
    .helpGroup("Daemons, which the Helm chart runs:")
    .addOption(
      new Option("--log-level <level>", "how much to log")
        .choices(["debug", "info", "warn", "error"])
        .default("info"),
    )
    .option("--health-port <port>", "serve /healthz, /readyz and any /metrics on this port", parsePort);
}

export function stateDirOption(): Option {
  return new Option("--state-dir <dir>", "what must outlive the process, until the node restarts").default(
    "/run/gleaner",
  );
}

export function addKernelOptions(command: Command): Command {
  return command
    .option("--sysfs <dir>", "the machine's /sys", "/sys")
    .option("--cgroup-mount <dir>", "the machine's /sys/fs/cgroup", "/sys/fs/cgroup");
}

export interface PluginOptions extends Omit<PluginSettings, "repairIntervalMs"> {
  /** Seconds. */
  repairInterval: number;
}

function parseSeconds(text: string): number {
  const seconds = Number(text);
  if (!/^\d*\.?\d+$/.test(text) || seconds < 0.1 || seconds > 3600) {
    throw new InvalidArgumentError("Give a number of seconds from 0.1 to 3600.");
  }
  return seconds;
}

export function criSocketOption(): Option {
  return new Option("--cri-socket <path>", "the runtime's CRI socket")
    .argParser(parseSocket)
    .default("/run/containerd/containerd.sock");
}

export function addPluginOptions(command: Command): Command {
  return addKernelOptions(command)
    .option("--nri-socket <path>", "the runtime's NRI socket", parseSocket, "/var/run/nri/nri.sock")
    .addOption(criSocketOption())
    .option(
      "--cpu-manager-state <file>",
      "the kubelet's CPU manager checkpoint; unless it is absent or says none, no CPUs are assigned",
      "/var/lib/kubelet/cpu_manager_state",
    )
    .option("--repair-interval <seconds>", "how often to compare the cgroups with the plan", parseSeconds, 5);
}

export function pluginSettings({ repairInterval, ...paths }: PluginOptions): PluginSettings {
  return { ...paths, repairIntervalMs: repairInterval * 1000 };
}

export const MASTER_PORT = 9444;

export interface AgentFlags extends DialectOptions {
  observe?: boolean;
  nodeName: string;
  namespace: string;
  master?: string;
  tokenFile: string;
  stateDir: string;
  journalDir: string;
  pluginDir: string;
  kubeletPodsDir: string;
  podLogsDir: string;
  proc: string;
  sysfs: string;
  cgroupMount: string;
  criSocket: string;
  kubeconfig?: string;
}

function parseNodeName(text: string): string {
  if (/^[a-z0-9][-.a-z0-9]{0,252}$/.test(text)) return text;
  throw new InvalidArgumentError("Give a Node's name: lower-case letters, digits, dashes and dots.");
}

function parseAddress(text: string): string {
  const port = /^(?:[\w.-]+|\[[\da-f:.]+\]):(\d+)$/i.exec(text)?.[1];
  if (port === undefined)
    throw new InvalidArgumentError(`Give HOST:PORT, such as gleaner-master:${MASTER_PORT}.`);
  parsePort(port);
  return text;
}

export function addAgentOptions(command: Command): Command {
  return command
    .addOption(
      new Option("--node-name <name>", "this node's name in the cluster")
        .env("NODE_NAME")
        .argParser(parseNodeName)
        .makeOptionMandatory(),
    )
    .addOption(namespaceOption())
    .option("--observe", "change no cgroup, and report what the guard would do")
    .option(
      "--master <host:port>",
      `where the master listens (default: gleaner-master.NAMESPACE.svc:${MASTER_PORT})`,
      parseAddress,
    )
    .option(
      "--token-file <file>",
      "this pod's token for the audience gleaner-master",
      "/var/run/secrets/gleaner/token",
    )
    .addOption(stateDirOption())
    .option("--journal-dir <dir>", "where the node's history of usage is kept", "/var/lib/gleaner")
    .option(
      "--kubelet-pods-dir <dir>",
      "where the kubelet keeps pods' emptyDir volumes",
      "/var/lib/kubelet/pods",
    )
    .option("--pod-logs-dir <dir>", "where pods' logs are", "/var/log/pods")
    .option(
      "--plugin-dir <dir>",
      "where eviction and reporter plugins put their sockets",
      "/var/lib/katalyst/plugin-socks",
    )
    .option("--proc <dir>", "the machine's /proc", "/proc")
    .addOption(dialectsOption())
    .addOption(kubeconfigOption());
}
