import type { z } from "zod";
import type { Process } from "../processes/user/types.js";
import type { InputReader } from "../tables/read-source.js";
import type { KeyPath } from "../tables/source-schema.js";
import type { Outcome, RunOptions } from "./outcome.js";
import type { TableOutline } from "./user-tables.js";

/** What every model's inputs have. All of them are plain data, which can be sent to another thread or machine. */
export interface ModelInputs {
  readonly start: number;
  readonly end: number;
  /** Set where `start`, `end` and the `year` of an indicator count steps, and not calendar years. */
  readonly clock?: "step";
  /** The value of the key that `--size` sets. */
  readonly size: number;
  /** In GB. Without it, the limit is that of the machine that does the run. */
  readonly maxMemory?: number;
  /** Those that the scenario declares. */
  readonly tables?: readonly TableOutline[];
  /** The whole settings of each process of the user's, by its name. */
  readonly processes?: Readonly<Record<string, Readonly<Record<string, unknown>>>>;
}

/** What a model's commands may read of a scenario that has been loaded. */
export interface LoadedScenario {
  readonly name: string;
  /** Its file's name without the ending. */
  readonly stem: string;
  readonly model: string;
  readonly seed: number | string;
  readonly inputs: ModelInputs;
  /** The user's processes that it was loaded with. */
  readonly processes?: readonly Process[];
}

/** A scenario's keys after merging, which the schema may yet refuse. */
export type Given = Readonly<Record<string, unknown>>;

/** How a model's scenarios are merged, checked and read. */
export interface ModelFormat<Inputs extends ModelInputs = ModelInputs> {
  readonly keys: z.ZodRawShape;
  /**
   * Whether the key takes a table source, which names files, and replaces the one below where a map would merge.
   * `given` makes the key's value, for a key that takes other things too.
   */
  isSource(path: KeyPath, given: () => unknown): boolean;
  /** Those of its neighbours in the layers below that naming this key removes. */
  displaces?(path: KeyPath, present: readonly string[]): string[];
  /** Whether a list given for the key joins the named entries below it. */
  keepsNamed?(path: KeyPath): boolean;
  /** Whether a user's processes can join its runs. */
  readonly takesProcesses?: boolean;
  sizeKey(given: Given): KeyPath;
  /** Runs even where the schema has found faults, so that the tables' are reported with them. */
  load(given: Given, reader: InputReader, processes?: readonly Process[]): Promise<Inputs | undefined>;
  /** Real people that a simulated one stands for, if not 1. */
  weightOf?(inputs: Inputs): number;
  /** Roughly, the bytes that a run needs from its start. Missing where that does not grow with the size. */
  memoryNeeded?(inputs: Inputs): number;
  /** A further sentence for the fix, where that is more than the limit. It may be empty. */
  memoryAdvice?(inputs: Inputs): string;
  /** How many parts of one run can be done on other machines, if more than 1. */
  partsOf?(inputs: Inputs): number;
  /** The model's own limits, as lines for `check`. */
  describeLimits?(inputs: Inputs): string[];
  /** What the inputs imply, as lines for `check`. */
  describe(inputs: Inputs): string[] | Promise<string[]>;
}

/** All that the rest of the program knows of a simulation: inputs and a seed in, tables out. */
export interface Model<Inputs extends ModelInputs = ModelInputs> {
  run(inputs: Inputs, options: RunOptions): Promise<Outcome>;
  /** Does a part that `run` has handed to `options.parts`. It checks `part`, which may have come from anywhere. */
  runPart?(inputs: Inputs, part: unknown, options: RunOptions): Promise<unknown>;
}
