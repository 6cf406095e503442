import { API_VERSION } from "../../core/names.ts";
import { apply, kubectl } from "../lab/kubectl.ts";
import { isUp } from "../lab/namespaces.ts";

export function useBenchPolicy(spec: object): Promise<string> {
  return apply({ apiVersion: API_VERSION, kind: "ColocationPolicy", metadata: { name: "bench" }, spec });
}

/** Runs a benchmark under a policy of its own, and removes its pods. */
export async function benchInLab(spec: object, measure: () => Promise<void>): Promise<void> {
  if (!isUp()) throw new Error("this benchmark needs the lab: start it with npm run bench");
  try {
    await useBenchPolicy(spec);
    await measure();
  } finally {
    await kubectl(["delete", "pods", "--selector=!standing"]);
    await kubectl(["delete", "colocationpolicy", "bench", "--ignore-not-found"]);
  }
}
