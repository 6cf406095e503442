import type { OfferTerms } from "../../core/crd/node-profile.ts";
import { counted, percent } from "../format.ts";

interface OfferRow {
  label: string;
  /** Undefined for what was not measured. */
  value: number | undefined;
  /** 0 is a step of the sum, 1 a part of the row above it, and 2 a part of that. */
  depth: 0 | 1 | 2;
  sign?: "−" | "+" | "=";
  note?: string;
  /** Where its bar starts, if it has one. */
  bar?: { from: number; paint: string };
}

function forecastParts({ base, parts = [], margin, owned, newPods }: OfferTerms): OfferRow[] {
  if (base === undefined) return [];
  const additions = [
    { label: "Margin", value: margin ?? 0 },
    { label: "Exclusive CPUs", value: owned },
    { label: "Pods with no history", value: newPods },
  ];
  return [
    { label: "Base", value: base, depth: 1 },
    ...parts.map(({ name, amount }): OfferRow => ({ label: name, value: amount, depth: 2 })),
    ...additions.filter(({ value }) => value !== 0).map((row): OfferRow => ({ ...row, depth: 1, sign: "+" })),
  ];
}

/** What stands between the sum and the offer, which is never below 0 and is 0 on a node that does not sell. */
function remainder({ allocatable, reserve, forecast, usage, offer }: OfferTerms): OfferRow[] {
  const rest = allocatable - reserve - Math.max(forecast, usage) - offer;
  if (rest > 0)
    return [
      { label: "Not for sale", value: rest, depth: 0, sign: "−", bar: { from: offer, paint: "var(--gray)" } },
    ];
  return rest < 0
    ? [{ label: "Shortfall", value: -rest, depth: 0, sign: "+", note: "an offer is never below 0" }]
    : [];
}

function whyPublishedDiffers({ offer, bound, published }: OfferTerms): string | undefined {
  if (published === offer) return undefined;
  if (published > offer) return "about to follow the offer down";
  if (published > 0) return "rounded down, and raised only once the offer has held";
  return bound > offer ? "nothing while more is sold than offered" : "withdrawn until the offer has held";
}

/** allocatable − reserve − max(forecast, usage) = offer, as the steps of a waterfall. */
export function offerRows(
  terms: OfferTerms,
  { isSelling, isMeasured }: { isSelling: boolean; isMeasured: boolean },
): OfferRow[] {
  const { allocatable, reserve, forecast, usage, offer, bound, published } = terms;
  const left = (taken: number): number => Math.max(0, allocatable - reserve - taken);
  const demand = (label: string, value: number, counts: boolean, paint: string): OfferRow =>
    counts
      ? { label, value, depth: 0, sign: "−", bar: { from: left(value), paint } }
      : { label, value, depth: 0, note: "the smaller, so not counted" };
  return [
    { label: "Allocatable", value: allocatable, depth: 0, bar: { from: 0, paint: "var(--gray)" } },
    { label: "Reserve", value: reserve, depth: 0, sign: "−", bar: { from: left(0), paint: "var(--gray)" } },
    isMeasured || forecast > 0
      ? demand("Forecast peak", forecast, forecast >= usage, "var(--violet)")
      : { label: "Forecast peak", value: undefined, depth: 0 },
    ...forecastParts(terms),
    isMeasured
      ? demand("Usage now", usage, usage > forecast, "var(--blue)")
      : { label: "Usage now", value: undefined, depth: 0, note: "not measured" },
    ...remainder(terms),
    {
      label: "Offer",
      value: offer,
      depth: 0,
      sign: "=",
      ...(isSelling ? { bar: { from: 0, paint: "var(--green)" } } : { note: "the node is not selling" }),
    },
    { label: "Sold", value: bound, depth: 0, bar: { from: 0, paint: "var(--amber)" } },
    {
      label: "Published",
      value: published,
      depth: 0,
      note: isSelling ? whyPublishedDiffers(terms) : undefined,
    },
  ];
}

/** Only the adaptive forecaster aims at the policy's risk, so no other is said to. */
export function describeRisk({ risk }: OfferTerms, forecaster: string | undefined): string {
  const met = risk?.node;
  return [
    met?.forecasts &&
      `The real peak exceeded ${percent(met.share)} of ${counted(met.forecasts, "recent forecast")} here.`,
    risk && forecaster === "adaptive" && `The policy accepts a risk of ${percent(risk.asked)}.`,
  ]
    .filter(Boolean)
    .join(" ");
}
