// The flags that several commands share, and the parsers of their values.
import { type Command, InvalidArgumentError, Option } from "commander";
import { DIALECTS, type Dialects } from "../core/dialects/dialect.ts";
import { MAX_BANDS } from "../core/pod/priority.ts";

export function parsePort(text: string): number {
  const port = Number(text);
  if (!/^\d+$/.test(text) || port < 1 || port > 65_535) {
    throw new InvalidArgumentError("Give a port from 1 to 65535.");
  }
  return port;
}

export function parseNamespace(text: string): string {
  if (/^[a-z0-9][-a-z0-9]{0,62}$/.test(text)) return text;
  throw new InvalidArgumentError("Give a namespace's name: lower-case letters, digits and dashes.");
}

/** `-o`, with the format for people first: it is the default. */
export function outputOption(formats: readonly [string, ...string[]]): Option {
  return new Option("-o, --output <format>", "how to print the result").choices(formats).default(formats[0]);
}

export function kubeconfigOption(): Option {
  return new Option(
    "--kubeconfig <file>",
    "the cluster to use (default: $KUBECONFIG, the pod's service account, ~/.kube/config)",
  );
}

export interface DialectOptions {
  dialects: Dialects;
}

function parseDialects(text: string): Dialects {
  if (text === "all") return DIALECTS;
  if (text === "none") return [];
  const names = new Set(text.split(",").map((name) => name.trim().toLowerCase()));
  const dialects = DIALECTS.filter((dialect) => names.has(dialect));
  if (dialects.length === names.size) return dialects;
  throw new InvalidArgumentError(`Give all, none, or some of ${DIALECTS.join(",")}.`);
}

export function dialectsOption(): Option {
  return new Option(
    "--dialects <list>",
    `whose keys to understand: all, none, or some of ${DIALECTS.join(",")}`,
  )
    .argParser(parseDialects)
    .default(DIALECTS, "all");
}

export interface QueueOptions {
  priorityBand?: number[];
  kueue?: boolean;
}

function addBand(text: string, lower: number[] = []): number[] {
  if (!/^-?\d{1,10}$/.test(text) || Number(text) <= (lower.at(-1) ?? -Infinity) || lower.length >= MAX_BANDS)
    throw new InvalidArgumentError(`Give a whole number above the one before, at most ${MAX_BANDS} times.`);
  return [...lower, Number(text)];
}

export function priorityBandOption(): Option {
  return new Option(
    "--priority-band <priority>",
    "the least priority of the next band of batch pods; repeat it for each",
  ).argParser(addBand);
}

export function kueueOption(): Option {
  return new Option(
    "--kueue",
    "let oversold Jobs and pods in a Kueue queue have the flavor for spare capacity",
  );
}

export function namespaceOption(): Option {
  return new Option("--namespace <name>", "the namespace that Gleaner is installed in")
    .argParser(parseNamespace)
    .default("gleaner-system");
}

/** The kernel holds a socket's path in 108 bytes. */
const MAX_SOCKET_PATH_BYTES = 107;

export function parseSocket(text: string): string {
  // crictl and the kubelet write the same socket as a URL.
  const path = text.replace(/^unix:\/\//, "");
  if (path === "" || Buffer.byteLength(path) > MAX_SOCKET_PATH_BYTES) {
    throw new InvalidArgumentError(
      `Give the path of a Unix socket, of at most ${MAX_SOCKET_PATH_BYTES} bytes.`,
    );
  }
  return path;
}

export interface FileOptions {
  filename: string[];
  recursive?: boolean;
}

export function addFileOptions(command: Command): Command {
  return command
    .requiredOption(
      "-f, --filename <file>",
      "a file or folder of YAML or JSON, or - for standard input; can be repeated",
      (file: string, earlier: string[] | undefined) => [...(earlier ?? []), file],
    )
    .option("-R, --recursive", "read the subfolders of a folder too");
}

export interface ManifestOptions extends FileOptions, DialectOptions {
  namespace: string;
}

/** For the commands that admit what they read. */
export function addManifestOptions(command: Command): Command {
  return addFileOptions(command)
    .option("-n, --namespace <name>", "the namespace of objects that name none", parseNamespace, "default")
    .addOption(dialectsOption());
}
