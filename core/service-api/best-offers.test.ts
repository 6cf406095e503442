import fc from "fast-check";
import { expect, test } from "vitest";
import { covers, lastOfferOf, WEEK_SECONDS, withOffers } from "./best-offers.ts";

const amounts = fc.record({ cpu: fc.integer({ min: 1, max: 20 }), memory: fc.integer({ min: 1, max: 20 }) });

test("knows whether one offer of the last days held a need", () => {
  fc.assert(
    fc.property(
      fc.array(fc.array(amounts, { maxLength: 5 }), { maxLength: 20 }),
      amounts,
      (samples, need) => {
        const all = samples.map((offers, step) =>
          offers.map((each) => ({ ...each, node: "n", at: step * 20_000 })),
        );
        const kept = all.reduce(
          (before, offers, step) => withOffers(before, offers, step * 20_000),
          undefined,
        );
        expect(lastOfferOf(need, kept?.offers ?? [], 400_000) !== undefined).toBe(
          all.flat().some((offer) => covers(offer, need)),
        );
      },
    ),
  );
});

test("stays small, keeps the extremes, and forgets after a week", () => {
  let kept;
  for (let day = 0; day < 30; day++) {
    const at = day * 86_400;
    const offers = Array.from({ length: 300 }, (_, n) => ({
      node: `n${n}`,
      at,
      cpu: n + 1,
      memory: 300 - n,
    }));
    kept = withOffers(kept, offers, at);
  }
  const now = 29 * 86_400;
  expect(kept.offers).toHaveLength(7 * 32);
  expect(lastOfferOf({ cpu: 300, memory: 1 }, kept.offers, now)).toMatchObject({ node: "n299", at: now });
  expect(lastOfferOf({ cpu: 200, memory: 200 }, kept.offers, now)).toBeUndefined();
  expect(lastOfferOf({ cpu: 1, memory: 1 }, kept.offers, now + WEEK_SECONDS)).toBeUndefined();
});
