import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readKernel } from "../../lab/kernel.ts";
import { runInside } from "../../lab/namespaces.ts";
import { CHECKOUT } from "../../lab/paths.ts";
import { cgroupOf, podOfJob } from "../../lab/workloads.ts";
import { eventually, MIB } from "../cluster.ts";

const page = readFileSync(join(CHECKOUT, "docs/start/first-job.md"), "utf8")
  .replaceAll("worker-1", "node-1")
  .replaceAll("busybox:1.37", "localhost/busybox:lab")
  // The reader saves the manifest in a file. Here it is the command's input.
  .replace("-f first-job.yaml", "-f -");
const blocks = [...page.matchAll(/^```(\w+)\n(.*?)\n```/gms)].map(([, language, text]) => ({
  language,
  text,
}));
const manifest = blocks.find(({ language }) => language === "yaml").text;

/** Each command, with the output that the page shows below it, if any. */
const steps = blocks.flatMap(({ language, text }, at) =>
  language === "sh"
    ? { command: text, shown: blocks[at + 1]?.language === "text" ? blocks[at + 1].text : undefined }
    : [],
);

/** The columns' widths, the two amounts for sale and the offer differ from one machine to the next. */
function linesOf(output) {
  return output
    .split("\n")
    .map((line) => line.trim().replace(/ +/g, " "))
    .map((line) => line.replace(/^(node-1 oversold) [1-9]\S* (\S+) [1-9]\S*/, "$1 some $2 some"))
    .map((line) => line.replace(/ [1-9]\S*\/[1-9]\S* selling$/, " some selling"));
}

async function follow({ command, shown }) {
  const run = () => runInside(["sh", "-ec", command], { input: manifest });
  if (shown === undefined) return run();
  return eventually(async () =>
    expect(linesOf(await run()), command).toEqual(expect.arrayContaining(linesOf(shown))),
  );
}

test("the tutorial's commands print what it shows, and the Job has the limits that it promises", async () => {
  expect(steps.filter(({ shown }) => shown)).toHaveLength(4);
  for (const step of steps.slice(0, -1)) await follow(step);

  const container = await cgroupOf(await podOfJob("first-job"));
  expect(await readKernel(container)).toMatchObject({ cpuLimit: 0.5, memoryLimit: 128 * MIB });

  await follow(steps.at(-1));
  // The first output shows a node that has sold nothing.
  await follow(steps.find(({ shown }) => shown));
});
