import { brief } from "../../tables/cells.js";

/** A target that a schedule cannot have. */
export class OutOfReach extends RangeError {
  constructor(
    readonly parameter: string,
    readonly reason: string,
    readonly fix: string,
  ) {
    super(`${reason}. ${fix}`);
  }
}

/** Refuses a schedule's parameter that is outside its range, or not a number. */
export function requireBetween(name: string, value: number, low: number, high: number): void {
  if (value >= low && value <= high) return;
  throw new OutOfReach(name, `${name} is ${value}`, `It must be from ${low} to ${high}.`);
}

/** The mean and standard deviation of the age at an event. */
export interface AgeMoments {
  readonly meanAge: number;
  readonly spread: number;
}

/** Refuses a mean and a spread that are each in range, but that the schedule's curve cannot have together. */
export function requireMoments(reached: AgeMoments, wanted: AgeMoments): void {
  if (Math.abs(reached.meanAge - wanted.meanAge) < 1e-6 && Math.abs(reached.spread - wanted.spread) < 1e-6) return;
  throw new OutOfReach(
    "spread",
    `spread is ${brief(wanted.spread)}, which this schedule cannot have with a meanAge of ${brief(wanted.meanAge)}`,
    "Change it, or leave it out for a default that suits.",
  );
}

/** The whole ages from `first` up to, but not including, `end`. */
export function singleAges(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, index) => first + index);
}
