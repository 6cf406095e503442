import { writeFileSync } from "node:fs";
import { expect, onTestFinished, test } from "vitest";
import { ACCOUNT_CONFIG_MAPS } from "../../../oss-master/account/account-store.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { labPath } from "../../lab/paths.ts";
import { CHART, helm, leader, RELEASE_NAMESPACE, waitForSale } from "../../lab/release.ts";
import { job, pod, spin, startPod } from "../../lab/workloads.ts";
import { agentField, eventually, IN_RELEASE } from "../cluster.ts";
import { choose, field, page, replicated, row, see, signIn, tokens, useConsole } from "../console-session.ts";
import { useProtection } from "../protection.ts";
import { useNamespace } from "../rules.ts";

const node = "node-1";
const REQUESTS = { cpu: "20m", memory: "32Mi" };
/** Runs until the kernel has counted two seconds of CPU time for its container. */
const BURN = `cd /sys/fs/cgroup; us=0
while [ $us -lt 2000000 ]; do
  if [ -f cpu.stat ]; then read _ us < cpu.stat; else read ns < cpuacct/cpuacct.usage || exit 1; us=$((ns / 1000)); fi
done`;

const gleaner = (...flags) => runInside(["gleaner", "report", ...flags]);
const report = async (...flags) => JSON.parse(await gleaner("--output=json", ...flags));
const workloadsIn = async (namespace) =>
  Object.fromEntries(
    (await report("--by=workload", `--namespace=${namespace}`)).items.map((each) => [each.workload, each]),
  );
const complete = (name, namespace) =>
  kubectl(["wait", `job/${name}`, `--namespace=${namespace}`, "--for=condition=Complete", "--timeout=150s"]);

/** The flag for a kubeconfig whose user may list the pods of one namespace. */
async function tenantOf(namespace) {
  const inNamespace = `--namespace=${namespace}`;
  await kubectl([
    "create",
    "rolebinding",
    "own",
    inNamespace,
    "--clusterrole=gleaner-viewer",
    `--serviceaccount=${namespace}:default`,
  ]);
  tokens.tenant = await kubectl(["create", "token", "default", inNamespace]);
  const config = JSON.parse(await kubectl(["config", "view", "--minify", "--flatten", "--output=json"]));
  config.users[0].user = { token: tokens.tenant };
  writeFileSync(labPath("tenant.kubeconfig"), JSON.stringify(config));
  return `--kubeconfig=${labPath("tenant.kubeconfig")}`;
}

useConsole();

test("the account counts short Jobs, waiting, an eviction and a kill once, across restarts, for those who may see them", async () => {
  const [team, shop] = await Promise.all([useNamespace(), useNamespace()]);
  await waitForSale(node);
  const oversold = (namespace, script) => ({ namespace, class: "oversold", requests: REQUESTS, script });
  await apply(
    job("short", oversold(team, BURN)),
    job("starving", { ...oversold(team), requests: { cpu: "500" } }),
    pod("greedy", {
      namespace: shop,
      limits: { memory: "16Mi" },
      script: "exec dd if=/dev/zero of=/dev/null bs=200M",
    }),
  );
  await Promise.all([startPod("web", { namespace: shop }), complete("short", team)]);
  await apply(job("victim", oversold(team, spin())));
  const onlyTeam = { pods: { classes: ["oversold"], namespaces: [team] }, signal: "cpu.usage", above: "10m" };
  const watermarks = [
    { name: "cpu-stop", above: "100%" },
    { name: "squeeze", ...onlyTeam, action: "throttle" },
  ];
  await useProtection(node, { watermarks });
  await eventually(async () =>
    expect((await workloadsIn(team))["Job/victim"].throttledSeconds).toBeGreaterThan(0),
  );
  await useProtection(node, {
    watermarks: [...watermarks, { name: "oust", ...onlyTeam, action: "evict", forSeconds: 1 }],
  });
  await kubectl(["wait", "job/victim", `--namespace=${team}`, "--for=condition=Failed", "--timeout=120s"]);

  // The figures of the eviction and of this Job are still on their way when the leader and the agent go.
  await apply(job("late", oversold(shop, BURN)));
  await complete("late", shop);
  const first = await leader();
  await kubectl([
    "delete",
    "pod",
    first,
    await agentField(node, ".metadata.name"),
    IN_RELEASE,
    "--wait=false",
  ]);
  const restartedAt = Date.now();
  await eventually(async () => expect(await leader()).toMatch(new RegExp(`^(?!${first}$).`)));
  // Only a batch of the new agent can add to the service's time.
  await eventually(async () => expect((await workloadsIn(shop))["Job/late"]).toBeDefined());
  const { serviceMeasuredSeconds } = (await workloadsIn(shop))["Pod/web"];
  await eventually(async () =>
    expect((await workloadsIn(shop))["Pod/web"].serviceMeasuredSeconds).toBeGreaterThan(
      serviceMeasuredSeconds,
    ),
  );

  const { from, to, items } = await report("--by=workload");
  const of = (workload) =>
    items.find((each) => each.workload === workload && [team, shop].includes(each.namespace));
  expect(Date.parse(to)).toBeGreaterThan(restartedAt);
  for (const each of [of("Job/short"), of("Job/late")]) {
    expect(each, JSON.stringify(each)).toMatchObject({
      evictions: 0,
      wastedCoreHours: 0,
      unmeasuredSeconds: 0,
    });
    // The runtime's own work in the pod's cgroup comes on top.
    expect(each.usedCoreHours * 3600).toBeGreaterThan(1.995);
    expect(each.usedCoreHours * 3600).toBeLessThan(2.5);
    expect((each.soldCoreHours * 3600) / 0.02).toBeGreaterThan(1.9);
    expect(each.soldGibibyteHours / each.soldCoreHours).toBeCloseTo(32 / 1024 / 0.02, 0);
    expect(each.usedGibibyteHours).toBeLessThan(each.soldGibibyteHours);
  }
  expect(of("Job/victim")).toMatchObject({
    evictions: 1,
    wastedCoreHours: expect.closeTo(of("Job/victim").usedCoreHours, 5),
  });
  expect(of("Job/victim").wastedCoreHours).toBeGreaterThan(0);
  expect([of("Pod/greedy").serviceKills, of("Pod/web").serviceKills]).toEqual([1, 0]);
  const created = await kubectl([
    ...["get", "pods", `--namespace=${team}`, "--selector=job-name=starving"],
    "--output=jsonpath={.items[0].metadata.creationTimestamp}",
  ]);
  expect(of("Job/starving")).toMatchObject({
    soldCoreHours: 0,
    waitingSeconds: (Date.parse(to) - Math.max(Date.parse(from), Date.parse(created))) / 1000,
  });
  expect(await gleaner("--by=node", "--output=csv")).toMatch(/^node,from,to,soldCoreHours.*\nnode-1,20/);

  // An upgrade, and a sync as a GitOps controller does it.
  await helm("upgrade", "gleaner", CHART, "--reuse-values");
  const rendered = await helm("template", "gleaner", CHART, "--show-only=templates/account.yaml");
  await kubectl(
    ["apply", "--server-side", "--force-conflicts", "--field-manager=gitops", "--filename=-"],
    rendered,
  );
  expect((await workloadsIn(team))["Job/victim"]).toEqual(of("Job/victim"));

  // A namesake of Gleaner's DaemonSet, in a namespace that is listed first, does not lead the command there.
  const namesake = replicated("DaemonSet", "gleaner-node", undefined, { node: "none" });
  onTestFinished(() =>
    kubectl(["delete", "daemonset", "gleaner-node", "--namespace=default", "--ignore-not-found"]),
  );
  await apply(namesake);
  expect((await report()).total).toBeGreaterThan(0);

  const asTenant = await tenantOf(team);
  await expect(gleaner(asTenant)).rejects.toThrow("ask for the Role gleaner-report");
  await kubectl([
    "create",
    "rolebinding",
    team,
    IN_RELEASE,
    "--role=gleaner-report",
    `--serviceaccount=${team}:default`,
  ]);
  try {
    const own = await eventually(() => report(asTenant, "--cpu-price=1000"));
    expect(own.items).toMatchObject([
      { namespace: team, evictions: 1, value: expect.closeTo(1000 * own.sum.soldCoreHours, 2) },
    ]);
    await expect(gleaner(asTenant, `--namespace=${shop}`)).rejects.toThrow(
      "may not list pods in the namespace",
    );
    await expect(gleaner(asTenant, "--by=node")).rejects.toThrow("may not list pods");
    for (const name of ACCOUNT_CONFIG_MAPS)
      await expect(
        kubectl([asTenant, "get", "configmap", name, `--namespace=${RELEASE_NAMESPACE}`]),
      ).rejects.toThrow("orbidden");
  } finally {
    await kubectl(["delete", "rolebinding", team, IN_RELEASE]);
  }

  await signIn("tenant", "report");
  await row(team).getByRole("link").click();
  await see("core-hours wasted", row("Job/victim"));
  await field("Price of a core-hour").fill("0,5");
  await see("Give a number such as 0.035");
  await field("Price of a core-hour").fill("0.5");
  await page.getByRole("columnheader", { name: "Value" }).waitFor();
  await choose("Namespace");
  await row(team).getByRole("link").waitFor();
  expect(await page.getByText(shop).count()).toBe(0);
}, 600_000);
