import type { Sex, State } from "../household.js";
import { type Corridor, isAbroad } from "../inputs.js";

/** One household's choices, for one hidden type. `sex` says whose. It lasts until its solver's next `solve`. */
export interface Solution {
  /** When the younger member reaches the last age. Choices run from the elder's first age to this year. */
  readonly lastYear: number;
  /**
   * The chance of living in each place in `year`, in an array that the next call overwrites. They sum to one, except
   * that all are 0 for a stayer who is abroad or whose spouse is.
   */
  chances(sex: Sex, year: number, state: State): Float64Array;
  /** The logarithm of one of `chances`. It never underflows, so -Infinity means that the move is impossible. */
  logChance(sex: Sex, year: number, state: State, to: number): number;
}

/** Lessem (2017), Eq. 1: whether a move is an unauthorised entry, for which a crossing is chosen too. */
export function needsCrossing(corridor: Corridor, { place, legal }: State, to: number): boolean {
  return !legal && !isAbroad(corridor, place) && isAbroad(corridor, to);
}

/** The rule, if any, that bars this choice for every type (Lessem 2017, section 6 and footnote 31). */
export function barredBy(
  corridor: Corridor,
  sex: Sex,
  { place, spouse }: State,
  to: number,
): "moveWithinAbroad" | "wifeAbroadAlone" | undefined {
  if (!isAbroad(corridor, to)) return undefined;
  if (isAbroad(corridor, place) && to !== place) return "moveWithinAbroad";
  return sex === "female" && spouse && !spouse.abroad ? "wifeAbroadAlone" : undefined;
}
