import { kubectl } from "../lab/kubectl.ts";
import { waitFor } from "../lab/progress.ts";
import { CHART, helm, waitForWebhook } from "../lab/release.ts";
import { IN_RELEASE } from "./cluster.ts";

/** Upgrades the release, and waits until no pod with the old values can answer. */
export async function setValues(values: object): Promise<void> {
  await helm("upgrade", "gleaner", CHART, "--reuse-values", "--wait", `--set-json=${JSON.stringify(values)}`);
  const leaving = ["get", "pods", IN_RELEASE, "--output=jsonpath={.items[*].metadata.deletionTimestamp}"];
  await kubectl(["rollout", "status", "deployment", IN_RELEASE, "--timeout=5m"]);
  await waitFor("the old pods to go", async () => (await kubectl(leaving)) === "");
  await waitForWebhook();
}
