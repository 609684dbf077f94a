import { expect, test } from "vitest";
import { alike, expectWithin, run, sum, THROUGH_QUEUE } from "../../support/lives.js";

/** Events over women's person-years must give the rate back, with enough of them to show an error of 3%. */
function expectRate({ tables }, rate, event, state = null) {
  const moves = tables.transitions.filter((row) => row.sex === "female" && row.event === event && row.from === state);
  const count = sum(moves.map((row) => row.count));
  const { years } = tables["years-lived"].find((row) => row.sex === "female" && row.state === state);
  const standardError = rate / Math.sqrt(count);
  expect(0.03 * rate).toBeGreaterThan(6 * standardError);
  expectWithin(count / years, rate, standardError, event, 3.5);
}

test.each([
  ["one after another", {}],
  ["through the queue", THROUGH_QUEUE],
])("each kind of rate comes back from lives run %s", async (_, path) => {
  // Births are possible from age 0, so that all the years of girls and women are at risk of one.
  const rates = {
    death: [{ rate: 0.3 }],
    emigration: [{ rate: 0.25 }],
    birth: [{ age: "0-49", rate: 0.35 }],
    work: [{ from: "U", to: "E", rate: 0.5 }],
  };
  const keys = {
    end: 2010,
    states: { work: ["U", "E"] },
    population: alike({ age: 20, work: "U" }, 100_000),
    rates,
    // Nobody finds work before the start, so that the founders' implied pasts agree with their state.
    adjust: [{ rate: "work", until: 2000, multiply: 0 }],
  };
  const results = await run(keys, { ...path, events: false, threads: 1 });
  expectRate(results, 0.3, "death");
  expectRate(results, 0.25, "emigration");
  expectRate(results, 0.35, "birth");
  expectRate(results, 0.5, "work", "U");
});

test("the divorce rate comes back from couples in the market", async () => {
  const people = ["female", "male"].map((sex) => ({ sex, age: 30, marital: "M" }));
  const results = await run(
    {
      ...{ end: 2005, states: { marital: ["NM", "M", "D", "W"] }, marriageMarket: {} },
      population: { people, size: 90_000 },
      rates: { marital: [{ from: "M", to: "D", rate: 0.6 }] },
    },
    { events: false },
  );
  expectRate(results, 0.6, "marital", "M");
});
