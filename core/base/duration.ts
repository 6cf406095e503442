const SECONDS: Record<string, number> = { ms: 0.001, s: 1, m: 60, h: 3600, d: 86_400 };
const PART = /(\d{1,9}(?:\.\d{1,9})?)(ms|[smhd])/g;
const SYNTAX = new RegExp(`^(0|(${PART.source})+)$`);

/** In seconds. It reads Go's notation, such as 90s or 1h30m, and days too. Undefined for any other text. */
export function parseDuration(text: string): number | undefined {
  if (!SYNTAX.test(text)) return undefined;
  return [...text.matchAll(PART)].reduce(
    (total, [, size, unit = ""]) => total + Number(size) * (SECONDS[unit] ?? 0),
    0,
  );
}
