import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, runReplay, START } from "../../test/support/replay.ts";

const HEADER = "node,time,pod,cpu_request,cpu_usage,memory_request,memory_usage";
const SIZE = ["--cpu-allocatable", "16", "--memory-allocatable", "16Gi"];

function rowsOf(nodes, steps, podsAt) {
  return Array.from({ length: steps }, (_, step) =>
    nodes.flatMap((node) =>
      Object.entries(podsAt(step, node)).map(
        ([pod, usage]) => `${node},${START + step * 300},${pod},4000,${usage},4000,${usage}`,
      ),
    ),
  ).flat();
}

async function replayRows(rows, ...flags) {
  const folder = folderWith({ "usage.csv": [HEADER, ...rows].join("\n") });
  const [usage, csv, html] = ["usage.csv", "out.csv", "out.html"].map((name) => join(folder, name));
  const { status, stdout, stderr } = await runReplay(
    usage,
    "--forecasts",
    csv,
    "--html",
    html,
    ...SIZE,
    ...flags,
  );
  expect([status, stderr]).toEqual([0, ""]);
  return {
    stdout,
    forecasts: readFileSync(csv, "utf8").trim().split("\n"),
    page: readFileSync(html, "utf8"),
  };
}

test("altering the future changes no earlier forecast", async () => {
  const CUT = 200;
  const wave = (step, node) => ({ web: 500 + ((step * 7919) % (node === "a" ? 400 : 900)), db: 300 });
  // From the cut on, a grows busier, loses a pod and gains one, and b is gone.
  const altered = (step, node) =>
    step <= CUT ? wave(step, node) : node === "a" ? { web: 3900, cache: 800 } : {};
  const [before, after] = await Promise.all(
    [rowsOf(["a", "b"], 300, wave), rowsOf(["a", "b"], 260, altered)].map((rows) => replayRows(rows)),
  );
  const upTo = ({ forecasts }, step) => forecasts.filter((row) => row.split(",")[1] <= START + step * 300);
  expect(before.forecasts[0]).toBe("node,time,cpu_peak,memory_peak");
  expect(upTo(before, CUT)).toHaveLength(2 * (CUT + 1));
  expect(upTo(after, CUT)).toEqual(upTo(before, CUT));
  expect(upTo(after, CUT + 1)[CUT + 1]).not.toBe(upTo(before, CUT + 1)[CUT + 1]);
  expect(before.stdout).toMatch(/^\* adaptive +[\d.]+ cores/m);
  expect(before.stdout).toContain("note: The recording is too short");
});

test("names stay text, and a gap keeps the last forecast", async () => {
  const rows = rowsOf(['"<img src=x>,&"', "=1+1"], 40, (step) => (step === 2 ? {} : { web: 100 + step }));
  const { stdout, forecasts, page } = await replayRows(
    rows,
    "--forecaster",
    "peak",
    "--risk",
    "2%",
    "-o",
    "json",
  );
  expect(JSON.parse(stdout)).toMatchObject({
    forecaster: "peak",
    risk: { cpu: 0.02, memory: 0.02 },
    nodes: [{ name: "<img src=x>,&", cpu: { violationRate: 1 } }, { name: "=1+1" }],
  });
  expect(forecasts.slice(2, 4)).toEqual([300, 600].map((time) => `"<img src=x>,&",${START + time},101,101`));
  expect(forecasts.at(-1)).toMatch(/^'=1\+1,/);
  expect(page).toContain("&#60;img src=x&#62;,&#38;");
  expect(page).not.toMatch(/<img|<script|https?:|NaN|undefined/);
});

test("the example says in every output that it is generated", async () => {
  const [csv, html] = ["out.csv", "out.html"].map((name) => join(folderWith({}), name));
  const { status, stdout } = await runReplay("--example", "--forecasts", csv, "--html", html);
  expect([status, stdout]).toEqual([0, expect.stringMatching(/^This usage is generated/)]);
  expect(readFileSync(html, "utf8")).toContain("This usage is generated");
  expect(readFileSync(csv, "utf8").split("\n")[1]).toMatch(/^generated-1,/);
});

test("an output that cannot be written fails before the input is read", async () => {
  const input = join(folderWith({ "usage.csv": "not a table" }), "usage.csv");
  const { status, stderr } = await runReplay(input, "--html", input);
  expect([status, stderr]).toEqual([1, `error: cannot write ${input}: it is the input ${input}\n`]);
});

test.each([
  [["usage.csv", "--example"], "exactly one of"],
  [["usage.csv", "--range", "7d"], "--range needs --prometheus"],
  [["usage.csv", "--header", "A: b"], "--header needs --prometheus"],
])("%j is wrong usage", async (args, message) => {
  expect(await runReplay(...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("a faulty header is not repeated", async () => {
  const { status, stderr } = await runReplay("--example", "--header", "X-Key hush");
  expect([status, stderr]).toEqual([2, expect.stringContaining("'Name: value'")]);
  expect(stderr).not.toContain("hush");
});
