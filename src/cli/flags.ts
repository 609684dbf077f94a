import type { LoadOptions } from "../scenario/scenario.js";

type Coerce<T> = (given: unknown) => T;

/** A flag with a value, of which the last one given counts. `read` returns undefined for a value that it refuses. */
export function valueFlag<T>(
  name: string,
  describe: string,
  wanted: string,
  read: (text: string) => T | undefined,
): { type: "string"; requiresArg: true; describe: string; coerce: Coerce<T> } {
  const coerce = (given: unknown): T => {
    const last: unknown = [given].flat().at(-1);
    const value = typeof last === "string" && last !== "" ? read(last) : undefined;
    if (value === undefined) throw new Error(`--${name} takes ${wanted}, not ${JSON.stringify(last)}.`);
    return value;
  };
  return { type: "string", requiresArg: true, describe, coerce };
}

export function countFlag(name: string, describe: string): ReturnType<typeof valueFlag<number>> {
  return valueFlag(name, describe, "a whole number of 1 or more", (text) => {
    // "20.000" is twenty thousand in much of the world, so it must not pass as twenty.
    const count = /^\d+(\.\d+e\d+|e\d+)?$/i.test(text) ? Number(text) : Number.NaN;
    return Number.isSafeInteger(count) && count >= 1 ? count : undefined;
  });
}

/** Digits give the same seed as they do in a scenario file. */
function readSeed(text: string): number | string {
  return /^-?\d+(\.\d+)?$/.test(text) && Math.abs(Number(text)) <= Number.MAX_SAFE_INTEGER ? Number(text) : text;
}

function readOverrides(given: unknown[]): string[] {
  if (given.some((override) => typeof override !== "string")) throw new Error("--set takes PATH=VALUE.");
  return given as string[];
}

export const PROCESS_FLAG = listFlag("process", "Load a process of your own from a module, FILE.mjs; repeatable");

/** For every command that loads a scenario. */
export const SCENARIO_FLAGS = {
  seed: valueFlag("seed", "Override the seed: a number or any text", "a number or text", readSeed),
  size: countFlag("size", "Override the number of people at the start"),
  set: {
    type: "string",
    array: true,
    requiresArg: true,
    describe: "Override any key, as PATH=VALUE; repeatable",
    coerce: readOverrides,
  },
  process: PROCESS_FLAG,
} as const;

export const SCENARIO_ARGUMENT = { type: "string", describe: "A scenario file, or a shipped name" } as const;

export type ScenarioFlags = Pick<LoadOptions, "seed" | "size" | "set"> & { readonly process?: readonly string[] };

export function loadOptions({ seed, size, set, process }: ScenarioFlags): LoadOptions {
  return { seed, size, set, processFiles: process };
}

/** A flag that can be given many times. */
export function listFlag(
  name: string,
  describe: string,
): { type: "string"; array: true; requiresArg: true; describe: string; coerce: (given: unknown[]) => string[] } {
  const coerce = (given: unknown[]): string[] => {
    if (given.some((text) => typeof text !== "string")) throw new Error(`--${name} takes a value.`);
    return given as string[];
  };
  return { type: "string", array: true, requiresArg: true, describe, coerce };
}
