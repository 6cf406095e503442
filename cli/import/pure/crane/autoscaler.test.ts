import { expect, test } from "vitest";
import { importOf, peerObject, reasonsOf } from "../../../../test/support/import.ts";

const scaleTargetRef = { apiVersion: "apps/v1", kind: "Deployment", name: "web" };
const resource = (name, target) => ({ type: "Resource", resource: { name, target } });
const HALF = { type: "Utilization", averageUtilization: 50 };
const effective = (spec, metadata = { name: "web.v2", namespace: "shop" }) => ({
  ...peerObject("autoscaling.crane.io", "EffectiveHorizontalPodAutoscaler", "", {
    scaleTargetRef,
    maxReplicas: 9,
    prediction: { predictionWindowSeconds: 900 },
    ...spec,
  }),
  metadata,
});
const forecast = (name, averageValue) => ({
  type: "External",
  external: {
    metric: { name, selector: { matchLabels: { profile: "web.v2" } } },
    target: { type: "AverageValue", averageValue },
  },
});

test("it becomes a profile and an autoscaler, and what is lost is listed", () => {
  const metrics = [resource("memory", HALF), resource("cpu", HALF)];
  const behavior = { scaleDown: { stabilizationWindowSeconds: 60 } };
  const prediction = { predictionAlgorithm: { algorithmType: "dsp" } };
  const crons = [{ targetReplicas: 5 }];
  const imported = importOf(
    effective({ minReplicas: 2, scaleStrategy: "Auto", metrics, behavior, prediction, crons }),
  );
  const metadata = { name: "web.v2", namespace: "shop" };
  expect(imported.objects).toMatchObject([
    {
      kind: "WorkloadProfile",
      metadata,
      spec: { targetRef: scaleTargetRef, forecast: { leadSeconds: 3600 } },
    },
    {
      apiVersion: "autoscaling/v2",
      metadata,
      spec: {
        ...{ scaleTargetRef, minReplicas: 2, maxReplicas: 9, behavior },
        metrics: [...metrics, forecast("workload.cpu-forecast-requests", "500m")],
      },
    },
  ]);
  expect(reasonsOf(imported)).toEqual({
    "spec.metrics[0].type": expect.stringContaining("only the CPU"),
    "spec.prediction.predictionAlgorithm.algorithmType": expect.stringContaining("median"),
    "spec.crons[0].targetReplicas": expect.stringContaining("no schedules"),
  });
});

test.each([
  [undefined, forecast("workload.cpu-forecast-requests", "800m")],
  [[resource("cpu", { type: "AverageValue", averageValue: "2" })], forecast("workload.cpu-forecast", "2")],
])("the forecast has the CPU metric's target %#", (metrics, expected) => {
  const { objects, dropped } = importOf(effective({ metrics }));
  expect(objects[1].spec.metrics).toMatchObject([{ resource: { name: "cpu" } }, expected]);
  expect(dropped).toEqual([]);
});

test.each([
  [effective({ scaleStrategy: "Preview" }), "WorkloadProfile", "spec.scaleStrategy"],
  [effective({ metrics: [resource("memory", HALF)] }), "HorizontalPodAutoscaler", "spec.prediction"],
  [effective({}, { name: "w".repeat(64) }), "HorizontalPodAutoscaler", "spec.prediction"],
  [effective({ prediction: undefined, novel: 1 }), "HorizontalPodAutoscaler", "spec.novel"],
])("only one of the pair is made %#", (object, kind, listed) => {
  const imported = importOf(object);
  expect(imported.objects).toMatchObject([{ kind }]);
  expect(JSON.stringify(imported.objects)).not.toContain("cpu-forecast");
  expect(Object.keys(reasonsOf(imported))).toContain(listed);
});

test.each([
  [{ maxReplicas: undefined }, "spec.maxReplicas: is missing"],
  [{ minReplicas: 10 }, "spec.maxReplicas: is below minReplicas"],
  [{ metrics: [resource("cpu", { type: "Utilization" })] }, "averageValue: is missing"],
  [{ scaleTargetRef: { kind: "DaemonSet", name: "web" } }, "replicas to scale"],
])("refusal %#", (spec, message) => {
  expect(() => importOf(effective(spec))).toThrow(message);
});
