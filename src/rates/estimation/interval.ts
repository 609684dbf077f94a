import jStat from "jstat";

/** Sums over one cell, for one transition. */
interface Evidence {
  /** Σ weight, and Σ weight², over events. */
  readonly occurrences: number;
  readonly squaredOccurrences: number;
  /** Σ weight × years, and Σ weight² × years. */
  readonly exposure: number;
  readonly squaredExposure: number;
}

/** Above this shape the exact quantile is slow, and Wilson and Hilferty's (1931) agrees with it to seven digits. */
const LARGE_SHAPE = 10_000;

function gammaQuantile(probability: number, mean: number, variance: number): number {
  const scale = variance / mean;
  const shape = mean / scale;
  if (shape < LARGE_SHAPE) return scale * jStat.gammapinv(probability, shape);
  return mean * (1 - 1 / (9 * shape) + jStat.normal.inv(probability, 0, 1) / (3 * Math.sqrt(shape))) ** 3;
}

/**
 * The gamma interval for a weighted sum of Poisson counts (Fay and Feuer 1997), which is the exact Poisson interval
 * when weights are equal. Its upper limit allows for one more event. That event has the mean weight of the weighted
 * exposure, where they use the largest weight, which is needlessly wide for survey weights.
 */
export function rateInterval(evidence: Evidence, level: number): { low: number; high: number } {
  const { occurrences, squaredOccurrences, exposure, squaredExposure } = evidence;
  const tail = (1 - level) / 2;
  const next = squaredExposure / exposure;
  return {
    low: occurrences > 0 ? gammaQuantile(tail, occurrences, squaredOccurrences) / exposure : 0,
    high: gammaQuantile(1 - tail, occurrences + next, squaredOccurrences + next * next) / exposure,
  };
}
