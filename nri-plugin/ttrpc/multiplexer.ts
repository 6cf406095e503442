import type { Duplex } from "node:stream";
import { FrameReader } from "./frame-reader.ts";
import { encodeMessage, type Message, MessageReader } from "./messages.ts";

const HEADER_BYTES = 8;
/** The runtime reads the start of each message through a buffer of this size, and hangs on a larger frame. */
const FIRST_FRAME_BYTES = 4096;
/** A peer that has left this much unread is not coming back for it. */
const MAX_UNSENT_BYTES = 64 * 2 ** 20;

/** One ttrpc connection inside the socket. */
export interface Channel {
  send(message: Message): void;
  onMessage(listener: (message: Message) => void): void;
}

function frame(channelId: number, payload: Buffer): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + payload.length);
  bytes.writeUInt32BE(channelId, 0);
  bytes.writeUInt32BE(payload.length, 4);
  bytes.set(payload, HEADER_BYTES);
  return bytes;
}

/** At most two frames, because the runtime hangs up when more than 256 are waiting. */
export function multiplex(channelId: number, message: Message): Buffer {
  const bytes = encodeMessage(message);
  if (bytes.length <= FIRST_FRAME_BYTES) return frame(channelId, bytes);
  const payloads = [bytes.subarray(0, FIRST_FRAME_BYTES), bytes.subarray(FIRST_FRAME_BYTES)];
  return Buffer.concat(payloads.map((payload) => frame(channelId, payload)));
}

/** NRI's way to call in both directions over one socket. A stream that cannot be read destroys the socket. */
export class Multiplexer {
  readonly #receivers = new Map<number, (payload: Buffer) => void>();

  constructor(private readonly socket: Duplex) {
    const frames = new FrameReader({ name: "multiplexer", headerBytes: HEADER_BYTES, lengthOffset: 4 });
    socket.on("data", (chunk: Buffer) => {
      try {
        for (const { header, body } of frames.push(chunk))
          this.#receivers.get(header.readUInt32BE(0))?.(body);
      } catch (cause) {
        socket.destroy(cause instanceof Error ? cause : undefined);
      }
    });
  }

  channel(id: number): Channel {
    return {
      send: (message) => {
        if (this.socket.writableLength > MAX_UNSENT_BYTES) {
          this.socket.destroy(new Error("the peer has stopped reading"));
        }
        if (this.socket.writable) this.socket.write(multiplex(id, message));
      },
      onMessage: (listener) => {
        const messages = new MessageReader();
        this.#receivers.set(id, (payload) => {
          for (const message of messages.push(payload)) listener(message);
        });
      },
    };
  }
}
