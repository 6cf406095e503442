// core/base/ holds the small values that everything else is written in: quantities, amounts, CPU sets, selectors and
// errors. It imports nothing of ours. This file has the public names that users write on pods and nodes, which never
// change.

import { z } from "zod";

export const API_GROUP = "gleaner.dev";
export const API_VERSION = `${API_GROUP}/v1alpha1`;

export const CLASS_LABEL = "gleaner.dev/class";
export const MODE_LABEL = "gleaner.dev/mode";
/** The master puts it on a node that should take no new batch pods. */
export const CLOSED_LABEL = "gleaner.dev/closed";
/** The master's rating of the load of a node's services, where a policy asks for it. */
export const LOAD_LABEL = "gleaner.dev/load";

export const PINNING_ANNOTATION = "qos.gocrane.io/cpu-manager";
export const NUMA_ANNOTATION = "gleaner.dev/numa";
export const POOL_ANNOTATION = "gleaner.dev/pool";
export const STAMP_ANNOTATION = "gleaner.dev/oversold-resources";
/** In each container of an oversold pod: its own entry of the stamp. */
export const STAMP_VARIABLE = "GLEANER_OVERSOLD_RESOURCES";
/** The sizes of volumes and the variables that the conversion wrote, and what they replaced. */
export const SIZED_VOLUMES_ANNOTATION = "gleaner.dev/sized-volumes";
export const RESOLVED_VARIABLES_ANNOTATION = "gleaner.dev/resolved-variables";
/** Lists the annotations that admission wrote for a peer's keys, which they then follow. */
export const TRANSLATED_ANNOTATION = "gleaner.dev/translated";
/** On an Event: the action that it tells of, as JSON. */
export const ACTION_ANNOTATION = "gleaner.dev/action";
export const REQUIRED_PLUGINS_ANNOTATION = "required-plugins.noderesource.dev";

export const MILLICPU_RESOURCE = "gleaner.dev/millicpu";
export const MEMORY_RESOURCE = "gleaner.dev/memory";
export const PINNABLE_CPUS_RESOURCE = "gleaner.dev/pinnable-cpus";
/** Each batch pod requests one, and only a node that takes new batch pods lists any. */
export const BATCH_SLOTS_RESOURCE = "gleaner.dev/batch-slots";

export const NRI_PLUGIN_NAME = "gleaner";

/** The form of a namespace's name, and of the names in a policy. Its length is bounded apart. */
export const DNS_LABEL = /^[a-z0-9]([-a-z0-9]*[a-z0-9])?$/;

export const dnsLabel = z.string().max(63).regex(DNS_LABEL, "use lower-case letters, digits and dashes");
