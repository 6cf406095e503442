import { expect, onTestFinished, test } from "vitest";
import { kubectl } from "../../lab/kubectl.ts";
import { allocatable, waitForSale } from "../../lab/release.ts";
import { button, confirm, field, row, see, signIn, useConsole } from "../console-session.ts";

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
