import { z } from "zod";
import type { WorkloadObject } from "../../core/service-api/workload-object.ts";
import type { WorkloadKind } from "../../core/service-api/workloads.ts";
import { ApiError, type KubeClient } from "../../kube/client.ts";
import { listAll } from "../../kube/watch.ts";
import { collectionPath, workloadPath } from "./lists.ts";
import { asWorkload } from "./workload-endpoints.ts";

/** The API server has said no, so nothing was stored. */
export function isRefusal(error: unknown): error is ApiError {
  return error instanceof ApiError && [400, 403, 409, 422].includes(error.status);
}

export interface WorkloadWriter {
  create(kind: WorkloadKind, namespace: string, object: object): Promise<WorkloadObject>;
  patch(workload: WorkloadObject, patch: object): Promise<WorkloadObject>;
  /** `asRead`: only if nothing at all has changed since. A namesake is never deleted. */
  remove(workload: WorkloadObject, options?: { asRead: boolean }): Promise<unknown>;
}

/** With `dryRun` the API server checks rights, admission and quota, and stores nothing. */
export function workloadWriter(client: KubeClient, dryRun?: "All"): WorkloadWriter {
  const pathOf = ({ kind, metadata }: WorkloadObject): string => workloadPath({ kind, ...metadata });
  const write = async (
    kind: WorkloadKind,
    method: "PATCH" | "POST",
    path: string,
    body: object,
  ): Promise<WorkloadObject> =>
    asWorkload(kind, await client.request({ method, path, query: { dryRun }, body, schema: z.unknown() }));
  return {
    create: (kind, namespace, object) => write(kind, "POST", collectionPath(kind, namespace), object),
    patch: (workload, patch) => write(workload.kind, "PATCH", pathOf(workload), patch),
    remove(workload, options) {
      const { uid, resourceVersion } = workload.metadata;
      return client.request({
        method: "DELETE",
        path: pathOf(workload),
        // The query of a DELETE that has a body is ignored.
        body: {
          dryRun: dryRun && [dryRun],
          propagationPolicy: "Background",
          preconditions: { uid, ...(options?.asRead && { resourceVersion }) },
        },
        schema: z.unknown(),
      });
    },
  };
}

export async function listLabelled(
  client: KubeClient,
  kind: WorkloadKind,
  namespace: string,
  labelSelector: string,
): Promise<WorkloadObject[]> {
  const objects = await listAll(client, collectionPath(kind, namespace), z.unknown(), { labelSelector });
  return objects.map((object) => asWorkload(kind, object));
}
