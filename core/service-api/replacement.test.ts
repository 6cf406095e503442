import { expect, test } from "vitest";
import { workloadObject } from "../../test/support/workload-objects.ts";
import { nextStep, recordOf, REPLACEMENT } from "./replacement.ts";

const at = (seconds) => new Date(1_800_000_000_000 + seconds * 1000).toISOString();
const kept = { finalizers: [REPLACEMENT], annotations: { "gleaner.dev/stopped-at": at(0) } };
const pod = (metadata, status, podSpec) =>
  workloadObject("Pod", { metadata, status, podSpec: { nodeName: "n", restartPolicy: "Never", ...podSpec } });
const stopping = pod({ ...kept, deletionTimestamp: at(30) }, { phase: "Running" });
const ended = (phase, seconds, podSpec) =>
  pod(
    { ...kept, deletionTimestamp: at(30) },
    { phase, containerStatuses: [{ state: { terminated: { finishedAt: at(seconds) } } }] },
    podSpec,
  );
const job = (spec, ...types) =>
  workloadObject("Job", {
    spec: { completions: 1, ...spec },
    status: { conditions: types.map((type) => ({ type, status: "True" })) },
  });
const suspended = job({ suspend: true }, "Suspended");
const bare = (only) => [only, [only]];

test.each([
  ["runs", [job(), [pod()]], "stop"],
  ["has made a pod at the last moment", [suspended, [stopping, pod()]], "keep"],
  ["is shutting down", [suspended, [stopping]], "wait"],
  ["may yet make a pod", [job({ suspend: true }), []], "wait"],
  ["was killed", [suspended, [ended("Failed", 30)]], "start"],
  ["finished in its grace period", [suspended, [ended("Succeeded", 20)]], "discard"],
  ["finished before it was stopped", [job({}, "Complete"), []], "discard"],
  ["exited with 0 on the signal", [suspended, [ended("Succeeded", 1)]], "ask"],
  [
    "exited with 0 after its preStop hook",
    bare(ended("Succeeded", 20, { containers: [{ name: "main", lifecycle: { preStop: { sleep: {} } } }] })),
    "ask",
  ],
  [
    "finished in part",
    [job({ suspend: true, completions: 2 }, "Suspended"), [ended("Succeeded", 20), ended("Failed", 30)]],
    "ask",
  ],
  ["has vanished", [undefined, []], "ask"],
  ["is a pod that finished", bare(ended("Succeeded", 20)), "discard"],
  ["is a server that exited with 0", bare(ended("Succeeded", 1, { restartPolicy: "Always" })), "start"],
  [
    "is a pod that never had a node",
    bare(pod({ ...kept, deletionTimestamp: at(0) }, {}, { nodeName: undefined })),
    "start",
  ],
])("an original that %s", (_, [original, pods], next) => {
  const step = nextStep({ record: { of: "web" }, original, pods });
  expect(step.to === "record" ? step.record.verdict : step.to).toBe(next);
});

test.each([
  ["start", suspended, [], "remove"],
  ["start", undefined, [stopping], "wait"],
  ["start", undefined, [ended("Failed", 30)], "letGo"],
  ["start", undefined, [], "start"],
  ["discard", job({}, "Complete"), [], "discard"],
  ["ask", undefined, [], "ask"],
])("after the verdict %s, case %#", (verdict, original, pods, next) => {
  expect(nextStep({ record: { of: "web", verdict }, original, pods }).to).toBe(next);
});

test.each(["", "{}", '{"of":"../x"}'])("the record %j is none", (text) => {
  expect(recordOf(pod({ annotations: { [REPLACEMENT]: text } }))).toBeUndefined();
});
