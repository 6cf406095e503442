import { Button, Code, Flex, Group, SimpleGrid, Table, Text } from "@mantine/core";
import { Hourglass, Server } from "lucide-react";
import { type ReactElement, useState } from "react";
import type { NodeProfileStatus } from "../../core/crd/node-profile.ts";
import type { NodeDetail, NodePoint } from "../../core/service-api/nodes.ts";
import { amount, counted, duration, RESOURCE_NAMES, RESOURCES, type ShownResource } from "../format.ts";
import { presentIn, useLive } from "../queries.ts";
import { listHref } from "../route.ts";
import { RecentActions } from "../ui/actions.tsx";
import { Age, MODES, Tag } from "../ui/badges.tsx";
import { Empty, Loaded, Warning } from "../ui/loaded.tsx";
import { Meter } from "../ui/meter.tsx";
import { Page, Panel } from "../ui/page.tsx";
import { Note } from "../ui/table.tsx";
import { type ChartSeries, TimeChart } from "../ui/time-chart.tsx";
import { CpuMap } from "./cpu-map.tsx";
import { MembershipButton, type ModeControlProps, OversellSwitch } from "./mode-controls.tsx";
import { type ModeChange, ModeDialog } from "./mode-dialog.tsx";
import { warningsOf } from "./node-warnings.ts";
import { Observation } from "./observation.tsx";
import { describeRisk, offerRows } from "./offer-rows.ts";
import { PauseButton } from "./pause-controls.tsx";
import { StateTags } from "./state-tags.tsx";

function Offer({ resource, profile }: { resource: ShownResource; profile: NodeProfileStatus }): ReactElement {
  const terms = profile[resource];
  const title = `${RESOURCE_NAMES[resource]} offer, term by term`;
  const { observedAt } = profile;
  // A running node always uses some memory.
  const isMeasured = profile.memory.usage > 0;
  return (
    <Panel
      title={title}
      hint={
        observedAt && (
          <>
            As of <Age time={observedAt} suffix=" ago" />
          </>
        )
      }
    >
      <Table
        aria-label={title}
        withRowBorders={false}
        verticalSpacing={0}
        horizontalSpacing={0}
        layout="fixed"
      >
        <Table.Tbody>
          {offerRows(terms, { isSelling: profile.selling, isMeasured }).map(
            ({ label, value, depth, sign, note, bar }) => (
              <Table.Tr
                key={label}
                h={depth === 0 ? 30 : 21}
                fz={depth === 0 ? "sm" : "xs"}
                c={depth === 0 ? undefined : "dimmed"}
                className={sign === "=" ? "ruled" : undefined}
              >
                <Table.Th scope="row" w="46%" fw={sign === "=" ? 650 : 400} pl={depth * 18}>
                  <Flex>
                    <Text span inherit flex="none" w={18} c="dimmed">
                      {sign}
                    </Text>
                    {label}
                  </Flex>
                </Table.Th>
                <Table.Td w={92} ta="right" fw={sign === "=" ? 650 : 400}>
                  {value === undefined ? "–" : amount(resource, value)}
                </Table.Td>
                <Table.Td pl="md">
                  {note !== undefined && <Note>{note}</Note>}
                  {bar && (
                    <Meter
                      height={10}
                      whole={terms.allocatable}
                      parts={[
                        { value: bar.from, paint: "transparent" },
                        { value: value ?? 0, paint: bar.paint },
                      ]}
                    />
                  )}
                </Table.Td>
              </Table.Tr>
            ),
          )}
        </Table.Tbody>
      </Table>
      <Text size="xs" c="dimmed" mt="xs">
        {describeRisk(terms, profile.forecaster)}
      </Text>
    </Panel>
  );
}

const MISPLACED_REFRESH_MS = 60_000;

function factsOf({ node, profile }: NodeDetail): string {
  return [
    ...RESOURCES.map((resource) => amount(resource, node.allocatable[resource])),
    profile?.runtime,
    profile && (profile.policy === undefined ? "default policy" : `policy ${profile.policy}`),
    profile?.forecaster && `${profile.forecaster} forecaster`,
    profile?.historySeconds && `${duration(profile.historySeconds)} of history`,
  ]
    .filter(Boolean)
    .join(" · ");
}

function NodeWarnings(detail: NodeDetail): ReactElement | undefined {
  const lines = warningsOf(detail);
  if (lines.length === 0) return undefined;
  return (
    <Warning>
      {lines.map((line, index) => (
        <div key={index}>{line}</div>
      ))}
    </Warning>
  );
}

function MisplacedWarning({ node, onChange }: ModeControlProps): ReactElement | undefined {
  const request = { params: { name: node.name }, query: { mode: node.mode } };
  const count = useLive("listMisplacedPods", request, { everyMs: MISPLACED_REFRESH_MS }).data?.items.length;
  if (!count) return undefined;
  return (
    <Warning>
      <Group justify="space-between">
        {counted(count, "pod")} {count === 1 ? "does" : "do"} not belong on this node.
        <Button
          size="compact-xs"
          px="sm"
          variant="default"
          onClick={() => onChange({ node, mode: node.mode })}
        >
          Review
        </Button>
      </Group>
    </Warning>
  );
}

function Measurements({ node, profile, series, cpuMap }: NodeDetail): ReactElement {
  if (node.mode === "off" || !profile) {
    return (
      <div className="panel">
        {node.mode === "off" ? (
          <Empty
            icon={Server}
            title="This node is not in colocation"
            description="Gleaner changes nothing here. Once it is added, this page shows its usage, offer and CPUs."
          />
        ) : (
          <Empty
            icon={Hourglass}
            title="No profile to show"
            description="The master writes one within seconds of adding a node. Reading it needs the right to get NodeProfiles."
          />
        )}
      </div>
    );
  }
  const lines: ChartSeries<NodePoint>[] = [
    { label: "Allocatable", paint: "var(--gray)", style: "dashed", of: () => node.allocatable },
    { label: "Forecast peak", paint: "var(--violet)", style: "line", of: (point) => point.forecast },
    { label: "Used", paint: "var(--blue)", style: "area", of: (point) => point.used },
  ];
  return (
    <>
      <SimpleGrid cols={{ base: 1, md: 2 }}>
        {RESOURCES.map((resource) => (
          <Panel
            key={resource}
            title={`${RESOURCE_NAMES[resource]} usage against forecast`}
            hint="Of all that is not oversold. The forecast is for the hour that follows."
          >
            <TimeChart resource={resource} points={series} series={lines} />
          </Panel>
        ))}
        {RESOURCES.map((resource) => (
          <Offer key={`${resource} offer`} resource={resource} profile={profile} />
        ))}
      </SimpleGrid>
      <CpuMap map={cpuMap} cpusetsOff={profile.cpusetsOff} />
      <RecentActions node={node.name} />
    </>
  );
}

export function NodePage({ name }: { name: string }): ReactElement {
  const detail = useLive("getNode", { params: { name } });
  const [change, setChange] = useState<ModeChange>();
  const present = presentIn(detail);
  const node = present?.node;
  return (
    <Page
      title={name}
      back={{ label: "Nodes", href: listHref("nodes") }}
      description={present && factsOf(present)}
      badges={
        node && (
          <>
            <Tag {...MODES[node.mode]} />
            <StateTags node={node} />
          </>
        )
      }
      actions={
        node && (
          <>
            <OversellSwitch node={node} onChange={setChange} label="Overselling" />
            <PauseButton node={node} />
            <MembershipButton node={node} onChange={setChange} />
          </>
        )
      }
    >
      <Loaded query={detail} lines={8}>
        {(data) => (
          <>
            <NodeWarnings {...data} />
            <MisplacedWarning node={data.node} onChange={setChange} />
            {data.profile?.observed && <Observation observed={data.profile.observed} />}
            <Measurements {...data} />
            <Panel title="Labels">
              <Group gap={6}>
                {Object.keys(data.labels).length === 0 && "None"}
                {Object.entries(data.labels).map(([key, value]) => (
                  <Code key={key} className="breakable">
                    {key}={value}
                  </Code>
                ))}
              </Group>
            </Panel>
          </>
        )}
      </Loaded>
      {change && <ModeDialog {...change} onClose={() => setChange(undefined)} />}
    </Page>
  );
}
