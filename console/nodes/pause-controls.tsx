import { Checkbox, Group, Stack, Text, TextInput } from "@mantine/core";
import { type ReactElement, type ReactNode, useState } from "react";
import type { Pause, PauseTarget } from "../../core/crd/pause.ts";
import type { NodeSummary } from "../../core/service-api/nodes.ts";
import type { PauseResult } from "../../core/service-api/pauses.ts";
import { call } from "../client.ts";
import { counted, sentence } from "../format.ts";
import { useChange, useLive, useRefusal } from "../queries.ts";
import { Dialog, GuardedButton } from "../ui/controls.tsx";
import { Refused, Warning } from "../ui/loaded.tsx";
import { useNotice } from "../ui/notices.tsx";
import { pauseLine } from "./node-warnings.ts";

const MOST_NAMED = 3;
const MOST_PROBLEMS = 20;

function nameOf({ nodes, selector }: PauseTarget): string {
  if (nodes) return nodes.length > MOST_NAMED ? counted(nodes.length, "node") : nodes.join(", ");
  return selector === undefined ? "all nodes" : `the nodes with ${selector}`;
}

interface PauseDialogProps {
  target: PauseTarget;
  onClose: () => void;
}

function problemsOf({ stillOpen, evictions }: PauseResult): string[] {
  return [
    ...(stillOpen.length > 0 ? [`The master has not closed ${nameOf({ nodes: stillOpen })} yet.`] : []),
    ...evictions
      .filter(({ evicted }) => !evicted)
      .map(({ namespace, name, reason = "refused" }) => `${namespace}/${name} stays: ${sentence(reason)}`),
  ];
}

function PauseDialog({ target, onClose }: PauseDialogProps): ReactElement {
  const notice = useNotice();
  const [reason, setReason] = useState("");
  const [evict, setEvict] = useState(false);
  const change = useChange({
    mutationFn: () => call("pauseNodes", { body: { ...target, evict, reason: reason.trim() || undefined } }),
    onSuccess(result) {
      if (problemsOf(result).length > 0) return;
      notice(
        `Paused ${nameOf(target)}.${evict ? ` Evicted ${counted(result.evictions.length, "pod")}.` : ""}`,
      );
      onClose();
    },
  });
  const problems = change.data ? problemsOf(change.data) : [];
  if (problems.length > 0) {
    return (
      <Dialog title="Paused, but not all is done" isBusy={false} onClose={onClose}>
        <Text size="sm">To try the rest again, run gleaner pause with the same choices.</Text>
        <Warning>
          <Stack gap={6}>
            {problems.slice(0, MOST_PROBLEMS).map((line) => (
              <div key={line}>{line}</div>
            ))}
            {problems.length > MOST_PROBLEMS && `And ${problems.length - MOST_PROBLEMS} more.`}
          </Stack>
        </Warning>
      </Dialog>
    );
  }
  const confirm = { label: evict ? "Pause and evict" : "Pause", isHarmful: evict, run: change.send };
  return (
    <Dialog title={`Pause ${nameOf(target)}?`} confirm={confirm} isBusy={change.isPending} onClose={onClose}>
      <Text size="sm">No new batch pod will go there until you resume. The services stay protected.</Text>
      <TextInput
        label="Reason"
        maxLength={256}
        value={reason}
        onChange={(event) => setReason(event.currentTarget.value)}
      />
      <Checkbox
        label="Also evict the batch pods that are there"
        description="Disruption budgets hold. A Job counts no failure and runs the work again, also if it ends in its grace period. A pod with no controller is gone for good."
        checked={evict}
        onChange={(event) => setEvict(event.currentTarget.checked)}
      />
      <Refused error={change.error} />
    </Dialog>
  );
}

function ResumeDialog({ target, onClose }: PauseDialogProps): ReactElement {
  const notice = useNotice();
  const change = useChange({
    mutationFn: () => call("resumeNodes", { body: target }),
    onSuccess({ nodes }) {
      notice(`Resumed ${counted(nodes.length, "node")}.`);
      onClose();
    },
  });
  const confirm = { label: "Resume", run: change.send };
  return (
    <Dialog title={`Resume ${nameOf(target)}?`} confirm={confirm} isBusy={change.isPending} onClose={onClose}>
      <Text size="sm">Batch pods will go there again, whoever paused it.</Text>
      <Refused error={change.error} />
    </Dialog>
  );
}

/** The dialog stays the one that was opened, though the node's state changes under it. */
function SwitchButton(props: { target: PauseTarget; isPaused: boolean; label: string }): ReactElement {
  const { target, isPaused, label } = props;
  const [opened, setOpened] = useState<"pause" | "resume">();
  const refusal = useRefusal("pauseNodes", "pause or resume nodes");
  const onClose = (): void => setOpened(undefined);
  return (
    <>
      <GuardedButton
        variant="default"
        refusal={refusal}
        onClick={() => setOpened(isPaused ? "resume" : "pause")}
      >
        {label}
      </GuardedButton>
      {opened === "pause" && <PauseDialog target={target} onClose={onClose} />}
      {opened === "resume" && <ResumeDialog target={target} onClose={onClose} />}
    </>
  );
}

export function PauseButton({ node }: { node: NodeSummary }): ReactNode {
  if (node.mode === "off") return undefined;
  const isPaused = node.state?.pause !== undefined;
  return (
    <SwitchButton target={{ nodes: [node.name] }} isPaused={isPaused} label={isPaused ? "Resume" : "Pause"} />
  );
}

export function PauseAllButton(): ReactElement {
  return <SwitchButton target={{}} isPaused={false} label="Pause all" />;
}

function scopeOf({ nodes, selector, except = [] }: Pause): string {
  if (nodes) return nameOf({ nodes: nodes.filter((name) => !except.includes(name)) });
  return nameOf({ selector }) + (except.length > 0 ? ` but ${nameOf({ nodes: except })}` : "");
}

/** Says who has paused which nodes, and since when. */
export function Pauses(): ReactNode {
  const pauses = useLive("listPauses", {}).data?.items ?? [];
  if (pauses.length === 0) return undefined;
  return (
    <Warning>
      <Group justify="space-between">
        <div>
          {pauses.map((pause) => (
            <div key={pause.name}>{pauseLine(pause, scopeOf(pause))}</div>
          ))}
        </div>
        <SwitchButton target={{}} isPaused label="Resume all" />
      </Group>
    </Warning>
  );
}
