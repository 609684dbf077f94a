import { sumOf } from "../../engine/collections.js";
import type { Sequence } from "../../engine/random.js";

/** One run: each parameter as a share of its range, and which replicate's seed it takes. */
export interface Probe {
  readonly shares: readonly number[];
  readonly replicate: number;
}

/** A figure with its 95% interval. All three are NaN where the figure has no meaning. */
export interface Estimate {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** A method of sensitivity analysis: the runs that it needs, and what it makes of one measure of them. */
export interface Analysis<Index extends string> {
  readonly probes: readonly Probe[];
  /** From a value for each probe, the indices of each parameter, and last those of the seed. */
  indices(values: readonly number[]): Record<Index, Estimate>[];
}

const RESAMPLES = 1000;

export function meanOf<Item>(items: readonly Item[], value: (item: Item) => number): number {
  return sumOf(items, (item) => value(item)) / items.length;
}

/** Statistics of independent units, with percentile intervals (Efron 1979). */
export function bootstrap<Unit, Index extends string>(
  units: readonly Unit[],
  statistics: (sample: readonly Unit[]) => Record<Index, number>,
  random: Sequence,
): Record<Index, Estimate> {
  const again = Array.from({ length: RESAMPLES }, () => statistics(units.map(() => units[random.below(units.length)])));
  const estimates = Object.entries<number>(statistics(units)).map(([index, value]) => {
    const sorted = Float64Array.from(again, (one) => one[index as Index])
      .filter(Number.isFinite)
      .sort();
    const at = (share: number): number => sorted[Math.round(share * (sorted.length - 1))] ?? Number.NaN;
    return [index, { value, low: at(0.025), high: at(0.975) }];
  });
  return Object.fromEntries(estimates);
}
