// The admission webhook. handler.ts speaks HTTP, review.ts turns an AdmissionReview into a call of core/admission,
// and cluster-view.ts reads what that decision needs from the cluster. This file wires them to a certificate.

import type { Logger } from "pino";
import type { Registry } from "prom-client";
import { z } from "zod";
import { apiPath, type KubeClient } from "../kube/client.ts";
import { serveHttps, type Tls } from "../kube/https-server.ts";
import { recreateIfMissing } from "../kube/recreate.ts";
import { keepServingCertificate } from "../kube/serving-certificate.ts";
import { type CertificateFiles, followCertificateFiles, publishCaBundle } from "./certificate.ts";
import { NO_CLUSTER, watchCluster } from "./cluster-view.ts";
import { admissionHandler, webhookMetrics } from "./handler.ts";
import { type AdmissionFlags, decide } from "./review.ts";

/** Time for every node's proxy to learn that this replica is leaving its Service. */
const DRAIN_MS = 5000;
const ACCOUNT = "gleaner-webhook";

/** The objects through which the webhook looks after its own certificate. */
export interface ManagedCertificate {
  namespace: string;
  service: string;
  secret: string;
  configuration: string;
}

export type WebhookOptions = {
  port: number;
  log: Logger;
  signal: AbortSignal;
  admission?: AdmissionFlags;
  /** Gleaner's own, where no managed certificate names it. */
  namespace?: string;
  drainMs?: number;
} & (
  | { client: KubeClient; managed: ManagedCertificate }
  | { client: KubeClient | undefined; files: CertificateFiles }
);

function keepCertificate(options: WebhookOptions, onCertificate: (tls: Tls) => void): Promise<void> {
  const { log, signal } = options;
  if ("files" in options) return followCertificateFiles({ ...options.files, onCertificate, log, signal });
  const { client } = options;
  const { namespace, service, secret, configuration } = options.managed;
  return keepServingCertificate({
    client,
    namespace,
    secretName: secret,
    async recreateSecret() {
      // An uninstall deletes this first and leaves the webhook running, so its absence stops us here.
      const path = apiPath`/apis/admissionregistration.k8s.io/v1/validatingwebhookconfigurations/${configuration}`;
      await client.request({ path, schema: z.unknown(), signal });
      await recreateIfMissing({ client, namespace, account: ACCOUNT, log, signal }, "Secret", secret);
    },
    dnsNames: [`${service}.${namespace}.svc`],
    publishTrust: (bundle) => publishCaBundle(client, configuration, bundle, signal),
    onCertificate,
    log,
    signal,
  });
}

export async function startWebhook(
  options: WebhookOptions,
): Promise<{ port: number; unready(): string | undefined; done: Promise<void>; metrics: Registry }> {
  const { client, log, signal, admission = {} } = options;
  if (!client)
    log.warn("no cluster is configured: admitting with no rules, no LimitRanges and the default policy");
  const namespace = "managed" in options ? options.managed.namespace : options.namespace;
  const cluster = client ? watchCluster(client, log, signal, namespace) : NO_CLUSTER;
  const { registry, countReview, noteCertificate } = webhookMetrics(() => cluster.rulesInForce());
  const handler = admissionHandler({
    decide: (phase, request) => decide(phase, request, cluster, admission),
    countReview,
    log,
  });
  const server = await serveHttps({ port: options.port, purpose: "admission", flag: "--port" }, handler);
  log.info({ port: server.port }, "listening");

  let certified = false;
  const done = keepCertificate(options, (tls) => {
    server.useCertificate(tls);
    noteCertificate(tls.cert);
    certified = true;
  }).finally(() => server.close(certified && client ? (options.drainMs ?? DRAIN_MS) : 0));

  return {
    port: server.port,
    unready() {
      if (signal.aborted) return "stopping";
      return certified ? cluster.unready() : "there is no serving certificate yet";
    },
    done,
    metrics: registry,
  };
}
