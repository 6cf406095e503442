// Ready programs from conda-forge, for the versions of Kubernetes that the lab does not build, and an OAuth proxy.
import { rmSync } from "node:fs";
import { join } from "node:path";
import { cached, digest, isCached } from "./cache.ts";
import { CACHE } from "./paths.ts";
import { step } from "./progress.ts";
import { findProgram } from "./requirements.ts";
import { run } from "./shell.ts";

const INSTALLERS = ["micromamba", "mamba", "conda"];
const TIMEOUT_MS = 600_000;

/** conda-forge has no containerd or crictl, and its etcd and CoreDNS are years old. */
export function comesFromConda(program: string): boolean {
  return program.startsWith("kube") || ["helm", "runc"].includes(program);
}

const packagesOf = (version: string): string[] => [
  ...[`kubernetes-server=${version}`, `kubernetes-client=${version}`],
  ...["kubernetes-helm=4", "runc=1"],
];
const cacheName = (version: string): string => `kubernetes-${version}-${digest(...packagesOf(version))}`;
const findInstaller = (): string | undefined => INSTALLERS.find((name) => findProgram(name) !== undefined);

export function lacksConda(version: string): boolean {
  return !isCached(cacheName(version)) && findInstaller() === undefined;
}

async function install(name: string, what: string, packages: readonly string[]): Promise<string> {
  // An environment cannot be moved, so it is made in place, and the cache's entry only says that it is whole.
  const environment = join(CACHE, `${name}-environment`);
  await cached(name, () =>
    step(`installing ${what} from conda-forge`, (report) => {
      rmSync(environment, { recursive: true, force: true });
      const create = [findInstaller() ?? "conda", "create", "--yes", "--prefix", environment];
      return run([...create, "--override-channels", "--channel", "conda-forge", ...packages], {
        onLine: report,
        timeoutMs: TIMEOUT_MS,
      });
    }),
  );
  return join(environment, "bin");
}

/** The folder that holds this version of Kubernetes, Helm and runc. */
export function installFromConda(version: string): Promise<string> {
  return install(cacheName(version), `Kubernetes ${version}, Helm and runc`, packagesOf(version));
}

/** The program's path. */
export async function installOauthProxy(): Promise<string> {
  const name = "oauth2-proxy";
  return findProgram(name) ?? join(await install(`${name}-7`, name, [`${name}=7`]), name);
}
