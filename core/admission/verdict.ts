import type { Policy } from "../crd/policy.ts";
import type { Rule } from "../crd/rule.ts";
import type { WorkloadSpec, WorkloadStatus } from "../crd/workload-profile.ts";
import { type Dialects, DIALECTS } from "../dialects/dialect.ts";
import type { Owner } from "../pod/workload.ts";
import type { LimitRange } from "./container-resources.ts";
import type { PatchOperation } from "./json-patch.ts";

/** What admission knows besides the object. */
export interface AdmissionContext {
  namespace: string;
  /** Those of the namespace. */
  limitRanges: readonly LimitRange[];
  policies: readonly Policy[];
  dialects: Dialects;
  rules: readonly Rule[];
  namespaceLabels: Readonly<Record<string, string>>;
  /** From the pod's controller up. The webhook reads them only where a rule may need them. */
  owners: readonly Owner[];
  /** The valid ones of the namespace. */
  workloadProfiles: readonly { name: string; spec: WorkloadSpec; status?: WorkloadStatus }[];
  /** The value of each, by name. Unset where there is no cluster to ask. */
  priorityClasses?: ReadonlyMap<string, number>;
  /** For a batch pod of a DaemonSet: those of the node that it is made for, if they can be read. */
  daemonNodeLabels?: Readonly<Record<string, string>>;
  /** The scheduler that oversold pods are sent to. Unset: the cluster's own. */
  schedulerName?: string;
  /** The least named priority of each band of batch pods, rising. */
  priorityBands?: readonly number[];
  /** The namespace's ResourceQuotas, with the PriorityClasses that each one's scope names. The webhook reads them only for a band. */
  quotas?: readonly { name: string; priorityClasses: readonly string[] }[];
  /** Whether Gleaner is a flavor of Kueue's. */
  kueue?: boolean;
  /** For a pod with a deadline: why its controller cannot keep one, and whether a pod of it has just missed one. */
  waiting?: { obstacle?: string; isOverdue?: boolean };
}

/** A namespace of a cluster in which nothing has been set up. */
export function emptyContext(namespace: string): AdmissionContext {
  return {
    namespace,
    limitRanges: [],
    policies: [],
    dialects: DIALECTS,
    rules: [],
    namespaceLabels: {},
    owners: [],
    workloadProfiles: [],
  };
}

/** What one step of admission says of a pod. */
export interface StepResult {
  patch: PatchOperation[];
  problems: string[];
  warnings: string[];
}

/** One step of admission. It sees the pod as the earlier steps left it, and has no patch for its own result. */
export type AdmissionStep = (rawPod: unknown, context: AdmissionContext) => StepResult;

export type AdmissionVerdict = { warnings: string[] } & ({ refusal: string } | { patch: PatchOperation[] });

const MAX_PROBLEMS_SHOWN = 8;

/** A refusal that names the problems, or the patch when there are none. */
export function verdictOf({
  problems = [],
  warnings = [],
  patch = [],
}: {
  problems?: string[];
  warnings?: string[];
  patch?: PatchOperation[];
}): AdmissionVerdict {
  if (problems.length === 0) return { patch, warnings };
  const hidden = problems.length - MAX_PROBLEMS_SHOWN;
  const shown = [...problems.slice(0, MAX_PROBLEMS_SHOWN), ...(hidden > 0 ? [`${hidden} more`] : [])];
  return { refusal: shown.join(". Also: "), warnings: [] };
}
