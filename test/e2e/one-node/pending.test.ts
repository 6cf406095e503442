import { gunzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { allocatable, leader, waitForSale } from "../../lab/release.ts";
import { getPod, job, pod, startPod, whyUnschedulable } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE } from "../cluster.ts";
import { eventsOf } from "../protection.ts";

const node = "node-1";
const BATCH = { class: "oversold", requests: { cpu: "100m", memory: "16Mi" } };

const explain = (name, ...flags) => runInside(["gleaner", "explain", `pod/${name}`, ...flags]);
const facts = async (name) => JSON.parse(await explain(name, "--output=json"));
const told = async (name) => (await eventsOf(name, "WaitingForCapacity")).split("\n").filter(Boolean);

test("a Pending pod is told its cause once, and last week's offers outlast the leader", async () => {
  await waitForSale(node);
  onTestFinished(async () => {
    await runInside(["gleaner", "resume"]);
    await waitForSale(node);
  });
  await apply(
    pod("huge", { ...BATCH, requests: { cpu: "1000", memory: "16Mi" } }),
    pod("picky", { ...BATCH, spec: { nodeSelector: { zone: "nowhere" } } }),
    pod("gated", { ...BATCH, spec: { schedulingGates: [{ name: "example.com/hold" }] } }),
  );
  await eventually(async () => {
    const { pending } = await facts("huge");
    const listed = await allocatable(node, "gleaner.dev/millicpu");
    expect(pending).toMatchObject({
      cause: "nothingForSale",
      nearest: { node, shortfall: { cpu: 1_000_000 - listed, memory: 0 } },
      lastWeek: { offered: false },
    });
  });
  expect(await explain("picky")).toContain("Why it waits: its own selector");
  expect(await explain("gated")).toContain("scheduling gate example.com/hold");
  await eventually(async () => expect(await told("picky")).toHaveLength(1));
  await eventually(async () =>
    expect(await told("huge")).toEqual([expect.stringContaining("node-1, lacks")]),
  );

  await eventually(async () => {
    const { binaryData } = JSON.parse(
      await kubectl(["get", "configmap/gleaner-statistics", IN_RELEASE, "--output=json"]),
    );
    const history = JSON.parse(
      gunzipSync(Buffer.from(binaryData["history-v1.json.gz"], "base64")).toString(),
    );
    expect(history.bestOffers.offers).not.toEqual([]);
  });
  await runInside(["gleaner", "pause", node]);
  await kubectl(["delete", "pod", await leader(), IN_RELEASE]);
  await apply(pod("small", BATCH));
  await whyUnschedulable("small");
  // The node lists nothing now, so only the stored record can know of its offer.
  await eventually(async () =>
    expect(await told("small")).toEqual([expect.stringMatching(/1 paused.*node-1 offered its 100m CPU/)]),
  );
  expect((await facts("small")).pending).toMatchObject({ cause: "paused", lastWeek: { offered: true } });
  expect(await told("picky")).toHaveLength(1);
});

test("a Job that a quota keeps from making a pod is explained by its own name", async () => {
  const hard = { "requests.gleaner.dev/millicpu": "50" };
  onTestFinished(() => kubectl(["delete", "resourcequota/little"]));
  await apply({ apiVersion: "v1", kind: "ResourceQuota", metadata: { name: "little" }, spec: { hard } });
  await kubectl(["wait", "resourcequota/little", "--for=jsonpath={.status.hard}"]);
  await apply(job("report", BATCH));
  await eventually(async () => expect(await explain("report")).toMatch(/a quota[^]*exceeded quota: little/));
});

test("a pod that the kubelet refused or the kernel killed is shown with the batch work beside it", async () => {
  await startPod("neighbour", BATCH);
  await apply(
    pod("refused", { requests: { cpu: "1000" }, spec: { nodeName: node } }),
    pod("greedy", { limits: { memory: "32Mi" }, script: "sleep 2; exec tail /dev/zero" }),
  );
  for (const [name, cause] of [
    ["refused", "kubeletRefused"],
    ["greedy", "kernelKilled"],
  ]) {
    await eventually(async () => expect((await getPod(name)).status.phase).toBe("Failed"));
    expect((await facts(name)).failure).toMatchObject({
      cause,
      batch: { partial: false, pods: ["default/neighbour"], requested: { cpu: 100 } },
    });
  }
  expect(await explain("refused")).toMatch(/The kubelet refused it, with OutOfcpu[^]*1 other batch pod ran/);
});
