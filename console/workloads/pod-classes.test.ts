import { expect, test } from "vitest";
import { differingClasses } from "./pod-classes.ts";

test.each([
  ["offline", undefined, ""],
  ["offline", { offline: 2 }, ""],
  ["none", { online: 2 }, ""],
  ["none", { oversold: 2 }, "oversold,2"],
  ["offline", { offline: 1, online: 3 }, "online,3,offline,1"],
])("new pods that are %s, beside the pods %j, show %j", (next, pods, shown) => {
  expect(differingClasses({ class: next, pods }).join()).toBe(shown);
});
