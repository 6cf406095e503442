import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { container, limitRange, rawPod } from "../../../test/support/admission.ts";
import { sharedData } from "../../../test/support/shared-data.ts";
import { readManifests } from "../../manifests/read.ts";
import { admitManifests } from "./admit-manifests.ts";

const manifestsOf = (...objects) => objects.map((object) => ({ source: "in", object }));
const range = (namespace) => ({
  ...limitRange({ type: "Container", max: { cpu: 1 } }),
  apiVersion: "v1",
  kind: "LimitRange",
  metadata: { name: "bounds", namespace },
});

test("a LimitRange applies to its namespace, wherever it stands in the input", () => {
  const manifests = manifestsOf(rawPod("oversold", [container("app", undefined, { cpu: 2 })]), range("shop"));
  expect(admitManifests(manifests).results[0]).not.toHaveProperty("refusal");
  expect(admitManifests(manifests, "shop").results[0].refusal).toMatch(/maximum cpu/);
});

test("the pod has the API server's defaults, and the object only Gleaner's changes", () => {
  const pod = rawPod(undefined, [container("app")]);
  const [result] = admitManifests(manifestsOf(pod, range())).results;
  expect(result.object).toEqual(pod);
  expect(result.pod.spec.containers[0].resources).toEqual({ requests: { cpu: 1 }, limits: { cpu: 1 } });
});

test("a faulty LimitRange is refused, not skipped", () => {
  const faulty = { ...range(), spec: { limits: [{ type: "Pod", max: { cpu: "one" } }] } };
  expect(admitManifests(manifestsOf(faulty)).results[0].refusal).toMatch(/^spec.limits\[0\].max.cpu/);
});

test("the policies of the input apply", async () => {
  const policy = await readManifests([join(import.meta.dirname, "../../../deploy/examples/policy.yaml")]);
  const pooled = manifestsOf(rawPod(undefined, [], { annotations: { "gleaner.dev/pool": "frontend" } }));
  expect(admitManifests(pooled).results[0].refusal).toMatch(/unknown pool/);
  expect(admitManifests([...pooled, ...policy]).results[0]).not.toHaveProperty("refusal");
});

const ruleNamed = (name, spec) => ({
  apiVersion: "gleaner.dev/v1alpha1",
  kind: "ColocationRule",
  metadata: { name },
  spec: { class: "offline", ...spec },
});

test.each([
  [{ tier: "batch" }, "offline"],
  [{ "kubernetes.io/metadata.name": "shop" }, "offline"],
  [{ tier: "web" }, undefined],
])("a rule of the input sees its Namespaces: %j", (matchLabels, podClass) => {
  const namespace = {
    apiVersion: "v1",
    kind: "Namespace",
    metadata: { name: "shop", labels: { tier: "batch" } },
  };
  const input = manifestsOf(
    rawPod(undefined, []),
    ruleNamed("r", { namespaceSelector: { matchLabels } }),
    namespace,
  );
  expect(admitManifests(input, "shop").results[0].pod.metadata.labels?.["gleaner.dev/class"]).toBe(podClass);
});

test("a faulty rule and the 101st are refused", () => {
  const rules = Array.from({ length: 101 }, (_, index) => ruleNamed(`r${index}`, { selector: {} }));
  const { results } = admitManifests(manifestsOf(ruleNamed("faulty", {}), ...rules));
  expect(results.filter(({ refusal }) => refusal)).toMatchObject([
    { name: "faulty", refusal: expect.stringMatching(/^spec: give workload/) },
    { name: "r100", refusal: expect.stringMatching(/at most 100/) },
  ]);
});

test.each([
  ["v1", "Deployment", "apiVersion: write apps/v1"],
  ["extensions/v1beta1", "DaemonSet", "apiVersion: write apps/v1"],
  ["batch/v1beta1", "CronJob", "apiVersion: write batch/v1"],
  ["gleaner.dev/v1", "ColocationPolicy", "apiVersion: write gleaner.dev/v1alpha1"],
  ["batch.volcano.sh/v1alpha1", "Job", undefined],
])("%s %s is refused with: %s", (apiVersion, kind, refusal) => {
  expect(admitManifests(manifestsOf({ apiVersion, kind })).results[0].refusal).toBe(refusal);
});

test("a key with no value is empty or zero to admission, and is printed as it was", () => {
  const input = rawPod("offline", [container("app", { cpu: null })], { annotations: { checksum: null } });
  const [{ object, pod }] = admitManifests(manifestsOf(input)).results;
  expect(object.metadata.annotations.checksum).toBeNull();
  expect(pod.metadata.annotations.checksum).toBe("");
  expect(pod.spec.containers[0].resources.requests.cpu).toBe("0");
});

const peers = sharedData("peer-manifests");
test.skipIf(!peers)("with no dialect, other projects' manifests pass through unchanged", async () => {
  const files = readdirSync(peers, { recursive: true })
    .map((name) => join(peers, name))
    // Some are Go templates, which kubectl cannot read either.
    .filter((file) => file.endsWith(".yaml") && !readFileSync(file, "utf8").includes("{{."));
  const manifests = await readManifests(files);
  expect(
    admitManifests(manifests, "default", []).results.map((result) => result.refusal ?? result.object),
  ).toEqual(manifests.map(({ object }) => object));
});

test("a profile's status may be written by hand, and a faulty one is refused, not skipped", () => {
  const profile = (recommended) => ({
    apiVersion: "gleaner.dev/v1alpha1",
    kind: "WorkloadProfile",
    metadata: { name: "web" },
    spec: { targetRef: { kind: "Deployment", name: "web" }, apply: true },
    status: { recommended },
  });
  const template = rawPod(undefined, [container("app", { cpu: "1", memory: "1Gi" })]);
  const web = { apiVersion: "apps/v1", kind: "Deployment", metadata: { name: "web" }, spec: { template } };
  const recommended = { cpu: "300m", memory: "300Mi" };
  const [sized] = admitManifests(manifestsOf(web, profile(recommended))).results;
  expect(sized.pod.spec.containers[0].resources.requests).toEqual(recommended);
  expect(admitManifests(manifestsOf(profile({ cpu: "1" }))).results[0].refusal).toMatch(
    /^status.recommended.memory/,
  );
});

const deployment = (podClass) => ({
  apiVersion: "apps/v1",
  kind: "Deployment",
  metadata: { name: "etl" },
  spec: { template: rawPod(podClass, [container("app", { cpu: 1, memory: "1Gi" })]) },
});
const ETL = { apiVersion: "apps/v1", kind: "Deployment", name: "etl" };
const pointer = (apiVersion, kind, spec) => ({ apiVersion, kind, metadata: { name: "x" }, spec });
const horizontal = (spec) =>
  pointer("autoscaling/v2", "HorizontalPodAutoscaler", { scaleTargetRef: ETL, ...spec });
const vertical = (updateMode) =>
  pointer("autoscaling.k8s.io/v1", "VerticalPodAutoscaler", { targetRef: ETL, updatePolicy: { updateMode } });
const metric = (source, name, type) => ({ metrics: [{ [source]: { name, target: { type } } }] });

test.each([
  [horizontal({}), /on cpu utilisation/],
  [horizontal(metric("resource", "cpu", "Utilization")), /on cpu utilisation/],
  [horizontal(metric("containerResource", "memory", "Utilization")), /on memory utilisation/],
  [horizontal(metric("resource", "cpu", "AverageValue")), undefined],
  [horizontal({ scaleTargetRef: { ...ETL, apiVersion: "other.example/v1" } }), undefined],
  [vertical(undefined), /may evict them/],
  [vertical("InPlaceOrRecreate"), /may evict them/],
  [vertical("Initial"), undefined],
])(
  "an autoscaler gets a warning only if it cannot work, and only on oversold pods: %#",
  (autoscaler, warning) => {
    const warningsBeside = (podClass) =>
      admitManifests(manifestsOf(autoscaler, deployment(podClass))).results[0].warnings;
    expect(warningsBeside("oversold")).toEqual(warning ? [expect.stringMatching(warning)] : []);
    expect(warningsBeside("offline")).toEqual([]);
  },
);

test("a WorkloadProfile gets a warning if its target is not in the input", () => {
  const profile = pointer("gleaner.dev/v1alpha1", "WorkloadProfile", { targetRef: ETL });
  expect(admitManifests(manifestsOf(profile)).results[0].warnings).toEqual([
    expect.stringMatching(/Deployment\/etl is not in/),
  ]);
  expect(admitManifests(manifestsOf(profile, deployment())).results[0].warnings).toEqual([]);
});

test("a policy whose selector no label could match is refused, with the place", () => {
  const policy = pointer("gleaner.dev/v1alpha1", "ColocationPolicy", {
    nodeSelector: { matchLabels: { "a b": "c" } },
  });
  expect(admitManifests(manifestsOf(policy)).results[0].refusal).toBe(
    'spec.nodeSelector: "a b" is not a valid label key',
  );
});

test.each([
  ["web", "Deployment", { leadSeconds: 0 }, /leadSeconds.*60/],
  ["web", "Deployment", { leadSeconds: 600, lead: "10m" }, /lead/],
  ["web", "DaemonSet", { leadSeconds: 600 }, /replicas to scale/],
  ["w".repeat(64), "Deployment", { leadSeconds: 600 }, /63 characters/],
])("an impossible forecast is refused with the cause %#", (name, kind, forecast, cause) => {
  const profile = pointer("gleaner.dev/v1alpha1", "WorkloadProfile", {
    targetRef: { kind, name: "web" },
    forecast,
  });
  expect(admitManifests(manifestsOf({ ...profile, metadata: { name } })).results[0].refusal).toMatch(cause);
});

test("with the chart's settings, a Job shows its band, and its toleration for Kueue", () => {
  const urgent = {
    apiVersion: "scheduling.k8s.io/v1",
    kind: "PriorityClass",
    metadata: { name: "urgent" },
    value: 5000,
  };
  const job = {
    apiVersion: "batch/v1",
    kind: "Job",
    metadata: { name: "etl", labels: { "kueue.x-k8s.io/queue-name": "batch" } },
    spec: { template: rawPod("oversold", [container("app", { cpu: 1 })], { priorityClassName: "urgent" }) },
  };
  const scope = { scopeName: "PriorityClass", operator: "In", values: ["gleaner-oversold"] };
  const quota = pointer("v1", "ResourceQuota", { scopeSelector: { matchExpressions: [scope] } });
  const specOf = (settings, ...others) =>
    admitManifests(manifestsOf(job, urgent, ...others), "default", undefined, settings).results[0].object.spec
      .template.spec;
  const settings = { priorityBands: [1000, 1e6], kueue: true };
  expect(specOf(settings)).toMatchObject({
    priorityClassName: "gleaner-oversold-1",
    priority: -2e9 + 1,
    tolerations: [{ key: "gleaner.dev/flavor", value: "spare" }],
  });
  expect(specOf(settings, quota).priorityClassName).toBe("gleaner-oversold");
  expect(specOf({})).not.toHaveProperty("tolerations");
});
