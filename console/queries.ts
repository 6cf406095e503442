import {
  keepPreviousData,
  MutationCache,
  QueryCache,
  QueryClient,
  useMutation,
  type UseMutationOptions,
  type UseMutationResult,
  useQueries,
  useQuery,
  type UseQueryOptions,
  type UseQueryResult,
} from "@tanstack/react-query";
import { useRef } from "react";
import type { CallerInfo, ReplyOf, RequestOf } from "../core/service-api/routes.ts";
import { call, type EndpointName, hasStatus, isUnanswered } from "./client.ts";

const REFRESH_MS = 15_000;
const RIGHTS_LAST_MS = 60_000;
/** A change takes a moment to reach the masters' caches. */
const CACHE_LAG_MS = 2000;

export const queryClient: QueryClient = new QueryClient({
  queryCache: new QueryCache({
    // A token has run out. Asking again who the caller is brings up the sign-in page.
    onError(error, { queryKey }) {
      if (hasStatus(error, 401) && queryKey[0] !== "getCaller") refresh("getCaller");
    },
  }),
  mutationCache: new MutationCache({ onSettled: refreshAll }),
  defaultOptions: {
    // The cluster may be on this machine, so the browser's idea of being offline says nothing.
    queries: {
      networkMode: "always",
      retry: (failures, error) => failures < 1 && isUnanswered(error),
    },
    mutations: { networkMode: "always" },
  },
});

function refresh(name?: EndpointName): void {
  void queryClient.invalidateQueries({
    predicate: ({ queryKey, meta }) => (name ? queryKey[0] === name : meta?.isLive === true),
  });
}

export function refreshAll(): void {
  refresh();
  setTimeout(() => refresh(), CACHE_LAG_MS);
}

/** A change that is sent once, however fast the clicks come, and again only after it has failed. */
export function useChange<Result>(
  options: UseMutationOptions<Result>,
): UseMutationResult<Result, Error, void> & { send: () => void } {
  const isSent = useRef(false);
  const mutation = useMutation(options);
  function send(): void {
    if (isSent.current) return;
    isSent.current = true;
    mutation.mutate(undefined, { onError: () => (isSent.current = false) });
  }
  return { ...mutation, send };
}

/** The last answer, unless its subject has since gone or been hidden. */
export function presentIn<T>({ data, error }: UseQueryResult<T>): T | undefined {
  return hasStatus(error, 403) || hasStatus(error, 404) ? undefined : data;
}

interface QueryOptions {
  enabled?: boolean;
  /** Goes on showing the last answer while a changed request is under way, so that a list does not flicker. */
  keepLast?: boolean;
}

/** An answer that is renewed while the tab is visible, and after every change. */
export function useLive<Name extends EndpointName>(
  name: Name,
  request: RequestOf<Name>,
  { enabled, keepLast, everyMs = REFRESH_MS }: QueryOptions & { everyMs?: number } = {},
): UseQueryResult<ReplyOf<Name>> {
  return useQuery({
    queryKey: [name, request],
    queryFn: () => call(name, request),
    refetchInterval: everyMs,
    meta: { isLive: true },
    enabled,
    placeholderData: keepLast ? keepPreviousData : undefined,
  });
}

/** An answer that is fresh when it appears, and then holds still while the user reads it and decides. */
export function useSnapshot<Name extends EndpointName>(
  name: Name,
  request: RequestOf<Name>,
  { enabled, keepLast }: QueryOptions = {},
): UseQueryResult<ReplyOf<Name>> {
  return useQuery({
    queryKey: [name, request, "snapshot"],
    queryFn: () => call(name, request),
    gcTime: 0,
    refetchOnWindowFocus: false,
    refetchOnReconnect: false,
    enabled,
    placeholderData: keepLast ? keepPreviousData : undefined,
  });
}

const callerQuery = (namespace?: string): UseQueryOptions<CallerInfo> => ({
  queryKey: ["getCaller", namespace],
  queryFn: () => call("getCaller", { query: { namespace } }),
  staleTime: RIGHTS_LAST_MS,
  // Returning to the sign-in page from a terminal must not wipe what was typed there.
  refetchOnWindowFocus: ({ state }) => state.data !== undefined,
});

export function useCaller(namespace?: string): UseQueryResult<CallerInfo> {
  return useQuery(callerQuery(namespace));
}

/** Those of the namespaces in which the caller may evict pods. */
export function useMayEvictIn(namespaces: readonly string[]): readonly string[] {
  const isEverywhere = useCaller().data?.may.evictPods;
  const asked = isEverywhere ? [] : [...new Set(namespaces)];
  const callers = useQueries({ queries: asked.map(callerQuery) });
  return isEverywhere ? namespaces : asked.filter((_, index) => callers[index]?.data?.may.evictPods);
}

/** Why a button is off, if the caller lacks the right. Kubernetes decides all the same. */
export function useRefusal(
  right: Exclude<keyof CallerInfo["may"], "changeWorkloads">,
  doing: string,
): string | undefined {
  return useCaller().data?.may[right] ? undefined : `Your account may not ${doing}.`;
}
