// The console shows what is so, and its forms and addresses hold up when the cluster changes under them.
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { MODE_LABEL } from "../../../core/base/names.ts";
import { DAY_SECONDS } from "../../../core/base/timestamp.ts";
import { EMPTY_HISTORY, perTotal, withSample } from "../../../core/service-api/history.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { waitForSale } from "../../lab/release.ts";
import { job, spin, startPod } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE, stopAgent } from "../cluster.ts";
import {
  address,
  button,
  confirm,
  dialog,
  field,
  object,
  page,
  replicated,
  row,
  rule,
  see,
  signIn,
  switchOverselling,
  tokens,
  useConsole,
  visit,
} from "../console-session.ts";
import { useProtection } from "../protection.ts";

const setMode = (mode?: string) =>
  kubectl(["label", "node/node-1", "--overwrite", mode ? `${MODE_LABEL}=${mode}` : `${MODE_LABEL}-`]);
const ruleFor = (app: string) => rule("batch", { class: "oversold", selector: { matchLabels: { app } } });

useConsole();

test("rows show the class that pods have, what admission would give new ones, and true owners", async () => {
  const requests = { cpu: "10m", memory: "8Mi" };
  await apply(rule("batch", { class: "oversold", selector: {}, kinds: ["Deployment"] }));
  await apply(
    replicated("Deployment", "pinned", 0, { pin: "exclusive", limits: { cpu: 1, memory: "8Mi" } }),
    replicated("Deployment", "crawler", 1, { requests }),
    job("report-29991231", {}),
    job("podless", { spec: { serviceAccountName: "missing" } }),
  );
  await signIn("viewer", "workloads?namespace=default");
  await see("by rule", row("crawler"));
  await see("A rule is skipped", row("pinned"));
  await kubectl(["wait", "deployment/crawler", "--for=jsonpath={.status.replicas}=1"]);
  await kubectl(["delete", "colocationrule/batch"]);
  await see("New pods: no class", row("crawler"));
  await see("Oversold", row("crawler"));
  await visit("workloads?kind=Pod&search=report");
  await see("Managed by Job report-29991231");
  await visit("workloads?kind=Job");
  await see("No pod", row("podless"));
});

test("the list marks a node that is closed and throttling", async () => {
  await startPod("busy", { class: "offline", script: spin(), limits: { cpu: "200m" } });
  const always = { signal: "cpu.usage", above: "10m", coolDownSeconds: 1 };
  await useProtection("node-1", {
    watermarks: [
      { name: "squeeze", ...always, action: "throttle" },
      { name: "close", ...always, action: "stopScheduling" },
    ],
  });
  await signIn("viewer", "nodes");
  await see(/^Closed$/, row("node-1"));
  await see("Throttling", row("node-1"));
});

test("the rule form questions blanks and odd kinds, sends once, and reloads a stale rule", async () => {
  const sent: string[] = [];
  page.on("request", (request) => request.url().endsWith("/rules") && sent.push(request.method()));
  await signIn("editor", "rules/_new");
  await field("Rule name").fill("batch");
  await field("Label 1 key").fill("a b");
  await button("Create rule").click();
  const blank = page.getByRole("form").getByText("Give each label a key and a value");
  await expect
    .poll(async () => (await blank.boundingBox()).y, { timeout: 30_000 })
    .toBeLessThan(page.viewportSize().height);
  await field("Label 1 value").fill("web");
  await see('Labels: "a b" is not a valid label key.');
  await button("Remove label 1").click();
  await field("Kinds").fill("Jobs");
  await button("Create rule").dblclick();
  await see("no workload of the kind Jobs");
  // Leaving this field takes a warning away.
  await field("Namespaces").fill("nowhere");
  await button("Create anyway").dblclick();
  await row("batch").waitFor();
  expect(sent).toEqual(["POST"]);

  await button("Edit batch").click();
  await field("Priority").fill("7");
  await kubectl([
    "patch",
    "colocationrule/batch",
    "--type=merge",
    '--patch={"spec":{"priority":3,"kinds":null}}',
  ]);
  await button("Save rule").click();
  await button("Save anyway").click();
  await button("Reload the rule").click();
  await expect.poll(() => field("Priority").inputValue(), { timeout: 30_000 }).toBe("3");

  await visit("rules/batch");
  await button("Delete batch").waitFor();
  await kubectl(["delete", "colocationrule/batch"]);
  await button("Delete batch").waitFor({ state: "detached" });
});

test("addresses, Back and a phone's screen keep the user's place", async () => {
  await apply(
    ruleFor("none"),
    ...Array.from({ length: 50 }, (_, index) => object("v1", "Node", `spare-${index}`, {})),
  );
  await page.setViewportSize({ width: 390, height: 700 });
  await visit("");
  await see("Sign in to Gleaner");
  await signIn("editor", "nodes?search=node-1");
  await see(/^1 node$/);
  const { x, width } = await button("Remove node-1").boundingBox();
  expect(x + width).toBeLessThan(390);
  expect(await page.evaluate("document.documentElement.scrollWidth")).toBe(390);

  await visit("nodes?search=spare&page=2");
  await see("26–50 of 50 nodes");
  await page.getByRole("link", { name: "spare-30" }).click();
  await button("Add spare-30").waitFor();
  await page.getByRole("main").getByRole("link", { name: "Nodes" }).click();
  await button("page 1").click();
  await see("1–25 of 50 nodes");
  expect(await page.evaluate("scrollY")).toBe(0);

  await visit("nodes/spare-0");
  await button("Add spare-0").waitFor();
  await kubectl(["delete", "node/spare-0"]);
  await button("Add spare-0").waitFor({ state: "detached" });

  await visit("nodes?search=node-1");
  await button("Remove node-1").click();
  await dialog().waitFor();
  await page.goBack();
  await dialog().waitFor({ state: "detached" });

  await page.goto(`${address()}#token=${tokens.viewer}`);
  await visit("rules");
  await button("Account").click();
  await see("console-viewer", page.getByRole("menu"));
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await page.goBack();
  await see("Sign in to Gleaner");
  expect([page.url().includes("token"), await page.evaluate("sessionStorage.length")]).toEqual([false, 0]);
});

test("thirty days of history are drawn, with a gap where usage was not measured", async () => {
  const now = Math.floor(Date.now() / 1000);
  let history = EMPTY_HISTORY;
  for (let hours = 31 * 24; hours > 0; hours--) {
    const cpu = Math.round(900 + 500 * Math.sin(hours / 3.82));
    const totals = perTotal((total) =>
      total === "allocatable"
        ? { cpu: 2000, memory: 2 ** 32 }
        : { cpu: total === "used" ? cpu : 300, memory: 2 ** 30 },
    );
    const unmeasured = (hours > 240 && hours < 300) || undefined;
    history = withSample(history, [
      { at: now - hours * 3600, seconds: 3600, totals, unmeasured, nodes: new Map() },
    ]);
  }
  expect(now - history.cluster[0].at).toBeGreaterThan(29 * DAY_SECONDS);
  const store = (packed: string | null) =>
    kubectl([
      "patch",
      "configmap/gleaner-statistics",
      IN_RELEASE,
      "--type=merge",
      `--patch=${JSON.stringify({ binaryData: { "history-v1.json.gz": packed } })}`,
    ]);
  onTestFinished(() => store(null));
  await store(gzipSync(JSON.stringify(history)).toString("base64"));
  await signIn("viewer", "?range=all");
  const chart = page.getByRole("region", { name: "CPU", exact: true });
  await see(/^[A-Z][a-z]{2} \d+$/, chart);
  const stretches = async (name: string) =>
    (await chart.locator(`.recharts-area-curve[name="${name}"]`).getAttribute("d")).split("M").length;
  expect(await stretches("Used")).toBeGreaterThan(await stretches("Sold"));
  await see(/^As of/, chart);
});

test("a stale dialog changes no node, and one with no agent is unprotected and leaves a gap", async () => {
  onTestFinished(async () => {
    await setMode("oversold");
    await waitForSale("node-1", 0);
  });
  await signIn("editor", "nodes");
  await switchOverselling();
  await dialog().waitFor();
  await setMode();
  await button("Switch off", dialog()).click();
  await see("has changed", dialog());
  await confirm("Cancel");
  expect(await kubectl(["get", "nodes", `--selector=${MODE_LABEL}`, "--output=name"])).not.toContain(
    "node-1",
  );

  await setMode("colocation");
  await kubectl(["wait", "nodeprofile/node-1", "--for=create"]);
  await stopAgent("node-1");
  await row("node-1").getByText("Unprotected").waitFor({ timeout: 120_000 });
  await visit("nodes/node-1");
  await see("The services here are unprotected");
  await see("not measured", page.getByRole("table", { name: "CPU offer, term by term" }));
  const headers = { authorization: `Bearer ${tokens.viewer}` };
  await eventually(async () => {
    const { capacity } = await (await page.request.get(`${address()}api/v1/statistics`, { headers })).json();
    expect(capacity.series.at(-1).unmeasured).toBe(true);
  }, 240_000);
});
