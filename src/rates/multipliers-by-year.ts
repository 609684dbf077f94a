import { byYear, type Series } from "../engine/series.js";
import type { Span } from "../engine/time.js";

/** Each year between a series' first and last is a period of the rates. */
export const MAX_SERIES_YEARS = 2000;

export function yearsSpanned(series: Series): number {
  const years = typeof series === "number" ? [0] : Object.keys(series).map(Number);
  return Math.max(...years) - Math.min(...years);
}

/** A series within some years, as stretches over which it is constant. There is one at least. */
export function stretchesOf(series: Series, within: Span): { year: Span; multiply: number }[] {
  if (typeof series === "number") return [{ year: within, multiply: series }];
  const valueIn = byYear(series);
  const first = Math.min(...Object.keys(series).map(Number));
  const last = Math.min(first + yearsSpanned(series), Math.ceil(within.high) - 1);
  const start = Math.max(first, Math.floor(within.low));
  const stretches = [{ year: { ...within }, multiply: valueIn(start) }];
  for (let year = start + 1; year <= last; year++) {
    const before = stretches[stretches.length - 1];
    if (valueIn(year) === before.multiply) continue;
    before.year.high = year;
    stretches.push({ year: { low: year, high: within.high }, multiply: valueIn(year) });
  }
  return stretches;
}
