import { sumOf } from "../engine/collections.js";
import { collectGarbage, isProcessOwned, machineMemory, ownedProcessMemory } from "../node/machine.js";
import { InputError, type Problem } from "../tables/problems.js";
import type { ModelInputs } from "./model.js";

const GIGABYTE = 1e9;
/** A finished simulation is not given up for the sake of tables smaller than this. */
const FEW_BYTES = 10e6;

export type MemorySetting = Pick<ModelInputs, "maxMemory">;

/** Stops work that has passed `maxMemory`, or would. Whoever can do without that work catches it. */
export class MemoryError extends InputError {}

/** In bytes. Half of what the machine or its container has leaves room for a growing table's second copy. */
export function memoryLimit({ maxMemory }: MemorySetting): number {
  if (maxMemory !== undefined) return maxMemory * GIGABYTE;
  return machineMemory() / 2;
}

export function gigabytes(bytes: number): string {
  return `${(bytes / GIGABYTE).toLocaleString("en", { maximumSignificantDigits: 3 })} GB`;
}

export function describeMemoryLimit(setting: MemorySetting): string {
  const origin = setting.maxMemory === undefined ? ", by default half of this machine's" : "";
  return `${gigabytes(memoryLimit(setting))} (maxMemory${origin})`;
}

const raising = (bytes: number): string => `raise the limit, as with --set maxMemory=${Math.ceil(bytes / GIGABYTE)}`;

/** Why a run that will need this many bytes may not start, if it may not. */
export function memoryRefusal(needed: number, setting: MemorySetting): Problem | undefined {
  if (needed <= memoryLimit(setting)) return undefined;
  return {
    cause: `the run needs about ${gigabytes(needed)} of memory, and the limit is ${describeMemoryLimit(setting)}`,
    fix: `Use a smaller --size or, if the machine has that much, ${raising(1.25 * needed)}.`,
  };
}

/** The bytes of the typed arrays that are fields of these objects. */
export function arrayBytes(...owners: readonly object[]): number {
  const arrays = owners.flatMap((owner) => Object.values(owner)).filter((field) => ArrayBuffer.isView(field));
  return sumOf(arrays, ({ byteLength }) => byteLength);
}

/**
 * Why a run must stop now, if it must. The library counts only `bytesOfRun`, since the rest of the process is its
 * host's. The command line measures its whole process, so threads and runs side by side all count.
 */
export function memoryOverrun(setting: MemorySetting, bytesOfRun: number): Problem | undefined {
  return (ownedProcessMemory() ?? bytesOfRun) <= memoryLimit(setting) ? undefined : stoppedRun(setting);
}

/** Frees what finished work has left, if the process holds over this share of its limit. */
export async function collectGarbageAbove(share: number, setting: MemorySetting): Promise<void> {
  if ((ownedProcessMemory() ?? 0) > share * memoryLimit(setting)) await collectGarbage();
}

function stoppedRun(setting: MemorySetting): Problem {
  const noEvents = isProcessOwned() ? "--events none" : "simulate `events: false`";
  return {
    cause: `The run was stopped, as its memory passed the limit of ${describeMemoryLimit(setting)}.`,
    fix: `Use a smaller --size, an earlier end or fewer --threads; give ${noEvents}; or ${raising(1.5 * memoryLimit(setting))}.`,
  };
}

/** Whether this many bytes more stay within the limit. The library does not count what its process holds already. */
export function hasRoom(setting: MemorySetting, bytes: number): boolean {
  return (ownedProcessMemory() ?? 0) + bytes <= memoryLimit(setting);
}

/** Throws unless there is room for this many bytes more. With 0, it checks only what is in use. */
export function requireMemory(setting: MemorySetting, bytes: number): void {
  if (!hasRoom(setting, bytes)) throw new MemoryError([stoppedRun(setting)]);
}

/** Throws unless a run's tables have room for so many rows, of so many columns each. */
export function requireRoomForRows(setting: MemorySetting, rows: number, columns: number): void {
  // A row is an object, with a field a column and a few numbers that V8 keeps apart.
  const bytes = rows * (64 + 8 * columns);
  if (bytes < FEW_BYTES || hasRoom(setting, bytes)) return;
  throw new MemoryError([
    {
      cause: `The run was stopped, as the ${rows.toLocaleString("en")} rows of its tables need about ${gigabytes(bytes)} more, which would pass the limit of ${describeMemoryLimit(setting)}.`,
      fix: `Use fewer states, a smaller --size or an earlier end, or ${raising(1.25 * (memoryLimit(setting) + bytes))}.`,
    },
  ]);
}

/** The warning for a file that a finished run goes without, for want of memory. */
export function leftOutWarning(file: string, setting: MemorySetting): string {
  return `There is no ${file}, as making it would pass the limit of ${describeMemoryLimit(setting)}. The other files are complete. To have it, ${raising(1.5 * memoryLimit(setting))}.`;
}
