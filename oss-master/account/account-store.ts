// The account's four ConfigMaps: the ledger, which each save writes, and an archive for each grouping, written hourly.

import { promisify } from "node:util";
import { gunzip, gzip } from "node:zlib";
import { z } from "zod";
import { isFiled, shrinkArchive, withPeriod } from "../../core/account/archive.ts";
import { type Grouping, GROUPINGS, type Period } from "../../core/account/figures.ts";
import { isClosed, type Ledger, newLedger, periodOf, shrinkLedger } from "../../core/account/ledger.ts";
import {
  formatArchive,
  formatLedger,
  parseArchive,
  parseLedger,
  STORED_VERSION,
} from "../../core/account/stored.ts";
import { apiPath, type KubeClient } from "../../kube/client.ts";

const LEDGER = "gleaner-account";
const archiveName = (by: Grouping): string => `${LEDGER}-${by}s`;
export const ACCOUNT_CONFIG_MAPS = [LEDGER, ...GROUPINGS.map(archiveName)];

/** The version is in the key, so that a master of another version leaves this one's account as it is. */
const KEY = `account-v${STORED_VERSION}.json.gz`;
const MAX_STORED_BYTES = 900 * 1024;
const MAX_UNPACKED_BYTES = 32 * 2 ** 20;

const configMapSchema = z.object({
  metadata: z.object({ resourceVersion: z.string() }),
  binaryData: z.record(z.string(), z.string()).default({}),
});

interface Place {
  client: KubeClient;
  /** Gleaner's. */
  namespace: string;
  signal?: AbortSignal;
}

interface Stored<T> {
  name: string;
  resourceVersion: string;
  /** Undefined if there is none yet. */
  value: T | undefined;
}

/** Nothing is saved over it. The agents keep their figures until an operator has decided. */
export class DamagedAccountError extends Error {
  constructor(name: string, cause: unknown) {
    super(`the ConfigMap ${name} cannot be read; restore it from a backup, or delete it to start it anew`, {
      cause,
    });
  }
}

const pathOf = (namespace: string, name: string): string =>
  apiPath`/api/v1/namespaces/${namespace}/configmaps/${name}`;

async function load<T>(
  { client, namespace, signal }: Place,
  name: string,
  parse: (text: string) => T,
): Promise<Stored<T>> {
  const path = pathOf(namespace, name);
  const { metadata, binaryData } = await client.request({ path, schema: configMapSchema, signal });
  const packed = binaryData[KEY];
  const value =
    packed === undefined
      ? undefined
      : await promisify(gunzip)(Buffer.from(packed, "base64"), { maxOutputLength: MAX_UNPACKED_BYTES })
          .then((text) => parse(text.toString()))
          .catch((error: unknown) => Promise.reject(new DamagedAccountError(name, error)));
  return { name, ...metadata, value };
}

/** Gives the stored size. Fails with 409 if anyone has written since `stored` was read. */
async function save(
  { client, namespace, signal }: Place,
  { name, resourceVersion }: Stored<unknown>,
  content: { format(): string; shrink(share: number): void },
): Promise<number> {
  let packed = await promisify(gzip)(content.format());
  while (packed.length > MAX_STORED_BYTES) {
    content.shrink((0.97 * MAX_STORED_BYTES) / packed.length);
    packed = await promisify(gzip)(content.format());
  }
  await client.request({
    method: "PATCH",
    path: pathOf(namespace, name),
    body: { metadata: { resourceVersion }, binaryData: { [KEY]: packed.toString("base64") } },
    schema: z.unknown(),
    signal,
  });
  return packed.length;
}

/** Every period of a grouping, oldest first. */
export async function loadPeriods(client: KubeClient, namespace: string, by: Grouping): Promise<Period[]> {
  // In this order, no period can leave the ledger between the two reads and be in neither.
  const ledger = await load({ client, namespace }, LEDGER, parseLedger);
  const archive = await load({ client, namespace }, archiveName(by), parseArchive);
  const periods = archive.value ?? [];
  const open = ledger.value && periodOf(ledger.value, by);
  return open && !isFiled(periods, open) ? [...periods, open] : periods;
}

/**
 * Lets `update` change the open period, and saves that. A closed period is filed first. A leader may stop after any
 * write, and the next one goes on from there. Gives the ledger's size.
 */
export async function updateLedger(
  place: Place,
  now: number,
  update: (ledger: Ledger) => Promise<void>,
): Promise<number> {
  async function file(closed: Period, by: Grouping): Promise<void> {
    const stored = await load(place, archiveName(by), parseArchive);
    if (isFiled(stored.value ?? [], closed)) return;
    let periods = withPeriod(stored.value ?? [], closed, by);
    await save(place, stored, {
      format: () => formatArchive(periods),
      shrink: (share) => void (periods = shrinkArchive(periods, by, share)),
    });
  }

  const stored = await load(place, LEDGER, parseLedger);
  let ledger = stored.value ?? newLedger(Math.floor(now));
  if (isClosed(ledger)) {
    for (const by of GROUPINGS) await file(periodOf(ledger, by), by);
    ledger = newLedger(ledger.end, ledger.meters);
  }
  await update(ledger);
  return save(place, stored, {
    format: () => formatLedger(ledger),
    shrink: (share) => shrinkLedger(ledger, share),
  });
}
