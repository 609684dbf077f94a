import { expect, test } from "vitest";
import { planSolution } from "../../src/models/lifecourse/expect/solve.js";
import { loadScenario } from "../../src/scenario/load.js";
import { runLinked } from "../support/linked.js";
import { expectShare, expectWithin, named, run } from "../support/lives.js";
import { causes, folderWith, load, refusal, rows } from "../support/loading.js";

const country = (size, ...align) => ({
  end: 2005,
  population: { table: rows("sex,age,count", "female,0-79,500000", "male,0-79,500000"), size },
  states: { job: ["U", "E"] },
  rates: {
    death: rows("age,rate", "0,0.05", "1,0.005", "60,0.05"),
    birth: rows("age,rate", "15-44,0.1"),
    emigration: [{ rate: 0.01 }],
    job: rows("from,to,age,rate", "U,E,15+,0.2", "E,U,15+,0.1"),
  },
  align,
});
const valueIn = ({ indicators }, year, name, sex = "all") =>
  indicators.find((row) => row.year === year && row.indicator === name && row.sex === sex)?.value;
const ALL_KINDS = [
  { rate: "birth", totals: { 2001: 25_000, 2003: 0 } },
  { rate: "death", totals: rows("year,sex,count", "2001-2002,female,7000", "2001-2002,male,11000") },
  { rate: "emigration", sex: "male", totals: { 2001: 4000 } },
  { rate: "job", from: "U", to: "E", totals: { 2001: 60_000 } },
];

test("a small run meets totals of every kind, leaves other years free, and its people add up", async () => {
  const adjust = [{ rate: "birth", where: { job: "E" }, multiply: 0.2, keepAverage: true }];
  const results = await run({ ...country(1000, ...ALL_KINDS), adjust });
  const value = (name, sex, year = 2001) => valueIn(results, year, name, sex);
  expect([value("births"), value("births", "all", 2003), value("emigrations", "male")]).toEqual([25_000, 0, 4000]);
  expect([value("deaths", "female"), value("deaths", "male", 2002)]).toEqual([7000, 11_000]);
  expect(named(results.events, "job").filter(({ time, to }) => Math.floor(time) === 2001 && to === "E")).toHaveLength(
    60,
  );
  expect(value("births", "all", 2002)).toBeGreaterThan(5000);
  expect(value("birthFactor", "all", 2002)).toBeUndefined();
  expect(value("job_U_EFactor")).toBeGreaterThan(0.5);
  const change = value("births") - value("deaths") - value("emigrations");
  expect(value("population") + change).toBe(value("population", "all", 2002));
});

test("the number of threads changes nothing, and there is no exact solution", async () => {
  const keys = country(5000, ...ALL_KINDS);
  const [one, four] = [await run(keys, { threads: 1 }), await run(keys, { threads: 4 })];
  expect(four.indicators).toEqual(one.indicators);
  expect(four.events).toEqual(one.events);
  expect(planSolution((await load(keys)).inputs).fix).toMatch(/--set align=null/);
});

test.each([1, 1.5])(
  "deaths expected at %s times the rates give that factor, and keep relative risks",
  async (factor) => {
    const dying = [0.02, 0.06].map((rate) => -10_000 * Math.expm1(-rate * factor));
    const total = dying[0] + dying[1];
    const results = await run({
      end: 2001,
      population: { people: rows("sex,age,a", "male,30,x", "female,70.5,y"), size: 20_000 },
      states: { a: ["x", "y"] },
      rates: { death: [{ rate: 0.02 }] },
      adjust: [{ rate: "death", where: { a: "y" }, multiply: 3 }],
      align: [{ rate: "death", totals: { 2000: total / 10_000 } }],
    });
    expect(results.events).toHaveLength(Math.round(total));
    expectShare(results.events.filter(({ age }) => age > 70).length, Math.round(total), dying[1] / total);
    // Only the mix of who died is left to chance: each death moves the year's hazard by 0.02 in 800.
    expectWithin(valueIn(results, 2000, "deathFactor"), factor, 0.001);
  },
);

test("a part of a year takes its share, and events wait until someone is at risk", async () => {
  const { events, world } = await runLinked({
    end: 2015.5,
    start: 2000.25,
    population: { cohort: { size: 1000, female: 1 } },
    rates: { birth: rows("age,rate", "15-44,0.1") },
    align: [{ rate: "birth", totals: { 2015: 50 } }],
  });
  expect(named(events, "birth").filter(({ age }) => age >= 15)).toHaveLength(25);
  expect(world.warnings).toEqual([]);
});

test("a total out of reach and a factor far from 1 get warnings", async () => {
  const { world } = await runLinked({
    rates: { death: [{ rate: 0.01 }] },
    population: { cohort: { size: 100 } },
    align: [{ rate: "death", totals: { 2000: 150 } }],
  });
  expect(world.warnings.join()).toMatch(/out of reach in 1 year.*100 of 150.*doubled or halved/);
});

test("a total that relative risks of zero rule out is given up, with a warning", async () => {
  const keys = country(200, { rate: "birth", totals: { 2001: 25_000 } });
  keys.adjust = [{ rate: "birth", where: { job: ["U", "E"] }, multiply: 0, keepAverage: true }];
  const { world, total } = await runLinked(keys);
  expect(total("births")).toBe(0);
  expect(world.warnings.join()).toMatch(/out of reach in 1 year/);
});

test("a file of totals is found beside its scenario, in its own units", async () => {
  const scenario = { start: 2000, ...country(100, { rate: "birth", totals: "births.csv" }) };
  const path = folderWith({
    "a.json": JSON.stringify(scenario),
    "births.csv": "Year,Births (thousands)\n2000,20\n2003,21.5\n",
  });
  expect((await loadScenario(path("a.json"))).inputs.alignments[0].totals).toEqual({ 2000: 20_000, 2003: 21_500 });
});

const totals = { 2001: 5 };
test.each([
  [[{ rate: "births", totals }], /no "births" rates/],
  [[{ rate: "birth", totals: 5 }], /totals cannot be 5/],
  [[{ rate: "birth" }], /totals/],
  [[{ rate: "birth", sex: "male", totals }], /cannot be aligned by sex/],
  [[{ rate: "job", totals }], /need `from` and `to`/],
  [[{ rate: "job", from: "U", to: "U", totals }], /no move from U to U/],
  [[{ rate: "death", totals: rows("year,count", "2001,-4") }], /-4/],
  [[{ rate: "death", totals: rows("year,age,count", "2001,5,4") }], /unknown column "age"/],
  [
    [
      { rate: "death", totals },
      { rate: "death", sex: "male", totals },
    ],
    /another total for 2001/,
  ],
])("%j is refused", async (align, cause) => {
  expect(causes((await refusal(load(country(10, ...align)))).problems)).toMatch(cause);
});
