import type { ModelInputs } from "../models/model.js";
import type { Process } from "../processes/user/types.js";
import type { Problem } from "../tables/problems.js";
import type { LoadOptions as PublicOptions, Scenario as PublicScenario } from "./types.js";

export interface LoadOptions extends Omit<PublicOptions, "processes"> {
  /** The modules that `--process` names. Their processes are set up first. */
  readonly processFiles?: readonly string[];
  /** Processes, or the paths of their modules, in the order in which they are set up. */
  readonly processes?: readonly (Process | string)[];
  /** Lets `processes.NAME` pass without its process. The caller must load the scenario again before it is run. */
  readonly processesMayFollow?: boolean;
}

/** The file that a user's process was loaded from. */
export interface ProcessModule {
  /** The process's name. */
  readonly name: string;
  /** An absolute path. */
  readonly file: string;
  /** Covers the file, and the files that it names by relative paths. */
  readonly sha256: string;
}

/** The newest format of scenarios and run folders. */
export const FORMAT = 1;

/** A scenario as the program knows it, of which the library shows a part. */
export interface Scenario extends PublicScenario {
  /** Its file's name without the ending. */
  readonly stem: string;
  /** Each file that was read, scenario files too, named as in `settings`. */
  readonly files: readonly { readonly file: string; readonly sha256: string }[];
  readonly inputs: ModelInputs;
  /** Real people that a simulated one stands for. */
  readonly weight: number;
  readonly notes: readonly Problem[];
  /** The user's processes that it was loaded with. Every run of it takes them. */
  readonly processes?: readonly Process[];
  /** The files of those of them that came from modules. */
  readonly modules?: readonly ProcessModule[];
}

/** Undefined unless `format` is from a later version. `what` is the kind of thing that has it. */
export function newerFormat(what: string, format: unknown): Problem | undefined {
  if (typeof format !== "number" || !(format > FORMAT)) return undefined;
  const cause = `this ${what} has format ${format}, and this version of lifecourse reads up to format ${FORMAT}`;
  return { cause, fix: "Update lifecourse." };
}
