import { expect, test } from "vitest";
import { planSolution } from "../../src/models/lifecourse/expect/solve.js";
import { runLinked } from "../support/linked.js";
import { expectShare, expectWithin, named, run } from "../support/lives.js";
import { causes, load, refusal, rows } from "../support/loading.js";

const kept = (rate, where, multiply, more = {}) => ({ rate, where, multiply, keepAverage: true, ...more });
const none = [{ rate: 0 }];
const teens = (...adjust) => ({
  end: 2020,
  population: { cohort: { size: 10_000, female: 1 } },
  states: { marital: ["NM", "M"] },
  rates: { death: none, birth: rows("age,rate", "15-19,0.1"), marital: rows("from,to,age,rate", "NM,M,15-19,0.3") },
  adjust,
});
const groups = {
  people: rows("sex,age,a,b", "male,30,x,x", "male,30,y,x", "male,30,x,y", "male,30,y,y"),
  size: 20_000,
};
const states = { a: ["x", "y"], b: ["x", "y"] };

function unmarriedBirths(events) {
  const wedding = new Map(named(events, "marital").map(({ person, time }) => [person, time]));
  return named(events, "birth").filter(({ person, time }) => !(wedding.get(person) < time));
}

test("births follow a steep rise in marriage, and each age keeps the table's rate times a what-if", async () => {
  const { events } = await run(teens(kept("birth", { marital: "NM" }, 0.1), { rate: "birth", multiply: 0.9 }));
  const births = named(events, "birth");
  for (let age = 15; age < 20; age++) {
    expectWithin(births.filter((birth) => Math.floor(birth.age) === age).length, 900, 30, `age ${age}`);
  }
  // The mean over five years of 0.1 s / (1 - 0.9 s), where s = exp(-0.3 t) is the share still single.
  const exact = Math.log((1 - 0.9 * Math.exp(-1.5)) / 0.1) / (0.9 * 0.3 * 5) / 10;
  expectShare(unmarriedBirths(events).length, births.length, exact);
});

test("several risks on deaths multiply, and the number of deaths is the table's", async () => {
  const adjust = [kept("death", { a: "y" }, 2), kept("death", { b: "y" }, 3)];
  const { events, people } = await run({
    end: 2001,
    population: groups,
    states,
    rates: { death: [{ rate: 0.05 }] },
    adjust,
  });
  expectShare(events.length, 20_000, -Math.expm1(-0.05));
  const dead = people.filter(({ reason }) => reason === "death");
  expectShare(dead.filter(({ a, b }) => a === "y" && b === "y").length, dead.length, 6 / 12);
  expectShare(dead.filter(({ a, b }) => a === "x" && b === "x").length, dead.length, 1 / 12);
});

test("a risk on one transition keeps its average, and leaves the competing and returning ones alone", async () => {
  const { events, people } = await run({
    end: 2001,
    population: { people: rows("sex,age,a,job", "male,30,x,U", "male,30,y,U"), size: 20_000 },
    states: { a: ["x", "y"], job: ["U", "E", "S"] },
    rates: { death: none, job: rows("from,to,rate", "U,E,0.05", "U,S,0.05", "E,U,0.01") },
    adjust: [kept("job", { a: "y" }, 0, { from: "U", to: "E" })],
  });
  const isY = ({ person }) => people[person - 1].a === "y";
  const [hired, others] = ["E", "S"].map((state) => events.filter(({ to }) => to === state));
  expectShare(hired.length, 20_000, -Math.expm1(-0.1) / 2);
  expect(hired.filter(isY)).toEqual([]);
  expect(events.filter(({ from, to }) => from === "E" && to !== "U")).toEqual([]);
  expectShare(others.filter(isY).length, others.length, 0.512);
});

test("the run warns where nobody of an age has a risk above zero", async () => {
  const keys = teens(kept("birth", { marital: "NM" }, 0));
  keys.population.cohort.size = 500;
  keys.rates.marital = rows("from,to,age,rate", "NM,M,17-19,0.3");
  const { events, world } = await runLinked(keys);
  expect(unmarriedBirths(events)).toEqual([]);
  expect(world.warnings.join()).toMatch(
    /keepAverage: \d+ simulated birth events did not happen.*2015: female, aged 15/,
  );
});

test("an entry that could change nothing is refused, and so is an exact solution", async () => {
  expect(causes((await refusal(load(teens(kept("birth", { age: "15-19" }, 2))))).problems)).toMatch(/would undo it/);
  const { inputs } = await load(teens(kept("birth", { marital: "NM" }, 0.1)));
  expect(planSolution(inputs).fix).toMatch(/remove `keepAverage`/);
});
