import { expect, test } from "vitest";
import { balanceLines, describeNumaWait } from "./balance.ts";

const thresholds = { cpuPercent: 65, memoryPercent: 95 };

test.each([
  [undefined, []],
  [{ thresholds }, [/^Load of services: unknown, .* not measured/]],
  [
    {
      level: "hot",
      thresholds,
      load: { cpuPercent: 71, memoryPercent: 20 },
      notMoved: "no cooler node fits",
    },
    [
      /hot\. They .* 71% of its CPU and 20% of its memory, and it is hot from 65% or 95%\.$/,
      /moved: no cooler/,
    ],
  ],
  [
    {
      numaRoom: { "gleaner.dev/numa-bind-cpus": 4, "gleaner.dev/numa-bind-memory": 2 ** 31 },
      numaWithheld: "a\nb",
    },
    [/: bind 4 CPUs, 2Gi of memory; exclusive none\.$/, /NUMA nodes: a b\.$/],
  ],
])("%j", (status, lines) => {
  expect(balanceLines(status)).toEqual(lines.map((line) => expect.stringMatching(line)));
});

test("a pod that waits for a NUMA binding is told what each node lacks", () => {
  const CPUS = "gleaner.dev/numa-exclusive-cpus";
  const requests = { "gleaner.dev/numa-turns": 1, [CPUS]: 4 };
  const profiles = Object.entries({
    small: { numaRoom: { [CPUS]: 2 }, numaWithheld: "a pod is starting" },
    silent: { numaWithheld: "it is not heard" },
    free: { numaRoom: { [CPUS]: 4 } },
    off: undefined,
  }).map(([name, balance]) => ({ metadata: { name }, status: { balance } }));
  const need = "It needs a node that can give it the NUMA binding exclusive: 4 CPUs.";
  expect(describeNumaWait(requests, undefined)).toBe(need);
  expect(describeNumaWait(requests, profiles)).toBe(
    `${need} Too little room on small. Not taken, as it is not heard, on silent. Room on free.`,
  );
  expect(describeNumaWait(requests, profiles.slice(-1))).toMatch(/delete the pod/);
});
