// A browser on the lab's console, and the words in which the console's tests drive it.
import type { Browser, Locator, Page } from "playwright-core";
import { afterAll, afterEach, beforeAll, beforeEach, expect } from "vitest";
import { API_VERSION } from "../../core/base/names.ts";
import { startBrowser } from "../lab/browser.ts";
import { apply, kubectl } from "../lab/kubectl.ts";
import { type Relay, serviceAddress, startRelay } from "../lab/relay.ts";
import { RELEASE_NAMESPACE } from "../lab/release.ts";
import { template } from "../lab/workloads.ts";

const RBAC = "rbac.authorization.k8s.io";
const OURS = { "lab.gleaner.dev/test": "console" };
export const ONLY_OURS = "--selector=lab.gleaner.dev/test=console";
const ROLES = ["viewer", "editor"];

export const tokens: Record<string, string> = {};
let browser: Browser;
let relay: Relay;
export let page: Page;
/** What no page may do: throw, run a script that it was shown, or break its content security policy. */
let faults: string[];

export function object(apiVersion: string, kind: string, name: string, rest: object): object {
  return { apiVersion, kind, metadata: { name, labels: OURS }, ...rest };
}

export function replicated(kind: string, name: string, replicas: number, options = {}): object {
  const labels = { app: name };
  const pods = template({ ...options, labels, spec: { restartPolicy: "Always" } });
  return object("apps/v1", kind, name, {
    spec: { replicas, selector: { matchLabels: labels }, template: pods },
  });
}

export const rule = (name: string, spec: object): object =>
  object(API_VERSION, "ColocationRule", name, { spec });

export const address = (): string => `https://127.0.0.1:${relay.port}/`;
export const visit = (route: string): Promise<unknown> => page.goto(`${address()}#/${route}`);
export const button = (name: string, within: Page | Locator = page): Locator =>
  within.getByRole("button", { name, exact: true });
export const field = (label: string): Locator =>
  page.getByLabel(label, { exact: true }).and(page.locator("input"));
export const row = (name: string): Locator =>
  page.getByRole("row").filter({ has: page.getByText(name, { exact: true }) });
export const dialog = (): Locator => page.getByRole("dialog");
export const see = (text: string | RegExp, within: Page | Locator = page): Promise<void> =>
  within.getByText(text).first().waitFor();
export const choose = (option: string): Promise<void> =>
  page.getByRole("radiogroup").getByText(option, { exact: true }).click();
export const switchOverselling = (): Promise<void> =>
  page
    .locator("label", { has: page.getByRole("switch") })
    .first()
    .click();

export async function signIn(role: string, route: string): Promise<void> {
  await page.goto(`${address()}#token=${tokens[role] ?? ""}`);
  await button("Account").waitFor();
  await visit(route);
}

export async function confirm(label: string): Promise<void> {
  await button(label, dialog()).click();
  await dialog().waitFor({ state: "detached" });
}

/** Gives each test of the file a fresh tab, and removes what it made with `object`. */
export function useConsole(): void {
  beforeAll(async () => {
    await apply(
      ...ROLES.flatMap((role) => [
        object("v1", "ServiceAccount", `console-${role}`, {}),
        object(`${RBAC}/v1`, "ClusterRoleBinding", `console-${role}`, {
          roleRef: { apiGroup: RBAC, kind: "ClusterRole", name: `gleaner-${role}` },
          subjects: [{ kind: "ServiceAccount", name: `console-${role}`, namespace: "default" }],
        }),
      ]),
    );
    await Promise.all([
      ...ROLES.map(async (role) => (tokens[role] = await kubectl(["create", "token", `console-${role}`]))),
      startBrowser().then((started) => (browser = started)),
      serviceAddress(RELEASE_NAMESPACE, "gleaner-console").then(async (to) => (relay = await startRelay(to))),
    ]);
  });

  afterAll(async () => {
    await Promise.all([browser.close(), relay.close()]);
    await kubectl(["delete", "serviceaccounts,clusterrolebindings", ONLY_OURS]);
  });

  beforeEach(async () => {
    // The master's certificate names its Service, not the relay.
    page = await browser.newPage({ ignoreHTTPSErrors: true, reducedMotion: "reduce" });
    page.setDefaultTimeout(40_000);
    faults = [];
    page.on("pageerror", ({ message }) => faults.push(message));
    page.on("dialog", (alert) => void alert.dismiss().then(() => faults.push(`alert(${alert.message()})`)));
    page.on("console", (line) => {
      // Once its session is lost, an OAuth proxy redirects the tab's icon to the provider too.
      const isIcon = /^Loading the image '\S*\/authorize\?/.test(line.text());
      if (/Content.Security.Policy/.test(line.text()) && !isIcon) faults.push(line.text());
    });
  });

  afterEach(async ({ task }) => {
    if (task.result?.state === "fail") console.error(await page.locator("body").ariaSnapshot());
    await page.context().close();
    await Promise.all([
      kubectl(["delete", "deployments", ONLY_OURS, "--cascade=foreground"]),
      kubectl([
        "delete",
        "statefulsets,cronjobs,services,resourcequotas,colocationrules,nodes",
        ONLY_OURS,
        "--wait=false",
      ]),
    ]);
    expect(faults).toEqual([]);
  });
}
