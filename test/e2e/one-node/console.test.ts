import { expect, onTestFinished, test } from "vitest";
import { amount } from "../../../console/format.ts";
import { CpuSet } from "../../../core/base/cpu-set.ts";
import { ACTION_ANNOTATION, CLASS_LABEL, MODE_LABEL } from "../../../core/base/names.ts";
import { relayConsole } from "../../lab/console-access.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { startOauthProxy } from "../../lab/oauth-proxy.ts";
import { waitForSale } from "../../lab/release.ts";
import { job, pod, template } from "../../lab/workloads.ts";
import { eventually, profileOf, usePolicy } from "../cluster.ts";
import {
  button,
  choose,
  confirm,
  dialog,
  field,
  object,
  ONLY_OURS,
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

const MARKUP = `<img src=x onerror=alert(1)>"'&amp;`;

const get = async (...args: string[]) => JSON.parse(await kubectl(["get", ...args, "--output=json"]));
const modeOfNode = async () => (await get("node/node-1")).metadata.labels[MODE_LABEL];
const classIn = ({ metadata }) => metadata.labels?.[CLASS_LABEL];

useConsole();

test("a token is asked for, checked, and kept in the tab alone", async () => {
  await visit("");
  await field("Kubernetes token").fill("not-a-token");
  await page.keyboard.press("Enter");
  await see("Kubernetes does not accept this token.");
  await field("Kubernetes token").fill(tokens.viewer);
  await page.keyboard.press("Enter");
  await see("Core-hours gained");
  await see("node-1", page.getByRole("region", { name: "Top nodes by oversold memory" }));

  await button("Use the dark theme").click();
  await page.reload();
  await button("Use the light theme").waitFor();
  expect(JSON.stringify(await page.context().storageState())).not.toContain(tokens.viewer);

  await button("Account").click();
  await see("system:serviceaccount:default:console-viewer");
  await page.getByRole("menuitem", { name: "Sign out" }).click();
  await see("Sign in to Gleaner");
  expect(await page.evaluate("sessionStorage.length")).toBe(0);
});

test("behind oauth2-proxy and a path prefix, no token is asked for, and a lost session is told", async () => {
  const relay = await relayConsole();
  onTestFinished(() => relay.close());
  const proxy = await startOauthProxy({
    upstream: relay.url,
    prefix: "/tools/gleaner",
    accessToken: tokens.editor,
  });
  onTestFinished(proxy.close);
  await apply(rule("proxied", { class: "offline", selector: { matchLabels: { app: "none" } } }));
  await page.goto(`${proxy.url}#/rules/proxied`);
  await button("Delete proxied").click();
  await confirm("Delete rule");
  expect((await get("colocationrules", ONLY_OURS)).items).toEqual([]);

  await page.context().clearCookies();
  await page.getByRole("link", { name: "Nodes" }).click();
  await see("wants you to sign in again");
  await page.reload();
  await row("node-1").waitFor();
});

test("nodes are paged and searched, and a node's page agrees with its profile", async () => {
  const names = Array.from({ length: 26 }, (_, index) => `spare-${index}`);
  await apply(...names.map((name) => object("v1", "Node", name, {})));
  await signIn("editor", "nodes?mode=off&search=spare");
  await see("1–25 of 26 nodes");
  await button("page 2").click();
  await see("It is not Ready.", row("spare-25"));
  expect(await row("spare-25").getAttribute("data-dimmed")).toBe("true");
  expect(await button("Add spare-25").isDisabled()).toBe(true);

  await choose("All");
  await page.getByRole("heading", { name: "Nodes" }).click();
  await page.keyboard.press("/");
  await page.keyboard.press("ControlOrMeta+a");
  await page.keyboard.type("NODE-1");
  await see(/^1 node$/);
  await page.getByRole("link", { name: "node-1" }).press("Enter");

  const { cpu, topology } = await profileOf("node-1");
  const offer = page.getByRole("table", { name: "CPU offer, term by term" });
  await see(amount("cpu", cpu.allocatable), offer.getByRole("row", { name: "Allocatable" }));
  await see(amount("cpu", cpu.reserve), offer.getByRole("row", { name: "Reserve" }));
  const drawn = (await page.locator(".cpu").allInnerTexts()).map(Number);
  expect(CpuSet.of(drawn).toString()).toBe(topology.cpus);
  await see(/CPUs? \d/, page.getByRole("group", { name: "Owners" }));
  // A line takes two samples, a minute apart.
  await page.getByLabel("CPU over time").waitFor({ timeout: 240_000 });
});

test("overselling is switched, a node is removed and added, and pods that no longer belong are evicted", async () => {
  onTestFinished(async () => {
    await kubectl(["label", "node/node-1", "--overwrite", `${MODE_LABEL}=oversold`]);
    await waitForSale("node-1", 0);
  });
  await apply(replicated("Deployment", "web", 2), pod("bare"));
  const [first, second] = await eventually(async () => {
    const { items } = await get("pods", "--field-selector=spec.nodeName=node-1");
    const names = items.map(({ metadata }) => metadata.name).filter((name) => /^(bare$|web-)/.test(name));
    expect(names).toHaveLength(3);
    return names.filter((name) => name !== "bare");
  });
  const survivors = async () => {
    const { items } = await get("pods", "--selector=!standing", "--field-selector=spec.nodeName=node-1");
    return items.filter(({ metadata }) => !metadata.deletionTimestamp).map(({ metadata }) => metadata.name);
  };
  await usePolicy("node-1", { steering: { keepUnclassedOff: true } });
  await signIn("editor", "nodes?search=node-1");

  await switchOverselling();
  await confirm("Switch off");
  expect(await modeOfNode()).toBe("colocation");
  await button("Remove node-1").click();
  await confirm("Remove node");
  expect(await modeOfNode()).toBeUndefined();

  await button("Add node-1").click();
  await dialog().getByLabel(`default/${first}`).check();
  expect(await dialog().getByLabel("default/bare").isDisabled()).toBe(true);
  await confirm("Add node and evict 1 pod");
  expect(await modeOfNode()).toBe("colocation");
  expect(await survivors()).toEqual(["bare", second]);

  await page.getByRole("link", { name: "node-1" }).click();
  await button("Review").click();
  await dialog().getByLabel(`default/${second}`).check();
  await confirm("Evict 1 pod");
  expect(await survivors()).toEqual(["bare"]);
  await switchOverselling();
  await confirm("Switch on");
  expect(await modeOfNode()).toBe("oversold");
});

test("each kind of workload changes its class, after a word on what will restart", async () => {
  await apply(
    replicated("Deployment", "web", 1),
    replicated("Deployment", "gleaning", 0, { class: "oversold", requests: { cpu: "10m", memory: "8Mi" } }),
    replicated("StatefulSet", "store", 0),
    object("batch/v1", "CronJob", "nightly", {
      spec: { schedule: "0 3 * * *", suspend: true, jobTemplate: { spec: { template: template({}) } } },
    }),
    job("crunch", {}),
    pod("bare"),
    pod("scratch", { spec: { volumes: [{ name: "notes", emptyDir: {} }] } }),
  );
  await eventually(async () => {
    const { items } = await get("deployment/web", "job/crunch");
    expect([items[0].status.replicas, items[1].status.active]).toEqual([1, 1]);
  });
  const tab = (name: string) => page.getByRole("tab", { name, exact: true }).click();
  const add = async (name: string, as: string) => {
    await button(`Add to colocation: default/${name}`).click();
    await dialog().getByRole("radio", { name: as }).check();
  };
  const classOfWeb = async () => classIn((await get("deployment/web")).spec.template);

  await signIn("editor", "workloads?kind=Pod&namespace=default");
  const managed = page.getByRole("row").filter({ hasText: "Managed by Deployment web" });
  expect([await managed.getAttribute("data-dimmed"), await managed.getByRole("button").count()]).toEqual([
    "true",
    0,
  ]);
  await managed.getByRole("link", { name: "Deployment web" }).click();

  await add("web", "Offline");
  await see("1 pod will restart", dialog());
  await confirm("Cancel");
  expect(await classOfWeb()).toBeUndefined();
  await add("web", "Offline");
  await confirm("Add and restart 1 pod");
  await eventually(async () =>
    expect((await get("pods", "--selector=app=web")).items.map(classIn)).toContain("offline"),
  );
  // While a rollout is under way the number of pods varies.
  for (const [verb, outcome] of [["Make online", "online"], ["Take out"]]) {
    await button(`${verb}: default/web`).click();
    await dialog()
      .getByRole("button", { name: `${verb} and restart` })
      .click();
    await dialog().waitFor({ state: "detached" });
    expect(await classOfWeb()).toBe(outcome);
  }

  await field("Search workloads").fill("");
  await see("read-only", row("gleaning"));
  expect(await row("gleaning").getByRole("button").count()).toBe(0);

  for (const [kind, name] of [
    ["StatefulSets", "store"],
    ["CronJobs", "nightly"],
  ]) {
    await tab(kind);
    await add(name, "Offline");
    await see("Nothing restarts", dialog());
    await confirm("Add");
  }
  const [store, nightly] = (await get("statefulset/store", "cronjob/nightly")).items;
  expect([store.spec.template, nightly.spec.jobTemplate.spec.template].map(classIn)).toEqual([
    "offline",
    "offline",
  ]);

  await tab("Jobs");
  await add("crunch", "Offline");
  await see("It will be made again", dialog());
  await confirm("Add and restart 1 pod");
  const jobs = (await get("jobs")).items.filter(({ metadata }) => !metadata.deletionTimestamp);
  expect(jobs.map(({ spec }) => classIn(spec.template))).toEqual(["offline"]);

  await tab("Pods");
  await add("scratch", "Offline");
  await see("a copy would not have the data in its volume notes", dialog());
  expect(await button("Add", dialog()).isDisabled()).toBe(true);
  await page.keyboard.press("Escape");
  await add("bare", "Online");
  await confirm("Add");
  expect(classIn(await get("pod/bare"))).toBe("online");
  await button("Make offline: default/bare").click();
  await confirm("Make offline and restart 1 pod");
  const bare = (await get("pods", "--selector=!app,!job-name,!standing")).items.filter(
    ({ metadata }) => !metadata.deletionTimestamp,
  );
  expect(bare.map((each) => [each.metadata.name, classIn(each)])).toEqual([
    [expect.stringMatching(/^bare-/), "offline"],
    ["scratch", undefined],
  ]);
});

test("rules of both modes are previewed, created, read, edited and deleted", async () => {
  const remove = () => kubectl(["delete", "colocationrules", "by-label", "by-name", "--ignore-not-found"]);
  onTestFinished(remove);
  await apply(replicated("Deployment", "web", 0), replicated("Deployment", "crawler", 0));
  const specOf = async (name: string) => (await get("colocationrule", name)).spec;
  const matches = page.getByRole("table", { name: "Matches" });
  await signIn("editor", "rules");

  await button("New rule").click();
  await field("Rule name").fill("by-label");
  await field("Label 1 key").fill("app");
  await field("Label 1 value").fill("crawler");
  await field("Namespaces").fill("default");
  await page.keyboard.press("Tab");
  await see("crawler", matches);
  expect(await matches.getByText("web").count()).toBe(0);
  await button("Create rule").click();
  await see("app=crawler", row("by-label"));
  const namespaceSelector = { matchLabels: { "kubernetes.io/metadata.name": "default" } };
  const created = {
    class: "offline",
    priority: 0,
    selector: { matchLabels: { app: "crawler" } },
    namespaceSelector,
  };
  expect(await specOf("by-label")).toEqual(created);

  await button("New rule").click();
  await field("Rule name").fill("by-name");
  await page.getByRole("radio", { name: "Oversold" }).check();
  await choose("Exact match");
  await field("Namespace").fill("default");
  await field("Workload name").fill("web");
  await see("web", matches);
  await button("Create rule").click();
  await see("default/web", row("by-name"));
  expect(await specOf("by-name")).toEqual({
    class: "oversold",
    priority: 0,
    workload: { namespace: "default", kind: "Deployment", name: "web" },
  });

  await page.getByRole("link", { name: "by-label" }).click();
  await see("crawler", matches);
  await button("Edit by-label").click();
  await field("Priority").fill("7");
  await field("Label 1 value").fill("spider");
  await see("No present workload matches");
  await button("Save rule").click();
  await see("app=spider", row("by-label"));
  expect(await specOf("by-label")).toEqual({
    ...created,
    priority: 7,
    selector: { matchLabels: { app: "spider" } },
  });

  await button("Delete by-name").click();
  await confirm("Delete rule");
  await row("by-name").waitFor({ state: "detached" });
  const left = await kubectl([
    "get",
    "colocationrules",
    "by-label",
    "by-name",
    "--ignore-not-found",
    "--output=name",
  ]);
  expect(left).toBe("colocationrule.gleaner.dev/by-label");
});

test("a read-only token is offered no change, and gets none from a page that offers it", async () => {
  await apply(
    replicated("Deployment", "web", 0),
    rule("kept", { class: "offline", selector: { matchLabels: { app: "none" } } }),
  );
  const state = async () =>
    (await get("deployments,colocationrules")).items.map(({ metadata, spec }) => [metadata.name, spec]);
  const before = await state();
  const OFFERS = {
    "nodes?search=node-1": ["Remove node-1"],
    "workloads?namespace=default": ["Add to colocation: default/web"],
    rules: ["New rule", "Edit kept", "Delete kept"],
  };
  await signIn("viewer", "nodes?search=node-1");
  expect(await page.getByRole("switch").first().isDisabled()).toBe(true);
  for (const [route, names] of Object.entries(OFFERS)) {
    await visit(route);
    for (const name of names) expect(await button(name).isDisabled(), name).toBe(true);
  }

  // As if the rights had been taken away since the page asked for them.
  await page.route("**/api/v1/me*", (route) =>
    route.continue({ headers: { authorization: `Bearer ${tokens.editor}` } }),
  );
  await page.reload();
  const refusal = /forbidden|may not/i;
  const isRefused = async (opener: string, label: string) => {
    await button(opener).click();
    await button(label, dialog()).click();
    await see(refusal, dialog());
    await confirm("Cancel");
  };
  await isRefused("Delete kept", "Delete rule");
  await button("Edit kept").click();
  await field("Priority").fill("7");
  await button("Save rule").click();
  await see(refusal);
  await visit("rules/_new");

  await page.getByRole("heading", { name: "New rule" }).waitFor();
  await field("Rule name").fill("unwanted");
  await field("Label 1 key").fill("app");
  await field("Label 1 value").fill("none");
  await button("Create rule").click();
  await see(refusal);
  await visit("nodes?search=node-1");
  await isRefused("Remove node-1", "Remove node");
  await visit("workloads?namespace=default");
  await button("Add to colocation: default/web").click();
  await see(refusal, dialog());

  expect([await modeOfNode(), await state()]).toEqual(["oversold", before]);
});

test("markup in a name, a label or a message stays text", async () => {
  const action = { kind: "throttle", dryRun: false, atMs: Date.now(), node: MARKUP, detail: MARKUP };
  await apply(
    rule("marked", { class: "offline", workload: { namespace: "default", kind: "Job", name: MARKUP } }),
    object("v1", "Node", "marked", {}),
    {
      apiVersion: "v1",
      kind: "Event",
      metadata: { name: "marked", annotations: { [ACTION_ANNOTATION]: JSON.stringify(action) } },
      involvedObject: { kind: "Pod", namespace: "default", name: "marked" },
      source: { component: "gleaner" },
      reason: "Throttled",
    },
  );
  const status = { nodeInfo: { containerRuntimeVersion: `docker://${MARKUP}` } };
  await kubectl(["patch", "node/marked", "--subresource=status", `--patch=${JSON.stringify({ status })}`]);
  await signIn("editor", "rules/_new");
  await field("Label 1 key").fill("app");
  await page.getByLabel("Label 1 test").selectOption("In");
  await field("Label 1 values").fill(MARKUP);
  await page.keyboard.press("Enter");
  await see(MARKUP);
  const places = {
    "": "Overview",
    rules: "Rules",
    "nodes/marked": "marked",
    [`nodes/${encodeURIComponent(MARKUP)}`]: MARKUP,
  };
  for (const [route, heading] of Object.entries(places)) {
    await visit(route);
    await page.getByRole("heading", { name: heading, exact: true }).waitFor();
    await see(MARKUP);
    expect(await page.locator("main img").count(), route).toBe(0);
  }
});
