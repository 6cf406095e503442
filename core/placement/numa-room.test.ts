import fc from "fast-check";
import { expect, test } from "vitest";
import { container, GIB, machine, node, pod } from "../../test/support/placement.ts";

const PAGES = "hugepages-2Mi";

/** Four CPUs and 16Gi on each node, of which the nth has n GiB in huge pages. */
function topologyOf(sockets) {
  const topology = machine({ sockets, coresPerCache: 2 });
  const numaNodes = topology.numaNodes.map((each) => ({
    ...each,
    hugePages: new Map([[PAGES, each.id * GIB]]),
  }));
  return { ...topology, numaNodes };
}

const bound = (name, numa, cpus, gib, pages = 0) =>
  pod(
    name,
    cpus,
    { pinning: "exclusive", numa },
    {
      containers: [container(name, cpus, { memoryRequestBytes: gib * GIB })],
      hugePages: new Map(pages > 0 ? [[PAGES, pages * GIB]] : []),
    },
  );

const roomIn = ({ placement }) =>
  Object.fromEntries(
    Array.from(placement.numaRoom ?? [], ([name, amount]) => [
      name.replace("gleaner.dev/numa-", ""),
      name.endsWith("cpus") ? amount : amount / GIB,
    ]),
  );

test.each([
  [
    "nothing",
    [],
    {
      "bind-cpus": 8,
      "bind-memory": 31,
      [`bind-${PAGES}`]: 1,
      "exclusive-cpus": 4,
      "exclusive-memory": 15,
      [`exclusive-${PAGES}`]: 1,
    },
  ],
  ["an exclusive binding", [bound("a", "exclusive", 2, 1)], { "bind-cpus": 4, "bind-memory": 16 }],
  ["a binding for its huge pages", [bound("a", "bind", 2, 3, 1)], { "bind-cpus": 6, "bind-memory": 28 }],
  [
    "services that request five CPUs",
    [pod("web", 5)],
    { "bind-cpus": 8, "bind-memory": 31, [`bind-${PAGES}`]: 1 },
  ],
])("the room beside %s", (_, pods, room) => {
  expect(roomIn(node(topologyOf(2))(pods))).toEqual(room);
});

test("there is none where no CPUs are assigned", () => {
  expect(roomIn(node(topologyOf(2))([], { cpusetsOff: "static" }))).toEqual({});
});

test("a pod that fits the room and the pinnable CPUs gets the binding that it asks for", () => {
  const wish = fc.tuple(
    fc.constantFrom("bind", "exclusive"),
    fc.integer({ min: 1, max: 6 }),
    fc.nat(24),
    fc.nat(3),
  );
  fc.assert(
    fc.property(fc.array(wish, { minLength: 4 }), fc.nat(6), (wishes, unpinnedCpus) => {
      const place = node(topologyOf(4));
      const pods = [pod("web", unpinnedCpus)];
      let outcome = place(pods);
      for (const [index, [numa, cpus, gib, pages]] of wishes.entries()) {
        const room = roomIn(outcome);
        const needs = Object.entries({ cpus, memory: gib, [PAGES]: pages });
        if (cpus > outcome.placement.pinnableCpus) continue;
        if (needs.some(([part, amount]) => amount > (room[`${numa}-${part}`] ?? 0))) continue;
        pods.push(bound(`pod-${index}`, numa, cpus, gib, pages));
        outcome = place(pods);
        expect(outcome.refusals).toEqual([]);
        expect(outcome.placement.bindings.get(`pod-${index}`).exclusive).toBe(numa === "exclusive");
      }
    }),
  );
});
