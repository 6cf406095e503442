import { expect, test } from "vitest";
import { classMarks } from "../../test/support/class-marks.ts";
import { toBoundPod } from "../pod/bound-pod.ts";
import { destinationAmong, wholePodSchema, whyImmovable, whyNotReplaced } from "./destination.ts";

const REQUIRED = "requiredDuringSchedulingIgnoredDuringExecution";
const SLOTS = "gleaner.dev/batch-slots";
const main = (requests, more = {}) => ({ containers: [{ name: "main", resources: { requests }, ...more }] });
const podOf = (spec = {}, metadata = {}) =>
  wholePodSchema.parse({ metadata, spec: { nodeName: "here", ...main({ cpu: "2" }), ...spec } });

test.each([
  [{ volumes: [{ name: "token", projected: {} }] }, undefined],
  [{ topologySpreadConstraints: [{ whenUnsatisfiable: "ScheduleAnyway" }] }, undefined],
  [{ schedulerName: "gleaner-binpack" }, undefined],
  [{ volumes: [{ name: "data", persistentVolumeClaim: {} }] }, /volumes/],
  [{ volumes: [{ name: "data", hostPath: {} }] }, /volumes/],
  [main({}, { ports: [{ hostPort: 80 }] }), /host ports/],
  [main({ "example.com/gpu": "1" }), /devices/],
  [{ resourceClaims: [{}] }, /claims/],
  [{ affinity: { podAntiAffinity: { [REQUIRED]: [{}] } } }, /other pods/],
  [{ topologySpreadConstraints: [{ whenUnsatisfiable: "DoNotSchedule" }] }, /spread/],
  [{ schedulerName: "volcano" }, /scheduler/],
])("a pod with %j stays for %s", (spec, reason) => {
  expect(whyImmovable(podOf(spec))).toEqual(reason && expect.stringMatching(reason));
});

test("a pod that asks the node autoscalers to leave it stays", () => {
  expect(whyImmovable(podOf({}, { annotations: { "karpenter.sh/do-not-disrupt": "true" } }))).toMatch(
    /annotation/,
  );
});

const onDisruption = (action) => ({ action, onPodConditions: [{ type: "DisruptionTarget" }] });
const rules = (...list) => ({ podFailurePolicy: { rules: list } });

test.each([
  ["online", "ReplicaSet", { replicas: 2 }, { readyReplicas: 2 }, undefined],
  ["online", "ReplicaSet", { replicas: 1 }, { readyReplicas: 1 }, /second replica/],
  ["online", "StatefulSet", { replicas: 3 }, { readyReplicas: 2 }, /ready/],
  ["online", "StatefulSet", { replicas: 2 }, { readyReplicas: 2, updateRevision: "new" }, /another version/],
  [
    "oversold",
    "Job",
    { backoffLimit: 2 },
    { terminating: 1, uncountedTerminatedPods: { failed: ["a"] } },
    /fail its Job/,
  ],
  ["offline", "ReplicaSet", { replicas: 1 }, {}, undefined],
  ["offline", "ReplicaSet", { template: { spec: { nodeName: "here" } } }, {}, /names its node/],
  ["oversold", "Job", { backoffLimit: 6 }, { failed: 5 }, undefined],
  ["oversold", "Job", { backoffLimit: 6 }, { failed: 6 }, /fail its Job/],
  ["oversold", "Job", { backoffLimit: 2 ** 31, backoffLimitPerIndex: 0 }, {}, /fail its Job/],
  ["oversold", "Job", { backoffLimit: 0, ...rules(onDisruption("Ignore")) }, {}, undefined],
  ["oversold", "Job", { backoffLimit: 6, ...rules(onDisruption("FailJob")) }, {}, /fail its Job/],
  [
    "oversold",
    "Job",
    rules({ action: "FailJob", onExitCodes: {} }, onDisruption("Ignore")),
    {},
    /fail its Job/,
  ],
])("an %s pod of a %s with %j and %j stays for %s", (podClass, kind, spec, status, reason) => {
  const object = { metadata: { uid: "1" }, spec: { template: { spec: {} }, ...spec }, status };
  expect(whyNotReplaced({ class: podClass }, { kind, uid: "1" }, object)).toEqual(
    reason && expect.stringMatching(reason),
  );
});

test("a controller that is missing, going, or another of the same name replaces nothing", () => {
  const spec = { template: { spec: {} } };
  const objects = [
    undefined,
    { metadata: { uid: "2" }, spec },
    { metadata: { uid: "1", deletionTimestamp: "now" }, spec },
  ];
  for (const object of objects)
    expect(whyNotReplaced({ class: "offline" }, { kind: "ReplicaSet", uid: "1" }, object)).toMatch(
      /would replace/,
    );
});

const TAINT = { taints: [{ key: "gpu", effect: "NoSchedule" }] };

test.each([
  ["has room", {}, true],
  ["is the pod's own", { name: "here" }, false],
  ["is full", { held: "2001m" }, false],
  ["has no place for another pod", { allocatable: { pods: "1" } }, false],
  ["is cordoned", { spec: { unschedulable: true } }, false],
  ["is tainted", { spec: TAINT }, false],
  ["has a taint that is tolerated", { spec: TAINT, pod: { tolerations: [{ operator: "Exists" }] } }, true],
  ["is not selected", { pod: { nodeSelector: { zone: "b" } } }, false],
  ["is closed to it", { podClass: "offline" }, false],
  ["is open to it", { podClass: "offline", allocatable: { [SLOTS]: "9" } }, true],
  [
    "sells nothing",
    { podClass: "oversold", allocatable: { [SLOTS]: "9" }, pod: main({ "gleaner.dev/millicpu": "1" }) },
    false,
  ],
])(
  "a node that %s",
  (_, { name = "there", held = "2", allocatable, spec, pod, podClass = "online" }, isChosen) => {
    const node = {
      metadata: { name, labels: {} },
      spec: { taints: [], ...spec },
      status: {
        allocatable: { cpu: "4", pods: "9", ...allocatable },
        conditions: [{ type: "Ready", status: "True" }],
      },
    };
    const whole = podOf(pod, classMarks(podClass));
    const others = [toBoundPod(podOf(main({ cpu: held })))];
    expect(destinationAmong([node], () => others, whole, toBoundPod(whole))).toBe(
      isChosen ? name : undefined,
    );
  },
);
