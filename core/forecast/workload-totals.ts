import type { ForecastStatus } from "../crd/workload-profile.ts";
import { clearRing, HISTORY_STEPS, placeOf, slotOf, STEP_SECONDS } from "./step.ts";

/** A million cores. An agent that claims more must not make a status that cannot be stored. */
const MAX_MILLICORES = 1e9;

/** What the pods of one node used in one step, in millicores. */
export interface UsageStep {
  time: number;
  pods: readonly {
    workload?: string;
    request: { cpu: number };
    peak: { cpu: number };
    wholeCpu?: number;
    meanCpu?: number;
  }[];
}

/** The CPU of all of a workload's pods together, in each step of up to a week. */
export type TotalHistory = Pick<ForecastStatus, "workload" | "until" | "millicores" | "request">;

interface Week {
  ring: Float64Array;
  lastSlot: number;
  /** The largest of a pod in the last step. */
  request: number;
}

/**
 * Adds up the CPU of chosen workloads over all nodes. It adds means, since a sum of peaks grows with the number of
 * pods: a forecast of that would ask for more pods each day, and would count a pod that moves twice.
 */
export class WorkloadTotals {
  /** Rises with each `restart`. */
  generation = 0;
  #weeks = new Map<string, Week>();
  /** The newest step that has been added, of each node. */
  readonly #addedThrough = new Map<string, number>();

  /** Forgets all, so that every node's steps can be added again from the oldest on. */
  restart(workloads: Iterable<string>): void {
    const empty = (): Week => ({ ring: new Float64Array(HISTORY_STEPS), lastSlot: 0, request: 0 });
    this.#weeks = new Map(Array.from(workloads, (workload) => [workload, empty()]));
    this.#addedThrough.clear();
    this.generation++;
  }

  has(workload: string): boolean {
    return this.#weeks.has(workload);
  }

  /** Drops the other workloads, and the nodes that have been gone for a week. */
  keepOnly(workloads: ReadonlySet<string>, now: number): void {
    for (const workload of this.#weeks.keys()) if (!workloads.has(workload)) this.#weeks.delete(workload);
    for (const [node, time] of this.#addedThrough) {
      if (time < now - HISTORY_STEPS * STEP_SECONDS) this.#addedThrough.delete(node);
    }
  }

  /** The time after which this node's steps are needed. */
  neededAfter(node: string): number {
    return this.#weeks.size === 0 ? Infinity : (this.#addedThrough.get(node) ?? 0);
  }

  /** A node's steps must come oldest first. One that comes again is not added again. */
  add(node: string, steps: readonly UsageStep[]): void {
    for (const { time, pods } of steps) {
      if (time <= this.neededAfter(node)) continue;
      this.#addedThrough.set(node, time);
      const slot = slotOf(time);
      for (const { workload = "", request, peak, wholeCpu, meanCpu } of pods) {
        const week = this.#weeks.get(workload);
        if (!week || slot <= week.lastSlot - HISTORY_STEPS) continue;
        if (slot > week.lastSlot) {
          clearRing(week.ring, 0, HISTORY_STEPS, week.lastSlot, slot);
          week.lastSlot = slot;
          week.request = 0;
        }
        if (slot === week.lastSlot) week.request = Math.max(week.request, request.cpu);
        const place = placeOf(slot, HISTORY_STEPS);
        // An older agent measured only peaks. An idle pod counts a little, so that 0 means that none ran.
        week.ring[place] = (week.ring[place] ?? 0) + Math.max(1, meanCpu ?? wholeCpu ?? peak.cpu);
      }
    }
  }

  /**
   * From the first step with a pod to the last that all nodes have had time to send. `stored` is an earlier result,
   * which has the nodes that have left since. Mostly it holds the same as we do, so each step takes the higher total.
   */
  historyOf(workload: string, now: number, stored?: TotalHistory): TotalHistory {
    const week = this.#weeks.get(workload);
    const earlier = stored?.workload === workload ? stored : undefined;
    const earlierStart = earlier ? firstSlotOf(earlier) : 0;
    const lastSlot = Math.floor(now / STEP_SECONDS) - 1;
    const millicores: number[] = [];
    for (let slot = lastSlot - HISTORY_STEPS + 1; slot <= lastSlot; slot++) {
      const isHeld = week && slot <= week.lastSlot && slot > week.lastSlot - HISTORY_STEPS;
      const ours = isHeld ? (week.ring[placeOf(slot, HISTORY_STEPS)] ?? 0) : 0;
      const total = Math.max(ours, (slot >= earlierStart && earlier?.millicores[slot - earlierStart]) || 0);
      if (total > 0 || millicores.length > 0) millicores.push(Math.min(Math.round(total), MAX_MILLICORES));
    }
    const request = week?.lastSlot ? Math.min(Math.round(week.request), MAX_MILLICORES) : earlier?.request;
    return { workload, until: lastSlot * STEP_SECONDS, millicores, request };
  }
}

export function firstSlotOf({ until, millicores }: Pick<TotalHistory, "until" | "millicores">): number {
  return slotOf(until) - millicores.length + 1;
}
