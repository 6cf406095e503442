// The stored account holds every namespace. Whoever may not read it gets their own part from the master.
import { z } from "zod";
import { type AccountReport, accountReportSchema, type ReportQuery } from "../../core/service-api/account.ts";
import { accountReport } from "../../core/service-api/account-view.ts";
import { API_ROOT } from "../../core/service-api/common.ts";
import { ROUTES } from "../../core/service-api/routes.ts";
import { ApiError, apiPath, clientFor, ignoreUnreadable, type KubeClient } from "../../kube/client.ts";
import { type ClusterAccess, findCluster } from "../../kube/cluster-access.ts";
import { loadPeriods } from "../../oss-master/account/account-store.ts";
import { masterWarning, servedResources, USUAL_NAMESPACE } from "../installation.ts";

const hasStatus = (error: unknown, status: number): error is ApiError =>
  error instanceof ApiError && error.status === status;

const bindingSchema = z.object({ subjects: z.array(z.object({ namespace: z.string().optional() })) });

/** The user's token may go there, so it is not found by a namespaced object, of which any tenant could make a namesake. */
async function findNamespace(client: KubeClient): Promise<string> {
  const path = "/apis/rbac.authorization.k8s.io/v1/clusterrolebindings/gleaner-master";
  const binding = await client.request({ path, schema: bindingSchema }).catch(ignoreUnreadable);
  return binding?.subjects[0]?.namespace ?? USUAL_NAMESPACE;
}

/** Through the API server's proxy, which passes on every header but Authorization. */
async function askMaster(
  access: ClusterAccess,
  namespace: string,
  query: ReportQuery,
): Promise<AccountReport> {
  const credentials = await access.credentials();
  const [, authorization] =
    Object.entries(credentials.headers ?? {}).find(([name]) => name.toLowerCase() === "authorization") ?? [];
  const token = /^Bearer (.+)$/.exec(String(authorization))?.[1];
  if (token === undefined) {
    throw new Error(
      `you may not read the account of all namespaces in ${namespace}, and the master shows yours only for a token, ` +
        "which these credentials lack; see docs/guides/report.md",
    );
  }
  const headers = { ...credentials.headers, "x-forwarded-access-token": token };
  const client = clientFor({ ...access, credentials: () => Promise.resolve({ ...credentials, headers }) });
  const proxy = apiPath`/api/v1/namespaces/${namespace}/services/https:gleaner-console:https/proxy`;
  const { since, by, namespace: only, cpuPrice, memoryPrice } = query;
  return client
    .request({
      path: proxy + API_ROOT + ROUTES.getReport.path,
      query: { since, by, namespace: only, cpuPrice, memoryPrice },
      schema: accountReportSchema,
    })
    .catch((error: unknown) => {
      if (!hasStatus(error, 403)) throw error;
      throw new Error(
        error.reason.includes("services/proxy")
          ? `you may not reach Gleaner's master in ${namespace}; ask for the Role gleaner-report there, as in docs/guides/report.md, or give --gleaner-namespace if Gleaner is elsewhere`
          : error.reason,
      );
    });
}

export async function readReport(
  query: ReportQuery,
  { kubeconfig, gleanerNamespace }: { kubeconfig?: string; gleanerNamespace?: string },
): Promise<{ report: AccountReport; warning?: string }> {
  const access = await findCluster({ kubeconfig });
  const client = clientFor(access);
  if ((await servedResources(client)).length === 0) {
    throw new Error("Gleaner is not installed in this cluster; see docs/start/install.md");
  }
  const namespace = gleanerNamespace ?? (await findNamespace(client));
  const reach = query.namespace === undefined ? "all" : [query.namespace];
  const [report, warning] = await Promise.all([
    loadPeriods(client, namespace, query.by).then(
      (periods) => accountReport(periods, query, reach, Date.now() / 1000),
      (error: unknown) => {
        if (hasStatus(error, 403)) return askMaster(access, namespace, query);
        if (!hasStatus(error, 404)) throw error;
        throw new Error(
          `the namespace ${namespace} holds no account: upgrade Gleaner, or give --gleaner-namespace the one that it is installed in`,
        );
      },
    ),
    masterWarning(client),
  ]);
  return { report, warning };
}
