import { expect, test } from "vitest";
import { simulate } from "../../../../src/output/simulate.js";
import { expectMean, expectWithin, sum, THROUGH_QUEUE } from "../../../support/lives.js";
import { load, refusal } from "../../../support/loading.js";
import { sized, TOWN, tabulate } from "./scenarios.js";

const indicator = ({ tables }, name, year, sex) =>
  tables.indicators.rows.find((row) => row.indicator === name && row.year === year && row.sex === sex)?.value ?? null;

const YEARLY = {
  people: "people()",
  deaths: "events('death')",
  births: "events('birth')",
  e0: "e0()",
  tfr: "tfr()",
};

test.each([
  ["from tallies", undefined],
  ["cell by cell", "since('health') >= 0"],
])("cells add up to the indicators, and e0() and tfr() are theirs: %s", async (_, where) => {
  const tables = { yearly: { by: ["year", "sex", "health"], ...(where && { where }), totals: true, measures: YEARLY } };
  const outcome = await tabulate({ ...sized(TOWN, 5000), end: 2003, tables });
  const rows = outcome.own.yearly.filter(({ year, health }) => year !== "all" && health === "all");
  expect(rows).toHaveLength(12);
  expect(rows.filter(({ e0 }) => e0 > 50)).toHaveLength(9);
  for (const { year, sex, people, deaths, births, e0, tfr } of rows) {
    const parts = outcome.own.yearly.filter((row) => row.year === year && row.sex === sex && row.health !== "all");
    expect(sum(parts.map((part) => part.people))).toBeCloseTo(indicator(outcome, "population", year, sex), 6);
    expect(people).toBeCloseTo(indicator(outcome, "population", year, sex), 6);
    if (year === 2003) continue;
    expect(deaths).toBeCloseTo(indicator(outcome, "deaths", year, sex), 6);
    expect(e0).toBeCloseTo(indicator(outcome, "e0", year, sex), 5);
    if (sex === "male") expect(tfr).toBeNull();
    else expect(tfr).toBeCloseTo(indicator(outcome, "tfr", year, "all"), 6);
    if (sex === "all") expect(births).toBeCloseTo(indicator(outcome, "births", year, sex), 6);
  }
});

test("the TFRs by birth order add up, and the row at the run's end has only its stocks", async () => {
  const measures = {
    all: "tfr()",
    first: "tfr(parity == 0)",
    later: "tfr(parity > 0)",
    people: "people()",
    years: "years()",
  };
  const { own } = await tabulate({
    ...sized(TOWN, 3000),
    end: 2010,
    tables: { orders: { by: [{ year: 10 }], measures } },
  });
  const [period, end] = own.orders;
  expect(Math.min(period.first, period.later)).toBeGreaterThan(0.3);
  expect(period.first + period.later).toBeCloseTo(period.all, 9);
  expect(end).toMatchObject({ year: 2010, years: null, all: null });
  expect(end.people).toBeGreaterThan(0);
});

test("tfr() and e0() by region are those of each region run alone, within sampling error", async () => {
  const regions = { north: { death: 0.6, birth: 0.07 }, south: { death: 1.5, birth: 0.12 } };
  const keysOf = (names) => ({
    end: 2010,
    states: { region: Object.keys(regions) },
    population: {
      table: names.flatMap((region) => ["female", "male"].map((sex) => ({ sex, region, age: "0-99", count: 1000 }))),
      size: 10_000 * names.length,
    },
    rates: { death: TOWN.rates.death, birth: [{ age: "18-39", rate: 1 }] },
    atBirth: { region: { inherit: "mother" } },
    adjust: Object.entries(regions).flatMap(([region, by]) =>
      Object.entries(by).map(([rate, multiply]) => ({ rate, where: { region }, multiply })),
    ),
    tables: { period: { by: ["region", "year"], where: "year < 2010", measures: { e0: "e0()", tfr: "tfr()" } } },
  });
  const together = (await tabulate(keysOf(Object.keys(regions)))).own.period;
  for (const region of Object.keys(regions)) {
    const alone = await tabulate(keysOf([region]), { seed: 2 });
    const rows = together.filter((row) => row.region === region);
    expect(rows).toHaveLength(10);
    for (const name of ["e0", "tfr"]) {
      expectMean(
        rows.map((row) => row[name] - indicator(alone, name, row.year, "all")),
        0,
        `${name} in the ${region}`,
      );
    }
    expectMean(
      rows.map(({ tfr }) => tfr),
      22 * regions[region].birth,
    );
  }
});

test.each([0.06, 0.4])(
  "years discounted at %d match their closed form, as does the mean age at death",
  async (rate) => {
    const [size, death, years] = [40_000, 0.05, 50];
    const measures = {
      lived: `years(discount(${rate})) / entrants()`,
      atDeath: `events('death', discount(${rate})) / entrants()`,
      age: "events('death', age) / events('death')",
    };
    const keys = {
      population: { cohort: { size } },
      rates: { death: [{ rate: death }] },
      tables: { one: { measures } },
    };
    const [found] = (await tabulate(keys)).own.one;
    const annuity = -Math.expm1(-(rate + death) * years) / (rate + death);
    // No life's sum is above 1 / rate, so its deviation is at most half of that.
    expectWithin(found.lived, annuity, 0.5 / rate / Math.sqrt(size));
    expectWithin(found.atDeath, death * annuity, 0.5 / Math.sqrt(size));
    expectWithin(found.age, 1 / death - years / Math.expm1(death * years), 14 / Math.sqrt(size));
  },
);

test("with no deaths, discounted years are exact in every cell, whenever people are born", async () => {
  const measures = { slow: "years(discount(0.25))", fast: "years(discount(0.9))", growing: "years(discount(-0.02))" };
  const population = { table: [{ sex: "male", age: "0-9", count: 500 }], size: 500 };
  const { own } = await tabulate({ start: 2000.3, population, tables: { one: { by: [{ year: 10 }], measures } } });
  expect(own.one).toHaveLength(5);
  for (const row of own.one) {
    const [from, to] = [Math.max(0, row.year - 2000.3), row.year + 10 - 2000.3];
    for (const [name, rate] of Object.entries({ slow: 0.25, fast: 0.9, growing: -0.02 })) {
      expect((row[name] * rate) / (Math.exp(-rate * from) - Math.exp(-rate * to)) / 500).toBeCloseTo(1, 7);
    }
  }
});

test("Sullivan's expectancies add up to the whole, and a cohort's are the years that it lives", async () => {
  const measures = {
    e0: "e0()",
    fromBirth: "expectancy(0)",
    whole: "expectancy(65)",
    well: "expectancy(65, health == 'well')",
    ill: "expectancy(65, health == 'ill')",
    livedWell: "years(age >= 65 and health == 'well') / people(age == 65) / 151",
  };
  const keys = { ...TOWN, end: 2150, population: { cohort: { size: 20_000 } }, immigration: undefined };
  const { birth, ...rates } = TOWN.rates;
  const [found] = (await tabulate({ ...keys, rates, tables: { one: { measures } } })).own.one;
  expect(found.fromBirth).toBe(found.e0);
  expect(found.well + found.ill).toBeCloseTo(found.whole, 9);
  expect(found.well / found.livedWell).toBeCloseTo(1, 2);
});

test("a period measure is empty in a cell that has only some ages, or whose ages do not cover a life", async () => {
  const measures = { e0: "e0()", tfr: "tfr()" };
  const tables = { aged: { by: [{ age: [0, 95] }], totals: true, measures }, young: { where: "age < 40", measures } };
  const { own } = await tabulate({ ...TOWN, tables });
  expect(own.aged.map(({ age, e0, tfr }) => [age, e0 !== null, tfr !== null])).toEqual([
    [0, false, false],
    [95, false, false],
    ["all", true, true],
  ]);
  expect(own.young).toEqual([{ e0: null, tfr: null }]);
});

test("whatever is made of a ratio over zero is empty, and a table with no `by` always has its row", async () => {
  const ratio = "(1 + years()) / people()";
  const measures = {
    sum: "years()",
    ratio,
    inverse: `1 / (${ratio})`,
    test: `${ratio} > 1`,
    guarded: `if(people() > 0, ${ratio}, -1)`,
  };
  const { userTables } = await tabulate({ tables: { nobody: { where: "age < 0", measures } } });
  const empty = { sum: 0, ratio: null, inverse: null, test: null, guarded: -1 };
  expect(userTables[0].rows).toEqual([empty]);
  expect(Object.fromEntries(userTables[0].measures.map(({ name, empty }) => [name, empty]))).toEqual(empty);
});

test("a width that is no binary fraction puts a value on its bound in the cell that the bound names", async () => {
  const keys = {
    attributes: { share: { start: 0.3 } },
    tables: { one: { by: [{ share: 0.1 }], measures: { n: "entrants()" } } },
  };
  expect((await tabulate(keys)).own.one).toEqual([{ share: 0.3, n: 10 }]);
});

test("a table of events alone can be cut by their words, and a user's events are among them", async () => {
  const falls = {
    name: "falls",
    setUp: (world) => void world.clock({ name: "fall", rate: 0.01 }, world.exit("death", "fall")),
  };
  const tables = { causes: { by: ["detail"], measures: { deaths: "events('death')" } } };
  const keys = { population: { cohort: { size: 300 } }, rates: { death: [{ rate: 0.02 }] }, tables };
  const { userTables, events } = await simulate(await load(keys, { processes: [falls] }));
  const died = (detail) => events.filter((event) => (event.detail ?? "") === detail).length;
  expect(userTables.causes).toEqual(["", "fall"].map((detail) => ({ detail, deaths: died(detail) })));
  const named = await load({ ...keys, rates: { death: [{ cause: "age", rate: 0.02 }] } });
  expect((await refusal(simulate(named, { processes: [falls] }))).message).toMatch(/the detail "fall"/);
});

test.each([
  ["years(log(20 - age))", /has no finite sum|gave (NaN|-Infinity)/],
  ["people(1 / (year - 2010))", /gave Infinity for person 1, aged 10.000 in 2010.000, with year = 2010/],
  ["years(1 / floor(year - 2010))", /gave Infinity for person 1, aged 10.000/],
  ["events('health', 1 / (health == 'ill'))", /gave Infinity for person \d+, .*with health = 'well'/],
  ["years(1 / (health == 'well'))", /gave Infinity for person \d+, .*with health = 'ill'/],
])("%s stops the run, with the person and the values", async (text, message) => {
  const keys = {
    states: TOWN.states,
    rates: { health: TOWN.rates.health },
    tables: { one: { measures: { x: text } } },
  };
  for (const options of [{}, THROUGH_QUEUE]) expect((await refusal(tabulate(keys, options))).message).toMatch(message);
});

test("so does a value in `by` that is not finite, which a cut would hide, unless `where` leaves it out", async () => {
  const table = { by: [{ root: { of: "sqrt(10 - age)", cut: [1, 2] } }], measures: { n: "people()" } };
  expect((await refusal(tabulate({ tables: { table } }))).message).toMatch(/gave NaN for person 1, aged 11/);
  expect((await tabulate({ tables: { table: { ...table, where: "age < 10" } } })).own.table).toHaveLength(2);
});
