import { expect, it } from "vitest";
import { admitted, container, EMPTY_NAMESPACE, rawPod, rule } from "../../test/support/admission.ts";
import { admit, admitPod, admitPodUpdate } from "./admit.ts";

const WAIT = "gleaner.dev/max-wait";
const DEADLINE = "gleaner.dev/deadline";
const CLASS = "gleaner.dev/class";
const REQUESTS = { cpu: "1", memory: "1Gi" };
const JOB = { apiVersion: "batch/v1", kind: "Job", name: "etl", uid: "0".repeat(36), controller: true };
const OVERDUE = { waiting: { isOverdue: true } };

function pod({
  labels = { [CLASS]: "oversold" },
  annotations = { [WAIT]: "10m" },
  owner = JOB,
  requests = REQUESTS,
} = {}) {
  const base = rawPod(undefined, [container("main", requests)]);
  return { ...base, metadata: { name: "p", labels, annotations, ownerReferences: owner ? [owner] : [] } };
}

it("marks a pod whose deadline can be kept, and leaves it oversold once it is converted", () => {
  const result = admitted(pod(), { waiting: {} });
  expect(result.metadata.labels).toEqual({ [CLASS]: "oversold", [DEADLINE]: "pending" });
  expect(admitPod(result, { ...EMPTY_NAMESPACE, ...OVERDUE }).patch).toEqual([]);
});

const rules = [rule("etl", { class: "oversold", maxWait: "5m", namespaceSelector: {} })];

it.each([
  ["its label", pod(), []],
  ["a rule", pod({ labels: {}, annotations: {} }), rules],
])(
  "makes the replacement of a pod that is oversold by %s offline, with native requests",
  (_, before, rules) => {
    const result = admitted(before, { ...OVERDUE, rules });
    expect(result.metadata.labels).toEqual({ [CLASS]: "offline", [DEADLINE]: "passed" });
    expect(result.spec).toMatchObject({
      priorityClassName: "gleaner-offline",
      containers: [{ resources: { requests: REQUESTS } }],
    });
    for (const final of [false, true])
      expect(admitPod(result, { ...EMPTY_NAMESPACE, rules }, { final })).toEqual({ patch: [], warnings: [] });
  },
);

it.each([
  ["0", "oversold"],
  ["1", "offline"],
  ["12", "offline"],
])("lets no replacement reset the %s failures of a Job's index: its pod is %s", (failures, podClass) => {
  const annotations = { [WAIT]: "10m", "batch.kubernetes.io/job-index-failure-count": failures };
  const result = admitted(pod({ annotations }), { waiting: {} });
  expect(result.metadata.labels[CLASS]).toBe(podClass);
  expect(admitPod(result, EMPTY_NAMESPACE)).toEqual({ patch: [], warnings: [] });
});

it("prefers a pod's own deadline to its rule's", () => {
  expect(admitted(pod({ labels: {} }), { rules }).metadata.annotations[WAIT]).toBe("10m");
  expect(admitted(pod({ labels: {}, annotations: {} }), { rules }).metadata.annotations[WAIT]).toBe("5m");
});

it.each([
  [{ owner: null }, /a pod that has no controller/],
  [{ owner: { ...JOB, apiVersion: "batch.volcano.sh/v1alpha1" } }, /the pods of this Job/],
  [{ owner: { ...JOB, uid: "../x" } }, /the pods of this Job/],
  [{ labels: { [CLASS]: "online", [DEADLINE]: "pending" } }, /only oversold pods/],
  [{ labels: { "koordinator.sh/qosClass": "BE" } }, /another system's key/],
  [{ labels: { [CLASS]: "oversold", "kueue.x-k8s.io/podset": "main" } }, /Kueue/],
])("says why %j has no deadline", (options, cause) => {
  expect(admitPod(pod(options), EMPTY_NAMESPACE).warnings).toEqual([expect.stringMatching(cause)]);
  expect(admitted(pod(options)).metadata.labels[DEADLINE]).toBeUndefined();
});

const template = pod({ owner: null });
it.each([
  ["batch/Job", { template }, undefined],
  ["batch/CronJob", { jobTemplate: { spec: { template } } }, undefined],
  ["apps/Deployment", { template, selector: { matchLabels: { app: "a" } } }, undefined],
  [
    "apps/Deployment",
    { template, selector: { matchLabels: { [CLASS]: "oversold" } } },
    /selector tests the label/,
  ],
  ["apps/DaemonSet", { template }, /the pods of this DaemonSet/],
  ["batch/Job", { template: admitted(template) }, /has oversold resources/],
])("judges the template of a %s", (groupKind, spec, cause) => {
  const [group, kind] = groupKind.split("/");
  const { warnings } = admit({ group, kind }, { metadata: { name: "w" }, spec }, EMPTY_NAMESPACE);
  expect(warnings).toEqual(cause ? [expect.stringMatching(cause)] : []);
});

it.each(["", "10", "0", "0s", "-5m", "10 m", "1w", "31d", "500ms", "1s".repeat(100)])(
  "refuses the duration %j",
  (text) => {
    const annotations = { [WAIT]: text };
    expect(admitPod(pod({ annotations }), EMPTY_NAMESPACE).refusal).toMatch(
      /is not a duration from 1s to 30d/,
    );
    expect(admitPodUpdate(pod({ annotations }), pod(), EMPTY_NAMESPACE).refusal).toMatch(/is not a duration/);
    expect(() => rule("r", { class: "oversold", maxWait: text, selector: {} })).toThrow(/is not a duration/);
  },
);

it("refuses a deadline in a rule of another class", () => {
  expect(() => rule("r", { class: "offline", maxWait: "1m", selector: {} })).toThrow(/oversold only/);
});

it("lets a deadline be moved, and warns of one that is added", () => {
  const labels = { [CLASS]: "oversold", [DEADLINE]: "pending" };
  const moved = pod({ labels, annotations: { [WAIT]: "1s" } });
  expect(admitPodUpdate(moved, pod({ labels }), EMPTY_NAMESPACE)).toEqual({ patch: [], warnings: [] });
  expect(admitPodUpdate(pod(), pod({ annotations: {} }), EMPTY_NAMESPACE).warnings).toEqual([
    expect.stringMatching(/pod template/),
  ]);
});
