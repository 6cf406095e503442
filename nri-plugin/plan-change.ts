import type { CgroupSettings } from "../core/placement/types.ts";
import type { Plan } from "./planner.ts";
import { isSame } from "./settings.ts";

function agree(a: CgroupSettings | undefined, b: CgroupSettings | undefined): boolean {
  return a !== undefined && b !== undefined && isSame(a, b);
}

/** Whether two plans ask the same of all of a pod's cgroups. Most plans differ from the last in one pod, or none. */
export function askTheSame(before: Plan, after: Plan, uid: string): boolean {
  const pod = after.pods.get(uid);
  const [was, is] = [before.placement, after.placement];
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
