// The service API and the console's files, over HTTP. This file checks a request and passes it to one of the
// *-endpoints.ts, which act with the caller's own token. console-server.ts serves it in a master, and
// for `gleaner console`.

import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { z } from "zod";
import { describeIssues, messageOf } from "../../core/base/errors.ts";
import { API_ROOT, MAX_BODY_BYTES, type Problem, RequestError } from "../../core/service-api/common.ts";
import { openApiDocument } from "../../core/service-api/openapi.ts";
import { findRoute, ROUTES, type ServiceRoute } from "../../core/service-api/routes.ts";
import { ApiError, type KubeClient } from "../../kube/client.ts";
import { accountEndpoints } from "./account-endpoints.ts";
import { callerEndpoints } from "./caller-endpoints.ts";
import type { Caller } from "./callers.ts";
import { classEndpoints } from "./class-endpoints.ts";
import { type ClusterSource, summariesOf } from "./cluster-source.ts";
import { diagnosisEndpoints } from "./diagnose.ts";
import type { Endpoints, ServiceCall } from "./endpoint.ts";
import { forecastEndpoints } from "./forecast-endpoints.ts";
import { evictionEndpoints, nodeEndpoints } from "./node-endpoints.ts";
import { pauseEndpoints } from "./pause-endpoints.ts";
import { ruleEndpoints } from "./rule-endpoints.ts";
import type { StaticFiles } from "./static-files.ts";
import { statisticsEndpoints } from "./statistics-endpoints.ts";
import { workloadEndpoints } from "./workload-endpoints.ts";

const BEARER = /^Bearer +(.*)$/i;
/** With a space in it, the API server would take it for no token at all. */
const TOKEN = /^[\x21-\x7e]+$/;
const TIME_LIMIT_MS = 30_000;
/** The leader has other work, and each request may hold a page of pods in memory. */
const MOST_AT_ONCE = { perUser: 16, inAll: 48 };

/** An OAuth proxy may use Authorization for a scheme of its own. */
function tokenOf({ headers }: IncomingMessage): string {
  const token = BEARER.exec(headers.authorization ?? "")?.[1] ?? headers["x-forwarded-access-token"];
  if (typeof token === "string" && TOKEN.test(token)) return token;
  throw new RequestError(401, "send a Kubernetes token, as Authorization: Bearer TOKEN");
}

/**
 * Behind an OAuth proxy a cookie is enough to act, so another site's page must not be able to write. Without a
 * preflight, which is never granted, it can send neither JSON nor a PUT or DELETE. Browsers also say who asks.
 */
function refuseOtherSites({ method, headers }: IncomingMessage): void {
  if (method === "GET") return;
  if (!["same-origin", "none"].includes(headers["sec-fetch-site"] ?? "none")) {
    throw new RequestError(403, "a page of another site may not send this request");
  }
  if (method !== "DELETE" && !/^application\/json\s*(;|$)/i.test(headers["content-type"] ?? "")) {
    throw new RequestError(415, "send Content-Type: application/json");
  }
}

async function readJson(request: IncomingMessage): Promise<unknown> {
  const tooLarge = new RequestError(413, `a body may have at most ${MAX_BODY_BYTES} bytes`, {
    connection: "close",
  });
  if (Number(request.headers["content-length"]) > MAX_BODY_BYTES) throw tooLarge;
  let body = Buffer.alloc(0);
  for await (const chunk of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
    body = Buffer.concat([body, chunk]);
    if (body.length > MAX_BODY_BYTES) throw tooLarge;
  }
  try {
    return JSON.parse(new TextDecoder().decode(body));
  } catch {
    throw new RequestError(400, "the body is not JSON");
  }
}

function checked(part: string, schema: z.ZodType | undefined, value: unknown): unknown {
  const result = schema?.safeParse(value);
  if (result?.error) throw new RequestError(400, `in the ${part}: ${describeIssues(result.error)}`);
  return result?.data;
}

async function readInput(
  route: ServiceRoute,
  request: IncomingMessage,
  { params, search }: { params: Record<string, string>; search: string },
): Promise<Record<"params" | "query" | "body", unknown>> {
  // A form sends an empty field for one that was left alone.
  const query = Object.fromEntries([...new URLSearchParams(search)].filter(([, value]) => value !== ""));
  const [unknown] = route.query ? [] : Object.keys(query);
  // Whoever adds dryRun=All must not get the real thing.
  if (unknown !== undefined)
    throw new RequestError(400, `in the query: this path takes no ${JSON.stringify(unknown)}`);
  return {
    params: checked("path", route.params, params),
    query: checked("query", route.query, query),
    body: route.body && checked("body", route.body, await readJson(request)),
  };
}

const SECURITY_HEADERS = {
  // The UI library writes style elements.
  "content-security-policy":
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data:; " +
    "font-src 'self'; connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
  "x-content-type-options": "nosniff",
  "referrer-policy": "no-referrer",
  "cross-origin-resource-policy": "same-origin",
  "cache-control": "no-store",
};

const ENDPOINTS: Endpoints = {
  ...callerEndpoints,
  ...statisticsEndpoints,
  ...accountEndpoints,
  ...nodeEndpoints,
  ...evictionEndpoints,
  ...pauseEndpoints,
  ...diagnosisEndpoints,
  ...workloadEndpoints,
  ...classEndpoints,
  ...forecastEndpoints,
  ...ruleEndpoints,
  getOpenApi: () => Promise.resolve(openApiDocument()),
};

export interface ErrorLog {
  error(fields: object, message: string): void;
}

export interface HandlerOptions {
  authenticate: (token: string) => Promise<Caller>;
  cluster: ClusterSource;
  files: StaticFiles;
  log: ErrorLog;
  timeLimitMs?: number;
}

function sendJson(response: ServerResponse, status: number, body: unknown, headers: object = {}): void {
  const text = JSON.stringify(body);
  response.writeHead(status, {
    ...headers,
    "content-type": "application/json",
    "content-length": Buffer.byteLength(text),
  });
  response.end(text);
}

/** Only reads are cancelled: a change that has begun is carried through. */
function readsUntil(client: KubeClient, signal: AbortSignal): KubeClient {
  return {
    lines: (request, onOpen) => client.lines({ ...request, signal }, onOpen),
    request: (request) =>
      client.request((request.method ?? "GET") === "GET" ? { ...request, signal } : request),
  };
}

/** Answers the service API, and serves the console's files, under any path prefix. */
export function createHandler({
  authenticate,
  cluster,
  files,
  log,
  timeLimitMs = TIME_LIMIT_MS,
}: HandlerOptions): RequestListener {
  const summaries = summariesOf(cluster);
  const working = new Set<{ username: string }>();

  async function withinLimits<T>({ username }: Caller, work: () => Promise<T>): Promise<T> {
    const own = [...working].filter((other) => other.username === username);
    if (own.length >= MOST_AT_ONCE.perUser || working.size >= MOST_AT_ONCE.inAll) {
      throw new RequestError(429, "too many requests at once; try again", { "retry-after": "1" });
    }
    const turn = { username };
    working.add(turn);
    return work().finally(() => working.delete(turn));
  }

  async function answer(
    request: IncomingMessage,
    response: ServerResponse,
    signal: AbortSignal,
  ): Promise<void> {
    const { method = "GET", url = "/" } = request;
    const [, path = "", search = ""] = /^([^?]*)\??(.*)$/s.exec(url) ?? [];
    const rootAt = `${path}/`.indexOf(`${API_ROOT}/`);
    if (rootAt < 0) return files(path, request, response);

    const caller = await authenticate(tokenOf(request));
    const found = findRoute(method, path.slice(rootAt + API_ROOT.length));
    if ("allowed" in found) {
      const allow = found.allowed.join(", ");
      throw allow
        ? new RequestError(405, `use ${allow}`, { allow })
        : new RequestError(404, `no such path; see ${API_ROOT}/openapi.json`);
    }
    refuseOtherSites(request);
    const route: ServiceRoute = ROUTES[found.name];
    // The table pairs each route's schemas with its endpoint, which the compiler cannot follow through a name.
    const endpoint = ENDPOINTS[found.name] as (input: unknown, call: ServiceCall) => Promise<unknown>;
    const call = {
      caller,
      client: readsUntil(caller.client, signal),
      lastingClient: caller.client,
      cluster,
      summaries,
      signal,
    };
    const reply = await withinLimits(caller, async () =>
      endpoint(await readInput(route, request, { ...found, search }), call),
    );
    if (!response.headersSent) sendJson(response, route.status ?? 200, reply);
  }

  function asRequestError(error: unknown, { method, url }: IncomingMessage): RequestError {
    if (error instanceof RequestError) return error;
    if (error instanceof ApiError && error.status === 401)
      return new RequestError(401, "the API server does not accept these credentials");
    if (error instanceof ApiError && error.status >= 400 && error.status < 500)
      return new RequestError(error.status, error.reason);
    log.error({ method, url, problem: messageOf(error) }, "cannot answer a request to the service API");
    if (!(error instanceof ApiError))
      return new RequestError(500, "the request failed; the cause is in Gleaner's log");
    return new RequestError(
      502,
      error.status === 0 ? "the API server gave no usable answer" : `the API server failed: ${error.reason}`,
    );
  }

  return (request, response) => {
    const ended = new AbortController();
    function fail(error: unknown): void {
      if (response.headersSent || ended.signal.aborted) return;
      const { status, message, headers } = asRequestError(error, request);
      const challenge = status === 401 && { "www-authenticate": "Bearer" };
      sendJson(response, status, { status, message } satisfies Problem, { ...headers, ...challenge });
    }
    const timer = setTimeout(() => {
      fail(
        new RequestError(504, `no answer in ${timeLimitMs / 1000} s; a change may still be made`, {
          connection: "close",
        }),
      );
    }, timeLimitMs);
    response.on("close", () => {
      clearTimeout(timer);
      ended.abort();
    });
    for (const [name, value] of Object.entries(SECURITY_HEADERS)) response.setHeader(name, value);
    answer(request, response, ended.signal).catch(fail);
  };
}
