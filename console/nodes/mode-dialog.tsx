import { Checkbox, Group, Stack, Switch, Text } from "@mantine/core";
import { CircleCheck } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { MisplacedPod, NodeSummary } from "../../core/service-api/nodes.ts";
import { call, hasStatus } from "../client.ts";
import { counted, sentence } from "../format.ts";
import { useCaller, useChange, useMayEvictIn, useSnapshot } from "../queries.ts";
import type { ShownMode } from "../ui/badges.tsx";
import { Dialog } from "../ui/controls.tsx";
import { Loaded, Refused, Warning } from "../ui/loaded.tsx";
import { useNotice } from "../ui/notices.tsx";

interface MisplacedPodsProps {
  pods: readonly MisplacedPod[];
  /** The node does not have the mode yet. */
  isAhead: boolean;
  /** Of those chosen for eviction. */
  uids: readonly string[];
  onChange: (uids: string[]) => void;
}

function MisplacedPods({ pods: listed, isAhead, uids, onChange }: MisplacedPodsProps): ReactElement {
  const seesAll = useCaller().data?.allNamespaces;
  const allowed = useMayEvictIn(listed.map(({ namespace }) => namespace));
  const pods = listed.map((pod) =>
    allowed.includes(pod.namespace)
      ? pod
      : { ...pod, refusal: pod.refusal ?? "your account may not evict it" },
  );
  if (pods.length === 0) {
    return (
      <Group gap="xs" c="dimmed">
        <CircleCheck size={16} />
        {seesAll ? "No pod" : "No pod that you may see"} {isAhead ? "will be" : "is"} out of place.
      </Group>
    );
  }
  const evictable = pods.filter(({ refusal }) => refusal === undefined).map(({ uid }) => uid);
  const chosen = evictable.filter((uid) => uids.includes(uid));
  const verb = isAhead ? "will not" : pods.length === 1 ? "does not" : "do not";
  const evictableFirst = pods.toSorted(
    (a, b) => Number(a.refusal !== undefined) - Number(b.refusal !== undefined),
  );
  return (
    <div className="panel">
      <Group justify="space-between" p="sm" bg="var(--page)">
        <div>
          <Text size="sm" fw={600}>
            {counted(pods.length, "pod")} {verb} belong here
          </Text>
          <Text size="xs" c="dimmed">
            Tick those to evict. The others go on running.
          </Text>
        </div>
        <Checkbox
          label="Evict all"
          labelPosition="left"
          disabled={evictable.length === 0}
          checked={chosen.length > 0 && chosen.length === evictable.length}
          indeterminate={chosen.length > 0 && chosen.length < evictable.length}
          onChange={(event) => onChange(event.currentTarget.checked ? evictable : [])}
        />
      </Group>
      <Stack className="ruled breakable" gap="sm" p="sm" mah={300} style={{ overflowY: "auto" }}>
        {evictableFirst.map(({ namespace, name, uid, reason, refusal }) => (
          <Checkbox
            key={uid}
            label={`${namespace}/${name}`}
            description={[reason, refusal].flatMap((text) => (text ? [sentence(text)] : [])).join(" ")}
            styles={{ label: { color: "inherit" } }}
            disabled={refusal !== undefined}
            checked={chosen.includes(uid)}
            onChange={(event) =>
              onChange(
                event.currentTarget.checked ? [...chosen, uid] : chosen.filter((other) => other !== uid),
              )
            }
          />
        ))}
      </Stack>
    </div>
  );
}

/** With the mode that the node already has, there are only pods to evict. */
export interface ModeChange {
  node: NodeSummary;
  mode: ShownMode;
}

interface Wording {
  question: string;
  effect: string;
  verb?: string;
  done?: string;
}

function wordingOf({ node: { name, mode: from }, mode }: ModeChange): Wording {
  if (from === mode) {
    return {
      question: `Evict pods from ${name}?`,
      effect: "Their controllers will start them again elsewhere.",
    };
  }
  if (from === "off") {
    return {
      question: `Add ${name} to colocation?`,
      effect:
        "Batch pods will be sent here, and will yield to the services. Adding the node restarts no pod.",
      verb: "Add node",
      done: `Added ${name}.`,
    };
  }
  if (mode === "off") {
    return {
      question: `Remove ${name} from colocation?`,
      effect:
        "Gleaner will stop protecting the services here, and put CPUs, quotas and weights back to the " +
        "kubelet's values. Removing the node restarts no pod.",
      verb: "Remove node",
      done: `Removed ${name}.`,
    };
  }
  const [state, effect] =
    mode === "oversold"
      ? ["on", "What the services here are forecast to leave idle will go on sale to oversold pods."]
      : ["off", "The node will take no new oversold pods. Its services stay protected."];
  return {
    question: `Switch overselling ${state} for ${name}?`,
    effect: `${effect} Switching restarts no pod.`,
    verb: `Switch ${state}`,
    done: `Overselling is ${state} for ${name}.`,
  };
}

/** Resolves to a line for each pod that stays. */
async function evict(node: string, chosen: readonly MisplacedPod[]): Promise<string[]> {
  if (chosen.length === 0) return [];
  const pods = chosen.map(({ namespace, name, uid }) => ({ namespace, name, uid }));
  const { items } = await call("evictPods", { params: { name: node }, body: { pods } });
  return items
    .filter(({ evicted }) => !evicted)
    .map(({ namespace, name, reason = "refused" }) => `${namespace}/${name}: ${sentence(reason)}`);
}

export function ModeDialog({
  node,
  mode: asked,
  onClose,
}: ModeChange & { onClose: () => void }): ReactElement {
  const notice = useNotice();
  const params = { name: node.name };
  const [mode, setMode] = useState(asked);
  const [uids, setUids] = useState<string[]>([]);
  const misplaced = useSnapshot("listMisplacedPods", { params, query: { mode } }, { keepLast: true });
  const chosen = misplaced.data?.items.filter(({ uid }) => uids.includes(uid)) ?? [];
  const { question, effect, verb, done } = wordingOf({ node, mode });
  const pods = counted(chosen.length, "pod");

  const change = useChange({
    async mutationFn() {
      if (mode !== node.mode) await call("setNodeMode", { params, body: { mode, from: node.mode } });
      // The mode has changed by now, so a failure must not read as if nothing had happened.
      return evict(node.name, chosen).catch((error: unknown) => [sentence((error as Error).message)]);
    },
    onSuccess(staying) {
      if (staying.length > 0) return;
      notice([done, chosen.length > 0 && `Evicted ${pods}.`].filter(Boolean).join(" "));
      onClose();
    },
  });

  if (change.data && change.data.length > 0) {
    return (
      <Dialog title="Not every pod was evicted" isBusy={false} onClose={onClose}>
        <Text size="sm">{done} The node's page offers to evict the rest.</Text>
        <Warning>
          <Stack gap={6}>
            {change.data.map((line) => (
              <div key={line}>{line}</div>
            ))}
          </Stack>
        </Warning>
      </Dialog>
    );
  }
  const confirm = {
    label: verb === undefined ? `Evict ${pods}` : chosen.length > 0 ? `${verb} and evict ${pods}` : verb,
    isHarmful: mode === "off" || chosen.length > 0,
    isReady:
      !misplaced.isFetching && !hasStatus(change.error, 409) && (verb !== undefined || chosen.length > 0),
    run: change.send,
  };
  return (
    <Dialog title={question} confirm={confirm} isBusy={change.isPending} onClose={onClose}>
      <Text size="sm">{effect}</Text>
      {node.mode === "off" && asked !== "off" && (
        <Switch
          label="Also oversell"
          description="Puts what the services leave idle up for sale."
          withThumbIndicator={false}
          checked={mode === "oversold"}
          onChange={(event) => setMode(event.currentTarget.checked ? "oversold" : "colocation")}
        />
      )}
      {misplaced.isError && verb !== undefined && (
        <Warning>The node's pods could not be checked. If you go on, none is evicted.</Warning>
      )}
      <Loaded query={misplaced} lines={1}>
        {({ items }) => (
          <MisplacedPods pods={items} isAhead={mode !== node.mode} uids={uids} onChange={setUids} />
        )}
      </Loaded>
      <Refused error={change.error} />
    </Dialog>
  );
}
