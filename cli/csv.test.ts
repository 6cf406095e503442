import { expect, test } from "vitest";
import { csvText } from "./csv.ts";

test.each([
  ...["node-1", "Job/train", "10.0.0.1", "42", "march-build"].map((name) => [name, name]),
  ...[
    "=1+1",
    "+x",
    "-x",
    "@SUM(A1)",
    " =1",
    "007",
    "1e5",
    "1.10",
    "1234567890123456",
    "1-2",
    "2027-01-02",
    "mar-1",
  ].map((name) => [name, `'${name}`]),
  ['=HYPERLINK("a","b")', `"'=HYPERLINK(""a"",""b"")"`],
  ["a;=1", '"a;=1"'],
  ["a\r=1", '"a\r=1"'],
])("%j is written %j", (name, cell) => expect(csvText(name)).toBe(cell));
