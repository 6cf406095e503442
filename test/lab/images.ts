import {
  copyFileSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { stringify } from "smol-toml";
import { cached, digest } from "./cache.ts";
import { runContained } from "./cgroups.ts";
import { CHECKOUT, labPath } from "./paths.ts";
import { step } from "./progress.ts";
import { quote } from "./shell.ts";

export const BUSYBOX_IMAGE = "localhost/busybox:lab";
/** The same, but its containers are killed at once. A shell as process 1 would sit out each grace period. */
export const TEST_IMAGE = "localhost/busybox:no-grace";
export const SANDBOX_IMAGE = "localhost/sandbox:lab";
export const GLEANER_REPOSITORY = "localhost/gleaner";
const BASE_IMAGE = "localhost/node:lab";
const NODE_PACKAGE = `node-linux-${process.arch}@24.24.0`;
const BUSYBOX = "/bin/busybox";

export interface Image {
  name: string;
  archive: string;
}

/** In a mount namespace of its own, because buildah leaves files in /var/lib and /run whatever its flags say. */
async function buildah(...args: string[]): Promise<void> {
  const store = labPath("buildah");
  const settings = join(store, "containers.conf");
  mkdirSync(store, { recursive: true });
  // Debian 13's buildah insists on finding netavark, though a build in a chroot never runs it.
  writeFileSync(join(store, "netavark"), "#!/bin/sh\nexit 1\n", { mode: 0o755 });
  const network = { network_config_dir: join(store, "cni") };
  writeFileSync(settings, stringify({ network, engine: { helper_binaries_dir: [store] } }));
  const command = [
    "buildah",
    "--storage-driver=vfs",
    `--root=${store}/root`,
    `--runroot=${store}/run`,
    ...args,
  ];
  const script = `mount -t tmpfs tmpfs /var/lib; mount -t tmpfs tmpfs /run; exec ${quote(...command)}`;
  await runContained(["unshare", "--mount", "sh", "-ec", script], {
    env: { CONTAINERS_CONF: settings, TMPDIR: store },
    shownAs: command,
  });
}

function build(name: string, context: string, ...options: string[]): Promise<void> {
  return buildah("bud", "--isolation=chroot", "--pull-never", `--tag=${name}`, ...options, context);
}

export async function save(name: string): Promise<Image> {
  const archive = labPath("images", `${name.replace(/\W/g, "-")}.tar`);
  mkdirSync(dirname(archive), { recursive: true });
  rmSync(archive, { force: true });
  await buildah("push", name, `docker-archive:${archive}:${name}`);
  return { name, archive };
}

/** An image of busybox and the given files, by their path in the image. */
export async function buildFromScratch(
  name: string,
  command: string[],
  files: Record<string, string> = {},
): Promise<void> {
  const context = labPath("buildah", "context");
  const root = join(context, "root");
  rmSync(context, { recursive: true, force: true });
  for (const [path, source] of Object.entries({ [BUSYBOX]: BUSYBOX, ...files })) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    copyFileSync(source, join(root, path));
  }
  for (const applet of (await runContained([BUSYBOX, "--list"])).split("\n")) {
    if (!existsSync(join(root, "bin", applet))) symlinkSync("busybox", join(root, "bin", applet));
  }
  mkdirSync(join(root, "tmp"));
  await runContained(["chmod", "-R", "a+rX", root]);
  await runContained(["chmod", "1777", join(root, "tmp")]);
  const dockerfile = ["FROM scratch", "COPY root/ /", "ENV PATH=/bin", `CMD ${JSON.stringify(command)}`];
  writeFileSync(join(context, "Dockerfile"), dockerfile.join("\n"));
  await build(name, context);
}

/** It shares the busybox image's layer, which a node then unpacks once. */
async function derive(name: string, instruction: string): Promise<void> {
  const context = labPath("buildah", "context");
  writeFileSync(join(context, "Dockerfile"), `FROM ${BUSYBOX_IMAGE}\n${instruction}`);
  await build(name, context, "--format=docker");
}

export async function buildWorkloadImages(): Promise<Image[]> {
  await buildFromScratch(BUSYBOX_IMAGE, ["sh"]);
  await derive(SANDBOX_IMAGE, 'CMD ["sleep", "inf"]');
  await derive(TEST_IMAGE, "STOPSIGNAL SIGKILL");
  return [await save(BUSYBOX_IMAGE), await save(SANDBOX_IMAGE), await save(TEST_IMAGE)];
}

/** The lab's own kube-scheduler, for the chart's second scheduler. */
export async function buildSchedulerImage(): Promise<Image & { repository: string; tag: string }> {
  const program = realpathSync(labPath("programs", "kube-scheduler"));
  const { size, mtimeMs } = statSync(program);
  const [repository, tag] = ["localhost/kube-scheduler", digest(program, `${size} ${mtimeMs}`)];
  const name = `${repository}:${tag}`;
  const folder = await cached(`scheduler-image-${tag}`, async (partial) => {
    await buildFromScratch(name, ["kube-scheduler"], { "/bin/kube-scheduler": program });
    await buildah("push", name, `docker-archive:${join(partial, "image.tar")}:${name}`);
  });
  return { name, archive: join(folder, "image.tar"), repository, tag };
}

/** The shared libraries that a program of this machine needs, by their path. */
async function librariesOf(program: string): Promise<Record<string, string>> {
  const paths = (await runContained(["ldd", program])).match(/\/\S+/g) ?? [];
  return Object.fromEntries(paths.map((path) => [path, path]));
}

/** An image of busybox and some of this machine's programs, by their name in /bin. Its tag follows them. */
export async function buildProgramsImage(
  repository: string,
  programs: Record<string, string>,
): Promise<Image> {
  const name = `${repository}:${digest(...Object.values(programs).map((path) => readFileSync(path)))}`;
  const files: Record<string, string> = {};
  for (const [program, path] of Object.entries(programs))
    Object.assign(files, { [`/bin/${program}`]: path }, await librariesOf(path));
  await buildFromScratch(name, ["sh"], files);
  return save(name);
}

/** The lab reaches no image registry, so Node comes from npm and its libraries from this machine. */
async function buildBaseImage(): Promise<void> {
  const folder = await cached(NODE_PACKAGE, (partial) =>
    step(`fetching ${NODE_PACKAGE} from npm`, async () => {
      const tarball = await runContained(["npm", "pack", "--silent", NODE_PACKAGE], { cwd: partial });
      await runContained(["tar", "-xzf", tarball, "--strip-components=2", "package/bin/node"], {
        cwd: partial,
      });
      rmSync(join(partial, tarball));
    }),
  );
  const node = join(folder, "node");
  await buildFromScratch(BASE_IMAGE, ["node"], { "/bin/node": node, ...(await librariesOf(node)) });
}

export async function buildGleanerImage(): Promise<Image & { tag: string }> {
  await runContained([process.execPath, join(CHECKOUT, "deploy/bundle.js")]);
  return buildImageOf(CHECKOUT);
}

/** Runs the Dockerfile of a bundled source tree. The tag follows the content, so that a changed build rolls the pods. */
export async function buildImageOf(tree: string): Promise<Image & { tag: string }> {
  const dockerfile = join(tree, "deploy/Dockerfile");
  const pages = join(tree, "dist/console");
  const contents = [
    dockerfile,
    join(tree, "dist/gleaner.js"),
    ...(existsSync(pages) ? readdirSync(pages) : []).sort().map((file) => join(pages, file)),
  ];
  const tag = digest(...contents.map((file) => readFileSync(file)));
  const name = `${GLEANER_REPOSITORY}:${tag}`;
  // Built once for each lab: a node that has the base's layer then need not unpack it again.
  await buildah("inspect", "--type=image", BASE_IMAGE).catch(buildBaseImage);
  await build(name, tree, `--file=${dockerfile}`, `--build-arg=BASE=${BASE_IMAGE}`);
  return { ...(await save(name)), tag };
}
