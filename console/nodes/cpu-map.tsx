import { Flex, Group, Stack, Text, UnstyledButton } from "@mantine/core";
import { Cpu } from "lucide-react";
import { type CSSProperties, type ReactElement, useState } from "react";
import type { CpuOwner, NodeDetail } from "../../core/service-api/nodes.ts";
import { counted, cpuList } from "../format.ts";
import { Empty } from "../ui/loaded.tsx";
import { Swatch } from "../ui/meter.tsx";
import { Panel } from "../ui/page.tsx";
import { cpuUses, kindAsUse, type Use, USES } from "./cpu-uses.ts";

const tint = (color: string, share: number): string =>
  `color-mix(in srgb, var(--${color}) ${share}%, var(--mantine-color-body))`;
const solid = (color: string): CSSProperties => ({
  background: `var(--${color})`,
  color: "var(--mantine-color-body)",
});

// Pins are solid, pools are tinted and idle CPUs are hatched, so that hue is not the only sign.
const APPEARANCES: Record<Use, { label: string; style: CSSProperties }> = {
  exclusive: { label: "Exclusive pin", style: solid("violet") },
  idle: {
    label: "Kept idle",
    style: {
      background: `repeating-linear-gradient(135deg, ${tint("violet", 45)} 0 2px, ${tint("violet", 8)} 2px 5px)`,
    },
  },
  share: { label: "Shared pin", style: solid("pink") },
  named: { label: "Named pool", style: { background: tint("green", 42) } },
  reserved: { label: "Reserved", style: { background: tint("gray", 55) } },
  both: {
    label: "Online and batch",
    style: { background: `linear-gradient(135deg, ${tint("blue", 32)} 50%, ${tint("amber", 42)} 50%)` },
  },
  batch: { label: "Batch pool", style: { background: tint("amber", 42) } },
  online: { label: "Online pool", style: { background: tint("blue", 32) } },
  free: { label: "Not assigned", style: { background: "var(--track)" } },
};

const paintOf = (use: Use): string => String(APPEARANCES[use].style.background);
const keyOf = ({ kind, name, cpus }: CpuOwner): string => `${kind}/${name || cpus.join()}`;

function nameOf({ kind, name }: CpuOwner): string {
  if (kind === "exclusive" || kind === "share") return name || "A pod that you may not see";
  return kind === "named" ? `Pool ${name}` : APPEARANCES[kindAsUse(kind)].label;
}

interface CpuMapProps {
  map: NodeDetail["cpuMap"];
  cpusetsOff: string | undefined;
}

export function CpuMap({ map, cpusetsOff }: CpuMapProps): ReactElement {
  const [hovered, setHovered] = useState<string>();
  const [picked, setPicked] = useState<string>();
  if (!map) {
    return (
      <Panel title="CPUs by owner">
        <Empty icon={Cpu} title="The agent has not reported this node's CPUs" />
      </Panel>
    );
  }
  const at = cpuUses(map.owners);
  const cpus = map.numaNodes.flatMap(({ cores }) => cores.flat());
  const present = new Set(cpus.map((cpu) => at(cpu).use));
  const singled = map.owners.find((owner) => keyOf(owner) === (hovered ?? picked));
  const cell = (cpu: number): ReactElement => {
    const { use, owners } = at(cpu);
    return (
      <div
        key={cpu}
        className="cpu"
        style={APPEARANCES[use].style}
        data-faded={singled && !owners.includes(singled) ? true : undefined}
        title={[`CPU ${cpu}: ${APPEARANCES[use].label}`, ...owners.map(nameOf)].join("\n")}
      >
        {cpu}
      </div>
    );
  };
  return (
    <Panel
      title="CPUs by owner"
      hint={
        cpusetsOff === undefined
          ? `${counted(cpus.length, "CPU")}. Each column is one core. Point at an owner to single it out.`
          : `Gleaner assigns no CPUs here: ${cpusetsOff}`
      }
    >
      <Flex gap="lg" direction={{ base: "column", md: "row" }}>
        <Stack flex={1} gap="md">
          <Group
            gap="16px 24px"
            align="flex-start"
            role="img"
            aria-label="A map of the CPUs that the list of owners gives"
          >
            {map.numaNodes.map(({ id, cores }) => (
              <div key={id} style={{ maxWidth: "100%" }}>
                <Text size="xs" c="dimmed" fw={600} mb={6}>
                  NUMA node {id}
                </Text>
                <div className="cores">
                  {cores.map((threads) => (
                    <Stack key={threads[0]} gap={1}>
                      {threads.map(cell)}
                    </Stack>
                  ))}
                </div>
              </div>
            ))}
          </Group>
          <Group gap="4px 16px" aria-hidden>
            {USES.filter((use) => present.has(use)).map((use) => (
              <Group key={use} gap={6} c="dimmed" fz="xs">
                <Swatch paint={paintOf(use)} />
                {APPEARANCES[use].label}
              </Group>
            ))}
          </Group>
        </Stack>
        <Stack
          role="group"
          aria-label="Owners"
          gap={0}
          w={{ md: 370 }}
          mah={420}
          p={4}
          style={{ overflowY: "auto" }}
        >
          {map.owners.map((owner) => (
            <UnstyledButton
              key={keyOf(owner)}
              className="cpu-owner"
              aria-pressed={picked === keyOf(owner)}
              onClick={() => setPicked(picked === keyOf(owner) ? undefined : keyOf(owner))}
              onMouseEnter={() => setHovered(keyOf(owner))}
              onMouseLeave={() => setHovered(undefined)}
            >
              <Swatch paint={paintOf(kindAsUse(owner.kind))} />
              <Text span inherit flex={1} className="breakable">
                {nameOf(owner)}
              </Text>
              <Text span inherit c="dimmed" ta="right" maw="50%">
                {owner.cpus.length === 0
                  ? "No CPU"
                  : `${owner.cpus.length === 1 ? "CPU" : "CPUs"} ${cpuList(owner.cpus)}`}
                {owner.idle.length > 0 && ` (idle: ${cpuList(owner.idle)})`}
              </Text>
            </UnstyledButton>
          ))}
        </Stack>
      </Flex>
    </Panel>
  );
}
