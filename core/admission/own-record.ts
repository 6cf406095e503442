import type { z } from "zod";
import { valueAt } from "../base/json-value.ts";
import { add, type PatchOperation, remove } from "./json-patch.ts";

/**
 * An annotation that lists what admission overwrote, so that a second pass can start from what the author wrote.
 * A forged one gains nothing: it can only give values that the author could have written.
 */
export function ownRecord<T>(
  annotation: string,
  schema: z.ZodType<T[]>,
): { read(rawPod: unknown): T[]; patch(rawPod: unknown, entries: readonly T[]): PatchOperation[] } {
  const path = ["metadata", "annotations", annotation];
  return {
    read(rawPod) {
      const text = valueAt(rawPod, path);
      if (typeof text !== "string") return [];
      try {
        return schema.parse(JSON.parse(text));
      } catch {
        return [];
      }
    },
    // It must follow a patch that gives the pod annotations.
    patch(rawPod, entries) {
      const text = entries.length > 0 ? JSON.stringify(schema.parse(entries)) : undefined;
      if (text === valueAt(rawPod, path)) return [];
      return [text === undefined ? remove(path) : add(path, text)];
    },
  };
}
