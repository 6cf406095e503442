import { expect, it } from "vitest";
import { admitted, container, EMPTY_NAMESPACE, rawPod } from "../../test/support/admission.ts";
import { policySchema } from "../crd/policy.ts";
import { admitPod, admitPodUpdate } from "./admit.ts";
import { applyPatch } from "./json-patch.ts";
import { undoSteering } from "./steer.ts";

const IN = "kubernetes.io/ingress-bandwidth";
const OUT = "kubernetes.io/egress-bandwidth";
const policy = (name, bandwidth, priority = 0) =>
  policySchema.parse({ metadata: { name }, spec: { priority, batch: { bandwidth } } });
const contextOf = (...policies) => ({ ...EMPTY_NAMESPACE, policies });
const CAPPED = contextOf(policy("p", { ingress: "100M", egress: 1e7 }));
const pod = (podClass, spec = {}) => rawPod(podClass, [container("main", { cpu: 1, memory: "1Gi" })], spec);
const capsOf = ({ metadata }) => [metadata.annotations?.[IN], metadata.annotations?.[OUT]];

it.each([
  ["oversold", undefined, ["100M", "10000000"], 0],
  ["offline", undefined, ["100M", "10000000"], 0],
  ["offline", { [IN]: "1M", [OUT]: "10M" }, ["1M", "10M"], 0],
  ["offline", { [IN]: "1G", [OUT]: "fast" }, ["100M", "10000000"], 2],
  ["online", { [IN]: "1G" }, ["1G", undefined], 0],
  [undefined, undefined, [undefined, undefined], 0],
])("a pod of the class %s with %j", (podClass, annotations, caps, warnings) => {
  const before = pod(podClass, { annotations });
  const after = admitted(before, CAPPED);
  expect(capsOf(after)).toEqual(caps);
  expect(admitPod(before, CAPPED).warnings).toHaveLength(warnings);
  expect(admitPod(after, CAPPED).patch).toEqual([]);
  expect(capsOf(applyPatch(after, undoSteering(after)))).toEqual(capsOf(before));
});

it("goes by the highest policy that sets a bandwidth, and caps nothing without one", () => {
  const policies = [
    policy("a", { ingress: "1M" }),
    policy("b", { egress: "2M" }, 1),
    policy("c", undefined, 2),
  ];
  expect(capsOf(admitted(pod("offline"), { policies }))).toEqual([undefined, "2M"]);
  expect(admitted(pod("offline")).metadata.annotations).toBeUndefined();
});

it("remembers what the author wrote through a copy under a lower cap", () => {
  const first = admitted(pod("offline", { annotations: { [IN]: "1G" } }), CAPPED);
  const copy = admitted(first, contextOf(policy("p", { ingress: "1M", egress: "1M" })));
  expect(capsOf(copy)).toEqual(["1M", "1M"]);
  expect(capsOf(applyPatch(copy, undoSteering(copy)))).toEqual(["1G", undefined]);
});

it("warns of a pod in the node's network", () => {
  expect(admitPod(pod("offline", { hostNetwork: true }), CAPPED).warnings).toEqual([
    expect.stringMatching(/hostNetwork/),
  ]);
});

it("refuses an edit that lifts a cap, and no edit of a pod from before the policy", () => {
  const edit = (from, to) =>
    admitPodUpdate(pod("offline", { annotations: to }), pod("offline", { annotations: from }), CAPPED)
      .refusal;
  expect(edit({ [IN]: "100M" }, { [IN]: "1G" })).toMatch(/must stay at 100M or less/);
  expect(edit({ [IN]: "100M" }, {})).toMatch(/must stay/);
  expect(edit({ [IN]: "100M" }, { [IN]: "1M" })).toBeUndefined();
  expect(edit({}, { note: "x" })).toBeUndefined();
});
