import { Stack, Table, Text } from "@mantine/core";
import type { ReactElement } from "react";
import type { Observed } from "../../core/crd/observation.ts";
import { amount, counted, duration, moment, RESOURCE_NAMES, RESOURCES } from "../format.ts";
import { Panel } from "../ui/page.tsx";
import { DataTable } from "../ui/table.tsx";

const VERBS: Partial<Record<string, string>> = {
  throttle: "throttled",
  reclaim: "reclaimed memory",
  evict: "evicted",
  stopScheduling: "closed the node",
};
const COLUMNS = { Offer: undefined, "On average": undefined, "At least": undefined, "At most": undefined };

export function observationInBrief({ seconds, cpu, memory }: Observed): string | undefined {
  if (seconds === 0) return undefined;
  return `Would have offered ${amount("cpu", cpu.mean)} and ${amount("memory", memory.mean)} on average in ${duration(seconds)}`;
}

export function Observation({ observed }: { observed: Observed }): ReactElement {
  const { since, seconds, guard } = observed;
  return (
    <Panel
      flush
      title="What it would have sold"
      hint={`Since ${moment(since)}, measured for ${duration(seconds)}`}
    >
      <DataTable label="Observed offers" columns={COLUMNS} minWidth={420}>
        {RESOURCES.map((resource) => (
          <Table.Tr key={resource}>
            <Table.Td>{RESOURCE_NAMES[resource]}</Table.Td>
            {(["mean", "least", "most"] as const).map((which) => (
              <Table.Td key={which}>{amount(resource, observed[resource][which])}</Table.Td>
            ))}
          </Table.Tr>
        ))}
      </DataTable>
      <Stack gap={4} p="md" className="breakable">
        {guard.length === 0 && <Text size="sm">The guard would have done nothing.</Text>}
        {guard.map(({ action, watermark, periods, last }) => (
          <Text size="sm" key={`${action} ${watermark}`}>
            The guard would have {VERBS[action] ?? action} in {counted(periods, "five-minute period")}, last
            on {moment(last)} (watermark {watermark}).
          </Text>
        ))}
      </Stack>
    </Panel>
  );
}
