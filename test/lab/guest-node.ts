import { copyFileSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { configPath } from "./credentials.ts";
import { isRunning, startDaemon, stopDaemon } from "./daemons.ts";
import { emulatorCommand } from "./emulator.ts";
import { GUEST_SHELL_PORT } from "./guest-disk.ts";
import { SANDBOX_IMAGE } from "./images.ts";
import { runInside } from "./namespaces.ts";
import { GUEST_GATEWAY, NODES } from "./network.ts";
import {
  CNI_PROGRAMS,
  cniFolder,
  kubeletFlags,
  kubeProxyFlags,
  MOUNT_JOURNAL,
  waitUntilReady,
  writeNodeConfig,
} from "./node-config.ts";
import { labPath } from "./paths.ts";
import { quote } from "./shell.ts";

export const GUEST_DAEMON = "guest";
const JOINED_FILE = labPath("guest-joined");
const { address, podRange } = NODES["node-2"];
const PROGRAMS = ["kubelet", "kube-proxy", "crictl"];

const KERNEL_ARGUMENTS = [
  ...["root=/dev/vda", "rw", "console=ttyS0", "quiet", "net.ifnames=0"],
  // For speed. With random addresses, QEMU translates a program anew each time that it is run.
  ...["norandmaps", "mitigations=off", "init_on_alloc=0", "audit=0", "lsm=capability", "nowatchdog"],
  ...["tsc=reliable", "systemd.log_level=warning"],
];

const CONTAINERD_SETTINGS = `version = 2
[plugins."io.containerd.nri.v1.nri"]
  disable = false
  # An emulated machine can stall for longer than the 2 s after which a plugin is dropped.
  plugin_request_timeout = "60s"
  plugin_registration_timeout = "60s"
[plugins."io.containerd.grpc.v1.cri"]
  sandbox_image = "${SANDBOX_IMAGE}"
  disable_apparmor = true
[plugins."io.containerd.grpc.v1.cri".cni]
  bin_dir = "${CNI_PROGRAMS}"
  conf_dir = ${JSON.stringify(cniFolder("node-2"))}
[plugins."io.containerd.grpc.v1.cri".containerd.runtimes.runc]
  runtime_type = "io.containerd.runc.v2"
  options = { SystemdCgroup = true }
`;

/** Runs a shell script as root in the guest. Resolves to its output and error output together. */
export async function runInGuest(script: string, timeoutMs = 600_000): Promise<string> {
  const input = `sh -ec ${quote(script)} </dev/null 2>&1; printf '\\nexit %s' $?; exit\n`;
  const reply = await runInside(["busybox", "nc", "-w", "5", address, String(GUEST_SHELL_PORT)], {
    input,
    timeoutMs,
  });
  const [, output = reply, code] = /^(.*?)\s*exit (\d+)$/s.exec(reply) ?? [];
  if (code !== "0") throw new Error(`in the guest, ${script} ended with ${code ?? "no answer"}:\n${output}`);
  return output;
}

function qemuCommand(disk: string): string[] {
  // QEMU reads a comma in a value as the next option, unless it is doubled.
  const value = (path: string): string => path.replaceAll(",", ",,");
  const numaNode = (id: number): string[] => [
    ...["-object", `memory-backend-ram,id=memory${id},size=2G`],
    ...["-numa", `node,nodeid=${id},cpus=${id * 4}-${id * 4 + 3},memdev=memory${id}`],
  ];
  return [
    ...["env", `TMPDIR=${labPath()}`, ...emulatorCommand(disk), "-nodefaults", "-no-reboot"],
    ...["-display", "none", "-serial", "stdio"],
    // An old CPU: newer ones have vector and string instructions that are slow to emulate.
    ...["-accel", "tcg,thread=multi", "-cpu", "Nehalem"],
    ...["-smp", "8,sockets=2,cores=2,threads=2", "-m", "4G", ...numaNode(0), ...numaNode(1)],
    ...["-kernel", join(disk, "vmlinuz"), "-initrd", join(disk, "initrd.img")],
    ...["-append", KERNEL_ARGUMENTS.join(" ")],
    ...["-drive", `file=${value(join(disk, "disk"))},format=raw,if=virtio,snapshot=on`],
    ...["-netdev", "tap,id=lab,ifname=guest0,script=no,downscript=no"],
    ...["-device", "virtio-net-pci,netdev=lab,romfile=", "-device", "virtio-rng-pci"],
    ...["-virtfs", `local,path=${value(labPath())},mount_tag=lab,security_model=none,readonly=on`],
  ];
}

export function isGuestUp(): boolean {
  return isRunning(GUEST_DAEMON) && existsSync(JOINED_FILE);
}

/** node-2: an emulated machine with cgroup v2, the systemd driver, hyperthreads and two NUMA nodes. */
export async function startGuestNode(disk: string): Promise<void> {
  // An earlier start may have been cut short.
  rmSync(JOINED_FILE, { force: true });
  await stopDaemon(GUEST_DAEMON);
  await writeNodeConfig("node-2", { cgroupDriver: "systemd" });
  writeFileSync(configPath("node-2-containerd.toml"), CONTAINERD_SETTINGS);
  for (const name of PROGRAMS) copyFileSync(labPath("programs", name), labPath(`guest-${name}`));
  const link = `
    [ ! -e /sys/class/net/guest0 ] || ip link delete guest0
    ip tuntap add guest0 mode tap
    ip address add ${GUEST_GATEWAY}/30 dev guest0
    ip link set guest0 up
    ip route add ${podRange} via ${address}`;
  await runInside(["sh", "-ec", link]);
  await startDaemon({
    name: GUEST_DAEMON,
    side: "off-node",
    command: qemuCommand(disk),
    probe: () => runInGuest("true", 20_000),
  });
  const service = (name: string, flags: string[]): string =>
    `systemd-run --unit=${name} --property=Restart=always /usr/local/bin/${name} ${quote(...flags)}`;
  await runInGuest(`
    mkdir -p ${quote(labPath())}
    mount -t 9p -o trans=virtio,msize=512000,ro lab ${quote(labPath())}
    ${PROGRAMS.map((name) => `cp ${quote(labPath(`guest-${name}`))} /usr/local/bin/${name}`).join("\n")}
    cp ${quote(configPath("crictl.yaml"))} /etc/crictl.yaml
    cp ${quote(configPath("node-2-containerd.toml"))} /etc/containerd/config.toml
    # Every pod's devices and mounts would keep udev busy.
    systemctl mask --runtime --now systemd-udevd-control.socket systemd-udevd-kernel.socket systemd-udevd
    ${MOUNT_JOURNAL}
    # Eight emulated CPUs share a few real ones, so Go's spinning threads and collections only get in the way.
    systemctl set-environment GOMAXPROCS=2 GOGC=400
    systemctl start containerd
    ${service("kubelet", kubeletFlags("node-2"))}
    ${service("kube-proxy", kubeProxyFlags("node-2"))}`);
  await waitUntilReady("node-2");
  writeFileSync(JOINED_FILE, "");
}
