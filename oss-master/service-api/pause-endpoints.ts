import { ignoreNotFound } from "../../kube/client.ts";
import { PAUSES, storedPauseSchema } from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { type Endpoints, LIST_NODES, requireRight, type ServiceCall } from "./endpoint.ts";
import { pauseNodes, type PauseSession, resumeNodes } from "./pausing.ts";

/** Both fit in the time that a request may take. */
const PATIENCE_MS = 10_000;
const EVICT_UNTIL_MS = 22_000;

async function asCaller<T>(call: ServiceCall, change: (session: PauseSession) => Promise<T>): Promise<T> {
  const { cluster, lastingClient } = call;
  await requireRight(call, LIST_NODES);
  const { dialects } = await cluster.installation();
  const signal = AbortSignal.timeout(EVICT_UNTIL_MS);
  const nodes: PauseSession["nodes"] = () => cluster.nodes();
  return change({ client: lastingClient, nodes, dialects, patienceMs: PATIENCE_MS, signal }).finally(() =>
    cluster.refresh(),
  );
}

export const pauseEndpoints: Endpoints<"listPauses" | "pauseNodes" | "resumeNodes"> = {
  listPauses: async (_, { client }) => ({
    items: (await listAll(client, PAUSES, storedPauseSchema).catch(ignoreNotFound)) ?? [],
  }),
  pauseNodes: ({ body }, call) => asCaller(call, (session) => pauseNodes(session, body)),
  resumeNodes: ({ body }, call) => asCaller(call, (session) => resumeNodes(session, body)),
};
