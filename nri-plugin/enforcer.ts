// Works out what each cgroup of a pod should hold, and writes it. That is the plan, and the native value of each
// setting that has left the plan.

import { CpuSet } from "../core/base/cpu-set.ts";
import {
  DEFAULT_CPU_PERIOD,
  MIN_SHARES,
  quotaFor,
  SHARES_PER_CPU,
  sharesFor,
} from "../core/placement/cgroup-units.ts";
import type { CgroupSettings } from "../core/placement/types.ts";
import { amountIn, containersOf, limitOf, peakTotal, requestOf } from "../core/pod/pod-totals.ts";
import type { Container } from "../core/pod/pod.ts";
import { holdsShares, kubeletPodWeights } from "../host/cgroup/cpu.ts";
import { needsWidening, widenCpuset } from "../host/cgroup/cpuset.ts";
import type { Cgroup } from "../host/cgroup/files.ts";
import type { CgroupLimits } from "../host/cgroup/limits.ts";
import { readMemoryUsage } from "../host/cgroup/memory.ts";
import { type CgroupOwner, ensureContainerSettings, ensurePodSettings } from "../host/cgroup/settings.ts";
import { type TrackedCgroup, tierOf, type TrackedContainer, type TrackedPod } from "./inventory.ts";
import type { CpusetBounds, UsableCpus } from "./machine.ts";
import { nativePodSettings } from "./native.ts";
import type { PluginPlan } from "./planner.ts";
import { difference, isSame, overlay, select, type SettingName, settingsIn } from "./settings.ts";

/** Only an oversold pod gets a memory limit, and that never leaves the plan. */
const RESTORABLE: readonly SettingName[] = ["cpus", "mems", "cpuShares", "cpuQuota"];

/** `changes` trusts what was last written; `everything` reads each file back. */
type EnforceScope = "changes" | "everything";

/** Brings one pod's cgroups in line with the plan, by direct writes. */
export class Enforcer {
  readonly #widenedTo = new WeakMap<TrackedPod, CpusetBounds>();
  readonly #lastPlan = new WeakMap<TrackedPod, PluginPlan>();

  constructor(
    private readonly machine: UsableCpus,
    /** Told of each container for which the runtime holds something else than the plan. */
    private readonly onStale: (container: TrackedContainer) => void,
    private readonly limits: CgroupLimits,
  ) {}

  /** What the runtime should be given for a container, over the settings that it is about to use. */
  corrections(container: TrackedContainer, plan: PluginPlan, using = container.stored): CgroupSettings {
    const bounds = this.#boundsOf(container.pod, container);
    return this.#missing(container, using, wantedOfContainer(container, plan, bounds), bounds);
  }

  /** The same for a container that has no cgroup yet. `planned` is given when the plan does not have it yet. */
  initial(container: TrackedContainer, plan: PluginPlan, planned?: CgroupSettings): CgroupSettings {
    const bounds = this.#boundsOf(container.pod, container);
    container.applied = wantedOfContainer(container, plan, bounds, planned);
    return missingFrom(container, container.native, container.applied, bounds);
  }

  enforce(pod: TrackedPod, plan: PluginPlan, scope: EnforceScope): void {
    const last = this.#lastPlan.get(pod);
    this.#lastPlan.set(pod, plan);
    if (scope === "changes" && last && askTheSame(last, plan, pod.uid)) return;
    this.#widen(pod, plan, scope);
    this.#enforcePod(pod, plan, scope);

    const { pause } = pod.sandbox;
    const bounds = this.#boundsOf(pod, pause);
    if (this.#ensure(pod, pause, wantedOfPause(pod, plan, bounds), bounds, scope)) {
      for (const setting of trackOverrides(pause, plannedOfPause(pod, plan), plan))
        pause.overridden.delete(setting);
    }
  }

  /** Writes the pod's own cgroup and its containers'. */
  #enforcePod(pod: TrackedPod, plan: PluginPlan, scope: EnforceScope): void {
    const planned = plannedOfPod(pod, plan);
    const due = scope === "everything" ? planned : difference(planned, pod.applied);
    pod.applied = planned;
    const restore = trackOverrides(pod, planned, plan);
    const enforceContainers = (): void => {
      for (const container of pod.containers.values()) this.#enforceContainer(container, plan, scope);
    };
    if (!pod.cgroup) {
      pod.overridden.clear();
      enforceContainers();
      return;
    }
    const settings = overlay(this.#toPutBack(pod, pod.cgroup, restore), due);
    if (ensurePodSettings(pod.cgroup, settings, this.#ownerOf(pod), enforceContainers))
      for (const setting of restore) pod.overridden.delete(setting);
  }

  /**
   * The kubelet writes a pod's cgroup without telling us, as in a resize. So a setting is put back once, and only
   * if the cgroup still holds what we wrote.
   */
  #toPutBack(pod: TrackedPod, cgroup: Cgroup, restore: readonly SettingName[]): CgroupSettings {
    if (restore.length === 0) return {};
    const isStillOurs = (setting: SettingName): boolean =>
      setting === "cpuQuota"
        ? this.limits.readUnthrottledQuota(pod.uid, cgroup) === "unlimited"
        : holdsShares(cgroup, MIN_SHARES, kubeletPodWeights) === true;
    return select(nativePodSettings(pod), (setting) => restore.includes(setting) && isStillOurs(setting));
  }

  #enforceContainer(container: TrackedContainer, plan: PluginPlan, scope: EnforceScope): void {
    const bounds = this.#boundsOf(container.pod, container);
    const wanted = wantedOfContainer(container, plan, bounds);
    if (scope === "changes" && settingsIn(difference(wanted, container.applied)).length === 0) {
      container.applied = wanted;
      return;
    }
    const planned = plan.placement.containers.get(container.id) ?? {};
    const isWeightRestored = planned.cpuShares === undefined && wanted.cpuShares !== undefined;
    if (isWeightRestored && wanted.cpuShares !== container.applied.cpuShares) {
      container.needsRewrite = true;
      this.onStale(container);
    }
    const kernelAgrees = this.#ensure(container.pod, container, wanted, bounds, scope);
    const lacks = (held: CgroupSettings): boolean =>
      settingsIn(this.#missing(container, held, wanted, bounds)).length > 0;
    // An update that is under way can still write an override, which nothing would undo once it is forgotten.
    const { stored, answered, isBeingUpdated } = container;
    if (lacks(stored) || (answered && lacks(answered))) {
      this.onStale(container);
    } else if (kernelAgrees && !isBeingUpdated) {
      for (const setting of trackOverrides(container, planned, plan)) container.overridden.delete(setting);
    }
  }

  /** True when the kernel is known to hold all that is wanted. */
  #ensure(
    pod: TrackedPod,
    target: TrackedCgroup,
    wanted: CgroupSettings,
    bounds: CpusetBounds,
    scope: EnforceScope,
  ): boolean {
    const due = scope === "everything" ? wanted : difference(wanted, target.applied);
    target.applied = wanted;
    const { cgroup } = target;
    const holds =
      !cgroup || ensureContainerSettings(cgroup, due, this.#ownerOf(pod), bounds) || !cgroup.exists();
    return holds && scope === "everything";
  }

  #ownerOf({ uid, sandbox }: TrackedPod): CgroupOwner {
    return { podUid: uid, isOversold: sandbox.intent.class === "oversold", limits: this.limits };
  }

  #missing(
    container: TrackedContainer,
    stored: CgroupSettings,
    wanted: CgroupSettings,
    bounds: CpusetBounds,
  ): CgroupSettings {
    const missing = missingFrom(container, stored, wanted, bounds);
    // The runtime would write the limit without a look at the usage.
    const wouldKill =
      missing.memoryLimit && container.cgroup && readMemoryUsage(container.cgroup) > missing.memoryLimit;
    return wouldKill ? { ...missing, memoryLimit: undefined } : missing;
  }

  /** On v1 a container can have only the CPUs and memory that its pod's cgroup has. */
  #widen(pod: TrackedPod, plan: PluginPlan, scope: EnforceScope): void {
    if (!pod.cgroup || !needsWidening(pod.cgroup) || plan.kubeletOwnsCpus) return;
    if (plan.cpusetsOff !== undefined && !pod.sandbox.pause.overridden.has("cpus")) return;
    const bounds = this.#boundsOf(pod, pod);
    const { cpus, mems } = bounds;
    const last = this.#widenedTo.get(pod);
    this.#widenedTo.set(pod, bounds);
    if (scope === "everything" || !last?.cpus.equals(cpus)) widenCpuset(pod.cgroup, "cpus", cpus);
    // A CPU can go and come back between two passes. A node's memory takes far longer.
    if (mems && !last?.mems?.equals(mems)) widenCpuset(pod.cgroup, "mems", mems);
  }

  #boundsOf(pod: TrackedPod, member: TrackedCgroup): CpusetBounds {
    return this.machine.boundsUnder(tierOf(pod, member));
  }
}

function agree(a: CgroupSettings | undefined, b: CgroupSettings | undefined): boolean {
  return a !== undefined && b !== undefined && isSame(a, b);
}

/** Whether two plans ask the same of all of a pod's cgroups. Most plans differ from the last in one pod, or none. */
function askTheSame(before: PluginPlan, after: PluginPlan, uid: string): boolean {
  const pod = after.pods.get(uid);
  const was = before.placement;
  const is = after.placement;
  return (
    pod !== undefined &&
    pod === before.pods.get(uid) &&
    before.topology === after.topology &&
    before.cpusetsOff === after.cpusetsOff &&
    before.kubeletOwnsCpus === after.kubeletOwnsCpus &&
    before.unowned.equals(after.unowned) &&
    agree(was.pods.get(uid), is.pods.get(uid)) &&
    pod.containers.every(({ id }) => agree(was.containers.get(id), is.containers.get(id)))
  );
}

/** The plan for a pod's own cgroup, less a lifting of its quota that would do harm. */
function plannedOfPod(pod: TrackedPod, plan: PluginPlan): CgroupSettings {
  const planned = plan.placement.pods.get(pod.uid) ?? {};
  const keepsQuota = planned.cpuQuota === "unlimited" && needsItsQuota(pod, plan);
  return keepsQuota ? { ...planned, cpuQuota: undefined } : planned;
}

/** Whether the containers' own quotas would let the pod have more than its spec allows. */
function needsItsQuota({ declared, containers }: TrackedPod, plan: PluginPlan): boolean {
  if (!declared) return false;
  const specs = containersOf(declared);
  const podLevelMilli = amountIn(declared.spec.resources?.limits, "cpu");
  if (podLevelMilli && podLevelMilli < peakTotal(specs, (spec) => limitOf(spec, "cpu") ?? Infinity))
    return true;

  return [...containers.values()].some((container) => {
    const spec = specs.find(({ name }) => name === container.name);
    // A debug container has no limit but its pod's.
    if (!spec) return true;
    const isLifted = plan.placement.containers.get(container.id)?.cpuQuota === "unlimited";
    return !isLifted && awaitsDownsizing(container, spec);
  });
}

/**
 * The kubelet takes any resize of a pod that has no quota for growth, and so writes the pod's new quota before its
 * containers'. Cgroup v1 refuses that while a container has more, and the resize would fail at every attempt.
 */
function awaitsDownsizing({ native }: TrackedContainer, spec: Container): boolean {
  const limitMilli = limitOf(spec, "cpu");
  if (limitMilli === undefined || typeof native.cpuQuota !== "number") return false;
  return native.cpuQuota > quotaFor(limitMilli, native.cpuPeriod);
}

/** Records what the plan overrides. Gives the settings to restore, which it overrode before and no longer does. */
function trackOverrides(target: TrackedCgroup, planned: CgroupSettings, plan: PluginPlan): SettingName[] {
  for (const setting of RESTORABLE) if (planned[setting] !== undefined) target.overridden.add(setting);
  if (plan.kubeletOwnsCpus) for (const kind of ["cpus", "mems"] as const) target.overridden.delete(kind);
  return RESTORABLE.filter((setting) => target.overridden.has(setting) && planned[setting] === undefined);
}

/** On cgroup v1 a container fails to start on a CPU that its parent lacks, and no cpuset may be empty. */
function within(set: CpuSet | undefined, bound: CpuSet | undefined): CpuSet | undefined {
  if (!set || !bound || set.isSubsetOf(bound)) return set;
  return set.overlaps(bound) ? set.intersect(bound) : bound;
}

/** What a cgroup holds when nothing is set. */
function defaultsUnder({ cpus, mems }: CpusetBounds): CgroupSettings {
  return { cpus, mems, cpuShares: SHARES_PER_CPU, cpuQuota: "unlimited", cpuPeriod: DEFAULT_CPU_PERIOD };
}

function withRestored(
  planned: CgroupSettings,
  native: CgroupSettings,
  restore: SettingName[],
  bounds: CpusetBounds,
): CgroupSettings {
  const isRestored = (setting: SettingName): boolean => restore.includes(setting);
  const restored = restore.length > 0 ? select(overlay(defaultsUnder(bounds), native), isRestored) : {};
  const wanted = overlay(restored, planned);
  wanted.cpus = within(wanted.cpus, bounds.cpus);
  wanted.mems = within(wanted.mems, bounds.mems);
  return wanted;
}

function wantedOfContainer(
  container: TrackedContainer,
  plan: PluginPlan,
  bounds: CpusetBounds,
  planned = plan.placement.containers.get(container.id) ?? {},
): CgroupSettings {
  const restore = trackOverrides(container, planned, plan);
  let { native } = container;
  if (restore.includes("cpuShares") && container.pod.declared) {
    const described = plan.pods.get(container.pod.uid)?.containers.find(({ id }) => id === container.id);
    if (described) native = { ...native, cpuShares: sharesFor(described.cpuRequestMilli) };
  }
  return withRestored(planned, native, restore, bounds);
}

/** The pause container only has to stay off other pods' CPUs. */
function plannedOfPause(pod: TrackedPod, plan: PluginPlan): CgroupSettings {
  if (plan.cpusetsOff !== undefined) return {};
  if (!pod.sandbox.hasOwnRuntime) return { cpus: plan.unowned };
  const ownPins = plan.placement.pins.filter(({ podUid }) => podUid === pod.uid);
  return { cpus: CpuSet.union([plan.unowned, ...ownPins.map(({ cpus }) => cpus)]) };
}

function wantedOfPause(pod: TrackedPod, plan: PluginPlan, bounds: CpusetBounds): CgroupSettings {
  const planned = plannedOfPause(pod, plan);
  return withRestored(planned, {}, trackOverrides(pod.sandbox.pause, planned, plan), bounds);
}

/**
 * The kubelet reports the weight that the runtime holds as the container's CPU request, and the scheduler believes
 * it. So a batch container has our weight in the kernel alone, and the runtime gets only what undoes one of ours.
 */
function runtimeSharesOf(
  { pod, name, native }: TrackedContainer,
  stored: CgroupSettings,
  wanted: CgroupSettings,
): number | undefined {
  const podClass = pod.sandbox.intent.class;
  if (podClass === "oversold") return MIN_SHARES;
  if (podClass !== "offline") return wanted.cpuShares;
  if (stored.cpuShares !== MIN_SHARES || native.cpuShares === undefined) return undefined;
  // The record of its creation misses a later resize, and the spec may show one that was not granted.
  const spec = pod.declared && containersOf(pod.declared).find((each) => each.name === name);
  return Math.min(native.cpuShares, spec ? sharesFor(requestOf(spec, "cpu")) : Infinity);
}

/** What must be set for a runtime that holds `stored` to arrive at its part of `wanted`. */
function missingFrom(
  container: TrackedContainer,
  stored: CgroupSettings,
  wanted: CgroupSettings,
  bounds: CpusetBounds,
): CgroupSettings {
  const ofRuntime = overlay(wanted, {});
  ofRuntime.cpuShares = runtimeSharesOf(container, stored, wanted);
  return difference(ofRuntime, overlay(defaultsUnder(bounds), stored));
}
