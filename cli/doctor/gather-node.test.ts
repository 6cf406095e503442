import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import { tmpdir } from "node:os";
import { dirname, join, relative } from "node:path";
import { promisify } from "node:util";
import { Server, ServerCredentials } from "@grpc/grpc-js";
import { expect, onTestFinished, test, vi } from "vitest";
import { runtimeinfo } from "../../proto/generated/runtime-info.js";
import { readContainerdConfig, readKubeletSettings } from "./config-files.ts";
import { gatherNode } from "./gather-node.ts";
import { Malformed, Unknown } from "./pure/finding.ts";

/** A machine in a folder, whose processes 7 and 8 see that folder as their root. */
function machine(files) {
  const root = mkdtempSync(join(tmpdir(), "doctor-"));
  onTestFinished(() => rmSync(root, { recursive: true }));
  const write = (more) => {
    for (const [path, text] of Object.entries(more)) {
      mkdirSync(dirname(join(root, path)), { recursive: true });
      writeFileSync(join(root, path), text);
    }
  };
  write({ "proc/7/stat": "", "proc/8/stat": "", "run/containerd/.keep": "", "run/nri/.keep": "", ...files });
  for (const pid of [7, 8]) symlinkSync(root, join(root, `proc/${pid}/root`));
  mkdirSync(join(root, "var"), { recursive: true });
  symlinkSync("../run", join(root, "var/run"));
  return { root, write };
}

/** Answers as containerd 1.7 does: it has no RuntimeConfig. */
async function serveRuntime(socket, { hasCri = true } = {}) {
  const config = {
    containerd: { defaultRuntimeName: "crun", runtimes: { crun: { options: { SystemdCgroup: true } } } },
  };
  const cri = {
    "/runtime.v1.RuntimeService/Version": runtimeinfo.VersionResponse.encode({
      runtimeName: "containerd",
      runtimeVersion: "v1.7.24",
    }),
    "/runtime.v1.RuntimeService/Status": runtimeinfo.StatusResponse.encode({
      info: { config: JSON.stringify(config) },
    }),
  };
  const replies = {
    ...(hasCri && cri),
    "/containerd.services.introspection.v1.Introspection/Server": runtimeinfo.ServerResponse.encode({
      pid: 7,
    }),
  };
  const server = new Server();
  for (const [method, writer] of Object.entries(replies)) {
    const bytes = Buffer.from(writer.finish());
    server.register(
      method,
      (_, reply) => reply(null, bytes),
      (it) => it,
      (it) => it,
      "unary",
    );
  }
  await promisify(server.bindAsync.bind(server))(`unix://${socket}`, ServerCredentials.createInsecure());
  onTestFinished(() => server.forceShutdown());
}

const socketRow = (flags, state, path) =>
  `0000000000000000: 00000002 00000000 ${flags} 0001 ${state}  4242 ${path}\n`;

test("finds everything through the running runtime and kubelet, and never connects to NRI", async () => {
  const { root, write } = machine({
    "proc/7/cmdline": "/usr/bin/containerd\0-c\0/etc/c.toml\0",
    "proc/7/net/unix":
      socketRow("00010000", "01", "/var/run/nri/nri.sock") +
      socketRow("00000000", "03", "/var/run/nri/nri.sock"),
    "proc/8/cmdline": "/usr/bin/kubelet\0--config=/k.yaml\0--config-dir\0/k.d\0--root-dir=/data\0",
    "etc/c.toml": "version = 2",
    "k.yaml": "\uFEFFcpuManagerPolicy: none\r\n",
    "k.d/10.conf": "cpuManagerPolicy: static",
    "k.d/20.bak": "cpuManagerPolicy: none",
    "data/cpu_manager_state": '{"policyName":"static"}',
    "sys/fs/cgroup/cgroup.controllers": "cpu memory\n",
    "sys/fs/cgroup/kubepods.slice/cpu.max": "max",
  });
  await serveRuntime(join(root, "run/containerd/containerd.sock"));
  let calls = 0;
  const nri = createServer(() => calls++).listen(join(root, "run/nri/nri.sock"));
  onTestFinished(() => void nri.close());
  await once(nri, "listening");

  expect(await gatherNode({}, root)).toMatchObject({
    isAgentPod: false,
    runtime: {
      version: "1.7.24",
      driver: "systemd",
      handler: "crun",
      config: { path: "/etc/c.toml", files: [{ version: 2 }] },
      nriSocket: "listening",
      nriConnections: 1,
    },
    kubelet: { policy: "static", configured: { policy: "static", file: "/k.d/10.conf" } },
    kernel: {
      cgroupVersion: 2,
      missingControllers: ["cpuset"],
      driver: "systemd",
      has: { rootUsage: false, quota: true, pressure: false, reclaim: false },
    },
  });
  write({ "proc/7/net/unix": socketRow("00010000", "01", "/run/other.sock") });
  expect((await gatherNode({}, root)).runtime.nriSocket).toBe("stale");
  expect(calls).toBe(0);
});

test.each([
  [{ "proc/8/cmdline": "/usr/local/bin/k3s agent   \0" }, { name: "k3s", role: "agent" }],
  [{ "proc/8/cmdline": "/usr/bin/rke2\0server\0" }, { name: "RKE2", role: "server" }],
  [{ "proc/7/cmdline": "containerd\0--config=/etc/k0s/containerd.toml\0" }, { name: "k0s" }],
  [{ "etc/os-release": 'NAME=x\r\nID="bottlerocket"\r\n' }, { name: "Bottlerocket" }],
  [{ "usr/bin/nodeadm": "" }, { name: "EKS" }],
  [{ "proc/8/cmdline": "k3s server\0", "proc/8/status": "NSpid:\t8\t1\n" }, undefined],
  [{ "proc/8/cmdline": "tail\0/var/lib/rancher/k3s/log\0" }, undefined],
])("tells the platform from %j", async (files, expected) => {
  const { root } = machine({ "proc/1/stat": "", ...files });
  symlinkSync(root, join(root, "proc/1/root"));
  await serveRuntime(join(root, "run/containerd/containerd.sock"));
  const { platform } = await gatherNode({}, root);
  expect(platform && { name: platform.name, role: platform.role }).toEqual(expected);
});

test("a laptop is no node, even with Docker's containerd and kind's kubelet", async () => {
  const { root } = machine({ "proc/8/cmdline": "kubelet\0", "proc/8/status": "NSpid:\t8\t200\n" });
  expect(await gatherNode({}, root)).toBeInstanceOf(Unknown);
  const criSocket = join(root, "run/containerd/containerd.sock");
  await serveRuntime(criSocket, { hasCri: false });
  expect(await gatherNode({}, root)).toBeInstanceOf(Unknown);
  expect((await gatherNode({ criSocket }, root)).runtime.fault).toBe("no-cri");
});

test.each([
  ["0::/", true],
  ["0::/../agent", false],
])("in a pod with the node's PIDs, an agent in the cgroup %s is its own: %s", async (cgroup, isAgentPod) => {
  vi.stubEnv("KUBERNETES_SERVICE_HOST", "kubernetes");
  onTestFinished(() => vi.unstubAllEnvs());
  const { root, write } = machine({ "proc/8/cmdline": "kubelet\0", "proc/self/cgroup": "0::/" });
  write({ "proc/9/cmdline": "node\0/gleaner.mjs\0node\0", "proc/9/cgroup": cgroup });
  expect(await gatherNode({}, root)).toMatchObject({ isAgentPod });
});

test("in the agent's pod it takes the agent's paths", async () => {
  const { root, write } = machine({ "host/state": "{}" });
  write({
    "proc/1/cmdline": `node\0/gleaner.mjs\0node\0--cri-socket=${root}/host/c.sock\0--cpu-manager-state=${root}/host/state\0`,
  });
  expect(await gatherNode({}, root)).toMatchObject({
    isAgentPod: true,
    paths: { criSocket: `${root}/host/c.sock` },
    runtime: { fault: "absent" },
    kubelet: { policy: { reason: expect.stringContaining("names no policy") } },
  });
});

test.each([
  [undefined, false],
  ["kubernetes.test", true],
])("with --proc, our own process 1 counts only in a pod (API server %s)", async (host, isAgentPod) => {
  vi.stubEnv("KUBERNETES_SERVICE_HOST", host);
  onTestFinished(() => vi.unstubAllEnvs());
  const { root, write } = machine({});
  write({ "proc/1/cmdline": `node\0/gleaner.mjs\0node\0--cri-socket=${root}/c.sock\0` });
  expect(await gatherNode({ proc: join(root, "other") }, root)).toMatchObject({
    isAgentPod,
    paths: { criSocket: join(root, isAgentPod ? "c.sock" : "run/containerd/containerd.sock") },
  });
});

const readIn = (files, isOptional = false, release = "1.7.24") => {
  const { root } = machine(files);
  return readContainerdConfig({
    path: "/e/c.toml",
    isOptional,
    reach: (path) => join(root, path),
    startedAtMs: 0,
    release,
  });
};

test("follows imports breadth first, through globs and circles", () => {
  const { files } = readIn({
    "e/c.toml": '\uFEFFimports = ["d*/*.toml", "/none/*.toml"]\r\n',
    "e/d/b.toml": 'imports = ["/e/c.toml"]',
    "e/d/a.toml": 'imports = ["../z.toml"]',
    "e/d/a.toml.bak": "",
    "e/z.toml": "",
  });
  expect(files.map(({ path }) => path)).toEqual(["/e/c.toml", "/e/d/a.toml", "/e/d/b.toml", "/e/z.toml"]);
  expect(readIn({}, true).files).toEqual([]);
});

test.each([
  [{}, /^there is no \/e\/c.toml$/],
  [{ "e/c.toml": 'imports = ["x.toml"]' }, /^there is no \/e\/x.toml, which its config imports$/],
  [{ "e/c.toml": 'a = 1\npassword = "hidden' }, /^cannot read \/e\/c.toml: line 2: (?![^]*hidden)/],
  [{ "e/c.toml": 'imports = "x"' }, /imports: .*expected array/],
  [{ "e/c.toml/x": "" }, /not a file/],
  [{ "e/c.toml": " ".repeat(2 ** 20 + 1) }, /larger than 1 MiB/],
])("says why a config cannot be read (%#)", (files, reason) => {
  expect(readIn(files).reason).toMatch(reason);
});

test("follows imports whose key has capitals", () => {
  const { files } = readIn({ "e/c.toml": 'Imports = ["a.toml"]', "e/a.toml": "" }, false, "2.1.0");
  expect(files.map(({ path }) => path)).toEqual(["/e/c.toml", "/e/a.toml"]);
});

test("a glob may hold a class of characters", () => {
  const { files } = readIn({
    "e/c.toml": 'imports = ["[0-9]?+*.toml"]',
    "e/10+a.toml": "",
    "e/x0+a.toml": "",
  });
  expect(files.map(({ path }) => path)).toEqual(["/e/c.toml", "/e/10+a.toml"]);
});

test.each([
  ["\uFEFFversion = 3", "byte order mark"],
  ['version = "3"', "version: "],
  ['Version = "3"', "version: "],
  ['[Plugins."io.containerd.nri.v1.nri".Default_Validator]\nEnable = 1', "default_validator.enable: "],
  ["version = 3\r[plugins]", "line 1"],
  ['[plugins."io.containerd.nri.v1.nri"]\ndisable = "false"', "disable: Invalid input: expected boolean"],
])("containerd 2 would not start on %j", (text, problem) => {
  const config = readIn({ "e/c.toml": text }, false, "2.1.0");
  expect(config).toBeInstanceOf(Malformed);
  expect(config.reason).toContain(problem);
});

const kubeletWith = (files) =>
  readKubeletSettings(join(machine(files).root, "proc"), {
    pid: 8,
    argv: ["kubelet", "--config=/k", "--config-dir=/d"],
  });

test.each([
  [{ k: "cpuManagerPolicy: none\ncpuManagerPolicy: static\n" }, "/k"],
  [{ k: "kind: x\rcpuManagerPolicy: static\r" }, "/k"],
  [{ k: "---\ncpuManagerPolicy: static\ncontainerRuntimeEndpoint:\n---\n" }, "/k"],
  [{ k: "", "d/1.conf": "cpuManagerPolicy: none", "d/2/a.conf": "cpuManagerPolicy: static" }, "/d/2/a.conf"],
])("reads %j as the kubelet does", (files, file) => {
  expect(kubeletWith(files)).toEqual({ configured: { policy: "static", file } });
});

test("names a kubelet's faulty drop-in, and keeps the socket of the other files", () => {
  const { unread, ...rest } = kubeletWith({
    k: "containerRuntimeEndpoint: unix:///c.sock\ncpuManagerPolicy: static",
    "d/1.conf": "a:\n\tb: hidden\n",
  });
  expect(unread).toBeInstanceOf(Malformed);
  expect(unread.reason).toMatch(/^cannot read \/d\/1.conf: Tabs .* at line 2, column 1$/);
  expect(rest).toEqual({ criSocket: "/c.sock" });
});

test("a /proc with no process shows nothing about rivals, and paths are made whole", async () => {
  const { root } = machine({});
  const state = join(root, "state");
  expect(await gatherNode({ cpuManagerState: relative(".", state) }, root)).toMatchObject({
    paths: { cpuManagerState: state },
    processes: { reason: `${root}/proc shows no process` },
  });
});
