import { expect, onTestFinished, test } from "vitest";
import { MILLICPU_RESOURCE } from "../../../core/base/names.ts";
import { isRunning, judgeFalls } from "../../faults/changes.ts";
import { Observer } from "../../faults/observer.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { leader, waitForSale } from "../../lab/release.ts";
import { getPod, job, pod, startPod, whyUnschedulable } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE, MIB, profileOf, restartOn } from "../cluster.ts";
import { JOB, JOB_MIB, listed, nothingIsListed, offerRoomFor } from "../offer.ts";

const node = "node-1";
const batch = (requests, script = undefined) => ({ class: "oversold", requests, script });

/** Makes Jobs that run this script, and watches every version of their pods. */
function startQueue(script) {
  const observer = new Observer();
  onTestFinished(() => observer.stop());
  const pods = () => observer.pods("default").filter(({ metadata }) => metadata.name.startsWith("job-"));
  const bound = () => pods().filter(({ spec }) => spec.nodeName).length;
  let made = 0;
  return {
    observer,
    bound,
    made: () => made,
    inPhase: (phase) => pods().filter(({ status }) => status.phase === phase),
    running: () => pods().filter(isRunning).length,
    /** Adds Jobs until this many are not yet bound. */
    async fillTo(count) {
      const jobs = Array.from({ length: count - (made - bound()) }, () =>
        job(`job-${made++}`, batch(JOB, script)),
      );
      if (jobs.length > 0) await apply(...jobs);
    },
  };
}

test("a queue drains with no Job failed while the offer falls again and again, and the leader changes", async () => {
  await offerRoomFor(4);
  const { observer, inPhase, bound, made, fillTo } = startQueue("sleep 1");
  const moreAreBound = async () => {
    const before = bound();
    await fillTo(8);
    await eventually(async () => expect(bound()).toBeGreaterThan(before));
    await fillTo(8);
  };
  const ended = () => inPhase("Succeeded").length + inPhase("Failed").length;

  for (const [round, room] of [0, 1, 0, 2].entries()) {
    await moreAreBound();
    await offerRoomFor(room);
    if (round === 1) await kubectl(["delete", "pod", IN_RELEASE, await leader(), "--wait=false"]);
    if (room > 0) {
      await eventually(async () => expect((await listed())[1]).toBeLessThan((room + 2) * JOB_MIB * MIB));
      await moreAreBound();
    } else {
      await nothingIsListed();
      await fillTo(8);
      await eventually(async () => expect(ended()).toBe(bound()));
      expect(bound()).toBeLessThan(made());
    }
    await offerRoomFor(4);
  }

  await eventually(async () => expect(ended()).toBe(made()), 240_000);
  expect(inPhase("Failed")).toEqual([]);
  const { removals, faults } = judgeFalls(observer.changes);
  expect(faults).toEqual([]);
  expect(removals).toBeGreaterThanOrEqual(4);
});

test("while more is sold than offered, freed room is not refilled, and a restart of the kubelet fails no pod", async () => {
  await offerRoomFor(4);
  await eventually(async () => expect((await listed())[1]).toBeLessThan(5 * JOB_MIB * MIB));
  const { inPhase, bound, running, fillTo } = startQueue(undefined);
  await fillTo(8);
  await eventually(async () => expect(running()).toBe(4));
  await offerRoomFor(1);
  await eventually(async () =>
    expect(await runInside(["gleaner", "status"])).toContain("covers the memory already sold"),
  );
  await nothingIsListed();
  await kubectl(["delete", "job", inPhase("Running")[0].metadata.labels["job-name"], "--cascade=foreground"]);
  await apply(pod("only-cpu", batch({ cpu: "10m" })));
  expect(await whyUnschedulable("only-cpu")).toContain(`Insufficient ${MILLICPU_RESOURCE}`);

  await restartOn(node, "kubelet");
  // The kubelet has admitted its old pods again by the time that it starts a new one.
  await startPod("after");
  await eventually(async () => expect([bound(), running(), inPhase("Failed")]).toEqual([3, 3, []]));

  await offerRoomFor(4);
  await eventually(async () => expect(running()).toBeGreaterThanOrEqual(4));
});

test("a cordoned node stops selling, even to a pod that tolerates the cordon, and its pods run on", async () => {
  await startPod("earlier", batch(JOB));
  onTestFinished(async () => void (await kubectl(["uncordon", node])));
  await kubectl(["cordon", node]);
  await eventually(async () =>
    expect(await profileOf(node)).toMatchObject({ selling: false, reason: "the node is cordoned" }),
  );
  await nothingIsListed();
  await apply(pod("tolerant", { ...batch(JOB), spec: { tolerations: [{ operator: "Exists" }] } }));
  expect(await whyUnschedulable("tolerant")).toContain("Insufficient gleaner.dev/");
  expect((await getPod("earlier")).status.phase).toBe("Running");

  await kubectl(["uncordon", node]);
  await eventually(async () => expect((await getPod("tolerant")).status.phase).toBe("Running"));
  await waitForSale(node);
});
