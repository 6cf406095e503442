import fc from "fast-check";
import { expect, test } from "vitest";
import { namedRows, rowsOf } from "../../test/support/account.ts";
import { sum } from "../base/sum.ts";
import { accountKey, figureOf, limitRows, namespaceOf, OTHER } from "./figures.ts";

test.each([
  ["shop/Job/train", "shop/Job/train"],
  [undefined, "shop/Pod/p"],
  ["shop/Job/two words", "shop/Pod/p"],
  [`shop/${"K".repeat(400)}/x`, "shop/Pod/p"],
])("the workload %s has the row %s", (workload, key) => {
  expect(accountKey({ namespace: "shop", name: "p", workload })).toBe(key);
});

test("the lightest workloads go to the rest of their namespace, and the lightest rests to the last row", () => {
  const rows = rowsOf({
    "a/Job/big": { soldCpu: 900 },
    "a/Job/small": { soldCpu: 5 },
    "a/": { soldCpu: 2 },
    "b/Deployment/killed": { serviceKills: 1 },
    "b/Job/small": { soldCpu: 3 },
    "c/Job/small": { soldCpu: 1 },
  });
  expect(namedRows(limitRows(rows, 4))).toEqual({
    "a/Job/big": { soldCpu: 900 },
    "b/Deployment/killed": { serviceKills: 1 },
    "a/": { soldCpu: 7 },
    "b/": { soldCpu: 3 },
    [OTHER]: { soldCpu: 1 },
  });
});

test("a limit keeps the sum, and moves nothing into another namespace", () => {
  const key = fc.oneof(fc.stringMatching(/^[a-f]\/[a-c]{0,2}$/), fc.constant(OTHER));
  fc.assert(
    fc.property(fc.dictionary(key, fc.integer({ min: 1, max: 999 })), fc.nat(12), (sold, most) => {
      const rows = rowsOf(
        Object.fromEntries(Object.entries(sold).map(([name, soldCpu]) => [name, { soldCpu }])),
      );
      const soldIn = (some, namespace) =>
        sum(some, ([name, figures]) =>
          (namespace ?? namespaceOf(name)) === namespaceOf(name) ? figureOf(figures, "soldCpu") : 0,
        );
      const limited = limitRows(rows, most);
      expect(limited.size - Number(limited.has(OTHER))).toBeLessThanOrEqual(most);
      expect(soldIn(limited)).toBe(soldIn(rows));
      for (const namespace of "abcdef")
        expect(soldIn(limited, namespace)).toBeLessThanOrEqual(soldIn(rows, namespace));
    }),
  );
});
