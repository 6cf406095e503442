import type { Logger } from "pino";
import { nri } from "../proto/generated/nri.js";
import { int64 } from "./settings.ts";
import type { Method } from "./ttrpc/server.ts";

/** In the order of NRI's event numbers, from 1. NRI before 0.10 hangs up on a mask that names later ones. */
const EVENTS = [
  "RunPodSandbox",
  "StopPodSandbox",
  "RemovePodSandbox",
  "CreateContainer",
  "PostCreateContainer",
  "StartContainer",
  "PostStartContainer",
  "UpdateContainer",
  "PostUpdateContainer",
  "StopContainer",
  "RemoveContainer",
] as const;
type EventName = (typeof EVENTS)[number];

export type RuntimeEvent = Pick<nri.EventRequest, "pod" | "container"> &
  Partial<Pick<nri.EventRequest, "linuxResources">>;

interface ReplyingHooks {
  CreateContainer(event: RuntimeEvent): nri.CreateContainerResponse.$Properties;
  UpdateContainer(event: RuntimeEvent): nri.UpdateContainerResponse.$Properties;
}

/** We subscribe to the events that have a hook. The runtime waits for each to end. */
export type EventHooks = ReplyingHooks &
  Partial<Record<Exclude<EventName, keyof ReplyingHooks>, (event: RuntimeEvent) => void | Promise<void>>>;

export interface Handshake {
  /** `isOld` stands for NRI before 0.7, which containerd has up to 1.7.25. */
  configured(runtime: { name: string; isOld: boolean }): void;
  synchronized(pods: readonly nri.PodSandbox[], containers: readonly nri.Container[]): void;
  heardEvent(): void;
  /** What the runtime has is unknown, and only a new connection can tell. */
  failed(error: unknown): void;
}

const EMPTY = new Uint8Array();
const MAX_SYNCHRONIZE_BYTES = 256 * 2 ** 20;

/** The methods of NRI's Plugin service, for one connection. */
export function pluginMethods(handshake: Handshake, hooks: EventHooks, log: Logger): Map<string, Method> {
  let parts: nri.SynchronizeRequest[] = [];
  let partsBytes = 0;

  function configure(payload: Uint8Array): Uint8Array {
    const { runtimeName, runtimeVersion, requestTimeout } = nri.ConfigureRequest.decode(payload);
    const name = `${runtimeName} ${runtimeVersion.replace(/^v/, "")}`.slice(0, 100);
    handshake.configured({ name, isOld: int64(requestTimeout) === 0 });
    const events = EVENTS.reduce((mask, event, index) => (event in hooks ? mask | (1 << index) : mask), 0);
    return nri.ConfigureResponse.encode({ events }).finish();
  }

  function synchronize(payload: Uint8Array): Uint8Array {
    try {
      partsBytes += payload.length;
      if (partsBytes > MAX_SYNCHRONIZE_BYTES) throw new RangeError(`over ${MAX_SYNCHRONIZE_BYTES} bytes`);
      const part = nri.SynchronizeRequest.decode(payload);
      parts.push(part);
      if (part.more) return nri.SynchronizeResponse.encode({ more: true }).finish();
      const whole = parts;
      [parts, partsBytes] = [[], 0];
      handshake.synchronized(
        whole.flatMap(({ pods }) => pods),
        whole.flatMap(({ containers }) => containers),
      );
    } catch (error) {
      handshake.failed(error);
    }
    return EMPTY;
  }

  function dispatch(name: EventName | undefined, event: RuntimeEvent): ReturnType<Method> {
    if (name === "CreateContainer") return nri.CreateContainerResponse.encode(hooks[name](event)).finish();
    if (name === "UpdateContainer") return nri.UpdateContainerResponse.encode(hooks[name](event)).finish();
    const waiting = name && hooks[name]?.(event);
    return waiting instanceof Promise ? waiting.then(() => EMPTY) : EMPTY;
  }

  // An error in reply would fail somebody's pod. The repair pass makes up for what a hook left undone.
  function tolerant(method: string, handle: Method): Method {
    const fail = (error: unknown): Uint8Array => {
      log.error({ method, err: error }, "a hook failed; the runtime goes on without it");
      return EMPTY;
    };
    return (payload) => {
      handshake.heardEvent();
      try {
        const reply = handle(payload);
        return reply instanceof Promise ? reply.catch(fail) : reply;
      } catch (error) {
        return fail(error);
      }
    };
  }

  const stateChange = tolerant("StateChange", (payload) => {
    const change = nri.StateChangeEvent.decode(payload);
    return dispatch(EVENTS[change.event - 1], change);
  });

  return new Map([
    ["Configure", configure],
    ["Synchronize", synchronize],
    ["Shutdown", () => EMPTY],
    ["StateChange", stateChange],
    ...EVENTS.map((event): [string, Method] => [
      event,
      tolerant(event, (payload) => dispatch(event, nri.EventRequest.decode(payload))),
    ]),
  ]);
}
