import { expect, test } from "vitest";
import { admitted, container, EMPTY_NAMESPACE, rawPod } from "../../test/support/admission.ts";
import { policySchema } from "../crd/policy.ts";
import { admit } from "./admit.ts";

const policyWith = (balance) => ({ metadata: { name: "p" }, spec: { balance } });
const ON = { policies: [policySchema.parse(policyWith({ avoidHotNodes: {} }))] };
const MAIN = [container("main", { cpu: "1", memory: "1Gi" })];
const PREFERRED = "preferredDuringSchedulingIgnoredDuringExecution";
const weightsOf = ({ spec }) => spec.affinity?.nodeAffinity?.[PREFERRED]?.map(({ weight }) => weight);

test("a service gets four preferences after its own, once, and nothing that is required", () => {
  const own = { weight: 50, preference: { matchExpressions: [{ key: "zone", operator: "Exists" }] } };
  const pod = admitted(rawPod(undefined, MAIN, { affinity: { nodeAffinity: { [PREFERRED]: [own] } } }), ON);
  expect(weightsOf(pod)).toEqual([50, 1, 8, 1, 1]);
  expect(Object.keys(pod.spec.affinity.nodeAffinity)).toEqual([PREFERRED]);
  expect(admitted(pod, ON)).toEqual(pod);
  expect(weightsOf(admitted(rawPod("online", MAIN), ON)).slice(-4)).toEqual([1, 8, 1, 1]);
});

test.each([
  ["no policy asks", rawPod(undefined, MAIN), { policies: [policySchema.parse(policyWith({}))] }],
  ["it is a batch pod", rawPod("offline", MAIN), ON],
  ["it names its node", rawPod(undefined, MAIN, { nodeName: "a" }), ON],
  ["it is a daemon", rawPod(undefined, MAIN), { ...ON, owners: [{ kind: "DaemonSet", name: "d" }] }],
])("a pod gets none when %s", (_, pod, context) => {
  expect(weightsOf(admitted(pod, context))).toBeUndefined();
});

const moving = (moveServices) => ({ avoidHotNodes: {}, moveServices });

test.each([
  [{ moveServices: {} }, /balance\.moveServices: it needs avoidHotNodes/],
  [moving({ afterSeconds: 600, minAgeSeconds: 60 }), /minAgeSeconds is below afterSeconds/],
  [moving({ maxPods: 0 }), /balance\.moveServices\.maxPods/],
  [moving({ labelSelector: { matchLabels: { "no spaces": "x" } } }), /moveServices\.labelSelector/],
  [{ avoidHotNodes: { cpuPercent: 0.65 } }, /balance\.avoidHotNodes\.cpuPercent/],
])("the policy %j is refused", (balance, cause) => {
  const kind = { group: "gleaner.dev", kind: "ColocationPolicy" };
  expect(admit(kind, policyWith(balance), EMPTY_NAMESPACE).refusal).toMatch(cause);
});
