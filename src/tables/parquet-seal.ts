// A damaged page can give wrong times in silence, or keep the decoder in a loop for ever. So a file's footer holds
// the SHA-256 of all its other bytes.
import { createHash, type Hash } from "node:crypto";
import { open } from "node:fs/promises";

const MARK = "sha256 of the other bytes: ";
const DIGITS = 64;
/** Only the writer's name and a few bytes a column come after the seal. */
const TAIL_BYTES = 2 ** 16;

/** The footer's entry, with room for the digits. */
export const BLANK_SEAL = { key: "lifecourse", value: MARK + "0".repeat(DIGITS) };

/** Fills in the seal among a file's last bytes. `before` has been given all the bytes before them. */
export function sealed(last: Uint8Array, before: Hash): Buffer {
  const bytes = Buffer.from(last);
  const at = bytes.lastIndexOf(MARK) + MARK.length;
  before.update(bytes.subarray(0, at)).update(bytes.subarray(at + DIGITS));
  bytes.write(before.digest("hex"), at);
  return bytes;
}

/** False for a file that has no seal, such as one that another program has written. */
export async function hasBrokenSeal(path: string): Promise<boolean> {
  const file = await open(path);
  try {
    const { size } = await file.stat();
    const tail = Buffer.alloc(Math.min(size, TAIL_BYTES));
    const start = size - tail.length;
    await file.read(tail, 0, tail.length, start);
    if (!tail.includes(MARK)) return false;
    const hash = createHash("sha256");
    const body = start > 0 ? file.createReadStream({ start: 0, end: start - 1, autoClose: false }) : [];
    for await (const chunk of body) hash.update(chunk);
    return !sealed(tail, hash).equals(tail);
  } finally {
    await file.close();
  }
}
