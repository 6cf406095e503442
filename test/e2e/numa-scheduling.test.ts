import { expect, test } from "vitest";
import { readKernel } from "../lab/kernel.ts";
import { apply, kubectl } from "../lab/kubectl.ts";
import { allocatable } from "../lab/release.ts";
import { cgroupOf, getPod, pod, whyUnschedulable } from "../lab/workloads.ts";
import { eventually, refusalsOf, usePolicy, wholeCpus, without } from "./cluster.ts";

// Of the guest's two NUMA nodes, only the second has no reserved CPU: CPUs 4-7. node-1 is taken to have a single one.
const guest = "node-2";
const CPUS = "gleaner.dev/numa-exclusive-cpus";

/** Either node has the CPU and the memory that it requests. */
const owner = (name) =>
  pod(name, {
    pin: "exclusive",
    annotations: { "gleaner.dev/numa": "exclusive" },
    ...wholeCpus(1),
    spec: { nodeSelector: undefined },
  });

async function expectBound(name) {
  const cgroup = await cgroupOf(name);
  expect((await getPod(name)).spec.nodeName).toBe(guest);
  await eventually(async () => {
    const { cpus, mems } = await readKernel(cgroup);
    expect([without(cpus, [4, 5, 6, 7]), mems]).toEqual([[], [1]]);
  });
  expect(await refusalsOf(name)).toBe("");
}

test("of two pods that each want a NUMA node, one lands on the guest, and the other waits for its place", async () => {
  await usePolicy(guest, { balance: { waitForNuma: true } });
  await eventually(async () => {
    expect(await allocatable(guest, CPUS)).toBe(4);
    const probe = JSON.stringify(owner("probe"));
    expect(await kubectl(["create", "--dry-run=server", "--output=json", "--filename=-"], probe)).toContain(
      CPUS,
    );
  });

  const names = ["one", "two"];
  await apply(...names.map(owner));
  const [first, second] = await eventually(async () => {
    const nodes = await Promise.all(names.map(async (name) => (await getPod(name)).spec.nodeName));
    expect(nodes).toContain(guest);
    return nodes[0] === guest ? names : names.toReversed();
  });
  await expectBound(first);
  // The guest takes such pods again, but has no NUMA node left to give away.
  await eventually(async () => expect(await allocatable(guest, "gleaner.dev/numa-turns")).toBe(2));
  expect(await allocatable(guest, CPUS)).toBeUndefined();
  expect(await whyUnschedulable(second)).toContain("Insufficient gleaner.dev/numa-");
  expect((await getPod(second)).spec.nodeName).toBeUndefined();

  await kubectl(["delete", "pod", first]);
  await expectBound(second);
});
