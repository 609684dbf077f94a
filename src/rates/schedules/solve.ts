/** Where an increasing function reaches `target`, by bisection; the nearer bound if it never does between them. */
export function solveIncreasing(value: (x: number) => number, target: number, low: number, high: number): number {
  let [below, above] = [low, high];
  for (let halving = 0; halving < 50; halving++) {
    const middle = (below + above) / 2;
    if (value(middle) < target) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}

/** Refuses a schedule's parameter that is outside its range, or not a number. */
export function requireBetween(name: string, value: number, low: number, high: number): void {
  if (!(value >= low && value <= high)) throw new RangeError(`${name} is ${value}; it must be from ${low} to ${high}`);
}

/** The mean and standard deviation of the age at an event. */
export interface AgeMoments {
  readonly meanAge: number;
  readonly spread: number;
}

/** Refuses a mean and a spread that are each in range, but that the schedule's curve cannot have together. */
export function requireMoments(reached: AgeMoments, wanted: AgeMoments): void {
  if (Math.abs(reached.meanAge - wanted.meanAge) < 1e-6 && Math.abs(reached.spread - wanted.spread) < 1e-6) return;
  throw new RangeError(
    `spread is ${wanted.spread}, which this schedule cannot have with a meanAge of ${wanted.meanAge}; ` +
      "change it, or leave it out for a default that suits",
  );
}

/** The whole ages from `first` up to, but not including, `end`. */
export function singleAges(first: number, end: number): number[] {
  return Array.from({ length: end - first }, (_, index) => first + index);
}
