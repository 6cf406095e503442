import { once } from "node:events";
import { createServer } from "node:http";
import { expect, onTestFinished, test } from "vitest";
import { PrometheusApi } from "./prometheus-api.ts";

async function serve(handler) {
  const server = createServer(handler).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  return `127.0.0.1:${server.address().port}`;
}
const apiAt = (url, rest) => new PrometheusApi({ url, timeoutMs: 30_000, maxAnswerBytes: 1000, ...rest });
const failureOf = (api) => api.queryRange("up", 0, 300, 300).catch(({ message }) => message);

test("sends the credentials, keeps the path and the query, and shows no secret", async () => {
  const seen = [];
  const host = await serve(({ url, headers }, response) => {
    seen.push([url, headers.authorization]);
    response.writeHead(400).end(JSON.stringify({ status: "error", error: `no: ${headers.authorization}` }));
  });
  const url = `http://ann:p%40ss@${host}/prom/?key=hush`;
  expect(await failureOf(apiAt(url))).toBe(`http://${host}/prom answered 400: no: Basic ***`);
  expect(await failureOf(apiAt(url, { bearerToken: "t0ken" }))).toMatch(/no: Bearer \*\*\*$/);
  const path = "/prom/api/v1/query_range?key=hush&start=0&end=300&query=up&step=300";
  expect(seen).toEqual([
    [path, `Basic ${btoa("ann:p@ss")}`],
    [path, "Bearer t0ken"],
  ]);
});

test("follows no redirect", async () => {
  let visits = 0;
  const other = await serve((_, response) => response.end(String(++visits)));
  const host = await serve((_, response) =>
    response.writeHead(302, { location: `http://${other}/in?s=1` }).end(),
  );
  expect(await failureOf(apiAt(`http://${host}`))).toContain(`a redirect to http://${other}/in; `);
  expect(visits).toBe(0);
});

test.each([
  [200, "<html>", "not as Prometheus does"],
  [404, "404 page not found", "give the URL before /api/v1"],
  [502, "", "answered 502: Bad Gateway"],
  [200, " ".repeat(1001), "over 1000 bytes"],
])("explains answer %#", async (status, body, message) => {
  const host = await serve((_, response) => response.writeHead(status).end(body));
  expect(await failureOf(apiAt(`http://${host}`))).toContain(message);
});

test.each([
  [401, "Basic", "nothing", "give a user and password in the URL"],
  [401, "Basic", "a token", "give a user and password in the URL instead"],
  [401, "Basic", "a password", "it refuses these credentials"],
  [401, 'bearer realm="basic"', "nothing", "give --bearer-token-file"],
  [401, "Bearer", "a password", "give --bearer-token-file instead"],
  [401, 'Basic realm="x", Bearer', "a token", "it refuses these credentials"],
  [403, "", "nothing", "give a user and password in the URL or --bearer-token-file"],
  [403, "", "a token", "it refuses these credentials"],
])("advises on %i with the challenge '%s' after sending %s", async (status, challenge, sent, advice) => {
  const headers = challenge ? { "www-authenticate": challenge } : {};
  const host = await serve((_, response) => response.writeHead(status, headers).end());
  const url = `http://${sent === "a password" ? "ann:secret@" : ""}${host}`;
  const api = apiAt(url, sent === "a token" ? { bearerToken: "t0ken" } : {});
  expect(await failureOf(api)).toBe(`http://${host} answered ${status}; ${advice}`);
});

test("gives up on an answer that never ends", async () => {
  const host = await serve((_, response) => response.write("{"));
  expect(await failureOf(apiAt(`http://${host}`, { timeoutMs: 50 }))).toContain("no answer within 0.05 s");
});

test("does not repeat a faulty URL", () => {
  expect(() => apiAt("ann:secret@prometheus")).toThrow(
    /^--prometheus needs a URL such as http:..localhost:9090$/,
  );
});
