// The console sets a rule's deadline for waiting, and shows what decides when a batch workload runs.
import { expect, test } from "vitest";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { job, podOfJob } from "../../lab/workloads.ts";
import { eventually } from "../cluster.ts";
import { button, field, page, row, see, signIn, useConsole, visit } from "../console-session.ts";

useConsole();

test("a rule's longest wait is checked, outlasts an edit, and shows on the workloads that it reaches", async () => {
  const specOf = async () => JSON.parse(await kubectl(["get", "colocationrule/batch", "--output=json"])).spec;
  await signIn("editor", "rules/_new");
  await field("Rule name").fill("batch");
  await page.getByRole("radio", { name: "Oversold" }).check();
  await field("Label 1 key").fill("app");
  await field("Label 1 value").fill("etl");
  await field("Longest wait").fill("soon");
  await button("Create rule").click();
  await see(/Longest wait: "soon" is not a duration/);
  await field("Longest wait").fill("1h");
  await button("Create rule").click();
  await button("Edit batch").click();
  await field("Priority").fill("7");
  await button("Save rule").click();
  await eventually(async () => expect(await specOf()).toMatchObject({ priority: 7, maxWait: "1h" }));

  const tooLarge = { labels: { app: "etl" }, requests: { cpu: "1000", memory: "8Mi" } };
  const labels = { "kueue.x-k8s.io/queue-name": "night" };
  await apply(job("etl", tooLarge), { ...job("queued", tooLarge), metadata: { name: "queued", labels } });
  await visit("workloads?namespace=default&kind=Job");
  await see("Offline after a wait of 1h", row("etl"));
  await see("In the Kueue queue night", row("queued"));
  expect(await row("queued").getByText("Offline after").count()).toBe(0);
  await visit("workloads?namespace=default&kind=Pod");
  await see(/Waits until .*, then offline/, row(await podOfJob("etl")));
});
