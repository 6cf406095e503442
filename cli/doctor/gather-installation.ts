import { X509Certificate } from "node:crypto";
import { basename, join } from "node:path";
import pLimit from "p-limit";
import { z } from "zod";
import { messageOf } from "../../core/base/errors.ts";
import { CLASS_LABEL, STAMP_ANNOTATION } from "../../core/base/names.ts";
import { ApiError, apiPath, ignoreNotFound, type KubeClient } from "../../kube/client.ts";
import {
  leasePath,
  leaseSchema,
  MASTER_LEASE,
  NODE_PROFILES,
  type NodeProfile,
  PAUSES,
  POLICIES,
  RULES,
  storedPolicySchema,
  storedRuleSchema,
  WORKLOAD_PROFILES,
} from "../../kube/resources.ts";
import { listAll } from "../../kube/watch.ts";
import { TRUST_CONFIG_MAP } from "../../proto/master-service.ts";
import { type NodeDaemonSet, servedResources, whyLeaderless } from "../installation.ts";
import { chartObjects, type ChartOptions } from "./pure/chart-objects.ts";
import { flagValue } from "./pure/command-line.ts";
import type { GleanerPod, InstallationFacts, NodePaths, Validity, WebhookProbe } from "./pure/facts.ts";
import { type Fact, known, Unknown } from "./pure/finding.ts";

/** One refused or failed request costs only the checks that need it. `what` follows "may not". */
export function factFrom<T>(what: string, work: Promise<T>): Promise<Fact<T>> {
  return work.catch((error: unknown) =>
    error instanceof ApiError && error.status === 403
      ? new Unknown(`you may not ${what}`)
      : new Unknown(`could not ${what}: ${messageOf(error)}`),
  );
}

const PROBE_AMOUNTS = { cpu: "100m", memory: "64Mi" };

/** It meets the strictest Pod Security level. */
const PROBE_POD = {
  metadata: { generateName: "gleaner-doctor-", labels: { [CLASS_LABEL]: "oversold" } },
  spec: {
    securityContext: { runAsNonRoot: true, seccompProfile: { type: "RuntimeDefault" } },
    containers: [
      {
        name: "probe",
        image: "probe",
        resources: { requests: PROBE_AMOUNTS, limits: PROBE_AMOUNTS },
        securityContext: { allowPrivilegeEscalation: false, capabilities: { drop: ["ALL"] } },
      },
    ],
  },
};

const admittedSchema = z.object({
  metadata: z.object({ annotations: z.record(z.string(), z.string()).default({}) }),
});

/** A dry run stores nothing, and is the only way to see that the API server itself can call the webhook. */
async function probeWebhook(client: KubeClient, namespace: string): Promise<WebhookProbe> {
  try {
    const { metadata } = await client.request({
      method: "POST",
      path: apiPath`/api/v1/namespaces/${namespace}/pods`,
      query: { dryRun: "All" },
      body: PROBE_POD,
      schema: admittedSchema,
      timeoutMs: 35_000,
    });
    return { outcome: STAMP_ANNOTATION in metadata.annotations ? "converted" : "untouched" };
  } catch (error) {
    const message = error instanceof ApiError ? error.message : "";
    if (/admission webhook "[^"]*\.gleaner\.dev" denied/.test(message)) return { outcome: "refused" };
    const cause = /failed calling webhook "[^"]*\.gleaner\.dev": (?:failed to call webhook: )?(.*)/.exec(
      message,
    )?.[1];
    if (cause === undefined) throw error;
    return { outcome: "unreachable", error: cause };
  }
}

const RESOURCES = [PAUSES, POLICIES, RULES, NODE_PROFILES, WORKLOAD_PROFILES].map((path) => basename(path));
const CONFIGURATION_KINDS = ["MutatingWebhookConfiguration", "ValidatingWebhookConfiguration"];
const PROBE_NAMESPACE = "default";

const podSchema = z
  .object({
    metadata: z.object({
      name: z.string(),
      labels: z.record(z.string(), z.string()),
      deletionTimestamp: z.undefined().optional(),
    }),
    spec: z.object({ nodeName: z.string().optional() }),
    status: z.object({
      phase: z.enum(["Pending", "Running"]),
      conditions: z
        .array(z.object({ type: z.string(), status: z.string(), reason: z.string().optional() }))
        .default([]),
      containerStatuses: z
        .array(z.object({ state: z.object({ waiting: z.object({ reason: z.string() }).optional() }) }))
        .default([]),
    }),
  })
  .transform(({ metadata, spec, status: { phase, conditions, containerStatuses } }): GleanerPod => {
    const unscheduled = conditions.find(({ type, status }) => type === "PodScheduled" && status !== "True");
    const waiting = containerStatuses[0]?.state.waiting?.reason ?? unscheduled?.reason;
    return {
      name: metadata.name,
      component: metadata.labels["app.kubernetes.io/component"] ?? "",
      node: spec.nodeName,
      isReady: conditions.some(({ type, status }) => type === "Ready" && status === "True"),
      stuck: waiting ?? (phase === "Pending" ? phase : undefined),
    };
  });

const configurationSchema = z.object({
  webhooks: z
    .array(
      z.object({
        clientConfig: z.object({ caBundle: z.string().default("") }),
        namespaceSelector: z
          .object({
            matchExpressions: z.array(z.object({ values: z.array(z.string()).default([]) })).default([]),
          })
          .prefault({}),
      }),
    )
    .default([]),
});

function validitiesIn(pem: string): Validity[] {
  return (pem.match(/-----BEGIN CERTIFICATE-----[^-]+-----END CERTIFICATE-----/g) ?? []).flatMap((each) => {
    try {
      const { validFrom, validTo } = new X509Certificate(each);
      return { fromMs: Date.parse(validFrom), untilMs: Date.parse(validTo) };
    } catch {
      return [];
    }
  });
}

function mountsOf({ args, hostPaths }: NodeDaemonSet): NodePaths {
  const socket = (name: string): string =>
    join(hostPaths.get(name) ?? "", basename(flagValue(args, `${name}-socket`) ?? ""));
  return {
    criSocket: socket("cri"),
    nriSocket: socket("nri"),
    cpuManagerState: hostPaths.get("cpu-manager-state") ?? "",
  };
}

async function masterTrust(client: KubeClient, namespace: string): Promise<Validity[]> {
  const path = apiPath`/api/v1/namespaces/${namespace}/configmaps/${TRUST_CONFIG_MAP.name}`;
  const schema = z.object({ data: z.record(z.string(), z.string()).default({}) });
  const configMap = await client.request({ path, schema }).catch(ignoreNotFound);
  return validitiesIn(configMap?.data[TRUST_CONFIG_MAP.key] ?? "");
}

async function leaderless(client: KubeClient, namespace: string): Promise<string | undefined> {
  const path = leasePath(namespace, MASTER_LEASE);
  const lease = await client.request({ path, schema: leaseSchema }).catch(ignoreNotFound);
  return lease
    ? whyLeaderless(lease, Date.now())
    : `there is no Lease ${MASTER_LEASE}; a running master makes it within half a minute`;
}

async function invalidObjects(
  client: KubeClient,
): Promise<Exclude<InstallationFacts["invalidObjects"], Unknown>> {
  const [policies, rules = []] = await Promise.all([
    listAll(client, POLICIES, storedPolicySchema),
    listAll(client, RULES, storedRuleSchema).catch(ignoreNotFound),
  ]);
  return Object.entries({ ColocationPolicy: policies, ColocationRule: rules }).flatMap(([kind, objects]) =>
    objects.flatMap(({ name, problem }) => (problem === undefined ? [] : { kind, name, problem })),
  );
}

const deploymentSchema = z.object({
  spec: z.object({
    template: z.object({
      spec: z.object({ containers: z.array(z.object({ args: z.array(z.string()).default([]) })) }),
    }),
  }),
});

/** Empty where the Deployment is gone or hidden, which the search for the chart's objects reports. */
async function argsOf(client: KubeClient, namespace: string, part: string): Promise<string[]> {
  const path = apiPath`/apis/apps/v1/namespaces/${namespace}/deployments/gleaner-${part}`;
  const found = await client.request({ path, schema: deploymentSchema }).catch(() => undefined);
  return found?.spec.template.spec.containers[0]?.args ?? [];
}

/** With this, the API server sends nothing of a Secret's content. */
const METADATA_ONLY = "application/json;as=PartialObjectMetadata;g=meta.k8s.io;v=v1";
const OBJECTS_AT_ONCE = 10;

/** True, or undefined where there is no such object. */
function exists(client: KubeClient, path: string): Promise<true | undefined> {
  return client
    .request({ path, accept: METADATA_ONLY, schema: z.object({}) })
    .then(() => true as const, ignoreNotFound);
}

/** The webhook's flags cannot tell the chart's scheduler from a profile of the cluster's own, so its objects must. */
async function showsScheduler(client: KubeClient, namespace: string): Promise<boolean> {
  const paths = [
    apiPath`/apis/apps/v1/namespaces/${namespace}/deployments/gleaner-scheduler`,
    apiPath`/api/v1/namespaces/${namespace}/serviceaccounts/gleaner-scheduler`,
  ];
  return (await Promise.all(paths.map((path) => exists(client, path).catch(() => false)))).includes(true);
}

async function findMissing(
  client: KubeClient,
  namespace: string,
  options: ChartOptions,
): Promise<InstallationFacts["objects"]> {
  const objects = chartObjects(namespace, options);
  const found = await pLimit(OBJECTS_AT_ONCE).map(objects, ({ kind, name, path }) =>
    factFrom(`get the ${kind} ${name}`, exists(client, path)),
  );
  const [first, ...others] = found.filter((each) => each instanceof Unknown);
  return {
    missing: objects.filter((_, index) => found[index] === undefined),
    unseen:
      first && others.length > 0
        ? new Unknown(`${first.reason}, and ${others.length} more of the chart's objects went unchecked`)
        : first,
  };
}

const map = <T, U>(fact: Fact<T>, change: (value: T) => U): Fact<U> =>
  fact instanceof Unknown ? fact : change(fact);

/** Undefined where Gleaner is not installed. Its CRDs alone do not count: `helm uninstall` leaves them. */
export async function gatherInstallation(
  client: KubeClient,
  namespace: string,
  daemonSet: Fact<NodeDaemonSet | undefined>,
  profiles: Fact<NodeProfile[]>,
  isOpenShift: boolean,
): Promise<Fact<InstallationFacts | undefined>> {
  const readConfiguration = (kind: string): Promise<z.infer<typeof configurationSchema> | undefined> => {
    const path = `/apis/admissionregistration.k8s.io/v1/${kind.toLowerCase()}s/gleaner`;
    return client.request({ path, schema: configurationSchema }).catch(ignoreNotFound);
  };
  const [configurations, served] = await Promise.all([
    factFrom("get webhook configurations", Promise.all(CONFIGURATION_KINDS.map(readConfiguration))),
    factFrom("list Gleaner's resources", servedResources(client)),
  ]);
  const isHidden = daemonSet instanceof Unknown && configurations instanceof Unknown;
  const isInstalled = isHidden
    ? (known(served)?.length ?? 0) > 0
    : known(daemonSet) !== undefined || known(configurations)?.some(Boolean);
  if (!isInstalled) return undefined;

  const webhooks = map(configurations, (both) => both.flatMap((each) => each?.webhooks ?? []));
  const isExcluded = known(webhooks)?.[0]?.namespaceSelector.matchExpressions.some(({ values }) =>
    values.includes(PROBE_NAMESPACE),
  );
  const podsPath = apiPath`/api/v1/namespaces/${namespace}/pods`;
  const [hasScheduler, masterArgs, webhookArgs] = await Promise.all([
    showsScheduler(client, namespace),
    argsOf(client, namespace, "master"),
    argsOf(client, namespace, "webhook"),
  ]);
  const metricsApis = flagValue(masterArgs, "metrics-api")?.split(",") ?? [];
  const unlessExcluded = isExcluded ? `the webhook leaves out the namespace ${PROBE_NAMESPACE}` : undefined;
  const whyNoProbe = masterArgs.includes("--observe") ? "Gleaner only observes" : unlessExcluded;
  const [objects, pods, probe, master, why, invalid] = await Promise.all([
    findMissing(client, namespace, { hasScheduler, metricsApis, isOpenShift }),
    factFrom(
      `list pods in ${namespace}`,
      listAll(client, podsPath, podSchema, { labelSelector: "app.kubernetes.io/name=gleaner" }),
    ),
    whyNoProbe
      ? new Unknown(`no dry run was tried: ${whyNoProbe}`)
      : factFrom(
          `create a pod in ${PROBE_NAMESPACE}, which a dry run needs`,
          probeWebhook(client, PROBE_NAMESPACE),
        ),
    factFrom(`get the ConfigMap ${TRUST_CONFIG_MAP.name}`, masterTrust(client, namespace)),
    factFrom(`get the Lease ${MASTER_LEASE}`, leaderless(client, namespace)),
    factFrom("list policies and rules", invalidObjects(client)),
  ]);
  return {
    mounts: map(daemonSet, (found) => found && mountsOf(found)),
    missingResources: map(served, (names) => RESOURCES.filter((name) => !names.includes(name))),
    objects,
    hasScheduler,
    webhookPort: flagValue(webhookArgs, "port"),
    pods,
    missingConfigurations: map(configurations, (both) =>
      CONFIGURATION_KINDS.filter((_, index) => !both[index]),
    ),
    probe,
    trust: {
      webhook: map(webhooks, (all) => {
        const bundles = all.map(({ clientConfig }) => clientConfig.caBundle);
        return bundles.includes("") ? [] : validitiesIn(Buffer.from(bundles[0] ?? "", "base64").toString());
      }),
      master,
    },
    leaderless: why,
    agentProblems: map(profiles, (all) => {
      const problems = all.flatMap(({ metadata, status }) => {
        const reason = status?.protection?.backstop?.reason;
        return reason === undefined ? [] : [[metadata.name, reason] as const];
      });
      return new Map(problems);
    }),
    batch: map(
      profiles,
      (all) =>
        new Map(
          all.flatMap(({ metadata, status }) => (status?.batch ? [[metadata.name, status.batch]] : [])),
        ),
    ),
    invalidObjects: invalid,
  };
}
