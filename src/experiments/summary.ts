import jStat from "jstat";
import type { ResultTable } from "../tables/results.js";
import type { IndicatorValue } from "./job.js";

/** What some runs say of one quantity. With a single run, all but `mean` and `runs` are null. */
export type Estimate = {
  readonly mean: number;
  /** The standard error of the mean, and its 95% interval. They shrink as runs are added. */
  readonly se: number | null;
  readonly low: number | null;
  readonly high: number | null;
  /** The standard deviation between runs. It does not shrink. */
  readonly sd: number | null;
  readonly runs: number;
  /** Where one more run falls 95% of the time. Unless it comes from percentiles, runs are taken to be normal. */
  readonly spreadLow: number | null;
  readonly spreadHigh: number | null;
};

export type SummaryRow = Omit<IndicatorValue, "value"> & Estimate;

const COLUMNS = ["year", "indicator", "sex", "mean", "se", "low", "high", "sd", "runs", "spreadLow", "spreadHigh"];

const multipliers = new Map<number, number>();

/** The half-width of a 95% interval of the mean of `runs` runs, in standard errors, by Student's t. */
function studentMultiplier(runs: number): number {
  if (!multipliers.has(runs)) multipliers.set(runs, jStat.studentt.inv(0.975, runs - 1));
  return multipliers.get(runs) as number;
}

/** With fewer runs, the lowest and the highest would not reach the 2.5th and 97.5th percentiles. */
export const RUNS_FOR_PERCENTILES = 40;
/** These place a percentile to within about 0.7 of a point, and keep memory bounded. */
const MAX_KEPT = 2000;

/** At rank share × (n + 1), below which one more value falls with that chance, whatever the distribution. */
function percentile(sorted: Float64Array, share: number): number {
  const rank = share * (sorted.length + 1) - 1;
  const below = Math.floor(rank);
  return sorted[below] + (rank - below) * (sorted[below + 1] - sorted[below]);
}

/** A running mean and variance (Welford 1962). Equal values give a variance of exactly zero. */
export class Moments {
  private runs = 0;
  private mean = 0;
  private squares = 0;

  /** With a list to keep values in, the spread of many runs is read from them, and can be skewed. */
  constructor(private readonly kept?: number[]) {}

  add(value: number): void {
    if (this.runs < MAX_KEPT) this.kept?.push(value);
    const step = value - this.mean;
    this.mean += step / ++this.runs;
    this.squares += step * (value - this.mean);
  }

  /** The estimate, if there has been any value. */
  figure(): Estimate | undefined {
    return this.runs > 0 ? this.estimate() : undefined;
  }

  estimate(): Estimate {
    const { mean, runs } = this;
    if (runs < 2) return { mean, se: null, low: null, high: null, sd: null, runs, spreadLow: null, spreadHigh: null };
    const sd = Math.sqrt(this.squares / (runs - 1));
    const se = sd / Math.sqrt(runs);
    const margin = studentMultiplier(runs) * se;
    const reach = margin * Math.sqrt(runs + 1);
    const sorted = this.kept && runs >= RUNS_FOR_PERCENTILES && new Float64Array(this.kept).sort();
    const [spreadLow, spreadHigh] = sorted
      ? [percentile(sorted, 0.025), percentile(sorted, 0.975)]
      : [mean - reach, mean + reach];
    return { mean, se, low: mean - margin, high: mean + margin, sd, runs, spreadLow, spreadHigh };
  }
}

function entry<Key, Item>(map: Map<Key, Item>, key: Key, make: () => Item): Item {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as Item;
}

/** Indicators over many runs, in bounded memory. The last digit depends on their order. */
export class Summary {
  private readonly cells = new Map<string, Map<string, Map<number, Moments>>>();

  constructor(private readonly spread: "normal" | "percentiles" = "normal") {}

  /** Takes one run. An indicator that it lacks is averaged over the other runs. */
  add(indicators: Iterable<IndicatorValue>): void {
    for (const { year, indicator, sex, value } of indicators) {
      if (!Number.isFinite(value)) continue;
      const sexes = entry(this.cells, indicator, () => new Map<string, Map<number, Moments>>());
      const years = entry(sexes, sex, () => new Map<number, Moments>());
      entry(years, year, () => new Moments(this.spread === "percentiles" ? [] : undefined)).add(value);
    }
  }

  /** By year, and then by indicator and sex as they first came. */
  rows(): SummaryRow[] {
    const rows: SummaryRow[] = [];
    for (const [indicator, sexes] of this.cells) {
      for (const [sex, years] of sexes) {
        for (const [year, moments] of years) rows.push({ year, indicator, sex, ...moments.estimate() });
      }
    }
    return rows.sort((a, b) => a.year - b.year);
  }

  /** The content of `summary.csv`. */
  table(): ResultTable {
    return { columns: COLUMNS, rows: this.rows() };
  }
}
