import { randomUUID } from "node:crypto";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import {
  CLASS_LABEL,
  MEMORY_RESOURCE,
  MILLICPU_RESOURCE,
  MODE_LABEL,
  PINNING_ANNOTATION,
  STAMP_ANNOTATION,
} from "../../core/base/names.ts";
import { formatStamp } from "../../core/pod/stamp.ts";
import { NODES, POLICIES } from "../../kube/resources.ts";
import type { FakeApiServer } from "./fake-api-server.ts";
import { FakeKernel } from "./fake-kernel.ts";
import { FakeNode } from "./fake-node.ts";
import { cpu, type FakeContainer } from "./fake-runtime.ts";

export const NODE_NAME = "node-1";
const CPUS = 16;
const MI = 2 ** 20;
const CLASSES = ["oversold", "online", "offline", "online", "oversold", "online", "online"];
const PINNED_EVERY = 70;
const BUSY_EVERY = 5;
/** The node is full for the first seconds of each period, so that the guard throttles and restores. */
const SURGE = { everyMs: 10_000, forMs: 2000 };

interface LivePod {
  path: string;
  container: FakeContainer;
  /** Set for a pod that uses CPU. */
  busySinceMs?: number;
}

/** A node whose pods come and go, as the API server, the runtime and the kernel's files show it. */
export class TurnoverNode {
  readonly machine: FakeNode;
  readonly #kernel: FakeKernel;
  readonly #pods: LivePod[] = [];
  #started = 0;
  #used = { atMs: performance.now(), cpuMs: 0 };

  constructor(
    private readonly api: FakeApiServer,
    private readonly cgroupVersion: 1 | 2,
  ) {
    this.machine = new FakeNode(cgroupVersion, CPUS);
    this.#kernel = new FakeKernel(this.machine.root, cgroupVersion);
    this.machine.writeSysfs("cpu/online", `0-${CPUS - 1}`);
    this.#kernel.set(this.machine.runtime.tier.split("/")[0] ?? "", { workingSet: 1024 * MI });
    api.put(`${POLICIES}/turnover`, { spec: { protection: { watermarks: [{ name: "cpu-throttle" }] } } });
    const resources = { cpu: `${CPUS}`, memory: "8Gi", pods: "300" };
    api.put(`${NODES}/${NODE_NAME}`, {
      metadata: { labels: { [MODE_LABEL]: "oversold" } },
      status: {
        capacity: resources,
        allocatable: resources,
        conditions: [{ type: "Ready", status: "True" }],
      },
    });
  }

  /** For `gleaner node`. */
  get flags(): string[] {
    const { root, settings } = this.machine;
    writeFileSync(join(root, "token"), NODE_NAME);
    return [
      ...[`--nri-socket=${settings.nriSocket}`, `--cri-socket=${settings.criSocket}`],
      ...[`--sysfs=${settings.sysfs}`, `--cgroup-mount=${settings.cgroupMount}`],
      ...[`--state-dir=${settings.stateDir}`, `--cpu-manager-state=${settings.cpuManagerState}`],
      `--node-name=${NODE_NAME}`,
      `--proc=${this.#kernel.node.proc}`,
      `--token-file=${join(root, "token")}`,
      `--journal-dir=${join(root, "journal")}`,
      `--plugin-dir=${join(root, "plugins")}`,
    ];
  }

  /** No two pods share a name, a uid or a workload. */
  async startPod(): Promise<void> {
    const index = this.#started++;
    const id = randomUUID();
    const podClass = CLASSES[index % CLASSES.length] ?? "online";
    const isPinned = podClass === "online" && index % PINNED_EVERY === 1;
    const milli = isPinned ? 1000 : 10;
    const labels = { [CLASS_LABEL]: podClass, app: `app-${index}` };
    const annotations: Record<string, string> = isPinned ? { [PINNING_ANNOTATION]: "exclusive" } : {};
    let requests: object = { cpu: `${milli}m`, memory: "16Mi" };
    if (podClass === "oversold") {
      requests = { [MILLICPU_RESOURCE]: `${milli}`, [MEMORY_RESOURCE]: "16Mi" };
      const amounts = { cpuRequestMilli: milli, memoryRequestBytes: 16 * MI };
      annotations[STAMP_ANNOTATION] = formatStamp([{ name: "main", role: "app", ...amounts }]);
    }
    const resources = { requests, limits: isPinned || podClass === "oversold" ? requests : undefined };
    const ownerReferences = [{ kind: "StatefulSet", name: labels.app, controller: true }];
    const path = `/api/v1/namespaces/default/pods/${id}`;
    this.api.put(path, {
      metadata: { uid: `${id}-uid`, labels, annotations, ownerReferences },
      spec: { nodeName: NODE_NAME, containers: [{ name: "main", image: "app:1", resources }] },
      status: { phase: "Pending" },
    });

    const asked = podClass === "oversold" ? cpu(0) : cpu(milli, isPinned ? milli : undefined);
    const container = await this.machine.runtime.run(id, asked, { labels, annotations });
    this.#kernel.set(container.pod.path, { workingSet: 4 * MI });
    // Long ago for half of them: a pod lives for seconds here, and would otherwise never be profiled.
    const startedAt = new Date(Date.now() - (index % 2) * 3_600_000).toISOString();
    const containerID = `containerd://${container.id}`;
    const containerStatuses = [{ name: "main", ready: true, containerID, state: { running: { startedAt } } }];
    this.api.patch(path, { status: { phase: "Running", startTime: startedAt, containerStatuses } });
    this.#pods.push({
      path,
      container,
      busySinceMs: index % BUSY_EVERY === 0 ? performance.now() : undefined,
    });
  }

  async endOldestPod(): Promise<void> {
    const oldest = this.#pods.shift();
    if (!oldest) return;
    const { path, container } = oldest;
    const { runtime } = this.machine;
    this.api.patch(path, { metadata: { deletionTimestamp: new Date().toISOString() } });
    await runtime.stop(container);
    await runtime.nri.send("StopPodSandbox", { pod: container.pod.wire });
    await runtime.send("RemoveContainer", container);
    runtime.vanish(container.pod);
    await runtime.nri.send("RemovePodSandbox", { pod: container.pod.wire });
    this.api.delete(path);
  }

  /** Moves the CPU counters on to the present. */
  advance(): void {
    const atMs = performance.now();
    const share = atMs % SURGE.everyMs < SURGE.forMs ? 1 : 0.3;
    this.#used = { atMs, cpuMs: this.#used.cpuMs + (atMs - this.#used.atMs) * CPUS * share };
    const idleTicks = Math.floor((atMs - this.#used.cpuMs / CPUS) / 10);
    const line = (name: string, idle: number): string => `${name} 0 0 0 ${idle} 0 0 0 0 0 0\n`;
    const perCpu = Array.from({ length: CPUS }, (_, id) => line(`cpu${id}`, idleTicks));
    overwrite(join(this.#kernel.node.proc, "stat"), line("cpu ", idleTicks * CPUS) + perCpu.join(""));
    this.#setCpu("", this.#used.cpuMs);
    for (const { container, busySinceMs } of this.#pods) {
      if (busySinceMs !== undefined) this.#setCpu(container.pod.path, (atMs - busySinceMs) / 4);
    }
  }

  #setCpu(cgroup: string, cpuMs: number): void {
    const folder = join(this.#kernel.node.layout.roots.cpuacct, cgroup);
    const micros = Math.round(cpuMs * 1000);
    if (this.cgroupVersion === 1) overwrite(join(folder, "cpuacct.usage"), `${micros * 1000}\n`);
    else overwrite(join(folder, "cpu.stat"), `usage_usec ${micros}\nthrottled_usec 0\n`);
  }
}

/** In place, because a reader never finds a kernel's file empty. The texts only grow. */
function overwrite(path: string, text: string): void {
  writeFileSync(path, text, { flag: "r+" });
}
