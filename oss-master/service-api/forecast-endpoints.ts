import { API_GROUP } from "../../core/base/names.ts";
import { forecastDetailOf, forecastSummaryOf } from "../../core/service-api/forecasts.ts";
import { apiPath } from "../../kube/client.ts";
import { storedWorkloadProfileSchema, WORKLOAD_PROFILES, workloadProfilesIn } from "../../kube/resources.ts";
import { type Endpoints, scopesOf } from "./endpoint.ts";
import { scan } from "./lists.ts";

const LIST_WORKLOAD_PROFILES = { verb: "list", group: API_GROUP, resource: "workloadprofiles" };

export const forecastEndpoints: Endpoints<"listForecasts" | "getForecast"> = {
  async listForecasts({ query }, call) {
    const scopes = await scopesOf(call, LIST_WORKLOAD_PROFILES, query.namespace);
    const sources = scopes.map((scope) => ({
      client: call.client,
      path: scope === undefined ? WORKLOAD_PROFILES : workloadProfilesIn(scope),
    }));
    return scan(sources, (object) => {
      const profile = storedWorkloadProfileSchema.safeParse(object).data;
      return profile?.spec?.forecast && forecastSummaryOf(profile, Date.now() / 1000);
    });
  },

  async getForecast({ params: { namespace, name } }, { client }) {
    const path = workloadProfilesIn(namespace) + apiPath`/${name}`;
    return forecastDetailOf(
      await client.request({ path, schema: storedWorkloadProfileSchema }),
      Date.now() / 1000,
    );
  },
};
