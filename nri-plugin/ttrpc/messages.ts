import { FrameReader } from "./frame-reader.ts";

const HEADER_BYTES = 10;

export const REQUEST = 1;
export const RESPONSE = 2;

export interface Message {
  /** Chosen by the caller, and repeated in the response. */
  streamId: number;
  type: number;
  body: Uint8Array;
}

/** The header is the body's length, the stream id, the type, and flags that unary calls leave at 0. */
export function encodeMessage({ streamId, type, body }: Message): Buffer {
  const bytes = Buffer.allocUnsafe(HEADER_BYTES + body.length);
  bytes.writeUInt32BE(body.length, 0);
  bytes.writeUInt32BE(streamId, 4);
  bytes.writeUInt8(type, 8);
  bytes.writeUInt8(0, 9);
  bytes.set(body, HEADER_BYTES);
  return bytes;
}

export class MessageReader {
  readonly #frames = new FrameReader({ name: "ttrpc", headerBytes: HEADER_BYTES, lengthOffset: 0 });

  *push(chunk: Buffer): Generator<Message> {
    for (const { header, body } of this.#frames.push(chunk)) {
      yield { streamId: header.readUInt32BE(4), type: header.readUInt8(8), body };
    }
  }
}
