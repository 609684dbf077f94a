import { FEMALE, HOME, MALE, sexOf } from "../../../engine/dimensions.js";
import { BOTH, Indicator, type IndicatorRow, SEX_LABELS } from "../../../engine/indicators.js";
import type { EventCount } from "../../../processes/definition.js";
import { SHIPPED } from "../../../processes/index.js";
import { periodFertility, periodLifeExpectancy } from "../../../rates/period-measures.js";
import type { ResultTable, Value } from "../../../tables/results.js";
import type { Counts } from "./counts.js";
import { employedShares, singulateMeanAges } from "./stock-measures.js";

/** The flows that are sums of events. A scenario has those for which it has a kind of event. */
const FLOWS: readonly EventCount[] = [
  { name: "births", counts: ({ event, isSilent }) => event === "newborn" && isSilent === true },
  { name: "deaths", counts: ({ event }) => event === "death" },
  { name: "immigrations", counts: ({ event }) => event === "immigration" },
  { name: "emigrations", counts: ({ event }) => event === "emigration" },
  {
    name: "netMigration",
    counts: ({ event }) => event === "immigration" || event === "emigration",
    less: ({ event }) => event === "emigration",
  },
  { name: "agedOut", counts: ({ event, isSilent }) => event === "max-age" && isSilent === true },
  {
    name: "marriages",
    counts: ({ event, from, to, detail }) => event === "marital" && to === "M" && (from !== to || detail === "wedding"),
    couples: true,
  },
  {
    name: "divorces",
    counts: ({ event, from, to, detail }) =>
      event === "marital" && from === "M" && (to === "D" || detail === "divorce"),
    couples: true,
  },
  {
    name: "widowhoods",
    counts: ({ event, to, detail }) => event === "marital" && (to === "W" || detail === "widowhood"),
  },
  ...SHIPPED.flatMap(({ eventCounts = [] }) => eventCounts),
];

export function populationTable(counts: Counts): ResultTable {
  const { space, weight } = counts;
  const [sex, ...others] = space.dimensions;
  // A state's place when the rows are sorted by the dimensions from left to right.
  const rank = Array.from({ length: space.size }, (_, state) =>
    others.reduce((place, { values }, other) => place * values.length + space.value(state, other + 1), 0),
  );
  const stocks: { year: number; age: number; state: number; count: number }[] = [];
  counts.visit({ stock: (year, age, state, count) => stocks.push({ year, age, state, count }) });
  stocks.sort(
    (a, b) => a.year - b.year || sexOf(a.state) - sexOf(b.state) || a.age - b.age || rank[a.state] - rank[b.state],
  );
  const rows = stocks.map(({ year, age, state, count }) => {
    const row: Record<string, Value> = { year, sex: sex.values[sexOf(state)], age };
    for (const [other, { name, values }] of others.entries()) row[name] = values[space.value(state, other + 1)];
    row.count = count;
    row.population = count * weight;
    return row;
  });
  return { columns: ["year", "sex", "age", ...others.map(({ name }) => name), "count", "population"], rows };
}

/** `extra` are the processes' own indicators. */
export function indicatorsTable(counts: Counts, extra: readonly Indicator[] = []): ResultTable {
  const { calendar, space, kinds, weight } = counts;
  const total = (name: string, of: "stock" | "flow", couples = false): Indicator =>
    new Indicator(name, { as: "total", of, bySex: true, couples }, calendar, { now: calendar.start });
  const [population, residents] = [total("population", "stock"), total("residents", "stock")];
  // Every run can count newborns, but only one with birth rates has any to count.
  const hasBirths = kinds.some(({ event }) => event === "birth");
  const flows = FLOWS.filter(
    ({ name, counts }) => name === "deaths" || (name === "births" ? hasBirths : kinds.some(counts)),
  ).map(({ name, counts, couples, less }) => ({ counts, less, indicator: total(name, "flow", couples) }));
  const flowsOfKind = kinds.map((kind) => flows.filter(({ counts }) => counts(kind)));
  counts.visit({
    stock(year, _, state, count) {
      population.addAt(year, sexOf(state), count, count);
      if (space.countryOf(state) === HOME) residents.addAt(year, sexOf(state), count, count);
    },
    events(year, _, sex, kind, count) {
      for (const { indicator, less } of flowsOfKind[kind]) {
        indicator.addAt(year, sex, less?.(kinds[kind]) ? -count : count, count);
      }
    },
  });
  const rowsOf = (indicators: readonly Indicator[]): IndicatorRow[] =>
    indicators.flatMap((one) => [...one.rows(weight)]);
  const rows = [
    ...rowsOf([population, residents, ...flows.map(({ indicator }) => indicator)]),
    ...periodMeasures(counts),
    ...singulateMeanAges(counts),
    ...employedShares(counts),
    ...rowsOf(extra),
  ];
  return {
    columns: ["year", "indicator", "sex", "value"],
    rows: rows.sort((a, b) => (a.year as number) - (b.year as number)),
  };
}

function periodMeasures(counts: Counts): IndicatorRow[] {
  const { calendar, kinds } = counts;
  /** By year, then sex, then age. */
  const byAge = (): number[][][] => calendar.censuses.map(() => [[], [], []]);
  const [exposure, deaths, births] = [byAge(), byAge(), byAge()];
  function add(table: number[][][], year: number, sex: number, age: number, amount: number): void {
    const bySex = table[year - calendar.firstYear];
    for (const ages of [bySex[sex], bySex[BOTH]]) {
      while (ages.length <= age) ages.push(0);
      ages[age] += amount;
    }
  }
  counts.visit({
    exposure: (year, age, state, years) => add(exposure, year, sexOf(state), age, years),
    events(year, age, sex, kind, count) {
      if (kinds[kind].event === "death") add(deaths, year, sex, age, count);
      else if (kinds[kind].event === "birth") add(births, year, sex, age, count);
    },
  });
  const hasBirths = kinds.some(({ event }) => event === "birth");
  return calendar.censuses.flatMap((year, index) => {
    const tfr = hasBirths
      ? periodFertility({ events: births[index][FEMALE], exposure: exposure[index][FEMALE] })
      : undefined;
    const rows: IndicatorRow[] = tfr === undefined ? [] : [{ year, indicator: "tfr", sex: "all", value: tfr }];
    for (const sex of [FEMALE, MALE, BOTH]) {
      const value = periodLifeExpectancy(
        { events: deaths[index][sex], exposure: exposure[index][sex] },
        counts.isSample,
      );
      if (value !== undefined) rows.push({ year, indicator: "e0", sex: SEX_LABELS[sex], value });
    }
    return rows;
  });
}
