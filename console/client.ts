import type { API_ROOT, Problem } from "../core/service-api/common.ts";
import type { ReplyOf, RequestOf, RouteName, Routes } from "../core/service-api/routes.ts";
import { currentToken } from "./token.ts";

const ROOT: typeof API_ROOT = "/api/v1";
const TIMEOUT_MS = 60_000;

/** The compiler holds these to the server's table. */
const ENDPOINTS = {
  getCaller: "GET /me",
  getStatistics: "GET /statistics",
  getReport: "GET /report",
  listActions: "GET /actions",
  listNodes: "GET /nodes",
  getNode: "GET /nodes/{name}",
  setNodeMode: "PUT /nodes/{name}/mode",
  listMisplacedPods: "GET /nodes/{name}/misplaced-pods",
  evictPods: "POST /nodes/{name}/evictions",
  listPauses: "GET /pauses",
  pauseNodes: "POST /pause",
  resumeNodes: "POST /resume",
  listPendingPods: "GET /pending-pods",
  diagnosePod: "GET /pods/{namespace}/{name}/diagnosis",
  listWorkloads: "GET /workloads/{kind}",
  previewClass: "POST /workloads/{kind}/{namespace}/{name}/class-preview",
  setClass: "PUT /workloads/{kind}/{namespace}/{name}/class",
  finishReplacement: "POST /workloads/{kind}/{namespace}/{name}/replacement",
  listForecasts: "GET /forecasts",
  getForecast: "GET /forecasts/{namespace}/{name}",
  listRules: "GET /rules",
  createRule: "POST /rules",
  getRule: "GET /rules/{name}",
  updateRule: "PUT /rules/{name}",
  deleteRule: "DELETE /rules/{name}",
  previewRule: "POST /rule-preview",
} as const satisfies { [Name in RouteName]?: `${Routes[Name]["method"]} ${Routes[Name]["path"]}` };
export type EndpointName = keyof typeof ENDPOINTS;

export class ServiceApiError extends Error {
  constructor(
    /** 0 if no answer came. */
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function hasStatus(error: unknown, status: number): boolean {
  return error instanceof ServiceApiError && error.status === status;
}

/** The request may have been carried out all the same. */
export function isUnanswered(error: unknown): boolean {
  return error instanceof ServiceApiError && (error.status === 0 || error.status >= 500);
}

interface RequestParts {
  params?: Record<string, string>;
  query?: Record<string, string | number | undefined>;
  body?: unknown;
}

/** Relative, so that the console works under any path prefix. */
export function addressOf(path: string, { params = {}, query = {} }: RequestParts): string {
  const filled = path.replace(/\{(\w+)\}/g, (_, key: string) => encodeURIComponent(params[key] ?? ""));
  const search = new URLSearchParams();
  for (const [key, value] of Object.entries(query)) {
    if (value !== undefined) search.set(key, String(value));
  }
  return `.${ROOT}${filled}?${search.toString()}`.replace(/\?$/, "");
}

export async function readReply(response: Response): Promise<unknown> {
  if (response.type === "opaqueredirect") {
    throw new ServiceApiError(
      302,
      "The proxy in front of the console wants you to sign in again. Reload the page.",
    );
  }
  const reply: unknown = await response.json().catch(() => undefined);
  if (response.ok && reply !== undefined) return reply;
  const { message } = (reply ?? {}) as Partial<Problem>;
  throw new ServiceApiError(
    response.ok ? 0 : response.status,
    typeof message === "string" ? message : `The answer (HTTP ${response.status}) did not come from Gleaner.`,
  );
}

export async function call<Name extends EndpointName>(
  name: Name,
  request: RequestOf<Name>,
  token = currentToken(),
): Promise<ReplyOf<Name>> {
  const [method, path = ""] = ENDPOINTS[name].split(" ");
  const parts = request as RequestParts;
  const response = await fetch(addressOf(path, parts), {
    method,
    headers: {
      ...(method !== "GET" && { "content-type": "application/json" }),
      ...(token !== undefined && { authorization: `Bearer ${token}` }),
    },
    body: parts.body === undefined ? undefined : JSON.stringify(parts.body),
    redirect: "manual",
    signal: AbortSignal.timeout(TIMEOUT_MS),
  }).catch(() => {
    throw new ServiceApiError(0, "Gleaner's master did not answer.");
  });
  return (await readReply(response)) as ReplyOf<Name>;
}
