import { total } from "../engine/collections.js";
import { rateInterval } from "../rates/estimation/interval.js";
import type { ChartedRun, YearValue } from "./charted-run.js";

/** A value with its 95% interval, over the years or ages from `from` until `to`. For one date they are equal. */
export interface Estimate {
  readonly from: number;
  readonly to: number;
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

const Z = 1.96;
/** With fewer simulated cases than this, a chart would show only chance. */
export const FEWEST = 20;
/** Fewer cases than this would leave under five beyond a decile. */
export const FEWEST_FOR_DECILES = 50;
/** A point that rests on this many cases has a standard error of 5%. */
const ENOUGH = 400;
const WIDTHS = [1, 2, 5, 10, 20, 50];

/** The fewest years or ages to take together, of `steps` in all, for each group to have enough of the `cases`. */
export function poolWidth(steps: number, cases: number): number {
  const fits = WIDTHS.filter((width) => width === 1 || 2 * width <= steps);
  return fits.find((width) => (cases * width) / steps >= ENOUGH) ?? fits[fits.length - 1];
}

/** Consecutive items, `width` at a time. A remainder of half that or less joins the last group. */
export function inGroups<Item>(items: readonly Item[], width: number): Item[][] {
  const length = items.length === 0 ? 0 : Math.max(1, Math.ceil(items.length / width - 0.5));
  return Array.from({ length }, (_, at) => items.slice(at * width, at === length - 1 ? undefined : (at + 1) * width));
}

/** A Poisson count over an exposure. */
export function countOver(count: number, exposure: number): Omit<Estimate, "from" | "to"> {
  const evidence = { occurrences: count, squaredOccurrences: count, exposure, squaredExposure: exposure };
  return { value: count / exposure, ...rateInterval(evidence, 0.95) };
}

/** A percentage with Wilson's (1927) interval. */
export function percentOf(share: number, trials: number): Omit<Estimate, "from" | "to"> {
  const extra = (Z * Z) / trials;
  const reach = Z * Math.sqrt((share * (1 - share) + extra / 4) / trials);
  const bound = (sign: number): number => (100 * (share + extra / 2 + sign * reach)) / (1 + extra);
  return { value: 100 * share, low: Math.max(0, bound(-1)), high: Math.min(100, bound(1)) };
}

/** A mean with the normal interval, from the sum of the cases and of their squares. */
export function meanOf(count: number, sum: number, squares: number): Omit<Estimate, "from" | "to"> {
  const value = sum / count;
  const reach = Z * Math.sqrt(Math.max(0, squares - sum * value) / (count - 1) / count);
  return { value, low: value - reach, high: value + reach };
}

export const pooledNote = (width: number): string => (width > 1 ? `Years are pooled, about ${width} at a time. ` : "");

/** The sentence for a chart that leaves out years with fewer than `fewest` of the `cases`, such as "households". */
export const leftOutNote = (isAnyLeftOut: boolean, fewest: number, cases: string): string =>
  isAnyLeftOut ? `Years with under ${fewest} simulated ${cases} are left out. ` : "";

interface Series {
  readonly label: string;
  readonly points: readonly YearValue[];
}

/** Weighted yearly counts of events, pooled alike until a typical line has enough cases. No lines if cases are too few. */
export function pooledFlows(
  { record: { weight } }: ChartedRun,
  series: readonly Series[],
): { lines: { label: string; points: Estimate[] }[]; note: string } {
  const casesIn = (points: readonly YearValue[]): number =>
    Math.round(total(points.map(({ value }) => value)) / weight);
  const present = series.filter(({ points }) => casesIn(points) > 0);
  const cases = total(present.map(({ points }) => casesIn(points)));
  if (cases < FEWEST) return { lines: [], note: "" };
  const width = poolWidth(present[0].points.length, cases / present.length);
  const lines = series.map(({ label, points }) => ({
    label,
    points: inGroups(casesIn(points) > 0 ? points : [], width).map((years) => ({
      from: years[0].year,
      to: years[0].year + years.length,
      ...countOver(casesIn(years), years.length / weight),
    })),
  }));
  return { lines, note: pooledNote(width) };
}
