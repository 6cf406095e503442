// core/service-api holds the service API's schemas and decisions, which the master serves and the console shows.
// The table in this file lists every endpoint. The *-view.ts files make the replies from Kubernetes objects.

import { z } from "zod";
import { accountReportSchema, reportQuerySchema } from "./account.ts";
import { namespaceName, pageOf } from "./common.ts";
import * as forecasts from "./forecasts.ts";
import * as diagnosis from "./diagnosis.ts";
import * as nodes from "./nodes.ts";
import * as pauses from "./pauses.ts";
import * as rules from "./rules.ts";
import * as statistics from "./statistics.ts";
import * as workloads from "./workloads.ts";
import { WORKLOAD_KINDS } from "./workloads.ts";

const callerQuerySchema = z.strictObject({
  namespace: namespaceName
    .optional()
    .describe("Where the rights over workloads are asked for. Unset: everywhere."),
});

const callerSchema = z.object({
  username: z.string(),
  groups: z.array(z.string()),
  allNamespaces: z.boolean().describe("Whether the caller may list the pods of the whole cluster."),
  namespaces: z
    .array(z.string())
    .describe("Namespaces whose pods the caller may list. An idle one may be missing."),
  may: z.object({
    listNodes: z.boolean(),
    changeNodes: z.boolean(),
    evictPods: z.boolean(),
    pauseNodes: z.boolean(),
    listRules: z.boolean(),
    createRules: z.boolean(),
    updateRules: z.boolean(),
    deleteRules: z.boolean(),
    changeWorkloads: z.record(z.enum(WORKLOAD_KINDS), z.boolean()),
  }),
});
export type CallerInfo = z.infer<typeof callerSchema>;

export interface ServiceRoute {
  method: "GET" | "POST" | "PUT" | "DELETE";
  /** Under API_ROOT. */
  path: string;
  summary: string;
  params?: z.ZodObject;
  query?: z.ZodObject;
  body?: z.ZodType;
  /** 200 unless given. */
  status?: number;
  reply: z.ZodType;
}

const WORKLOAD = "/workloads/{kind}/{namespace}/{name}";

/** Every endpoint. The server, the console and the OpenAPI document all follow this table. */
export const ROUTES = {
  getCaller: {
    method: "GET",
    path: "/me",
    summary: "Who the caller is, and what it may do",
    query: callerQuerySchema,
    reply: callerSchema,
  },
  getStatistics: {
    method: "GET",
    path: "/statistics",
    summary: "Workloads by class, nodes by mode, and capacity over time",
    query: statistics.statisticsQuerySchema,
    reply: statistics.statisticsSchema,
  },
  getReport: {
    method: "GET",
    path: "/report",
    summary: "What was sold and used, and what that has cost, by namespace, workload or node",
    query: reportQuerySchema,
    reply: accountReportSchema,
  },
  listActions: {
    method: "GET",
    path: "/actions",
    summary: "Recent throttles, evictions and other protective actions",
    query: statistics.actionsQuerySchema,
    reply: statistics.actionsSchema,
  },
  listNodes: {
    method: "GET",
    path: "/nodes",
    summary: "List nodes",
    query: nodes.nodesQuerySchema,
    reply: pageOf(nodes.nodeSummarySchema),
  },
  getNode: {
    method: "GET",
    path: "/nodes/{name}",
    summary: "A node's offer, history and CPUs",
    params: nodes.nodeParamsSchema,
    reply: nodes.nodeDetailSchema,
  },
  setNodeMode: {
    method: "PUT",
    path: "/nodes/{name}/mode",
    summary: "Add a node, remove it or switch overselling",
    params: nodes.nodeParamsSchema,
    body: nodes.modeChangeSchema,
    reply: nodes.nodeSummarySchema,
  },
  listMisplacedPods: {
    method: "GET",
    path: "/nodes/{name}/misplaced-pods",
    summary: "The pods that do not belong on a node",
    params: nodes.nodeParamsSchema,
    query: nodes.misplacedQuerySchema,
    reply: nodes.misplacedPodsSchema,
  },
  evictPods: {
    method: "POST",
    path: "/nodes/{name}/evictions",
    summary: "Evict pods that do not belong on a node",
    params: nodes.nodeParamsSchema,
    body: nodes.evictionsSchema,
    reply: nodes.evictionResultsSchema,
  },
  listPauses: {
    method: "GET",
    path: "/pauses",
    summary: "Who has paused which nodes, and when",
    reply: pauses.pausesSchema,
  },
  pauseNodes: {
    method: "POST",
    path: "/pause",
    summary: "Keep new batch pods off nodes",
    body: pauses.pauseRequestSchema,
    reply: pauses.pauseResultSchema,
  },
  resumeNodes: {
    method: "POST",
    path: "/resume",
    summary: "Let paused nodes take batch pods again",
    body: pauses.resumeRequestSchema,
    reply: pauses.resumeResultSchema,
  },
  listPendingPods: {
    method: "GET",
    path: "/pending-pods",
    summary: "The batch pods that wait for a node, and why",
    query: diagnosis.pendingPodsQuerySchema,
    reply: diagnosis.pendingPodsSchema,
  },
  diagnosePod: {
    method: "GET",
    path: "/pods/{namespace}/{name}/diagnosis",
    summary: "Why a pod waits, or how the kubelet or the kernel stopped it",
    params: diagnosis.podParamsSchema,
    reply: diagnosis.diagnosisSchema,
  },
  listWorkloads: {
    method: "GET",
    path: "/workloads/{kind}",
    summary: "List the workloads of one kind",
    params: workloads.kindParamsSchema,
    query: workloads.workloadsQuerySchema,
    reply: workloads.workloadPageSchema,
  },
  getWorkload: {
    method: "GET",
    path: WORKLOAD,
    summary: "Read a workload",
    params: workloads.workloadParamsSchema,
    reply: workloads.workloadSchema,
  },
  previewClass: {
    method: "POST",
    path: `${WORKLOAD}/class-preview`,
    summary: "What a change of class would restart, or why it is refused",
    params: workloads.workloadParamsSchema,
    body: workloads.classPreviewRequestSchema,
    reply: workloads.classPreviewSchema,
  },
  setClass: {
    method: "PUT",
    path: `${WORKLOAD}/class`,
    summary: "Change a workload's class",
    params: workloads.workloadParamsSchema,
    body: workloads.classChangeSchema,
    reply: workloads.classChangedSchema,
  },
  finishReplacement: {
    method: "POST",
    path: `${WORKLOAD}/replacement`,
    summary: "Go on with the change of class that this copy is held back for",
    params: workloads.workloadParamsSchema,
    body: workloads.replacementRequestSchema,
    reply: workloads.classChangedSchema,
  },
  listForecasts: {
    method: "GET",
    path: "/forecasts",
    summary: "List the WorkloadProfiles that ask for a forecast",
    query: forecasts.forecastsQuerySchema,
    reply: forecasts.forecastListSchema,
  },
  getForecast: {
    method: "GET",
    path: "/forecasts/{namespace}/{name}",
    summary: "A WorkloadProfile's forecast, with the last day and the next",
    params: forecasts.forecastParamsSchema,
    reply: forecasts.forecastDetailSchema,
  },
  listRules: {
    method: "GET",
    path: "/rules",
    summary: "List rules",
    query: rules.rulesQuerySchema,
    reply: pageOf(rules.ruleViewSchema),
  },
  createRule: {
    method: "POST",
    path: "/rules",
    summary: "Create a rule",
    body: rules.newRuleSchema,
    status: 201,
    reply: rules.ruleViewSchema,
  },
  getRule: {
    method: "GET",
    path: "/rules/{name}",
    summary: "Read a rule",
    params: rules.ruleParamsSchema,
    reply: rules.ruleViewSchema,
  },
  updateRule: {
    method: "PUT",
    path: "/rules/{name}",
    summary: "Replace a rule's spec",
    params: rules.ruleParamsSchema,
    body: rules.ruleUpdateSchema,
    reply: rules.ruleViewSchema,
  },
  deleteRule: {
    method: "DELETE",
    path: "/rules/{name}",
    summary: "Delete a rule",
    params: rules.ruleParamsSchema,
    reply: z.object({ name: z.string() }),
  },
  previewRule: {
    method: "POST",
    path: "/rule-preview",
    summary: "The present workloads that a rule would match if they were created anew",
    query: rules.rulePreviewQuerySchema,
    body: rules.rulePreviewRequestSchema,
    reply: rules.rulePreviewSchema,
  },
  getOpenApi: {
    method: "GET",
    path: "/openapi.json",
    summary: "This API as an OpenAPI document",
    reply: z.record(z.string(), z.unknown()),
  },
} as const satisfies Record<string, ServiceRoute>;

export type Routes = typeof ROUTES;
export type RouteName = keyof Routes;

type RequestPart = "params" | "query" | "body";

/** What a client sends. */
export type RequestOf<Name extends RouteName> = {
  [P in keyof Routes[Name] & RequestPart]: z.input<Routes[Name][P]>;
};
/** The same, checked and with its defaults. */
export type InputOf<Name extends RouteName> = {
  [P in keyof Routes[Name] & RequestPart]: z.output<Routes[Name][P]>;
};
export type ReplyOf<Name extends RouteName> = z.output<Routes[Name]["reply"]>;

export type RouteSearch =
  | { name: RouteName; params: Record<string, string> }
  /** The methods that the path does take. None: there is no such path. */
  | { allowed: string[] };

const PATTERNS = Object.entries(ROUTES).map(([name, { method, path }]) => ({
  name: name as RouteName,
  method,
  pattern: new RegExp(`^${path.replaceAll(".", "\\.").replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
}));

/** `path` is what follows API_ROOT. Parameters stay encoded: no valid name needs an escape. */
export function findRoute(method: string, path: string): RouteSearch {
  const matching = PATTERNS.filter(({ pattern }) => pattern.test(path));
  const route = matching.find((each) => each.method === method);
  if (!route) return { allowed: matching.map((each) => each.method) };
  return { name: route.name, params: { ...route.pattern.exec(path)?.groups } };
}
