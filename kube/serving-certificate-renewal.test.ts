import { expect, test } from "vitest";
import { OVERLAP_MS, planRenewal, VALIDITY_MS } from "./serving-certificate-renewal.ts";

const issuedAt = (issuedAtMs) => ({ issuedAtMs, expiresAtMs: issuedAtMs + VALIDITY_MS });

test("over five years, each certificate is trusted well before it is served and for a while after", () => {
  let stored = {};
  let switches = 0;
  for (let nowMs = 0; nowMs < 5 * VALIDITY_MS; nowMs += OVERLAP_MS / 2) {
    const plan = planRenewal(stored, nowMs);
    const [current, next] = [plan.current, plan.next].map((each) =>
      each === "issue" ? issuedAt(nowMs) : each,
    );
    if (stored.current && current !== stored.current) {
      switches++;
      expect(nowMs - current.issuedAtMs).toBe(OVERLAP_MS);
      expect(plan.previous).toBe(stored.current);
      expect(stored.current.expiresAtMs - nowMs).toBeGreaterThan(VALIDITY_MS / 4);
    }
    if (stored.previous && !plan.previous) expect(nowMs - current.issuedAtMs).toBe(2 * OVERLAP_MS);
    stored = { previous: plan.previous, current, next };
  }
  expect(switches).toBe(7);
  expect(stored.previous).toBeUndefined();
});

test("an expired certificate is replaced at once, by its successor if there is one", () => {
  const [current, next] = [issuedAt(0), issuedAt(VALIDITY_MS - 1)];
  expect(planRenewal({ current }, VALIDITY_MS)).toEqual({ current: "issue" });
  expect(planRenewal({ current, next }, VALIDITY_MS)).toEqual({ current: next });
});

test("a successor that comes late takes over half way to the expiry, and the one before stays trusted", () => {
  const [previous, current, next] = [issuedAt(1), issuedAt(0), issuedAt(VALIDITY_MS - 60_000)];
  expect(planRenewal({ previous, current }, next.issuedAtMs)).toEqual({ previous, current, next: "issue" });
  expect(planRenewal({ current, next }, VALIDITY_MS - 30_001)).toEqual({ current, next });
  expect(planRenewal({ current, next }, VALIDITY_MS - 30_000)).toEqual({ previous: current, current: next });
});
