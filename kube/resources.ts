// The paths of the objects that the agent, the master and the commands use, and their schemas, cut down to the
// fields that are read.

import { z } from "zod";
import { describeIssues } from "../core/base/errors.ts";
import { API_VERSION } from "../core/base/names.ts";
import { nodeProfileStatusSchema, policyStatusSchema } from "../core/crd/node-profile.ts";
import { pauseSpecSchema } from "../core/crd/pause.ts";
import { type Policy, policySchema } from "../core/crd/policy.ts";
import { type Rule, ruleSchema, rulesInForce } from "../core/crd/rule.ts";
import { workloadSpecSchema, workloadStatusSchema } from "../core/crd/workload-profile.ts";
import { orAbsent, resourceListSchema } from "../core/pod/pod.ts";
import { apiPath, type ApiRequest } from "./client.ts";

export const NODES = "/api/v1/nodes";
export const PODS = "/api/v1/pods";
export const POLICIES = `/apis/${API_VERSION}/colocationpolicies`;
export const RULES = `/apis/${API_VERSION}/colocationrules`;
export const PAUSES = `/apis/${API_VERSION}/colocationpauses`;
export const NODE_PROFILES = `/apis/${API_VERSION}/nodeprofiles`;
export const WORKLOAD_PROFILES = `/apis/${API_VERSION}/workloadprofiles`;
/** In Gleaner's namespace. */
export const MASTER_LEASE = "gleaner-master";

export function workloadProfilesIn(namespace: string): string {
  return `/apis/${API_VERSION}/namespaces/${encodeURIComponent(namespace)}/workloadprofiles`;
}

/** Loose, because taints are written back as one list. */
const taintSchema = z.looseObject({ key: z.string(), value: orAbsent(z.string()), effect: z.string() });

const conditionSchema = z.object({
  type: z.string(),
  status: z.string(),
  reason: orAbsent(z.string()),
  message: orAbsent(z.string()),
  lastTransitionTime: orAbsent(z.string()),
});

export const nodeSchema = z.object({
  metadata: z.object({
    name: z.string(),
    uid: z.string(),
    resourceVersion: z.string().default(""),
    labels: z.record(z.string(), z.string()).default({}),
  }),
  spec: z
    .object({ taints: z.array(taintSchema).default([]), unschedulable: z.boolean().optional() })
    .prefault({}),
  status: z
    .object({
      capacity: resourceListSchema.default({}),
      allocatable: resourceListSchema.default({}),
      conditions: z.array(conditionSchema).default([]),
      nodeInfo: z
        .object({ machineID: z.string().optional(), containerRuntimeVersion: z.string().optional() })
        .optional(),
    })
    .prefault({}),
});
export type Node = z.infer<typeof nodeSchema>;

export const nodeProfileSchema = z.object({
  metadata: z.object({
    name: z.string(),
    resourceVersion: z.string(),
    ownerReferences: z.array(z.object({ uid: z.string() })).default([]),
  }),
  status: nodeProfileStatusSchema.optional().catch(undefined),
});
export type NodeProfile = z.infer<typeof nodeProfileSchema>;

/** An invalid policy is read too, so that it replaces its last valid version and its fault can be shown. */
export const storedPolicySchema = z
  .object({
    metadata: z.object({ name: z.string(), generation: z.int().default(0) }),
    spec: z.unknown().optional(),
    status: policyStatusSchema.optional().catch(undefined),
  })
  .transform(({ metadata, spec, status }) => {
    const { data, error } = policySchema.safeParse({ metadata, spec });
    return { ...metadata, status, policy: data, problem: error && describeIssues(error) };
  });
export type StoredPolicy = z.infer<typeof storedPolicySchema>;

export function validPolicies(stored: readonly StoredPolicy[]): Policy[] {
  return stored.flatMap(({ policy }) => policy ?? []);
}

/** An invalid rule is read too, so that it replaces its last valid version and its fault can be shown. */
export const storedRuleSchema = z
  .object({ metadata: ruleSchema.shape.metadata, spec: z.unknown().optional() })
  .transform(({ metadata, spec }) => {
    const { data, error } = ruleSchema.safeParse({ metadata, spec });
    return { ...metadata, rule: data, problem: error && describeIssues(error) };
  });
export type StoredRule = z.infer<typeof storedRuleSchema>;

export function validRules(stored: readonly StoredRule[]): Rule[] {
  return rulesInForce(stored.flatMap(({ rule }) => rule ?? []));
}

/** A faulty one is read too, so that its fault can be shown. */
export const storedWorkloadProfileSchema = z
  .object({
    metadata: z.object({ name: z.string(), namespace: z.string(), generation: z.int().default(0) }),
    spec: z.unknown().optional(),
    status: workloadStatusSchema.optional().catch(undefined),
  })
  .transform(({ metadata, spec, status }) => {
    const { data, error } = workloadSpecSchema.safeParse(spec);
    return { ...metadata, status, spec: data, problem: error && describeIssues(error) };
  });
export type StoredWorkloadProfile = z.infer<typeof storedWorkloadProfileSchema>;

export const storedPauseSchema = z
  .object({
    metadata: z.object({
      name: z.string(),
      resourceVersion: z.string(),
      creationTimestamp: z.string().default(""),
    }),
    spec: pauseSpecSchema,
  })
  .transform(({ metadata: { creationTimestamp, ...metadata }, spec }) => ({
    ...metadata,
    since: creationTimestamp,
    ...spec,
  }));

export const configMapSchema = z.object({ data: z.record(z.string(), z.string()).default({}) });

export function leasePath(namespace: string, name: string): string {
  return apiPath`/apis/coordination.k8s.io/v1/namespaces/${namespace}/leases/${name}`;
}

export const leaseSchema = z.object({
  metadata: z.object({ resourceVersion: z.string() }),
  spec: z
    .object({
      /** Empty or absent while nobody holds it. */
      holderIdentity: orAbsent(z.string()),
      leaseDurationSeconds: orAbsent(z.int()),
      renewTime: orAbsent(z.string()),
      leaseTransitions: orAbsent(z.int()),
    })
    .prefault({}),
});
export type Lease = z.infer<typeof leaseSchema>;

/** Replaces the whole status of one of our objects. A merge patch would leave fields that no longer apply. */
export function statusPatch(collection: string, name: string, status: object): ApiRequest {
  return {
    method: "PATCH",
    path: `${collection}/${encodeURIComponent(name)}/status`,
    contentType: "application/json-patch+json",
    body: [{ op: "add", path: "/status", value: status }],
  };
}
