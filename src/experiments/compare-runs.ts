import { sumOf } from "../engine/collections.js";
import { type IndicatorKinds, isStock, isZeroIfAbsent, overTheRun } from "../models/indicator-meanings.js";
import type { IndicatorValue, JobResult } from "./job.js";

export interface Span {
  readonly start: number;
  readonly end: number;
}

/** The same indicator, year and sex in a run of A and a run of B. */
export interface Pair extends Omit<IndicatorValue, "value"> {
  readonly a: number;
  readonly b: number;
}

/** Whether both runs observe the row's moment, or the same part of its year. */
function isShared({ year, indicator }: IndicatorValue, spans: readonly [Span, Span], kinds: IndicatorKinds): boolean {
  const isDated = ({ start, end }: Span): boolean =>
    year === start || (Number.isInteger(year) && year > start && year <= end);
  const [a, b] = spans.map(({ end }) => Math.min(end, Math.floor(year) + 1));
  return spans.every(isDated) && (isStock(indicator, kinds) || a === b);
}

export function indicatorNames({ indicators }: JobResult): Set<string> {
  return new Set(indicators.map(({ indicator }) => indicator));
}

/** The values that two runs share. A count of people or events that one run lacks altogether is zero there. */
export function pairValues(runs: readonly [JobResult, JobResult], spans: readonly [Span, Span]): Pair[] {
  const kinds = { ...runs[0].indicatorKinds, ...runs[1].indicatorKinds };
  const cells = new Map<string, { row: IndicatorValue; values: (number | undefined)[] }>();
  for (const [side, { indicators }] of runs.entries()) {
    for (const row of indicators.filter((one) => isShared(one, spans, kinds))) {
      const key = `${row.year} ${row.sex} ${row.indicator}`;
      const cell = cells.get(key) ?? { row, values: [] };
      cell.values[side] = row.value;
      cells.set(key, cell);
    }
  }
  const names = runs.map(indicatorNames);
  return [...cells.values()]
    .flatMap(({ row: { year, indicator, sex }, values }) => {
      const [a, b] = names.map((had, side) =>
        !had.has(indicator) && isZeroIfAbsent(indicator, kinds) ? 0 : values[side],
      );
      return a === undefined || b === undefined ? [] : [{ year, indicator, sex, a, b }];
    })
    .sort((one, other) => one.year - other.year);
}

/** One pair for each indicator and sex, from pairs in order of year: flows summed, the last stock, or else the mean. */
export function wholeRun(pairs: readonly Pair[], kinds?: IndicatorKinds): Pair[] {
  const series = new Map<string, Pair[]>();
  for (const pair of pairs) {
    const key = `${pair.sex} ${pair.indicator}`;
    if (!series.get(key)?.push(pair)) series.set(key, [pair]);
  }
  return [...series.values()].map((years) => {
    const { indicator, sex } = years[0];
    const figure = overTheRun(indicator, kinds);
    const used = figure === "final" ? years.slice(-1) : years;
    const of = (side: "a" | "b"): number => sumOf(used, (pair) => pair[side]) / (figure === "mean" ? used.length : 1);
    // These figures belong to no year.
    return { year: 0, indicator, sex, a: of("a"), b: of("b") };
  });
}

/** B minus A. Equal totals that were weighted or summed in another order must not pass for an effect. */
export function difference({ a, b }: Pick<Pair, "a" | "b">): number {
  return Math.abs(b - a) <= 1e-12 * Math.abs(a) ? 0 : b - a;
}
