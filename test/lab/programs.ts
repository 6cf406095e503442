import { existsSync, readdirSync, readFileSync, renameSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { cached, digest, isCached } from "./cache.ts";
import { runContained } from "./cgroups.ts";
import { comesFromConda, installFromConda } from "./conda.ts";
import { step } from "./progress.ts";

const MODULES = join(import.meta.dirname, "programs");
const CLUSTER = join(MODULES, "cluster");
const COREDNS = join(MODULES, "coredns");
const RUNC = "github.com/opencontainers/runc";

const goMod = readFileSync(join(CLUSTER, "go.mod"), "utf8");
const packages = /^tool \(([^)]*)\)/m.exec(goMod)?.[1]?.trim().split(/\s+/) ?? [];
const [, tag = "", major = "", minor = ""] = /k8s\.io\/kubernetes (v(\d+)\.(\d+)\S*)/.exec(goMod) ?? [];
/** The Kubernetes that is built from source. */
export const SOURCE_VERSION = tag.slice(1);
const versionFlags = Object.entries({ gitVersion: tag, gitMajor: major, gitMinor: minor })
  .map(([name, value]) => `-X k8s.io/component-base/version.${name}=${value}`)
  .join(" ");

export const LEAN = ["-gcflags=all=-dwarf=false", "-tags=no_btrfs,no_devmapper,no_zfs,grpcnotrace"];
const BUILDS = [
  { module: CLUSTER, cgo: "0", flags: LEAN, packages: packages.filter((name) => name !== RUNC) },
  { module: CLUSTER, cgo: "1", flags: ["-tags=seccomp"], packages: [RUNC] },
  { module: COREDNS, cgo: "0", flags: LEAN, packages: ["."] },
];
const BUILDS_BESIDE_CONDA = BUILDS.map((part) => ({
  ...part,
  packages: part.packages.filter((name) => !comesFromConda(basename(name))),
})).filter((part) => part.packages.length > 0);
const NAMES = [...packages.map((name) => (name.includes("etcd") ? "etcd" : basename(name))), "coredns"];

const cacheName = `programs-${digest(
  ...[CLUSTER, COREDNS].flatMap((module) =>
    readdirSync(module).map((file) => readFileSync(join(module, file))),
  ),
)}`;

/** What Go builds for a version. A whole build that is there already serves every version. */
function planBuild(version: string): { name: string; title: string; builds: typeof BUILDS } {
  return version === SOURCE_VERSION || isCached(cacheName)
    ? { name: cacheName, title: `Kubernetes ${tag} and its runtime`, builds: BUILDS }
    : {
        name: `beside-conda-${cacheName}`,
        title: "containerd, crictl, etcd and CoreDNS",
        builds: BUILDS_BESIDE_CONDA,
      };
}

export function needsGoBuild(version: string): boolean {
  return !process.env.GLEANER_LAB_BIN && !isCached(planBuild(version).name);
}

async function build(builds: typeof BUILDS, folder: string, report: (detail: string) => void): Promise<void> {
  for (const [index, { module, cgo, flags, packages }] of builds.entries()) {
    const options = { cwd: module, env: { CGO_ENABLED: cgo, GOWORK: "off" } };
    const all = await runContained(["go", "list", "-deps", ...flags, ...packages], {
      ...options,
      onLine: report,
    });
    const total = all.split("\n").length;
    let done = 0;
    await runContained(
      ["go", "build", "-v", "-buildvcs=false", ...flags, `-ldflags=-s -w ${versionFlags}`]
        .concat(["-o", `${folder}/`])
        .concat(packages),
      {
        ...options,
        onLine: () => report(`part ${index + 1} of ${builds.length}, package ${++done} of ${total}`),
      },
    );
  }
  renameSync(join(folder, "server"), join(folder, "etcd"));
}

function prepareBuild(version: string): Promise<string> {
  const { name, title, builds } = planBuild(version);
  return cached(name, (folder) => step(`building ${title}`, (report) => build(builds, folder, report)));
}

/** The paths of Kubernetes, containerd, runc, etcd, Helm, crictl and CoreDNS. */
export async function preparePrograms(version: string): Promise<string[]> {
  // This comes first, so that a version that conda-forge lacks fails before the long build.
  const installed = version === SOURCE_VERSION ? undefined : await installFromConda(version);
  const given = process.env.GLEANER_LAB_BIN;
  const built = given ? resolve(given) : await prepareBuild(version);
  const paths = NAMES.map((name) => join(installed && comesFromConda(name) ? installed : built, name));
  const missing = paths.filter((path) => !existsSync(path));
  if (missing.length === 0) return paths;
  const source = given ? `GLEANER_LAB_BIN is ${given}, which` : "the cache";
  throw new Error(`${source} lacks ${missing.map((path) => basename(path)).join(", ")}`);
}
