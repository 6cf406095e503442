import { expect, test } from "vitest";
import { describeIssues } from "../base/errors.ts";
import { policyFor, policySchema, policySpecSchema, reserveOf } from "./policy.ts";

const policy = (name, spec) => policySchema.parse({ metadata: { name }, spec });

test.each([
  [{}, "cpu", 2000, 200],
  [{}, "cpu", 48_000, 2500],
  [{}, "memory", 20 * 2 ** 30, 1280 * 2 ** 20],
  [{ cpu: 4 }, "cpu", 48_000, 4000],
  [{ cpu: "12.5%" }, "cpu", 8000, 1000],
  [{ memory: "1Gi" }, "memory", 2 ** 33, 2 ** 30],
])("reserve %j of %s on %d is %d", (reserve, resource, allocatable, expected) => {
  expect(reserveOf(policySpecSchema.parse({ reserve }), resource, allocatable)).toBe(expected);
});

test.each([
  [{ reserve: { cpu: "120%" } }, /^reserve.cpu: write a quantity/],
  [{ placment: {} }, /Unrecognized key: "placment"/],
  [{ batch: { maxProcesses: 5 } }, /^batch.maxProcesses: write 0 for no limit, or at least 64/],
  [{ batch: { bandwidth: { egress: "10" } } }, /^batch.bandwidth.egress: write bits a second/],
  [{ placement: { pools: [{ name: "a" }, { name: "a" }] } }, /same name/],
  [
    { placement: { pools: [{ name: "a", minCpus: 4, maxCpus: 2 }] } },
    /^placement.pools\[0\]: minCpus is above/,
  ],
  [{ nodeSelector: { matchExpressions: [{ key: "a", operator: "In" }] } }, /need values/],
])("%j is refused", (spec, cause) => {
  expect(describeIssues(policySpecSchema.safeParse(spec).error)).toMatch(cause);
});

test.each([
  [{ matchLabels: { zone: "a" } }, true],
  [{ matchLabels: { zone: "b" } }, false],
  [{ matchExpressions: [{ key: "zone", operator: "In", values: ["a", "b"] }] }, true],
  [{ matchExpressions: [{ key: "zone", operator: "NotIn", values: ["a"] }] }, false],
  [{ matchExpressions: [{ key: "gpu", operator: "NotIn", values: ["a"] }] }, true],
  [{ matchExpressions: [{ key: "constructor", operator: "Exists" }] }, false],
  [{ matchExpressions: [{ key: "zone", operator: "DoesNotExist" }] }, false],
])("selector %j selects a node in zone a: %s", (nodeSelector, selected) => {
  expect(policyFor([policy("p", { nodeSelector })], { zone: "a" }) !== undefined).toBe(selected);
});

test("the highest priority wins, then the first name", () => {
  const policies = [policy("a", {}), policy("c", { priority: 1 }), policy("b", { priority: 1 })];
  expect(policyFor(policies, {}).metadata.name).toBe("b");
});
