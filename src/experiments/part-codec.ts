// The result of a part of a run, as text. It may be large, so its arrays go as bytes, and it is packed by the thread
// that made it: a worker's main thread must stay free to tell Redis that it is alive.
import { gunzipSync, gzipSync } from "node:zlib";
import { InputError } from "../tables/problems.js";
import { pack, unpack } from "./job-codec.js";

const LARGEST_MB = 256;
/** Bytes grow by a third as text. */
const BYTES_A_CHARACTER = 0.75;

export function packPart(result: unknown): string {
  let room = LARGEST_MB * 2 ** 20 * BYTES_A_CHARACTER;
  function tooLarge(): InputError {
    const cause = `A part of the run has over ${LARGEST_MB} MB of results, too large for a queue.`;
    return new InputError([{ cause, fix: "Use more communities, or --events none; or leave out --queue." }]);
  }
  function asText({ buffer, byteOffset, byteLength }: ArrayBufferView): string {
    room -= byteLength;
    if (room < 0) throw tooLarge();
    return Buffer.from(buffer, byteOffset, byteLength).toString("base64");
  }
  const text = JSON.stringify(pack(result, asText));
  if (Buffer.byteLength(text) > LARGEST_MB * 2 ** 20) throw tooLarge();
  return gzipSync(text, { level: 1 }).toString("base64");
}

/** Undefined if it cannot be unpacked. The model checks what it holds. */
export function unpackPart(packed = ""): unknown {
  try {
    const text = gunzipSync(Buffer.from(packed, "base64"), { maxOutputLength: LARGEST_MB * 2 ** 20 }).toString();
    return unpack(JSON.parse(text));
  } catch {
    return undefined;
  }
}
