import type { ModelInputs } from "../models/model.js";
import type { Process } from "../processes/user/types.js";
import type { Problem } from "../tables/problems.js";
import type { Scenario as PublicScenario } from "./types.js";

export type { LoadOptions } from "./types.js";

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
}

/** Undefined unless `format` is from a later version. `what` is the kind of thing that has it. */
export function newerFormat(what: string, format: unknown): Problem | undefined {
  if (typeof format !== "number" || !(format > FORMAT)) return undefined;
  const cause = `this ${what} has format ${format}, and this version of lifecourse reads up to format ${FORMAT}`;
  return { cause, fix: "Update lifecourse." };
}
