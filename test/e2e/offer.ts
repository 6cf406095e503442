// Sets how much node-1 has for sale. Memory is what is scarce, because it holds still while the machine's CPU load does not.

import { MEMORY_RESOURCE, MILLICPU_RESOURCE } from "../../core/base/names.ts";
import { waitFor } from "../lab/progress.ts";
import { allocatable } from "../lab/release.ts";
import { MIB, profileOf, usePolicy } from "./cluster.ts";

const NODE = "node-1";
export const JOB_MIB = 400;
/** The requests of one Job. */
export const JOB = { cpu: "10m", memory: `${JOB_MIB}Mi` };

/** Sets the reserve so that the offer has room for about this many Jobs. */
export async function offerRoomFor(jobs: number): Promise<void> {
  const free = await waitFor("a forecast", async () => {
    const { memory } = await profileOf(NODE);
    // What new pods count for goes once they are measured, so allow for either.
    return memory.forecast ? memory.allocatable - memory.forecast + memory.newPods / 2 : undefined;
  });
  const reserveMib = Math.round(free / MIB - (jobs + 0.5) * JOB_MIB);
  await usePolicy(NODE, { reserve: { cpu: 0, memory: jobs === 0 ? "100%" : `${reserveMib}Mi` } });
}

/** The CPU and the memory that the node lists. */
export function listed(): Promise<(number | undefined)[]> {
  return Promise.all([MILLICPU_RESOURCE, MEMORY_RESOURCE].map((key) => allocatable(NODE, key)));
}

export async function nothingIsListed(): Promise<void> {
  await waitFor(
    "nothing to be listed",
    async () => (await listed()).every((amount) => amount === undefined),
    120_000,
  );
}
