// What the chart installs, apart from what has a check of its own: the CRDs, the DaemonSet, the webhook configurations,
// the master's Lease and its CA.
import { BATCH_PRIORITY_CLASSES } from "../../../core/pod/priority.ts";

const RBAC = "/apis/rbac.authorization.k8s.io/v1";
const ADMISSION = "/apis/admissionregistration.k8s.io/v1";

/** The path of each kind's objects. NS stands for a namespace. */
const COLLECTIONS = {
  PriorityClass: "/apis/scheduling.k8s.io/v1/priorityclasses",
  Deployment: "/apis/apps/v1/namespaces/NS/deployments",
  Service: "/api/v1/namespaces/NS/services",
  ServiceAccount: "/api/v1/namespaces/NS/serviceaccounts",
  Secret: "/api/v1/namespaces/NS/secrets",
  ConfigMap: "/api/v1/namespaces/NS/configmaps",
  ResourceQuota: "/api/v1/namespaces/NS/resourcequotas",
  Role: `${RBAC}/namespaces/NS/roles`,
  RoleBinding: `${RBAC}/namespaces/NS/rolebindings`,
  ClusterRole: `${RBAC}/clusterroles`,
  ClusterRoleBinding: `${RBAC}/clusterrolebindings`,
  APIService: "/apis/apiregistration.k8s.io/v1/apiservices",
  PodDisruptionBudget: "/apis/policy/v1/namespaces/NS/poddisruptionbudgets",
  NetworkPolicy: "/apis/networking.k8s.io/v1/namespaces/NS/networkpolicies",
  ValidatingAdmissionPolicy: `${ADMISSION}/validatingadmissionpolicies`,
  ValidatingAdmissionPolicyBinding: `${ADMISSION}/validatingadmissionpolicybindings`,
};
type Kind = keyof typeof COLLECTIONS;

export interface ChartObject {
  kind: Kind;
  name: string;
  path: string;
  /** False where Gleaner works without it, though less safely or less conveniently. */
  isNeeded: boolean;
}

/** The optional parts that are on. */
export interface ChartOptions {
  hasScheduler: boolean;
  metricsApis: readonly string[];
  isOpenShift: boolean;
}

const ROLES: Kind[] = ["Role", "RoleBinding", "ClusterRole", "ClusterRoleBinding"];
const API_SERVICES = new Map([
  ["custom", ["v1beta1.custom.metrics.k8s.io", "v1beta2.custom.metrics.k8s.io"]],
  ["external", ["v1beta1.external.metrics.k8s.io"]],
]);

export function chartObjects(namespace: string, options: ChartOptions): ChartObject[] {
  const { hasScheduler, metricsApis, isOpenShift } = options;
  const named = (kinds: Kind[], names: string[], where = namespace): ChartObject[] =>
    kinds.flatMap((kind) =>
      names.map((name) => ({
        kind,
        name,
        path: `${COLLECTIONS[kind].replace("NS", encodeURIComponent(where))}/${name}`,
        isNeeded: true,
      })),
    );
  const needed = (kinds: Kind[], ...parts: string[]): ChartObject[] =>
    named(
      kinds,
      parts.map((part) => `gleaner-${part}`),
    );
  const helpful = (kinds: Kind[], ...parts: string[]): ChartObject[] =>
    needed(kinds, ...parts).map((object) => ({ ...object, isNeeded: false }));
  const always = [
    named(
      ["PriorityClass"],
      Object.values(BATCH_PRIORITY_CLASSES).map(({ name }) => name),
    ),
    needed(["Deployment", "Service"], "master", "webhook"),
    needed(["ServiceAccount", ...ROLES], "master", "webhook", "node"),
    needed(["ClusterRole", "ClusterRoleBinding"], "master-protection", "master-queue"),
    needed(["Secret"], "master-tls", "webhook-tls"),
    helpful(["ConfigMap"], "master-learnt", "statistics", "console"),
    helpful(["ConfigMap"], "account", "account-namespaces", "account-workloads", "account-nodes"),
    helpful(["Role"], "report"),
    helpful(["Service"], "console"),
    helpful(["ClusterRole"], "viewer", "editor"),
    helpful(["PodDisruptionBudget"], "master", "webhook"),
    helpful(["NetworkPolicy"], "master"),
    helpful(
      ["ValidatingAdmissionPolicy", "ValidatingAdmissionPolicyBinding"],
      "master-nodes",
      "master-pods",
      "master-queue",
      "no-takeover",
      "pauses",
      "secrets",
    ),
    helpful(["ResourceQuota"], "critical-pods"),
    isOpenShift ? helpful(["RoleBinding"], "scc-privileged", "scc-nonroot-v2") : [],
  ];
  const scheduler = [
    needed(["Deployment", "ConfigMap", "ServiceAccount", "Role", "RoleBinding"], "scheduler"),
    needed(["ClusterRoleBinding"], "as-kube-scheduler", "as-volume-scheduler"),
    helpful(["PodDisruptionBudget"], "scheduler"),
  ];
  const metrics = [
    named(
      ["APIService"],
      metricsApis.flatMap((api) => API_SERVICES.get(api) ?? []),
    ),
    needed(["Service", "NetworkPolicy", ...ROLES], "metrics-api"),
    needed(["Secret"], "metrics-api-tls"),
    named(["RoleBinding"], ["gleaner-front-proxy"], "kube-system"),
  ];
  return [...always, ...(hasScheduler ? scheduler : []), ...(metricsApis.length > 0 ? metrics : [])].flat();
}
