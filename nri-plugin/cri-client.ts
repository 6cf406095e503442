import { existsSync } from "node:fs";
import { resolve } from "node:path";
import type { Client, Metadata, ServiceError } from "@grpc/grpc-js";
import type { CgroupSettings } from "../core/placement/types.ts";
import { cri } from "../proto/generated/cri.js";
import { int64 } from "./settings.ts";

const UPDATE = "/runtime.v1.RuntimeService/UpdateContainerResources";
const STATS = "/runtime.v1.RuntimeService/ListContainerStats";
const KILL = "/containerd.services.tasks.v1.Tasks/Kill";
const SIGKILL = 9;
const TIMEOUT_MS = 60_000;

type CriResult = { outcome: "done" | "gone" } | { outcome: "unreachable" | "failed"; error: string };

export interface WritableLayer {
  podUid: string;
  bytes: number;
  inodes: number;
}

/** Asks the runtime to update or kill a container, or for statistics. gRPC is loaded on first use. */
export class CriClient {
  #client: Client | undefined;

  constructor(
    private readonly socketPath: string,
    private readonly signal: AbortSignal,
  ) {
    signal.addEventListener("abort", () => this.#close(), { once: true });
  }

  /**
   * The request comes back through our own UpdateContainer hook, whose reply supplies the values of that moment.
   * It names cpusets only, so whatever weight or limit the hook is shown comes from somebody else's resize.
   */
  update(containerId: string, { cpus, mems }: Pick<CgroupSettings, "cpus" | "mems">): Promise<CriResult> {
    // `linux` is always present: containerd 1.7 writes the plugins' reply through it.
    const request = { containerId, linux: { cpusetCpus: cpus?.toString(), cpusetMems: mems?.toString() } };
    return this.#send(UPDATE, cri.UpdateContainerResourcesRequest.encode(request).finish());
  }

  /**
   * Through containerd's own API. While an NRI plugin connects, CRI's StopContainer waits until every other
   * container that is stopping has used up its grace period.
   */
  kill(containerId: string): Promise<CriResult> {
    return this.#send(KILL, cri.KillRequest.encode({ containerId, signal: SIGKILL }).finish());
  }

  /** Every container's writable layer, as the runtime last measured it. Throws when it does not answer. */
  async listWritableLayers(): Promise<WritableLayer[]> {
    const replies: Buffer[] = [];
    const result = await this.#send(STATS, new Uint8Array(), (reply) => replies.push(reply));
    if ("error" in result) throw new Error(`the runtime gives no statistics: ${result.error}`);
    return replies
      .flatMap((reply) => cri.ListContainerStatsResponse.decode(reply).stats)
      .map(({ attributes, writableLayer }) => ({
        podUid: attributes?.labels?.["io.kubernetes.pod.uid"] ?? "",
        bytes: int64(writableLayer?.usedBytes?.value),
        inodes: int64(writableLayer?.inodesUsed?.value),
      }));
  }

  async #send(method: string, request: Uint8Array, onReply?: (reply: Buffer) => void): Promise<CriResult> {
    if (!existsSync(this.socketPath))
      return { outcome: "unreachable", error: `${this.socketPath} does not exist` };
    const { Client, credentials, Metadata, status } = await import("@grpc/grpc-js");
    if (this.signal.aborted) return { outcome: "gone" };
    const client = (this.#client ??= new Client(
      `unix://${resolve(this.socketPath)}`,
      credentials.createInsecure(),
      {
        "grpc.enable_http_proxy": 0,
        // Otherwise a new client inherits the last one's back-off.
        "grpc.use_local_subchannel_pool": 1,
      },
    ));
    const metadata = new Metadata();
    metadata.set("containerd-namespace", "k8s.io");
    const error = await this.#call(client, method, Buffer.from(request), metadata, onReply);
    if (!error) return { outcome: "done" };
    if (error.code === status.NOT_FOUND || error.code === status.CANCELLED) return { outcome: "gone" };
    if (error.code !== status.UNAVAILABLE) return { outcome: "failed", error: error.details };
    this.#close();
    return { outcome: "unreachable", error: error.details };
  }

  #call(
    client: Client,
    method: string,
    request: Buffer,
    metadata: Metadata,
    onReply?: (reply: Buffer) => void,
  ): Promise<ServiceError | null> {
    const asIs = (bytes: Buffer): Buffer => bytes;
    return new Promise((settle) => {
      const cancel = (): void => call.cancel();
      const call = client.makeUnaryRequest(
        method,
        asIs,
        asIs,
        request,
        metadata,
        { deadline: Date.now() + TIMEOUT_MS },
        (error, reply) => {
          if (reply) onReply?.(reply);
          this.signal.removeEventListener("abort", cancel);
          settle(error);
        },
      );
      this.signal.addEventListener("abort", cancel, { once: true });
    });
  }

  #close(): void {
    this.#client?.close();
    this.#client = undefined;
  }
}
