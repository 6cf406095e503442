import { pino } from "pino";
import { expect, test } from "vitest";
import { forecastOfProfile } from "../../core/forecast/workload-forecast.ts";
import { eventually } from "../../test/support/eventually.ts";
import { forecastProfile } from "../../test/support/forecast-profile.ts";
import { WorkloadProfileWriter } from "./workload-profile-writer.ts";

const NOW = 1_800_057_600;
const WEB = "shop/Deployment/web";
/** Two nodes share the work, which is highest from midnight to one. */
const totalAt = (time) => (time % 86_400 > 0 && time % 86_400 <= 3600 ? 4000 : 3000);
const timesUpTo = (end, count) => Array.from({ length: count }, (_, at) => end - 300 * (count - 1 - at));
const halves = timesUpTo(NOW, 900).map((time) => ({
  time,
  pods: [{ workload: WEB, request: { cpu: 500 }, peak: { cpu: totalAt(time) / 2 } }],
}));

/** The profile as it is written for an edit, when its history is so old and only these nodes have been read. */
async function written(ageSeconds, nodes, isRereading) {
  const until = NOW - ageSeconds;
  const profile = { ...forecastProfile("web", until, timesUpTo(until, 864).map(totalAt)), generation: 1 };
  let status;
  const request = ({ body }) => Promise.resolve((status = body?.[0].value) ?? { metadata: {} });
  const context = {
    client: { request },
    log: pino({ level: "silent" }),
    signal: new AbortController().signal,
  };
  const profiles = { ageMs: 0, get: () => profile, items: () => [profile] };
  const writer = new WorkloadProfileWriter(context, profiles, () => NOW);
  writer.totals.restart([WEB]);
  for (const node of nodes) writer.totals.add(node, halves);
  writer.sweep(true, isRereading);
  await eventually(() => expect(status).toBeDefined());
  return { ...profile, status };
}

test.each([
  ["some nodes are yet to be read again", 7200, ["a"], true, NOW - 7200],
  ["all have been read", 7200, ["a", "b"], false, NOW - 300],
  ["the reading has gone on for half a day", 43_200, ["a", "b"], true, NOW - 300],
])("a forecast asks for the whole peak when %s", async (_, ageSeconds, nodes, isRereading, until) => {
  expect(forecastOfProfile(await written(ageSeconds, nodes, isRereading), NOW)).toMatchObject({
    millicores: 4000,
    history: { until },
  });
});
