import { describeBytes, formatBytes, formatMilli, toMilli, toUnits } from "./quantity.ts";

/** Millicores and bytes. */
export type Amounts = {
  cpu: number;
  memory: number;
};

export const RESOURCES = ["cpu", "memory"] as const;
export type Resource = (typeof RESOURCES)[number];

export const PARSE_QUANTITY = { cpu: toMilli, memory: toUnits };

/** Millicores and bytes, as quantities. */
export const FORMAT_AMOUNT = { cpu: formatMilli, memory: formatBytes };

export function describeAmounts({ cpu, memory }: Amounts): string {
  return `${formatMilli(cpu)} CPU and ${describeBytes(memory)} of memory`;
}
