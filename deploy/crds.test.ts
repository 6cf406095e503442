import { describe, expect, test } from "vitest";
import { customResourceDefinitions } from "./crds.ts";

/** Each field, with its path as `kubectl explain` takes it. */
function fieldsOf(schema, path = "") {
  const own = Object.entries(schema.properties ?? {}).flatMap(([name, field]) => [
    [`${path}.${name}`, field],
    ...fieldsOf(field, `${path}.${name}`),
  ]);
  const inner = schema.items ?? schema.additionalProperties;
  return inner ? [...own, ...fieldsOf(inner, path)] : own;
}

describe.each(customResourceDefinitions())("%s", (_, { spec }) => {
  const [{ schema, additionalPrinterColumns }] = spec.versions;
  const fields = new Map(fieldsOf(schema.openAPIV3Schema));

  test("describes itself and every field", () => {
    const undescribed = [["", schema.openAPIV3Schema], ...fields].filter(
      ([, { description = "" }]) => description.replace(/ Default: .*/, "") === "",
    );
    expect(undescribed.map(([path]) => path)).toEqual([]);
  });

  test("prints columns that lead to fields of their type", () => {
    const columns = additionalPrinterColumns.filter(({ name }) => name !== "Age");
    expect(columns.length).toBeGreaterThan(2);
    // The API server prints an object or an array as JSON in a column of strings.
    const typeAt = (path) => fields.get(path)?.type.replace(/object|array/, "string");
    expect(columns.map(({ jsonPath }) => [jsonPath, typeAt(jsonPath)])).toEqual(
      columns.map(({ jsonPath, type }) => [jsonPath, type]),
    );
  });
});
