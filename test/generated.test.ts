import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative } from "node:path";
import { expect, onTestFinished, test } from "vitest";

test.each([
  ["proto/generate.ts", "proto/generated"],
  ["deploy/generate.ts", "."],
])("what %s writes is committed in %s", (script, committed) => {
  const fresh = mkdtempSync(join(tmpdir(), "gleaner-generated-"));
  onTestFinished(() => rmSync(fresh, { recursive: true }));
  execFileSync(process.execPath, ["--import=tsx", script, fresh]);

  const files = readdirSync(fresh, { recursive: true, withFileTypes: true })
    .filter((entry) => entry.isFile())
    .map((entry) => relative(fresh, join(entry.parentPath, entry.name)));
  const read = (folder, file) => readFileSync(join(folder, file), "utf8");
  expect(files.length).toBeGreaterThan(1);
  expect(
    files.filter((file) => read(fresh, file) !== read(committed, file)),
    "run npm run generate",
  ).toEqual([]);
});
