import { apiserver } from "./control-plane.ts";
import { startDaemon, stopDaemon } from "./daemons.ts";
import { isGuestUp, runInGuest } from "./guest-node.ts";
import { containerd, kubelet } from "./host-node.ts";
import type { Image } from "./images.ts";
import { runInside } from "./namespaces.ts";
import type { NodeName } from "./network.ts";
import { quote } from "./shell.ts";

export function runningNodes(): NodeName[] {
  return isGuestUp() ? ["node-1", "node-2"] : ["node-1"];
}

/** Runs a shell script as root on a node. */
export function runOn(node: NodeName, script: string): Promise<string> {
  return node === "node-1" ? runInside(["sh", "-ec", script]) : runInGuest(script);
}

type ContainerLabel = "pod.name" | "container.name";

/** The process of a container on node-1, given by its pod's name or else by its own. */
export function pidOfContainer(label: ContainerLabel, name: string): Promise<string> {
  const container = `crictl ps --quiet --label ${quote(`io.kubernetes.${label}=${name}`)}`;
  return runOn("node-1", `crictl inspect -o go-template --template '{{.info.pid}}' $(${container})`);
}

export async function signalContainer(
  signal: "STOP" | "KILL",
  label: ContainerLabel,
  name: string,
): Promise<void> {
  const pids = (await pidOfContainer(label, name)).split(/\s+/);
  await runOn("node-1", `kill -${signal} ${quote(...pids)}`);
}

export async function loadImages(node: NodeName, images: readonly Image[]): Promise<void> {
  const present = (await runOn(node, "ctr --namespace=k8s.io images list --quiet")).split("\n");
  for (const { name, archive } of images) {
    if (!present.includes(name)) await runOn(node, `ctr --namespace=k8s.io images import ${quote(archive)}`);
  }
}

export const RESTARTABLE = { containerd, kubelet, apiserver };

export async function restart(part: keyof typeof RESTARTABLE): Promise<void> {
  await stopDaemon(part);
  await startDaemon(RESTARTABLE[part]);
}
