import { afterAll, expect, test } from "vitest";
import { keepBusy, rest } from "../../lab/exec.ts";
import { cgroupFile, parentOf, usesV2 } from "../../lab/kernel.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { runOn } from "../../lab/nodes.ts";
import { leader, waitForSale } from "../../lab/release.ts";
import { ORDINARY, schedulingOfPod, YIELDING } from "../../lab/threads.ts";
import { getPod, startPod } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE, profileOf, startAgent, stopAgent } from "../cluster.ts";
import { see, signIn, useConsole } from "../console-session.ts";
import { eventsOf, useProtection } from "../protection.ts";
import { setValues } from "../values.ts";

const node = "node-1";
const SIZE = { requests: { cpu: "100m", memory: "16Mi" }, limits: { cpu: "1", memory: "4Gi" } };
const FILES = usesV2(node)
  ? [
      "cpu.max",
      "cpu.max.burst",
      "cpu.weight",
      "cpu.idle",
      "cpuset.cpus",
      "memory.max",
      "memory.high",
      "memory.low",
      "pids.max",
    ]
  : [
      "cpu.cfs_quota_us",
      "cpu.cfs_burst_us",
      "cpu.shares",
      "cpu.idle",
      "cpuset.cpus",
      "memory.limit_in_bytes",
      "memory.soft_limit_in_bytes",
      "pids.max",
    ];

/** All that Gleaner ever sets, for a container and its pod. A kernel may lack some of the files. */
async function settingsOf(container) {
  const paths = [container, parentOf(container)].flatMap((cgroup) =>
    FILES.map((file) => cgroupFile(cgroup, file)),
  );
  const files = await runOn(
    node,
    `for file in ${paths.join(" ")}; do echo \${file##*/} $(cat $file 2>&-); done`,
  );
  return { files: files.split("\n"), threads: await schedulingOfPod(container) };
}

async function observe(isOn) {
  await setValues({ observe: isOn });
  await kubectl(["rollout", "status", "daemonset/gleaner-node", IN_RELEASE, "--timeout=5m"]);
}

useConsole();

afterAll(async () => {
  await observe(false);
  await waitForSale(node);
}, 400_000);

test("observing undoes the past, changes no pod and no cgroup, sells nothing, and tells what it would have done", async () => {
  const earlier = await startPod("earlier", { class: "offline", ...SIZE });
  expect(await schedulingOfPod(earlier)).toEqual([YIELDING]);
  await observe(true);
  await eventually(async () => expect(await schedulingOfPod(earlier)).toEqual([ORDINARY]));

  await eventually(async () => expect(await runOn(node, "ls /run/gleaner")).not.toContain("active"));

  // With no agent there, this pod shows what the kubelet alone sets.
  await stopAgent(node);
  const native = await settingsOf(await startPod("native", SIZE));
  await startAgent(node);
  const spec = { class: "oversold", selector: { matchLabels: { app: "ruled" } } };
  await apply({
    apiVersion: "gleaner.dev/v1alpha1",
    kind: "ColocationRule",
    metadata: { name: "all" },
    spec,
  });
  const busy = { signal: "cpu.usage", above: "100m" };
  await useProtection(node, {
    cpuBurstPercent: 50,
    watermarks: [
      { ...busy, name: "slow", action: "throttle" },
      { ...busy, name: "stop", action: "stopScheduling", taintEffect: "NoSchedule" },
      { ...busy, name: "out", action: "evict" },
      { ...busy, name: "nobody", action: "evict", pods: { namespaces: ["elsewhere"] } },
    ],
  });
  const pods = {
    offline: { class: "offline" },
    oversold: { class: "oversold" },
    ruled: { labels: { app: "ruled" } },
    pooled: { class: "online" },
  };
  const cgroups = await Promise.all(
    Object.entries(pods).map(([name, own]) => startPod(name, { ...SIZE, ...own })),
  );
  await keepBusy(cgroups[0], 1);
  await eventually(async () => {
    const { guard, seconds, cpu } = (await profileOf(node)).observed;
    expect(guard.map(({ action, watermark }) => `${action} ${watermark}`).sort()).toEqual([
      "evict nobody",
      "evict out",
      "stopScheduling stop",
      "throttle slow",
    ]);
    expect(Math.min(seconds, cpu.most)).toBeGreaterThan(0);
  });
  for (const cgroup of [earlier, ...cgroups]) expect(await settingsOf(cgroup)).toEqual(native);
  // Only a plugin that has connected to NRI knows the runtime.
  expect((await profileOf(node)).runtime).toBeUndefined();
  await rest(cgroups[0]);
  for (const name of Object.keys(pods)) {
    const { metadata, spec, status } = await getPod(name);
    expect(JSON.stringify([spec, metadata.annotations].map(withoutLastApplied))).not.toContain("gleaner");
    expect([metadata.labels?.["gleaner.dev/class"], status.phase]).toEqual([pods[name].class, "Running"]);
  }
  const marks = await kubectl([
    "get",
    "node",
    node,
    "--output=jsonpath={.status.allocatable}{.status.conditions}{.spec}",
  ]);
  expect(marks).not.toContain("gleaner.dev/");
  expect(await eventsOf(node, "DryRunEvicted")).toContain("of which the node has none");
  expect(await runInside(["gleaner", "status"])).toMatch(/observing; would have offered .* throttled/);

  const before = (await profileOf(node)).observed;
  await kubectl(["delete", "pod", await leader(), IN_RELEASE]);
  await eventually(async () => {
    const { since, seconds } = (await profileOf(node)).observed;
    expect([since, seconds > before.seconds + 15]).toEqual([before.since, true]);
  });
  expect(await runInside(["gleaner", "explain", `node/${node}`])).toMatch(
    /closed the node in \d five-minute/,
  );
}, 600_000);

test("the console shows what the node would have sold", async () => {
  await observe(true);
  await signIn("viewer", `nodes/${node}`);
  await see("Observing");
  await see("What it would have sold");
});

/** kubectl's own copy of the manifest has the class label in it. */
function withoutLastApplied(part) {
  return { ...part, "kubectl.kubernetes.io/last-applied-configuration": undefined };
}
