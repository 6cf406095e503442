import { once } from "node:events";
import { createServer } from "node:http";
import { pino } from "pino";
import { beforeEach, expect, onTestFinished, test } from "vitest";
import { DEFAULT_POLICY } from "../../core/crd/policy.ts";
import { seriesSettingsSchema } from "../../core/crd/signals.ts";
import { useFakeTime } from "../../test/support/fake-time.ts";
import { eventually, fakeKernel } from "../../test/support/signal-rig.ts";
import { SOURCES } from "../guard/signals/readers.ts";
import { seriesSource } from "../guard/signals/series.ts";
import { SignalRecorder } from "./signal-recorder.ts";

beforeEach(useFakeTime);

function setUp(onCpuWait) {
  const kernel = fakeKernel();
  const policy = structuredClone(DEFAULT_POLICY);
  const node = { ...kernel.node, onCpuWait, view: () => ({ ...kernel.node.view(), policy }) };
  const sources = { builtIn: SOURCES, ofSeries: (each) => seriesSource(each, { isLenient: true }) };
  const recorder = new SignalRecorder(node, sources, pino({ level: "silent" }));
  onTestFinished(() => recorder.close());
  const read = (signal, podUids, nowMs) => {
    recorder.tick(nowMs);
    const query = { signal, podUids, scope: "", windowSeconds: 0, statistic: "mean" };
    return Object.fromEntries(recorder.answer(query, nowMs).map(({ podUid, value }) => [podUid, value]));
  };
  return { kernel, policy, read };
}

test("keeps the node's and each pod's use, and forgets a pod that has gone", async () => {
  const { kernel, read } = setUp();
  kernel.addPod("web", "online");
  kernel.set("", { workingSet: 9000 });
  kernel.set("web", { workingSet: 4000 });
  await eventually(() =>
    expect(read("memory.working-set", ["web", "other"], 100_000)).toEqual({ web: 4000 }),
  );
  expect(read("memory.working-set", [], 100_000)).toEqual({ "": 9000 });
  expect(read("cpu.usage", ["web"], 100_000)).toEqual({});

  kernel.set("web", { cpuMs: 250 });
  expect(read("cpu.usage", ["web"], 101_000)).toEqual({ web: 250 });
  kernel.pods.clear();
  expect(read("cpu.usage", ["web"], 102_000)).toEqual({});
});

test("leaves the account to the guard's readings, or a service's waiting would count twice", () => {
  const told = [];
  const { kernel, read } = setUp((uid) => told.push(uid));
  kernel.addPod("web", "online");
  read("cpu.online-wait", [], 100_000);
  kernel.set("web", { stalledMs: 2500 });
  expect([read("cpu.online-wait", [], 110_000), told]).toEqual([{ "": 25 }, []]);
});

test("scrapes a series every 5 s, whatever its neighbour does, and starts anew when it is redefined", async () => {
  let scrapes = 0;
  const server = createServer((_request, response) => response.end(`m ${++scrapes}\n`));
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const { kernel, policy, read } = setUp();
  kernel.addPod("web", "online", { status: { podIP: "127.0.0.1" } });
  kernel.addPod("deaf", "online", { status: { podIP: "127.0.0.2" } });
  const settings = { name: "rps", pods: { namespace: "shop" }, port: server.address().port, metric: "m" };
  policy.protection.series = [seriesSettingsSchema.parse(settings)];

  await eventually(() => expect(read("rps", ["web", "deaf"], 100_000)).toEqual({ web: 1 }));
  for (const nowMs of [101_000, 102_000, 104_000]) read("rps", ["web"], nowMs);
  await eventually(() => expect(read("rps", ["web", "deaf"], 120_000)).toEqual({ web: 2 }));

  policy.protection.series = [seriesSettingsSchema.parse({ ...settings, metric: "other" })];
  expect(read("rps", ["web"], 121_000)).toEqual({});
});
