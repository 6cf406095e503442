import { writeFileSync } from "node:fs";
import { totalmem } from "node:os";
import { NODE_MEMORY_BYTES } from "./cgroups.ts";
import { configPath } from "./credentials.ts";
import { type Daemon, startDaemon } from "./daemons.ts";
import { SANDBOX_IMAGE } from "./images.ts";
import { runInside } from "./namespaces.ts";
import {
  CNI_PROGRAMS,
  cniFolder,
  kubeletFlags,
  kubeProxyFlags,
  MOUNT_JOURNAL,
  waitUntilReady,
  writeNodeConfig,
} from "./node-config.ts";

export const HOST_CONTAINERD_CONFIG = configPath("node-1-containerd.toml");

const CONTAINERD_SETTINGS = `version = 3
imports = []
[plugins."io.containerd.internal.v1.opt"]
  path = "/var/lib/containerd-opt"
[plugins."io.containerd.cri.v1.images".pinned_images]
  sandbox = "${SANDBOX_IMAGE}"
[plugins."io.containerd.cri.v1.runtime"]
  disable_apparmor = true
  # Some machines do not let even root lower an OOM score.
  restrict_oom_score_adj = true
[plugins."io.containerd.cri.v1.runtime".cni]
  bin_dirs = ["${CNI_PROGRAMS}"]
  conf_dir = ${JSON.stringify(cniFolder("node-1"))}
[plugins."io.containerd.nri.v1.nri"]
  # Not the machine's own plugins.
  plugin_path = "/var/lib/nri/plugins"
  plugin_config_path = "/var/lib/nri/conf.d"
`;

export const containerd: Daemon = {
  name: "containerd",
  side: "node-1",
  command: ["containerd", `--config=${HOST_CONTAINERD_CONFIG}`],
  probe: () => runInside(["crictl", "version"]),
};

export const kubelet: Daemon = {
  name: "kubelet",
  side: "node-1",
  command: ["kubelet", ...kubeletFlags("node-1")],
  probe: () => runInside(["busybox", "wget", "-qO-", "-Yoff", "http://127.0.0.1:10248/healthz"]),
};

const kubeProxy: Daemon = {
  name: "kube-proxy",
  side: "node-1",
  command: ["kube-proxy", ...kubeProxyFlags("node-1")],
};

/** node-1: the machine itself, with the cgroupfs driver. */
export async function startHostNode(): Promise<void> {
  writeFileSync(HOST_CONTAINERD_CONFIG, CONTAINERD_SETTINGS);
  writeFileSync(
    configPath("crictl.yaml"),
    "runtime-endpoint: unix:///run/containerd/containerd.sock\ntimeout: 30\n",
  );
  await writeNodeConfig("node-1", {
    cgroupDriver: "cgroupfs",
    failCgroupV1: false,
    systemReserved: { memory: String(totalmem() - NODE_MEMORY_BYTES) },
  });
  await runInside(["sh", "-ec", MOUNT_JOURNAL]);
  for (const daemon of [containerd, kubelet, kubeProxy]) await startDaemon(daemon);
  await waitUntilReady("node-1");
}
