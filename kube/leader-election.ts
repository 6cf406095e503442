import type { Logger } from "pino";
import { messageOf } from "../core/base/errors.ts";
import { pause } from "../daemon/back-off.ts";
import { RepeatedProblems } from "../daemon/repeated-problems.ts";
import { ApiError, ignoreNotFound, type KubeClient } from "./client.ts";
import { type Lease, leaseSchema } from "./resources.ts";

export interface ElectionTiming {
  /** Must not jump. Replicas never compare their clocks. */
  nowMs: () => number;
  /** A standby takes a Lease that it has seen unchanged for this long. */
  leaseSeconds: number;
  /** A term ends this long after the last renewal was sent. The rest of the Lease is for writes on their way. */
  termMs: number;
  renewEveryMs: number;
  pollEveryMs: number;
}

const REAL_TIME: ElectionTiming = {
  nowMs: () => performance.now(),
  leaseSeconds: 20,
  termMs: 15_000,
  renewEveryMs: 2000,
  pollEveryMs: 1000,
};
const REQUEST_TIMEOUT_MS = 5000;
const MISSING = "missing";

export interface ElectionOptions {
  client: KubeClient;
  /** Of the Lease. */
  path: string;
  /** For making the Lease when it is missing. */
  newMetadata: (signal: AbortSignal) => Promise<object>;
  /** Different for each process. */
  identity: string;
  log: Logger;
  signal: AbortSignal;
  timing?: ElectionTiming;
}

export interface LeaderTerm {
  /** Aborted when the Lease is lost or the process is stopping. */
  signal: AbortSignal;
  /** Refuses to write once another replica could lead. After a clean stop it still works until `lead` returns. */
  client: KubeClient;
}

/**
 * Stands by, and calls `lead` for each term in which this process holds the Lease, until the signal. `lead` should
 * resolve soon after its term's signal. Only a failure of `lead` ends this early.
 */
export async function leadWhenElected(
  { client, path, newMetadata, identity, log, signal, timing = REAL_TIME }: ElectionOptions,
  lead: (term: LeaderTerm) => Promise<void>,
): Promise<void> {
  const { nowMs, leaseSeconds, termMs } = timing;
  const exchange = { path, schema: leaseSchema, timeoutMs: REQUEST_TIMEOUT_MS };
  let seen: { record: string; sinceMs: number } | undefined;
  let hasSeenHolder = false;
  /** When our term ends. Undefined while the Lease is not ours. */
  let endsAtMs: number | undefined;
  /** The Lease as we last wrote it, which spares a renewal a read. */
  let ours: Lease | undefined;
  const problems = new RepeatedProblems();

  /** Fails with 409 if anyone has written since `lease` was read. */
  function write({ metadata }: Lease, spec: object, cancel?: AbortSignal): Promise<Lease> {
    return client.request({ ...exchange, method: "PATCH", body: { metadata, spec }, signal: cancel });
  }

  /** A PUT makes a Lease, and RBAC can hold it to one name. With no resourceVersion it never replaces one. */
  async function create(spec: object, cancel: AbortSignal): Promise<Lease> {
    const body = { metadata: await newMetadata(cancel), spec };
    const lease = await client.request({ ...exchange, method: "PUT", body, signal: cancel });
    log.warn("made the missing Lease");
    return lease;
  }

  /**
   * A Lease that is missing, or blank after it had a holder, may hide a leader whose term still runs. That leader may
   * take it at once, and the others wait as for a silent holder. The wait also lets an installer make the Lease first.
   */
  function isFree(lease: Lease | undefined): boolean {
    const { holderIdentity = "", renewTime = "", leaseDurationSeconds = leaseSeconds } = lease?.spec ?? {};
    const record = lease ? `${holderIdentity} ${renewTime}` : MISSING;
    if (seen?.record !== record) seen = { record, sinceMs: nowMs() };
    if (nowMs() - seen.sinceMs >= leaseDurationSeconds * 1000) return true;
    if (holderIdentity !== "") return false;
    const wasReleased = renewTime !== "";
    const isNew = lease !== undefined && !hasSeenHolder;
    return wasReleased || isNew || (endsAtMs !== undefined && nowMs() < endsAtMs);
  }

  /** Takes or renews the Lease, unless it is another's. */
  async function claim(cancel: AbortSignal): Promise<"held" | "another's" | "unknown"> {
    try {
      const lease = ours ?? (await client.request({ ...exchange, signal: cancel }).catch(ignoreNotFound));
      ours = undefined;
      const { holderIdentity = "", leaseTransitions = -1 } = lease?.spec ?? {};
      hasSeenHolder ||= holderIdentity !== "";
      if (holderIdentity !== identity && !isFree(lease)) {
        problems.clear();
        return "another's";
      }
      const sentAtMs = nowMs();
      const now = microTime(new Date());
      const taking = { holderIdentity: identity, acquireTime: now, leaseTransitions: leaseTransitions + 1 };
      const renewal = { renewTime: now, leaseDurationSeconds: leaseSeconds };
      const spec = holderIdentity === identity ? renewal : { ...taking, ...renewal };
      ours = await (lease ? write(lease, spec, cancel) : create(spec, cancel));
      seen = undefined;
      endsAtMs = sentAtMs + termMs;
      problems.clear();
      return "held";
    } catch (error) {
      // Unlike a holder's record, absence does not show what happened while we could not look.
      if (seen?.record === MISSING) seen = undefined;
      const problem = messageOf(error);
      const lostRace = error instanceof ApiError && error.status === 409;
      if (problems.record(problem) && !lostRace && !cancel.aborted) {
        log.warn({ problem }, "cannot reach the Lease; retrying");
      }
      return "unknown";
    }
  }

  async function release(triesLeft = 1): Promise<void> {
    try {
      const lease = await client.request(exchange).catch(ignoreNotFound);
      if (lease?.spec.holderIdentity === identity) await write(lease, { holderIdentity: null });
    } catch (error) {
      // A renewal that we cancelled can still arrive in between.
      if (error instanceof ApiError && error.status === 409 && triesLeft > 0) return release(triesLeft - 1);
      log.warn({ problem: messageOf(error) }, "cannot release the Lease; it will expire");
    }
  }

  async function serveTerm(): Promise<void> {
    const term = new AbortController();
    const end = (): void => term.abort();
    let isLost = false;
    // Asked before each write too: a process that was frozen runs other work before its timers.
    function holds(): boolean {
      isLost ||= endsAtMs === undefined || nowMs() >= endsAtMs;
      if (isLost) end();
      return !isLost;
    }
    async function keepRenewing(): Promise<void> {
      for (;;) {
        await pause(timing.renewEveryMs, term.signal);
        if (!holds() || term.signal.aborted) return;
        if ((await claim(term.signal)) === "another's") endsAtMs = undefined;
        holds();
      }
    }
    const fenced: KubeClient = {
      lines: (...request) => client.lines(...request),
      request: (request) =>
        (request.method ?? "GET") === "GET" || holds()
          ? client.request(request)
          : Promise.reject(new ApiError(0, "this replica no longer leads")),
    };

    log.info({ identity }, "leading");
    signal.addEventListener("abort", end);
    const watchdog = setInterval(holds, timing.pollEveryMs / 4);
    const renewing = keepRenewing();
    try {
      await lead({ signal: term.signal, client: fenced });
    } finally {
      const wasHeld = holds();
      isLost = true;
      end();
      clearInterval(watchdog);
      signal.removeEventListener("abort", end);
      await renewing;
      if (wasHeld) await release();
      else log.warn("lost the Lease; standing by");
    }
  }

  const isStopping = (): boolean => signal.aborted;
  log.info({ identity }, "standing by");
  while (!isStopping()) {
    if ((await claim(signal)) === "held") await (isStopping() ? release() : serveTerm());
    await pause(timing.pollEveryMs, signal);
  }
}

/** A Lease's times must have exactly six decimals. */
function microTime(date: Date): string {
  return date.toISOString().replace("Z", "000Z");
}
