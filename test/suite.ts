import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { z } from "zod";
import { messageOf } from "../core/errors.ts";
import { guarded } from "./lab/guard.ts";
import { checkCanRun, up } from "./lab/lifecycle.ts";
import { isUp } from "./lab/namespaces.ts";
import { CHECKOUT } from "./lab/paths.ts";
import { runAttached } from "./lab/shell.ts";

async function mustPass(...command: string[]): Promise<void> {
  if ((await runAttached(command, CHECKOUT)) !== 0) throw new Error(`${command.join(" ")} failed`);
}

const reportSchema = z.object({
  numTotalTests: z.number(),
  numPassedTests: z.number(),
  testResults: z.array(z.object({ name: z.string(), status: z.string() })),
});

interface Outcome {
  passed: boolean;
  failedFiles: string[];
  /** Failed or skipped. */
  notPassed: number;
}

async function vitest(project: "unit" | "slow" | "lab", filters: readonly string[]): Promise<Outcome> {
  const folder = mkdtempSync(join(tmpdir(), "gleaner-tests-"));
  const reportFile = join(folder, "report.json");
  try {
    const reporters = [project === "lab" ? "verbose" : "default", "json"].map((name) => `--reporter=${name}`);
    const command = [process.execPath, "node_modules/vitest/vitest.mjs", "run", `--project=${project}`];
    const code = await runAttached(
      [...command, ...filters, ...reporters, `--outputFile=${reportFile}`],
      CHECKOUT,
    );
    if (!existsSync(reportFile)) throw new Error(`the ${project} tests did not run`);
    const report = reportSchema.parse(JSON.parse(readFileSync(reportFile, "utf8")));
    return {
      passed: code === 0,
      failedFiles: report.testResults.filter(({ status }) => status === "failed").map(({ name }) => name),
      notPassed: report.numTotalTests - report.numPassedTests,
    };
  } finally {
    rmSync(folder, { recursive: true });
  }
}

async function runTests(project: "unit" | "slow" | "lab", filters: readonly string[]): Promise<void> {
  if (!(await vitest(project, filters)).passed) throw new Error(`the ${project} tests failed`);
}

export function runUnitTests(filters: readonly string[]): Promise<void> {
  return runTests("unit", filters);
}

/** Even an idle guest takes half a core, so the tests that need only node-1 run before it starts. */
const PHASES = [
  { guest: false, folder: "test/e2e/one-node" },
  { guest: true, folder: "test/e2e" },
];
const MOST_FILES_TRIED_AGAIN = 3;

function allLabFiles(): string[] {
  return PHASES.flatMap(({ folder }) =>
    readdirSync(join(CHECKOUT, folder))
      .filter((file) => file.endsWith(".test.ts"))
      .map((file) => join(CHECKOUT, folder, file)),
  );
}

/** Runs whole files on a lab of their own, and resolves to those that failed. */
async function runOnFreshLab(files: readonly string[]): Promise<string[]> {
  const failed: string[] = [];
  const runPhases = async (): Promise<void> => {
    for (const { guest, folder } of PHASES) {
      const own = files.filter((file) => dirname(file) === join(CHECKOUT, folder));
      if (own.length === 0) continue;
      await up({ guest, guestDisk: true });
      const { passed, failedFiles, notPassed } = await vitest("lab", own);
      if (passed && notPassed > 0) throw new Error(`${notPassed} LAB TESTS WERE SKIPPED`);
      if (!passed && failedFiles.length === 0) throw new Error("the lab tests failed outside any test");
      failed.push(...failedFiles);
    }
  };
  await guarded(runPhases, { keep: false });
  return failed;
}

/** On the lab that is up, or else on one of its own. */
export async function runLabTests(filters: readonly string[]): Promise<void> {
  try {
    checkCanRun({ guest: true });
  } catch (error) {
    throw new Error(`THE LAB TESTS WERE SKIPPED, because ${messageOf(error)}`, { cause: error });
  }
  if (isUp()) return runTests("lab", filters);
  if (filters.length > 0) {
    const guest = !filters[0]?.includes("one-node");
    return guarded(() => up({ guest }).then(() => runTests("lab", filters)), { keep: false });
  }
  let failed = await runOnFreshLab(allLabFiles());
  // A test's own retry cannot help when a hook has failed, or the lab itself is damaged.
  if (process.env.CI && failed.length > 0 && failed.length <= MOST_FILES_TRIED_AGAIN) {
    console.error(`THESE FAILED, AND ARE TRIED AGAIN ON A FRESH LAB: ${failed.join(", ")}`);
    failed = await runOnFreshLab(failed);
  }
  if (failed.length > 0) throw new Error(`these lab tests failed: ${failed.join(", ")}`);
}

/** The fault test's long run. Its lab stays up only if it was up before. */
export function runSoak({ minutes, seed }: { minutes: number; seed: number }): Promise<void> {
  Object.assign(process.env, { GLEANER_SOAK_MINUTES: minutes, SEED: seed });
  console.error(`${minutes} minutes of faults. To repeat their order: npm run soak -- --seed ${seed}`);
  return runLabTests(["test/e2e/faults.test.ts"]);
}

export async function runEverything(): Promise<void> {
  console.error(
    "Lint, types, unit tests and lab tests: about an hour on two cores, and 11 more on a first run.",
  );
  await Promise.all([mustPass("npm", "run", "lint"), mustPass("npm", "run", "typecheck")]);
  await runTests("unit", []);
  await runTests("slow", []);
  await runLabTests([]);
}
