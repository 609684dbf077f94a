import { pipeline, Readable, type Transform } from "node:stream";
import { InputError, type Problem } from "../problems.js";

export const CHUNK_BYTES = 1 << 16;

/** A file's bytes: either in memory, or unpacked afresh at each call, so that they need never be held at once. */
export type Content = Uint8Array | (() => AsyncIterable<Uint8Array>);

/** Gives up on a file. `readRaw` reports the problem. */
export function refuse(problem: Problem): never {
  throw new InputError([problem]);
}

export async function* chunksOf(content: Content): AsyncGenerator<Uint8Array> {
  if (typeof content === "function") yield* content();
  else for (let at = 0; at < content.length; at += CHUNK_BYTES) yield content.subarray(at, at + CHUNK_BYTES);
}

/** The content as it comes out of one of zlib's streams. An error of either side is thrown to the reader. */
export function unpackedBy(inflater: Transform, content: Content): AsyncIterable<Uint8Array> {
  return pipeline(Readable.from(chunksOf(content)), inflater, () => {});
}

/** The first `length` bytes, or all if there are fewer. */
export async function firstBytes(content: Content, length: number): Promise<Uint8Array> {
  if (typeof content !== "function") return content.subarray(0, length);
  const chunks: Uint8Array[] = [];
  let size = 0;
  for await (const chunk of content()) {
    chunks.push(chunk);
    size += chunk.length;
    if (size >= length) break;
  }
  return Buffer.concat(chunks, Math.min(size, length));
}

/** The size in bytes, or Infinity if it is over `limit`, where the unpacking stops. */
export async function sizeOf(content: Content, limit: number): Promise<number> {
  if (typeof content !== "function") return content.length > limit ? Infinity : content.length;
  let size = 0;
  for await (const chunk of content()) {
    size += chunk.length;
    if (size > limit) return Infinity;
  }
  return size;
}
