import { setFlagsFromString } from "node:v8";

/** From this release on, Maglev optimises what Turbofan does not. */
const FIRST_WITH_MAGLEV = 24;

/**
 * V8 is set up for throughput, and a node's daemon mostly sleeps. This is for the whole process, and must come before
 * the daemon's code is loaded, because the young generation keeps the size that it has.
 *
 * Only flags that V8 consults anew each time belong here: turning off its concurrent marking in mid-run crashes it.
 */
export function keepV8Small(): void {
  // Or the young generation doubles up to tens of MiB, and the old one to four times what is live.
  setFlagsFromString("--semi-space-growth-factor=1");
  setFlagsFromString("--heap-growing-percent=20");
  // Waking other threads costs more than collecting so little.
  setFlagsFromString("--no-parallel-scavenge");
  // Its own code is 5 MiB once it has run.
  if (parseInt(process.versions.node) >= FIRST_WITH_MAGLEV) setFlagsFromString("--no-turbofan");
}
