import { expect, test } from "vitest";
import { listedPeople, NO_MIGRANTS } from "../support/households.js";
import { deviation, dies, everyone, mean, runLinked } from "../support/linked.js";
import { rows } from "../support/loading.js";

const budget = {
  wages: { home: { mean: 300, spread: 0 }, abroad: { mean: 2000, spread: 0 } },
  ...{ adultConsumption: 60, childConsumption: 30, startingCapital: 500, pricesAbroad: 10, networkPremium: 200 },
};
const run = (people, keys = {}, script = []) =>
  runLinked(listedPeople(people, { households: {}, budget, ...keys }), { script });
const withAbroad = (abroad) => ({ ...NO_MIGRANTS, budget, migration: { abroad, baseline: -100 } });

test("eq. 5: a working mother and her child end a leap year with 500 + 12 × 300 - 366 × (2 + 1)", async () => {
  const { valueIn } = await run(["female,30,D,E", "male,5,NM,NE"]);
  expect(valueIn(2001, "capital")).toBeCloseTo(3002, 8);
});

test("capital may go negative, and the share in debt is reported", async () => {
  const { valueIn } = await run(["male,30,D,NE", "male,30,D,E"]);
  expect([valueIn(2000, "debtShare"), valueIn(2001, "debtShare")]).toEqual([0, 0.5]);
});

test("spending out of surplus holds capital at 0.9 × 300 / 0.1", async () => {
  const spending = { ...budget, adultConsumption: 0, surplusSpending: 0.1 };
  const { valueIn } = await run(["male,30,D,E"], { budget: spending, end: 2030 });
  expect(valueIn(2030, "capital")).toBeCloseTo(2700, 6);
});

test("retirement ends employment for good, and a missing pension is zero", async () => {
  const keys = { retirement: { age: 62.5 }, rates: { employment: rows("from,to,rate", "NE,E,5") } };
  const without = await run(["male,60,D,E"], keys);
  expect([without.total("wages"), without.total("pensions")]).toEqual([30 * 300, 0]);
  expect((await run(["male,60,D,E"], { ...keys, budget: { ...budget, pension: 10 } })).total("pensions")).toBe(900);
});

test("a migrant stays in the home household, and remits what they earn beyond their own consumption", async () => {
  const { households, valueIn } = await run(["female,45,M,NE", "male,30,M,E"], withAbroad(0.5));
  expect(households.of.get(1)).toBe(households.of.get(0));
  expect([valueIn(2000, "remittances"), valueIn(2000, "remittanceShare")]).toEqual([12 * (2000 - 600), 1]);
  expect(valueIn(2001, "capital")).toBeCloseTo(1000 + 12 * 2000 - 366 * (2 + 20), 8);
});

test("a wage abroad has the network premium only while the worker has a link there", async () => {
  const { valueIn } = await run(["male,30,D,E", "male,30,D,E"], withAbroad(1), [[2001, 1, dies]]);
  expect([valueIn(2000, "wages"), valueIn(2001, "wages")]).toEqual([24 * 2200, 12 * 2000]);
});

test("wages are log-normal about the given mean, times the women's ratio", async () => {
  const size = 4000;
  const wages = { home: { mean: 400, spread: 0.6, femaleRatio: 0.5 } };
  const population = { people: rows("sex,age,marital,employment", "female,30,D,E"), size };
  const { world, accounts } = await run([], { population, budget: { wages }, end: 2001 });
  const drawn = everyone(world).map((person) => accounts.wage.get(person));
  expect(Math.abs(mean(drawn) - 200)).toBeLessThan(4 * 200 * Math.sqrt(Math.expm1(0.36) / size));
  expect(Math.abs(deviation(drawn.map(Math.log)) - 0.6)).toBeLessThan((4 * 0.6) / Math.sqrt(2 * size));
});
