import { MEMORY_RESOURCE, MILLICPU_RESOURCE, MODE_LABEL } from "../../core/base/names.ts";
import type { Measurement, Report, ReportedPlacement } from "../../core/report/report.ts";
import type { MeasuredStep } from "../../core/usage/measured-step.ts";
import { classMarks } from "./class-marks.ts";

export const GI = 2 ** 30;

/** A Ready Node with 10 CPUs and 100Gi. */
export function nodeObject(mode: string | undefined): Record<string, unknown> {
  const resources = { cpu: "10", memory: "100Gi", "example.com/gpu": "1" };
  return {
    metadata: { labels: mode === undefined ? {} : { [MODE_LABEL]: mode } },
    status: { capacity: resources, allocatable: resources, conditions: [{ type: "Ready", status: "True" }] },
  };
}

/** A running pod with one container. */
export function podObject(
  uid: string,
  nodeName: string | undefined,
  requests: Record<string, string>,
): Record<string, unknown> {
  const isOversold = MILLICPU_RESOURCE in requests || MEMORY_RESOURCE in requests;
  return {
    metadata: { uid, labels: {}, ...(isOversold && classMarks("oversold")) },
    spec: { nodeName, containers: [{ name: "main", resources: { requests } }] },
    status: { phase: "Running" },
  };
}

/** A healthy report of 1 CPU and 10Gi in use, with peaks of twice that. */
export function reportOf(
  node: string,
  parts: {
    nodeUid?: string;
    pluginProblem?: string;
    measurement?: Partial<Measurement>;
    placement?: Partial<ReportedPlacement>;
  } = {},
): Report {
  return {
    node,
    nodeUid: parts.nodeUid ?? "",
    measurementProblem: "",
    pluginProblem: parts.pluginProblem ?? "",
    measurement: {
      usage: { cpu: 1000, memory: 10 * GI },
      peak: { cpu: 2000, memory: 20 * GI },
      profiledPods: [],
      newPods: [],
      ...parts.measurement,
    },
    placement: {
      runtime: "containerd 2.4.2",
      cpusetsOff: "",
      pinnableCpus: 6,
      topology: { cpus: "0-9", cores: ["0-4", "5-9"], caches: [], sockets: ["0-9"], numaNodes: [] },
      pools: [{ name: "online", kind: "online", cpus: "0-9" }],
      pins: [],
      refusals: [],
      numaRoom: [],
      ...parts.placement,
    },
  };
}

/** A step in which each of these pods of the Deployment shop/web peaks at 500m and 1Gi, of twice that requested. */
export function stepOf(time: number, podIds: readonly string[] = ["web"]): MeasuredStep {
  const [request, peak] = [
    { cpu: 1000, memory: 2 * GI },
    { cpu: 500, memory: GI },
  ];
  const total = { cpu: 100 + peak.cpu * podIds.length, memory: GI + peak.memory * podIds.length };
  return {
    time,
    pods: podIds.map((id) => ({ id, workload: "shop/Deployment/web", request, peak })),
    outside: { cpu: 100, memory: GI },
    totals: Array.from({ length: 5 }, () => total),
  };
}
