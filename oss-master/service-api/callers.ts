import { createHash } from "node:crypto";
import { LRUCache } from "lru-cache";
import { z } from "zod";
import { TokenBucket } from "../../core/eviction/token-bucket.ts";
import { RequestError } from "../../core/service-api/common.ts";
import { mapConcurrently } from "../../daemon/concurrency.ts";
import { LoadCache } from "../../daemon/load-cache.ts";
import type { KubeClient } from "../../kube/client.ts";

/** For how long a revoked token or right can still read from the master's caches. */
const REVIEW_MS = 10_000;
const REVIEW_TIMEOUT_MS = 5000;
const MOST_CALLERS = 1000;
/** Anyone can send a token, and each new one costs the API server a review. */
const NEW_TOKEN_RATE = { burst: 100, perSecond: 20 };
const SEARCH = { keepMs: 30_000, mostNamespaces: 500 };

export interface Right {
  verb: string;
  group: string;
  resource: string;
  subresource?: string;
  /** Unset: in the whole cluster. */
  namespace?: string;
  name?: string;
}

export interface Caller {
  username: string;
  groups: string[];
  /** Acts with the caller's own credentials. */
  client: KubeClient;
  may(right: Right): Promise<boolean>;
  /** Those of the candidates in which the caller has the right. One that is newly granted can take a while to show. */
  whereMay(right: Right, candidates: () => Promise<string[]>): Promise<string[]>;
}

const identitySchema = z.object({
  status: z.object({ userInfo: z.object({ username: z.string(), groups: z.array(z.string()).default([]) }) }),
});
type CallerIdentity = z.infer<typeof identitySchema>["status"]["userInfo"];

export async function identify(client: KubeClient): Promise<CallerIdentity> {
  const { status } = await client.request({
    method: "POST",
    path: "/apis/authentication.k8s.io/v1/selfsubjectreviews",
    body: { apiVersion: "authentication.k8s.io/v1", kind: "SelfSubjectReview" },
    schema: identitySchema,
    timeoutMs: REVIEW_TIMEOUT_MS,
  });
  if (status.userInfo.username === "system:anonymous")
    throw new RequestError(401, "these credentials name nobody");
  return status.userInfo;
}

async function review(client: KubeClient, resourceAttributes: Right): Promise<boolean> {
  const { status } = await client.request({
    method: "POST",
    path: "/apis/authorization.k8s.io/v1/selfsubjectaccessreviews",
    body: {
      apiVersion: "authorization.k8s.io/v1",
      kind: "SelfSubjectAccessReview",
      spec: { resourceAttributes },
    },
    schema: z.object({ status: z.object({ allowed: z.boolean() }) }),
    timeoutMs: REVIEW_TIMEOUT_MS,
  });
  return status.allowed;
}

/**
 * Gives a function that finds out who holds a token. Both reviews are sent with that token, so the master needs no
 * right for them, and the API server judges the caller exactly as it would judge kubectl.
 */
export function authenticator(
  clientOf: (token: string) => KubeClient,
  nowMs = (): number => performance.now(),
): (token: string) => Promise<Caller> {
  const identities = new LoadCache<CallerIdentity>({ keepMs: REVIEW_MS, maxEntries: MOST_CALLERS, nowMs });
  const answers = new LoadCache<boolean>({ keepMs: REVIEW_MS, maxEntries: 20 * MOST_CALLERS, nowMs });
  const searches = new LoadCache<string[]>({ keepMs: SEARCH.keepMs, maxEntries: MOST_CALLERS, nowMs });
  /** These pass the rate limit, so that a flood of bad tokens locks out nobody who is at work. */
  const onceValid = new LRUCache<string, true>({ max: MOST_CALLERS });
  const newTokens = new TokenBucket(NEW_TOKEN_RATE);

  async function admit(digest: string, client: KubeClient): Promise<CallerIdentity> {
    if (!onceValid.delete(digest) && !newTokens.take(nowMs())) {
      throw new RequestError(429, "too many new tokens at once; try again", { "retry-after": "1" });
    }
    const identity = await identify(client);
    onceValid.set(digest, true);
    return identity;
  }

  return async (token) => {
    const digest = createHash("sha256").update(token).digest("base64");
    const client = clientOf(token);
    const keyOf = ({ verb, group, resource, subresource, namespace, name }: Right): string =>
      JSON.stringify([digest, verb, group, resource, subresource, namespace, name]);
    const may = (right: Right): Promise<boolean> => answers.get(keyOf(right), () => review(client, right));
    async function narrow(right: Right, namespaces: readonly string[]): Promise<string[]> {
      const allowed = await mapConcurrently(namespaces, (namespace) => may({ ...right, namespace }));
      return namespaces.filter((_, index) => allowed[index]);
    }
    return {
      ...(await identities.get(digest, () => admit(digest, client))),
      client,
      may,
      async whereMay(right, candidates) {
        const search = async (): Promise<string[]> =>
          narrow(right, (await candidates()).slice(0, SEARCH.mostNamespaces));
        return narrow(right, await searches.get(keyOf(right), search));
      },
    };
  };
}
