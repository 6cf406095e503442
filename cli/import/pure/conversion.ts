// What a converter is given, and what it returns: layers of policy settings, and drafts of rules.
import type { z } from "zod";
import { describeIssues } from "../../../core/base/errors.ts";
import type { LabelSelector } from "../../../core/base/label-selector.ts";
import { ruleSpecSchema } from "../../../core/crd/rule.ts";
import type { WatermarkSettings } from "../../../core/crd/watermark.ts";
import type { ParseText, PeerField } from "./field.ts";

export interface LayerSetting {
  /** Where in a policy's spec it goes, with dots; for a watermark, which one it is. */
  key: string;
  value: unknown;
  isWatermark: boolean;
  /** What is listed as dropped if another setting takes its place. */
  origin: PeerField;
}

/** What one of a peer's objects, or one entry in it, sets on the nodes that it selects. */
export class Layer {
  readonly settings: LayerSetting[] = [];

  constructor(
    readonly name: string,
    readonly nodeSelector: LabelSelector,
    /** What is listed as dropped if the layer applies to no node. */
    readonly origin: PeerField,
  ) {}

  set(path: string, value: unknown, origin: PeerField): void {
    if (value !== undefined) this.settings.push({ key: path, value, isWatermark: false, origin });
  }

  watch(watermark: WatermarkSettings, origin: PeerField): void {
    this.settings.push({ key: `watermark ${watermark.name}`, value: watermark, isWatermark: true, origin });
  }
}

/** Layers of which a node gets only the first that selects it. */
export type LayerChoice = readonly Layer[];

export interface PeerObject {
  group: string;
  kind: string;
  name: string;
  root: PeerField;
}

/** One of our objects, which has yet to be named and checked. */
export interface ObjectDraft {
  kind: "ColocationPolicy" | "ColocationRule";
  /** What its name is made of. */
  words: readonly string[];
  origins: readonly PeerField[];
  spec: object;
}

/** An object that takes the name and the namespace of the peer's. */
export interface NamespacedDraft {
  apiVersion: string;
  kind: "WorkloadProfile" | "HorizontalPodAutoscaler";
  origin: PeerObject;
  spec: object;
}

export interface ConverterInput {
  /** The objects of these kinds, by name. Those that no converter takes are listed as a whole. */
  take(group: string, kind: string, test?: (object: PeerObject) => boolean): PeerObject[];
  parse: ParseText;
}

export type Converter = (input: ConverterInput) => {
  choices?: LayerChoice[];
  rules?: ObjectDraft[];
  namespaced?: NamespacedDraft[];
};

/** Koordinator and Volcano both keep a document under this key of a ConfigMap. Its own keys tell whose it is. */
export function colocationKeysOf({ root }: PeerObject, parse: ParseText): string[] {
  const document = root.at("data", "colocation-config").peekDocument(parse);
  return typeof document === "object" && document !== null ? Object.keys(document) : [];
}

const MAX_NAME_LENGTH = 63;

/** Makes names of lower-case letters, digits and dashes out of any words, each name only once. */
export function nameMaker(): (...words: string[]) => string {
  const taken = new Set<string>();
  return (...words) => {
    const stem = (
      words
        .join("-")
        .toLowerCase()
        .match(/[a-z0-9]+/g) ?? ["imported"]
    ).join("-");
    for (let serial = 1; ; serial++) {
      const suffix = serial > 1 ? `-${serial}` : "";
      const name = stem.slice(0, MAX_NAME_LENGTH - suffix.length).replace(/-$/, "") + suffix;
      if (!taken.has(name)) {
        taken.add(name);
        return name;
      }
    }
  };
}

/** The rule, unless it is beyond what a rule can hold. Leaving out a test would widen it, so then none is made. */
export function draftRule(
  words: string[],
  spec: z.input<typeof ruleSpecSchema>,
  origin: PeerField,
): ObjectDraft[] {
  const { error } = ruleSpecSchema.safeParse(spec);
  if (error) origin.drop(`a ColocationRule cannot hold it: ${describeIssues(error)}`);
  return error ? [] : [{ kind: "ColocationRule", words, origins: [origin], spec }];
}

export function whyNoRule(unknownKey: string): string {
  return `"${unknownKey}" is unknown, and a rule without it could match too much`;
}

export function isBatchRule({ spec }: ObjectDraft): boolean {
  return "class" in spec && spec.class !== "online";
}

/** To leave out an exception would hand its pods to the batch rule that it is an exception from. */
export const KEPT_ONLINE =
  "it became a rule for the class online, so that no other rule makes batch pods of these";
