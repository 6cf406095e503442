import { expect, test } from "vitest";
import { admitted, container, rawPod } from "../../test/support/admission.ts";
import { policySchema } from "../crd/policy.ts";

const ON = {
  policies: [policySchema.parse({ metadata: { name: "p" }, spec: { balance: { waitForNuma: true } } })],
};
const PINNED = container("db", undefined, { cpu: "2", memory: "1Gi", "hugepages-2Mi": "8Mi" });
const HELPER = container("helper", { cpu: "100m", memory: "24Mi" });

const podOf = (numa, pinning = "exclusive", spec = {}) =>
  rawPod(undefined, [HELPER, PINNED], {
    annotations: { "gleaner.dev/numa": numa, "qos.gocrane.io/cpu-manager": pinning },
    ...spec,
  });
/** Of each container. */
const roomOf = ({ spec }) =>
  [...(spec.initContainers ?? []), ...spec.containers].map(({ resources }) =>
    Object.entries(resources.limits ?? {}).flatMap(([name, amount]) =>
      name.includes("/numa-") ? `${name.replace("gleaner.dev/numa-", "")}=${amount}` : [],
    ),
  );

test.each([
  ["exclusive", "exclusive", ["exclusive-cpus=2", "exclusive-memory=1048Mi", "exclusive-hugepages-2Mi=8Mi"]],
  ["bind", "exclusive", ["bind-cpus=2", "bind-memory=1048Mi", "bind-hugepages-2Mi=8Mi"]],
  ["exclusive", "share", ["bind-cpus=3", "bind-memory=1048Mi", "bind-hugepages-2Mi=8Mi"]],
])("the binding %s with %s pins is requested by the first app container, once", (numa, pinning, room) => {
  const pod = admitted(podOf(numa, pinning, { initContainers: [{ ...HELPER, name: "init" }] }), ON);
  expect(roomOf(pod)).toEqual([[], ["turns=1", ...room], []]);
  expect(admitted(pod, ON)).toEqual(pod);
});

test.each([
  ["no policy asks", podOf("bind"), {}],
  ["it asks for no binding", podOf(undefined), ON],
  ["it names its node", podOf("bind", "exclusive", { nodeName: "a" }), ON],
  ["it is a daemon", podOf("bind"), { ...ON, owners: [{ kind: "DaemonSet", name: "d" }] }],
])("a pod requests no room when %s", (_, pod, context) => {
  expect(roomOf(admitted(pod, context))).toEqual([[], []]);
});

test("each priority has its own turns, so that no pod is preempted for one", () => {
  const turnsAt = (priority) => roomOf(admitted(podOf("bind", "share", { priority }), ON))[0][0];
  expect([0, 1000, -5].map(turnsAt)).toEqual(["turns=1", "turns-1000=1", "turns--5=1"]);
});

test("a copy loses the requests once no policy asks, since no node would list them", () => {
  expect(roomOf(admitted(admitted(podOf("bind"), ON)))).toEqual([[], []]);
});
