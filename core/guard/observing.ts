// Under the chart's `observe`, every guard is a dry run, and says what it would do though there is no batch pod yet.

import { selects } from "../crd/pod-selection.ts";
import type { PolicySpec } from "../crd/policy.ts";
import { causeOf, isFiring } from "./alarm.ts";
import type { GuardState } from "./guard.ts";
import type { Action } from "./report.ts";
import type { Round } from "./round.ts";

/** What an observing agent reports of its plugin. A master that sells then sells nothing there, as in a rollout. */
export const ONLY_OBSERVING = "the node pod only observes";

/** Others keep what they derive from a policy by its identity. */
const observed = new WeakMap<PolicySpec, PolicySpec>();

export function observingPolicy(policy: PolicySpec): PolicySpec {
  const known = observed.get(policy) ?? { ...policy, protection: { ...policy.protection, dryRun: true } };
  observed.set(policy, known);
  return known;
}

/** A dry run names the pods that it would act on. These are for the watermarks that fire and find none. */
export function actionsWithoutPods({ alarms }: Pick<GuardState, "alarms">, pods: Round["pods"]): Action[] {
  return [...alarms.values()].flat().flatMap((alarm) => {
    const { action: kind, pods: selection } = alarm.watermark;
    if (kind === "stopScheduling" || !isFiring(alarm)) return [];
    if ([...pods.values()].some((pod) => selects(selection, pod))) return [];
    const cause = causeOf(alarm, "it would act on batch pods, of which the node has none");
    return { kind, podUid: "", dryRun: true, cause, detail: "" };
  });
}
