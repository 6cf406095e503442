import { apiPath } from "../../kube/client.ts";
import { NODES, nodeSchema } from "../../kube/resources.ts";
import { listAll } from "../list-all.ts";
import { podsOf, readinessOf } from "./own-pods.ts";
import { persist, type Session, waitOut, write } from "./session.ts";

/** No pod is converted or steered after this, and none is refused because the webhook has gone. */
export async function stopAdmission(session: Session): Promise<void> {
  // With the other gone first, it would refuse oversold pods for not having been converted.
  for (const kind of ["validating", "mutating"]) {
    const path = `/apis/admissionregistration.k8s.io/v1/${kind}webhookconfigurations/gleaner`;
    await persist(session, () => write(session, { method: "DELETE", path }));
  }
  session.say("Deleted the webhook configurations.");
}

/** The nodes on which a deleted pod can be expected to end. */
export async function readyNodes({ client }: Session): Promise<Set<string | undefined>> {
  const nodes = await listAll(client, NODES, nodeSchema);
  return new Set(nodes.filter((node) => readinessOf(node) === "True").map(({ metadata }) => metadata.name));
}

/** A master would put back all that is taken off the Nodes. */
export async function stopMaster(session: Session): Promise<void> {
  const path = apiPath`/apis/apps/v1/namespaces/${session.namespace}/deployments/gleaner-master/scale`;
  await persist(session, () => write(session, { method: "PATCH", path, body: { spec: { replicas: 0 } } }));
  let left = 0;
  await waitOut(session, async () => {
    const [pods, ready] = await Promise.all([podsOf(session, "master"), readyNodes(session)]);
    const isAlive = ({ spec, status }: (typeof pods)[number]): boolean =>
      !["Succeeded", "Failed"].includes(status.phase ?? "") && (!spec.nodeName || ready.has(spec.nodeName));
    return (left = pods.filter(isAlive).length);
  });
  if (left > 0) throw new Error("the pods of gleaner-master do not end; see that nothing scales it up again");
  session.say("Stopped the master.");
}
