import { z } from "zod";
import type { GroupKind } from "../core/pod/workload.ts";
import { apiPath, ignoreNotFound, type KubeClient } from "./client.ts";

/** Within the API server's wait for the webhook. */
const READ_TIMEOUT_MS = 2000;
const GROUPS = new Map([
  ...["Deployment", "ReplicaSet", "StatefulSet", "DaemonSet"].map((kind) => [kind, "apps"] as const),
  ...["Job", "CronJob"].map((kind) => [kind, "batch"] as const),
]);
/** A name that could not lead to another path. */
const NAME = /^[a-z0-9][-.a-z0-9]{0,252}$/;

/** Reads one of Kubernetes' own workloads. Undefined for any other kind, and without `object` if it does not exist. */
export async function readWorkload(
  client: KubeClient,
  namespace: string,
  { kind, name }: { kind: string; name: string },
): Promise<{ kind: GroupKind; object?: unknown } | undefined> {
  const group = GROUPS.get(kind);
  if (group === undefined) return undefined;
  const path = apiPath`/apis/${group}/v1/namespaces/${namespace}/${kind.toLowerCase()}s/${name}`;
  const object = NAME.test(name)
    ? await client.request({ path, schema: z.unknown(), timeoutMs: READ_TIMEOUT_MS }).catch(ignoreNotFound)
    : undefined;
  return { kind: { group, kind }, object };
}

/** Says that a WorkloadProfile's target does not exist. Undefined if it does, or if that cannot be told. */
export async function missingTarget(
  client: KubeClient,
  namespace: string,
  target: { kind: string; name: string },
): Promise<string | undefined> {
  const found = await readWorkload(client, namespace, target).catch(() => undefined);
  return found && found.object === undefined
    ? `the target ${target.kind}/${target.name} does not exist in the namespace ${namespace}`
    : undefined;
}
