import { sumOf, total } from "../engine/collections.js";

export interface Estimate {
  /** Null where the run has nobody to give it. */
  readonly value: number | null;
  readonly se: number | null;
}

const MAX_GROUPS = 100;

/**
 * Sums kept apart for groups of whole clusters, such as families. Relatives share their fortunes, so a standard error
 * that took people to be independent would be too small. Leaving out one group at a time allows for that.
 */
export class ClusterSums {
  private readonly groups: Float64Array[];

  constructor(clusters: number, length: number) {
    this.groups = Array.from({ length: Math.min(clusters, MAX_GROUPS) }, () => new Float64Array(length));
  }

  /** The sums to which this cluster adds. */
  of(cluster: number): Float64Array {
    return this.groups[cluster % this.groups.length];
  }

  /** `statistic` must be a ratio, or otherwise not grow with the number of clusters. */
  estimate(statistic: (sums: Float64Array) => number): Estimate {
    const all = this.groups.reduce((sums, group) => sums.map((sum, at) => sum + group[at]));
    const value = statistic(all);
    if (!Number.isFinite(value)) return { value: null, se: null };
    const count = this.groups.length;
    const without = this.groups.map((group) => statistic(all.map((sum, at) => sum - group[at])));
    const mean = total(without) / count;
    const se = Math.sqrt((sumOf(without, (one) => (one - mean) ** 2) * (count - 1)) / count);
    return { value, se: count > 1 && Number.isFinite(se) ? se : null };
  }
}
