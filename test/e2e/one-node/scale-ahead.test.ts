import { mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { DAY_STEPS, STEP_SECONDS } from "../../../core/forecast/step.ts";
import { encodeRecord } from "../../../oss-agent/usage/journal/record.ts";
import { Segments } from "../../../oss-agent/usage/journal/segments.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { JOURNAL_FOLDER } from "../../lab/node-config.ts";
import { runOn } from "../../lab/nodes.ts";
import { CHECKOUT, labPath } from "../../lab/paths.ts";
import { CHART, helm, waitForSale } from "../../lab/release.ts";
import { quote } from "../../lab/shell.ts";
import { eventually, IN_RELEASE, MIB } from "../cluster.ts";
import { page, replicated, see, signIn, useConsole } from "../console-session.ts";

const node = "node-1";
const JOURNAL = `${JOURNAL_FOLDER}/journal-v1`;
const KEPT = labPath("scale-ahead", "kept");
const MASTERS = [IN_RELEASE, "--selector=app.kubernetes.io/component=master"];
const getJson = async (...args) => JSON.parse(await kubectl(["get", ...args, "--output=json"]));
const example = () =>
  parseAllDocuments(readFileSync(join(CHECKOUT, "deploy/examples/scale-ahead.yaml"), "utf8")).map((each) =>
    each.toJS(),
  );

/** The masters restart, and so read the journal as it is now. */
async function switchApi(on) {
  await helm("upgrade", "gleaner", CHART, "--reuse-values", `--set=metricsApi.external=${on}`);
  await eventually(async () => {
    const { items } = await getJson("pods", ...MASTERS);
    const isNew = ({ spec }) => spec.containers[0].args.join().includes("--metrics-api") === on;
    expect(items.map((pod) => isNew(pod) && pod.status.containerStatuses?.[0].ready)).toEqual([true, true]);
  });
  await waitForSale(node);
}

/** Three days up to now. On each, web had a peak that is due again in 40 minutes, and flat had none. */
async function recordDays() {
  const folder = labPath("scale-ahead", String(Date.now()));
  const segments = new Segments(folder, (await getJson("node", node)).metadata.uid, 8 * MIB);
  const podOf = (name, index, cpu) => ({
    id: `${name}-${index}`,
    workload: `default/Deployment/${name}`,
    request: { cpu: 10, memory: MIB },
    peak: { cpu: 2 * cpu, memory: MIB },
    meanCpu: cpu,
  });
  const last = Math.floor(Date.now() / 1000 / STEP_SECONDS);
  for (let slot = last - 3 * DAY_STEPS; slot <= last; slot++) {
    const stepsAhead = (slot - last + 4 * DAY_STEPS) % DAY_STEPS;
    const replicas = stepsAhead >= 9 && stepsAhead < 33 ? 3 : 1;
    const pods = [
      podOf("flat", 0, 30),
      ...Array.from({ length: replicas }, (_, index) => podOf("web", index, 10)),
    ];
    const outside = { cpu: 0, memory: 0 };
    const step = { time: slot * STEP_SECONDS, pods, outside, totals: [{ cpu: 120, memory: 4 * MIB }] };
    await segments.append(step.time, await encodeRecord(step));
  }
  return folder;
}

beforeAll(async () => {
  const recorded = await recordDays();
  mkdirSync(KEPT, { recursive: true });
  await runOn(
    node,
    `mkdir -p ${JOURNAL}; cp -r ${JOURNAL}/. ${quote(KEPT)}; cp -r ${quote(recorded)}/. ${JOURNAL}`,
  );
  await switchApi(true);
  await kubectl([
    "wait",
    "--for=condition=Available",
    "--timeout=2m",
    "apiservice/v1beta1.external.metrics.k8s.io",
  ]);
});

afterAll(async () => {
  await runOn(node, `rm -f ${JOURNAL}/*; cp -r ${quote(KEPT)}/. ${JOURNAL}; rm -r ${quote(KEPT)}`);
  await switchApi(false);
});

useConsole();

/** The lab has no metrics-server, so the metric of the present is one of Gleaner's, which asks for one pod. */
function withLabMetrics(autoscaler) {
  const target = { type: "AverageValue", averageValue: "1000" };
  autoscaler.spec.metrics[0] = { type: "External", external: { metric: { name: "cpu.for-sale" }, target } };
  autoscaler.spec.behavior = { scaleDown: { stabilizationWindowSeconds: 0 } };
  return autoscaler;
}

async function expectReplicas(name, count) {
  const [{ spec, status }, { status: told }] = (await getJson("deployments,hpa", name)).items;
  expect([spec.replicas, status.readyReplicas], JSON.stringify(told)).toEqual([count, count]);
}

test("replicas rise before a recorded daily peak, and a workload with no pattern can still scale down", async () => {
  onTestFinished(() => kubectl(["delete", "hpa", "web", "flat", "--ignore-not-found"]));
  const [profile, autoscaler] = example();
  autoscaler.spec.metrics[1].external.target.averageValue = "10m";
  const effective = {
    apiVersion: "autoscaling.crane.io/v1alpha1",
    kind: "EffectiveHorizontalPodAutoscaler",
    metadata: { name: "flat" },
    spec: {
      scaleTargetRef: { ...autoscaler.spec.scaleTargetRef, name: "flat" },
      maxReplicas: 5,
      prediction: {},
    },
  };
  const imported = await runInside(["gleaner", "import", "-f", "-"], { input: JSON.stringify(effective) });
  const [flatProfile, flatAutoscaler] = parseAllDocuments(imported).map((each) => each.toJS());
  await kubectl(["apply", "--filename=-", "--dry-run=server", "--validate=strict"], imported);
  await apply(
    profile,
    flatProfile,
    replicated("Deployment", "web", 1),
    replicated("Deployment", "flat", 2),
    withLabMetrics(autoscaler),
    withLabMetrics(flatAutoscaler),
  );

  const explain = (name) => runInside(["gleaner", "explain", `workloadprofile/${name}`]);
  await eventually(async () => {
    expect(await explain("web")).toMatch(/Forecast +a daily pattern.*Asks for +\d+m CPU/s);
    expect(await explain("flat")).toMatch(/Forecast +no daily pattern.*Asks for +nothing/s);
  }, 240_000);
  await eventually(() => expectReplicas("flat", 1));
  await expectReplicas("web", 1);

  // The peak now lies within the lead time, and the pods are still idle.
  profile.spec.forecast.leadSeconds = 3600;
  await apply(profile);
  await eventually(() => expectReplicas("web", 3));

  for (const { status } of (await getJson("pods", ...MASTERS)).items) {
    const metrics = await runInside([
      "busybox",
      "wget",
      "-qO-",
      "-Yoff",
      `http://${status.podIP}:8080/metrics`,
    ]);
    expect(metrics).toMatch(/^gleaner_workload_forecast_cpu_cores\{.*"web"\} 0\.0[23]/m);
    expect(metrics).toContain(
      'gleaner_workload_forecast_cpu_cores{profile_namespace="default",profile="flat"} 0\n',
    );
  }

  await signIn("viewer", "workloads");
  await page.getByRole("link", { name: "Forecasts" }).click();
  await see("No daily pattern");
  await page.getByRole("link", { name: "web", exact: true }).click();
  await see(/Asks for 0\.0[23]\d* cores within 60 min/);
  await eventually(async () => expect(await page.locator(".recharts-area-curve").count()).toBe(2));
}, 480_000);

test.each([
  [{ forecast: { leadSeconds: 0 } }, "web", /leadSeconds.*greater than or equal to 60/],
  [{ forecast: {} }, "web", /leadSeconds: Required|required field "leadSeconds"/],
  [{ targetRef: { kind: "DaemonSet", name: "web" } }, "web", /replicas to scale/],
  [{}, "w".repeat(64), /63 characters/],
])("an impossible forecast is refused with the cause %#", async (change, name, cause) => {
  const [profile] = example();
  await expect(
    apply({ ...profile, metadata: { name }, spec: { ...profile.spec, ...change } }),
  ).rejects.toThrow(cause);
});
