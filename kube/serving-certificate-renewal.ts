const HOUR_MS = 3_600_000;

export const VALIDITY_MS = 365 * 24 * HOUR_MS;
/** How long clients get to learn of a new CA before it is used, and servers to leave the old one after. */
export const OVERLAP_MS = HOUR_MS;

export interface Lifetime {
  issuedAtMs: number;
  expiresAtMs: number;
}

/** Each certificate has a CA of its own. `previous` is one that is no longer served but still trusted. */
export interface Rotation<T> {
  previous?: T;
  current?: T;
  next?: T;
}

/**
 * One step of a rotation: with a third of its life left a certificate gets a successor, which is trusted
 * at once and served after the overlap. "issue" stands for a certificate that is to be made.
 */
export function planRenewal<T extends Lifetime>(
  stored: Rotation<T>,
  nowMs: number,
): { previous?: T; current: T | "issue"; next?: T | "issue" } {
  const unexpired = (each: T | undefined): T | undefined =>
    each && nowMs < each.expiresAtMs ? each : undefined;
  const [previous, current, next] = [stored.previous, stored.current, stored.next].map(unexpired);
  if (!current) return { previous, current: next ?? "issue" };
  if (next) {
    // A successor that came late must still take over before the expiry.
    const overlapMs = Math.min(OVERLAP_MS, (current.expiresAtMs - next.issuedAtMs) / 2);
    return nowMs - next.issuedAtMs >= overlapMs
      ? { previous: current, current: next }
      : { previous, current, next };
  }
  if (current.expiresAtMs - nowMs < (current.expiresAtMs - current.issuedAtMs) / 3)
    return { previous, current, next: "issue" };
  return nowMs - current.issuedAtMs < 2 * OVERLAP_MS ? { previous, current } : { current };
}
