import { expect, test } from "vitest";
import { planOrRefuse, solve } from "../../src/models/lifecourse/expect/solve.js";
import { sum } from "../support/lives.js";
import { causes, load, refusal, rows } from "../support/loading.js";

const states = { region: ["north", "south", "east"] };
const mortality = (lifeExpectancy, where) => ({ schedule: "mortality", lifeExpectancy, where });

test("each region lives as long, and has as many births, as its own schedules say", async () => {
  const population = { people: rows("sex,age,region", "female,0,north", "female,0,south", "female,0,east") };
  const solved = async (more) =>
    (await solve(planOrRefuse((await load({ states, population, ...more })).inputs, 1e5))).quantities;
  const death = [mortality(60, { region: "north" }), mortality(75, { region: ["south", "east"] })];
  const lived = await solved({ end: 2140, rates: { death } });
  for (const [region, years] of Object.entries({ north: 60, south: 75, east: 75 })) {
    expect(lived.get(`years lived: region ${region}`)).toBeCloseTo(years, 3);
  }
  const birth = [2, 5].map((tfr, at) => ({
    schedule: "fertility",
    tfr,
    meanAge: 28,
    where: { region: states.region[at] },
  }));
  const { cases } = (await load({ states, rates: { birth } })).inputs.rates.birth;
  expect(
    cases.map(({ levels, cells }) => [levels[1], cells.reduce((sum, { rate }) => sum + rate, 0).toFixed(6)]),
  ).toEqual([
    [0, "2.000000"],
    [1, "5.000000"],
  ]);
});

test("a schedule's migrants arrive in the state that it names", async () => {
  const immigration = [
    { schedule: "migration", total: 20, where: { region: "south" } },
    { schedule: "migration", total: { rows: [{ year: 2000, count: 10 }] }, where: { region: "east" } },
  ];
  const { immigrants } = (await load({ end: 2001, states, immigration })).inputs;
  const arriving = (region) => sum(immigrants.filter((group) => group.states[0] === region).map(({ count }) => count));
  expect([0, 1, 2].map((region) => arriving(region).toFixed(6))).toEqual(["0.000000", "20.000000", "10.000000"]);
});

test.each([
  [{ rates: { death: [mortality(60, { region: "north" })] } }, /no death rates for "sex female, region south"/],
  [{ rates: { death: [mortality(60, { region: "north" }), mortality(70)] } }, /overlaps/],
  [{ rates: { death: mortality(60, { region: "west" }) } }, /unknown region state "west"/],
  [{ rates: { death: mortality(60, { age: 20 }) } }, /cannot be narrowed by "age"/],
  [
    { immigration: { schedule: "migration", total: 9, where: { region: ["north", "east"] } } },
    /how the migrants are shared/,
  ],
])("a faulty where on a schedule is refused: %#", async (more, message) => {
  expect(causes((await refusal(load({ states, ...more }))).problems)).toMatch(message);
});
