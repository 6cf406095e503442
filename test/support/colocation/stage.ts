// What all arms of the colocation benchmark share: the programs, and the two online pods.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { NODE_MEMORY_BYTES } from "../../lab/cgroups.ts";
import { runIn, takeMemory } from "../../lab/exec.ts";
import { buildProgramsImage } from "../../lab/images.ts";
import type { Cgroup } from "../../lab/kernel.ts";
import { kubectl } from "../../lab/kubectl.ts";
import { loadImages } from "../../lab/nodes.ts";
import { labPath } from "../../lab/paths.ts";
import { waitFor } from "../../lab/progress.ts";
import { installColocationPackages } from "../../lab/requirements.ts";
import { run } from "../../lab/shell.ts";
import { startPod } from "../../lab/workloads.ts";

export const KEYS = 256;
const VALUE_BYTES = 512 * 1024;
/** Of the node's allocatable, so that the growing batch pod fills the node within one run. */
export const UNHELD_MIB = 2800;

export interface Stage {
  image: string;
  loadProgram: string;
  address: string;
  service: Cgroup;
  /** Stands for the node's other services, whose memory is in use. */
  neighbour: Cgroup;
}

async function compile(name: string): Promise<string> {
  const program = labPath("colocation", name);
  mkdirSync(labPath("colocation"), { recursive: true });
  await run(["gcc", "-O2", "-Wall", "-o", program, join(import.meta.dirname, `${name}.c`), "-lm"]);
  return program;
}

export async function buildPrograms(): Promise<Pick<Stage, "image" | "loadProgram">> {
  await installColocationPackages();
  const image = await buildProgramsImage("localhost/colocation", {
    "redis-server": "/usr/bin/redis-check-rdb",
    "redis-cli": "/usr/bin/redis-cli",
    batch: await compile("batch"),
  });
  await loadImages("node-1", [image]);
  return { image: image.name, loadProgram: await compile("load") };
}

export async function startOnlinePods(programs: Pick<Stage, "image" | "loadProgram">): Promise<Stage> {
  const command = ["redis-server", "--save", "", "--protected-mode", "no"];
  const resources = { requests: { cpu: 1, memory: "512Mi" } };
  const heldMib = Math.max(0, NODE_MEMORY_BYTES / 2 ** 20 - UNHELD_MIB);
  const [service, neighbour] = await Promise.all([
    startPod("service", {
      spec: { containers: [{ name: "main", image: programs.image, command, resources }] },
    }),
    // Guaranteed: the kubelet scales other pods' OOM scores by the machine's memory, which is far above this node's.
    startPod("neighbour", { limits: { cpu: "300m", memory: `${heldMib + 128}Mi` } }),
  ]);
  const fill = `for key = 0, ${KEYS - 1} do redis.call("set", "key:" .. key, string.rep("x", ${VALUE_BYTES})) end`;
  await waitFor("Redis", () => runIn(service, `redis-cli -e eval '${fill}' 0`));
  await runIn(neighbour, takeMemory(heldMib));
  const address = await kubectl(["get", "pod", "service", "--output=jsonpath={.status.podIP}"]);
  return { ...programs, address, service, neighbour };
}
