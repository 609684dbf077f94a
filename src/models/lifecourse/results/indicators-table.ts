import { FEMALE, MALE } from "../../../engine/dimensions.js";
import { BOTH, type Indicator, type IndicatorRow, SEX_LABELS } from "../../../engine/indicators.js";
import { periodFertility, periodLifeExpectancy } from "../../../rates/period-measures.js";
import type { ResultTable } from "../../../tables/results.js";
import { employedShares, headcounts, singulateMeanAges } from "./stock-measures.js";
import type { Summary } from "./summary.js";

/** `extra` are the processes' own indicators. */
export function indicatorsTable(summary: Summary, extra: readonly Indicator[] = []): ResultTable {
  const { calendar, weight } = summary.counts;
  const byYear = calendar.censuses.map((): IndicatorRow[] => []);
  function add(rows: Iterable<IndicatorRow>): void {
    for (const row of rows) byYear[Math.floor(row.year) - calendar.firstYear].push(row);
  }
  for (const indicator of headcounts(summary)) add(indicator.rows(weight));
  for (const indicator of summary.flows.indicators(calendar, summary.yearlyEvents)) add(indicator.rows(weight));
  add(periodMeasures(summary));
  add(singulateMeanAges(summary));
  add(employedShares(summary));
  for (const indicator of extra) add(indicator.rows(weight));
  return { columns: ["year", "indicator", "sex", "value"], rows: ([] as IndicatorRow[]).concat(...byYear) };
}

function periodMeasures({ counts, personYears, deaths, births }: Summary): IndicatorRow[] {
  const hasBirths = counts.kinds.some(({ event }) => event === "birth");
  return counts.calendar.censuses.flatMap((year, index) => {
    const [exposure, died] = [personYears.of(index), deaths.of(index)];
    const tfr = hasBirths
      ? periodFertility({ events: births.of(index)[FEMALE], exposure: exposure[FEMALE] })
      : undefined;
    const rows: IndicatorRow[] = tfr === undefined ? [] : [{ year, indicator: "tfr", sex: "all", value: tfr }];
    for (const sex of [FEMALE, MALE, BOTH]) {
      const value = periodLifeExpectancy({ events: died[sex], exposure: exposure[sex] }, counts.isSample);
      if (value !== undefined) rows.push({ year, indicator: "e0", sex: SEX_LABELS[sex], value });
    }
    return rows;
  });
}
