// The undo log is what Gleaner notes in --state-dir before it changes a cgroup, so that whoever comes after a crash
// or for an uninstall can put it back. The plugin and the agent may be two processes, and both read it.
//
// The next release may find a note that this one left, so the formats only ever gain optional fields.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { unescape } from "node:querystring";
import { z } from "zod";
import { removeStateFile, writeStateFile } from "./state-file.ts";

export type ThrottledResource = "cpu" | "disk";

/** One limit in one cgroup: its CPU quota, or the rate at which it may read or write one disk. */
const cgroupLimitSchema = z.object({
  cgroup: z.string(),
  kind: z.enum(["cpu", "read", "write"]),
  /** Such as 8:0. */
  disk: z.string().optional(),
});
export type CgroupLimit = z.infer<typeof cgroupLimitSchema>;

/** In the kernel's unit: microseconds a period, or bytes a second. */
const limitValueSchema = z.union([z.number().positive(), z.literal("unlimited")]);
export type LimitValue = z.infer<typeof limitValueSchema>;

const loweredLimitSchema = z.object({
  /** Which limit it is. The name of the key is part of the stored format. */
  knob: cgroupLimitSchema,
  /** What it would hold without the throttle. */
  own: limitValueSchema,
  /** What we last wrote, and what that replaced, since a crash may fall between the note and the write. */
  ours: z.array(limitValueSchema),
});
export type LoweredLimit = z.infer<typeof loweredLimitSchema>;
const throttleSchema = z.array(loweredLimitSchema);

/** By the pod's cgroup: the bytes that we last wrote, and those that they replaced. */
const memoryProtectionSchema = z.array(z.tuple([z.string(), z.array(z.number())]));

/** What may differ from its own in one batch pod. */
const batchChangesSchema = z.object({
  cgroup: z.string(),
  /** Its threads' CPU scheduling, and their disk priority. */
  cpu: z.boolean().optional(),
  disk: z.boolean().optional(),
  /** By the name of a file of the cgroup: its own value, and what we last wrote with what that replaced. */
  files: z.record(z.string(), z.object({ own: z.string(), ours: z.array(z.string()) }).optional()),
});
export type BatchChanges = z.infer<typeof batchChangesSchema>;

/** A file of the values to put back. Its methods throw when the disk refuses. */
export class UndoNote<T> {
  #saved: string | undefined;

  constructor(
    readonly file: string,
    private readonly schema: z.ZodType<T>,
  ) {}

  exists(): boolean {
    return existsSync(this.file);
  }

  read(): T {
    const text = readFileSync(this.file, "utf8");
    if (text === "") throw new Error("it is empty, because the disk was full");
    const value = this.schema.parse(JSON.parse(text));
    this.#saved = text;
    return value;
  }

  /** Writes only a change. */
  save(value: T): void {
    const text = JSON.stringify(value);
    if (text !== this.#saved) writeStateFile(this.file, text);
    this.#saved = text;
  }

  /** A full file system still takes an empty file, which tells another process that there is something to undo. */
  saveEmptyIfAbsent(): void {
    try {
      if (!this.exists()) writeStateFile(this.file, "");
    } catch {
      // The failed `save` has already told why.
    }
  }

  remove(): void {
    this.#saved = undefined;
    removeStateFile(this.file);
  }
}

/** A file that only says that there may be changes, where the values to put back follow from the pods' specs. */
export class UndoMarker {
  constructor(
    readonly file: string,
    private readonly explanation = "",
  ) {}

  exists(): boolean {
    return existsSync(this.file);
  }

  set(): void {
    try {
      writeStateFile(this.file, this.explanation);
    } catch {
      // A full file system still takes an empty file.
      writeStateFile(this.file, "");
    }
  }

  remove(): void {
    removeStateFile(this.file);
  }
}

export class UndoLog {
  /** Running containers may hold cpusets, quotas or weights of the plugin's. */
  readonly containers: UndoMarker;
  readonly cpuBurst: UndoMarker;
  readonly memoryCeilings: UndoMarker;
  readonly memoryProtection: UndoNote<z.infer<typeof memoryProtectionSchema>>;
  readonly batchPods: UndoNote<BatchChanges[]>;
  readonly throttlesFolder: string;

  constructor(stateDir: string) {
    this.containers = new UndoMarker(
      join(stateDir, "active"),
      "Gleaner has changed running containers, and removes this once it has undone that.\n",
    );
    this.cpuBurst = new UndoMarker(join(stateDir, "cpu-burst"));
    this.memoryCeilings = new UndoMarker(
      join(stateDir, "memory-ceilings"),
      "Batch pods may have memory ceilings. Gleaner removes this once it has lifted them.\n",
    );
    this.memoryProtection = new UndoNote(join(stateDir, "memory-low.json"), memoryProtectionSchema);
    this.batchPods = new UndoNote(join(stateDir, "batch-pods.json"), z.array(batchChangesSchema));
    this.throttlesFolder = join(stateDir, "throttled");
  }

  throttle(podUid: string, resource: ThrottledResource): UndoNote<LoweredLimit[]> {
    const name = `${encodeURIComponent(podUid)}.${resource}.json`;
    return new UndoNote(join(this.throttlesFolder, name), throttleSchema);
  }

  /** The throttles that have a note now. */
  throttles(): { podUid: string; resource: ThrottledResource; note: UndoNote<LoweredLimit[]> }[] {
    return this.#throttleFileNames().flatMap((name) => {
      const [, uid, resource] = /^(.*)\.(cpu|disk)\.json$/.exec(name) ?? [];
      if (uid === undefined || (resource !== "cpu" && resource !== "disk")) return [];
      const note = new UndoNote(join(this.throttlesFolder, name), throttleSchema);
      return [{ podUid: unescape(uid), resource, note }];
    });
  }

  /** For when all is undone. */
  erase(): void {
    for (const part of [
      this.containers,
      this.cpuBurst,
      this.memoryCeilings,
      this.memoryProtection,
      this.batchPods,
    ])
      part.remove();
    removeStateFile(this.throttlesFolder);
  }

  #throttleFileNames(): string[] {
    try {
      return readdirSync(this.throttlesFolder);
    } catch {
      return [];
    }
  }
}
