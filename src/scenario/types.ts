// Part of the public interface.
import type { Problem } from "../tables/input-error.js";

/** A scenario that has been read, merged and checked. It needs no file any more. To change it, load it again. */
export interface Scenario {
  /** Its `name`, or else its file's name without the ending. */
  readonly name: string;
  readonly model: string;
  readonly seed: number | string;
  /**
   * Every key after `extends`, overrides and defaults, as JSON. Paths are absolute, or start with `lifecourse:` for a
   * shipped file, so that this is itself a scenario that runs from anywhere.
   */
  readonly settings: Readonly<Record<string, unknown>>;
  readonly warnings: readonly Problem[];
}

export interface LoadOptions {
  /** `PATH=VALUE`, as for `--set`, applied in order. */
  readonly set?: readonly string[];
  readonly seed?: number | string;
  readonly size?: number;
}
