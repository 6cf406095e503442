import { z } from "zod";
import { leasePath, MASTER_LEASE } from "../../kube/resources.ts";
import { ACCOUNT_CONFIG_MAPS } from "../../oss-master/account/account-store.ts";
import { learntPath } from "../../oss-master/agents/learnt-store.ts";
import { historyPath } from "../../oss-master/service-api/history-recorder.ts";
import { AGENT_SERVICE_ACCOUNT, TOKEN_AUDIENCE, TRUST_CONFIG_MAP } from "../../proto/master-service.ts";
import type { FakeApiServer } from "./fake-api-server.ts";

const reviewSchema = z.object({ spec: z.object({ token: z.string() }) });

/** Makes the empty objects that the chart makes for the master. An agent's token is then its node's name. */
export function installMaster(api: FakeApiServer, namespace: string): void {
  api.put(`/api/v1/namespaces/${namespace}/serviceaccounts/gleaner-master`);
  api.put(`/api/v1/namespaces/${namespace}/secrets/gleaner-master-tls`);
  api.put(`/api/v1/namespaces/${namespace}/configmaps/${TRUST_CONFIG_MAP.name}`);
  api.put(learntPath(namespace));
  api.put(historyPath(namespace));
  for (const name of ACCOUNT_CONFIG_MAPS) api.put(`/api/v1/namespaces/${namespace}/configmaps/${name}`);
  api.put(leasePath(namespace, MASTER_LEASE));
  api.intercept = ({ path, body }) => {
    if (!path.endsWith("/tokenreviews")) return undefined;
    const user = {
      username: `system:serviceaccount:${namespace}:${AGENT_SERVICE_ACCOUNT}`,
      extra: { "authentication.kubernetes.io/node-name": [reviewSchema.parse(body).spec.token] },
    };
    return { status: 201, body: { status: { authenticated: true, audiences: [TOKEN_AUDIENCE], user } } };
  };
}
