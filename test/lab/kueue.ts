// Real Kueue, built from its Go module and installed by the chart in it. Only its test builds it.
import { cpSync, readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { stringify } from "yaml";
import { cached, digest } from "./cache.ts";
import { runContained } from "./cgroups.ts";
import { buildFromScratch, save } from "./images.ts";
import { kubectl } from "./kubectl.ts";
import { runInside } from "./namespaces.ts";
import { loadImages } from "./nodes.ts";
import { LEAN } from "./programs.ts";
import { step } from "./progress.ts";

const MODULE = join(import.meta.dirname, "programs", "kueue");
const IN_NAMESPACE = "--namespace=kueue-system";

/** The folder that holds the program `kueue` and its `chart`. */
function buildKueue(): Promise<string> {
  const name = `kueue-${digest(...readdirSync(MODULE).map((file) => readFileSync(join(MODULE, file))))}`;
  return cached(name, (folder) =>
    step("building Kueue", async (report) => {
      const options = { cwd: MODULE, env: { CGO_ENABLED: "0", GOWORK: "off" }, onLine: report };
      const build = ["go", "build", "-v", "-buildvcs=false", ...LEAN, "-ldflags=-s -w", "-o", `${folder}/`];
      await runContained([...build, "sigs.k8s.io/kueue/cmd/kueue"], options);
      const source = await runContained(["go", "list", "-m", "-f", "{{.Dir}}", "sigs.k8s.io/kueue"], options);
      cpSync(join(source, "charts", "kueue"), join(folder, "chart"), { recursive: true });
    }),
  );
}

/** `settings` go into Kueue's Configuration. */
export async function installKueue(settings: object): Promise<void> {
  const folder = await buildKueue();
  const [repository, tag] = ["localhost/kueue", basename(folder)];
  await buildFromScratch(`${repository}:${tag}`, ["/manager"], { "/manager": join(folder, "kueue") });
  await loadImages("node-1", [await save(`${repository}:${tag}`)]);
  const configuration = {
    apiVersion: "config.kueue.x-k8s.io/v1beta2",
    kind: "Configuration",
    integrations: { frameworks: ["batch/job", "pod"] },
    ...settings,
  };
  const values = {
    controllerManager: {
      nodeSelector: { "kubernetes.io/hostname": "node-1" },
      readinessProbe: { periodSeconds: 2 },
      manager: {
        image: { repository, tag, pullPolicy: "Never" },
        resources: { requests: { cpu: "10m", memory: "64Mi" } },
        podSecurityContext: { runAsUser: 65532 },
      },
    },
    managerConfig: { controllerManagerConfigYaml: stringify(configuration) },
  };
  const install = ["helm", "upgrade", "--install", "kueue", join(folder, "chart"), IN_NAMESPACE];
  await runInside([...install, "--create-namespace", "--take-ownership", "--wait", "--values=-"], {
    input: JSON.stringify(values),
  });
}

export async function uninstallKueue(): Promise<void> {
  // Only a running Kueue removes the finalizers of these.
  await kubectl(["delete", "workloads,localqueues,clusterqueues,cohorts,resourceflavors", "--all"]);
  // Helm must not wait: Kubernetes may make the aggregated ClusterRoles again, which the next install takes over.
  await runInside(["helm", "uninstall", "kueue", IN_NAMESPACE]);
  await kubectl(["wait", "pods", "--all", IN_NAMESPACE, "--for=delete", "--timeout=2m"]);
}
