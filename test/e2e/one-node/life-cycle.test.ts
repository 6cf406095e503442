import { X509Certificate } from "node:crypto";
import { expect, onTestFinished, test } from "vitest";
import { parseAllDocuments } from "yaml";
import { issueCertificate, VALIDITY_MS } from "../../../kube/serving-certificate.ts";

import { findCgroup, onlineCpus, processesFile, readKernel } from "../../lab/kernel.ts";
import { apply, kubectl } from "../../lab/kubectl.ts";
import { runInside } from "../../lab/namespaces.ts";
import { runOn } from "../../lab/nodes.ts";
import { CHART, helm, waitForSale } from "../../lab/release.ts";
import { pod, startPod } from "../../lab/workloads.ts";
import { agentField, cpusOf, eventually, IN_RELEASE, profileOf, usePolicy, without } from "../cluster.ts";
import { BATCH, BATCH_LIMITS, PINNED } from "../recovery.ts";
import { admitOversold, containersOf, during, releasePods } from "./life-cycle.ts";

const node = "node-1";
/** Room for three passes of each replica: one to make a successor, and two to wait and to serve it. */
const SHORT_LIFE_MS = 50_000;

async function plantShortLived(secret) {
  const stored = await kubectl(["get", "secret", secret, IN_RELEASE, "--output=jsonpath={.data.tls\\.crt}"]);
  const old = new X509Certificate(atob(stored));
  const names = old.subjectAltName.split(", ").map((name) => name.replace("DNS:", ""));
  const { ca, cert, key, expiresAtMs } = await issueCertificate(
    names,
    Date.now() - VALIDITY_MS + SHORT_LIFE_MS,
  );
  const data = { "ca.crt": btoa(ca), "tls.crt": btoa(cert), "tls.key": btoa(key) };
  await kubectl(["patch", "secret", secret, IN_RELEASE, `--patch=${JSON.stringify({ data })}`]);
  return { old, expiresAtMs };
}

async function servedAt(address) {
  return new X509Certificate(await runInside(["openssl", "s_client", "-connect", address], { input: "" }));
}

test("the webhook's and the master's certificates renew with no restart and no failed admission", async () => {
  const containers = () => releasePods("{.status.containerStatuses[*].containerID}");
  const before = await containers();
  const renew = async ([part, port]) => {
    const addresses = await releasePods(
      `{.status.podIP}:{.spec.containers[0].ports[?(@.name=='${port}')].containerPort}`,
      part,
    );
    expect(addresses).toHaveLength(2);
    const { old, expiresAtMs } = await plantShortLived(`gleaner-${part}-tls`);
    const replicas = addresses.map(async (address) => {
      await eventually(async () => expect(Date.parse((await servedAt(address)).validTo)).toBe(expiresAtMs));
      await eventually(async () => {
        const served = await servedAt(address);
        expect(Date.parse(served.validTo)).toBeGreaterThan(expiresAtMs);
        expect(served.fingerprint256).not.toBe(old.fingerprint256);
      });
    });
    await Promise.all(replicas);
  };
  const admissions = await during(
    Promise.all(Object.entries({ webhook: "https", master: "console" }).map(renew)),
    admitOversold,
  );
  expect(admissions.failures).toEqual([]);
  expect(admissions.done).toBeGreaterThan(0);
  await admitOversold();
  expect(await containers()).toEqual(before);
});

test("an upgrade of all three parts and its rollback, under churn, fail no admission, move no pin and lose no history", async () => {
  await waitForSale(node);
  const [service, pinned, batch] = await Promise.all([
    startPod("service"),
    startPod("pinned", PINNED),
    startPod("batch", BATCH),
  ]);
  const pin = await cpusOf(pinned);
  expect(pin).toHaveLength(1);
  const rest = without(await onlineCpus(node), pin);
  await eventually(async () => expect(await cpusOf(service)).toEqual(rest));
  const history = async () => ({
    journal: await runOn(
      node,
      "find /var/lib/gleaner -type f | sort | xargs -r cat | od -An -v -tx1 | tr -d ' \\n'",
    ),
    peaksSinceMs: JSON.parse(await runOn(node, "cat /run/gleaner/peaks.json")).value.startedAtMs,
    seconds: (await profileOf(node)).historySeconds,
  });
  const before = await eventually(async () => {
    const found = await history();
    expect(found.seconds).toBeDefined();
    return found;
  });
  const containers = await containersOf("service", "pinned", "batch");

  const roll = async (...command) => {
    const oldPods = await releasePods("{.metadata.name}");
    await helm(...command, "--wait");
    await eventually(async () => {
      const names = await kubectl(["get", "pods", IN_RELEASE, "--output=name"]);
      expect(oldPods.filter((name) => names.includes(name))).toEqual([]);
    });
  };
  const upgrade = async () => {
    // Every part has the log level among its arguments.
    await roll("upgrade", "gleaner", CHART, "--reuse-values", "--set=logLevel=warn").finally(() =>
      roll("rollback", "gleaner"),
    );
  };
  const kinds = [{}, BATCH, { class: "offline" }];
  const upgraded = upgrade();
  const [admissions, churn, readings] = await Promise.all([
    during(upgraded, admitOversold),
    during(upgraded, async (count) => {
      await startPod(`churn-${count}`, kinds[count % kinds.length]);
      await kubectl(["delete", "pod", `churn-${count}`, "--wait=false"]);
    }),
    during(upgraded, async () => {
      expect([await cpusOf(pinned), await cpusOf(service)]).toEqual([pin, rest]);
      expect(await readKernel(batch)).toMatchObject(BATCH_LIMITS);
    }),
  ]);
  for (const { done, failures } of [admissions, churn, readings]) {
    expect(failures).toEqual([]);
    expect(done).toBeGreaterThan(0);
  }
  expect(await containersOf("service", "pinned", "batch")).toBe(containers);

  // A change of policy makes the new leader write the profile.
  await usePolicy(node, {});
  await eventually(async () => {
    const after = await history();
    expect(after.seconds).toBeGreaterThanOrEqual(before.seconds);
    expect(after.journal.startsWith(before.journal)).toBe(true);
    expect(after.peaksSinceMs).toBe(before.peaksSinceMs);
    expect((await profileOf(node)).selling).toBe(true);
  });
});

test("master, webhook and the uninstall hook meet the restricted standard, and the node's process has no privilege but SYS_NICE", async () => {
  const labels = { "pod-security.kubernetes.io/enforce": "restricted" };
  await apply({ apiVersion: "v1", kind: "Namespace", metadata: { name: "restricted", labels } });
  onTestFinished(() => kubectl(["delete", "namespace", "restricted", "--wait=false"]));
  const rendered = await Promise.all(["manifest", "hooks"].map((part) => helm("get", part, "gleaner")));
  const workloads = parseAllDocuments(rendered.join("\n"))
    .map((each) => each.toJS())
    .filter((each) => each?.spec?.template);
  const admit = (name) => {
    const { spec } = workloads.find(({ metadata }) => metadata.name === name).spec.template;
    const object = {
      ...pod(name, { namespace: "restricted" }),
      spec: { ...spec, serviceAccountName: "default" },
    };
    return kubectl(["create", "--dry-run=server", "--filename=-"], JSON.stringify(object));
  };
  // The namespace gets its service account in a moment.
  for (const part of ["master", "webhook", "uninstall"])
    await eventually(() => admit(`gleaner-${part}`), 20_000);
  await expect(admit("gleaner-node")).rejects.toThrow(/violates PodSecurity/);

  const id = await agentField(node, ".status.containerStatuses[0].containerID");
  const cgroup = await findCgroup(node, id.replace("containerd://", ""));
  const [pid] = (await runOn(node, `cat ${processesFile(cgroup)}`)).split("\n");
  const status = await runOn(node, `cat /proc/${pid}/status`);
  const SYS_NICE = "800000";
  for (const [set, bits] of Object.entries({ Inh: "", Prm: SYS_NICE, Eff: SYS_NICE, Bnd: SYS_NICE, Amb: "" }))
    expect(status).toMatch(new RegExp(`^Cap${set}:\\s+0+${bits}$`, "m"));
  expect(status).toMatch(/^NoNewPrivs:\s+1$/m);
  expect(status).toMatch(/^Seccomp:\s+2$/m);
  const mounts = (await runOn(node, `cat /proc/${pid}/mounts`)).split("\n").map((line) => line.split(" "));
  const writable = mounts.flatMap(([, path, , options]) =>
    options.startsWith("rw") && path.startsWith("/host/") ? [path] : [],
  );
  // Below the CRI socket's folder are the runtime's own mounts.
  expect(writable.filter((path) => !/^\/host\/(cgroup|cri)\//.test(path)).sort()).toEqual([
    "/host/cgroup",
    "/host/journal",
    "/host/state",
  ]);
});
