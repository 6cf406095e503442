import { useEffect, useMemo, useSyncExternalStore } from "react";

// The page and its filters live in the address's fragment: links can be shared, and a server or proxy
// needs to know none of them.

export type Filters = Readonly<Record<string, string | undefined>>;

interface PageRoute {
  path: string[];
  filters: Filters;
}

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    return segment;
  }
}

export function parseRoute(hash: string): PageRoute {
  const [path = "", ...query] = hash.replace(/^#/, "").split("?");
  return {
    path: path.split("/").filter(Boolean).map(decode),
    filters: Object.fromEntries([...new URLSearchParams(query.join("?"))].filter(([, value]) => value)),
  };
}

export function href(path: readonly string[], filters: Filters = {}): string {
  const query = new URLSearchParams();
  for (const [key, value] of Object.entries(filters)) if (value) query.set(key, value);
  return `#/${path.map(encodeURIComponent).join("/")}?${query.toString()}`.replace(/\?$/, "");
}

/** The value of a filter, if it is one of these. */
export function oneOf<T extends string>(
  values: readonly T[],
  given: string | null | undefined,
): T | undefined {
  return values.find((value) => value === given);
}

export function goTo(path: readonly string[], filters?: Filters): void {
  location.assign(href(path, filters));
}

/** Leaves no step in the history, and returns to the first page unless told otherwise. */
export function setFilters(changes: Filters): void {
  const { path, filters } = parseRoute(location.hash);
  // Unlike `location.replace`, this does not pass for a step through the history, which closes dialogs.
  history.replaceState(null, "", href(path, { ...filters, page: undefined, ...changes }));
  dispatchEvent(new HashChangeEvent("hashchange"));
}

export function turnToPage(page: number | string): void {
  setFilters({ page: String(page) });
  scrollTo(0, 0);
}

const listFilters = new Map<string, Filters>();

/** A section's list, as it was last seen in this tab. */
export function listHref(section: string): string {
  return href([section], listFilters.get(section));
}

/** The filters of a section's list, which `listHref` then leads back to. */
export function useListFilters(section: string): Filters {
  const { filters } = useRoute();
  useEffect(() => void listFilters.set(section, filters), [section, filters]);
  return filters;
}

function subscribe(onChange: () => void): () => void {
  addEventListener("hashchange", onChange);
  return () => removeEventListener("hashchange", onChange);
}

export function useRoute(): PageRoute {
  const hash = useSyncExternalStore(subscribe, () => location.hash);
  return useMemo(() => parseRoute(hash), [hash]);
}
