import { expect, test } from "vitest";
import { namedRows } from "../../test/support/account.ts";
import { advance, newLedger } from "./ledger.ts";
import { WaitLog } from "./waits.ts";

const waiting = (name, createdAt, rest = {}) => ({
  isBound: false,
  pod: { uid: name, namespace: "a", name, class: "oversold", createdAt, ...rest },
});

test("each second of waiting is counted once, whether the pod gets a node, is deleted or starves", () => {
  const log = new WaitLog();
  const ledger = newLedger(100);
  const [bound, deleted, starving] = [
    waiting("bound", 90),
    waiting("deleted", 105),
    waiting("starving", 110),
  ];
  const service = waiting("service", 100, { class: "online" });
  log.onChange(bound, { ...bound }, 101);
  log.onChange(deleted, undefined, 108.5);
  advance(ledger, log.all([bound, starving, service], 120), 120);
  log.onChange(bound, { ...bound, isBound: true }, 125);
  log.onChange({ ...bound, isBound: true }, undefined, 130);
  log.onChange(service, undefined, 130);
  for (const now of [140, 140, 135]) advance(ledger, log.all([starving], now), now);
  expect(namedRows(ledger.rows.workload)).toEqual({
    "a/Pod/bound": { waiting: 25 },
    "a/Pod/deleted": { waiting: 3 },
    "a/Pod/starving": { waiting: 30 },
  });
  expect([namedRows(ledger.rows.namespace), ledger.rows.node.size]).toEqual([{ a: { waiting: 58 } }, 0]);
});

test("a namesake ends a wait, and old waits are forgotten", () => {
  const log = new WaitLog();
  log.onChange(waiting("p", 0), waiting("p", 10, { uid: "next" }), 10);
  expect(log.all([], 10)).toEqual([{ key: "a/Pod/p", from: 0, to: 10 }]);
  log.onChange(waiting("q", 0), undefined, 5000);
  expect(log.all([], 5000)).toEqual([{ key: "a/Pod/q", from: 0, to: 5000 }]);
});
