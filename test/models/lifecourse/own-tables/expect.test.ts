import { expect, test } from "vitest";
import { expectedTables } from "../../../../src/models/lifecourse/expect/own-tables.js";
import { expectedOutcome, planOrRefuse, solve } from "../../../../src/models/lifecourse/expect/solve.js";
import { expectWithin } from "../../../support/lives.js";
import { load } from "../../../support/loading.js";
import { byName, sized, TOWN, tabulate } from "./scenarios.js";

async function solved(keys) {
  const plan = planOrRefuse((await load(keys)).inputs, 3e5);
  const found = await expectedTables(plan.layout, {});
  return { ...found, plan, own: byName(found.userTables) };
}

const ILLNESS = {
  states: { health: ["well", "ill"] },
  rates: { death: [{ rate: 0.02 }], health: [{ from: "well", to: "ill", rate: 0.1 }] },
};

test("steps are exact, wherever ages are cut, and events are by the state before them", async () => {
  const measures = { years: "years()", deaths: "events('death')", falls: "events('health', to == 'ill')" };
  const { own, accuracy } = await solved({
    ...ILLNESS,
    tables: { one: { by: ["health", { age: [17.3] }], measures } },
  });
  const lived = (rate, from, to) => (10 * (Math.exp(-rate * from) - Math.exp(-rate * to))) / rate;
  expect([own.one.length, accuracy]).toEqual([4, ""]);
  for (const { health, age, years, deaths, falls } of own.one) {
    const ages = age === 0 ? [0, 17.3] : [17.3, 50];
    expect(years).toBeCloseTo(
      health === "well" ? lived(0.12, ...ages) : lived(0.02, ...ages) - lived(0.12, ...ages),
      9,
    );
    expect(deaths).toBeCloseTo(0.02 * years, 9);
    expect(falls).toBeCloseTo(health === "well" ? 0.1 * years : 0, 9);
  }
});

test("a discounted sum and a mean age match their closed forms, and the step is stated", async () => {
  const measures = {
    qalys: "years((health == 'well') * discount(0.06)) / entrants()",
    age: "events('health', age) / events('health')",
  };
  const { own, accuracy } = await solved({ ...ILLNESS, tables: { one: { measures } } });
  expect(own.one[0].qalys).toBeCloseTo(-Math.expm1(-0.18 * 50) / 0.18, 6);
  expect(own.one[0].age).toBeCloseTo(1 / 0.12 - 50 / Math.expm1(0.12 * 50), 6);
  expect(accuracy).toMatch(/every 1\/256 year/);
});

test("in an open population, the tables agree with a large run, and with the expected indicators", async () => {
  const measures = {
    people: "people()",
    years: "years(discount(0.03))",
    entrants: "entrants()",
    deaths: "events('death')",
    arrivals: "events('immigration')",
    hired: "events('job', to == 'full')",
  };
  const tables = {
    counts: { by: ["health", { cohort: [1950, 2000] }, { age: [0, 18, 42.5] }], where: "sex == 'female'", measures },
    yearly: { by: ["year"], measures: { population: "people()", deaths: "events('death')", e0: "e0()", tfr: "tfr()" } },
  };
  const atAge = [{ dimension: "job", age: 18, to: "full", probability: 0.5 }];
  const keys = { ...sized(TOWN, 50_000), end: 2008, atAge, tables };
  const [{ own, plan }, run] = [await solved(keys), await tabulate(keys)];
  const labels = ({ health, cohort, age }) => [health, cohort, age];
  expect(own.counts.map(labels)).toEqual(run.own.counts.map(labels));
  for (const [at, row] of own.counts.entries()) {
    for (const name of Object.keys(measures)) {
      // One person adds at most the run's years to a sum of years, and about 1 to a count.
      const each = run.weight * (name === "years" ? 8 : 1);
      expectWithin(run.own.counts[at][name], row[name], Math.sqrt(each * row[name]), `${name} in ${labels(row)}`);
    }
  }
  const { rows } = expectedOutcome(await solve(plan)).tables.indicators;
  const shared = rows.filter(({ indicator, sex }) => sex === "all" && indicator in tables.yearly.measures);
  expect(shared).toHaveLength(33);
  for (const { year, indicator, value } of shared) expect(own.yearly[year - 2000][indicator] / value).toBeCloseTo(1, 3);
});

test("each table and measure that cannot be solved is named, and the rest are given", async () => {
  const tables = {
    mixed: { measures: { years: "years()", waited: "years(since('health'))", orphans: "people(mother.alive == 0)" } },
    births: { by: ["parity"], measures: { years: "years()" } },
  };
  const { userTables, warnings } = await solved({ ...ILLNESS, tables });
  expect(userTables.map(({ name, columns }) => [name, columns])).toEqual([["mixed", ["years"]]]);
  expect(warnings).toEqual([
    expect.stringMatching(/mixed\.waited is left out, because it reads since\('health'\)/),
    expect.stringMatching(/mixed\.orphans is left out, because it reads mother\.alive/),
    expect.stringMatching(/"births" is left out, because it reads parity/),
  ]);
});
