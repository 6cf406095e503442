import { Anchor, Table } from "@mantine/core";
import { ChartLine } from "lucide-react";
import type { ReactElement } from "react";
import type { ForecastPoint, ForecastSummary } from "../../core/service-api/forecasts.ts";
import { amount, figure, sentence } from "../format.ts";
import { useLive } from "../queries.ts";
import { href } from "../route.ts";
import { Empty, Loaded, Warning } from "../ui/loaded.tsx";
import { Page, Panel } from "../ui/page.tsx";
import { DataTable, Note } from "../ui/table.tsx";
import { type ChartSeries, TimeChart } from "../ui/time-chart.tsx";

export const FORECASTS = ["workloads", "forecasts"] as const;
const COLUMNS = { Profile: "22%", Workload: "22%", "Asks for": "22%", Why: undefined };
const EVERY_MS = 60_000;

const LINES: ChartSeries<ForecastPoint>[] = [
  { label: "Used", paint: "var(--blue)", style: "area", of: ({ used }) => asCpu(used) },
  { label: "Usual peak ahead", paint: "var(--violet)", style: "line", of: ({ usual }) => asCpu(usual) },
];

function asCpu(cpu: number | undefined): { cpu: number } | undefined {
  return cpu === undefined ? undefined : { cpu };
}

function describeAsk({ ready, millicores, leadSeconds = 0 }: ForecastSummary): string {
  return ready ? `${amount("cpu", millicores)} within ${figure(leadSeconds / 60)} min` : "nothing";
}

export function ForecastsPage(): ReactElement {
  const forecasts = useLive("listForecasts", { query: {} }, { everyMs: EVERY_MS });
  return (
    <Page
      title="Forecasts"
      description="The CPU that a workload will soon need, as its autoscaler is told."
      back={{ label: "Workloads", href: href(["workloads"]) }}
    >
      {forecasts.data?.partial && <Warning>There are more WorkloadProfiles than could be searched.</Warning>}
      <div className="panel">
        <Loaded query={forecasts}>
          {({ items }) =>
            items.length === 0 ? (
              <Empty
                icon={ChartLine}
                title="No workload asks for a forecast"
                description="Set spec.forecast.leadSeconds in its WorkloadProfile."
              />
            ) : (
              <DataTable label="Forecasts" columns={COLUMNS}>
                {items.map((forecast) => (
                  <Table.Tr key={`${forecast.namespace}/${forecast.name}`}>
                    <Table.Td>
                      <Anchor href={href([...FORECASTS, forecast.namespace, forecast.name])}>
                        {forecast.name}
                      </Anchor>
                      <Note>{forecast.namespace}</Note>
                    </Table.Td>
                    <Table.Td>{forecast.target}</Table.Td>
                    <Table.Td>{describeAsk(forecast)}</Table.Td>
                    <Table.Td>{sentence(forecast.reason)}</Table.Td>
                  </Table.Tr>
                ))}
              </DataTable>
            )
          }
        </Loaded>
      </div>
    </Page>
  );
}

export function ForecastPage(params: { namespace: string; name: string }): ReactElement {
  const query = useLive("getForecast", { params }, { everyMs: EVERY_MS });
  return (
    <Page
      title={`${params.namespace}/${params.name}`}
      description={query.data?.target}
      back={{ label: "Forecasts", href: href(FORECASTS) }}
    >
      <Loaded query={query}>
        {({ series, ...forecast }) => (
          <Panel
            title={`Asks for ${describeAsk(forecast)}`}
            hint={`${sentence(forecast.reason)} Usage is of all pods together, and is stored once an hour.`}
          >
            {series.length > 0 && (
              <TimeChart resource="cpu" points={series} series={LINES} present={series[series.length >> 1]} />
            )}
          </Panel>
        )}
      </Loaded>
    </Page>
  );
}
