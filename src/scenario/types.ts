// Part of the public interface.
import type { Process } from "../processes/user/types.js";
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

/**
 * Changes to a scenario as it is loaded.
 *
 * @example
 * await loadScenario("senegal", { size: 2000, processes: ["orphans.mjs"], set: ["processes.orphans.extraRate=0.2"] });
 */
export interface LoadOptions {
  /** `PATH=VALUE`, as for `--set`, applied in order. */
  readonly set?: readonly string[];
  /** In place of the scenario's seed. */
  readonly seed?: number | string;
  /** The number of people at the start. */
  readonly size?: number;
  /**
   * Processes of your own, which every run of the scenario takes, in this order. Each is a Process, or the path or the
   * file URL of a module whose default export is one.
   */
  readonly processes?: readonly (Process | string | { readonly href: string })[];
}
