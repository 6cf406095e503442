import { expect, test } from "vitest";
import { ruleObject, SURROUNDINGS, workloadObject } from "../../test/support/workload-objects.ts";
import { unmanagedNodeTerms } from "../dialects/node-mode.ts";
import { classPatch, isLeftBehind, previewOf } from "./class-change.ts";

const node = ({ spec, allocatable = { "gleaner.dev/batch-slots": "1k" }, ready = "True" } = {}) => ({
  metadata: { name: "n-1", labels: { "gleaner.dev/mode": "colocation", disk: "ssd", cores: "8" } },
  spec: { taints: [], ...spec },
  status: { allocatable, conditions: [{ type: "Ready", status: ready }] },
});
const preview = (kind, options, to, more = {}) =>
  previewOf(workloadObject(kind, options), to, { ...SURROUNDINGS, nodes: [node()], ...more });
const three = { status: { replicas: 3 } };
const partition = { updateStrategy: { type: "RollingUpdate", rollingUpdate: { partition: 2 } } };

test.each([
  ["Deployment", three, "offline", "rollout", 3, "3 pods will restart in a rolling update"],
  [
    "Deployment",
    { ...three, spec: { strategy: { type: "Recreate" } } },
    "online",
    "rollout",
    3,
    "all at once",
  ],
  ["Deployment", { ...three, spec: { paused: true } }, "online", "futurePods", 0, "paused"],
  ["Deployment", {}, "online", "futurePods", 0, "Nothing restarts"],
  ["Deployment", { ...three, class: "online" }, "online", "none", 0, "already"],
  ["StatefulSet", { ...three, spec: partition }, "offline", "rollout", 1, "leaves 2 pods unchanged"],
  [
    "StatefulSet",
    { ...three, spec: { updateStrategy: { type: "OnDelete" } } },
    "online",
    "futurePods",
    0,
    "OnDelete",
  ],
  ["CronJob", { class: "offline", status: { active: [{}] } }, "none", "futurePods", 0, "the next one"],
  ["Job", { spec: { suspend: true } }, "offline", "futurePods", 0, "not started"],
  ["Job", { status: { active: 2, startTime: "2020" } }, "offline", "remake", 2, "new name"],
  ["Pod", {}, "online", "label", 0, "Nothing restarts"],
  ["Pod", { class: "offline" }, "none", "remake", 1, "from the beginning"],
])("%s %j to %s is a %s", (kind, options, to, effect, restarts, words) => {
  const { refusal, ...rest } = preview(kind, options, to);
  expect([refusal, rest]).toMatchObject([
    undefined,
    { effect, restarts, summary: expect.stringContaining(words) },
  ]);
});

const namesNode = { managedFields: [{ fieldsV1: { "f:spec": { "f:nodeName": {} } } }] };

test.each([
  ["Deployment", { class: "oversold" }, "oversold is read-only"],
  ["Deployment", { labels: { "koordinator.sh/qosClass": "BE" } }, "oversold is read-only"],
  ["Deployment", { labels: { "koordinator.sh/qosClass": "LS" } }, "dialect"],
  [
    "Deployment",
    { class: "online", spec: { selector: { matchLabels: { "gleaner.dev/class": "online" } } } },
    "selector",
  ],
  ["Deployment", { metadata: { namespace: "kube-system" } }, "leaves the namespace kube-system alone"],
  ["Pod", { owner: "ReplicaSet/shop-abc", labels: { "pod-template-hash": "abc" } }, "the Deployment shop"],
  ["Pod", { status: { phase: "Succeeded" } }, "finished"],
  ["Pod", { metadata: { deletionTimestamp: "2021" } }, "being deleted"],
  ["Pod", { podSpec: { volumes: [{ name: "cache", emptyDir: {} }] } }, "its volume cache"],
  ["Pod", { metadata: namesNode }, "spec.nodeName"],
  ["Job", { owner: "CronJob/nightly" }, "the CronJob nightly"],
  ["Job", { status: { conditions: [{ type: "Complete", status: "True" }] } }, "finished"],
  ["Job", { status: { succeeded: 1 } }, "repeat their work"],
  ["Job", { spec: { manualSelector: true } }, "manual selector"],
  ["Job", { metadata: { labels: { "kueue.x-k8s.io/queue-name": "q" } } }, "could not be held back"],
  ["Job", { spec: { completionMode: "Indexed" }, podSpec: { subdomain: "ranks" } }, "host names"],
])("%s %j is refused", (kind, options, words) => {
  expect(preview(kind, options, "offline")).toMatchObject({
    effect: "none",
    refusal: expect.stringContaining(words),
  });
});

test("nothing is restarted to wait for a colocation node that does not exist", () => {
  const nowhere = { nodes: [] };
  expect(preview("Pod", {}, "offline", nowhere).refusal).toContain("none yet");
  expect(preview("CronJob", {}, "offline", nowhere)).toMatchObject({
    effect: "futurePods",
    summary: expect.stringContaining("none yet"),
  });
});

test("a Job between two pods is not made again for nowhere, and unseen nodes are owned up to", () => {
  expect(preview("Job", {}, "offline", { nodes: [] }).refusal).toContain("none yet");
  expect(preview("Pod", {}, "offline", { nodes: undefined }).summary).toContain("may not see");
});

const taints = [{ key: "gpu", effect: "NoSchedule" }];

test.each([
  [{ spec: { unschedulable: true } }, {}, "is cordoned"],
  [{ ready: "False" }, {}, "is not Ready"],
  [{ allocatable: {} }, {}, "is closed"],
  [{ spec: { taints } }, {}, "has a taint"],
  [{ spec: { taints } }, { tolerations: [{ key: "gpu", operator: "Exists" }] }, undefined],
])("with the only node %j, offline pods of %j", (state, podSpec, words) => {
  const nodes = [node(state)];
  expect(preview("StatefulSet", { ...three, podSpec }, "offline", { nodes }).refusal).toEqual(
    words && expect.stringContaining(words),
  );
  expect(
    preview("StatefulSet", { ...three, podSpec, class: "offline" }, "online", { nodes }).refusal,
  ).toBeUndefined();
});

test.each([
  [{}, {}, true],
  [{ podSpec: { nodeName: "n-1" } }, {}, false],
  [{ class: "online" }, {}, false],
  [{}, partition, false],
  [{}, { updateStrategy: { type: "OnDelete" } }, false],
])("whether the pod %j of a StatefulSet %j is left behind: %s", (options, spec, isLeft) => {
  const metadata = { name: "web-0", ownerReferences: [{ kind: "StatefulSet", name: "web", uid: "u1" }] };
  const pod = workloadObject("Pod", { class: "offline", metadata, ...options });
  expect(isLeftBehind(pod, workloadObject("StatefulSet", { spec }), "online", SURROUNDINGS)).toBe(isLeft);
});

const requiring = (...nodeSelectorTerms) => ({
  affinity: { nodeAffinity: { requiredDuringSchedulingIgnoredDuringExecution: { nodeSelectorTerms } } },
});
const label = (key, operator, ...values) => ({ matchExpressions: [{ key, operator, values }] });
const named = (name) => ({ matchFields: [{ key: "metadata.name", operator: "In", values: [name] }] });

test.each([
  [{ nodeSelector: { disk: "ssd" } }, true],
  [{ nodeSelector: { gpu: "yes" } }, false],
  [requiring(label("disk", "NotIn", "ssd")), false],
  [requiring(label("gpu", "Exists"), label("cores", "Gt", "4")), true],
  [requiring(label("cores", "Lt", "4")), false],
  [requiring({ ...label("gpu", "Exists"), matchFields: null }), false],
  [requiring(named("n-1")), true],
  [requiring(named("n-2")), false],
])("with %j, whether offline pods have a node is %s", (podSpec, hasNode) => {
  for (const kind of ["Pod", "Job", "Deployment"]) {
    expect(preview(kind, { ...three, podSpec }, "offline").refusal).toEqual(
      hasNode ? undefined : expect.stringContaining("allows none of them"),
    );
  }
});

test("the affinity that kept a pod with no class off colocation nodes does not count against it", () => {
  const podSpec = requiring(
    ...unmanagedNodeTerms(SURROUNDINGS.dialects).map((matchExpressions) => ({ matchExpressions })),
  );
  expect(preview("Pod", { podSpec }, "offline").effect).toBe("remake");
});

test("a rule counts for workloads that are younger than it, as every copy is", () => {
  const rule = (podClass, year) => ({ rules: [ruleObject("all", { class: podClass, selector: {} }, year)] });
  expect(preview("Deployment", {}, "online", rule("oversold", 2010)).refusal).toContain("read-only");
  expect(preview("Deployment", {}, "online", rule("offline", 2010))).toMatchObject({
    from: "offline",
    effect: "futurePods",
  });
  expect(preview("Deployment", { class: "online" }, "none", rule("offline", 2010)).refusal).toContain(
    "the rule all",
  );
  expect(preview("Deployment", { class: "online" }, "none", rule("offline", 2030)).refusal).toBeUndefined();
  expect(preview("Job", { class: "online" }, "none", rule("offline", 2030)).refusal).toContain(
    "the rule all",
  );
});

test("a patch touches only the class, and names the uid", () => {
  const template = { metadata: { labels: { "gleaner.dev/class": null } } };
  expect(classPatch(workloadObject("CronJob"), "none")).toEqual({
    metadata: { uid: "u1" },
    spec: { jobTemplate: { spec: { template } } },
  });
});

test.each([
  ["StatefulSet", { ...three, spec: { volumeClaimTemplates: [{}] } }, "can reach their volumes"],
  [
    "Pod",
    { podSpec: { volumes: [{ name: "data", persistentVolumeClaim: { claimName: "data" } }] } },
    "volumes",
  ],
  ["Job", { metadata: { annotations: { "argocd.argoproj.io/tracking-id": "shop" } } }, "beside its copy"],
  ["StatefulSet", three, undefined],
])("a %s with %j gets the note %s", (kind, options, words) => {
  const nodes = [node(), { ...node(), metadata: { name: "n-2", labels: {} } }];
  const { hasNote, summary } = preview(kind, options, "offline", { nodes });
  expect(hasNote && summary).toEqual(words && expect.stringContaining(words));
});
