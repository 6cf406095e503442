import { z } from "zod";
import type { BoundPod } from "../../core/pod/bound-pod.ts";
import { asOwner, controllerOf as ownerOf, type Owner } from "../../core/pod/workload.ts";
import { nameMatches, objectName, RequestError } from "../../core/service-api/common.ts";
import {
  controllerOf,
  readWorkload,
  WORKLOAD_RESOURCES,
  type WorkloadObject,
} from "../../core/service-api/workload-object.ts";
import { type ClassContext, podClassesOf, viewOf } from "../../core/service-api/workload-view.ts";
import type { Workload, WorkloadKind } from "../../core/service-api/workloads.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { apiPath, ignoreUnreadable, type KubeClient, METADATA_ONLY } from "../../kube/client.ts";
import { type Endpoints, LIST_PODS, scopesOf, type ServiceCall } from "./endpoint.ts";
import { collectionPath, workloadPath } from "./lists.ts";

/** The API server itself puts this in the list token that it offers in place of an expired one. */
const LATEST_VERSION = -1;
const SEARCH_PAGE_SIZE = 250;
/** With pages of that size, as many objects as any other scan reads. */
const MOST_PAGES = 20;

/** The namespace that was reached, the API server's token for the page, and the last key taken from that page. */
const cursorSchema = z.object({
  scope: z.string().optional(),
  page: z.string().optional(),
  after: z.string().optional(),
});
type Cursor = z.infer<typeof cursorSchema>;

/** Kubernetes holds this form fixed, since its servers of two versions must read each other's tokens. */
const tokenSchema = z.object({ v: z.literal("meta.k8s.io/v1"), rv: z.number(), start: z.string() });

const pack = (value: object): string => Buffer.from(JSON.stringify(value)).toString("base64url");

function unpack<T>(text: string, schema: z.ZodType<T>): T | undefined {
  try {
    return schema.parse(JSON.parse(Buffer.from(text, "base64url").toString()));
  } catch {
    return undefined;
  }
}

/**
 * The API server's token names a snapshot. A page that is read again would not show a change, and would fail within
 * minutes. Only the token's place in the list is kept, then.
 */
export function encodeCursor(cursor: Cursor): string {
  const token = unpack(cursor.page ?? "", tokenSchema);
  return pack(token ? { ...cursor, page: pack({ ...token, rv: LATEST_VERSION }) } : cursor);
}

export function decodeCursor(text: string | undefined): Cursor {
  const cursor = text === undefined ? {} : unpack(text, cursorSchema);
  if (!cursor) throw new RequestError(400, "in the query: cursor: give the `next` of an earlier page");
  return cursor;
}

const pageSchema = z.object({
  metadata: z.object({ continue: z.string().optional() }),
  items: z.array(z.unknown()).nullable(),
});

export function asWorkload(kind: WorkloadKind, object: unknown): WorkloadObject {
  const workload = readWorkload(kind, object);
  if (!workload) throw new RequestError(502, `the API server sent a ${kind} that cannot be read`);
  return workload;
}

const BETWEEN = new Map([
  ["Job", (namespace: string, name: string) => workloadPath({ kind: "Job", namespace, name })],
  [
    "ReplicaSet",
    (namespace: string, name: string) => apiPath`/apis/apps/v1/namespaces/${namespace}/replicasets/${name}`,
  ],
]);

/** Reads each pod's ReplicaSet or Job for its owner. Where that cannot be read, the names have to tell. */
function withTopControllers(
  client: KubeClient,
  workloads: readonly WorkloadObject[],
): Promise<WorkloadObject[]> {
  const reads = new Map<string, Promise<unknown>>();
  return mapConcurrently(workloads, async (workload) => {
    const owner = workload.kind === "Pod" ? ownerOf(workload.raw) : undefined;
    const pathOf = owner && objectName.safeParse(owner.name).success && BETWEEN.get(owner.kind);
    if (!pathOf) return workload;
    const path = pathOf(workload.metadata.namespace, owner.name);
    const read =
      reads.get(path) ??
      client.request({ path, accept: METADATA_ONLY, schema: z.unknown() }).catch(ignoreUnreadable);
    reads.set(path, read);
    const between = await read;
    if (between === undefined) return workload;
    const { kind, name } = ownerOf(between) ?? owner;
    return { ...workload, topController: { kind, name } };
  });
}

export async function fetchWorkload(
  { client }: Pick<ServiceCall, "client">,
  at: Parameters<typeof workloadPath>[0],
): Promise<WorkloadObject> {
  const workload = asWorkload(at.kind, await client.request({ path: workloadPath(at), schema: z.unknown() }));
  return (await withTopControllers(client, [workload]))[0] ?? workload;
}

/** Adds the classes that a controller's pods have, which a rule or a template that has changed since does not tell. */
async function withPodClasses(
  { caller, cluster }: ServiceCall,
  views: readonly Workload[],
): Promise<Workload[]> {
  const namespaces = [
    ...new Set(views.filter(({ kind }) => kind !== "Pod").map(({ namespace }) => namespace)),
  ];
  if (namespaces.length === 0) return [...views];
  const seesAll = await caller.may(LIST_PODS);
  const allowed = await mapConcurrently(
    namespaces,
    async (namespace) => seesAll || caller.may({ ...LIST_PODS, namespace }),
  );
  const readable = namespaces.filter((_, index) => allowed[index]);
  const byWorkload = new Map<string | undefined, BoundPod[]>();
  for (const pod of await cluster.pods(readable)) {
    if (pod.workload === undefined) continue;
    const siblings = byWorkload.get(pod.workload) ?? [];
    siblings.push(pod);
    byWorkload.set(pod.workload, siblings);
  }
  return views.map((view) =>
    readable.includes(view.namespace) ? { ...view, pods: podClassesOf(view, byWorkload) } : view,
  );
}

async function cronJobsOf(
  { client }: ServiceCall,
  workloads: readonly WorkloadObject[],
): Promise<Map<string, Owner>> {
  const paths = new Map<string, string>();
  for (const job of workloads.filter(({ kind }) => kind === "Job")) {
    const { namespace } = job.metadata;
    const { kind, name = "" } = controllerOf(job) ?? {};
    if (kind === "CronJob" && /^[a-z0-9]/.test(name))
      paths.set(`${namespace}/${name}`, workloadPath({ kind, namespace, name }));
  }
  const found = await mapConcurrently([...paths], async ([key, path]) => {
    const cronJob = await client.request({ path, schema: z.unknown() }).catch(ignoreUnreadable);
    return cronJob === undefined ? [] : [[key, asOwner("CronJob", cronJob)] as const];
  });
  return new Map(found.flat());
}

/** A caller learns from the rules only what the workload's own pods would show: their class, and the rule's name. */
export async function classContextOf(
  call: ServiceCall,
  workloads: readonly WorkloadObject[],
): Promise<ClassContext> {
  const [installation, rules] = await Promise.all([call.cluster.installation(), call.cluster.rules()]);
  if (rules.length === 0) return { ...installation, rules, namespaceLabels: new Map() };
  const [namespaceLabels, cronJobs] = await Promise.all([
    call.cluster.namespaceLabels(),
    cronJobsOf(call, workloads),
  ]);
  return { ...installation, rules, namespaceLabels, cronJobs };
}

export const workloadEndpoints: Endpoints<"listWorkloads" | "getWorkload"> = {
  async listWorkloads({ params: { kind }, query }, call) {
    const start = decodeCursor(query.cursor);
    const all = await scopesOf(call, { verb: "list", ...WORKLOAD_RESOURCES[kind] }, query.namespace);
    // One of a single namespace means nothing in a list of the whole cluster, nor the other way round.
    if (query.cursor !== undefined && (start.scope === undefined) !== (all[0] === undefined)) {
      throw new RequestError(
        400,
        "in the query: cursor: it is of another list; start again from the first page",
      );
    }
    const scopes = all.filter((scope) => (scope ?? "") >= (start.scope ?? ""));
    const isSearch = query.search !== undefined || query.class !== undefined;
    const limit = String(isSearch ? SEARCH_PAGE_SIZE : Math.min(query.limit, SEARCH_PAGE_SIZE));
    const keyOf = ({ metadata }: WorkloadObject): string => `${metadata.namespace}/${metadata.name}`;
    const items: Workload[] = [];

    let at: Cursor = scopes[0] === start.scope ? start : { scope: scopes[0] };
    for (let pages = 0; scopes.length > 0; pages++) {
      if (items.length === query.limit || pages === MOST_PAGES) return { items, next: encodeCursor(at) };
      const { scope, page, after = "" } = at;
      const reply = await call.client.request({
        path: collectionPath(kind, scope),
        query: { limit, continue: page },
        schema: pageSchema,
      });
      const named = (reply.items ?? [])
        .flatMap((object) => readWorkload(kind, object) ?? [])
        .filter(({ metadata }) => nameMatches(metadata.name, query.search));
      const context = await classContextOf(call, named);
      const matching = named.filter(
        (each) =>
          keyOf(each) > after && (query.class === undefined || viewOf(each, context).class === query.class),
      );
      const taken = await withTopControllers(call.client, matching.splice(0, query.limit - items.length));
      items.push(
        ...(await withPodClasses(
          call,
          taken.map((each) => viewOf(each, context)),
        )),
      );
      if (matching.length > 0)
        return { items, next: encodeCursor({ scope, page, after: taken.map(keyOf).at(-1) }) };
      if (!reply.metadata.continue) scopes.shift();
      at = reply.metadata.continue ? { scope, page: reply.metadata.continue, after } : { scope: scopes[0] };
    }
    return { items };
  },

  async getWorkload({ params }, call) {
    const workload = await fetchWorkload(call, params);
    const view = viewOf(workload, await classContextOf(call, [workload]));
    return (await withPodClasses(call, [view]))[0] ?? view;
  },
};
