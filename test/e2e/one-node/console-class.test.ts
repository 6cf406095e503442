// A change of class in the console neither repeats nor loses work.
import { afterEach, expect, onTestFinished, test } from "vitest";
import { BATCH_SLOTS_RESOURCE, CLASS_LABEL } from "../../../core/base/names.ts";
import { BUSYBOX_IMAGE } from "../../lab/images.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { allocatable } from "../../lab/release.ts";
import { cgroupOf, container, job, pod, podOfJob, template } from "../../lab/workloads.ts";
import { eventually, IN_RELEASE } from "../cluster.ts";
import {
  button,
  confirm,
  dialog,
  object,
  page,
  replicated,
  row,
  see,
  signIn,
  useConsole,
  visit,
} from "../console-session.ts";
import { useProtection } from "../protection.ts";

const get = async (...args: string[]) => JSON.parse(await kubectl(["get", ...args, "--output=json"]));
const namesOf = async (kind: string) =>
  (await get(kind, "--selector=!standing")).items.map(({ metadata }) => metadata.name);
/** The tests' usual image is killed without a grace period. */
const patient = (script: string, more = {}) => ({
  class: "online",
  spec: {
    terminationGracePeriodSeconds: 300,
    containers: [{ ...container("main", { script }), image: BUSYBOX_IMAGE, ...more }],
  },
});
/** Ignores SIGTERM, and ends when the test says so. */
const UNTIL_TOLD = "until [ -s /dev/shm/code ]; do sleep 1; done; exit $(cat /dev/shm/code)";
const exitWith = (name: string, code: number) =>
  kubectl(["exec", name, "--", "sh", "-c", `echo ${code} > /dev/shm/code`]);

const waitForSlots = (areListed: boolean) =>
  eventually(async () => expect(Boolean(await allocatable("node-1", BATCH_SLOTS_RESOURCE))).toBe(areListed));

async function makeOffline(name: string): Promise<void> {
  await button(`Make offline: default/${name}`).dblclick();
  await button("Make offline and restart 1 pod", dialog()).dblclick();
}

async function isRefused(name: string, words: string): Promise<void> {
  await button(`Make offline: default/${name}`).click();
  await see(words, dialog().getByRole("alert").filter({ hasText: "This cannot be done" }));
  await confirm("Cancel");
}

useConsole();

// A test that fails half way leaves pods that a finalizer or their grace period would keep.
afterEach(async ({ task }) => {
  if (task.result?.state !== "fail") return;
  await kubectl(["delete", "jobs,pods", "--selector=!standing", "--grace-period=1", "--wait=false"]);
  for (const name of await namesOf("pods"))
    await kubectl(["patch", "pod", name, '--patch={"metadata":{"finalizers":null}}']).catch(() => undefined);
});

test("a Job that succeeds while it stops is not run again", async () => {
  await apply(job("send", patient(UNTIL_TOLD)));
  const original = await podOfJob("send");
  await cgroupOf(original);
  await signIn("editor", "workloads?kind=Job");
  await makeOffline("send");
  await see("is held back until the original has stopped", dialog());
  expect(await namesOf("pods")).toEqual([original]);
  await exitWith(original, 0);
  await see("so nothing runs again", dialog());
  await eventually(async () => expect(await namesOf("jobs,pods")).toEqual([]));
});

test("a pod's copy is held back through the masters' death, and starts once the pod has failed", async () => {
  await apply(pod("writer", patient(UNTIL_TOLD)));
  await cgroupOf("writer");
  await signIn("editor", "workloads?kind=Pod&namespace=default");
  await makeOffline("writer");
  await eventually(async () => expect((await get("pod/writer")).metadata.deletionTimestamp).toBeDefined());
  await page.goto("about:blank");
  await kubectl(["delete", "pods", IN_RELEASE, "--selector=app.kubernetes.io/component=master"]);
  const copy = (await namesOf("pods")).find((name) => name !== "writer");
  await exitWith("writer", 1);
  await kubectl(["rollout", "status", "deployment/gleaner-master", IN_RELEASE]);
  expect((await get("pod", copy)).spec.nodeName).toBeUndefined();

  await eventually(() => visit("workloads?kind=Pod&namespace=default"));
  await see("Held back", row(copy));
  await button(`Finish the change: default/${copy}`).click();
  await see("has taken its place");
  await cgroupOf(copy);
  expect(await namesOf("pods")).toEqual([copy]);
  await exitWith(copy, 0);
});

test("a lost answer is asked for again, and a Job that exits with 0 on the signal is not taken for done", async () => {
  await apply(job("polite", patient("trap 'exit 0' TERM; sleep inf & wait")));
  await cgroupOf(await podOfJob("polite"));
  await signIn("editor", "workloads?kind=Job");
  await page.route("**/class", (route) => route.fetch().then(() => route.abort()), { times: 1 });
  await makeOffline("polite");
  await see("its work may not be done", dialog());
  await confirm("Start the copy");
  const { items } = await get("jobs");
  expect(items.map(({ spec }) => [spec.suspend, spec.template.metadata.labels[CLASS_LABEL]])).toEqual([
    [false, "offline"],
  ]);
});

test("a pod that exits with 0 after a long preStop hook is not taken for done", async () => {
  const lifecycle = { preStop: { exec: { command: ["sleep", "8"] } } };
  await apply(pod("hooked", patient("trap 'exit 0' TERM; sleep inf & wait", { lifecycle })));
  await cgroupOf("hooked");
  await signIn("editor", "workloads?kind=Pod&namespace=default");
  await makeOffline("hooked");
  await see("its work may not be done", dialog());
  await button("Discard the copy", dialog()).click();
  await see("was discarded", dialog());
  await eventually(async () => expect(await namesOf("pods")).toEqual([]));
});

test("the preview says what it cannot know of volumes and quotas", async () => {
  const labels = { app: "both" };
  const volumes = [{ name: "data", persistentVolumeClaim: { claimName: "data" } }];
  const pods = template({ class: "online", labels, spec: { restartPolicy: "Always", volumes } });
  await apply(
    object("v1", "Node", "unmanaged", {}),
    object("apps/v1", "Deployment", "both", {
      spec: {
        replicas: 2,
        strategy: { type: "Recreate" },
        selector: { matchLabels: labels },
        template: pods,
      },
    }),
  );
  await kubectl(["wait", "deployment/both", "--for=jsonpath={.status.replicas}=2"]);
  await signIn("editor", "workloads?namespace=default");
  await button("Make offline: default/both").click();
  await see(/can reach their volumes.*a quota may admit fewer than 2/, dialog());
});

test("nothing is stopped for pods that would be refused, unselected or left Pending", async () => {
  const scope = { scopeName: "PriorityClass", operator: "In", values: ["gleaner-offline"] };
  await apply(
    replicated("Deployment", "web", 1, { class: "online" }),
    replicated("StatefulSet", "store", 1, { class: "online" }),
    pod("bare", { class: "online" }),
    job("sum", { class: "online" }),
    job("ranks", { class: "online" }),
    object("v1", "Service", "ranks", { spec: { clusterIP: "None", selector: { "job-name": "ranks" } } }),
    object("v1", "ResourceQuota", "no-offline", {
      spec: { hard: { pods: 0 }, scopeSelector: { matchExpressions: [scope] } },
    }),
  );
  await kubectl(["wait", "deployment/web", "--for=condition=Available"]);
  await cgroupOf("store-0");
  await kubectl(["wait", "resourcequota/no-offline", "--for=jsonpath={.status.used.pods}=0"]);
  await signIn("editor", "workloads?kind=Job");
  await isRefused("sum", "exceeded quota");
  await isRefused("ranks", "the Service ranks selects its pods");
  await visit("workloads?namespace=default");
  await isRefused("web", "exceeded quota");

  onTestFinished(() => kubectl(["uncordon", "node-1"]));
  await kubectl(["cordon", "node-1"]);
  await isRefused("web", "is cordoned");
  await kubectl(["uncordon", "node-1"]);

  const always = { signal: "memory.available", below: "100%", coolDownSeconds: 1 };
  await useProtection("node-1", { watermarks: [{ name: "close", action: "stopScheduling", ...always }] });
  onTestFinished(() => waitForSlots(true));
  await waitForSlots(false);
  await visit("workloads?kind=StatefulSet");
  await isRefused("store", "is closed to batch pods");
  await visit("workloads?kind=Pod&search=bare");
  await isRefused("bare", "is closed to batch pods");
});

test("a StatefulSet whose offline pod has found no node runs again as online", async () => {
  onTestFinished(() => kubectl(["uncordon", "node-1"]));
  await kubectl(["cordon", "node-1"]);
  await apply(replicated("StatefulSet", "store", 1, { class: "offline" }));
  await kubectl(["wait", "pod/store-0", "--for=create"]);
  await signIn("editor", "workloads?kind=StatefulSet");
  await button("Make online: default/store").click();
  await see("would stay Pending", dialog());
  await confirm("Make online and restart 1 pod");
  await eventually(async () =>
    expect((await get("pod/store-0")).metadata.labels[CLASS_LABEL]).toBe("online"),
  );
  await kubectl(["uncordon", "node-1"]);
  await cgroupOf("store-0");
});
