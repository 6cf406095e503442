import { Button, Group, Stack, Table, Text, TextInput } from "@mantine/core";
import { type ReactElement, useState } from "react";
import type { Diagnosis, Pending } from "../../core/service-api/diagnosis.ts";
import { amount, counted, moment } from "../format.ts";
import { useLive, useSnapshot } from "../queries.ts";
import { Age, Tag } from "../ui/badges.tsx";
import { Dialog } from "../ui/controls.tsx";
import { Loaded } from "../ui/loaded.tsx";
import { Panel } from "../ui/page.tsx";
import { DataTable, Note } from "../ui/table.tsx";

const LIMIT = 10;
/** Each answer costs a list of the pods that have no node. */
const REFRESH_MS = 30_000;

const CAUSES: Record<Pending["cause"], string> = {
  nothingForSale: "Too little for sale",
  closed: "Nodes closed",
  paused: "Nodes paused",
  quota: "Quota",
  selector: "Its selector",
  taint: "Taint",
  gate: "Scheduling gate",
  scheduler: "Scheduler",
};

function Findings({ pending, failure }: Diagnosis): ReactElement {
  if (!failure) {
    return (
      <Text size="sm">
        {pending?.message ??
          "It is no batch pod that waits, and neither the kubelet nor the kernel has stopped it."}
      </Text>
    );
  }
  const { time, message, batch } = failure;
  return (
    <Stack gap="xs" fz="sm" className="breakable">
      <div>
        {moment(time)}: {message}
      </div>
      {batch && (
        <div>
          {counted(batch.count, "other batch pod")} ran on its node then, with requests of{" "}
          {amount("cpu", batch.requested.cpu)} and {amount("memory", batch.requested.memory)}.
          <Note>{batch.pods.join(", ")}</Note>
        </div>
      )}
      {batch?.partial && (
        <Note>What the guard did there is not fully known: not all Events could be read.</Note>
      )}
      {batch?.actions.map((action, index) => (
        <Note key={index}>
          {moment(action.time)} {action.pod}: {action.message}
        </Note>
      ))}
    </Stack>
  );
}

function DiagnosisDialog({ pod, onClose }: { pod: string; onClose: () => void }): ReactElement {
  const [name = "", namespace = "default"] = pod.split("/", 2).reverse();
  const diagnosis = useSnapshot("diagnosePod", { params: { namespace, name } });
  return (
    <Dialog title={`${namespace}/${name}`} isBusy={false} onClose={onClose}>
      <Loaded query={diagnosis} lines={2}>
        {(data) => <Findings {...data} />}
      </Loaded>
    </Dialog>
  );
}

function PodLookup(): ReactElement {
  const [typed, setTyped] = useState("");
  const [asked, setAsked] = useState("");
  return (
    <>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          setAsked(typed.trim());
        }}
      >
        <Group gap="xs" justify="flex-end">
          <TextInput
            size="xs"
            aria-label="Pod to explain"
            placeholder="namespace/pod"
            value={typed}
            onChange={(event) => setTyped(event.currentTarget.value)}
          />
          <Button type="submit" size="xs" variant="default">
            Explain
          </Button>
        </Group>
      </form>
      {asked !== "" && <DiagnosisDialog pod={asked} onClose={() => setAsked("")} />}
    </>
  );
}

/** The batch pods that have waited longest, and why. */
export function PendingPods(): ReactElement {
  const pods = useLive("listPendingPods", { query: { limit: LIMIT } }, { everyMs: REFRESH_MS });
  const { total, partial } = pods.data ?? {};
  return (
    <Panel
      flush
      title="Batch pods that wait"
      hint={
        total === undefined ? undefined : `${partial ? "Over " : ""}${counted(total, "pod")} with no node`
      }
      aside={<PodLookup />}
    >
      <Loaded query={pods} lines={1}>
        {({ items }) =>
          items.length > 0 && (
            <DataTable
              label="Waiting pods"
              columns={{ Waited: 120, Cause: 180, Pod: "24%", Details: undefined }}
            >
              {items.map(({ namespace, name, since, pending }) => (
                <Table.Tr key={`${namespace}/${name}`}>
                  <Table.Td c="dimmed">
                    <Age time={since} />
                  </Table.Td>
                  <Table.Td>
                    <Tag label={CAUSES[pending.cause]} color="gray" />
                  </Table.Td>
                  <Table.Td>{`${namespace}/${name}`}</Table.Td>
                  <Table.Td>{pending.message}</Table.Td>
                </Table.Tr>
              ))}
            </DataTable>
          )
        }
      </Loaded>
    </Panel>
  );
}
