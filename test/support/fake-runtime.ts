import type { Server } from "@grpc/grpc-js";
import { quotaFor, sharesFor } from "../../core/placement/cgroup-units.ts";
import type { CgroupSettings } from "../../core/placement/types.ts";
import { parseCpuset } from "../../host/cgroup/cpuset.ts";
import { fromWire, overlay, toWire } from "../../nri-plugin/settings.ts";
import { nri } from "../../proto/generated/nri.js";
import type { FakeCgroups } from "./fake-cgroups.ts";
import { serveCri } from "./fake-cri.ts";
import { type EventName, FakeNri } from "./fake-nri.ts";

export interface FakePod {
  /** Of its own cgroup, or of the parent that it was given. */
  path: string;
  pausePath: string;
  wire: nri.PodSandbox.$Properties;
}

export interface FakeContainer {
  id: string;
  name: string;
  path: string;
  pod: FakePod;
  stored: CgroupSettings;
  annotations: Record<string, string>;
  state: nri.ContainerState;
}

export interface PodOptions {
  labels?: Record<string, string>;
  annotations?: Record<string, string>;
  runtimeHandler?: string;
  /** The kubelet's totals. */
  resources?: CgroupSettings;
  /** As crictl can make it: with no uid, and with its containers in the runtime's own cgroup. */
  bare?: boolean;
}

/** What the kubelet asks for a CPU request and limit. */
export function cpu(requestMilli: number, limitMilli?: number): CgroupSettings {
  return {
    cpuShares: sharesFor(requestMilli),
    cpuQuota: limitMilli && quotaFor(limitMilli),
    cpuPeriod: 100_000,
  };
}

/** containerd and the kubelet, as a plugin sees them: 2.4 with cgroupfs on v1, 1.7.24 with systemd on v2. */
export class FakeRuntime {
  readonly nri: FakeNri;
  readonly tier: string;
  /** The id of each container that a CRI client updated. */
  readonly criUpdates: string[] = [];
  /** Can hold an update up, before the plugin is asked about it or after. */
  whileUpdating?: (container: FakeContainer, stage: "received" | "answered") => unknown;
  readonly #pods = new Set<FakePod>();
  readonly #containers = new Map<string, FakeContainer>();
  readonly #lastUpdates = new WeakMap<FakeContainer, Promise<void>>();
  #cri: Server | undefined;
  #count = 0;

  constructor(
    private readonly cgroups: FakeCgroups,
    private readonly sockets: { nriSocket: string; criSocket: string },
  ) {
    this.tier = this.#isSystemd ? "kubepods.slice/kubepods-burstable.slice" : "kubepods/burstable";
    cgroups.create(this.tier);
    this.nri = new FakeNri(sockets.nriSocket, this.#isSystemd, () => ({
      pods: Array.from(this.#pods, ({ wire }) => wire).reverse(),
      containers: Array.from(this.#containers.values(), (container) => this.#wireOf(container)).reverse(),
    }));
  }

  async listen({ cri = true } = {}): Promise<void> {
    await this.nri.listen();
    if (!cri) return;
    this.#cri = await serveCri(this.sockets.criSocket, async ({ containerId, linux }) => {
      const container = this.#containers.get(containerId);
      if (!container) return false;
      this.criUpdates.push(containerId);
      await this.update(container, {
        cpus: parseCpuset(linux.cpusetCpus),
        mems: parseCpuset(linux.cpusetMems),
      });
      return true;
    });
  }

  async close(): Promise<void> {
    this.#cri?.forceShutdown();
    await this.nri.close();
  }

  /** The pod's uid is its name with "-uid". */
  async runPod(
    name: string,
    { labels, annotations, runtimeHandler, resources = {}, bare = false }: PodOptions = {},
  ): Promise<FakePod> {
    const id = `sandbox${++this.#count}`;
    const uid = `${name}-uid`;
    const own = this.#isSystemd ? `kubepods-burstable-pod${uid.replaceAll("-", "_")}.slice` : `pod${uid}`;
    const path = bare ? "k8s.io" : `${this.tier}/${own}`;
    const seen = new Date(this.#count * 1000).toISOString();
    const linux = { cgroupParent: `/${path}`, podResources: toWire(resources) };
    const wire = bare
      ? { id, name, annotations }
      : {
          id,
          uid,
          name,
          namespace: "default",
          labels,
          runtimeHandler,
          annotations: { ...annotations, "kubernetes.io/config.seen": seen },
          linux,
        };
    const pod = { path, pausePath: this.#pathIn(path, id), wire };
    this.cgroups.create(path);
    this.cgroups.apply(path, { cpuShares: 2, ...resources });
    this.cgroups.create(pod.pausePath);
    this.#pods.add(pod);
    await this.nri.send("RunPodSandbox", { pod: wire });
    return pod;
  }

  async create(pod: FakePod, name: string, resources: CgroupSettings): Promise<FakeContainer> {
    const id = `container${++this.#count}`;
    const state = nri.ContainerState.CONTAINER_UNKNOWN;
    const container = {
      id,
      name,
      pod,
      path: this.#pathIn(pod.path, id),
      stored: resources,
      annotations: {},
      state,
    };
    const { adjust } = nri.CreateContainerResponse.decode(await this.send("CreateContainer", container));
    const created = {
      ...container,
      stored: overlay(resources, fromWire(adjust?.linux?.resources)),
      annotations: { ...adjust?.annotations },
      state: nri.ContainerState.CONTAINER_CREATED,
    };
    this.#containers.set(id, created);
    return created;
  }

  /** `whileStarting` runs when the cgroup exists and the runtime does not yet count the container as running. */
  async start(container: FakeContainer, whileStarting?: () => unknown): Promise<FakeContainer> {
    this.cgroups.create(container.path);
    this.cgroups.apply(container.path, container.stored);
    await this.send("StartContainer", container);
    await whileStarting?.();
    container.state = nri.ContainerState.CONTAINER_RUNNING;
    await this.send("PostStartContainer", container);
    return container;
  }

  /** A pod with one container, called main. */
  async run(name: string, resources: CgroupSettings, options: PodOptions = {}): Promise<FakeContainer> {
    const pod = await this.runPod(name, { resources: options.bare ? {} : resources, ...options });
    return this.start(await this.create(pod, "main", resources));
  }

  /** Resolves with the number of updates in the plugin's reply. */
  async update(container: FakeContainer, request: CgroupSettings): Promise<number> {
    await this.whileUpdating?.(container, "received");
    const reply = await this.send("UpdateContainer", container, toWire(request));
    const { update } = nri.UpdateContainerResponse.decode(reply);
    const own = update.find(({ containerId }) => containerId === container.id);
    // containerd asks the plugins first, and then writes one update of a container at a time.
    const written = Promise.allSettled([this.#lastUpdates.get(container)]).then(async () => {
      await this.whileUpdating?.(container, "answered");
      container.stored = overlay(container.stored, overlay(request, fromWire(own?.linux?.resources)));
      if (container.state === nri.ContainerState.CONTAINER_RUNNING && this.#containers.has(container.id))
        this.cgroups.apply(container.path, container.stored);
    });
    this.#lastUpdates.set(container, written);
    await written;
    await this.send("PostUpdateContainer", container);
    return update.length;
  }

  async stop(container: FakeContainer): Promise<void> {
    this.#containers.delete(container.id);
    await this.send("StopContainer", container);
    this.cgroups.remove(container.path);
  }

  /** Ends a pod and its containers without any event. */
  vanish(pod: FakePod): void {
    for (const container of this.#containers.values())
      if (container.pod === pod) this.#containers.delete(container.id);
    this.#pods.delete(pod);
    this.cgroups.remove(pod.path);
  }

  send(
    event: EventName,
    container: FakeContainer,
    linuxResources?: nri.LinuxResources.$Properties,
  ): Promise<Uint8Array> {
    return this.nri.send(event, {
      pod: container.pod.wire,
      container: this.#wireOf(container),
      linuxResources,
    });
  }

  get #isSystemd(): boolean {
    return this.cgroups.version === 2;
  }

  #pathIn(parent: string, id: string): string {
    return parent.endsWith(".slice") ? `${parent}/cri-containerd-${id}.scope` : `${parent}/${id}`;
  }

  #wireOf({ id, name, pod, path, stored, annotations, state }: FakeContainer): nri.Container.$Properties {
    const slice = pod.path.split("/").at(-1) ?? "";
    const cgroupsPath = slice.endsWith(".slice") ? `${slice}:cri-containerd:${id}` : `/${path}`;
    return {
      id,
      name,
      podSandboxId: pod.wire.id,
      state,
      annotations,
      linux: { cgroupsPath, resources: toWire(stored) },
    };
  }
}
