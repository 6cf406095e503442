import { expect, test } from "vitest";
import { addressOf, readReply } from "./client.ts";

test("a name stays in its segment, and a search in its parameter", () => {
  const address = addressOf("/rules/{name}", {
    params: { name: "../me?x" },
    query: { search: "a&limit=1", offset: 0, mode: undefined },
  });
  expect(address).toBe("./api/v1/rules/..%2Fme%3Fx?search=a%26limit%3D1&offset=0");
});

test.each([
  [403, '{"message":"you may not"}', "you may not"],
  [502, "<html>Bad gateway</html>", "The answer (HTTP 502) did not come from Gleaner."],
  [200, "<html>Sign in</html>", "The answer (HTTP 200) did not come from Gleaner."],
  [500, '{"message":{}}', "The answer (HTTP 500) did not come from Gleaner."],
])("the answer %d %s is an error", async (status, body, message) => {
  await expect(readReply(new Response(body, { status }))).rejects.toMatchObject({
    status: status === 200 ? 0 : status,
    message,
  });
});
