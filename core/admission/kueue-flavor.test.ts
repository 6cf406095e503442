import { expect, it } from "vitest";
import { admitted, container, EMPTY_NAMESPACE, rawPod, rule } from "../../test/support/admission.ts";
import { admit, admitPod, queuedJobPatch } from "./admit.ts";
import { applyPatch } from "./json-patch.ts";

const QUEUE = { "kueue.x-k8s.io/queue-name": "team" };
const JOB = { group: "batch", kind: "Job" };
const flavor = (value) => ({ key: "gleaner.dev/flavor", operator: "Equal", value, effect: "NoSchedule" });
const pod = (podClass, tolerations?) =>
  rawPod(podClass, [container("main", { cpu: "1", memory: "1Gi" })], { tolerations });
const rules = [rule("all", { class: "oversold", namespaceSelector: {} })];

it.each([
  ["oversold", QUEUE, [], [flavor("spare")]],
  [undefined, QUEUE, rules, [flavor("spare")]],
  [undefined, QUEUE, [], undefined],
  ["online", QUEUE, rules, undefined],
  ["oversold", {}, [], undefined],
])(
  "a Job of the class %s with the labels %j may have the spare flavor, or not",
  (podClass, labels, rules, tolerations) => {
    const context = { ...EMPTY_NAMESPACE, rules };
    const job = { metadata: { name: "j", labels }, spec: { template: pod(podClass) } };
    const patched = applyPatch(job, queuedJobPatch(JOB, job, context));
    expect(patched.spec.template).toEqual(pod(podClass, tolerations));
    expect(queuedJobPatch(JOB, patched, context)).toEqual([]);
  },
);

it("gives a queued plain pod the toleration beside its own, only with the setting", () => {
  const queued = pod("oversold", [{ key: "gpu", operator: "Exists" }]);
  Object.assign(queued.metadata.labels, QUEUE);
  expect(admitted(queued).spec.tolerations).toEqual(queued.spec.tolerations);
  const result = admitted(queued, { kueue: true });
  expect(result.spec.tolerations).toEqual([...queued.spec.tolerations, flavor("spare")]);
  expect(admitted(result, { kueue: true })).toEqual(result);
});

it.each([
  ["oversold", [], "offline"],
  [undefined, rules, "offline"],
  ["online", [], "online"],
])("on the native flavor, a pod of the class %s keeps its requests", (podClass, rules, becomes) => {
  const result = admitted(pod(podClass, [flavor("spare"), flavor("native")]), { rules });
  expect(result.metadata.labels).toEqual({ "gleaner.dev/class": becomes });
  expect(result.spec.containers[0].resources.requests.cpu).toBe("1");
  expect(admitPod(result, { ...EMPTY_NAMESPACE, rules }).patch).toEqual([]);
});

it("refuses the native flavor to a Job that would disown its pods", () => {
  const selector = { matchLabels: { "gleaner.dev/class": "oversold" } };
  const job = { spec: { selector, template: pod("oversold", [flavor("native")]) } };
  expect(admit(JOB, job, EMPTY_NAMESPACE).refusal).toMatch(/the selector must not test it/);
});
