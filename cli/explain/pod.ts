import { z } from "zod";
import { ACTION_ANNOTATION } from "../../core/base/names.ts";
import { timestampOf } from "../../core/base/timestamp.ts";
import { type NodeProfileStatus, nodeProfileStatusSchema } from "../../core/crd/node-profile.ts";
import { type Dialects, DIALECTS } from "../../core/dialects/dialect.ts";
import { withOwnKeys } from "../../core/dialects/translate-keys.ts";
import {
  type ActionRecord,
  actionRecordSchema,
  describeReading,
  headlineOf,
} from "../../core/eviction/action.ts";
import { describeAmount } from "../../core/guard/report.ts";
import { type ProtectionStatus, protectionStatusSchema } from "../../core/crd/protection-status.ts";
import { classOf, type PodClass } from "../../core/pod/intent.ts";
import { metadataSchema, orAbsent } from "../../core/pod/pod.ts";
import {
  type Diagnosis,
  type Pending,
  PENDING_ANNOTATION,
  pendingSchema,
} from "../../core/service-api/diagnosis.ts";
import { ApiError, apiPath, ignoreNotFound, type KubeClient } from "../../kube/client.ts";
import { NODE_PROFILES } from "../../kube/resources.ts";
import { diagnose, findQuotaRefusal } from "../../oss-master/service-api/diagnose.ts";
import { printable } from "../terminal.ts";
import { readNumaWait } from "./balance.ts";
import { diagnosisLines, nodeSource } from "./diagnosis.ts";

const MAX_EVENT_PAGES = 20;
const MAX_ACTIONS = 100;
const OBJECT_NAME = /^[a-z0-9]([-a-z0-9.]{0,251}[a-z0-9])?$/;

const livePodSchema = z.object({
  metadata: metadataSchema.extend({ deletionTimestamp: orAbsent(z.string()) }),
  spec: z.object({ nodeName: orAbsent(z.string()) }),
  status: orAbsent(z.object({ phase: orAbsent(z.string()) })),
});

const profileSchema = z.object({
  status: z
    .object({ pins: nodeProfileStatusSchema.shape.pins, protection: protectionStatusSchema.optional() })
    .prefault({}),
});

const eventPageSchema = z.object({
  metadata: z.object({ continue: orAbsent(z.string()) }),
  items: z.array(
    z.object({
      metadata: metadataSchema,
      lastTimestamp: orAbsent(z.string()),
      involvedObject: z.object({ uid: orAbsent(z.string()) }),
    }),
  ),
});

interface PodAction extends ActionRecord {
  podUid?: string;
}

interface PodExplanation extends Diagnosis {
  namespace: string;
  name: string;
  uid?: string;
  /** The pod's phase, Terminating, Gone, or NotCreated if a quota has refused it. */
  state: string;
  class?: PodClass;
  node?: string;
  pins: NonNullable<NodeProfileStatus["pins"]>;
  /** What it needs for its NUMA binding, and what the nodes have, while it has no node. */
  numaWait?: string;
  /** The throttles in force. Absent when that cannot be told. */
  throttled?: ProtectionStatus["throttled"];
  /** The latest, oldest first. They include those on earlier pods of this name. */
  actions: PodAction[];
  /** How many older ones are left out. */
  earlierActions: number;
}

/** Whoever may create Events in the namespace can write these annotations. */
function parseRecord<T>(schema: z.ZodType<T>, json: string | undefined): T | undefined {
  try {
    return json === undefined ? undefined : schema.parse(JSON.parse(json));
  } catch {
    return undefined;
  }
}

interface PodEvents {
  actions: PodAction[];
  /** Why the master has found a pod of this name Pending. Both lists have the oldest first. */
  waits: { podUid?: string; time: string; pending: Pending }[];
}

async function readEvents(client: KubeClient, namespace: string, name: string): Promise<PodEvents> {
  const actions: PodAction[] = [];
  const waits: PodEvents["waits"] = [];
  const fieldSelector = `involvedObject.kind=Pod,involvedObject.name=${name}`;
  let next: string | undefined;
  for (let pages = 0; pages < MAX_EVENT_PAGES; pages++) {
    const page = await client.request({
      path: apiPath`/api/v1/namespaces/${namespace}/events`,
      query: { fieldSelector, limit: "500", continue: next },
      schema: eventPageSchema,
    });
    for (const { metadata, lastTimestamp: time = "", involvedObject } of page.items) {
      const record = parseRecord(actionRecordSchema, metadata.annotations?.[ACTION_ANNOTATION]);
      if (record) actions.push({ ...record, podUid: involvedObject.uid });
      const pending = parseRecord(pendingSchema, metadata.annotations?.[PENDING_ANNOTATION]);
      if (pending) waits.push({ podUid: involvedObject.uid, time, pending });
    }
    next = page.metadata.continue;
    if (!next) break;
  }
  return {
    actions: actions.sort((a, b) => a.atMs - b.atMs),
    waits: waits.sort((a, b) => a.time.localeCompare(b.time)),
  };
}

async function readNodeSide(
  client: KubeClient,
  node: string,
  isThisPod: (entry: { namespace: string; pod: string }) => boolean,
): Promise<Pick<PodExplanation, "pins" | "throttled">> {
  const path = `${NODE_PROFILES}/${encodeURIComponent(node)}`;
  const profile = await client
    .request({ path, schema: profileSchema })
    .catch((error: unknown) =>
      error instanceof ApiError && error.status === 403 ? "hidden" : ignoreNotFound(error),
    );
  if (profile === "hidden") return { pins: [] };
  const { pins = [], protection } = profile?.status ?? {};
  const throttled = protection?.throttled?.filter(isThisPod) ?? [];
  const mayBeUnlisted = protection?.moreThrottled !== undefined || protection?.backstop !== undefined;
  return {
    pins: pins.filter(isThisPod),
    throttled: throttled.length === 0 && mayBeUnlisted ? undefined : throttled,
  };
}

/** What Gleaner has done to a pod, and why. The pod may be gone, as long as its Events are not. */
export async function explainPod(
  client: KubeClient,
  namespace: string,
  name: string,
  dialects: Dialects = DIALECTS,
): Promise<{ json: PodExplanation; text: string }> {
  const invalid = [namespace, name].find((part) => !OBJECT_NAME.test(part));
  if (invalid !== undefined) throw new Error(`${JSON.stringify(invalid.slice(0, 253))} is not a valid name`);
  const path = apiPath`/api/v1/namespaces/${namespace}/pods/${name}`;
  const [object, { actions, waits }] = await Promise.all([
    client.request({ path, schema: z.unknown() }).catch(ignoreNotFound),
    readEvents(client, namespace, name),
  ]);
  const pod = livePodSchema.optional().parse(object);
  const diagnosis = pod
    ? await diagnose(client, object, nodeSource(client), dialects)
    : { pending: await findQuotaRefusal(client, { namespace, name }) };
  const last = actions.at(-1);
  if (!pod && !last && !diagnosis.pending) {
    throw new Error(
      `there is no pod ${name} in the namespace ${namespace}, and no Event of Gleaner's about one`,
    );
  }

  const node = pod ? pod.spec.nodeName : last?.node;
  const phase = pod?.metadata.deletionTimestamp ? "Terminating" : (pod?.status?.phase ?? "Pending");
  // A user who may not read the nodes gets what the master last found.
  const told = waits.findLast(({ podUid }) => podUid === pod?.metadata.uid);
  if (told && phase === "Pending" && !node)
    diagnosis.pending ??= { ...told.pending, message: `As of ${told.time}: ${told.pending.message}` };
  const absence = diagnosis.pending ? "NotCreated" : "Gone";
  const json: PodExplanation = {
    namespace,
    name,
    uid: pod ? pod.metadata.uid : last?.podUid,
    state: pod ? phase : absence,
    class: pod ? classOf(withOwnKeys(pod, dialects).metadata) : last?.class,
    node,
    ...(pod && node
      ? await readNodeSide(client, node, (entry) => entry.namespace === namespace && entry.pod === name)
      : { pins: [], throttled: [] }),
    ...diagnosis,
    numaWait: await readNumaWait(client, object),
    actions: actions.slice(-MAX_ACTIONS),
    earlierActions: Math.max(0, actions.length - MAX_ACTIONS),
  };
  return { json, text: describePod(json) };
}

const field = (label: string, value: string): string => `${label.padEnd(14)}${value}`;

function describeThrottles({ throttled }: PodExplanation): string {
  if (!throttled)
    return "unknown: its node's profile is hidden from you, lists too few pods, or has no word from the agent";
  const each = throttled.map(
    ({ lever, watermark, signal }) => `${lever}, by watermark ${watermark} on ${signal}`,
  );
  return each.join("; ") || "no";
}

function actionLines(action: PodAction, uid: string | undefined): string[] {
  const { kind, dryRun, cause, freed } = action;
  const time = timestampOf(action.atMs / 1000);
  const whose = action.podUid === uid ? "" : `, an earlier pod of this name on ${action.node}`;
  const heading = `${time}  ${headlineOf(action)}${whose}`;
  if (!cause) return [heading];
  const details = [field("Signal", describeReading(cause)), field("Watermark", cause.watermark)];
  if (cause.why) details.push(field("Why this pod", cause.why));
  if (freed !== undefined) {
    const label = kind === "restore" ? "Gave back" : dryRun ? "Would free" : "Freed";
    details.push(field(label, describeAmount(freed, cause.unit)));
  }
  return [heading, ...details.map((line) => `  ${line}`)];
}

function describePod(pod: PodExplanation): string {
  const findings = [...diagnosisLines(pod), ...(pod.numaWait ? [field("Waiting", pod.numaWait)] : [])];
  const lines = [
    field("Pod", `${pod.namespace}/${pod.name}`),
    field("State", pod.state),
    field("Class", pod.class ?? "unknown"),
    field("Node", pod.node ?? "none yet"),
    ...pod.pins.map(({ container, cpus, owned, mems }) => {
      const memory = mems ? `, memory on NUMA node ${mems}` : "";
      return field("Pinned", `${container} on CPUs ${cpus}, ${owned ? "exclusive" : "shared"}${memory}`);
    }),
    ...(pod.state === "Gone" || pod.pending ? [] : [field("Throttled", describeThrottles(pod))]),
    "",
    ...findings,
    ...(pod.actions.length + findings.length === 0
      ? ["No actions on record. The cluster keeps Events for an hour by default."]
      : []),
    ...(pod.earlierActions > 0 ? [`${pod.earlierActions} earlier actions are left out.`] : []),
    ...pod.actions.flatMap((action) => actionLines(action, pod.uid)),
  ];
  // A line break within a value could pass for a line of ours.
  return lines.map((line) => printable(line.replaceAll("\n", " "))).join("\n");
}
