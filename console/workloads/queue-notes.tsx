import type { ReactElement } from "react";
import type { Workload } from "../../core/service-api/workloads.ts";
import { moment } from "../format.ts";
import { Note } from "../ui/table.tsx";

function describeDeadline({ maxWait, dueAt, passed }: NonNullable<Workload["deadline"]>): string {
  if (passed) return `After a wait of ${maxWait} for spare capacity`;
  return dueAt === undefined
    ? `Offline after a wait of ${maxWait}`
    : `Waits until ${moment(dueAt)}, then offline`;
}

/** What decides when a batch workload runs. */
export function QueueNotes({ workload: { band, deadline, queue } }: { workload: Workload }): ReactElement {
  return (
    <>
      {band !== undefined && <Note>Priority band {band}</Note>}
      {deadline && <Note>{describeDeadline(deadline)}</Note>}
      {queue !== undefined && <Note>In the Kueue queue {queue}</Note>}
    </>
  );
}
