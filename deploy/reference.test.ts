import { expect, test } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import { referenceOf } from "./reference.ts";
import { jsonSchemaOf } from "./reference-pages.ts";
import { valuesFile } from "./values-file.ts";
import { valuesSchema } from "./values-schema.ts";

const rowsOf = (shape, shared) =>
  referenceOf(jsonSchemaOf(z.object(shape)), 2, shared)
    .split("\n")
    .slice(2);
const flag = z.boolean().default(true).describe("On.");

test.each([
  [z.int().min(1).max(9).default(2).describe("Some."), "integer, 1 to 9 | `2` | Some."],
  [z.int().min(0).default(0).describe("Some."), "integer, at least 0 | `0` | Some."],
  [z.int().optional().describe("Some. Unset: no bound."), "integer | no bound | Some."],
  [z.enum(["a", "b"]).describe("Either."), "`a`, `b` | **required** | Either."],
  [z.string().default("").describe("a|b, or *."), 'string | `""` | a\\|b, or \\*.'],
  [z.array(z.string()).max(3).default(["a"]).describe("Few."), "list (up to 3) of string | `[ a ]` | Few."],
])("an entry gives the type, the limits, the default and the meaning: %#", (field, cells) => {
  expect(rowsOf({ field })).toEqual([`| \`field\` | ${cells} |`]);
});

test.each([
  ["none", z.string()],
  ["only its default", z.string().describe(" Unset: any.")],
])("refuses an entry whose description is %s", (_, name) => {
  const pools = z.array(z.object({ name })).describe("Pools.");
  expect(() => rowsOf({ pools })).toThrow("pools[].name has no description");
});

test("a large group gets a table of its own, and a shared shape only a link", () => {
  const large = z.object({ a: flag, b: flag, c: flag, d: flag, e: flag }).describe("Large.");
  const selector = z.object({ key: flag });
  const rows = rowsOf(
    { large, pods: selector.describe("Pods.") },
    { "Pod selector": jsonSchemaOf(selector) },
  );
  expect(rows.slice(0, 4)).toEqual([
    "| `large` | [object](#large) |  | Large. |",
    "| `pods` | [pod selector](#pod-selector) |  | Pods. |",
    "",
    "## `large`",
  ]);
  expect(rows.at(-1)).toBe("| `large.e` | boolean | `true` | On. |");
});

test("values.yaml spells out every value that the schema requires", () => {
  const values = parse(valuesFile(jsonSchemaOf(valuesSchema)));
  expect(valuesSchema.parse(values)).toEqual(values);
});
