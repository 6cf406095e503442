/** The chart's PriorityClasses, with their default values. Pods hold these, so they never change. */
export const BATCH_PRIORITY_CLASSES = {
  offline: { name: "gleaner-offline", value: -1_000_000_000 },
  oversold: { name: "gleaner-oversold", value: -2_000_000_000 },
} as const;

/** On a batch pod: the PriorityClass that it named before it got ours, and that class's value. */
export const NAMED_CLASS_ANNOTATION = "gleaner.dev/priority-class";
export const NAMED_PRIORITY_ANNOTATION = "gleaner.dev/priority";

/** Kubernetes keeps higher values for its own classes. */
export const MAX_USER_PRIORITY = 1_000_000_000;

const OURS = Object.values(BATCH_PRIORITY_CLASSES);

export type BatchClass = keyof typeof BATCH_PRIORITY_CLASSES;

/** The chart can make this many more classes above each of the two. */
export const MAX_BANDS = 5;
const OUR_NAME = new RegExp(`^gleaner-(offline|oversold)(?:-([1-${MAX_BANDS}]))?$`);

/** Band 0 is the class that every install has. */
export function bandClassName(podClass: BatchClass, band: number): string {
  const { name } = BATCH_PRIORITY_CLASSES[podClass];
  return band === 0 ? name : `${name}-${band}`;
}

/** What a pod's `priorityClassName` says of it. Undefined for a PriorityClass that is not ours. */
export function bandOf(className = ""): { class: BatchClass; band: number } | undefined {
  const [, podClass, band = 0] = OUR_NAME.exec(className) ?? [];
  return podClass === "offline" || podClass === "oversold"
    ? { class: podClass, band: Number(band) }
    : undefined;
}

export function isBatchPriorityClass(name: string | undefined): boolean {
  return bandOf(name) !== undefined;
}

export function recordedPriority(annotations: Readonly<Record<string, string>> = {}): number | undefined {
  const text = annotations[NAMED_PRIORITY_ANNOTATION] ?? "";
  return /^-?\d{1,10}$/.test(text) && Number(text) <= MAX_USER_PRIORITY ? Number(text) : undefined;
}

/** The priority that a batch pod would have without Gleaner. It orders victims, and watermarks select by it. */
export function namedPriority(
  priority: number,
  annotations?: Readonly<Record<string, string>>,
  className?: string,
): number {
  const isOurs = isBatchPriorityClass(className) || OURS.some(({ value }) => value === priority);
  return isOurs ? (recordedPriority(annotations) ?? 0) : priority;
}
