import { expect, test } from "vitest";
import { NO_PROFILE, nodeStateOf } from "./node-state.ts";

const backstop = { stage: "waiting", reason: "silence" };

test.each([
  ["off", { protection: { backstop } }, "off", undefined],
  ["colocation", undefined, "unprotected", NO_PROFILE],
  ["colocation", { reason: "not oversold" }, "colocating", undefined],
  ["colocation", { protection: { closed: true } }, "closed", undefined],
  ["colocation", { protection: { closed: true, backstop } }, "unprotected", "silence"],
  ["oversold", { selling: true, protection: { backstop } }, "unprotected", "silence"],
  ["oversold", { reason: "pressure", protection: { closed: true } }, "closed", "pressure"],
  ["oversold", { selling: false, reason: "cordoned" }, "notSelling", "cordoned"],
  ["oversold", { selling: true }, "selling", undefined],
])("a node in the mode %s with the profile %j is %s", (mode, profile, is, reason) => {
  expect(nodeStateOf(mode, profile && { cpu: {}, memory: {}, ...profile })).toEqual({
    is,
    reason,
    throttles: 0,
  });
});

test("throttles that the profile does not list are counted too", () => {
  expect(nodeStateOf("colocation", { protection: { throttled: [{}], moreThrottled: 2 } }).throttles).toBe(3);
});
