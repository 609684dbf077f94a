import type { RateRow } from "../../../../rates/read-rate-rows.js";
import type { Place, Problem } from "../../../../tables/problems.js";
import type { KeyPath } from "../../../../tables/source-schema.js";
import type { Inputs } from "../../inputs.js";

/** The warnings that `allow` can silence. */
export const WARNING_NAMES = [
  "life-expectancy",
  "open-age-group",
  "births-under-10",
  "total-fertility",
  "newborn-state",
  "immigrant-state",
  "unknown-parents",
  "unused-adjustment",
  "small-communities",
] as const;

/** Something that the inputs imply, and that is probably not meant. Without a name it is only a note. */
export interface Doubt extends Problem {
  readonly name?: (typeof WARNING_NAMES)[number];
}

/** Inputs that have loaded without errors, and where their parts came from. */
export interface Loaded {
  readonly inputs: Inputs;
  /** The rows behind each rate, by its name. */
  readonly rows: Readonly<Record<string, readonly RateRow[]>>;
  /** Each entry of `adjust`, with what it has become. */
  readonly adjustEntries: readonly { readonly path: KeyPath; readonly adjustments: Inputs["adjustments"] }[];
  /** The scenario's keys as they were written. */
  readonly given: Readonly<Record<string, unknown>>;
  place(path: KeyPath): Place;
}
