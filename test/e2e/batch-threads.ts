import { expect } from "vitest";
import type { Cgroup } from "../lab/kernel.ts";
import { kubectl } from "../lab/kubectl.ts";
import type { NodeName } from "../lab/network.ts";
import { runOn } from "../lab/nodes.ts";
import { gleanerImage } from "../lab/release.ts";
import { schedulingOfPod, threadsOfPod, YIELDING } from "../lab/threads.ts";
import { startPod } from "../lab/workloads.ts";
import { eventually } from "./cluster.ts";

/** Prints its scheduling before anything else, with no new process, and then becomes a program with several threads. */
const SCRIPT =
  'while read -r key _ value; do echo "$key=$value"; done </proc/self/sched; ' +
  "exec node -e 'setInterval(() => {}, 1e6)'";

/** Starts a batch pod, and checks its threads at its start, after an exec, and after each has been made ordinary. */
export async function expectEveryThreadToYield(
  node: NodeName,
  name: string,
  podClass: string,
): Promise<Cgroup> {
  const containers = [{ name: "main", image: await gleanerImage(), command: ["sh", "-c", SCRIPT] }];
  const batch = await startPod(name, { node, class: podClass, spec: { containers } });
  await eventually(async () => expect((await threadsOfPod(batch)).length).toBeGreaterThan(5));
  expect((await kubectl(["logs", name])).split("\n")).toContain("policy=5");
  const allYield = async (): Promise<void> => expect(await schedulingOfPod(batch)).toEqual([YIELDING]);
  await allYield();

  const inside = await kubectl(["exec", name, "--", "sh", "-c", "sleep inf >/dev/null 2>&1 & echo $!"]);
  await eventually(allYield);
  expect(await kubectl(["exec", name, "--", "cat", `/proc/${inside}/sched`])).toMatch(/^policy +: +5$/m);

  await eventually(allYield);
  const ids = (await threadsOfPod(batch)).map(({ id }) => id).join(" ");
  await runOn(node, `for id in ${ids}; do chrt --other --pid 0 $id; ionice -c 2 -n 0 -p $id; done`);
  await eventually(allYield);
  return batch;
}
