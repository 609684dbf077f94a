import { expect, test } from "vitest";
import { listedPeople, NO_MIGRANTS } from "../../support/households.js";
import { becomes, errorsFrom, everyone, runLinked, stateOf } from "../../support/linked.js";
import { rows } from "../../support/loading.js";

const run = (people, migration, keys = {}, script = []) =>
  runLinked(listedPeople(people, { ...NO_MIGRANTS, migration: { abroad: 0, ...migration }, ...keys }), { script });

/** 2,000 men whose intention is always `baseline`. */
function crowd(migration, end = 2010) {
  const population = { people: rows("sex,age,marital,employment", "male,20,D,E"), size: 2000 };
  return run([], { maxAge: 60, intention: { attitude: 0, norm: 0, control: 0 }, ...migration }, { population, end });
}
const EAGER = { baseline: 100, successProbability: 1 };
const count = (events, event) => events.filter((row) => row.event === event).length;

test("attempts come at the rate of the stages' Markov chain, and each row follows from the last", async () => {
  const migration = { baseline: Math.log(3), stageRate: 0.5, stageResponse: 1, successProbability: 0 };
  const { events } = await crowd(migration, 2020);
  const [rate, chance] = [1.5, 0.75];
  const expected = (2000 * 10 * rate * chance ** 4) / (1 + chance + chance ** 2 + chance ** 3);
  const attempts = events.filter(({ event, time }) => event === "migration-failed" && time >= 2010).length;
  // Attempts are more regular than a Poisson process, so this error is on the safe side.
  expect(Math.abs(attempts - expected)).toBeLessThan(4 * Math.sqrt(expected));

  const order = ["none", "intention", "planning", "preparation"];
  const stages = new Map();
  const wrong = events.filter(({ person, event, from, to }) => {
    if (event !== "stage") return false;
    const before = stages.get(person) ?? "none";
    stages.set(person, to);
    return from !== before || from === to || (to !== "none" && order.indexOf(to) !== order.indexOf(from) + 1);
  });
  expect(wrong).toEqual([]);
});

test("with a negative intention nobody leaves `none`", async () => {
  expect((await crowd({ baseline: -0.001 })).events).toEqual([]);
});

test("only people between minAge and maxAge decide", async () => {
  const migration = { baseline: 100, successProbability: 0, minAge: 18, maxAge: 20 };
  const ages = (await run(["male,15,NM,NE"], migration)).events.map(({ age }) => age);
  expect(Math.min(...ages)).toBeCloseTo(18.05, 0);
  expect(Math.min(...ages)).toBeGreaterThanOrEqual(18);
  expect(Math.max(...ages)).toBeLessThan(20 + 1e-9);
});

test("a person's own event recomputes the wait at once, whereas other changes go unnoticed", async () => {
  // Intention leaps from -50 to 50 when the first month ends with too little capital.
  const migration = {
    baseline: -50,
    costImportance: 100,
    intention: { control: -1 },
    cost: 1e9,
    successProbability: 1,
  };
  const { events } = await run(["male,20,D,NE"], migration, {}, [[2003, 0, becomes("employment", "E")]]);
  expect(events.find(({ event }) => event === "stage").time).toBeCloseTo(2003, 1);
});

test.each([
  ["eq. 10", { enforcement: 1 / Math.log(4) }, 0.8],
  ["successProbability, which replaces it", { enforcement: 0.1, successProbability: 0.3 }, 0.3],
])("attempts succeed with the chance of %s, and each one costs", async (_, keys, chance) => {
  const { events, total, inputs } = await crowd({ baseline: 2, stageResponse: 0, stageRate: 1, cost: 700, ...keys });
  const [won, lost] = [count(events, "migration"), count(events, "migration-failed")];
  expect(errorsFrom(chance, won, won + lost)).toBeLessThan(4);
  expect(total("migrationCosts") * inputs.size).toBeCloseTo(700 * (won + lost), 4);
});

test("a failure leaves the person at home, and their links learn of it", async () => {
  const { migration, people } = await run(["male,20,D,NE", "male,60,D,NE"], { ...EAGER, successProbability: 0 });
  expect(people.country(0)).toBe(0);
  expect([0, 1].map((person) => migration.knowledge.beliefsOf(person).borderRisk)).toEqual([0, 1]);
});

test("a migrant arrives unemployed, and stays in the household of a spouse at home", async () => {
  const { world, people, households } = await run(["female,45,M,NE", "male,30,M,E"], EAGER);
  expect([people.country(1), stateOf(world, 1, "employment")]).toEqual([1, "NE"]);
  expect(households.of.get(1)).toBe(households.of.get(0));
  expect(households.country.get(households.of.get(1))).toBe(0);
});

test("a wife who joins her husband forms a household abroad, and their dependent children follow", async () => {
  const family = ["female,35,M,NE", "male,36,M,E", "male,5,NM,NE", "female,2,NM,NE"];
  const { world, households, events, total } = await run(family, { ...EAGER, abroad: 0.25, cost: 100 });
  const homes = [...new Set(everyone(world).map((person) => households.of.get(person)))];
  expect(homes.map((home) => [households.country.get(home), households.membersAbroad.get(home)])).toEqual([[1, 4]]);
  const followers = events.filter(({ detail }) => detail === "with parents").map(({ person }) => person);
  expect([followers.sort(), total("migrations"), total("migrationCosts")]).toEqual([[2, 3], 3, 100]);
});

test("`abroad` places that share of founders abroad, with a wage, and known to their links", async () => {
  const { world, people, accounts, valueIn } = await crowd({ abroad: 0.1, baseline: -1 }, 2001);
  const abroad = everyone(world).filter((person) => people.country(person) === 1);
  expect(abroad.filter((person) => accounts.wage.get(person) > 0)).toHaveLength(200);
  // A norm's standard deviation is about 0.13, and neighbours share their links, some six at a time.
  expect(Math.abs(valueIn(2000, "norm") - 0.1)).toBeLessThan(4 * 0.13 * Math.sqrt(6 / 1800));
});
