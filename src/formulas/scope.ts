// What a formula may name, which depends on the scenario and on where in it the formula stands.
import type { Dimension } from "../engine/dimensions.js";
import type { Formula } from "../engine/formulas/formula.js";
import type { Place, Problem } from "../tables/problems.js";
import type { Syntax } from "./parse.js";

/** A checked part of a formula. */
export interface Typed {
  readonly formula: Formula;
  /** Set for a state, whose formula gives its position among these values. */
  readonly labels?: Dimension;
  /** Whether it is always 0 or 1. */
  readonly isTest?: boolean;
  /** Set for what a relative who may be unknown has: the test that it is known. */
  readonly known?: Formula;
}

/** A function that only some places have. It checks its own arguments, and throws a `FormulaFault`. */
export type ScopedFunction = (call: Extract<Syntax, { type: "call" }>) => Typed;

export interface Scope {
  /** The run's. */
  readonly start: number;
  /** Sex, country and the user's own. */
  readonly dimensions: readonly Dimension[];
  readonly attributes: readonly string[];
  /** Each is a formula of the person's own states, counts, age and year, or just a number. */
  readonly parameters: ReadonlyMap<string, Formula>;
  /** Why some names, as `father`, `household` or `household.capital`, cannot be read here. */
  readonly refused?: ReadonlyMap<string, Problem>;
  /** Names that only this place has, such as `from` and `to`. */
  readonly names?: ReadonlyMap<string, Typed>;
  readonly functions?: ReadonlyMap<string, ScopedFunction>;
  /** Why the formula can read neither a person nor the time, if it cannot. */
  readonly noPerson?: Problem;
  /** Whether it sets a value, and so may draw random numbers. */
  readonly mayDraw?: boolean;
  /** Whether it is worked out at set moments, such as 1 January, so that `year == 2020` can hold. */
  readonly isAtSetMoments?: boolean;
  /** Whether the mother is always known, as at a birth. */
  readonly hasMother?: boolean;
}

/** A name that a formula uses, so that a message can give its value. */
export interface UsedName {
  readonly name: string;
  readonly formula: Formula;
  readonly labels?: readonly string[];
  readonly known?: Formula;
}

/** A checked formula with what a message needs to say of it. It is plain data. */
export interface WrittenFormula {
  readonly text: string;
  readonly place: Place;
  readonly formula: Formula;
  readonly names: readonly UsedName[];
}
