import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { enterBatch, newLedger } from "../../core/account/ledger.ts";
import { formatLedger } from "../../core/account/stored.ts";
import { figuresOf } from "../../test/support/account.ts";
import { startServiceApi } from "../../test/support/service-api.ts";
import { ACCOUNT_CONFIG_MAPS } from "../account/account-store.ts";

function start() {
  const ledger = newLedger(Math.floor(Date.now() / 1000) - 60);
  const rows = [
    { workload: "shop/Job/own", figures: figuresOf({ soldCpu: 3600 }) },
    { workload: "bank/Job/secret", figures: figuresOf({ soldCpu: 7200 }) },
  ];
  enterBatch(ledger, "a", { meter: "0123456789ab", from: 0, to: 1, rows });
  const binaryData = { "account-v1.json.gz": gzipSync(formatLedger(ledger)).toString("base64") };
  return startServiceApi((api) => {
    for (const name of ["shop", "bank"]) api.put(`/api/v1/namespaces/${name}`);
    for (const name of ACCOUNT_CONFIG_MAPS)
      api.put(`/api/v1/namespaces/ns/configmaps/${name}`, name === "gleaner-account" ? { binaryData } : {});
  });
}

test("a report has only the namespaces whose pods the caller may list", async () => {
  const { ask } = await start();
  const answers = [
    ["viewer", "", 3],
    ["viewer", "?by=node", 3],
    ["viewer", "?namespace=bank&by=workload", 2],
    ["tenant", "", 1],
    ["tenant", "?by=workload&search=secret", 0],
    ["tenant", "?namespace=bank", /403.*may not list pods in the namespace bank/],
    ["node-reader", "?by=node", /403.*may not list pods/],
    ["nobody", "", /403/],
    ["viewer", "?since=soon", /400.*since: give a duration/],
    ["viewer", "?cpuPrice=-1", /400.*cpuPrice: give a number/],
  ];
  for (const [user, query, expected] of answers) {
    const { status, body } = await ask(user, `GET /report${query}`);
    expect(status === 200 ? body.sum.soldCoreHours : `${status} ${body.message}`, `${user} ${query}`).toEqual(
      expected instanceof RegExp ? expect.stringMatching(expected) : expected,
    );
  }
});

test("the statistics of a namespace have that namespace's gain", async () => {
  const { ask } = await start();
  expect((await ask("viewer", "GET /statistics?namespace=shop")).body.capacity.gained.coreHours).toBe(1);
});
