// The master. Every replica watches the cluster and serves service-api/ and metrics-api/. The leader also takes the
// agents' reports (agents/), publishes what each node has for sale (publish/), evicts (eviction/) and serves
// batch queues (queue/).

import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setFlagsFromString } from "node:v8";
import { Registry } from "prom-client";
import { z } from "zod";
import { WaitLog } from "../core/account/waits.ts";
import type { Dialects } from "../core/dialects/dialect.ts";
import { apiPath, ignoreNotFound } from "../kube/client.ts";
import { type ElectionTiming, type LeaderTerm, leadWhenElected } from "../kube/leader-election.ts";
import { metadataFor, recreateIfMissing, type Recreator } from "../kube/recreate.ts";
import { configMapSchema, leasePath, MASTER_LEASE } from "../kube/resources.ts";
import { keepServingCertificate } from "../kube/serving-certificate.ts";
import { MASTER_SERVICE, masterHostname, TRUST_CONFIG_MAP } from "../proto/master-service.ts";
import { ACCOUNT_CONFIG_MAPS } from "./account/account-store.ts";
import { Accountant } from "./account/accountant.ts";
import { keepLearntSaved, LEARNT_CONFIG_MAP, learntPath, loadLearnt } from "./agents/learnt-store.ts";
import { authenticate, type ReportServer, serveReports } from "./agents/report-server.ts";
import { type MasterContext, watchCluster } from "./cluster-cache.ts";
import { type MetricsApiSettings, startMetricsApi } from "./metrics-api/metrics-api.ts";
import { addForecastMetrics, processMetrics } from "./metrics.ts";
import { keepConfigMaps, masterRecreator } from "./own-objects.ts";
import { type LeaderController, startController } from "./publish/controller.ts";
import { keepKueueQuota } from "./queue/kueue-quota.ts";
import { replaceOverduePods } from "./queue/overdue-pods.ts";
import { tellPendingPods } from "./queue/pending-events.ts";
import { consoleHostnames, type ConsoleSettings, serveConsole } from "./service-api/console-server.ts";
import { HISTORY_CONFIG_MAP, recordHistory } from "./service-api/history-recorder.ts";

const HEAP_GROWTH_PERCENT = 10;
const TLS_SECRET = "gleaner-master-tls";

/**
 * V8 lets a heap grow to four times what is live before it collects. A master's heap is large and lasts, so that
 * slack would be most of its memory. This is for the whole process.
 */
function limitHeapGrowth(): void {
  setFlagsFromString(`--heap-growing-percent=${HEAP_GROWTH_PERCENT}`);
}

export interface MasterOptions extends MasterContext {
  namespace: string;
  port: number;
  host?: string;
  election?: ElectionTiming;
  dialects?: Dialects;
  console?: ConsoleSettings;
  metricsApi?: MetricsApiSettings;
  /** Whether to keep the quota of Kueue's flavor for spare capacity. */
  kueue?: boolean;
  /** Whether to sell nothing and change no pod. */
  observe?: boolean;
}

export interface Master {
  /** Undefined on a standby, which does not listen. */
  readonly port: number | undefined;
  readonly metrics: Registry;
  /** A standby is ready too, once it could take over. */
  unready(): string | undefined;
  /** Stopping cleans up nothing: what is published stays in force for the next master. */
  done: Promise<void>;
}

async function publishTrust(recreator: Recreator, bundle: string): Promise<void> {
  const { client, namespace, signal } = recreator;
  const { name, key } = TRUST_CONFIG_MAP;
  const path = apiPath`/api/v1/namespaces/${namespace}/configmaps/${name}`;
  const stored = await client.request({ path, schema: configMapSchema, signal }).catch(ignoreNotFound);
  if (stored?.data[key] === bundle) return;
  if (!stored) await recreateIfMissing(recreator, "ConfigMap", name);
  await client.request({
    method: "PATCH",
    path,
    body: { data: { [key]: bundle } },
    schema: z.unknown(),
    signal,
  });
}

/** Every replica keeps a copy of the cluster and serves the APIs. The one that holds the Lease does the rest. */
export function startMaster({
  namespace,
  port,
  host,
  election,
  log,
  signal,
  ...given
}: MasterOptions): Master {
  limitHeapGrowth();
  let leading: { controller: LeaderController; metrics: Registry; server?: ReportServer } | undefined;
  let certificate: { cert: string; key: string } | undefined;
  const { client, registry } = processMetrics(given.client, () => leading !== undefined);
  const context = { client, log, signal };
  const recreator = masterRecreator(context, namespace);

  const waits = new WaitLog();
  const cache = watchCluster(
    context,
    {
      onNode: (name, change) => leading?.controller.onNode(name, change),
      onPod: (previous, current) => waits.onChange(previous, current, Date.now() / 1000),
      onProfile: (name) => leading?.controller.onProfile(name),
      onPolicy: () => leading?.controller.onPolicy(),
      onWorkloadProfile: (key) => leading?.controller.onWorkloadProfile(key),
    },
    given.dialects,
    given.observe,
  );
  addForecastMetrics(registry, cache);
  const metricsApi =
    given.metricsApi &&
    startMetricsApi({
      ...context,
      ...given.metricsApi,
      namespace,
      host,
      cache,
      agents: () => leading?.controller.signals,
    });
  const web = given.console && serveConsole(context, { ...given.console, namespace, host, cache });
  const certificates = keepServingCertificate({
    ...context,
    namespace,
    secretName: TLS_SECRET,
    recreateSecret: () => recreateIfMissing(recreator, "Secret", TLS_SECRET),
    dnsNames: [
      masterHostname(namespace),
      `${MASTER_SERVICE}.${namespace}`,
      MASTER_SERVICE,
      ...consoleHostnames(namespace),
    ],
    publishTrust: (bundle) => publishTrust(recreator, bundle),
    onCertificate(pair) {
      certificate = pair;
      leading?.server?.useCertificate(pair);
      web?.useCertificate(pair);
    },
  });

  async function lead(term: LeaderTerm): Promise<void> {
    const own = { ...term, log };
    const learnt = await loadLearnt(own, learntPath(namespace));
    if (!learnt || term.signal.aborted) return;
    const metrics = new Registry();
    const controller = startController(own, { cache, learnt, metrics });
    const accountant = new Accountant(own, { namespace, cache, waits });
    leading = { controller, metrics };
    try {
      const server = await serveReports({
        port,
        host,
        log,
        authenticate: (token) => authenticate(client, namespace, token),
        onReport(report, stream) {
          if (report.account) accountant.receive(report.node, report.account, stream);
          controller.onReport(report, stream);
        },
        onHistory: controller.onHistory,
        onClose: controller.onClose,
        keepSignals: given.metricsApi?.apis.includes("custom"),
        onSignals: controller.signals.receive,
      });
      leading.server = server;
      if (certificate) server.useCertificate(certificate);
      log.info({ port: server.port }, "listening for agents");
      await Promise.all([
        keepLearntSaved(own, learntPath(namespace), controller.learnt),
        recordHistory(own, { namespace, cache, figuresOf: controller.figuresOf }),
        accountant.run(),
        keepConfigMaps(masterRecreator(own, namespace), [
          LEARNT_CONFIG_MAP,
          HISTORY_CONFIG_MAP,
          ...ACCOUNT_CONFIG_MAPS,
        ]),
        !given.observe && replaceOverduePods(own, namespace),
        tellPendingPods(own, cache, namespace),
        !given.observe && given.kueue && keepKueueQuota(own, cache),
      ]);
    } finally {
      leading.server?.close();
      leading = undefined;
    }
  }

  // A standby finds the leader's pod by this name. On the node's network, the host name is the node's.
  const identity = `${process.env.POD_NAME ?? hostname()}_${randomUUID().slice(0, 8)}`;
  const path = leasePath(namespace, MASTER_LEASE);
  const newMetadata = (cancel: AbortSignal): Promise<object> =>
    metadataFor({ ...recreator, signal: cancel }, MASTER_LEASE);
  const terms = leadWhenElected({ ...context, path, newMetadata, identity, timing: election }, lead);

  return {
    get port() {
      return leading?.server?.port;
    },
    get metrics() {
      return leading ? Registry.merge([registry, leading.metrics]) : registry;
    },
    unready() {
      const stale = cache.stale();
      if (stale !== undefined) return `waiting for the API server to list ${stale}`;
      return certificate ? metricsApi?.unready() : "waiting for a serving certificate";
    },
    done: Promise.all([terms, certificates, web?.done, metricsApi?.done]).then(() => undefined),
  };
}
