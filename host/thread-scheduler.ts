// Reads and sets how the kernel schedules single threads. Node has no such calls, so they go through koffi.

import { readlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { constants } from "node:os";
import { getSystemErrorName } from "node:util";
import type Koffi from "koffi";
import { messageOf } from "../core/base/errors.ts";
import {
  type CpuScheduling,
  LONGEST_SLICE_MS,
  type ThreadSettings,
} from "../core/placement/thread-settings.ts";
import { readIfThere } from "./kernel-file.ts";

const CALL_NUMBERS = {
  x64: { sched_setattr: 314, sched_getattr: 315, ioprio_set: 251, ioprio_get: 252 },
  arm64: { sched_setattr: 274, sched_getattr: 275, ioprio_set: 30, ioprio_get: 31 },
};
type CallName = keyof typeof CALL_NUMBERS.x64;
type Syscall = (
  call: number,
  first: number,
  second: number | Buffer,
  third: number,
  fourth: number,
) => number;

/** Offsets in struct sched_attr. Both architectures are little-endian. */
const ATTR = { size: 0, policy: 4, flags: 8, nice: 16, sliceNs: 24, bytes: 48 };
const SCHED_OTHER = 0;
const SCHED_IDLE = 5;
const SCHED_FLAG_RESET_ON_FORK = 1;
const IOPRIO_WHO_PROCESS = 1;
/** The class is in the bits from 13 up: 2 is best-effort, with levels from 0 to 7, and 3 is idle. */
const IO_PRIORITIES = { unset: 0, normal: (2 << 13) | 4, low: (2 << 13) | 7, idle: 3 << 13 };
const CAP_SYS_NICE = 1n << 23n;
const NS_PER_MS = 1e6;
const CALLING_THREAD = 0;

export class ThreadScheduler {
  /** Whether the kernel keeps a slice that it is given. Before Linux 6.12 it takes one and ignores it. */
  readonly hasSlices: boolean;
  readonly #usualSliceNs: number;
  readonly #attr = Buffer.alloc(ATTR.bytes);
  readonly #numbers: Record<CallName, number>;
  readonly #withPointer: Syscall;
  readonly #withNumbers: Syscall;

  /** Throws where the calls cannot be made. */
  constructor(private readonly koffi: Pick<typeof Koffi, "load" | "errno">) {
    if (process.arch !== "x64" && process.arch !== "arm64")
      throw new Error(`${process.arch} is not supported`);
    this.#numbers = CALL_NUMBERS[process.arch];
    const libc = koffi.load("libc.so.6");
    this.#withPointer = libc.func("long syscall(long, long, void *, long, long)") as Syscall;
    this.#withNumbers = libc.func("long syscall(long, long, long, long, long)") as Syscall;

    const own = this.#read(CALLING_THREAD);
    const trySlice = (sliceMs: number): number => {
      if (own?.policy !== SCHED_OTHER) return 0;
      this.#write(CALLING_THREAD, SCHED_OTHER, own.nice, sliceMs);
      return this.#read(CALLING_THREAD)?.sliceNs ?? 0;
    };
    this.hasSlices = trySlice(LONGEST_SLICE_MS) === LONGEST_SLICE_MS * NS_PER_MS;
    this.#usualSliceNs = trySlice(0);
  }

  /** False for a thread that has ended. Throws when the kernel refuses. */
  holds(id: number, { cpu, disk }: ThreadSettings): boolean {
    if (cpu && !this.#holdsCpu(id, cpu)) return false;
    return !disk || this.#call("ioprio_get", IOPRIO_WHO_PROCESS, id, 0) === IO_PRIORITIES[disk];
  }

  /** The thread keeps its nice value. Throws when the kernel refuses, but not when the thread has ended. */
  set(id: number, { cpu, disk }: ThreadSettings): void {
    if (disk) this.#call("ioprio_set", IOPRIO_WHO_PROCESS, id, IO_PRIORITIES[disk]);
    const found = cpu && this.#read(id);
    if (!cpu || !found) return;
    // SCHED_IDLE takes no slice, but keeps the one that it finds.
    this.#write(id, SCHED_OTHER, found.nice, cpu.sliceMs);
    if (cpu.idle) this.#write(id, SCHED_IDLE, found.nice, cpu.sliceMs);
  }

  #holdsCpu(id: number, { idle, sliceMs }: CpuScheduling): boolean {
    const found = this.#read(id);
    return (
      found?.policy === (idle ? SCHED_IDLE : SCHED_OTHER) &&
      !found.resetsOnFork &&
      (!this.hasSlices || found.sliceNs === (sliceMs * NS_PER_MS || this.#usualSliceNs))
    );
  }

  #read(id: number): { policy: number; nice: number; sliceNs: number; resetsOnFork: boolean } | undefined {
    const attr = this.#attr;
    if (this.#call("sched_getattr", id, attr, ATTR.bytes) === undefined) return undefined;
    return {
      policy: attr.readUInt32LE(ATTR.policy),
      nice: attr.readInt32LE(ATTR.nice),
      sliceNs: attr.readUInt32LE(ATTR.sliceNs),
      resetsOnFork: (attr.readUInt32LE(ATTR.flags) & SCHED_FLAG_RESET_ON_FORK) !== 0,
    };
  }

  #write(id: number, policy: number, nice: number, sliceMs: number): void {
    const attr = this.#attr.fill(0);
    attr.writeUInt32LE(ATTR.bytes, ATTR.size);
    attr.writeUInt32LE(policy, ATTR.policy);
    attr.writeInt32LE(nice, ATTR.nice);
    attr.writeUInt32LE(sliceMs * NS_PER_MS, ATTR.sliceNs);
    this.#call("sched_setattr", id, attr, 0);
  }

  /** Undefined when there is no such thread. */
  #call(name: CallName, first: number, second: number | Buffer, third: number): number | undefined {
    const syscall = typeof second === "number" ? this.#withNumbers : this.#withPointer;
    const result = syscall(this.#numbers[name], first, second, third, 0);
    if (result >= 0) return result;
    const errno = this.koffi.errno();
    if (errno === constants.errno.ESRCH) return undefined;
    throw new Error(`the kernel refuses ${name} with ${getSystemErrorName(-errno)}`);
  }
}

/** Gives the reason where this process cannot set other pods' threads. `proc` is the machine's /proc. */
export function openThreadScheduler(proc: string): ThreadScheduler | string {
  try {
    if (process.pid === 1 || readlinkSync(`${proc}/self`) !== String(process.pid))
      return "Gleaner is not in the node's PID namespace";
    const capabilities = /^CapEff:\s*(\w+)/m.exec(readIfThere("/proc/self/status") ?? "")?.[1] ?? "0";
    if ((BigInt(`0x${capabilities}`) & CAP_SYS_NICE) === 0n) return "Gleaner lacks the capability SYS_NICE";
    // The build puts it beside the bundle.
    const addon = createRequire(import.meta.url)(`./koffi/linux_${process.arch}/koffi.node`) as typeof Koffi;
    return new ThreadScheduler(addon);
  } catch (error) {
    return `Gleaner cannot make the system calls: ${messageOf(error).replace(/\n.*/s, "")}`;
  }
}
