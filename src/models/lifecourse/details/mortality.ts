import { sexOf } from "../../../engine/dimensions.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import type { ResultTable } from "../../../tables/results.js";
import type { Details } from "./ended-run.js";

/** Deaths and person-years by year, age and sex. */
export const mortality: Details = ({ counts }) => {
  const { calendar, kinds } = counts;
  /** By age, and then by twice the year's position plus sex. */
  const [exposure, deaths]: Float64Array[][] = [[], []];
  function add(table: Float64Array[], year: number, age: number, sex: number, amount: number): void {
    while (table.length <= age) table.push(new Float64Array(2 * calendar.censuses.length));
    table[age][2 * (year - calendar.firstYear) + sex] += amount;
  }
  counts.visit({
    exposure: (year, age, state, years) => add(exposure, year, age, sexOf(state), years),
    events(year, age, sex, kind, count) {
      if (kinds[kind].event === "death") add(deaths, year, age, sex, count);
    },
  });

  const rows: ResultTable["rows"][number][] = [];
  for (const [age, byYear] of exposure.entries()) {
    for (const [at, years] of byYear.entries()) {
      const [year, sex] = [calendar.firstYear + (at >> 1), SEX_LABELS[at & 1]];
      if (years > 0) rows.push({ year, age, sex, deaths: deaths[age]?.[at] ?? 0, years });
    }
  }
  return { mortality: { columns: ["year", "age", "sex", "deaths", "years"], rows } };
};
