import { expect, test } from "vitest";
import { expectedOutcome, planOrRefuse, planSolution, solve } from "../../../../src/models/lifecourse/expect/solve.js";
import { loadScenario } from "../../../../src/scenario/load.js";
import { integral, sum } from "../../../support/lives.js";
import { load, rows } from "../../../support/loading.js";
import { NEEDS_SHARED_DATA, sharedData } from "../../../support/shared.js";

async function solved(scenario, work = 1e6) {
  const solution = await solve(planOrRefuse((await scenario).inputs, work));
  return { ...solution, of: (name) => solution.quantities.get(name) };
}
const ONE = { cohort: { size: 1 } };
const HEALTH = { health: ["well", "ill"] };

test("the shipped cohort has every published exact answer to 1e-6", async () => {
  const solution = await solved(loadScenario("cohort", { size: 1 }));
  const { tables, events } = expectedOutcome(solution);
  const near = (found, exact) => expect(Math.abs(found - exact)).toBeLessThan(1e-6);
  expect(solution.grid).toBeUndefined();
  near(events, 11.942638);
  for (const [name, exact] of Object.entries({
    "years lived": 75.385434,
    "events: death": 0.989429,
    "events: marital NM → M": 0.94747,
    "events: marital M → D": 0.63071,
    "events: marital D → M": 0.486308,
    "events: employment U → E": 4.526787,
    "events: employment E → U": 4.361933,
  }))
    near(solution.of(name), exact);
  const shares = { NMU: 0.009039, NME: 0.045195, MU: 0.125245, ME: 0.626223, DU: 0.020427, DE: 0.102136 };
  for (const [state, exact] of Object.entries(shares)) {
    const found = tables.population.rows.filter((row) => row.year === 2050 && row.marital + row.employment === state);
    near(sum(found.map(({ count }) => count)), exact);
  }
});

test.each([0.5, 500, 1e6])("two states at a rate of %d have the closed form's years and events", async (rate) => {
  const health = rows("from,to,rate", `well,ill,${rate}`, `ill,well,${rate / 2}`);
  const { of } = await solved(load({ population: ONE, end: 2003.5, states: HEALTH, rates: { health }, maxRate: 1e6 }));
  const ill = (2 / 3) * (3.5 + Math.expm1(-1.5 * rate * 3.5) / (1.5 * rate));
  expect(of("years lived: health ill")).toBeCloseTo(ill, 6);
  expect(of("events: health ill → well") / (rate / 2)).toBeCloseTo(ill, 6);
});

test("a rate by duration has the closed form's stock, within the stated error, which falls with the grid's square", async () => {
  const health = rows("from,to,duration,rate", "well,ill,,0.3", "ill,over,0,0.1", "ill,over,1.5,0.8");
  const scenario = load({ population: ONE, end: 2006, states: { health: ["well", "ill", "over"] }, rates: { health } });
  const stays = (years) => Math.exp(-0.1 * Math.min(years, 1.5) - 0.8 * Math.max(0, years - 1.5));
  const exact = integral((time) => 0.3 * Math.exp(-0.3 * time) * stays(6 - time), 0, 6);
  const name = "people in 2006: health ill";
  const [rough, fine] = [await solved(scenario, 0), await solved(scenario)];
  expect([rough.grid.ticksAYear, fine.grid.ticksAYear]).toEqual([2, 64]);
  for (const { of, grid } of [rough, fine]) expect(Math.abs(of(name) - exact)).toBeLessThan(grid.errors.get(name));
  expect(Math.abs(fine.of(name) - exact)).toBeLessThan(Math.abs(rough.of(name) - exact) / 500);
});

test.each([
  [20, 40, 0.2],
  [0, 300, 0.08],
])("with births from age %d to %d, a population comes to grow at Lotka's r", async (low, high, rate) => {
  const rates = { death: [{ rate: 0.02 }], birth: [{ age: `${low}-${high - 1}`, rate }] };
  const { of } = await solved(
    load({ population: ONE, end: low ? 2600 : 2100, sexRatio: 1, maxAge: low ? 50 : 300, rates }, {}),
    0,
  );
  let r = 0.01;
  for (let round = 0; round < 200; round++) {
    const force = r + 0.02;
    r += Math.log(((rate / 2) * (Math.exp(-force * low) - Math.exp(-force * high))) / force) / 40;
  }
  const [from, until] = low ? [2450, 2600] : [2075, 2100];
  const growth = Math.log(of(`people in ${until}: female`) / of(`people in ${from}: female`)) / (until - from);
  expect(Math.abs(growth - r)).toBeLessThan(2e-5);
});

test("founders are in the states of survivors, where mortality depends on state", async () => {
  const { of } = await solved(
    load({
      population: { people: [{ sex: "male", age: 30 }] },
      states: HEALTH,
      rates: { death: rows("health,rate", "well,0.01", "ill,0.06"), health: rows("from,to,rate", "well,ill,0.02") },
    }),
  );
  const ill = (0.02 / 0.03) * (Math.exp(-0.02 * 30) - Math.exp(-0.05 * 30));
  expect(of("people in 2000: health ill")).toBeCloseTo(ill / (ill + Math.exp(-0.02 * 30)), 10);
});

test("a steady stream of immigrants builds up to the closed form's stock", async () => {
  const immigration = rows("sex,age,count", "female,20-29,10");
  const { of } = await solved(
    load({ population: { cohort: { size: 1, female: 0 } }, end: 2010, immigration, rates: { death: [{ rate: 0.1 }] } }),
  );
  expect(of("events: immigration")).toBeCloseTo(100, 8);
  expect(of("people in 2010: female")).toBeCloseTo(100 * -Math.expm1(-1), 2);
});

test("a long list is pooled, and keeps its ages and its expected deaths", async () => {
  const ages = Array.from({ length: 3000 }, (_, person) => 30 + person / 1000);
  const population = { people: ages.map((age) => ({ sex: "male", age })) };
  const solution = await solved(
    load({ population, end: 2010, rates: { death: rows("age,rate", "0,0.01", "35,0.1") } }),
  );
  const atStart = expectedOutcome(solution).tables.population.rows.filter(({ year }) => year === 2000);
  expect(solution.grid).toBeDefined();
  expect(atStart.map(({ age, count }) => [age, Math.round(count)])).toEqual([30, 31, 32].map((age) => [age, 1000]));
  expect(solution.of("events: death")).toBeCloseTo(
    sum(ages.map((age) => -Math.expm1(-0.01 * (35 - age) - 0.1 * (age - 25)))),
    2,
  );
});

test("a state space that is too large is refused before any work", async () => {
  const names = ["a", "b", "c", "d"];
  const moves = rows("from,to,duration,rate", "x,y,0,0.1", "x,y,40,0.2", "y,x,0,0.1", "y,x,40,0.2");
  const each = (value) => Object.fromEntries(names.map((name) => [name, value]));
  const { inputs } = await load({ states: each(["x", "y"]), rates: each(moves) });
  expect(planSolution(inputs).cause).toMatch(/too large to solve exactly/);
});

test("the UN's tables give the cohort-component total for 2050", NEEDS_SHARED_DATA, async () => {
  const file = (name) => sharedData(`senegal-un/${name}.csv`);
  const rates = { death: file("mortality"), birth: file("fertility") };
  const { of, counts } = await solved(
    load({ start: 2020, sexRatio: 1.036, population: { table: file("population"), size: 1000 }, rates }),
  );
  expect(Math.abs((of("people in 2050") * counts.weight) / 33_945_000 - 1)).toBeLessThan(0.002);
});
