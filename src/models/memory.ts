import { sumOf } from "../engine/collections.js";
import { machineMemory, ownedProcessMemory } from "../node/machine.js";
import type { Problem } from "../tables/problems.js";
import type { ModelInputs } from "./model.js";

const GIGABYTE = 1e9;

export type MemorySetting = Pick<ModelInputs, "maxMemory">;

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
  const limit = memoryLimit(setting);
  if ((ownedProcessMemory() ?? bytesOfRun) <= limit) return undefined;
  return {
    cause: `The run was stopped, as its memory passed the limit of ${describeMemoryLimit(setting)}.`,
    fix: `Use a smaller --size, an earlier end or fewer --threads; give simulate \`events: false\`; or ${raising(1.5 * limit)}.`,
  };
}
