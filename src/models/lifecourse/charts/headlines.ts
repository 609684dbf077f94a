import { type ChartedRun, indicator, type YearValue } from "../../../charts/charted-run.js";
import { formatCount, formatTime } from "../../../charts/format.js";
import { sumOf } from "../../../engine/collections.js";
import type { Headline, Headlines } from "../../reported-run.js";

const TOTALS = {
  births: "Births",
  deaths: "Deaths",
  marriages: "Marriages",
  migrations: "Migrations",
  immigrations: "Immigrants",
  emigrations: "Emigrants",
};

/** A year's total fertility from fewer simulated births than this is mostly chance, and makes no headline. */
const FEWEST_BIRTHS = 20;

function change(
  label: string,
  points: readonly YearValue[],
  format: (value: number) => string,
  unit: string,
): Headline[] {
  if (points.length === 0) return [];
  const ends = points.length === 1 ? points : [points[0], points[points.length - 1]];
  const figure = ends.map(({ value }) => format(value)).join(" → ");
  return [{ label, figure, detail: `${unit}, in ${ends.map(({ year }) => formatTime(year)).join(" and ")}` }];
}

/** How each flow changes the population. */
const BALANCE = { births: 1, immigrations: 1, deaths: -1, emigrations: -1, agedOut: -1 };

/** The population at each census, and at the end of a run that stops between two. */
function populationToEnd(run: ChartedRun): YearValue[] {
  const censuses = indicator(run, "population");
  const last = censuses.at(-1);
  if (last === undefined || Number.isInteger(run.span.high) || last.year >= run.span.high) return censuses;
  const changes = Object.entries(BALANCE).flatMap(([name, sign]) =>
    indicator(run, name).flatMap(({ year, value }) => (year >= last.year ? sign * value : [])),
  );
  const value = changes.reduce((sum, change) => sum + change, last.value);
  // Weighted counts that cancel leave a little rounding, which must not show as a fraction of a person.
  return [...censuses, { year: run.span.high, value: value < 1e-9 * last.value ? 0 : value }];
}

function ofRun(run: ChartedRun): Headline[] {
  const everyTfr = [indicator(run, "tfr"), indicator(run, "tfr", "female")].find((points) => points.length > 0) ?? [];
  const thin = indicator(run, "births").filter(({ value }) => value / run.record.weight < FEWEST_BIRTHS);
  const tfr = everyTfr.filter(({ year }) => !thin.some((births) => births.year === year));
  const totals = Object.entries(TOTALS).flatMap(([name, label]) => {
    const total = sumOf(indicator(run, name), ({ value }) => value);
    return total > 0 ? [{ label, figure: formatCount(total), detail: "over the whole run" }] : [];
  });
  return [
    ...change("Population", populationToEnd(run), formatCount, "people"),
    ...change("Life expectancy", indicator(run, "e0"), (years) => years.toFixed(1), "years at birth"),
    ...change("Total fertility", tfr.some(({ value }) => value > 0) ? tfr : [], (n) => n.toFixed(2), "births a woman"),
    ...totals,
  ];
}

export const HEADLINES: Headlines = {
  ofRun,
  latest: [
    { indicator: "population", label: "Population", isCensus: true },
    { indicator: "e0", label: "Life expectancy" },
    { indicator: "tfr", label: "Total fertility" },
  ],
  totals: TOTALS,
};
