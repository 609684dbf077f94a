import type { Span } from "../engine/time.js";
import type { WrittenFormula } from "../formulas/scope.js";
import type { Bound, Clock } from "../tables/bounds.js";
import type { Place } from "../tables/problems.js";

/** A row whose cells have been understood. Whatever is missing means "any". */
export interface RateRow extends Readonly<Partial<Record<Clock, Bound>>> {
  readonly place: Place;
  /** Levels by covariate. `from` stands under its dimension's name. */
  readonly when: Readonly<Partial<Record<string, Span>>>;
  readonly to: number;
  /** Of death. `to` is then its position in `causes`. */
  readonly cause?: string;
  /** NaN once it has been reported as unusable. */
  readonly rate: number;
  /** A formula that multiplies `rate`, which is then only its unit. */
  readonly factors?: readonly WrittenFormula[];
  /** Whether the row is from a table of estimates, which has no rows where nobody was observed. */
  readonly estimated?: boolean;
}

export interface RateRows {
  /** `death`, `birth`, `emigration` or a dimension's name. */
  readonly name: string;
  readonly rows: readonly RateRow[];
  /** False when rows were lost to errors, so that a gap may be no gap. */
  readonly whole: boolean;
  readonly causes?: readonly string[];
}
