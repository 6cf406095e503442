import { Alert, Group, Text } from "@mantine/core";
import { ArrowRight, Info } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { ClassChanged, ClassPreview, TargetClass, Workload } from "../../core/service-api/workloads.ts";
import { call, hasStatus } from "../client.ts";
import { counted, sentence } from "../format.ts";
import { useSnapshot } from "../queries.ts";
import { CLASSES, Tag } from "../ui/badges.tsx";
import { ClassChoice, Dialog } from "../ui/controls.tsx";
import { Loaded, Refused, Warning } from "../ui/loaded.tsx";
import { OutcomeDialog } from "./outcome-dialog.tsx";

export interface ClassChange {
  workload: Workload;
  to: TargetClass;
}

function Consequences({ refusal, restarts, effect, summary, hasNote }: ClassPreview): ReactElement {
  if (refusal !== undefined) {
    return (
      <Warning color="red" title="This cannot be done">
        {sentence(refusal)}
      </Warning>
    );
  }
  if (effect === "remake") return <Warning title="It will be made again">{summary}</Warning>;
  if (restarts > 0 || hasNote) return <Warning>{summary}</Warning>;
  return (
    <Alert color="blue" icon={<Info size={18} />} className="breakable">
      {summary}
    </Alert>
  );
}

/** Says no more than has happened: a controller has yet to replace its pods, and a copy to find a node. */
function describeChange(
  { kind, name }: Workload,
  to: TargetClass,
  { outcome, workload }: ClassChanged,
  restarts: number,
): string {
  const state = to === "none" ? "out of colocation" : to;
  if (outcome === "started") return `${kind} ${name} was made again as ${workload.name}, which is ${state}.`;
  if (kind === "Pod") return `Pod ${name} is now ${state}.`;
  return `New pods of ${kind} ${name} will be ${state}.${restarts > 0 ? " Its row shows how far the rollout is." : ""}`;
}

export function ClassDialog({
  workload,
  to: asked,
  onClose,
}: ClassChange & { onClose: () => void }): ReactElement {
  const { kind, namespace, name } = workload;
  const params = { kind, namespace, name };
  const [to, setTo] = useState(asked);
  const preview = useSnapshot("previewClass", { params, body: { class: to } });
  const { version, refusal, restarts = 0 } = preview.data ?? {};
  const [isSent, setSent] = useState(false);
  const [failure, setFailure] = useState<Error | null>(null);
  if (isSent) {
    return (
      <OutcomeDialog
        title={`Changing ${kind} ${name}`}
        // With the version, the server refuses if the workload is no longer the one that was previewed.
        send={() => call("setClass", { params, body: { class: to, version } })}
        describe={(changed) => describeChange(workload, to, changed, restarts)}
        onRefused={(error) => {
          if (hasStatus(error, 404)) return;
          setFailure(error);
          setSent(false);
          void preview.refetch();
        }}
        onClose={onClose}
      />
    );
  }
  const isAdding = workload.class === "none";
  const [question, verb] = isAdding
    ? [`Add ${kind} ${name} to colocation?`, "Add"]
    : to === "none"
      ? [`Take ${kind} ${name} out of colocation?`, "Take out"]
      : [`Make ${kind} ${name} ${to}?`, `Make ${to}`];
  const confirm = {
    label: restarts > 0 ? `${verb} and restart ${counted(restarts, "pod")}` : verb,
    isHarmful: restarts > 0,
    isReady: preview.isSuccess && !preview.isFetching && refusal === undefined,
    run: () => setSent(true),
  };
  return (
    <Dialog title={question} confirm={confirm} isBusy={false} onClose={onClose}>
      <Group gap="xs">
        <Text size="sm" c="dimmed" mr="auto">
          In namespace {namespace}
        </Text>
        <Tag {...CLASSES[preview.data?.from ?? workload.class]} />
        <ArrowRight size={14} role="img" aria-label="becomes" />
        <Tag {...CLASSES[to]} />
      </Group>
      {isAdding ? (
        <ClassChoice options={["online", "offline"]} value={to} onChange={setTo} />
      ) : (
        <Text size="sm">{CLASSES[to].meaning}</Text>
      )}
      <Loaded query={preview} lines={2}>
        {(data) => <Consequences {...data} />}
      </Loaded>
      <Refused error={failure} />
    </Dialog>
  );
}
