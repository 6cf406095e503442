import type { ReactElement } from "react";
import type { NodeState } from "../../core/service-api/node-state.ts";
import type { NodeSummary } from "../../core/service-api/nodes.ts";
import { Tag } from "../ui/badges.tsx";

/** A node that does what its mode asks has none. */
const TROUBLES: Record<NodeState["is"], { label: string; color: string } | undefined> = {
  off: undefined,
  unprotected: { label: "Unprotected", color: "red" },
  observing: { label: "Observing", color: "blue" },
  // It has a tag beside whichever state comes first.
  paused: undefined,
  closed: { label: "Closed", color: "orange" },
  notSelling: { label: "Not selling", color: "gray" },
  selling: undefined,
  colocating: undefined,
};

export function StateTags({ node: { ready, state } }: { node: NodeSummary }): ReactElement {
  const trouble = state && TROUBLES[state.is];
  return (
    <>
      {!ready && <Tag label="Not ready" color="red" />}
      {trouble && <Tag {...trouble} />}
      {state?.pause && <Tag label="Paused" color="orange" />}
      {(state?.dryRun ?? state?.dryRunWatermarks) && (
        <Tag label={state.dryRun ? "Dry run" : "Partly a dry run"} color={state.dryRun ? "red" : "gray"} />
      )}
      {state?.soldMore && <Tag label="Sold more than offered" color="yellow" />}
      {state !== undefined && state.throttles > 0 && <Tag label="Throttling" color="yellow" />}
    </>
  );
}
