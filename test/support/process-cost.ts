import { readdirSync, readFileSync } from "node:fs";

/** The unit of times in /proc. */
const TICKS_PER_SECOND = 100;

export interface ProcessCost {
  cpuSeconds: number;
  residentMib: number;
  /** The rest of what is resident is pages of files, mostly Node.js itself, which the kernel can drop and share. */
  anonymousMib: number;
  openFiles: number;
}

/** What the kernel says of a process, given its folder in /proc. */
export function costOf(folder: string): ProcessCost {
  const stat = readFileSync(`${folder}/stat`, "utf8");
  const fields = stat.slice(stat.lastIndexOf(")") + 2).split(" ");
  const status = readFileSync(`${folder}/status`, "utf8");
  const mib = (key: string): number => Number(new RegExp(`^${key}:\\s+(\\d+)`, "m").exec(status)?.[1]) / 1024;
  return {
    cpuSeconds: (Number(fields[11]) + Number(fields[12])) / TICKS_PER_SECOND,
    residentMib: mib("VmRSS"),
    anonymousMib: mib("RssAnon"),
    openFiles: readdirSync(`${folder}/fd`).length,
  };
}
