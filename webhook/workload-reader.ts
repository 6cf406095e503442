// What admission needs to know of the objects around a pod or a workload. Few reviews need them, so none is watched.

import { z } from "zod";
import { controllerObstacle } from "../core/admission/limit-wait.ts";
import {
  autoscalerConflict,
  type AutoscalerConflict,
  HORIZONTAL_AUTOSCALER,
  type Target,
  VERTICAL_AUTOSCALER,
} from "../core/admission/targets.ts";
import type { AdmissionContext } from "../core/admission/verdict.ts";
import { overdueKey, type ReplacingController } from "../core/pod/max-wait.ts";
import { LoadCache } from "../daemon/load-cache.ts";
import { apiPath, type KubeClient } from "../kube/client.ts";
import { missingTarget, readWorkload } from "../kube/workloads.ts";

const READ_TIMEOUT_MS = 2000;
const CACHE = { keepMs: 10_000, maxEntries: 1000 };
const AUTOSCALERS = [
  { kind: HORIZONTAL_AUTOSCALER, version: "v2", plural: "horizontalpodautoscalers" },
  { kind: VERTICAL_AUTOSCALER, version: "v1", plural: "verticalpodautoscalers" },
];

const listSchema = z.object({ items: z.array(z.unknown()) });

export interface WorkloadLookups {
  waiting(namespace: string, controller: ReplacingController): Promise<AdmissionContext["waiting"]>;
  /** This one and those below serve only warnings, so they never reject. */
  workload(namespace: string, target: Target): ReturnType<typeof readWorkload>;
  missingTarget(namespace: string, target: Target): Promise<string | undefined>;
  autoscalerConflicts(namespace: string): Promise<AutoscalerConflict[]>;
}

/** `readOverdue` gives the data of the master's ConfigMap, no older than the call. */
export function workloadReader(
  client: KubeClient,
  readOverdue: () => Promise<Record<string, string>>,
): WorkloadLookups {
  const obstacles = new LoadCache<string | undefined>(CACHE);
  return {
    async waiting(namespace, controller) {
      const key = overdueKey(namespace, controller);
      const [obstacle, overdue] = await Promise.all([
        obstacles.get(`${key}/${controller.name}`, async () =>
          controllerObstacle((await readWorkload(client, namespace, controller))?.object),
        ),
        readOverdue(),
      ]);
      return { obstacle, isOverdue: Number(overdue[key]) > Date.now() / 1000 };
    },
    workload: (namespace, target) => readWorkload(client, namespace, target).catch(() => undefined),
    missingTarget: (namespace, target) => missingTarget(client, namespace, target),
    async autoscalerConflicts(namespace) {
      const lists = AUTOSCALERS.map(async ({ kind, version, plural }) => {
        const path = apiPath`/apis/${kind.group}/${version}/namespaces/${namespace}/${plural}`;
        const { items } = await client
          .request({ path, schema: listSchema, timeoutMs: READ_TIMEOUT_MS })
          .catch(() => ({ items: [] }));
        return items.flatMap((item) => autoscalerConflict(kind, item) ?? []);
      });
      return (await Promise.all(lists)).flat();
    },
  };
}
