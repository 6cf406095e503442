// The most that any node has listed on each of the last days. A pod needs its CPU and its memory on one node at one
// time, so a day keeps the offers that no other beats in both.

import { z } from "zod";
import type { Amounts } from "../base/amounts.ts";
import { DAY_SECONDS } from "../base/timestamp.ts";

export const WEEK_SECONDS = 7 * DAY_SECONDS;
const MOST_PER_DAY = 32;

const unixSeconds = z.number().min(0).max(8e12);
const offerSchema = z.object({ node: z.string(), at: unixSeconds, cpu: z.number(), memory: z.number() });
export type PastOffer = z.infer<typeof offerSchema>;

export const bestOffersSchema = z.object({ since: unixSeconds, offers: z.array(offerSchema) });
export type BestOffers = z.infer<typeof bestOffersSchema>;

export const covers = (offer: Amounts, need: Amounts): boolean =>
  offer.cpu >= need.cpu && offer.memory >= need.memory;

/** By falling CPU, and so rising memory. Where there are too many, those that add the least go. */
function unbeaten(offers: readonly PastOffer[]): PastOffer[] {
  const kept: PastOffer[] = [];
  for (const offer of offers.toSorted((a, b) => b.cpu - a.cpu || b.memory - a.memory || b.at - a.at)) {
    if (offer.memory > (kept.at(-1)?.memory ?? 0)) kept.push(offer);
  }
  while (kept.length > MOST_PER_DAY) {
    const gains = kept
      .slice(1, -1)
      .map(({ cpu, memory }, at) => (cpu - (kept[at + 2]?.cpu ?? 0)) * (memory - (kept[at]?.memory ?? 0)));
    kept.splice(gains.indexOf(Math.min(...gains)) + 1, 1);
  }
  return kept;
}

export function withOffers(
  before: BestOffers | undefined,
  offers: readonly PastOffer[],
  now: number,
): BestOffers {
  const byDay = new Map<number, PastOffer[]>();
  for (const offer of [...(before?.offers ?? []), ...offers]) {
    if (offer.at <= now - WEEK_SECONDS) continue;
    const day = Math.floor(offer.at / DAY_SECONDS);
    if (!byDay.get(day)?.push(offer)) byDay.set(day, [offer]);
  }
  return { since: before?.since ?? now, offers: [...byDay.values()].flatMap(unbeaten) };
}

/** The latest on record in the last week that would have held the need. */
export function lastOfferOf(need: Amounts, offers: readonly PastOffer[], now: number): PastOffer | undefined {
  return offers
    .filter((offer) => offer.at > now - WEEK_SECONDS && covers(offer, need))
    .sort((a, b) => b.at - a.at)[0];
}
