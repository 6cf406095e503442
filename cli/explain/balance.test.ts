import { expect, test } from "vitest";
import { balanceLines } from "./balance.ts";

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
