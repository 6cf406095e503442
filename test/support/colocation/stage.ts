// What all arms of the colocation benchmark share: the programs, and the two online pods.
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { cached } from "../../lab/cache.ts";
import { NODE_MEMORY_BYTES } from "../../lab/cgroups.ts";
import { runIn, takeMemory } from "../../lab/exec.ts";
import { buildProgramsImage } from "../../lab/images.ts";
import type { Cgroup } from "../../lab/kernel.ts";
import { kubectl } from "../../lab/kubectl.ts";
import { loadImages } from "../../lab/nodes.ts";
import { labPath } from "../../lab/paths.ts";
import { waitFor } from "../../lab/progress.ts";
import { installColocationPackages } from "../../lab/requirements.ts";
import { quote, run } from "../../lab/shell.ts";
import { startPod } from "../../lab/workloads.ts";

const KEYS = 256;
const VALUE_BYTES = 512 * 1024;
/** Of the node's allocatable, so that the growing batch pod fills the node within one window. */
const UNHELD_MIB = 2200;

const NGINX_SETTINGS = `daemon off; worker_processes 4; pid /tmp/pid; events {}
http {
  ${["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map((use) => `${use}_temp_path /tmp/${use};`).join(" ")}
  access_log off; keepalive_requests 1000000; gzip on; gzip_types *;
  server { listen 8080 reuseport; root /tmp; }
}`;

export interface Service {
  title: string;
  script: string;
  /** Succeeds once the service has its data and answers. */
  prepare: string;
  port: number;
  /** See load.c. */
  protocol: { request: string; keys: number; replyStart: string; replyEnd: string };
}

export const SERVICES = {
  redis: {
    title: "Redis",
    script: "exec redis-server --save '' --protected-mode no",
    prepare: `redis-cli -e eval 'for key = 0, ${KEYS - 1} do redis.call("set", "key:" .. key, string.rep("x", ${VALUE_BYTES})) end' 0`,
    port: 6379,
    protocol: { request: "BITCOUNT key:%d\r\n", keys: KEYS, replyStart: ":", replyEnd: "\r\n" },
  },
  nginx: {
    title: "nginx",
    script: `seq 3000 > /tmp/page; echo ${quote(NGINX_SETTINGS)} > /tmp/conf; exec nginx -e stderr -c /tmp/conf`,
    prepare: "wget -qO /dev/null http://127.0.0.1:8080/page",
    port: 8080,
    protocol: {
      request: "GET /page HTTP/1.1\r\nHost: service\r\nAccept-Encoding: gzip\r\n\r\n",
      keys: 1,
      replyStart: "HTTP/1.1 200",
      replyEnd: "\r\n0\r\n\r\n",
    },
  },
} satisfies Record<string, Service>;

export interface Programs {
  image: string;
  batch: string;
  load: string;
}

export interface Stage {
  programs: Programs;
  service: Service;
  address: string;
  serviceCgroup: Cgroup;
  /** Stands for the node's other services, whose memory is in use. */
  neighbourCgroup: Cgroup;
}

async function compile(name: string): Promise<string> {
  const program = labPath("colocation", name);
  mkdirSync(labPath("colocation"), { recursive: true });
  await run([
    "gcc",
    "-O2",
    "-Wall",
    "-pthread",
    "-o",
    program,
    join(import.meta.dirname, `${name}.c`),
    "-lm",
  ]);
  return program;
}

/** Only unpacked, because installing the package would start a web server on the machine. */
async function unpackNginx(): Promise<string> {
  const script = "apt-get download nginx || { apt-get update; apt-get download nginx; }; dpkg-deb -x *.deb .";
  return join(await cached("nginx", (cwd) => run(["sh", "-ec", script], { cwd })), "usr/sbin/nginx");
}

export async function buildPrograms(): Promise<Programs> {
  await installColocationPackages();
  const batch = await compile("batch");
  const image = await buildProgramsImage("localhost/colocation", {
    "redis-server": "/usr/bin/redis-check-rdb",
    "redis-cli": "/usr/bin/redis-cli",
    nginx: await unpackNginx(),
    batch,
  });
  await loadImages("node-1", [image]);
  return { image: image.name, batch, load: await compile("load") };
}

async function startService({ image }: Programs, { title, script, prepare }: Service): Promise<Cgroup> {
  const resources = { requests: { cpu: 1, memory: "512Mi" } };
  const cgroup = await startPod("service", {
    spec: {
      // As root, nginx would look for a user to change to, and the image has none.
      securityContext: { runAsUser: 65_534 },
      containers: [{ name: "main", image, command: ["sh", "-ec", script], resources }],
    },
  });
  await waitFor(title, () => runIn(cgroup, prepare));
  return cgroup;
}

async function startNeighbour(): Promise<Cgroup> {
  const heldMib = Math.max(0, NODE_MEMORY_BYTES / 2 ** 20 - UNHELD_MIB);
  // Guaranteed: the kubelet scales other pods' OOM scores by the machine's memory, which is far above this node's.
  const cgroup = await startPod("neighbour", { limits: { cpu: "300m", memory: `${heldMib + 128}Mi` } });
  await runIn(cgroup, takeMemory(heldMib));
  return cgroup;
}

/** Replaces the service, and the neighbour too unless one is given. */
export async function setStage(programs: Programs, service: Service, neighbour?: Cgroup): Promise<Stage> {
  await kubectl(["delete", "pods", "service", ...(neighbour ? [] : ["neighbour"]), "--ignore-not-found"]);
  const [serviceCgroup, neighbourCgroup] = await Promise.all([
    startService(programs, service),
    neighbour ?? startNeighbour(),
  ]);
  const address = await kubectl(["get", "pod", "service", "--output=jsonpath={.status.podIP}"]);
  return { programs, service, address, serviceCgroup, neighbourCgroup };
}
