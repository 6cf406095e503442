import { expect, onTestFinished, test } from "vitest";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { allocatable, waitForSale } from "../../lab/release.ts";
import { pod } from "../../lab/workloads.ts";
import { button, confirm, dialog, field, row, see, signIn, useConsole } from "../console-session.ts";

useConsole();

test("an editor pauses all nodes, is named for it, and resumes them", async () => {
  onTestFinished(() => kubectl(["delete", "colocationpauses", "--all"]));
  await signIn("editor", "nodes");
  await button("Pause all").click();
  await field("Reason").fill("<b>a drill</b>");
  await confirm("Pause");
  expect(await allocatable("node-1", "gleaner.dev/batch-slots")).toBeUndefined();
  await see(/all nodes, by system:serviceaccount:default:console-editor since .* \(<b>a drill<\/b>\)/);
  await see("Paused", row("node-1"));
  await button("Resume all").click();
  await confirm("Resume");
  await waitForSale("node-1");
});

test("the overview says why a pod waits, and explains one that the kubelet refused", async () => {
  await apply(
    pod("huge", { class: "oversold", requests: { cpu: "1000", memory: "16Mi" } }),
    pod("refused", { requests: { cpu: "1000" }, spec: { nodeName: "node-1" } }),
  );
  await kubectl(["wait", "pod/refused", "--for=jsonpath={.status.phase}=Failed"]);
  await signIn("viewer", "");
  await see(/The nearest, node-1, lacks/, row("default/huge"));
  await field("Pod to explain").fill("default/refused");
  await button("Explain").click();
  await see(/The kubelet refused it, with OutOfcpu/, dialog());
});
