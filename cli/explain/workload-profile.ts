import { formatMilli } from "../../core/base/quantity.ts";
import { timestampOf } from "../../core/base/timestamp.ts";
import { describeDuration } from "../../core/base/wording.ts";
import { STEP_SECONDS } from "../../core/forecast/step.ts";
import { forecastOfProfile } from "../../core/forecast/workload-forecast.ts";
import { apiPath, ignoreNotFound, type KubeClient } from "../../kube/client.ts";
import { storedWorkloadProfileSchema, workloadProfilesIn } from "../../kube/resources.ts";
import { formatTable } from "../terminal.ts";

/** What a WorkloadProfile recommends, and how the forecast that its autoscaler is told adds up. */
export async function explainWorkloadProfile(
  client: KubeClient,
  namespace: string,
  name: string,
  now: number,
): Promise<{ json: object; text: string }> {
  const path = workloadProfilesIn(namespace) + apiPath`/${name}`;
  const profile = await client.request({ path, schema: storedWorkloadProfileSchema }).catch(ignoreNotFound);
  if (!profile) throw new Error(`there is no WorkloadProfile ${name} in the namespace ${namespace}`);
  const { spec, status, problem } = profile;
  if (!spec) throw new Error(`the spec of the WorkloadProfile ${name} is faulty: ${problem ?? ""}`);

  const { history, ...forecast } = forecastOfProfile(profile, now);
  const { terms, millicores, requests } = forecast;
  const { recommended, reason = "the master has not looked at it yet" } = status ?? {};
  const leadSeconds = spec.forecast?.leadSeconds;
  const rows = [
    ["Profile", `${namespace}/${name}`],
    ["Workload", `${spec.targetRef.kind}/${spec.targetRef.name}`],
    [
      "Requests",
      recommended ? `${recommended.cpu} CPU and ${recommended.memory} memory are recommended` : reason,
    ],
    ["Forecast", forecast.reason],
  ];
  if (history?.millicores.length) {
    const span = describeDuration(history.millicores.length * STEP_SECONDS);
    rows.push(["History", `${span}, until ${timestampOf(history.until)}`]);
  }
  if (terms) {
    rows.push(
      [
        "Usual peak",
        `${formatMilli(terms.usual)} CPU in the next ${describeDuration(leadSeconds ?? 0)}, on the median day`,
      ],
      ["Less", `${formatMilli(terms.shortfall)} CPU, by which the history's last hour was below the usual`],
    );
  }
  const inRequests = requests > 0 ? `, or ${Number(requests.toFixed(2))} times a pod's request` : "";
  rows.push(["Asks for", millicores > 0 ? `${formatMilli(millicores)} CPU${inRequests}` : "nothing"]);
  return {
    json: { namespace, name, target: spec.targetRef, recommended, forecast: { leadSeconds, ...forecast } },
    // A line break within a value could pass for a line of ours.
    text: formatTable(rows.map((row) => row.map((cell) => cell.replaceAll("\n", " ")))),
  };
}
