import type { Axis } from "./axis.js";
import type { Covariate } from "./dimensions.js";

/** One process's rates with its adjustments applied, on axes common to all its cases. */
export interface RateGrid {
  readonly covariates: readonly Covariate[];
  readonly ages: Axis;
  readonly years: Axis;
  readonly durations: Axis;
  /**
   * For each combination of the covariates' levels (the first varies fastest): the rates to each destination, by
   * period, then duration, then age. Contexts may share their rates, so nothing may change them.
   */
  readonly contexts: readonly ReadonlyMap<number, Float64Array>[];
}

/** The level of each covariate in a context. */
export function levelsOf(covariates: readonly Covariate[], context: number): number[] {
  let rest = context;
  return covariates.map(({ levels }) => {
    const level = rest % levels;
    rest = (rest - level) / levels;
    return level;
  });
}
