import jsonPatch from "fast-json-patch";
import { expect, it } from "vitest";
import { quotaHolderSchema, quotaOfNode, quotaPatch, quotaShare } from "./kueue-quota.ts";

const SLOTS = { "gleaner.dev/batch-slots": "1M" };
const LISTED = { "gleaner.dev/millicpu": "4k", "gleaner.dev/memory": "4k" };
const sold = (amount, isQueued) => ({ isQueued, extended: { cpu: amount, memory: amount } });

it.each([
  ["an empty node", { ...SLOTS, ...LISTED }, [], 4000],
  ["Kueue's pods and others", { ...SLOTS, ...LISTED }, [sold(1000, true), sold(500)], 3500],
  ["a node that lists nothing", SLOTS, [sold(1000, true), sold(500)], 1000],
  ["a closed node", LISTED, [sold(1000, true)], 1000],
])("the quota of %s", (_, allocatable, pods, amount) => {
  expect(quotaOfNode(allocatable, pods)).toEqual({ cpu: amount, memory: amount });
});

it("bridges a short fall, and divides the total among the holders", () => {
  expect(
    quotaShare(
      [
        { cpu: 1001, memory: 8 },
        { cpu: 0, memory: 10 },
      ],
      2,
    ),
  ).toEqual({ cpu: 500, memory: 5 });
});

function holder(label, quotas) {
  const resources = Object.entries(quotas).map(([name, nominalQuota]) => ({ name, nominalQuota }));
  const flavors = [
    { name: "native", resources: [{ name: "cpu", nominalQuota: 9 }] },
    { name: "spare", resources },
  ];
  const metadata = { name: "q", labels: { "gleaner.dev/quota-flavor": label } };
  return quotaHolderSchema.parse({ metadata, spec: { resourceGroups: [{ flavors }] } });
}

it("writes only our resources of the labelled flavor, and only what differs in value", () => {
  const quota = { cpu: 2000, memory: 2 ** 30 };
  const before = holder("spare", {
    cpu: 0,
    memory: "1024Mi",
    "gleaner.dev/millicpu": 0,
    "gleaner.dev/memory": 0,
    constructor: 4,
  });
  const after = jsonPatch.applyPatch(before, quotaPatch(before, quota), true, false).newDocument;
  expect(after).toEqual(
    holder("spare", {
      cpu: "2",
      memory: "1024Mi",
      "gleaner.dev/millicpu": "2000",
      "gleaner.dev/memory": "1Gi",
      constructor: 4,
    }),
  );
  expect(quotaPatch(holder("spare", { "gleaner.dev/millicpu": "2k" }), quota)).toEqual([]);
  expect(quotaPatch(holder("other", { cpu: 0 }), quota)).toBeUndefined();
});
