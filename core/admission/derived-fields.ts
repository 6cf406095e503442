// The kubelet derives the downward API's values and the sizes of memory volumes from native resources. The conversion
// sets those to 0, so this writes what the pod would have had into its spec.

import { z } from "zod";
import { RESOLVED_VARIABLES_ANNOTATION, SIZED_VOLUMES_ANNOTATION } from "../base/names.ts";
import { formatBytes, quantitySchema, toMilli, toUnits } from "../base/quantity.ts";
import { amountIn, peakTotal } from "../pod/pod-totals.ts";
import { orAbsent, type Pod } from "../pod/pod.ts";
import { OVERSOLD_RESOURCES, type Stamp, type StampedContainer } from "../pod/stamp.ts";
import { add, type PatchOperation, remove } from "./json-patch.ts";
import { ownRecord } from "./own-record.ts";

const listOf = <T extends z.ZodType>(item: T): z.ZodType<z.output<T>[] | undefined> =>
  orAbsent(z.array(item));

const referenceSchema = z.object({
  containerName: orAbsent(z.string()),
  resource: z.string(),
  divisor: orAbsent(quantitySchema),
});
type Reference = z.infer<typeof referenceSchema>;
const sourceSchema = z.object({ resourceFieldRef: orAbsent(referenceSchema) });
const filesSchema = z.object({ downwardAPI: orAbsent(z.object({ items: listOf(sourceSchema) })) });
const variableSchema = z.object({
  name: z.string(),
  value: orAbsent(z.string()),
  valueFrom: orAbsent(sourceSchema),
});
const containersSchema = listOf(z.object({ name: z.string(), env: listOf(variableSchema) }));

const resolvedSchema = z.object({
  container: z.string(),
  name: z.string(),
  value: z.string(),
  reference: referenceSchema,
});
const variablesRecord = ownRecord(RESOLVED_VARIABLES_ANNOTATION, z.array(resolvedSchema));

const usesSchema = z.object({
  spec: z.object({
    initContainers: containersSchema,
    containers: containersSchema,
    volumes: listOf(
      filesSchema.extend({
        name: z.string(),
        projected: orAbsent(z.object({ sources: listOf(filesSchema) })),
      }),
    ),
  }),
});

/** What the reference would give if the pod were not converted. Undefined where the conversion changes nothing. */
function nativeValue(
  reference: Reference | undefined,
  ownName: string,
  stamped: ReadonlyMap<string, StampedContainer>,
): number | undefined {
  if (!reference) return undefined;
  const container = stamped.get(reference.containerName || ownName);
  for (const { native, request, limit } of OVERSOLD_RESOURCES) {
    const field = new Map([
      [`requests.${native}`, request],
      [`limits.${native}`, limit],
    ]).get(reference.resource);
    const amount = field && container?.[field];
    // The API server writes an unset divisor as 0.
    const scale = native === "cpu" ? toMilli : toUnits;
    if (amount) return Math.ceil(amount / (scale(reference.divisor ?? 0) || scale(1)));
  }
  return undefined;
}

/**
 * After the conversion the downward API gives 0 for a request and the node's allocatable for a limit, so a
 * program that sizes itself from GOMEMLIMIT or the like would be killed. Variables therefore get the value
 * itself, which stays true because an oversold pod cannot be resized. Files cannot, and get a warning.
 * The references are recorded, because a later webhook may still change the amounts.
 */
export function keepDownwardApi(
  rawPod: unknown,
  stamp: Stamp,
): { patch: PatchOperation[]; warnings: string[] } {
  const stamped = new Map(stamp.map((container) => [container.name, container]));
  // What does not parse here, the API server refuses.
  const spec = usesSchema.safeParse(rawPod).data?.spec;
  const keyOf = (...parts: (string | undefined)[]): string => JSON.stringify(parts);
  const earlier = new Map(
    variablesRecord
      .read(rawPod)
      .map(({ container, name, value, reference }) => [keyOf(container, name, value), reference]),
  );
  const resolved: z.infer<typeof resolvedSchema>[] = [];
  const patch = (["initContainers", "containers"] as const).flatMap((list) =>
    (spec?.[list] ?? []).flatMap(({ name, env = [] }, index) =>
      env.flatMap(({ name: variable, value: present, valueFrom }, position) => {
        const reference = valueFrom
          ? valueFrom.resourceFieldRef
          : earlier.get(keyOf(name, variable, present));
        if (!reference) return [];
        const value = nativeValue(reference, name, stamped)?.toString();
        const path = ["spec", list, index, "env", position];
        if (value === undefined) {
          return valueFrom
            ? []
            : [remove([...path, "value"]), add([...path, "valueFrom"], { resourceFieldRef: reference })];
        }
        resolved.push({ container: name, name: variable, value, reference });
        if (valueFrom) return [remove([...path, "valueFrom"]), add([...path, "value"], value)];
        return value === present ? [] : add([...path, "value"], value);
      }),
    ),
  );
  const warnings = (spec?.volumes ?? [])
    .filter((volume) =>
      [volume, ...(volume.projected?.sources ?? [])]
        .flatMap(({ downwardAPI }) => downwardAPI?.items ?? [])
        .some(({ resourceFieldRef }) => nativeValue(resourceFieldRef, "", stamped) !== undefined),
    )
    .map(
      ({ name }) =>
        `volume "${name}" will show 0 for an oversold pod's requests and the node's size for its limits; ` +
        "use resourceFieldRef in env instead",
    );
  return { patch: [...patch, ...variablesRecord.patch(rawPod, resolved)], warnings };
}

const volumesSchema = z.object({
  spec: z.object({
    volumes: z.array(
      z.object({
        name: z.string(),
        emptyDir: orAbsent(z.object({ medium: orAbsent(z.string()), sizeLimit: orAbsent(quantitySchema) })),
      }),
    ),
  }),
});

const sizedSchema = z.object({ name: z.string(), bytes: z.int(), authored: quantitySchema.optional() });
const volumesRecord = ownRecord(SIZED_VOLUMES_ANNOTATION, z.array(sizedSchema));

/** As the kubelet sums it. Undefined when a container has no limit. */
function podMemoryLimit({ spec }: Pod, stamp: Stamp): number | undefined {
  const total = peakTotal(stamp, ({ memoryLimitBytes }) => memoryLimitBytes ?? Infinity);
  if (total === 0 || total === Infinity) return undefined;
  return Math.min(total + (amountIn(spec.overhead, "memory") ?? 0), Number.MAX_SAFE_INTEGER);
}

/**
 * The kubelet gives a memory-backed emptyDir the least of its sizeLimit, the pod's memory limit and the node's
 * allocatable. It sees no limit on a converted pod, so the limit goes into sizeLimit.
 */
export function sizeMemoryVolumes(rawPod: unknown, pod: Pod, stamp: Stamp): PatchOperation[] {
  const limit = podMemoryLimit(pod, stamp);
  const earlier = new Map(volumesRecord.read(rawPod).map((entry) => [entry.name, entry]));
  const sized: z.infer<typeof sizedSchema>[] = [];
  // What does not parse here, the API server refuses.
  const volumes = volumesSchema.safeParse(rawPod).data?.spec.volumes ?? [];
  const patch = volumes.flatMap(({ name, emptyDir }, index) => {
    if (emptyDir?.medium !== "Memory") return [];
    const path = ["spec", "volumes", index, "emptyDir", "sizeLimit"];
    const present = toUnits(emptyDir.sizeLimit ?? 0);
    const entry = earlier.get(name);
    const authored = entry?.bytes === present ? entry.authored : emptyDir.sizeLimit;
    const own = toUnits(authored ?? 0);
    if (limit === undefined || (own > 0 && own <= limit)) {
      if (own === present) return [];
      return authored === undefined ? remove(path) : add(path, authored);
    }
    sized.push({ name, bytes: limit, authored });
    return present === limit ? [] : add(path, formatBytes(limit));
  });
  return [...patch, ...volumesRecord.patch(rawPod, sized)];
}
