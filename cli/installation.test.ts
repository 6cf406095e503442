import { expect, test } from "vitest";
import { leasePath } from "../kube/resources.ts";
import { startFakeApi } from "../test/support/fake-api-server.ts";
import { findNodeDaemonSet, masterWarning } from "./installation.ts";

const held = { holderIdentity: "a", leaseDurationSeconds: 15, renewTime: "2027-01-01T00:00:00.000000Z" };
const after = (seconds) => Date.parse(held.renewTime) + seconds * 1000;
const refused = { status: 403, body: {} };

test.each([
  ["is renewed", held, 20, undefined],
  ["has expired", held, 600, expect.stringContaining("last renewed 10 minutes ago")],
  ["was given up", { ...held, holderIdentity: undefined }, 1, expect.stringContaining("no master holds")],
  ["was never taken", undefined, 0, expect.stringContaining("Lease gleaner-master: ")],
])("when the Lease %s", async (_, spec, seconds, warning) => {
  const { api, client } = await startFakeApi();
  api.put(leasePath("elsewhere", "gleaner-master"), { spec });
  expect(await masterWarning(client, after(seconds))).toEqual(warning);
});

test("falls back on the usual namespace, and says nothing if it may not read that", async () => {
  const { api, client } = await startFakeApi();
  api.put(leasePath("gleaner-system", "gleaner-master"));
  api.intercept = ({ path }) => (path.endsWith("/leases") ? refused : undefined);
  expect(await masterWarning(client)).toContain("no master holds");
  api.intercept = () => refused;
  expect(await masterWarning(client)).toBeUndefined();
});

function findAmong(namespaces) {
  const spec = { template: { spec: { containers: [] } } };
  const items = namespaces.map((namespace) => ({ metadata: { namespace }, spec }));
  return findNodeDaemonSet({ request: async ({ schema }) => schema.parse({ items }) });
}

test.each([
  [[], undefined],
  [["platform"], "platform"],
  [["a-tenant", "gleaner-system"], "gleaner-system"],
])("of the DaemonSets in %j, Gleaner's is in %s", async (namespaces, expected) => {
  expect((await findAmong(namespaces))?.namespace).toBe(expected);
});

test("it does not guess between two other namespaces", async () => {
  await expect(findAmong(["a-tenant", "platform"])).rejects.toThrow("a-tenant, platform");
});
