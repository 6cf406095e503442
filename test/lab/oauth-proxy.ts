// The real oauth2-proxy, with an OpenID provider of our own that signs everybody in at once.
import { spawn } from "node:child_process";
import { generateKeyPairSync, randomBytes, sign } from "node:crypto";
import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { installOauthProxy } from "./conda.ts";
import { waitFor } from "./progress.ts";

const CLIENT = "console";

async function listen(server: Server): Promise<string> {
  await once(server.listen(0, "127.0.0.1"), "listening");
  return `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
}

async function startProvider(accessToken: string): Promise<{ issuer: string; server: Server }> {
  const { publicKey, privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  const server = createServer();
  const issuer = await listen(server);
  function idToken(): string {
    const now = Math.floor(Date.now() / 1000);
    const claims = {
      iss: issuer,
      aud: CLIENT,
      sub: "ada",
      email: "ada@example.com",
      email_verified: true,
      iat: now,
      exp: now + 3600,
    };
    const signed = [{ alg: "RS256", kid: "key" }, claims]
      .map((part) => Buffer.from(JSON.stringify(part)).toString("base64url"))
      .join(".");
    return `${signed}.${sign("sha256", Buffer.from(signed), privateKey).toString("base64url")}`;
  }
  server.on("request", (request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? "/", issuer);
    if (pathname === "/authorize") {
      const query = new URLSearchParams({ code: "granted", state: searchParams.get("state") ?? "" });
      response
        .writeHead(302, { location: `${searchParams.get("redirect_uri") ?? ""}?${query.toString()}` })
        .end();
      return;
    }
    const replies: Record<string, object> = {
      "/.well-known/openid-configuration": {
        issuer,
        authorization_endpoint: `${issuer}/authorize`,
        token_endpoint: `${issuer}/token`,
        jwks_uri: `${issuer}/keys`,
        id_token_signing_alg_values_supported: ["RS256"],
      },
      "/keys": { keys: [{ ...publicKey.export({ format: "jwk" }), kid: "key", alg: "RS256", use: "sig" }] },
      "/token": { token_type: "Bearer", expires_in: 3600, access_token: accessToken, id_token: idToken() },
    };
    response
      .writeHead(pathname in replies ? 200 : 404, { "content-type": "application/json" })
      .end(JSON.stringify(replies[pathname]));
  });
  return { issuer, server };
}

/** Serves `upstream` under `prefix` on the loopback, and passes it `accessToken` for whoever has signed in. */
export async function startOauthProxy({
  upstream,
  prefix,
  accessToken,
}: Record<"upstream" | "prefix" | "accessToken", string>): Promise<{ url: string; close: () => void }> {
  const [program, { issuer, server }] = await Promise.all([installOauthProxy(), startProvider(accessToken)]);
  const placeholder = createServer();
  const origin = await listen(placeholder);
  await once(placeholder.close(), "close");
  const flags = {
    "http-address": origin,
    "proxy-prefix": `${prefix}/oauth2`,
    "redirect-url": `${origin}${prefix}/oauth2/callback`,
    upstream: `${upstream}${prefix}/`,
    provider: "oidc",
    "oidc-issuer-url": issuer,
    "client-id": CLIENT,
    "client-secret": "unchecked",
    "email-domain": "*",
    "cookie-secret": randomBytes(16).toString("hex"),
    "cookie-secure": "false",
    "pass-access-token": "true",
    "skip-provider-button": "true",
  };
  const child = spawn(
    program,
    Object.entries(flags).map(([name, value]) => `--${name}=${value}`),
    { stdio: ["ignore", "ignore", "inherit"] },
  );
  function close(): void {
    child.kill();
    server.close().closeAllConnections();
  }
  await waitFor("oauth2-proxy to listen", async () => (await fetch(`${origin}/ping`)).ok).catch(
    (error: unknown) => {
      close();
      throw error;
    },
  );
  return { url: `${origin}${prefix}/`, close };
}
