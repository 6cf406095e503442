import { beforeEach, expect, test } from "vitest";
import { waitForSale } from "../lab/release.ts";
import { startPod } from "../lab/workloads.ts";
import { BOTH_NODES, cpusOf, wholeCpus } from "./cluster.ts";
import { page, row, see, signIn, useConsole, visit } from "./console-session.ts";

useConsole();
// What the emulated node reports can take minutes to reach a page.
beforeEach(() => page.setDefaultTimeout(240_000));

test("two nodes that both sell are listed, and ranked on the overview", async () => {
  await Promise.all(BOTH_NODES.map((node) => waitForSale(node, 1)));
  await signIn("viewer", "nodes");
  for (const node of BOTH_NODES) await see(/ of .* sold$/, row(node));
  await visit("");
  for (const node of BOTH_NODES)
    await see(node, page.getByRole("region", { name: "Top nodes by oversold memory" }));
});

test("the guest's CPU map has its two NUMA nodes, and a pin where the kernel has it", async () => {
  const pinned = await cpusOf(
    await startPod("pinned", { node: "node-2", pin: "exclusive", ...wholeCpus(2) }),
  );
  await signIn("viewer", "nodes/node-2");
  await see(`CPUs ${pinned.join("-")}`, page.getByRole("button", { name: "default/pinned/main" }));
  const drawn = (await page.locator(".cores").allInnerTexts()).map((text) => text.match(/\d+/g).join());
  expect(drawn).toEqual(["0,1,2,3", "4,5,6,7"]);
  expect((await page.locator('.cpu[title*="Exclusive pin"]').allInnerTexts()).map(Number)).toEqual(pinned);
});
