// What the service API and its history cost a master, in CPU time, with 30 pods a node and a full history.
import { gzipSync } from "node:zlib";
import { DIALECTS } from "../../core/dialects/dialect.ts";
import { EMPTY_HISTORY, perTotal, withSample } from "../../core/service-api/history.ts";
import { ROUTES } from "../../core/service-api/routes.ts";
import type { KubeClient } from "../../kube/client.ts";
import { nodeSchema } from "../../kube/resources.ts";
import { type ClusterCache, placedPodSchema } from "../../oss-master/cluster-cache.ts";
import { cachedSource, summariesOf } from "../../oss-master/service-api/cluster-source.ts";
import type { ServiceCall } from "../../oss-master/service-api/endpoint.ts";
import { nodeEndpoints } from "../../oss-master/service-api/node-endpoints.ts";
import { statisticsEndpoints } from "../../oss-master/service-api/statistics-endpoints.ts";
import { type Figure, overRuns, report } from "../support/bench-report.ts";
import { GI, nodeObject, podObject } from "../support/node-reports.ts";

const PODS_PER_NODE = 30;
const RUNS = 5;

async function cpuTimeOf(name: string, work: () => unknown): Promise<Figure> {
  await work();
  const timesMs: number[] = [];
  while (timesMs.length < RUNS) {
    const before = process.cpuUsage();
    await work();
    const { user, system } = process.cpuUsage(before);
    timesMs.push((user + system) / 1000);
  }
  return { name, unit: "ms", ...overRuns(timesMs) };
}

async function measure(nodeCount: number): Promise<Figure[]> {
  const names = Array.from(
    { length: nodeCount },
    (_, index) => `ip-10-0-${index >> 8}-${index & 255}.cluster.internal`,
  );
  const amounts = (): { cpu: number; memory: number } => ({
    cpu: Math.random() * 64_000,
    memory: Math.random() * 256 * GI,
  });
  let [history, at] = [EMPTY_HISTORY, 0];
  const addSample = (): void => {
    const nodes = new Map(names.map((name) => [name, { used: amounts(), forecast: amounts() }]));
    history = withSample(history, [{ at: (at += 300), seconds: 300, totals: perTotal(amounts), nodes }]);
  };
  while (history.nodeSpans.length === at / 300) addSample();

  const nodes = names.map((name) =>
    nodeSchema.parse({ ...nodeObject("oversold"), metadata: { name, uid: name } }),
  );
  const placed = placedPodSchema(DIALECTS).parse(podObject("", "", { cpu: "1" }));
  const pods = names.flatMap((node, index) =>
    Array.from({ length: PODS_PER_NODE }, (_, slot) => {
      const pod = {
        ...placed.pod,
        uid: `${node}/${slot}`,
        workload: `team-${index % 200}/Deployment/app-${slot}`,
      };
      return { ...placed, node, pod };
    }),
  );
  const collectionOf = (items: readonly unknown[]): object => ({ items: () => [...items], synced: true });
  const cache = {
    nodes: collectionOf(nodes),
    pods: collectionOf(pods),
    profiles: collectionOf([]),
    stale: () => undefined,
  };
  const cluster = {
    ...cachedSource(cache as unknown as ClusterCache, {} as KubeClient, "ns"),
    history: () => Promise.resolve(history),
    installation: () => Promise.resolve({ dialects: DIALECTS, excludedNamespaces: [] }),
  };
  const uncached = (): ServiceCall => ({
    caller: {
      username: "",
      groups: [],
      may: () => Promise.resolve(true),
      whereMay: () => Promise.resolve([]),
    },
    client: {} as KubeClient,
    lastingClient: {} as KubeClient,
    cluster,
    summaries: summariesOf(cluster),
    signal: new AbortController().signal,
  });
  const pack = (): Buffer => gzipSync(JSON.stringify(history));
  return [
    await cpuTimeOf("The statistics", () => statisticsEndpoints.getStatistics({ query: {} }, uncached())),
    await cpuTimeOf("A page of nodes", () =>
      nodeEndpoints.listNodes({ query: ROUTES.listNodes.query.parse({}) }, uncached()),
    ),
    await cpuTimeOf("Adding a sample", addSample),
    await cpuTimeOf("Packing the history", pack),
    { name: "The packed history", unit: "KiB", value: pack().length / 1024 },
  ].map((figure) => ({ ...figure, arm: `${nodeCount} nodes` }));
}

report("The service API's CPU time and storage", [...(await measure(1000)), ...(await measure(5000))]);
