// The master makes the objects that it writes again when they are missing.

import { recreateIfMissing, type Recreator } from "../kube/recreate.ts";
import type { MasterContext } from "./cluster-cache.ts";
import { repeat } from "./repeat.ts";

const CHECK_INTERVAL_MS = 15_000;

export function masterRecreator({ client, log, signal }: MasterContext, namespace: string): Recreator {
  return { client, log, signal, namespace, account: "gleaner-master" };
}

/** Until the signal. It is for those that are written too seldom for a write to notice in time. */
export function keepConfigMaps(recreator: Recreator, names: readonly string[]): Promise<void> {
  const keepAll = (): Promise<unknown> =>
    Promise.all(names.map((name) => recreateIfMissing(recreator, "ConfigMap", name)));
  return repeat("keep a ConfigMap", CHECK_INTERVAL_MS, keepAll, recreator);
}
