// Reads and writes the files of a cgroup. A `cgroup` is a path below the root of each hierarchy, and "" is the root.

import { closeSync, constants, existsSync, openSync, readdirSync, readFileSync, writeSync } from "node:fs";
import { writeFile } from "node:fs/promises";
import { basename, join } from "node:path";
import type { Logger } from "pino";
import { codeOf, messageOf } from "../../core/base/errors.ts";
import { RetrySchedule } from "../../daemon/retry-schedule.ts";
import { readIfThere } from "../kernel-file.ts";
import type { CgroupController, CgroupLayout } from "./layout.ts";

export type CgroupFile = `${CgroupController | "blkio"}.${string}`;

/** Given as a string, Node copies its default options at each read. */
const AS_TEXT = { encoding: "utf8" } as const;

/** Without O_CREAT, so that a wrong --cgroup-mount gets no files. */
const EXISTING_FILE = constants.O_WRONLY | constants.O_TRUNC;

function controllerOf(file: CgroupFile): CgroupController {
  if (file.startsWith("cpu.")) return "cpu";
  if (file.startsWith("cpuset.")) return "cpuset";
  if (file.startsWith("memory.")) return "memory";
  if (file.startsWith("pids.")) return "pids";
  return file.startsWith("cpuacct.") ? "cpuacct" : "io";
}

export function cgroupFilePath({ roots }: CgroupLayout, cgroup: string, file: CgroupFile): string {
  return `${roots[controllerOf(file)]}/${cgroup}/${file}`;
}

export function cgroupExists({ roots }: CgroupLayout, cgroup: string, controller: CgroupController): boolean {
  return existsSync(`${roots[controller]}/${cgroup}`);
}

/** The cgroups right below one, in the hierarchy at `root`. A cgroup that has gone has none. */
export function childCgroups(root: string, cgroup: string): string[] {
  try {
    return readdirSync(join(root, cgroup), { withFileTypes: true })
      .filter((entry) => entry.isDirectory())
      .map(({ name }) => join(cgroup, name));
  } catch {
    return [];
  }
}

/** CRI-O runs a monitor for each container, in a cgroup that has the container's id in its name too. */
export const isConmon = (cgroup: string): boolean => basename(cgroup).startsWith("crio-conmon-");

/** The cgroups of a pod's containers, the sandbox's among them. */
export function containerCgroups(root: string, podCgroup: string): string[] {
  return childCgroups(root, podCgroup).filter((cgroup) => !isConmon(cgroup));
}

/**
 * Under systemd, crun runs a container in a child of its scope, and sets its limits on both. On version 1 the child
 * is left to the runtime, since a quota there is bound by the order of the writes.
 */
function crunChildOf(layout: CgroupLayout, container: string): string | undefined {
  if (layout.version === 1 || !container.endsWith(".scope")) return undefined;
  const child = `${container}/container`;
  return cgroupExists(layout, child, "cpu") ? child : undefined;
}

/** The cgroups below a pod's that hold its containers' limits. */
export function limitedCgroups(layout: CgroupLayout, podCgroup: string): string[] {
  return containerCgroups(layout.roots.cpu, podCgroup).flatMap((container) => {
    const child = crunChildOf(layout, container);
    return child === undefined ? [container] : [container, child];
  });
}

/** With the mount option nsdelegate, a container may not write the limits of its own cgroup. */
export function isRefusedAsOwn({ roots }: CgroupLayout, cgroup: string, error: unknown): boolean {
  if (codeOf(error) !== "EPERM") return false;
  return (
    readIfThere(`${roots.cpu}/${cgroup}/cgroup.procs`)?.split("\n").includes(String(process.pid)) ?? false
  );
}

/** ENODEV means that the cgroup was removed while its file was open, or that the disk was. */
export const hasGone = (error: unknown): boolean => ["ENOENT", "ENODEV"].includes(codeOf(error) ?? "");

/** Throws when the cgroup has gone, or lacks the file. */
export function readCgroupFile(layout: CgroupLayout, cgroup: string, file: CgroupFile): string {
  return readFileSync(cgroupFilePath(layout, cgroup, file), AS_TEXT).trim();
}

/** For a file that need not exist. */
export function peekCgroupFile(layout: CgroupLayout, cgroup: string, file: CgroupFile): string | undefined {
  try {
    return readCgroupFile(layout, cgroup, file);
  } catch {
    return undefined;
  }
}

/** Throws when the cgroup has gone, or the kernel refuses. */
export function writeCgroupFile(layout: CgroupLayout, cgroup: string, file: CgroupFile, text: string): void {
  const descriptor = openSync(cgroupFilePath(layout, cgroup, file), EXISTING_FILE);
  try {
    writeSync(descriptor, text);
  } finally {
    closeSync(descriptor);
  }
}

/** For a write that the kernel can take long to finish. It holds a thread of the pool that all file access shares. */
export function writeCgroupFileOffLoop(
  layout: CgroupLayout,
  cgroup: string,
  file: CgroupFile,
  text: string,
): Promise<void> {
  return writeFile(cgroupFilePath(layout, cgroup, file), text, { flag: EXISTING_FILE });
}

/**
 * A cgroup that is checked again and again. Nothing here throws: a vanished cgroup is normal, and any other fault is
 * logged once and then retried less and less often.
 */
export class Cgroup {
  readonly #faults = new Map<CgroupFile, RetrySchedule>();
  #writes = 0;
  #crunChild: Cgroup | undefined;

  constructor(
    readonly layout: CgroupLayout,
    readonly path: string,
    private readonly log: Logger,
  ) {}

  /** How many writes have succeeded. */
  get writes(): number {
    return this.#writes;
  }

  exists(): boolean {
    return cgroupExists(this.layout, this.path, "cpu");
  }

  /** For a file that need not exist. */
  peek(file: CgroupFile): string | undefined {
    return peekCgroupFile(this.layout, this.path, file);
  }

  read(file: CgroupFile): string | undefined {
    try {
      return readCgroupFile(this.layout, this.path, file);
    } catch (error) {
      this.#failed(file, "", error);
      return undefined;
    }
  }

  /** False when it failed, or failed so lately that it was not tried. */
  write(file: CgroupFile, value: string | number): boolean {
    const text = String(value);
    if (this.#faults.get(file)?.isDue(text) === false) return false;
    try {
      writeCgroupFile(this.layout, this.path, file, text);
    } catch (error) {
      this.#failed(file, text, error);
      return false;
    }
    this.#wrote(file, text);
    return true;
  }

  async writeOffLoop(file: CgroupFile, text: string): Promise<void> {
    if (this.#faults.get(file)?.isDue(text) === false) return;
    await writeCgroupFileOffLoop(this.layout, this.path, file, text).then(
      () => this.#wrote(file, text),
      (error: unknown) => this.#failed(file, text, error),
    );
  }

  children(controller: CgroupController): Cgroup[] {
    return childCgroups(this.layout.roots[controller], this.path).map(
      (path) => new Cgroup(this.layout, path, this.log),
    );
  }

  crunChild(): Cgroup | undefined {
    const path = crunChildOf(this.layout, this.path);
    return path === undefined ? undefined : (this.#crunChild ??= new Cgroup(this.layout, path, this.log));
  }

  #wrote(file: CgroupFile, value: string): void {
    this.#faults.delete(file);
    this.#writes++;
    this.log.debug({ cgroup: this.path, file, value }, "wrote a cgroup file");
  }

  #failed(file: CgroupFile, value: string, error: unknown): void {
    if (!cgroupExists(this.layout, this.path, controllerOf(file))) return;
    const retries = this.#faults.get(file) ?? new RetrySchedule();
    // The runtime writes our own cgroup for us.
    if (!retries.isWaiting && !isRefusedAsOwn(this.layout, this.path, error)) {
      const details = { cgroup: this.path, file, value, error: messageOf(error) };
      this.log.warn(details, "cannot use a cgroup file; will keep trying");
    }
    retries.attempted(value);
    this.#faults.set(file, retries);
  }
}
