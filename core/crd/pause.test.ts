import fc from "fast-check";
import { expect, test } from "vitest";
import { coverOf, pauseFinder, planResume, targetProblem } from "./pause.ts";

const NODES = [
  { name: "a", labels: { pool: "batch" } },
  { name: "b", labels: { pool: "batch" } },
  { name: "c", labels: { pool: "web" } },
];
const pauseOf = (target, name = "p", since = "2026-01-05T08:00:00Z") => ({
  name,
  by: "ada",
  since,
  ...target,
});
const pausedBy = (pauses) => NODES.filter(pauseFinder(pauses)).map(({ name }) => name);

test.each([
  [{}, ["a", "b", "c"]],
  [{ nodes: ["a", "gone"] }, ["a"]],
  [{ nodes: [] }, []],
  [{ selector: "pool=batch" }, ["a", "b"]],
  [{ selector: "pool notin (batch)" }, ["c"]],
  [{ except: ["b"] }, ["a", "c"]],
  [{ selector: "pool=(" }, []],
])("%j pauses %j", (target, names) => {
  expect(pausedBy([pauseOf(target)])).toEqual(names);
});

test("a node shows its oldest pause, without the list of nodes", () => {
  const older = pauseOf({ nodes: ["a"], reason: "disk" }, "z", "2026-01-04T08:00:00Z");
  expect(pauseFinder([pauseOf({}), older])(NODES[0])).toEqual({ ...older, nodes: undefined });
});

test.each([
  [{ selector: " " }, /is empty/],
  [{ selector: "pool=(" }, /cannot read "pool=\("/],
  [{ selector: "pool", nodes: ["a"] }, /not both/],
])("refuses %j", (target, problem) => {
  expect(targetProblem(target)).toMatch(problem);
});

test.each([
  [{ selector: "pool=gone" }, {}, [{ except: undefined }]],
  [{ selector: "pool=gone" }, { selector: "pool=gone" }, [{ except: undefined }]],
  [{ nodes: ["gone"] }, { nodes: ["gone", "a"] }, [{ except: undefined }]],
  [{ nodes: ["a", "b"], except: ["a"] }, { nodes: ["b"] }, [{ except: undefined }]],
  [{}, { nodes: ["a", "b", "c"] }, [{ except: ["a", "b", "c"] }]],
  [{ nodes: ["c"] }, { selector: "pool=batch" }, []],
])("the pause %j, resumed for %j, leaves %j", (paused, resumed, left) => {
  expect(planResume([pauseOf(paused)], resumed, NODES).map(({ except }) => ({ except }))).toEqual(left);
});

test("a resume frees the nodes that it names, and no other", () => {
  const target = fc.oneof(
    fc.constantFrom({}, { selector: "pool=batch" }, { selector: "pool=web" }, { selector: "pool" }),
    fc.subarray(["a", "b", "c"], { minLength: 1 }).map((nodes) => ({ nodes })),
  );
  fc.assert(
    fc.property(fc.array(target), fc.array(target), (targets, resumes) => {
      let pauses = targets.map((each, index) => pauseOf(each, `p${index}`));
      for (const resumed of resumes) {
        const freed = NODES.filter(coverOf(resumed)).map(({ name }) => name);
        const expected = pausedBy(pauses).filter((name) => !freed.includes(name));
        const plan = planResume(pauses, resumed, NODES);
        pauses = pauses.flatMap((pause) => {
          const change = plan.find((each) => each.pause === pause);
          return change ? (change.except ? { ...pause, except: change.except } : []) : pause;
        });
        expect(pausedBy(pauses)).toEqual(expected);
      }
    }),
  );
});
