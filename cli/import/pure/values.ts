import { z } from "zod";
import { parseDuration } from "../../../core/base/duration.ts";
import { GUARDED_CLASSES, type PodSelection } from "../../../core/crd/pod-selection.ts";
import type { PeerField } from "./field.ts";

// How peers write values.

export const text = z.string({ error: "expected text" });
export const flag = z.boolean({ error: "expected true or false" });

/** Crane writes fractions as text. */
const number = z.preprocess(
  (value) => (typeof value === "string" && value.trim() !== "" ? Number(value) : value),
  z.number({ error: "expected a number" }),
);
export const amount = number.refine((value) => value >= 0 && value <= Number.MAX_SAFE_INTEGER, {
  error: "expected a number from 0 to 2^53",
});
export const integer = number.refine(Number.isSafeInteger, { error: "expected a whole number" });
export const count = integer.refine((value) => value >= 0, { error: "expected a whole number of 0 or more" });
export const percentage = amount.refine((value) => value <= 100, {
  error: "expected a number from 0 to 100",
});
export const fraction = amount.refine((value) => value <= 1, { error: "expected a number from 0 to 1" });

const NO_DURATION = { error: "expected a duration, such as 90s or 1h30m" };

/** In seconds. */
export const duration = z.string(NO_DURATION).transform(parseDuration).pipe(z.number(NO_DURATION));

/** Without the noise of binary fractions: 1.1 * 100 is 110. */
export function tidy(value: number): number {
  return Number(value.toFixed(6));
}

export function percent(value: number): string {
  return `${tidy(value)}%`;
}

/** The nearest value that Gleaner takes. If that is another, the field is listed. */
export function within(field: PeerField, value: number, least: number, most: number, unit = ""): number {
  const fitted = Math.min(Math.max(value, least), most);
  if (fitted !== value) field.drop(`became ${fitted}${unit}, the nearest that Gleaner takes`);
  return fitted;
}

/** The same, for a setting that takes whole numbers. */
export function wholeWithin(field: PeerField, value: number, least: number, most: number, unit = ""): number {
  const fitted = Math.min(Math.max(Math.round(value), least), most);
  return within(field, value, fitted, fitted, unit);
}

/** Online pods are evicted only where a watermark names their class. */
export const ANY_CLASS: PodSelection = { classes: [...GUARDED_CLASSES] };

/** Undefined leaves a pod its own, which peers write as a negative number. */
export function readGracePeriod(field: PeerField): number | undefined {
  const seconds = field.read(integer) ?? -1;
  return seconds < 0 ? undefined : within(field, seconds, 0, 3600, " s");
}

/** For a watermark's `forSeconds` and `coolDownSeconds`. */
export function waitOf(field: PeerField, seconds: number): number {
  return within(field, seconds, 0, 86_400, " s");
}
