import { z } from "zod";
import { ApiError, type KubeClient } from "../../kube/client.ts";

const patchSchema = z.object({
  metadata: z.object({ resourceVersion: z.string() }),
  binaryData: z.record(z.string(), z.string()),
});

export interface AccountCluster {
  client: KubeClient;
  /** By name. */
  objects: Map<string, z.infer<typeof patchSchema>>;
  /** Called for each write. It may fail before it takes effect, or after. */
  fault: () => "refused" | "unanswered" | undefined;
}

/** The account's ConfigMaps in memory, with the API server's check of their versions. */
export function accountCluster(): AccountCluster {
  const cluster: AccountCluster = {
    objects: new Map(),
    fault: () => undefined,
    client: {
      lines() {
        throw new Error("the account watches nothing");
      },
      async request({ method, path, body, schema }) {
        await Promise.resolve();
        const name = path.slice(path.lastIndexOf("/") + 1);
        const stored = cluster.objects.get(name) ?? { metadata: { resourceVersion: "0" }, binaryData: {} };
        if (method !== "PATCH") return schema.parse(stored);
        const { metadata, binaryData } = patchSchema.parse(body);
        if (metadata.resourceVersion !== stored.metadata.resourceVersion) throw new ApiError(409, "conflict");
        const fault = cluster.fault();
        const resourceVersion = String(Number(metadata.resourceVersion) + 1);
        if (fault !== "refused") cluster.objects.set(name, { metadata: { resourceVersion }, binaryData });
        if (fault) throw new ApiError(0, fault);
        return schema.parse({});
      },
    },
  };
  return cluster;
}

export function storedBytes({ objects }: AccountCluster, name: string): number {
  return Buffer.byteLength(Object.values(objects.get(name)?.binaryData ?? {}).join(""), "base64");
}
