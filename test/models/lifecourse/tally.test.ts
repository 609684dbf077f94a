import fc from "fast-check";
import { expect, test } from "vitest";
import { LinkedSimulation } from "../../../src/models/lifecourse/simulation/linked.js";
import { Plan } from "../../../src/processes/plan.js";
import { periodLifeExpectancy } from "../../../src/rates/period-measures.js";
import { groupBy, run, sum } from "../../support/lives.js";
import { load } from "../../support/loading.js";
import { independentLives } from "../../support/random-scenarios.js";

const FLOWS = { death: "deaths", immigration: "immigrations", emigration: "emigrations", retirement: "retirements" };

function add(counts, key, amount = 1) {
  counts[key] = (counts[key] ?? 0) + amount;
}

/** Walks through every life, a year at a time. */
function recount({ people, events }, { start, end }) {
  const [stocks, flows, exposure, byAge] = [{}, {}, {}, {}];
  const yearOf = (time) => Math.max(start, Math.floor(time));
  const lives = groupBy(events, ({ person }) => person);
  for (const person of people) {
    const { sex, born, entered, left, mother, reason } = person;
    const life = lives.get(person.person) ?? [];
    for (let year = start; year <= end; year = Math.floor(year) + 1) {
      if (entered <= year && (left ?? end) >= year) {
        const state = (name) => life.findLast(({ event, time }) => event === name && time < year)?.to ?? person[name];
        add(stocks, [year, sex, Math.floor(year - born), state("employment"), state("health")]);
      }
      for (const age of [-1, 0, 1].map((step) => Math.floor(year - born) + step)) {
        const years = Math.min(left ?? end, Math.floor(year) + 1, born + age + 1) - Math.max(entered, year, born + age);
        if (years > 1e-9) add(exposure, [year, sex, age], years);
      }
    }
    if (mother !== null) add(flows, [yearOf(born), "births", sex]);
    if (reason === "max-age") add(flows, [yearOf(left), "agedOut", sex]);
    for (const { event, time, age } of life) {
      if (event in FLOWS) add(flows, [yearOf(time), FLOWS[event], sex]);
      add(byAge, [event, yearOf(time), sex, Math.floor(age)]);
    }
  }
  const experience = (event, year, sexes) => {
    const ages = (at) => Array.from({ length: 150 }, (_, age) => sum(sexes.map((sex) => at(sex, age) ?? 0)));
    return {
      events: ages((sex, age) => byAge[[event, year, sex, age]]),
      exposure: ages((sex, age) => exposure[[year, sex, age]]),
    };
  };
  return { stocks, flows, exposure, experience };
}

const NOT_COUNTS_OF_EVENTS = ["population", "residents", "netMigration", "employedShare"];

test("stocks, flows, TFR and life expectancy equal a recount of the histories, and people add up", async () => {
  const compared = { tfr: 0, e0: 0 };
  const agrees = fc.asyncProperty(independentLives, async (keys) => {
    const results = await run(keys);
    const { weight } = results.run;
    const { stocks, flows, experience } = recount(results, keys);
    expect([results.run.people, results.run.events]).toEqual([results.people.length, results.events.length]);

    const tallied = {};
    for (const { year, sex, age, employment, health, count } of results.population) {
      add(tallied, [year, sex, age, employment, health], count);
    }
    expect(tallied).toEqual(stocks);
    expect(results.population.filter(({ count, population }) => population !== count * weight)).toEqual([]);

    const talliedFlows = {};
    for (const { year, indicator, sex, value } of results.indicators) {
      const sexes = sex === "all" ? ["female", "male"] : [sex];
      if (indicator === "tfr") {
        const { events, exposure } = experience("birth", year, ["female"]);
        expect(value / (sum(events.map((births, age) => births && births / exposure[age])) || 1)).toBeCloseTo(
          Math.sign(value),
          4,
        );
        compared.tfr++;
      } else if (indicator === "e0") {
        expect(value / periodLifeExpectancy(experience("death", year, sexes), true)).toBeCloseTo(1, 4);
        compared.e0++;
      } else if (!NOT_COUNTS_OF_EVENTS.includes(indicator) && sex !== "all" && value > 0) {
        talliedFlows[[year, indicator, sex]] = Math.round(value / weight);
      }
    }
    expect(talliedFlows).toEqual(flows);

    const totals = results.indicators.filter(({ sex }) => sex === "all");
    const years = [...groupBy(totals, ({ year }) => year).values()].map((rows) =>
      Object.fromEntries(rows.map(({ indicator, value }) => [indicator, value])),
    );
    for (const [index, next] of years.slice(1).entries()) {
      const { population, births, deaths, immigrations = 0, emigrations = 0, agedOut = 0 } = years[index];
      expect(years[index].netMigration ?? 0).toBeCloseTo(immigrations - emigrations, 6);
      expect(population + births + immigrations - deaths - emigrations - agedOut).toBeCloseTo(next.population, 6);
    }
  });
  await fc.assert(agrees, { seed: 1, numRuns: 30, endOnFailure: true });
  expect(Math.min(compared.tfr, compared.e0)).toBeGreaterThan(20);
});

test("person-years by year, sex and age equal a recount of the histories", async () => {
  const agrees = fc.asyncProperty(independentLives, async (keys) => {
    const { inputs, seed } = await load(keys);
    const simulation = new LinkedSimulation(new Plan(inputs), { seed });
    await simulation.run();
    const gaps = recount(await run(keys), keys).exposure;
    simulation.world.tally.visit({
      exposure: (year, age, state, years) =>
        add(gaps, [Math.max(year, keys.start), state & 1 ? "male" : "female", age], -years),
    });
    // The tally rounds each time to half a second.
    expect(Object.entries(gaps).filter(([, gap]) => Math.abs(gap) > 1e-5)).toEqual([]);
  });
  await fc.assert(agrees, { seed: 2, numRuns: 20, endOnFailure: true });
});
