import { type WorkloadSpec, workloadSpecSchema } from "../../core/crd/workload-profile.ts";
import { STEP_SECONDS } from "../../core/forecast/step.ts";
import type { ForecastProfile } from "../../core/forecast/workload-forecast.ts";

/** The profile of a Deployment in shop whose pods request 500m, with a pattern in these totals up to `now`. */
export function forecastProfile(
  name: string,
  now: number,
  millicores: number[],
): ForecastProfile & { spec: WorkloadSpec } {
  const spec = workloadSpecSchema.parse({
    targetRef: { kind: "Deployment", name },
    forecast: { leadSeconds: 600 },
  });
  const history = {
    workload: `shop/Deployment/${name}`,
    until: now - (now % STEP_SECONDS),
    millicores,
    request: 500,
  };
  return {
    namespace: "shop",
    name,
    spec,
    status: { forecast: { ...history, ready: true, reason: "a daily pattern" } },
  };
}
