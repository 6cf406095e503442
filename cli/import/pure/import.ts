import { z } from "zod";
import { describeIssues } from "../../../core/base/errors.ts";
import { API_GROUP, API_VERSION } from "../../../core/base/names.ts";
import { policySpecSchema } from "../../../core/crd/policy.ts";
import { MAX_RULES, ruleSpecSchema } from "../../../core/crd/rule.ts";
import { DIALECTS, isInDomains, peersOf } from "../../../core/dialects/dialect.ts";
import {
  type Converter,
  type ConverterInput,
  nameMaker,
  type NamespacedDraft,
  type ObjectDraft,
  type PeerObject,
} from "./conversion.ts";
import { convertAutoscalers } from "./crane/autoscaler.ts";
import { convertPredictions } from "./crane/prediction.ts";
import { convertNodeQos } from "./crane/qos.ts";
import { type Dropped, type ParseText, PeerField } from "./field.ts";
import { convertKatalystConfigs } from "./katalyst/configuration.ts";
import { convertSchedulerPolicies } from "./katalyst/scheduler.ts";
import { convertProfiles, convertSloConfig } from "./koordinator.ts";
import { convertMatchRules } from "./openfuyao.ts";
import { policiesOf } from "./policies.ts";
import { text } from "./values.ts";
import { convertAgentConfig } from "./volcano.ts";

const IMPORTED_FROM_ANNOTATION = `${API_GROUP}/imported-from`;

interface PeerManifest {
  /** The file, for errors. */
  source: string;
  object: { apiVersion: string; kind: string };
}

interface ImportedObject {
  apiVersion: string;
  kind: ObjectDraft["kind"] | NamespacedDraft["kind"];
  metadata: { name: string; namespace?: string; annotations: Record<string, string> };
  spec: object;
}

export interface Imported {
  objects: ImportedObject[];
  dropped: Dropped[];
}

/** Where two of them set the same thing on a node, the earlier holds. */
const CONVERTERS: readonly Converter[] = [
  convertNodeQos,
  convertPredictions,
  convertAutoscalers,
  convertKatalystConfigs,
  convertSchedulerPolicies,
  convertAgentConfig,
  convertSloConfig,
  convertProfiles,
  convertMatchRules,
];

const NOT_IMPORTED = new Map([
  ["KatalystCustomConfig", "it only registers a kind of configuration with Katalyst"],
  ["NodeOvercommitConfig", "Gleaner never inflates allocatable; it sells measured headroom to oversold pods"],
  [
    "ColocationConfiguration",
    "Gleaner sets no memory ratios; it protects online pods' memory up to their requests",
  ],
  ["ServiceProfileDescriptor", "write a service's indicator as a Prometheus series in protection.series"],
]);
const PEER_DOMAINS = peersOf(DIALECTS).flatMap(({ domains }) => domains);

function whyNotImported({ group, kind, name }: PeerObject): string {
  if (kind === "ConfigMap" && name === "colocation-config") {
    return "openFuyao's settings are not imported; write its thresholds as protection.watermarks";
  }
  return (
    NOT_IMPORTED.get(kind) ??
    (isInDomains(`${group}/`, PEER_DOMAINS)
      ? "Gleaner imports nothing from this kind, and does not act on it"
      : "not a policy object of a peer; if you still need it, apply it as it is")
  );
}

const identitySchema = z.object({
  metadata: z
    .object({ name: z.string().catch(""), namespace: z.string().catch("") })
    .catch({ name: "", namespace: "" }),
});

function peerObjectOf({ source, object }: PeerManifest): PeerObject {
  const { apiVersion, kind } = object;
  const { name, namespace } = identitySchema.parse(object).metadata;
  const root = PeerField.root(object, source, [kind, namespace, name].filter(Boolean).join("/"));
  return { group: apiVersion.slice(0, Math.max(apiVersion.indexOf("/"), 0)), kind, name, root };
}

/** As under kubectl apply, an object replaces an earlier one of the same name. */
function distinctObjects(manifests: readonly PeerManifest[]): { all: PeerObject[]; current: PeerObject[] } {
  const all: PeerObject[] = [];
  const latest = new Map<string, { object: PeerObject; json: string }>();
  for (const manifest of manifests) {
    const object = peerObjectOf(manifest);
    const json = JSON.stringify(manifest.object);
    const key = `${object.group}/${object.root.object}`;
    const earlier = latest.get(key);
    if (earlier?.json === json) continue;
    earlier?.object.root.dropWhole(`an object of the same name in ${manifest.source} replaces it`);
    latest.set(key, { object, json });
    all.push(object);
  }
  const current = [...latest.values()].map(({ object }) => object);
  return { all, current: current.sort((a, b) => (a.root.object < b.root.object ? -1 : 1)) };
}

function readEnvelope({ kind, root }: PeerObject): void {
  const metadata = root.at("metadata");
  for (const field of [root.at("apiVersion"), root.at("kind"), metadata.at("namespace")]) field.read(text);
  if (kind !== "KubeSchedulerConfiguration") metadata.at("name").require(text);
  metadata.explainEach({ "labels annotations": "it describes the peer's object, and sets nothing" });
  const records = metadata
    .keys()
    .filter((key) => !["name", "namespace", "labels", "annotations"].includes(key));
  for (const record of [root.at("status"), ...records.map((key) => metadata.at(key))]) {
    record.dropWhole("it is the cluster's record of the peer's object, and sets nothing");
  }
}

function objectsOf(drafts: readonly ObjectDraft[], schema: z.ZodType): ImportedObject[] {
  const nameOf = nameMaker();
  return drafts.map(({ kind, words, origins, spec }) => {
    const name = nameOf(...words);
    const from = [...new Set(origins.map(({ object }) => object))].join(", ");
    const { error } = schema.safeParse(spec);
    if (error)
      origins[0]?.fail(`the ${kind} ${name}, made of ${from}, would be refused: ${describeIssues(error)}`);
    const metadata = { name, annotations: { [IMPORTED_FROM_ANNOTATION]: from } };
    return { apiVersion: API_VERSION, kind, metadata, spec };
  });
}

function namespacedObjectOf({
  apiVersion,
  kind,
  origin: { name, root },
  spec,
}: NamespacedDraft): ImportedObject {
  const namespace = root.at("metadata", "namespace").read(text);
  const annotations = { [IMPORTED_FROM_ANNOTATION]: root.object };
  return { apiVersion, kind, metadata: { name, namespace, annotations }, spec };
}

/** Turns peers' policy objects into ours. Throws on a value that the peer would not have taken either. */
export function importObjects(manifests: readonly PeerManifest[], parse: ParseText): Imported {
  const { all, current } = distinctObjects(manifests);
  const left = new Set(current);
  const input: ConverterInput = {
    parse,
    take(group, kind, test = () => true) {
      const taken = [...left].filter(
        (each) => each.group === group && each.kind.toLowerCase() === kind.toLowerCase() && test(each),
      );
      for (const object of taken) {
        if (object.kind !== kind) object.root.at("kind").fail(`write ${kind}`);
        left.delete(object);
        readEnvelope(object);
      }
      return taken;
    },
  };
  const results = CONVERTERS.map((convert) => convert(input));
  for (const object of left) object.root.dropWhole(whyNotImported(object));

  const policies = policiesOf(results.flatMap(({ choices = [] }) => choices));
  const rules = results.flatMap(({ rules = [] }) => rules);
  rules[MAX_RULES]?.origins[0]?.fail(
    `the input makes ${rules.length} rules, and a cluster may have ${MAX_RULES}`,
  );
  return {
    objects: [
      ...objectsOf(policies, policySpecSchema),
      ...objectsOf(rules, ruleSpecSchema),
      ...results.flatMap(({ namespaced = [] }) => namespaced.map(namespacedObjectOf)),
    ],
    dropped: all.flatMap(({ root }) => root.dropped()),
  };
}
