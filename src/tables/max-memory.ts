import { readingAllowance } from "../node/machine.js";
import type { Problem } from "./problems.js";

/** A table that takes less than this is read whatever `maxMemory` is, so that `check` can still speak of the rest. */
const SMALL_TABLE = 10e6;

/** Why taking this many bytes for the table in hand would pass `maxMemory`, if it would. */
export function maxMemoryProblem(needed: number, cure: string): Problem | undefined {
  const allowance = readingAllowance();
  if (!allowance || needed < SMALL_TABLE || allowance.held + needed <= allowance.limit) return undefined;
  const inAll = allowance.held + needed;
  return {
    cause: `reading this takes the command's memory to about ${(inAll / 1e9).toFixed(2)} GB, and the limit is ${Number((allowance.limit / 1e9).toPrecision(3))} GB (maxMemory)`,
    fix: `${cure}, or raise the limit, as with --set maxMemory=${Math.ceil((1.25 * inAll) / 1e9)}.`,
  };
}
