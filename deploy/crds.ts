import { z } from "zod";
import { API_GROUP, API_VERSION } from "../core/base/names.ts";
import { nodeProfileStatusSchema, policyStatusSchema } from "../core/crd/node-profile.ts";
import { pauseSpecSchema } from "../core/crd/pause.ts";
import { policySpecSchema } from "../core/crd/policy.ts";
import { MAX_RULE_LABELS, ruleSpecSchema } from "../core/crd/rule.ts";
import {
  FORECAST_PROBLEMS,
  MAX_FORECAST_NAME_LENGTH,
  UNSCALABLE_KINDS,
  workloadSpecSchema,
  workloadStatusSchema,
} from "../core/crd/workload-profile.ts";

/** Turns one JSON Schema node into the structural kind that a CRD needs. */
function makeStructural(node: z.core.JSONSchema.BaseSchema): void {
  if (node.additionalProperties === false) delete node.additionalProperties;
  if (node.maximum === Number.MAX_SAFE_INTEGER) delete node.maximum;
  if (node.minimum === Number.MIN_SAFE_INTEGER) delete node.minimum;
  // A quantity may be a fraction, which int-or-string would refuse. The webhook checks it.
  if (node.anyOf) {
    delete node.anyOf;
    node["x-kubernetes-preserve-unknown-fields"] = true;
  }
  // Told, not stored: a stored default would outlive a later change to it.
  const told = node.default === undefined ? "" : JSON.stringify(node.default);
  if (!["", "{}", "[]"].includes(told)) node.description = `${node.description ?? ""} Default: ${told}.`;
  delete node.default;
}

interface CustomResource {
  kind: string;
  plural: string;
  /** Cluster unless given. */
  scope?: "Namespaced";
  schema: z.ZodObject;
  columns: [name: string, type: string, jsonPath: string][];
}

/** CEL, so that the API server holds a rule to these with the webhook down too. */
const RULE_VALIDATIONS = [
  {
    rule: "self.class == oldSelf.class",
    message: "the class of a rule cannot be changed; create another rule",
  },
  {
    rule: "has(self.workload) || has(self.selector) || has(self.namespaceSelector)",
    message: "give workload, selector or namespaceSelector",
  },
  {
    rule: "!has(self.workload) || !(has(self.selector) || has(self.namespaceSelector) || has(self.kinds))",
    message: "workload cannot be combined with selector, namespaceSelector or kinds",
  },
  ...["selector", "namespaceSelector"].map((field) => {
    const sizes = ["matchLabels", "matchExpressions"].map(
      (tests) => `(has(self.${field}.${tests}) ? size(self.${field}.${tests}) : 0)`,
    );
    return {
      rule: `!has(self.${field}) || ${sizes.join(" + ")} <= ${MAX_RULE_LABELS}`,
      message: `${field} may test at most ${MAX_RULE_LABELS} labels`,
    };
  }),
];

const PROFILE_VALIDATIONS = [
  {
    rule: `!has(self.spec.forecast) || !(self.spec.targetRef.kind in ${JSON.stringify(UNSCALABLE_KINDS)})`,
    message: FORECAST_PROBLEMS.kind,
  },
  {
    rule: `!has(self.spec.forecast) || size(self.metadata.name) <= ${MAX_FORECAST_NAME_LENGTH}`,
    message: FORECAST_PROBLEMS.name,
  },
];

const RESOURCES: CustomResource[] = [
  {
    kind: "ColocationPolicy",
    plural: "colocationpolicies",
    schema: z
      .object({
        spec: policySpecSchema.optional().describe("The settings. Every one has a safe default."),
        status: policyStatusSchema.optional().describe("Whether and where the policy applies."),
      })
      .describe("How Gleaner treats a group of nodes. Changes apply live."),
    columns: [
      ["Priority", "integer", ".spec.priority"],
      ["Valid", "boolean", ".status.valid"],
      ["Nodes", "integer", ".status.nodes"],
      ["Problem", "string", ".status.problem"],
    ],
  },
  {
    kind: "ColocationRule",
    plural: "colocationrules",
    schema: z
      .object({
        spec: ruleSpecSchema.meta({
          description: "The pods that the rule is for, and their class.",
          "x-kubernetes-validations": RULE_VALIDATIONS,
        }),
      })
      .describe("Gives a class to the pods of workloads that are created after it and name none themselves."),
    columns: [
      ["Class", "string", ".spec.class"],
      ["Priority", "integer", ".spec.priority"],
      ["Selector", "string", ".spec.selector"],
      ["Namespaces", "string", ".spec.namespaceSelector"],
      ["Workload", "string", ".spec.workload"],
    ],
  },
  {
    kind: "ColocationPause",
    plural: "colocationpauses",
    schema: z
      .object({ spec: pauseSpecSchema.describe("The nodes, and who paused them.") })
      .describe("Keeps new batch pods off nodes. gleaner pause makes it, and gleaner resume deletes it."),
    columns: [
      ["Nodes", "string", ".spec.nodes"],
      ["Selector", "string", ".spec.selector"],
      ["By", "string", ".spec.by"],
      ["Reason", "string", ".spec.reason"],
    ],
  },
  {
    kind: "NodeProfile",
    plural: "nodeprofiles",
    schema: z
      .object({ status: nodeProfileStatusSchema.optional().describe("Written by the master.") })
      .describe("What one node has for sale and why, and how its CPUs are assigned."),
    columns: [
      ["Mode", "string", ".status.mode"],
      ["Millicpu", "integer", ".status.cpu.published"],
      ["Sold", "integer", ".status.cpu.bound"],
      ["Pinnable", "integer", ".status.pinnableCpus.free"],
      ["Selling", "boolean", ".status.selling"],
      ["Reason", "string", ".status.reason"],
    ],
  },
  {
    kind: "WorkloadProfile",
    plural: "workloadprofiles",
    scope: "Namespaced",
    schema: z
      .object({
        spec: workloadSpecSchema.describe("The workload, and how to size it."),
        status: workloadStatusSchema.optional().describe("Written by the master."),
      })
      .meta({
        description:
          "What each pod of a workload uses, the requests that would fit it, and a forecast for its autoscaler.",
        "x-kubernetes-validations": PROFILE_VALIDATIONS,
      }),
    columns: [
      ["Kind", "string", ".spec.targetRef.kind"],
      ["Target", "string", ".spec.targetRef.name"],
      ["CPU", "string", ".status.recommended.cpu"],
      ["Memory", "string", ".status.recommended.memory"],
      ["Samples", "integer", ".status.data.samples"],
      ["Reason", "string", ".status.reason"],
      ["Forecast", "boolean", ".status.forecast.ready"],
    ],
  },
];

/** By file name. */
export function customResourceDefinitions(): [string, object][] {
  return RESOURCES.map(({ kind, plural, scope = "Cluster", schema, columns }) => {
    const version = {
      name: API_VERSION.slice(API_GROUP.length + 1),
      served: true,
      storage: true,
      ...("status" in schema.shape && { subresources: { status: {} } }),
      additionalPrinterColumns: [...columns, ["Age", "date", ".metadata.creationTimestamp"]].map(
        ([name, type, jsonPath]) => ({ name, type, jsonPath }),
      ),
      schema: {
        openAPIV3Schema: z.toJSONSchema(schema, {
          target: "openapi-3.0",
          io: "input",
          override: ({ jsonSchema }) => makeStructural(jsonSchema),
        }),
      },
    };
    const definition = {
      apiVersion: "apiextensions.k8s.io/v1",
      kind: "CustomResourceDefinition",
      metadata: { name: `${plural}.${API_GROUP}` },
      spec: {
        group: API_GROUP,
        scope,
        names: { kind, plural, singular: kind.toLowerCase(), categories: ["gleaner"] },
        versions: [version],
      },
    };
    return [`${plural}.yaml`, definition];
  });
}
