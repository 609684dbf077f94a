/** A constant rate from `age` up to the next step's age. The last step is open. */
export interface RateStep {
  readonly age: number;
  readonly rate: number;
  /** What a year lived in the step counts for in an expectancy, if not 1. */
  readonly share?: number;
}

/** The years that someone at the first step's age can expect to live, up to the age `until`. */
export function lifeExpectancy(steps: readonly RateStep[], until = Infinity): number {
  let alive = 1;
  let years = 0;
  for (let index = 0; index < steps.length; index++) {
    const { age, rate, share = 1 } = steps[index];
    const width = (index + 1 < steps.length ? Math.min(steps[index + 1].age, until) : until) - age;
    if (width <= 0 || alive === 0) break;
    years += share * alive * (rate > 0 ? -Math.expm1(-rate * width) / rate : width);
    alive *= Math.exp(-rate * width);
  }
  return years;
}

/** The integral of the rate from the first step's age to `until`: a cumulative hazard, or a TFR. */
export function cumulativeRate(steps: readonly RateStep[], until = Infinity): number {
  let total = 0;
  for (const [index, { age, rate }] of steps.entries()) {
    const width = Math.min(steps[index + 1]?.age ?? Infinity, until) - age;
    if (width > 0 && rate > 0) total += rate * width;
  }
  return total;
}
