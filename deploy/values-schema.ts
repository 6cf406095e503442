import { z } from "zod";
import { BATCH_PRIORITY_CLASSES, MAX_BANDS, MAX_USER_PRIORITY } from "../core/pod/priority.ts";

/**
 * `helm upgrade --reuse-values` takes the installed chart's defaults in place of these. So a value that a release
 * lacks may be absent, and the templates must then do what its default does.
 */
function added(schema: z.ZodType, description: string): z.ZodType {
  return schema.optional().describe(description);
}

const flag = z.boolean().default(false);
const text = z.string().default("");
const labels = z.record(z.string(), z.string());
const weight = z.int().min(1).max(100);
const hostPath = z
  .string()
  .regex(/^\/.*[^/]$/)
  .meta({ title: "absolute path" });
const pullPolicy = z
  .enum(["Always", "IfNotPresent", "Never"])
  .default("IfNotPresent")
  .describe("When the image is pulled.");
const electedReplicas = z.int().min(1).max(9).default(2).describe("One leads, and the others stand by.");
const dialect = z.boolean().default(true);

const port = z.int().min(0).max(65535).default(0);
const fields = z.looseObject({}).default({});

const securityFields = {
  securityContext: added(fields, "Merged over the container's security context. null removes a field."),
  podSecurityContext: added(fields, "The pods' security context."),
};

const hostNetwork = added(
  flag,
  "Runs in the node's network, for an API server that cannot reach pods. Each replica then needs a node of its own.",
);

function apiServerPort(onHost: number): z.ZodType {
  return added(
    port,
    `The port that the API server calls. 0 means ${onHost} with hostNetwork. Otherwise it means the port that the ` +
      "release already has, or else 10250, which managed clusters leave open.",
  );
}

function healthPort(onHost: number): z.ZodType {
  return added(port, `The port for probes and metrics. 0 means 8080, or ${onHost} with hostNetwork.`);
}

function priority(podClass: keyof typeof BATCH_PRIORITY_CLASSES): z.ZodType {
  const { name, value } = BATCH_PRIORITY_CLASSES[podClass];
  return added(z.int().min(-2_000_000_000).max(-1).default(value), `The value of the PriorityClass ${name}.`);
}

const podFields = {
  priorityClassName: z.string().default("system-cluster-critical").describe("The pods' PriorityClass."),
  nodeSelector: labels.default({ "kubernetes.io/os": "linux" }).describe("The pods' node selector."),
  tolerations: z.array(z.looseObject({})).default([]).describe("The pods' tolerations."),
  affinity: added(fields, "The pods' affinity."),
  ...securityFields,
};

function resources(cpu: string, memory: string, memoryLimit: string): z.ZodType {
  return z
    .looseObject({})
    .default({ requests: { cpu, memory }, limits: { memory: memoryLimit } })
    .describe("The container's requests and limits.");
}

const image = z.strictObject({
  repository: z
    .string()
    .min(1)
    .default("gleaner")
    .describe("Build deploy/Dockerfile and push it to a registry that your nodes can reach."),
  tag: text.describe("Empty means the chart's appVersion."),
  pullPolicy,
  pullSecrets: z.array(z.string()).default([]).describe("Names of Secrets in the release's namespace."),
});

const dialects = z.strictObject({
  crane: dialect.describe("Reads Crane's keys."),
  katalyst: dialect.describe("Reads Katalyst's keys."),
  openfuyao: dialect.describe("Reads openFuyao's keys."),
  koordinator: dialect.describe("Reads Koordinator's keys."),
  volcano: dialect.describe("Reads Volcano's keys."),
});

const node = z.strictObject({
  nriSocket: hostPath.default("/var/run/nri/nri.sock").describe("The runtime's NRI socket."),
  criSocket: hostPath.default("/run/containerd/containerd.sock").describe("The runtime's CRI socket."),
  kubeletRoot: hostPath
    .default("/var/lib/kubelet")
    .describe("The kubelet's --root-dir. Its cpu_manager_state and its folder pods are mounted, read-only."),
  journalDir: hostPath
    .default("/var/lib/gleaner")
    .describe("Holds the node's history of usage, which should outlive a reboot."),
  pluginDir: hostPath
    .default("/var/lib/katalyst/plugin-socks")
    .describe("Where eviction and reporter plugins put their sockets. The default is Katalyst's folder."),
  hostPID: added(
    z.boolean().default(true),
    "Gives the pods the node's PID namespace and the capability SYS_NICE, with which they make batch threads yield.",
  ),
  priorityClassName: z.string().default("system-node-critical").describe("The pods' PriorityClass."),
  nodeSelector: podFields.nodeSelector,
  tolerations: z
    .array(z.looseObject({}))
    .default([{ operator: "Exists" }])
    .describe("The pods' tolerations."),
  affinity: added(
    fields,
    "The pods' affinity. Unless it requires nodes itself, they keep off Fargate and virtual kubelets.",
  ),
  ...securityFields,
  resources: resources("50m", "96Mi", "256Mi").describe(
    "The container's requests and limits. Set no CPU limit: the runtime drops a plugin that answers late.",
  ),
});

const master = z.strictObject({
  replicas: electedReplicas,
  hostNetwork,
  healthPort: healthPort(9445),
  consolePort: added(port, "The port for the console and the service API. 0 means 8443."),
  ...podFields,
  resources: resources("50m", "128Mi", "2Gi").describe(
    "The container's requests and limits. The requests suit a small cluster.",
  ),
});

const webhook = z.strictObject({
  replicas: z.int().min(1).max(100).default(2).describe("All of them answer reviews."),
  timeoutSeconds: z.int().min(1).max(30).default(5).describe("How long the API server waits for a review."),
  excludedNamespaces: z
    .array(z.string())
    .default(["kube-system"])
    .describe("Pods here are never reviewed, nor are those in the release's own namespace."),
  hostNetwork,
  port: apiServerPort(9443),
  healthPort: healthPort(9447),
  ...podFields,
  resources: resources("25m", "64Mi", "512Mi"),
});

const shapePoint = z.strictObject({
  utilization: z
    .int()
    .min(0)
    .max(100)
    .describe("The percentage that would be sold, rising from point to point."),
  score: z.int().min(0).max(10).describe("The node's score there."),
});

const scheduler = z.strictObject({
  enabled: flag.describe("Runs the second scheduler."),
  image: z
    .strictObject({
      repository: text.describe(
        "The kube-scheduler image that your control plane runs. Required with enabled.",
      ),
      tag: text.describe(
        "Empty means the cluster's version, such as v1.37.2, or v1.37.0 if Helm is told only 1.37.",
      ),
      pullPolicy,
    })
    .describe("The scheduler's image."),
  profile: z
    .enum(["spread", "binpack", "custom"])
    .default("spread")
    .describe("The profile for oversold pods that name no scheduler."),
  resourceWeights: z
    .strictObject({
      cpu: weight.default(1).describe("The weight of oversold CPU."),
      memory: weight.default(1).describe("The weight of oversold memory."),
    })
    .describe("How much each resource counts in a node's score."),
  shape: z
    .array(shapePoint)
    .min(1)
    .default([
      { utilization: 0, score: 1 },
      { utilization: 80, score: 10 },
      { utilization: 100, score: 1 },
    ])
    .describe("For custom: a node's score by how much of it would be sold. Straight lines join the points."),
  scoreWeight: weight.default(2).describe("The weight of that score. A pod's preferred affinity weighs 2."),
  balanceWeight: weight.default(1).describe("The weight of the balance between CPU and memory."),
  existingProfile: z
    .string()
    .regex(/^([a-z0-9]([-a-z0-9.]*[a-z0-9])?)?$/)
    .default("")
    .meta({ title: "DNS name" })
    .describe("In place of enabled: sends oversold pods to this profile of a scheduler that you run."),
  replicas: electedReplicas,
  ...podFields,
  resources: resources("50m", "128Mi", "2Gi"),
});

const service = z.strictObject({
  type: z
    .enum(["ClusterIP", "NodePort"])
    .default("ClusterIP")
    .describe("With NodePort, a browser warns of the master's own certificate."),
  nodePort: z.int().min(0).max(65535).default(0).describe("For NodePort. 0 lets Kubernetes choose."),
});

const ingress = z.strictObject({
  enabled: flag.describe("Creates the Ingress."),
  className: text.describe("Its IngressClass. Empty means the cluster's default."),
  host: text.describe("The host's name. Empty means any."),
  annotations: labels
    .default({})
    .describe("Added to those that tell a controller that the master speaks TLS."),
  tlsSecret: text.describe(
    "The Secret with the host's certificate. Empty means the controller's default one.",
  ),
});

const metricsApi = z.strictObject({
  custom: flag.describe("Serves custom.metrics.k8s.io, v1beta2 and v1beta1."),
  external: flag.describe("Serves external.metrics.k8s.io/v1beta1."),
  port: apiServerPort(9446),
});

const monitoring = z.strictObject({
  serviceMonitors: flag.describe(
    "A headless Service and a ServiceMonitor for each of node, master and webhook. Needs the Prometheus " +
      "Operator's CRDs.",
  ),
  alerts: flag.describe("A PrometheusRule with the alerts. Needs the Prometheus Operator's CRDs."),
  dashboard: flag.describe("A ConfigMap with the label grafana_dashboard, for Grafana's sidecar."),
  labels: labels.default({}).describe("Added to these objects, so that your Prometheus selects them."),
});

/** The one source of values.yaml, of the schema that makes Helm refuse a wrong value, and of their reference. */
export const valuesSchema = z.strictObject({
  global: z
    .looseObject({})
    .optional()
    .describe("Unused. Helm adds it when the chart is another's dependency."),
  image: image.describe("Gleaner's one image."),
  logLevel: z.enum(["debug", "info", "warn", "error"]).default("info").describe("The least that is logged."),
  observe: added(
    flag,
    "Changes no pod and no cgroup, and sells nothing. gleaner status says what each node with a mode would have sold.",
  ),
  dialects: dialects.describe(
    "Whose labels, annotations and resource names are understood. Switch a peer off while it still runs in " +
      "the cluster.",
  ),
  peerPriorityClasses: flag.describe(
    "Creates the PriorityClasses that manifests name in the dialects that are on. One that exists is left alone.",
  ),
  existingPriorityClasses: added(
    z.array(z.string()).default([]),
    "Those that peerPriorityClasses leaves out. Name them where Helm cannot see the cluster, as under Argo CD.",
  ),
  priorities: added(
    z.strictObject({ offline: priority("offline"), oversold: priority("oversold") }),
    "Batch pods' priorities. oversold must be the lower. To change one, delete its PriorityClass before the upgrade.",
  ),
  priorityBands: added(
    z.array(z.int().min(-2_000_000_000).max(MAX_USER_PRIORITY)).max(MAX_BANDS).default([]),
    `Up to ${MAX_BANDS} rising priorities. A batch pod whose own PriorityClass reaches the Nth gets gleaner-oversold-N or ` +
      "gleaner-offline-N, and goes before lower ones. First add those names to any quota that is scoped to Gleaner's classes.",
  ),
  kueue: added(flag, "Makes spare capacity a flavor of Kueue's, whose quota follows what is for sale."),
  securityContextConstraints: added(
    flag,
    "For OpenShift: lets the node pods use the constraint privileged, and the other pods nonroot-v2.",
  ),
  node: node.describe(
    "The NRI plugin and the agent. They run on every selected node, and stay passive on one that has no " +
      "gleaner.dev/mode label, so that they can undo their work when the label is removed.",
  ),
  master: master.describe("The master, which forecasts, publishes what is for sale and evicts."),
  webhook: webhook.describe("The admission webhook."),
  scheduler: scheduler.describe(
    "A second, stock kube-scheduler, which places oversold pods by the oversold resources.",
  ),
  console: z
    .strictObject({
      service: service.describe("The Service gleaner-console."),
      ingress: ingress.describe("An Ingress to that Service."),
    })
    .describe("The way to the console and the service API, which the master serves."),
  metricsApi: metricsApi.describe(
    "The metrics APIs for autoscalers. A cluster can have only one server of each.",
  ),
  monitoring: monitoring.describe("Objects for Prometheus and Grafana."),
});
