import { existsSync, statSync } from "node:fs";
import { join, resolve } from "node:path";
import { z } from "zod";
import {
  asSeenBy,
  inspectNriSocket,
  isContained,
  listProcesses,
  readKernelFeatures,
  readProcess,
  sharesOurCgroups,
} from "../../host/inspect-machine.ts";
import { askRuntime, type RuntimeAnswers } from "./ask-runtime.ts";
import { readContainerdConfig, readCpuManagerPolicy, readKubeletSettings, readOsId } from "./config-files.ts";
import { flagValue, isGleanerPlugin, programOf, type RunningProcess } from "./pure/command-line.ts";
import { type ContainerdConfig, ContainerdSettings, USUAL_CONFIG } from "./pure/containerd-config.ts";
import { type MachineFacts, USUAL_PATHS } from "./pure/facts.ts";
import { type Fact, known, Unknown } from "./pure/finding.ts";
import { MARKER_PATHS, type Platform, recognisePlatform, titleOf } from "./pure/platforms.ts";

/** Whatever is not given is asked of the running programs, or looked for in its usual place. */
export interface NodeFlags {
  criSocket?: string;
  nriSocket?: string;
  containerdConfig?: string;
  cpuManagerState?: string;
  cgroupMount?: string;
  proc?: string;
}

const RANCHER_SOCKET = "/run/k3s/containerd/containerd.sock";
const RANCHER_CONFIGS = ["k3s", "rke2"].map(
  (name) => `/var/lib/rancher/${name}/agent/etc/containerd/config.toml`,
);
/** The distributions' own come first: Docker's containerd may run beside them. */
const CRI_SOCKETS = [
  RANCHER_SOCKET,
  "/run/k0s/containerd.sock",
  "/var/snap/microk8s/common/run/containerd.sock",
  "/run/crio/crio.sock",
  USUAL_PATHS.criSocket,
];

/** The agent is process 1 of its container, unless its pod is in the node's PID namespace. */
function agentInOurContainer(proc: string, isInPod: boolean): RunningProcess | undefined {
  const init = readProcess(proc, 1);
  if (init && isGleanerPlugin(init)) return init;
  if (!isInPod) return undefined;
  return listProcesses(proc).find((each) => isGleanerPlugin(each) && sharesOurCgroups(proc, each.pid));
}

/** In the agent's pod, its flags say where the node's files are mounted. */
function agentFlags({ proc }: NodeFlags, root: string): NodeFlags | undefined {
  const isInPod = process.env.KUBERNETES_SERVICE_HOST !== undefined;
  // With --proc, our own processes matter only in a pod: there the given folder is the node's, and does not show us.
  if (proc !== undefined && !isInPod) return undefined;
  const agent = agentInOurContainer(join(root, "proc"), isInPod);
  if (!agent) return undefined;
  const flag = (name: string): string | undefined => flagValue(agent.argv, name);
  return {
    criSocket: flag("cri-socket"),
    nriSocket: flag("nri-socket"),
    cpuManagerState: flag("cpu-manager-state"),
    cgroupMount: flag("cgroup-mount"),
    proc: flag("proc"),
  };
}

interface ConfigPlace {
  path: string;
  isOptional: boolean;
  reach: (path: string) => string;
}

function locateConfig(
  { name, pid }: RuntimeAnswers,
  { criSocket, proc, containerdConfig }: NodeFlags & Record<"criSocket" | "proc", string>,
): Fact<ConfigPlace> {
  if (name !== "containerd") return new Unknown("only containerd's config is read");
  if (containerdConfig !== undefined)
    return { path: resolve(containerdConfig), isOptional: false, reach: (each) => each };
  const process = pid === undefined ? undefined : readProcess(proc, pid);
  if (!process || !programOf(process).includes("containerd")) {
    return new Unknown("containerd's process is not visible; name its config with --containerd-config");
  }
  const reach = asSeenBy(proc, process.pid);
  const named = flagValue(process.argv, "config", "c");
  if (named !== undefined) return { path: named, isOptional: false, reach };
  if (!criSocket.endsWith(RANCHER_SOCKET)) return { path: USUAL_CONFIG, isOptional: true, reach };
  // k3s hides its containerd's flags.
  const path = RANCHER_CONFIGS.find((each) => existsSync(reach(each)));
  return path === undefined
    ? new Unknown("containerd's config is not in /var/lib/rancher; name it with --containerd-config")
    : { path, isOptional: false, reach };
}

/** `signs` are what the runtime shows. A pod's processes do not count: it may hold a cluster of its own. */
function findPlatform(
  proc: string,
  processes: readonly RunningProcess[],
  signs: readonly (string | undefined)[],
): Platform | undefined {
  const reach = asSeenBy(proc, 1);
  const titles = processes
    .filter((each) => /^(k3s|rke2|k0s|kubelite)\b/.test(programOf(each)) && !isContained(proc, each.pid))
    .map(titleOf);
  const markers = MARKER_PATHS.filter((path) => existsSync(reach(path)));
  return recognisePlatform(
    [...signs, ...titles, ...markers, readOsId(reach)].filter((each) => each !== undefined),
  );
}

function configuredNriSocket(config: Fact<ContainerdConfig>, version: string): string | undefined {
  if (config instanceof Unknown) return undefined;
  return z.string().min(1).safeParse(new ContainerdSettings(config, version).nri("socket_path")?.value).data;
}

/** `root` is where the usual places are looked for. */
export async function gatherNode(given: NodeFlags, root = "/"): Promise<Fact<MachineFacts>> {
  const ofAgent = agentFlags(given, root);
  const flags = { ...ofAgent, ...given };
  const proc = flags.proc ?? join(root, "proc");
  const processes = listProcesses(proc);
  const kubelet = processes.find((each) => programOf(each) === "kubelet" && !isContained(proc, each.pid));
  const settings = kubelet && readKubeletSettings(proc, kubelet);
  const criSocket =
    flags.criSocket ??
    settings?.criSocket ??
    CRI_SOCKETS.map((path) => join(root, path)).find((path) => existsSync(path)) ??
    join(root, USUAL_PATHS.criSocket);

  const answers = await askRuntime(criSocket);
  const running = "fault" in answers ? undefined : answers;
  const place = running
    ? locateConfig(running, { ...flags, criSocket, proc })
    : new Unknown("the runtime could not be asked");
  const platform = findPlatform(proc, processes, [criSocket, running?.version, known(place)?.path]);
  const checkpoint = settings?.rootDir
    ? join(settings.rootDir, "cpu_manager_state")
    : platform?.cpuManagerState;
  const cpuManagerState = flags.cpuManagerState ?? join(root, checkpoint ?? USUAL_PATHS.cpuManagerState);
  const isNode = Object.keys(flags).length > 0 || kubelet !== undefined || existsSync(cpuManagerState);
  if ("fault" in answers && !isNode) {
    return new Unknown(
      "this machine shows no kubelet and no CRI runtime; to check a node, run gleaner doctor on it as root",
    );
  }
  let runtime: MachineFacts["runtime"];
  let nriSocket = flags.nriSocket ?? join(root, USUAL_PATHS.nriSocket);
  if ("fault" in answers) {
    runtime = answers;
  } else {
    // containerd makes its socket anew at each start.
    const startedAtMs = statSync(criSocket).mtimeMs;
    const config =
      place instanceof Unknown
        ? place
        : readContainerdConfig({ ...place, startedAtMs, release: answers.version, platform });
    nriSocket = flags.nriSocket ?? configuredNriSocket(config, answers.version) ?? nriSocket;
    runtime = { ...answers, config, ...inspectNriSocket(nriSocket, proc, answers.pid) };
  }
  const cgroupMount = flags.cgroupMount ?? join(root, "sys/fs/cgroup");
  return {
    isAgentPod: ofAgent !== undefined,
    // A fix is pasted into another shell, so it needs absolute paths.
    paths: {
      criSocket: resolve(criSocket),
      nriSocket: resolve(nriSocket),
      cpuManagerState: resolve(cpuManagerState),
    },
    platform,
    runtime,
    kubelet: {
      policy: readCpuManagerPolicy(cpuManagerState),
      configured: settings?.configured,
      unread: settings?.unread,
    },
    kernel: readKernelFeatures(proc, cgroupMount) ?? new Unknown(`nothing is mounted on ${cgroupMount}`),
    processes: processes.length > 0 ? processes : new Unknown(`${proc} shows no process`),
  };
}

export function isInAgentPod(root = "/", given: NodeFlags = {}): boolean {
  return agentFlags(given, root) !== undefined;
}
