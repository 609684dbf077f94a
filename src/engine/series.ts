/** A constant, or values by year. */
export type Series = number | Readonly<Record<string, number>>;

/** The value in the calendar year that holds `time`: straight lines join the given years, and the ends hold. */
export function byYear(series: Series): (time: number) => number {
  if (typeof series === "number") return () => series;
  const points = Object.entries(series)
    .map(([year, value]) => ({ year: Number(year), value }))
    .sort((a, b) => a.year - b.year);
  return (time) => {
    const year = Math.floor(time);
    let after = 0;
    while (after < points.length && points[after].year <= year) after++;
    if (after === 0) return points[0].value;
    const before = points[after - 1];
    if (after === points.length) return before.value;
    const share = (year - before.year) / (points[after].year - before.year);
    return before.value + share * (points[after].value - before.value);
  };
}
