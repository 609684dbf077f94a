import type { Covariate } from "../engine/dimensions.js";
import type { Span } from "../engine/time.js";
import type { WrittenFormula } from "../formulas/scope.js";

/** A rate, in events a person-year, that holds over a box of the three clocks. */
export interface RateCell {
  readonly age: Span;
  readonly year: Span;
  readonly duration: Span;
  readonly rate: number;
  /** Formulas that multiply `rate`. */
  readonly factors?: readonly WrittenFormula[];
}

/** The rates of one transition for one kind of person. The cells do not overlap, and outside them the rate is zero. */
export interface RateCase {
  /** The level of each of the table's covariates, in their order. */
  readonly levels: readonly number[];
  /** The position of the state entered, or of the cause of death; otherwise 0. */
  readonly to: number;
  readonly cells: readonly RateCell[];
  /** The cells as written, if they have formulas. Clocks follow these, and `cells` is then only a rough table of them. */
  readonly formulaCells?: readonly RateCell[];
}

/**
 * A rate table with every convention of the file resolved: "any" is spelled out, bounds are explicit, and the first and
 * last periods reach to infinity. A dimension's `from` column is the covariate with that dimension's name. A case that
 * is not listed has rate zero.
 */
export interface RateTable {
  readonly covariates: readonly Covariate[];
  readonly cases: readonly RateCase[];
  /** For death rates by cause: the causes, which add up. Rows that name none have the cause "". */
  readonly causes?: readonly string[];
  /** For death rates by duration, in the table or in `adjust`: the dimension whose last change it counts from. */
  readonly durationIn?: string;
}

/** A relative risk. */
export interface Adjustment {
  /** `death`, `birth`, `emigration` or a dimension's name. */
  readonly rate: string;
  /** For each covariate named, the levels or counts that it applies to. Level 2 alone is the span from 2 to 3. */
  readonly when: Readonly<Record<string, readonly Span[]>>;
  /** The states entered, or the causes of death, that it applies to; all of them if missing. */
  readonly to?: readonly number[];
  readonly age: Span;
  readonly year: Span;
  readonly duration: Span;
  readonly multiply: number;
  /** A further factor. Unless it keeps the average, loading has worked it into the rate's table. */
  readonly formula?: WrittenFormula;
  /** If set, the adjustment moves events between people of one sex and age, and leaves their number alone. */
  readonly keepAverage?: true;
}

/** Yearly totals that one kind of event is held to. */
export interface Alignment {
  /** `death`, `birth`, `emigration` or a dimension's name. */
  readonly rate: string;
  /** The rate's name, followed by any states left and entered, cause, and group. */
  readonly name: string;
  /** Positions of the states left and entered; 0 for a rate that drives no dimension. */
  readonly from: number;
  /** For death rates by cause, it is the cause, and is missing in a total of them all. */
  readonly to?: number;
  /** The levels that people must have, in each dimension that is named, for their events to count. */
  readonly states?: Readonly<Record<string, readonly number[]>>;
  /** All ages if missing. */
  readonly ages?: readonly Span[];
  /** Both together if missing. */
  readonly sex?: number;
  /** Real people a year, by calendar year. */
  readonly totals: Readonly<Record<number, number>>;
}
