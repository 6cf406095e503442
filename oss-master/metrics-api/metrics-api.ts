// Serves custom.metrics.k8s.io and external.metrics.k8s.io. front-proxy.ts finds out who asks, answer.ts checks the
// right and gathers the values, and replicas.ts lets a standby reach the agents through the leader.

import { once } from "node:events";
import type { IncomingMessage, ServerResponse } from "node:http";
import { createServer } from "node:https";
import type { Socket } from "node:net";
import { z } from "zod";
import { messageOf } from "../../core/base/errors.ts";
import {
  METRICS_APIS,
  MetricsApiError,
  type MetricsApiName,
  OPENAPI_DOCUMENTS,
  routeOf,
  statusOf,
} from "../../core/metrics-api/protocol.ts";
import { boundedLimit } from "../../daemon/concurrency.ts";
import { ApiError, apiPath, ignoreNotFound } from "../../kube/client.ts";
import { recreateIfMissing } from "../../kube/recreate.ts";
import { keepServingCertificate } from "../../kube/serving-certificate.ts";
import type { AgentSignals } from "../agents/agent-signals.ts";
import type { ClusterCache, MasterContext } from "../cluster-cache.ts";
import { masterRecreator } from "../own-objects.ts";
import { answer } from "./answer.ts";
import { forwardedUser, type FrontProxy, watchFrontProxy } from "./front-proxy.ts";
import { REPLICA_PATH, type ReplicaCredentials, Replicas } from "./replicas.ts";

const SERVICE = "gleaner-metrics-api";
const LOOKUPS = { atOnce: 8, waiting: 256 };
const MAX_CONNECTIONS = 1024;
const TIMEOUTS = { handshakeTimeout: 10_000, headersTimeout: 10_000, requestTimeout: 30_000 };
/** Longer than the API server keeps an idle connection, so that it never uses one that we are closing. */
const KEEP_ALIVE_MS = 120_000;

const apiServiceSchema = z.object({
  metadata: z.object({ resourceVersion: z.string() }),
  spec: z.object({
    caBundle: z.string().optional(),
    service: z.object({ name: z.string(), namespace: z.string() }).nullish(),
  }),
});

export interface MetricsApiSettings {
  apis: readonly MetricsApiName[];
  port: number;
}

export interface MetricsApiOptions extends MasterContext, MetricsApiSettings {
  namespace: string;
  host?: string;
  cache: Pick<ClusterCache, "nodes" | "profiles" | "workloadProfiles" | "policiesInForce">;
  /** Undefined on a standby. */
  agents: () => Pick<AgentSignals, "ask"> | undefined;
}

/** The chart sets no caBundle, so an upgrade keeps this one. An APIService of another server is left alone. */
async function publishTrust(
  { client, signal, apis, namespace }: MetricsApiOptions,
  pem: string,
): Promise<void> {
  const caBundle = btoa(pem);
  for (const { group, versions } of apis.map((api) => METRICS_APIS[api])) {
    for (const version of versions) {
      const path = apiPath`/apis/apiregistration.k8s.io/v1/apiservices/${version}.${group}`;
      const found = await client.request({ path, schema: apiServiceSchema, signal }).catch(ignoreNotFound);
      const { service, caBundle: current } = found?.spec ?? {};
      if (!found || service?.name !== SERVICE || service.namespace !== namespace || current === caBundle)
        continue;
      const body = { metadata: found.metadata, spec: { caBundle } };
      await client.request({ method: "PATCH", path, body, schema: z.unknown(), signal });
    }
  }
}

/** Serves the metrics APIs to the API server's aggregator, on every replica, until the signal. */
export function startMetricsApi(options: MetricsApiOptions): {
  unready(): string | undefined;
  done: Promise<void>;
} {
  const { client, log, signal, namespace, apis, port, host, cache } = options;
  const context = { client, log, signal };
  const servername = `${SERVICE}.${namespace}.svc`;
  let pair: { cert: string; key: string } | undefined;
  let trust = "";
  let proxy: FrontProxy | undefined;
  const credentials = (): ReplicaCredentials | undefined => pair && { ...pair, trust };
  const replicas = new Replicas({ ...options, servername, credentials });
  const limitLookups = boundedLimit(LOOKUPS);

  async function bodyFor(request: IncomingMessage): Promise<object> {
    if (request.url === REPLICA_PATH && request.method === "POST") return replicas.serve(request);
    const user = forwardedUser(request, proxy);
    const document = OPENAPI_DOCUMENTS.get(request.url ?? "");
    if (document) return document;
    const route = routeOf(request.url ?? "", apis);
    if (request.method !== "GET") throw new MetricsApiError(405, "metrics can only be read");
    const work = (): Promise<object> => answer(route, user, { ...context, cache, agents: replicas });
    const body = route.lookup ? limitLookups(work) : work();
    if (!body) throw new MetricsApiError(429, "too many requests for metrics are waiting");
    return body;
  }

  async function serve(request: IncomingMessage, response: ServerResponse): Promise<void> {
    const body = await bodyFor(request).catch((error: unknown) => {
      if (!(error instanceof MetricsApiError))
        log.warn({ problem: messageOf(error) }, "cannot serve a metric");
      const refusal =
        error instanceof MetricsApiError
          ? error
          : new MetricsApiError(error instanceof ApiError ? 503 : 500, messageOf(error));
      response.statusCode = refusal.code;
      // A stranger gets no connection to keep.
      if (refusal.code === 401) response.setHeader("connection", "close");
      return statusOf(refusal);
    });
    response.setHeader("content-type", "application/json").end(JSON.stringify(body));
  }

  // A replica's certificate is not the front proxy's, so each request is judged by itself, not at the handshake.
  const server = createServer(
    { requestCert: true, rejectUnauthorized: false, keepAliveTimeout: KEEP_ALIVE_MS, ...TIMEOUTS },
    (request, response) => void serve(request, response),
  );
  server.maxConnections = MAX_CONNECTIONS;
  // The server's own list lacks those that are still in their handshake.
  const sockets = new Set<Socket>();
  server.on("connection", (socket: Socket) => sockets.add(socket.on("close", () => sockets.delete(socket))));
  const dropConnections = (): void => sockets.forEach((socket) => socket.destroy());
  const secure = (): void => server.setSecureContext({ ...pair, ca: proxy?.ca ?? [] });

  const proxyConfig = watchFrontProxy(context, (next) => {
    const isSameCa = next?.ca === proxy?.ca;
    proxy = next;
    if (isSameCa) return;
    secure();
    // They were verified against CAs that may no longer be trusted.
    dropConnections();
  });

  async function run(): Promise<void> {
    await once(server.listen(port, host), "listening").catch((error: unknown) => {
      throw new Error(
        `cannot serve the metrics APIs: ${messageOf(error)}; choose another --metrics-api-port`,
      );
    });
    server.on("error", (error) => log.error({ problem: messageOf(error) }, "cannot accept a connection"));
    const secretName = `${SERVICE}-tls`;
    await keepServingCertificate({
      ...context,
      namespace,
      secretName,
      recreateSecret: () => recreateIfMissing(masterRecreator(context, namespace), "Secret", secretName),
      dnsNames: [servername],
      publishTrust: (bundle) => publishTrust(options, (trust = bundle)),
      onCertificate(issued) {
        pair = issued;
        secure();
      },
    });
    server.close();
    dropConnections();
  }

  return {
    unready() {
      if (!pair) return "waiting for the metrics APIs' certificate";
      return proxyConfig.synced ? undefined : "waiting for the API server to name its front proxy";
    },
    done: run(),
  };
}
