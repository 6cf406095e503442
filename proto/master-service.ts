import type { MethodDefinition } from "@grpc/grpc-js";
import { gleaner } from "./generated/report.js";

const { Report, Instruction } = gleaner.v1alpha1;
export type WireReport = Parameters<typeof Report.encode>[0];
type WireInstruction = Parameters<typeof Instruction.encode>[0];

/** The service gleaner.v1alpha1.Master of report.proto, as grpc-js takes it. */
export const CONNECT: MethodDefinition<WireReport, WireInstruction> = {
  path: "/gleaner.v1alpha1.Master/Connect",
  requestStream: true,
  responseStream: true,
  requestSerialize: (report) => Buffer.from(Report.encode(report).finish()),
  requestDeserialize: (bytes) => Report.decode(bytes),
  responseSerialize: (instruction) => Buffer.from(Instruction.encode(instruction).finish()),
  responseDeserialize: (bytes) => Instruction.decode(bytes),
};

// What the chart, the agents and the master agree on.
export const MASTER_SERVICE = "gleaner-master";
export const TOKEN_AUDIENCE = "gleaner-master";
export const AGENT_SERVICE_ACCOUNT = "gleaner-node";
export const TRUST_CONFIG_MAP = { name: "gleaner-master-ca", key: "ca.crt" };

/** The name that agents look for in the master's certificate, whatever address they dial. */
export function masterHostname(namespace: string): string {
  return `${MASTER_SERVICE}.${namespace}.svc`;
}
