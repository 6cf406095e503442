// A node's NodeProfile: what its status says, which changes are worth a write, and the writing.

import { z } from "zod";
import { API_VERSION } from "../../core/base/names.ts";
import { timestampOf } from "../../core/base/timestamp.ts";
import type { NodeProfileStatus, OfferTerms } from "../../core/crd/node-profile.ts";
import type { Resource } from "../../core/base/amounts.ts";
import type { ProtectionStatus } from "../../core/crd/protection-status.ts";
import { dryRunStatus } from "../../core/eviction/dry-run-status.ts";
import type { Offer, OfferInput } from "../../core/offer/offer.ts";
import type { Extended } from "../../core/pod/bound-pod.ts";
import { ApiError, type ApiRequest } from "../../kube/client.ts";
import {
  type Node,
  NODE_PROFILES,
  type NodeProfile,
  nodeProfileSchema,
  statusPatch,
} from "../../kube/resources.ts";
import type { Collection } from "../../kube/watch.ts";
import { isCurrent, type MasterContext } from "../cluster-cache.ts";
import { WorkQueue } from "../work-queue.ts";

/** Of allocatable. */
const FAR_NEED = 0.1;
const HOUR_SECONDS = 3600;
/** The least time between two writes to one profile. A write that is put off goes with a later `set`. */
const INTERVAL_MS = { real: 1000, outdated: 300_000 };
/** Many profiles become outdated together, so the whole cluster's are renewed no more often than this. */
const RENEWAL_GAP_MS = 100;
/** These move with every sample or step. */
const DRIFTING_TERMS = ["base", "parts", "margin", "newPods", "forecast", "usage", "offer", "risk"];
const DRIFTING = ["cpu", "memory", "balance", "historySeconds", "observedAt"];
/** A profile is not rewritten only to say that its amounts are held. */
const WHILE_HELD = [...DRIFTING, "held", "reason"];

export interface ProfileDetails {
  published: Record<Extended, number>;
  policyName: string | undefined;
  pause?: NodeProfileStatus["pause"];
  historySeconds: number | undefined;
  risks: Record<Resource, OfferTerms["risk"]>;
  protection: ProtectionStatus;
}

export function profileStatus(
  { mode, agent, pods, policy }: OfferInput,
  { selling, reason, held, cpu, memory, pinnableCpus }: Offer,
  { published, policyName, pause, historySeconds, risks, protection }: ProfileDetails,
): NodeProfileStatus {
  const placement = agent.is === "reporting" ? agent.report.placement : undefined;
  const unlessEmpty = (text: string | undefined): string | undefined => (text === "" ? undefined : text);
  return {
    mode,
    policy: policyName,
    selling,
    reason,
    pause,
    held: held || undefined,
    forecaster: policy.forecast.forecaster,
    historySeconds,
    cpu: { ...cpu, published: published.cpu, risk: risks.cpu },
    memory: { ...memory, published: published.memory, risk: risks.memory },
    pinnableCpus: { ...pinnableCpus, published: published.pinnableCpus },
    runtime: placement?.runtime,
    cpusetsOff: unlessEmpty(placement?.cpusetsOff),
    batch: placement?.batch,
    topology: placement?.topology,
    pools: placement?.pools,
    // Names come from the API server, so an agent cannot show a pod that is not on its node.
    pins: placement?.pins.flatMap(({ podUid, container, cpus, owned, mems }) => {
      const pod = pods.find(({ uid }) => uid === podUid);
      return pod
        ? [{ namespace: pod.namespace, pod: pod.name, container, cpus, owned, mems: unlessEmpty(mems) }]
        : [];
    }),
    protection: { ...protection, ...dryRunStatus(policy.protection) },
  };
}

const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

/** As JSON would have it: a field that is undefined is absent. */
function isSame(a: unknown, b: unknown, ignored?: readonly string[]): boolean {
  if (a === b) return true;
  if (!isObject(a) || !isObject(b)) return false;
  if (Array.isArray(a))
    return Array.isArray(b) && a.length === b.length && a.every((item, at) => isSame(item, b[at]));
  for (const key in a) if (!ignored?.includes(key) && !isSame(a[key], b[key])) return false;
  for (const key in b)
    if (b[key] !== undefined && a[key] === undefined && !ignored?.includes(key)) return false;
  return true;
}

function termsMislead(shown: OfferTerms, now: OfferTerms): boolean {
  const needOf = ({ forecast, usage }: OfferTerms): number => (forecast > 0 ? forecast : usage);
  const riskMisleads = (of: "node" | "cluster"): boolean => {
    const was = shown.risk?.[of]?.share;
    const is = now.risk?.[of]?.share;
    return (
      is !== undefined && (was === undefined || Math.abs(is - was) > Math.max(now.risk?.asked ?? 0, was) / 2)
    );
  };
  const isFar = Math.abs(needOf(now) - needOf(shown)) > FAR_NEED * now.allocatable;
  return isFar || riskMisleads("node") || riskMisleads("cluster");
}

/**
 * `real`: something other than the drifting figures has changed. `outdated`: those have gone so far that the profile
 * would mislead, which jitter does not bring about. The history counts when it has doubled.
 */
export function changeBetween(
  shown: NodeProfileStatus,
  now: NodeProfileStatus,
): "none" | "outdated" | "real" {
  const sameTerms = (resource: "cpu" | "memory"): boolean =>
    isSame(shown[resource], now[resource], DRIFTING_TERMS) &&
    shown[resource].risk?.asked === now[resource].risk?.asked;
  if (!sameTerms("cpu") || !sameTerms("memory") || !isSame(shown, now, now.held ? WHILE_HELD : DRIFTING))
    return "real";
  if (!isSame(shown.balance, now.balance, ["load"])) return "real";
  if (now.historySeconds === undefined) return "none";
  const hasGrown = now.historySeconds >= Math.max(HOUR_SECONDS, 2 * (shown.historySeconds ?? 0));
  return hasGrown || termsMislead(shown.cpu, now.cpu) || termsMislead(shown.memory, now.memory)
    ? "outdated"
    : "none";
}

/** Keeps a NodeProfile for each node that Gleaner manages, and for no other. */
export class NodeProfileWriter {
  /** A status is kept only while it waits to be written. One for each report would outlive the young heap. */
  readonly #wanted = new Map<string, { uid: string; selling: boolean; status?: NodeProfileStatus }>();
  readonly #written = new Map<string, { atMs: number; version: string; status: NodeProfileStatus }>();
  readonly #queue: WorkQueue;
  #renewedAtMs: number | undefined;

  constructor(
    private readonly context: MasterContext,
    private readonly profiles: Collection<NodeProfile>,
    private readonly clocks: { nowMs: () => number; nowSeconds: () => number },
  ) {
    this.#queue = new WorkQueue("write a NodeProfile", (name) => this.#reconcile(name), context);
  }

  /** Gives whether a real change has to wait. */
  set({ metadata: { name, uid } }: Node, status: NodeProfileStatus): boolean {
    const { selling, reason } = status;
    if (this.#wanted.get(name)?.selling !== selling) {
      this.context.log.info({ node: name, reason }, selling ? "selling" : "not selling");
    }
    this.#wanted.set(name, { uid, selling });
    const change = this.#changeOf(name, status);
    if (change === "none") return false;
    const nowMs = this.clocks.nowMs();
    if (this.#isTooSoon(name, change)) return change === "real";
    if (change === "outdated") {
      if (this.#renewedAtMs !== undefined && nowMs - this.#renewedAtMs < RENEWAL_GAP_MS) return false;
      this.#renewedAtMs = nowMs;
    }
    this.#wanted.set(name, { uid, selling, status });
    this.#queue.add(name);
    return false;
  }

  #changeOf(name: string, status: NodeProfileStatus): ReturnType<typeof changeBetween> {
    const written = this.#written.get(name);
    const live = this.profiles.get(name);
    if (!live || !this.#isOwn(live)) return "real";
    // A CRD older than this program drops fields, which must not look like a change each time.
    const stored = written?.version === live.metadata.resourceVersion ? written.status : live.status;
    return stored ? changeBetween(stored, status) : "real";
  }

  #isOwn({ metadata }: NodeProfile): boolean {
    const wanted = this.#wanted.get(metadata.name);
    return metadata.ownerReferences.some(({ uid }) => uid === wanted?.uid);
  }

  #isTooSoon(name: string, change: keyof typeof INTERVAL_MS): boolean {
    const written = this.#written.get(name);
    return written !== undefined && this.clocks.nowMs() - written.atMs < INTERVAL_MS[change];
  }

  remove(name: string): void {
    this.#wanted.delete(name);
    this.#written.delete(name);
    if (this.profiles.get(name)) this.#queue.add(name);
  }

  async #reconcile(name: string): Promise<void> {
    if (!isCurrent(this.profiles)) return;
    const wanted = this.#wanted.get(name);
    const live = this.profiles.get(name);
    // A profile that belongs to an earlier Node of this name is about to be collected.
    if (live && !this.#isOwn(live)) {
      return this.#send({ method: "DELETE", path: `${NODE_PROFILES}/${encodeURIComponent(name)}` }, 404);
    }
    if (!wanted?.status) return;

    const change = this.#changeOf(name, wanted.status);
    if (change === "none" || this.#isTooSoon(name, change)) return;

    if (!live) {
      const ownerReferences = [{ apiVersion: "v1", kind: "Node", name, uid: wanted.uid }];
      const body = { apiVersion: API_VERSION, kind: "NodeProfile", metadata: { name, ownerReferences } };
      await this.#send({ method: "POST", path: NODE_PROFILES, body }, 409);
    }
    const { client, signal } = this.context;
    const patch = statusPatch(NODE_PROFILES, name, {
      ...wanted.status,
      observedAt: timestampOf(this.clocks.nowSeconds()),
    });
    const { metadata } = await client.request({ ...patch, schema: nodeProfileSchema, signal });
    this.#written.set(name, {
      atMs: this.clocks.nowMs(),
      version: metadata.resourceVersion,
      status: wanted.status,
    });
  }

  /** `alreadyDone` is the status that means that our cache was only behind. */
  async #send(request: ApiRequest, alreadyDone: number): Promise<void> {
    try {
      await this.context.client.request({ ...request, schema: z.unknown(), signal: this.context.signal });
    } catch (error) {
      if (!(error instanceof ApiError && error.status === alreadyDone)) throw error;
    }
  }
}
