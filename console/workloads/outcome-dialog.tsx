import { Button, Group, Loader, Text } from "@mantine/core";
import { useQuery } from "@tanstack/react-query";
import { type ReactElement, useEffect, useEffectEvent, useId, useState } from "react";
import type { ClassChanged, Workload } from "../../core/service-api/workloads.ts";
import { call, isUnanswered } from "../client.ts";
import { refreshAll } from "../queries.ts";
import { Dialog } from "../ui/controls.tsx";
import { Refused, Warning } from "../ui/loaded.tsx";
import { useNotice } from "../ui/notices.tsx";

const AGAIN_MS = 1000;

interface OutcomeDialogProps {
  title: string;
  /** Sent again until it has an outcome. The server goes on from where the last one got to. */
  send: () => Promise<ClassChanged>;
  /** Tells of a change that has been made. */
  describe: (changed: ClassChanged) => string;
  /** Takes over the showing of a refusal. */
  onRefused?: (error: Error) => void;
  onClose: () => void;
}

function finish({ kind, namespace, name }: Workload, verdict?: "start" | "discard"): Promise<ClassChanged> {
  return call("finishReplacement", { params: { kind, namespace, name }, body: { verdict } });
}

/** Follows a change of class to its end, through a lost connection too. */
export function OutcomeDialog({
  title,
  send,
  describe,
  onRefused,
  onClose,
}: OutcomeDialogProps): ReactElement {
  const notice = useNotice();
  const id = useId();
  const [decision, setDecision] = useState<{ copy: Workload; verdict: "start" | "discard" }>();
  const { data, error, failureReason } = useQuery({
    queryKey: ["outcome", id, decision?.verdict],
    queryFn: () => (decision ? finish(decision.copy, decision.verdict) : send()).finally(refreshAll),
    gcTime: 0,
    staleTime: Infinity,
    retry: (_, failure) => isUnanswered(failure),
    retryDelay: AGAIN_MS,
    refetchInterval: ({ state }) => state.data?.outcome === "waiting" && !state.error && AGAIN_MS,
  });
  const isMade = data?.outcome === "changed" || data?.outcome === "started";
  const conclude = useEffectEvent(() => {
    if (error && !data && !decision) onRefused?.(error);
    if (!isMade) return;
    notice(describe(data));
    onClose();
  });
  useEffect(() => conclude(), [isMade, error]);

  const isOver = error !== null || data?.outcome === "undecided" || data?.outcome === "discarded";
  return (
    <Dialog
      title={title}
      isBusy={false}
      closeLabel={data?.outcome === "discarded" ? "Done" : "Close"}
      onClose={onClose}
    >
      {!isOver && (
        <Group gap="sm" wrap="nowrap" role="status">
          <Loader size="xs" flex="none" />
          <Text size="sm" className="breakable">
            {data
              ? `${data.summary} You may close this window. If the copy then stays held back, press "Finish the change" in its row.`
              : "Making the change."}
          </Text>
        </Group>
      )}
      {!isOver && failureReason && (
        <Warning>No answer has come, so the outcome is not known yet. Asking again.</Warning>
      )}
      {isOver && !error && <Warning>{data?.summary}</Warning>}
      {data?.outcome === "undecided" && (
        <Group gap="sm">
          <Button onClick={() => setDecision({ copy: data.workload, verdict: "start" })}>
            Start the copy
          </Button>
          <Button color="red.8" onClick={() => setDecision({ copy: data.workload, verdict: "discard" })}>
            Discard the copy
          </Button>
        </Group>
      )}
      <Refused error={error} />
    </Dialog>
  );
}

/** For a copy that is held back, as after a master has died half way. */
export function HeldCopyDialog({ copy, onClose }: { copy: Workload; onClose: () => void }): ReactElement {
  return (
    <OutcomeDialog
      title={`Replacing ${copy.kind} ${copy.heldFor?.name ?? ""}`}
      send={() => finish(copy)}
      describe={({ summary }) => summary}
      onClose={onClose}
    />
  );
}
