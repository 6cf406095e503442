import { expect, test } from "vitest";
import { DIALECTS } from "../../../core/dialects/dialect.ts";
import { byCheck, commandIn } from "../../../test/support/doctor.ts";
import { USUAL_PATHS } from "./facts.ts";
import { isHealthy, Unknown } from "./finding.ts";
import { judgeCluster, judgeKubernetes } from "./judge-cluster.ts";
import { recognisePlatform } from "./platforms.ts";

const DAY_MS = 86_400_000;
const valid = (fromDay, untilDay) => ({ fromMs: fromDay * DAY_MS, untilMs: untilDay * DAY_MS });
const node = (name, rest) => ({
  name,
  isReady: true,
  isManaged: true,
  runtime: { name: "containerd", version: "2.1.0" },
  kernel: "6.1.0",
  ...rest,
});
const pod = (component, rest) => ({ name: `${component}-1`, component, node: "a", isReady: true, ...rest });
const PODS = [pod("node"), pod("master"), pod("webhook")];
const podsWith = (component, rest) =>
  PODS.map((each) => (each.component === component ? pod(component, rest) : each));

const BATCH = { schedIdle: true, sliceMs: 0, diskPriority: "low", disks: [], maxProcesses: 64, problem: "" };

const factsOf = ({ installation, ...rest } = {}) => ({
  nowMs: 0,
  version: "1.33.1",
  namespace: "gs",
  podSecurity: "privileged",
  nodes: [node("a")],
  cpuManagerPolicies: new Map([["a", "none"]]),
  daemonSets: [{ namespace: "gs", name: "gleaner-node" }],
  schedulers: [],
  dialects: DIALECTS,
  limitRanges: [],
  installation: {
    mounts: USUAL_PATHS,
    missingResources: [],
    objects: { missing: [] },
    hasScheduler: false,
    webhookPort: "9443",
    pods: PODS,
    missingConfigurations: [],
    probe: { outcome: "converted" },
    trust: { webhook: [valid(-1, 364)], master: [valid(-300, 65), valid(0, 365)] },
    leaderless: undefined,
    agentProblems: new Map(),
    batch: new Map([["a", BATCH]]),
    invalidObjects: [],
    ...installation,
  },
  ...rest,
});
const installed = (installation) => ({ installation });
const unreachable = (error) => installed({ probe: { outcome: "unreachable", error } });
const trusting = (...webhook) => installed({ trust: { webhook, master: [] } });

test("a sound cluster passes every check", () => {
  expect(new Set(judgeCluster(factsOf()).map(({ status }) => status))).toEqual(new Set(["ok"]));
});

test.each([
  [
    "node-versions",
    "fail",
    "1 node (a): containerd 1.7.2",
    "Upgrade",
    { nodes: [node("a", { runtime: { name: "containerd", version: "1.7.2" } })] },
  ],
  ["node-versions", "warn", "Linux 4.18", "Cgroup v1", { nodes: [node("a", { kernel: "4.18.0" })] }],
  [
    "cpu-managers",
    "fail",
    "policy is static",
    "cpuManagerPolicy: none",
    { cpuManagerPolicies: new Map([["a", "static"]]) },
  ],
  [
    "rival-agents",
    "warn",
    "k/koordlet",
    "dialects.koordinator=false",
    { daemonSets: [{ namespace: "k", name: "koordlet" }] },
  ],
  [
    "dialects",
    "warn",
    "v/volcano-scheduler",
    "dialects.openfuyao=false",
    { schedulers: [{ namespace: "v", name: "volcano-scheduler" }] },
  ],
  ["pod-security", "fail", "baseline", "enforce=privileged", { podSecurity: "baseline" }],
  [
    "chart",
    "fail",
    "colocationrules",
    "deploy/chart/crds",
    installed({ missingResources: ["colocationrules"] }),
  ],
  ["chart", "fail", "scheduler has no pod", "scheduler.replicas", installed({ hasScheduler: true })],
  ["chart", "fail", "no DaemonSet", "helm upgrade", installed({ mounts: undefined })],
  [
    "webhook",
    "fail",
    "no Mutating",
    "helm upgrade",
    installed({ missingConfigurations: ["MutatingWebhookConfiguration"] }),
  ],
  [
    "webhook",
    "fail",
    "ImagePullBackOff",
    "image.repository",
    installed({ pods: podsWith("webhook", { isReady: false, stuck: "ImagePullBackOff" }) }),
  ],
  [
    "webhook",
    "warn",
    "1 of the webhook's 2 pods",
    "logs",
    installed({ pods: [...PODS, pod("webhook", { isReady: false })] }),
  ],
  ["webhook", "fail", "deadline", "port 9443", unreachable("context deadline exceeded")],
  ["webhook", "fail", "x509", "caBundle", unreachable("x509: certificate signed by unknown authority")],
  ["webhook", "fail", "unconverted", "helm upgrade", installed({ probe: { outcome: "untouched" } })],
  ["master", "fail", "has no pod", "master.replicas=2", installed({ pods: [] })],
  [
    "master",
    "fail",
    "no master holds",
    "logs deployment/gleaner-master",
    installed({ leaderless: "no master holds it" }),
  ],
  [
    "batch",
    "warn",
    "no SYS_NICE; batch pods have no SCHED_IDLE, the kernel's own slice, at most 64 processes",
    "node.hostPID",
    installed({ batch: new Map([["a", { ...BATCH, schedIdle: false, problem: "no SYS_NICE" }]]) }),
  ],
  ["certificates", "fail", "no CA", "gleaner-webhook", trusting()],
  ["certificates", "fail", "expired on 1969-12-31", "clocks", trusting(valid(-366, -1))],
  ["certificates", "fail", "not valid before", "clocks", trusting(valid(1, 366))],
  ["certificates", "warn", "20 more days", "logs", trusting(valid(-345, 20))],
  [
    "agents",
    "fail",
    "1 node (b): the node has a mode, but no",
    "node.nodeSelector",
    { nodes: [node("a"), node("b")] },
  ],
  ["agents", "warn", "not Ready", "describe node a", { nodes: [node("a", { isReady: false })] }],
  [
    "agents",
    "fail",
    "CrashLoopBackOff",
    "logs node-1 --previous",
    installed({ pods: podsWith("node", { isReady: false, stuck: "CrashLoopBackOff" }) }),
  ],
  [
    "agents",
    "fail",
    "not ready",
    "exec node-1 -- node /gleaner.mjs doctor",
    installed({ pods: podsWith("node", { isReady: false }) }),
  ],
  [
    "agents",
    "fail",
    "has not reported",
    "port 9444",
    installed({ agentProblems: new Map([["a", "has not reported"]]) }),
  ],
  [
    "modes",
    "fail",
    '"oversell"',
    "label node a --overwrite",
    { nodes: [node("a", { isManaged: false, strayMode: "oversell" })] },
  ],
  ["modes", "warn", "no node yet", "label node a", { nodes: [node("a", { isManaged: false })] }],
  [
    "policies",
    "fail",
    "p is invalid: bad",
    "edit colocationpolicy p",
    installed({ invalidObjects: [{ kind: "ColocationPolicy", name: "p", problem: "bad" }] }),
  ],
])("%s: %s, %s", (check, status, summary, mend, parts) => {
  expect(byCheck(judgeCluster(factsOf(parts)))[check]).toMatchObject({
    status,
    summary: expect.stringContaining(summary),
    mend: expect.stringContaining(mend),
  });
});

test("a LimitRange's minimums and ratios are in the way, and its other settings are not", () => {
  const limits = [
    { type: "PersistentVolumeClaim", min: { storage: "1Gi" } },
    {
      type: "Container",
      min: { cpu: "10m", memory: "0" },
      max: { cpu: "2" },
      maxLimitRequestRatio: { memory: "2" },
    },
  ];
  const judge = (some) =>
    byCheck(
      judgeCluster(
        factsOf({ limitRanges: [{ namespace: "shop", metadata: { name: "r" }, spec: { limits: some } }] }),
      ),
    )["limit-ranges"];
  expect(commandIn(judge(limits).mend)).toBe(
    "kubectl --namespace shop patch limitrange r --type=json --patch " +
      `'[{"op":"remove","path":"/spec/limits/1/min/cpu"},{"op":"remove","path":"/spec/limits/1/maxLimitRequestRatio/memory"}]'`,
  );
  expect(judge([{ type: "Container", max: { cpu: "2" }, default: { cpu: "1" } }]).status).toBe("ok");
});

test("before installation every node counts, and afterwards only those that Gleaner is on", () => {
  const nodes = [
    node("a"),
    node("old", { isManaged: false, runtime: { name: "containerd", version: "1.6.0" } }),
  ];
  expect(byCheck(judgeCluster({ ...factsOf({ nodes }), installation: undefined }))).toMatchObject({
    "node-versions": { status: "fail" },
    chart: { status: "skipped" },
  });
  expect(isHealthy(judgeCluster(factsOf({ nodes })))).toBe(true);
});

test.each([
  ["1.33.4-gke.1245000", "", "GKE, whose chart values are in deploy/chart/platforms/gke.yaml"],
  ["1.33.4-eks-e386d34", "Bottlerocket OS 1.47.0 (aws-k8s-1.33)", /^EKS with Bottlerocket, .*eks.yaml$/],
  ["1.33.4", "kubernetes.azure.com/cluster", /^AKS/],
  ["1.33.4", "node.openshift.io/os_id", /^OpenShift/],
  ["1.33.4+k3s1", "v1.33.4+k3s1", /^k3s, /],
  ["1.33.4+rke2r1", "", /^RKE2, .*k3s.yaml$/],
  ["1.33.4", "Talos (v1.14.0)", /^Talos/],
  ["1.33.4", "Ubuntu 24.04.3 LTS", /^none/],
])("names the platform of %s with %j", (version, sign, summary) => {
  const nodes = [node("a", { osImage: sign, platform: recognisePlatform([sign]) })];
  expect(byCheck(judgeCluster(factsOf({ version, nodes }))).platform.summary).toMatch(summary);
});

test.each([
  ["Talos (v1.13.2)", false, 1],
  ["Talos (v1.13.2)", true, 0],
  ["Talos (v1.14.0)", false, 0],
])("%s, with a ready agent %s, gets %i warnings of NRI", (osImage, isReady, count) => {
  const nodes = [node("a", { osImage, platform: recognisePlatform([osImage]) })];
  const findings = judgeCluster(factsOf({ nodes, installation: { pods: podsWith("node", { isReady }) } }));
  expect(findings.filter(({ mend }) => mend?.includes("20-customization.part"))).toHaveLength(count);
});

test("1,000 faulty nodes take a few lines", () => {
  const nodes = Array.from({ length: 1000 }, (_, index) => node(`n${index}`));
  const pods = nodes.map(({ name }) => pod("node", { node: name }));
  const agentProblems = new Map(
    nodes.map(({ name }, index) => [name, index < 900 ? "silent" : `fault ${index}`]),
  );
  const findings = judgeCluster(factsOf({ nodes, installation: { pods, agentProblems } }));
  const agents = findings.filter(({ check }) => check === "agents").map(({ summary }) => summary);
  expect(agents).toHaveLength(11);
  expect(agents[0]).toBe("900 nodes (n0, n1, n2 and 897 more): silent");
  expect(agents[10]).toContain("91 nodes");
});

test("no cluster is skipped, and one that cannot be used fails", () => {
  expect(judgeCluster(new Unknown("none"))).toMatchObject([{ status: "skipped" }]);
  expect(judgeCluster({ fault: "cannot reach it" })).toMatchObject([
    { status: "fail", summary: "cannot reach it" },
  ]);
});

test("Kubernetes must be 1.30", () => {
  expect(["1.29.9", "1.30.0"].map((version) => judgeKubernetes(version).status)).toEqual(["fail", "ok"]);
});
