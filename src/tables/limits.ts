import { getHeapStatistics } from "node:v8";
import { maxMemoryProblem } from "./max-memory.js";
import type { Problem } from "./problems.js";

// Each is well above real use.

/** For a file as it is stored, and for what it unpacks to if that is read whole. */
export const MAX_FILE_BYTES = 500 * 2 ** 20;
/** For what a file unpacks to if only the rows of some places are kept. */
export const MAX_STREAMED_BYTES = 16 * 2 ** 30;
export const MAX_ROWS = 5_000_000;
export const MAX_COLUMNS = 20_000;
export const MAX_CELLS = 100_000_000;

/** Above this size unpacked, only the rows of the places that `where` chooses are kept. */
export const LARGE_FILE_BYTES = 16 * 2 ** 20;

/** The advice for a table that is too large, without its full stop. */
export const KEEP_LESS = "Keep only the countries, years and columns that you need";

export function megabytes(bytes: number): string {
  return `${Math.ceil(bytes / 2 ** 20).toLocaleString("en-US")} MB`;
}

interface TableSize {
  readonly rows: number;
  readonly cells: number;
  readonly characters: number;
}

/** For the program itself, and the part of the heap that holds only new objects. */
const OTHER_HEAP = 150 * 2 ** 20;

/** Measured on tables of rates, people and episodes and on the UN's bulk files, and rounded up. */
function heapNeeded({ rows, cells, characters }: TableSize): number {
  return Math.max(1200 * rows, 100 * rows + 40 * cells) + 2 * characters;
}

/** Why a table of this size does not fit in Node's heap or in `maxMemory`. A full heap would end the process with no advice. */
export function heapProblem(size: TableSize, cure = KEEP_LESS): Problem | undefined {
  const [needed, limit] = [heapNeeded(size), getHeapStatistics().heap_size_limit];
  if (needed + OTHER_HEAP <= limit) return maxMemoryProblem(needed, cure);
  const enough = 1024 * Math.ceil((needed + OTHER_HEAP) / 2 ** 30);
  return {
    cause: `reading this takes about ${megabytes(needed + OTHER_HEAP)}, and Node allows itself ${megabytes(limit)} in all`,
    fix: `${cure}, or set the environment variable NODE_OPTIONS to --max-old-space-size=${enough}.`,
  };
}
