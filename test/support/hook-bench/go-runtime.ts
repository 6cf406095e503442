import { type ChildProcessByStdio, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable, Writable } from "node:stream";
import { z } from "zod";
import type { EventName } from "../fake-nri.ts";

const outcomeSchema = z.object({
  ms: z.number(),
  reply: z
    .string()
    .default("")
    .transform((text) => Buffer.from(text, "base64")),
});
type Outcome = z.infer<typeof outcomeSchema>;

/** Gives the path of the program. */
export function buildNriBench(folder: string): string {
  const program = join(folder, "nri-bench");
  try {
    execFileSync("go", ["build", "-buildvcs=false", "-tags=nri_no_wasm", "-o", program, "."], {
      cwd: join(import.meta.dirname, "../nri-bench"),
      env: { ...process.env, CGO_ENABLED: "0", GOWORK: "off" },
      stdio: ["ignore", process.stderr, process.stderr],
    });
  } catch (cause) {
    throw new Error("cannot build test/support/nri-bench, which needs Go 1.24 or later", { cause });
  }
  return program;
}

/** The runtime's side of NRI's Go library, in a process of its own. */
export class GoRuntime {
  readonly #child: ChildProcessByStdio<Writable, Readable, null>;
  readonly #lines: AsyncIterator<string, undefined>;

  constructor(program: string, socket: string) {
    this.#child = spawn(program, ["runtime", socket], { stdio: ["pipe", "pipe", "inherit"] });
    this.#lines = createInterface(this.#child.stdout)[Symbol.asyncIterator]();
  }

  /** Resolves once the plugin that `start` starts has joined. */
  async admit(start: () => Promise<never>): Promise<void> {
    await this.#next();
    await Promise.race([start(), this.#next()]);
  }

  /** `request` is in protobuf's JSON form. The pause is not timed. */
  send(event: EventName, request: object, pauseMs: number): Promise<Outcome> {
    this.#child.stdin.write(`${JSON.stringify({ event, request, pauseMs })}\n`);
    return this.#next();
  }

  async close(): Promise<void> {
    if (this.#child.kill()) await once(this.#child, "exit");
  }

  async #next(): Promise<Outcome> {
    const { value } = await this.#lines.next();
    if (value === undefined) throw new Error("the Go runtime has ended");
    return outcomeSchema.parse(JSON.parse(value));
  }
}
