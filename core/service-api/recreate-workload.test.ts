import { expect, test } from "vitest";
import { admitted } from "../../test/support/admission.ts";
import { workloadManifest, workloadObject } from "../../test/support/workload-objects.ts";
import { copyOf, dependenciesOf, trialPodOf, whySelectionIsLost } from "./recreate-workload.ts";
import { readWorkload } from "./workload-object.ts";

test("a pod's copy keeps what its maker wrote, and loses what admission and the scheduler added", () => {
  const podSpec = { priorityClassName: "mine", futureField: 1 };
  const written = workloadManifest("Pod", {
    class: "offline",
    labels: { app: "a" },
    podSpec,
    metadata: { uid: "u" },
  });
  const steered = admitted(JSON.parse(JSON.stringify(written)));
  expect(steered.spec.priorityClassName).toBe("gleaner-offline");
  const running = { ...steered, spec: { ...steered.spec, nodeName: "a" }, status: { phase: "Running" } };
  expect(copyOf(readWorkload("Pod", running), "none")).toEqual({
    apiVersion: "v1",
    kind: "Pod",
    metadata: {
      namespace: "shop",
      name: "web-u",
      generateName: "web-",
      labels: { app: "a", "gleaner.dev/replaces": "u" },
      annotations: { "gleaner.dev/replacement": '{"of":"web"}' },
    },
    spec: {
      ...written.spec,
      containers: [{ name: "main", resources: { requests: { cpu: "250m", memory: "1Mi" }, limits: {} } }],
      affinity: { nodeAffinity: {} },
      schedulingGates: [{ name: "gleaner.dev/replacement" }],
    },
  });
});

test("a Job's copy shares no selector with it, and its name does not grow", () => {
  const labels = { app: "a", "job-name": "web-x", "batch.kubernetes.io/controller-uid": "u1" };
  const job = workloadObject("Job", {
    labels,
    metadata: { name: "web-x", generateName: "web-", labels },
    spec: { backoffLimit: 0, selector: { matchLabels: labels } },
  });
  const { metadata, spec } = copyOf(job, "offline");
  expect([metadata.generateName, metadata.labels, spec.selector, spec.backoffLimit]).toEqual([
    "web-",
    { app: "a", "gleaner.dev/replaces": "u1" },
    undefined,
    0,
  ]);
  expect(spec.template.metadata.labels).toEqual({ app: "a", "gleaner.dev/class": "offline" });
});

test.each(["Pod", "Job"])("finds each object that a %s names, once", (kind) => {
  const podSpec = {
    imagePullSecrets: [{ name: "registry" }],
    nodeSelector: { secret: "no" },
    initContainers: [{ name: "init", envFrom: [{ configMapRef: { name: "settings" } }] }],
    containers: [{ name: "main", env: [{ valueFrom: { secretKeyRef: { name: "db", optional: true } } }] }],
    volumes: [
      { configMap: { name: "settings", optional: true } },
      { secret: { secretName: "tls" } },
      { persistentVolumeClaim: { claimName: "data" } },
      { projected: { sources: [{ configMap: { name: "kube-root-ca.crt" } }, { secret: { name: "db" } }] } },
    ],
  };
  const dependencies = dependenciesOf(workloadObject(kind, { podSpec }));
  expect(
    dependencies.map(({ kind, name, optional }) => `${kind} ${name}${optional ? "?" : ""}`).sort(),
  ).toEqual([
    "ConfigMap settings",
    "PersistentVolumeClaim data",
    "Secret db",
    "Secret registry?",
    "Secret tls",
  ]);
});

test.each([
  [{ app: "a" }, false],
  [{ "job-name": "other" }, false],
  [{ "job-name": "web" }, true],
  [{ "gleaner.dev/class": "online" }, true],
])("whether a Service that selects %j loses a Job's pods: %s", (matchLabels, isLost) => {
  const job = workloadObject("Job", { class: "online", labels: { app: "a", "job-name": "web" } });
  expect(
    whySelectionIsLost(job, "offline", "Service", [{ name: "s", selector: { matchLabels } }]) !== undefined,
  ).toBe(isLost);
});

test("a StatefulSet's trial pod has the class, and a volume for each claim", () => {
  const set = workloadObject("StatefulSet", {
    spec: { volumeClaimTemplates: [{ metadata: { name: "data" } }] },
  });
  expect(trialPodOf(set, "offline")).toMatchObject({
    metadata: { labels: { "gleaner.dev/class": "offline" } },
    spec: { volumes: [{ name: "data" }] },
  });
});
