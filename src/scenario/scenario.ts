import type { ModelInputs } from "../models/model.js";
import type { Problem } from "../tables/problems.js";

/** The newest format of scenarios and run folders. */
export const FORMAT = 1;

/** A scenario that has been read, merged and checked. It is plain data, and needs no file any more. */
export interface Scenario {
  /** Its `name`, or else `stem`. */
  readonly name: string;
  /** Its file's name without the ending. */
  readonly stem: string;
  readonly model: string;
  readonly seed: number | string;
  /**
   * Every key after `extends`, overrides and defaults, as JSON. Paths are absolute, or start with `lifecourse:` for a
   * shipped file, so that this is itself a scenario that runs from anywhere.
   */
  readonly settings: Readonly<Record<string, unknown>>;
  /** Each file that was read, scenario files too, named as in `settings`. */
  readonly files: readonly { readonly file: string; readonly sha256: string }[];
  readonly inputs: ModelInputs;
  /** Real people that a simulated one stands for. */
  readonly weight: number;
  readonly warnings: readonly Problem[];
  readonly notes: readonly Problem[];
}

export interface LoadOptions {
  /** `PATH=VALUE`, as for `--set`, applied in order. */
  readonly set?: readonly string[];
  readonly seed?: number | string;
  readonly size?: number;
}
