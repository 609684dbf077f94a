import { sexOf } from "../../../engine/dimensions.js";
import { SEX_LABELS } from "../../../engine/indicators.js";
import type { ResultTable } from "../../../tables/results.js";
import type { Details } from "./ended-run.js";

/** Deaths and person-years by year, age and sex; and person-years by age and sex in each state of each dimension. */
export const experience: Details = ({ counts }) => {
  const { calendar, space, kinds } = counts;
  /** By age, and then by twice the year's position plus sex, or by state. */
  const [exposure, deaths, inState]: Float64Array[][] = [[], [], []];
  const cells = 2 * calendar.censuses.length;
  function add(table: Float64Array[], age: number, length: number, at: number, amount: number): void {
    while (table.length <= age) table.push(new Float64Array(length));
    table[age][at] += amount;
  }
  counts.visit({
    exposure(year, age, state, years) {
      add(exposure, age, cells, 2 * (year - calendar.firstYear) + sexOf(state), years);
      add(inState, age, space.size, state, years);
    },
    events(year, age, sex, kind, count) {
      if (kinds[kind].event === "death") add(deaths, age, cells, 2 * (year - calendar.firstYear) + sex, count);
    },
  });

  const mortality: ResultTable["rows"][number][] = [];
  for (const [age, byYear] of exposure.entries()) {
    for (const [at, years] of byYear.entries()) {
      const [year, sex] = [calendar.firstYear + (at >> 1), SEX_LABELS[at & 1]];
      if (years > 0) mortality.push({ year, age, sex, deaths: deaths[age]?.[at] ?? 0, years });
    }
  }
  const states = space.dimensions.flatMap(({ name, values }, dimension) =>
    (dimension === 0 ? [] : inState).flatMap((byState, age) => {
      const sums = new Float64Array(2 * values.length);
      for (const [state, years] of byState.entries()) sums[2 * space.value(state, dimension) + sexOf(state)] += years;
      return Array.from(sums, (years, at) => ({
        dimension: name,
        state: values[at >> 1],
        sex: SEX_LABELS[at & 1],
        age,
        years,
      }));
    }),
  );
  return {
    mortality: { columns: ["year", "age", "sex", "deaths", "years"], rows: mortality },
    "states-by-age": { columns: ["dimension", "state", "sex", "age", "years"], rows: states },
  };
};
