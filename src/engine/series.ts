import { bound, compilable } from "./compiler/compilable.js";

/** A constant, or values by year. */
export type Series = number | Readonly<Record<string, number>>;

/** Reads a series, and remembers the year last asked for. */
class YearlyValues {
  static readonly varying = ["year", "value"];
  static readonly inlined = ["at"];
  private year = Number.NaN;
  private value = Number.NaN;
  private readonly years: Float64Array;
  private readonly values: Float64Array;

  constructor(series: Series) {
    const points = Object.entries(typeof series === "number" ? { 0: series } : series)
      .map(([year, value]) => ({ year: Number(year), value }))
      .sort((a, b) => a.year - b.year);
    this.years = Float64Array.from(points, ({ year }) => year);
    this.values = Float64Array.from(points, ({ value }) => value);
  }

  at(time: number): number {
    if (Math.floor(time) !== this.year) this.moveTo(Math.floor(time));
    return this.value;
  }

  private moveTo(year: number): void {
    const { years, values } = this;
    let after = 0;
    while (after < years.length && years[after] <= year) after++;
    const before = Math.max(0, after - 1);
    this.year = year;
    this.value = values[before];
    if (after === 0 || after === years.length) return;
    this.value += ((year - years[before]) / (years[after] - years[before])) * (values[after] - values[before]);
  }
}

/** The value in the calendar year that holds `time`: straight lines join the given years, and the ends hold. */
export function byYear(series: Series): (time: number) => number {
  const values = new YearlyValues(series);
  return bound(values, values.at);
}

compilable({ code: () => [YearlyValues] });
